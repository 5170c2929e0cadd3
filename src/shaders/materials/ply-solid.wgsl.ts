/** What the plies that work in three dimensions share. Each piece serves solids, plane stress and fibres alike. */
import { wgsl } from '../preprocessor.ts';

/** Hooke's law, for a material with the constants of `plyConstants`. */
export const plySolidWgsl = wgsl`
// A stress or a strain. The shears are 12, 13 and 23, and a strain's are engineering strains.
struct PlyVector { normal: vec3f, shear: vec3f }

// 1 for each normal stress that the setting has.
const PLY_AXES = vec3f(1.0, f32(!IN_FIBRE), f32(IN_SOLID));

fn plyIncrement(increment: Increment) -> PlyVector {
  return PlyVector(PLY_AXES * vec3f(increment.strain.xy, increment.through), vec3f(increment.strain.z, increment.shear));
}

fn plyStress(point: ptr<function, Point>) -> PlyVector {
  return PlyVector(PLY_AXES * vec3f((*point).stress.xy, (*point).through), vec3f((*point).stress.z, (*point).shear));
}

fn setPlyStress(point: ptr<function, Point>, stress: PlyVector) {
  (*point).stress = vec3f(stress.normal.xy, stress.shear.x);
  (*point).shear = stress.shear.yz;
  (*point).through = stress.normal.z;
}

fn plyDot(a: PlyVector, b: PlyVector) -> f32 { return dot(a.normal, b.normal) + dot(a.shear, b.shear); }

fn plyModuli(material: Material) -> vec3f { return vec3f(material.modulus1, material.modulus2, material.modulus3); }

fn plyShearModuli(material: Material) -> vec3f {
  return vec3f(material.shearModulus12, material.shearModulus13, material.shearModulus23);
}

// The inverse of the compliance with these Young's moduli, which may be 0, and the intact terms off its diagonal.
// A stress that the setting lacks is condensed out.
fn plyStiffness(material: Material, moduli: vec3f) -> mat3x3f {
  let e = PLY_AXES * moduli;
  let a = vec3f(material.contraction23, material.contraction13, material.contraction12);
  let pairs = a * a * e.yxx * e.zzy;
  let scale = 1.0 / (1.0 - pairs.x - pairs.y - pairs.z - 2.0 * (a.x * e.y) * (a.y * e.z) * (a.z * e.x));
  let on = scale * e * (1.0 - pairs);
  let off = scale * e.yxx * e.zzy * (a + a.yxx * a.zzy * e);
  return mat3x3f(on.x, off.z, off.y, off.z, on.y, off.x, off.y, off.x, on.z);
}

// The elastic strain 33 where there is no stress 33.
fn plyThinning(material: Material, stress: vec3f) -> f32 {
  return -material.contraction13 * stress.x - material.contraction23 * stress.y;
}
`;

/** The state that `plyStrainWgsl` needs. */
export const PLY_STRAINS = ['e11', 'e22', 'e33', 'e12', 'e13', 'e23'];

/** For a ply whose stress follows from its total strain. It goes after `plySolidWgsl`. */
export const plyStrainWgsl = wgsl`
fn advanceStrain(point: ptr<function, Point>, increment: Increment) -> PlyVector {
  let change = plyIncrement(increment);
  let normal = vec3f((*point).e11, (*point).e22, (*point).e33) + change.normal;
  let shear = vec3f((*point).e12, (*point).e13, (*point).e23) + change.shear;
  ${PLY_STRAINS.map((name, i) => `(*point).${name} = ${i < 3 ? 'normal' : 'shear'}[${i % 3}];`).join('\n  ')}
  return PlyVector(normal, shear);
}
`;
