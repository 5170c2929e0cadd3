/** Where a crush curve's first peak ends, and where its densification begins. */
import { range } from '../mesh/vector.ts';
import { largest, median } from './series.ts';

/** The work from first touch to a stroke. */
type Work = (stroke: number) => number;

/** The mean force over each of `count` equal stretches of the stroke. Ringing and noise count for little in it. */
function meansOver(workAt: Work, stroke: number, count: number): number[] {
  const works = range(0, count + 1).map((i) => workAt((stroke * i) / count));
  return works.slice(1).map((work, i) => ((work - works[i]) * count) / stroke);
}

/** The stroke by which the force has first fallen from at least half its median, or has levelled off at that median. */
export function endOfFirstPeak(workAt: Work, stroke: number): number {
  const count = 50;
  const forces = meansOver(workAt, stroke, count);
  const typical = median(forces);
  const falls = (force: number, i: number) =>
    force >= 0.5 * typical && Math.min(forces[i + 1], forces[i + 2]) < 0.9 * force;
  const levels = (force: number, i: number) => force >= 0.95 * typical && forces[i + 1] <= 1.02 * force;
  const top = forces.findIndex((force, i) => falls(force, i) || levels(force, i));
  return top < 0 ? stroke : (stroke * (top + 2)) / count;
}

/** A densified specimen ends with this many times its plateau, and above every fold's peak. */
const OVER_PLATEAU = 2;
const OVER_FOLDS = 1.3;
/** Nothing densifies before this share of its length. */
const EARLIEST = 0.35;

/**
 * Where the energy over the force is greatest (Li, Magkiriadis and Harrigan, J. Cell. Plast. 42 (2006) 371), in the
 * last rise from the mean force, since a tube has such a maximum at every fold. `length` is 0 where it is not known.
 */
export function findDensification(workAt: Work, stroke: number, length: number): number | null {
  const count = 200;
  const forces = meansOver(workAt, stroke, count);
  const endOf = (i: number) => (stroke * (i + 1)) / count;
  const efficiencyOf = (i: number) => (forces[i] > 0 ? workAt(endOf(i)) / forces[i] : 0);
  const highest = forces.lastIndexOf(largest(forces.slice(count / 2)));
  const lastUnderMean = forces.findLastIndex((force, i) => i < highest && force * endOf(i) <= workAt(endOf(i)));
  const rise = range(Math.max(lastUnderMean, 0), highest - Math.max(lastUnderMean, 0));
  const onset = rise.reduce((best, i) => (efficiencyOf(i) >= efficiencyOf(best) ? i : best), rise[0]);

  const plateau = Math.max(forces[onset], workAt(endOf(onset)) / endOf(onset));
  const folds = largest(forces.slice(Math.floor(onset / 5), onset));
  const isDense = plateau > 0 && forces[highest] >= Math.max(OVER_PLATEAU * plateau, OVER_FOLDS * folds);
  return isDense && endOf(onset) >= EARLIEST * (length || stroke) ? endOf(onset) : null;
}
