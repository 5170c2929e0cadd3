/**
 * The step of a metal with isotropic hardening. Besides `FlowLaw` and `flowStress`, its law defines
 *
 *     fn flowLawOf(material: Material, point: Point, increment: Increment) -> FlowLaw
 *     fn recordStep(material: Material, point: ptr<function, Point>, law: FlowLaw, step: FlowStep)
 *
 * The law is that of the temperature and the pressure at the start of the step.
 */
import { wgsl } from '../../preprocessor.ts';
import { totalRatesWgsl } from '../strain-rate.wgsl.ts';
import { flowReturnWgsl } from '../von-mises.wgsl.ts';
import { pressureWgsl, type PressureOptions } from './pressure.wgsl.ts';

export interface MetalOptions {
  /** Without it, the pressure is Hooke's. */
  pressure?: PressureOptions;
  /** Its `FlowLaw` has a `shearFactor` on the shear modulus. */
  shearVaries?: boolean;
  /** Its point has a `damage`, and fails at 1. */
  damaged?: boolean;
}

/** For a material with the constant `onTotalRate`. */
export const strainRateWgsl = wgsl`
${totalRatesWgsl}
// The effective strain rate is x + y p, after a plastic strain p.
fn strainRateOf(material: Material, increment: Increment) -> vec2f {
  if (material.onTotalRate == 0.0) { return vec2f(0.0, 1.0 / increment.duration); }
  return vec2f(deviatoricRate(increment), 0.0);
}

// The logarithm of that rate over the reference rate, and its slope in p. Lower rates count as \`least\`.
fn logRateAfter(material: Material, rates: vec2f, p: f32, least: f32) -> vec2f {
  let rate = max(rates.x + rates.y * p, least);
  return vec2f(log(rate / material.referenceRate), select(0.0, rates.y / rate, rate > least));
}
`;

const spalls = ({ pressure }: MetalOptions) => !!pressure && pressure.spall !== 'none';

export const metalWgsl = (law: string, options: MetalOptions) => wgsl`
${flowReturnWgsl}${options.pressure ? pressureWgsl(options.pressure) : ''}
// \`heat\` is the work of plastic flow and of the bulk viscosity, for each reference volume.
struct FlowStep { strain: f32, flow: f32, heat: f32, swelling: f32 }

// A value and its slope in p, from those of its factors.
fn timesWithSlope(a: vec2f, b: vec2f) -> vec2f { return vec2f(a.x * b.x, dot(a, b.yx)); }

fn powerWithSlope(base: f32, exponent: f32) -> vec2f { return pow(base, exponent) * vec2f(1.0, exponent / base); }

fn heldUnder(value: vec2f, most: f32) -> vec2f { return select(value, vec2f(most, 0.0), value.x > most); }
${law}
fn hasFailed(material: Material, point: Point) -> bool {
  return point.plasticStrain >= material.failureStrain${options.damaged ? ' || point.damage >= 1.0' : ''}${spalls(options) ? ' || (!IN_SOLID && point.spalled != 0.0)' : ''};
}

fn updatePoint(given: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  let before = *point;
  if (hasFailed(given, before)) { return Response(0.0, 0.0, 0.0, true); }
  let law = flowLawOf(given, before, increment);
  var material = given;
#if ${!!options.shearVaries}
  material.shearModulus *= law.shearFactor;
  stiffen(law.shearFactor);
#endif
  addElasticStress(material, point, increment);
  let solution = returnToFlowStress(material, point, law);
  (*point).plasticStrain += solution.x;
  let dissipation = solution.x * solution.y;
  var step = FlowStep(solution.x, solution.y, dissipation, 0.0);

#if ${!!options.pressure}
  if (IN_SOLID) {
    let squeeze = updatePressure(material, point, before, increment);
    step.heat = squeeze.volume * dissipation + squeeze.viscousWork;
    step.swelling = squeeze.change;
  } else {
#if ${spalls(options)}
    (*point).spalled = f32(spallsAt(material, *point, 0.0));
#else
    // Plane stress has no pressure of its own to cut off, so the whole stress shrinks.
    if (pressureOf(*point) < material.pressureCutoff) { scaleStress(point, material.pressureCutoff / pressureOf(*point)); }
#endif
  }
#else
  step.heat -= increment.viscousPressure * min(increment.strain.x + increment.strain.y + increment.through, 0.0);
#endif
  step.heat *= keptHeat;
  recordStep(material, point, law, step);

  let thinning = thicknessStrain(material, (*point).stress - before.stress, increment);
  let failed = hasFailed(material, *point);
  if (failed) { scaleStress(point, 0.0); }
  return Response(thinning, solution.y${spalls(options) ? ' * (1.0 - (*point).spalled)' : ''}, dissipation, failed);
}
`;
