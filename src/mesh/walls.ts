/** Puts the rigid walls in place. */
import type { WallInput } from '../scene/loads.ts';
import { collect, InputError, rounded, suggest, within } from '../scene/problems.ts';
import type { SceneData } from '../scene/schema.ts';
import type { Mesh, RigidWall } from './model.ts';
import { addGroup, select } from './selection.ts';
import { add, boundsOf, cross, dot, norm, range, rotate, scale, subtract, unit, type Vec3 } from './vector.ts';
import { findClearances } from './wall-clearance.ts';
import {
  armToFace,
  distanceToNode,
  facesAmong,
  radial,
  travelToTouch,
  widthOf,
  type PlacedWall,
} from './wall-distance.ts';

/** A round wall may start this share of its radius into a face. */
const MOST_OVERLAP = 0.5;

const refuse = (key: string, cause: string, mend: string) => new InputError({ path: [key], cause, mend });

export const isMoving = ({ speed, mass }: RigidWall) => speed !== 0 || mass !== undefined;

/** Where the wall is when it first touches the nodes, as it comes through their middle. */
function placeAgainst(mesh: Mesh, wall: Omit<PlacedWall, 'point'>, nodes: number[]): Vec3 {
  if (wall.round && norm(radial(wall.round, wall.direction)) < 0.01)
    throw refuse('direction', "it is along the cylinder's axis", 'Give one across it.');
  const middle = scale(add(...boundsOf(mesh.positions, nodes)), 0.5);
  const travel = travelToTouch(mesh, { ...wall, point: middle }, nodes);
  if (travel < Infinity) return add(middle, scale(wall.direction, travel));
  throw refuse('at', 'the wall would pass between its nodes', 'Use a larger wall, or give the point of its centre.');
}

/** What starts nearer than its clearance is kept from coming closer, not pushed away. A node behind the wall is refused. */
function settleClearances(mesh: Mesh, wall: PlacedWall, nodes: number[]): Float32Array | undefined {
  const { round, point, meetsFaces } = wall;
  const clearances = wall.clearances ?? (meetsFaces ? new Float32Array(mesh.nodeCount) : undefined);
  const isMeeting = new Uint8Array(mesh.nodeCount);
  for (const node of nodes) isMeeting[node] = 1;
  const mend = 'Move the wall back with "gap", or check its direction.';
  for (const part of mesh.parts) {
    let behind = 0;
    for (const node of part.nodes) {
      if (!isMeeting[node]) continue;
      const distance = distanceToNode(mesh, wall, node);
      behind = Math.max(behind, -distance);
      if (clearances) clearances[node] = Math.min(clearances[node], distance);
    }
    if (behind > 1e-6 * mesh.elementSize)
      throw refuse('at', `part "${part.name}" starts up to ${rounded(behind)} mm behind the wall`, mend);
  }
  const isNear = (ring: number[]) => distanceToNode(mesh, wall, ring[0]) < clearances![ring[0]] + widthOf(mesh, ring);
  for (const ring of meetsFaces ? facesAmong(mesh, nodes).filter(isNear) : []) {
    const distance = norm(armToFace(mesh, round!, point, ring)) - round!.radius;
    if (distance < -MOST_OVERLAP * round!.radius)
      throw refuse('at', `the wall starts ${rounded(-distance)} mm into a face, between its nodes`, mend);
    if (ring.some((node) => clearances![node] <= distance)) continue;
    for (const node of ring) clearances![node] = distance;
  }
  return clearances;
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

  const meetsFaces = input.meets === 'faces' && round !== undefined && !input.penetration;
  const clearances =
    input.meets === 'faces' ? findClearances(mesh, { normal, round, curve: input.penetration }) : undefined;
  const unplaced = { normal, round, direction, meetsFaces, clearances };
  const touching = set ? placeAgainst(mesh, unplaced, set.nodes) : (at as Vec3);
  const placed = { ...unplaced, point: subtract(touching, scale(direction, gap)) };

  const group = nodes === undefined ? undefined : within(['nodes'], () => addGroup(mesh, groups, nodes));
  return {
    ...placed,
    name,
    clearances: settleClearances(mesh, placed, group === undefined ? range(0, mesh.nodeCount) : groups[group]),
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
