/** What every kernel that moves nodes shares: free nodes, those of rigid bodies, and tied ones. */
import { kickWgsl } from '../contact/kick.wgsl.ts';
import { penaltyWgsl } from '../contact/penalty.wgsl.ts';
import { tallyOf, type Features } from '../features.ts';
import type { Bindings } from '../kernel.ts';
import { wgsl } from '../preprocessor.ts';
import { Impulse } from './wall-records.ts';
import { Node, Variant, THICKNESS_TRAVEL } from '../records.ts';
import { gatherWgsl } from './gather.wgsl.ts';
import { prescribedWgsl } from './prescribed.wgsl.ts';
import { STEP_LIMITS, stepLimitWgsl } from './step-limit.wgsl.ts';
import { wallGapWgsl } from './wall-gap.wgsl.ts';

export const NODE_BINDINGS: Bindings = {
  settings: 'uniform',
  clocks: 'uniform',
  walls: 'uniform',
  variants: 'write',
  impulses: 'write',
  nodes: 'write',
  tallies: 'write',
  cornerPairs: 'read',
  tables: 'read',
};

const contactWgsl = ({ solidContact }: Features) => wgsl`
// What contact has done to a node over the last step: a velocity change, and (its frequency x that step)^2.
struct ContactKick {
  kick: vec3f,
  stiffness: f32,
}

fn readContactKick(variant: u32, index: u32) -> ContactKick {
  let stiffness = tallies[index].stiffness;
  if (stiffness == 0u) { return ContactKick(); }
  return ContactKick(vec3f(vec3i(tallies[index].kickX, tallies[index].kickY, tallies[index].kickZ)) * settings[variant].kickQuantum, f32(stiffness) * STIFFNESS_QUANTUM);
}

// The same, and clears it for the next step.
fn takeContactKick(variant: u32, index: u32) -> ContactKick {
  let taken = readContactKick(variant, index);
  if (taken.stiffness > 0.0) {
    tallies[index].kickX = 0;
    tallies[index].kickY = 0;
    tallies[index].kickZ = 0;
    tallies[index].stiffness = 0u;
  }
#if ${solidContact}
  // The memory of a depth outlasts the few steps in which a newly bared face has no pairs yet.
  let depth = tallies[index].depth;
  if (taken.stiffness > 0.0 || depth > 1e-9) {
    tallies[index].depth = max(bitcast<f32>(tallies[index].depthBits), 0.95 * depth);
    tallies[index].depthBits = 0u;
    tallies[index].pressed = bitcast<f32>(tallies[index].pressedBits);
    tallies[index].pressedBits = 0u;
  }
#endif
  return taken;
}

// Keeps the step stable under a node's contact stiffness.
fn limitByContact(variant: u32, index: u32, stiffness: f32) {
  if (stiffness == 0.0) { return; }
  var stable = lastStep(variant) * sqrt(STIFFNESS_BUDGET / stiffness);
  if ((nodes[index].flags & (STIFF | RIGID)) == STIFF) {
    // The squares of the two frequencies add up.
    let elementRate = settings[variant].stepScale / settings[variant].firstStep;
    stable = min(stable, inverseSqrt(elementRate * elementRate + 0.25 * stiffness / (lastStep(variant) * lastStep(variant))));
  }
  // A hard impact may need very short steps for a moment. A jam would need them for good.
  if (stable < select(0.05, 1.0, clocks[variant].crawlSteps > 1000u) * settings[variant].crawlStep) {
    atomicMin(&variants[variant].failure, 4u * (index - settings[variant].firstNode) + JAMMED_CONTACT);
  } else {
    limitStep(variant, stable);
  }
}

// The candidates hold until two nodes could have closed the margin between them.
fn watchCandidates(variant: u32, offset: vec3f, velocity: vec3f) {
  let step = clocks[variant].step;
  let allowed = 0.5 * settings[variant].margin - settings[variant].lengthQuantum;
  let expected = offset + velocity * (step * (1.25 * f32(settings[variant].searchPeriod)));
  let stale = dot(offset, offset) > allowed * allowed;
  if (stale || dot(expected, expected) > allowed * allowed) { atomicStore(&variants[variant].searchWanted, 1u); }
  if (stale) { atomicOr(&variants[variant].hold, STALE_PAIRS); }

  let speed = length(velocity);
  if (speed > clocks[variant].topSpeed) { atomicMax(&variants[variant].topSpeedBits, bitcast<u32>(speed)); }
  limitStep(variant, ${THICKNESS_TRAVEL} * settings[variant].thinnestWall / max(speed, 1e-10));
}
`;

export const nodeStepWgsl = (features: Features) => wgsl`
${Variant.wgsl([...STEP_LIMITS, 'topSpeedBits', 'hold', 'failure', 'searchWanted'])}
${Impulse.wgsl(['coarse', 'fine', 'nearMass'])}
${Node.wgsl()}
${tallyOf(features).wgsl()}
${gatherWgsl(features)}
${stepLimitWgsl}
${prescribedWgsl}
${wallGapWgsl(features)}
${kickWgsl}
${penaltyWgsl}
${contactWgsl(features)}

// The time over which this step's forces act, and the step that contact worked with.
fn intervalOf(variant: u32) -> f32 { return 0.5 * (clocks[variant].previousStep + clocks[variant].step); }
fn lastStep(variant: u32) -> f32 { return select(clocks[variant].previousStep, clocks[variant].step, clocks[variant].steps == 1u); }

// Where a wall takes the crush force, these impulses are the base's.
fn tallyGauge(variant: u32, index: u32, impulse: vec3f) {
  tallies[index].reactionImpulse += dot(impulse, settings[variant].gaugeDirection);
  if (settings[variant].gaugeWall == NONE) { tallyLateral(variant, index, impulse); }
}

// For the crush force and the probes: the impulse on a node from contact and walls, and from what holds it.
fn tallyImpulses(variant: u32, index: u32, flags: u32, contact: vec3f, reaction: vec3f) {
  if ((flags & REACTING) != 0u) { tallyGauge(variant, index, reaction); }
#if ${features.striking}
  if ((flags & STRIKING) != 0u && any(contact != vec3f())) { tallyGauge(variant, index, contact); }
#endif
#if ${features.nodeForces}
  ${['contact', 'reaction'].map((name) => `if (any(${name} != vec3f())) { ${[...'xyz'].map((axis) => `tallies[index].${name}${axis.toUpperCase()} += ${name}.${axis};`).join(' ')} }`).join('\n  ')}
#endif
}

fn moveNode(variant: u32, index: u32, node: Node, velocity: vec3f, spin: vec3f) {
  var offset = node.offset;
  if (clocks[variant].reanchoring != 0u) {
    let carried = round(offset / settings[variant].lengthQuantum) * settings[variant].lengthQuantum;
    nodes[index].anchor = node.anchor + carried;
    offset -= carried;
  }
  offset += velocity * clocks[variant].step;
  nodes[index].offset = offset;
  nodes[index].velocity = velocity;
  nodes[index].spin = spin;

  // Compared as bits, since no adapter promises that NaN compares as it should.
  let speedLimit = settings[variant].speedLimit;
  if (bitcast<u32>(dot(velocity, velocity)) > bitcast<u32>(speedLimit * speedLimit)) {
    atomicMin(&variants[variant].failure, 4u * (index - settings[variant].firstNode) + RUNAWAY_NODE);
    return;
  }
#if ${features.contact}
  if (settings[variant].margin > 0.0) { watchCandidates(variant, offset, velocity); }
#endif
}
`;
