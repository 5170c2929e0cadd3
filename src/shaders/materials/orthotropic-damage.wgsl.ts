/** English and Brown, A 3D Orthotropic Elastic Continuum Damage Material Model, SAND2013-7257 (2013). */
import { wgsl } from '../preprocessor.ts';
import { plyPointWgsl } from './ply-axes.wgsl.ts';
import { plyCracksWgsl } from './ply-cracks.wgsl.ts';
import { plySolidWgsl, plyStrainWgsl } from './ply-solid.wgsl.ts';
import { rootSearchWgsl } from './root-search.wgsl.ts';

export const orthotropicDamageWgsl = (cracks: boolean) => wgsl`
${plySolidWgsl}
${plyStrainWgsl}
${rootSearchWgsl}
${cracks ? plyCracksWgsl : ''}

// With less than this of an integrity left, the point fails.
const LEAST_INTEGRITY = 0.02;

struct DamagedPly {
  stress: PlyVector,
  // Of the three normal stresses, and the least of all, whatever the sign of the strain.
  integrity: vec3f,
  least: f32,
  // The norm of the driving forces, and its gradient, along which damage grows.
  drive: f32,
  growth: vec3f,
}

fn damagePly(material: Material, stiffness: mat3x3f, strain: PlyVector, damage: vec3f) -> DamagedPly {
  let closed = vec3f(material.closure1, material.closure2, material.closure3);
  let closure = select(vec3f(1.0), closed, strain.normal < vec3f());
  let integrity = max(1.0 - closure * damage, vec3f());
  let effective = stiffness * (integrity * strain.normal);

  // A shear loses by the damage along its first axis, and by that along its second.
  let shearClosure = vec3f(material.shearClosure12, material.shearClosure13, material.shearClosure23);
  let first = max(1.0 - shearClosure * damage.xxy, vec3f());
  let second = max(1.0 - shearClosure * damage.yzz, vec3f());
  let shear = plyShearModuli(material) * strain.shear;
  let released = 0.5 * shearClosure * shear * strain.shear;
  let byFirst = released * second;
  let bySecond = released * first;
  let fromShear = vec3f(byFirst.x + byFirst.y, bySecond.x + byFirst.z, bySecond.y + bySecond.z);
  // Poisson's effect can make a force negative, which would heal.
  let forces = max(closure * effective * strain.normal + fromShear, vec3f());

  let weighted = vec3f(material.weight1, material.weight2, material.weight3) * forces;
  let drive = sqrt(dot(weighted, forces));
  let lowest = min(min(first, second), 1.0 - max(closed, vec3f(1.0)) * damage);
  let stress = PlyVector(integrity * effective, first * second * shear);
  return DamagedPly(stress, integrity, min(min(lowest.x, lowest.y), lowest.z), drive, weighted / max(drive, 1e-20));
}

fn thresholdAt(material: Material, hardening: f32) -> f32 {
  return material.threshold + material.hardeningStress * (exp(min(hardening / material.hardeningScale, 40.0)) - 1.0);
}

fn updatePly(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  let strain = advanceStrain(point, increment);
  let stiffness = plyStiffness(material, plyModuli(material));
  var damage = vec3f((*point).damage1, (*point).damage2, (*point).damage3);
  var ply = damagePly(material, stiffness, strain, damage);
  var limit = thresholdAt(material, (*point).hardening);
  // Once there is a crack, its band does the softening.
  if (ply.drive > limit && ply.least > LEAST_INTEGRITY${cracks ? ' && !isCracked(point)' : ''}) {
    let growth = ply.growth;
    let slope = (limit - material.threshold + material.hardeningStress) / material.hardeningScale + limit * length(growth) / ply.least;
    var search = startSearch((ply.drive - limit) / (ply.drive + limit), min((ply.drive - limit) / slope, material.hardeningScale));
    for (var tries = 1; ; tries++) {
      ply = damagePly(material, stiffness, strain, damage + search.at * growth);
      limit = thresholdAt(material, (*point).hardening + search.at);
      let excess = (ply.drive - limit) / (ply.drive + limit);
      if (abs(excess) < ROOT_TOLERANCE || tries == ROOT_TRIES) { break; }
      search = narrowSearch(search, excess);
    }
    damage = min(damage + search.at * growth, vec3f(1.0));
    (*point).damage1 = damage.x;
    (*point).damage2 = damage.y;
    (*point).damage3 = damage.z;
    (*point).hardening += search.at;
    (*point).damage = max(max(damage.x, damage.y), damage.z);
  }
  if (ply.least <= LEAST_INTEGRITY) {
    (*point).damage = 1.0;
    setPlyStress(point, PlyVector());
    return Response(0.0, 0.0, 0.0, true);
  }

  let strength = sqrt(limit * material.modulus1 * inverseSqrt(material.weight1) * ply.least) * ply.least;
  let thinning = plyThinning(material, ply.stress.normal - plyStress(point).normal);
  let response = Response(thinning, select(UNBOUNDED, strength, (*point).hardening > 0.0), 0.0, false);
#if ${cracks}
  let stretched = strain.normal / vec3f(material.tensileStrain1, material.tensileStrain2, material.tensileStrain3);
  let squeezed = -strain.normal / vec3f(material.compressiveStrain1, material.compressiveStrain2, material.compressiveStrain3);
  let normal = max(stretched, squeezed);
  let shear = abs(strain.shear) / vec3f(material.shearStrain12, material.shearStrain13, material.shearStrain23);
  let matrixExposure = max(max(normal.y, normal.z), max(max(shear.x, shear.y), shear.z));
  let modulus1 = material.modulus1 * ply.integrity.x * ply.integrity.x;
  return crackPly(material, point, increment, SoundPly(ply.stress, strain, modulus1, matrixExposure, normal.x, false), response);
#else
  setPlyStress(point, ply.stress);
  return response;
#endif
}
${plyPointWgsl(cracks)}
`;
