/** A wall constrains the nodes' velocities, so unless it is made soft it adds no compliance and keeps the step. */
import type { Features } from '../features.ts';
import { wgsl } from '../preprocessor.ts';
import { wallFirmnessWgsl } from './wall-firmness.wgsl.ts';

export const wallContactWgsl = ({ softWalls, crushFront, mixed, wallSurvey }: Features) => wgsl`
${wallFirmnessWgsl}

// A velocity change along the wall's normal, with the friction that it brings.
struct WallKick {
  push: vec3f,
  friction: vec3f,
  // The wall is consuming the material here.
  crushing: bool,
}

#if ${softWalls}
// The push of a wall that has a force-penetration curve. Its last segment goes on.
fn softPush(variant: u32, wall: u32, node: Node, penetration: f32, closing: f32, interval: f32) -> f32 {
  if (penetration <= 0.0) { return 0.0; }
  let reading = readCurve(walls[wall].curve, penetration);
  let slope = max(reading.slope, 0.0);
  let frequency = sqrt(slope * node.inverseMass);
  // The shells leave about this much of the stability limit spare.
  limitStep(variant, 0.5 / max(frequency * (1.0 + 8.0 * walls[wall].damping), 1e-10));
  return ((reading.value + slope * reading.beyond) * node.inverseMass + 2.0 * walls[wall].damping * frequency * closing) * interval;
}
#endif

#if ${crushFront}
// The force with which the elements at a node can resist the crush front.
fn frontCapacity(node: Node) -> f32 {
  var capacity = 0.0;
  for (var i = 1u; i <= tables[node.adjacency]; i++) {
    let corner = tables[node.adjacency + i];
    if (${mixed} && corner >= PASSIVE) { continue; }
    let element = elementOf(corner);
    let row = loadBlock(tables[element / LANES]).frontState;
    if (row != NONE) { capacity += state[row * LANES + element % LANES][corner % 4u]; }
  }
  return capacity;
}
#endif

// What keeps a node on its side of the wall. \`free\` masks its held freedoms.
fn wallKick(variant: u32, wall: u32, index: u32, node: Node, velocity: vec3f, free: vec3f, interval: f32) -> WallKick {
  let gap = wallGap(wall, index, node);
  let normal = gap.normal;
  let direction = walls[wall].direction;
  var distance = gap.distance;
  var limit = UNBOUNDED;
#if ${crushFront}
  let depth = settings[variant].frontDepth - distance;
  let atFront = wall == settings[variant].frontWall && (node.flags & CRUSHABLE) != 0u && depth > 0.0;
  if (atFront) {
    // Crushed material is gone, so the wall meets the node again where it was deepest.
    let deepest = max(tallies[index].deepest, depth);
    tallies[index].deepest = deepest;
    let capacity = frontCapacity(node);
    limit = capacity * node.inverseMass * interval;
    distance = select(deepest - depth, max(distance, deepest - depth), capacity >= UNBOUNDED);
  }
#endif
  let relative = velocity - walls[wall].planeSpeed * direction;
  let mobility = dot(free * normal, normal);
  let needed = -(distance / clocks[variant].step + dot(relative, normal)) / max(mobility, 1e-3);
  var push = needed;
#if ${wallSurvey}
  if (needed > 0.0) { push *= firmnessAfter(variant, wall, atomicLoad(&impulses[wall].nearMass)); }
#endif
  push = min(push, limit);
#if ${softWalls}
  if (walls[wall].curve != NONE) {
    push = softPush(variant, wall, node, -distance - dot(lagOf(wall), normal), dot(wallVelocity(variant, wall) - velocity, normal), interval);
  }
#endif
  if (push <= 0.0 || mobility < 1e-3) { return WallKick(); }

  let pushed = relative + push * free * normal;
  let slip = free * (pushed - dot(pushed, normal) * normal);
  return WallKick(push * free * normal, -min(walls[wall].friction * push / max(length(slip), 1e-20), 1.0) * slip, push == limit);
}
`;
