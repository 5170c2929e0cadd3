/** Finds numbers that a comma file has split at their own commas, where spare columns hide the extra cells. */
import { InputError } from '../../scene/problems.ts';
import type { Channels } from './columns.ts';
import { MEASURES } from './headings.ts';
import { isNumeric } from './numbers.ts';
import type { Row } from './sheet.ts';
import type { Table } from './tables.ts';

const REMARKS = /^(?:notes?|comments?|remarks?|observa|bemerk|kommentar|notiz|remarque|commentaire|comentario|nota)/i;
/** Two cells, joined by their comma again. */
const THOUSANDS = /^[-+]?[1-9]\d{0,2},\d{3}(?:\.\d*)?$/;
const DECIMAL_COMMA = /^[-+]?\d+,\d+$/;

const countNumbers = ({ cells }: Row) => cells.filter(isNumeric).length;

/** Throws if each of the `rows` that has more numbers than the rest has them only as such halves. */
export function checkSplitNumbers({ header, columns }: Table, rows: Row[], channels: Channels): void {
  const headings = (header[0]?.cells ?? []).map(String);
  const headed = headings.filter((text) => text && !REMARKS.test(text)).length;
  const read = Object.values(channels).flatMap((column) => (column ? [column.index] : []));
  const counts = rows.map(countNumbers);
  const fewest = counts.reduce((least, count) => Math.min(least, count), headed || Infinity);
  const longer = rows.filter((_, i) => counts[i] > Math.max(fewest, read.length));
  if (!longer.length) return;

  // Only in a unit finer than mm does a stroke run into thousands.
  const { displacement } = channels;
  const hasFineUnit = (displacement.unit?.size ?? 0) < 1;
  const findSplit = ({ cells }: Row) => {
    const last = cells.findLastIndex(isNumeric);
    // Another specimen's columns may end sooner than these.
    if ((columns.find(({ index }) => index === last)?.role ?? '') in MEASURES) return undefined;
    const fillsRemarks = longer.length > rows.length / 2 && REMARKS.test(headings[last] ?? '');
    const pairs = cells.slice(0, last).map((cell, i) => `${cell},${cells[i + 1]}`);
    const whole = (pair: string) => THOUSANDS.test(pair) || (fillsRemarks && DECIMAL_COMMA.test(pair));
    return pairs.findLast((pair, i) => whole(pair) && (i !== displacement.index || hasFineUnit));
  };
  if (!longer.every(findSplit)) return;
  throw new InputError({
    line: longer[0].line,
    cause: `${findSplit(longer[0])} looks like one number that its comma has split into two columns`,
    mend: 'Put such numbers in quotes, or separate the columns with semicolons. If they are two, remove the spare column.',
  });
}
