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
import { kickWgsl } from './kick.wgsl.ts';
import { penaltyWgsl } from './penalty.wgsl.ts';
import { proximityWgsl } from './proximity.wgsl.ts';
import { solidContactWgsl } from './solid-contact.wgsl.ts';

const pairForceWgsl = (features: Features) => wgsl`
${Node.wgsl()}
${tallyOf(features).wgsl(['kickX', 'kickY', 'kickZ', 'stiffness', ...(isTallyWide(features) ? (['depthBits', 'pressedBits', 'hasteBits'] as const) : [])])}
${Element.wgsl()}
${pairOf(features).wgsl()}
${proximityWgsl(features)}
${kickWgsl}
${penaltyWgsl}

// The last step. Before there has been one, the first.
fn contactStep(variant: u32) -> f32 {
  let asked = select(NONE, variants[variant].evenStepBits, variants[variant].hasStepped == 0u);
  return bitcast<f32>(min(bitcast<u32>(variants[variant].lastStep), asked));
}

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

// A spring's least frequency, times its gap, for each closing speed.
const STOPPING = 0.7;

// How a pair stands, and how it moves.
struct Touch {
  normal: vec3f,
  distance: f32,
  gap: f32,
  weights: vec4f,
  velocity: vec3f,
  // Scales the pair's stiffness; and the gradient of that.
  firmness: f32,
  slope: vec3f,
}

fn pressPair(variant: u32, index: u32, pair: Pair, touch: Touch) {
  let a = nodes[pair.nodes.x];
  let b = nodes[pair.nodes.y];
  let c = nodes[pair.nodes.z];
  let d = nodes[pair.nodes.w];
  let point = nodes[pair.point];
  var lightest = 1.0 / max(max(max(a.inverseMass, b.inverseMass), max(c.inverseMass, d.inverseMass)), point.inverseMass);
#if ${features.bodies}
  // Between two bodies, a node counts as no more than it weighs.
  if ((a.flags & b.flags & c.flags & d.flags & point.flags & RIGID) != 0u) { lightest /= ${RIGID_CONTACT_MASS}.0; }
#endif

  let step = contactStep(variant);
  let closing = -dot(touch.velocity, touch.normal);
  // A spring must stop the pair within its gap, however thin. It may be changed only while it holds no energy.
  var boost = -pair.wake;
  if (!touches(pair) || touch.distance >= touch.gap + abs(closing) * step) {
    let rate = STOPPING * max(closing, 0.0) / touch.gap;
    boost = max(rate * rate / settings[variant].contactRateSquared, 1.0);
  }
  let mass = touch.firmness * lightest;
  let stiffness = boost * settings[variant].contactRateSquared * mass;
  let spring = penalty(stiffness, mass, ${features.mixed ? 'pair.damping' : 'settings[variant].contactDamping'}, touch.gap, touch.distance, closing, step);
  let friction = frictionForce(pair.frictionForce, touch.normal, touch.velocity * step, stiffness, ${features.mixed ? 'pair.friction' : 'settings[variant].friction'} * spring.force);
  pairs[index].frictionForce = friction;
  pairs[index].wake = -boost;
  var force = spring.force * touch.normal + friction;
#if ${features.solidContact}
  // A pair that gains in firmness gains in energy, which its sliding must pay for. Across a mesh, neighbours' terms cancel.
  let depth = max(touch.gap - touch.distance, 0.0);
  force -= touch.slope * (0.5 * boost * settings[variant].contactRateSquared * lightest * depth * depth * pow(touch.gap / touch.distance, 4.0 / 3.0));
#endif
#if ${features.bodies}
  // A body is far heavier than its nodes, so their load would not slow its step. As bits, -0 is above all.
  if ((a.flags & RIGID) != 0u && spring.haste > 0.0) { atomicMax(&tallies[pair.nodes.x].hasteBits, bitcast<u32>(spring.haste)); }
#endif
  for (var corner = 0; corner < 4; corner++) { kickNode(variant, pair.nodes[corner], touch.weights[corner], force * step, spring.load); }
  kickNode(variant, pair.point, f32(pair.face != NONE), force * step, spring.load);
}

// Many pairs of edges meet where two nodes do, and each node is held by its own pairs with faces too.
const EDGE_FIRMNESS = 0.3;

// In place of how far a pair is from touching.
const TOUCHING = -1.0;

// For shells and beams, which keep their thickness between them. Returns how far the pair is from touching, or
// TOUCHING once it has filled in \`touch\`.
fn measureGap(variant: u32, index: u32, pair: Pair, places: mat4x3f, travel: f32, touch: ptr<function, Touch>) -> f32 {
  let near = proximity(pair, places);
  let distance = max(length(near.separation), 1e-4 * pair.gap);
  if (distance >= pair.gap + travel) { return distance - pair.gap; }
  let normal = near.separation / distance;
  let velocity = relativeVelocity(pair, near.weights);
  let approach = -dot(velocity, normal) * contactStep(variant);
  if (distance >= pair.gap + max(FORESIGHT * approach, -approach) || !isIntact(pair)) { return max(distance - pair.gap, 0.0); }
  var gap = pair.gap;
  if (!touches(pair) && distance + abs(approach) < gap) {
    // It is nearer than it could have come, as at the start or when erosion bares a face. Its spring starts here, with no energy in it.
    if (approach < 0.0) { return 0.0; }
    gap = distance;
    pairs[index].gap = gap;
  }
  *touch = Touch(normal, distance, gap, near.weights, velocity, select(1.0, EDGE_FIRMNESS, pair.face == NONE), vec3f());
  return TOUCHING;
}

${features.solidContact ? solidContactWgsl : ''}

// \`reach\` bounds how far any node has moved since the search, and \`ahead\` how far it will within a spring's foresight.
// Most candidates sleep through most steps.
fn solvePair(variant: u32, index: u32, reach: f32, ahead: f32) {
  if (reach + ahead < pairs[index].wake) { return; }
  let pair = pairs[index];
  let origin = nodes[pair.nodes.x];
  let places = mat4x3f(
    between(origin, nodes[pair.nodes.y]),
    between(origin, nodes[pair.nodes.z]),
    between(origin, nodes[pair.nodes.w]),
    between(origin, nodes[pair.point]),
  );
  var touch: Touch;
  var clearance: f32;
#if ${features.solidContact}
  if (pair.sinking != 0u) { clearance = measureSinking(variant, index, pair, places, &touch); } else
#endif
  { clearance = measureGap(variant, index, pair, places, 2.0 * ahead, &touch); }
  if (clearance == TOUCHING) {
    pressPair(variant, index, pair, touch);
    return;
  }
  if (touches(pair)) { pairs[index].frictionForce = vec3f(); }
  pairs[index].wake = reach + sleepFor(clearance);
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
  let topSpeed = select(bitcast<f32>(variants[variant].topSpeedBits), variants[variant].earlierTopSpeed, variants[variant].sinceSearch == 0.0);
  let reach = topSpeed * variants[variant].sinceSearch;
  for (var i = (group.x - 1u) * LANES + lane; i < variants[variant].pairs; i += (groups.x - 1u) * LANES) {
    solvePair(variant, first + i, reach, FORESIGHT * topSpeed * variants[variant].lastStep);
  }
#endif
}
`,
  );
