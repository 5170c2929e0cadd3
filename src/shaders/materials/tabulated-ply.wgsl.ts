/**
 * MAT213: Hoffarth and others, NASA/TM-2015-218446, with the damage and failure of Rajan and others' user guide (2020).
 * Plasticity runs in the undamaged stress. A matrix holds a value for each test: its columns are tension, compression,
 * shear and off-axis, and its rows are the axes, or the planes 12, 13 and 23.
 *
 * As published, damage scales the rows of the stiffness, which can make energy. Here it raises the diagonal of the
 * compliance, as in Matzenmiller's model, which is the same under any one stress.
 *
 * `material.tree` holds curves, and forks: curves whose values are the places in the tree of their branches. It starts
 * with the place of each test, which forks by temperature and then by rate to a yield stress against plastic strain.
 */
import { wgsl } from '../preprocessor.ts';
import { plySolidWgsl } from './ply-solid.wgsl.ts';

export interface TabulatedPlyOptions {
  damaged: boolean;
  sized: boolean;
  filtered: boolean;
  failure?: 'tsai-wu' | 'tabulated';
}

const COMPONENTS = ['11', '22', '33', '12', '13', '23'];
const slots = (name: string, components = COMPONENTS) => components.map((component) => name + component);
/** The plastic strain in each of the nine tests on the axes. */
const FLOWS = [...slots('pulled', COMPONENTS.slice(0, 3)), ...slots('flowed')];

export const tabulatedPlyState = ({ damaged, filtered, failure }: TabulatedPlyOptions) => [
  ...['plasticStrain', 'heating', 'failureMode', ...slots('elastic')],
  ...(damaged ? ['damage', ...FLOWS] : []),
  ...(filtered ? slots('rate') : []),
  ...(failure === 'tabulated' ? slots('strain') : []),
];

const members = (names: string[]) => names.map((name) => `(*point).${name}`).join(', ');
const load = (name: string) =>
  `PlyVector(vec3f(${members(slots(name).slice(0, 3))}), vec3f(${members(slots(name).slice(3))}))`;
const store = (name: string, value: string) =>
  slots(name)
    .map((slot, i) => `(*point).${slot} = ${value}.${i < 3 ? 'normal' : 'shear'}[${i % 3}];`)
    .join(' ');
const constants = (name: string, components: string[]) => `vec3f(${slots(`material.${name}`, components).join(', ')})`;
const [AXES, PLANES] = [['1', '2', '3'], COMPONENTS.slice(3)];

const lookupWgsl = wgsl`
struct Fork { low: u32, high: u32, share: f32 }

fn readFork(tree: u32, fork: u32, x: f32) -> Fork {
  let at = findSegment(fork, x);
  let share = saturate((x - tableFloat(at)) / (tableFloat(at + 2u) - tableFloat(at)));
  return Fork(tree + u32(tableFloat(at + 1u)), tree + u32(tableFloat(at + 3u)), share);
}

// A value and its slope, from the curves on either side of x. A rising last segment goes on.
fn readBetween(tree: u32, fork: u32, x: f32, strain: f32) -> vec2f {
  let branches = readFork(tree, fork, x);
  var sum = vec2f();
  for (var side = u32(branches.share == 1.0); side <= u32(branches.share > 0.0); side++) {
    let reading = readCurve(select(branches.low, branches.high, side == 1u), strain);
    let slope = select(reading.slope, max(reading.slope, 0.0), reading.beyond > 0.0);
    sum += select(1.0 - branches.share, branches.share, side == 1u) * vec2f(reading.value + slope * reading.beyond, slope);
  }
  return sum;
}

struct Hardening { stresses: mat4x3f, slopes: mat4x3f }

// Each test is read at the strain rate along its own load.
fn readHardening(material: Material, plasticStrain: f32, temperature: f32, rate: PlyVector) -> Hardening {
  let offAxis = 0.5 * (rate.normal.xxy + rate.normal.yzz);
  let rates = mat4x3f(abs(rate.normal), abs(rate.normal), abs(rate.shear), abs(offAxis) + 0.5 * abs(rate.shear));
  var hardening = Hardening(mat4x3f(vec3f(1e9), vec3f(1e9), vec3f(1e9), vec3f(1e9)), mat4x3f());
  for (var test = 0u; test < 12u; test++) {
    let column = test / 3u;
    let row = test % 3u;
    let place = u32(tableFloat(material.tree + test));
    if (place == 0u || (!IN_SOLID && row > u32(column < 2u))) { continue; }
    let at = select(rates[column][row], log(max(rates[column][row], 1e-20)), material.logarithmicRates != 0.0);
    let heats = readFork(material.tree, material.tree + place, temperature);
    var sum = vec2f();
    for (var side = u32(heats.share == 1.0); side <= u32(heats.share > 0.0); side++) {
      let reading = readBetween(material.tree, select(heats.low, heats.high, side == 1u), at, plasticStrain);
      sum += select(1.0 - heats.share, heats.share, side == 1u) * reading;
    }
    hardening.stresses[column][row] = sum.x;
    hardening.slopes[column][row] = sum.y;
  }
  return hardening;
}
`;

const surfaceWgsl = wgsl`
// 1 for each plane whose shear can yield: a shell's transverse shear is elastic.
const PLANES = vec3f(1.0, f32(IN_SOLID), f32(IN_SOLID));

// Tsai and Wu's polynomial, less 1. An interaction is Fij over the root of Fii Fjj, which keeps it within f32.
fn tsaiWu(strengths: mat4x3f, interactions: vec3f, stress: PlyVector) -> f32 {
  let normal = stress.normal * inverseSqrt(strengths[0] * strengths[1]);
  let shear = PLANES * stress.shear / strengths[2];
  return dot(1.0 / strengths[0] - 1.0 / strengths[1], stress.normal) + dot(normal, normal)
    + 2.0 * dot(interactions, normal.xxy * normal.yzz) + dot(shear, shear) - 1.0;
}

// Those that put the off-axis tests on the surface. A sign is 0 where there is no test.
fn fitInteractions(material: Material, yields: mat4x3f) -> vec3f {
  let signs = PLANES * ${constants('offAxisSign', PLANES)};
  let linear = 1.0 / yields[0] - 1.0 / yields[1];
  let roots = sqrt(yields[0] * yields[1]);
  let squares = 1.0 / (roots * roots);
  let terms = (2.0 / yields[3] - signs * (linear.xxy + linear.yzz)) / yields[3]
    - 0.5 * (squares.xxy + squares.yzz + 1.0 / (yields[2] * yields[2]));
  return abs(signs) * terms * roots.xxy * roots.yzz;
}

// Where these would not leave the surface convex, von Mises' -1/2 takes their place.
fn findConcave(fitted: vec3f) -> vec3<bool> {
  let pairs = abs(fitted) > vec3f(1.001);
  let c = select(fitted, vec3f(-0.5), pairs);
  return pairs | vec3(1.0 + 2.0 * c.x * c.y * c.z - dot(c, c) < -0.003);
}

fn yieldFunction(material: Material, yields: mat4x3f, concave: vec3<bool>, stress: PlyVector) -> f32 {
  return tsaiWu(yields, select(fitInteractions(material, yields), vec3f(-0.5), concave), stress);
}

// H times a stress.
fn flowOf(material: Material, stress: PlyVector) -> PlyVector {
  let s = stress.normal;
  let normal = vec3f(material.h11, material.h22, material.h33) * s
    + vec3f(material.h12, material.h12, material.h13) * s.yxx + vec3f(material.h13, material.h23, material.h23) * s.zzy;
  return PlyVector(normal, PLANES * vec3f(material.h44, material.h66, material.h55) * stress.shear);
}

// The plastic strain that brings \`trial\` to the surface along \`relief\`, by secants that bisection keeps in bounds.
// Where no flow can reach the surface, it stops at the nearest approach.
fn returnAlong(material: Material, hardening: Hardening, concave: vec3<bool>, trial: PlyVector, relief: PlyVector, excess: f32) -> f32 {
  let turn = flowOf(material, relief);
  var bounds = vec2f(0.0, plyDot(trial, turn) / max(plyDot(relief, turn), 1e-20));
  var last = vec2f(0.0, excess);
  var x = 0.25 * bounds.y * excess / (1.0 + excess);
  var crossed = false;
  for (var iteration = 0; iteration < 20; iteration++) {
    let residual = yieldFunction(material, hardening.stresses + x * hardening.slopes, concave, plyMix(trial, relief, -x));
    if (abs(residual) < 2e-6 || residual == last.y) { break; }
    if (!crossed && residual > last.y) { return last.x; }
    crossed |= residual < 0.0;
    if (residual > 0.0) { bounds.x = x; } else { bounds.y = x; }
    let next = min(x - residual * (x - last.x) / (residual - last.y), 10.0 * x);
    last = vec2f(x, residual);
    x = select(0.5 * (bounds.x + bounds.y), next, next >= bounds.x && next <= bounds.y);
  }
  return x;
}
`;

const damageWgsl = wgsl`
// \`material.damages\` is a count, and then each curve's test, the stress that it lowers, and its place in the tree.
fn intactShares(material: Material, flows: mat3x3f) -> mat3x3f {
  var kept = mat3x3f(vec3f(1.0), vec3f(1.0), vec3f(1.0));
  for (var index = 0u; index < u32(tableFloat(material.damages)); index++) {
    let entry = vec3u(tableVector(material.damages + 1u + 3u * index));
    kept[entry.y / 3u][entry.y % 3u] *= 1.0 - readCurve(material.tree + entry.z, flows[entry.x / 3u][entry.x % 3u]).value;
  }
  return kept;
}

// The flow in each test's sense. That which no stress of its own drives, as across a uniaxial test, does no damage.
fn drivenFlows(yields: mat4x3f, stress: PlyVector, flow: PlyVector) -> mat3x3f {
  return mat3x3f(
    max(flow.normal, vec3f()) * saturate(20.0 * stress.normal / yields[0]),
    max(-flow.normal, vec3f()) * saturate(-20.0 * stress.normal / yields[1]),
    abs(flow.shear),
  );
}
`;

const bandWgsl = wgsl`
// The crack band: plastic strains past the peak are stretched, and where that is not enough the stresses shrink.
struct Band { stretch: vec3f, scale: vec3f }

// A column of \`material.works\` is the plastic strains at the peaks, the elastic work, and the plastic before and after.
fn findBand(material: Material, column: u32, size: vec3f, flows: vec3f) -> Band {
  let at = material.works + 12u * column;
  let elastic = tableVector(at + 3u);
  let rise = tableVector(at + 6u);
  let fall = tableVector(at + 9u);
  let ratio = material.referenceSize / size;
  let wanted = ratio * (elastic + rise + fall);
  let stretch = max((wanted - elastic - rise) / max(fall, vec3f(1e-12)), 0.1 * min(ratio, vec3f(1.0)));
  let plastic = rise + stretch * fall;
  let scale = 2.0 * wanted / max(plastic + sqrt(plastic * plastic + 4.0 * elastic * wanted), vec3f(1e-12));
  let softens = fall > vec3f();
  return Band(select(vec3f(1.0), stretch, softens & (flows > tableVector(at))), select(vec3f(1.0), scale, softens));
}

fn scaleTests(values: mat4x3f, scales: mat3x3f) -> mat4x3f {
  let normal = min(scales[0], scales[1]);
  let offAxis = min(scales[2], min(normal.xxy, normal.yzz));
  return mat4x3f(values[0] * scales[0], values[1] * scales[1], values[2] * scales[2], values[3] * offAxis);
}
`;

const tabulatedFailureWgsl = wgsl`
// A strain over its limit, which is tabulated against one stress and the angle between two others.
fn shareOfLimit(material: Material, place: f32, strain: f32, stress: f32, pair: vec2f) -> f32 {
  if (place == 0.0) { return 0.0; }
  let angle = acos(clamp(pair.x / max(length(pair), 1e-12), -1.0, 1.0));
  return strain / readBetween(material.tree, material.tree + u32(place), stress, angle).x;
}

fn isOverstrained(material: Material, strain: PlyVector, stress: PlyVector) -> bool {
  let normal = strain.normal * strain.normal;
  let shear = 0.5 * strain.shear * strain.shear;
  let inPlane = shareOfLimit(material, material.inPlane, sqrt(normal.x + normal.y + shear.x), stress.normal.x, vec2f(stress.normal.y, stress.shear.x));
  if (!IN_SOLID || inPlane >= 1.0) { return inPlane >= 1.0; }
  let outOfPlane = shareOfLimit(material, material.outOfPlane, sqrt(normal.z + shear.y + shear.z), stress.normal.z, stress.shear.yz);
  if (material.failureExponent == 0.0 || outOfPlane >= 1.0) { return outOfPlane >= 1.0; }
  return dot(pow(max(vec2f(inPlane, outOfPlane), vec2f(1e-20)), vec2f(material.failureExponent)), vec2f(1.0)) >= 1.0;
}
`;

export const tabulatedPlyWgsl = ({ damaged, sized, filtered, failure }: TabulatedPlyOptions) => wgsl`
${plySolidWgsl}
fn plyMix(a: PlyVector, b: PlyVector, share: f32) -> PlyVector { return PlyVector(a.normal + share * b.normal, a.shear + share * b.shear); }
${lookupWgsl}
${surfaceWgsl}
${damaged ? damageWgsl : ''}
${sized ? bandWgsl : ''}
${failure === 'tabulated' ? tabulatedFailureWgsl : ''}

// From the elastic strain to the undamaged stress. \`intact\` is the share of each test's stiffness that is left.
fn stiffnessUnder(material: Material, intact: mat3x3f, stress: vec3f) -> mat3x3f {
  let pulled = stress >= vec3f();
  let kept = select(intact[1], intact[0], pulled);
  let damaged = plyStiffness(material, kept * select(${constants('compressiveModulus', AXES)}, plyModuli(material), pulled));
  return mat3x3f(damaged[0] / kept, damaged[1] / kept, damaged[2] / kept);
}

fn damagedStress(intact: mat3x3f, stress: PlyVector) -> PlyVector {
  return PlyVector(select(intact[1], intact[0], stress.normal >= vec3f()) * stress.normal, intact[2] * stress.shear);
}

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  if ((*point).failureMode != 0.0) { return Response(0.0, 0.0, 0.0, true); }
  let change = plyIncrement(increment);
  let before = ${load('elastic')};
  var elastic = plyMix(before, change, 1.0);
#if ${damaged}
  var flows = mat3x3f(${members(FLOWS)});
  let intact = intactShares(material, flows);
#else
  let intact = mat3x3f(vec3f(1.0), vec3f(1.0), vec3f(1.0));
#endif
  let stiffness = stiffnessUnder(material, intact, stiffnessUnder(material, intact, elastic.normal) * elastic.normal);
  var stress = PlyVector(stiffness * elastic.normal, plyShearModuli(material) * elastic.shear);

  var rate = plyMix(PlyVector(), change, 1.0 / max(increment.duration, 1e-15));
#if ${filtered}
  rate = plyMix(rate, plyMix(${load('rate')}, rate, -1.0), material.rateFilter);
  ${store('rate', 'rate')}
#endif
  var hardening = readHardening(material, (*point).plasticStrain, material.temperature + (*point).heating, rate);
#if ${sized}
  let size = increment.size;
  let bands = array(findBand(material, 0u, size, flows[0]), findBand(material, 1u, size, flows[1]), findBand(material, 2u, sqrt(size.xxy * size.yzz), flows[2]));
  let scales = mat3x3f(bands[0].scale, bands[1].scale, bands[2].scale);
  hardening = Hardening(scaleTests(hardening.stresses, scales), scaleTests(hardening.slopes, scales));
#endif

  let concave = findConcave(fitInteractions(material, hardening.stresses));
  let excess = yieldFunction(material, hardening.stresses, concave, stress);
  let gradient = flowOf(material, stress);
  let potential = plyDot(stress, gradient);
  var plastic = PlyVector();
  var stretch = 1.0;
  // It flows only where the damaged stress does work on that flow.
  if (excess > 2e-6 && potential > 1e-12 && plyDot(damagedStress(intact, stress), gradient) > 0.0) {
    let flow = plyMix(PlyVector(), gradient, inverseSqrt(potential));
    let relief = PlyVector(stiffness * flow.normal, plyShearModuli(material) * flow.shear);
#if ${sized}
    let driven = drivenFlows(hardening.stresses, stress, flow);
    let extra = driven[0] * (bands[0].stretch - 1.0) + driven[1] * (bands[1].stretch - 1.0) + driven[2] * (bands[2].stretch - 1.0);
    stretch += dot(extra, vec3f(1.0)) / max(dot(driven * vec3f(1.0), vec3f(1.0)), 1e-12);
    hardening.slopes *= 1.0 / stretch;
#endif
    let amount = returnAlong(material, hardening, concave, stress, relief, excess);
    plastic = plyMix(PlyVector(), flow, amount);
    stress = plyMix(stress, relief, -amount);
    elastic = plyMix(elastic, plastic, -1.0);
    (*point).plasticStrain += amount / stretch;
    (*point).heating += keptHeat * material.heatingPerWork * plyDot(stress, plastic);
#if ${damaged}
    flows += (amount / stretch) * drivenFlows(hardening.stresses, stress, flow);
    ${FLOWS.map((name, i) => `(*point).${name} = flows[${Math.floor(i / 3)}][${i % 3}];`).join(' ')}
#endif
  }
  // A shell keeps its elastic thinning here, though no stress reads it.
  if (!IN_SOLID) { elastic.normal.z = plyThinning(material, damagedStress(intact, stress).normal); }
  ${store('elastic', 'elastic')}
  let thinning = elastic.normal.z - before.normal.z + plastic.normal.z;

  let pulled = stress.normal >= vec3f();
  let yields = select(hardening.stresses[1], hardening.stresses[0], pulled);
  var strength = min(yields.x, yields.y);
  var mode = INTACT;
#if ${damaged}
  let kept = intactShares(material, flows);
  stress = damagedStress(kept, stress);
  let least = min(min(kept[0], kept[1]), kept[2]);
  (*point).damage = 1.0 - min(min(least.x, least.y), least.z);
  strength *= 1.0 - (*point).damage;
  if ((*point).damage >= material.failureDamage) { mode = STRAIN_LIMIT; }
#endif
#if ${failure === 'tsai-wu'}
  let strengths = mat4x3f(${constants('tensileStrength', AXES)}, ${constants('compressiveStrength', AXES)}, ${constants('shearStrength', PLANES)}, vec3f());
  if (tsaiWu(strengths, vec3f(-0.5), stress) >= 0.0) {
    let shares = abs(stress.normal) / select(strengths[1], strengths[0], pulled);
    let modes = select(vec2f(FIBRE_COMPRESSION, MATRIX_COMPRESSION), vec2f(FIBRE_TENSION, MATRIX_TENSION), vec2(pulled.x, select(pulled.z, pulled.y, shares.y >= shares.z)));
    mode = select(modes.y, modes.x, shares.x > max(max(shares.y, shares.z), length(PLANES * stress.shear / strengths[2])));
  }
#elif ${failure === 'tabulated'}
  let strain = plyMix(plyMix(${load('strain')}, change, 1.0), plastic, 1.0 / stretch - 1.0);
  ${store('strain', 'strain')}
  if (isOverstrained(material, strain, stress)) { mode = STRAIN_LIMIT; }
#endif
  if (mode != INTACT) {
    (*point).failureMode = mode;
    setPlyStress(point, PlyVector());
    return Response(thinning, 0.0, 0.0, true);
  }
  setPlyStress(point, stress);
  return Response(thinning, max(strength, length(stress.normal)), max(plyDot(stress, plastic), 0.0), false);
}
`;
