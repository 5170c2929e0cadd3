import { surfaceCells, type Cells } from '../scene/cells.ts';
import { countOf, LIMITS } from '../scene/limits.ts';
import { InputError, rounded } from '../scene/problems.ts';
import type { NodeSet } from './model.ts';
import type { Vec3 } from './vector.ts';

/** One shape's mesh in its own axes. Errors from a mesher have paths relative to the shape. */
export interface ShapeMesh extends Cells {
  /** x, y, z of each node. */
  positions: Float64Array;

  sets: Map<string, NodeSet>;
  /** The thickness of the element with these corners, where it is not the section's. */
  thicknessAt?(corners: Vec3[], nominal: number): number;
  /** As in an `ElementGroup`. */
  thickness?: Float32Array;
  axes?: Float32Array;
  /** For part of a mesh file: each node's place in it, rising, and each element's number. */
  source?: { mesh: string; places: Uint32Array; ids: Uint32Array };
  /** Shapes with one key share the nodes that have the same place. */
  pool?: { key: string; places: Uint32Array };
  /** For each node, the model's node that it is, or -1. */
  existing?: Int32Array;
}

/** The elements that a section is for. */
export interface Wanted {
  name: 'surfaces' | 'solids' | 'lines' | 'points';
  suits(code: number): boolean;
}

/** The number of elements along a length. */
export const divisions = (length: number, size: number) => Math.max(1, Math.round(length / size));

export function refuseIfTooFine(count: number, elementSize: number, dimensions = 2): void {
  if (count <= LIMITS.elements) return;
  throw new InputError({
    path: ['elementSize'],
    cause: `it gives ${rounded(count)} elements, and the limit is ${countOf(LIMITS.elements)}`,
    mend: `Use at least ${rounded(1.01 * elementSize * (count / LIMITS.elements) ** (1 / dimensions))} mm.`,
  });
}

/** Sweeps a row of `rowLength` nodes, joined by `links`, through `rows` rows of elements. */
export function sweep(links: [number, number][], rowLength: number, rows: number, triangles: boolean): Cells {
  const connectivity = new Uint32Array(links.length * rows * (triangles ? 8 : 4));
  let at = 0;
  for (let row = 0; row < rows; row++) {
    links.forEach(([start, end], column) => {
      const [a, b] = [start + row * rowLength, end + row * rowLength];
      const [c, d] = [b + rowLength, a + rowLength];
      // Alternating diagonals favour no direction.
      const halves = (row + column) % 2 ? [a, b, d, d, b, c, d, d] : [a, b, c, c, a, c, d, d];
      connectivity.set(triangles ? halves : [a, b, c, d], at);
      at += triangles ? 8 : 4;
    });
  }
  return surfaceCells(connectivity);
}
