/**
 * Interfaces. Each pair of nodes is an integration point, which keeps the tractions from oscillating (Schellekens and
 * de Borst, Int. J. Numer. Meth. Eng. 36 (1993) 43). Separation is added up from velocities, since an f32 position is
 * too coarse for a tenth of a micrometre. They have no mass: see `mesh/links.ts`.
 */
import { algebraWgsl } from '../algebra.wgsl.ts';
import { materialWgsl, pointInterfaceWgsl, type MaterialCode } from '../materials/point.wgsl.ts';
import { wgsl } from '../preprocessor.ts';
import type { ElementCode } from './element.wgsl.ts';
import { lineWgsl } from './line.wgsl.ts';
import { dampingRows, each, vectorsWgsl } from './vectors.wgsl.ts';

/** The group's `section` is its material. An element's values start with the area of each point. */
const bondWgsl = (material: MaterialCode) => wgsl`
${pointInterfaceWgsl('solid')}
${materialWgsl(material, 'solid')}

var<private> outcome = Outcome(0.0, 0.0, 0.0, 0.0, UNHURRIED, true);

// Returns the force that does work on the slip. Both are in the bond's own axes, of which the third is the normal.
fn solveBond(task: Task, station: u32, slip: vec3f) -> vec3f {
  let at = task.points + station * POINT_ROWS * LANES;
  var point = loadPoint(at);
  let before = vec3f(point.shear, point.through);
  let response = updatePoint(loadMaterial(task.group.section), &point, strainIncrement(vec3f(), slip.xy, slip.z, task.duration));
  // A broken pair may slide far apart, and is left to contact.
  if (response.failed) { point.through = 0.0; }
  storePoint(at, point);
  let area = elementValue(task, station);
  let traction = vec3f(point.shear, point.through);
  outcome.work += 0.5 * area * dot(before + traction, slip);
  outcome.failed &= response.failed;
  failedPoints += u32(response.failed);
  return area * traction;
}
`;

/** Between shells, the pairs turn with their nodes; between solids, with the mid-surface. */
const layerWgsl = (pairs: number, shells: boolean, damped: boolean) => wgsl`
${algebraWgsl}
${vectorsWgsl((shells ? 4 : 2) * pairs, damped)}

// The surface midway between the two faces.
struct Surface {
  frame: mat3x3f,
  // From its centre to each pair, and the inverse of the inertia that unit masses there would have.
  arms: array<vec3f, ${pairs}>,
  ease: mat3x3f,
}

fn measureSurface(places: array<vec3f, ${pairs}>) -> Surface {
  let first = normalize(places[1] - places[0] + places[2] - places[${pairs - 1}]);
  let normal = normalize(cross(places[2] - places[0], places[${pairs - 1}] - places[1]));
  let across = normalize(cross(normal, first));
  let centre = (${each(pairs, (i) => `places[${i}]`, ' + ')}) / ${pairs}.0;
  let arms = array(${each(pairs, (i) => `places[${i}] - centre`, ', ')});
  let moments = ${each(pairs, (i) => `outer(arms[${i}], arms[${i}])`, ' + ')};
  return Surface(mat3x3f(cross(across, normal), across, normal), arms, inverseOf(diagonal(vec3f(traceOf(moments))) - moments));
}

fn solveElement(task: Task) -> Outcome {
  ${each(2 * pairs, (i) => `let node${i} = nodes[${i < 4 ? `task.element.nodes[${i}]` : `elementWord(task, task.group.nodeTable, ${i - 4}u)`}];`)}
  ${each(
    pairs,
    (i) => `let span${i} = between(node${i}, node${i + pairs});
  let shift${i} = (node${i + pairs}.velocity - node${i}.velocity) * task.elapsed;
  let place${i} = between(node0, node${i}) + 0.5 * span${i};
  let moved${i} = (node${i}.velocity - node0.velocity) * task.elapsed + 0.5 * shift${i};`,
  )}
  // Slip is measured at the middle of the step, and forces act at its end.
  let middle = measureSurface(array(${each(pairs, (i) => `place${i} - 0.5 * moved${i}`, ', ')}));
  let end = measureSurface(array(${each(pairs, (i) => `place${i}`, ', ')}));
  let surfaceTurn = middle.ease * (${each(pairs, (i) => `cross(middle.arms[${i}], moved${i})`, ' + ')});
  let moves = Vectors(${each(2 * pairs, (i) => `(node${i}.velocity - node0.velocity) * task.elapsed${shells ? `, node${i}.spin * task.elapsed` : ''}`, ', ')});
  var loads: Vectors;
#if ${shells}
  ${each(
    pairs,
    (i) => `{
    let turn = 0.5 * (moves[${2 * i + 1}] + moves[${2 * (i + pairs) + 1}]);
    let force = end.frame * solveBond(task, ${i}u, (shift${i} - cross(turn, span${i} - 0.5 * shift${i})) * middle.frame);
    loads[${2 * i}] = -force;
    loads[${2 * (i + pairs)}] = force;
    loads[${2 * i + 1}] = -0.5 * cross(span${i}, force);
    loads[${2 * (i + pairs) + 1}] = loads[${2 * i + 1}];
  }`,
  )}
#else
  ${each(pairs, (i) => `let force${i} = end.frame * solveBond(task, ${i}u, (shift${i} - cross(surfaceTurn, span${i} - 0.5 * shift${i})) * middle.frame);`)}
  let couple = -0.5 * (end.ease * (${each(pairs, (i) => `cross(span${i}, force${i})`, ' + ')}));
  ${each(pairs, (i) => `loads[${i}] = cross(couple, end.arms[${i}]) - force${i};\n  loads[${i + pairs}] = cross(couple, end.arms[${i}]) + force${i};`)}
#endif
  storeVectors(task, loads, moves, surfaceTurn);
  // It goes with either of the elements that it joins, once those leave a node bare.
  outcome.failed |= ((${each(2 * pairs, (i) => `node${i}.flags`, ' | ')}) & LOOSE) != 0u;
  return outcome;
}
`;

/** Its first node is tied to a face, and carries the frame. Its values go on with the normal. */
const tieWgsl = (damped: boolean) => wgsl`
${lineWgsl(damped)}

fn solveElement(task: Task) -> Outcome {
  let line = gatherLine(task);
  var normal = state[task.state + FRAME].xyz;
  var first = state[task.state + FRAME + LANES].xyz;
  if (all(normal == vec3f())) {
    normal = elementVector(task, 1u);
    first = unit(cross(normal, select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), abs(normal.x) > 0.7)));
  }
  normal += swing(line.turns[0], normal);
  first += swing(line.turns[0], first);
  state[task.state + FRAME] = vec4f(normal, 0.0);
  state[task.state + FRAME + LANES] = vec4f(first, 0.0);
  let frame = mat3x3f(first, cross(normal, first), normal);
  let slip = toEndOfStep(line.turns[0], line.shift - cross(line.turns[0], line.middle));
  let force = frame * solveBond(task, 0u, slip * frame);
  storeVectors(task, Vectors(-force, -cross(line.span, force), force, vec3f()), Vectors(vec3f(), line.turns[0], line.shift, vec3f()), line.turns[0]);
  outcome.failed |= (line.flags & LOOSE) != 0u;
  return outcome;
}
`;

/** `pairs` is 1 for a tie that can break. */
export function cohesiveCode(material: MaterialCode, pairs: number, shells: boolean, damped: boolean): ElementCode {
  const vectors = pairs === 1 ? 4 : (shells ? 4 : 2) * pairs;
  return {
    label: pairs === 1 ? 'breakable ties' : 'interfaces',
    rows: [...(pairs === 1 ? ['FRAME', ''] : []), ...dampingRows(vectors, damped)],
    stations: pairs,
    dampingWork: damped ? 'dampingWork' : undefined,
    spills: vectors > 8,
    wgsl: bondWgsl(material) + (pairs === 1 ? tieWgsl(damped) : layerWgsl(pairs, shells, damped)),
  };
}
