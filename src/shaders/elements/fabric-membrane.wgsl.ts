/**
 * The membrane for fabric, which is total Lagrangian: Green's strain and the second Piola-Kirchhoff stress, on the
 * sheet as it was at the start. It divides by nothing that moves, so a slack element may fold flat or inside out.
 */
import { wgsl } from '../preprocessor.ts';

const fabricWgsl = (triangle: boolean) => wgsl`
fn solveElement(task: Task) -> Outcome {
  let motion = gatherMotion(task);
  let at = task.state + START;
  var start = mat3x4f(state[at], state[at + LANES], state[at + 2u * LANES]);
  if (all(abs(start[0]) + abs(start[1]) + abs(start[2]) == vec4f())) {
    start = motion.position;
    for (var axis = 0u; axis < 3u; axis++) { state[at + axis * LANES] = start[axis]; }
  }
  let plane = meanPlane(start);
  let middle = middlePosition(motion);

  var forces: mat3x4f;
  var outcome: Outcome;
  outcome.failed = true;
  for (var station = 0u; station < ${triangle ? 1 : 4}u; station++) {
    let natural = naturalGradients(station);
    // All the stations share one direction for the weave, so their frames must not turn against each other.
    let normal = normalize(cross(natural[0] * start, natural[1] * start));
    let across = normalize(cross(normal, plane[0]));
    let place = measurePlace(natural, start * mat3x3f(cross(across, normal), across, normal));
    let lines = mat2x3f(place.bx * middle, place.by * middle);
    let green = transpose(lines) * mat2x3f(place.bx * motion.shift, place.by * motion.shift);
    let section = integrateSection(task, plane, station, SectionStrain(vec3f(green[0].x, green[1].y, green[0].y + green[1].x), vec3f(), vec2f()));
    forces += planeForces(place.bx, place.by, place.area * section.force) * transpose(mat2x3f(place.bx * motion.position, place.by * motion.position));
    addStation(&outcome, place.area, place.area * section.work, section);
  }
  return finishMembrane(task, outcome, forces, start);
}
`;

export const fabricMembrane = (triangle: boolean) => ({ rows: ['START', '', ''], wgsl: fabricWgsl(triangle) });
