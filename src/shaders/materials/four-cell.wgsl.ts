/**
 * The four-cell model of Gopinath's dissertation (Virginia Tech, 2011): an elastic fibre and three subcells of von Mises
 * matrix give an undamaged stress, whose Hashin indices drive Matzenmiller's damage.
 *
 * As published, damage scales the rows of the stiffness, which can make energy. Here it scales three parts of the
 * elastic energy, which is the same under a stress along the fibres, and the matrix flows only where that releases energy.
 *
 * The cell is its own mirror image with 2 and 3 swapped, so values come in mirror pairs. A vec3f over the matrix holds
 * the subcell beside the fibre along 2, that along 3, and the corner. Only stresses that equilibrium leaves open are kept.
 */
import { wgsl } from '../preprocessor.ts';
import { bandWidthWgsl, crackSwellingWgsl } from './crack-band.wgsl.ts';
import { plyPointWgsl } from './ply-axes.wgsl.ts';

/** The vectors of a `Cell` that a point keeps, and the names of their floats there. */
const KEPT = {
  normal: ['sound11', 'sound22', 'sound33'],
  shear: ['sound12', 'sound13', 'sound23'],
  axial: ['side2Stress11', 'side3Stress11', 'cornerStress11'],
  across: ['side2Stress22', 'side3Stress33'],
  series: ['side2Stress12', 'side3Stress13'],
  parallel: ['side3Stress12', 'side2Stress13'],
  hardening: ['side2Hardening', 'side3Hardening', 'cornerHardening'],
};
export const CELL_STATE = Object.values(KEPT).flat();

const cellWgsl = wgsl`
struct Cell {
  // The ply's undamaged stress. The shears are 12, 13 and 23.
  normal: vec3f,
  shear: vec3f,
  // The matrix's stress 11; the sides' normal stresses towards the fibre; and the shears 12 and 13 in the sides that
  // are in series with the fibre, and in parallel.
  axial: vec3f,
  across: vec2f,
  series: vec2f,
  parallel: vec2f,
  // The rise in the flow stress.
  hardening: vec3f,
}

// A unit of the pair's first gives \`near\`, which is the ply's 22 and the first side's 11 and 22; their mirror images
// \`far\`; and \`both\`, which is the ply's 11 and the corner's.
fn spread(cell: ptr<function, Cell>, pair: vec2f, near: vec3f, far: vec3f, both: vec2f) {
  let first = near * pair.x + far * pair.y;
  let second = far * pair.x + near * pair.y;
  let common11 = both * (pair.x + pair.y);
  (*cell).normal += vec3f(common11.x, first.x, second.x);
  (*cell).axial += vec3f(first.y, second.y, common11.y);
  (*cell).across += vec2f(first.z, second.z);
}

fn stretchAcross(material: Material, cell: ptr<function, Cell>, strain: vec2f) {
  let near = vec3f(material.across0, material.across1, material.across2);
  let far = vec3f(material.across3, material.across4, material.across5);
  spread(cell, strain, near, far, vec2f(material.across6, material.across7));
}

fn strainCell(material: Material, cell: ptr<function, Cell>, normal: vec3f, shear: vec3f) {
  let along = vec3f(material.along0, material.along1, material.along2);
  spread(cell, vec2f(normal.x, 0.0), along, along, vec2f(material.along6, material.along7));
  stretchAcross(material, cell, normal.yz);
  let change = vec3f(vec2f(material.shearModulus12), material.shearModulus23) * shear;
  (*cell).shear += change;
  (*cell).series += change.xy;
  (*cell).parallel += material.parallelShare * change.xy;
}

fn relax(cell: ptr<function, Cell>, pair: vec2f, at: u32) {
  spread(cell, pair, tableVector(at), tableVector(at + 3u), vec2f(tableFloat(at + 6u), tableFloat(at + 7u)));
}

// One radial return a step. What it leaves above the yield surfaces, as the subcells share the load anew, the next takes.
// Returns the mean rise in the matrix's plastic strain.
fn flowMatrix(material: Material, cell: ptr<function, Cell>) -> f32 {
  let side = material.fibreSide;
  let rest = 1.0 - side;
  let corner = (vec4f((*cell).normal.yz, (*cell).shear.xy) - side * vec4f((*cell).across, (*cell).series)) * (1.0 / rest);
  let s22 = vec3f((*cell).across.x, corner.xx);
  let s33 = vec3f(corner.y, (*cell).across.y, corner.y);
  let s12 = vec3f((*cell).series.x, (*cell).parallel.x, corner.z);
  let s13 = vec3f((*cell).parallel.y, (*cell).series.y, corner.w);
  let s23 = (*cell).shear.z;
  let mean = ((*cell).axial + s22 + s33) * (1.0 / 3.0);
  let d22 = s22 - mean;
  let d33 = s33 - mean;
  let squares = 3.0 * (d22 * (d22 + d33) + d33 * d33 + s12 * s12 + s13 * s13 + s23 * s23);
  let flowStress = material.yieldStress + (*cell).hardening;
  if (all(squares <= flowStress * flowStress)) { return 0.0; }

  let trial = sqrt(max(squares, flowStress * flowStress));
  let excess = max(trial - flowStress, vec3f());
  let stiffness = 3.0 * material.matrixShearModulus;
  let slope = material.hardeningStress;
  let shifted = material.hardeningStrain * exp(min((*cell).hardening / slope, vec3f(40.0)));
  // Two of Newton's steps, with ln(1 + x) as x / (1 + x / 2), since \`log\` is coarse near 1.
  var plastic = excess / (stiffness + slope / shifted);
  plastic += (excess - plastic * (stiffness + slope / (shifted + 0.5 * plastic))) / (stiffness + slope / (shifted + plastic));
  (*cell).hardening += slope * plastic / (shifted + 0.5 * plastic);

  let rate = 1.5 * plastic / trial;
  let flow22 = rate * d22;
  let flow33 = rate * d33;
  let at = material.influences;
  relax(cell, vec2f(flow22.x, flow33.y), at);
  relax(cell, vec2f(flow33.x, flow22.y), at + 8u);
  relax(cell, vec2f(flow22.z, flow33.z), at + 16u);
  let influence = mat3x3f(tableVector(at + 24u), tableVector(at + 27u), tableVector(at + 30u));
  let change12 = influence * (2.0 * rate * s12);
  let change13 = influence * (2.0 * rate * s13).yxz;
  let shares = rest * vec3f(side, side, rest);
  (*cell).shear += vec3f(change12.x, change13.x, -2.0 * material.shearModulus23 * s23 * dot(shares, rate));
  (*cell).series += vec2f(change12.y, change13.y);
  (*cell).parallel += vec2f(change12.z, change13.z);
  return dot(shares, plastic) / (1.0 - side * side);
}

// Returns the strain 33 that frees a shell of its stress 33.
fn freeFaces(material: Material, cell: ptr<function, Cell>) -> f32 {
  if (IN_SOLID) { return 0.0; }
  let strain = -(*cell).normal.z / material.across0;
  stretchAcross(material, cell, vec2f(0.0, strain));
  return strain;
}
`;

const damageWgsl = (banded: boolean) => wgsl`
// The squares of the indices for the fibres, the matrix and crushing, and the mode of the largest.
fn hashinIndices(material: Material, normal: vec3f, shear: vec3f) -> vec4f {
  let axialShear = dot(shear.xy, shear.xy) * material.perShear12 * material.perShear12;
  let along = vec2f(max(normal.x, 0.0) * material.perTension1, min(normal.x, 0.0) * material.perCompression1);
  let fibres = along * along + vec2f(axialShear, 0.0);
  let sum = normal.y + normal.z;
  let direct = sum * select(0.5 * material.perShear23, material.perTension2, sum >= 0.0);
  let quadratic = direct * direct + (shear.z * shear.z - normal.y * normal.z) * material.perShear23 * material.perShear23 + axialShear;
  let linear = material.pressureTerm * min(sum, 0.0);
#if ${banded}
  // The same surface, as an index that is in proportion to the stress.
  let index = 0.5 * linear + sqrt(max(0.25 * linear * linear + quadratic, 0.0));
  let matrix = index * abs(index);
#else
  let matrix = quadratic + linear;
#endif
  let crush = min(normal.z, 0.0) * material.perCompression3;
  let squares = vec3f(max(fibres.x, fibres.y), matrix, crush * crush);
  // Shear raises the fibres' index as it does the matrix's, but it is the matrix that it breaks.
  let inMatrix = squares.y >= squares.x || (fibres.x > fibres.y && along.x * along.x < axialShear);
  let mode = select(select(FIBRE_TENSION, FIBRE_COMPRESSION, fibres.y > fibres.x), select(MATRIX_COMPRESSION, MATRIX_TENSION, sum >= 0.0), inMatrix);
  return vec4f(squares, select(mode, CRUSHED, squares.z > max(squares.x, squares.y)));
}

fn survival(material: Material, index: vec3f) -> vec3f {
  let power = exp(min(material.softeningExponent * log(index), vec3f(20.0)));
  return exp(max((1.0 - power) / material.softeningExponent, vec3f(-40.0)));
}

#if ${banded}
${bandWidthWgsl}
${crackSwellingWgsl}

// The least energy that a band may have, over its elastic energy at the peak.
const STEEPEST = 1.1;

// Each mode's fracture energy over the elastic energy that its band would hold at the peak, under this kind of stress.
fn ductility(material: Material, cell: Cell, squares: vec3f, size: vec3f) -> vec3f {
  let direct = cell.normal * cell.normal / vec3f(material.modulus1, vec2f(material.modulus2));
  let sheared = cell.shear * cell.shear / vec3f(vec2f(material.shearModulus12), material.shearModulus23);
  let elastic = 0.5 * (direct + vec3f(sheared.x + sheared.y, direct.z + sheared.x + sheared.y + sheared.z, 0.0));
  let energies = vec3f(material.fractureEnergy1, material.fractureEnergy2, material.fractureEnergy1);
  let widths = vec3f(size.x, matrixBand(direct, sheared, size), size.z);
  return energies * max(squares, vec3f(1e-6)) / max(elastic * widths, vec3f(1e-20));
}
#endif
`;

/** `left` holds the shares of the stresses 11, 22 and 33 that damage has left. */
const damagedStressWgsl = (banded: boolean) => wgsl`
// The normal stresses as three terms whose energies add up: what the fibres' stretch gives, the stress 22, and what the
// stress 33 has beyond the Poisson's effect of that.
fn separated(material: Material, normal: vec3f) -> vec3f {
  let through = normal.z - throughCoupling(material) * normal.y;
  return vec3f(normal.x - material.poissonsRatio12 * (normal.y + normal.z), normal.y, through);
}

fn throughCoupling(material: Material) -> f32 { return select(0.0, material.across3 / material.across0, IN_SOLID); }

// Twice the elastic energy of the normal stresses.
fn normalEnergy(material: Material, left: vec3f, normal: vec3f) -> f32 {
  let terms = separated(material, normal);
  let condensed = material.across0 - material.across3 * material.across3 / material.across0;
  return dot(left * terms, terms / vec3f(material.modulus1, select(condensed, material.across0, IN_SOLID), condensed));
}

#if ${banded}
// A cracked ply has no Poisson's effect. A crack in the matrix parts it through its thickness too, and closes again.
fn damagedNormals(material: Material, left: vec3f, normal: vec3f) -> vec3f {
  return vec3f(left.xy, select(left.z, left.y, normal.z > 0.0)) * normal;
}

fn shearsLeft(left: vec3f) -> vec3f { return vec3f(vec2f(min(left.x, left.y)), left.y); }

// The same stresses can hold more energy once Poisson's effect has gone. They then fall until they do not.
fn uncoupled(material: Material, normal: vec3f) -> vec3f {
  let after = dot(normal, normal / vec3f(material.modulus1, vec2f(material.modulus2)));
  return normal * sqrt(min(normalEnergy(material, vec3f(1.0), normal) / max(after, 1e-20), 1.0));
}
#else
fn damagedNormals(material: Material, left: vec3f, normal: vec3f) -> vec3f {
  let terms = left * separated(material, normal);
  let through = terms.z + throughCoupling(material) * terms.y;
  return vec3f(terms.x + material.poissonsRatio12 * (terms.y + through), terms.y, through);
}

fn shearsLeft(left: vec3f) -> vec3f { return vec3f(min(left.x, left.y), left.xy); }
#endif

fn cellEnergy(material: Material, left: vec3f, cell: Cell) -> f32 {
  let shearModuli = vec3f(vec2f(material.shearModulus12), material.shearModulus23);
  return normalEnergy(material, left, cell.normal) + dot(shearsLeft(left) * cell.shear, cell.shear / shearModuli);
}
`;

/** `banded` scales the softening so that a band of one element dissipates the fracture energies. */
export const fourCellWgsl = (banded: boolean) => wgsl`
${cellWgsl}
${damageWgsl(banded)}
${damagedStressWgsl(banded)}

fn updatePly(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  if ((*point).damage == 1.0) { return Response(0.0, 0.0, 0.0, true); }
  var lost = vec3f((*point).damage11, (*point).damage22, (*point).damage33);
  let wasSound = (*point).damage == 0.0;
  var cell = Cell(${Object.values(KEPT)
    .map((names) => `vec${names.length}f(${names.map((name) => `(*point).${name}`).join(', ')})`)
    .join(', ')});
  var stretch = vec3f(increment.strain.xy, select(0.0, increment.through, IN_SOLID));
  let slip = vec3f(increment.strain.z, increment.shear);
  if (${banded} && !wasSound) {
    // An opening crack must neither make the matrix flow nor, by Poisson's effect, load the fibres.
    cell.normal += vec3f(material.modulus1, vec2f(material.modulus2)) * stretch;
    cell.shear += vec3f(vec2f(material.shearModulus12), material.shearModulus23) * slip;
  } else {
    strainCell(material, &cell, stretch, slip);
    stretch.z += freeFaces(material, &cell);
    var flowed = cell;
    let plasticStrain = flowMatrix(material, &flowed);
    let thickening = freeFaces(material, &flowed);
    if (wasSound || cellEnergy(material, 1.0 - lost, flowed) <= cellEnergy(material, 1.0 - lost, cell)) {
      cell = flowed;
      stretch.z += thickening;
      (*point).plasticStrain += plasticStrain;
    }
  }
  (*point).e11 += stretch.x;
  (*point).swelling += stretch.x + stretch.y + stretch.z;

  let indices = hashinIndices(material, cell.normal, cell.shear);
#if ${banded}
  let ratio = max(ductility(material, cell, indices.xyz, increment.size), vec3f(1e-6));
  let squares = indices.xyz * max(STEEPEST / ratio, vec3f(1.0));
#else
  let squares = indices.xyz;
#endif
  if (any(squares > vec3f(1.0))) {
    let index = sqrt(max(squares, vec3f(1.0)));
#if ${banded}
    // The published curve of stress on strain, stretched along the strain from its peak on.
    let stretched = 1.0 + (index - 1.0) * 2.0 * material.softeningArea / (max(ratio, vec3f(STEEPEST)) - 1.0);
    let modes = survival(material, stretched) * stretched / index;
#else
    let modes = survival(material, index);
#endif
    lost = max(lost, min(1.0 - min(modes, modes.zzz), vec3f(material.mostDamage)));
    (*point).damage11 = lost.x;
    (*point).damage22 = lost.y;
    (*point).damage33 = lost.z;
    (*point).damage = max(lost.x, lost.y);
    if ((*point).failureMode == 0.0) { (*point).failureMode = indices.w; }
  }
  var normal = cell.normal;
  var shear = cell.shear;
  if ((*point).damage > 0.0) {
#if ${banded}
    if (wasSound) { cell.normal = uncoupled(material, cell.normal); }
#endif
    let share = ${banded ? 'trueStressShare(point, increment)' : '1.0'};
    normal = share * damagedNormals(material, 1.0 - lost, cell.normal);
    shear *= share * shearsLeft(1.0 - lost);
  }
  ${Object.entries(KEPT)
    .flatMap(([vector, names]) => names.map((name, i) => `(*point).${name} = cell.${vector}[${i}];`))
    .join('\n  ')}

  let torn = (*point).damage11 >= material.mostDamage && (${banded} || (*point).e11 >= material.erosionStrain);
  let distorted = (*point).damage >= material.mostDamage && ((*point).swelling < log(0.1) || (*point).swelling > log(4.0));
  let failed = torn || distorted;
  if (failed) {
    (*point).damage = 1.0;
    normal = vec3f();
    shear = vec3f();
  }
  (*point).stress = vec3f(normal.xy, shear.x);
  (*point).shear = shear.yz;
  (*point).through = normal.z;
  return Response(stretch.z, (1.0 - (*point).damage) / material.perCompression1, 0.0, failed);
}
${plyPointWgsl(banded)}
`;
