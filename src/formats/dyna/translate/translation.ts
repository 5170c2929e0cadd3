/** The scene that a deck is becoming, and where in the deck each piece of it came from. */
import type { z } from 'zod';
import { DECK_MESH } from '../../../scene/deck-report.ts';
import { CellList } from '../../../scene/cells.ts';
import type { ElementGroup, MeshData } from '../../../scene/mesh-data.ts';
import type { KeyPath } from '../../../scene/problems.ts';
import type { sceneSchema } from '../../../scene/schema.ts';
import type { UnitSystem } from '../../../scene/units.ts';
import type { Place } from '../blocks.ts';
import type { Deck } from '../deck.ts';
import type { Entry } from '../entry.ts';
import { Names, type DeckMesh } from '../mesh.ts';

type Written = z.input<typeof sceneSchema>;
const LISTS = ['supports', 'motions', 'velocities', 'loads', 'temperatures', 'masses', 'joints', 'ties'] as const;
const RECORDS = ['materials', 'parts', 'rigidBodies', 'walls', 'probes'] as const;
type List = (typeof LISTS)[number];
type Named = (typeof RECORDS)[number];
export type Draft = Partial<Written> & Required<Pick<Written, List | Named>>;
export type DraftMaterial = Draft['materials'][string];
export type DraftSection = Draft['parts'][string]['section'];

export const MESH = DECK_MESH;

/** A *PART with elements, or one that is made for masses or welds. */
export interface DeckPart {
  entry: Entry;
  /** Its parts in the scene: one, unless its springs differ. */
  names: string[];
  nodes: number[];
  rigid: boolean;
  /** It has faces or lines for contact. */
  touches: boolean;
  /** It deforms, and its mass counts in the SEA. */
  absorbs: boolean;
  material?: Entry;
}

/** A part's cards. A *PART_COMPOSITE is its own section, and its material is its first ply's. */
export interface PartCards {
  part: Entry;
  section: Entry;
  material: Entry;
}

/** A rigid part or a nodal rigid body. */
export interface Body {
  name: string;
  entry: Entry;
  /** With its extra nodes and those of the parts merged into it. */
  nodes: number[];
  /** A part's *MAT_RIGID. */
  material?: Entry;
  /** The body that it is merged into. */
  lead?: Body;
}

export class Translation {
  readonly scene = Object.fromEntries([
    ...LISTS.map((key) => [key, []]),
    ...RECORDS.map((key) => [key, {}]),
  ]) as unknown as Draft;
  readonly parts: DeckPart[] = [];
  readonly partsById = new Map<number, DeckPart>();
  /** By the id of the part or nodal body. */
  readonly bodies = new Map<number, Body>();
  readonly bodyAt = new Map<number, Body>();
  readonly groups: ElementGroup[] = [];
  readonly sets: MeshData['sets'] = [];
  /** For parts, bodies and walls. */
  readonly names = new Names(MESH);
  readonly materialNames = new Names();
  private readonly setNames = new Names();
  /** Whether each node is in a part of the scene, and whether it is thrown or driven. */
  readonly live: Uint8Array;
  readonly moving: Uint8Array;
  /** The names of walls, by their ID or by the part that carries them. */
  readonly wallsById = new Map<number, string>();
  /** A curve asks for dynamic relaxation. */
  relaxedBy?: Entry;
  private readonly origins = new Map<string, Place | ((rest: KeyPath) => Place)>();

  constructor(
    readonly deck: Deck,
    readonly mesh: DeckMesh,
    readonly units: UnitSystem,
    readonly endTime: number,
  ) {
    this.live = new Uint8Array(mesh.bulk.nodeIds.length);
    this.moving = new Uint8Array(mesh.bulk.nodeIds.length);
  }

  trace(path: KeyPath, origin: Place | ((rest: KeyPath) => Place)): void {
    this.origins.set(path.join('\n'), origin);
  }

  /** Where the key at `path`, or the nearest above it, came from. It holds on to nothing else. */
  get finder(): (path: KeyPath) => Place | undefined {
    return finderOf(this.origins);
  }

  add<Key extends List>(list: Key, item: Draft[Key][number], from: Place): void {
    this.trace([list, (this.scene[list] as unknown[]).push(item) - 1], from);
  }

  put<Key extends Named>(record: Key, name: string, item: Draft[Key][string], from: Place): void {
    (this.scene[record] as Record<string, unknown>)[name] = item;
    this.trace([record, name], from);
  }

  addGroup(group: ElementGroup, section: DraftSection, from: Place): void {
    this.groups.push(group);
    for (const node of group.connectivity) this.live[node] = 1;
    this.put('parts', group.name, { shape: { type: 'group', mesh: MESH, groups: group.name }, section }, from);
  }

  /** A part that the deck has no *PART for: points, or pairs of nodes. */
  addHelper(noun: string, elements: number[][], section: DraftSection, entry: Entry): void {
    const [cells, name] = [new CellList(), this.names.take(noun, this.parts.length + 1, noun)];
    for (const nodes of elements) cells.add(nodes.length === 1 ? 'point' : 'line', nodes);
    this.addGroup(
      { name, ...cells.finish(), ids: Uint32Array.from(elements, (_, i) => i + 1) },
      section,
      entry.place(),
    );
    this.parts.push({ entry, names: [name], nodes: elements.flat(), rigid: false, touches: false, absorbs: false });
  }

  /** A selection of those of the nodes that are in the scene; undefined if none is. */
  select(nodes: number[], noun: string, id: number | string): string | undefined {
    const kept = nodes.filter((node) => this.live[node]);
    if (!kept.length) return undefined;
    const name = this.setNames.take(noun, id);
    this.sets.push({ name, nodes: new Uint32Array(kept) });
    return `${MESH}.${name}`;
  }

  /** The one body, or else the nodes, that some cards act on alike. */
  target(cards: { nodes: number[]; name?: string; entry: Entry }[], noun: string): string | undefined {
    const [{ name, entry }] = cards;
    const target =
      name ??
      this.select(
        cards.flatMap(({ nodes }) => nodes),
        noun,
        entry.line,
      );
    if (!target) this.checkReach(entry, []);
    return target;
  }

  /** Says so if none of the nodes that it acts on is in the scene. */
  checkReach(entry: Entry, nodes: number[]): void {
    if (!nodes.some((node) => this.live[node])) entry.replace('it acts on no node of any element, so it is left out');
  }

  /** Undefined if the part has no elements, or is left out. */
  part(from: Entry, field: string, id = from.get(field)): DeckPart | undefined {
    this.deck.find('part', from, field, id);
    return this.partsById.get(id);
  }

  partSet(from: Entry, field: string, id?: number): DeckPart[] {
    return this.mesh.sets.list('part', from, field, id).flatMap((part) => this.partsById.get(part) ?? []);
  }

  /** The node of a keyword's NID, or those of its NSID. */
  nodesNamed(entry: Entry): number[] {
    return entry.declares('nid') ? [this.mesh.bulk.node(entry, 'nid')] : this.mesh.sets.list('node', entry, 'nsid');
  }

  /** An axisymmetric deck gives forces and masses for a radian, and a scene for the whole ring. */
  get ring(): number {
    return Object.values(this.scene.parts).some(({ section }) => section.type === 'axisymmetric') ? 2 * Math.PI : 1;
  }

  /** The part that PID names, or with _SET the parts. */
  partsNamed(entry: Entry): DeckPart[] {
    if (entry.has('SET')) return this.partSet(entry, 'pid', entry.id('pid', 'set'));
    return [this.part(entry, 'pid', entry.id('pid', 'part')) ?? []].flat();
  }

  get liveNodes(): number[] {
    return this.mesh.bulk.nodeIds.map((_, node) => node).filter((node) => this.live[node]);
  }

  body(from: Entry, field: string): Body {
    const id = from.get(field);
    if (this.bodies.has(id)) return this.bodies.get(id)!;
    if (!this.part(from, field)) throw from.unsupported('it acts on a part that has no elements, or is left out');
    throw from.fault(`part ${this.deck.files.parameters.label(id)} is not rigid`, 'Give it *MAT_RIGID.', field);
  }
}

const finderOf = (origins: Map<string, Place | ((rest: KeyPath) => Place)>) => (path: KeyPath) => {
  for (let depth = path.length; depth > 0; depth--) {
    const origin = origins.get(path.slice(0, depth).join('\n'));
    if (origin) return typeof origin === 'function' ? origin(path.slice(depth)) : origin;
  }
  return undefined;
};

export const leadOf = (body: Body): Body => (body.lead ? leadOf(body.lead) : body);

export const namesOf = (parts: DeckPart[]) => parts.flatMap(({ names }) => names);

/** Those that parts share come more than once. */
export const nodesOf = (parts: DeckPart[]) => ([] as number[]).concat(...parts.map(({ nodes }) => nodes));

/** Leaves out the keys whose value is 0, false or undefined, which a deck uses for "not given". */
export const given = <T extends object>(values: T) =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value)) as {
    [Key in keyof T]?: Exclude<T[Key], false | 0>;
  };

/** Sorts items into lists by a key, in the order that the keys first come. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(item);
  }
  return [...groups.values()];
}
