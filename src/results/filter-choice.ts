/** Which filter suits a curve, and why another does not. */
import type { Loading, Specimen } from '../mesh/model.ts';
import type { Filter } from '../scene/schema.ts';
import { filterForce, filterPeriod, filterReadings } from './filter.ts';
import { ratio } from './series.ts';
import type { ForceHistory, Travel } from './travel.ts';

/** In the order that they are tried. SAE J211-1 gives CFC 600 for loads on components. */
const USUAL = ['CFC 600', 'CFC 1000'] as const;
/** A half sine that lasts this many of a class's periods keeps its peak to about 1 %. */
const LEAST_PERIODS = 1.2;

/** J211's digital filter needs this many rows in a period of its class. */
const LEAST_ROWS = 4.17;

interface Pulse {
  /** From first touch to the end of the stroke, and between two rows. In ms; 0 for a test with no clock. */
  duration: number;
  spacing: number;
  isSlow?: Loading['isSlow'];
}

/** Rows that are further apart hold nothing at the filter's frequencies. */
const canFilter = ({ duration, spacing }: Pulse, filter: Filter) =>
  filter !== 'none' && duration > 0 && spacing < filterPeriod(filter) / LEAST_ROWS;

const outlasts = ({ duration }: Pulse, filter: Exclude<Filter, 'none'>) =>
  duration >= LEAST_PERIODS * filterPeriod(filter);

function suitedFilter(pulse: Pulse): Filter {
  if (pulse.isSlow) return 'none';
  return USUAL.find((filter) => canFilter(pulse, filter) && outlasts(pulse, filter)) ?? 'none';
}

/** What is wrong with a filter that the user has picked, in a few words. */
function filterFault(pulse: Pulse, filter: Filter): string | undefined {
  if (filter === 'none') return undefined;
  if (pulse.isSlow) return `${filter} makes no sense in a slow test, whose time is not real`;
  return outlasts(pulse, filter) ? undefined : `the load is too brief for ${filter}`;
}

/** A wall that starts at speed gives its first nodes their momentum in one step. That is no force of a slow test. */
function withoutStartingBlow(force: number[], touch: number): number[] {
  return touch + 2 < force.length ? force.with(touch + 1, Math.min(force[touch + 1], force[touch + 2])) : [...force];
}

/** With the filter that is asked for, unless that leaves the peak under the mean. */
export function applyFilter(
  history: ForceHistory,
  travel: Travel,
  { loading }: Specimen,
  asked?: Filter,
  readings?: boolean,
): { filter: Filter; force: number[]; fault?: string } {
  const { time_ms, force_kN } = history;
  const { touch, stroke } = travel;
  // The load goes on past the deepest point, as the specimen springs back.
  const lastLoaded = Math.max(
    stroke.last,
    force_kN.findLastIndex((force, row) => row <= 2 * stroke.last - touch && force > 0),
  );
  const pulse: Pulse = {
    duration: time_ms[lastLoaded] - time_ms[touch] || 0,
    spacing: (time_ms.at(-1)! - time_ms[0]) / (time_ms.length - 1),
    isSlow: loading?.isSlow,
  };
  const unfiltered = () => ({
    filter: 'none' as Filter,
    force: pulse.isSlow ? withoutStartingBlow(force_kN, touch) : [...force_kN],
  });
  const filter = asked ?? suitedFilter(pulse);
  if (filter === 'none' || !(readings ? canFilter(pulse, filter) : time_ms.length > 1)) return unfiltered();

  const force = (readings ? filterReadings : filterForce)(time_ms, force_kN, filter);
  const mean = ratio(travel.work[stroke.last], stroke.loaded[stroke.last]);
  if (travel.peakOf(force, 0, Infinity) >= mean) return { filter, force, fault: filterFault(pulse, filter) };
  return { ...unfiltered(), fault: asked && `unfiltered, since ${asked} leaves its peak under its mean` };
}
