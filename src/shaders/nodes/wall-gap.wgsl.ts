/** Where a node is with respect to a wall, and what it gives back to the wall. */
import type { Features } from '../features.ts';
import { wgsl } from '../preprocessor.ts';

/** Needs `impulses`, atomic. */
export const wallGapWgsl = ({ roundWalls, nodeGroups }: Features) => wgsl`
struct WallGap {
  normal: vec3f,
  distance: f32,
}

fn wallGap(wall: u32, node: Node) -> WallGap {
  let normal = walls[wall].normal;
  let coarse = fenced(node.anchor - walls[wall].anchor - walls[wall].travel.x * walls[wall].direction);
  let fine = node.offset - walls[wall].offset - walls[wall].travel.y * walls[wall].direction;
#if ${nodeGroups}
  if ((node.flags & walls[wall].group) != walls[wall].group) { return WallGap(walls[wall].direction, UNBOUNDED); }
#endif
#if ${roundWalls}
  if (walls[wall].radius > 0.0) {
    let arm = (coarse + fine) - dot(coarse + fine, normal) * normal;
    let reach = max(length(arm), 1e-6 * walls[wall].radius);
    return WallGap(arm / reach, reach - walls[wall].radius);
  }
#endif
  return WallGap(normal, dot(coarse, normal) + dot(fine, normal));
}

// Two integers hold the sum, so that it neither overflows nor depends on the order of the nodes.
fn addWallImpulse(variant: u32, index: u32, impulse: f32) {
  let quanta = impulse / settings[variant].impulseQuantum;
  let coarse = round(quanta);
  atomicAdd(&impulses[index].coarse, i32(coarse));
  atomicAdd(&impulses[index].fine, i32(round((quanta - coarse) * settings[variant].impulseSplit)));
}
`;
