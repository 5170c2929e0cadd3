/**
 * Bars and beams. The integrated beam has one cross-section of fibres at its middle, as that of Hughes and Liu, Comput.
 * Methods Appl. Mech. Eng. 27 (1981) 167. The resultant beam is Timoshenko's exact one in a frame that turns with it,
 * after Belytschko, Schwer and Klein, Int. J. Numer. Meth. Eng. 11 (1977) 65.
 */
import { materialWgsl, pointInterfaceWgsl, type MaterialCode } from '../materials/point.wgsl.ts';
import { wgsl } from '../preprocessor.ts';
import { Struct } from '../struct.ts';
import type { ElementCode } from './element.wgsl.ts';
import { lineWgsl } from './line.wgsl.ts';
import { slackWgsl } from './slack.wgsl.ts';
import { dampingRows } from './vectors.wgsl.ts';

/** Kept in `constants`. Y and Z are the directions that bending moves the beam in. */
export const Beam = new Struct(
  'Beam',
  {
    material: 'u32',
    /** Where `constants` holds y, z and the area of each fibre. */
    fibres: 'u32',
    area: 'f32',
    shearArea: 'f32',
    secondMomentY: 'f32',
    secondMomentZ: 'f32',
    torsionConstant: 'f32',
    yieldStress: 'f32',
    plasticModulusY: 'f32',
    plasticModulusZ: 'f32',
    plasticTorque: 'f32',
  },
  4,
);

export interface BeamCode {
  formulation: 'integrated' | 'resultant' | 'truss' | 'cable';
  material: MaterialCode & { temperatures?: unknown };
  timed: boolean;
  damped: boolean;
  massScaled: boolean;
}

const barWgsl = (cable: boolean, heated = false) => wgsl`
${cable ? slackWgsl : ''}
fn solveElement(task: Task) -> Outcome {
  let beam = loadBeam(task.group.section);
  let line = gatherLine(task);
  let span = length(line.middle);
  let moved = dot(line.shift, line.middle) / span;
  var stretch = moved;
  var point = loadPoint(task.points);
  var before = point.stress.x;
#if ${cable}
  // Shortening beyond no stress is kept as slack, which must be taken up again.
  let taut = max(stretch - recent.w, -before * span / task.group.modulus);
  let isSlack = taut > stretch - recent.w;
  recent.w += taut - stretch;
  stretch = taut;
#endif
  let increment = beamIncrement(task, beam, line.flags, vec3f(stretch / span, 0.0, 0.0));
  let response = updatePoint(loadMaterial(beam.material), &point, increment);
  storePoint(task.points, point);
#if ${cable && heated}
  // A change in temperature leaves a slack cable one step's stress. The slack takes that up next, so it is not borne.
  if (isSlack || point.stress.x < 0.0) {
    before = 0.0;
    point.stress.x = 0.0;
    heatingWork = 0.0;
  }
#endif
  let growth = exp(response.thicknessStrain);
  let middleArea = beam.area * widening(task) * widening(task) * growth;
  let area = middleArea * growth;
  let force = ${cable ? 'withRepayment(task, before * area, point.stress.x * area, stretch, moved)' : 'point.stress.x * area'};
  storePull(task, line, force * unit(line.span), turnOfSpan(line));
  let work = 0.5 * (before + point.stress.x) * middleArea * stretch;
  let frequencySquared = 4.0 * task.group.modulus * area / ((length(line.span) + recent.w) * task.element.mass);
  return Outcome(0.0, work, 0.0, response.thicknessStrain, frequencySquared, response.failed);
}
`;

const bendingWgsl = wgsl`
// In the beam's own axes. Pairs are for y and z.
struct Deformation {
  // These two are at the end of the step. The rest is measured at its middle.
  frame: mat3x3f,
  length: f32,
  stretch: f32,
  twist: f32,
  // The change in slope along it, and its shear strain times its length.
  bend: vec2f,
  slip: vec2f,
}

fn frameAlong(along: vec3f, aside: vec3f) -> mat3x3f {
  let across = unit(aside - dot(aside, along) * along);
  return mat3x3f(along, across, cross(along, across));
}

fn deform(task: Task, line: Line) -> Deformation {
  var before = state[task.state + FRAME].xyz;
  if (all(before == vec3f())) { before = elementVector(task, 0u); }
  // The section turns with the nodes, and then by the least turn that squares it to the beam again.
  let start = unit(line.span - line.shift);
  let along = unit(line.span);
  let turned = before + swing(meanTurn(line), before);
  let bisector = start + swing(meanTurn(line), start) + along;
  let frame = frameAlong(along, turned - bisector * (dot(turned, along) / dot(bisector, along)));
  state[task.state + FRAME] = vec4f(frame[1], 0.0);

  let middleFrame = frameAlong(unit(line.middle), before + frame[1]);
  let turn = (line.turns[1] - line.turns[0]) * middleFrame;
  let slip = slipOf(line) * middleFrame;
  return Deformation(frame, length(line.span), dot(line.shift, middleFrame[0]), turn.x, vec2f(turn.z, -turn.y), slip.yz);
}

// Each force does work on its like in a Deformation.
fn storeBeam(task: Task, line: Line, frame: mat3x3f, axial: f32, torque: f32, moment: vec2f, shear: vec2f) {
  storeLine(task, line, frame * vec3f(axial, shear), frame * vec3f(torque, -moment.y, moment.x));
}

// Rotary inertia per mass has an eighth of the length squared added, so that turning rarely governs.
fn beamFrequencySquared(task: Task, beam: Beam, length: f32) -> f32 {
  let initial = task.element.mass / (task.group.density * beam.area);
  let gyration = (beam.secondMomentY + beam.secondMomentZ) / beam.area + initial * initial / 8.0;
  let stiffness = max(4.0 * task.group.modulus * beam.area, task.group.shearModulus * beam.shearArea * (4.0 + length * length / gyration));
  return stiffness * widening(task) * widening(task) / (length * task.element.mass);
}
`;

const integratedWgsl = wgsl`
${bendingWgsl}
fn solveElement(task: Task) -> Outcome {
  let beam = loadBeam(task.group.section);
  let material = loadMaterial(beam.material);
  let line = gatherLine(task);
  let d = deform(task, line);
  // These scale strain going in and stress coming out, which gives the section its true stiffness in shear and torsion.
  let shearFactor = sqrt(beam.shearArea / beam.area);
  let twistFactor = sqrt(beam.torsionConstant / (beam.secondMomentY + beam.secondMomentZ));
  let span = length(line.middle);
  var forces = vec3f();
  var moments = vec3f();
  var outcome = Outcome(0.0, 0.0, 0.0, 0.0, beamFrequencySquared(task, beam, d.length), true);
  for (var i = 0u; i < task.group.layerCount; i++) {
    let fibre = bitcast<vec4f>(constants[beam.fibres + i]);
    let place = fibre.xy * widening(task);
    let area = fibre.z * widening(task) * widening(task);
    let lever = twistFactor * vec2f(-place.y, place.x);
    let strain = vec3f(d.stretch - dot(place, d.bend), shearFactor * d.slip + d.twist * lever) / span;
    let at = task.points + i * POINT_ROWS * LANES;
    var point = loadPoint(at);
    let before = vec3f(point.stress.xz, point.shear.x);
    let increment = beamIncrement(task, beam, line.flags, strain);
    pointShare = fibre.z / beam.area;
    let response = updatePoint(material, &point, increment);
    storePoint(at, point);
    let stress = vec3f(point.stress.xz, point.shear.x);
    forces += area * stress;
    moments += area * vec3f(dot(lever, stress.yz), -stress.x * place);
    outcome.work += 0.5 * area * span * dot(before + stress, strain);
    outcome.thicknessStrain += response.thicknessStrain * fibre.z / beam.area;
    outcome.failed &= response.failed;
    failedPoints += u32(response.failed);
  }
  // The fibres were placed on the section as it was at the start of the step.
  let growth = exp(outcome.thicknessStrain);
  forces *= growth * growth;
  moments *= growth * growth * growth;
  outcome.work *= growth;
  storeBeam(task, line, d.frame, forces.x, moments.x, moments.yz, shearFactor * forces.yz);
  return outcome;
}
`;

const resultantWgsl = (plastic: boolean) => wgsl`
${bendingWgsl}
fn solveElement(task: Task) -> Outcome {
  let beam = loadBeam(task.group.section);
  let line = gatherLine(task);
  let d = deform(task, line);
  let span = length(line.middle);
  let bending = task.group.modulus * vec2f(beam.secondMomentY, beam.secondMomentZ) / span;
  let softness = 12.0 * bending / (task.group.shearModulus * beam.shearArea * span);
  // The stiffness of the axial force, the torque and an end's two moments; and what those carry over to the other end.
  let near = vec4f(vec2f(task.group.modulus * beam.area, task.group.shearModulus * beam.torsionConstant) / span, bending * (4.0 + softness) / (1.0 + softness));
  let far = vec4f(near.xy, bending * (2.0 - softness) / (1.0 + softness));
  let moved = mat2x4f(
    vec4f(0.5 * d.stretch, 0.5 * d.twist, -0.5 * d.bend - d.slip / span),
    vec4f(0.5 * d.stretch, 0.5 * d.twist, 0.5 * d.bend - d.slip / span),
  );
  let before = mat2x4f(state[task.state + ENDS], state[task.state + ENDS + LANES]);
  var first = before[0] + near * moved[0] + far * moved[1];
  var second = before[1] + far * moved[0] + near * moved[1];
  var point = loadPoint(task.points);
  let strength = vec4f(beam.area, beam.plasticTorque, beam.plasticModulusY, beam.plasticModulusZ);
#if ${plastic}
  // Each end returns in turn to an ellipsoid through the four fully plastic values, by cutting planes.
  let capacity = beam.yieldStress * strength;
  for (var iteration = 0; iteration < 24; iteration++) {
    let isFirst = length(first / capacity) > length(second / capacity);
    let loads = select(second, first, isFirst) / capacity;
    if (length(loads) <= 1.0 + 1e-5) { break; }
    let normal = normalize(loads) / capacity;
    let flow = (length(loads) - 1.0) / dot(normal, near * normal);
    first -= flow * select(far, near, isFirst) * normal;
    second -= flow * select(near, far, isFirst) * normal;
    point.plasticStrain += flow / (beam.yieldStress * beam.area * d.length);
  }
  point.stress.x = max(length(first / strength), length(second / strength));
#else
  // For the picture: the stress of a fibre at root 3 times the radius of gyration.
  let moduli = sqrt(vec2f(beam.secondMomentY, beam.secondMomentZ) * beam.area / 3.0);
  point.stress.x = abs(first.x) / beam.area + max(length(first.zw / moduli), length(second.zw / moduli));
#endif
  storePoint(task.points, point);
  state[task.state + ENDS] = first;
  state[task.state + ENDS + LANES] = second;
  storeBeam(task, line, d.frame, first.x, first.y, 0.5 * (second.zw - first.zw), -(first.zw + second.zw) / d.length);
  let work = 0.5 * (dot(before[0] + first, moved[0]) + dot(before[1] + second, moved[1]));
  return Outcome(0.0, work, 0.0, 0.0, beamFrequencySquared(task, beam, d.length), false);
}
`;

export function beamCode({ formulation, material, timed, damped, massScaled }: BeamCode): ElementCode {
  const own = {
    integrated: { rows: ['FRAME'], wgsl: integratedWgsl },
    resultant: { rows: ['FRAME', 'ENDS', ''], wgsl: resultantWgsl(material.state.length > 0) },
    truss: { rows: [], wgsl: barWgsl(false) },
    cable: { rows: ['SLACK'], wgsl: barWgsl(true, !!material.temperatures) },
  }[formulation];
  return {
    ...{ timed, massScaled, stations: 1, dampingWork: damped ? 'dampingWork' : undefined },
    label: ['truss', 'cable'].includes(formulation) ? formulation : `${formulation} beam`,
    rows: [...own.rows, ...(timed ? ['AXIS'] : []), ...dampingRows(4, damped)],
    wgsl: wgsl`
${Beam.readerWgsl('constants')}
${pointInterfaceWgsl('fibre')}
${materialWgsl(material, 'fibre')}
${lineWgsl(damped)}

// \`strain\` is a fibre's stretch and its two shears.
fn beamIncrement(task: Task, beam: Beam, flags: u32, strain: vec3f) -> Increment {
  var increment = strainIncrement(vec3f(strain.x, 0.0, strain.y), vec2f(strain.z, 0.0), 0.0, task.duration);
  increment.atFront = (flags & FRAYED) != 0u;
  increment.size = vec3f(task.element.mass / (task.group.density * beam.area));
  return increment;
}

// The section's size over its first.
fn widening(task: Task) -> f32 { return task.thickness / task.element.thickness; }
${own.wgsl}`,
  };
}
