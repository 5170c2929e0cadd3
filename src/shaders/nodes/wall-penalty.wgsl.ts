/** A node that a body or a tie moves cannot be stopped on its own, so a wall pushes it with a spring. */
import { wgsl } from '../preprocessor.ts';

export const wallPenaltyWgsl = wgsl`
// Times the step squared, for each mass.
const WALL_STIFFNESS = 0.25;

struct WallPush {
  impulse: vec3f,
  // The walls' own work.
  work: f32,
}

// The node is one of \`count\` that share \`wholeMass\`, which sets the stiffness unless the wall is lighter. The walls feel it only if \`reacting\`.
fn pushByWalls(variant: u32, index: u32, node: Node, wholeMass: f32, count: f32, reacting: bool) -> WallPush {
  var total: WallPush;
  let interval = intervalOf(variant);
  let rate = sqrt(WALL_STIFFNESS) / settings[variant].firstStep;
  for (var i = 0u; i < settings[variant].wallCount; i++) {
    let wall = settings[variant].firstWall + i;
    var gap = wallGap(wall, index, node);
    gap.distance += dot(lagOf(wall), gap.normal);
    let relative = node.velocity - wallVelocity(variant, wall);
    let closing = -dot(relative, gap.normal);
    let isFirstStep = clocks[variant].steps == 1u;
    let travel = closing * select(interval, clocks[variant].step, isFirstStep);
    let depth = meanDepth(-gap.distance, travel) * startFactor(isFirstStep, -gap.distance, travel);
    if (depth == 0.0) { continue; }
    let mass = wholeMass / (count * max(wholeMass * walls[wall].inverseMass, 1.0));
    var force = mass * rate * (rate * depth + select(0.0, 2.0 * settings[variant].contactDamping * closing, gap.distance < 0.0));
    if (walls[wall].curve != NONE) {
      if (gap.distance >= 0.0) { continue; }
      let reading = readCurve(walls[wall].curve, -gap.distance);
      let slope = max(reading.slope, 0.0);
      force = reading.value + slope * reading.beyond + 2.0 * walls[wall].damping * sqrt(slope * mass) * closing;
      limitStep(variant, 0.5 * sqrt(mass / max(slope, 1e-20)));
    }
    let push = max(force, 0.0) * interval;
    let slip = relative + closing * gap.normal;
    let impulse = push * gap.normal - min(walls[wall].friction * push / max(length(slip), 1e-20), 0.5 * mass) * slip;
    let along = dot(impulse, walls[wall].direction);
    if (reacting) { addWallImpulse(variant, wall, index, impulse); }
    total = WallPush(total.impulse + impulse, total.work + along * walls[wall].planeSpeed);
  }
  return total;
}
`;
