/** The search's tests for a node or an edge that is to be kept out of a solid. */
import { wgsl } from '../preprocessor.ts';
import { beneathWgsl } from './beneath.wgsl.ts';

export const solidPairWgsl = wgsl`
${beneathWgsl}

// The sines of the angles between two faces at which their edge counts as bent, and as the rim of a surface.
const BENT = 0.03;
const RIM = 0.7;

// A facet's corners from one of its nodes.
fn cornersOf(facet: Facet, origin: Node) -> mat4x3f {
  return mat4x3f(between(origin, nodes[facet.a]), between(origin, nodes[facet.b]), between(origin, nodes[facet.c]), between(origin, nodes[facet.d]));
}

fn normalOf(corners: mat4x3f) -> vec3f { return unitOrZero(cross(corners[2] - corners[0], corners[3] - corners[1])); }

// The direction out of the solids at a node, now or at the start. Zeros if it has none.
fn outwardAt(variant: u32, node: u32, atStart: bool) -> vec3f {
  var outward = vec3f();
  let origin = nodes[node];
  let list = facesAt(variant, node);
  for (var i = 1u; i <= tables[list]; i++) {
    let facet = facetAt(variant, faceOf(tables[list + i]));
    if (facet.depth == 0.0 || !isExposed(facet)) { continue; }
    if (atStart) { outward += normalOf(initialCorners(variant, ringOf(facet))); } else { outward += normalOf(cornersOf(facet, origin)); }
  }
  return unitOrZero(outward);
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
  var firstNormal = vec3f();
  let origin = nodes[start];
  let list = facesAt(variant, start);
  for (var i = 1u; i <= tables[list]; i++) {
    let facet = facetAt(variant, faceOf(tables[list + i]));
    let ring = ringOf(facet);
    let isTriangle = ring.z == ring.w;
    let atStart = vec4u(ring == vec4u(start)) * vec4u(1u, 1u, 1u, u32(!isTriangle));
    let after = dot(atStart, select(ring.yzwx, ring.yzxx, isTriangle));
    let before = dot(atStart, ring.wxyz);
    if ((after != end && before != end) || ring.y == ring.z || (facet.depth > 0.0) != isSolid || !isExposed(facet)) { continue; }
    let wing = select(after, before, after == end);
    let isFirst = crease.wings.x == start;
    crease.wings = select(vec2u(crease.wings.x, wing), vec2u(wing, start), isFirst);
    if (!isSolid) { continue; }
    crease.depth = min(crease.depth, facet.depth);
    let corners = cornersOf(facet, origin);
    let normal = normalOf(corners);
    if (isFirst) { firstNormal = normal; }
    let rise = dot(firstNormal, wingOf(corners * vec4f(ring == vec4u(wing)), corners * vec4f(ring == vec4u(end))));
    // Past a right angle the sine falls again, though the edge grows sharper.
    if (!isFirst) { crease.bend = -select(rise, sign(rise), dot(firstNormal, normal) < 0.0); }
  }
  return crease;
}

// The two faces of a pair: \`leading\` has its point or its first edge, and \`trailing\` the rest.
struct Sides {
  leadingDepth: f32,
  trailingDepth: f32,
  trailingNormal: vec3f,
  // The direction out of the solid's node or edge, from leading to trailing. Both directions are as at the start.
  outward: vec3f,
}

fn sidesOf(variant: u32, pair: Pair, first: Face, second: Face, firstLeads: bool) -> Sides {
  let depths = select(vec2f(second.facet.depth, first.facet.depth), vec2f(first.facet.depth, second.facet.depth), firstLeads);
  var sides = Sides(depths.x, depths.y, select(first.initialNormal, second.initialNormal, firstLeads), vec3f());
  if (min(depths.x, depths.y) > 0.0 || (pair.face != NONE && depths.x == 0.0)) { return sides; }
  let ends = select(select(pair.nodes.zw, pair.nodes.xy, depths.x > 0.0), vec2u(pair.point), pair.face != NONE);
  for (var end = 0u; end <= u32(ends.x != ends.y); end++) { sides.outward += outwardAt(variant, select(ends.x, ends.y, end == 1u), true); }
  sides.outward = select(-1.0, 1.0, depths.x > 0.0) * unitOrZero(sides.outward);
  return sides;
}

// Whether a shell or a beam starts right on a solid or in it, so that there is no thickness between them to press on.
fn startsOnSolid(pair: Pair, sides: Sides, separation: vec3f) -> bool {
  let slack = 0.01 * pair.gap;
  let depth = max(sides.leadingDepth, sides.trailingDepth);
  let height = dot(separation, sides.trailingNormal);
  if (pair.face != NONE && sides.trailingDepth > 0.0) { return height < slack && -height < depth; }
  if (length(separation) >= depth) { return false; }
  if (pair.face != NONE) {
    if (abs(dot(sides.outward, sides.trailingNormal)) < 0.3) { return false; }
    if (abs(height) < slack) { return true; }
  }
  return length(separation) < slack || dot(separation, sides.outward) > 0.3 * length(separation);
}

// Makes the pair one that sinks, and returns whether it could touch. \`places\` is as for \`proximity\`.
fn admitToSolid(variant: u32, pair: ptr<function, Pair>, sides: Sides, places: mat4x3f, distance: f32) -> bool {
  let isEdges = (*pair).face == NONE;
  var startsInside = variants[variant].hasStepped == 0u;
  // A bit for each edge of the pair's ring whose crease matters.
  var asked = 5u;
  if (isEdges) {
    (*pair).gap = UNBOUNDED;
    (*pair).wake = sleepFor(select(distance - BORDER * (length(places[0]) + length(places[2] - places[1])), 0.0, startsInside));
  } else {
    var now = places;
    let isTriangle = (*pair).nodes.z == (*pair).nodes.w;
    if (dot(sides.outward, sides.trailingNormal) > 0.0) {
      // A shell's face is turned to the solid that it holds back.
      (*pair).nodes = select((*pair).nodes.xwzy, (*pair).nodes.xzyy, isTriangle);
      now = mat4x3f(places[2], select(places[1], places[0], isTriangle), places[0], places[3]);
    }
    (*pair).gap = select(sides.leadingDepth, sides.trailingDepth, sides.trailingDepth > 0.0);
    let under = beneathFace(*pair, now);
    let outward = outwardAt(variant, (*pair).point, false);
    // A face can only meet a surface that faces it, and the far side of a thin plate meets nothing.
    if (under.depth > (*pair).gap || dot(outward, under.normal) > -0.1 * length(outward)) { return false; }
    (*pair).wake = sleepFor(-under.depth);
    // A node at a face's rim may only be lying on the next surface, unless its own solid goes on under the face.
    let isInDoubt = startsInside && under.share > 0.0 && dot(under.slope, outward) >= -0.1 * length(under.slope);
    let weights = -select(under.weights, under.weights.xyzz, isTriangle);
    asked = u32(isInDoubt) * dot(vec4u(weights + weights.yzwx > vec4f(1.0 - BORDER)), vec4u(1u, 2u, 4u * u32(!isTriangle), 8u));
  }

  var bends = vec2f();
  while (asked != 0u) {
    let corner = firstTrailingBit(asked);
    asked &= asked - 1u;
    let isSolid = select(sides.trailingDepth, sides.leadingDepth, isEdges && corner == 0u) > 0.0;
    let crease = creaseOf(variant, (*pair).nodes[corner], (*pair).nodes[(corner + 1u) & 3u], isSolid);
    bends = vec2f(bends.y, crease.bend);
    if (isEdges) {
      (*pair).wings = vec4u((*pair).wings.zw, crease.wings);
      (*pair).gap = min((*pair).gap, crease.depth);
    } else if (crease.bend > RIM) {
      startsInside = false;
    }
  }
  (*pair).sinking = SINKS | select(0u, STARTS_INSIDE, startsInside) | select(0u, BOTH_SOLID, min(sides.leadingDepth, sides.trailingDepth) > 0.0);
  // Flat faces meet by their nodes, and nothing reaches into a groove but a node.
  return !isEdges || (max(bends.x, bends.y) >= BENT && min(bends.x, bends.y) >= -RIM);
}
`;
