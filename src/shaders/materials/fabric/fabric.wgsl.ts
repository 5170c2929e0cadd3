/**
 * Fabric, in Green's strain E and the second Piola-Kirchhoff stress S. Fibres that start along a and b have the strains
 * a.E a and b.E b and the shear 2 a.E b, however they have turned since.
 */
import { wgsl } from '../../preprocessor.ts';

export type Weave = 'isotropic' | 'linear' | 'curves';

/** The fibres and their shear, as their constants and state are numbered. */
export const YARNS = [1, 2, 12] as const;

export const fabricState = (weave: Weave) => [
  ...['green11', 'green22', 'green12', 'elastic11', 'elastic22', 'elastic12'],
  ...(weave === 'curves' ? YARNS.map((yarn) => `peak${yarn}`) : []),
];

const tensionWgsl = wgsl`
// Along two directions. Where one would be compressed it wrinkles, and leaves the other in plain tension.
fn stretchBoth(material: Material, strain: vec2f) -> vec2f {
  let taut = vec2f(material.q11, material.q22) * strain + material.q12 * strain.yx;
  if (material.compression != 0.0) { return taut; }
  return max(max(taut, vec2f(material.modulus1, material.modulus2) * strain), vec2f());
}
`;

/** Tension-field theory: Pipkin, IMA J. Appl. Math. 36 (1986) 85. */
const isotropicWgsl = wgsl`
${tensionWgsl}
fn clothStress(material: Material, point: ptr<function, Point>, strain: vec3f) -> vec3f {
  let deviator = 0.5 * vec2f(strain.x - strain.y, strain.z);
  let radius = length(deviator);
  let principal = stretchBoth(material, 0.5 * (strain.x + strain.y) + vec2f(radius, -radius));
  let shearing = deviator * (0.5 * (principal.x - principal.y) / max(radius, 1e-15));
  return vec3f(0.5 * (principal.x + principal.y) + vec2f(shearing.x, -shearing.x), shearing.y);
}
`;

const linearWgsl = wgsl`
${tensionWgsl}
fn yarnStresses(material: Material, point: ptr<function, Point>, strain: vec3f) -> vec3f {
  return vec3f(stretchBoth(material, strain.xy), material.modulus12 * strain.z);
}
`;

const yarnOf = (n: number) =>
  `Yarn(${['loading', 'unloading', 'inverse', 'modulus', 'yieldStrain', 'meeting', 'meetingStress'].map((name) => `material.${name}${n}`).join(', ')})`;

const curvesWgsl = wgsl`
// \`inverse\` is the unloading curve's. \`meeting\` is where that meets the loading curve if it is stretched, or else 0.
struct Yarn { loading: u32, unloading: u32, inverse: u32, modulus: f32, yieldStrain: f32, meeting: f32, meetingStress: f32 }

fn readOnwards(curve: u32, x: f32) -> f32 {
  let reading = readCurve(curve, x);
  return reading.value + reading.slope * reading.beyond;
}

fn loadYarn(yarn: Yarn, strain: f32) -> f32 {
  return readOnwards(yarn.loading, strain) + yarn.modulus * min(strain - tableFloat(yarn.loading + 1u), 0.0);
}

// Unloading never rises above loading, where it would make energy.
fn yarnStress(yarn: Yarn, strain: f32, peak: f32) -> f32 {
  let loaded = loadYarn(yarn, strain);
  if (peak <= yarn.yieldStrain || strain >= peak) { return loaded; }
  let top = loadYarn(yarn, peak);
  var along = strain * yarn.meeting / peak;
  var scale = top / yarn.meetingStress;
  if (yarn.meeting == 0.0) {
    along = readOnwards(yarn.inverse, top) + (strain - peak);
    scale = 1.0;
    if (along < 0.0) { return min(loaded, loadYarn(yarn, along)); }
  }
  return min(loaded, scale * readOnwards(yarn.unloading, along));
}

fn yarnStresses(material: Material, point: ptr<function, Point>, strain: vec3f) -> vec3f {
  let strains = vec3f(strain.xy, abs(strain.z));
  let peaks = max(vec3f((*point).peak1, (*point).peak2, (*point).peak12), strains);
  (*point).peak1 = peaks.x;
  (*point).peak2 = peaks.y;
  (*point).peak12 = peaks.z;
  var yarns = array(${YARNS.map(yarnOf).join(', ')});
  var stress: vec3f;
  for (var i = 0; i < 3; i++) { stress[i] = yarnStress(yarns[i], strains[i], peaks[i]); }
  let tension = max(stress, vec3f());
  return vec3f(select(tension.xy, stress.xy, material.compression != 0.0), sign(strain.z) * tension.z);
}
`;

const wovenWgsl = (yarns: string) => wgsl`
${yarns}
fn clothStress(material: Material, point: ptr<function, Point>, strain: vec3f) -> vec3f {
  let a = vec2f(material.cosine1, material.sine1);
  let b = vec2f(material.cosine2, material.sine2);
  let weave = mat3x3f(vec3f(a * a, a.x * a.y), vec3f(b * b, b.x * b.y), vec3f(2.0 * a * b, dot(a, b.yx)));
  return weave * yarnStresses(material, point, strain * weave);
}
`;

export const fabricWgsl = (weave: Weave) => wgsl`
${weave === 'isotropic' ? isotropicWgsl : wovenWgsl(weave === 'linear' ? linearWgsl : curvesWgsl)}

fn largestInPlane(tensor: vec3f) -> f32 { return 0.5 * (tensor.x + tensor.y) + length(vec2f(0.5 * (tensor.x - tensor.y), tensor.z)); }

fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  let strain = vec3f((*point).green11, (*point).green22, (*point).green12) + increment.strain;
  (*point).green11 = strain.x;
  (*point).green22 = strain.y;
  (*point).green12 = strain.z;
  let liner = vec3f(strain.xy + material.linerPoisson * strain.yx, 0.5 * (1.0 - material.linerPoisson) * strain.z);
  let elastic = material.clothShare * clothStress(material, point, strain) + material.linerModulus * liner;

  // Damping in proportion to the tangent, so that slack cloth has none.
  let lag = material.dampingPace * sqrt(increment.size.x * increment.size.y) / increment.solverStep;
  (*point).stress = elastic + lag * (elastic - vec3f((*point).elastic11, (*point).elastic22, (*point).elastic12));
  (*point).elastic11 = elastic.x;
  (*point).elastic22 = elastic.y;
  (*point).elastic12 = elastic.z;

  // Seen from the sheet at the start, stiffness grows with the square of the stretch, and with the tension.
  let stretchSquared = 1.0 + 2.0 * max(largestInPlane(strain * vec3f(1.0, 1.0, 0.5)), 0.0);
  stiffen(stretchSquared * (1.0 + 2.0 * lag) + max(largestInPlane(elastic), 0.0) / material.modulus);
  return Response(0.0, UNBOUNDED, 0.0, false);
}
`;
