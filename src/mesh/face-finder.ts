/** Finds the nearest point on the faces of some parts. */
import { findFaces, ringOf, type Faces } from './faces.ts';
import { meanOf } from './mass-properties.ts';
import { partOf, type Mesh, type ModelPart, type Tie } from './model.ts';
import { PointGrid } from './point-grid.ts';
import { add, cross, dot, norm, range, scale, subtract, vectorAt, type Vec3 } from './vector.ts';

export interface Foot extends Omit<Tie, 'node'> {
  point: Vec3;
  distance: number;
  /** Of the face: the furthest that a corner is from its middle, and its element's thickness. */
  radius: number;
  thickness: number;
}

const saturate = (value: number) => Math.max(0, Math.min(1, value));
const along = (edge: Vec3, point: Vec3) => saturate(dot(edge, point) / (dot(edge, edge) || 1));

/** As `proximity.wgsl.ts` does, for a quadrilateral or one collapsed to a triangle. */
export function weightsNearest([a, ...others]: Vec3[], target: Vec3): number[] {
  const [b, c, d, point] = [...others, target].map((place) => subtract(place, a));
  const warp = subtract(subtract(c, b), d);
  const alongS = (t: number) => add(b, scale(warp, t));
  const alongT = (s: number) => add(d, scale(warp, s));
  let [s, t] = [0.5, 0.5];
  for (let iteration = 0; iteration < 8; iteration++) {
    const miss = subtract(point, add(scale(alongS(t), s), scale(d, t)));
    const normal = cross(alongS(t), alongT(s));
    const steps = [cross(miss, alongT(s)), cross(alongS(t), miss)].map(
      (step) => dot(step, normal) / (dot(normal, normal) || 1),
    );
    [s, t] = [saturate(s + steps[0]), saturate(t + steps[1])];
  }
  s = along(alongS(t), subtract(point, scale(d, t)));
  t = along(alongT(s), subtract(point, scale(b, s)));
  s = along(alongS(t), subtract(point, scale(d, t)));
  return [(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t];
}

export class FaceFinder {
  private readonly faces: Faces;
  private readonly grid: PointGrid;
  private readonly radii: number[];

  /** It finds faces within `reach` of a point, and within their own size. */
  constructor(
    private readonly mesh: Mesh,
    parts: ModelPart[],
    reach: number,
  ) {
    const faced = new Set(
      parts.filter(({ section }) => ['shell', 'solid'].includes(section.family) && !section.planar),
    );
    this.faces = findFaces(
      mesh,
      (element, behind) => faced.has(partOf(mesh, element)) && (behind < 0 || !faced.has(partOf(mesh, behind))),
    );
    const rings = range(0, this.count).map((face) =>
      ringOf(this.faces, face).map((node) => vectorAt(mesh.positions, node)),
    );
    const middles = rings.map(meanOf);
    this.radii = rings.map((corners, face) =>
      Math.max(...corners.map((corner) => norm(subtract(corner, middles[face])))),
    );
    const spans = this.radii.map((radius) => 1.5 * radius + reach);
    this.grid = new PointGrid(
      2 * Math.max(spans.toSorted((a, b) => a - b)[spans.length >> 1], spans.reduce((a, b) => Math.max(a, b), 0) / 16),
    );
    middles.forEach((middle, face) => this.grid.add(face, middle, spans[face]));
  }

  get count(): number {
    return this.faces.elements.length;
  }

  /** Leaves out the faces that have the node `own`. */
  nearest(target: Vec3, own = -1): Foot | undefined {
    let best: Foot | undefined;
    for (const face of this.grid.near(target)) {
      const ring = Array.from(this.faces.rings.subarray(4 * face, 4 * face + 4));
      const corners = ring.map((node) => vectorAt(this.mesh.positions, node));
      const radius = this.radii[face];
      if (ring.includes(own) || norm(subtract(corners[0], target)) - 2 * radius > (best?.distance ?? Infinity))
        continue;
      const weights = weightsNearest(corners, target);
      if (ring[2] === ring[3]) weights.splice(2, 2, weights[2] + weights[3], 0);
      const point = corners.map((corner, i) => scale(corner, weights[i])).reduce(add);
      const [distance, element] = [norm(subtract(point, target)), this.faces.elements[face]];
      if (distance >= (best?.distance ?? Infinity)) continue;
      best = { element, ring, weights, point, distance, radius, thickness: this.mesh.thickness[element] };
    }
    return best;
  }
}
