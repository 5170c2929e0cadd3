/** Principal values and axes by Jacobi's method, which stays accurate where values coincide. It needs `cellsWgsl`. */
import { wgsl } from '../../preprocessor.ts';

export const principalAxesWgsl = wgsl`
struct Principal { values: vec3f, axes: mat3x3f }

fn principalOf(tensor: Tensor) -> Principal {
  var values = tensor.normal;
  // Each is opposite its axis: 23, 13 and 12.
  var shears = tensor.shear.zyx;
  var axes = mat3x3f(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0);
  let negligible = 1e-7 * largestOf(abs(values) + abs(shears)) + 1e-18;
  for (var turn = 0; turn < 15 && largestOf(abs(shears)) > negligible; turn++) {
    // A turn about the third axis clears 12, and then the axes change names.
    if (abs(shears.z) > negligible) {
      let gap = 0.5 * (values.y - values.x) / shears.z;
      let tangent = select(-1.0, 1.0, gap >= 0.0) / (abs(gap) + sqrt(1.0 + gap * gap));
      let cosine = inverseSqrt(1.0 + tangent * tangent);
      values += tangent * shears.z * vec3f(-1.0, 1.0, 0.0);
      shears = cosine * vec3f(shears.x + tangent * shears.y, shears.y - tangent * shears.x, 0.0);
      axes = mat3x3f(cosine * (axes[0] - tangent * axes[1]), cosine * (axes[1] + tangent * axes[0]), axes[2]);
    }
    values = values.yzx;
    shears = shears.yzx;
    axes = mat3x3f(axes[1], axes[2], axes[0]);
  }
  return Principal(values, axes);
}

fn alongAxes(values: vec3f, axes: mat3x3f) -> Tensor {
  let m = mat3x3f(axes[0] * values.x, axes[1] * values.y, axes[2] * values.z) * transpose(axes);
  return Tensor(vec3f(m[0].x, m[1].y, m[2].z), vec3f(m[0].y, m[0].z, m[1].z));
}

// Only the excess is turned back, so that a stress within its limits gathers no rounding error.
fn limitPrincipal(stress: Tensor, least: f32, most: f32) -> Tensor {
  let principal = principalOf(stress);
  return plusScaled(stress, alongAxes(clamp(principal.values, vec3f(least), vec3f(most)) - principal.values, principal.axes), 1.0);
}
`;
