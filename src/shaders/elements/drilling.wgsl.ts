import { wgsl } from '../preprocessor.ts';

/** For a formulation with the row DRILLING. */
export const drillingWgsl = wgsl`
struct Drilling {
  moment: vec4f,   // about the normal, at each corner
  work: f32,
}

// Each node's turn about the normal, less the element's own.
fn drillingMisfit(turn: vec4f, bx: vec4f, by: vec4f, u: vec4f, v: vec4f) -> vec4f { return turn - 0.5 * (dot(bx, v) - dot(by, u)); }

// The forces in the plane that balance the moments.
fn drillingForces(moment: vec4f, bx: vec4f, by: vec4f) -> mat2x4f {
  let couple = dot(moment, vec4f(0.5));
  return mat2x4f(couple * by, -couple * bx);
}

// A weak spring ties each node's turn about the normal to the element's own, after Hughes and Brezzi, Comput. Methods
// Appl. Mech. Eng. 72 (1989) 105. Without it, nodes between facets at an angle turn so as to escape bending, and a
// twisted beam is many times too soft. It need only balance the neighbours' bending, which bounds it in both
// stiffness and strength. \`share\` is each corner's part of the area.
fn resistDrilling(task: Task, share: vec4f, t: f32, area: f32, strength: f32, misfit: vec4f) -> Drilling {
  let stiffness = task.group.shearModulus * t * min(0.01 * area, 4.0 * t * t) * share;
  let capacity = 0.5 * strength * t * t * sqrt(area) * share;
  let before = state[task.state + DRILLING];
  // The mean misfit cannot lock the mesh, so it is held more firmly than the corners' differences.
  let moment = clamp(before + stiffness * (misfit + 20.0 * dot(share, misfit)), -capacity, capacity);
  state[task.state + DRILLING] = moment;
  return Drilling(moment, 0.5 * dot(before + moment, misfit));
}
`;
