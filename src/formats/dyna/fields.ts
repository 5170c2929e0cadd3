/** One line as the fields of a card: by column, or by commas. */
import { InputError } from '../../scene/problems.ts';
import { DIMENSIONS, type Dimension } from '../../scene/units.ts';
import { COMMA, DOLLAR, MINUS, PLUS, POINT, SPACE, TAB, textOf } from './blocks.ts';
import type { Block, Format, Lines, Scope } from './blocks.ts';
import type { Card, Field, IdKind } from './table.ts';
import { withoutTabs } from './tabs.ts';

export type Value = number | string;

/** Gives the value of `&name`, `<formula>` or a label; undefined if the text is none of them. */
export type Resolver = (text: string, field: Field, lines: Lines, block: Block) => Value | undefined;

const [ZERO, LESS, GREATER] = [48, 60, 62];
const POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const LARGEST_ID = 2 ** 32 - 1;

/** As Fortran reads one, so `7.85-9` and `1.0D+3` too. NaN if it is not a number. */
export function parseNumber(bytes: Uint8Array, start: number, end: number): number {
  const sign = bytes[start] === MINUS ? -1 : 1;
  const first = sign < 0 || bytes[start] === PLUS ? start + 1 : start;
  let [at, mantissa, digits, point] = [first, 0, 0, -1];
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      mantissa = 10 * mantissa + digit;
      digits++;
    } else if (bytes[at] === POINT && point < 0) point = digits;
    else break;
  }
  if (!digits) return NaN;
  const last = at;
  let exponent = 0;
  if (at < end) {
    const isLettered = (bytes[at] | 32) === 100 || (bytes[at] | 32) === 101;
    if (isLettered) at++;
    const direction = bytes[at] === MINUS ? -1 : 1;
    if (at < end && (direction < 0 || bytes[at] === PLUS)) at++;
    if (at === last || at === end) return NaN;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) return NaN;
      exponent = 10 * exponent + direction * digit;
    }
  }
  // Both factors are exact here, so the result is correctly rounded.
  const power = exponent - (point < 0 ? 0 : digits - point);
  if (mantissa <= Number.MAX_SAFE_INTEGER && Math.abs(power) <= 22)
    return sign * (power < 0 ? mantissa / POWERS[-power] : mantissa * POWERS[power]);
  return sign * Number(`${textOf(bytes, first, last)}e${exponent}`);
}

export function numberIn(text: string): number {
  const bytes = new TextEncoder().encode(text.trim());
  return parseNumber(bytes, 0, bytes.length);
}

/** The values in some text, with NaN for a parameter. Undefined if it has words too, as a title or a remark does. */
export function numbersIn(text: string): number[] | undefined {
  const words = text.slice(0, 400).match(/[^\s,]+/g) ?? [];
  return words.every((word) => /^-?&/.test(word) || !Number.isNaN(numberIn(word))) ? words.map(numberIn) : undefined;
}

export const widthOf = ({ width }: Field, format: Format) =>
  format === 'long' ? Math.max(width, 20) : format === 'i10' && width === 8 ? 10 : width;

/** What a 1 in an included file is in the main file. */
export const factorOf = ({ factors }: Scope, dimension?: Dimension) =>
  dimension ? factors.reduce((size, base, i) => size * base ** DIMENSIONS[dimension].powers[i], 1) : 1;

export const offsetId = ({ offsets }: Scope, id: number, kind: IdKind) => id + Math.sign(id) * (offsets[kind] ?? 0);

function commaAfter(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  for (let inFormula = false; at < end && (inFormula || bytes[at] !== COMMA); at++) {
    if (bytes[at] === LESS || bytes[at] === GREATER) inFormula = bytes[at] === LESS;
  }
  return at;
}

/** Made once for a card in a block, and then used for each of its lines. */
export class CardReader {
  private readonly widths: number[];
  private readonly factors: number[];
  private readonly offsets: number[];
  private readonly columns: number;
  /** A comma before this column makes the line free; one in a title does not. */
  private readonly commaBefore: number;

  constructor(
    private readonly card: Card,
    private readonly block: Block,
    private readonly resolve: Resolver,
  ) {
    const { fields } = card;
    this.widths = fields.map((field) => widthOf(field, block.format));
    this.factors = fields.map(({ dimension }) => factorOf(block.scope, dimension));
    this.offsets = fields.map(({ type }) => block.scope.offsets[type as IdKind] ?? 0);
    const sum = (widths: number[]) => widths.reduce((total, width) => total + width, 0);
    this.columns = Math.max(sum(this.widths), 80);
    const title = fields.findIndex(({ width }) => width > 20);
    this.commaBefore = title < 0 ? this.columns : title && sum(this.widths.slice(0, title)) + 1;
  }

  /** Puts each field at its slot in `values`, or in order. Says whether a number other than 0 follows the last. */
  read(lines: Lines, values: Value[], slots?: number[]): boolean {
    let { bytes } = this.block;
    const { fields } = this.card;
    let { start } = lines;
    const margin = start + this.columns;
    // A free line or a file's name may run on; text that stands apart in the margin is a remark.
    let end = lines.end > margin && bytes[margin - 1] === SPACE && bytes[margin - 2] === SPACE ? margin : lines.end;
    let [isFree, hasTab] = [false, false];
    for (let at = start, last = Math.min(end, start + this.commaBefore); at < last; at++) {
      if (bytes[at] === COMMA || (at === start && bytes[at] === LESS)) isFree = true;
      if (bytes[at] === TAB) hasTab = true;
      if (bytes[at] === DOLLAR) end = last = at;
    }
    const untabbed = hasTab && !isFree && withoutTabs(bytes.subarray(start, end), fields, this.widths);
    if (untabbed) [bytes, start, end, isFree] = [untabbed.bytes, 0, untabbed.bytes.length, untabbed.isFree];

    let at = start;
    for (let i = 0; i < fields.length; i++) {
      let from = Math.min(at, end);
      let to = fields[i].width > 20 ? end : isFree ? commaAfter(bytes, from, end) : Math.min(at + this.widths[i], end);
      at = isFree ? to + 1 : to;
      while (from < to && (bytes[from] === SPACE || (isFree && bytes[from] === TAB))) from++;
      while (to > from && bytes[to - 1] <= SPACE) to--;
      if (slots && slots[i] < 0) continue;
      values[slots ? slots[i] : i] =
        from === to ? (fields[i].type === 'text' ? '' : 0) : this.value(i, bytes, from, to, lines);
    }
    const last = isFree ? end : Math.min(end, start + this.columns);
    return at < last && Boolean(numbersIn(textOf(bytes, at, last))?.some(Boolean));
  }

  private value(i: number, bytes: Uint8Array, from: number, to: number, lines: Lines): Value {
    const { block } = this;
    const field = this.card.fields[i];
    if (field.type === 'text') return textOf(bytes, from, to);
    let value = parseNumber(bytes, from, to);
    if (Number.isNaN(value)) value = Number(this.resolve(textOf(bytes, from, to), field, lines, block));
    if (field.type === 'real' && Number.isFinite(value)) return value * this.factors[i];
    const id = value + Math.sign(value) * this.offsets[i];
    if (Number.isInteger(id) && Math.abs(id) <= LARGEST_ID) return id;

    const text = textOf(bytes, from, Math.min(to, from + 40));
    const fault = Number.isNaN(value) ? 'not a number' : Math.abs(id) > LARGEST_ID ? 'too large' : 'not a whole number';
    const tab = bytes.subarray(from, to).includes(TAB) ? ', since it holds a tab' : '';
    throw new InputError({
      ...lines.place,
      cause: `*${block.name}: ${field.name.toUpperCase()} is "${text}", which is ${fault}${tab}`,
      mend: `Keep it to its ${this.widths[i]} columns, with no tabs, or put commas between the fields.`,
    });
  }
}
