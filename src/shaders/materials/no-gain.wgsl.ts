/** The second law, for a material whose published rules can raise its elastic energy by more than the work done on it. */
import { wgsl } from '../preprocessor.ts';

export const noGainWgsl = wgsl`
// A stress's elastic energy, and its work on the whole of this step's strain, for each volume.
struct StressEnergy { stored: f32, work: f32 }

// The largest share of the new stress whose energy the step has paid for, by the trapezoidal rule.
fn affordableShare(before: StressEnergy, after: StressEnergy) -> f32 {
  let paid = before.stored + 0.5 * before.work;
  let half = 0.5 * after.work;
  if (after.stored <= max(paid + half, 1e-15)) { return 1.0; }
  return saturate((half + sqrt(max(half * half + 4.0 * after.stored * paid, 0.0))) / (2.0 * after.stored));
}
`;
