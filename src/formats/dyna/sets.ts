/** *SET_ of every form, as lists. Nodes are places; parts and shells are ids. */
import { range } from '../../mesh/vector.ts';
import { countOf, LIMITS } from '../../scene/limits.ts';
import { firstFrom } from '../meshes/builder.ts';
import type { Bulk } from './bulk.ts';
import type { Deck } from './deck.ts';
import type { Entry } from './entry.ts';
import { offsetId } from './fields.ts';
import type { Geometry } from './geometry.ts';
import type { IdKind } from './table.ts';

type Kind = 'node' | 'part' | 'shell';
const ID_KIND: Record<Kind, IdKind> = { node: 'node', part: 'part', shell: 'element' };

export class Sets {
  private readonly known = new Map<Entry, number[]>();
  private readonly open = new Set<Entry>();
  private readonly sorted = new Map<Kind, Float64Array>();
  private members = 0;

  constructor(
    private readonly deck: Deck,
    private readonly bulk: Bulk,
    private readonly geometry: Geometry,
    private readonly nodesOfPart: (part: number) => number[],
  ) {}

  private idsInUse(kind: Kind): Float64Array {
    const { bulk, deck } = this;
    const list = {
      node: () => bulk.nodeIds,
      part: () => [...new Set([...deck.defined('part').keys(), ...bulk.shells.keys(), ...bulk.solids.keys()])],
      shell: () => [...bulk.shells.values()].flatMap(({ ids }) => ids),
    }[kind];
    return this.sorted.get(kind) ?? this.sorted.set(kind, Float64Array.from(list()).sort()).get(kind)!;
  }

  /** A range counts only the ids that are in use. */
  private counted<T>(entry: Entry, members: T[]): T[] {
    this.members += members.length;
    if (this.members <= LIMITS.setMembers) return members;
    throw entry.fault(
      `the sets have over ${countOf(LIMITS.setMembers)} members in all`,
      'Remove the sets that repeat others.',
    );
  }

  private isPart(id: number): boolean {
    return this.deck.defined('part').has(id) || this.deck.defined('nodal body').has(id);
  }

  private member(kind: Kind, row: Entry, id: number): number {
    if (kind === 'part' && !this.isPart(id)) row.replace('it names parts that are not defined, which are left out');
    return kind === 'node' ? this.bulk.node(row, 'nid', id) : id;
  }

  private between(kind: Kind, row: Entry, first: number, last: number, step = 1): number[] {
    const ids = this.idsInUse(kind);
    const inside = this.counted(row, Array.from(ids.subarray(firstFrom(ids, first), firstFrom(ids, last + 1))));
    return inside.filter((id) => (id - first) % step === 0).map((id) => this.member(kind, row, id));
  }

  private generated(kind: Kind, row: Entry): number[] {
    const ids = row.all();
    if (row.declares('incr')) return this.between(kind, row, ids[0], ids[1], ids[2]);
    const least = offsetId(row.block.scope, 1, ID_KIND[kind]);
    return range(0, 4, 2).flatMap((i) =>
      ids[i] || ids[i + 1] ? this.between(kind, row, ids[i] || least, ids[i + 1] || ids[i]) : [],
    );
  }

  /** What a row of a _GENERAL set picks, with the D that takes members away left off its option. */
  private picked(kind: Kind, row: Entry, option: string): number[] {
    const ids = (of: IdKind) => row.all().flatMap((id) => (id ? offsetId(row.block.scope, id, of) : []));
    const everyNode = () => range(0, this.bulk.nodeIds.length);
    if (option === 'ALL') return this.between(kind, row, 0, Infinity);
    if (option === { node: 'NODE', part: 'PART', shell: 'ELEM' }[kind]) {
      return ids(ID_KIND[kind]).map((id) => this.member(kind, row, id));
    }
    if (option === 'SET' || option === `SET_${kind.toUpperCase()}`) {
      return ids('set').flatMap((id) => this.list(kind, row, 'option', id));
    }
    if (option === 'PART' && kind === 'node') return ids('part').flatMap(this.nodesOfPart);
    if (option === 'PART') return ids('part').flatMap((part) => this.bulk.shells.get(part)?.ids ?? []);
    if (option === 'SET_PART' && kind === 'node') {
      return ids('set').flatMap((id) => this.list('part', row, 'option', id).flatMap(this.nodesOfPart));
    }
    if (option === 'BOX' && kind === 'node') {
      return ids('define').flatMap((id) => everyNode().filter(this.geometry.box(row, 'option', id)));
    }
    throw row.unsupported(`the option ${option} has no counterpart`);
  }

  private gather(kind: Kind, entry: Entry): number[] {
    const members = new Set<number>();
    const add = (more: number[]) => this.counted(entry, more).forEach((member) => members.add(member));
    if (entry.has('INTERSECT')) {
      const ids = entry.rows.flatMap((row) => row.all().filter(Boolean));
      const [first = [], ...others] = ids.map((id) => this.counted(entry, this.list(kind, entry, 'sid', id)));
      return others.map((list) => new Set(list)).reduce((common, set) => common.filter((one) => set.has(one)), first);
    }
    for (const row of entry.rows) {
      if (entry.has('GENERAL')) {
        const option = row.text('option').toUpperCase();
        if (!option.startsWith('D')) add(this.picked(kind, row, option));
        else for (const member of this.counted(row, this.picked(kind, row, option.slice(1)))) members.delete(member);
      } else if (entry.has('ADD')) {
        // A negative id ends a range of sets.
        row.all().forEach((id, i, all) => {
          const sets =
            id < 0
              ? [...this.deck.defined(`${kind} set`).keys()].filter((set) => set > all[i - 1] && set <= -id)
              : [id];
          for (const set of sets.filter(Boolean)) add(this.list(kind, row, `id${i + 1}`, set));
        });
      } else if (entry.has('GENERATE')) add(this.generated(kind, row));
      else {
        const ids = entry.has('COLUMN') ? [row.get('id1')] : row.all();
        add(ids.filter(Boolean).map((id) => this.member(kind, row, id)));
      }
    }
    return [...members];
  }

  private inside<T>(entry: Entry, work: () => T): T {
    if (this.open.has(entry)) throw entry.fault(`set ${entry.key} contains itself`, 'Take it out of its own members.');
    if (this.open.size > LIMITS.nesting)
      throw entry.fault(`sets nest over ${LIMITS.nesting} deep`, 'List their members directly.');
    this.open.add(entry);
    try {
      return work();
    } finally {
      this.open.delete(entry);
    }
  }

  list(kind: Kind, from: Entry, field: string, id?: number): number[] {
    const lists = this.deck.findAll(`${kind} set`, from, field, id).map((entry) => {
      if (!this.known.has(entry))
        this.known.set(
          entry,
          this.inside(entry, () => this.gather(kind, entry)),
        );
      return this.known.get(entry)!;
    });
    return lists.length === 1 ? lists[0] : [...new Set(lists.flat())];
  }

  /** The faces that a segment set lists, and the parts whose whole surface it takes. */
  segments(from: Entry, field: string, id?: number): { rings: number[][]; parts: number[] } {
    const found = this.deck.findAll('segment set', from, field, id).flatMap((entry) =>
      this.inside(entry, () =>
        entry.rows.flatMap((row) => {
          const ring = (ids: number[]) =>
            [...new Set(ids.slice(0, 4).filter(Boolean))].map((id) => this.member('node', row, id));
          if (entry.has('ADD')) return row.all().flatMap((id, i) => (id ? this.segments(row, `id${i + 1}`) : []));
          if (!entry.has('GENERAL')) return { rings: [ring(row.all())], parts: [] };
          const option = row.text('option').toUpperCase();
          const ids = (kind: IdKind) => row.all().map((id) => offsetId(row.block.scope, id, kind));
          if (option === 'SEG') return { rings: [ring(ids('node'))], parts: [] };
          if (option === 'PART') return { rings: [], parts: ids('part').slice(0, 3).filter(Boolean) };
          if (option === 'ALL') return { rings: [], parts: Array.from(this.idsInUse('part')) };
          throw row.unsupported(`the option ${option} has no counterpart`);
        }),
      ),
    );
    const rings = this.counted(
      from,
      found.flatMap(({ rings }) => rings),
    );
    return {
      rings: rings.filter(({ length }) => length),
      parts: this.counted(
        from,
        found.flatMap(({ parts }) => parts),
      ),
    };
  }
}
