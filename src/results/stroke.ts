/** The part of a curve's travel that is stroke: from first touch, for as long as there is load. */
import { quantile } from './series.ts';

/** A force under this share of the mean is no load. A test's readings have noise. */
const NO_LOAD = { solved: 0.01, measured: 0.05 };
/** Gaps under this share of the travel, or this many elements, are part of a brittle crush, whose load comes and goes. */
const LONGEST_GAP = { share: 0.1, elements: 2 };

export interface Stroke {
  /** By row: the deepest so far from first touch, and that less the travel with no load. */
  reached: number[];
  loaded: number[];
  /** The row at which the stroke ends. */
  last: number;
}

/** `depth` is each row's displacement from first touch, and `force` its mean since the row before. */
export function findStroke(depth: number[], force: number[], touch: number, readings = false, elementSize = 0): Stroke {
  let deepest = 0;
  const reached = depth.map((value, row) => (deepest = row > touch ? Math.max(deepest, value) : 0));
  const advance = reached.map((value, row) => value - reached[Math.max(row - 1, 0)]);
  const floor = NO_LOAD[readings ? 'measured' : 'solved'] * typicalForce(advance, force);

  // Noise about zero gives no work, so a gap goes on for as long as the force's mean over a short way stays low.
  const isGap = new Array<boolean>(depth.length).fill(false);
  const longestGap = Math.max(LONGEST_GAP.share * deepest, LONGEST_GAP.elements * elementSize);
  let gapStart = touch;
  const closeGap = (end: number) => {
    // A soft toe is no gap.
    if (gapStart > touch && reached[end] - reached[gapStart] > longestGap) isGap.fill(true, gapStart + 1, end + 1);
  };
  let work = 0;
  let stretchStart = touch;
  for (let row = touch + 1; row < depth.length; row++) {
    work += force[row] * advance[row];
    const stretch = reached[row] - reached[stretchStart];
    if (stretch < (readings ? 0.01 * deepest : 0) || !stretch) continue;
    if (Math.abs(work) > floor * stretch) {
      closeGap(stretchStart);
      gapStart = row;
    }
    stretchStart = row;
    work = 0;
  }
  closeGap(depth.length - 1);

  let free = 0;
  const loaded = reached.map((value, row) => value - (free += isGap[row] ? advance[row] : 0));
  return {
    reached,
    loaded,
    last: Math.max(
      advance.findLastIndex((step, row) => step > 0 && !isGap[row]),
      touch,
    ),
  };
}

/** The mean force, with none counted above the level that it stays under for nine tenths of the loaded way. */
function typicalForce(advance: number[], force: number[]): number {
  const loads = force.filter((value, row) => advance[row] > 0 && value !== 0).map(Math.abs);
  const cap = quantile(loads, 0.9);
  const travel = advance.reduce((sum, step) => sum + step, 0);
  const work = advance.reduce((sum, step, row) => sum + step * Math.min(Math.abs(force[row]), cap), 0);
  return work / travel || 0;
}
