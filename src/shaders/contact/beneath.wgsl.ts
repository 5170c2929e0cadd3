/**
 * How deep a node is in a solid's face, or an edge is past a solid's edge. Two solids have no thickness between them to
 * press on, so they sink into each other a little. A face or an edge hands its load smoothly to the next at its border.
 */
import { wgsl } from '../preprocessor.ts';

export const beneathWgsl = wgsl`
// The bits of Pair.sinking. One that may start inside is held at whatever depth it has in the first step.
const SINKS = 1u;
const STARTS_INSIDE = 2u;
const BOTH_SOLID = 4u;

struct Beneath {
  normal: vec3f,
  // Negative while they are apart.
  depth: f32,
  // As a Proximity's.
  weights: vec4f,
  // How much of the load this pair bears, and how that changes as they slide.
  share: f32,
  slope: vec3f,
  // For edges: the sine of the largest angle by which one's faces lean towards the other. Only an edge that leads meets.
  lean: f32,
}

// The handing over takes this much of a face or an edge on either side of its border.
const BORDER = 0.03;
// The sine of the angle below which two edges are parallel, and left to their nodes.
const PARALLEL = 0.05;

fn shareAt(inside: f32) -> f32 { return saturate(0.5 + inside * (0.5 / BORDER)); }
fn shareSlopeAt(inside: f32) -> f32 { return select(0.0, 0.5 / BORDER, abs(inside) < BORDER); }

// The gradients of the multiples that \`inPlane\` gives.
fn planeGradients(a: vec3f, b: vec3f) -> mat2x3f {
  let normal = cross(a, b);
  return mat2x3f(cross(b, normal), cross(normal, a)) * (1.0 / max(dot(normal, normal), 1e-20));
}

// The share at two coordinates that each run from 0 to 1; then its derivatives by them.
fn shareInSquare(at: vec2f) -> vec3f {
  let inside = min(at, 1.0 - at);
  let shares = vec2f(shareAt(inside.x), shareAt(inside.y));
  return vec3f(shares.x * shares.y, vec2f(shareSlopeAt(inside.x), shareSlopeAt(inside.y)) * sign(0.5 - at) * shares.yx);
}

fn beneathTriangle(b: vec3f, c: vec3f, point: vec3f) -> Beneath {
  let at = inPlane(b, c, point);
  let weights = vec3f(1.0 - at.x - at.y, at);
  let shares = vec3f(shareAt(weights.x), shareAt(weights.y), shareAt(weights.z));
  let slopes = vec3f(shareSlopeAt(weights.x), shareSlopeAt(weights.y), shareSlopeAt(weights.z)) * shares.yzx * shares.zxy;
  let normal = normalize(cross(b, c));
  return Beneath(normal, -dot(point, normal), -vec4f(weights, 0.0), shares.x * shares.y * shares.z, planeGradients(b, c) * (slopes.yz - slopes.x), 0.0);
}

fn beneathQuadrilateral(b: vec3f, c: vec3f, d: vec3f, point: vec3f) -> Beneath {
  let warp = c - b - d;
  var at = vec2f(0.5);
  for (var iteration = 0; iteration < 3; iteration++) {
    let alongS = b + at.y * warp;
    at = clamp(at + inPlane(alongS, d + at.x * warp, point - at.x * alongS - at.y * d), vec2f(-0.1), vec2f(1.1));
  }
  let alongS = b + at.y * warp;
  let alongT = d + at.x * warp;
  let normal = normalize(cross(alongS, alongT));
  let share = shareInSquare(at);
  let weights = vec4f(1.0 - at.x, at.xx, 1.0 - at.x) * vec4f(1.0 - at.yy, at.yy);
  return Beneath(normal, dot(at.x * alongS + at.y * d - point, normal), -weights, share.x, planeGradients(alongS, alongT) * share.yz, 0.0);
}

fn unitOrZero(vector: vec3f) -> vec3f { return vector * inverseSqrt(max(dot(vector, vector), 1e-30)); }

// The direction in which a face leaves its edge, from an arm in the face. Zeros where there is no face.
fn wingOf(arm: vec3f, edge: vec3f) -> vec3f { return unitOrZero(arm - edge * (dot(arm, edge) / dot(edge, edge))); }

// One edge runs from the origin to b, the other from c to d. Their faces say which is on which side.
fn beneathEdges(pair: Pair, b: vec3f, c: vec3f, d: vec3f) -> Beneath {
  let other = d - c;
  let across = cross(b, other);
  let at = inPlane(b, -other, c);
  let share = shareInSquare(at);
  if (share.x == 0.0 || dot(across, across) <= PARALLEL * PARALLEL * dot(b, b) * dot(other, other)) { return Beneath(); }
  let start = nodes[pair.nodes.x];
  let otherStart = nodes[pair.nodes.z];
  let wings = mat4x3f(
    wingOf(between(start, nodes[pair.wings.x]), b),
    wingOf(between(start, nodes[pair.wings.y]), b),
    -wingOf(between(otherStart, nodes[pair.wings.z]), other),
    -wingOf(between(otherStart, nodes[pair.wings.w]), other),
  );
  let normal = normalize(across) * select(-1.0, 1.0, dot(wings * vec4f(1.0), across) > 0.0);
  let leans = -(normal * wings);
  let weights = vec4f(1.0 - at.x, at.x, at.y - 1.0, -at.y);
  return Beneath(normal, dot(c, normal), weights, share.x, -(planeGradients(b, -other) * share.yz), max(max(leans.x, leans.y), max(leans.z, leans.w)));
}

// \`places\` is as for \`proximity\`.
fn beneathFace(pair: Pair, places: mat4x3f) -> Beneath {
  if (pair.nodes.z == pair.nodes.w) { return beneathTriangle(places[0], places[1], places[3]); }
  return beneathQuadrilateral(places[0], places[1], places[2], places[3]);
}
`;
