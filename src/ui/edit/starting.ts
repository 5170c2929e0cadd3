/** Values to start from, for something that is added or that changes its type. */
import { LIBRARY, type LibraryMaterial } from '../../materials/library.ts';
import { range } from '../../mesh/vector.ts';
import { formsOf, typeOf, type Declaration } from '../../scene/declarations.ts';
import { rigWallNames } from '../../scene/rig.ts';
import { DIMENSIONS, parseQuantity, UNIT_SYSTEM_NAMES } from '../../scene/units.ts';
import { firstBond, materialNames, startingMaterial } from './material-types.ts';
import { isObject, keysOf, valueAt, type JsonObject, type Path } from './values.ts';

export const systemOf = (document: JsonObject) =>
  UNIT_SYSTEM_NAMES.find((name) => name === document.units) ?? 'mm-ms-g';

const mm = (length: number) => `${Number(length.toPrecision(2))} mm`;

/** One element of the kind that a section takes. */
function firstMesh(section: string): JsonObject {
  const isLine = ['beam', 'truss', 'cable', 'spring', 'weld'].includes(section);
  const numbers = range(1, ['solid', 'cohesive'].includes(section) ? 8 : section === 'mass' ? 1 : isLine ? 2 : 4);
  const corners = numbers.map((_, i) => [(i % 4) % 3, i % 4 > 1, i > 3].map((isFar) => (isFar ? '50 mm' : 0)));
  return { nodes: corners, elements: [numbers] };
}

/** What the declarations cannot tell: sizes that suit the part, and keys that are optional only one at a time. */
function seedsFor(document: JsonObject, path: Path): JsonObject {
  const part = path[0] === 'parts' ? path[1] : (keysOf(document.parts)[0] ?? '');
  const shape = valueAt(document, ['parts', part, 'shape']);
  const lengthOf = (given: unknown, otherwise: number) => {
    const read = parseQuantity(typeof given === 'number' ? given : String(given), 'length', systemOf(document));
    return 'value' in read ? read.value : otherwise;
  };
  const length = lengthOf(valueAt(shape, ['length']), 150);
  const size = lengthOf(valueAt(shape, ['elementSize']), 4);
  const wave = mm(Math.min(0.9 * length, Math.max(3 * size, length / 8)));
  const old = (key: string) => valueAt(document, [...path, key]);
  const across = old('width') ?? old('diameter') ?? (path.at(-1) === 'crossSection' ? '10 mm' : '60 mm');
  const [width, depth] = [across, old('depth') ?? across];
  const hasEnds = ['extrusion', 'block', 'cylinder'].includes(String(valueAt(shape, ['type'])));
  const end = (set: string) => (hasEnds ? `${part}.${set}` : part);
  const parts = keysOf(document.parts);
  const rigid = parts.filter((name) => valueAt(document, ['parts', name, 'rigid']));
  const nodes = old('nodes') ?? end('top');
  const middle = [0, 0, hasEnds ? mm(lengthOf(valueAt(shape, ['height']), length) / 2) : 0];
  const elementSize = old('elementSize') ?? '4 mm';
  const bond = firstBond(document).name;
  const wasBond = old('type') === 'cohesive';
  const material = (wasBond ? undefined : old('material')) ?? materialNames(document, false)[0];
  const thickness = old('thickness') ?? (old('layup') ? undefined : '1.5 mm');
  const area = old('area') ?? '50 mm2';
  const joint = {
    bodies: old('bodies') ?? [rigid[0] ?? keysOf(document.rigidBodies)[0] ?? part],
    at: old('at') ?? middle,
  };
  return {
    rectangle: { width, depth },
    circle: { diameter: across },
    polygon: { sides: 6, diameter: across },
    hat: { width, depth, flange: '20 mm' },
    'multi-cell': { width, depth, cells: [2, 2] },
    path: { segments: [{ length: '30 mm' }, { radius: '5 mm', angle: 90 }, { length: '30 mm' }] },
    buckle: { amplitude: '0.5 mm', length: wave },
    groove: { at: [mm(0.8 * length)], depth: '0.5 mm', width: wave },
    chamfer: { length: mm(size) },
    step: { length: wave, thickness: '0.5 mm' },
    extrusion: { length: '150 mm', elementSize },
    plate: { width: '100 mm', depth: '100 mm', elementSize },
    block: { width: '40 mm', depth: '40 mm', height: '40 mm', elementSize },
    cylinder: { diameter: old('diameter') ?? '30 mm', length: '60 mm', axis: [0, 1, 0], elementSize },
    sphere: { diameter: old('diameter') ?? '30 mm', elementSize },
    line: { points: [0, '100 mm'].map((z) => [0, 0, z]), elementSize: '10 mm' },
    mesh: firstMesh(String(valueAt(document, ['parts', part, 'section', 'type']))),
    group: { mesh: keysOf(document.meshes)[0] },
    focus: { box: [-1, 1].map((side) => [mm(10 * side), mm(10 * side), side > 0 ? mm(10) : 0]) },
    ...Object.fromEntries(['shell', 'membrane', 'plane-stress'].map((type) => [type, { material, thickness }])),
    'plane-strain': { material, thickness: old('thickness') ?? '1 mm' },
    solid: { material },
    cohesive: { material: bond },
    stack: { elements: 'shells', interface: bond },
    cracks: { box: [-1, 1].map((side) => [mm(10 * side), mm(10 * side), mm(10 * side)]) },
    axisymmetric: { material },
    beam: { material },
    truss: { material, area },
    cable: { material, area },
    general: { area: '100 mm2', secondMoments: ['830 mm4', '830 mm4'], torsionConstant: '1400 mm4' },
    spring: { stiffness: '100 N/mm' },
    force: { nodes, force: [0, 0, '-1 kN'] },
    pressure: { nodes: old('nodes') ?? part },
    acceleration: { acceleration: [0, 0, '-9.81 m/s2'] },
    velocities: { nodes: part, velocity: [0, 0, '-1 m/s'] },
    temperatures: { base: '20 °C', scale: '100 K', curve: [0, 1].map((time) => [`${time} ms`, time]) },
    symmetry: { normal: 'x' },
    ...Object.fromEntries(['motion', 'contact', 'masses', 'rigidBodies'].map((type) => [type, { nodes }])),
    reaction: { nodes: valueAt(document, ['supports', 0, 'nodes']) ?? nodes },
    section: { at: middle, normal: [0, 0, 1] },
    wall: { wall: [...rigWallNames(document), ...keysOf(document.walls)][0] },
    press: { stroke: mm(0.6 * length) },
    drop: { mass: old('mass') ?? '50 kg', speed: old('speed') ?? '8 m/s' },
    bend: { span: mm(0.8 * length), stroke: mm(0.15 * length) },
    spherical: joint,
    revolute: { ...joint, axis: [0, 1, 0] },
    ties: { nodes: part, to: parts[1] },
    welds: { between: [part, parts[1] ?? part], at: [middle] },
    pairs: { between: [part, parts[1] ?? part] },
    shearKnee: { stress: '60 MPa', strain: 0.02 },
    transverseDamage: { onset: 0.05, rupture: 0.2 },
    damage: { test: 'shear12', curve: [0, 0.2].map((strain) => [strain, strain]) },
    supports: { nodes: end('base') },
    motions: { nodes: end('top'), velocity: [null, null, '-1 m/s'] },
    walls: { at: end('top'), speed: '10 m/s' },
    test: { sea: '20 J/g' },
  };
}

function plainValue(form: Declaration): unknown {
  if (form.dimension) return `1 ${DIMENSIONS[form.dimension].usual}`;
  if (form.enum) return form.enum[0];
  if (form.type === 'string') return '';
  if (form.type === 'boolean') return false;
  const [least, most] = [form.minimum ?? form.exclusiveMinimum ?? 0, form.maximum ?? form.exclusiveMaximum ?? Infinity];
  return most > 1 ? Math.max(1, Math.ceil(least)) : (least + most) / 2;
}

/** Whether a key of another type, with the same name, has a value that this one takes. */
const fits = (declared: Declaration, value: unknown) =>
  formsOf(declared).some(({ enum: choices, type, minimum = -Infinity, maximum = Infinity }) => {
    if (choices) return choices.includes(value);
    if (typeof value === 'number' && (value < minimum || value > maximum)) return false;
    return (type === 'array') === Array.isArray(value);
  });

/** An object of this form for `path`, with the keys of the one there that still apply. */
export function startingObject(form: Declaration, document: JsonObject, path: Path): JsonObject {
  if (path[0] === 'materials' && path.length === 2)
    return startingMaterial(form, valueAt(document, path), systemOf(document));
  const type = typeOf(form);
  const seeds = valueAt(seedsFor(document, path), [
    type ?? (path.length <= 2 ? path[0] : path.findLast((key) => typeof key === 'string')!),
  ]);
  const entries = Object.entries(form.properties ?? {}).map(([key, declared]) => {
    const old = valueAt(document, [...path, key]);
    const given = declared.const ?? valueAt(seeds, [key]) ?? (fits(declared, old) ? old : undefined);
    return [key, given ?? (form.required?.includes(key) ? startingValue(declared, document, [...path, key]) : given)];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function startingValue(declared: Declaration, document: JsonObject, path: Path): unknown {
  if (path[0] === 'materials') {
    // Keys of one name, such as `failure`, differ from model to model.
    const type = valueAt(document, [...path.slice(0, 2), 'type']);
    const isOwn = ({ parameters }: LibraryMaterial) => parameters.type === type;
    const examples = [...LIBRARY.filter(isOwn), ...(path[2] === 'failure' ? [] : LIBRARY)];
    const example = examples
      .map(({ parameters }) => valueAt(parameters, path.slice(2)))
      .find((one) => one !== undefined);
    if (example !== undefined && (path.length <= 3 || !isObject(example))) return example;
  }
  const [form] = formsOf(declared);
  if (form.type === 'object') return startingObject(form, document, path);
  if (form.type !== 'array') return plainValue(form);
  if (path.at(-1) === 'curve' && path[2] === 'tests')
    return [0, 0.005].map((strain) => [strain, `${8000 * strain} MPa`]);
  const items = form.prefixItems ?? Array<Declaration>(form.minItems ?? 0).fill(form.items || {});
  return items.map((item, i) => startingValue(item, document, [...path, i]));
}
