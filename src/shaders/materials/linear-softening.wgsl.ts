/** A stress that falls in a straight line over a band one element wide. */
import { wgsl } from '../preprocessor.ts';

export const linearSofteningWgsl = wgsl`
// The least that the final strain can be over the strain at onset. A larger element starts to fail sooner instead.
const LEAST_DUCTILITY = 1.01;

// \`reached\` is the strain and \`ductility\` the final strain, each over that at onset.
fn linearDamage(reached: f32, ductility: f32) -> f32 {
  let last = max(ductility, 1.0001);
  return saturate((1.0 - 1.0 / max(reached, 1.0)) * last / (last - 1.0));
}
`;
