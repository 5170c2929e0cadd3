import { z } from 'zod';
import { complain, curve, notNegative, positive, type Curve } from '../../scene/quantity.ts';
import { honeycombWgsl } from '../../shaders/materials/cellular/honeycomb.wgsl.ts';
import { density, isotropicModel, isotropicParameters } from '../isotropic.ts';
import { defineMaterial } from '../material.ts';
import { cellularModel, crushCurve, damping } from './cells.ts';

const modulus = (meaning: string) => positive('stress').describe(meaning);
const limit = (meaning: string) => crushCurve().optional().describe(meaning);

const NO_RATE_EFFECT: Curve = [0, 1].map((rate) => [rate, 1]);

const parametersSchema = z.strictObject({
  type: z.literal('honeycomb'),
  density,
  modulus1: modulus('Before it is crushed, along direction 1 (EAAU).'),
  modulus2: modulus('Along 2 (EBBU).'),
  modulus3: modulus("Along 3, which is the section's `normal` (ECCU)."),
  shearModulus12: modulus('GABU.'),
  shearModulus23: modulus('GBCU.'),
  shearModulus13: modulus('GCAU.'),
  curve1: crushCurve().describe(
    'The limit on stress 11 of either sign: points `[1 - V, stress]`, with V the volume over the first (LCA).',
  ),
  curve2: limit('On 22. Default: `curve1` (LCB).'),
  curve3: limit('On 33. Default: `curve1` (LCC).'),
  shearCurve: limit('On the shear stresses. Default: `curve1` (LCS).'),
  curve12: limit('On 12. Default: `shearCurve` (LCAB).'),
  curve23: limit('On 23. Default: `shearCurve` (LCBC).'),
  curve13: limit('On 13. Default: `shearCurve` (LCCA).'),
  rateFactor: curve(notNegative('rate'), z.number().positive().max(1e6))
    .optional()
    .describe("Multiplies the limits: points `[norm of the strain rate's deviator, factor]`, held outside (LCSR)."),
  compacted: z
    .strictObject({
      volume: z.number().gt(0).max(0.99).describe('The V at which it is compacted (VF).'),
      youngsModulus: modulus("Young's modulus (E)."),
      poissonsRatio: isotropicParameters.poissonsRatio,
      yieldStress: positive('stress').describe('Yield stress (SIGY).'),
    })
    .describe('The metal that it becomes. Its moduli move towards these in step with V.'),
  damping: damping(0.05, 'MU'),
});
type Parameters = z.output<typeof parametersSchema>;

/** A point that softened under load would give back more work than it took. */
function checkStiffens(parameters: Parameters, context: z.RefinementCtx): void {
  const { youngsModulus, poissonsRatio } = parameters.compacted;
  const most = { modulus: youngsModulus, shearModulus: youngsModulus / (2 * (1 + poissonsRatio)) };
  for (const [key, value] of Object.entries(parameters)) {
    if (Number(value) > 1.01 * most[key.replace(/\d+$/, '') as keyof typeof most]) {
      complain(context, 'it is stiffer than the compacted material', 'Lower it, or raise that modulus.', [key]);
    }
  }
}

/** Level to 75 % of the stroke, and then rising as the folds close. */
const plateau = (stress: number) => [
  [0, `${stress} MPa`],
  [0.75, `${stress} MPa`],
  [0.85, '5 MPa'],
  [0.92, '40 MPa'],
];

export const honeycomb = defineMaterial({
  schema: parametersSchema
    .superRefine(checkStiffens)
    .describe('Honeycomb as a solid: each stress crushes on its own, until it is compacted (MAT26).'),
  model(parameters) {
    const { modulus1, modulus2, modulus3, shearModulus12, shearModulus13, shearModulus23, compacted } = parameters;
    const { curve1, curve2 = curve1, curve3 = curve1, shearCurve = curve1, rateFactor = NO_RATE_EFFECT } = parameters;
    const { curve12 = shearCurve, curve13 = shearCurve, curve23 = shearCurve } = parameters;
    const { youngsModulus, yieldStress, volume } = compacted;
    const { lame, shearModulus } = isotropicModel({ ...parameters, ...compacted }).constants;
    const shearing = 2 * Math.max(shearModulus12, shearModulus13, shearModulus23);
    const firstModulus = Math.max(modulus1, modulus2, modulus3, shearing);
    return {
      ...cellularModel(parameters, firstModulus),
      directional: true,
      readsRate: rateFactor !== NO_RATE_EFFECT,
      constants: {
        ...{ modulus1, modulus2, modulus3, shearModulus12, shearModulus13, shearModulus23, firstModulus },
        ...{ curve1, curve2, curve3, curve12, curve13, curve23, rateFactor },
        ...{ youngsModulus, lame, shearModulus, yieldStress, compactedVolume: volume },
      },
      state: ['logVolume', 'plasticStrain'],
      wgsl: honeycombWgsl,
    };
  },
  examples: [
    {
      name: 'barrier-honeycomb',
      title: 'Aluminium honeycomb of a crash barrier, 1.71 MPa',
      source:
        'The density and the crush strength along the cells (direction 3) are those of the bumper element in UN ' +
        'Regulation 94, Annex 9 (1995). The moduli, the other strengths and the densification are stand-ins.',
      parameters: {
        type: 'honeycomb',
        density: '82.6 kg/m3',
        modulus1: '10 MPa',
        modulus2: '10 MPa',
        modulus3: '1000 MPa',
        shearModulus12: '5 MPa',
        shearModulus23: '210 MPa',
        shearModulus13: '430 MPa',
        curve1: plateau(0.1),
        curve3: plateau(1.711),
        shearCurve: plateau(1),
        curve12: plateau(0.05),
        compacted: { volume: 0.08, youngsModulus: '7 GPa', poissonsRatio: 0.3, yieldStress: '40 MPa' },
      },
    },
  ],
});
