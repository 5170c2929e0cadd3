/**
 * Aboudi's 2 x 2 cell, solved at each point for the stresses that its strips share, so that subcells can fail one by
 * one. A vec4f has a value for each subcell: the fibre, the matrix beside it along 2, that along 3, and the corner.
 * The fibres are Curtin's bundle, J. Am. Ceram. Soc. 74 (1991) 2837, as Pitz's thesis (Linz, 2017) uses it.
 */
import { wgsl } from '../preprocessor.ts';
import { bandWidthWgsl, crackSwellingWgsl } from './crack-band.wgsl.ts';
import { linearSofteningWgsl } from './linear-softening.wgsl.ts';
import { plyPointWgsl } from './ply-axes.wgsl.ts';
import { plySolidWgsl, plyStrainWgsl } from './ply-solid.wgsl.ts';

const COMPONENTS = ['11', '22', '33', '12', '13', '23'];

/** The state variables of one quantity in the three subcells of matrix. */
const inMatrix = (name: string) => ['Beside', 'Above', 'Corner'].map((subcell) => name + subcell);
const load = (name: string) => `vec4f(0.0, ${inMatrix(name).map((each) => `(*point).${each}`)})`;
const store = (name: string, value: string) =>
  inMatrix(name)
    .map((each, i) => `(*point).${each} = ${value}[${i + 1}];`)
    .join(' ');

export const cellState = (plastic: boolean) =>
  ['broken', ...(plastic ? ['flowed', ...COMPONENTS.map((ij) => `plastic${ij}`)] : [])].flatMap(inMatrix);

/** It is `banded` if its fibres or its matrix have a toughness. */
export const methodOfCellsWgsl = (plastic: boolean, banded: boolean) => wgsl`
${plySolidWgsl}
${plyStrainWgsl}
${linearSofteningWgsl}
${bandWidthWgsl}
${banded ? crackSwellingWgsl : ''}

struct Subcells { ${COMPONENTS.map((ij) => `c${ij}: vec4f`).join(', ')} }

// A subcell's stress 11 is \`modulus\` x its strain + \`ratio\` x its stresses 22 and 33. The rest are compliances with
// the strain 11 held: from a stress 22 to the strain 22 and to the strain 33, and in shear.
struct Phases { modulus: vec4f, ratio: vec4f, direct: vec4f, lateral: vec4f, axialShear: vec4f, transverseShear: vec4f }

const BROKEN_STIFFNESS = 0.001;

fn byPhase(fibre: f32, resin: f32) -> vec4f { return vec4f(fibre, vec3f(resin)); }

// The means over each of the two strips that run along an axis.
fn along2(sides: vec2f, values: vec4f) -> vec2f { return sides.x * values.xz + sides.y * values.yw; }
fn along3(sides: vec2f, values: vec4f) -> vec2f { return sides.x * values.xy + sides.y * values.zw; }

fn phasesOf(material: Material, secant: f32, kept: vec4f) -> Phases {
  return Phases(
    byPhase(secant * material.fibreModulus, material.matrixModulus) * kept,
    byPhase(material.fibreRatio, material.matrixRatio),
    byPhase(material.fibreDirect, material.matrixDirect) / kept,
    byPhase(material.fibreLateral, material.matrixLateral) / kept,
    byPhase(material.fibreAxialShear, material.matrixAxialShear) / kept,
    byPhase(material.fibreTransverseShear, material.matrixTransverseShear) / kept,
  );
}

// The stresses 22 that these strains and stresses 33 leave in the strips along 2.
fn stresses22(sides: vec2f, phases: Phases, strains: vec2f, stresses33: vec2f) -> vec4f {
  return ((strains - along2(sides, phases.lateral * stresses33.xyxy)) / along2(sides, phases.direct)).xxyy;
}

fn strains33(sides: vec2f, phases: Phases, strains22: vec2f, stresses33: vec2f) -> vec2f {
  return along3(sides, phases.direct * stresses33.xyxy + phases.lateral * stresses22(sides, phases, strains22, stresses33));
}

fn solveCell(sides: vec2f, phases: Phases, strain: PlyVector, plastic: Subcells) -> Subcells {
  let axial = strain.normal.x - plastic.c11;
  let across = strain.normal.y - along2(sides, plastic.c22 - phases.ratio * axial);
  let through = strain.normal.z - along3(sides, plastic.c33 - phases.ratio * axial) - strains33(sides, phases, across, vec2f());
  let first = strains33(sides, phases, vec2f(), vec2f(1.0, 0.0));
  let second = strains33(sides, phases, vec2f(), vec2f(0.0, 1.0));
  let stiffness = mat2x2f(second.y, -first.y, -second.x, first.x) * (1.0 / (first.x * second.y - first.y * second.x));
  var s33 = stiffness * through;
  if (!IN_SOLID) {
    let thickening = stiffness * vec2f(1.0);
    s33 -= thickening * (dot(sides, s33) / dot(sides, thickening));
  }
  let s22 = stresses22(sides, phases, across, s33);
  let shares = sides.xyxy * sides.xxyy;
  return Subcells(
    phases.modulus * axial + phases.ratio * (s22 + s33.xyxy),
    s22,
    s33.xyxy,
    ((strain.shear.x - along2(sides, plastic.c12)) / along2(sides, phases.axialShear)).xxyy,
    ((strain.shear.y - along3(sides, plastic.c13)) / along3(sides, phases.axialShear)).xyxy,
    vec4f((strain.shear.z - dot(shares, plastic.c23)) / dot(shares, phases.transverseShear)),
  );
}

fn vonMises(s: Subcells) -> vec4f {
  let a = s.c11 - s.c22;
  let b = s.c22 - s.c33;
  return sqrt(a * a + a * b + b * b + 3.0 * (s.c12 * s.c12 + s.c13 * s.c13 + s.c23 * s.c23));
}

// What a crack in the matrix would release: all but the energy of the strain 11.
fn transverseEnergy(phases: Phases, s: Subcells) -> vec4f {
  let normal = phases.direct * (s.c22 * s.c22 + s.c33 * s.c33) + 2.0 * phases.lateral * s.c22 * s.c33;
  return 0.5 * (normal + phases.axialShear * (s.c12 * s.c12 + s.c13 * s.c13) + phases.transverseShear * s.c23 * s.c23);
}

// The energy at onset (0 until then) and the damage of a crack that may dissipate \`budget\` for each volume.
// With no budget it is brittle.
fn growCrack(before: vec2f, starts: bool, energy: f32, budget: f32) -> vec2f {
  let tooLarge = budget > 0.0 && LEAST_DUCTILITY * energy >= budget;
  if (before.x == 0.0 && !starts && !tooLarge) { return before; }
  let onset = select(before.x, max(energy, 1e-9), before.x == 0.0);
  return vec2f(onset, select(1.0, max(before.y, linearDamage(sqrt(energy / onset), budget / onset)), budget > 0.0));
}

#if ${plastic}
fn flowStress(material: Material, flowed: f32) -> vec2f {
  let reading = readCurve(material.curve, flowed);
  return vec2f(reading.value + reading.slope * reading.beyond, reading.slope);
}

// One radial return in each subcell; the cell comes back into balance at the next step. Gives the plastic work.
fn flowMatrix(material: Material, point: ptr<function, Point>, stress: ptr<function, Subcells>, plastic: Subcells, flows: vec4f) -> vec4f {
  let before = ${load('flowed')};
  let surface = transpose(mat4x2f(vec2f(), flowStress(material, before.y), flowStress(material, before.z), flowStress(material, before.w)));
  let trial = max(vonMises(*stress), vec4f(1e-9));
  let shearModulus = 1.0 / material.matrixAxialShear;
  let flow = flows * max(trial - surface[0], vec4f()) / (3.0 * shearModulus + surface[1]);
  let mean = ((*stress).c11 + (*stress).c22 + (*stress).c33) / 3.0;
  ${COMPONENTS.map((ij, i) => {
    const [deviator, engineering] = i < 3 ? [`((*stress).c${ij} - mean)`, '1.5'] : [`(*stress).c${ij}`, '3.0'];
    return `let change${ij} = ${deviator} * flow / trial;
  let plastic${ij} = plastic.c${ij} + ${engineering} * change${ij};
  (*stress).c${ij} -= 3.0 * shearModulus * change${ij};
  ${store(`plastic${ij}`, `plastic${ij}`)}`;
  }).join('\n  ')}
  let flowed = before + flow;
  ${store('flowed', 'flowed')}
  (*point).plasticStrain = max(flowed.y, max(flowed.z, flowed.w));
  return surface[0] * flow;
}
#endif

fn updatePly(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  if ((*point).fibreDamage >= 1.0) { return Response(0.0, 0.0, 0.0, true); }
  let strain = advanceStrain(point, increment);
  let sides = vec2f(material.side, 1.0 - material.side);
  let shares = sides.xyxy * sides.xxyy;

  // A broken fibre takes up its load again by friction, so on average it carries half.
  if ((*point).fibreOnset == 0.0 && strain.normal.x > 0.0) {
    let reached = clamp(strain.normal.x / material.peakStrain, 1e-6, 1.0);
    (*point).fibreBreaks = max((*point).fibreBreaks, material.peakBreaks * pow(reached, material.weibullModulus + 1.0));
  }
  var broken = ${load('broken')};
  let phases = phasesOf(material, 0.5 + 0.5 * exp(-(*point).fibreBreaks), mix(vec4f(1.0), vec4f(BROKEN_STIFFNESS), broken));
#if ${plastic}
  let plastic = Subcells(${COMPONENTS.map((ij) => load(`plastic${ij}`)).join(', ')});
  var stress = solveCell(sides, phases, strain, plastic);
  let flows = byPhase(0.0, f32((*point).matrixOnset == 0.0)) * (1.0 - broken);
  let dissipation = dot(shares, flowMatrix(material, point, &stress, plastic, flows));
#else
  let stress = solveCell(sides, phases, strain, Subcells());
  let dissipation = 0.0;
#endif
  let sound = PlyVector(${[0, 3].map((at) => `vec3f(${COMPONENTS.slice(at, at + 3).map((ij) => `dot(shares, stress.c${ij})`)})`)});

  let failing = byPhase(0.0, 1.0) * step(vec4f(material.matrixStrength), vonMises(stress));
  // The energies are for the first volume, and the stress works on that at which it cracked.
  let swollen = ${banded ? 'exp(dot(strain.normal, vec3f(1.0)) - (*point).crackSwelling)' : '1.0'};
  var across = vec2f((*point).matrixOnset, (*point).matrixDamage);
  if (material.matrixToughness > 0.0) {
    let budget = material.matrixToughness / (swollen * matrixBand(sound.normal * strain.normal, sound.shear * strain.shear, increment.size));
    across = growCrack(across, any(failing > vec4f()), dot(shares, transverseEnergy(phases, stress)), budget);
  } else {
    broken = max(broken, failing);
  }
  let stretch = max(strain.normal.x, 0.0);
  let energy = 0.5 * dot(shares, phases.modulus) * stretch * stretch;
  let along = growCrack(vec2f((*point).fibreOnset, (*point).fibreDamage), stretch >= material.peakStrain, energy, material.fibreToughness / (swollen * increment.size.x));

  ${store('broken', 'broken')}
  (*point).matrixOnset = across.x;
  (*point).matrixDamage = across.y;
  (*point).fibreOnset = along.x;
  (*point).fibreDamage = along.y;
  (*point).damage = max(max(along.y, across.y), dot(shares, broken) / (1.0 - shares.x));
  if ((*point).failureMode == 0.0 && (*point).damage > 0.0) {
    let matrixMode = select(MATRIX_COMPRESSION, MATRIX_TENSION, sound.normal.y + sound.normal.z >= 0.0);
    (*point).failureMode = select(matrixMode, FIBRE_TENSION, along.y > 0.0);
  }

  let kept = (1.0 - along.y) * (1.0 - across.y);
  let axial = (1.0 - along.y) * (sound.normal.x - across.y * dot(shares, phases.ratio * (stress.c22 + stress.c33)));
  let share = ${banded ? 'trueStressShare(point, increment)' : '1.0'};
  setPlyStress(point, PlyVector(share * PLY_AXES * vec3f(axial, kept * sound.normal.yz), share * kept * sound.shear));
  let strength = kept * mix(1.0, BROKEN_STIFFNESS, max(broken.y, broken.z)) * shares.x * material.fibreModulus * material.peakStrain;
  return Response(0.0, strength, dissipation, along.y >= 1.0);
}
${plyPointWgsl(banded)}
`;
