/** A deck's entries by keyword and by id, and what has become of each keyword. */
import type { DeckReport, KeywordClass, KeywordNote } from '../../scene/deck-report.ts';
import { LIMITS } from '../../scene/limits.ts';
import { describeProblem, InputError, type Problem } from '../../scene/problems.ts';
import { Lines, type Block } from './blocks.ts';
import { LeftOut, readEntries, type Entry } from './entry.ts';
import type { DeckFiles } from './files.ts';
import { findKeyword, whyInert } from './tables/index.ts';
import { NODE, SHELL, SOLID } from './tables/mesh.ts';

/** What an id can name, and the keywords that define such a thing. */
const FAMILIES = {
  part: /^PART(_COMPOSITE)?$/,
  'nodal body': /^CONSTRAINED_NODAL_RIGID_BODY$/,
  section: /^SECTION/,
  material: /^MAT(?!_ADD)/,
  'equation of state': /^EOS/,
  'hourglass control': /^HOURGLASS$/,
  'integration rule': /^INTEGRATION_SHELL$/,
  'beam rule': /^INTEGRATION_BEAM$/,
  curve: /^DEFINE_(CURVE|TABLE)/,
  box: /^DEFINE_BOX$/,
  vector: /^DEFINE_VECTOR/,
  orientation: /^DEFINE_SD_ORIENTATION$/,
  'coordinate system': /^DEFINE_COORDINATE/,
  transformation: /^DEFINE_TRANSFORMATION$/,
  'node set': /^SET_NODE$/,
  'part set': /^SET_PART$/,
  'shell set': /^SET_SHELL$/,
  'segment set': /^SET_SEGMENT$/,
};
export type Family = keyof typeof FAMILIES;

const MOST_PROBLEMS = 50;

export class Deck {
  private readonly entries = new Map<string, Entry[]>();
  private readonly families = new Map<Family, Map<number, Entry[]>>();
  private readonly problems = new Map<string, Problem>();

  /** Nodes, shells and solids are too many to be entries: see `bulk.ts`. */
  constructor(
    readonly files: DeckFiles,
    wanted = /./,
  ) {
    for (const block of files.blocks) {
      const { table } = block;
      if (!table || block.used || [NODE, SHELL, SOLID].includes(table) || !wanted.test(table.name)) continue;
      const known = this.entries.get(table.name) ?? this.entries.set(table.name, []).get(table.name)!;
      this.attempt(() => readEntries(block, files.parameters.resolve).forEach((entry) => known.push(entry)));
      // Every later keyword would have the same fault.
      if (block.scope.deck.cards > LIMITS.items) this.check();
    }
  }

  /** In the deck's order. */
  all(names: string | RegExp): Entry[] {
    if (typeof names === 'string') return this.entries.get(names) ?? [];
    const lists = [...this.entries].filter(([name]) => names.test(name));
    return lists.flatMap(([, entries]) => entries).sort((a, b) => a.block.order - b.block.order);
  }

  /** Of a control that is given twice, the last holds. */
  control(name: string): Entry | undefined {
    const all = this.all(name);
    for (const entry of all.slice(0, -1)) entry.accept().note('ignored', 'a later one takes its place');
    return all.at(-1)?.use();
  }

  defined(family: Family): Map<number, Entry[]> {
    if (!this.families.has(family)) {
      const byId = new Map<number, Entry[]>();
      for (const entry of this.all(FAMILIES[family]))
        (byId.get(entry.key) ?? byId.set(entry.key, []).get(entry.key)!).push(entry);
      this.families.set(family, byId);
    }
    return this.families.get(family)!;
  }

  /** What a field of `from` names. Only sets with _COLLECT may share an id. */
  findAll(family: Family, from: Entry, field: string, id = from.get(field)): Entry[] {
    const found = this.defined(family).get(id);
    const named = `${family} ${this.files.parameters.label(id)}`;
    if (!found)
      throw from.fault(
        `${field.toUpperCase()} names ${named}, and there is none`,
        'Add it, or correct the number.',
        field,
      );
    if (found.length > 1 && !found.every((entry) => entry.has('COLLECT'))) {
      const { file, line } = found[0].place();
      throw found[1].fault(`${named} is defined in ${file}:${line} too`, 'Renumber or remove one.');
    }
    return found.map((entry) => entry.accept(entry.fields.find(({ type }) => type !== 'text')!.name));
  }

  find(family: Family, from: Entry, field: string, id?: number): Entry {
    return this.findAll(family, from, field, id)[0];
  }

  /** Keeps a fault for `check`, so that all are told at once. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError) for (const one of error.problems) this.problems.set(describeProblem(one), one);
      else if (!(error instanceof LeftOut)) throw error;
      return undefined;
    }
  }

  each(names: string | RegExp, work: (entry: Entry) => void): void {
    // The fields that a failure leaves unread are not worth a word.
    for (const entry of this.all(names)) if (!this.attempt(() => [work(entry.use())])) entry.accept();
  }

  check(): void {
    if (this.problems.size) throw new InputError(...[...this.problems.values()].slice(0, MOST_PROBLEMS));
  }

  /** Reports the fields that the translation has not read. */
  audit(): void {
    for (const entries of this.entries.values()) {
      for (const entry of entries) if (entry.used || !entry.block.table!.passive) entry.audit();
    }
    for (const block of this.files.blocks) {
      if (block.name !== 'COMMENT' && whyInert(block.name)) noteIndented(block);
    }
  }

  keywords(): DeckReport['keywords'] {
    const keywords: DeckReport['keywords'] = { used: [], replaced: [], ignored: [], unsupported: [] };
    const known = new Map<string, KeywordNote>();
    for (const block of this.files.blocks) {
      for (const [note, { kind, line }] of fatesOf(block)) {
        const key = `${kind} ${block.name} ${note}`;
        if (!known.has(key)) {
          known.set(key, { keyword: `*${block.name}`, count: 0, file: block.file, line, ...(note && { note }) });
          keywords[kind].push(known.get(key)!);
        }
        known.get(key)!.count++;
      }
    }
    return keywords;
  }
}

/** The cards of a keyword with no effect are passed over, and with them any keyword that is out of place. */
function noteIndented(block: Block): void {
  for (const lines = new Lines(block); lines.nextFilled();) {
    const name = /^\*([\w-]+)$/.exec(lines.text.toUpperCase())?.[1];
    if (!name || name === 'END' || !findKeyword(name)) continue;
    block.notes.set(`*${name} does not start in column 1, so it is not read`, { kind: 'replaced', line: lines.line });
  }
}

/** A keyword is in one class: the gravest of its notes. */
function fatesOf({ name, table, notes, used, line }: Block): [string, { kind: KeywordClass; line: number }][] {
  const ofKind = (...kinds: KeywordClass[]) => [...notes].filter(([, { kind }]) => kinds.includes(kind));
  const gravest = [ofKind('unsupported', 'replaced'), ofKind('used'), ofKind('ignored')].find(({ length }) => length);
  if (gravest) return gravest;
  if (used) return [['', { kind: 'used', line }]];
  const why = table ? (table.passive ? 'nothing that is run refers to it' : 'it changes nothing here') : whyInert(name);
  return [[why ?? '', { kind: why ? 'ignored' : 'unsupported', line }]];
}
