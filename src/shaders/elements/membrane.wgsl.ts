/** A sheet with no bending. It is isoparametric in space, so a warped one turns freely and has no hourglass modes. */
import { wgsl } from '../preprocessor.ts';
import { fabricMembrane } from './fabric-membrane.wgsl.ts';
import type { SectionCode } from './section.wgsl.ts';

const sharedWgsl = (triangle: boolean) => wgsl`
// The shape functions' gradients in xi and eta.
fn naturalGradients(station: u32) -> mat2x4f {
#if ${triangle}
  return mat2x4f(vec4f(-1.0, 1.0, 0.0, 0.0) * 0.70710678, vec4f(-1.0, 0.0, 1.0, 0.0) * 0.70710678);
#else
  let xi = select(-0.57735027, 0.57735027, (station & 1u) != 0u);
  let eta = select(-0.57735027, 0.57735027, (station & 2u) != 0u);
  return mat2x4f(0.25 * vec4f(eta - 1.0, 1.0 - eta, 1.0 + eta, -1.0 - eta), 0.25 * vec4f(xi - 1.0, -1.0 - xi, 1.0 + xi, 1.0 - xi));
#endif
}

struct Place { area: f32, bx: vec4f, by: vec4f }

// \`position\` is in a frame that touches the sheet at the station.
fn measurePlace(natural: mat2x4f, position: mat3x4f) -> Place {
  let towardsX = natural[0] * dot(natural[1], position[1]) - natural[1] * dot(natural[0], position[1]);
  let area = dot(towardsX, position[0]);
  return Place(area, towardsX / area, (natural[1] * dot(natural[0], position[0]) - natural[0] * dot(natural[1], position[0])) / area);
}

fn meanPlane(position: mat3x4f) -> mat3x3f {
  return bisectingFrame(vec4f(-1.0, 1.0, 1.0, -1.0) * position, vec4f(-1.0, -1.0, 1.0, 1.0) * position);
}

fn addStation(outcome: ptr<function, Outcome>, area: f32, work: f32, section: Resultants) {
  (*outcome).area += area;
  (*outcome).work += work;
  (*outcome).thicknessStrain += section.thicknessStrain / ${triangle ? 1 : 4}.0;
  (*outcome).failed &= section.failed;
}

fn finishMembrane(task: Task, sum: Outcome, forces: mat3x4f, position: mat3x4f) -> Outcome {
  storeCorners(task, mat3x3f(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0), forces, mat2x4f(), vec4f());

  // The bound is that of the element's mean plane.
  var outcome = sum;
  let flat = position * meanPlane(position);
#if ${triangle}
  let spans = mat2x4f(flat[0].yzxw - flat[0].zxyw, flat[1].yzxw - flat[1].zxyw) * (0.5 / outcome.area);
#else
  let spans = mat2x4f(flat[0].yzwx - flat[0].wxyz, flat[1].yzwx - flat[1].wxyz) * (0.5 / outcome.area);
#endif
  outcome.frequencySquared = frequencySquared(task, ${triangle ? 3 : 4}.0, outcome.area, spans[1], -spans[0]);
  return outcome;
}
`;

const membraneWgsl = (triangle: boolean) => wgsl`
fn solveElement(task: Task) -> Outcome {
  let motion = gatherMotion(task);
  let middle = middlePosition(motion);
  var forces: mat3x4f;
  var outcome: Outcome;
  outcome.failed = true;
  for (var station = 0u; station < ${triangle ? 1 : 4}u; station++) {
    let natural = naturalGradients(station);
    let middleFrame = bisectingFrame(natural[0] * middle, natural[1] * middle);
    let position = middle * middleFrame;
    let middlePlace = measurePlace(natural, position);
    let strain = planeStrain(middlePlace.bx, middlePlace.by, motion.shift * middleFrame[0], motion.shift * middleFrame[1]);
    followMaterial(strain, mat2x2f((natural[0] * position).xy, (natural[1] * position).xy));
    var section = integrateSection(task, middleFrame, station, SectionStrain(strain, vec3f(), vec2f()));

    // Each station thins by itself, or the forces would not be those of an energy.
    let before = state[task.state + THINNED][station];
    state[task.state + THINNED][station] = before + task.group.thinning * section.thicknessStrain;
    let ownThickness = exp(before - recent.z);
    section = thinned(section, halfThinning(task, section.thicknessStrain));

    let frame = bisectingFrame(natural[0] * motion.position, natural[1] * motion.position);
    let place = measurePlace(natural, motion.position * frame);
    forces += planeForces(place.bx, place.by, ownThickness * place.area * section.force) * transpose(mat2x3f(frame[0], frame[1]));
    addStation(&outcome, place.area, ownThickness * middlePlace.area * section.work, section);
  }
  return finishMembrane(task, outcome, forces, motion.position);
}
`;

export function membrane(triangle: boolean, { materials }: SectionCode) {
  const own = materials[0].greenStrain ? fabricMembrane(triangle) : { rows: ['THINNED'], wgsl: membraneWgsl(triangle) };
  return { rows: own.rows, stations: triangle ? 1 : 4, wgsl: sharedWgsl(triangle) + own.wgsl };
}
