/**
 * Two crack bands, after Bazant and Oh, Mater. Struct. 16 (1983) 155, laid over a ply's own law. A crack across the
 * fibres takes all of the stress away; one between them leaves what the fibres' own stretch gives. Each holds the
 * stress at the strength, and lowers it in step with the work done, so any law dissipates the fracture energy.
 */
import { wgsl } from '../preprocessor.ts';
import { BAND_STATE, bandWidthWgsl } from './crack-band.wgsl.ts';

export const CRACK_STATE = ['failureMode', 'matrixPeak', 'matrixLoss', 'fibrePeak', 'fibreLoss', ...BAND_STATE];

/** It goes after `plySolidWgsl`, for a material with the constants of `crackConstants`. */
export const plyCracksWgsl = wgsl`
${bandWidthWgsl}
// The most of its fracture energy that an element may store. Past that it would snap back, so it cracks early.
const MOST_STORED = 0.9;

// The ply as it would be without cracks. An exposure is a load over the strength in the same direction.
struct SoundPly {
  stress: PlyVector,
  elasticStrain: PlyVector,
  modulus1: f32,
  matrixExposure: f32,
  // Where something besides the stress 11 breaks the fibres.
  fibreExposure: f32,
  flows: bool,
}

// \`crack\` is the largest exposure so far, and the share of the strength that is lost. Energies are for each volume.
fn growCrack(material: Material, crack: vec2f, exposure: f32, flows: bool, work: f32, stored: f32, energy: f32) -> vec2f {
  let peak = max(crack.x, exposure);
  if (peak < 1.0 || (exposure < 0.999 * peak && !flows)) { return crack; }
  let left = max(energy - material.countsStored * stored / (peak * peak), 0.5 * (1.0 - MOST_STORED) * energy);
  return vec2f(peak, min(crack.y + max(work, 0.0) / (2.0 * peak * left), 1.0));
}

fn keptBy(crack: vec2f) -> f32 { return (1.0 - crack.y) / max(crack.x, 1.0); }

fn storedExposure(material: Material, stored: f32, energy: f32) -> f32 {
  return material.countsStored * sqrt(max(stored, 0.0) / (MOST_STORED * energy));
}

fn isCracked(point: ptr<function, Point>) -> bool { return (*point).failureMode != INTACT; }

// Sets the point's stress. \`sound\` is the response without cracks.
fn crackPly(material: Material, point: ptr<function, Point>, increment: Increment, ply: SoundPly, sound: Response) -> Response {
  let change = plyIncrement(increment);
  let swollen = exp(min((*point).crackSwelling, 10.0));
  let along = ply.modulus1 * ply.elasticStrain.normal.x;
  let storedAlong = 0.5 * along * ply.elasticStrain.normal.x;
  let rest = PlyVector(ply.stress.normal - vec3f(along, 0.0, 0.0), ply.stress.shear);
  let storedInRest = 0.5 * plyDot(rest, ply.elasticStrain);

  var fibre = vec2f((*point).fibrePeak, (*point).fibreLoss);
  let before = keptBy(fibre);
  let band = matrixBand(rest.normal * ply.elasticStrain.normal, rest.shear * ply.elasticStrain.shear, increment.size);
  let matrixEnergy = material.matrixFractureEnergy / band;
  let matrixExposure = before * max(ply.matrixExposure, storedExposure(material, storedInRest, matrixEnergy));
  let matrixWork = swollen * before * plyDot(rest, change);
  let matrix = growCrack(material, vec2f((*point).matrixPeak, (*point).matrixLoss), matrixExposure, ply.flows, matrixWork, before * before * storedInRest, matrixEnergy);
  let stress = PlyVector(keptBy(matrix) * rest.normal + vec3f(along, 0.0, 0.0), keptBy(matrix) * rest.shear);

  let fibreEnergy = material.fibreFractureEnergy / increment.size.x;
  let overStrength = max(stress.normal.x / material.tensileStrength1, -stress.normal.x / material.compressiveStrength1);
  let fibreExposure = max(max(ply.fibreExposure, overStrength), storedExposure(material, storedAlong, fibreEnergy));
  fibre = growCrack(material, fibre, fibreExposure, ply.flows, swollen * plyDot(stress, change), storedAlong + keptBy(matrix) * storedInRest, fibreEnergy);

  if (!isCracked(point)) {
    if (matrix.x > 0.0) { (*point).failureMode = select(MATRIX_TENSION, MATRIX_COMPRESSION, rest.normal.y + rest.normal.z < 0.0); }
    if (fibre.x > 0.0) { (*point).failureMode = select(FIBRE_TENSION, FIBRE_COMPRESSION, along < 0.0); }
  }
  if (matrix.y >= 1.0 && material.matrixErodes != 0.0) { fibre.y = 1.0; }
  (*point).matrixPeak = matrix.x;
  (*point).matrixLoss = matrix.y;
  (*point).fibrePeak = fibre.x;
  (*point).fibreLoss = fibre.y;
  setPlyStress(point, PlyVector(keptBy(fibre) * stress.normal, keptBy(fibre) * stress.shear));
  if (!isCracked(point)) { return sound; }

  (*point).crackSwelling += dot(change.normal, vec3f(1.0));
  (*point).damage = max((*point).damage, 1.0 - keptBy(fibre) * keptBy(matrix));
  let strength = min(sound.strength, max(material.tensileStrength2 * (1.0 - matrix.y), abs(along) / max(fibre.x, 1.0)));
  return Response(0.0, strength * (1.0 - fibre.y), sound.dissipation * keptBy(fibre) * keptBy(matrix), fibre.y >= 1.0);
}
`;
