/** Which filter suits a curve, and why another does not. */
import type { Loading } from '../mesh/model.ts';
import type { Filter } from '../scene/schema.ts';
import { filterPeriod } from './filter.ts';

/** In the order that they are tried. SAE J211-1 gives CFC 600 for loads on components. */
const USUAL = ['CFC 600', 'CFC 1000'] as const;
/** A half sine that lasts this many of a class's periods keeps its peak to about 1 %. */
const LEAST_PERIODS = 1.2;

/** J211's digital filter needs this many rows in a period of its class. */
const LEAST_ROWS = 4.17;

export interface Pulse {
  /** From first touch to the end of the stroke, and between two rows. In ms; 0 for a test with no clock. */
  duration: number;
  spacing: number;
  isSlow?: Loading['isSlow'];
}

/** Rows that are further apart hold nothing at the filter's frequencies. */
export const canFilter = ({ duration, spacing }: Pulse, filter: Filter) =>
  filter !== 'none' && duration > 0 && spacing < filterPeriod(filter) / LEAST_ROWS;

const outlasts = ({ duration }: Pulse, filter: Exclude<Filter, 'none'>) =>
  duration >= LEAST_PERIODS * filterPeriod(filter);

export function suitedFilter(pulse: Pulse): Filter {
  if (pulse.isSlow) return 'none';
  return USUAL.find((filter) => canFilter(pulse, filter) && outlasts(pulse, filter)) ?? 'none';
}

/** What is wrong with a filter that the user has picked, in a few words. */
export function filterFault(pulse: Pulse, filter: Filter): string | undefined {
  if (filter === 'none') return undefined;
  if (pulse.isSlow) return `${filter} makes no sense in a slow test, whose time is not real`;
  return outlasts(pulse, filter) ? undefined : `the load is too brief for ${filter}`;
}
