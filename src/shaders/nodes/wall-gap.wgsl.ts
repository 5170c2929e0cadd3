/** Where a node is with respect to a wall, and what it gives back to the wall. */
import type { Features } from '../features.ts';
import { wgsl } from '../preprocessor.ts';

/** Needs `tallies`, and `impulses`, atomic. */
export const wallGapWgsl = ({ roundWalls, nodeGroups }: Features) => wgsl`
struct WallGap {
  normal: vec3f,
  distance: f32,
}

// From the wall's point to a node, as a coarse and a fine part.
fn armFromWall(wall: u32, node: Node) -> mat2x3f {
  let coarse = fenced(node.anchor - walls[wall].anchor - walls[wall].travel.x * walls[wall].direction);
  let fine = node.offset - walls[wall].offset - walls[wall].travel.y * walls[wall].direction;
  return mat2x3f(coarse, fine);
}

// Without the part along a cylinder's axis.
fn radial(wall: u32, arm: vec3f) -> vec3f { return arm - dot(arm, walls[wall].normal) * walls[wall].normal; }

// How far a node stays from the wall. It is negative only where a face starts inside a round wall.
fn clearanceAt(wall: u32, index: u32) -> f32 { return tableFloat(walls[wall].clearanceTable + index - walls[wall].firstNode); }

fn wallGap(wall: u32, index: u32, node: Node) -> WallGap {
  let parts = armFromWall(wall, node);
  var gap = WallGap(walls[wall].normal, dot(parts[0], walls[wall].normal) + dot(parts[1], walls[wall].normal));
#if ${nodeGroups}
  if ((node.flags & walls[wall].group) != walls[wall].group) { return WallGap(walls[wall].direction, UNBOUNDED); }
#endif
#if ${roundWalls}
  if (walls[wall].radius > 0.0) {
    let arm = radial(wall, parts[0] + parts[1]);
    let reach = max(length(arm), 1e-6 * walls[wall].radius);
    gap = WallGap(arm / reach, reach - walls[wall].radius);
  }
#endif
  if (gap.distance < walls[wall].reach && walls[wall].clearanceTable != NONE) { gap.distance -= max(clearanceAt(wall, index), 0.0); }
  return gap;
}

// A spring acts on the wall's mass, which lags this far behind its surface. Pressing on the surface would make energy.
fn lagOf(wall: u32) -> vec3f { return walls[wall].lead * walls[wall].direction; }

// Of that mass.
fn wallVelocity(variant: u32, wall: u32) -> vec3f { return walls[wall].planeSpeed * walls[wall].direction + lagOf(wall) / clocks[variant].step; }

// For the part of a node's impulse that is the crush force.
fn tallyLateral(variant: u32, index: u32, impulse: vec3f) {
  let axis = settings[variant].lateralAxis;
  tallies[index].lateralImpulse1 += dot(impulse, axis);
  tallies[index].lateralImpulse2 += dot(impulse, cross(axis, settings[variant].gaugeDirection));
}

// Two integers hold the sum, so that it neither overflows nor depends on the order of the nodes.
fn addWallImpulse(variant: u32, wall: u32, index: u32, impulse: vec3f) {
  let quanta = dot(impulse, walls[wall].direction) / settings[variant].impulseQuantum;
  let coarse = round(quanta);
  atomicAdd(&impulses[wall].coarse, i32(coarse));
  atomicAdd(&impulses[wall].fine, i32(round((quanta - coarse) * settings[variant].impulseSplit)));
  if (wall == settings[variant].gaugeWall) { tallyLateral(variant, index, impulse); }
}
`;
