/**
 * Rigid bodies: one workgroup for each, or for several that joints connect. The angular momentum takes the moments, and
 * the spin follows from it and the inertia at the middle of the step, so a free body keeps its momentum exactly.
 */
import { algebraWgsl } from '../algebra.wgsl.ts';
import type { Features } from '../features.ts';
import { kernel } from '../kernel.ts';
import { NODE_BINDINGS, nodeStepWgsl } from '../nodes/node-step.wgsl.ts';
import { wallPenaltyWgsl } from '../nodes/wall-penalty.wgsl.ts';
import { wgsl } from '../preprocessor.ts';
import { Body, BodyConstants, BodyLoad, Linkage } from './body-records.ts';
import { jointsWgsl } from './joints.wgsl.ts';

/** The steps in which the coarse parts of a velocity and an orientation go. */
export const BODY_QUANTUM = 1 / 1024;

export const bodiesKernel = (features: Features) =>
  kernel(
    'bodies',
    { ...NODE_BINDINGS, bodies: 'write' },
    wgsl`
${nodeStepWgsl(features)}
${wallPenaltyWgsl}
${algebraWgsl}
${Body.wgsl()}
${Linkage.readerWgsl()}
${BodyConstants.readerWgsl()}
${BodyLoad.readerWgsl()}

fn constantsOf(linkage: Linkage, body: u32) -> BodyConstants { return loadBodyConstants(linkage.bodyTable + body * ${BodyConstants.words}u); }
fn armOf(index: u32, node: Node) -> vec3f { return fenced(node.anchor - bodies[index].anchor) + (node.offset - bodies[index].offset); }
fn velocityOf(index: u32) -> vec3f { return bodies[index].coarseVelocity + bodies[index].fineVelocity; }

fn initialInertia(constants: BodyConstants) -> mat3x3f {
  return symmetric(vec3f(constants.xx, constants.yy, constants.zz), vec3f(constants.xy, constants.yz, constants.zx));
}

// A bound on a point's acceleration for a unit force on it.
fn mobilityAt(index: u32, constants: BodyConstants, arm: vec3f) -> f32 {
  let lever = crossing(arm * rotationOf(bodies[index].coarseOrientation + bodies[index].fineOrientation));
  return constants.moving + constants.turning * traceOf(transpose(lever) * inverseOf(initialInertia(constants)) * lever);
}

// The impulse of the elements and its moment, then those of contact. The first has the contact's stiffness as its w.
var<workgroup> laneSums: array<mat4x4f, LANES>;

fn gatherNode(variant: u32, index: u32, constants: BodyConstants, at: u32) -> mat4x4f {
  let node = nodes[at];
  let arm = armOf(index, node);
  let load = internalLoad(node);
  let interval = intervalOf(variant);
  let contact = takeContactKick(variant, at);
  var stiffness = 0.0;
  if (contact.stiffness > 0.0) {
    stiffness = contact.stiffness * mobilityAt(index, constants, arm) / node.inverseMass;
    limitStep(variant, 0.5 * lastStep(variant) / max(bitcast<f32>(tallies[at].hasteBits), 1e-10));
    tallies[at].hasteBits = 0u;
  }
  let pushed = pushByWalls(variant, at, node, constants.mass, f32(constants.nodeCount), true);
  let impulse = contact.kick * (interval / (node.inverseMass * lastStep(variant))) + pushed.impulse;
  if (pushed.work != 0.0) { tallies[at].contactWork += pushed.work; }
  tallyImpulses(variant, at, node.flags & ~REACTING, impulse, vec3f());
  return mat4x4f(
    vec4f(-interval * load.force, stiffness),
    vec4f(-interval * (load.moment + cross(arm, load.force)), 0.0),
    vec4f(impulse, 0.0),
    vec4f(cross(arm, impulse), 0.0),
  );
}

// Mass damping's share of the momentum.
fn dragOf(variant: u32) -> f32 {
  let drag = settings[variant].massDamping * intervalOf(variant);
  return drag / (1.0 + 0.5 * drag);
}

fn loadBody(variant: u32, index: u32, constants: BodyConstants, sums: mat4x4f) {
  var loads = mat2x3f(constants.mass * settings[variant].gravity, vec3f());
  for (var i = 0u; i < constants.loadCount; i++) {
    let load = loadBodyLoad(constants.loadTable + i * ${BodyLoad.words}u);
    loads += mat2x3f(load.forceX, load.forceY, load.forceZ, load.momentX, load.momentY, load.momentZ) * factorAt(load.curve, loadTime(variant, 1.0));
  }
  loads *= intervalOf(variant);
  bodies[index].loadImpulse = loads[0];
  bodies[index].loadTwist = loads[1];
  bodies[index].contactImpulse = sums[2].xyz;
  bodies[index].contactTwist = sums[3].xyz;
  bodies[index].impulse = sums[0].xyz + sums[2].xyz + loads[0] - dragOf(variant) * constants.mass * velocityOf(index);
  bodies[index].twist = sums[1].xyz + sums[3].xyz + loads[1] - dragOf(variant) * bodies[index].angularMomentum;
  limitByContact(variant, tables[constants.nodeTable], sums[0].w);
}

// How a body would move in this step, under its impulses so far.
struct Motion {
  change: vec3f,
  velocity: vec3f,
  spin: vec3f,
  free: vec3f,
  freeSpin: vec3f,
  inertia: mat3x3f,
  // The change in spin for each impulse of moment.
  ease: mat3x3f,
}

fn predict(variant: u32, index: u32, constants: BodyConstants) -> Motion {
  let hold = holdOf(variant, constants.held, constants.drives);
  let spinHold = spinHoldOf(variant, constants.held, constants.drives);
  let needed = (hold.velocity - bodies[index].coarseVelocity) - bodies[index].fineVelocity;
  let change = select(needed, bodies[index].impulse / constants.mass, hold.free > vec3f());
  var motion = Motion(change, select(hold.velocity, velocityOf(index) + change, hold.free > vec3f()), bodies[index].spin, hold.free, spinHold.free, mat3x3f(), mat3x3f());

  let initial = initialInertia(constants);
  let orientation = bodies[index].coarseOrientation + bodies[index].fineOrientation;
  let mask = diagonal(spinHold.free);
  let held = (1.0 - spinHold.free) * spinHold.velocity;
  for (var iteration = 0; iteration < 3; iteration++) {
    let rotation = rotationOf(orientation + reorientation(0.5 * clocks[variant].step * motion.spin, orientation));
    motion.inertia = rotation * initial * transpose(rotation);
    motion.ease = mask * inverseOf(mask * motion.inertia * mask + diagonal((1.0 - spinHold.free) * traceOf(initial))) * mask;
    motion.spin = held + motion.ease * (bodies[index].angularMomentum + bodies[index].twist - motion.inertia * held);
  }
  return motion;
}

${features.joints ? jointsWgsl : 'fn solveJoints(linkage: Linkage) {}'}

// Takes on the new motion, and enters each force's work in the ledger at the body's first node.
fn settleBody(variant: u32, index: u32, constants: BodyConstants) {
  let body = bodies[index];
  let motion = predict(variant, index, constants);
  let reaction = (1.0 - motion.free) * (constants.mass * motion.change - body.impulse);
  let reactionTwist = (1.0 - motion.freeSpin) * (motion.inertia * motion.spin - body.angularMomentum - body.twist);
  let angularMomentum = body.angularMomentum + (body.twist + reactionTwist);
  let velocity = motion.velocity - 0.5 * motion.change;
  let spin = 0.5 * (body.spin + motion.spin);

  let at = tables[constants.nodeTable];
  tallies[at].contactWork -= dot(body.contactImpulse, velocity) + dot(body.contactTwist, spin);
  tallies[at].externalWork += dot(body.loadImpulse + reaction, velocity) + dot(body.loadTwist + reactionTwist, spin);
  tallies[at].dampingWork += dragOf(variant) * (constants.mass * dot(velocityOf(index), velocity) + dot(body.angularMomentum, spin));
  tallies[at].kinetic = 0.5 * (constants.mass * dot(motion.velocity, motion.velocity) + dot(angularMomentum, motion.spin));
  tallyImpulses(variant, at, nodes[at].flags, vec3f(), reaction);

  let fine = body.fineVelocity + motion.change;
  let carried = round(fine / ${BODY_QUANTUM}) * ${BODY_QUANTUM};
  bodies[index].coarseVelocity = body.coarseVelocity + carried;
  bodies[index].fineVelocity = fine - carried;
  bodies[index].spin = motion.spin;
  bodies[index].angularMomentum = angularMomentum;
}

// After its nodes, which measure their arms from where it was.
fn moveBody(variant: u32, index: u32) {
  let body = bodies[index];
  let step = clocks[variant].step;
  let offset = body.offset + velocityOf(index) * step;
  let shifted = round(offset / settings[variant].lengthQuantum) * settings[variant].lengthQuantum;
  bodies[index].anchor = body.anchor + shifted;
  bodies[index].offset = offset - shifted;
  let fine = body.fineOrientation + reorientation(body.spin * step, body.coarseOrientation + body.fineOrientation);
  let turned = round(fine / ${BODY_QUANTUM}) * ${BODY_QUANTUM};
  bodies[index].coarseOrientation = body.coarseOrientation + turned;
  bodies[index].fineOrientation = fine - turned;
}

fn solveLinkage(linkage: Linkage, lane: u32) {
  let variant = linkage.variant;
  let step = clocks[variant].step;
  for (var body = 0u; body < linkage.bodyCount; body++) {
    let constants = constantsOf(linkage, body);
    var sums = mat4x4f();
    for (var i = lane; i < constants.nodeCount; i += LANES) {
      sums += gatherNode(variant, linkage.firstBody + body, constants, tables[constants.nodeTable + i]);
    }
    laneSums[lane] = sums;
    workgroupBarrier();
    if (lane == 0u) {
      for (var other = 1u; other < min(constants.nodeCount, LANES); other++) { sums += laneSums[other]; }
      loadBody(variant, linkage.firstBody + body, constants, sums);
    }
    workgroupBarrier();
  }
  if (lane == 0u) {
    solveJoints(linkage);
    for (var body = 0u; body < linkage.bodyCount; body++) { settleBody(variant, linkage.firstBody + body, constantsOf(linkage, body)); }
  }
  storageBarrier();
  for (var body = 0u; body < linkage.bodyCount; body++) {
    let constants = constantsOf(linkage, body);
    let index = linkage.firstBody + body;
    let spin = bodies[index].spin;
    for (var i = lane; i < constants.nodeCount; i += LANES) {
      let at = tables[constants.nodeTable + i];
      let node = nodes[at];
      moveNode(variant, at, node, velocityOf(index) + swing(spin * step, armOf(index, node)) / step, spin);
    }
  }
  storageBarrier();
  for (var body = lane; body < linkage.bodyCount; body += LANES) { moveBody(variant, linkage.firstBody + body); }
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(num_workgroups) groups: vec3u, @builtin(local_invocation_index) lane: u32) {
  let table = settings[0].linkageTable;
  for (var item = group.x; item < tables[table]; item += groups.x) {
    let linkage = loadLinkage(table + 1u + item * ${Linkage.words}u);
    if (clocks[linkage.variant].advancing != 0u) { solveLinkage(linkage, lane); }
  }
}
`,
  );
