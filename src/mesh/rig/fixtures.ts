/** The plates, the rollers and the supports of a rig, placed against the meshed specimen. */
import { wallSchema, type WallInput } from '../../scene/loads.ts';
import { InputError, rounded } from '../../scene/problems.ts';
import { withUnits } from '../../scene/quantity.ts';
import type { RigOf } from '../../scene/rig.ts';
import type { SceneData } from '../../scene/schema.ts';
import type { Mesh } from '../model.ts';
import { extentAlong } from '../selection.ts';
import { add, boundsOf, cross, range, rotate, scale, subtract, unit, type Bounds, type Vec3 } from '../vector.ts';
import { findClearances } from '../wall-clearance.ts';
import { travelToTouch } from '../wall-distance.ts';

export interface Fixtures {
  /** The first is the one that moves. It has no speed yet. */
  walls: Record<string, WallInput>;
  supports: SceneData['supports'];
  /** The specimen's size along the travel, and the length over which it carries the load to the supports. */
  depth: number;
  loadPath: number;
}

/** Nodes within this share of an element of the far end stand on the base. */
const ON_BASE = 0.05;
/** A roller is this many elements across, so that it spreads its load over several. */
const ROLLER_ELEMENTS = 5;

const refuse = (key: string, cause: string, mend: string) => new InputError({ path: ['rig', key], cause, mend });

function wallOf(keys: Partial<WallInput>): WallInput {
  return { ...withUnits('mm-ms-g', () => wallSchema.parse({ at: '' })), ...keys };
}

const axisOf = (direction: Vec3) => direction.findIndex(Boolean);
const alongAxis = (axis: number, size = 1) => range(0, 3).map((i) => (i === axis ? size : 0)) as Vec3;

/** The part that a plane which faces along `normal` meets first. */
function firstPart({ parts, positions }: Mesh, normal: Vec3): string {
  const starts = parts.map(({ nodes }) => extentAlong(positions, nodes, normal)[0]);
  return parts[starts.indexOf(starts.reduce((least, start) => Math.min(least, start)))].name;
}

function supportBase(
  mesh: Mesh,
  [low, high]: Bounds,
  direction: Vec3,
  fix: 'all' | 'translation',
): Fixtures['supports'] {
  const axis = axisOf(direction);
  const end = direction[axis] < 0 ? low[axis] : high[axis];
  const slack = ON_BASE * mesh.elementSize;
  const box: Bounds = [low.with(axis, end - slack) as Vec3, high.with(axis, end + slack) as Vec3];
  const standing = mesh.parts.filter(({ nodes }) =>
    nodes.some((node) => Math.abs(mesh.positions[3 * node + axis] - end) <= slack),
  );
  return [{ nodes: standing.map(({ name }) => ({ part: name, box })), fix }];
}

export function placePlates(mesh: Mesh, rig: RigOf<'press' | 'drop'>): Fixtures {
  const { angle, friction, base } = rig;
  const direction = unit(rig.direction);
  const bounds = boundsOf(mesh.positions, range(0, mesh.nodeCount));
  const depth = subtract(bounds[1], bounds[0])[axisOf(direction)];
  if (depth < ON_BASE * mesh.elementSize)
    throw refuse('direction', 'the specimen has no length along it', 'Give another direction, or turn the parts.');
  if (Math.cos(angle) < 0.02) throw refuse('angle', 'it turns the platen edge-on or away', 'Use less than 89 degrees.');

  const tiltAxis = alongAxis(axisOf(direction) === 1 ? 0 : 1);
  const back = subtract([0, 0, 0], direction);
  return {
    walls: {
      platen: wallOf({ at: firstPart(mesh, rotate(direction, tiltAxis, angle)), direction, angle, tiltAxis, friction }),
      base: wallOf({ at: firstPart(mesh, back), direction: back, friction }),
    },
    supports: base === 'free' ? [] : supportBase(mesh, bounds, direction, base === 'fixed' ? 'all' : 'translation'),
    depth,
    loadPath: depth,
  };
}

export function placeRollers(mesh: Mesh, rig: RigOf<'bend'>): Fixtures {
  const { span, friction } = rig;
  const nodes = range(0, mesh.nodeCount);
  const [low, high] = boundsOf(mesh.positions, nodes);
  const sides = subtract(high, low);
  const liesAlongZ = sides[2] > Math.max(sides[0], sides[1]);
  const direction = unit(rig.direction ?? alongAxis(liesAlongZ ? 1 : 2, -1));
  const depth = sides[axisOf(direction)];
  const sidesAcross = sides.with(axisOf(direction), -1);
  const length = Math.max(...sidesAcross);
  const along = alongAxis(sidesAcross.indexOf(length));
  if (span >= length) {
    throw refuse('span', `the specimen is only ${rounded(length)} mm long`, 'Shorten the span, or lengthen it.');
  }

  const usual = Math.min(Math.max(depth, ROLLER_ELEMENTS * mesh.elementSize), span / 3);
  const { punchDiameter = usual, supportDiameter = punchDiameter } = rig;
  if (punchDiameter + supportDiameter >= span) {
    const key = rig.punchDiameter ? 'punchDiameter' : 'supportDiameter';
    throw refuse(key, 'the punch would not pass between the supports', 'Use smaller rollers, or a longer span.');
  }
  const axis = cross(along, direction);
  const roller = (diameter: number, offset: number, facing: Vec3) => {
    const middle = add(scale(add(low, high), 0.5), scale(along, offset));
    const round = { radius: diameter / 2, axis };
    const clearances = findClearances(mesh, { normal: facing, round });
    const wall = { point: middle, normal: facing, direction: facing, round, meetsFaces: true, clearances };
    const travel = travelToTouch(mesh, wall, nodes);
    if (travel === Infinity) throw refuse('span', 'there is nothing over one of the rollers', 'Change it.');
    const at = add(middle, scale(facing, travel));
    return wallOf({ shape: { type: 'cylinder', diameter, axis }, at, direction: facing, friction });
  };
  const upward = subtract([0, 0, 0], direction);
  return {
    walls: {
      punch: roller(punchDiameter, 0, direction),
      front: roller(supportDiameter, -span / 2, upward),
      back: roller(supportDiameter, span / 2, upward),
    },
    supports: [],
    depth: Math.max(depth, ...mesh.parts.map(({ section }) => section.thickness)),
    loadPath: span,
  };
}
