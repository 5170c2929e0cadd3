/** What a calibration aims at, and how far a run is from it. */
import { readAt } from '../report/charts.ts';
import { compare, type CompareSettings } from '../report/comparison.ts';
import { formatChange, formatFigure } from '../report/table.ts';
import type { Trace } from '../report/trace.ts';
import { largest } from '../results/series.ts';
import { InputError, rounded, suggest } from '../scene/problems.ts';
import { parseQuantity } from '../scene/units.ts';

const SEA = { dimension: 'specific energy', unit: 'J/g' } as const;
const FORCE = { dimension: 'force', unit: 'kN', basis: '' } as const;
export const FIGURES = {
  sea: { ...SEA, key: 'sea_J_per_g', label: 'SEA', basis: ' of the crushed length' },
  seaWhole: { ...SEA, key: 'seaWholeMass_J_per_g', label: 'SEA', basis: ' of the whole specimen' },
  mean: { ...FORCE, key: 'meanForce_kN', label: 'mean force' },
  peak: { ...FORCE, key: 'peakForce_kN', label: 'peak force' },
} as const;
export type Figure = keyof typeof FIGURES;

/** A figure's value is in J/g or kN. */
export type Target = { kind: Figure; value: number } | { kind: 'curve'; test: Trace };
export type Measuring = Pick<CompareSettings, 'filter' | 'from' | 'to'>;

export interface Miss {
  /** The run's figure; for a curve, the stroke in mm that was compared. */
  value: number;
  /** As a fraction of the target. A curve's is a root mean square. */
  error: number;
  /** Their root sum of squares is the size of `error`. */
  residuals: number[];
  /** Where the run ends inside the stroke window. */
  shortfall?: string;
}

/** Curves are compared by their mean force in this many stretches, so ringing and a fold's phase count for little. */
const STRETCHES = 20;

/** Reads `sea=36.9` or `mean=12 kN`. A figure may also go by its key in `summary.json`. */
export function readTarget(text: string, source = `--target ${text}`): Target {
  const refuse = (cause: string, mend: string) => new InputError({ file: source, cause, mend });
  const [, name, given] = /^([^=]+)=(.*)$/s.exec(text)?.map((piece) => piece.trim()) ?? [];
  if (!given) throw refuse('it has no value', 'Write it like sea=36.9.');
  const bare = (word: string) => word.toLowerCase().replace(/_(j_per_g|kn)$|[-_ ]|force|mass/g, '');
  const kinds = Object.keys(FIGURES) as Figure[];
  const kind = kinds.find((known) => bare(known) === bare(name));
  if (!kind) throw refuse(`"${name}" is not a target`, suggest(name, [...kinds, 'curve']));
  const { dimension, unit } = FIGURES[kind];
  const read = parseQuantity(Number.isNaN(Number(given)) ? given : `${given} ${unit}`, dimension, 'mm-ms-g');
  if ('cause' in read) throw refuse(read.cause, `Give a number in ${unit}, or one with its unit.`);
  if (!(read.value > 0 && read.value < Infinity)) throw refuse('it is not above 0', 'Make it positive.');
  return { kind, value: Number((read.value / 1000).toPrecision(12)) };
}

const rowOf = (trace: Trace, measuring: Measuring) => compare([trace], measuring).rows[0];

/** Before it is loaded, a test's position may wander to either side of where it first touches. */
function fromTouch(trace: Trace) {
  const { stroke_mm, energy_J, filteredForce_kN: force } = rowOf(trace, { filter: 'none' }).curves;
  const touch = Math.max(stroke_mm.lastIndexOf(0, force.indexOf(largest(force))), 0);
  return { stroke_mm: stroke_mm.slice(touch), energy_J: energy_J.slice(touch) };
}

/** Over the stroke that both reach. Undefined if they share none. */
function curveMiss(run: Trace, test: Trace, { from = 0, to = Infinity }: Measuring): Miss | undefined {
  const curves = [run, test].map(fromTouch);
  const end = Math.min(to, ...curves.map(({ stroke_mm }) => largest(stroke_mm)));
  const [ours, theirs] = curves.map(({ stroke_mm, energy_J }) => {
    const workAt = (i: number) => readAt(stroke_mm, energy_J, Math.min(from + ((end - from) * i) / STRETCHES, end))!;
    return Array.from({ length: STRETCHES }, (_, i) => workAt(i + 1) - workAt(i));
  });
  const size = Math.hypot(...theirs);
  if (!(end > from && size > 0)) return undefined;
  const residuals = ours.map((work, i) => (work - theirs[i]) / size);
  return { value: end - from, error: Math.hypot(...residuals), residuals };
}

export function missOf(run: Trace, target: Target, measuring: Measuring): Miss | undefined {
  if (target.kind === 'curve') return curveMiss(run, target.test, measuring);
  const { crush, cautions } = rowOf(run, measuring);
  if (measuring.from && !crush.stroke_mm) return undefined;
  const value = crush[FIGURES[target.kind].key] ?? 0;
  const error = value / target.value - 1;
  return { value, error, residuals: [error], shortfall: cautions.find((caution) => caution.startsWith('reaches')) };
}

/** Such as "SEA 36.9 J/g of the crushed length". */
export function describeFigure(kind: Figure, value: string): string {
  const { label, unit, basis } = FIGURES[kind];
  return `${label} ${value} ${unit}${basis}`;
}

export const describeTarget = (target: Target) =>
  target.kind === 'curve' ? `the curve ${target.test.name}` : describeFigure(target.kind, String(target.value));

export const describeMiss = ({ kind }: Target, { value, error, shortfall }: Miss) =>
  kind === 'curve'
    ? `a misfit of ${rounded(100 * error)} % from the curve over ${rounded(value)} mm`
    : `${describeFigure(kind, formatFigure(value))} (${formatChange(error)}${shortfall ? `; it ${shortfall}` : ''})`;
