/** Looks for a closed strain path on which a material gives back more work than it took: at random, then uphill. */
import type { MaterialModel } from '../src/materials/material.ts';
import { range } from '../src/mesh/vector.ts';
import type { Setting } from '../src/shaders/materials/point.wgsl.ts';
import { randomStream } from '../src/study/hypercube.ts';
import { workAlong, type Leg, type LegWork } from './path-work.ts';

/**
 * From no strain through three corners, round a loop that starts and ends at the third, and back to no strain. Going
 * round many times shows a small gain in a damaged material, which the work of damaging it would hide.
 */
export interface ClosedPath {
  /** The strains 11, 22, 12, 33, 13 and 23, as shares of `reach`. */
  corners: number[][];
  /** The loop's other corners, from its start. */
  loop: number[][];
  reach: number;
  /** Of the three legs out, the four of the loop, and the one back, in ms. */
  durations: number[];
  /** Of the element, in mm. */
  size: number;
}

export interface Search {
  seed: number;
  /** Each starts from a random path, and keeps any change to it that gains more. */
  climbers: number;
  climbs: number;
  /** How often a path goes round its loop. */
  laps: number;
  /** In each leg. */
  steps: number;
}

const REACHES = [0.002, 0.01, 0.03, 0.2];
/** From a bullet's rate to a test machine's. */
const DURATIONS = [0.01, 1, 1000];
const SIZES = [0.1, 1, 10];
const ABSENT = { solid: [], plane: [3], fibre: [1, 3, 5] };
const REST = [0, 0, 0, 0, 0, 0];

/** What the trapezoidal rule can gain at a kink, as a share of the turnover. */
export const MOST_GAIN = 2e-3;

/** While climbing, the last of this many laps stands for the rest. */
const TRIAL_LAPS = 3;
/**
 * The trapezoidal rule gains at some kinks, and f32 rounds a very small step the same way each time. A climber finds
 * both. So its path is run again with these many times the steps, and a gain counts only as far as it shows in each.
 */
const REFINEMENTS = [8, 32, 128];
/** A gain is measured against no less work than that of this elastic strain, which a few steps resolve. */
const LEAST_STRAIN = 1e-4;

export function legsOf({ corners, loop, reach, durations, size }: ClosedPath, setting: Setting, laps: number): Leg[] {
  const start = corners.at(-1);
  const through = (points: number[][], firstLeg: number) =>
    points.slice(1).map((point, i) => {
      const change = point.map((x, k) => (ABSENT[setting].includes(k) ? 0 : reach * (x - points[i][k])));
      return [...change, durations[firstLeg + i], size];
    });
  const around = loop.map((offset) => offset.map((x, k) => clamp(start[k] + x)));
  const lap = through([start, ...around, start], 3);
  return [...through([REST, ...corners], 0), ...range(0, laps).flatMap(() => lap), ...through([start, REST], 7)];
}

const clamp = (share: number) => Math.max(-1, Math.min(1, share));

/** The work given back, over the turnover. A law in true stress conserves the work for each first volume, or else each present one. */
function gainOf(works: LegWork[], moreLaps: number, least: number): number {
  const lastLap = works.slice(-5, -1);
  const sum = (legs: LegWork[], key: keyof LegWork) => legs.reduce((total, leg) => total + leg[key], 0);
  const total = (key: keyof LegWork) => sum(works, key) + moreLaps * sum(lastLap, key);
  return -Math.max(total('first'), total('present')) / Math.max(total('turnover'), least);
}

function pathMaker(seed: number) {
  const random = randomStream(seed);
  const pick = <T>(items: T[]) => items[Math.floor(random() * items.length)];
  const signed = () => 2 * random() - 1;

  /** Half of the paths leave some strains out, so that one mode can be found without the others' losses. */
  function fresh(reach: number): ClosedPath {
    const density = pick([0.4, 1]);
    const used = REST.map(() => Number(random() < density));
    const point = (scale: number) => used.map((weight) => weight * scale * signed());
    const loopScale = pick([0.03, 0.3, 1]);
    const duration = pick(DURATIONS);
    return {
      corners: range(0, 3).map(() => point(1)),
      loop: range(0, 3).map(() => point(loopScale)),
      reach,
      durations: range(0, 8).map(() => (density < 1 ? pick(DURATIONS) : duration)),
      size: pick(SIZES),
    };
  }

  function changed(path: ClosedPath): ClosedPath {
    const stride = 10 ** (-2 * random());
    const share = pick([0.05, 0.2, 1]);
    const component = pick([0, 1, 2, 3, 4, 5]);
    const mapped = (points: number[][], move: (x: number, k: number) => number) =>
      points.map((point) => point.map((x, k) => clamp(move(x, k))));
    const nudge = (x: number) => (random() < share ? x + stride * signed() : x);
    const factor = 2 ** signed();
    const drop = (x: number, k: number) => (k === component ? 0 : x);
    const changes: (() => Partial<ClosedPath>)[] = [
      () => ({ corners: mapped(path.corners, nudge) }),
      () => ({ loop: mapped(path.loop, nudge) }),
      () => ({ corners: mapped(path.corners, nudge), loop: mapped(path.loop, nudge) }),
      () => ({ corners: mapped(path.corners, (x) => factor * x) }),
      () => ({ loop: mapped(path.loop, (x) => factor * x) }),
      () => ({ loop: mapped(path.loop, drop), ...(share === 1 && { corners: mapped(path.corners, drop) }) }),
      () => ({ loop: path.loop.toReversed() }),
      () => ({ durations: path.durations.map((duration) => (random() < 0.3 ? pick(DURATIONS) : duration)) }),
    ];
    return { ...path, ...pick(changes)() };
  }
  return { fresh, changed };
}

/** The path that gains most, and its gain as a share of its turnover. */
export async function worstPath(device, model: MaterialModel, setting: Setting, search: Search) {
  const least = Math.max(model.modulus, model.solid?.lame ?? 0, 1) * LEAST_STRAIN ** 2;
  async function tried(paths: ClosedPath[], laps: number, steps: number) {
    const legs = paths.map((path) => legsOf(path, setting, laps));
    const works = await workAlong(device, model, setting, legs, steps);
    return paths.map((path, i) => ({ path, gain: gainOf(works[i], search.laps - laps, least) }));
  }
  const trialLaps = Math.min(search.laps, TRIAL_LAPS);
  const { fresh, changed } = pathMaker(search.seed);
  const starts = range(0, search.climbers).map((i) => fresh(REACHES[i % REACHES.length]));
  let climbers = await tried(starts, trialLaps, search.steps);
  for (let climb = 0; climb < search.climbs; climb++) {
    const paths = climbers.map(({ path }) => changed(path));
    const moves = await tried(paths, trialLaps, search.steps);
    climbers = climbers.map((climber, i) => (moves[i].gain > climber.gain ? moves[i] : climber));
  }

  const ranked = climbers.toSorted((a, b) => b.gain - a.gain).map(({ path }) => path);
  const best = REACHES.flatMap((reach) => ranked.filter((path) => path.reach === reach).slice(0, 2));
  let confirmed = best.map((path) => ({ path, gain: Infinity }));
  for (const factor of REFINEMENTS) {
    if (confirmed.every(({ gain }) => gain < MOST_GAIN)) break;
    const paths = confirmed.map(({ path }) => path);
    const finer = await tried(paths, search.laps, factor * search.steps);
    confirmed = confirmed.map((one, i) => (finer[i].gain < one.gain ? finer[i] : one));
  }
  return confirmed.reduce((worst, one) => (one.gain > worst.gain ? one : worst));
}
