/** The channel frequency classes of SAE J211-1, appendix C: a two-pole Butterworth filter run forwards and backwards. */
import type { Filter } from '../scene/schema.ts';
import { integrate, interpolate } from './series.ts';

function butterworth(values: Float64Array, frequencyClass: number, spacing: number): Float64Array {
  const wa = Math.tan(Math.PI * 2.0775 * frequencyClass * spacing);
  const divisor = 1 + Math.SQRT2 * wa + wa * wa;
  const a0 = (wa * wa) / divisor;
  const b1 = (-2 * (wa * wa - 1)) / divisor;
  const b2 = (-1 + Math.SQRT2 * wa - wa * wa) / divisor;
  let [x1, x2, y1, y2] = [values[0], values[0], values[0], values[0]];
  return values.map((x) => {
    const y = a0 * (x + 2 * x1 + x2) + b1 * y1 + b2 * y2;
    [x2, x1, y2, y1] = [x1, x, y1, y];
    return y;
  });
}

/** In ms. */
export const filterPeriod = (filter: Exclude<Filter, 'none'>) => 1000 / Number(filter.slice('CFC '.length));

/**
 * Filters a force whose samples are means over the intervals before `time` (in ms, from 0, not necessarily even).
 * The force is taken as zero before the start, as it is before an impact, and as mirrored after the end.
 */
export function filterForce(time: readonly number[], force: readonly number[], filter: Filter): number[] {
  const duration = time.at(-1) ?? 0;
  if (filter === 'none' || duration <= 0) return [...force];
  const period = filterPeriod(filter);
  const frequencyClass = 1 / period;

  // Even intervals, fine against the filter's period. Differencing the impulse keeps the area under the curve.
  const count = Math.min(Math.ceil((200 * duration) / period), Math.max(1e6, Math.ceil((20 * duration) / period)));
  const spacing = duration / count;
  const impulse = integrate(time, force);
  const impulseAt = (interval: number) => interpolate(time, impulse, interval * spacing);
  const padded = new Float64Array(count + Math.min(Math.ceil((3 * period) / spacing), 1e5)).map((_, i) => {
    const interval = i < count ? i : 2 * count - 1 - i;
    return (impulseAt(interval + 1) - impulseAt(interval)) / spacing;
  });

  const atRest = new Float64Array(1 + padded.length);
  atRest.set(padded, 1);
  const forwards = butterworth(atRest, frequencyClass, spacing);
  const both = butterworth(forwards.reverse(), frequencyClass, spacing).reverse();
  const middles = both.map((_, i) => (i - 0.5) * spacing);
  return time.map((at) => interpolate(middles, both, at));
}

/** Filters a force whose samples are readings at `time`. */
export function filterReadings(time: readonly number[], force: readonly number[], filter: Filter): number[] {
  const means = force.map((reading, row) => (reading + force[Math.max(row - 1, 0)]) / 2);
  return filterForce(time, means, filter);
}
