/** What the plots show. The page and the SVG writer both draw these. */
import { LEDGER, STORES, type History } from '../results/history.ts';
import { largest } from '../results/series.ts';
import { BASES, describeFilters, type Comparison, type Row } from './comparison.ts';
import { sceneOfDocument } from './differences.ts';
import { COLOURS } from './trace.ts';

export type Range = [number, number];

export interface Axis {
  label: string;
  unit: string;
}

/** Each line has its own x values, which may turn back when a platen rebounds. */
export interface Line {
  name: string;
  colour: string;
  x: number[];
  y: number[];
  /** For other than the usual dashes: their lengths and gaps, in pixels. */
  dashed?: boolean | number[];
  /** A measured range of y, shaded in the line's colour. */
  band?: { range: Range; source: string };
  /** The time of each point, for a line that a timeline follows. */
  time?: number[];
}

export interface Chart {
  title: string;
  note: string;
  x: Axis;
  y: Axis;
  lines: Line[];
  /** What lies outside it is greyed. */
  window?: { from?: number; to?: number };
  /** A ratio of two small numbers starts with a spike, which is let run off the top. */
  startsWild?: boolean;
  /** Values below zero are in view, however small. */
  signed?: boolean;
}

export const DASHES = [
  [6, 3],
  [2, 3],
  [10, 3, 2, 3],
  [14, 5],
];
export const dashesOf = ({ dashed }: Pick<Line, 'dashed'>) => (dashed === true ? DASHES[0] : dashed || []);

export const TIME_AXIS = { label: 'Time', unit: 'ms' };
export const DISPLACEMENT_AXIS = { label: 'Displacement', unit: 'mm' };
export const axisTitle = ({ label, unit }: Axis) => (unit ? `${label} (${unit})` : label);

function testBand({ trace }: Row): Line['band'] {
  const test = trace.scene && sceneOfDocument(trace.scene)?.test;
  if (!test) return undefined;
  const sea = test.sea / 1000;
  return { range: [sea * (1 - test.scatter), sea * (1 + test.scatter)], source: test.source };
}

export function comparisonCharts(comparison: Comparison): Record<'force' | 'energy' | 'sea', Chart> {
  const { rows, settings } = comparison;
  const { against, basis, from, to } = settings;
  const byTime = against === 'time';
  const chart = (
    title: string,
    note: string,
    y: Axis,
    pick: (row: Row) => Pick<Line, 'y' | 'band'> | false,
  ): Chart => ({
    ...{ title, note, y },
    x: byTime ? TIME_AXIS : DISPLACEMENT_AXIS,
    window: byTime ? undefined : { from, to },
    lines: rows.flatMap((row) => {
      const { name, colour, history, test } = row.trace;
      const [x, values] = [byTime ? history.time_ms : row.curves.stroke_mm, pick(row)];
      return x.length && values
        ? [{ name, colour, x, ...values, dashed: !!test, time: test ? undefined : history.time_ms }]
        : [];
    }),
  });
  return {
    force: chart('Force', describeFilters(comparison), { label: 'Force', unit: 'kN' }, (row) => ({
      y: row.curves.filteredForce_kN,
    })),
    energy: chart('Energy absorbed', '', { label: 'Energy', unit: 'J' }, ({ curves }) => ({ y: curves.energy_J })),
    sea: {
      startsWild: basis === 'crushed',
      ...chart('SEA', `per mass of the ${BASES[basis]}`, { label: 'SEA', unit: 'J/g' }, (row) => {
        const mass = row.trace.specimen.massWithin.at(-1)!;
        if (basis === 'whole') return mass > 0 && { y: row.curves.energy_J.map((energy) => energy / mass) };
        return row.crush.sea_J_per_g !== null && { y: row.curves.sea_J_per_g, band: testBand(row) };
      }),
    },
  };
}

const LEDGER_NAMES: Record<(typeof LEDGER)[number], string> = {
  kinetic_J: 'Kinetic',
  internal_J: 'Internal',
  hourglass_J: 'Hourglass',
  contact_J: 'Contact',
  damping_J: 'Damping',
  eroded_J: 'Eroded',
  external_J: 'Put in',
};

/** Where the energy is, and their sum beside what was put in. The two should lie on each other. */
export function ledgerChart(history: History): Chart {
  const x = history.time_ms;
  const line = (name: string, colour: string, y: number[]): Line => ({ name, colour, x, y, time: x });
  const stores = STORES.map((key, i) => line(LEDGER_NAMES[key], COLOURS[i], history[key]));
  const total = x.map((_, row) => stores.reduce((sum, { y }) => sum + y[row], 0));
  const supplied = history.external_J.map((work) => work + history.kinetic_J[0]);
  return {
    title: 'Energy balance',
    note: 'the total should lie on what was put in',
    x: TIME_AXIS,
    y: { label: 'Energy', unit: 'J' },
    lines: [
      line('Total', COLOURS[7], total),
      ...stores.filter(({ y }) => y.some(Boolean)),
      { ...line(LEDGER_NAMES.external_J, COLOURS[6], supplied), dashed: true },
    ],
  };
}

/** Powers of ten keep very large and very small values within an axis's margin. */
export function tickLabels(ticks: number[]): string[] {
  const most = Math.max(...ticks.map(Math.abs));
  const write = (tick: number) => (tick && (most >= 1e5 || most < 1e-2) ? tick.toExponential() : String(tick));
  return ticks.map((tick) => write(Number(tick.toPrecision(6))).replace('e+', 'e'));
}

/** From 0, unless something is well below it: filter ripple is not worth an axis. */
function fromZero(least: number, most: number, headroom: number): Range {
  const low = least < -0.1 * most ? headroom * least : 0;
  return [low, headroom * most || (low ? 0 : 1)];
}

export function xRange({ lines }: Chart, leastWidth = 0): Range {
  const most = Math.max(leastWidth, ...lines.map(({ x }) => largest(x)));
  return [0, most || 1];
}

/** For what is in view between these values of x. */
export function yRange({ lines, startsWild, signed }: Chart, [left, right]: Range): Range {
  let [least, most] = [0, 0];
  for (const { x, y, band } of lines) {
    most = Math.max(most, band?.range[1] ?? 0);
    const settled = startsWild ? 0.05 * Math.min(right, largest(x)) : -Infinity;
    for (let i = 0; i < x.length; i++) {
      if (x[i] < settled) continue;
      // A point just outside still pulls the line to the edge.
      if ((x[i + 1] ?? x[i]) < left || (x[i - 1] ?? x[i]) > right) continue;
      [least, most] = [Math.min(least, y[i]), Math.max(most, y[i])];
    }
  }
  return signed && least < 0 ? [1.08 * least, 1.08 * most] : fromZero(least, most, 1.08);
}

/** One of a line's arrays where its x first reaches `at`; undefined if it never does. */
export function readAt(x: number[], values: number[], at: number): number | undefined {
  const row = x.findIndex((value) => value >= at);
  if (row <= 0) return x[0] === at ? values[0] : undefined;
  return values[row - 1] + ((values[row] - values[row - 1]) * (at - x[row - 1])) / (x[row] - x[row - 1]);
}

/** The points of a long line that matter in `buckets` pixels: the lowest and highest of each run of them. */
export function thinned({ x, y }: Line, [left, right]: Range, buckets: number): number[] {
  const first = Math.max(x.findIndex((value) => value >= left) - 1, 0);
  const last = Math.min(x.findLastIndex((value) => value <= right) + 1, x.length - 1);
  const size = Math.ceil((last - first) / buckets) || 1;
  const kept = new Set([first]);
  for (let start = first; start <= last; start += size) {
    let [low, high] = [start, start];
    for (let i = start + 1; i < start + size && i <= last; i++) {
      if (y[i] < y[low]) low = i;
      if (y[i] > y[high]) high = i;
    }
    kept.add(Math.min(low, high)).add(Math.max(low, high));
  }
  return [...kept.add(last)];
}
