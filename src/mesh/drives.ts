/** Makes one history of the motions that act on one freedom: they follow each other, or agree, or are refused. */
import { FREEDOMS } from '../scene/loads.ts';
import { InputError, rounded } from '../scene/problems.ts';
import { valueAt } from '../scene/quantity.ts';
import type { Drive, Drives, Model } from './model.ts';
import { largestSize, vectorAt } from './vector.ts';

/** Two velocities agree within this share of their peak. That allows for the chords of an integrated acceleration. */
const AGREEMENT = 1e-3;
/** Or within this share of the highest speed that either has had, as where an acceleration has come back to rest. */
const ROUNDING = 1e-7;
/** A span under this share of its time is rounding too, or the ramp that stands for a step in a deck's curve. */
const INSTANT = 4e-6;

const velocityAt = ({ base, value, curve }: Drive, time: number) => base + value * (curve ? valueAt(curve, time) : 1);

export const peakSpeedOf = ({ base, value, curve = [[0, 1]] }: Drive, until = Infinity) =>
  largestSize(curve.filter(([time]) => time <= until).map(([, factor]) => base + value * factor));

/** Whether a freedom's drives, once combined, never let it go. */
export const neverLetsGo = (drives: Drive[]) =>
  drives.every(({ from }, i) => from <= (drives[i - 1]?.until ?? 0)) && drives.at(-1)!.until === Infinity;

/** The first time in the run at which both act and give different velocities. */
function findDisagreement(first: Drive, second: Drive, endTime: number): number | undefined {
  const from = Math.max(first.from, second.from);
  const until = Math.min(first.until, second.until, endTime);
  const corners = [first, second].flatMap(({ curve = [] }) => curve.map(([time]) => time));
  const bounds = [from, ...corners.filter((time) => time > from && time < until).sort((a, b) => a - b), until];
  // Both are straight between corners, so two times in each piece settle it.
  const times = bounds.slice(1).flatMap((end, i) => {
    const span = end - bounds[i];
    return span > INSTANT * end ? [end - 0.75 * span, end - 0.25 * span] : [];
  });
  const velocities = times.map((time) => [velocityAt(first, time), velocityAt(second, time)]);
  const noise = ROUNDING * Math.max(peakSpeedOf(first, until), peakSpeedOf(second, until));
  const allowed = Math.max(AGREEMENT * largestSize(velocities.flat()), noise);
  return times[velocities.findIndex(([one, other]) => Math.abs(one - other) > allowed)];
}

/** A support holds its freedom still for the whole run, so a motion there must do the same. */
export function refuseIfMoving(drive: Drive, freedom: number, endTime: number): void {
  const still = { ...drive, value: 0, curve: undefined };
  if (findDisagreement(drive, still, endTime) === undefined) return;
  throw new InputError({
    cause: `it drives ${FREEDOMS[freedom]} of a node that a support, a rig or symmetry holds for the whole run`,
    mend: 'Take that freedom out of one of them; null leaves it free. To hold it for a while, use a velocity of 0.',
  });
}

function refuseIfDifferent(drives: [Drive, Drive], freedom: number, endTime: number): void {
  const time = findDisagreement(...drives, endTime);
  if (time === undefined) return;
  const [earlier, later] = drives.toSorted((a, b) => a.motion - b.motion);
  const speedOf = (drive: Drive) => `${rounded(velocityAt(drive, time))} ${freedom < 3 ? 'm/s' : 'rad/ms'}`;
  throw new InputError({
    path: ['motions', later.motion],
    cause: `at ${rounded(time)} ms it drives ${FREEDOMS[freedom]} at ${speedOf(later)}, where motions.${earlier.motion} drives it at ${speedOf(earlier)}`,
    mend: 'Let one end where the other begins, with "until" and "from" (DEATH and BIRTH in a deck), or take that freedom out of one.',
  });
}

/** An acceleration starts from the velocity that the drives before it have reached, or else from the initial one. */
function startingVelocity(before: Drive[], time: number, initial: number): number {
  const acting = before.find(({ until }) => time < until);
  if (acting) return velocityAt(acting, time);
  const last = before.at(-1);
  // Just before its end, since a displacement's velocity steps to 0 there.
  return last ? velocityAt(last, last.until * (1 - 1e-12)) : initial;
}

/** Returns drives that follow each other in time. Where two overlap, the one that began first goes on. */
function inSequence(given: Drive[], freedom: number, initial: number, endTime: number): Drive[] {
  const sequence: Drive[] = [];
  for (const own of given.toSorted((a, b) => a.from - b.from || Number(a.relative) - Number(b.relative))) {
    const drive = own.relative ? { ...own, base: startingVelocity(sequence, own.from, initial) } : own;
    for (const other of sequence) if (other.until > drive.from) refuseIfDifferent([other, drive], freedom, endTime);
    const from = Math.max(drive.from, sequence.at(-1)?.until ?? 0);
    if (from < drive.until) sequence.push({ ...drive, from });
  }
  return sequence;
}

/** Puts the drives of every node and body in sequence, in place. It needs the initial velocities. */
export function combineDrives(model: Pick<Model, 'scene' | 'drives' | 'bodies' | 'velocities' | 'spins'>): void {
  // Most nodes share their motions with many others.
  const known = new Map<string, Drive[]>();
  const combine = (drives: Drives, initial: number[]) =>
    drives.forEach((given, freedom) => {
      if (!given) return;
      const start = given.some(({ relative }) => relative) ? initial[freedom] : 0;
      const key = [freedom, start, ...given.map(({ motion }) => motion)].join();
      if (!known.has(key)) known.set(key, inSequence(given, freedom, start, model.scene.endTime));
      drives[freedom] = known.get(key);
    });
  for (const [node, drives] of model.drives)
    combine(drives, [...vectorAt(model.velocities, node), ...vectorAt(model.spins, node)]);
  for (const { drives, velocity, spin } of model.bodies) combine(drives, [...velocity, ...spin]);
}
