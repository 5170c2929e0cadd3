/** LS-DYNA's MAT62: a spring of modulus E1 V^-n1, beside a damper of viscosity V2 |1 - V|^n2 behind a spring E2. */
import { wgsl } from '../../preprocessor.ts';
import { meanDecayWgsl } from '../decay.wgsl.ts';
import { cellsWgsl } from './cells.wgsl.ts';

export const SPRING_STRESSES = ['spring11', 'spring22', 'spring33', 'spring12', 'spring13', 'spring23'];

export const viscousFoamWgsl = wgsl`
${cellsWgsl}
${meanDecayWgsl}
fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  let strain = strainOf(increment);
  let logVolume = clamp((*point).logVolume + 0.5 * sumOf(strain.normal), -20.0, 20.0);
  changeVolume(point, strain);
  let volume = exp(logVolume);
  // For a Young's modulus of 1.
  let unitStress = hookeStress(strain, material.unitLame, material.unitShearModulus);

  let modulus = material.youngsModulus * exp(clamp(-material.stiffeningExponent * logVolume, -25.0, 25.0));
  let before = Tensor(vec3f((*point).spring11, (*point).spring22, (*point).spring33), vec3f((*point).spring12, (*point).spring13, (*point).spring23));
  var spring = plusScaled(before, unitStress, modulus);
  // Sheared when dense and released when loose, a spring in rate form would give back more work than it took.
  (*point).springWork += 0.5 * volume * doubleDot(plusScaled(before, spring, 1.0), strain);
  if ((*point).springWork < 0.0) {
    (*point).springWork = 0.0;
    spring = Tensor();
  }
  ${SPRING_STRESSES.map((name, i) => `(*point).${name} = spring.${i < 3 ? 'normal' : 'shear'}[${i % 3}];`).join('\n  ')}

  let viscosity = material.viscosity * exp(clamp(material.viscosityExponent * log(max(abs(1.0 - volume), 1e-7)), -25.0, 25.0));
  let relaxation = material.seriesModulus * increment.duration / max(viscosity, 1e-20);
  let share = meanDecay(relaxation);
  let damper = plusScaled(scaledBy(plusScaled(stressOf(*point), before, -1.0), 1.0 - relaxation * share), unitStress, material.seriesModulus * share);
  let stress = plusScaled(spring, damper, 1.0);
  setStress(point, stress);
  stiffen((modulus + material.seriesModulus) / (material.youngsModulus + material.seriesModulus));
  return cellResponse(stress, material.youngsModulus);
}
`;
