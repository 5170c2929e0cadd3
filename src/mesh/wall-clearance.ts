/** How far the nodes of shells and beams stay from a wall, so that it meets their surfaces. */
import { nodesOf } from '../scene/cells.ts';
import { areaVector, cornersOf, spanOf } from './element.ts';
import { hasSurface, type Mesh, type ModelPart, type RigidWall } from './model.ts';
import { cross, dot, norm, unit, type Vec3 } from './vector.ts';

/** The sine of the lean up to which an end counts as cut flush with the wall, as a dented tube's is. */
const EDGE_ON = 0.25;

function forEachElement(parts: ModelPart[], visit: (element: number, isLine: boolean) => void): void {
  for (const { firstElement, elementCount, section } of parts)
    for (let i = 0; i < elementCount; i++) visit(firstElement + i, section.family === 'line');
}

/** Not zero at the free edges of shells and the free ends of beams. */
function findRims(mesh: Mesh, parts: ModelPart[]): Int32Array {
  // Inside a sheet each neighbour is in two of a node's elements, and so cancels.
  const oddNeighbours = new Int32Array(mesh.nodeCount);
  const beamCounts = new Uint32Array(mesh.nodeCount);
  forEachElement(parts, (element, isLine) =>
    nodesOf(mesh, element).forEach((node, i, ring) => {
      if (isLine) beamCounts[node]++;
      else oddNeighbours[node] ^= ring.at(i - 1)! ^ ring[(i + 1) % ring.length];
    }),
  );
  return oddNeighbours.map((odd, node) => odd || Number(beamCounts[node] === 1));
}

/** The share of its half thickness by which an element stands out along `normal`. */
function shareAlong(mesh: Mesh, element: number, isLine: boolean, normal: Vec3): number {
  const share = isLine
    ? norm(cross(unit(spanOf(mesh, element)), normal))
    : Math.abs(dot(unit(areaVector(cornersOf(mesh.positions, mesh, element))), normal));
  return share < EDGE_ON ? 0 : share;
}

/**
 * Half the thickness, or undefined where there is none. A free edge is cut square, so against a plane it has only as much
 * as faces that at the start. So has every node against a soft wall, which a whole row enters. A crush front has none.
 */
export function findClearances(
  mesh: Mesh,
  { normal, round, curve }: Pick<RigidWall, 'normal' | 'round' | 'curve'>,
): Float32Array | undefined {
  const hasFront = ({ section, rigid }: ModelPart) =>
    !round && !curve && !rigid && section.layers.every(({ material }) => material.crush);
  const parts = mesh.parts.filter((part) => hasSurface(part) && part.section.family !== 'solid' && !hasFront(part));
  if (!parts.length) return undefined;
  const rims = findRims(mesh, parts);
  const clearances = new Float32Array(mesh.nodeCount);
  forEachElement(parts, (element, isLine) => {
    for (const node of nodesOf(mesh, element)) {
      const share = !round && (curve || rims[node]) ? shareAlong(mesh, element, isLine, normal) : 1;
      clearances[node] = Math.max(clearances[node], (share * mesh.thickness[element]) / 2);
    }
  });
  return clearances;
}
