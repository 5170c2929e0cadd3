/** Measures of the total strain rate D. A shell or a fibre is taken to keep its volume. */
import { wgsl } from '../preprocessor.ts';

export const totalRatesWgsl = wgsl`
fn normalStrains(increment: Increment) -> vec3f {
  if (IN_FIBRE) { return increment.strain.x * vec3f(1.0, -0.5, -0.5); }
  return vec3f(increment.strain.xy, select(-increment.strain.x - increment.strain.y, increment.through, IN_SOLID));
}

// sqrt(D : D).
fn totalRate(increment: Increment) -> f32 {
  let normal = normalStrains(increment);
  let shears = vec3f(increment.strain.z, increment.shear);
  return sqrt(dot(normal, normal) + 0.5 * dot(shears, shears)) / increment.duration;
}

// sqrt(2/3 D' : D'), which is the axial rate of a bar that flows.
fn deviatoricRate(increment: Increment) -> f32 {
  let normal = normalStrains(increment);
  let spread = normal - normal.yzx;
  let shears = vec3f(increment.strain.z, increment.shear);
  return sqrt(dot(spread, spread) * (2.0 / 9.0) + dot(shears, shears) / 3.0) / increment.duration;
}
`;
