/**
 * Solids that are integrated in full. So that they do not lock, all an element's points share its mean change in
 * volume, after Nagtegaal, Parks and Rice, Comput. Methods Appl. Mech. Eng. 4 (1974) 153. A four-node tetrahedron takes
 * that mean from the elements about its nodes: see `nodal-volume.wgsl.ts`. A foam cannot lock, and each of its points
 * must feel its own densification, so they share nothing. Nor do those of a ply that can crack: a share of one point's
 * opening would stretch the fibres of the others.
 */
import { wgsl } from '../preprocessor.ts';
import { midStepWgsl } from './mid-step.wgsl.ts';
import { NODAL_SWELLING } from './nodal-volume.wgsl.ts';
import { QUADRATURES, type SolidKind } from './shape-functions.ts';
import { solidCode, type SolidCode } from './solid.wgsl.ts';
import { each } from './vectors.wgsl.ts';

/** For `constants`: each node's gradient at each point in turn. */
export const quadratureWords = (kind: SolidKind) =>
  new Uint32Array(
    Float32Array.from(
      QUADRATURES[kind].points.flatMap(({ gradients }) => gradients.flatMap((x, i) => (i % 3 === 2 ? [x, 0] : x))),
    ).buffer,
  );

function isoparametricWgsl(kind: SolidKind, { material }: SolidCode): string {
  const cellular = !!material.cellular;
  const sharesNothing = cellular || (material.directional && material.canFail);
  const { points, shares, volume, steepest, ownSwelling } = QUADRATURES[kind];
  const count = shares.length;
  return wgsl`
${midStepWgsl}
const POINT_VOLUME = f32(${volume / points.length});

const OWN_SWELLING = f32(${sharesNothing ? 1 : ownSwelling});

struct Station {
  // On the regular element. \`faces\` takes those to the gradients here, times the volume.
  natural: Vectors,
  faces: mat3x3f,
  volume: f32,
  middleVolume: f32,
  gradient: mat3x3f,
}

fn measureStation(solid: Solid, motion: Motion, station: u32) -> Station {
  let at = solid.quadrature + station * ${count}u;
  let natural = Vectors(${each(count, (i) => `bitcast<vec4f>(constants[at + ${i}u]).xyz`, ', ')});
  let jacobian = ${each(count - 1, (i) => `outer(motion.position[${i + 1}], natural[${i + 1}])`, ' + ')};
  let moved = ${each(count - 1, (i) => `outer(motion.shift[${i + 1}], natural[${i + 1}])`, ' + ')};
  let faces = cofactors(jacobian) * POINT_VOLUME;
  let volume = dot(jacobian[0], faces[0]);
  let gradient = midStep(moved * transpose(faces) * (1.0 / volume));
  return Station(natural, faces, volume, midVolume(volume, traceOf(gradient)), gradient);
}

fn solveElement(task: Task) -> Outcome {
  let solid = loadSolid(task.group.section);
  let motion = gatherMotion(task);
  var volume = 0.0;
  var middleVolume = 0.0;
  var least = UNBOUNDED;
  var shearing = 0.0;
  var mean: mat3x3f;
  var growth: Vectors;
  for (var i = 0u; i < ${points.length}u; i++) {
    let station = measureStation(solid, motion, i);
    volume += station.volume;
    least = min(least, station.volume);
    middleVolume += station.middleVolume;
    mean += station.gradient * station.middleVolume;
    shearing = max(shearing, largestValue(transpose(station.faces) * station.faces) / station.volume);
    ${each(count, (i) => `growth[${i}] += station.faces * station.natural[${i}];`)}
  }
  mean *= 1.0 / middleVolume;
  let change = traceOf(mean);
  let meanChange = ${kind === 'tetrahedron' && !sharesNothing ? `dot(corners[6u * task.index + ${NODAL_SWELLING}u], vec4f(0.25))` : 'change'};
  let swelling = (${each(count, (i) => `dot(growth[${i}], growth[${i}]) * f32(${1 / shares[i]})`, ' + ')}) / (volume * volume);
  shearing *= f32(${steepest * points.length}) / volume;
  let shock = meetShock(task, solid, volume, change, swelling + 3.0 * OWN_SWELLING * OWN_SWELLING * shearing, shearing, shearing);

  let material = loadMaterial(solid.material);
  let frame = turnFrame(task, mean);
  measureSize(task, motion, frame, (${each(count, (i) => `outer(growth[${i}], growth[${i}]) * f32(${1 / shares[i]})`, ' + ')}) * (1.0 / (volume * volume)), ${kind === 'hexahedron'});
  var forces: Vectors;
  var pressure = shock.pressure;
  var work = middleVolume * shock.work;
  var failed = true;
  for (var i = 0u; i < ${points.length}u; i++) {
    let station = measureStation(solid, motion, i);
    let point = solvePoint(task, material, frame, i, station.gradient, mix(meanChange, traceOf(station.gradient), OWN_SWELLING), motion.atFront);
    let tension = (1.0 - OWN_SWELLING) * traceOf(point.stress) / 3.0;
    let tractions = (point.stress - diagonal(vec3f(tension))) * station.faces;
    ${each(count, (i) => `forces[${i}] += tractions * station.natural[${i}];`)}
    pressure -= tension * station.volume / volume;
    work += station.middleVolume * (point.work + point.meanStress * (change - meanChange));
    failed &= point.response.failed;
    failedPoints += u32(point.response.failed);
  }
  ${each(count, (i) => `forces[${i}] -= pressure * growth[${i}];`)}
#if ${cellular}
  let viscous = viscousStress(task, shock, mean, middleVolume);
  ${each(count, (i) => `forces[${i}] += viscous * growth[${i}];`)}
#endif
  storeForces(task, motion, forces, motion.shift);
  return solidOutcome(least, shock, work, 0.0, failed);
}
`;
}

export const isoparametricCode = (code: SolidCode, kind: SolidKind) =>
  solidCode(code, QUADRATURES[kind].shares.length, {
    label: kind === 'hexahedron' ? 'selectively reduced hexahedron' : kind,
    rows: [],
    stations: QUADRATURES[kind].points.length,
    wgsl: isoparametricWgsl(kind, code),
  });
