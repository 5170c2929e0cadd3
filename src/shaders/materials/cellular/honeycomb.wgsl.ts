/** LS-DYNA's MAT26: six uncoupled stresses, each with its own limit, and once compacted a perfectly plastic metal. */
import { wgsl } from '../../preprocessor.ts';
import { cellsWgsl } from './cells.wgsl.ts';

export const honeycombWgsl = wgsl`
${cellsWgsl}
fn flowCompacted(material: Material, before: Tensor, strain: Tensor) -> Tensor {
  stiffen((3.0 * max(material.lame, 0.0) + 2.0 * material.shearModulus) / material.firstModulus);
  let trial = plusScaled(before, hookeStress(strain, material.lame, material.shearModulus), 1.0);
  let deviator = deviatorOf(trial);
  let size = sqrt(1.5 * doubleDot(deviator, deviator));
  // On a GPU x / x need not be 1, and an elastic stress would drift.
  if (size <= material.yieldStress) { return trial; }
  return plusScaled(trial, deviator, material.yieldStress / size - 1.0);
}

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  let strain = strainOf(increment);
  let compaction = 1.0 - changeVolume(point, strain);
  (*point).plasticStrain = max((*point).plasticStrain, compaction);
  let progress = (*point).plasticStrain / (1.0 - material.compactedVolume);
  let before = stressOf(*point);
  if (progress >= 1.0) {
    let stress = flowCompacted(material, before, strain);
    setStress(point, stress);
    return cellResponse(stress, material.yieldStress);
  }

  let moduli = mix(vec3f(material.modulus1, material.modulus2, material.modulus3), vec3f(material.youngsModulus), progress);
  let shearing = 2.0 * mix(vec3f(material.shearModulus12, material.shearModulus13, material.shearModulus23), vec3f(material.shearModulus), progress);
  stiffen(largestOf(max(moduli, shearing)) / material.firstModulus);

  let distortion = deviatorOf(strain);
  let factor = readCurve(material.rateFactor, sqrt(doubleDot(distortion, distortion)) / max(increment.duration, 1e-20)).value;
  let normal = factor * vec3f(${[1, 2, 3].map((axis) => `crushStress(material.curve${axis}, compaction)`).join(', ')});
  let shear = factor * vec3f(${[12, 13, 23].map((plane) => `crushStress(material.curve${plane}, compaction)`).join(', ')});
  let stress = Tensor(clamp(before.normal + moduli * strain.normal, -normal, normal), clamp(before.shear + shearing * strain.shear, -shear, shear));
  setStress(point, stress);
  return cellResponse(stress, -largestOf(-normal));
}
`;
