/**
 * The one-point hexahedron of Flanagan and Belytschko, Int. J. Numer. Meth. Eng. 17 (1981) 679, worked in the modes of
 * its shape functions. Stiffness hourglass control acts along the element's own three directions, after Belytschko and
 * Bindeman, Comput. Methods Appl. Mech. Eng. 105 (1993) 225, so that a flat element bends as freely as a cube.
 */
import { wgsl } from '../preprocessor.ts';
import { solidCode, viscousTerm, type SolidCode } from './solid.wgsl.ts';

const hexahedronWgsl = (code: SolidCode) => wgsl`
// A field's terms in xi, eta and zeta; and in eta zeta, zeta xi, xi eta and their product.
struct Modes {
  linear: mat3x3f,
  hourglass: mat4x3f,
}

fn toModes(p: Vectors) -> Modes {
  let sums = mat4x3f(p[1] + p[0], p[2] + p[3], p[5] + p[4], p[6] + p[7]) * 0.125;
  let steps = mat4x3f(p[1] - p[0], p[2] - p[3], p[5] - p[4], p[6] - p[7]) * 0.125;
  let bottom = mat4x3f(sums[1] + sums[0], steps[1] + steps[0], sums[1] - sums[0], steps[1] - steps[0]);
  let top = mat4x3f(sums[3] + sums[2], steps[3] + steps[2], sums[3] - sums[2], steps[3] - steps[2]);
  let both = top + bottom;
  let rise = top - bottom;
  return Modes(mat3x3f(both[1], both[2], rise[0]), mat4x3f(rise[2], rise[1], both[3], rise[3]));
}

// The forces on the nodes that do the same work as these on the modes.
fn toNodes(linear: mat3x3f, hourglass: mat4x3f) -> Vectors {
  let both = mat4x3f(vec3f(), linear[0], linear[1], hourglass[2]) * 0.125;
  let rise = mat4x3f(linear[2], hourglass[1], hourglass[0], hourglass[3]) * 0.125;
  let bottom = both - rise;
  let top = both + rise;
  let sums = mat4x3f(bottom[0] - bottom[2], bottom[0] + bottom[2], top[0] - top[2], top[0] + top[2]);
  let steps = mat4x3f(bottom[1] - bottom[3], bottom[1] + bottom[3], top[1] - top[3], top[1] + top[3]);
  let low = sums - steps;
  let high = sums + steps;
  return Vectors(low[0], high[0], high[1], low[1], low[2], high[2], high[3], low[3]);
}

fn contract(a: mat3x4f, b: mat3x4f) -> f32 { return dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]); }

// A mode that does not vary along a direction only shears it, which is weak where the element is thin that way.
fn weakened(modes: mat3x4f, sides: mat3x3f) -> mat3x4f {
  let squares = vec3f(dot(sides[0], sides[0]), dot(sides[1], sides[1]), dot(sides[2], sides[2]));
  let weak = sqrt(min(squares / max(squares.yzx, squares.zxy), vec3f(1.0)));
  return mat3x4f(modes[0] * vec4f(weak.x, 1.0, 1.0, 1.0), modes[1] * vec4f(1.0, weak.y, 1.0, 1.0), modes[2] * vec4f(1.0, 1.0, weak.z, 1.0));
}

// The volume's gradients in the modes. Over the volume, they give a field's mean gradient.
struct Shape {
  volume: f32,
  byLinear: mat3x3f,
  byHourglass: mat3x3f,
}

fn measureShape(x: Modes) -> Shape {
  let a = x.linear;
  let h = mat3x3f(x.hourglass[0], x.hourglass[1], x.hourglass[2]);
  let byLinear = 8.0 * cofactors(a) - (8.0 / 3.0) * cofactors(h);
  let byHourglass = (8.0 / 3.0) * mat3x3f(
    cross(h[2], a[1]) + cross(a[2], h[1]),
    cross(a[0], h[2]) + cross(h[0], a[2]),
    cross(h[1], a[0]) + cross(a[1], h[0]),
  );
  return Shape((traceOf(transpose(a) * byLinear) + traceOf(transpose(h) * byHourglass)) / 3.0, byLinear, byHourglass);
}

fn solveElement(task: Task) -> Outcome {
  let solid = loadSolid(task.group.section);
  let motion = gatherMotion(task);
  let x = toModes(motion.position);
  let u = toModes(motion.shift);
  let halfway = Modes(x.linear - 0.5 * u.linear, x.hourglass - 0.5 * u.hourglass);
  let middle = measureShape(halfway);
  let dual = transpose(middle.byLinear) * (1.0 / middle.volume);
  let warpDual = transpose(middle.byHourglass) * (1.0 / middle.volume);
  let gradient = u.linear * dual + mat3x3f(u.hourglass[0], u.hourglass[1], u.hourglass[2]) * warpDual;
  let change = traceOf(gradient);

  let frame = turnFrame(task, gradient);
  let end = measureShape(x);
  let volume = end.volume;
  let products = (end.byLinear * transpose(end.byLinear) + end.byHourglass * transpose(end.byHourglass)) * (1.0 / (volume * volume));
  measureSize(task, motion, frame, products, true);
  let point = solvePoint(task, loadMaterial(solid.material), frame, 0u, gradient, change, motion.atFront);
  let inPlane = max(dot(frame[0], products * frame[0]), dot(frame[1], products * frame[1]));
  let shock = meetShock(task, solid, volume, change, traceOf(products), largestValue(products), inPlane);

  let excess = u.hourglass - gradient * halfway.hourglass;
  let at = task.state + HOURGLASS;
  let before = mat3x4f(state[at], state[at + LANES], state[at + 2u * LANES]);
#if ${code.viscous}
  let resisting = excess * hourglassDrag(task, volume, pow(max(volume, 1e-30), 1.0 / 3.0));
  let kept = transpose(resisting);
  let hourglassWork = 0.5 * contract(before + kept, transpose(excess));
#else
  let strain = weakened(transpose(dual * excess), halfway.linear);
  let stiffness = hourglassStiffness(task, solid);
  let flow = hourglassFlow(stiffness, point.response);
  let trial = (before + strain * stiffness) * flow.x;
  let kept = trial * (1.0 / max(sqrt(contract(trial, trial)) / flow.y, 1.0));
  let resisting = end.byLinear * transpose(weakened(kept, x.linear));
  let hourglassWork = 0.5 * middle.volume * contract(before + kept, strain);
#endif
  state[at] = kept[0];
  state[at + LANES] = kept[1];
  state[at + 2u * LANES] = kept[2];

  let stress = point.stress ${viscousTerm(code)} - resisting * transpose(x.hourglass) * (1.0 / volume);
  let warping = stress * end.byHourglass;
  storeForces(task, motion, toNodes(stress * end.byLinear, resisting + mat4x3f(warping[0], warping[1], warping[2], vec3f())), motion.shift);
  return solidOutcome(volume, shock, middle.volume * (point.work + shock.work), hourglassWork, point.response.failed);
}
`;

export const hexahedronCode = (code: SolidCode) =>
  solidCode(code, 8, { label: 'hexahedron', rows: ['HOURGLASS', '', ''], stations: 1, wgsl: hexahedronWgsl(code) });
