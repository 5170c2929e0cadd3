/** Von Mises plasticity whose whole flow stress follows the strain rate. */
import { wgsl } from '../../preprocessor.ts';
import { totalRatesWgsl } from '../strain-rate.wgsl.ts';
import { principalValuesWgsl, tensorWgsl } from '../tensor.wgsl.ts';
import { flowReturnWgsl } from '../von-mises.wgsl.ts';

const rateWgsl = wgsl`
${flowReturnWgsl}
${totalRatesWgsl}
// The rate after a plastic strain p is \`rate.x + rate.y * p\`.
struct FlowLaw { plasticStrain: f32, rate: vec2f }

fn flowLawOf(material: Material, plasticStrain: f32, increment: Increment) -> FlowLaw {
  let rate = select(vec2f(deviatoricRate(increment), 0.0), vec2f(0.0, 1.0 / increment.duration), material.onPlasticRate > 0.0);
  return FlowLaw(plasticStrain, rate);
}
`;

/** k (plastic strain)^m (rate)^n. */
export const ratePowerLawWgsl = wgsl`
${rateWgsl}
fn flowStress(material: Material, law: FlowLaw, p: f32) -> vec2f {
  let strain = law.plasticStrain + p;
  let given = law.rate.x + law.rate.y * p;
  let rate = max(given, material.leastRate);
  let stress = material.strength * pow(strain, material.strainExponent) * pow(rate / material.referenceRate, material.rateExponent);
  let byRate = select(0.0, material.rateExponent * law.rate.y / rate, given > material.leastRate);
  return stress * vec2f(1.0, material.strainExponent / strain + byRate);
}

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  let before = (*point).stress;
  addElasticStress(material, point, increment);
  let flow = returnToFlowStress(material, point, flowLawOf(material, (*point).plasticStrain, increment));
  (*point).plasticStrain += flow.x;
  // The law starts from no stress at all, so until it has flowed the hourglass forces may reach the 0.2 % proof stress.
  let proof = pow(max(0.002 / max((*point).plasticStrain, LEAST_FLOW), 1.0), material.strainExponent);
  return Response(thicknessStrain(material, (*point).stress - before, increment), flow.y * proof, flow.x * flow.y, false);
}
`;

/** In the order of the constant `limitKind`. */
export const FAILURE_MEASURES = ['vonMisesStress', 'plasticStrain', 'maxPrincipalStress'] as const;

const failureWgsl = wgsl`
${tensorWgsl}
${principalValuesWgsl}
fn failureMeasure(material: Material, point: ptr<function, Point>) -> f32 {
  let stress = stressOf(*point);
  if (material.limitKind == 0.0) { return sqrt(1.5) * deviatorSize(stress); }
  if (material.limitKind == 1.0) { return (*point).plasticStrain; }
  return principalValues(stress.normal, stress.shear).x;
}
`;

/**
 * A modulus that multiplied every step's strain would make energy from a fast loading and a slow unloading. So a point
 * keeps its `loadedShare`: the share of the stiffest modulus at which its stress holds the work that loaded it.
 */
const varyingModulusWgsl = wgsl`
// The elastic energy at the stiffest modulus, times four times its shear modulus.
fn stressSquared(material: Material, point: Point) -> f32 {
  let normal = vec3f(point.stress.xy, point.through);
  let shear = vec3f(point.stress.z, point.shear);
  let sum = normal.x + normal.y + normal.z;
  return dot(normal, normal) + 2.0 * dot(shear, shear) - sum * sum * material.poissonsRatio / (1.0 + material.poissonsRatio);
}

// It unloads at no less than the modulus at which it was loaded.
fn modulusShare(material: Material, point: Point, increment: Increment) -> f32 {
  let share = readCurve(material.modulusShares, deviatoricRate(increment)).value;
  let work = dot(point.stress, increment.strain) + dot(point.shear, increment.shear) + point.through * increment.through;
  return select(share, max(share, point.loadedShare), work < 0.0);
}

fn noteLoading(material: Material, point: ptr<function, Point>, before: Point, share: f32) {
  let kept = stressSquared(material, before) / max(stressSquared(material, *point), 1e-20);
  if (kept < 1.0) { (*point).loadedShare = 1.0 / mix(1.0 / share, 1.0 / select(share, before.loadedShare, before.loadedShare > 0.0), kept); }
}
`;

/** Bilinear hardening, with its yield stress, its two moduli and its limit read from curves of the rate. */
export const rateDependentWgsl = (canFail: boolean, modulusVaries: boolean) => wgsl`
${rateWgsl}${canFail ? failureWgsl : ''}${modulusVaries ? varyingModulusWgsl : ''}
// A curve's value and its slope, which is 0 where it is held.
fn heldReading(curve: u32, rate: f32) -> vec2f {
  let reading = readCurve(curve, rate);
  return vec2f(reading.value, select(reading.slope, 0.0, reading.beyond > 0.0 || rate < tableFloat(curve + 1u)));
}

fn flowStress(material: Material, law: FlowLaw, p: f32) -> vec2f {
  let rate = law.rate.x + law.rate.y * p;
  let start = heldReading(material.yieldByRate, rate);
  let tangent = heldReading(material.tangentByRate, rate);
  let ratio = youngsModulus(material) / max(youngsModulus(material) - tangent.x, 1e-6 * youngsModulus(material));
  let strain = law.plasticStrain + p;
  return vec2f(start.x + ratio * tangent.x * strain, ratio * tangent.x + law.rate.y * (start.y + ratio * ratio * tangent.y * strain));
}

fn updatePoint(stiffest: Material, point: ptr<function, Point>, increment: Increment) -> Response {
#if ${canFail}
  if ((*point).broken != 0.0) { return Response(0.0, 0.0, 0.0, true); }
#endif
  var material = stiffest;
#if ${modulusVaries}
  let share = modulusShare(material, *point, increment);
  material.modulus *= share;
  material.shearModulus *= share;
  material.lame *= share;
  material.bulkCompliance /= share;
#endif

  let before = *point;
  addElasticStress(material, point, increment);
#if ${modulusVaries}
  noteLoading(material, point, before, share);
#endif
  let law = flowLawOf(material, (*point).plasticStrain, increment);
  let flow = returnToFlowStress(material, point, law);
  (*point).plasticStrain += flow.x;
  let thinning = thicknessStrain(material, (*point).stress - before.stress, increment);
#if ${canFail}
  if (failureMeasure(material, point) > readCurve(material.limitByRate, law.rate.x + law.rate.y * flow.x).value) {
    (*point).broken = 1.0;
    scaleStress(point, 0.0);
    return Response(thinning, 0.0, flow.x * flow.y, true);
  }
#endif
  return Response(thinning, flow.y, flow.x * flow.y, false);
}
`;
