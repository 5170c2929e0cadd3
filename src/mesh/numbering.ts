/** Gives the parts' nodes their numbers in the model. Parts share those of a mesh file, and those where they are joined. */
import { KIND, nodesOf } from '../scene/cells.ts';
import { InputError, suggest } from '../scene/problems.ts';
import type { Part, SceneData } from '../scene/schema.ts';
import type { MeshSource } from './model.ts';
import { PointGrid } from './point-grid.ts';
import type { ShapeMesh } from './shape-mesh.ts';
import { Partition } from './topology.ts';
import { boundsOf, norm, range, subtract, vectorAt } from './vector.ts';

/** A shape's mesh, with its positions in global axes. */
export interface Placed {
  name: string;
  part: Pick<Part, 'joinedTo' | 'position' | 'rotation'>;
  shape: ShapeMesh;
}

/** Nodes are one if they are nearer than this share of the size of the part that they are joined to. */
const NEAR = 1e-5;

function joinCoincident(placed: Placed[], firsts: number[], same: Partition): void {
  placed.forEach(({ name, part, shape }, own) =>
    part.joinedTo.forEach((otherName, i) => {
      const refuse = (cause: string, mend: string) =>
        new InputError({ path: ['parts', name, 'joinedTo', i], cause, mend });
      const others = placed.map((other) => other.name).filter((other) => other !== name);
      if (!others.includes(otherName))
        throw refuse(`there is no other part "${otherName}"`, suggest(otherName, others));
      const other = placed.findIndex((other) => other.name === otherName);
      const { positions } = placed[other].shape;
      const nodes = range(0, positions.length / 3);
      const reach = NEAR * Math.max(norm(subtract(...boundsOf(positions, nodes))), 1);
      const grid = new PointGrid(4 * reach);
      for (const node of nodes) grid.add(node, vectorAt(positions, node), reach);
      const joined = range(0, shape.positions.length / 3).filter((node) => {
        const point = vectorAt(shape.positions, node);
        const twin = grid.near(point).find((twin) => norm(subtract(vectorAt(positions, twin), point)) <= reach);
        if (twin !== undefined) same.join(firsts[own] + node, firsts[other] + twin);
        return twin !== undefined;
      });
      const isShorted = (code: number, element: number) =>
        code === KIND.line && new Set(nodesOf(shape, element).map((node) => same.find(firsts[own] + node))).size < 2;
      const shorted = shape.kinds.findIndex(isShorted);
      if (shorted >= 0) {
        const cause = `both ends of its element ${shorted + 1} would be one node of "${otherName}"`;
        throw refuse(cause, 'Give it a length, with a part at each end.');
      }
      if (!joined.length)
        throw refuse(`no node lies on one of "${otherName}"`, 'Make the meshes match there, or use a tie.');
    }),
  );
}

export function numberNodes(placed: Placed[], meshes: SceneData['meshes']) {
  let total = 0;
  const firsts = placed.map(({ shape }) => (total += shape.positions.length / 3) - shape.positions.length / 3);
  const same = new Partition(total);

  // A mesh that stands in two places is two bodies. Each node of its sets is that of the first part to have it.
  const copies = new Map<string, Int32Array>();
  const sources = new Map<string, MeshSource>();
  placed.forEach(({ part, shape: { source } }, i) => {
    if (!source) return;
    const key = JSON.stringify([source.mesh, part.position, part.rotation]);
    if (!copies.has(key)) copies.set(key, new Int32Array(meshes[source.mesh].nodeIds.length).fill(-1));
    const nodes = copies.get(key)!;
    if (!sources.has(source.mesh)) sources.set(source.mesh, { ...meshes[source.mesh], nodes: nodes.slice() });
    const first = sources.get(source.mesh)!.nodes;
    source.places.forEach((place, node) => {
      if (first[place] < 0) first[place] = firsts[i] + node;
      if (nodes[place] < 0) nodes[place] = firsts[i] + node;
      else same.join(nodes[place], firsts[i] + node);
    });
  });
  const pools = new Map<string, number[]>();
  placed.forEach(({ shape: { pool } }, i) => {
    if (!pool) return;
    const nodes = pools.get(pool.key) ?? pools.set(pool.key, []).get(pool.key)!;
    pool.places.forEach((place, node) => same.join((nodes[place] ??= firsts[i] + node), firsts[i] + node));
  });
  joinCoincident(placed, firsts, same);

  const numbers = new Uint32Array(total);
  const existing = new Int32Array(total).fill(-1);
  placed.forEach(({ shape }, i) => existing.set(shape.existing ?? [], firsts[i]));
  let nodeCount = 0;
  for (let node = 0; node < total; node++)
    numbers[node] =
      existing[node] >= 0 ? existing[node] : same.find(node) === node ? nodeCount++ : numbers[same.find(node)];
  for (const { nodes } of sources.values())
    nodes.forEach((node, place) => (nodes[place] = node < 0 ? -1 : numbers[node]));
  return { nodeCount, sources, nodes: firsts.map((first, i) => numbers.slice(first, firsts[i + 1])) };
}
