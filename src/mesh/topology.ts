/** How elements and nodes are joined. */
import { nodeCountOf, type Cells } from '../scene/cells.ts';
import type { Model } from './model.ts';

/** Items in sets that can be joined. A set goes by its lowest item. */
export class Partition {
  private readonly parent: Uint32Array;

  constructor(count: number) {
    this.parent = new Uint32Array(count).map((_, item) => item);
  }

  find(item: number): number {
    const { parent } = this;
    while (parent[item] !== item) item = parent[item] = parent[parent[item]];
    return item;
  }

  join(a: number, b: number): void {
    const [first, second] = [this.find(a), this.find(b)];
    this.parent[Math.max(first, second)] = Math.min(first, second);
  }
}

/** A label for each node, the same for nodes that elements or ties connect. */
export function findPieces({
  nodeCount,
  connectivity,
  stride,
  ties,
}: Cells & Pick<Model, 'nodeCount' | 'ties'>): Uint32Array {
  const pieces = new Partition(nodeCount);
  connectivity.forEach((node, at) => pieces.join(node, connectivity[at - (at % stride)]));
  for (const { node, ring } of ties) pieces.join(node, ring[0]);
  return new Uint32Array(nodeCount).map((_, node) => pieces.find(node));
}

/** Items listed by node: those of one are `items[starts[node]]` up to the next start. */
export interface NodeLists {
  starts: Uint32Array;
  items: Uint32Array;
}

/** `visit` is called twice, and gives each item with its node. Each node's items keep their order. */
export function listByNode(nodeCount: number, visit: (add: (node: number, item: number) => void) => void): NodeLists {
  const starts = new Uint32Array(nodeCount + 1);
  visit((node) => starts[node + 1]++);
  for (let node = 0; node < nodeCount; node++) starts[node + 1] += starts[node];
  const [items, next] = [new Uint32Array(starts[nodeCount]), starts.slice()];
  visit((node, item) => (items[next[node]++] = item));
  return { starts, items };
}

/** The elements at each node. */
export const findAdjacency = ({ nodeCount, kinds, stride, connectivity }: Cells & { nodeCount: number }) =>
  listByNode(nodeCount, (add) =>
    kinds.forEach((code, element) => {
      for (let corner = 0; corner < nodeCountOf(code); corner++) add(connectivity[stride * element + corner], element);
    }),
  );
