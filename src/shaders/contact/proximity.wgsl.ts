/** Closest points of a node and a face, and of two edges. */
import type { Features } from '../features.ts';
import { wgsl } from '../preprocessor.ts';

export const closestPointsWgsl = ({ mixed }: Features) => wgsl`
// The separation is the sum of weights x positions over the pair's four nodes, plus the point's position if it has one.
struct Proximity {
  separation: vec3f,
  weights: vec4f,
}

// How far along \`edge\` the point nearest to \`point\` is, both measured from the edge's start.
fn alongEdge(edge: vec3f, point: vec3f) -> f32 { return saturate(dot(edge, point) / max(dot(edge, edge), 1e-20)); }

// The multiples of a and b whose sum is nearest to \`point\`.
fn inPlane(a: vec3f, b: vec3f, point: vec3f) -> vec2f {
  let normal = cross(a, b);
  return vec2f(dot(cross(point, b), normal), dot(cross(a, point), normal)) / max(dot(normal, normal), 1e-20);
}

fn nearerOf(first: vec2f, second: vec2f, b: vec3f, c: vec3f, point: vec3f) -> vec2f {
  let toFirst = point - first.x * b - first.y * c;
  let toSecond = point - second.x * b - second.y * c;
  return select(first, second, dot(toSecond, toSecond) < dot(toFirst, toFirst));
}

// Here and below, positions are relative to the pair's first node.
fn pointToLine(b: vec3f, point: vec3f) -> Proximity {
  let along = alongEdge(b, point);
  return Proximity(point - along * b, vec4f(along - 1.0, -along, 0.0, 0.0));
}

fn pointToTriangle(b: vec3f, c: vec3f, point: vec3f) -> Proximity {
  var at = inPlane(b, c, point);
  if (min(at.x, at.y) < 0.0 || at.x + at.y > 1.0) {
    let far = alongEdge(c - b, point - b);
    at = nearerOf(vec2f(alongEdge(b, point), 0.0), vec2f(0.0, alongEdge(c, point)), b, c, point);
    at = nearerOf(at, vec2f(1.0 - far, far), b, c, point);
  }
  return Proximity(point - at.x * b - at.y * c, -vec4f(1.0 - at.x - at.y, at, 0.0));
}

// The face is s b + t d + s t warp. Gauss-Newton finds an inner point; the face is straight along s and along t, so
// sliding along each in turn finds one on its border.
fn pointToQuadrilateral(b: vec3f, c: vec3f, d: vec3f, point: vec3f) -> Proximity {
  let warp = c - b - d;
  var at = vec2f(0.5);
  for (var iteration = 0; iteration < 2; iteration++) {
    let alongS = b + at.y * warp;
    at = saturate(at + inPlane(alongS, d + at.x * warp, point - at.x * alongS - at.y * d));
  }
  var s = alongEdge(b + at.y * warp, point - at.y * d);
  let t = alongEdge(d + s * warp, point - s * b);
  s = alongEdge(b + t * warp, point - t * d);
  let weights = vec4f((1.0 - s) * (1.0 - t), s * (1.0 - t), s * t, (1.0 - s) * t);
  return Proximity(point - s * (b + t * warp) - t * d, -weights);
}

// One edge runs from the origin to b, the other from c to d. Their ends count too, so that the distance never jumps.
fn edgeToEdge(b: vec3f, c: vec3f, d: vec3f) -> Proximity {
  let other = d - c;
  let unbounded = inPlane(b, -other, c);
  let t = alongEdge(other, saturate(unbounded.x) * b - c);
  let s = alongEdge(b, c + t * other);
  return Proximity(s * b - c - t * other, vec4f(1.0 - s, s, t - 1.0, -t));
}

// \`places\` holds a face's second, third and fourth nodes, then the point. A line repeats its second node.
fn pointToFace(ring: vec4u, places: mat4x3f) -> Proximity {
#if ${mixed}
  if (ring.y == ring.z) { return pointToLine(places[0], places[3]); }
#endif
  if (ring.z == ring.w) { return pointToTriangle(places[0], places[1], places[3]); }
  return pointToQuadrilateral(places[0], places[1], places[2], places[3]);
}
`;

/** The same for a `Pair`. */
export const proximityWgsl = (features: Features) => wgsl`
${closestPointsWgsl(features)}

// \`places\` holds the pair's second, third and fourth nodes, then its point.
fn proximity(pair: Pair, places: mat4x3f) -> Proximity {
  if (pair.face == NONE) { return edgeToEdge(places[0], places[1], places[2]); }
  return pointToFace(pair.nodes, places);
}

fn relativeVelocity(pair: Pair, weights: vec4f) -> vec3f {
  let velocities = mat4x3f(nodes[pair.nodes.x].velocity, nodes[pair.nodes.y].velocity, nodes[pair.nodes.z].velocity, nodes[pair.nodes.w].velocity);
  return velocities * weights + f32(pair.face != NONE) * nodes[pair.point].velocity;
}

fn touches(pair: Pair) -> bool { return pair.wake < 0.0; }

// How far any node may move before a pair with this clearance could touch. Both its sides may move.
fn sleepFor(clearance: f32) -> f32 { return 0.45 * max(clearance, 0.0); }
`;
