/**
 * What a material's WGSL sees. It defines
 *
 *     fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response
 *
 * which takes `point` from the last step to this one. `Material` and `Point` are generated from its declaration.
 * The constants IN_SOLID and IN_FIBRE tell it where it is; with neither it is in plane stress.
 */
import { wgsl } from '../preprocessor.ts';
import { LANES } from '../records.ts';
import { constantWord } from '../struct.ts';

/** The part of a material that shapes its kernel. */
export interface MaterialCode {
  constants: Record<string, number | ArrayLike<unknown>>;
  nonlocal?: { variables: readonly string[] };
  finiteStrain?: boolean;
  greenStrain?: boolean;
  sized?: boolean;
  state: readonly string[];
  wgsl: string;
}

/** A shell's points are in plane stress. A beam's fibres have no stress 22 or 23 either. */
export type Setting = 'plane' | 'solid' | 'fibre';

/** The names of the floats that a point stores, in order. */
export const pointSlots = ({ state }: MaterialCode, setting: Setting) => [
  ...['s11', 's22', 's12', 's13', 's23'],
  ...(setting === 'solid' ? ['s33'] : []),
  ...state,
];

/** The kernel sets these from its variant's settings. In a slow test, the heat of plastic work flows away. */
export const testPaceWgsl = wgsl`
var<private> timeScale = 1.0;
var<private> keptHeat = 1.0;
`;

export const pointInterfaceWgsl = (setting: Setting) => wgsl`
const IN_SOLID = ${setting === 'solid'};
const IN_FIBRE = ${setting === 'fibre'};

struct Increment {
  strain: vec3f, // 11, 22 and engineering 12
  shear: vec2f,  // engineering 13 and 23
  duration: f32, // in the time of the test that the run stands for
  solverStep: f32, // the same in the solver's time, which is shorter where a slow test is hastened
  spin: vec3f,   // the material's turn within the frame in this step, if it has finiteStrain or is a sized shell
  atFront: bool, // the element shares a node with an eroded one
  inPlyAxes: bool, // the strains are in a cracked ply's own axes already, as a lone point's are
  through: f32,  // 33, in a solid
  size: vec3f,   // of the element at the start, along the material's axes: the width of a band that softens
  nonlocal: vec2f, // the material's nonlocal variables, averaged about the element at the last step
  viscousPressure: f32, // of a solid's bulk viscosity at the last step, whose work heats it
  temperature: f32, // at the end of the step, for a material that declares \`temperatures\`
  temperatureChange: f32,
}

// The element sets the first two: its temperature and the change in that, and this point's share of its station.
var<private> givenTemperature: vec2f;
var<private> pointShare = 1.0;
var<private> heatingWork: f32;

// For the elastic energy that a change in temperature has given a point, for each volume.
fn addHeatingWork(work: f32) { heatingWork += pointShare * work; }

fn strainIncrement(strain: vec3f, shear: vec2f, through: f32, duration: f32) -> Increment {
  var increment: Increment;
  increment.strain = strain;
  increment.shear = shear;
  increment.through = through;
  increment.duration = duration * timeScale;
  increment.solverStep = duration;
  increment.temperature = givenTemperature.x;
  increment.temperatureChange = givenTemperature.y;
  return increment;
}

// For a point whose tangent is now this many times the declared stiffness. It shortens the element's step.
fn stiffen(ratio: f32) { stiffening = max(stiffening, ratio); }

struct Response {
  // Through a shell, or across a fibre.
  thicknessStrain: f32,
  // The stress at which the point now flows, or UNBOUNDED, and this step's plastic work. They limit hourglass forces.
  strength: f32,
  dissipation: f32,
  failed: bool,
}
`;

/** For a material that needs its pressure, which is positive in compression. */
export const pointPressureWgsl = wgsl`fn pressureOf(point: Point) -> f32 { return -(point.stress.x + point.stress.y + point.through) / 3.0; }`;

/** The rows of `points` that a point takes, at two floats each. */
export const pointRows = (material: MaterialCode, setting: Setting) =>
  Math.ceil(pointSlots(material, setting).length / 2);

/** The material's structs and its code. It needs `constants`, `tables`, and `points` with rows `stride` long. */
export function materialWgsl(material: MaterialCode, setting: Setting, stride = LANES): string {
  const constants = Object.entries({
    ...material.constants,
    ...(!Object.keys(material.constants).length && { unused: 0 }),
  }).map(([name, value]) => ({
    name,
    type: typeof value === 'number' ? 'f32' : 'u32',
  }));
  const members = [
    'stress.x',
    'stress.y',
    'stress.z',
    'shear.x',
    'shear.y',
    ...pointSlots(material, setting).slice(5),
  ].map((name) => `point.${name === 's33' ? 'through' : name}`);
  const rows = Array.from({ length: pointRows(material, setting) }, (_, row) => `points[at + ${row * stride}u]`);
  return wgsl`
struct Material { ${constants.map(({ name, type }) => `${name}: ${type}`).join(', ')} }
struct Point { stress: vec3f, shear: vec2f, through: f32, ${material.state.map((name) => `${name}: f32`).join(', ')} }
const POINT_ROWS = ${rows.length}u;

fn localValues(point: Point) -> vec2f { return vec2f(${[0, 1].map((i) => (material.nonlocal?.variables[i] ? `point.${material.nonlocal.variables[i]}` : '0.0')).join(', ')}); }

fn loadMaterial(at: u32) -> Material {
  return Material(${constants.map(({ type }, i) => `bitcast<${type}>(${constantWord(i)})`).join(', ')});
}

fn loadPoint(at: u32) -> Point {
  var point: Point;
  ${rows.map((row, i) => `let row${i} = ${row};`).join('\n  ')}
  ${members.map((member, i) => `${member} = row${i >> 1}[${i & 1}];`).join('\n  ')}
  return point;
}

fn storePoint(at: u32, point: Point) {
  ${rows.map((row, i) => `${row} = vec2f(${members[2 * i]}, ${members[2 * i + 1] ?? '0.0'});`).join('\n  ')}
}
${material.wgsl}`;
}
