/**
 * What the solids share. Strain is measured on the geometry of the middle of the step, after Hughes and Winget, Int. J.
 * Numer. Meth. Eng. 15 (1980) 1862. The material works in a frame that turns with the element's spin, which gives the
 * Jaumann rate, and its state needs no turning.
 */
import { algebraWgsl } from '../algebra.wgsl.ts';
import { materialWgsl, pointInterfaceWgsl, type MaterialCode } from '../materials/point.wgsl.ts';
import { wgsl } from '../preprocessor.ts';
import { Struct } from '../struct.ts';
import { CELLULAR_ROWS, cellularWgsl } from './cellular.wgsl.ts';
import type { ElementCode } from './element.wgsl.ts';
import { dampingRows, each, vectorsWgsl } from './vectors.wgsl.ts';

/** Kept in `constants`. */
export const Solid = new Struct(
  'Solid',
  {
    material: 'u32',
    lame: 'f32',
    matrixShearModulus: 'f32',
    bendingModulus: 'f32',
    thickness: 'f32',
    /** Where the model's centre lies along x. */
    centre: 'f32',
    quadraticViscosity: 'f32',
    linearViscosity: 'f32',
    /** Where `constants` holds its quadrature. */
    quadrature: 'u32',
  },
  4,
);

export interface SolidCode {
  material: MaterialCode & { canFail?: boolean; directional?: boolean; cellular?: object };
  viscous: boolean;
  damped: boolean;
  massScaled: boolean;
  timed: boolean;
}

/** WGSL for the viscous stress of a one-point element, with its sign. */
export const viscousTerm = ({ material }: SolidCode) =>
  material.cellular ? '+ viscousStress(task, shock, gradient, middle.volume)' : '- diagonal(vec3f(shock.pressure))';

const solidWgsl = (nodeCount: number, stations: number, { material, damped }: SolidCode) => wgsl`
${algebraWgsl}
${Solid.readerWgsl('constants')}
${pointInterfaceWgsl('solid')}
${materialWgsl(material, 'solid')}
${vectorsWgsl(nodeCount, damped)}

// The nodes relative to the first, and their movement in this step.
struct Motion {
  position: Vectors,
  shift: Vectors,
  atFront: bool,
}

fn gatherMotion(task: Task) -> Motion {
  ${each(nodeCount, (i) => `let node${i} = nodes[${i < 4 ? `task.element.nodes[${i}]` : `elementWord(task, task.group.nodeTable, ${i - 4}u)`}];`)}
  return Motion(
    Vectors(${each(nodeCount, (i) => `between(node0, node${i})`, ', ')}),
    Vectors(${each(nodeCount, (i) => `(node${i}.velocity - node0.velocity) * task.elapsed`, ', ')}),
    ((${each(nodeCount, (i) => `node${i}.flags`, ' | ')}) & FRAYED) != 0u,
  );
}

// The material's axes at the middle of the step, where it sees the strain; and their turn in the step.
var<private> middleFrame: mat3x3f;
var<private> frameTurn: vec3f;

// The material's axes at the end of the step. Those at the start are a quaternion among the element's values.
fn turnFrame(task: Task, gradient: mat3x3f) -> mat3x3f {
  var orientation = state[task.state + FRAME];
  if (all(orientation == vec4f())) {
    orientation = vec4f(0.0, 0.0, 0.0, 1.0);
    if (task.group.valueTable != NONE) { orientation = vec4f(elementVector(task, 0u), elementValue(task, 3u)); }
  }
  let turn = 0.5 * vec3f(gradient[1].z - gradient[2].y, gradient[2].x - gradient[0].z, gradient[0].y - gradient[1].x);
  frameTurn = turn;
  let change = reorientation(turn, orientation);
  middleFrame = rotationOf(orientation + 0.5 * change);
  orientation += change;
  state[task.state + FRAME] = orientation;
  return rotationOf(orientation);
}

var<private> elementSize: vec3f;
// The mean of the points' own nonlocal variables.
var<private> ownValues: vec2f;

// \`products\` is the sum of the outer products of the nodes' mean gradients, each over its share of the mass. It gives
// the sides of a brick. Any other shape fills a band as wide as its nodes reach.
fn measureSize(task: Task, motion: Motion, frame: mat3x3f, products: mat3x3f, isBrick: bool) {
#if ${material.sized}
  elementSize = state[task.state + SIZE].xyz;
  if (elementSize.x > 0.0) { return; }
  let local = transpose(frame) * products * frame;
  elementSize = 2.0 * inverseSqrt(max(vec3f(local[0].x, local[1].y, local[2].z), vec3f(1e-6 * traceOf(local))));
  if (!isBrick) {
    var low = vec3f();
    var high = vec3f();
    ${each(nodeCount, (i) => `low = min(low, motion.position[${i}] * frame); high = max(high, motion.position[${i}] * frame);`)}
    // A planar element has no reach out of its plane.
    elementSize = select(elementSize, high - low, high - low > 1e-3 * elementSize);
  }
  state[task.state + SIZE] = vec4f(elementSize, 0.0);
#endif
}

struct SolidPoint {
  stress: mat3x3f,
  // The mean normal stress at the middle of the step, and the work for each volume.
  meanStress: f32,
  work: f32,
  response: Response,
}

// The material sees the strain of \`gradient\`, but with the change in volume \`swelling\`.
fn solvePoint(task: Task, material: Material, frame: mat3x3f, station: u32, gradient: mat3x3f, swelling: f32, atFront: bool) -> SolidPoint {
  var local = transpose(middleFrame) * gradient * middleFrame;
#if ${material.finiteStrain}
  // The step's movement as the turning frame sees it.
  local -= crossing(frameTurn * middleFrame);
#endif
  let normal = vec3f(local[0].x, local[1].y, local[2].z) + (swelling - traceOf(gradient)) / 3.0;
  var increment = strainIncrement(vec3f(normal.xy, local[0].y + local[1].x), local[2].xy + vec2f(local[0].z, local[1].z), normal.z, task.duration);
  increment.atFront = atFront;
#if ${material.finiteStrain}
  increment.spin = 0.5 * vec3f(local[1].z - local[2].y, local[2].x - local[0].z, local[0].y - local[1].x);
#endif
  increment.size = elementSize;
  increment.viscousPressure = recent.w;
#if ${material.nonlocal}
  increment.nonlocal = state[task.state + NONLOCAL + LANES].xy;
#endif
  let at = task.points + station * POINT_ROWS * LANES;
  let before = loadPoint(at);
  var point = before;
  let response = updatePoint(material, &point, increment);
  storePoint(at, point);
#if ${material.nonlocal}
  ownValues += localValues(point) / ${stations}.0;
  if (station == ${stations - 1}u) { state[task.state + NONLOCAL] = vec4f(ownValues, 0.0, 0.0); }
#endif
  let stress = symmetric(vec3f(point.stress.xy, point.through), vec3f(point.stress.z, point.shear.yx));
  let middle = 0.5 * vec3f(before.stress.xy + point.stress.xy, before.through + point.through);
  let shearing = (before.stress.z + point.stress.z) * increment.strain.z + dot(before.shear + point.shear, increment.shear);
  return SolidPoint(frame * stress * transpose(frame), dot(middle, vec3f(1.0 / 3.0)), dot(middle, normal) + 0.5 * shearing, response);
}

// At least the largest eigenvalue of a symmetric matrix, and exactly that if its other two are equal.
fn largestValue(matrix: mat3x3f) -> f32 {
  let middle = traceOf(matrix) / 3.0;
  let rest = matrix - diagonal(vec3f(middle));
  return middle + sqrt((2.0 / 3.0) * (dot(rest[0], rest[0]) + dot(rest[1], rest[1]) + dot(rest[2], rest[2])));
}

struct Shock {
  pressure: f32,
  work: f32,
  frequencySquared: f32,
  viscosity: f32,
}

// The bulk viscosity of von Neumann and Richtmyer, J. Appl. Phys. 21 (1950) 232, with a linear term; and the element's
// highest frequency. For that, \`swelling\` and \`shearing\` bound the squares of the change in volume and of the
// gradient that a movement with a mean square of 1 can give, and \`inPlane\` that of a stretch along direction 1 or 2:
// a thin ply's step is set by its matrix, not its fibres.
fn meetShock(task: Task, solid: Solid, volume: f32, change: f32, swelling: f32, shearing: f32, inPlane: f32) -> Shock {
  let shearModulus = solid.matrixShearModulus + (task.group.shearModulus - solid.matrixShearModulus) * inPlane / shearing;
  let density = task.element.mass / volume;
  let sound = sqrt((solid.lame + 2.0 * shearModulus) / density);
  let size = 2.0 * inverseSqrt(shearing);
  let closing = size * max(-change, 0.0) / task.duration;
  let ratio = solid.linearViscosity + solid.quadraticViscosity * closing / sound;
  let pressure = ${material.cellular ? '0.0' : 'density * sound * closing * ratio'};
  let work = -0.5 * (recent.w + pressure) * change;
  recent.w = pressure;
  let slowing = ratio + sqrt(1.0 + ratio * ratio);
  return Shock(pressure, work, (solid.lame * swelling + 2.0 * shearModulus * shearing) * slowing * slowing / density, density * sound * size * ratio);
}

// A crushed foam's hourglass modes stiffen with it.
fn hourglassStiffness(task: Task, solid: Solid) -> f32 {
  return task.group.hourglass * solid.bendingModulus / 3.0${material.cellular ? ' * stiffening' : ''};
}

// Hourglass stresses flow whenever the material does, and never pass those of a fully plastic bend.
fn hourglassFlow(stiffness: f32, response: Response) -> vec2f {
  let capacity = max(0.5 * response.strength, 1e-6);
  return vec2f(1.0 / (1.0 + (stiffness / capacity) * (response.dissipation / capacity)), capacity);
}

// The force for each movement of an hourglass mode, with Flanagan and Belytschko's viscosity.
fn hourglassDrag(task: Task, volume: f32, size: f32) -> f32 {
  let rate = 16.0 * task.group.hourglass * sqrt(task.group.modulus * volume / task.element.mass) / size;
  return task.element.mass * min(rate * task.duration, 1.5) / (task.duration * task.duration);
}

fn storeForces(task: Task, motion: Motion, forces: Vectors, moves: Vectors) {
  storeVectors(task, ${material.cellular ? 'withBarrier(task, motion, forces)' : 'forces'}, moves, frameTurn);
}

fn solidOutcome(volume: f32, shock: Shock, work: f32, hourglassWork: f32, failed: bool) -> Outcome {
  let outcome = Outcome(0.0, work, hourglassWork, 0.0, select(COLLAPSED, shock.frequencySquared, volume > 0.0), failed);
  return ${material.cellular ? 'withCells(outcome)' : 'outcome'};
}
`;

/** `own.wgsl` defines `solveElement`. */
export function solidCode(
  code: SolidCode,
  nodeCount: number,
  own: Pick<ElementCode, 'label' | 'rows' | 'stations' | 'wgsl'>,
  planar = false,
): ElementCode {
  const { cellular } = code.material;
  return {
    ...own,
    rows: [
      'FRAME',
      ...own.rows,
      ...(code.timed ? ['AXIS'] : []),
      ...(code.material.sized ? ['SIZE'] : []),
      ...(code.material.nonlocal ? ['NONLOCAL', ''] : []),
      ...(cellular ? CELLULAR_ROWS : []),
      ...dampingRows(nodeCount, code.damped),
    ],
    wgsl: solidWgsl(nodeCount, own.stations, code) + (cellular ? cellularWgsl(nodeCount, planar) : '') + own.wgsl,
    timed: code.timed,
    massScaled: code.massScaled,
    dampingWork: code.damped ? 'dampingWork' : undefined,
    erodesOnCollapse: code.material.canFail,
    spills: nodeCount > 8,
  };
}
