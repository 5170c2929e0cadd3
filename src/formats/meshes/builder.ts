/** Gathers what a reader finds into a MeshData. */
import { vectorAt, type Vec3 } from '../../mesh/vector.ts';
import { KIND, KINDS, NODE_COUNTS, type Kind } from '../../scene/cells.ts';
import { checkCount, LIMITS } from '../../scene/limits.ts';
import type { ElementGroup, MeshData } from '../../scene/mesh-data.ts';
import type { Problem } from '../../scene/problems.ts';
import { collapse } from './collapsed.ts';
import { Column } from './column.ts';
import { refusal, type Place } from './text.ts';

export type Shape = Kind | 'pyramid';
export const CORNER_COUNTS: Record<Shape, number> = { ...NODE_COUNTS, pyramid: 5 };

export interface MeshFile {
  mesh: MeshData;
  warnings: Problem[];
  /** What the file has that would join its parts, and is not read. */
  joints?: string[];
}

/** Nastran's cards and Abaqus's keywords that tie nodes together. */
const JOINING =
  /^(RBE\d|RBAR|RROD|MPC|CWELD|CFAST|CSEAM|CBUSH|CELAS\d)$|^\*(TIE|MPC|EQUATION|(KINEMATIC |DISTRIBUTING )?COUPLING|FASTENER|RIGID BODY)\b/i;

/** The first place in a rising list whose value is `least` or more. */
export function firstFrom(sorted: ArrayLike<number>, least: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** From the numbers that a file gives its nodes or elements to their places. */
export class Numbering {
  private readonly places: number[] = [];
  private readonly ids = new Column(Uint32Array);
  private sorted?: Uint32Array;

  constructor(private readonly noun: 'node' | 'element') {}

  add(id: number, place: number, where: Place): void {
    if (this.places[id] !== undefined)
      throw refusal(where, `${this.noun} ${id} is given twice`, 'Renumber or remove one.');
    this.places[id] = place;
    this.ids.push(id);
  }

  find(id: number): number | undefined {
    return this.places[id];
  }

  /** Of those numbers in a range that are in use. `spend` is first told how many it must look at. */
  within(first: number, last: number, step: number, spend: (count: number) => void): number[] {
    const { places } = this;
    if (this.sorted?.length !== this.ids.length) this.sorted = Uint32Array.from(this.ids.filled).sort();
    const inside = this.sorted.subarray(firstFrom(this.sorted, first), firstFrom(this.sorted, last + 1));
    spend(inside.length);
    return Array.from(
      inside.filter((id) => (id - first) % step === 0),
      (id) => places[id],
    );
  }

  placeOf(id: number, where: Place): number {
    const place = this.places[id];
    if (place !== undefined) return place;
    throw refusal(where, `there is no ${this.noun} ${id}`, 'Add it, or correct the number.');
  }
}

/** Counts things by name, and keeps where the first was. */
export class Tally {
  private readonly counts = new Map<string, number>();
  private first?: Place;

  add(name: string, { file, line }: Place): void {
    this.first ??= { file, line };
    this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
  }

  get names(): string[] {
    return [...this.counts.keys()];
  }

  /** Gives all that is counted so far one name. */
  merge(name: string): void {
    this.counts.clear();
    if (this.first) this.counts.set(name, 1);
  }

  /** None if nothing was counted. */
  warnings(cause: string, mend: string): Problem[] {
    const list = [...this.counts].map(([name, count]) => (count > 1 ? `${name} (${count})` : name));
    return this.first ? [{ ...this.first, cause: `${cause}: ${list.join(', ')}`, mend }] : [];
  }
}

const SHAPES: Shape[] = [...KINDS, 'pyramid'];

export class MeshBuilder {
  readonly nodeIds = new Column(Uint32Array);
  readonly positions = new Column(Float64Array);
  readonly elementIds = new Column(Uint32Array);
  /** Types of element that lose the nodes between their corners. */
  readonly lowered = new Tally();
  /** What the file holds besides its mesh. */
  readonly unread = new Tally();
  readonly warnings: Problem[] = [];
  private readonly shapes = new Column(Uint32Array);
  private readonly corners = new Column(Uint32Array);
  private readonly firstCorners = new Column(Uint32Array);
  /** Elements with the same names form a group. The first name is the group's own. */
  private readonly groupOf = new Column(Uint32Array);
  private readonly groupNames: string[][] = [];
  private readonly groupsByNames = new Map<string, number>();
  private readonly sets = new Map<string, Column<Uint32Array>>();
  private members = 0;
  private readonly place: Place;

  constructor(file: string) {
    this.place = { file };
  }

  /** Counts what sets are made from, since a short line can ask for all the nodes again. */
  countMembers(count: number, where = this.place): void {
    checkCount((this.members += count), LIMITS.setMembers, 'members in the sets', where);
  }

  /** Returns its place. */
  addNode(id: number, x: number, y: number, z: number): number {
    checkCount(this.nodeIds.length + 1, LIMITS.nodes, 'nodes', this.place);
    this.positions.push(x);
    this.positions.push(y);
    this.positions.push(z);
    this.nodeIds.push(id);
    return this.nodeIds.length - 1;
  }

  positionOf(node: number): Vec3 {
    return vectorAt(this.positions.values, node);
  }

  /** The group with just these names. */
  group(...given: string[]): number {
    const names = [...new Set(given)];
    checkCount(names.length, LIMITS.setsOfElement, 'sets that share one element', this.place);
    const key = JSON.stringify(names);
    if (!this.groupsByNames.has(key)) this.groupsByNames.set(key, this.groupNames.push(names) - 1);
    return this.groupsByNames.get(key)!;
  }

  /** `nodes` are places, and any that the shape has no use for are left out. Returns its place. */
  addElement(id: number, shape: Shape, nodes: readonly number[], group: number): number {
    checkCount(this.elementIds.length + 1, LIMITS.elements, 'elements', this.place);
    this.firstCorners.push(this.corners.length);
    for (let i = 0, count = CORNER_COUNTS[shape]; i < count; i++) this.corners.push(nodes[i]);
    this.shapes.push(SHAPES.indexOf(shape));
    this.groupOf.push(group);
    this.elementIds.push(id);
    return this.elementIds.length - 1;
  }

  shapeOf(element: number): Shape {
    return SHAPES[this.shapes.values[element]];
  }

  nodesOf(element: number): number[] {
    const nodes = new Array<number>(CORNER_COUNTS[this.shapeOf(element)]);
    for (let i = 0; i < nodes.length; i++) nodes[i] = this.corners.values[this.firstCorners.values[element] + i];
    return nodes;
  }

  /** Gives elements one more name. */
  name(elements: readonly number[], name: string, isOwn = false): void {
    const [groupOf, renamed] = [this.groupOf.values, [] as number[]];
    for (const element of elements) {
      const names = this.groupNames[groupOf[element]];
      groupOf[element] = renamed[groupOf[element]] ??= isOwn ? this.group(name, ...names) : this.group(...names, name);
    }
  }

  /** Nodes may repeat. */
  addToSet(name: string, nodes: readonly number[]): void {
    const set = this.sets.get(name) ?? this.sets.set(name, new Column(Uint32Array)).get(name)!;
    for (const node of nodes) set.push(node);
  }

  private finishGroup([name, ...aliases]: string[], elements: Uint32Array): ElementGroup {
    const kinds = new Uint8Array(elements.length);
    const roomFor = (shape: Shape) => (shape === 'pyramid' ? NODE_COUNTS.hexahedron : NODE_COUNTS[shape]);
    const stride = elements.reduce((most, element) => Math.max(most, roomFor(this.shapeOf(element))), 4);
    const connectivity = new Uint32Array(stride * elements.length);
    elements.forEach((element, i) => {
      const [shape, given] = [this.shapeOf(element), this.nodesOf(element)];
      // A pyramid's apex fills the rest of its room, which makes it a hexahedron.
      const [kind, nodes] =
        shape === 'pyramid' ? ['hexahedron' as const, given] : (collapse(shape, given) ?? [shape, given]);
      kinds[i] = KIND[kind];
      for (let at = 0; at < stride; at++) connectivity[stride * i + at] = nodes[Math.min(at, nodes.length - 1)];
    });
    const ids = elements.map((element) => this.elementIds.values[element]);
    return { name, ...(aliases.length && { aliases }), kinds, stride, connectivity, ids };
  }

  private finishGroups(): ElementGroup[] {
    const members = new Map<number, Column<Uint32Array>>();
    this.groupOf.filled.forEach((group, element) =>
      (members.get(group) ?? members.set(group, new Column(Uint32Array)).get(group)!).push(element),
    );
    return [...members].map(([group, elements]) => this.finishGroup(this.groupNames[group], elements.filled));
  }

  finish(): MeshFile {
    const { place: whole, nodeIds, positions, lowered, unread } = this;
    if (!this.shapes.length) throw refusal(whole, 'it holds no elements', 'Mesh the model, and export it again.');
    const lastSet = new Int32Array(nodeIds.length).fill(-1);
    const sets = [...this.sets].map(([name, places], set) => {
      const nodes = new Column(Uint32Array);
      places.filled.forEach((place) => {
        if (lastSet[place] !== set) nodes.push(place);
        lastSet[place] = set;
      });
      return { name, nodes: nodes.filled };
    });
    return {
      mesh: { nodeIds: nodeIds.filled, positions: positions.filled, groups: this.finishGroups(), sets },
      joints: unread.names.filter((name) => JOINING.test(name)),
      warnings: [
        ...lowered.warnings(
          'these elements of higher order keep only their corners',
          'Use a finer mesh of first order, or 10-node tetrahedra.',
        ),
        ...this.warnings,
        ...unread.warnings('only the mesh is read, and not', 'Give what the model needs of these in the scene.'),
      ],
    };
  }
}
