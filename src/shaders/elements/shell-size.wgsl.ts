/** A shell's size along the axes of each of its plies, which is the width of a crack's band there. */
import type { MaterialCode } from '../materials/point.wgsl.ts';
import { wgsl } from '../preprocessor.ts';

export const isSized = (materials: MaterialCode[]) => materials.some(({ sized }) => sized);

export const shellSizeWgsl = wgsl`
fn isTriangular(task: Task) -> bool { return task.element.nodes.z == task.element.nodes.w; }

// A direction in the plane, and the one a quarter turn on.
fn axesFrom(first: vec2f) -> mat2x2f { return mat2x2f(first.x, first.y, -first.y, first.x); }

// Two sides of a triangle, or the means of a quadrilateral's opposite sides, as they were in the first step. They are
// in the laminate's axes, whose first is \`axis\` in the element's frame.
fn firstSides(task: Task, frame: mat3x3f, axis: vec2f) -> mat2x2f {
  var known = state[task.state + SIZE];
  if (all(known == vec4f())) {
    let corners = gatherMotion(task).position;
    let first = select(vec4f(-0.5, 0.5, 0.5, -0.5), vec4f(-1.0, 1.0, 0.0, 0.0), isTriangular(task)) * corners;
    let second = select(vec4f(-0.5, -0.5, 0.5, 0.5), vec4f(-1.0, 0.0, 1.0, 0.0), isTriangular(task)) * corners;
    known = vec4f((first * frame).xy * axesFrom(axis), (second * frame).xy * axesFrom(axis));
    state[task.state + SIZE] = known;
  }
  return mat2x2f(known.xy, known.zw);
}

// Along a ply's fibres and across them. A square has the same size at any angle. A triangle's is its nodes' reach.
fn sizeAlong(task: Task, sides: mat2x2f, fibres: vec2f) -> vec2f {
  let a = sides[0] * axesFrom(fibres);
  let b = sides[1] * axesFrom(fibres);
  return select(sqrt(a * a + b * b), max(max(abs(a), abs(b)), abs(a - b)), isTriangular(task));
}
`;
