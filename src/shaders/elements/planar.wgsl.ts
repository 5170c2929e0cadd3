/**
 * The one-point quadrilateral in plane strain or about the y axis; a triangle repeats its third node. Its gradients
 * are means over the volume, so that it is in balance under a uniform stress. A vec4f holds a value at each corner.
 */
import { wgsl } from '../preprocessor.ts';
import { solidCode, viscousTerm, type SolidCode } from './solid.wgsl.ts';

const planarWgsl = (code: SolidCode, axisymmetric: boolean) => wgsl`
const XI = vec4f(-1.0, 1.0, 1.0, -1.0);
const ETA = vec4f(-1.0, -1.0, 1.0, 1.0);

struct Slice {
  volume: f32,
  // Each corner's share of the volume, and the volume's gradients over it: in the plane, and from the hoop.
  shares: vec4f,
  bx: vec4f,
  by: vec4f,
  hoop: vec4f,
  hourglassMode: vec4f,
  // The gradients of xi and eta.
  dual: mat2x2f,
}

fn measureSlice(solid: Solid, position: mat3x4f, radius: vec4f, isTriangle: bool) -> Slice {
  let x = position[0];
  let y = position[1];
  var sums: mat4x4f;
  for (var i = 0; i < 4; i++) {
    let alongXi = 0.25 * XI * (1.0 + ETA * (0.57735027 * ETA[i]));
    let alongEta = 0.25 * ETA * (1.0 + XI * (0.57735027 * XI[i]));
    let shape = 4.0 * XI * ETA * alongXi * alongEta;
    let towardsX = alongXi * dot(alongEta, y) - alongEta * dot(alongXi, y);
    let towardsY = alongEta * dot(alongXi, x) - alongXi * dot(alongEta, x);
    let area = dot(towardsX, x);
    let depth = ${axisymmetric ? '6.2831853 * dot(shape, radius)' : 'solid.thickness'};
    sums += mat4x4f(shape * area * depth, towardsX * depth, towardsY * depth, ${axisymmetric ? '6.2831853 * area * shape' : 'vec4f()'});
  }
  let volume = dot(sums[0], vec4f(1.0));
  let merge = f32(isTriangle) * vec4f(0.0, 0.0, 1.0, -1.0);
  sums = (sums + mat4x4f(merge * sums[0].w, merge * sums[1].w, merge * sums[2].w, merge * sums[3].w)) * (1.0 / volume);
  let bx = sums[1];
  let by = sums[2];
  let mode = select(0.25 * (XI * ETA - dot(XI * ETA, x) * bx - dot(XI * ETA, y) * by), vec4f(), isTriangle);
  return Slice(volume, sums[0], bx, by, sums[3], mode, mat2x2f(dot(XI, bx), dot(XI, by), dot(ETA, bx), dot(ETA, by)));
}

fn solveElement(task: Task) -> Outcome {
  let solid = loadSolid(task.group.section);
  let motion = gatherMotion(task);
  let position = transpose(mat4x3f(motion.position[0], motion.position[1], motion.position[2], motion.position[3]));
  let shift = transpose(mat4x3f(motion.shift[0], motion.shift[1], motion.shift[2], motion.shift[3]));
  var radius = vec4f();
  var outward = shift[0];
#if ${axisymmetric}
  // A ring is strained by its own movement from the axis.
  let first = nodes[task.element.nodes.x];
  radius = position[0] + ((first.anchor.x + solid.centre) + first.offset.x);
  outward += first.velocity.x * task.elapsed;
#endif
  let isTriangle = task.element.nodes.z == task.element.nodes.w;
  let middle = measureSlice(solid, position - 0.5 * shift, radius - 0.5 * outward, isTriangle);
  let end = measureSlice(solid, position, radius, isTriangle);
  let volume = end.volume;
  let bx = end.bx;
  let by = end.by;
  let hoop = end.hoop;
  if (all(state[task.state + SHARES] == vec4f())) { state[task.state + SHARES] = 1.0 / max(end.shares, vec4f(1e-3)); }
  let lightness = state[task.state + SHARES];

  let moved = mat3x4f(outward, shift[1], shift[2]);
  let gradient = mat3x3f(middle.bx * moved, middle.by * moved, vec3f(0.0, 0.0, dot(middle.hoop, outward)));
  let change = traceOf(gradient);
  let frame = turnFrame(task, gradient);
  let products = vec3f(dot(bx * bx, lightness), dot(by * by, lightness), dot(bx * by, lightness));
  measureSize(task, motion, frame, symmetric(vec3f(products.xy, 0.5 * (products.x + products.y)), vec3f(products.z, 0.0, 0.0)), !isTriangle);
  let point = solvePoint(task, loadMaterial(solid.material), frame, 0u, gradient, change, motion.atFront);
  let shearing = 0.5 * (products.x + products.y) + length(vec2f(0.5 * (products.x - products.y), products.z)) + dot(hoop * hoop, lightness);
  let shock = meetShock(task, solid, volume, change, dot((bx + hoop) * (bx + hoop), lightness) + products.y, shearing, shearing);

  let excess = (middle.hourglassMode * moved).xy;
  let before = state[task.state + HOURGLASS].xy;
#if ${code.viscous}
  let kept = excess * hourglassDrag(task, volume, 2.0 * sqrt(2.0 / (products.x + products.y)));
  let resisting = kept;
  let hourglassWork = 0.5 * dot(before + kept, excess);
#else
  // As in the hexahedron, along the element's own two directions.
  let strain = excess * middle.dual;
  let stiffness = hourglassStiffness(task, solid);
  let flow = hourglassFlow(stiffness, point.response);
  let trial = (before + stiffness * strain) * flow.x;
  let kept = trial / max(length(trial) / flow.y, 1.0);
  let resisting = volume * (end.dual * kept);
  let hourglassWork = 0.5 * middle.volume * dot(before + kept, strain);
#endif
  state[task.state + HOURGLASS] = vec4f(kept, 0.0, 0.0);

  let stress = (point.stress ${viscousTerm(code)}) * volume;
  let forces = transpose(mat3x4f(
    stress[0].x * bx + stress[1].x * by + stress[2].z * hoop + resisting.x * end.hourglassMode,
    stress[0].y * bx + stress[1].y * by + resisting.y * end.hourglassMode,
    vec4f(),
  ));
  let moves = transpose(moved);
  storeForces(task, motion, Vectors(forces[0], forces[1], forces[2], forces[3]), Vectors(moves[0], moves[1], moves[2], moves[3]));
  return solidOutcome(volume, shock, middle.volume * (point.work + shock.work), hourglassWork, point.response.failed);
}
`;

export const planarCode = (code: SolidCode, label: 'plane-strain' | 'axisymmetric') =>
  solidCode(
    code,
    4,
    {
      label,
      rows: ['HOURGLASS', 'SHARES'],
      stations: 1,
      wgsl: planarWgsl(code, label === 'axisymmetric'),
    },
    true,
  );
