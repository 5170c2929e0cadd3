import { InputError } from '../../scene/problems.ts';
import { nameColumn, type Channels } from './columns.ts';
import { UnansweredError, type DecimalMark } from './curve.ts';
import { isNumeric, markOf, parseNumber, valueOf } from './numbers.ts';
import { isBlank, isComment, isMissing, isText, quoted, sample, type Cell, type Row } from './sheet.ts';
import { checkSplitNumbers } from './split-numbers.ts';
import { widthOf, type Column, type Table } from './tables.ts';

/** One specimen's columns as numbers, in the file's units. A time that cannot be read is NaN. */
export interface Points {
  rows: Row[];
  force: number[];
  displacement: number[];
  time?: number[];
  notes: string[];
}

const MARK_NAMES = { '.': 'point', ',': 'comma' };

/** The decimal mark that a table's cells prove, if they agree on one. */
export function tableMark({ points, sheet }: Table): DecimalMark | undefined {
  const marks = new Set(sample(points, 500).flatMap(({ cells }) => cells.map(markOf)));
  if (marks.has('.') !== marks.has(',')) return marks.has('.') ? '.' : ',';
  const hasCommas = () => points.some(({ cells }) => cells.some((cell) => String(cell).includes(',')));
  // Where commas separate the cells and none is inside one, a point is a decimal point.
  return sheet.separator === ',' && !hasCommas() ? '.' : undefined;
}

/** The mark by which to read the likes of 1,234 in a column. */
function columnMark(table: Table, column: Column, notes: string[]): DecimalMark {
  const first = new Map<ReturnType<typeof markOf>, Row>();
  for (const row of table.points) {
    const mark = markOf(row.cells[column.index]);
    if (!first.has(mark)) first.set(mark, row);
  }
  const proven = (['.', ','] as const).filter((mark) => first.has(mark));
  const doubtful = first.get('either');
  if (proven.length > 1) {
    const [point, comma] = proven.map((mark) => first.get(mark)!.line);
    notes.push(`Read both decimal points (line ${point}) and commas (line ${comma}) in ${nameColumn(column)}.`);
  }
  if (!doubtful) return proven[0] ?? '.';
  const text = String(doubtful.cells[column.index]);
  const mark = proven.length === 1 ? proven[0] : proven.length ? undefined : tableMark(table);
  if (mark && !text.includes(mark))
    notes.push(`Read ${text} as ${parseNumber(text, mark)}, since other numbers have a decimal ${MARK_NAMES[mark]}.`);
  if (mark) return mark;
  const choices = (['.', ','] as const).map((value) => ({
    value,
    label: `Decimal ${MARK_NAMES[value]}: ${text} is ${parseNumber(text, value)}`,
  }));
  throw new UnansweredError([
    {
      key: 'decimal',
      line: doubtful.line,
      cause: `"${text}" could be ${parseNumber(text, '.')} or ${parseNumber(text, ',')}`,
      mend: 'Give the decimal mark with --decimal . or --decimal ,',
      choices,
    },
  ]);
}

/** A row of the wrong length has its numbers under the wrong headings. */
function checkWidth({ line, cells }: Row, width: number, { sheet: { separator }, header }: Table): void {
  // Only spaces leave no trace of an empty cell. A trailing separator hides one cell too many.
  const isShort = separator === ' ' && cells.length < width;
  const headed = header[0]?.cells.at(-1) === '' ? width - 1 : width;
  const isLong = cells.length > width && cells.slice(headed).some(isNumeric);
  const count = (row?: Cell[]) => row?.filter((cell) => cell !== '').length;
  const isPadded = separator === '\t' && count(cells) === count(header[0]?.cells);
  if ((!isShort && !isLong) || isPadded) return;
  throw new InputError({
    line,
    cause: `the row has ${cells.length} cells, but the table has ${width} columns`,
    mend:
      separator === ','
        ? 'If its numbers hold commas, put them in quotes or separate the columns with semicolons.'
        : 'Give each column one heading, and one cell in every row.',
  });
}

/** Reads the rows that have both a force and a displacement. Anything else in those cells is an error. */
export function readPoints(table: Table, channels: Channels, decimal?: DecimalMark): Points {
  const notes: string[] = [];
  const readerOf = (column: Column) => {
    const mark = decimal ?? columnMark(table, column, notes);
    return ({ cells }: Row) => {
      const cell = cells[column.index];
      return decimal && typeof cell === 'string' ? parseNumber(cell, mark) : valueOf(cell, mark);
    };
  };
  const axes = [channels.force, channels.displacement];
  const [readForce, readDisplacement] = axes.map(readerOf);
  const readTime = channels.time && readerOf(channels.time);
  const points: Points = { rows: [], force: [], displacement: [], time: readTime && [], notes };
  const [width, { separator }] = [widthOf(table), table.sheet];
  // What follows a specimen's last point is its footer, where text is no error.
  const end = table.points.findLast(({ cells }) => axes.every(({ index }) => isNumeric(cells[index])))?.line ?? 0;

  for (const row of table.rows) {
    if (row.line > end) break;
    if (isComment(row) || table.repeats.has(row.line)) continue;
    const [force, displacement] = [readForce(row), readDisplacement(row)];
    if (!Number.isNaN(force + displacement)) {
      if (separator && row.cells.length !== width) checkWidth(row, width, table);
      points.rows.push(row);
      points.force.push(force);
      points.displacement.push(displacement);
      if (readTime) points.time!.push(readTime(row));
    } else if (!isBlank(row) && !isRemark(row, axes, points.rows.length === 0)) {
      const bad = axes.find(({ index }, i) => Number.isNaN([force, displacement][i]) && !isMissing(row.cells[index]));
      if (!bad) continue;
      const withMark = isNumeric(row.cells[bad.index]) && decimal ? ` with a decimal ${MARK_NAMES[decimal]}` : '';
      throw new InputError({
        line: row.line,
        cause: `${quoted(row.cells[bad.index])} in ${nameColumn(bad)} is not a number${withMark}`,
        mend: 'Correct it, or empty the cell to skip the row.',
      });
    }
  }
  if (separator === ',') checkSplitNumbers(table, points.rows, channels);
  return points;
}

/** A line of words, such as "Paused" or "Specimen, 2", rather than a point with a slip in it. */
function isRemark({ cells }: Row, axes: Column[], isBeforePoints: boolean): boolean {
  const first = cells.find((cell) => cell !== '');
  if (!isText(first) || /^[-+.,]?\d/.test(first)) return false;
  const hasNumber = axes.some(({ index }) => isNumeric(cells[index]));
  return (
    isBeforePoints || !hasNumber || /specimen|sample|test|probe|mass|weight|length|l[aä]e?nge|gewicht|:$/i.test(first)
  );
}
