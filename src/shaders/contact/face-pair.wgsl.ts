/** Lists the nodes, faces and edges of two nearby faces that could touch before the next search. */
import type { Features } from '../features.ts';
import { wgsl } from '../preprocessor.ts';
import { solidPairWgsl } from './solid-pair.wgsl.ts';

export const facePairWgsl = ({ mixed, solidContact }: Features) => wgsl`
${solidContact ? solidPairWgsl : ''}
// A face's corners now and at the start, from a point near it. They are read once, for all the tests that it is in.
struct Face {
  index: u32,
  facet: Facet,
  // The same for faces that are connected.
  piece: u32,
  now: mat4x3f,
  initial: mat4x3f,
  initialNormal: vec3f,
}

fn initialPlace(variant: u32, node: u32) -> vec3f {
  return tableVector(settings[variant].referenceTable + 3u * (node - settings[variant].firstNode));
}

fn initialCorners(variant: u32, ring: vec4u) -> mat4x3f {
  return mat4x3f(initialPlace(variant, ring.x), initialPlace(variant, ring.y), initialPlace(variant, ring.z), initialPlace(variant, ring.w));
}

fn loadFace(variant: u32, index: u32, origin: Node) -> Face {
  let facet = facetAt(variant, index);
  let ring = ringOf(facet);
  let now = mat4x3f(between(origin, nodes[ring.x]), between(origin, nodes[ring.y]), between(origin, nodes[ring.z]), between(origin, nodes[ring.w]));
  let initial = initialCorners(variant, ring);
  var normal = normalize(cross(initial[2] - initial[0], initial[3] - initial[1]));
  if (${mixed} && ring.y == ring.z) { normal = vec3f(); }
  return Face(index, facet, elements[facet.element].flags, now, initial, normal);
}

// A pair that starts nearer than this share of its thickness is held where it is, and regains that much as it parts.
const LEAST_GAP = 0.5;
// Nearer than these shares, two mid-surfaces are in the same place. Sheets of one piece are often meshed so at a seam.
const COINCIDENT = 0.001;
const COINCIDENT_IN_PIECE = 0.02;

fn shortestSide(face: Face) -> f32 {
  let corners = face.initial;
  let sides = vec4f(distance(corners[0], corners[1]), distance(corners[1], corners[2]), distance(corners[2], corners[3]), distance(corners[3], corners[0]));
  let real = select(sides, sides.xxxx, sides == vec4f());
  return min(min(real.x, real.y), min(real.z, real.w));
}

// The distance at which a pair starts to press: the mean thickness, unless it started closer than that allows. It is 0
// for a pair that starts with no distance at all, and so has no side to be kept on.
fn contactGap(variant: u32, thickness: f32, initialSeparation: vec3f, first: Face, second: Face) -> f32 {
  let distance = length(initialSeparation);
  if (distance >= 2.0 * thickness) { return thickness; }
  let isApart = first.piece != second.piece;
  if (isApart && distance < 0.99 * thickness) { atomicMin(&variants[variant].overlap, elements[first.facet.element].number); }
  if (distance < select(COINCIDENT_IN_PIECE, COINCIDENT, isApart) * thickness) { return 0.0; }
  if (isApart) { return clamp(0.999 * distance, LEAST_GAP * thickness, thickness); }
  // Neighbours in one sheet must be free to bend and to shorten; only sheets that face each other keep their distance.
  let facing = min(abs(dot(initialSeparation, first.initialNormal)), abs(dot(initialSeparation, second.initialNormal)));
  let areNeighbours = distance > 0.25 * min(shortestSide(first), shortestSide(second));
  if (facing > 0.8 * distance || !areNeighbours) { return clamp(0.999 * facing, LEAST_GAP * thickness, thickness); }
  return min(thickness, 0.5 * distance);
}

// Whether every point of one face is further from every point of the other than contactGap and the margin. Distance
// along a fixed line less that gap is concave over the faces, so their corners decide it. This spares the tests of the
// many neighbours within reach where the wall is thicker than an element is wide.
fn areClear(variant: u32, thickness: f32, first: Face, second: Face) -> bool {
  let apart = (second.now - first.now) * vec4f(1.0);
  let line = apart * inverseSqrt(max(dot(apart, apart), 1e-20));
  let along = line * first.now;
  var nearest = vec4f(UNBOUNDED);
  var nearestLessHalf = vec4f(UNBOUNDED);
  var facing = vec4f();
  ${[0, 1, 2, 3]
    .map(
      (corner) => `{
    let distance = dot(line, second.now[${corner}]) - along;
    let other = second.initial[${corner}];
    let initial = transpose(mat4x3f(other, other, other, other) - first.initial);
    nearest = min(nearest, distance);
    nearestLessHalf = min(nearestLessHalf, distance - 0.5 * sqrt(initial[0] * initial[0] + initial[1] * initial[1] + initial[2] * initial[2]));
    facing = max(facing, abs(initial * first.initialNormal));
  }`,
    )
    .join('\n  ')}
  let margin = vec4f(settings[variant].margin);
  let mostFacing = max(max(facing.x, facing.y), max(facing.z, facing.w));
  return all(nearest >= thickness + margin)
    || (first.piece == second.piece && all(min(nearestLessHalf, nearest - mostFacing) >= margin));
}

// A pair that touches goes on with its friction, and with its spring where that started.
fn inherit(variant: u32, pair: ptr<function, Pair>) {
  var link = buckets[pairBucket(variant, variants[variant].searchesBegun, *pair)];
  while (link != 0u) {
    let old = pairs[link - 1u];
    if (all(old.nodes == (*pair).nodes) && old.point == (*pair).point && old.face == (*pair).face) {
      (*pair).frictionForce = old.frictionForce;
      (*pair).wake = old.wake;
#if ${solidContact}
      (*pair).allowance = old.allowance;
#endif
      (*pair).gap = old.gap;
      return;
    }
    link = old.next;
  }
}

// One of each of a pair's nodes, then its point, as places relative to its first.
fn placesOf(pair: Pair, first: Face, second: Face, own: mat4x3f, other: mat4x3f) -> mat4x3f {
  ${['nodes.x', 'nodes.y', 'nodes.z', 'nodes.w', 'point']
    .map((node, i) => `let place${i} = placeOf(pair.${node}, ringOf(first.facet), ringOf(second.facet), own, other);`)
    .join('\n  ')}
  return mat4x3f(place1 - place0, place2 - place0, place3 - place0, place4 - place0);
}

// Picked by comparing rather than by index, which would put the corners in slow memory.
fn placeOf(node: u32, ownRing: vec4u, otherRing: vec4u, own: mat4x3f, other: mat4x3f) -> vec3f {
  var place = own[0];
  ${[1, 2, 3].map((corner) => `place = select(place, own[${corner}], node == ownRing[${corner}]);`).join('\n  ')}
  ${[0, 1, 2, 3].map((corner) => `place = select(place, other[${corner}], node == otherRing[${corner}]);`).join('\n  ')}
  return place;
}

// Returns whether the pair could touch. \`firstLeads\` if the first face has its point, or its first edge.
fn admit(variant: u32, pair: ptr<function, Pair>, first: Face, second: Face, firstLeads: bool) -> bool {
  let thickness = (*pair).gap;
  let now = placesOf(*pair, first, second, first.now, second.now);
  let near = proximity(*pair, now);
  let distance = length(near.separation);
  if (distance >= thickness + settings[variant].margin) { return false; }
  let initial = placesOf(*pair, first, second, first.initial, second.initial);
  let initialSeparation = proximity(*pair, initial).separation;
#if ${solidContact}
  if (thickness == 0.0 || (first.piece != second.piece && first.facet.depth + second.facet.depth > 0.0)) {
    let sides = sidesOf(variant, *pair, first, second, firstLeads);
    if (thickness == 0.0 || startsOnSolid(*pair, sides, initialSeparation)) {
      if (variants[variant].hasStepped == 0u) { softenStart(variant, *pair, near, 0.0); }
      return admitToSolid(variant, pair, sides, now, distance);
    }
  }
#endif
  (*pair).gap = contactGap(variant, thickness, initialSeparation, first, second);
  (*pair).wake = sleepFor(distance - (*pair).gap);
  if (distance >= (*pair).gap + settings[variant].margin || (*pair).gap == 0.0) { return false; }
  if (variants[variant].hasStepped == 0u) {
    softenStart(variant, *pair, near, (*pair).gap);
    if (distance < thickness) { limitFirstStep(variant, *pair, near); }
  }
  return true;
}

// A spring gives back only what it took if it is felt coming, a step ahead. One that is met at once would gain up to
// a tenth of the energy, which falls as the square of the first steps' length.
const SOFT_START = 0.15;

fn softenStart(variant: u32, pair: Pair, near: Proximity, gap: f32) {
  let step = variants[variant].lastStep;
  let travel = length(relativeVelocity(pair, near.weights)) * step;
  // Rounding leaves a little speed between nodes that move as one.
  let isMoving = travel > 1e-4 * length(nodes[pair.point].velocity) * step;
  if (isMoving && length(near.separation) - gap < 2.0 * travel) { atomicMin(&variants[variant].evenStepBits, bitcast<u32>(SOFT_START * step)); }
}

// The first step is chosen before any pair can ask for less, and must not carry one that starts close right across.
fn limitFirstStep(variant: u32, pair: Pair, near: Proximity) {
  let closing = -dot(relativeVelocity(pair, near.weights), near.separation);
  let stable = 0.1 * dot(near.separation, near.separation) / max(closing, 1e-20);
  if (stable < settings[variant].firstStep) { atomicMin(&variants[variant].evenStepBits, bitcast<u32>(stable)); }
}

fn considerPair(variant: u32, candidate: Pair, first: Face, second: Face, firstLeads: bool) {
  var pair = candidate;
  if (!admit(variant, &pair, first, second, firstLeads)) { return; }
  inherit(variant, &pair);

  // The count goes on past the capacity, which tells the host how much room to make before the variant may step again.
  let slot = atomicAdd(&variants[variant].pairs, 1u);
  if (slot < settings[variant].pairCapacity) {
    pairs[settings[variant].firstPair + variants[variant].side * settings[variant].pairCapacity + slot] = pair;
  } else {
    atomicOr(&variants[variant].hold, FULL_PAIRS);
  }
}

fn edgeOf(ring: vec4u, corner: u32) -> vec2u {
  let start = ring[corner];
  let end = ring[(corner + 1u) & 3u];
  return vec2u(min(start, end), max(start, end));
}

// Bit i is set where the ring's corner i is not also a corner of the other ring.
fn unshared(ring: vec4u, other: vec4u) -> u32 {
  let apart = (ring != other) & (ring != other.yzwx) & (ring != other.zwxy) & (ring != other.wxyz);
  return dot(vec4u(apart), vec4u(1u, 2u, 4u, 8u));
}

fn considerFaces(variant: u32, first: Face, second: Face) {
  let thickness = 0.5 * (first.facet.thickness + second.facet.thickness);
#if ${mixed}
  var friction = settings[variant].friction;
  var damping = settings[variant].contactDamping;
  let pairing = first.facet.part * settings[variant].partCount + second.facet.part;
  if (settings[variant].frictionTable != NONE) { friction = tableFloat(settings[variant].frictionTable + pairing); }
  if (settings[variant].dampingTable != NONE) { damping = tableFloat(settings[variant].dampingTable + pairing); }
  if (friction < 0.0 || (first.facet.body != NONE && first.facet.body == second.facet.body)) { return; }
#endif
  if (areClear(variant, thickness, first, second)) { return; }
  let firstRing = ringOf(first.facet);
  let secondRing = ringOf(second.facet);
  let firstOwns = boxes[first.index].key;
  let secondOwns = boxes[second.index].key;
  // One bit a test: the first's corners, the second's corners, then each of the first's edges with each of the second's.
  let firstEdges = dot((vec4u(firstOwns) >> vec4u(4u, 5u, 6u, 7u)) & vec4u(1u), vec4u(1u, 16u, 256u, 4096u));
  var tests = (firstOwns & unshared(firstRing, secondRing))
    | ((secondOwns & unshared(secondRing, firstRing)) << 4u)
    | ((firstEdges * ((secondOwns >> 4u) & 15u)) << 8u);

  while (tests != 0u) {
    let test = firstTrailingBit(tests);
    tests &= tests - 1u;
    var pair: Pair;
    pair.gap = thickness;
#if ${mixed}
    pair.friction = friction;
    pair.damping = damping;
#endif
    var firstLeads = test < 4u;
    if (test < 8u) {
      pair.point = select(secondRing, firstRing, test < 4u)[test & 3u];
      pair.nodes = select(firstRing, secondRing, test < 4u);
      pair.face = select(first.facet.element, second.facet.element, test < 4u);
    } else {
      let one = edgeOf(firstRing, (test - 8u) >> 2u);
      let other = edgeOf(secondRing, test & 3u);
      if (any(one.xxyy == other.xyxy)) { continue; }
      // Ordered by node, so that the pair is the same whichever face finds it.
      firstLeads = one.x < other.x;
      pair.nodes = select(vec4u(other, one), vec4u(one, other), firstLeads);
      pair.point = pair.nodes.x;
      pair.face = NONE;
    }
    considerPair(variant, pair, first, second, firstLeads);
  }
}
`;
