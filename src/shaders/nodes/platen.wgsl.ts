/** Ends a run when its platen has nothing more to measure: it has met the base, compacted the specimen, or rebounded. */
import { wgsl } from '../preprocessor.ts';

export const platenWgsl = wgsl`
// The force is averaged over stretches of this share of the specimen's length.
const STRETCH = 0.01;
// No absorber is compacted before this share of its length.
const EARLY = 0.6;
// After that, a compacted one pushes back with this many times its largest and its mean force so far.
const OVER_LARGEST = 1.5;
const OVER_MEAN = 3.0;
// A platen has left once it has had no load for this share of the steps so far.
const CLEAR = 0.02;

// Whether the force has risen as it does when the folds or the cells have closed, and still cannot stop the platen.
fn isCompacted(variant: u32, wall: Wall, impulse: f32) -> bool {
  let travel = wall.travel.x + wall.travel.y;
  let room = settings[variant].platenLimit - settings[variant].platenTouch;
  let work = clocks[variant].stretchWork + impulse * wall.planeSpeed;
  let stretch = travel - clocks[variant].stretchStart;
  clocks[variant].stretchWork = work;
  if (stretch < STRETCH * room) { return false; }

  clocks[variant].stretchStart = travel;
  clocks[variant].stretchWork = 0.0;
  let force = work / stretch;
  if (travel - settings[variant].platenTouch < EARLY * room) {
    clocks[variant].earlyWork += work;
    clocks[variant].earlyForce = max(clocks[variant].earlyForce, force);
    return false;
  }
  let mean = clocks[variant].earlyWork / (EARLY * room);
  let speed = wall.speed.x + wall.speed.y;
  let canStop = 0.5 * speed * speed < force * (settings[variant].platenLimit - travel) * wall.inverseMass;
  return mean > 0.0 && force > max(OVER_LARGEST * clocks[variant].earlyForce, OVER_MEAN * mean) && !canStop;
}

fn hasRebounded(variant: u32, wall: Wall, impulse: f32) -> bool {
  let unloadedSteps = select(0u, clocks[variant].unloadedSteps + 1u, impulse == 0.0);
  clocks[variant].unloadedSteps = unloadedSteps;
  return wall.speed.x + wall.speed.y < 0.0 && f32(unloadedSteps) > CLEAR * f32(clocks[variant].steps);
}

// \`impulse\` is what the wall gave in the last step, and \`step\` is the next. Returns a Clock's \`finish\`, or 0.
fn watchPlaten(variant: u32, wall: Wall, impulse: f32, step: f32) -> u32 {
  // The step that is about to be taken is the last that stays short of the limit.
  if (wall.travel.x + wall.travel.y + 2.0 * step * wall.planeSpeed > settings[variant].platenLimit) { return OUT_OF_TRAVEL; }
  if (isCompacted(variant, wall, impulse) && settings[variant].endsCompacted != 0u) { return COMPACTED; }
  if (settings[variant].endsAtRebound != 0u && hasRebounded(variant, wall, impulse)) { return REBOUNDED; }
  return 0u;
}
`;
