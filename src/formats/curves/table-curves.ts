import { checkCount, LIMITS } from '../../scene/limits.ts';
import { InputError } from '../../scene/problems.ts';
import { askForUnit, unitOf } from './column-units.ts';
import { chooseChannels, nameColumn, withRole, type Channels } from './columns.ts';
import { UnansweredError, type CurveAnswers, type Question, type Specimen, type TestCurve } from './curve.ts';
import { orient } from './orient.ts';
import { readPoints, tableMark, type Points } from './points.ts';
import { findStarts } from './restarts.ts';
import { isBlank, isText, listLines, type Row } from './sheet.ts';
import { AMOUNTS, findSpecimen, parseAmount, type Amount } from './specimen.ts';
import type { Table } from './tables.ts';

/** A table, and the lines around it that describe it. */
export interface Titled {
  table: Table;
  titles: Row[];
  /** Footers, other sheets and cells beside the table. They can only be trusted if it holds one specimen. */
  asides: Row[];
}

const AXES = ['force', 'displacement'] as const;
const HISTORY_HEADER = 'time_ms,displacement_mm,force_kN,filteredForce_kN';

function readSpecimen(titles: Row[], table: Table, answers: CurveAnswers, notes: string[]): Specimen {
  const amounts = Object.keys(AMOUNTS) as Amount[];
  const unanswered = amounts.filter((amount) => !answers[amount]?.trim());
  const specimen = findSpecimen(titles, unanswered, answers.decimal ?? tableMark(table), notes);
  for (const amount of amounts.filter((given) => !unanswered.includes(given)))
    specimen[AMOUNTS[amount].key] = parseAmount(answers[amount]!, amount, answers.decimal);
  return specimen;
}

/** Each specimen's points. It gathers every question first, so that they can be answered together. */
function readChannels({ table, titles, asides }: Titled, answers: CurveAnswers) {
  const questions: Question[] = [];
  const attempt = <T>(work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof UnansweredError)) throw error;
      questions.push(...error.questions);
    }
  };
  const line = (table.header[0] ?? table.points[0]).line;
  const chosen = attempt(() => chooseChannels(table, answers));
  if (!chosen && !table.columns.some(({ unitText }) => unitText))
    for (const axis of AXES)
      if (!unitOf(axis, undefined, titles, answers)) questions.push(askForUnit(axis, undefined, line));

  checkCount(chosen?.length ?? 0, LIMITS.specimens, 'specimens', { line });
  const read = (chosen ?? []).map((all) => {
    for (const axis of AXES)
      if (!unitOf(axis, all[axis], titles, answers)) questions.push(askForUnit(axis, all[axis], line));
    return { channels: all, points: attempt(() => readPoints(table, all, answers.decimal))! };
  });
  if (!questions.length) return read;
  const distinct = questions.filter(({ key }, i) => questions.findIndex((other) => other.key === key) === i);
  throw new UnansweredError(distinct, readSpecimen([...titles, ...asides], table, answers, []));
}

/** A specimen's `own` title lines come before the table's, since its units may differ from the first one's. */
function readUnits(channels: Channels, own: Row[], titles: Row[], answers: CurveAnswers, notes: string[]) {
  const [force, displacement, time] = ([...AXES, 'time'] as const).map((channel) => {
    const from = (rows: Row[]) => unitOf(channel, channels[channel], rows, answers, notes);
    return channels[channel] && (from(own) ?? from(titles));
  });
  if (channels.time && !time) notes.push(`Left out ${nameColumn(channels.time)}, which has no known unit.`);
  return { force: force!, displacement: displacement!, time };
}

/** The rows of a sheet after line `from` and before line `to`. */
export const between = (rows: Row[], from: number, to: number) => rows.filter(({ line }) => line > from && line < to);

/** What became of the rows, among or before a specimen's points, that are not points. */
function skippedNotes(table: Table, rows: Row[], isFirst: boolean): string[] {
  const skipped: number[] = [];
  let [next, repeats] = [0, 0];
  for (const row of table.rows) {
    if (row === rows[next]) next++;
    else if (next === rows.length) break;
    else if (next > 0 && table.repeats.has(row.line)) repeats++;
    else if (next > 0 || (isFirst && !isBlank(row))) skipped.push(row.line);
  }
  return [
    ...(skipped.length ? [`Skipped ${listLines(skipped)}, without both a force and a displacement.`] : []),
    ...(repeats ? ['Joined the blocks under repeated headers.'] : []),
  ];
}

/** The title lines cut down to the columns of one of several specimens side by side. */
function ownColumns(titles: Row[], all: Channels[], which: number): Row[] {
  const isOwn = (column: Channels['time']) => all.filter((other) => Object.values(other).includes(column)).length === 1;
  const firsts = all.map((channels) =>
    Math.min(...Object.values(channels).flatMap((column) => (column && isOwn(column) ? [column.index] : []))),
  );
  // Columns that are not read may come first in each group.
  const lead = isOwn(all[0].displacement) && firsts[0] < firsts[1] - firsts[0] ? firsts[0] : 0;
  const [from, to] = [firsts[which] - lead, (firsts[which + 1] ?? Infinity) - lead];
  return titles.map(({ line, cells }) => ({ line, cells: cells.slice(from, to) }));
}

/** A specimen's name in the lines above it: one that says so, or else a lone cell just above. */
function findLabel(titles: Row[]): string | undefined {
  const lines = titles
    .map(({ cells }) => [...new Set(cells.filter((cell) => cell !== ''))])
    .filter((cells) => cells.length);
  const pattern =
    /^\W*((?:specimen|sample|test|probe)(?: (?:label|name|id))?\b[:\s]+(?!mass|length|weight|prop|date|speed)\S.{0,30})$/i;
  const named = lines.map((cells) => pattern.exec(cells.join(' '))?.[1]).findLast(Boolean);
  const [lone, ...others] = lines.at(-1) ?? [];
  return named ?? (isText(lone) && !others.length && lone.length <= 40 ? lone : undefined);
}

function reverseIfNewestFirst({ rows, force, displacement, time, notes }: Points): void {
  const falls = (values: number[]) => values.every((value, i) => i === 0 || Math.abs(value) < Math.abs(values[i - 1]));
  const endsAtRest = displacement.at(-1) === 0 && Math.abs(force.at(-1)!) < Math.abs(force[0]) / 20;
  if (rows.length < 3 || !(time ? time[0] > 0 && falls(time) : endsAtRest && falls(displacement))) return;
  for (const values of [force, displacement, time]) values?.reverse();
  notes.push(`Reversed lines ${rows[0].line} to ${rows.at(-1)!.line}, which run from the test's end to its start.`);
}

/** The curves in a table. Each is named only by what tells it from the others there. */
export function tableCurves(titled: Titled, answers: CurveAnswers): TestCurve[] {
  const { table, titles, asides } = titled;
  const read = readChannels(titled, answers);
  const labelIndex = withRole(table, 'specimen')[0]?.index;
  const isHistory = table.columns
    .map(({ text }) => text)
    .join()
    .startsWith(HISTORY_HEADER);

  return read.flatMap(({ channels, points }, which) => {
    if (points.rows.length < 2)
      throw new InputError({
        line: table.points[0].line,
        cause: `fewer than two rows have numbers in both ${nameColumn(channels.force)} and ${nameColumn(channels.displacement)}`,
        mend: 'Export the raw data, not only the results.',
      });
    reverseIfNewestFirst(points);
    const starts = isHistory ? [0] : findStarts(points, table.repeats, labelIndex);
    checkCount(read.length * starts.length, LIMITS.specimens, 'specimens', table.points[0]);
    const sharesTravel = read.length > 1 && read[0].channels.displacement === read[1].channels.displacement;
    const unused = AXES.flatMap((axis) => withRole(table, axis)).filter(
      (column) => !isHistory && !read.some((other) => Object.values(other.channels).includes(column)),
    );

    return starts.map((start, part) => {
      const end = starts[part + 1];
      const rows = points.rows.slice(start, end);
      const [first, last] = [rows[0].line, rows.at(-1)!.line];
      let own = part === 0 ? titles : between(table.rows, points.rows[start - 1].line, first);
      const notes: string[] = [];
      const units = readUnits(channels, own, titles, answers, notes);
      notes.push(...points.notes, ...skippedNotes(table, rows, part === 0));
      if (end === undefined && read.length === 1) {
        const tail = between(table.rows, last, Infinity).filter((row) => !isBlank(row));
        if (tail.length) notes.push(`Left out ${listLines(tail.map(({ line }) => line))}, after the last point.`);
      }
      if (starts.length > 1)
        notes.push(`Split the table where the travel starts again: this is lines ${first} to ${last}.`);
      if (sharesTravel) notes.push('Read each force column as a specimen of its own.');
      if (unused.length) notes.push(`Did not use ${[...new Set(unused.map(nameColumn))].join(', ')}.`);

      const scaled = (values: number[], size: number) => values.slice(start, end).map((value) => value * size);
      const series = orient(
        {
          displacement_mm: scaled(points.displacement, units.displacement.size),
          force_kN: scaled(points.force, units.force.size),
          time_ms: units.time && scaled(points.time!, units.time.size),
        },
        rows,
        notes,
      );

      if (read.length > 1)
        own = ownColumns(
          own,
          read.map((other) => other.channels),
          which,
        );
      const isAlone = read.length === 1 && starts.length === 1;
      const headerTexts = new Set(table.header.map(({ cells }) => cells.join()));
      const label =
        (labelIndex !== undefined && starts.length > 1 && String(rows[0].cells[labelIndex])) ||
        (sharesTravel && channels.force.text) ||
        findLabel(own.filter(({ cells }) => !headerTexts.has(cells.join())));
      const used = [...AXES, ...(series.time_ms ? (['time'] as const) : [])];
      const sources = used.map(
        (channel) => `${channel} from ${nameColumn(channels[channel]!)} in ${units[channel]!.symbol}`,
      );
      return {
        name: label || '',
        ...series,
        ...readSpecimen(isAlone ? [...own, ...asides] : own, table, answers, notes),
        ...(isHistory && channels.force.text === 'force_kN' && { intervalMeans: true }),
        ...(!units.time && points.time?.every(Number.isFinite) && { lacksTimeUnit: true }),
        source: `${rows.length} rows: ${sources.join(', ')}.`,
        notes,
      };
    });
  });
}
