/**
 * What solids of foam or honeycomb add. With no Poisson effect, a viscous pressure would blow them out sideways, so
 * their viscosity acts along the strain rate. And since they crush at a bounded stress, a barrier keeps each corner from
 * turning inside out. Its energy counts as hourglass energy.
 */
import { wgsl } from '../preprocessor.ts';
import { each } from './vectors.wgsl.ts';

/** By the number of nodes: each corner, then the nodes along its edges. A slice's third edge is its depth. */
const CORNERS: Record<string, string> = {
  slice: '013 120 231 302',
  4: '0123',
  6: '0123 1204 2015 3540 4351 5432',
  8: '0134 1205 2316 3027 4750 5461 6572 7643',
  // The four tetrahedra at the corners, and the four that fill the middle.
  10: '0467 1548 2659 3879 4956 4967 4978 4985',
};

const DEPTH = 'vec3f(0.0, 0.0, 1.0)';

const cornersOf = (nodeCount: number, planar: boolean) =>
  CORNERS[planar ? 'slice' : nodeCount].split(' ').map((nodes) => [...nodes].map(Number));

/** The viscous stress and the barrier's energy; and each corner's height at the barrier's start, and last ratio to that. */
export const CELLULAR_ROWS = ['VISCOUS', '', 'CORNERS', '', '', ''];

export function cellularWgsl(nodeCount: number, planar: boolean): string {
  const corners = cornersOf(nodeCount, planar);
  const edges = ([corner, ...ends]: number[]) =>
    `mat3x3f(${each(3, (i) => (i < ends.length ? `motion.position[${ends[i]}] - motion.position[${corner}]` : DEPTH), ', ')})`;
  return wgsl`
// The share of its first height at which a corner meets the barrier, and of its present one that it may lose in a step.
const BARRIER_START = 0.05;
const CORNER_CLOSING = 0.05;
const FLATTEST = 1e-4;
var<private> CORNER_NODES = array(${corners.map((nodes) => `vec4u(${[...nodes, nodes[0]].slice(0, 4).join(', ')})`).join(', ')});

var<private> viscousWork: f32;

fn viscousStress(task: Task, shock: Shock, gradient: mat3x3f, middleVolume: f32) -> mat3x3f {
  let at = task.state + VISCOUS;
  let normal = vec3f(gradient[0].x, gradient[1].y, gradient[2].z);
  let shear = 0.5 * vec3f(gradient[0].y + gradient[1].x, gradient[1].z + gradient[2].y, gradient[2].x + gradient[0].z);
  let drag = shock.viscosity / task.duration;
  let work = dot(state[at].xyz + drag * normal, normal) + 2.0 * dot(state[at + LANES].xyz + drag * shear, shear);
  viscousWork = 0.5 * middleVolume * work;
  state[at] = vec4f(drag * normal, state[at].w);
  state[at + LANES] = vec4f(drag * shear, 0.0);
  return symmetric(normal, shear) * drag;
}

struct Barrier {
  work: f32,
  frequencySquared: f32,
  // The frequency whose step would let the fastest corner close by CORNER_CLOSING.
  haste: f32,
  inverted: bool,
}
var<private> barrier: Barrier;

// A corner's height is 1 over the norm of its edges' inverse: near the least of its three, and negative if inside out.
fn facesOf(edges: mat3x3f) -> mat3x3f {
  let faces = cofactors(edges);
  return ${planar ? 'mat3x3f(faces[0], faces[1], vec3f())' : 'faces'};
}

fn heightOf(edges: mat3x3f) -> f32 {
  let faces = facesOf(edges);
  return dot(edges[0], faces[0]) * inverseSqrt(max(dot(faces[0], faces[0]) + dot(faces[1], faces[1]) + dot(faces[2], faces[2]), 1e-30));
}

// With x a corner's height over that at the barrier's start, the nominal stress is the modulus times (1 / x - 1)^2.
fn pushCorners(task: Task, places: Vectors, starts: mat2x4f, ratios: mat2x4f, forces: ptr<function, Vectors>) -> f32 {
  let scale = BARRIER_START * task.group.modulus * task.element.mass / (${corners.length}.0 * task.group.density);
  var position = places;
  var stiffness: array<f32, ${nodeCount}>;
  var energy = 0.0;
  for (var i = 0u; i < ${corners.length}u; i++) {
    let x = ratios[i / 4u][i % 4u];
    if (x >= 1.0) { continue; }
    let start = starts[i / 4u][i % 4u];
    let at = CORNER_NODES[i];
    let edges = mat3x3f(position[at.y] - position[at.x], position[at.z] - position[at.x], ${planar ? DEPTH : 'position[at.w] - position[at.x]'});
    let faces = facesOf(edges);
    let normals = faces * (x * start / dot(edges[0], faces[0]));
    let gradients = normals * transpose(normals) * normals * (1.0 / start);
    let excess = 1.0 / x - 1.0;
    energy += scale * (1.0 / x + 2.0 * log(x) - x);
    let ends = mat4x3f(-(gradients * vec3f(1.0)), gradients[0], gradients[1], gradients[2]);
    let sizes = vec4f(length(ends[0]), length(ends[1]), length(ends[2]), length(ends[3]));
    // Gershgorin's bound, doubled for the turning of the force.
    let bounds = 4.0 * scale * excess / (x * x) * sizes * dot(sizes, vec4f(1.0));
    for (var end = 0u; end < 4u; end++) {
      (*forces)[at[end]] -= scale * excess * excess * ends[end];
      stiffness[at[end]] += bounds[end];
    }
  }
  ${each(nodeCount, (i) => `barrier.frequencySquared = max(barrier.frequencySquared, stiffness[${i}] * ${nodeCount === 10 && i < 4 ? 36 : nodeCount}.0 / task.element.mass);`)}
  return energy;
}

fn withBarrier(task: Task, motion: Motion, given: Vectors) -> Vectors {
  let heights = mat2x4f(${each(8, (i) => (corners[i] ? `heightOf(${edges(corners[i])})` : '0.0'), ', ')});
  let at = task.state + CORNERS;
  var starts = mat2x4f(state[at], state[at + LANES]);
  var last = mat2x4f(state[at + 2u * LANES], state[at + 3u * LANES]);
  var ratios: mat2x4f;
  var least = UNBOUNDED;
  for (var row = 0u; row < 2u; row++) {
    if (starts[row].x == 0.0) {
      // A cube's corner is 1 / sqrt(3) of its side high. One that starts flat, as at a repeated node, is left alone.
      let flat = 1e-3 * dot(abs(heights[0]) + abs(heights[1]), vec4f(1.0));
      starts[row] = select(vec4f(-1.0), BARRIER_START * sqrt(${planar ? 2 : 3}.0) * heights[row], heights[row] > vec4f(flat));
      state[at + row * LANES] = starts[row];
    }
    ratios[row] = select(vec4f(1.0), heights[row] / starts[row], starts[row] > vec4f());
    state[at + (2u + row) * LANES] = ratios[row];
    let closing = last[row] / max(ratios[row], vec4f(FLATTEST)) - 1.0;
    barrier.haste = max(barrier.haste, max(max(closing.x, closing.y), max(closing.z, closing.w)) * 2.0 / (CORNER_CLOSING * task.duration));
    least = min(least, min(min(ratios[row].x, ratios[row].y), min(ratios[row].z, ratios[row].w)));
  }
  barrier.inverted = least < FLATTEST;
  var forces = given;
  var energy = 0.0;
  if (least < 1.0 && !barrier.inverted) { energy = pushCorners(task, motion.position, starts, ratios, &forces); }
  barrier.work = energy - state[task.state + VISCOUS].w;
  state[task.state + VISCOUS].w = energy;
  return forces;
}

// The kernel multiplies the frequency's square by the material's stiffening, which the barrier has no part in.
fn withCells(outcome: Outcome) -> Outcome {
  var total = outcome;
  total.work += viscousWork;
  total.hourglassWork += barrier.work;
  total.frequencySquared = max(outcome.frequencySquared + barrier.frequencySquared / stiffening, barrier.haste * barrier.haste / stiffening);
  if (barrier.inverted) { total.frequencySquared = COLLAPSED; }
  return total;
}
`;
}
