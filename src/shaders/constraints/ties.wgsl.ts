/**
 * Ties, after Hallquist, Goudreau and Benson, Comput. Methods Appl. Mech. Eng. 51 (1985) 107. Before the nodes move, a
 * tied node's load is spread over its face; after, it follows the face. It turns as the face's corners do on average,
 * so that an offset or a moment is carried alike by shells and solids.
 */
import { algebraWgsl } from '../algebra.wgsl.ts';
import type { Features } from '../features.ts';
import { kernel, type Bindings } from '../kernel.ts';
import { NODE_BINDINGS, nodeStepWgsl } from '../nodes/node-step.wgsl.ts';
import { wallPenaltyWgsl } from '../nodes/wall-penalty.wgsl.ts';
import { wgsl } from '../preprocessor.ts';
import { Element } from '../elements/element-records.ts';
import { Struct } from '../struct.ts';

export const TieRecord = new Struct('Tie', {
  variant: 'u32',
  node: 'u32',
  /** Places in `elements`: the one that has the face's nodes and takes the spread load, and the face's own. */
  carrier: 'u32',
  element: 'u32',
  weightA: 'f32',
  weightB: 'f32',
  weightC: 'f32',
  weightD: 'f32',
  /** 0 for the end of a weld, which is lost with its face. */
  hasMass: 'u32',
});

const tieWgsl = (features: Features) => wgsl`
${nodeStepWgsl(features)}
${wallPenaltyWgsl}
${algebraWgsl}
${Element.wgsl()}
${TieRecord.readerWgsl()}

struct Face {
  weights: vec4f,
  velocities: mat4x3f,
  // From the face's middle to its corners, and from the tied point to the node.
  arms: mat4x3f,
  offset: vec3f,
  // The inverse of the corners' inertia about the middle.
  ease: mat3x3f,
}

// As it was \`back\` ago. The offset is as it was twice that long ago, before the node itself has followed.
fn measureFace(tie: Tie, node: Node, back: f32) -> Face {
  let ring = elements[tie.carrier].nodes;
  let corners = array(nodes[ring.x], nodes[ring.y], nodes[ring.z], nodes[ring.w]);
  let velocities = mat4x3f(corners[0].velocity, corners[1].velocity, corners[2].velocity, corners[3].velocity);
  let places = mat4x3f(between(node, corners[0]), between(node, corners[1]), between(node, corners[2]), between(node, corners[3])) - velocities * back;
  let weights = vec4f(tie.weightA, tie.weightB, tie.weightC, tie.weightD);
  let last = f32(ring.z != ring.w);
  let middle = places * vec4f(1.0, 1.0, 1.0, last) / (3.0 + last);
  let arms = mat4x3f(places[0] - middle, places[1] - middle, places[2] - middle, last * (places[3] - middle));
  let moments = arms * transpose(arms);
  return Face(weights, velocities, arms, -((places - velocities * back) * weights), inverseOf(diagonal(vec3f(traceOf(moments))) - moments));
}

@compute @workgroup_size(LANES)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let table = settings[0].tieTable;
  for (var item = id.x; item < tables[table]; item += groups.x * LANES) {
    let tie = loadTie(table + 1u + item * ${TieRecord.words}u);
    if (clocks[tie.variant].advancing != 0u) { solveTie(tie, nodes[tie.node]); }
  }
}

fn isTied(node: Node) -> bool { return (node.flags & (TIED | LOOSE)) == TIED; }
`;

const BINDINGS: Bindings = { ...NODE_BINDINGS, elements: 'read' };

export const spreadKernel = (features: Features) =>
  kernel(
    'spread ties',
    { ...BINDINGS, cornerPairs: 'write' },
    wgsl`
${tieWgsl(features)}

fn solveTie(tie: Tie, node: Node) {
  var forces: mat4x3f;
  if (isTied(node)) {
    let mass = 1.0 / node.inverseMass;
    let load = internalLoad(node);
    let pushed = readContactKick(tie.variant, tie.node).kick * (mass / lastStep(tie.variant)) + pushByWalls(tie.variant, tie.node, node, mass, 1.0, false).impulse / intervalOf(tie.variant);
    let force = load.force - pushed;
    let face = measureFace(tie, node, 0.0);
    let couple = face.ease * (load.moment + cross(face.offset, force));
    forces = mat4x3f(force * face.weights.x, force * face.weights.y, force * face.weights.z, force * face.weights.w) + crossing(couple) * face.arms;
  }
  for (var corner = 0u; corner < 4u; corner++) {
    cornerPairs[12u * tie.carrier + 3u * corner] = forces[corner].xy;
    cornerPairs[12u * tie.carrier + 3u * corner + 1u] = vec2f(forces[corner].z, 0.0);
  }
}
`,
  );

export const followKernel = (features: Features) =>
  kernel(
    'follow ties',
    BINDINGS,
    wgsl`
${tieWgsl(features)}

// With its face gone, the node is free. The face keeps the mass that it took, so the node's own counts as put in.
fn release(tie: Tie, node: Node) {
  nodes[tie.node].flags = (node.flags & ~TIED) | select(LOOSE, 0u, tie.hasMass != 0u);
  tallies[tie.node].externalWork += 0.5 * (dot(node.velocity, node.velocity) / node.inverseMass + dot(node.spin, node.spin) / node.inverseInertia);
}

fn solveTie(tie: Tie, node: Node) {
  if (!isTied(node)) { return; }
  let variant = tie.variant;
  let step = clocks[variant].step;
  let face = measureFace(tie, node, 0.5 * step);
  let v = face.velocities;
  let spin = face.ease * (cross(face.arms[0], v[0] - v[3]) + cross(face.arms[1], v[1] - v[3]) + cross(face.arms[2], v[2] - v[3]));
  let velocity = v * face.weights + swing(spin * step, face.offset) / step;

  let mass = 1.0 / node.inverseMass;
  let contact = takeContactKick(variant, tie.node);
  limitByContact(variant, tie.node, contact.stiffness);
  let pushed = pushByWalls(variant, tie.node, node, mass, 1.0, true);
  let impulse = contact.kick * (mass * intervalOf(variant) / lastStep(variant)) + pushed.impulse;
  if (any(impulse != vec3f())) { tallies[tie.node].contactWork += pushed.work - 0.5 * dot(impulse, node.velocity + velocity); }
  tallyImpulses(variant, tie.node, node.flags, impulse, vec3f());
  if ((elements[tie.element].flags & ALIVE) == 0u) {
    moveNode(variant, tie.node, node, node.velocity, node.spin);
    release(tie, node);
    return;
  }
  moveNode(variant, tie.node, node, velocity, spin);
}
`,
  );
