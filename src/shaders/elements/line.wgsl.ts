/** What the elements with two nodes share. Movement is measured at the middle of the step, where a turn is no strain. */
import { algebraWgsl } from '../algebra.wgsl.ts';
import { wgsl } from '../preprocessor.ts';
import { vectorsWgsl } from './vectors.wgsl.ts';

export const lineWgsl = (damped: boolean) => wgsl`
${algebraWgsl}
${vectorsWgsl(4, damped)}

struct Line {
  // From the first node to the second, now and at the middle of the step; and its change.
  span: vec3f,
  middle: vec3f,
  shift: vec3f,
  // Of each node in this step.
  turns: mat2x3f,
  flags: u32,
}

fn gatherLine(task: Task) -> Line {
  let a = nodes[task.element.nodes.x];
  let b = nodes[task.element.nodes.y];
  let shift = (b.velocity - a.velocity) * task.elapsed;
  return Line(between(a, b), between(a, b) - 0.5 * shift, shift, mat2x3f(a.spin, b.spin) * task.elapsed, a.flags | b.flags);
}

fn unit(vector: vec3f) -> vec3f { return vector * inverseSqrt(max(dot(vector, vector), 1e-30)); }

fn meanTurn(line: Line) -> vec3f { return line.turns * vec2f(0.5); }

// For an element that knows nothing of its nodes' turns.
fn turnOfSpan(line: Line) -> vec3f { return cross(line.middle, line.shift) / max(dot(line.middle, line.middle), 1e-30); }

// The movement of the second node that the nodes' mean turn does not account for.
fn slipOf(line: Line) -> vec3f { return line.shift - cross(meanTurn(line), line.middle); }

// Takes a movement that was measured at the middle of the step along with the rest of the step's turn.
fn toEndOfStep(turn: vec3f, movement: vec3f) -> vec3f { return movement + swing(0.5 * turn, movement); }

// \`force\` does work on the slip, and \`moment\` on the difference of the turns.
fn storeLine(task: Task, line: Line, force: vec3f, moment: vec3f) {
  let couple = 0.5 * cross(line.span, force);
  storeVectors(task, Vectors(-force, -moment - couple, force, moment - couple), Vectors(vec3f(), line.turns[0], line.shift, line.turns[1]), meanTurn(line));
}

// For an element that has no moments.
fn storePull(task: Task, line: Line, force: vec3f, turn: vec3f) {
  storeVectors(task, Vectors(-force, vec3f(), force, vec3f()), Vectors(vec3f(), vec3f(), line.shift, vec3f()), turn);
}
`;
