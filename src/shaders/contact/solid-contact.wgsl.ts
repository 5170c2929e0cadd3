/** How a node or an edge that has sunk into a solid presses on it. */
import { wgsl } from '../preprocessor.ts';
import { beneathWgsl } from './beneath.wgsl.ts';

export const solidContactWgsl = wgsl`
${beneathWgsl}

// Solids are stiffer through their depth than shells across theirs.
const SOLID_FIRMNESS = 3.0;
// The sine of the angle by which an edge's faces may lean towards what it meets.
const LEAN = 0.1;

// How deep a pair's nodes have lately been in a solid, and how much of that has pressed on them.
fn recentDepths(pair: Pair) -> vec2f {
  var most = vec2f(tallies[pair.point].depth, tallies[pair.point].pressed);
  if (pair.face != NONE) { return most; }
  for (var i = 1; i < 4; i++) { most = max(most, vec2f(tallies[pair.nodes[i]].depth, tallies[pair.nodes[i]].pressed)); }
  return most;
}

fn rememberDepths(pair: Pair, depth: f32, pressed: f32) {
  for (var i = 0; i < select(1, 4, pair.face == NONE); i++) {
    let node = select(pair.point, pair.nodes[i], pair.face == NONE);
    atomicMax(&tallies[node].depthBits, bitcast<u32>(depth));
    if (pressed > 0.0) { atomicMax(&tallies[node].pressedBits, bitcast<u32>(pressed)); }
  }
}

// As \`measureGap\`, for a pair that sinks.
fn measureSinking(variant: u32, index: u32, pair: Pair, places: mat4x3f, touch: ptr<function, Touch>) -> f32 {
  var under: Beneath;
  if (pair.face == NONE) { under = beneathEdges(pair, places[0], places[1], places[2]); } else { under = beneathFace(pair, places); }
  let clearance = max(-under.depth, 0.0);
  if (under.share == 0.0 || under.depth >= pair.gap || !isIntact(pair)) { return select(clearance, 0.0, pair.face == NONE); }
  let velocity = relativeVelocity(pair, under.weights);
  let step = contactStep(variant);
  let approach = -dot(velocity, under.normal) * step;
  if (clearance > max(FORESIGHT * approach, -approach)) { return clearance; }

  // What it has sunk by other ways than against this spring does not press on it, so contact makes no energy.
  // That part shrinks as it comes out, but stays clear of the steps that \`meanDepth\` looks over.
  var allowance = clamp(under.depth + 2.0 * abs(approach), 0.0, pair.allowance);
  if (!touches(pair)) {
    if (under.lean > LEAN) { return 0.0; }
    // One that is deeper than it could have come through this face, or a neighbour, has come in by another side.
    let recent = recentDepths(pair);
    let lately = max(approach, 0.0) * f32(settings[variant].searchPeriod + 2u);
    let isFromStart = (pair.sinking & STARTS_INSIDE) != 0u && variants[variant].hasStepped == 0u;
    if (under.depth > 1.5 * recent.x + lately + 0.01 * pair.gap && !isFromStart) { return 0.0; }
    let isHandedOver = under.share * BORDER * length(places[0]) <= 2.0 * length(velocity) * step;
    allowance = max(under.depth - select(0.0, recent.y, isHandedOver), 0.0);
    if (allowance > 0.0) { allowance = min(allowance + max(-2.0 * approach, 0.0), 0.5 * (under.depth + pair.gap)); }
  }
  if (allowance != pair.allowance) { pairs[index].allowance = allowance; }
  if (under.depth > 0.0) { rememberDepths(pair, under.depth, under.depth - allowance); }
  let firmness = select(1.0, SOLID_FIRMNESS, (pair.sinking & BOTH_SOLID) != 0u) * select(1.0, 0.5, pair.face == NONE);
  *touch = Touch(under.normal, pair.gap - under.depth, pair.gap - allowance, under.weights, velocity, firmness * under.share, firmness * under.slope);
  return TOUCHING;
}
`;
