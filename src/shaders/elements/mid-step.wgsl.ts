import { wgsl } from '../preprocessor.ts';

/** For a point of a solid: from the geometry at the end of a step to that at its middle, where a turn is no strain. */
export const midStepWgsl = wgsl`
// The gradient of the step's movement.
fn midStep(gradient: mat3x3f) -> mat3x3f {
  let half = 0.5 * gradient;
  return gradient + half * (gradient + half * gradient);
}

// \`change\` is the trace of that gradient.
fn midVolume(volume: f32, change: f32) -> f32 { return volume / (1.0 + 0.5 * max(change, -1.0)); }
`;
