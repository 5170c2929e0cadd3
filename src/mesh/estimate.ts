/** About how many elements the mesher will make, without making them. */
import type { Part } from '../scene/schema.ts';
import type { ShapeOf, SizedShape } from '../scene/shapes.ts';
import { QUADRANTS } from './meshers/butterfly.ts';
import { PIECES } from './meshers/split.ts';
import { outline } from './outline.ts';
import { divisions } from './shape-mesh.ts';
import { sizedShape } from './sizing.ts';
import { norm, subtract } from './vector.ts';

/** The elements along one axis. Those that grow away from a focus are few. */
function cellsAlong({ focus, elementSize }: ShapeOf<'block' | 'plate'>, length: number, axis: number): number {
  const fine = focus ? Math.min(Math.abs(focus.box[1][axis] - focus.box[0][axis]), length) : length;
  const [rest, rise] = [(length - fine) / (2 * elementSize), (focus?.growth ?? 1) - 1];
  return divisions(fine, elementSize) + 2 * (rise ? Math.log1p(rest * rise) / Math.log1p(rise) : rest);
}

function countHexahedra(shape: ShapeOf<'block' | 'cylinder' | 'sphere'>): number {
  if (shape.type === 'block') {
    const [x, y, z] = [shape.width, shape.depth, shape.height].map((length, axis) => cellsAlong(shape, length, axis));
    return x * y * (shape.layers ?? z);
  }
  const [across, share] = [shape.diameter / shape.elementSize, QUADRANTS[shape.sector] / 4];
  if (shape.type === 'sphere') return share * across ** 3;
  const bore = (shape.innerDiameter ?? 0) / shape.elementSize;
  return share * (across ** 2 - bore ** 2) * (shape.layers ?? divisions(shape.length, shape.elementSize));
}

function countElements(shape: SizedShape): number {
  if (shape.type === 'point' || shape.type === 'mesh' || shape.type === 'group') return 0;
  if ('elements' in shape) return PIECES[shape.elements] * countHexahedra(shape);
  const cells = (length: number) => divisions(length, shape.elementSize ?? Infinity);
  if (shape.type === 'line')
    return shape.points.slice(1).reduce((sum, point, i) => sum + cells(norm(subtract(point, shape.points[i]))), 0);
  const split = shape.triangles ? 2 : 1;
  if (shape.type === 'plate') return split * cellsAlong(shape, shape.width, 0) * cellsAlong(shape, shape.depth, 1);
  return split * cells(shape.length) * outline(shape.profile).reduce((sum, { length }) => sum + cells(length), 0);
}

/** The layers and interfaces that a stack makes of each element. */
function countLayers({ section }: Part): number {
  if (section.type !== 'shell' || !section.stack) return 1;
  const [{ elements, interface: bond, after }, plies] = [section.stack, section.layup?.length ?? 1];
  const interfaces = bond === undefined ? 0 : (after?.length ?? plies - 1);
  return interfaces + (elements === 'solids' ? plies : interfaces + 1);
}

/** A mesh that is given, and so need not be made, counts as none. */
export function estimateElements(part: Part): number {
  try {
    return countElements(sizedShape(part)) * countLayers(part);
  } catch {
    // The mesher says what is wrong with a profile, and where.
    return 0;
  }
}
