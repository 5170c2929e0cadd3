/** Von Mises plasticity with mixed hardening, a rate effect and damage. */
import { wgsl } from '../preprocessor.ts';
import { hardeningWgsl, type HardeningLaw } from './hardening.wgsl.ts';
import { plasticRateTableWgsl, totalRateTableWgsl, type RateTableOptions } from './rate-table.wgsl.ts';
import { totalRatesWgsl } from './strain-rate.wgsl.ts';
import { vonMisesWgsl } from './von-mises.wgsl.ts';

interface Options {
  hardening: HardeningLaw;
  kinematic: boolean;
  rate?: 'plastic' | 'total';
  /** The rate term multiplies the initial yield stress, not the hardened one. */
  additive: boolean;
  /** The rate effect is from a table, not Cowper and Symonds'. */
  table?: RateTableOptions;
  /** The stress fades before the point fails. */
  softens: boolean;
}

/** Lemaitre's damage: the material that is left flows as if sound, and the point stores its share of that stress. */
const damageWgsl = wgsl`
fn soundShare(damage: f32) -> f32 { return max(1.0 - damage, 1e-6); }
`;

export const plasticWgsl = ({ hardening, kinematic, rate, additive, table, softens }: Options) => wgsl`
${vonMisesWgsl}${softens ? damageWgsl : ''}${table ? (rate === 'total' ? totalRateTableWgsl : plasticRateTableWgsl)(table) : ''}

${hardeningWgsl(hardening)}${rate === 'total' ? totalRatesWgsl : ''}
// The stress that the rate term multiplies, and its slope in the plastic strain.
fn rateStress(material: Material, surface: vec2f) -> vec2f {
  return ${additive ? 'vec2f(material.yieldStress, 0.0)' : 'surface'};
}

// The plastic strain increment and the flow stress that it ends at. \`surface\` is the static radius and its slope.
fn returnToSurface(material: Material, squares: vec2f, c: vec2f, surface: vec2f, duration: f32) -> vec2f {
  let trialSquared = squares.x + squares.y;
  let overstress = max(sqrt(trialSquared) - surface.x, 1e-7 * surface.x);
  var p = overstress / (dot(squares, c) / trialSquared + surface.y);
#if ${rate === 'plastic' && !table}
  // The unknown is the rate term (p / (C dt))^(1/exponent), in which the equation has no infinite slope. Both
  // starting values lie above the root, from where Newton's method cannot overshoot.
  let doublingStrain = material.doublingRate * duration;
  var rateTerm = min(overstress / rateStress(material, surface).x, pow(p / doublingStrain, 1.0 / material.rateExponent));
  var flow = surface.x;
  for (var iteration = 0; iteration < 20; iteration++) {
    p = doublingStrain * pow(rateTerm, material.rateExponent);
    let hardened = vec2f(surface.x + surface.y * p, surface.y);
    let viscous = rateStress(material, hardened);
    flow = hardened.x + viscous.x * rateTerm;
    let pSlope = max(material.rateExponent * p / rateTerm, 1e-20);
    let residual = yieldResidual(squares, c, p, flow, hardened.y + viscous.y * rateTerm + viscous.x / pSlope);
    if (abs(residual.x) < 2e-5) { break; }
    rateTerm = max(rateTerm - residual.x / (residual.y * pSlope), 0.1 * rateTerm);
  }
  return vec2f(p, flow);
#else
  for (var iteration = 0; iteration < 8; iteration++) {
    let residual = yieldResidual(squares, c, p, surface.x + surface.y * p, surface.y);
    p = max(p - residual.x / residual.y, 0.0);
    // Convergence is quadratic, so the correction just made leaves about the square of this.
    if (abs(residual.x) < 1e-3) { break; }
  }
  return vec2f(p, surface.x + surface.y * p);
#endif
}

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  if ((*point).plasticStrain >= material.failureStrain) { return Response(0.0, 0.0, 0.0, true); }
#if ${softens}
  if ((*point).damage > 0.0) { scaleStress(point, 1.0 / soundShare((*point).damage)); }
#endif
  let before = (*point).stress;
  addElasticStress(material, point, increment);

  // A step's plastic strain is small, so the hardening curve is followed along its tangent.
  let hardening = hardeningCurve(material, (*point).plasticStrain);
#if ${kinematic}
  // Swift's law may start above the yield stress.
  let first = ${hardening === 'swift' ? 'hardeningCurve(material, 0.0).x' : 'material.yieldStress'};
  var surface = mix(hardening, vec2f(first, 0.0), material.kinematicFraction);
  var backModulus = material.kinematicFraction * hardening.y;
  let back = vec3f((*point).back11, (*point).back22, (*point).back12);
  let backShear = vec2f((*point).back13, (*point).back23);
#else
  var surface = hardening;
  let backModulus = 0.0;
  let back = vec3f();
  let backShear = vec2f();
#endif
#if ${table?.of === 'factors'}
  surface *= material.staticFactor;
#endif
#if ${rate === 'total'}
  let strainRate = totalRate(increment);
#if ${!!table}
  surface = surfaceAtRate(findColumn(material, (*point).plasticStrain, surface), strainRate);
#else
  surface += rateStress(material, surface) * pow(max(strainRate / material.doublingRate, 1e-30), 1.0 / material.rateExponent);
#endif
#endif

  let trial = trialStressOf(point, back, backShear);
  let squares = trial.squares;
  var p = 0.0;
  if (squares.x + squares.y > surface.x * surface.x) {
    let stiffness = flowStiffness(material);
    // Softening steeper than the elastic unloading has no unique answer.
    surface.y = max(surface.y, -0.25 * min(stiffness.x, stiffness.y));
#if ${kinematic}
    backModulus = max(backModulus, -0.25 * min(stiffness.x, stiffness.y));
#endif
    let c = stiffness + backModulus;
#if ${rate === 'plastic' && !!table}
    let solution = returnAtRate(findColumn(material, (*point).plasticStrain, surface), squares, c, increment.duration);
#else
    let solution = returnToSurface(material, squares, c, surface, increment.duration);
#endif
    p = solution.x;
    let flow = flowDirectionOf(trial, c, p, solution.y);
    var newBack = back + backModulus * p * flow.stress;
    var newBackShear = backShear + backModulus * p * flow.shear;
    setReturnedStress(point, newBack + solution.y * flow.stress, newBackShear + solution.y * flow.shear);
    (*point).plasticStrain += p;
#if ${kinematic && hardening !== 'bilinear'}
    // The radius is read anew at each step, but the back stress would keep for good what a tangent misses at a bend.
    let moved = material.kinematicFraction * (hardeningCurve(material, (*point).plasticStrain).x - hardening.x);
    newBack = back + moved * flow.stress;
    newBackShear = backShear + moved * flow.shear;
#endif
#if ${kinematic}
    (*point).back11 = newBack.x;
    (*point).back22 = newBack.y;
    (*point).back12 = newBack.z;
    (*point).back13 = newBackShear.x;
    (*point).back23 = newBackShear.y;
#endif
  }

  let thinning = thicknessStrain(material, (*point).stress - before, increment);
  let failed = (*point).plasticStrain >= material.failureStrain;
  if (failed) {
    (*point).stress = vec3f();
    (*point).shear = vec2f();
    (*point).through = 0.0;
  }
#if ${softens}
  (*point).damage = saturate(((*point).plasticStrain - material.softeningStrain) / (material.failureStrain - material.softeningStrain));
  let sound = soundShare((*point).damage);
  scaleStress(point, sound);
  return Response(thinning, sound * hardening.x, sound * hardening.x * p, failed);
#else
  return Response(thinning, hardening.x, hardening.x * p, failed);
#endif
}
`;
