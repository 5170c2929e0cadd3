import { InputError } from '../../scene/problems.ts';
import type { DecimalMark, Specimen } from './curve.ts';
import { isNumeric, markOf, parseNumber, valueOf } from './numbers.ts';
import { isText, listLines, type Row } from './sheet.ts';
import { findUnit, requireUnit, unaccented } from './units.ts';

export const AMOUNTS = {
  mass: { key: 'mass_g', usual: 'g', example: '42.5 g' },
  length: { key: 'length_mm', usual: 'mm', example: '90 mm' },
} as const;
export type Amount = keyof typeof AMOUNTS;

/** A number as a person types it, and the unit after it. The number is NaN if there is none. */
function splitTyped(text: string, decimal?: DecimalMark) {
  const [, digits = '', unit = ''] = /^([-+]?[\d.,][\d., ]*(?:e[-+]?\d+)?)(.*)$/is.exec(text.trim()) ?? [];
  const number = digits.trim();
  if (markOf(number) === 'either' && number.includes(',') && !decimal)
    throw new InputError({
      cause: `"${text}" could be ${parseNumber(number, '.')} or ${parseNumber(number, ',')}`,
      mend: 'Write it as one of those.',
    });
  return { value: valueOf(number, number.includes(',') ? decimal : '.'), unit: unit.trim() };
}

/** A mass in g or a length in mm, as a person types it. */
export function parseAmount(text: string, amount: Amount, decimal?: DecimalMark): number {
  const { usual, example } = AMOUNTS[amount];
  const { value, unit } = splitTyped(text, decimal);
  if (!(value > 0))
    throw new InputError({ cause: `"${text}" is not a ${amount} above zero`, mend: `Write it like ${example}.` });
  return value * requireUnit(unit || usual, amount).size;
}

/** A displacement in mm or a force in kN, of either sign, as a person types it. */
export function parseReading(text: string, measure: 'length' | 'force'): number {
  const usual = measure === 'length' ? 'mm' : 'kN';
  const { value, unit } = splitTyped(text);
  if (Number.isNaN(value))
    throw new InputError({
      cause: `"${text}" is not a ${measure}`,
      mend: `Write it like 1.5 ${usual}, or 0 for none.`,
    });
  return value * requireUnit(unit || usual, measure).size;
}

const OWNER = 'specimen|sample|tube|coupon|proben?|prufkorper|rohr|eprouvette|echantillon|probeta|muestra|provino';
const KEYWORDS: Record<Amount, string[]> = {
  mass: ['masse?|weight|gewicht|poids|masa|massa|peso'],
  // An upright specimen's length is often called its height.
  length: ['length|lae?nge|longueur|longitud|lunghezza', 'height|hoe?he|hauteur|altura|altezza'],
};
const FILLER = `${OWNER}|of|the|de[rl]?|la|[lhm]_?[0o]?|initiale?|in|en`;
const GAP = String.raw`[\s_:=,;|/'’"()[\]]`;
const OWN_QUALIFIER = new RegExp(`^(?:${OWNER}|initial|original|total|overall|measured|anfangs|and|with|mm|g|.?)$`);
/** What shows, before or after a statement, that it is not of the whole specimen as it was made. */
const OTHER_BEFORE = /\b(?:final|crushed|residual|remaining|post.?test|gau?ge|extensometer)[\s_-]+$/;
const OTHER_AFTER = /^\s*(?:[a-z]+ *(?:(?:\/|per ) *[cm]?m\b|\(?after\b)|(?:lbs?|ft) \d+ ?(?:oz|in)\b)/;
const APPARATUS = /drop|impact|strik|hammer|\btup\b|fall|sled|carriage|trolley|chute|mouton|caida/;
/** From here up, a mass with no owner is more likely the impactor's. */
const HEAVY_G = 5000;

/** A table of results with one row, as lines like "Mass (g) 42.5". */
function transposed(rows: Row[]): Row[] {
  return rows.flatMap(({ cells }, i) => {
    if (cells.filter(isText).length < 2 || cells.some(isNumeric)) return [];
    const hasNumbers = (row?: Row) => row?.cells.some(isNumeric) ?? false;
    const at = hasNumbers(rows[i + 1]) ? i + 1 : i + 2;
    if (!hasNumbers(rows[at]) || (hasNumbers(rows[at + 1]) && rows[at + 1].line === rows[at].line + 1)) return [];
    return cells.map((_, j) => ({
      line: rows[at].line,
      cells: rows.slice(i, at + 1).map((row) => row.cells[j] ?? ''),
    }));
  });
}

/** Each value, with a unit, that the lines give to one of `keywords`. Its value is NaN if it is in doubt. */
function* statements(lines: { line: number; text: string }[], amount: Amount, keywords: string, mark?: DecimalMark) {
  const pattern = new RegExp(
    String.raw`([a-z]*)[ _-]?(?:${keywords})((?:${GAP}+(?:${FILLER})(?![a-z]))*?)(?:${GAP}+([a-z]+))?${GAP}+` +
      String.raw`(\d+(?:[.,' ]\d{3}(?=[.,]\d))*(?:[.,]\d+)?(?:e[-+]?\d+)?)(?=${GAP}*([a-z]+(?![a-z/\d])|\d)?)`,
    'g',
  );
  const isDropTest = lines.some(({ text }) => APPARATUS.test(text));
  for (const { line, text } of lines)
    for (const match of text.matchAll(pattern)) {
      const [whole, qualifier, filler, before = '', digits, after = ''] = match;
      const start = match.index + whole.search(/[a-z]/);
      if (OTHER_BEFORE.test(text.slice(0, start)) || OTHER_AFTER.test(text.slice(match.index + whole.length))) continue;
      const unitBefore = findUnit(before, amount);
      const unit = unitBefore && before !== 'in' ? unitBefore : (findUnit(after, amount) ?? unitBefore);
      const isOwn =
        OWN_QUALIFIER.test(qualifier) && (!before || unitBefore || new RegExp(`^(?:${FILLER})$`).test(before));
      if (!unit || !isOwn) continue;
      const value = valueOf(digits, mark) * unit.size;
      const hasOwner = new RegExp(OWNER).test(qualifier + filler + before);
      const isHeavy = amount === 'mass' && (value >= HEAVY_G || (isDropTest && /kg|lb/.test(unit.symbol)));
      const couldBeApparatus = !hasOwner && (isHeavy || (isDropTest && keywords.startsWith('height')));
      const isUnclear = /\d/.test(after) || (markOf(digits) === 'either' && !digits.includes(mark ?? '.'));
      if (value > 0) yield { line, hasOwner, value: couldBeApparatus || isUnclear ? NaN : value };
    }
}

/** The mass and length that title lines state. It takes nothing that might be the machine's or another specimen's. */
export function findSpecimen(
  titles: Row[],
  amounts: Amount[],
  mark: DecimalMark | undefined,
  notes: string[],
): Specimen {
  const lines = [...titles, ...transposed(titles)].map(({ line, cells }) => ({
    line,
    text: unaccented(cells.join('\t').replace(/\t+/g, '\t').slice(0, 500))
      .toLowerCase()
      .replace(/\b[ld]['’]/g, ''),
  }));
  const specimen: Specimen = {};
  for (const amount of amounts) {
    const all = KEYWORDS[amount]
      .map((keywords) => [...statements(lines, amount, keywords, mark)])
      .find((some) => some.length);
    if (!all) continue;
    const found = all.some(({ hasOwner }) => hasOwner) ? all.filter(({ hasOwner }) => hasOwner) : all;
    const [{ value, line }] = found;
    if (found.every((other) => other.value === value)) {
      specimen[AMOUNTS[amount].key] = value;
      notes.push(`Took the ${amount}, ${Number(value.toPrecision(6))} ${AMOUNTS[amount].usual}, from line ${line}.`);
    } else {
      const where = listLines([...new Set(found.map((other) => other.line))]);
      notes.push(`Did not use the ${amount} on ${where}, which is not clearly this specimen's.`);
    }
  }
  return specimen;
}
