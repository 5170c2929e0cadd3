/** The spring that keeps two things apart. It grows without bound as they meet, and the step shortens to match. */
import { wgsl } from '../preprocessor.ts';

export const penaltyWgsl = wgsl`
// The share of the remaining distance that may be closed in one step.
const CLOSING_SHARE = 0.2;
// A spring asks for its step this many steps before it is met, since the clock hears of it one step late.
const FORESIGHT = 3.0;

// The depth's mean from a step before to a step after, counting only where it is positive. Central differences then
// give back what the spring took, wherever in a step it is met or left. \`travel\` is a step's change in depth.
fn meanDepth(depth: f32, travel: f32) -> f32 {
  if (abs(depth) >= abs(travel)) { return max(depth, 0.0); }
  let deepest = depth + abs(travel);
  return deepest * deepest / (4.0 * abs(travel));
}

// The first step's forces act for half a step. A wall's spring that is only then being met missed the half before, and
// would give back 3 % more energy than it took. So its force counts twice.
fn startFactor(isFirstStep: bool, depth: f32, travel: f32) -> f32 { return select(1.0, 2.0, isFirstStep && depth < 0.1 * travel); }

struct Penalty {
  force: f32,
  // Its share of the stability limit: a mass times (frequency x step)^2.
  load: f32,
  // The step's travel over what it may be.
  haste: f32,
}

// It starts to press when \`distance\` falls to \`gap\`. \`dampingRatio\` is a share of critical.
fn penalty(stiffness: f32, mass: f32, dampingRatio: f32, gap: f32, distance: f32, closing: f32, step: f32) -> Penalty {
  let squeeze = max(gap / distance, 1.0);
  let tangentStiffness = stiffness * squeeze * squeeze * (2.0 * squeeze - 1.0);
  let damping = select(0.0, 2.0 * dampingRatio * sqrt(tangentStiffness * mass), distance < gap);
  let force = max(stiffness * meanDepth(gap - distance, closing * step) * squeeze * squeeze + damping * closing, 0.0);
  // Gershgorin's bound: the weights' sizes add up to 2. A pair that closes fast claims the whole budget.
  let haste = max(closing, 0.0) * step / (CLOSING_SHARE * distance);
  return Penalty(force, 2.0 * step * (tangentStiffness * step + damping) + 4.0 * STIFFNESS_BUDGET * mass * haste * haste, haste);
}
`;
