/** Chang and Chang, J. Compos. Mater. 21 (1987) 809 and 834. */
import { wgsl } from '../preprocessor.ts';
import { noGainWgsl } from './no-gain.wgsl.ts';
import { plyWgsl } from './orthotropic.wgsl.ts';

/** What Chang and Chang's model shares with its successors. Each criterion fails at 1. */
export const changCriteriaWgsl = wgsl`
${noGainWgsl}
// The shear strain energy over its value at failure.
fn shearTerm(material: Material, stress: f32, strength: f32) -> f32 {
  let nonlinear = 1.5 * material.nonlinearShear * material.shearModulus12 * strength * strength;
  let ratio = (stress / strength) * (stress / strength);
  return ratio * mix(ratio, 1.0, 1.0 / (1.0 + nonlinear));
}

fn matrixCompression(stress: f32, strength: f32, shearStrength: f32) -> f32 {
  let scaled = vec2f(stress, strength) / (2.0 * shearStrength);
  return scaled.x * scaled.x + (scaled.y * scaled.y - 1.0) * stress / strength;
}

// The stresses fall to nothing over this many steps, so that a failure sends out no shock.
const RELEASE_STEPS = 100.0;

// A stress that is being shed can still unload, or it would do work on a strain that turns back.
fn shedStress(stress: vec3f, trial: vec3f) -> vec3f { return clamp(trial, min(stress, vec3f()), max(stress, vec3f())); }

// The stresses 11 and 22, less what a solid's stress 33 adds to them while they are \`coupled\`.
fn planePart(material: Material, coupled: bool, stress: vec3f) -> vec2f {
  return stress.xy - f32(IN_SOLID && coupled) * vec2f(material.coupling13, material.coupling23) * stress.z;
}

// Of the stresses 11, 22 and 33. \`contraction\` is the strain 22 that a unit of stress 11 takes off while \`coupled\`.
fn normalEnergy(material: Material, moduli: vec2f, contraction: f32, coupled: bool, stress: vec3f, increment: Increment) -> StressEnergy {
  let plane = planePart(material, coupled, stress);
  var stored = 0.5 * dot(plane, plane / moduli) - f32(coupled) * contraction * plane.x * plane.y;
  if (IN_SOLID) { stored += 0.5 * stress.z * stress.z / material.throughModulus; }
  return StressEnergy(stored, dot(stress, vec3f(increment.strain.xy, increment.through)));
}
`;

export const changChangWgsl = wgsl`
${plyWgsl}
${changCriteriaWgsl}

// The mode that fails now, or 0. Each stress that has failed is left out.
fn findFailure(material: Material, stress: vec3f, sound: vec3<bool>) -> f32 {
  let shear = select(0.0, shearTerm(material, stress.z, material.shearStrength), sound.z);
  let tension = stress.xy / vec2f(material.tensileStrength1, material.tensileStrength2);
  let across = select(0.0, tension.y, sound.y);
  if (sound.z && across >= 0.0 && across * across + shear >= 1.0) { return MATRIX_TENSION; }
  if (across < 0.0 && matrixCompression(stress.y, material.compressiveStrength2, material.shearStrength) + shear >= 1.0) {
    return MATRIX_COMPRESSION;
  }
  return select(0.0, FIBRE_TENSION, sound.x && tension.x > 0.0 && tension.x * tension.x + shear >= 1.0);
}

fn advanceStress(stress: vec3f, change: vec3f, sound: vec3<bool>) -> vec3f {
  return select(shedStress(stress, stress + change), stress + change, sound);
}

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  let before = vec3f((*point).failedSteps11, (*point).failedSteps22, (*point).failedSteps12);
  let sound = before == vec3f();
  let start = vec3f((*point).stress.xy, (*point).through);
  let moduli = vec2f(material.modulus1, material.modulus2);
  let poissonsRatio = select(0.0, material.poissonsRatio12, all(sound));
  var normal = normalStress(moduli, poissonsRatio, increment.strain.xy);
  let added = throughStress(material, increment, all(sound));
  if (IN_SOLID) { normal += added.xy; }
  let shear = (*point).stress.z;
  let shearTangent = material.shearModulus12 / (1.0 + 3.0 * material.nonlinearShear * material.shearModulus12 * shear * shear);
  let trial = advanceStress((*point).stress, vec3f(normal, shearTangent * increment.strain.z), sound);

  // Broken fibres take everything with them, a crack takes 22 and 12, and crushed matrix takes 22.
  let mode = findFailure(material, trial, sound);
  let failing = !sound | vec3(mode == FIBRE_TENSION, mode != 0.0, mode == FIBRE_TENSION || mode == MATRIX_TENSION);
  let steps = min(before + vec3f(failing), vec3f(RELEASE_STEPS));
  // On a GPU x / x need not be 1, and the error would build up at every step.
  let kept = select(vec3f(1.0), (RELEASE_STEPS - steps) / max(RELEASE_STEPS - before, vec3f(1.0)), failing);
  (*point).stress = kept * trial;
  let outOfPlane = kept.x * advanceStress(vec3f((*point).shear, (*point).through), vec3f(transverseStress(material, increment.shear), added.z), sound.xxx);
  (*point).shear = outOfPlane.xy;
  (*point).through = outOfPlane.z;
  if (all(sound) && mode != 0.0) {
    // Without Poisson's effect, the same stresses can hold more energy.
    let contraction = material.poissonsRatio12 / material.modulus1;
    let end = vec3f((*point).stress.xy, (*point).through);
    let share = affordableShare(normalEnergy(material, moduli, contraction, true, start, increment), normalEnergy(material, moduli, contraction, false, end, increment));
    (*point).stress *= vec3f(share, share, 1.0);
    (*point).through *= share;
  }
  (*point).failedSteps11 = steps.x;
  (*point).failedSteps22 = steps.y;
  (*point).failedSteps12 = steps.z;
  (*point).damage = (steps.x + steps.y + steps.z) / (3.0 * RELEASE_STEPS);
  if ((*point).failureMode == 0.0) { (*point).failureMode = mode; }
  let broken = steps.x >= RELEASE_STEPS;
  return Response(0.0, select(material.tensileStrength1, 0.0, broken), 0.0, broken);
}
`;
