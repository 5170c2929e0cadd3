/**
 * Wu, Noels, Adam and Doghri, Comput. Methods Appl. Mech. Eng. 233-236 (2012) 164: elastic fibres in a von Mises
 * matrix with Lemaitre and Chaboche's damage, joined by the incremental form of Mori and Tanaka's mean field. Steps are
 * small, so the matrix's tangent at the start of one takes the place of the paper's Newton iteration.
 *
 * As published, the fibres keep their stress while the matrix about them softens, which can make energy. In a step that
 * would, the phases shed stress until it does not.
 */
import { wgsl } from '../preprocessor.ts';
import { bandWidthWgsl } from './crack-band.wgsl.ts';
import { noGainWgsl } from './no-gain.wgsl.ts';
import { plySolidWgsl } from './ply-solid.wgsl.ts';

/** The state that holds the matrix's effective stress. */
export const MATRIX_STRESSES = ['m11', 'm22', 'm33', 'm12', 'm13', 'm23'];

export const moriTanakaWgsl = (nonlocal: boolean) => wgsl`
${plySolidWgsl}
${noGainWgsl}
${bandWidthWgsl}
fn plus(a: PlyVector, factor: f32, b: PlyVector) -> PlyVector { return PlyVector(a.normal + factor * b.normal, a.shear + factor * b.shear); }
fn times(factor: f32, a: PlyVector) -> PlyVector { return PlyVector(factor * a.normal, factor * a.shear); }
fn meanNormal(a: PlyVector) -> f32 { return dot(a.normal, vec3f(1.0 / 3.0)); }

fn vonMises(stress: PlyVector) -> f32 {
  let normal = stress.normal - meanNormal(stress);
  return sqrt(1.5 * dot(normal, normal) + 3.0 * dot(stress.shear, stress.shear));
}

fn isYielding(stress: PlyVector, strength: f32) -> bool { return vonMises(stress) >= 0.9999 * strength; }

// The plastic strain for each unit of its measure.
fn flowDirection(stress: PlyVector) -> PlyVector {
  return times(1.5 / max(vonMises(stress), 1e-12), PlyVector(stress.normal - meanNormal(stress), 2.0 * stress.shear));
}

fn matrixStress(material: Material, strain: PlyVector) -> PlyVector {
  let mean = meanNormal(strain);
  return PlyVector(3.0 * material.bulkModulus * mean + 2.0 * material.shearModulus * (strain.normal - mean), material.shearModulus * strain.shear);
}

fn matrixStrain(material: Material, stress: PlyVector) -> PlyVector {
  let mean = meanNormal(stress);
  return PlyVector(mean / (3.0 * material.bulkModulus) + (stress.normal - mean) / (2.0 * material.shearModulus), stress.shear / material.shearModulus);
}

fn fibreStress(material: Material, strain: PlyVector) -> PlyVector {
  let e = strain.normal;
  let across = material.fibre12 * e.x + material.fibre22 * e.yz + material.fibre23 * e.zy;
  let shearModuli = vec3f(vec2f(material.fibre66), 0.5 * (material.fibre22 - material.fibre23));
  return PlyVector(vec3f(material.fibre11 * e.x + material.fibre12 * (e.y + e.z), across), shearModuli * strain.shear);
}

// The flow stress and its slope.
fn flowStress(material: Material, plasticStrain: f32) -> vec2f {
  let left = material.hardeningStress * exp(-min(material.hardeningExponent * plasticStrain, 80.0));
  return vec2f(material.yieldStress + material.hardeningStress - left, material.hardeningExponent * left);
}

// Eshelby's tensor of a cylinder, times a strain.
fn eshelby(poissonsRatio: f32, strain: PlyVector) -> PlyVector {
  let e = strain.normal;
  let nu4 = 4.0 * poissonsRatio;
  let across = (nu4 * e.x + (5.0 - nu4) * e.yz + (nu4 - 1.0) * e.zy) / (8.0 - 2.0 * nu4);
  return PlyVector(vec3f(0.0, across), vec3f(0.5, 0.5, (3.0 - nu4) / (4.0 - nu4)) * strain.shear);
}

// The ply's strain for this strain of the fibres, in a matrix that is elastic but damaged: I + v0 S (C0^-1 CI - I).
fn plyStrainFor(material: Material, intact: f32, poissonsRatio: f32, strain: PlyVector) -> PlyVector {
  let mismatch = plus(times(1.0 / intact, matrixStrain(material, fibreStress(material, strain))), -1.0, strain);
  return plus(strain, 1.0 - material.fibreFraction, eshelby(poissonsRatio, mismatch));
}

// Its inverse. The cross-section's dilatation and each shear are modes of their own, so three columns give it all.
fn fibreStrainFor(material: Material, intact: f32, poissonsRatio: f32, strain: PlyVector) -> PlyVector {
  let axial = plyStrainFor(material, intact, poissonsRatio, PlyVector(vec3f(1.0, 0.0, 0.0), vec3f())).normal.y;
  let gains = plyStrainFor(material, intact, poissonsRatio, PlyVector(vec3f(0.0, 1.0, 1.0), vec3f(1.0)));
  let e = strain.normal;
  let dilatation = (0.5 * (e.y + e.z) - axial * e.x) / gains.normal.y;
  let distortion = 0.5 * (e.y - e.z) / gains.shear.z;
  return PlyVector(vec3f(e.x, dilatation + distortion, dilatation - distortion), strain.shear / gains.shear);
}

fn poissonsRatioOf(bulkModulus: f32, shearModulus: f32) -> f32 { return (1.5 * bulkModulus - shearModulus) / (3.0 * bulkModulus + shearModulus); }

// The fibres' share of a strain increment. \`stress\` is the matrix's effective one.
fn fibreIncrement(material: Material, stress: PlyVector, plasticStrain: f32, intact: f32, strain: PlyVector) -> PlyVector {
  let g = material.shearModulus;
  let elastic = fibreStrainFor(material, intact, poissonsRatioOf(material.bulkModulus, g), strain);
  let flow = flowStress(material, plasticStrain);
  let direction = flowDirection(stress);
  let loading = plyDot(direction, matrixStress(material, plus(strain, -material.fibreFraction, elastic)));
  if (!isYielding(stress, flow.x) || loading <= 0.0) { return elastic; }

  // Eshelby's tensor takes the tangent's isotropic part. Flow adds N N / slope to the compliance, which Sherman and
  // Morrison's formula inverts however flat the hardening is.
  let poissonsRatio = poissonsRatioOf(material.bulkModulus, g * (1.0 - 0.6 * g / (3.0 * g + flow.y)));
  let rigid = fibreStrainFor(material, intact, poissonsRatio, strain);
  let relief = fibreStrainFor(material, intact, poissonsRatio, times(1.0 - material.fibreFraction, eshelby(poissonsRatio, direction)));
  let push = fibreStress(material, direction);
  return plus(rigid, -plyDot(push, rigid) / max(intact * flow.y + plyDot(push, relief), 1e-6 * intact * g), relief);
}

struct Phases {
  // The change in the fibres' stress, the matrix's new effective stress, and its change in plastic strain.
  fibre: PlyVector,
  matrix: PlyVector,
  flowed: f32,
}

fn strainPhases(material: Material, stress: PlyVector, plasticStrain: f32, intact: f32, strain: PlyVector) -> Phases {
  let inFibres = fibreIncrement(material, stress, plasticStrain, intact, strain);
  let inMatrix = plus(strain, -material.fibreFraction, inFibres);
  let trial = plus(stress, 1.0 / (1.0 - material.fibreFraction), matrixStress(material, inMatrix));
  let size = vonMises(trial);
  let stiffness = 3.0 * material.shearModulus;
  var flowed = 0.0;
  for (var i = 0; i < 2; i++) {
    let flow = flowStress(material, plasticStrain + flowed);
    flowed = max(flowed + (size - stiffness * flowed - flow.x) / (stiffness + flow.y), 0.0);
  }
  return Phases(fibreStress(material, inFibres), plus(trial, -flowed, matrixStress(material, flowDirection(trial))), flowed);
}

// The part of the fibres' stress that their own stretch gives. Its energy is apart from the rest, and is always conserved.
fn axialPart(material: Material, stress: PlyVector) -> PlyVector {
  let poissonsRatio = material.fibre12 / (material.fibre22 + material.fibre23);
  return PlyVector(vec3f(stress.normal.x - poissonsRatio * (stress.normal.y + stress.normal.z), 0.0, 0.0), vec3f());
}

// Of a stress on the cross-section. \`moduli\` are for its dilatation, its own shear and the axial shears.
fn sectionEnergy(stress: PlyVector, moduli: vec3f) -> f32 {
  let pair = 0.5 * (stress.normal.y + vec2f(1.0, -1.0) * stress.normal.z);
  let squares = vec3f(pair.x * pair.x, pair.y * pair.y + stress.shear.z * stress.shear.z, dot(stress.shear.xy, stress.shear.xy));
  return 0.5 * dot(squares, 1.0 / moduli);
}

// All but the axial part. \`fibres\` is their stress times their fraction, and \`matrix\` is the effective stress.
// The matrix about a fibre also holds the difference of the two stresses, with the moduli of Hill's constraint tensor.
fn meanFieldEnergy(material: Material, fibres: PlyVector, matrix: PlyVector, intact: f32, strain: PlyVector) -> StressEnergy {
  let v = material.fibreFraction;
  let fibreModuli = vec3f(0.5 * (material.fibre22 + vec2f(1.0, -1.0) * material.fibre23), material.fibre66);
  let constraint = intact * material.shearModulus * vec3f(1.0, 1.0 / (3.0 - 4.0 * poissonsRatioOf(material.bulkModulus, material.shearModulus)), 1.0);
  let inMatrix = 0.5 * intact * plyDot(matrix, matrixStrain(material, matrix));
  let between = sectionEnergy(plus(fibres, -v * intact, matrix), constraint);
  let stored = (sectionEnergy(fibres, fibreModuli) + (1.0 - v) * between) / v + (1.0 - v) * inMatrix;
  let stress = plus(plus(fibres, -1.0, axialPart(material, fibres)), (1.0 - v) * intact, matrix);
  return StressEnergy(stored, plyDot(stress, strain));
}

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  if ((*point).damage >= material.criticalDamage) { return Response(0.0, 0.0, 0.0, true); }
  let before = PlyVector(${[0, 3].map((at) => `vec3f(${MATRIX_STRESSES.slice(at, at + 3).map((name) => `(*point).${name}`)})`)});
  let intact = 1.0 - (*point).damage;
  let matrixFraction = 1.0 - material.fibreFraction;
  var fibres = plus(plyStress(point), -matrixFraction * intact, before);
  var strain = plyIncrement(increment);
  if (!IN_SOLID) {
    fibres.normal.z += (*point).unbalanced;
    strain.normal.z = -(material.ply13 * strain.normal.x + material.ply23 * strain.normal.y) / material.ply33;
  }
  var phases = strainPhases(material, before, (*point).plasticStrain, intact, strain);
  // Plane stress, by corrections that cannot overshoot. What they leave is carried to the next step.
  for (var i = 0; i < select(3, 0, IN_SOLID); i++) {
    let unbalanced = fibres.normal.z + material.fibreFraction * phases.fibre.normal.z + matrixFraction * intact * phases.matrix.normal.z;
    strain.normal.z -= unbalanced / material.ply33;
    phases = strainPhases(material, before, (*point).plasticStrain, intact, strain);
  }
  (*point).plasticStrain += phases.flowed;
  let flow = flowStress(material, (*point).plasticStrain);

  let energy = 0.25 * (plyDot(before, matrixStrain(material, before)) + plyDot(phases.matrix, matrixStrain(material, phases.matrix)));
  var rate = exp(min(material.damageExponent * log(max(energy / material.damageEnergy, 1e-30)), 30.0));
#if ${nonlocal}
  let driver = increment.nonlocal.x;
#else
  let driver = (*point).plasticStrain;
  // Past the matrix's peak the strain gathers in one element, which then stands for a band of the reference size.
  let size = matrixBand(phases.matrix.normal * strain.normal, phases.matrix.shear * strain.shear, increment.size);
  if (material.referenceSize > 0.0 && rate * flow.x > intact * flow.y && driver > material.damageThreshold) { rate *= size / material.referenceSize; }
#endif
  let growth = max(driver - max((*point).driver, material.damageThreshold), 0.0);
  (*point).driver = max((*point).driver, driver);
  (*point).damage += rate * growth;

  let dissipation = matrixFraction * intact * flow.x * phases.flowed;
  if ((*point).damage >= material.criticalDamage) {
    (*point).damage = 1.0;
    (*point).failureMode = select(MATRIX_COMPRESSION, MATRIX_TENSION, meanNormal(phases.matrix) >= 0.0);
    setPlyStress(point, PlyVector());
    return Response(0.0, 0.0, dissipation, true);
  }
  let left = 1.0 - (*point).damage;
  var loaded = plus(fibres, material.fibreFraction, phases.fibre);
  if (growth > 0.0 || phases.flowed > 0.0 || isYielding(before, flow.x)) {
    // A shell does no work through its thickness.
    let given = plyIncrement(increment);
    let share = affordableShare(meanFieldEnergy(material, fibres, before, intact, given), meanFieldEnergy(material, loaded, phases.matrix, left, given));
    loaded = plus(loaded, share - 1.0, plus(loaded, -1.0, axialPart(material, loaded)));
    phases.matrix = times(share, phases.matrix);
  }
  let stress = plus(loaded, matrixFraction * left, phases.matrix);
  setPlyStress(point, stress);
  (*point).unbalanced = stress.normal.z;
  ${MATRIX_STRESSES.map((name, i) => `(*point).${name} = phases.matrix.${i < 3 ? 'normal' : 'shear'}[${i % 3}];`).join('\n  ')}
  return Response(strain.normal.z, left * flow.x, dissipation, false);
}
`;
