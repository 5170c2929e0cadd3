/**
 * The one-point quadrilateral in plane strain or about the y axis; a triangle repeats its third node. Its gradients
 * are means over the volume, so that it is in balance under a uniform stress. A vec4f holds a value at each corner.
 */
import { wgsl } from '../preprocessor.ts';
import { solidCode, viscousTerm, type SolidCode } from './solid.wgsl.ts';

const planarWgsl = (code: SolidCode, axisymmetric: boolean) => wgsl`
const XI = vec4f(-1.0, 1.0, 1.0, -1.0);
const ETA = vec4f(-1.0, -1.0, 1.0, 1.0);

fn solveElement(task: Task) -> Outcome {
  let solid = loadSolid(task.group.section);
  let motion = gatherMotion(task);
  let position = transpose(mat4x3f(motion.position[0], motion.position[1], motion.position[2], motion.position[3]));
  var shift = transpose(mat4x3f(motion.shift[0], motion.shift[1], motion.shift[2], motion.shift[3]));
  let x = position[0];
  let y = position[1];
#if ${axisymmetric}
  // A ring is strained by its own movement from the axis.
  let first = nodes[task.element.nodes.x];
  let radius = x + ((first.anchor.x + solid.centre) + first.offset.x);
  shift[0] += first.velocity.x * task.elapsed;
#endif

  // Each corner's share of the volume, and the volume's gradients: in the plane, and from the hoop.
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
  let isTriangle = task.element.nodes.z == task.element.nodes.w;
  let merge = f32(isTriangle) * vec4f(0.0, 0.0, 1.0, -1.0);
  sums = (sums + mat4x4f(merge * sums[0].w, merge * sums[1].w, merge * sums[2].w, merge * sums[3].w)) * (1.0 / volume);
  let bx = sums[1];
  let by = sums[2];
  let hoop = sums[3];
  if (all(state[task.state + SHARES] == vec4f())) { state[task.state + SHARES] = 1.0 / max(sums[0], vec4f(1e-3)); }
  let lightness = state[task.state + SHARES];

  let atEnd = mat3x3f(bx * shift, by * shift, vec3f(0.0, 0.0, dot(hoop, shift[0])));
  let gradient = midStep(atEnd);
  let change = traceOf(gradient);
  let frame = turnFrame(task, gradient);
  let products = vec3f(dot(bx * bx, lightness), dot(by * by, lightness), dot(bx * by, lightness));
  measureSize(task, motion, frame, symmetric(vec3f(products.xy, 0.5 * (products.x + products.y)), vec3f(products.z, 0.0, 0.0)), !isTriangle);
  let point = solvePoint(task, loadMaterial(solid.material), frame, 0u, gradient, change, motion.atFront);
  let shearing = 0.5 * (products.x + products.y) + length(vec2f(0.5 * (products.x - products.y), products.z)) + dot(hoop * hoop, lightness);
  let shock = meetShock(task, solid, volume, change, dot((bx + hoop) * (bx + hoop), lightness) + products.y, shearing, shearing);

  let mode = select(0.25 * (XI * ETA - dot(XI * ETA, x) * bx - dot(XI * ETA, y) * by), vec4f(), isTriangle);
  let excess = (mode * shift).xy;
  let before = state[task.state + HOURGLASS].xy;
#if ${code.viscous}
  let kept = excess * hourglassDrag(task, volume, 2.0 * sqrt(2.0 / (products.x + products.y)));
  let resisting = kept;
  let hourglassWork = 0.5 * dot(before + kept, excess);
#else
  // As in the hexahedron, along the element's own two directions.
  let dual = mat2x2f(dot(XI, bx), dot(XI, by), dot(ETA, bx), dot(ETA, by));
  let strain = excess * dual;
  let stiffness = hourglassStiffness(task, solid);
  let flow = hourglassFlow(stiffness, point.response);
  let trial = (before + stiffness * strain) * flow.x;
  let kept = trial / max(length(trial) / flow.y, 1.0);
  let resisting = volume * (dual * kept);
  let hourglassWork = 0.5 * midVolume(volume, change) * dot(before + kept, strain);
#endif
  state[task.state + HOURGLASS] = vec4f(kept, 0.0, 0.0);

  let stress = (point.stress ${viscousTerm(code)}) * volume;
  let forces = transpose(mat3x4f(
    stress[0].x * bx + stress[1].x * by + stress[2].z * hoop + resisting.x * mode,
    stress[0].y * bx + stress[1].y * by + resisting.y * mode,
    vec4f(),
  ));
  let moves = transpose(shift);
  storeForces(task, motion, Vectors(forces[0], forces[1], forces[2], forces[3]), Vectors(moves[0], moves[1], moves[2], moves[3]));
  return solidOutcome(volume, shock, midVolume(volume, change) * (point.work + shock.work), hourglassWork, point.response.failed);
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
