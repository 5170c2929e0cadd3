/** The search's tests for a node or an edge that is to be kept out of a solid. */
import { wgsl } from '../preprocessor.ts';
import { beneathWgsl } from './beneath.wgsl.ts';

export const solidPairWgsl = wgsl`
${beneathWgsl}

// The sines of the angles between two faces at which their edge counts as bent, and as the rim of a surface.
const BENT = 0.03;
const RIM = 0.7;

fn spanOf(variant: u32, start: u32, end: u32, atStart: bool) -> vec3f {
  if (atStart) { return initialPlace(variant, end) - initialPlace(variant, start); }
  return between(nodes[start], nodes[end]);
}

fn normalOf(variant: u32, facet: Facet, atStart: bool) -> vec3f {
  let normal = cross(spanOf(variant, facet.a, facet.c, atStart), spanOf(variant, facet.b, facet.d, atStart));
  return normal * inverseSqrt(max(dot(normal, normal), 1e-30));
}

// The direction out of the solids at a node, now or at the start. Zeros if it has none.
fn outwardAt(variant: u32, node: u32, atStart: bool) -> vec3f {
  var outward = vec3f();
  let list = facesAt(variant, node);
  for (var i = 1u; i <= tables[list]; i++) {
    let facet = facetAt(variant, faceOf(tables[list + i]));
    if (facet.depth > 0.0 && isExposed(facet)) { outward += normalOf(variant, facet, atStart); }
  }
  return outward * inverseSqrt(max(dot(outward, outward), 1e-30));
}

// An edge and the faces that meet at it.
struct Crease {
  // In each face, the other neighbour of the edge's start. The start itself where there is no face.
  wings: vec2u,
  // For a solid's: positive if it is a ridge, and negative if it is a groove.
  bend: f32,
  depth: f32,
}

fn creaseOf(variant: u32, start: u32, end: u32, isSolid: bool) -> Crease {
  var crease = Crease(vec2u(start), 0.0, UNBOUNDED);
  var normal = vec3f();
  let list = facesAt(variant, start);
  for (var i = 1u; i <= tables[list]; i++) {
    let facet = facetAt(variant, faceOf(tables[list + i]));
    let ring = ringOf(facet);
    let isTriangle = ring.z == ring.w;
    let after = dot(vec4u(ring == vec4u(start)) * vec4u(1u, 1u, 1u, u32(!isTriangle)), select(ring.yzwx, ring.yzxx, isTriangle));
    let before = dot(vec4u(ring == vec4u(start)) * vec4u(1u, 1u, 1u, u32(!isTriangle)), ring.wxyz);
    if ((after != end && before != end) || ring.y == ring.z || (facet.depth > 0.0) != isSolid || !isExposed(facet)) { continue; }
    let wing = select(after, before, after == end);
    if (crease.wings.x == start) {
      crease.wings.x = wing;
      normal = normalOf(variant, facet, false);
    } else if (isSolid) {
      let leaving = wingOf(start, wing, between(nodes[start], nodes[end]));
      // Past a right angle the sine falls again, though the edge grows sharper.
      crease.bend = -select(dot(normal, leaving), sign(dot(normal, leaving)), dot(normal, normalOf(variant, facet, false)) < 0.0);
    }
    if (crease.wings.x != wing) { crease.wings.y = wing; }
    if (isSolid) { crease.depth = min(crease.depth, facet.depth); }
  }
  return crease;
}

// A node at a face's rim may only be lying on the next surface. It is inside if its own solid goes on under the face.
fn isInside(variant: u32, pair: Pair, under: Beneath, outward: vec3f) -> bool {
  if (under.share == 1.0 || dot(under.slope, outward) < -0.1 * length(under.slope)) { return true; }
  let last = select(3u, 2u, pair.nodes.z == pair.nodes.w);
  for (var corner = 0u; corner <= last; corner++) {
    let next = select(corner + 1u, 0u, corner == last);
    let isAtBorder = -(under.weights[corner] + under.weights[next]) > 1.0 - BORDER;
    if (isAtBorder && creaseOf(variant, pair.nodes[corner], pair.nodes[next], true).bend > RIM) { return false; }
  }
  return true;
}

// These make the pair one that sinks, and return whether it could touch. \`now\` is as for \`proximity\`.
fn admitNodeToSolid(variant: u32, pair: ptr<function, Pair>, now: mat4x3f) -> bool {
  let under = beneath(*pair, now);
  let outward = outwardAt(variant, (*pair).point, false);
  // A face can only meet a surface that faces it, and the far side of a thin plate meets nothing.
  if (under.depth > (*pair).gap || dot(outward, under.normal) > -0.1 * length(outward)) { return false; }
  let startsInside = variants[variant].hasStepped == 0u && under.share > 0.0 && under.depth > 0.0 && isInside(variant, *pair, under, outward);
  (*pair).allowance = select(0.0, under.depth, startsInside);
  (*pair).wake = sleepFor(-under.depth);
  return true;
}

fn admitEdgeToSolid(variant: u32, pair: ptr<function, Pair>, now: mat4x3f, areSolid: vec2<bool>) -> bool {
  let one = creaseOf(variant, (*pair).nodes.x, (*pair).nodes.y, areSolid.x);
  let other = creaseOf(variant, (*pair).nodes.z, (*pair).nodes.w, areSolid.y);
  // Flat faces meet by their nodes, and nothing reaches into a groove but a node.
  if (max(one.bend, other.bend) < BENT || min(one.bend, other.bend) < -RIM) { return false; }
  (*pair).wings = vec4u(one.wings, other.wings);
  (*pair).gap = min(one.depth, other.depth);
  let under = beneath(*pair, now);
  let startsInside = variants[variant].hasStepped == 0u && under.share > 0.0 && under.depth > 0.0 && under.depth < (*pair).gap && under.lean <= 0.0;
  (*pair).allowance = select(0.0, under.depth, startsInside);
  (*pair).wake = sleepFor(length(proximity(*pair, now).separation) - BORDER * (length(now[0]) + length(now[2] - now[1])) - max(under.depth, 0.0));
  return true;
}

// Whether a shell or a beam starts right on a solid or in it, so that there is no thickness between them to press on.
// \`leading\` has the pair's point or its first edge, and \`trailing\` the rest.
fn startsOnSolid(variant: u32, pair: Pair, leading: Face, trailing: Face, initial: mat4x3f) -> bool {
  let slack = 0.01 * pair.gap;
  let depth = max(leading.facet.depth, trailing.facet.depth);
  if (pair.face != NONE && trailing.facet.depth > 0.0) {
    let start = beneath(pair, initial);
    return start.depth > -slack && start.depth < depth;
  }
  let separation = proximity(pair, initial).separation;
  if (length(separation) >= depth || (pair.face != NONE && pair.nodes.y == pair.nodes.z)) { return false; }
  var outward = outwardAt(variant, pair.point, true);
  if (pair.face == NONE) {
    let solid = select(pair.nodes.zw, pair.nodes.xy, leading.facet.depth > 0.0);
    outward = select(-0.5, 0.5, leading.facet.depth > 0.0) * (outwardAt(variant, solid.x, true) + outwardAt(variant, solid.y, true));
  } else if (abs(dot(outward, trailing.initialNormal)) < 0.3) {
    return false;
  } else if (abs(dot(separation, trailing.initialNormal)) < slack) {
    return true;
  }
  return length(separation) < slack || dot(separation, outward) > 0.3 * length(separation);
}

fn admitToSolid(variant: u32, pair: ptr<function, Pair>, leading: Face, trailing: Face, given: mat4x3f) -> bool {
  var isAdmitted: bool;
  if ((*pair).face == NONE) {
    isAdmitted = admitEdgeToSolid(variant, pair, given, vec2f(leading.facet.depth, trailing.facet.depth) > vec2f());
  } else {
    var now = given;
    (*pair).gap = select(leading.facet.depth, trailing.facet.depth, trailing.facet.depth > 0.0);
    if (trailing.facet.depth == 0.0 && dot(outwardAt(variant, (*pair).point, true), trailing.initialNormal) > 0.0) {
      // A shell's face is turned to the solid that it holds back.
      let isTriangle = (*pair).nodes.z == (*pair).nodes.w;
      (*pair).nodes = select((*pair).nodes.xwzy, (*pair).nodes.xzyy, isTriangle);
      now = mat4x3f(given[2], select(given[1], given[0], isTriangle), given[0], given[3]);
    }
    isAdmitted = admitNodeToSolid(variant, pair, now);
  }
  let areSolid = min(leading.facet.depth, trailing.facet.depth) > 0.0;
  (*pair).sinking = SINKS | select(0u, STARTS_INSIDE, (*pair).allowance > 0.0) | select(0u, BOTH_SOLID, areSolid);
  if ((*pair).allowance > 0.02 * (*pair).gap && leading.piece != trailing.piece) { atomicMin(&variants[variant].overlap, elements[trailing.facet.element].number); }
  return isAdmitted;
}
`;
