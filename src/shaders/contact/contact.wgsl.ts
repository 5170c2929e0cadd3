/**
 * Contact forces, one invocation a candidate pair; the first workgroup runs the clock instead. The penalty grows
 * without bound as two mid-surfaces meet, and the nodes shorten the step to match, so faces cannot cross.
 */
import { isTallyWide, pairOf, tallyOf, type Features } from '../features.ts';
import { kernel, type Kernel } from '../kernel.ts';
import { clockWgsl } from '../nodes/clock.wgsl.ts';
import { wgsl } from '../preprocessor.ts';
import { Element } from '../elements/element-records.ts';
import { Impulse } from '../nodes/wall-records.ts';
import { Node, RIGID_CONTACT_MASS, Variant } from '../records.ts';
import { beneathWgsl } from './beneath.wgsl.ts';
import { kickWgsl } from './kick.wgsl.ts';
import { proximityWgsl } from './proximity.wgsl.ts';

const pairForceWgsl = (features: Features) => wgsl`
${Node.wgsl()}
${tallyOf(features).wgsl(['kickX', 'kickY', 'kickZ', 'stiffness', ...(isTallyWide(features) ? (['depthBits', 'hasteBits'] as const) : [])])}
${Element.wgsl()}
${pairOf(features).wgsl()}
${proximityWgsl(features)}
${kickWgsl}

// Of critical, on the closing speed. It stops touching faces from rattling.
const CONTACT_DAMPING = 0.1;
// The share of the remaining distance that a pair may close in one step.
const CLOSING_SHARE = 0.2;
// Of one pair's velocity change: a quarter of what the sum can hold.
const MOST_QUANTA = 536870912.0;

// \`impulse\` acts over the last step; \`stiffness\` is multiplied by that step squared.
fn kickNode(variant: u32, index: u32, weight: f32, impulse: vec3f, stiffness: f32) {
  if (weight == 0.0) { return; }
  let share = weight * nodes[index].inverseMass;
  let kick = vec3i(round(clamp(share * impulse / settings[variant].kickQuantum, vec3f(-MOST_QUANTA), vec3f(MOST_QUANTA))));
  atomicAdd(&tallies[index].kickX, kick.x);
  atomicAdd(&tallies[index].kickY, kick.y);
  atomicAdd(&tallies[index].kickZ, kick.z);
  atomicAdd(&tallies[index].stiffness, 1u + u32(min(abs(share) * stiffness, 1024.0) / STIFFNESS_QUANTUM));
}

// Erosion takes effect at once; the candidates catch up at the next search.
fn isIntact(pair: Pair) -> bool {
  let flags = nodes[pair.nodes.x].flags | nodes[pair.nodes.y].flags | nodes[pair.nodes.z].flags
    | nodes[pair.nodes.w].flags | nodes[pair.point].flags;
  return (flags & LOOSE) == 0u && (pair.face == NONE || (elements[pair.face].flags & ALIVE) != 0u);
}

// A spring that sticks, and slips at Coulomb's limit.
fn frictionForce(before: vec3f, normal: vec3f, slip: vec3f, stiffness: f32, limit: f32) -> vec3f {
  let trial = before - stiffness * slip;
  let tangential = trial - dot(trial, normal) * normal;
  return tangential * min(limit * inverseSqrt(max(dot(tangential, tangential), 1e-30)), 1.0);
}

// \`firmness\` scales the pair's stiffness.
fn pressPair(variant: u32, index: u32, pair: Pair, near: Proximity, firmness: f32) {
  let a = nodes[pair.nodes.x];
  let b = nodes[pair.nodes.y];
  let c = nodes[pair.nodes.z];
  let d = nodes[pair.nodes.w];
  let point = nodes[pair.point];
  let pointWeight = f32(pair.face != NONE);
  let velocity = mat4x3f(a.velocity, b.velocity, c.velocity, d.velocity) * near.weights + pointWeight * point.velocity;
  var mass = firmness / max(max(max(a.inverseMass, b.inverseMass), max(c.inverseMass, d.inverseMass)), point.inverseMass);
#if ${features.bodies}
  // Two bodies would be too stiff for the step in which they first touch, and part faster than they met.
  if ((a.flags & b.flags & c.flags & d.flags & point.flags & RIGID) != 0u) { mass /= ${RIGID_CONTACT_MASS}.0; }
#endif

  let step = variants[variant].lastStep;
  let distance = max(length(near.separation), 1e-4 * pair.gap);
  let normal = near.separation / distance;
  let closing = -dot(velocity, normal);
  let stiffness = settings[variant].contactRateSquared * mass;
  let squeeze = pair.gap / distance;
  let tangentStiffness = stiffness * squeeze * squeeze * (2.0 * squeeze - 1.0);
  let damping = 2.0 * CONTACT_DAMPING * sqrt(tangentStiffness * mass);
  let pressure = max(stiffness * (pair.gap - distance) * squeeze * squeeze + damping * closing, 0.0);
  let friction = frictionForce(pair.frictionForce, normal, velocity * step, stiffness, ${features.mixed ? 'pair.friction' : 'settings[variant].friction'} * pressure);
  pairs[index].frictionForce = friction;
  pairs[index].wake = TOUCHING;

  // Gershgorin's bound: the weights' sizes add up to 2. A pair that closes fast claims the whole budget.
  let haste = max(closing, 0.0) * step / (CLOSING_SHARE * distance);
  let load = 2.0 * step * (tangentStiffness * step + damping) + 4.0 * STIFFNESS_BUDGET * mass * haste * haste;
  #if ${features.bodies}
  // A body is far heavier than its nodes, so between two of them that would not do. As bits, -0 is above all.
  if ((a.flags & RIGID) != 0u && haste > 0.0) { atomicMax(&tallies[pair.nodes.x].hasteBits, bitcast<u32>(haste)); }
#endif
  let impulse = (pressure * normal + friction) * step;
  for (var corner = 0; corner < 4; corner++) { kickNode(variant, pair.nodes[corner], near.weights[corner], impulse, load); }
  kickNode(variant, pair.point, pointWeight, impulse, load);
}

#if ${features.solidContact}
${beneathWgsl}

// Solids are stiffer through their depth than shells across theirs.
const SOLID_FIRMNESS = 3.0;

// Returns how far the node is from touching, or TOUCHING.
fn pressSolid(variant: u32, index: u32, pair: Pair, places: mat4x3f) -> f32 {
  let under = beneath(pair, places);
  let depth = under.depth - pair.allowance;
  if (depth <= 0.0 || under.share == 0.0 || depth >= pair.gap || !isIntact(pair)) { return max(-depth, 0.0); }
  if (pair.wake != TOUCHING) {
    // A node that is deeper than it could have come through this face, or a neighbour, has come in by another side.
    let velocities = mat4x3f(nodes[pair.nodes.x].velocity, nodes[pair.nodes.y].velocity, nodes[pair.nodes.z].velocity, nodes[pair.nodes.w].velocity);
    let closing = max(dot(velocities * under.weights - nodes[pair.point].velocity, under.normal), 0.0);
    let lately = closing * variants[variant].lastStep * f32(settings[variant].searchPeriod + 2u);
    if (depth > 1.5 * tallies[pair.point].depth + lately + 0.01 * pair.gap) { return 0.0; }
  }
  atomicMax(&tallies[pair.point].depthBits, bitcast<u32>(under.depth));
  pressPair(variant, index, pair, Proximity((pair.gap - depth) * under.normal, -under.weights, true), SOLID_FIRMNESS * under.share);
  return TOUCHING;
}
#endif

// \`reach\` bounds how far any node has moved since the search. Most candidates sleep through most steps.
fn solvePair(variant: u32, index: u32, reach: f32) {
  if (reach < pairs[index].wake) { return; }
  let pair = pairs[index];
  let origin = nodes[pair.nodes.x];
  let places = mat4x3f(
    between(origin, nodes[pair.nodes.y]),
    between(origin, nodes[pair.nodes.z]),
    between(origin, nodes[pair.nodes.w]),
    between(origin, nodes[pair.point]),
  );
  var sleep = 0.0;
  if (${features.solidContact ? 'pair.isSigned != 0u' : 'false'}) {
#if ${features.solidContact}
    let distance = pressSolid(variant, index, pair, places);
    if (distance == TOUCHING) { return; }
    sleep = sleepFor(distance, 0.0);
#endif
  } else {
    let near = proximity(pair, places);
    if (near.bears && dot(near.separation, near.separation) < pair.gap * pair.gap && isIntact(pair)) {
      pressPair(variant, index, pair, near, 1.0);
      return;
    }
    sleep = sleepFor(length(near.separation), pair.gap);
  }
  if (pair.wake == TOUCHING) { pairs[index].frictionForce = vec3f(); }
  pairs[index].wake = reach + sleep;
}
`;

export const contactKernel = (features: Features): Kernel =>
  kernel(
    features.contact ? 'contact' : 'clock',
    {
      settings: 'uniform',
      clocks: 'write',
      variants: 'uniform',
      walls: 'write',
      impulses: 'write',
      ...(features.curvedSpeeds && { tables: 'read' }),
      ...(features.contact && { nodes: 'read', tallies: 'write', elements: 'read', pairs: 'write' }),
    },
    wgsl`
${Variant.wgsl()}
${Impulse.wgsl()}
${clockWgsl(features)}
${features.contact ? pairForceWgsl(features) : ''}

@compute @workgroup_size(LANES)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let variant = group.y;
  if (group.x == 0u) {
    if (lane == 0u) { advanceClock(variant); }
    return;
  }
#if ${features.contact}
  if (variants[variant].hold != 0u) { return; }
  // The host sizes the dispatch from an old count, so each invocation strides over the list.
  let first = settings[variant].firstPair + variants[variant].side * settings[variant].pairCapacity;
  for (var i = (group.x - 1u) * LANES + lane; i < variants[variant].pairs; i += (groups.x - 1u) * LANES) {
    solvePair(variant, first + i, bitcast<f32>(variants[variant].topSpeedBits) * variants[variant].sinceSearch);
  }
#endif
}
`,
  );
