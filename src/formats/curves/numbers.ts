import type { DecimalMark } from './curve.ts';

function numberPattern(mark: string, grouping: string): RegExp {
  const whole = String.raw`(?:\d+|[1-9]\d{0,2}(?:[${grouping} '’]\d{3})+)`;
  return new RegExp(String.raw`^[-+]?(?:${whole}(?:[${mark}]\d*)?|[${mark}]\d+)(?:[ed][-+]?\d+)?$`, 'i');
}
const PATTERNS = { '.': numberPattern('.', ','), ',': numberPattern(',', '.') };
const PLAIN = /^-?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?$/;
/** Digits that are a number with either mark, but not the same one. */
const EITHER_WAY = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Undoes typography, a spreadsheet's guards on text, and the accountant's ways to write a minus. */
function tidy(text: string): string {
  // An exponent such as that of 10³ must not become a digit.
  if (PLAIN.test(text) || /[¹²³⁰-⁹]/.test(text)) return text;
  return text
    .normalize('NFKC')
    .replace(/[−–‐]/g, '-')
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, '-$1$2')
    .replace(/^([-+]) /, '$1');
}

const finite = (value: number) => (Number.isFinite(value) ? value : NaN);

/** The value of `text`, or NaN if it is no number with that decimal mark. */
export function parseNumber(text: string, mark: DecimalMark): number {
  // Nearly every cell of a long file takes this way.
  if (PLAIN.test(text) && !text.includes(mark === '.' ? ',' : '.')) return finite(Number(text.replace(',', '.')));
  const digits = tidy(text);
  if (!PATTERNS[mark].test(digits)) return NaN;
  const bare = digits.replace(mark === '.' ? /[, '’]/g : /[. '’]/g, '');
  return finite(Number(bare.replace(',', '.').replace(/d/i, 'e')));
}

/** The decimal mark that a cell proves: `either` for the likes of 1,234, and `none` for a whole number. */
export function markOf(cell: string | number | undefined): DecimalMark | 'either' | 'none' | undefined {
  if (typeof cell !== 'string') return cell === undefined ? undefined : 'none';
  const digits = tidy(cell);
  if (EITHER_WAY.test(digits)) return 'either';
  const [point, comma] = [PATTERNS['.'].test(digits), PATTERNS[','].test(digits)];
  if (point) return comma ? 'none' : '.';
  return comma ? ',' : undefined;
}

export const isNumeric = (cell: string | number | undefined) =>
  cell !== '' && ((typeof cell === 'string' && PLAIN.test(cell)) || markOf(cell) !== undefined);

/** A cell's value by the mark that it proves, or else by `mark`. */
export function valueOf(cell: string | number | undefined, mark: DecimalMark = '.'): number {
  if (typeof cell !== 'string') return cell ?? NaN;
  const value = parseNumber(cell, mark);
  return Number.isNaN(value) ? parseNumber(cell, mark === '.' ? ',' : '.') : value;
}
