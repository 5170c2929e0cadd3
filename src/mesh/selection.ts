/** Finds the nodes that a scene refers to. Errors have paths relative to the reference. */
import { namesOf } from '../scene/mesh-data.ts';
import { InputError, suggest } from '../scene/problems.ts';
import type { Selection } from '../scene/selections.ts';
import type { Mesh, MeshSource, ModelPart, NodeSet } from './model.ts';
import { norm, subtract, vectorAt } from './vector.ts';

export const partNodes = ({ nodes }: ModelPart) => Array.from(nodes);

export function findPart({ parts }: Pick<Mesh, 'parts'>, name: string): ModelPart {
  const part = parts.find((part) => part.name === name);
  if (part) return part;
  const names = parts.map((part) => part.name);
  throw new InputError({ cause: `there is no part "${name}"`, mend: suggest(name, names) });
}

/** A stack's name stands for all its parts. */
export const findParts = (mesh: Pick<Mesh, 'parts'>, names: string | string[]) => [
  ...new Set(
    [names].flat().flatMap((name) => {
      const layers = mesh.parts.filter(({ stack }) => stack?.name === name);
      return layers.length ? layers : findPart(mesh, name);
    }),
  ),
];

const listsByName = new WeakMap<MeshSource['sets'], Map<string, Uint32Array[]>>();

/** A set hides a group of its name. A deck may have tens of thousands. */
function fileLists({ sets, groups }: MeshSource): Map<string, Uint32Array[]> {
  if (!listsByName.has(sets)) {
    const collected = (named: [string, Uint32Array][]) =>
      named.reduce(
        (all, [name, list]) => all.set(name, [...(all.get(name) ?? []), list]),
        new Map<string, Uint32Array[]>(),
      );
    const ofGroups = groups.flatMap((group) =>
      namesOf(group).map((name): [string, Uint32Array] => [name, group.connectivity]),
    );
    listsByName.set(
      sets,
      new Map([...collected(ofGroups), ...collected(sets.map(({ name, nodes }) => [name, nodes]))]),
    );
  }
  return listsByName.get(sets)!;
}

/** A mesh file's set or group. It leaves out the places that have no node. */
function fileSet(source: MeshSource, name: string, nodeAt = (place: number) => source.nodes[place]) {
  const lists = fileLists(source).get(name);
  return lists && [...new Set(lists.flatMap((places) => Array.from(places, nodeAt)))].filter((node) => node >= 0);
}

/** The part's own node at a place in its mesh file, or -1. Parts that stand apart have different nodes there. */
function nodeOfPart({ nodes, source }: ModelPart, place: number): number {
  const { places } = source!;
  let [low, high] = [0, places.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (places[middle] < place) low = middle + 1;
    else high = middle;
  }
  return places[low] === place ? nodes[low] : -1;
}

/** What may follow the name of a part, a stack or a mesh, and a dot. */
export function setNamesOf({ parts, sources }: Mesh, owner: string): string[] {
  const own = parts.filter(({ name, stack }) => name === owner || stack?.name === owner);
  const files = [owner, ...own.flatMap(({ source }) => source?.mesh ?? [])].flatMap((mesh) => sources.get(mesh) ?? []);
  return [...new Set([...own.map(({ sets }) => sets), ...files.map(fileLists)].flatMap((sets) => [...sets.keys()]))];
}

/** A set from a mesh file has its `source`, and the `part` that it was named by, if any. */
function findSet({ parts, sources }: Mesh, name: string): NodeSet & { source?: MeshSource; part?: ModelPart } {
  const after = (owner: string) => (name.startsWith(`${owner}.`) ? name.slice(owner.length + 1) : undefined);
  const originOf = (part: ModelPart) => part.source && { source: sources.get(part.source.mesh), part };
  // A name may have dots, so a part's own comes before another's set.
  const whole = parts.filter((part) => part.name === name || part.stack?.name === name);
  if (whole.length > 1) return { nodes: [...new Set(whole.flatMap(partNodes))] };
  if (whole.length) return { nodes: partNodes(whole[0]), ...originOf(whole[0]) };

  const stacked = parts.flatMap(({ stack, sets }) => (stack && sets.get(after(stack.name)!)) ?? []);
  if (stacked.length) return { ...stacked[0], nodes: [...new Set(stacked.flatMap(({ nodes }) => nodes))] };
  for (const part of parts) {
    const [key, origin] = [after(part.name), originOf(part)];
    if (key === undefined) continue;
    if (part.sets.has(key)) return part.sets.get(key)!;
    const nodes = origin && fileSet(origin.source!, key, (place) => nodeOfPart(part, place));
    if (nodes) return { nodes, ...origin };
  }
  for (const [mesh, source] of sources) {
    const nodes = mesh === name ? Array.from(source.nodes).filter((node) => node >= 0) : fileSet(source, after(mesh)!);
    if (nodes) return { nodes, source };
  }
  const names = [
    ...new Set(
      parts.flatMap(({ stack, sets, name }) =>
        ['', ...[...sets.keys()].map((key) => `.${key}`)].map((key) => (stack?.name ?? name) + key),
      ),
    ),
    ...[...sources].flatMap(([mesh, source]) => [...fileLists(source).keys()].map((set) => `${mesh}.${set}`)),
  ];
  throw new InputError({ cause: `there is no part or node set "${name}"`, mend: suggest(name, names) });
}

const placesByNumber = new WeakMap<Uint32Array, Map<number, number>>();

function byNumber({ nodes, source, part }: ReturnType<typeof findSet>, numbers: number[]): number[] {
  const ids = source?.nodeIds;
  if (ids && !placesByNumber.has(ids)) placesByNumber.set(ids, new Map(Array.from(ids, (id, place) => [id, place])));
  return numbers.map((number) => {
    const place = placesByNumber.get(ids!)?.get(number) ?? -1;
    const own = part ? nodeOfPart(part, place) : -1;
    const node = own >= 0 ? own : source ? source.nodes[place] : nodes[number - 1];
    if (node >= 0) return node;
    const mend = source ? 'Use a node of one of its elements.' : `Use 1 to ${nodes.length}.`;
    throw new InputError({ cause: `there is no node ${number}`, mend });
  });
}

export function select(mesh: Mesh, selection: Selection): NodeSet {
  if (Array.isArray(selection)) return { nodes: [...new Set(selection.flatMap((item) => select(mesh, item).nodes))] };
  const { part, numbers, box, near }: Exclude<typeof selection, string> =
    typeof selection === 'string' ? { part: selection } : selection;
  const set = findSet(mesh, part);
  if (!set.nodes.length)
    throw new InputError({ cause: `"${part}" has no node of any part`, mend: 'Choose another set.' });
  if (!numbers && !box && !near) return set;

  const slack = 1e-4 * mesh.elementSize;
  const isInside = (node: number) =>
    !box ||
    vectorAt(mesh.positions, node).every(
      (x, axis) =>
        x >= Math.min(box[0][axis], box[1][axis]) - slack && x <= Math.max(box[0][axis], box[1][axis]) + slack,
    );
  const nodes = (numbers ? [...new Set(byNumber(set, numbers))] : set.nodes).filter(isInside);
  if (!nodes.length) throw new InputError({ cause: 'the box holds no node of the part', mend: 'Enlarge or move it.' });
  if (!near) return { nodes };
  const distance = (node: number) => norm(subtract(vectorAt(mesh.positions, node), near));
  return { nodes: [nodes.reduce((best, node) => (distance(node) < distance(best) ? node : best))] };
}

/** The least and the greatest of the nodes' coordinates along `direction`. */
export function extentAlong(
  positions: Float64Array,
  nodes: Iterable<number>,
  direction: readonly number[],
): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const node of nodes) {
    const along = coordinateAlong(positions, node, direction);
    least = Math.min(least, along);
    greatest = Math.max(greatest, along);
  }
  return [least, greatest];
}

export const coordinateAlong = (positions: Float64Array, node: number, direction: readonly number[]) =>
  direction[0] * positions[3 * node] + direction[1] * positions[3 * node + 1] + direction[2] * positions[3 * node + 2];

/** A node's flags have room for this many groups. */
const MOST_GROUPS = 16;

/** Adds a selection to the model's `nodeGroups` unless it is there, and returns its place. */
export function addGroup(mesh: Mesh, groups: number[][], selection: Selection): number {
  const { nodes } = select(mesh, selection);
  const known = groups.findIndex(
    (group) => group.length === nodes.length && group.every((node, i) => node === nodes[i]),
  );
  if (known >= 0) return known;
  if (groups.length < MOST_GROUPS) return groups.push(nodes) - 1;
  const cause = `walls and accelerations act on over ${MOST_GROUPS} different selections`;
  throw new InputError({ cause, mend: 'Let some of them share one.' });
}
