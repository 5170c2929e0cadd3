/**
 * The dual-purpose damage model of Yuan's dissertation (Columbia, 2016). Each axis has a radius, the most strain that
 * it has borne, on which its stress rises and falls linearly. The third stands for a cohesive surface.
 *
 * A thin layer opens and slides by as much as its thickness, where small strains would misjudge the energy. So the
 * deformation is split into a turn of the ply's plane and an upper triangular stretch U, as in Srinivasa, Int. J. Eng.
 * Sci. 60 (2012) 1. The strains are U - I, whose last column is exactly the opening and sliding over the thickness.
 */
import { wgsl } from '../preprocessor.ts';
import { plyWgsl } from './orthotropic.wgsl.ts';
import { AXES_STATE, plyAxesWgsl } from './ply-axes.wgsl.ts';

/** The vectors that a point keeps, and the names of their floats there. */
const KEPT = {
  normal: ['e11', 'e22', 'e33'],
  shear: ['e12', 'e13', 'e23'],
};
export const DEFORMATION_STATE = [...Object.values(KEPT).flat(), ...AXES_STATE];

const deformationWgsl = wgsl`
${plyAxesWgsl}
struct Deformation {
  normal: vec3f,
  shear: vec3f, // 12, 13 and 23
  axes: mat3x3f, // of the ply, in the frame that turns with the element's spin
}

fn deform(point: ptr<function, Point>, increment: Increment) -> Deformation {
  ${Object.entries(KEPT)
    .map(([vector, names]) => `var ${vector} = vec3f(${names.map((name) => `(*point).${name}`).join(', ')});`)
    .join('\n  ')}
  let old = plyAxes(point);
  let rate = transpose(old) * strainTensor(increment) * old;
  let stretching = vec3f(rate[0].x, rate[1].y, rate[2].z);
  let slip = 2.0 * vec3f(rate[0].yz, rate[1].z);
  shear += stretching.xxy * shear + slip * (1.0 + normal.yzz) + vec3f(0.0, slip.x * shear.z, 0.0);
  normal += stretching * (1.0 + normal);
  turnAxes(point, old, rate, 0.0);
  ${Object.entries(KEPT)
    .flatMap(([vector, names]) => names.map((name, i) => `(*point).${name} = ${vector}[${i}];`))
    .join('\n  ')}
  return Deformation(normal, shear, plyAxes(point));
}

// The true stress that does the same work as these do on the strains.
fn trueStress(deformation: Deformation, normal: vec3f, shear: vec3f) -> mat3x3f {
  let stretch = max(1.0 + deformation.normal, vec3f(1e-3));
  let slid = shear * deformation.shear;
  let kirchhoff = plyTensor(
    normal * stretch + vec3f(slid.x + slid.y, slid.z, 0.0),
    shear * stretch.yzz + vec3f(shear.y * deformation.shear.z, 0.0, 0.0),
  );
  return deformation.axes * kirchhoff * transpose(deformation.axes) * (1.0 / (stretch.x * stretch.y * stretch.z));
}
`;

export const dualPurposeDamageWgsl = (nonlocal: boolean) => wgsl`
${plyWgsl}
${deformationWgsl}

// The least failure strain over the strain at the peak. A band too wide for that is weakened.
const STEEPEST = 1.1;
// Two energies this close are the same in f32.
const ROUNDING = 1.000001;

// The smallest ellipse, none of whose radii shrinks, that holds a principal strain's components.
fn enclose(radii: vec2f, reach: vec2f) -> vec2f {
  let shares = reach / radii;
  if (dot(shares, shares) <= 1.0) { return radii; }
  let taken = min(shares * shares, vec2f(0.5));
  return max(radii, reach * inverseSqrt(1.0 - taken.yx));
}

fn growRadii(material: Material, radii: vec2f, strain: vec3f) -> vec2f {
  let middle = 0.5 * (strain.x + strain.y);
  let deviator = 0.5 * vec2f(strain.x - strain.y, strain.z);
  let size = length(deviator);
  // The cosine and sine of twice the first principal angle. Equal strains have none, and are taken along the axes.
  let twice = select(vec2f(1.0, 0.0), deviator / max(size, 1e-20), size > 1e-4 * abs(middle));
  let eased = 1.0 - material.shearFactor * abs(twice.y);
  let components = eased * eased * sqrt(saturate(0.5 + vec2f(0.5, -0.5) * twice.x));
  let pushed = -vec2f(material.compressionFactor1, material.compressionFactor2);
  let first = components * (middle + size) * select(pushed, vec2f(1.0), middle + size > 0.0);
  let second = components.yx * (middle - size) * select(pushed, vec2f(1.0), middle - size > 0.0);
  return enclose(enclose(radii, first), second);
}

// The share of the stiffness that is left at a radius.
fn shareLeft(onset: vec3f, last: vec3f, radii: vec3f) -> vec3f {
  return select(saturate(onset / radii * (last - radii) / (last - onset)), vec3f(1.0), radii <= onset);
}

// Twice the elastic energy, with these shares of the stiffness left along the three axes.
fn doubledEnergy(material: Material, deformation: Deformation, left: vec3f) -> f32 {
  let roots = sqrt(left.xy);
  let strain = roots * deformation.normal.xy;
  let opening = deformation.normal.z + dot(vec2f(material.coupling13, material.coupling23), strain);
  let shear = deformation.shear;
  return dot(strain, normalStress(vec2f(material.modulus1, material.modulus2), material.poissonsRatio12, strain))
    + select(1.0, left.z, opening > 0.0) * material.throughModulus * opening * opening
    + roots.x * roots.y * material.shearModulus12 * shear.x * shear.x
    + left.z * dot(roots * shear.yz, transverseStress(material, shear.yz));
}

// An axis that is stretched and yet squeezed, by Poisson's effect, would gain energy from damage. Its radius then waits.
fn releasingRadii(material: Material, deformation: Deformation, onset: vec3f, last: vec3f, old: vec3f, wanted: vec2f) -> vec2f {
  var radii = old;
  for (var axis = 0; axis < 2; axis++) {
    if (wanted[axis] <= old[axis]) { continue; }
    var grown = radii;
    grown[axis] = wanted[axis];
    let before = doubledEnergy(material, deformation, shareLeft(onset, last, radii));
    if (doubledEnergy(material, deformation, shareLeft(onset, last, grown)) <= ROUNDING * before) { radii = grown; }
  }
  return radii.xy;
}

// The stiffness of each axis in the plane over its Young's modulus: more than 1 as far as it is kept from narrowing.
fn confinement(material: Material, strain: vec3f, left: vec3f) -> vec2f {
  let moduli = vec2f(material.modulus1, material.modulus2);
  let couplings = vec2f(material.coupling13, material.coupling23);
  let effective = sqrt(left.xy) * strain.xy;
  let opening = strain.z + dot(couplings, effective);
  let through = select(1.0, left.z, opening > 0.0) * material.throughModulus * opening;
  let stress = normalStress(moduli, material.poissonsRatio12, effective) + couplings * through;
  let most = normalStress(moduli, material.poissonsRatio12, vec2f(1.0, 0.0)).x / moduli.x + couplings * couplings * material.throughModulus / moduli;
  return clamp(stress * effective / max(moduli * effective * effective, vec2f(1e-20)), vec2f(1.0), most);
}

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  if ((*point).failed != 0.0) { return Response(0.0, 0.0, 0.0, true); }
  let deformation = deform(point, increment);
  let strain = deformation.normal;

  // Where a fracture energy rules, it fixes the product of the strains at the peak and at failure.
  let products = vec3f(material.band1, material.band2, material.band3) / increment.size;
  let banded = products > vec3f();
  let peak = vec3f(material.peakStrain1, material.peakStrain2, material.peakStrain3);
  let onset = select(peak, min(peak, sqrt(products / STEEPEST)), banded);
  let last = select(vec3f(material.failureStrain1, material.failureStrain2, 0.0), products / onset, banded);

  let old = max(vec3f((*point).radius1, (*point).radius2, (*point).radius3), onset);
  // A confined band holds more energy at the same strain, and so must part at less.
  let weights = select(vec2f(1.0), sqrt(confinement(material, strain, shareLeft(onset, last, old))), banded.xy);
  let driving = vec3f(weights * strain.xy, deformation.shear.x);
#if ${nonlocal}
  // Only the softening part of a radius is averaged, and a point that has parted adds no more to its neighbours'.
  let own = max(vec2f((*point).localRadius1, (*point).localRadius2), onset.xy);
  let hardening = own - vec2f((*point).softening1, (*point).softening2);
  let wanted = max(old.xy, hardening + increment.nonlocal);
  let grown = select(growRadii(material, own, driving), own, wanted >= last.xy);
  let softening = (grown - onset.xy) * last.xy / (last.xy - onset.xy);
  (*point).localRadius1 = grown.x;
  (*point).localRadius2 = grown.y;
  (*point).softening1 = softening.x;
  (*point).softening2 = softening.y;
#else
  let wanted = growRadii(material, old.xy, driving);
#endif
  let inPlane = releasingRadii(material, deformation, onset, last, old, wanted);
  let plyLeft = shareLeft(onset, last, vec3f(inPlane, old.z)).xy;
  let roots = sqrt(plyLeft);

  // The strain 33 beyond Poisson's effect is what a crack opens by, so it dissipates the same however it is confined.
  let couplings = roots * vec2f(material.coupling13, material.coupling23);
  let opening = strain.z + dot(couplings, strain.xy);
  let sliding = vec2f(material.slideFactor13, material.slideFactor23) * deformation.shear.yz;
  let radius = max(old.z, length(vec3f(max(opening, 0.0), sliding)));
  let bondLeft = shareLeft(onset, last, vec3f(inPlane, radius)).z;

  (*point).radius1 = inPlane.x;
  (*point).radius2 = inPlane.y;
  (*point).radius3 = radius;
  (*point).delamination = 1.0 - bondLeft;
  (*point).damage = 1.0 - min(min(plyLeft.x, plyLeft.y), bondLeft);
  if ((*point).failureMode == 0.0 && any(plyLeft < vec2f(1.0))) {
    let modes = select(vec2f(FIBRE_COMPRESSION, MATRIX_COMPRESSION), vec2f(FIBRE_TENSION, MATRIX_TENSION), strain.xy >= vec2f());
    (*point).failureMode = select(modes.x, modes.y, plyLeft.y < plyLeft.x);
  }
  let failed = plyLeft.x == 0.0;
  (*point).failed = f32(failed);

  let through = select(1.0, bondLeft, opening > 0.0) * material.throughModulus * opening;
  let plane = roots * normalStress(vec2f(material.modulus1, material.modulus2), material.poissonsRatio12, roots * strain.xy);
  let shear = vec3f(roots.x * roots.y * material.shearModulus12 * deformation.shear.x, bondLeft * roots * transverseStress(material, deformation.shear.yz));
  setStressTensor(point, trueStress(deformation, vec3f(plane + couplings * through, through), shear) * f32(!failed));
  return Response(0.0, (1.0 - (*point).damage) * material.strength, 0.0, failed);
}
`;
