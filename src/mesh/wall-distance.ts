/** How far a wall is from a mesh, and how far it can travel before it touches. */
import { weightsNearest } from './face-finder.ts';
import { findFaces } from './faces.ts';
import { partOf, type Mesh, type ModelPart, type RigidWall } from './model.ts';
import { add, boundsOf, dot, norm, range, scale, subtract, vectorAt, type Vec3 } from './vector.ts';

type Round = NonNullable<RigidWall['round']>;
export type PlacedWall = Pick<RigidWall, 'point' | 'normal' | 'round' | 'direction' | 'meetsFaces' | 'clearances'>;

/** Whether a round wall meets more of it than its nodes. */
export const hasFacesForWalls = ({ section }: ModelPart) => ['shell', 'solid', 'line'].includes(section.family);

/** Without the part along a cylinder's axis. */
export const radial = ({ axis }: Round, arm: Vec3) => (axis ? subtract(arm, scale(axis, dot(arm, axis))) : arm);

/** Negative behind the wall. */
export function distanceToNode({ positions }: Mesh, { point, normal, round }: PlacedWall, node: number): number {
  const arm = subtract(vectorAt(positions, node), point);
  return round ? norm(radial(round, arm)) - round.radius : dot(arm, normal);
}

/** The bare faces that have only these nodes. Each has four, and repeats its last. */
export function facesAmong(mesh: Mesh, nodes: number[]): number[][] {
  const given = new Set(nodes);
  const { rings, elements } = findFaces(
    mesh,
    (element, behind) => behind < 0 && hasFacesForWalls(partOf(mesh, element)),
  );
  return range(0, elements.length)
    .map((face) => Array.from(rings.subarray(4 * face, 4 * face + 4)))
    .filter((ring) => ring.every((node) => given.has(node)));
}

/** A bound on the distance between any two points of a face. */
export const widthOf = ({ positions }: Mesh, ring: Iterable<number>) => norm(subtract(...boundsOf(positions, ring)));

function nearestOnEdge(start: Vec3, end: Vec3): Vec3 {
  const edge = subtract(end, start);
  return add(start, scale(edge, Math.max(0, Math.min(1, -dot(start, edge) / (dot(edge, edge) || 1)))));
}

/** From a round wall's centre to the nearest point of a face, or of a lone node. */
export function armToFace({ positions }: Mesh, round: Round, centre: Vec3, ring: number[]): Vec3 {
  const corners = ring.map((node) => radial(round, subtract(vectorAt(positions, node), centre)));
  const arms = corners.map((corner, i) => nearestOnEdge(corners.at(i - 1)!, corner));
  if (!round.axis && ring[1] !== ring[2]) {
    const weights = weightsNearest(corners, [0, 0, 0]);
    arms.push(corners.map((corner, i) => scale(corner, weights[i])).reduce(add));
  }
  return arms.reduce((nearest, arm) => (norm(arm) < norm(nearest) ? arm : nearest));
}

/** Newton's method on the distance, which is convex, so it never steps past the first touch. */
function travelToFace(mesh: Mesh, wall: PlacedWall, ring: number[], from: number, until: number): number {
  const { point, round, direction, clearances } = wall;
  const gap = round!.radius + Math.min(...ring.map((node) => clearances?.[node] ?? 0));
  let travel = from;
  while (travel < until) {
    const arm = armToFace(mesh, round!, add(point, scale(direction, travel)), ring);
    const distance = norm(arm) - gap;
    if (distance < 1e-9 * gap) return travel;
    const closing = dot(arm, direction) / norm(arm);
    if (closing <= 0) break;
    travel += distance / closing;
  }
  return Infinity;
}

/**
 * How far along its direction a wall is when it first touches the nodes, or the faces among them; Infinity if never.
 * A round one comes `from` so far along, and by default from behind them all.
 */
export function travelToTouch(mesh: Mesh, wall: PlacedWall, nodes: number[], from?: number): number {
  const { point, normal, direction, round, meetsFaces, clearances } = wall;
  const gapAt = (node: number) => distanceToNode(mesh, wall, node) - (clearances?.[node] ?? 0);
  if (!round) return nodes.reduce((least, node) => Math.min(least, gapAt(node)), Infinity) / dot(direction, normal);

  const heading = radial(round, direction);
  const earliestAt = (node: number) => {
    const along = dot(subtract(vectorAt(mesh.positions, node), point), heading) / norm(heading);
    return (along - round.radius - (clearances?.[node] ?? 0)) / norm(heading);
  };
  const rings = [...nodes.map((node) => [node]), ...(meetsFaces ? facesAmong(mesh, nodes) : [])];
  return rings.reduce((least, ring) => {
    const start = Math.max(from ?? -Infinity, Math.min(...ring.map(earliestAt)));
    return Math.min(least, travelToFace(mesh, wall, ring, start, least));
  }, Infinity);
}
