/**
 * Bhattacharyya and Basu, Compos. Struct. 235 (2020) 111759: each part of a unit cell has one damage, which its own
 * strain drives along an arctangent to a peak, and then along a straight fall in stress. Robertson and Mall's four
 * cells stand for the paper's reduced-order cell. Their vec4f holds the fibre, the matrix beside it along 2 (which
 * cracks), that along 3 (which delaminates), and the corner.
 */
import { wgsl } from '../preprocessor.ts';
import { bandWidthWgsl, crackSwellingWgsl } from './crack-band.wgsl.ts';
import { plyPointWgsl } from './ply-axes.wgsl.ts';
import { plySolidWgsl, plyStrainWgsl } from './ply-solid.wgsl.ts';
import { principalValuesWgsl } from './tensor.wgsl.ts';

/** In terms of the measure v, which is the root of an energy density. A curve has a `failure` or a `toughness`. */
export const CURVE_KEYS = ['alpha', 'beta', 'onset', 'peak', 'failure', 'toughness'] as const;

const curve = (name: string) => `DamageCurve(${CURVE_KEYS.map((key) => `material.${name}_${key}`).join(', ')})`;

/** It is `banded` if any of its curves has a toughness. */
export const arctangentDamageWgsl = (banded: boolean) => wgsl`
${plySolidWgsl}
${plyStrainWgsl}
${principalValuesWgsl}
${bandWidthWgsl}
${banded ? crackSwellingWgsl : ''}
struct DamageCurve { ${CURVE_KEYS.map((key) => `${key}: f32`).join(', ')} }

fn blend(a: DamageCurve, b: DamageCurve, share: f32) -> DamageCurve {
  return DamageCurve(${CURVE_KEYS.map((key) => `mix(a.${key}, b.${key}, share)`).join(', ')});
}

fn arctangent(curve: DamageCurve, measure: f32) -> f32 {
  let offset = atan(curve.beta);
  return max(atan(curve.alpha * (measure - curve.onset) - curve.beta) + offset, 0.0) / (1.5707963 + offset);
}

// \`energy\` is what the part would hold undamaged, for each area of a crack across the element. The fall must end
// at least \`shortest\` times as far out as it starts, or the element would snap back: the peak then comes sooner.
fn damageOf(curve: DamageCurve, measure: f32, energy: f32, shortest: f32) -> f32 {
  var peak = curve.peak;
  var failure = curve.failure;
  // Ahead of a wave, strains are so small that their squares underflow, which would put the failure at 0.
  if (curve.toughness > 0.0 && energy > 1e-12) {
    failure = curve.toughness * measure * measure / (energy * (1.0 - arctangent(curve, peak)) * peak);
    let lowered = sqrt(min(failure / (shortest * peak), 1.0));
    failure = max(failure, shortest * peak * lowered);
    peak *= lowered;
  }
  if (measure <= peak) { return arctangent(curve, measure); }
  let left = saturate((failure - measure) / max(failure - peak, 1e-12));
  return 1.0 - (1.0 - arctangent(curve, peak)) * left * peak / measure;
}

fn weighCompression(strain: vec3f, weight: f32) -> vec3f { return select(weight * strain, strain, strain > vec3f()); }

// Twice the energy density of normal strains.
fn fibreForm(material: Material, modulus: f32, e: vec3f) -> f32 {
  let dilatation = e.y + e.z + 2.0 * material.fibrePoissonsRatio * e.x;
  return modulus * e.x * e.x + material.fibreBulkModulus * dilatation * dilatation + material.fibreShear23 * (e.y - e.z) * (e.y - e.z);
}

fn matrixForm(material: Material, e: vec3f) -> f32 {
  return material.matrixLame * (e.x + e.y + e.z) * (e.x + e.y + e.z) + 2.0 * material.matrixShear * dot(e, e);
}

// Its principal strains are taken to lie along its axes.
fn fibreDamage(material: Material, modulus: f32, strain: PlyVector, width: f32) -> f32 {
  let curve = blend(${curve('fibreTension')}, ${curve('fibreCompression')}, f32(strain.normal.x < 0.0));
  let measure = sqrt(0.5 * fibreForm(material, modulus, weighCompression(strain.normal, material.fibreWeight)));
  return damageOf(curve, measure, 0.5 * width * fibreForm(material, modulus, strain.normal), 1.05);
}

// The damage, and the mode if it is past its peak. It is brittle under one stress alone, and ductile in shear.
fn matrixDamage(material: Material, strain: PlyVector, width: f32) -> vec2f {
  let principal = principalValues(strain.normal, 0.5 * strain.shear);
  let spread = principal.x - principal.z;
  let nu = material.matrixPoissonsRatio;
  let shearing = ((3.0 + nu) * spread / max(0.5 * spread + max(principal.x, -principal.z), 1e-12) - 2.0 * (1.0 + nu)) / (1.0 - nu);
  let pushed = principal.x + principal.z < -1e-3 * spread;
  let uniaxial = blend(${curve('matrixTension')}, ${curve('matrixCompression')}, f32(pushed));
  let curve = blend(uniaxial, ${curve('matrixShear')}, pow(clamp(shearing, 1e-6, 1.0), material.blendExponent));
  let measure = sqrt(0.5 * matrixForm(material, weighCompression(principal, material.matrixWeight)));
  let damage = damageOf(curve, measure, 0.5 * width * matrixForm(material, principal), material.matrixShortest);
  let broken = measure > curve.peak || damage > arctangent(curve, measure) + 1e-3;
  return vec2f(damage, f32(broken) * select(MATRIX_TENSION, MATRIX_COMPRESSION, pushed));
}

fn byPart(fibre: f32, matrix: f32) -> vec4f { return vec4f(fibre, vec3f(matrix)); }

// Each part's strains, the ply's stress, and its strain 33, which is free in a shell.
struct CellState {
  e22: vec4f,
  e33: vec4f,
  g12: vec4f,
  g13: vec4f,
  g23: vec4f,
  stress: PlyVector,
  through: f32,
}

// The secant problem, solved exactly, so that a broken part leaves no false stiffness.
fn solveCell(material: Material, modulus: f32, intact: vec4f, strain: PlyVector) -> CellState {
  let sides = vec2f(material.side, 1.0 - material.side);
  let along2 = sides.xyxy;
  let along3 = sides.xxyy;
  let poisson = byPart(material.fibrePoissonsRatio, material.matrixPoissonsRatio);
  let bulk = 0.25 / (intact * byPart(material.fibreBulkModulus, material.matrixLame + material.matrixShear));
  let shear = 0.25 / (intact * byPart(material.fibreShear23, material.matrixShear));
  let direct = bulk + shear;
  let crossed = bulk - shear;

  // Each row along 2 has one stress 22, and each column along 3 one stress 33. The rows' are eliminated.
  let contraction = strain.normal.x * vec2f(dot(sides, poisson.xy), poisson.w);
  let rowCompliance = (along2 * direct).xz + (along2 * direct).yw;
  let columnCompliance = (along3 * direct).xy + (along3 * direct).zw;
  let free = (strain.normal.y + contraction) / rowCompliance;
  let fromRows = along3 * crossed;
  let fromColumns = along2 * crossed / rowCompliance.xxyy;
  let columns = mat2x2f(
    vec2f(columnCompliance.x, 0.0) - fromRows.xy * fromColumns.x - fromRows.zw * fromColumns.z,
    vec2f(0.0, columnCompliance.y) - fromRows.xy * fromColumns.y - fromRows.zw * fromColumns.w,
  );
  let inverse = mat2x2f(columns[1].y, -columns[0].y, -columns[1].x, columns[0].x) * (1.0 / determinant(columns));
  let held = inverse * (contraction - fromRows.xy * free.x - fromRows.zw * free.y);
  let stiffness = inverse * vec2f(1.0);
  let through = select(-dot(sides, held) / dot(sides, stiffness), strain.normal.z, IN_SOLID);
  let s33 = (held + through * stiffness).xyxy;
  let s22 = (free - (fromColumns * s33).xz - (fromColumns * s33).yw).xxyy;
  let s11 = intact * byPart(modulus, material.matrixModulus) * strain.normal.x + poisson * (s22 + s33);

  // The shears 12 and 13 cross two layers in series, and 23 all four parts.
  let axial = intact * byPart(material.fibreShear12, material.matrixShear);
  let layers12 = (along3 * axial).xy + (along3 * axial).zw;
  let layers13 = (along2 * axial).xz + (along2 * axial).yw;
  let shares = along2 * along3;
  let shears = strain.shear / vec3f(dot(sides, 1.0 / layers12), dot(sides, 1.0 / layers13), 4.0 * dot(shares, shear));
  return CellState(
    direct * s22 + crossed * s33 - poisson * strain.normal.x,
    direct * s33 + crossed * s22 - poisson * strain.normal.x,
    (shears.x / layers12).xyxy,
    (shears.y / layers13).xxyy,
    4.0 * shears.z * shear,
    PlyVector(vec3f(dot(shares, s11), dot(shares, s22), dot(shares, s33)), shears),
    through,
  );
}

fn updatePly(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  if ((*point).removed != 0.0) { return Response(0.0, 0.0, 0.0, true); }
  let strain = advanceStrain(point, increment);
  let modulus = select(material.fibreModulus, material.fibreCompressiveModulus, strain.normal.x < 0.0);
  let before = vec3f((*point).fibreDamage, (*point).crackDamage, (*point).splitDamage);
  // The damage is that of the last step, which spares an iteration.
  let cell = solveCell(material, modulus, max(1.0 - vec4f(before, max(before.y, before.z)), vec4f(1e-5)), strain);
  ${['fibre', 'crack', 'split'].map((name, i) => `let ${name}Strain = PlyVector(vec3f(strain.normal.x, cell.e22[${i}], cell.e33[${i}]), vec3f(cell.g12[${i}], cell.g13[${i}], cell.g23[${i}]));`).join('\n  ')}
  // Whichever part of a solid's matrix breaks, it is the same crack.
  let band = matrixBand(cell.stress.normal * strain.normal, cell.stress.shear * strain.shear, increment.size);
  let widths = vec3f(increment.size.x, band, select(increment.size.z, band, IN_SOLID)) * vec3f(material.side * material.side, vec2f(1.0 - material.side));
  let crack = matrixDamage(material, crackStrain, widths.y);
  let split = matrixDamage(material, splitStrain, widths.z);
  let damage = max(before, vec3f(fibreDamage(material, modulus, fibreStrain, widths.x), crack.x, split.x));
  (*point).fibreDamage = damage.x;
  (*point).crackDamage = damage.y;
  (*point).splitDamage = damage.z;
  (*point).damage = max(damage.x, max(damage.y, damage.z));
  if ((*point).failureMode == 0.0) {
    let fibreMode = select(FIBRE_TENSION, FIBRE_COMPRESSION, strain.normal.x < 0.0);
    (*point).failureMode = select(select(split.y, crack.y, crack.y != 0.0), fibreMode, damage.x > 0.5);
  }

  // A cracked ply stays, since its fibres still carry load, until it is far out of shape.
  let largest = max(abs(strain.normal), 0.5 * abs(strain.shear));
  if (damage.x >= 1.0 || any(largest > vec3f(material.erosionStrain))) {
    (*point).removed = 1.0;
    (*point).damage = 1.0;
    setPlyStress(point, PlyVector());
    return Response(0.0, 0.0, 0.0, true);
  }
  let share = ${banded ? 'trueStressShare(point, increment)' : '1.0'};
  setPlyStress(point, PlyVector(share * cell.stress.normal, share * cell.stress.shear));
  let thinning = cell.through - (*point).e33;
  (*point).e33 = cell.through;
  return Response(thinning, material.strength * (1.0 - (*point).damage), 0.0, false);
}
${plyPointWgsl(banded)}
`;
