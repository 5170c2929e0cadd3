/** Tells a stray reading from a load by its neighbours. */

/** A curve with fewer rows was most likely typed or digitised, and each of its rows is meant. */
const FEWEST_LOGGED = 20;

/** The running median of five readings, which drops one or two strays in a row and leaves a rise where it is. */
export function withoutStrays(readings: readonly number[]): readonly number[] {
  const count = readings.length;
  if (count < FEWEST_LOGGED) return readings;
  const five = new Float64Array(5);
  const medians = readings.map((_, row) => {
    const first = Math.min(Math.max(row - 2, 0), count - 5);
    for (let i = 0; i < 5; i++) five[i] = readings[first + i];
    return five.sort()[2];
  });
  // If there is nothing but a pulse of a row or two, that is the load.
  return medians.some((median) => median !== 0) ? medians : readings;
}

/** The rows that are over this many times any steady reading. */
export function findStrays(readings: readonly number[], steady: readonly number[], times: number): number[] {
  const most = steady.reduce((most, reading) => Math.max(most, Math.abs(reading)), 0);
  return readings.flatMap((reading, row) => (Math.abs(reading) > times * most ? row : []));
}
