/**
 * MAT58: the damage of Matzenmiller, Lubliner and Taylor (1995), with the stress limits and failure surfaces of
 * Schweizerhof, Weimar, Münz and Rottner (1998). A vector of three holds directions 1 and 2, and shear. A `load` is an
 * undamaged stress over its strength.
 */
import { wgsl } from '../preprocessor.ts';
import { plySolidWgsl } from './ply-solid.wgsl.ts';

export const MATZENMILLER_MODES = ['tension1', 'tension2', 'compression1', 'compression2', 'shear'] as const;

/** One value for each of the three modes that the signs `pulled` select. */
const ofModes = (suffix: string, owner = 'material') =>
  `vec3f(select(vec2f(${owner}.compression1${suffix}, ${owner}.compression2${suffix}), vec2f(${owner}.tension1${suffix}, ${owner}.tension2${suffix}), pulled), ${owner}.shear${suffix})`;

export const matzenmillerWgsl = (sized: boolean) => wgsl`
${plySolidWgsl}

fn intactShares(point: ptr<function, Point>, pulled: vec2<bool>) -> vec3f { return 1.0 - ${ofModes('Damage', '(*point)')}; }

// Each stress over the share of its modulus that is left.
fn undamagedStress(material: Material, kept: vec2f, strain: vec2f) -> vec2f {
  let moduli = plyModuli(material).xy;
  let couplings = material.contraction12 * kept * moduli;
  return moduli * (strain + (couplings * strain).yx) / (1.0 - couplings.x * couplings.y);
}

// Rises from 0 to a peak of 1 at x = 1, and falls to 0.
fn weibullCurve(x: vec3f, exponent: vec3f) -> vec3f {
  let power = exp(clamp(exponent * log(max(x, vec3f(1e-20))), vec3f(-60.0), vec3f(20.0)));
  return x * exp(max((1.0 - power) / exponent, vec3f(-60.0)));
}

// The stress over the strength. Shear may first level off at a knee, and then go straight to its peak.
fn stressShares(material: Material, pulled: vec2<bool>, load: vec3f) -> vec3f {
  let peak = ${ofModes('Peak')};
  var bend = peak;
  var exponent = ${ofModes('Exponent')};
  let beforePeak = load.z < peak.z;
  if (beforePeak) {
    bend.z = material.kneeLoad;
    exponent.z = material.kneeExponent;
  }
  var shares = weibullCurve(load / bend, exponent);
  if (beforePeak) {
    let along = (load.z - bend.z) / max(peak.z - bend.z, 1e-9);
    shares.z = select(material.kneeStress * shares.z, mix(material.kneeStress, 1.0, along), along > 0.0);
  }
  return select(shares, max(shares, ${ofModes('Residual')}), load > peak);
}

// The crack band: strains past the peak are stretched, and where that is not enough the whole curve shrinks.
struct Band { stretch: vec3f, scale: vec3f }

fn findBand(material: Material, pulled: vec2<bool>, size: vec2f) -> Band {
  if (${!sized}) { return Band(vec3f(1.0), vec3f(1.0)); }
  let ratio = material.referenceSize / vec3f(size, sqrt(size.x * size.y));
  let rise = ${ofModes('Rise')};
  let stretch = max(ratio + (ratio - 1.0) * rise, 0.1 * min(ratio, vec3f(1.0)));
  return Band(stretch, sqrt(ratio * (1.0 + rise) / (stretch + rise)));
}

fn atReferenceSize(band: Band, peak: vec3f, load: vec3f) -> vec3f {
  return min(load, peak) + max(load - peak, vec3f()) / band.stretch;
}

fn transverseShear(material: Material, point: ptr<function, Point>, change: vec2f) -> vec2f {
  let moduli = plyShearModuli(material).yz;
  let before = (*point).transverseDamage;
  let undamaged = (*point).shear / (1.0 - before) + moduli * change;
  let reached = (length(undamaged / moduli) - material.transverseOnset) / material.transverseSpan;
  (*point).transverseDamage = clamp(reached, before, material.transverseMost);
  return select((*point).shear + moduli * change, (1.0 - (*point).transverseDamage) * undamaged, (*point).transverseDamage > 0.0);
}

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  if ((*point).removed != 0.0) { return Response(0.0, 0.0, 0.0, true); }
  let strain = vec3f((*point).e11, (*point).e22, (*point).e12) + increment.strain;
  (*point).e11 = strain.x;
  (*point).e22 = strain.y;
  (*point).e12 = strain.z;

  // A crack closes when the stress across it turns, which Poisson's effect sets apart from the strain.
  let pulled = undamagedStress(material, intactShares(point, strain.xy >= vec2f()).xy, strain.xy) >= vec2f();
  var kept = intactShares(point, pulled);
  let moduli = vec3f(plyModuli(material).xy, material.shearModulus12);
  let band = findBand(material, pulled, increment.size.xy);
  let given = ${ofModes('Strength')};
  let strengths = select(1.0, material.soft, increment.atFront) * band.scale * given;
  let own = abs(vec3f(undamagedStress(material, kept.xy, strain.xy), moduli.z * strain.z)) / strengths;
  let coupled = vec2f(material.shearCoupling1, material.shearCoupling2);
  let surfaces = sqrt(own.xy * own.xy + coupled * own.z * own.z);
  let load = vec3f(surfaces, max(own.z, max(coupled.x * surfaces.x, coupled.y * surfaces.y)));

  let peak = ${ofModes('Peak')};
  let shares = stressShares(material, pulled, atReferenceSize(band, peak, load));
  kept = min(kept, select(vec3f(1.0), shares / max(load, vec3f(1e-12)), load > vec3f(1e-12)));
  let lost = 1.0 - kept;
  if (pulled.x) { (*point).tension1Damage = lost.x; } else { (*point).compression1Damage = lost.x; }
  if (pulled.y) { (*point).tension2Damage = lost.y; } else { (*point).compression2Damage = lost.y; }
  (*point).shearDamage = lost.z;
  (*point).damage = max(max((*point).damage, lost.x), max(lost.y, lost.z));
  if ((*point).failureMode == 0.0 && any(load > peak)) {
    let modes = select(vec2f(FIBRE_COMPRESSION, MATRIX_COMPRESSION), vec2f(FIBRE_TENSION, MATRIX_TENSION), pulled);
    (*point).failureMode = select(modes.y, modes.x, load.x > peak.x && own.x >= own.z);
  }

  let seen = sign(strain) * atReferenceSize(band, peak * given / moduli, abs(strain) / band.scale);
  if (sqrt((4.0 / 3.0) * (dot(seen.xy, seen.xy) + seen.x * seen.y + 0.25 * seen.z * seen.z)) > material.effectiveStrain) {
    (*point).removed = 1.0;
    (*point).damage = 1.0;
    if ((*point).failureMode == 0.0) { (*point).failureMode = STRAIN_LIMIT; }
    setPlyStress(point, PlyVector());
    return Response(0.0, 0.0, 0.0, true);
  }
  (*point).stress = kept * vec3f(undamagedStress(material, kept.xy, strain.xy), moduli.z * strain.z);
  (*point).shear = transverseShear(material, point, increment.shear);
  let left = clamp(kept * peak, ${ofModes('Residual')}, vec3f(1.0));
  return Response(0.0, min(left.x, left.y) * strengths.x, 0.0, false);
}
`;
