/** Simon, Hoewer, Stier, Reese and Fish, Comput. Mech. 60 (2017) 445, solved at a fixed strain. */
import { wgsl } from '../preprocessor.ts';
import { plyPointWgsl } from './ply-axes.wgsl.ts';
import { plySolidWgsl, plyStrainWgsl } from './ply-solid.wgsl.ts';
import { rootSearchWgsl } from './root-search.wgsl.ts';

export const SIX_DAMAGES = ['damage11', 'damage22', 'damage33', 'damage12', 'damage13', 'damage23'];

export const sixVariableDamageWgsl = (banded: boolean) => wgsl`
${plySolidWgsl}
${plyStrainWgsl}
${rootSearchWgsl}

// How three modes soften in this element. Past its \`peak\` integrity, a mode's added compliance is multiplied by
// \`stretch\`. Its driving force is multiplied by \`weakening\`, where less stretch would snap back.
struct Band { peak: vec3f, stretch: vec3f, weakening: vec3f }

// The table holds six each of: the integrity at the peak, the width that needs no stretch or 0, and the least stretch.
fn bandOf(at: u32, width: vec3f) -> Band {
  let natural = tableVector(at + 6u);
  let wanted = select(vec3f(1.0), natural / max(width, vec3f(1e-12)), natural > vec3f());
  let stretch = max(wanted, tableVector(at + 12u));
  return Band(tableVector(at), stretch, stretch / wanted);
}

// The integrity in the element, over that of the law as given.
fn bandFactor(band: Band, integrity: vec3f) -> vec3f {
  let left = min(integrity / band.peak, vec3f(1.0));
  return inverseSqrt(mix(band.stretch, vec3f(1.0), left * left));
}

fn largestOf(v: PlyVector) -> f32 {
  let both = max(v.normal, v.shear);
  return max(max(both.x, both.y), both.z);
}

// Three rows of the interaction matrix times the forces.
fn interact(at: u32, forces: PlyVector) -> vec3f {
  let byNormal = mat3x3f(tableVector(at), tableVector(at + 6u), tableVector(at + 12u));
  let byShear = mat3x3f(tableVector(at + 3u), tableVector(at + 9u), tableVector(at + 15u));
  return forces.normal * byNormal + forces.shear * byShear;
}

struct SixDamaged {
  stress: PlyVector,
  // The norm of the driving forces, and its gradient, along which damage grows.
  drive: f32,
  growth: PlyVector,
}

fn damageSix(material: Material, stiffness: mat3x3f, normalBand: Band, shearBand: Band, strain: PlyVector, damage: PlyVector) -> SixDamaged {
  let open = select(vec3f(1.0), step(vec3f(), strain.normal), material.cracksClose != 0.0);
  let left = PlyVector(max(1.0 - open * damage.normal, vec3f(1e-4)), max(1.0 - damage.shear, vec3f(1e-4)));
  let a = bandFactor(normalBand, left.normal);
  let b = bandFactor(shearBand, left.shear);
  let effective = PlyVector(stiffness * (a * left.normal * strain.normal), plyShearModuli(material) * b * left.shear * strain.shear);
  // Poisson's effect can make a force negative, which would heal.
  let normalForces = max(open * normalBand.weakening * a * a * a * effective.normal * strain.normal, vec3f());
  let forces = PlyVector(normalForces, shearBand.weakening * b * b * b * effective.shear * strain.shear);
  let weighted = PlyVector(interact(material.interaction, forces), interact(material.interaction + 18u, forces));
  let drive = max(sqrt(plyDot(weighted, forces)), 1e-20);
  let stress = PlyVector(a * left.normal * effective.normal, b * left.shear * effective.shear);
  return SixDamaged(stress, drive, PlyVector(weighted.normal / drive, weighted.shear / drive));
}

fn sixThreshold(material: Material, hardening: f32) -> f32 {
  return material.threshold + material.hardeningStress * (exp(min(hardening / material.hardeningScale, 40.0)) - 1.0);
}

fn firstMode(strain: PlyVector, growth: PlyVector) -> f32 {
  if (growth.normal.x >= largestOf(growth)) { return select(FIBRE_TENSION, FIBRE_COMPRESSION, strain.normal.x < 0.0); }
  return select(MATRIX_TENSION, MATRIX_COMPRESSION, dot(growth.normal.yz, strain.normal.yz) < 0.0);
}

// A crack band opens far, and its energy goes by its opening, so there a tensile strain is an engineering strain.
fn stretchesOf(material: Material, point: ptr<function, Point>) -> vec3f {
  return 1.0 + f32(${banded}) * max(vec3f((*point).e11, (*point).e22, (*point).e33), vec3f());
}

fn updatePly(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  if ((*point).damage >= 1.0) { return Response(0.0, 0.0, 0.0, true); }
  let before = stretchesOf(material, point);
  var opening = increment;
  opening.strain *= vec3f(before.xy, 1.0);
  opening.through *= before.z;
  let strain = advanceStrain(point, opening);

  let stiffness = plyStiffness(material, plyModuli(material));
  let normalBand = bandOf(material.bands, increment.size);
  let shearBand = bandOf(material.bands + 3u, increment.size.yzz);
  var damage = PlyVector(vec3f((*point).damage11, (*point).damage22, (*point).damage33), vec3f((*point).damage12, (*point).damage13, (*point).damage23));
  var ply = damageSix(material, stiffness, normalBand, shearBand, strain, damage);
  var limit = sixThreshold(material, (*point).hardening);
  if (ply.drive > limit) {
    let start = damage;
    let growth = ply.growth;
    let slope = (limit - material.threshold + material.hardeningStress) / material.hardeningScale + limit * largestOf(growth) / (1.0 - largestOf(start));
    var search = startSearch((ply.drive - limit) / (ply.drive + limit), min((ply.drive - limit) / slope, material.hardeningScale));
    for (var tries = 1; ; tries++) {
      damage = PlyVector(min(start.normal + search.at * growth.normal, vec3f(1.0)), min(start.shear + search.at * growth.shear, vec3f(1.0)));
      ply = damageSix(material, stiffness, normalBand, shearBand, strain, damage);
      limit = sixThreshold(material, (*point).hardening + search.at);
      let excess = (ply.drive - limit) / (ply.drive + limit);
      if (abs(excess) < ROOT_TOLERANCE || tries == ROOT_TRIES) { break; }
      search = narrowSearch(search, excess);
    }
    ${SIX_DAMAGES.map((name, i) => `(*point).${name} = damage.${i < 3 ? 'normal' : 'shear'}[${i % 3}];`).join('\n    ')}
    (*point).hardening += search.at;
    (*point).damage = largestOf(damage);
    if ((*point).failureMode == INTACT) { (*point).failureMode = firstMode(strain, growth); }
  }
  if ((*point).damage >= material.failureDamage) {
    (*point).damage = 1.0;
    setPlyStress(point, PlyVector());
    return Response(0.0, 0.0, 0.0, true);
  }

  let stretches = stretchesOf(material, point);
  // The true stress does the same work on the present volume, which the logarithmic strains of compression shrink.
  let shrinking = f32(${banded}) * dot(min(strain.normal, vec3f()), vec3f(1.0));
  let swollen = stretches.x * stretches.y * stretches.z * exp(max(shrinking, -10.0));
  stiffen(exp(-max(shrinking, -10.0)));
  let stress = PlyVector(ply.stress.normal * stretches / swollen, ply.stress.shear / swollen);
  // A banded beam keeps its section, as \`swollen\` assumes.
  let thinning = select(plyThinning(material, stress.normal - plyStress(point).normal), 0.0, IN_FIBRE && ${banded});
  setPlyStress(point, stress);
  let least = 1.0 - (*point).damage;
  return Response(thinning, select(UNBOUNDED, sqrt(limit * material.modulus2 * least) * least, least < 1.0), 0.0, false);
}
${plyPointWgsl(banded)}
`;
