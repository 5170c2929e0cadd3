/** Puts the rigid walls in place. */
import type { WallInput } from '../scene/loads.ts';
import { collect, InputError, rounded, suggest, within } from '../scene/problems.ts';
import type { SceneData } from '../scene/schema.ts';
import type { Mesh, RigidWall } from './model.ts';
import { addGroup, extentAlong, select } from './selection.ts';
import { add, boundsOf, cross, dot, norm, rotate, scale, subtract, unit, vectorAt, type Vec3 } from './vector.ts';

type Round = NonNullable<RigidWall['round']>;

const refuse = (key: string, cause: string, mend: string) => new InputError({ path: [key], cause, mend });

export const isMoving = ({ speed, mass }: RigidWall) => speed !== 0 || mass !== undefined;

/** Without the part along a cylinder's axis. */
const radial = ({ axis }: Round, arm: Vec3) => (axis ? subtract(arm, scale(axis, dot(arm, axis))) : arm);

/** How far along `direction` from `middle` a round wall's centre is when it first touches one of the nodes, if ever. */
export function travelToTouch(
  { positions }: Mesh,
  nodes: number[],
  round: Round,
  middle: Vec3,
  direction: Vec3,
): number {
  const heading = radial(round, direction);
  return nodes.reduce((least, node) => {
    const arm = radial(round, subtract(vectorAt(positions, node), middle));
    const reach = round.radius ** 2 - norm(cross(arm, unit(heading))) ** 2;
    return reach >= 0 ? Math.min(least, (dot(arm, unit(heading)) - Math.sqrt(reach)) / norm(heading)) : least;
  }, Infinity);
}

function firstTouch(mesh: Mesh, nodes: number[], round: Round, middle: Vec3, direction: Vec3): number {
  if (norm(radial(round, direction)) < 0.01)
    throw refuse('direction', "it is along the cylinder's axis", 'Give one across it.');
  const travel = travelToTouch(mesh, nodes, round, middle, direction);
  if (travel < Infinity) return travel;
  throw refuse('at', 'the wall would pass between its nodes', 'Use smaller elements, or a larger wall.');
}

function buildWall(name: string, input: WallInput, mesh: Mesh, groups: number[][]): RigidWall {
  const { shape, at, angle, tiltAxis, gap, speed, mass, friction, nodes } = input;
  const round = shape && { radius: shape.diameter / 2, axis: 'axis' in shape ? unit(shape.axis) : undefined };
  if (input.curve && mass) throw refuse('curve', 'a wall with a mass is not driven', 'Remove one of them.');
  if (round && angle) throw refuse('angle', 'only a plane can be inclined', 'Remove it.');
  const set = typeof at === 'string' ? within(['at'], () => select(mesh, at)) : undefined;
  const facing = input.direction ?? set?.inward;
  if (!facing) throw refuse('direction', 'it is missing', 'Give the way that the wall faces, such as [0, 0, 1].');
  const direction = unit(facing);
  if (angle && norm(cross(unit(tiltAxis), direction)) < 1e-6) {
    throw refuse('tiltAxis', "it is the wall's own direction, so the angle has no effect", 'Give an axis in the wall.');
  }
  const normal = rotate(direction, unit(tiltAxis), angle);
  if (dot(normal, direction) < 0.01)
    throw refuse('angle', 'it turns the wall edge-on or away', 'Use less than 89 degrees.');

  let point = at as Vec3;
  if (set) {
    const middle = scale(add(...boundsOf(mesh.positions, set.nodes)), 0.5);
    const [nearest] = extentAlong(mesh.positions, set.nodes, normal);
    const travel = round
      ? firstTouch(mesh, set.nodes, round, middle, direction)
      : (nearest - dot(middle, normal)) / dot(direction, normal);
    point = add(middle, scale(direction, travel));
  }
  point = subtract(point, scale(direction, gap));

  const group = nodes === undefined ? undefined : within(['nodes'], () => addGroup(mesh, groups, nodes));
  const meeting = group === undefined ? undefined : new Set(groups[group]);
  const depthOf = (node: number) =>
    round!.radius - norm(radial(round!, subtract(vectorAt(mesh.positions, node), point)));
  for (const part of mesh.parts) {
    const own = meeting ? part.nodes.filter((node) => meeting.has(node)) : part.nodes;
    const behind = round
      ? own.reduce((most, node) => Math.max(most, depthOf(node)), 0)
      : dot(point, normal) - extentAlong(mesh.positions, own, normal)[0];
    if (behind > 1e-6 * mesh.elementSize) {
      const cause = `part "${part.name}" starts up to ${rounded(behind)} mm behind the wall`;
      throw refuse('at', cause, 'Move the wall back with "gap", or check its direction.');
    }
  }
  return {
    name,
    point,
    normal,
    round,
    direction,
    speed,
    mass,
    friction,
    group,
    speedCurve: input.curve,
    curve: input.penetration,
    damping: input.damping,
  };
}

/** Adds to `groups` for the walls that only some nodes meet. */
export const buildWalls = (scene: SceneData, mesh: Mesh, groups: number[][]): RigidWall[] =>
  collect(Object.entries(scene.walls), ([name, input]) =>
    within(['walls', name], () => buildWall(name, input, mesh, groups)),
  );

export function findWall(walls: RigidWall[], name: string): number {
  const names = walls.map((wall) => wall.name);
  if (names.includes(name)) return names.indexOf(name);
  throw new InputError({ cause: `there is no wall "${name}"`, mend: suggest(name, names) });
}
