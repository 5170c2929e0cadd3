import { z } from 'zod';
import { complain, positive } from '../scene/quantity.ts';
import { AXES_STATE } from '../shaders/materials/ply-axes.wgsl.ts';
import { PLY_STRAINS } from '../shaders/materials/ply-solid.wgsl.ts';
import { SIX_DAMAGES, sixVariableDamageWgsl } from '../shaders/materials/six-variable-damage.wgsl.ts';
import { damageThreshold, thresholdAt } from './damage-threshold.ts';
import { defineMaterial, type MaterialModel } from './material.ts';
import { boundSolid, checkPoisson, orthotropicModel, plyElasticity } from './orthotropic.ts';
import { plyConstants } from './ply-solid.ts';

const MODES = ['11', '22', '33', '12', '13', '23'];
const IDENTITY = MODES.map((row) => MODES.map((column) => Number(row === column)));

const parametersSchema = z.strictObject({
  type: z.literal('six-variable-damage'),
  ...plyElasticity.shape,
  ...damageThreshold.shape,
  interaction: z
    .array(z.array(z.number().min(0).max(1e6)).length(6))
    .length(6)
    .optional()
    .describe('The symmetric matrix H of the damage surface, in the order 11, 22, 33, 12, 13, 23. Default: identity.'),
  fractureEnergy: positive('toughness')
    .optional()
    .describe('For each area of a crack that opens. Without it, softening depends on the mesh.'),
  shearFractureEnergy: positive('toughness').optional().describe('The same in sliding. Default: `fractureEnergy`.'),
  cracksClose: z
    .boolean()
    .default(false)
    .describe('A normal strain in compression does no damage and meets the full stiffness. Use it for impact.'),
  failureDamage: z.number().gt(0).max(0.999).default(0.99).describe('The point fails when any damage reaches this.'),
});
type Parameters = z.output<typeof parametersSchema>;

function check({ interaction = IDENTITY, ...parameters }: Parameters, context: z.RefinementCtx): void {
  if (context.issues.length) return;
  const row = interaction.findIndex((values, i) => values.some((value, j) => value !== interaction[j][i]));
  if (row >= 0)
    complain(context, 'it differs from the same column', 'Make the matrix symmetric.', ['interaction', row]);
  if (parameters.shearFractureEnergy && !parameters.fractureEnergy) {
    complain(context, 'shearFractureEnergy needs it', 'Give both.', ['fractureEnergy']);
  }
}

const SAMPLES = 1000;
const UNSCALED = { peak: 1, width: 0, leastStretch: 0 };

/**
 * Follows one mode alone from its peak to failure. The area under its stress against its softening strain, which is
 * the strain past the secant to the peak, is the fracture energy over the `width` at which the law holds as given.
 * Below the least stretch of that strain, snap-back would add more than 0.5 % to the energy.
 */
function bandOf(parameters: Parameters, modulus: number, weight: number, energy: number) {
  const rate = Math.sqrt(weight);
  const path = Array.from({ length: SAMPLES + 1 }, (_, i) => {
    const integrity = 1 - (parameters.failureDamage * i) / SAMPLES;
    const strain = Math.sqrt(thresholdAt(parameters, (1 - integrity) / rate) / (rate * modulus * integrity));
    return { integrity, strain, stress: modulus * integrity ** 2 * strain };
  });
  const peak = path.reduce((best, point) => (point.stress > best.stress ? point : best));
  const secant = peak.stress / peak.strain;
  const falling = path.slice(path.indexOf(peak));

  /** With the softening strain stretched. Where the strain would go back, the stress drops at once. */
  function areaAt(stretch: number): number {
    let [area, reached] = [peak.stress * peak.strain, peak.strain];
    for (const [i, { strain, stress }] of falling.slice(1).entries()) {
      const next = Math.max(reached, stretch * strain + ((1 - stretch) * stress) / secant);
      area += (next - reached) * (stress + falling[i].stress);
      reached = next;
    }
    return (area - falling.at(-1)!.stress ** 2 / secant) / 2;
  }
  if (falling.length < 2) return UNSCALED;
  const area = areaAt(1);
  let leastStretch = 1;
  while (areaAt(0.95 * leastStretch) < 1.005 * 0.95 * leastStretch * area && leastStretch > 1e-6) leastStretch *= 0.95;
  return { peak: peak.integrity, width: energy / area, leastStretch };
}

function model(parameters: Parameters): MaterialModel {
  const { threshold, hardeningStress, hardeningScale, failureDamage, interaction = IDENTITY } = parameters;
  const { fractureEnergy = 0, shearFractureEnergy = fractureEnergy } = parameters;
  const ply = plyConstants(parameters);
  const moduli = [ply.modulus1, ply.modulus2, ply.modulus3, ply.shearModulus12, ply.shearModulus13, ply.shearModulus23];
  const scaled = MODES.map((_, i) => fractureEnergy > 0 && interaction[i][i] > 0);
  const bands = moduli.map((modulus, i) =>
    scaled[i] ? bandOf(parameters, modulus, interaction[i][i], i < 3 ? fractureEnergy : shearFractureEnergy) : UNSCALED,
  );
  const hardening = MODES.filter((_, i) => scaled[i] && !bands[i].width);
  return {
    ...orthotropicModel(parameters),
    solid: boundSolid(parameters, { cracks: true }),
    constants: {
      ...ply,
      ...{ threshold, hardeningStress, hardeningScale, failureDamage },
      cracksClose: Number(parameters.cracksClose),
      interaction: Float32Array.from(interaction.flat()),
      bands: Float32Array.from((['peak', 'width', 'leastStretch'] as const).flatMap((key) => bands.map((b) => b[key]))),
    },
    state: [
      'damage',
      'failureMode',
      'hardening',
      ...SIX_DAMAGES,
      ...PLY_STRAINS,
      ...(fractureEnergy ? AXES_STATE : []),
    ],
    wgsl: sixVariableDamageWgsl(fractureEnergy > 0),
    canFail: true,
    sized: true,
    doubts: hardening.length
      ? [
          {
            path: ['fractureEnergy'],
            cause: `it has no effect on ${hardening.join(', ')}, where the stress is at its highest when the point fails`,
            mend: 'Raise hardeningScale or failureDamage.',
          },
        ]
      : [],
  };
}

export const sixVariableDamage = defineMaterial({
  schema: parametersSchema
    .superRefine(checkPoisson)
    .superRefine(check)
    .describe("An elastic ply, tow or resin layer with a damage for each stress and one damage surface: Simon's."),
  model,
  examples: [
    {
      name: 'damaging-resin',
      title: 'Damaging resin, invented values',
      source: 'Not a real material: a set for verifying the model of Simon and others (2017).',
      parameters: {
        ...{ type: 'six-variable-damage', density: '1200 kg/m3', modulus1: '3 GPa', modulus2: '3 GPa' },
        ...{ modulus3: '3 GPa', poissonsRatio12: 0.25, shearModulus12: '1.2 GPa' },
        ...{ threshold: '1.2 MPa', hardeningStress: '0.5 MPa', hardeningScale: 0.2, fractureEnergy: '4 kJ/m2' },
      },
    },
  ],
});
