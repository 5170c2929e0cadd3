/**
 * What walls need before any node moves. A round wall presses with springs on the faces and edges between the nodes,
 * and each node gathers its own share. A light wall learns how much mass it is about to meet.
 */
import { Facet } from '../contact/contact-records.ts';
import { closestPointsWgsl } from '../contact/proximity.wgsl.ts';
import { Element } from '../elements/element-records.ts';
import type { Features } from '../features.ts';
import { kernel } from '../kernel.ts';
import { wgsl } from '../preprocessor.ts';
import { NODE_BINDINGS, nodeStepWgsl } from './node-step.wgsl.ts';

export const wallSurveyKernel = (features: Features) =>
  kernel(
    'wall survey',
    { ...NODE_BINDINGS, elements: 'read' },
    wgsl`
${nodeStepWgsl(features)}
${Element.wgsl()}
${Facet.readerWgsl()}
${closestPointsWgsl({ ...features, mixed: true })}

// A face's stiffness times the first step squared, for the mass of its lightest node.
const FACE_STIFFNESS = 0.3;

// A node's share of what a wall does to its faces.
struct FacePush {
  force: vec3f,
  load: f32,
}

// \`ring\` is a face for a sphere, and an edge for a cylinder.
fn pressRing(variant: u32, wall: u32, index: u32, ring: vec4u, firmness: f32, total: ptr<function, FacePush>) {
  let a = nodes[ring.x];
  let b = nodes[ring.y];
  let c = nodes[ring.z];
  let d = nodes[ring.w];
  if ((a.flags & b.flags & c.flags & d.flags & walls[wall].group) != walls[wall].group) { return; }
  let places = mat4x3f(radial(wall, between(a, b)), between(a, c), between(a, d), -radial(wall, armFromWall(wall, a) * vec2f(1.0) + lagOf(wall)));
  // An edge that lies along a cylinder is held by its nodes.
  if (ring.y == ring.z && length(places[0]) < 0.02 * walls[wall].radius) { return; }
  let near = pointToFace(ring, places);
  let clearance = min(min(clearanceAt(wall, ring.x), clearanceAt(wall, ring.y)), min(clearanceAt(wall, ring.z), clearanceAt(wall, ring.w)));
  let gap = walls[wall].radius + clearance;
  let distance = max(length(near.separation), 1e-4 * gap);
  let normal = -near.separation / distance;
  let closing = dot(mat4x3f(a.velocity, b.velocity, c.velocity, d.velocity) * near.weights + wallVelocity(variant, wall), normal);
  let step = clocks[variant].step;
  if (distance >= gap + FORESIGHT * abs(closing) * step) { return; }

  let mass = firmness * walls[wall].firmness / max(max(a.inverseMass, b.inverseMass), max(c.inverseMass, d.inverseMass));
  let stiffness = FACE_STIFFNESS * mass / (settings[variant].firstStep * settings[variant].firstStep);
  let spring = penalty(stiffness, mass, settings[variant].contactDamping, gap, distance, closing, lastStep(variant));
  let weight = -dot(near.weights, vec4f(ring == vec4u(index)));
  (*total).force += weight * spring.force * startFactor(clocks[variant].steps == 1u, gap - distance, closing * step) * normal;
  (*total).load += weight * spring.load;
  if (spring.haste > 0.0) { limitStep(variant, 0.5 * lastStep(variant) / spring.haste); }
}

fn pressFaces(variant: u32, wall: u32, index: u32) -> FacePush {
  var total: FacePush;
  let isSphere = all(walls[wall].normal == vec3f());
  let list = tables[settings[variant].wallFaceTable + index - settings[variant].firstNode];
  for (var i = 1u; i <= tables[list]; i++) {
    let facet = loadFacet(tables[list + i]);
    let isCovered = facet.behind != NONE && (elements[facet.behind].flags & ALIVE) != 0u;
    if (isCovered || (elements[facet.element].flags & ALIVE) == 0u) { continue; }
    let ring = vec4u(facet.a, facet.b, facet.c, facet.d);
    // A cylinder has no ends, so it meets a face at an edge. Most edges are in two faces.
    for (var corner = 0u; corner < select(4u, 1u, isSphere); corner++) {
      let edge = vec2u(ring[corner], ring[(corner + 1u) & 3u]);
      if (!isSphere && (edge.x == edge.y || all(edge != vec2u(index)))) { continue; }
      pressRing(variant, wall, index, select(edge.xyyy, ring, isSphere), select(0.5, 1.0, isSphere), &total);
    }
  }
  return total;
}

// The velocity that the node would slide with by the end of the step, which friction may take away.
fn slipOf(variant: u32, wall: u32, node: Node, normal: vec3f) -> vec3f {
  var relative = node.velocity - wallVelocity(variant, wall);
  if ((node.flags & (RIGID | TIED | 7u)) == 0u) {
    relative += (settings[variant].gravity - internalLoad(node).force * node.inverseMass) * intervalOf(variant);
  } else {
    // Something else moves it, and may not follow at once.
    relative *= 0.125;
  }
  return relative - dot(relative, normal) * normal;
}

// Gives it to the node as contact does.
fn takePush(variant: u32, wall: u32, index: u32, node: Node, push: FacePush) {
  let interval = intervalOf(variant);
  let pressure = length(push.force);
  let slip = slipOf(variant, wall, node, push.force / max(pressure, 1e-20));
  let grip = min(walls[wall].friction * pressure * interval / max(length(slip), 1e-20), walls[wall].firmness / node.inverseMass);
  let impulse = push.force * interval - grip * slip;
  addWallImpulse(variant, wall, index, impulse);
  tallies[index].contactWork += dot(impulse, walls[wall].direction) * walls[wall].planeSpeed;
  let kick = vec3i(round(impulse * (node.inverseMass * lastStep(variant) / (interval * settings[variant].kickQuantum))));
  tallies[index].kickX += kick.x;
  tallies[index].kickY += kick.y;
  tallies[index].kickZ += kick.z;
  tallies[index].stiffness += 1u + u32(min(push.load * node.inverseMass, 1024.0) / STIFFNESS_QUANTUM);
}

fn surveyWall(variant: u32, wall: u32, index: u32, node: Node) {
  let gap = wallGap(wall, index, node);
  if (gap.distance >= walls[wall].reach) { return; }
  let closing = dot(wallVelocity(variant, wall) - node.velocity, gap.normal);
  var isNear = gap.distance < FORESIGHT * abs(closing) * clocks[variant].step + 0.01 * walls[wall].reach;
  if (walls[wall].meetsFaces != 0u) {
    let push = pressFaces(variant, wall, index);
    if (push.load > 0.0) {
      takePush(variant, wall, index, node, push);
      isNear = true;
    }
  }
  if (isNear && walls[wall].inverseMass > 0.0) {
    atomicAdd(&impulses[wall].nearMass, u32(ceil(1.0 / (node.inverseMass * settings[variant].massQuantum))));
  }
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let variant = group.y;
  let number = group.x * LANES + lane;
  if (clocks[variant].advancing == 0u || number >= settings[variant].nodeCount) { return; }
  let index = settings[variant].firstNode + number;
  let node = nodes[index];
  if ((node.flags & LOOSE) != 0u) { return; }
  for (var i = 0u; i < settings[variant].wallCount; i++) { surveyWall(variant, settings[variant].firstWall + i, index, node); }
}
`,
  );
