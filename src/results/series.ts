/** Small tools for sampled curves. */

/** `y` at `at`, by straight lines between the points, with `x` rising. The end values hold outside. */
export function interpolate(x: ArrayLike<number>, y: ArrayLike<number>, at: number): number {
  let [low, high] = [0, x.length - 1];
  if (at <= x[low]) return y[low];
  if (at >= x[high]) return y[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (at < x[middle]) high = middle;
    else low = middle;
  }
  return y[low] + ((y[high] - y[low]) * (at - x[low])) / (x[high] - x[low]);
}

/** The running integral over `x` of a quantity that holds each value over the interval before its sample. */
export function integrate(x: readonly number[], value: readonly number[]): number[] {
  let total = 0;
  return x.map((_, i) => (total += i ? value[i] * (x[i] - x[i - 1]) : 0));
}

export const largest = (values: readonly number[]) => values.reduce((most, value) => Math.max(most, value), -Infinity);

/** 0 where there is nothing to divide by. */
export const ratio = (part: number, whole: number) => (whole > 0 ? part / whole : 0);

/** The first place in a list that never falls whose value is at least `level`, or else its last. */
export function firstAtLeast(values: readonly number[], level: number): number {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] >= level) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The value that this share of them lie below. It is 0 if there are none. */
export const quantile = (values: ArrayLike<number>, share: number): number =>
  Float64Array.from(values).sort()[Math.floor(share * values.length)] ?? 0;

export const median = (values: ArrayLike<number>) => quantile(values, 0.5);
