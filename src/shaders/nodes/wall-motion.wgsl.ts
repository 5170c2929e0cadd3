/** How a wall moves under the nodes' impulse. */
import { wgsl } from '../preprocessor.ts';

/** Needs `impulses`, not atomic. */
export const wallMotionWgsl = wgsl`
// Adds to a total kept as coarse + fine. The coarse part is a multiple of a power of two, so every operation here is
// exact but the first sum, and fast math has nothing to optimise away.
fn accumulate(total: vec2f, increment: f32, quantum: f32) -> vec2f {
  let fine = total.y + increment;
  let carried = round(fine / quantum) * quantum;
  return vec2f(total.x + carried, fine - carried);
}

const SPEED_QUANTUM = 1.0 / 1024.0;

// What the wall gave the nodes in the step that they have just taken.
fn lastImpulse(variant: u32, index: u32) -> f32 {
  return (f32(impulses[index].coarse) + f32(impulses[index].fine) / settings[variant].impulseSplit) * settings[variant].impulseQuantum;
}

// The wall once the step that the nodes have just taken has acted on it.
fn settleWall(variant: u32, index: u32) -> Wall {
  var wall = walls[index];
  let step = clocks[variant].step;
  let quantum = settings[variant].impulseQuantum;
  let impulse = lastImpulse(variant, index);
  wall.impulse = accumulate(wall.impulse, impulse, 256.0 * quantum);
  wall.travel = accumulate(wall.travel, wall.planeSpeed * step, settings[variant].lengthQuantum);
  if (wall.inverseMass > 0.0) {
    let fall = dot(settings[variant].gravity, wall.direction) * 0.5 * (clocks[variant].previousStep + step);
    let change = fall - impulse * wall.inverseMass;
    let ahead = (wall.planeSpeed - wall.speed.x) - wall.speed.y;
    wall.slipWork -= impulse * (ahead - 0.5 * change);
    wall.lead += (ahead - change) * step;
    wall.speed = accumulate(wall.speed, change, SPEED_QUANTUM);
  } else if (wall.speedCurve != NONE) {
    wall.slipWork += impulse * wall.planeSpeed;
  }
  return wall;
}
`;
