/**
 * An element's frame turns with its spin, which in sliding is half of the slide. A ply's fibres do not turn at all, and
 * seen from that frame a crack that slides far would stretch them. So a ply that can crack follows its own axes,
 * 1 on its fibres and 3 normal to its plane, and works in them once it has cracked.
 */
import { wgsl } from '../preprocessor.ts';

/** The axes 1 and 2 in the element's frame, kept as their changes. */
export const AXES_STATE = ['axis1x', 'axis1y', 'axis1z', 'axis2x', 'axis2y', 'axis2z'];

export const plyAxesWgsl = wgsl`
// The shears are 12, 13 and 23.
fn plyTensor(normal: vec3f, shear: vec3f) -> mat3x3f {
  return mat3x3f(normal.x, shear.x, shear.y, shear.x, normal.y, shear.z, shear.y, shear.z, normal.z);
}

fn strainTensor(increment: Increment) -> mat3x3f {
  return plyTensor(vec3f(increment.strain.xy, increment.through), 0.5 * vec3f(increment.strain.z, increment.shear));
}

fn setStressTensor(point: ptr<function, Point>, stress: mat3x3f) {
  (*point).stress = vec3f(stress[0].x, stress[1].y, stress[0].y);
  (*point).shear = stress[2].xy;
  (*point).through = stress[2].z;
}

fn plyAxes(point: ptr<function, Point>) -> mat3x3f {
  let along = normalize(vec3f(1.0 + (*point).axis1x, (*point).axis1y, (*point).axis1z));
  let normal = normalize(cross(along, vec3f((*point).axis2x, 1.0 + (*point).axis2y, (*point).axis2z)));
  return mat3x3f(along, cross(normal, along), normal);
}

// \`strain\` is this step's, in \`axes\`. A shell's ply turns only in its plane, where its frame may lag by \`spin\`.
// A beam's fibre does not turn.
fn turnAxes(point: ptr<function, Point>, axes: mat3x3f, strain: mat3x3f, spin: f32) {
  let turns = vec3f(f32(!IN_FIBRE), vec2f(f32(IN_SOLID))) * vec3f(strain[0].y + spin, strain[0].z, strain[1].z);
  let changes = axes * mat2x3f(0.0, turns.x, turns.y, -turns.x, 0.0, turns.z);
  ${AXES_STATE.map((name, i) => `(*point).${name} += changes[${Math.floor(i / 3)}][${i % 3}];`).join('\n  ')}
}
`;

const inOwnAxesWgsl = wgsl`
${plyAxesWgsl}
fn stressTensor(point: ptr<function, Point>) -> mat3x3f {
  return plyTensor(vec3f((*point).stress.xy, (*point).through), vec3f((*point).stress.z, (*point).shear));
}

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  let before = plyAxes(point);
  turnAxes(point, before, transpose(before) * strainTensor(increment) * before, increment.spin.z);
  let turns = (*point).failureMode != INTACT && !increment.inPlyAxes;
  var after = before;
  var turned = increment;
  if (turns) {
    after = plyAxes(point);
    let middle = 0.5 * (before + after);
    let strain = transpose(middle) * strainTensor(increment) * middle;
    turned.strain = vec3f(strain[0].x, strain[1].y, 2.0 * strain[0].y);
    turned.shear = 2.0 * strain[2].xy;
    turned.through = strain[2].z;
    setStressTensor(point, transpose(before) * stressTensor(point) * before);
  }
  let response = updatePly(material, point, turned);
  if (turns) { setStressTensor(point, after * stressTensor(point) * transpose(after)); }
  return response;
}
`;

const inElementFrameWgsl = wgsl`
fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  return updatePly(material, point, increment);
}
`;

/** Defines `updatePoint` for a law that defines `updatePly`. With `ownAxes`, the law's state has `failureMode` and `AXES_STATE`. */
export const plyPointWgsl = (ownAxes: boolean) => (ownAxes ? inOwnAxesWgsl : inElementFrameWgsl);
