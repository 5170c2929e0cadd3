/** Vogler, Kolling and Rolfes, Transversely Isotropic Plasticity with Application to Fiber-Reinforced Plastics (2007). */
import { wgsl } from '../preprocessor.ts';
import { plyPointWgsl } from './ply-axes.wgsl.ts';
import { plyCracksWgsl } from './ply-cracks.wgsl.ts';
import { plySolidWgsl, plyStrainWgsl } from './ply-solid.wgsl.ts';
import { rootSearchWgsl } from './root-search.wgsl.ts';

export const voglerWgsl = (cracks: boolean) => wgsl`
${plySolidWgsl}
${plyStrainWgsl}
${rootSearchWgsl}
${cracks ? plyCracksWgsl : ''}

// The function s . (normal s, shear * s) + linear . s, which is 1 on the surface.
struct Quadric { normal: mat3x3f, shear: vec3f, linear: vec3f }

// Through the five tests: \`shears\` holds 1 / stress^2 in the shears 12 and 23, and \`along\` the same along the fibres.
fn fitQuadric(along: f32, shears: vec2f, tension: f32, compression: f32, leastPressure: f32) -> Quadric {
  let pressure = max(1.0 / (tension * compression) - 0.25 * (shears.y + along), leastPressure);
  let both = pressure + 0.25 * along;
  let on = both + 0.25 * shears.y;
  let off = both - 0.25 * shears.y;
  let normal = mat3x3f(along, -0.5 * along, -0.5 * along, -0.5 * along, on, off, -0.5 * along, off, on);
  return Quadric(normal, shears.xxy, vec3f(0.0, 1.0, 1.0) * (1.0 / tension - 1.0 / compression));
}

// The quadratic term and the linear one.
fn quadricTerms(surface: Quadric, s: PlyVector) -> vec2f {
  return vec2f(plyDot(s, PlyVector(surface.normal * s.normal, surface.shear * s.shear)), dot(surface.linear, s.normal));
}

// The load over that at which the same direction of stress meets the surface.
fn exposureOf(terms: vec2f) -> f32 { return 0.5 * (terms.y + sqrt(max(terms.y * terms.y + 4.0 * terms.x, 0.0))); }

fn flowOf(surface: Quadric, s: PlyVector) -> PlyVector {
  return PlyVector(2.0 * (surface.normal * s.normal) + surface.linear, 2.0 * surface.shear * s.shear);
}

// The stress that is left of an elastic strain after a flow of \`amount\` along the normal at that stress.
fn returnStress(compliance: Quadric, surface: Quadric, strain: PlyVector, amount: f32) -> PlyVector {
  let m = compliance.normal + (2.0 * amount) * surface.normal;
  // A stress that the setting lacks has a row and a column of its own.
  let a = m[0] * PLY_AXES;
  let b = select(m[1] * PLY_AXES, vec3f(0.0, m[1].y, 0.0), IN_FIBRE);
  let c = select(vec3f(0.0, 0.0, m[2].z), m[2], IN_SOLID);
  let given = PLY_AXES * (strain.normal - amount * surface.linear);
  let normal = given * mat3x3f(cross(b, c), cross(c, a), cross(a, b)) / dot(a, cross(b, c));
  return PlyVector(normal, strain.shear / (compliance.shear + 2.0 * amount * surface.shear));
}

// A curve holds the square of a yield stress against plastic work.
fn yieldSquared(curve: u32, work: f32) -> f32 {
  let reading = readCurve(curve, work);
  return reading.value + reading.slope * reading.beyond;
}

fn updatePly(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  var strain = advanceStrain(point, increment);
  let lost = vec2f(readCurve(material.damage1, (*point).plasticStrain1).value, readCurve(material.damage2, (*point).plasticStrain - (*point).plasticStrain1).value);
  let modulus1 = material.modulus1 * (1.0 - lost.x);
  let across = vec2f(1.0 / material.modulus2, -material.contraction23) / (1.0 - lost.y);
  let coupling = -material.contraction12;
  let normalCompliance = mat3x3f(vec3f(1.0 / modulus1, coupling, coupling), vec3f(coupling, across), vec3f(coupling, across.yx));
  let compliance = Quadric(normalCompliance, 1.0 / (plyShearModuli(material) * (1.0 - lost.y)), vec3f());

  let work = (*point).plasticWork;
  let along = yieldSquared(material.yield1, work);
  let tension = sqrt(yieldSquared(material.tensileYield2, work));
  let shears = vec2f(yieldSquared(material.shearYield12, work), yieldSquared(material.shearYield23, work));
  let surface = fitQuadric(1.0 / along, 1.0 / shears, tension, sqrt(yieldSquared(material.compressiveYield2, work)), 0.0);

  var stress = returnStress(compliance, surface, strain, 0.0);
  let trial = exposureOf(quadricTerms(surface, stress));
  var response = Response(0.0, min(sqrt(along), 10.0 * tension), 0.0, false);
  if (trial > 1.0) {
    // The guess is a radial return. One over the exposure is nearly linear in the amount.
    let terms = quadricTerms(surface, stress) / vec2f(trial * trial, trial);
    var search = startSearch(1.0 - 1.0 / trial, (1.0 - 1.0 / trial) * plyDot(stress, strain) / (trial * (2.0 * terms.x + terms.y)));
    for (var tries = 1; ; tries++) {
      stress = returnStress(compliance, surface, strain, search.at);
      let excess = 1.0 - 1.0 / max(exposureOf(quadricTerms(surface, stress)), 0.1);
      if (abs(excess) < ROOT_TOLERANCE || tries == ROOT_TRIES) { break; }
      search = narrowSearch(search, excess);
    }
    let flow = flowOf(surface, stress);
    let plastic = PlyVector(search.at * flow.normal, search.at * flow.shear);
    strain = advanceStrain(point, strainIncrement(-vec3f(plastic.normal.xy, plastic.shear.x), -plastic.shear.yz, -plastic.normal.z, 0.0));
    response.thicknessStrain = plastic.normal.z;
    response.dissipation = max(plyDot(stress, plastic), 0.0);
    // Each share of the work over its yield stress is the plastic strain of its tension test.
    let workAlong = clamp(stress.normal.x * plastic.normal.x, 0.0, response.dissipation);
    (*point).plasticWork += response.dissipation;
    (*point).plasticStrain1 += workAlong * inverseSqrt(along);
    (*point).plasticStrain += workAlong * inverseSqrt(along) + (response.dissipation - workAlong) / tension;
  }
  response.thicknessStrain += dot(normalCompliance[2].xy, stress.normal.xy - (*point).stress.xy);
  (*point).damage = max((*point).damage, max(lost.x, lost.y));
#if ${cracks}
  let strengths = vec2f(material.shearStrength, material.shearStrength23);
  let failure = fitQuadric(0.0, 1.0 / (strengths * strengths), material.tensileStrength2, material.compressiveStrength2, -UNBOUNDED);
  return crackPly(material, point, increment, SoundPly(stress, strain, modulus1, exposureOf(quadricTerms(failure, stress)), 0.0, trial > 1.0), response);
#else
  setPlyStress(point, stress);
  return response;
#endif
}
${plyPointWgsl(cracks)}
`;
