/** The channel frequency classes of SAE J211-1, appendix C: a two-pole Butterworth filter run forwards and backwards. */
import type { Filter } from '../scene/schema.ts';
import { integrate, interpolate, quantile } from './series.ts';

/** Each pass's corner frequency over the class. */
const CORNER = 2.0775;

function butterworth(values: Float64Array, frequencyClass: number, spacing: number): Float64Array {
  const wa = Math.tan(Math.PI * CORNER * frequencyClass * spacing);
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

/** Evenly spaced readings, taken as steady before the start and as mirrored after the end. */
function filterEven(readings: ArrayLike<number>, period: number, spacing: number): Float64Array {
  // The filter passes everything as its corner nears half the sample rate, and does not exist beyond that.
  if (CORNER * spacing >= 0.499 * period) return Float64Array.from(readings);
  const last = readings.length - 1;
  const padding = Math.min(Math.ceil((3 * period) / spacing), last);
  const mirrored = Float64Array.from({ length: last + 1 + padding }, (_, i) => readings[i <= last ? i : 2 * last - i]);
  // The first reading may be noise, and the mean of the first period may hold an impact. Either is too far from 0.
  const opening = mirrored.subarray(0, Math.ceil(period / spacing));
  const openingMean = opening.reduce((sum, reading) => sum + reading, 0) / opening.length;
  const padded = new Float64Array(1 + mirrored.length);
  padded[0] = Math.abs(openingMean) < Math.abs(readings[0]) ? openingMean : readings[0];
  padded.set(mirrored, 1);
  const forwards = butterworth(padded, 1 / period, spacing);
  return butterworth(forwards.reverse(), 1 / period, spacing)
    .reverse()
    .subarray(1, last + 2);
}

/** `y` at each of the rising `places`, on a Catmull-Rom spline. Straight lines would be a filter of their own. */
function resample(x: ArrayLike<number>, y: ArrayLike<number>, places: ArrayLike<number>): Float64Array {
  const last = x.length - 1;
  const slopeAt = (row: number) => {
    const before = Math.max(row - 1, 0);
    const after = Math.min(row + 1, last);
    return (y[after] - y[before]) / (x[after] - x[before]);
  };
  let row = 0;
  return Float64Array.from(places, (at) => {
    while (row < last - 1 && x[row + 1] <= at) row++;
    const width = x[row + 1] - x[row];
    if (at >= x[row + 1]) return y[row + 1];
    const share = (at - x[row]) / width;
    const rise = y[row + 1] - y[row];
    const bow = (1 - share) * (width * slopeAt(row) - rise) - share * (width * slopeAt(row + 1) - rise);
    return y[row] + share * (rise + (1 - share) * bow);
  });
}

/** Filters a force whose samples are readings at `time` (in ms, from any start), at their own sample rate as J211 does. */
export function filterReadings(time: readonly number[], force: readonly number[], filter: Filter): number[] {
  const duration = time.length ? time.at(-1)! - time[0] : 0;
  if (filter === 'none' || duration <= 0) return [...force];
  const period = filterPeriod(filter);
  const meanStep = duration / (time.length - 1);
  // An even clock that is written with few digits is a little off in each row.
  const isEven = time.every((at, row) => Math.abs(at - time[0] - row * meanStep) <= meanStep / 10);
  if (isEven) return [...filterEven(force, period, meanStep)];

  // One of the shorter steps: where rows are only missing, this grid meets all the rest.
  const steps = time.slice(1).map((at, row) => at - time[row]);
  const count = Math.min(Math.round(duration / quantile(steps, 0.1)), Math.max(1e6, 2 * time.length));
  const grid = Float64Array.from({ length: count + 1 }, (_, i) => time[0] + (i * duration) / count);
  return [...resample(grid, filterEven(resample(time, force, grid), period, duration / count), time)];
}
