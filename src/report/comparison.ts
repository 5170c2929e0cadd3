/** Runs and tests measured alike: one filter, one stroke window, one baseline. */
import { analyseCrush, type CrushAnalysis, type CrushMetrics } from '../results/crush.ts';
import { rounded } from '../scene/problems.ts';
import type { Filter } from '../scene/schema.ts';
import { describeDifference, findDifferences, type Difference } from './differences.ts';
import type { Trace } from './trace.ts';

export const BASES = { crushed: 'crushed length', whole: 'whole specimen' };

export interface CompareSettings {
  /** For all of them. Default: each has its own. */
  filter?: Filter;
  /** The stroke window, in mm from first touch. Default: each one's whole stroke. */
  from?: number;
  to?: number;
  /** The mass that the SEA is per. */
  basis: keyof typeof BASES;
  against: 'displacement' | 'time';
}

export const DEFAULT_SETTINGS: CompareSettings = { basis: 'crushed', against: 'displacement' };

type SeaKey = 'sea_J_per_g' | 'seaWholeMass_J_per_g';

export interface Row<T extends Trace = Trace> extends Pick<CrushAnalysis, 'curves' | 'impact' | 'bending'> {
  trace: T;
  /** An SEA is null where a test does not give the mass or length for it, and per crushed length in bending. */
  crush: Omit<CrushMetrics, SeaKey> & Record<SeaKey, number | null>;
  /** From the scene of `like`; else from the baseline's, or the first run's if the baseline is a test. */
  differences?: Difference[];
  like?: Trace;
  /** What makes its figures less than comparable. */
  cautions: string[];
  /** The rows have different filters, so each names its own. */
  showsFilter?: boolean;
}

export interface Comparison<T extends Trace = Trace> {
  rows: Row<T>[];
  baseline?: Row<T>;
  settings: CompareSettings;
}

/** Filtering is the slow part of a redraw, and only the run that is growing needs it again. */
const analyses = new WeakMap<object, { key: string; result: ReturnType<typeof analyseCrush> }>();

/** A run that does not say how it was loaded keeps the filter that it had. A solved curve from a file was a slow test if it never slowed. */
function ownFilter({ summary, specimen, test, history: { time_ms, displacement_mm } }: Trace): Filter | undefined {
  if (specimen.loading) return specimen.loading.filter;
  if (!test || test.readings) return summary?.crush.filter;
  const lastSpeed = (displacement_mm.at(-1)! - displacement_mm.at(-2)!) / (time_ms.at(-1)! - time_ms.at(-2)!);
  return lastSpeed >= (0.999 * displacement_mm.at(-1)!) / time_ms.at(-1)! ? 'none' : undefined;
}

function analyse(trace: Trace, { filter = ownFilter(trace), from, to }: CompareSettings) {
  const { history, specimen, test } = trace;
  const key = [
    history.force_kN.length,
    filter,
    from,
    to,
    test?.touch_mm,
    specimen.length,
    specimen.massWithin.at(-1),
  ].join();
  if (analyses.get(history)?.key !== key) {
    const result = analyseCrush(history, specimen, filter, { ...test, window: { from, to } });
    analyses.set(history, { key, result });
  }
  return analyses.get(history)!.result;
}

function measure<T extends Trace>(trace: T, settings: CompareSettings): Row<T> {
  const { curves, metrics, impact, bending, filterFault } = analyse(trace, settings);
  const { from = 0, to } = settings;
  const hasMass = trace.specimen.massWithin.at(-1)! > 0;
  const hasLength = !trace.test || trace.specimen.length > 0;
  const cautions: string[] = [];
  if (from > 0 && metrics.stroke_mm === 0) cautions.push('ends before the window');
  else if (to !== undefined && from + metrics.stroke_mm < 0.995 * to)
    cautions.push(`reaches only ${rounded(from + metrics.stroke_mm)} mm`);

  if (!hasMass) cautions.push('no mass, so no SEA');
  else if (!hasLength && settings.basis === 'crushed') cautions.push('no length, so SEA only per whole specimen');
  else if (metrics.sea_J_per_g === null && settings.basis === 'crushed')
    cautions.push('bent, so SEA only per whole specimen');
  if (filterFault) cautions.push(filterFault);
  else if (settings.filter && metrics.filter !== settings.filter) cautions.push('unfiltered');
  if (trace.summary?.stop) cautions.push(`${trace.summary.status} at ${rounded(trace.summary.endTime_ms)} ms`);
  return {
    trace,
    curves,
    impact,
    bending,
    cautions,
    crush: {
      ...metrics,
      sea_J_per_g: hasMass && hasLength ? metrics.sea_J_per_g : null,
      seaWholeMass_J_per_g: hasMass ? metrics.seaWholeMass_J_per_g : null,
    },
  };
}

const MOST_DIFFERENCES = 4;

/** A scene that is nothing like the baseline's is told by how it differs from the first one that it is like. */
function relate(trace: Trace, reference: Trace | undefined, traces: Trace[]): Pick<Row, 'differences' | 'like'> {
  if (!trace.scene || !reference?.scene || trace === reference) return {};
  const differences = findDifferences(reference.scene, trace.scene);
  if (differences.length <= MOST_DIFFERENCES) return { differences };
  for (const like of traces.slice(0, traces.indexOf(trace))) {
    const fewer = like.scene && findDifferences(like.scene, trace.scene);
    if (fewer && fewer.length <= MOST_DIFFERENCES) return { differences: fewer, like };
  }
  return { differences };
}

export function compare<T extends Trace>(
  traces: T[],
  given: Partial<CompareSettings> = {},
  baseline: T | undefined = traces[0],
): Comparison<T> {
  const firstRun = traces.find(({ scene }) => scene);
  const settings = { ...DEFAULT_SETTINGS, ...given };
  const runs = traces.filter(({ scene }) => scene);
  if (runs.length && runs.every(({ specimen }) => specimen.loading?.kind === 'bending')) settings.basis = 'whole';
  const reference = baseline?.scene ? baseline : firstRun;
  const rows = traces.map((trace) => ({ ...measure(trace, settings), ...relate(trace, reference, traces) }));
  const haveOwnFilters = !settings.filter && new Set(rows.map(({ crush }) => crush.filter)).size > 1;
  for (const row of rows) row.showsFilter = haveOwnFilters;
  return { rows, baseline: rows.find(({ trace }) => trace === baseline), settings };
}

const nameFilter = (filter: Filter) => (filter === 'none' ? 'unfiltered' : `filtered at ${filter}`);

export function describeFilters({ rows, settings }: Comparison): string {
  const [filter = 'none', other] = settings.filter ? [settings.filter] : new Set(rows.map(({ crush }) => crush.filter));
  return other ? 'filtered as suits each' : nameFilter(filter);
}

/** One line under a row's name. */
export function describeRow({ trace, differences, like, cautions, crush, showsFilter }: Row): string {
  let what = differences?.map((difference) => describeDifference(difference)).join('; ');
  if (differences?.length === 0) what = 'same scene';
  if (like) what = differences!.length ? `as ${like.name}, but ${what}` : `as ${like.name}`;
  if (differences && differences.length > MOST_DIFFERENCES) what = `another scene: ${differences.length} differences`;
  return [trace.test ? 'test' : what, showsFilter && nameFilter(crush.filter), ...cautions].filter(Boolean).join(' · ');
}

/** How the figures were taken, in a sentence. */
export function describeMethod(comparison: Comparison): string {
  const { from, to, basis } = comparison.settings;
  const window =
    from || to
      ? `from ${from ?? 0} mm to ${to === undefined ? 'the end' : `${to} mm`} of stroke`
      : 'over each whole stroke';
  return `Figures are ${window}; peaks are ${describeFilters(comparison)}; SEA is per mass of the ${BASES[basis]}.`;
}
