/**
 * Central differences: velocities from the last half step to the next, then positions. Every velocity change is
 * multiplied by the mean momentum of the step, which gives each force's work exactly.
 */
import type { Features } from '../features.ts';
import { kernel, type Kernel } from '../kernel.ts';
import { wgsl } from '../preprocessor.ts';
import { Block, Element } from '../elements/element-records.ts';
import { Pull } from './wall-records.ts';
import { LONGEST_PERIOD } from '../records.ts';
import { NODE_BINDINGS, nodeStepWgsl } from './node-step.wgsl.ts';
import { wallContactWgsl } from './wall-contact.wgsl.ts';

export const nodesKernel = (features: Features): Kernel =>
  kernel(
    'nodes',
    { ...NODE_BINDINGS, elements: 'read', ...(features.crushFront && { state: 'read' }) },
    wgsl`
${nodeStepWgsl(features)}
${Element.wgsl()}
${Block.readerWgsl()}
${Pull.readerWgsl()}
${wallContactWgsl(features)}

// FRAYED if any element at the node has eroded, and LOOSE too if all have.
fn erosionFlags(node: Node) -> u32 {
  var flags = select(LOOSE, 0u, (node.flags & KEPT) != 0u);
  for (var i = 1u; i <= tables[node.adjacency]; i++) {
    let corner = tables[node.adjacency + i];
    if ((corner & PASSIVE) != 0u) { continue; }
    flags = select(flags & ~LOOSE, flags | FRAYED, (elements[elementOf(corner)].flags & ALIVE) == 0u);
  }
  return flags;
}

fn bodyAcceleration(variant: u32, node: Node) -> vec3f {
  var acceleration = settings[variant].gravity;
#if ${features.accelerations}
  let table = settings[variant].accelerationTable;
  for (var i = 0u; i < tables[table]; i++) {
    let pull = loadPull(table + 1u + i * ${Pull.words}u);
    if ((node.flags & pull.group) == pull.group) { acceleration += vec3f(pull.x, pull.y, pull.z) * factorAt(pull.curve, loadTime(variant, 1.0)); }
  }
#endif
  return acceleration;
}

#if ${features.massScaled}
// Takes on the mass that its elements have gained. That arrives already moving, so its energy counts as put in.
fn gainMass(variant: u32, index: u32, node: ptr<function, Node>) {
  var mass = tableFloat(settings[variant].otherMassTable + index - settings[variant].firstNode);
  for (var i = 1u; i <= tables[(*node).adjacency]; i++) {
    let corner = tables[(*node).adjacency + i];
    if ((corner & PASSIVE) != 0u) { continue; }
    let element = elementOf(corner);
    mass += elements[element].mass / f32(loadBlock(tables[element / LANES]).nodeCount);
  }
  let growth = mass * (*node).inverseMass;
  if (growth < 1.0001) { return; }
  let twiceKinetic = dot((*node).velocity, (*node).velocity) / (*node).inverseMass + dot((*node).spin, (*node).spin) / (*node).inverseInertia;
  tallies[index].externalWork += 0.5 * (growth - 1.0) * twiceKinetic;
  (*node).inverseMass /= growth;
  (*node).inverseInertia /= growth;
  nodes[index].inverseMass = (*node).inverseMass;
  nodes[index].inverseInertia = (*node).inverseInertia;
}
#endif

#if ${features.steadyForces}
// The part of a change in velocity that an f32 can add exactly. The rest waits for later steps, so that gravity is not
// rounded away at speed.
fn withSpare(index: u32, velocity: vec3f, change: vec3f) -> vec3f {
  let total = change + vec3f(tallies[index].spareX, tallies[index].spareY, tallies[index].spareZ);
  let powerOfTwo = bitcast<vec3f>(bitcast<vec3u>(velocity) & vec3u(0x7f800000u));
  let quantum = max(powerOfTwo, vec3f(1.0 / 1073741824.0)) / 8388608.0;
  let added = round(total / quantum) * quantum;
  tallies[index].spareX = total.x - added.x;
  tallies[index].spareY = total.y - added.y;
  tallies[index].spareZ = total.z - added.z;
  return added;
}
#endif

fn advanceNode(variant: u32, index: u32) {
  var node = nodes[index];
  if (clocks[variant].shedding != 0u && (node.flags & LOOSE) == 0u) {
    var flags = erosionFlags(node);
    // The face that it is tied to has its energy.
    if ((node.flags & TIED) != 0u) { flags &= ~LOOSE; }
    node.flags |= flags;
    nodes[index].flags = node.flags;
  }
  // A loose node flies on, and takes no further part.
  if ((node.flags & LOOSE) != 0u) {
    nodes[index].offset = node.offset + node.velocity * clocks[variant].step;
    return;
  }
  if (${features.bodies || features.ties} && (node.flags & (RIGID | TIED)) != 0u) { return; }

#if ${features.massScaled}
  if (settings[variant].scaledStep > 0.0) { gainMass(variant, index, &node); }
#endif

  let interval = intervalOf(variant);
  let load = internalLoad(node);
  let fall = bodyAcceleration(variant, node) * interval;
  var contactKick = vec3f();
#if ${features.contact || features.wallSurvey}
  let contact = takeContactKick(variant, index);
  limitByContact(variant, index, contact.stiffness);
  contactKick = contact.kick * (interval / lastStep(variant));
#endif
  var change = fall + contactKick - load.force * (node.inverseMass * interval);
#if ${features.steadyForces}
  change = withSpare(index, node.velocity, change);
#endif
  var velocity = node.velocity + change;
  var spin = node.spin - load.moment * (node.inverseInertia * interval);

  // Damping acts on the mean of the old and new velocities, which is stable at any strength. It takes its share of
  // every later kick too, so a support or a wall must give \`effort\` times the change in velocity that it makes.
  let drag = 0.5 * settings[variant].massDamping * interval;
  let effort = 1.0 + drag;
  velocity -= (drag / effort) * (node.velocity + velocity);
  spin -= (drag / effort) * (node.spin + spin);

  var free = vec3f(1.0);
  var heldKick = vec3f();
  var heldTurn = vec3f();
  if ((node.flags & 63u) != 0u) {
    let drives = ${features.drives ? 'tables[settings[variant].driveTable + index - settings[variant].firstNode]' : 'NONE'};
    let hold = holdOf(variant, node.flags, drives);
    let spinHold = spinHoldOf(variant, node.flags, drives);
    free = hold.free;
    heldKick = effort * (1.0 - free) * (hold.velocity - velocity);
    heldTurn = effort * (1.0 - spinHold.free) * (spinHold.velocity - spin);
    velocity = select(hold.velocity, velocity, free > vec3f());
    spin = select(spinHold.velocity, spin, spinHold.free > vec3f());
  }

  let mass = 1.0 / node.inverseMass;
  // The work of a kick is against the node's movement relative to the wall, so the wall's share is kept apart.
  var wallWork = 0.0;
  var crushKick = vec3f();
  var crushWallWork = 0.0;
  for (var i = 0u; i < settings[variant].wallCount; i++) {
    let wall = settings[variant].firstWall + i;
    let met = wallKick(variant, wall, index, node, velocity, free, interval / effort);
    let kick = effort * (met.push + met.friction);
    if (any(kick != vec3f())) {
      let impulse = mass * dot(kick, walls[wall].direction);
      addWallImpulse(variant, wall, index, mass * kick);
      wallWork += impulse * walls[wall].planeSpeed;
      contactKick += kick;
      velocity += met.push + met.friction;
      if (${features.crushFront} && met.crushing) {
        crushKick = effort * met.push;
        crushWallWork = mass * dot(crushKick, walls[wall].direction) * walls[wall].planeSpeed;
      }
    }
  }

  let momentum = 0.5 * mass * (node.velocity + velocity);
  let angularMomentum = 0.5 * (node.spin + spin) / node.inverseInertia;
  if (any(contactKick != vec3f())) { tallies[index].contactWork += (wallWork - crushWallWork) - dot(contactKick - crushKick, momentum); }
  if (any(crushKick != vec3f())) { tallies[index].crushWork += crushWallWork - dot(crushKick, momentum); }
  if (drag > 0.0) { tallies[index].dampingWork += drag * (dot(node.velocity + velocity, momentum) + dot(node.spin + spin, angularMomentum)); }
  let externalWork = dot(fall + heldKick, momentum) + dot(heldTurn, angularMomentum);
  if (externalWork != 0.0) { tallies[index].externalWork += externalWork; }
  tallyImpulses(variant, index, node.flags, mass * contactKick, mass * heldKick);
  moveNode(variant, index, node, velocity, spin);
}

// Hands the clock's results on. It shares a dispatch with the contact pairs, which therefore cannot read its own.
fn handOn(variant: u32) {
  variants[variant].slots++;
  if (clocks[variant].ending != 0u) { atomicOr(&variants[variant].hold, ENDED); }
  if (clocks[variant].advancing != 0u) {
    variants[variant].lastStep = clocks[variant].step;
    variants[variant].sinceSearch += clocks[variant].step;
    variants[variant].hasStepped = 1u;
    variants[variant].keptSide = variants[variant].side;
    variants[variant].keptPairs = variants[variant].pairs;
    if ((clocks[variant].steps & 1u) == 0u) { atomicStore(&variants[variant].oddStepBits, NONE); } else { atomicStore(&variants[variant].evenStepBits, NONE); }
  } else if ((atomicLoad(&variants[variant].hold) & FULL_PAIRS) != 0u) {
    // When the host makes room depends on timing. Waiting for whole periods leaves no trace of that in the results.
    variants[variant].fullSlots++;
    if (variants[variant].fullSlots % ${LONGEST_PERIOD}u == 0u && variants[variant].pairs <= settings[variant].pairCapacity) {
      atomicAnd(&variants[variant].hold, ~FULL_PAIRS);
      atomicStore(&variants[variant].searchWanted, 1u);
    }
  }
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let variant = group.y;
  let number = group.x * LANES + lane;
  if (number == 0u) { handOn(variant); }
  if (clocks[variant].advancing != 0u && number < settings[variant].nodeCount) { advanceNode(variant, settings[variant].firstNode + number); }
}
`,
  );
