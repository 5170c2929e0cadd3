/**
 * Isotropic elasticity whose constants and expansion are curves of temperature. The stress is the present stiffness
 * times the elastic strain, so it follows a modulus that changes: the term in dT of material 4 in LS-DYNA's theory manual.
 */
import { wgsl } from '../../preprocessor.ts';

/** It goes after `hookeWgsl`. */
export const thermoelasticWgsl = wgsl`
// At the foot of a steep fall, as at melting, rounding could take a value to 0 or below.
fn readPositive(curve: u32, temperature: f32) -> f32 {
  let at = findSegment(curve, temperature);
  return max(readCurve(curve, temperature).value, min(tableFloat(at + 1u), tableFloat(at + 3u)));
}

fn elasticityAt(given: Material, temperature: f32) -> Material {
  let modulus = readPositive(given.modulusCurve, temperature);
  let ratio = readCurve(given.ratioCurve, temperature).value;
  var material = given;
  material.modulus = modulus / (1.0 - ratio * ratio);
  material.poissonsRatio = ratio;
  material.shearModulus = 0.5 * modulus / (1.0 + ratio);
  material.bulkCompliance = (1.0 - 2.0 * ratio) / modulus;
  material.lame = ratio / ((1.0 + ratio) * material.bulkCompliance);
  return material;
}

// The integral of the coefficient of expansion, which is exact even for a jump over the curve's corners.
fn expansionBetween(curve: u32, start: f32, end: f32) -> f32 {
  let highest = max(start, end);
  var reached = min(start, end);
  var total = 0.0;
  for (var at = findSegment(curve, reached); at < curve + 2u * tables[curve]; at += 2u) {
    let corner = tableFloat(at);
    if (corner >= highest) { break; }
    if (corner <= reached) { continue; }
    total += (corner - reached) * readCurve(curve, 0.5 * (reached + corner)).value;
    reached = corner;
  }
  return sign(end - start) * (total + (highest - reached) * readCurve(curve, 0.5 * (reached + highest)).value);
}

fn normalsOf(point: Point) -> vec3f { return vec3f(point.stress.xy, point.through); }
fn shearsOf(point: Point) -> vec3f { return vec3f(point.stress.z, point.shear); }

// What this step's change in temperature does. \`normal\` and \`shear\` are the strain that the last stress had, less that
// which it would have now.
struct ThermalStep { expansion: f32, normal: vec3f, shear: vec3f }

fn thermalStepOf(material: Material, point: Point, increment: Increment) -> ThermalStep {
  if (increment.temperatureChange == 0.0) { return ThermalStep(); }
  let start = increment.temperature - increment.temperatureChange;
  let last = elasticityAt(material, start);
  let shearing = 0.5 / last.shearModulus - 0.5 / material.shearModulus;
  let swelling = (last.bulkCompliance - material.bulkCompliance - shearing) * dot(normalsOf(point), vec3f(1.0 / 3.0));
  return ThermalStep(
    expansionBetween(material.expansionCurve, start, increment.temperature),
    shearing * normalsOf(point) + swelling,
    2.0 * shearing * shearsOf(point),
  );
}

// The increment on which Hooke's law, with the present constants, gives the trial stress.
fn elasticIncrement(increment: Increment, thermal: ThermalStep) -> Increment {
  let normal = thermal.normal - thermal.expansion;
  var elastic = increment;
  elastic.strain += vec3f(normal.x, select(normal.y, 0.0, IN_FIBRE), thermal.shear.x);
  elastic.shear += thermal.shear.yz;
  elastic.through += normal.z;
  return elastic;
}

fn heatingWorkOf(before: Point, after: Point, thermal: ThermalStep) -> f32 {
  let stored = dot(normalsOf(after), thermal.normal) + dot(shearsOf(after), thermal.shear);
  return 0.5 * (stored - dot(normalsOf(before) + normalsOf(after), vec3f(thermal.expansion)));
}
`;
