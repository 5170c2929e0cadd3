/** One definition under a keyword. It knows which of its fields have been read, so that the rest can be reported. */
import type { KeywordClass } from '../../scene/deck-report.ts';
import { checkCount, LIMITS } from '../../scene/limits.ts';
import { InputError } from '../../scene/problems.ts';
import type { Vec3 } from '../../mesh/vector.ts';
import { Lines, type Block, type Place } from './blocks.ts';
import { CardReader, factorOf, numbersIn, offsetId, type Resolver, type Value } from './fields.ts';
import { HEADING, type Card, type Field, type Given, type IdKind } from './table.ts';

interface Layout {
  fields: Field[];
  slotOf: Map<string, number>;
  slots: Map<Card, number[]>;
}

const layouts = new WeakMap<object, Layout>();

/** Of a keyword's cards other than its rows, or of one row. */
function layoutOf(key: object, cards: () => Card[]): Layout {
  if (!layouts.has(key)) {
    const layout: Layout = { fields: [], slotOf: new Map(), slots: new Map() };
    const slot = (field: Field) => {
      if (field.name && !layout.slotOf.has(field.name)) layout.slotOf.set(field.name, layout.fields.push(field) - 1);
      return layout.slotOf.get(field.name) ?? -1;
    };
    for (const card of cards()) layout.slots.set(card, card.fields.map(slot));
    layouts.set(key, layout);
  }
  return layouts.get(key)!;
}

/** Thrown to leave out what is not supported. The report has it by then. */
export class LeftOut extends Error {}

/** Where the default is "never", so is any value this large. */
const NEVER = 1e10;

const isOutput = ({ name }: Block) => /^(DATABASE|TITLE)/.test(name);

export class Entry implements Given {
  readonly values: Value[] = [];
  readonly rows: Entry[] = [];
  /** Of its first card. */
  line = 0;
  /** Of each field, where that is another. */
  private lines?: number[];
  /** A bit for each field. */
  private readonly read = [0];
  /** The last field of a card whose line has more values. */
  private overrun?: string;
  used = false;

  constructor(
    readonly block: Block,
    private readonly layout: Layout,
  ) {}

  /** The table's name for it. */
  get name(): string {
    return this.block.table!.name;
  }

  get fields(): Field[] {
    return this.layout.fields;
  }

  /** Its first field after any title. */
  get key(): number {
    return this.peek(this.fields.find(({ type }) => type !== 'text')!.name);
  }

  has(option: string): boolean {
    return this.block.options.includes(option);
  }

  declares(field: string): boolean {
    return this.layout.slotOf.has(field);
  }

  /** A look that does not count as honouring the field. */
  peek(field: string): number {
    const slot = this.layout.slotOf.get(field)!;
    const { fallback, dimension } = this.fields[slot];
    // A default is in its file's units too.
    return (this.values[slot] as number) || fallback * (fallback < NEVER ? factorOf(this.block.scope, dimension) : 1);
  }

  /** Counts the fields, or all of them, as dealt with. */
  accept(...fields: string[]): this {
    if (!fields.length) {
      this.overrun = undefined;
      this.fields.forEach(({ name }) => this.accept(name));
    }
    for (const field of fields) {
      const slot = this.layout.slotOf.get(field)!;
      this.read[slot >> 4] |= 1 << (slot & 15);
    }
    return this.use();
  }

  use(): this {
    this.used = this.block.used = true;
    return this;
  }

  get(field: string): number {
    return this.accept(field).peek(field);
  }

  text(field: string): string {
    return (this.accept(field).values[this.layout.slotOf.get(field)!] as string) ?? '';
  }

  /** A field and the next two. */
  vector(first: string): Vec3 {
    const slot = this.layout.slotOf.get(first)!;
    return [0, 1, 2].map((i) => this.get(this.fields[slot + i].name)) as Vec3;
  }

  /** For an id whose kind depends on another field. */
  id(field: string, kind: IdKind): number {
    return offsetId(this.block.scope, Math.abs(this.get(field)), kind);
  }

  /** Every field of a row of numbers. */
  all(): number[] {
    return this.fields.filter(({ type }) => type !== 'text').map(({ name }) => this.get(name));
  }

  place(field?: string): Place {
    return { file: this.block.file, line: this.lines?.[this.layout.slotOf.get(field!)!] ?? this.line };
  }

  fault(cause: string, mend: string, field?: string): InputError {
    return new InputError({ ...this.place(field), cause: `*${this.block.name}: ${cause}`, mend });
  }

  note(kind: KeywordClass, words: string): void {
    if (!this.block.notes.has(words)) this.block.notes.set(words, { kind, line: this.line });
  }

  replace(words: string): void {
    this.note('replaced', words);
  }

  /** To be thrown. Its other fields are then not worth a word. */
  unsupported(words: string): LeftOut {
    this.accept().note('unsupported', words);
    return new LeftOut();
  }

  /** Reports each field that could change the physics, differs from its default and was never read. */
  audit(): void {
    this.fields.forEach(({ name, fallback, unread }, slot) => {
      const value = this.values[slot];
      if (!value || unread === 'harmless' || this.read[slot >> 4] & (1 << (slot & 15))) return;
      if (value === fallback || (fallback >= NEVER && Number(value) >= NEVER)) return;
      const given = `${name.toUpperCase()} = ${value}`;
      if (unread === 'refused') this.note('unsupported', `${given} has no counterpart`);
      else this.replace(`${given} is not honoured`);
    });
    if (this.overrun && !isOutput(this.block))
      this.replace(`the values after ${this.overrun.toUpperCase()} are not read`);
    for (const row of this.rows) row.audit();
  }

  fill(card: Card, reader: CardReader, lines: Lines): void {
    const slots = this.layout.slots.get(card)!;
    if (reader.read(lines, this.values, slots)) this.overrun = card.fields.findLast(({ name }) => name)!.name;
    this.line ||= lines.line;
    if (lines.line !== this.line) for (const slot of slots) if (slot >= 0) (this.lines ??= [])[slot] = lines.line;
  }
}

export const cutShort = (lines: Lines, { fields }: Card) =>
  new InputError({
    ...lines.place,
    cause: `*${lines.span.name} is cut short before its card with ${fields.find(({ name }) => name)!.name.toUpperCase()}`,
    mend: 'Add the card. A blank line stands for one of defaults.',
  });

/** A file's name goes on in the next line after ` +`. */
function joinName(entry: Entry, { fields }: Card, lines: Lines): void {
  if (!['filename', 'path'].includes(fields[0].name)) return;
  while (String(entry.values[0]).endsWith(' +') && lines.next()) {
    entry.values[0] = String(entry.values[0]).slice(0, -2).trimEnd() + lines.text;
  }
}

/** Before any is read. Returns the last line that is not blank. */
function countCards(block: Block): number {
  let last = 0;
  for (const lines = new Lines(block); lines.next();) {
    checkCount(++block.scope.deck.cards, LIMITS.items, 'cards besides nodes, shells and solids', block);
    if (!lines.isBlank) last = lines.line;
  }
  return last;
}

export function readEntries(block: Block, resolve: Resolver): Entry[] {
  const { cards, repeats, passive } = block.table!;
  const layout = layoutOf(block.table!, () => cards.filter((card) => !card.rows));
  const readers = cards.map((card) => new CardReader(card, block, resolve));
  const [lines, lastLine] = [new Lines(block), countCards(block)];
  const fill = (entry: Entry, i: number) => {
    entry.fill(cards[i], readers[i], lines);
    joinName(entry, cards[i], lines);
    return entry;
  };

  // Under `_ID`, some decks head each card and some only the first. A heading has one number, or two with its title.
  const isCardNext = () => lines.ahead(() => lines.next() && (numbersIn(lines.text)?.length ?? 0) > 2);
  const mayLackHeadings = cards[0] === HEADING && !isCardNext();

  const readOne = () => {
    const entry = new Entry(block, layout);
    const given: Given = { get: (field) => entry.peek(field), has: (option) => entry.has(option) };
    cards.forEach((card, i) => {
      if (card.when && !card.when(given)) return;
      if (card === HEADING && mayLackHeadings && isCardNext()) return;
      if (card.marker && !lines.ahead(() => lines.next() && lines.text.startsWith(card.marker!))) return;
      if (!card.rows) {
        if (lines.next()) fill(entry, i);
        else if (!card.optional) throw cutShort(lines, card);
        return;
      }
      const [count, row] = [card.rows(given), layoutOf(card, () => [card])];
      while (entry.rows.length < count) {
        if (count === Infinity ? lines.nextFilled() : lines.next()) entry.rows.push(fill(new Entry(block, row), i));
        else if (count === Infinity) break;
        else throw cutShort(lines, card);
      }
    });
    entry.line ||= block.line;
    return entry;
  };

  if (!repeats) {
    const entry = readOne();
    while (!isOutput(block) && !passive && lines.nextFilled()) {
      if (/[1-9]/.test(lines.text.slice(0, 80))) entry.replace(`the card in line ${lines.line} is not read`);
    }
    return [entry];
  }
  const entries: Entry[] = [];
  while (lines.line < lastLine) entries.push(readOne());
  return entries.filter(({ values }) => values.some(Boolean));
}
