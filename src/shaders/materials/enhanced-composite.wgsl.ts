/**
 * MAT54 and MAT55 as Wade and Feraboli describe them in DOT/FAA/TC-15/25 (2016), with that report's modifications.
 * Failure does not drop a stress but stops it growing; a strain limit then removes the ply.
 */
import { wgsl } from '../preprocessor.ts';
import { changCriteriaWgsl } from './chang-chang.wgsl.ts';
import { plyWgsl } from './orthotropic.wgsl.ts';

interface Options {
  criterion: 'chang' | 'tsai-wu' | 'fabric' | 'wolfe';
  afterFailure: 'plateau' | 'remove' | 'linear' | 'residual' | 'decay';
  strainLimits: boolean;
}

export const enhancedCompositeWgsl = ({ criterion, afterFailure, strainLimits }: Options) => wgsl`
${plyWgsl}
${changCriteriaWgsl}

// Point.failures has a bit for each mode that has ever failed, and one for removal.
fn modeBit(mode: f32) -> u32 { return 1u << u32(mode); }
const REMOVED = 1u;

struct Strengths {
  tension: vec2f,
  compression: vec2f,
  shear: f32,
}

fn currentStrengths(material: Material, failures: u32, atFront: bool) -> Strengths {
  var tension = vec2f(material.tensileStrength1, material.tensileStrength2);
  var compression = vec2f(material.compressiveStrength1, material.compressiveStrength2);
#if ${criterion === 'chang' || criterion === 'tsai-wu'}
  if ((failures & modeBit(MATRIX_COMPRESSION)) != 0u) {
    tension.x *= material.tensionAfterMatrix;
    compression.x = material.compressionAfterMatrix * compression.y;
  }
#endif
  let soft = select(1.0, material.soft, atFront);
  compression.x = min(compression.x, select(UNBOUNDED, material.crushStress, atFront));
  return Strengths(max(soft * tension, vec2f(1e-6)), soft * compression, soft * material.shearStrength);
}

// The criteria along and across the fibres.
fn criteria(material: Material, strengths: Strengths, stress: vec3f) -> vec2f {
  let pulled = stress.xy >= vec2f();
  let ratio = stress.xy / select(strengths.compression, strengths.tension, pulled);
  let direct = ratio * ratio;
#if ${criterion === 'wolfe'}
  // Each term is a strain energy over its ultimate value. The ply is linear until it fails, so that is a stress squared.
  let shear = stress.z / strengths.shear;
  let terms = pow(max(vec3f(direct, shear * shear), vec3f(1e-20)), vec3f(material.wolfeExponent));
  return vec2f(terms.x + terms.y + terms.z);
#else
  let shear = shearTerm(material, stress.z, strengths.shear);
  let fibres = direct + select(vec2f(), vec2f(material.shearWeight * shear), pulled);
#if ${criterion === 'fabric'}
  return fibres;
#elif ${criterion === 'tsai-wu'}
  let linearShear = stress.z / strengths.shear;
  let across = stress.y * (stress.y + strengths.compression.y - strengths.tension.y) / (strengths.compression.y * strengths.tension.y);
  return vec2f(fibres.x, across + linearShear * linearShear);
#else
  return vec2f(fibres.x, shear + select(matrixCompression(stress.y, strengths.compression.y, strengths.shear), direct.y, pulled.y));
#endif
#endif
}

fn failedModes(material: Material, strengths: Strengths, stress: vec3f, failing: vec2<bool>) -> vec2f {
  let modes = select(vec2f(FIBRE_COMPRESSION, MATRIX_COMPRESSION), vec2f(FIBRE_TENSION, MATRIX_TENSION), stress.xy >= vec2f());
#if ${criterion === 'wolfe'}
  // One criterion covers the ply, so the mode is that of its largest term.
  let along = criteria(material, strengths, vec3f(stress.x, 0.0, 0.0)).x >= criteria(material, strengths, vec3f(0.0, stress.yz)).x;
  return select(vec2f(), modes, failing & vec2(along, !along));
#else
  return select(vec2f(), modes, failing);
#endif
}

fn isOverstrained(material: Material, strain: vec3f) -> bool {
  let shear = 0.5 * strain.z;
  let effective = sqrt((4.0 / 3.0) * (dot(strain.xy, strain.xy) + strain.x * strain.y + shear * shear));
  return any(strain.xy > vec2f(material.tensileStrain1, material.tensileStrain2))
    || any(-strain.xy > vec2f(material.compressiveStrain1, material.compressiveStrain2))
    || abs(shear) > material.shearStrain
    || effective > material.effectiveStrain;
}

// The share of its stress at failure that a ply keeps after so many steps.
fn remaining(material: Material, steps: f32) -> f32 {
#if ${afterFailure === 'plateau'}
  return 1.0 - steps / RELEASE_STEPS;
#elif ${afterFailure === 'remove'}
  return 1.0 - steps;
#elif ${afterFailure === 'decay'}
  // Cut off at a thousandth, so that the ply is removed in the end.
  return select(pow(0.99, steps), 0.0, steps >= 688.0);
#else
  return mix(1.0, material.residualFraction, min(steps / material.fallSteps, 1.0));
#endif
}

// Whether Poisson's effect is left. A ply that goes on to shed its stress has none.
fn isCoupled(failures: u32) -> bool { return (failures & ~${afterFailure === 'plateau' ? 'modeBit(FIBRE_COMPRESSION)' : 'REMOVED'}) == 0u; }

// \`stress\` is 11, 22 and 33. Each modulus goes by the sign of its stress.
fn moduliUnder(material: Material, coupled: bool, stress: vec3f, increment: Increment) -> vec2f {
  let plane = planePart(material, coupled, stress);
  let pushed = select(plane < vec2f(), increment.strain.xy < vec2f(), plane == vec2f());
  return select(vec2f(material.modulus1, material.modulus2), vec2f(material.compressiveModulus1, material.compressiveModulus2), pushed);
}

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  var failures = u32((*point).failures);
  if ((failures & REMOVED) != 0u) { return Response(0.0, 0.0, 0.0, true); }
  let before = (*point).stress;
  let strain = vec3f((*point).e11, (*point).e22, (*point).e12) + increment.strain;
  (*point).e11 = strain.x;
  (*point).e22 = strain.y;
  (*point).e12 = strain.z;

  let coupled = isCoupled(failures);
  let start = vec3f(before.xy, (*point).through);
  let moduli = moduliUnder(material, coupled, start, increment);
  // An energy exists only if tension and compression share the compliance that couples them.
  let stiffest = max(material.modulus1, material.compressiveModulus1);
  let poissonsRatio = select(0.0, material.poissonsRatio12 * select(moduli.x / stiffest, 1.0, moduli.x == stiffest), coupled);
  var change = vec3f(normalStress(moduli, poissonsRatio, increment.strain.xy), material.shearModulus12 * increment.strain.z);
  let added = throughStress(material, increment, coupled);
  if (IN_SOLID) { change += vec3f(added.xy, 0.0); }
  var stress = before + change;
  var shear = (*point).shear + transverseStress(material, increment.shear);
  var through = (*point).through + added.z;

  let strengths = currentStrengths(material, failures, increment.atFront);
  let trial = criteria(material, strengths, stress);
  let failing = trial >= vec2f(1.0);
  if (any(failing)) {
    let modes = failedModes(material, strengths, stress, failing);
    failures |= (modeBit(modes.x) | modeBit(modes.y)) & ~REMOVED;
    if ((*point).failureMode == 0.0) { (*point).failureMode = select(modes.x, modes.y, modes.x == 0.0); }
    // A failing mode's stresses grow only as far as the criterion, and not at all once past it. They unload freely.
    let reached = criteria(material, strengths, before);
    let allowed = select(vec2f(1.0), saturate((1.0 - reached) / max(trial - reached, vec2f(1e-9))), failing);
    stress = select(stress, before + allowed.xyy * change, abs(stress) > abs(before));
    if (coupled) {
      // Holding one of two coupled stresses, or ending their coupling, can raise their energy.
      let contraction = material.poissonsRatio12 / stiffest;
      let end = vec3f(stress.xy, through);
      let stays = isCoupled(failures);
      let after = normalEnergy(material, moduliUnder(material, stays, end, increment), contraction, stays, end, increment);
      let share = affordableShare(normalEnergy(material, moduli, contraction, true, start, increment), after);
      stress *= vec3f(share, share, 1.0);
      through *= share;
    }
  }

#if ${afterFailure === 'plateau'}
  let falling = ${!strainLimits} && (failures & modeBit(FIBRE_TENSION)) != 0u;
#else
  let falling = failures != 0u;
#endif
  var removed = isOverstrained(material, strain);
  if (falling) {
    let steps = (*point).failedSteps;
    let left = remaining(material, steps + 1.0);
    let had = max(remaining(material, steps), 1e-6);
    // On a GPU x / x need not be 1, and a residual stress would drift.
    let kept = select(left / had, 1.0, left == had);
    stress = kept * select(stress, shedStress(before, stress), steps > 0.0);
    let outOfPlane = kept * shedStress(vec3f((*point).shear, (*point).through), vec3f(shear, through));
    shear = outOfPlane.xy;
    through = outOfPlane.z;
    (*point).failedSteps = steps + 1.0;
    removed |= left <= 0.0;
  }

  if (removed) {
    stress = vec3f();
    shear = vec2f();
    through = 0.0;
    failures |= REMOVED;
    if ((*point).failureMode == 0.0) { (*point).failureMode = STRAIN_LIMIT; }
  }
  if (failures != 0u) {
    // The share of the elastic stress that is lost.
    let elastic = vec3f(moduli, material.shearModulus12) * strain;
    (*point).damage = max((*point).damage, 1.0 - length(stress) / max(length(elastic), 1e-6));
  }
  (*point).stress = stress;
  (*point).shear = shear;
  (*point).through = through;
  (*point).failures = f32(failures);
  return Response(0.0, select(strengths.compression.x, 0.0, removed), 0.0, removed);
}
`;
