/**
 * What the shells share. A vec4f holds one component at the four corners; a triangle gives its fourth no weight.
 * Strain is measured on the shape at the middle of the step, and forces act on that at its end. A step then undoes
 * itself when it is run backwards, so neither a spin nor a vibration can pump energy.
 * `mesh/time-step.ts` repeats the frequency bound for the first step, where no adapter is at hand.
 */
import { wgsl } from '../preprocessor.ts';

export const shellWgsl = wgsl`
fn isAtFront(task: Task) -> bool {
  let ring = task.element.nodes;
  return ((nodes[ring.x].flags | nodes[ring.y].flags | nodes[ring.z].flags | nodes[ring.w].flags) & FRAYED) != 0u;
}

// The corners relative to the first, and their movement in this step. Each column is one component.
struct Motion {
  position: mat3x4f,
  shift: mat3x4f,
  turn: mat3x4f,
}

fn gatherMotion(task: Task) -> Motion {
  let a = nodes[task.element.nodes.x];
  let b = nodes[task.element.nodes.y];
  let c = nodes[task.element.nodes.z];
  let d = nodes[task.element.nodes.w];
  return Motion(
    transpose(mat4x3f(vec3f(), between(a, b), between(a, c), between(a, d))),
    transpose(mat4x3f(vec3f(), b.velocity - a.velocity, c.velocity - a.velocity, d.velocity - a.velocity)) * task.elapsed,
    transpose(mat4x3f(a.spin, b.spin, c.spin, d.spin)) * task.elapsed,
  );
}

fn middlePosition(motion: Motion) -> mat3x4f { return motion.position - 0.5 * motion.shift; }

// The thickness at the middle of the step over that at its start, which is what a section is integrated over.
fn halfThinning(task: Task, thicknessStrain: f32) -> f32 { return exp(0.5 * task.group.thinning * thicknessStrain); }

// Takes the forces to the thickness at the end of the step, and the work to that at its middle.
fn thinned(section: Resultants, halfway: f32) -> Resultants {
  let ratio = halfway * halfway;
  var result = section;
  result.force *= ratio;
  result.shear *= ratio;
  result.moment *= ratio * ratio;
  result.work *= halfway;
  return result;
}

// A frame that lies evenly between two directions in the surface, so that it does not depend on node order.
fn bisectingFrame(alongXi: vec3f, alongEta: vec3f) -> mat3x3f {
  let xi = normalize(alongXi);
  let eta = normalize(alongEta);
  let bisector = normalize(xi + eta);
  let across = normalize(eta - xi);
  return mat3x3f(0.70710678 * (bisector - across), 0.70710678 * (bisector + across), cross(bisector, across));
}

// The symmetric gradient (xx, yy, 2 xy) of the field (u, v).
fn planeStrain(bx: vec4f, by: vec4f, u: vec4f, v: vec4f) -> vec3f {
  return vec3f(dot(bx, u), dot(by, v), dot(by, u) + dot(bx, v));
}

// The corner forces that do work against planeStrain.
fn planeForces(bx: vec4f, by: vec4f, resultant: vec3f) -> mat2x4f {
  return mat2x4f(bx * resultant.x + by * resultant.z, by * resultant.y + bx * resultant.z);
}

// \`tilt\` holds the moments that do work on the normal's tilt towards x and towards y.
fn storeCorners(task: Task, frame: mat3x3f, force: mat3x4f, tilt: mat2x4f, drill: vec4f) {
  let forces = frame * transpose(force);
  let moments = frame * transpose(mat3x4f(-tilt[1], tilt[0], drill));
  let at = 6u * task.index;
  corners[at] = vec4f(forces[0], moments[0].x);
  corners[at + 1u] = vec4f(moments[0].yz, forces[1].xy);
  corners[at + 2u] = vec4f(forces[1].z, moments[1]);
  corners[at + 3u] = vec4f(forces[2], moments[2].x);
  corners[at + 4u] = vec4f(moments[2].yz, forces[3].xy);
  corners[at + 5u] = vec4f(forces[3].z, moments[3]);
}

// The element's highest frequency, squared, which bounds that of the mesh. The membrane value is exact for an
// isotropic one-point element. Rotary inertia per mass is thickness^2 / 12 + area / 8, so that turning rarely governs.
fn frequencySquared(task: Task, cornerCount: f32, area: f32, bx: vec4f, by: vec4f) -> f32 {
  let xx = dot(bx, bx);
  let yy = dot(by, by);
  let xy = dot(bx, by);
  let mean = 0.5 * (xx + yy);
  let spreadSquared = 0.25 * (xx - yy) * (xx - yy) + xy * xy;
  let coupling = task.group.coupling;
  let membrane = cornerCount * task.group.modulus * (mean + sqrt(mix(spreadSquared, mean * mean, coupling * coupling)));

  let initial = task.element.thickness;
  let gyration = initial * initial / 12.0 + task.element.mass / (8.0 * task.group.density * initial);
  let bending = membrane * task.thickness * task.thickness / (12.0 * gyration);
  let shear = task.group.shearModulus * (cornerCount * (mean + sqrt(spreadSquared)) + 1.0 / gyration);
  let inPlaneShear = cornerCount * task.group.modulus * (1.0 - coupling) * mean;
  return max(max(membrane, inPlaneShear), max(bending, shear)) * area * task.thickness / task.element.mass;
}
`;
