/**
 * The strain invariant failure theory of Gosse and Christensen (2001), with the progressive damage of Pitz's thesis
 * (Linz, 2017). He scales the rows of the stiffness, which leaves it unsymmetric and able to create energy. Here the
 * stress 11 takes its Poisson's part from the damaged stresses 22 and 33, which makes it symmetric.
 */
import { wgsl } from '../preprocessor.ts';
import { bandWidthWgsl } from './crack-band.wgsl.ts';
import { linearSofteningWgsl } from './linear-softening.wgsl.ts';
import { plySolidWgsl, plyStrainWgsl } from './ply-solid.wgsl.ts';

export const siftWgsl = wgsl`
${plySolidWgsl}
${plyStrainWgsl}
${linearSofteningWgsl}
${bandWidthWgsl}

// The largest dilatation and distortion among some sampling points. \`points\` is their count, then six factors each.
fn largestInvariants(points: u32, strain: PlyVector) -> vec2f {
  var largest = vec2f();
  for (var index = 0u; index < u32(tableFloat(points)); index++) {
    let normal = tableVector(points + 1u + 6u * index) * strain.normal;
    let shear = tableVector(points + 4u + 6u * index) * strain.shear;
    let differences = normal - normal.yzx;
    largest = max(largest, vec2f(normal.x + normal.y + normal.z, 0.5 * dot(differences, differences) + 0.75 * dot(shear, shear)));
  }
  return vec2f(largest.x, sqrt(largest.y));
}

// \`scale\` is the reference size over the band's width.
fn modeDamage(reached: f32, ductility: f32, scale: f32) -> f32 {
  let last = ductility * scale;
  let least = min(ductility, LEAST_DUCTILITY);
  return linearDamage(reached * sqrt(max(least / last, 1.0)), max(last, least));
}

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  if ((*point).fibreDamage >= 1.0) { return Response(0.0, 0.0, 0.0, true); }
  var strain = advanceStrain(point, increment);
  let sound = PlyVector(plyStiffness(material, plyModuli(material)) * strain.normal, plyShearModuli(material) * strain.shear);
  if (!IN_SOLID) { strain.normal.z = plyThinning(material, sound.normal); }
  if (IN_FIBRE) { strain.normal.y = -material.contraction12 * sound.normal.x; }

  var scale = vec2f(1.0);
  if (material.referenceSize > 0.0) {
    let band = matrixBand(sound.normal * strain.normal, sound.shear * strain.shear, increment.size);
    scale = material.referenceSize / vec2f(increment.size.x, band);
  }
  let resin = largestInvariants(material.matrixPoints, strain);
  let bond = largestInvariants(material.interfacePoints, strain).y;
  let core = largestInvariants(material.fibrePoints, strain).y;
  let dilatation = modeDamage(resin.x / material.dilatationLimit, material.dilatationDuctility, scale.y);
  let distortion = modeDamage(resin.y / material.distortionLimit, material.distortionDuctility, scale.y);
  let debonding = modeDamage(bond / material.fibreLimit, material.fibreDuctility, scale.y);
  let along = max((*point).fibreDamage, modeDamage(core / material.fibreLimit, material.fibreDuctility, scale.x));
  let across = min(max(max((*point).matrixDamage, dilatation), max(distortion, debonding)), material.mostDamage);
  if (across == 0.0) {
    (*point).secantLoss = max((*point).secantLoss, material.mostLoss * (1.0 - exp(-resin.y / material.lossStrain)));
  }

  (*point).fibreDamage = along;
  (*point).matrixDamage = across;
  (*point).damage = max(along, across);
  if ((*point).failureMode == 0.0 && (*point).damage > 0.0) {
    // Strain along the fibres is not amplified, so it reaches the limit at their centre and their surface together.
    let ofFibres = abs(strain.normal.x) > 0.5 * max(bond, core) && max(along, debonding) > 0.0;
    let opens = dilatation > 0.0 || sound.normal.y + sound.normal.z >= 0.0;
    let fibreMode = select(FIBRE_COMPRESSION, FIBRE_TENSION, strain.normal.x > 0.0);
    (*point).failureMode = select(select(MATRIX_COMPRESSION, MATRIX_TENSION, opens), fibreMode, ofFibres);
  }

  let kept = select((1.0 - (*point).secantLoss) * (1.0 - across), 0.0, along >= 1.0);
  let transverse = kept * sound.normal.yz;
  let axial = (1.0 - along) * strain.normal.x + dot(vec2f(material.contraction12, material.contraction13), transverse);
  let shear = kept * (1.0 - vec3f(along, along, across)) * sound.shear;
  setPlyStress(point, PlyVector(vec3f(material.modulus1 * axial, transverse), shear));
  return Response(0.0, (1.0 - along) * kept * material.modulus1 * material.fibreLimit, 0.0, along >= 1.0);
}
`;
