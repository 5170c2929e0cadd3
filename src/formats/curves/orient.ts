import { InputError, rounded } from '../../scene/problems.ts';
import type { TestCurve } from './curve.ts';
import type { Row } from './sheet.ts';
import { findStrays, withoutStrays } from './strays.ts';

type Series = Pick<TestCurve, 'displacement_mm' | 'force_kN' | 'time_ms'>;

/** Times from 0 that rise, or none if the clock is of no use. */
function riseFromZero(given: number[], rows: Row[], notes: string[]): number[] | undefined {
  const time = given.map((value) => value - given[0]);
  const last = time.length - 1;
  const bad = time.findIndex((value, i) => !(value >= (time[i - 1] ?? 0)));
  if (bad >= 0 || time[last] === 0) {
    const fault = Number.isNaN(time[bad]) ? 'is not a number' : 'does not rise';
    notes.push(`Left out the times: the one on line ${rows.at(bad)!.line} ${fault}.`);
    return undefined;
  }
  if (given[0] !== 0) notes.push(`Counted time from the first row, at ${rounded(given[0])} ms.`);
  // A clock written with too few digits repeats itself.
  const usualStep = time[last] / last;
  let repeats = 0;
  for (let first = 0, next = 1; first < last; first = next++) {
    while (time[next] === time[first]) next++;
    const step = next > last ? usualStep : (time[next] - time[first]) / (next - first);
    for (let i = first + 1; i < next; i++, repeats++) time[i] += step * (i - first);
  }
  if (repeats) notes.push(`Spread out ${repeats} repeated ${repeats > 1 ? 'times' : 'time'}.`);
  return time;
}

/** Over the steady load: a lone reading that may be a first peak between far rows, and one that no specimen gives. */
const SUSPECT = 3;
const WILD = 10;

function withoutWildReadings(force: number[], steady: readonly number[], rows: Row[], notes: string[]): number[] {
  const describe = (row: number) => `the force on line ${rows[row].line}, ${rounded(force[row])} kN`;
  const wild = new Set(findStrays(force, steady, WILD));
  const [first] = wild;
  if (wild.size) {
    const others = wild.size > 1 ? `, and likewise ${wild.size - 1} more` : '';
    notes.push(`Took ${describe(first)}, for a stray reading, and used the median of its neighbours${others}.`);
  }
  const suspect = findStrays(force, steady, SUSPECT).find((row) => !wild.has(row));
  if (suspect !== undefined)
    notes.push(`Kept ${describe(suspect)}, which may be a stray reading. Empty its cell to skip it.`);
  return force.map((reading, row) => (wild.has(row) ? steady[row] : reading));
}

/** Starts travel and time at 0, and makes the crush and its force positive. */
export function orient({ displacement_mm, force_kN, time_ms }: Series, rows: Row[], notes: string[]): Series {
  const start = displacement_mm[0];
  const steady = withoutStrays(force_kN);
  // The crush is on the side where the force is: a crosshead may go further back than it went in.
  const side = displacement_mm.reduce((sum, position, i) => sum + steady[i] ** 2 * (position - start), 0);
  const travel = displacement_mm.map((position) => (side < 0 ? start - position : position - start));
  let stroke = 0;
  let work = 0;
  for (let i = 1; i < travel.length; i++) {
    if (travel[i] <= stroke) continue;
    work += (steady[i] + steady[i - 1]) * (travel[i] - stroke);
    stroke = travel[i];
  }
  if (stroke === 0 || force_kN.every((force) => force === 0))
    throw new InputError({
      cause: stroke === 0 ? 'the displacement never changes' : 'the force is always zero',
      mend: 'Check the export, or choose other columns with --force-column and --displacement-column.',
    });

  if (start !== 0) notes.push(`Measured displacement from the first row, at ${rounded(start)} mm.`);
  if (side < 0) notes.push('Flipped the sign of the displacement, which fell during the crush.');
  if (work < 0) notes.push('Flipped the sign of the force, which was negative in compression.');
  const cleaned = withoutWildReadings(force_kN, steady, rows, notes);
  const back = stroke - travel.at(-1)!;
  if (back > stroke / 100) notes.push(`Kept the unloading at the end, which goes back ${rounded(back)} mm.`);
  const time = time_ms && riseFromZero(time_ms, rows, notes);
  return {
    displacement_mm: travel,
    // Sums, unlike a bare minus, leave no negative zero.
    force_kN: cleaned.map((force) => (work < 0 ? 0 - force : 0 + force)),
    ...(time && { time_ms: time }),
  };
}
