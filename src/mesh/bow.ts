/** The slight crookedness that every real column has. */
import type { Mesh } from './model.ts';
import { coordinateAlong, extentAlong } from './selection.ts';
import { add, cross, range, scale, unit, vectorAt, type Vec3 } from './vector.ts';

/** The bow of a part over its length: the usual allowance for a column. Shorter waves are smaller. */
const BOW = 1e-3;

/** A perfectly straight wall could carry any load, so each cross-section is moved a little sideways. */
export function addBow(mesh: Mesh, nodes: number[], direction: Vec3): void {
  const [start, end] = extentAlong(mesh.positions, nodes, direction);
  const sideways = unit(cross(direction, [0.53, 0.67, 0.52]));
  for (const node of nodes) {
    const phase = (Math.PI * (coordinateAlong(mesh.positions, node, direction) - start)) / (end - start || 1);
    const wave = range(1, 8).reduce((sum, n) => sum + Math.sin(n * phase) / n ** 2, 0);
    mesh.positions.set(add(vectorAt(mesh.positions, node), scale(sideways, BOW * (end - start) * wave)), 3 * node);
  }
}
