/**
 * Von Mises plasticity at a given temperature: LS-DYNA's materials 4 and 106. Each kinematic term is Armstrong and
 * Frederick's, in Lemaitre and Chaboche, Mechanics of Solid Materials (1990), 5.4.4. A point keeps its back stresses as
 * shares of their limits, so that they follow the temperature.
 */
import { wgsl } from '../../preprocessor.ts';
import { flowReturnWgsl } from '../von-mises.wgsl.ts';
import { thermoelasticWgsl } from './thermoelastic.wgsl.ts';

export interface ThermoplasticOptions {
  hardening: 'linear' | 'voce' | 'curve';
  kinematic?: boolean;
  viscous?: boolean;
  fails?: boolean;
}

const TERMS = ['first', 'second'];
const COMPONENTS = ['11', '22', '12', '13', '23'];
export const BACK_STRESSES = TERMS.flatMap((term) => COMPONENTS.map((component) => `${term}Back${component}`));

/** WGSL for a vec2f with one component of both terms. */
const both = (component: string) => `vec2f(${TERMS.map((term) => `(*point).${term}Back${component}`).join(', ')})`;

// The recall along the flow is part of the flow stress; that across it changes the yield function only to second order.
const kinematicWgsl = wgsl`
fn returnWithBackStress(material: Material, point: ptr<function, Point>, given: FlowLaw, temperature: f32) -> vec2f {
  let limits = vec2f(material.backLimit1, material.backLimit2) * readCurve(material.backScale, temperature).value;
  let shares = transpose(mat3x2f(${COMPONENTS.slice(0, 3).map(both).join(', ')}));
  let shearShares = transpose(mat2x2f(${COMPONENTS.slice(3).map(both).join(', ')}));
  let trial = trialStressOf(point, shares * limits, shearShares * limits);
  let size = sqrt(trial.squares.x + trial.squares.y);
  let radius = flowStress(material, given, LEAST_FLOW).x;
  if (size <= max(radius, 1e-6)) { return vec2f(0.0, radius); }

  var law = given;
  for (var i = 0; i < 2; i++) {
    var term: Point;
    term.stress = shares[i];
    term.shear = shearShares[i];
    let share = trialStressOf(&term, vec3f(), vec2f());
    law.backRoom[i] = limits[i] * (1.0 - (share.mean * trial.mean + 3.0 * dot(share.shearing, trial.shearing)) / size);
  }
  let c = flowStiffness(material);
  let solution = solveFlow(material, law, trial.squares, c, radius);
  let direction = flowDirectionOf(trial, c, solution.x, solution.y);
  setReturnedStress(point, shares * limits + solution.y * direction.stress, shearShares * limits + solution.y * direction.shear);
  let gone = saturation(vec2f(material.backRate1, material.backRate2) * solution.x);
  ${TERMS.flatMap((term, i) =>
    COMPONENTS.map((component, j) => {
      const share = `(*point).${term}Back${component}`;
      return `${share} += gone[${i}] * (direction.${j < 3 ? `stress[${j}]` : `shear[${j - 3}]`} - ${share});`;
    }),
  ).join('\n  ')}
  return solution;
}
`;

export const thermoplasticWgsl = ({ hardening, kinematic, viscous, fails }: ThermoplasticOptions) => wgsl`
${flowReturnWgsl}
${thermoelasticWgsl}

struct FlowLaw {
  plasticStrain: f32,
  yieldStress: f32,
  // The plastic modulus, or what scales the isotropic terms or the curve.
  hardening: f32,
  // The plastic strain in this step that doubles the flow stress, and 1 / P.
  doublingStrain: f32,
  ratePower: f32,
  // How far each back stress can still go along the flow.
  backRoom: vec2f,
}

// 1 - exp(-x), which f32 would lose for one step's x.
fn saturation(x: vec2f) -> vec2f {
  let small = min(x, vec2f(0.03));
  return select(1.0 - exp(-min(x, vec2f(80.0))), small * (1.0 - small * (0.5 - small / 6.0)), x < vec2f(0.03));
}

// The sum of two of Voce's terms, and its slope.
fn voceTerms(limits: vec2f, rates: vec2f, strain: f32) -> vec2f {
  let gone = saturation(rates * strain);
  return vec2f(dot(limits, gone), dot(limits * rates, 1.0 - gone));
}

fn flowStress(material: Material, law: FlowLaw, p: f32) -> vec2f {
  let strain = law.plasticStrain + p;
#if ${hardening === 'curve'}
  let reading = readCurve(material.curve, strain);
  let slope = select(reading.slope, max(reading.slope, 0.0), reading.beyond > 0.0);
  let hardened = vec2f(reading.value + slope * reading.beyond, slope);
#elif ${hardening === 'voce'}
  let hardened = voceTerms(vec2f(material.limit1, material.limit2), vec2f(material.rate1, material.rate2), strain);
#else
  let hardened = vec2f(strain, 1.0);
#endif
  var flow = vec2f(law.yieldStress, 0.0) + law.hardening * hardened;
#if ${viscous}
  let term = pow(max(p / law.doublingStrain, 1e-30), law.ratePower);
  flow += term * vec2f(flow.x, flow.y + flow.x * law.ratePower / p);
#endif
#if ${kinematic}
  flow += voceTerms(law.backRoom, vec2f(material.backRate1, material.backRate2), p);
#endif
  return flow;
}
${kinematic ? kinematicWgsl : ''}
fn updatePoint(given: Material, point: ptr<function, Point>, increment: Increment) -> Response {
#if ${fails}
  if ((*point).broken != 0.0) { return Response(0.0, 0.0, 0.0, true); }
#endif
  let temperature = increment.temperature;
  let material = elasticityAt(given, temperature);
  let before = *point;
  let thermal = thermalStepOf(material, before, increment);
  let elastic = elasticIncrement(increment, thermal);
  addElasticStress(material, point, elastic);

  var law: FlowLaw;
  law.plasticStrain = before.plasticStrain;
  law.yieldStress = readCurve(material.yieldCurve, temperature).value;
  law.hardening = readCurve(material.hardeningCurve, temperature).value;
#if ${viscous}
  law.doublingStrain = readPositive(material.doublingRate, temperature) * increment.duration;
  law.ratePower = 1.0 / readCurve(material.rateExponent, temperature).value;
#endif
  let flow = ${kinematic ? 'returnWithBackStress(material, point, law, temperature)' : 'returnToFlowStress(material, point, law)'};
  (*point).plasticStrain += flow.x;
  addHeatingWork(heatingWorkOf(before, *point, thermal));

  let thinning = thicknessStrain(material, (*point).stress - before.stress, elastic) + thermal.expansion - thermal.normal.z;
#if ${fails}
  if ((*point).plasticStrain >= readCurve(material.failureCurve, temperature).value) {
    (*point).broken = 1.0;
    scaleStress(point, 0.0);
    return Response(thinning, 0.0, 0.0, true);
  }
#endif
  return Response(thinning, flow.y, flow.x * flow.y, false);
}
`;
