/** Integration through a shell's thickness: generalised strain increments in, stress resultants out. */
import { materialWgsl, pointInterfaceWgsl, type MaterialCode } from '../materials/point.wgsl.ts';
import { wgsl } from '../preprocessor.ts';
import { Layer } from './element-records.ts';
import { finiteStrainWgsl } from './finite-strain.wgsl.ts';
import { isSized, shellSizeWgsl } from './shell-size.wgsl.ts';

/** What shapes a section's kernel. A feature that is off costs nothing. */
export interface SectionCode {
  /** One for each different WGSL among the layers. `Layer.rowAndKind` picks from them. */
  materials: MaterialCode[];
  /** The layers' directions matter. */
  laminated: boolean;
  /** The layers differ in their constants. */
  mixed: boolean;
  timed: boolean;
  damped: boolean;
  crushable: boolean;
  massScaled: boolean;
}

/** A material's WGSL with the function that solves one of its layers, all its names ending in `kind`. */
function layerWgsl(material: MaterialCode, kind: number): string {
  const code = wgsl`
${materialWgsl(material, 'plane')}
fn solveLayer(material: Material, at: u32, increment: Increment) -> LayerResult {
  let before = loadPoint(at);
  var point = before;
  let response = updatePoint(material, &point, increment);
  storePoint(at, point);
  let work = 0.5 * (dot(before.stress + point.stress, increment.strain) + dot(before.shear + point.shear, increment.shear));
  return LayerResult(point.stress, point.shear, point.stress - before.stress, point.shear - before.shear, work, response);
}
`;
  const names = [...code.matchAll(/^(?:fn|struct|const) (\w+)/gm)].map(([, name]) => name);
  return code.replace(new RegExp(`(?<![.\\w])(${names.join('|')})\\b(?!:)`, 'g'), `$1_${kind}`);
}

const hasFiniteStrain = (materials: MaterialCode[]) => materials.some(({ finiteStrain }) => finiteStrain);
/** A ply that cracks follows its fibres within the frame. */
const readsSpin = (materials: MaterialCode[]) => hasFiniteStrain(materials) || isSized(materials);

/** With `ownFrames`, each station has a frame of its own, and so a row of AXIS. */
export const sectionWgsl = ({ materials, laminated, mixed, damped }: SectionCode, ownFrames: boolean) => wgsl`
${Layer.readerWgsl('constants')}
${pointInterfaceWgsl('plane')}
${finiteStrainWgsl(readsSpin(materials), hasFiniteStrain(materials))}
${isSized(materials) ? shellSizeWgsl : ''}

struct LayerResult {
  stress: vec3f,
  shear: vec2f,
  stressChange: vec3f,
  shearChange: vec2f,
  work: f32,
  response: Response,
}
${materials.map(layerWgsl).join('\n')}

struct SectionStrain {
  membrane: vec3f,
  curvature: vec3f,
  shear: vec2f,
}

// Per unit length; work and dissipation are per unit area.
struct Resultants {
  force: vec3f,
  moment: vec3f,
  shear: vec2f,
  work: f32,
  thicknessStrain: f32,
  strength: f32,
  dissipation: f32,
  failed: bool,
}

#if ${laminated}
// These take a strain into axes turned by the angle whose cosine and sine are \`turn\`. Their transposes bring a stress back.
fn strainTurn(turn: vec2f) -> mat3x3f {
  let squares = turn * turn;
  let product = turn.x * turn.y;
  return mat3x3f(vec3f(squares, -2.0 * product), vec3f(squares.yx, 2.0 * product), vec3f(product, -product, squares.x - squares.y));
}
fn shearTurn(turn: vec2f) -> mat2x2f { return mat2x2f(turn.x, -turn.y, turn.y, turn.x); }

// The laminate's 0 degree direction in the element's frame. It is set in the first step, and then turns with the frame.
fn laminateAxis(task: Task, frame: mat3x3f, station: u32) -> vec2f {
  let at = task.state + AXIS${ownFrames ? ' + station * LANES' : ''};
  let known = state[at].xy;
  if (any(known != vec2f())) { return known; }
  var given = vec3f(task.group.axisX, task.group.axisY, task.group.axisZ);
  if (task.group.valueTable != NONE) { given = elementVector(task, 0u); }
  let axis = (given * frame).xy;
  let turn = select(vec2f(1.0, 0.0), axis / max(length(axis), 1e-6), length(axis) > 1e-6);
  state[at] = vec4f(turn, 0.0, 0.0);
  return turn;
}
#endif

#if ${mixed}
fn prepareSection(group: Group) {}

fn solveAnyLayer(layer: Layer, at: u32, increment: Increment) -> LayerResult {
  ${materials.map((_, kind) => `${kind + 1 < materials.length ? `if ((layer.rowAndKind & 255u) == ${kind}u) ` : ''}{ return solveLayer_${kind}(loadMaterial_${kind}(layer.material), at, increment); }`).join('\n  ')}
}
#else
// Loaded once: a ply can have more constants than state.
var<private> onlyMaterial: Material_0;
fn prepareSection(group: Group) { onlyMaterial = loadMaterial_0(loadLayer(group.layerTable).material); }

fn solveAnyLayer(layer: Layer, at: u32, increment: Increment) -> LayerResult { return solveLayer_0(onlyMaterial, at, increment); }
#endif

#if ${damped}
// Stiffness damping adds a share of each step's change in stress, which is that share of critical at the highest
// frequency. Its last value is kept so that its work, like all other, is by the trapezoidal rule.
fn addDamping(task: Task, station: u32, strain: SectionStrain, change: SectionStrain, sum: ptr<function, Resultants>) {
  let rates = array(vec4f(strain.membrane, strain.shear.x), vec4f(strain.curvature, strain.shear.y));
  let changes = array(vec4f(change.membrane, change.shear.x), vec4f(change.curvature, change.shear.y));
  // A section that is softening would be driven, not damped.
  let ratio = select(0.0, task.group.damping, dot(rates[0], changes[0]) + dot(rates[1], changes[1]) > 0.0);
  let at = task.state + DAMPING + 2u * station * LANES;
  dampingWork += 0.5 * (dot(state[at] + ratio * changes[0], rates[0]) + dot(state[at + LANES] + ratio * changes[1], rates[1]));
  state[at] = ratio * changes[0];
  state[at + LANES] = ratio * changes[1];
  (*sum).force += ratio * change.membrane;
  (*sum).moment += ratio * change.curvature;
  (*sum).shear += ratio * change.shear;
}
#endif

// Per unit area, summed over the stations.
var<private> dampingWork: f32;

// A station is one of the element's integration points in its plane.
fn integrateSection(task: Task, frame: mat3x3f, station: u32, given: SectionStrain) -> Resultants {
#if ${laminated}
  let axis = laminateAxis(task, frame, station);
  let strain = SectionStrain(strainTurn(axis) * given.membrane, strainTurn(axis) * given.curvature, shearTurn(axis) * given.shear);
#else
  let strain = given;
#endif
  if (station == 0u) { prepareSection(task.group); }
  var sum: Resultants;
  var change: SectionStrain;
  sum.failed = true;
  let atFront = isAtFront(task);
#if ${isSized(materials)}
  let sides = firstSides(task, frame, ${laminated ? 'axis' : 'vec2f(1.0, 0.0)'});
#endif
  for (var index = 0u; index < task.group.layerCount; index++) {
    let layer = loadLayer(task.group.layerTable + index * ${Layer.words / 4}u);
    let height = layer.height * task.thickness;
    // The shear factor scales strain going in and stress coming out, which keeps them conjugate.
    let shearFactor = vec2f(layer.shearX, layer.shearY);
    var increment = strainIncrement(strain.membrane + height * strain.curvature, shearFactor * strain.shear, 0.0, task.duration);
    pointShare = layer.weight;
    increment.atFront = atFront;
#if ${readsSpin(materials)}
    increment.spin.z = materialSpin;
#endif
#if ${isSized(materials)}
    increment.size = vec3f(sizeAlong(task, sides, ${laminated ? 'vec2f(layer.cosine, layer.sine)' : 'vec2f(1.0, 0.0)'}), layer.weight * task.element.thickness);
#endif
    let at = task.points + (station * task.group.stationRows + ${mixed ? '(layer.rowAndKind >> 8u)' : 'index * POINT_ROWS_0'}) * LANES;
#if ${laminated}
    let turn = vec2f(layer.cosine, layer.sine);
    increment.strain = strainTurn(turn) * increment.strain;
    increment.shear = shearTurn(turn) * increment.shear;
    var point = solveAnyLayer(layer, at, increment);
    point.stress *= strainTurn(turn);
    point.stressChange *= strainTurn(turn);
    point.shear *= shearTurn(turn);
    point.shearChange *= shearTurn(turn);
#else
    let point = solveAnyLayer(layer, at, increment);
#endif

    let share = layer.weight * task.thickness;
    sum.force += share * point.stress;
    sum.moment += share * height * point.stress;
    sum.shear += share * shearFactor * point.shear;
    sum.work += share * point.work;
    sum.thicknessStrain += layer.weight * point.response.thicknessStrain;
    sum.strength += layer.weight * point.response.strength;
    sum.dissipation += share * point.response.dissipation;
    sum.failed &= point.response.failed;
    failedPoints += u32(point.response.failed);
    change.membrane += share * point.stressChange;
    change.curvature += share * height * point.stressChange;
    change.shear += share * shearFactor * point.shearChange;
  }
#if ${damped}
  addDamping(task, station, strain, change, &sum);
#endif
#if ${laminated}
  sum.force *= strainTurn(axis);
  sum.moment *= strainTurn(axis);
  sum.shear *= shearTurn(axis);
#endif
  return sum;
}
`;
