/**
 * The concrete of Malvar, Crawford, Wesevich and Simons, Int. J. Impact Eng. 19 (1997) 847. Von Mises' stress is limited
 * by a surface that goes from yield to maximum to residual as the scaled plastic strain lambda grows. Its section is
 * that of Willam and Warnke, IABSE Proceedings 19 (1975), and the pressure follows a table of compaction.
 */
import { wgsl } from '../../preprocessor.ts';
import { bandWidthWgsl } from '../crack-band.wgsl.ts';
import { rootSearchWgsl } from '../root-search.wgsl.ts';
import { totalRatesWgsl } from '../strain-rate.wgsl.ts';
import { principalValuesWgsl } from '../tensor.wgsl.ts';
import { invariantsWgsl } from './invariants.wgsl.ts';

/** The strength in biaxial compression, and the yield stress in tension, over the uniaxial strengths. */
export const [BIAXIAL, TENSILE_YIELD] = [1.15, 0.45];

export const concreteWgsl = wgsl`
${invariantsWgsl}
${principalValuesWgsl}
${rootSearchWgsl}
${bandWidthWgsl}
${totalRatesWgsl}

// Takes the pressure of elastic reloading. Returns that on the table if it is past the furthest point, and that point.
fn compacted(material: Material, furthest: f32, bulkModulus: f32, elastic: f32) -> vec2f {
  let last = readCurve(material.pressures, furthest);
  let excess = elastic - (last.value + last.slope * last.beyond);
  if (excess <= 0.0) { return vec2f(elastic, furthest); }
  let reached = furthest + excess / bulkModulus;
  let now = readCurve(material.pressures, reached);
  return vec2f(now.value + now.slope * now.beyond, reached);
}

// The tensile meridian's height over the compressive one's, by straight lines between five pressures.
fn meridianRatio(material: Material, pressure: f32) -> f32 {
  let ends = vec4f(1.0 / 3.0, ${(2 * BIAXIAL) / 3}, 3.0, 8.45);
  let starts = vec4f(0.0, ends.xyz);
  let ratios = vec4f(0.5 + 1.5 * material.tensileStrength / material.compressiveStrength, material.biaxialRatio, 0.753, 1.0);
  return 0.5 + dot(ratios - vec4f(0.5, ratios.xyz), saturate((pressure / material.compressiveStrength - starts) / (ends - starts)));
}

// The surface's height on the compressive meridian, at a static rate.
fn surfaceAt(material: Material, pressure: f32, lambda: f32, eta: f32) -> f32 {
  let tension = material.tensileStrength;
  let p = max(pressure, 0.0);
  var maximum = material.a0 + p / (material.a1 + material.a2 * p);
  if (3.0 * p < material.compressiveStrength) { maximum = 1.5 * (pressure + tension) / meridianRatio(material, p); }
  if (lambda > material.peakLambda) {
    if (pressure < 0.0) { return max(3.0 * (pressure + eta * tension), 0.0); }
    return mix(min(p / (material.a1Residual + material.a2Residual * p), maximum), maximum, eta);
  }
  var first = material.a0Yield + p / (material.a1Yield + material.a2Yield * p);
  if (3.0 * p < material.yieldStrength) {
    first = ${3 * TENSILE_YIELD} * (tension * (1.0 - 3.0 * p / material.yieldStrength) + min(pressure, 0.0)) + 3.0 * p;
  }
  return max(mix(min(first, maximum), maximum, eta), 0.0);
}

// The radius over that of the compressive meridian. \`cosine\` is that of Lode's angle from the tensile one.
fn sectionAt(material: Material, pressure: f32, cosine: f32) -> f32 {
  let ratio = meridianRatio(material, pressure);
  let term = 2.0 * (1.0 - ratio * ratio) * cosine;
  let odd = 2.0 * ratio - 1.0;
  return (term + odd * sqrt(max(2.0 * term * cosine + ratio * (5.0 * ratio - 4.0), 0.0))) / (2.0 * term * cosine + odd * odd);
}

// Between uniaxial tension and uniaxial compression it goes from the one side of the curve to the other.
fn rateFactorOf(material: Material, point: Point, increment: Increment) -> f32 {
  let rate = sqrt(2.0 / 3.0) * totalRate(increment);
  let share = saturate(0.5 + 1.5 * pressureOf(point) / max(trialDeviator(point, increment, 0.0).size, 1e-12));
  return mix(readCurve(material.rateFactors, -rate).value, readCurve(material.rateFactors, rate).value, share);
}

// Past the peak, an element in tension that is wider than the crack's band softens so much the faster.
fn advanceLambda(material: Material, lambda: f32, change: f32, haste: f32) -> f32 {
  let softening = min(change, max(lambda + change - material.peakLambda, 0.0));
  return min(lambda + change + (haste - 1.0) * softening, 1e20);
}

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  let before = *point;
  let bulkModulus = readCurve(material.bulkModuli, before.compaction).value;
  let shearModulus = material.shearShare * bulkModulus;
  let trial = trialDeviator(before, increment, shearModulus);
  let elastic = pressureOf(before) - bulkModulus * (swellingOf(increment) + before.opening);
  let factor = rateFactorOf(material, before, increment);
  let width = bandWidth(vec3f(increment.strain.xy, increment.through), increment.size);
  let haste = select(1.0, max(width / material.bandWidth, 1.0), elastic < 0.0);
  // An open point bears no more tension than it did, or closing it quickly would make energy.
  let borne = select(-UNBOUNDED, min(pressureOf(before), 0.0), before.opening > 0.0);

  // At the cut-off there is no deviator left to flow, so the swelling softens it.
  let cutoff = max(factor * material.tensileStrength * (before.damage - 1.0), borne);
  let parting = clamp((cutoff - elastic) / bulkModulus, 0.0, max(swellingOf(increment), 0.0));
  let start = advanceLambda(material, before.lambda, material.b3 * parting, haste);
  var lambda = start;
  var eta = readCurve(material.etas, lambda).value;
  var state = compacted(material, before.compaction, bulkModulus, elastic);

  let cosine = clamp(1.5 * principalValues(trial.normal, trial.shear).x / max(trial.size, 1e-12), 0.5, 1.0);
  let p = max(state.x, cutoff) / factor;
  let section = sectionAt(material, p, cosine);
  let height = surfaceAt(material, p, lambda, eta);
  var strength = factor * section * height;
  var flow = 0.0;
  if (trial.size > max(strength, 1e-12)) {
    // Plastic swelling for each plastic strain: a share of what normal flow would give, and never enough to make energy.
    let reach = 0.01 * (material.tensileStrength + 0.1 * abs(p));
    let slope = clamp((surfaceAt(material, p + reach, lambda, eta) - height) / reach, 0.0, height / max(p, 1e-12) + select(0.0, 3.0, p <= 0.0));
    let dilatancy = material.dilatancy * section * slope;
    let stiffness = 3.0 * shearModulus;
    var search = startSearch(1.0 - strength / trial.size, (trial.size - strength) / (stiffness + bulkModulus * dilatancy * section * slope));
    for (var i = 0; i < ROOT_TRIES; i++) {
      flow = min(search.at, trial.size / stiffness);
      search.at = flow;
      state = compacted(material, before.compaction, bulkModulus, elastic + bulkModulus * dilatancy * flow);
      let now = max(state.x, cutoff) / factor;
      let confinement = log(max(1.0 + now / material.tensileStrength, 1e-3)) * select(material.b2, material.b1, now >= 0.0);
      let change = flow * sqrt(1.0 + dilatancy * dilatancy / 4.5) * exp(clamp(-confinement, -30.0, 30.0)) / factor;
      lambda = advanceLambda(material, start, change, haste);
      eta = readCurve(material.etas, lambda).value;
      strength = factor * sectionAt(material, now, cosine) * surfaceAt(material, now, lambda, eta);
      let residual = 1.0 - (stiffness * flow + strength) / trial.size;
      if (abs(residual) < ROOT_TOLERANCE) { break; }
      search = narrowSearch(search, residual);
    }
  }

  let damage = select(0.0, 1.0 - eta, lambda > material.peakLambda);
  let pressure = max(state.x, max(factor * material.tensileStrength * (damage - 1.0), borne));
  let size = min(strength, trial.size);
  setStress(point, trial, size, pressure);
  (*point).opening = (pressure - state.x) / bulkModulus;
  (*point).compaction = state.y;
  (*point).lambda = lambda;
  (*point).plasticStrain += flow;
  (*point).damage = damage;
  stiffen(max(readCurve(material.bulkModuli, state.y).value, readCurve(material.pressures, state.y).slope) / material.firstBulkModulus);
  return Response(0.0, strength, size * flow, false);
}
`;
