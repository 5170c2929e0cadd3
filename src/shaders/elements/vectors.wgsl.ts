/** How all elements but the shells hand their forces to the nodes. */
import { wgsl } from '../preprocessor.ts';

const count = (length: number) => Array.from({ length }, (_, i) => i);

/** WGSL for each of so many items, in turn. Unrolled, an array stays in registers. */
export const each = (length: number, line: (i: number) => string, separator = '\n  ') =>
  count(length).map(line).join(separator);

/** The rows of `state` that stiffness damping needs. */
export const dampingRows = (vectors: number, damped: boolean) =>
  count(damped ? vectors : 0).map((i) => (i ? '' : 'DAMPING'));

/** An element has room for eight vectors. More go at the same place in the second half of the buffer. */
function slot(row: number): string {
  return row < 6
    ? `corners[6u * task.index + ${row}u]`
    : `corners[arrayLength(&corners) / 2u + 6u * task.index + ${row - 6}u]`;
}

/**
 * `storeVectors` takes a force for each node, or a force and a moment, and the movements that they do work on. With
 * stiffness damping it adds a share of each one's change in this step, less what the element's own `turn` accounts for,
 * so that a spin is not braked.
 */
export function vectorsWgsl(vectors: number, damped: boolean): string {
  const float = (name: string, at: number) => (at < 3 * vectors ? `${name}[${Math.floor(at / 3)}][${at % 3}]` : '0.0');
  const rows = Math.ceil((3 * vectors) / 4);
  return wgsl`
alias Vectors = array<vec3f, ${vectors}>;
var<private> dampingWork: f32;

fn lastVectors(task: Task) -> Vectors {
  let rows = array(${each(rows, slot, ', ')});
  return Vectors(${each(vectors, (i) => `vec3f(${each(3, (axis) => `rows[${(3 * i + axis) >> 2}][${(3 * i + axis) & 3}]`, ', ')})`, ', ')});
}

fn storeVectors(task: Task, given: Vectors, moves: Vectors, turn: vec3f) {
  var loads = given;
#if ${damped}
  let last = lastVectors(task);
  ${each(
    vectors,
    (i) => `{
    let before = state[task.state + DAMPING + ${i}u * LANES].xyz;
    let undamped = last[${i}] - before;
    let drag = task.group.damping * (given[${i}] - undamped - swing(turn, undamped));
    state[task.state + DAMPING + ${i}u * LANES] = vec4f(drag, 0.0);
    dampingWork += 0.5 * dot(before + drag, moves[${i}]);
    loads[${i}] += drag;
  }`,
  )}
#endif
  ${each(rows, (row) => `${slot(row)} = vec4f(${each(4, (i) => float('loads', 4 * row + i), ', ')});`)}
}
`;
}
