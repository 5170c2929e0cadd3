/** Finds where a curve first takes load, and what a load cell reads before that. */
import { withoutStrays } from '../formats/curves/strays.ts';
import type { History } from './history.ts';
import { interpolate, largest, median } from './series.ts';

type Curve = Pick<History, 'displacement_mm' | 'force_kN'>;

export interface TouchOptions {
  /** The forces are readings at their rows, as a test machine's are, rather than means since the row before. */
  readings?: boolean;
  /** The displacement at first touch, where the user has corrected it. */
  touch_mm?: number;
  /** What has been taken off the readings. Without it, their zero is looked for in the approach. */
  tare_kN?: number;
}

/** As shares of the plateau: a load that is surely contact, and one below which only a toe counts. */
const SHARES = {
  readings: { firm: 0.25, light: 0.02 },
  means: { firm: 0.002, light: 0.002 },
};
/** The curve is judged at this many even steps of travel, so that a pause or a faster logger counts for nothing. */
const STEPS = 1000;
/** A normal noise's standard deviation over its median size. */
const DEVIATIONS_PER_MEDIAN = 1.48;
/** A level start above this share of the plateau is a load, and no load cell's offset. */
const LARGEST_TARE = 0.2;

/** A curve's forces above a supposed zero. */
interface Loading {
  /** The furthest displacement so far. */
  travel: number[];
  force: readonly number[];
  /** The same without stray readings. */
  steady: readonly number[];
}

function loadingOf({ displacement_mm, force_kN }: Curve, readings: boolean): Loading {
  let furthest = -Infinity;
  const travel = displacement_mm.map((at) => (furthest = Math.max(furthest, at)));
  return { travel, force: force_kN, steady: readings ? withoutStrays(force_kN) : force_kN };
}

const above = ({ travel, force, steady }: Loading, zero: number): Loading => ({
  travel,
  force: force.map((value) => value - zero),
  steady: steady.map((value) => value - zero),
});

const mean = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The standard deviation of the noise from row to row, by second differences, to which a ramp adds nothing. */
function scatterOf(force: readonly number[]): number {
  const bends = force.slice(2).map((value, i) => Math.abs(value - 2 * force[i + 1] + force[i]));
  return bends.length < 8 ? 0 : (DEVIATIONS_PER_MEDIAN * median(bends)) / Math.sqrt(6);
}

const firstScatterOf = (force: readonly number[]) => scatterOf(force.slice(0, force.length / 20));

/** The median load over the loaded travel. Unlike the peak, it is not raised by a steep final rise. */
function plateauOf({ travel, force, steady }: Loading): number {
  const peak = largest(steady);
  const span = travel.at(-1)! - travel[0];
  const loads = Array.from({ length: STEPS }, (_, i) => interpolate(travel, steady, travel[0] + (span * i) / STEPS));
  const heavy = loads.filter((load) => load > 0.02 * peak);
  const half = heavy.length >> 1;
  const isHeld = heavy.length > STEPS / 10 && 2 * median(heavy.slice(0, half)) > median(heavy.slice(half));
  if (isHeld) return median(heavy);

  // The heavy loads are only a rise or a spike, so a plateau may lie far below.
  const before = loads.slice(0, Math.max(loads.indexOf(heavy[0]), 1));
  // Noise shows itself by going below zero, and by its scatter in the first rows.
  const noise = Math.max(10 * mean(before.map((load) => Math.max(-load, 0))), 5 * firstScatterOf(force));
  return median(loads.filter((load) => load > Math.max(noise, 1e-6 * peak))) || peak;
}

/** Goes to the first firm load, and from there back to where the force left zero. */
function findRise(loading: Loading, shares: { firm: number; light: number }) {
  const { travel, force, steady } = loading;
  const plateau = plateauOf(loading);
  // A median takes a row beside a stray for loaded, though its own reading is not.
  const loadAt = (row: number) => Math.min(force[row], steady[row]);
  const firstAbove = (load: number, from = 0) => travel.findIndex((_, row) => row >= from && loadAt(row) > load);
  const firm = plateau > 0 ? Math.max(firstAbove(shares.firm * plateau), 0) : 0;
  const dips = force.slice(0, firm).flatMap((load) => (load > 0 ? [] : -load));
  const noise = Math.min(DEVIATIONS_PER_MEDIAN * median(dips), (shares.firm * plateau) / 2);
  const light = Math.max(shares.light * plateau, noise);

  let touch = firm;
  while (touch > 0 && loadAt(touch) > light) touch--;
  // Even a cubic toe starts within four times the travel in which this load doubles. What lies further back is drift.
  const doubled = Math.max(firstAbove(2 * light, touch), touch);
  const earliest = travel[touch] - 4 * (travel[doubled] - travel[touch]);
  const scatter = Math.max(noise, firstScatterOf(force));
  const isOnToe = (row: number) => loadAt(row) > noise && loadAt(row - 1) < loadAt(row) + 4 * scatter;
  while (touch > 0 && travel[touch - 1] >= earliest && isOnToe(touch)) touch--;
  return { touch, firm, plateau };
}

/** Whether a level start at `level` is an approach, and no plateau or preload. `loading` is measured from that level. */
function isUnloaded(loading: Loading, level: number, noise: number): boolean {
  const { travel, force, steady } = loading;
  const { touch, firm, plateau } = findRise(loading, SHARES.readings);
  const approach = travel[touch] - travel[0];
  const stroke = travel.at(-1)! - travel[touch];
  const half = (touch + 1) >> 1;
  const drift = mean(steady.slice(half, touch + 1)) - mean(steady.slice(0, half));
  if (approach < stroke / 200 || Math.abs(drift) > Math.abs(level) / 4 + noise) return false;
  // No specimen pulls on the platen as it comes near.
  if (level < 0) return true;

  const isNearerZero = (load: number) => load < -4 * noise && Math.abs(load + level) < level / 2;
  const seesZero = isNearerZero(force[0]) || isNearerZero(steady.at(-1)!);
  const isToe = approach < travel[firm - 1] - travel[touch];
  const risen = travel[steady.findIndex((load) => load >= 0.75 * plateau)];
  const isFinalRise = stroke < approach / 4 || risen - travel[touch] > stroke / 3;
  return level <= LARGEST_TARE * plateau && !seesZero && !isToe && !isFinalRise;
}

function tareOf(loading: Loading): number {
  const { travel, force, steady } = loading;
  const firstStretch = travel.findIndex((at) => at > travel[0] + (travel.at(-1)! - travel[0]) / 100);
  const start = median(force.slice(0, Math.max(firstStretch, 3)));
  const { touch, plateau } = findRise(above(loading, start), SHARES.readings);
  if (touch < 2) return 0;
  const rows = touch + 1;
  const middle = median(steady.slice(0, rows));
  const approach = force.slice(0, rows);
  const noise = DEVIATIONS_PER_MEDIAN * median(approach.map((reading) => Math.abs(reading - middle)));
  const level = mean(approach.filter((reading) => Math.abs(reading - middle) <= 5 * noise));
  const isOffZero = Math.abs(level) > Math.max((4 * noise) / Math.sqrt(rows), 1e-3 * plateau);
  return isOffZero && isUnloaded(above(loading, level), level, scatterOf(approach)) ? level : 0;
}

/** What a load cell reads with no load, in kN, if the curve has an unloaded approach that shows it. Otherwise 0. */
export const findTare = (curve: Curve): number => (curve.force_kN.length ? tareOf(loadingOf(curve, true)) : 0);

/** The last row before the load rises. */
export function findTouch(curve: Curve, { readings = false, touch_mm, tare_kN }: TouchOptions = {}): number {
  const { displacement_mm: displacement } = curve;
  if (displacement.length < 2) return 0;
  if (touch_mm !== undefined) {
    const beyond = displacement.findIndex((at) => at > touch_mm);
    if (beyond < 0) return displacement.indexOf(largest(displacement));
    const before = Math.max(beyond - 1, 0);
    return displacement[beyond] - touch_mm < touch_mm - displacement[before] ? beyond : before;
  }
  const loading = loadingOf(curve, readings);
  if (!readings) return findRise(loading, SHARES.means).touch;
  return findRise(tare_kN === undefined ? above(loading, tareOf(loading)) : loading, SHARES.readings).touch;
}
