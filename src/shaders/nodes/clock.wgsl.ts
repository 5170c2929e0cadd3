/** The clock: one invocation a variant, between the elements and the nodes. It picks the step and moves the walls. */
import type { Features } from '../features.ts';
import { wgsl } from '../preprocessor.ts';
import { platenWgsl } from './platen.wgsl.ts';
import { wallFirmnessWgsl } from './wall-firmness.wgsl.ts';
import { wallMotionWgsl } from './wall-motion.wgsl.ts';

export const clockWgsl = ({ curvedSpeeds }: Features) => wgsl`
${wallMotionWgsl}
${wallFirmnessWgsl}
${platenWgsl}

// Only what needs less than the ceiling reports its stable step. Staying a little below the last report, and trying
// a longer step only now and then, keeps nearly every element off the atomic.
const HEADROOM = 0.995;
const GROWTH_PERIOD = 16u;
const GROWTH = 1.25;
const REANCHOR_PERIOD = 64u;

// A step that followed the stable step up and down would resonate with the vibration that moves it. So the step grows
// only once the squares of the gains on offer add up to PATIENCE, and then only as far as all those offers allowed.
const PATIENCE = 0.05;

fn forgetOffers(variant: u32) {
  clocks[variant].offeredGain = 0.0;
  clocks[variant].leastOffer = UNBOUNDED;
}

fn chooseStep(variant: u32) -> f32 {
  let reported = select(variants[variant].oddStepBits, variants[variant].evenStepBits, (clocks[variant].steps & 1u) == 0u);
  let ceiling = clocks[variant].stepCeiling;
  let last = clocks[variant].step;
  var offer = ceiling;
  var mustChange = last == 0.0 || ceiling < last;
  if (reported != NONE) {
    offer = HEADROOM * bitcast<f32>(reported);
    mustChange |= bitcast<f32>(reported) < last;
  }
  if (mustChange) {
    forgetOffers(variant);
    return offer;
  }
  if (ceiling == last) { return last; }

  let gain = offer / last - 1.0;
  let least = min(clocks[variant].leastOffer, offer);
  clocks[variant].leastOffer = least;
  clocks[variant].offeredGain += gain * gain;
  if (clocks[variant].offeredGain < PATIENCE) { return last; }
  forgetOffers(variant);
  return select(last, least, HEADROOM * least > last);
}

fn advanceClock(variant: u32) {
  let failed = variants[variant].failure != NONE;
  if (variants[variant].hold != 0u || failed) {
    clocks[variant].waitedSlots += u32(!failed && (variants[variant].hold & ENDED) == 0u);
    clocks[variant].advancing = 0u;
    clocks[variant].ending = u32(failed);
    return;
  }

  let step = chooseStep(variant);
  for (var i = 0u; i < settings[variant].wallCount; i++) {
    let index = settings[variant].firstWall + i;
    var wall = settleWall(variant, index);
    let impulse = lastImpulse(variant, index);
    wall.firmness = firmnessAfter(variant, index, impulses[index].nearMass);
    impulses[index] = Impulse();
    // The nodes need the plane's speed before their force is known. The plane makes up the difference a step later.
    wall.planeSpeed = wall.speed.x + wall.speed.y - wall.lead / step;
    #if ${curvedSpeeds}
    if (wall.speedCurve != NONE) { wall.planeSpeed *= readCurve(wall.speedCurve, clocks[variant].time.x + (clocks[variant].time.y + 0.5 * step)).value; }
#endif
    walls[index] = wall;
    if (index == settings[variant].platen && settings[variant].relaxing == 0u) { clocks[variant].finish = watchPlaten(variant, wall, impulse, step); }
  }

  let steps = clocks[variant].steps + 1u;
  let time = accumulate(clocks[variant].time, step, settings[variant].timeQuantum);
  clocks[variant].steps = steps;
  clocks[variant].time = time;
  clocks[variant].previousStep = clocks[variant].step;
  clocks[variant].step = step;
  clocks[variant].stepCeiling = min(step * select(1.0, GROWTH, steps % GROWTH_PERIOD == 0u), settings[variant].largestStep);
  clocks[variant].crawlSteps = select(max(clocks[variant].crawlSteps, 1u) - 1u, clocks[variant].crawlSteps + 1u, step < settings[variant].crawlStep);
  clocks[variant].topSpeed = bitcast<f32>(variants[variant].topSpeedBits);
  clocks[variant].advancing = 1u;
  clocks[variant].ending = u32(time.y - 0.5 * step >= settings[variant].endTime - time.x || steps >= settings[variant].stepLimit || clocks[variant].finish != 0u);

  // With contact, a node's offset doubles as its movement since the last search.
  let searched = variants[variant].side != variants[variant].keptSide;
  clocks[variant].reanchoring = u32(select(steps % REANCHOR_PERIOD == 0u, searched, settings[variant].margin > 0.0));
  clocks[variant].shedding = u32(variants[variant].erosions != clocks[variant].erosionsSeen);
  clocks[variant].erosionsSeen = variants[variant].erosions;
}
`;
