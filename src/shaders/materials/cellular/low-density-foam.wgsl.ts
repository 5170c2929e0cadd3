/**
 * LS-DYNA's MAT57: each principal nominal stress follows its own stretch. Compressive ones are scaled in unloading by
 * HU + (1 - HU) (W / Wmax)^SHAPE, after Kolling, Du Bois, Benson and Feng, Comput. Mech. 40 (2007) 885.
 */
import { wgsl } from '../../preprocessor.ts';
import { cellsWgsl } from './cells.wgsl.ts';
import { principalAxesWgsl } from './principal-axes.wgsl.ts';

/** b - I, with b the left Cauchy-Green tensor. Its diagonal is a coarse part and a rest, since b falls to 0.01. */
export const STRETCHES = ['coarse11', 'coarse22', 'coarse33', 'rest11', 'rest22', 'rest33', 'b12', 'b13', 'b23'];

export const lowDensityFoamWgsl = wgsl`
${cellsWgsl}
${principalAxesWgsl}
fn matrixOf(a: Tensor) -> mat3x3f {
  return mat3x3f(a.normal.x, a.shear.x, a.shear.y, a.shear.x, a.normal.y, a.shear.z, a.shear.y, a.shear.z, a.normal.z);
}

// Takes b to exp(strain) b exp(strain), and returns b - I.
fn changeStretch(point: ptr<function, Point>, strain: Tensor) -> Tensor {
  var coarse = vec3f((*point).coarse11, (*point).coarse22, (*point).coarse33);
  var rest = vec3f((*point).rest11, (*point).rest22, (*point).rest33);
  var shear = vec3f((*point).b12, (*point).b13, (*point).b23);
  let e = matrixOf(strain);
  let growth = e + e * (e + e * e * (1.0 / 3.0)) * 0.5;
  let half = growth * matrixOf(Tensor(1.0 + coarse + rest, shear));
  let change = half + transpose(half) + half * growth;
  rest += vec3f(change[0].x, change[1].y, change[2].z);
  shear += vec3f(change[0].y, change[0].z, change[1].z);
  let carried = round(256.0 * rest) / 256.0;
  coarse += carried;
  rest -= carried;
  ${STRETCHES.map((name, i) => `(*point).${name} = ${['coarse', 'rest', 'shear'][Math.floor(i / 3)]}[${i % 3}];`).join('\n  ')}
  return Tensor(coarse + rest, shear);
}

// The curve's stress and slope, and the area under it.
fn compress(material: Material, strain: f32) -> vec3f {
  let at = findSegment(material.curve, strain);
  let start = vec2f(tableFloat(at), tableFloat(at + 1u));
  let slope = (tableFloat(at + 3u) - start.y) / (tableFloat(at + 2u) - start.x);
  let stress = start.y + slope * (strain - start.x);
  return vec3f(stress, slope, tableFloat(material.areas + (at - material.curve) / 2u) + 0.5 * (start.y + stress) * (strain - start.x));
}

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  let strain = strainOf(increment);
  let volume = changeVolume(point, strain);
  let principal = principalOf(changeStretch(point, strain));
  let stretch = sqrt(max(1.0 + principal.values, vec3f(1e-6)));
  let elongation = principal.values / (1.0 + stretch);
  let shortening = max(-elongation, vec3f());
  let readings = transpose(mat3x3f(compress(material, shortening.x), compress(material, shortening.y), compress(material, shortening.z)));

  let energy = sumOf(readings[2]);
  let fading = min(material.recoveryRate * increment.duration, 80.0);
  (*point).peakEnergy -= ((*point).peakEnergy - energy) * select(1.0 - exp(-fading), fading, fading < 1e-3);
  (*point).peakEnergy = max((*point).peakEnergy, energy);
  let regained = (1.0 - material.hysteresis) * pow(max(energy, 1e-20) / max((*point).peakEnergy, 1e-20), material.shape);

  let pull = material.youngsModulus * max(elongation, vec3f());
  if (material.tears != 0.0 && largestOf(pull) > material.tensionCutoff) { (*point).damage = 1.0; }
  let nominal = (1.0 - (*point).damage) * min(pull, vec3f(material.tensionCutoff)) - (material.hysteresis + regained) * readings[0];
  let stress = alongAxes(nominal * stretch / volume, principal.axes);
  setStress(point, stress);

  let unloading = material.shape * regained * dot(readings[0], readings[0]) / max(energy, 1e-20);
  let tangents = ((max(readings[1], vec3f(material.youngsModulus)) + unloading) * stretch + abs(nominal)) * stretch / volume;
  stiffen(largestOf(tangents) / material.firstModulus);
  return cellResponse(stress, 0.1 * material.youngsModulus);
}
`;
