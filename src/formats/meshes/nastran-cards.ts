/** Nastran bulk data as cards: small, large and free fields, with their continuations and includes. */
import type { IncludeReader } from '../../scene/includes.ts';
import { ascii, code, Fields, includer, Lines, refusal } from './text.ts';

const [TAB, SPACE, DOLLAR, STAR, PLUS, COMMA] = [...'\t $*+,'].map(code);
const [SMALL, DATA_COLUMNS] = [8, 64];
const KEEP_TOGETHER = 'Put each continuation straight after its card.';

/** Its fields count from the one after its name, and leave out the marks of continuations. */
export class Card extends Fields {
  name = '';
  /** The mark at the end of its last line. */
  private mark = '';

  /** Blanks are zeros, so a continuation that is elsewhere would pass unseen. */
  checkContinued(fields: number): void {
    if (this.length < fields && /^[+*]/.test(this.mark))
      throw refusal(this, `it ends with "${this.mark}", but the next line does not continue it`, KEEP_TOGETHER);
  }

  /** `head` is the line's first field, which ends at `start`. */
  addLine(lines: Lines, head: string, start: number, end: number): void {
    const { bytes } = lines;
    const width = head.includes('*') ? 2 * SMALL : SMALL;
    const count = DATA_COLUMNS / width;
    const [given, wanted] = [head.slice(1), this.mark.slice(1)];
    if (this.length && given && wanted && given !== wanted) {
      const cause = `"${head}" does not continue the line before it, which ends with "${this.mark}"`;
      throw refusal(lines, cause, KEEP_TOGETHER);
    }
    this.mark = '';
    if (bytes[start] === COMMA) {
      const full = this.length + count;
      this.addList(start + 1, end);
      // Data may also run on in one long line, with no mark.
      const mark = this.text(full);
      if (this.length > full && /^($|[+*a-z])/i.test(mark) && !(mark.includes('.') && this.value(full) >= 0)) {
        // Marks in free fields need not match.
        if (this.length === full + 1) this.mark = mark.slice(0, 1);
        this.remove(full);
      }
      while (this.length < full || this.length % count) this.add(end, end);
      return;
    }
    for (let field = 0, at = start; field < count; field++) {
      const first = at;
      const stop = Math.min(at + width, end);
      while (at < stop && bytes[at] !== TAB) at++;
      this.add(first, at);
      if (at < stop) at++;
      if (field === count - 1 && at < end)
        this.mark = ascii(bytes, at, Math.min(at + SMALL, end))
          .trim()
          .toUpperCase();
    }
  }
}

/** Before any comment. */
function endOfData({ bytes, start, end }: Lines): number {
  while (start < end && bytes[start] !== DOLLAR) start++;
  return start;
}

/** The first field ends at a comma, if no second word comes before it, or else at a tab or its last column. */
function endOfHead({ bytes, start, indent, end }: Lines): number {
  let at = indent;
  while (at < end && bytes[at] > SPACE && bytes[at] !== COMMA) at++;
  while (at < end && bytes[at] <= SPACE) at++;
  if (bytes[at] === COMMA) return at;
  for (at = start; at < Math.min(start + SMALL, end) && bytes[at] !== TAB && bytes[at] !== DOLLAR;) at++;
  return at;
}

/** The name may go on over several lines, in its quotes. */
function includedName(lines: Lines): string {
  let text = lines.text.trim().slice('INCLUDE'.length).trim();
  const quote = /^['"]/.exec(text)?.[0];
  if (!quote) return text;
  while (!text.includes(quote, 1) && lines.next()) text += lines.text.trim();
  return text.split(quote)[1];
}

/** Calls `visit` with each card, which is overwritten by the next. Only those that are `wanted` have their fields. */
export function eachCard(
  main: Lines,
  include: IncludeReader | undefined,
  wanted: (name: string) => boolean,
  visit: (card: Card) => void,
): void {
  const [open, card] = [includer(include), new Card()];
  let [isWanted, hasEnded] = [false, false];
  const flush = () => {
    if (card.name) visit(card);
    [card.name, isWanted] = ['', false];
  };
  const scan = (lines: Lines, above: string[]) => {
    const { bytes, file } = lines;
    const chain = [file, ...above];
    while (lines.next()) {
      const { start, indent } = lines;
      if (indent === lines.end || bytes[indent] === DOLLAR) continue;
      const stop = endOfHead(lines);
      const head = stop > indent ? ascii(bytes, indent, stop).trim().toUpperCase() : '';
      if (head && bytes[indent] !== PLUS && bytes[indent] !== STAR) {
        if (head.startsWith('=') && isWanted)
          throw refusal(lines, 'cards that repeat by "=" are not read', 'Export the mesh with each written out.');
        if (/^-?\.?\d/.test(head) && isWanted)
          throw refusal(lines, 'it starts with a number', 'Start a continuation with a comma, "+" or 8 blanks.');
        const name = /^[A-Z][A-Z\d]*/.exec(head)?.[0];
        // OptiStruct's comments start with "#" or "//", and may come before a continuation.
        if (!name) continue;
        flush();
        if (hasEnded && name !== 'ENDDATA') {
          card.begin(lines);
          card.name = 'what follows an include that has ENDDATA';
        }
        if ((hasEnded ||= name === 'ENDDATA')) return flush();
        if (name === 'INCLUDE') {
          const from = { file, line: lines.line };
          scan(open(includedName(lines), from, chain), chain);
          flush();
          continue;
        }
        card.begin(lines);
        card.name =
          name === 'BEGIN' ? ascii(bytes, indent, endOfData(lines)).trim().replace(/\s+/g, ' ').toUpperCase() : name;
        isWanted = wanted(name);
        if (isWanted && head !== name && !/^\w+\s*\*$/.test(head))
          throw refusal(lines, 'its fields are not in their columns', 'Give each 8 columns, or part them by commas.');
      }
      if (isWanted)
        card.addLine(lines, head, stop + Number(bytes[stop] === TAB && stop < start + SMALL), endOfData(lines));
    }
  };
  scan(main, []);
  flush();
}
