/**
 * For a material that carries its deformation as state. A shell measures strain at the end of the step, in a frame that
 * follows its sides. That is right to first order only, and the rest would build up into a permanent set.
 */
import { wgsl } from '../preprocessor.ts';

export const finiteStrainWgsl = (isOn: boolean, finiteStrain: boolean) => wgsl`
const FINITE_STRAIN = ${finiteStrain};

#if ${isOn}
// What the membrane strain lacks of the step's logarithmic strain, and the material's turn within the frame.
var<private> finiteStep: vec4f;

fn turnOfLine(line: vec2f, movement: mat2x2f) -> f32 {
  let moved = movement * line;
  return (line.x * moved.y - line.y * moved.x) / dot(line, line + moved);
}
#endif

// The frame turns by the mean of the turns of the two \`sides\`. \`shift\` is in that frame, and still has its false stretch.
fn followMaterial(shift: mat3x4f, bx: vec4f, by: vec4f, sides: mat2x2f) {
#if ${isOn}
  let alongX = bx * shift;
  let alongY = by * shift;
  let gradient = mat2x2f(alongX.xy, alongY.xy);
  let squares = transpose(gradient) * gradient;
  let tilt = vec2f(alongX.z, alongY.z);
  let almansi = 0.5 * (gradient + transpose(gradient) - squares - mat2x2f(tilt * tilt.x, tilt * tilt.y));
  // The series of -ln(I - 2 almansi) / 2.
  let beyond = almansi * (almansi + (4.0 / 3.0) * almansi * almansi);
  let strain = almansi + beyond;
  let undoing = 0.5 * strain * strain - strain;
  let spin = 0.5 * (turnOfLine(sides[0], undoing) + turnOfLine(sides[1], undoing));
  let drill = 0.5 * (alongX.y - alongY.x);
  let lacking = beyond - 0.5 * squares;
  // The strain is taken halfway through the turn.
  let turning = spin * vec3f(strain[0].y, -strain[0].y, strain[1].y - strain[0].x);
  finiteStep = vec4f(vec3f(vec2f(lacking[0].x, lacking[1].y) + 0.5 * drill * drill, 2.0 * lacking[0].y) + turning, spin);
#endif
}
`;
