/** Checks, apart from the contact algorithm, that no face of a frame passes through another. */
import { forOverlaps } from '../mesh/box-overlaps.ts';
import { findFaces, ringOf } from '../mesh/faces.ts';
import { partOf, type Model } from '../mesh/model.ts';
import { add, boundsOf, cross, dot, range, scale, subtract, vectorAt, type Vec3 } from '../mesh/vector.ts';
import { isSurface, nodesOf } from '../scene/cells.ts';
import { fieldOf, type Frame, type Geometry } from './frames.ts';

const volume = (a: Vec3, b: Vec3, c: Vec3, d: Vec3) => dot(cross(subtract(b, a), subtract(c, a)), subtract(d, a));

function pierces(start: Vec3, end: Vec3, a: Vec3, b: Vec3, c: Vec3): boolean {
  // The tolerance keeps rounding in a flat mesh from counting.
  const slack = 1e-4 * Math.hypot(...subtract(b, a)) ** 3;
  const [from, to] = [volume(a, b, c, start), volume(a, b, c, end)];
  if (Math.min(from, to) > -slack || Math.max(from, to) < slack) return false;
  const sides = [volume(start, end, a, b), volume(start, end, b, c), volume(start, end, c, a)];
  return sides.every((side) => side >= 0) || sides.every((side) => side <= 0);
}

/** Four triangles about its centre stand for a face. */
function piercesFan(start: Vec3, end: Vec3, corners: Vec3[]): boolean {
  const centre = scale(corners.reduce(add), 1 / corners.length);
  return corners.some((corner, i) => pierces(start, end, corners.at(i - 1)!, corner, centre));
}

/** A fan is off a warped face by up to a sixteenth of the warp, which can be more than its thickness. */
const PIECES = 8;

function piecesOf([a, b, c, d]: Vec3[]): Vec3[][] {
  const along = (from: Vec3, to: Vec3, step: number) => add(from, scale(subtract(to, from), step / PIECES));
  const at = (i: number, j: number) => along(along(a, b, i), along(d, c, i), j);
  const steps = range(0, PIECES);
  return steps.flatMap((i) => steps.map((j) => [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]));
}

/** Whether an edge of the first ring of nodes passes through the face that the second bounds. */
function cuts({ data }: Frame, edges: number[], face: number[]): boolean {
  const corners = face.map((node) => vectorAt(data, node));
  return edges.some((node, i) => {
    const start = vectorAt(data, node);
    const end = vectorAt(data, edges.at(i - 1)!);
    if (!piercesFan(start, end, corners)) return false;
    // An edge that goes in and out again has only grazed the bulge of a warped face.
    return corners.length !== 4 || piecesOf(corners).filter((piece) => piercesFan(start, end, piece)).length % 2 === 1;
  });
}

const areCrossed = (frame: Frame, one: number[], other: number[]) => cuts(frame, one, other) || cuts(frame, other, one);

/** The pairs of live elements of which one has an edge that passes through the other. Solids in contact do, a little. */
export function findCrossings(geometry: Geometry, frame: Frame): [number, number][] {
  const thickness = fieldOf(geometry, frame);
  const bare = findFaces(geometry, (element, behind) => thickness[element] >= 0 && !(thickness[behind] >= 0));
  const rings = Array.from(bare.elements, (_, face) => ringOf(bare, face));
  const crossings: [number, number][] = [];
  forOverlaps(
    rings.map((ring) => boundsOf(frame.data, ring)),
    (first, second) => {
      if (rings[first].some((node) => rings[second].includes(node))) return;
      if (areCrossed(frame, rings[first], rings[second])) crossings.push([bare.elements[first], bare.elements[second]]);
    },
  );
  return crossings;
}

/** The shells that pass through another in the last frame, and did not in the first. */
export function findCrossedShells(geometry: Geometry, frames: Frame[]): number[] {
  const isShell = (element: number) => isSurface(geometry.kinds[element]) && !partOf(geometry, element).planar;
  if (!geometry.parts.some(({ firstElement }) => isShell(firstElement))) return [];
  const crossed = findCrossings(geometry, frames.at(-1)!).filter(
    ([one, other]) =>
      isShell(one) && isShell(other) && !areCrossed(frames[0], nodesOf(geometry, one), nodesOf(geometry, other)),
  );
  return [...new Set(crossed.flat())];
}

/** The shells that have gone through a symmetry plane, and so through their own mirror image. */
export function findMirrorCrossings(
  { scene, centre, thickness }: Model,
  geometry: Geometry,
  frames: Frame[],
): number[] {
  if (!scene.symmetry.length) return [];
  const last = frames.at(-1)!;
  const live = fieldOf(geometry, last);
  const hasCrossed = (element: number, node: number) =>
    scene.symmetry.some(({ normal, at }) => {
      const axis = 'xyz'.indexOf(normal);
      const sideIn = ({ data }: Frame) => data[3 * node + axis] + centre[axis] - at;
      return sideIn(frames[0]) * sideIn(last) < 0 && Math.abs(sideIn(last)) > thickness[element];
    });
  return range(0, geometry.elementCount).filter(
    (element) =>
      live[element] > 0 &&
      isSurface(geometry.kinds[element]) &&
      nodesOf(geometry, element).some((node) => hasCrossed(element, node)),
  );
}
