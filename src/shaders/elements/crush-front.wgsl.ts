/**
 * An element's part in a continuous crush front. Where the wall's plane cuts it, it can push back with its crush
 * stress over the area of the cut; the nodes apply that as a limit on the wall's force. It erodes once it is wholly
 * behind the wall, by which time the load has passed to its other nodes, so nothing jumps.
 */
import { wgsl } from '../preprocessor.ts';

export const crushFrontWgsl = wgsl`
// An element that lies flatter on the wall than this sine is pressed, not crushed.
const FLATTEST = 0.5;

// Stores what each corner can bear, and how much is consumed. Returns whether all of it is.
fn meetFront(task: Task) -> bool {
  let wall = walls[settings[task.group.variant].frontWall];
  let position = gatherMotion(task).position;
  let first = nodes[task.element.nodes.x];
  let travel = wall.travel + vec2f(0.0, wall.planeSpeed * clocks[task.group.variant].step);
  let distance = position * wall.normal + (dot(fenced(first.anchor - wall.anchor - travel.x * wall.direction), wall.normal)
    + dot(first.offset - wall.offset - travel.y * wall.direction, wall.normal));
  let behind = distance <= vec4f();
  let at = task.state + FRONT;
  if (all(behind)) { return true; }

  // +1 on the edge that goes into the wall, -1 on the one that comes out.
  let crossing = vec4f(behind.yzwx) - vec4f(behind);
  let along = abs(crossing) * distance / select(vec4f(1.0), distance - distance.yzwx, crossing != vec4f());
  let cut = length((crossing * (1.0 - along) + (crossing * along).wxyz) * position);
  var share = 0.5 * (abs(crossing) - along + along.wxyz);
  if (task.element.nodes.z == task.element.nodes.w) { share = vec4f(share.xy, share.z + share.w, 0.0); }

  let normal = normalize(cross(vec4f(0.0, 0.0, 1.0, 0.0) * position, vec4f(0.0, -1.0, 0.0, 1.0) * position));
  let steepness = length(cross(normal, wall.normal));
  let force = tableFloat(task.group.crushTable + task.index - task.group.firstElement) * task.element.thickness * cut / max(steepness, FLATTEST);
  state[at] = select(force * share, vec4f(UNBOUNDED), steepness < FLATTEST);
  let depth = max(-distance, vec4f());
  state[at + LANES].x = max(state[at + LANES].x, dot(depth, vec4f(1.0)) / dot(abs(distance), vec4f(1.0)));
  return false;
}
`;
