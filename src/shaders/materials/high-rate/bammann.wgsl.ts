/**
 * Bammann's viscoplasticity, Appl. Mech. Rev. 43 (1990) S312: a back stress and a radius that each harden and recover.
 * Stresses and strains are measured as von Mises does, so that the equations hold as written in a tensile test. A step
 * hardens in the return, and recovers after it.
 */
import { wgsl } from '../../preprocessor.ts';
import { flowReturnWgsl } from '../von-mises.wgsl.ts';

/** The term at the point's temperature. */
const atTemperature = (term: string) =>
  `material.${term} * exp(clamp(material.${term}Temperature / temperature, -60.0, 20.0))`;

export const bammannWgsl = wgsl`
${flowReturnWgsl}
struct FlowLaw { radius: f32, hardening: f32, viscousStress: f32, transitionStrain: f32 }

fn flowStress(material: Material, law: FlowLaw, p: f32) -> vec2f {
  let ratio = min(p / law.transitionStrain, 1e15);
  let root = sqrt(1.0 + ratio * ratio);
  return vec2f(law.radius + law.hardening * p, law.hardening) + law.viscousStress * vec2f(log(ratio + root), ratio / (root * p));
}

// Of a stress with itself, this is the square of von Mises' stress.
fn misesProduct(a: FlowDirection, b: FlowDirection) -> f32 {
  return dot(a.stress.xy, b.stress.xy - 0.5 * b.stress.yx) + 3.0 * (a.stress.z * b.stress.z + dot(a.shear, b.shear));
}

// The share of x that is left after it falls at the rate x^2 for a time of \`recovery\`.
fn shareLeft(x: f32, recovery: f32) -> f32 { return 1.0 / (1.0 + min(recovery, 1e15) * x); }

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  let before = (*point).stress;
  addElasticStress(material, point, increment);
  let temperature = max(material.temperature + (*point).temperatureRise, 1.0);
  let law = FlowLaw(
    ${atTemperature('yieldStress')} + (*point).radiusGain,
    ${atTemperature('isotropicHardening')},
    ${atTemperature('viscousStress')},
    max(${atTemperature('transitionRate')} * increment.duration, 1e-30),
  );
  var back = FlowDirection(vec3f((*point).back11, (*point).back22, (*point).back12), vec2f((*point).back13, (*point).back23));
  let trial = trialStressOf(point, back.stress, back.shear);
  var solution = vec2f(0.0, law.radius);
  var work = 0.0;
  if (trial.squares.x + trial.squares.y > max(law.radius * law.radius, 1e-12)) {
    let backModulus = ${atTemperature('kinematicHardening')};
    let c = flowStiffness(material) + backModulus;
    solution = solveFlow(material, law, trial.squares, c, law.radius);
    let direction = flowDirectionOf(trial, c, solution.x, solution.y);
    back.stress += backModulus * solution.x * direction.stress;
    back.shear += backModulus * solution.x * direction.shear;
    setReturnedStress(point, back.stress + solution.y * direction.stress, back.shear + solution.y * direction.shear);
    work = solution.x * (solution.y + misesProduct(back, direction));
  }

  let p = solution.x;
  let backSize = sqrt(max(misesProduct(back, back), 0.0));
  let kept = shareLeft(backSize, ${atTemperature('kinematicRecovery')} * p + ${atTemperature('kinematicStaticRecovery')} * increment.duration);
  (*point).back11 = kept * back.stress.x;
  (*point).back22 = kept * back.stress.y;
  (*point).back12 = kept * back.stress.z;
  (*point).back13 = kept * back.shear.x;
  (*point).back23 = kept * back.shear.y;
  let gain = (*point).radiusGain + law.hardening * p;
  (*point).radiusGain = gain * shareLeft(gain, ${atTemperature('isotropicRecovery')} * p + ${atTemperature('isotropicStaticRecovery')} * increment.duration);
  (*point).plasticStrain += p;
  (*point).temperatureRise += keptHeat * material.heating * work;
  let strength = solution.y + backSize;
  return Response(thicknessStrain(material, (*point).stress - before, increment), strength, strength * p, false);
}
`;
