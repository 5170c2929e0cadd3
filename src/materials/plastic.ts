import { z } from 'zod';
import { complain } from '../scene/quantity.ts';
import { plasticWgsl } from '../shaders/materials/plastic.wgsl.ts';
import {
  checkCurveStart,
  checkHardening,
  checkRivals,
  cowperSymondsSchema,
  hardeningOf,
  hardeningSchema,
  yieldDoubts,
} from './hardening.ts';
import { isotropicModel, isotropicParameters } from './isotropic.ts';
import { defineMaterial, type MaterialModel } from './material.ts';
import { checkRateTable, rateTableOf, rateTableSchema } from './rate-table.ts';

const parametersSchema = z.strictObject({
  type: z.literal('plastic'),
  ...isotropicParameters,
  ...hardeningSchema.shape,
  kinematicFraction: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .describe('Share of the hardening that moves the yield surface: 0 is isotropic, 1 is kinematic.'),
  cowperSymonds: cowperSymondsSchema
    .extend({
      on: z.enum(['plastic', 'total']).default('plastic').describe('Which strain rate counts.'),
      scales: z
        .enum(['flowStress', 'yieldStress'])
        .default('flowStress')
        .describe(
          "The stress that the rate term multiplies. LS-DYNA's MAT24 with VP = 1 uses the initial yield stress.",
        ),
    })
    .optional()
    .describe('Raises the flow stress by (strain rate / C)^(1/p) of itself.'),
  ...rateTableSchema.shape,
  failureStrain: z
    .number()
    .positive()
    .optional()
    .describe('Plastic strain at which a point fails. An element erodes when all its points have.'),
  ruptureStrain: z
    .number()
    .positive()
    .optional()
    .describe(
      "Puts failure off to this plastic strain: from `failureStrain`, damage rises linearly to 1 (MAT81's EPPFR).",
    ),
});
type Parameters = z.output<typeof parametersSchema>;

const staticCurve = ({ curve, rateCurves }: Parameters) => curve ?? rateCurves?.[0]?.curve;

function checkLaws(parameters: Parameters, context: z.RefinementCtx): void {
  checkRivals(parameters, context, 'hardening', ['tangentModulus', 'swift', 'curve', 'rateCurves']);
  checkRivals(parameters, context, 'rate effect', ['cowperSymonds', 'rateCurves', 'rateFactor']);
  checkHardening(parameters, context, staticCurve(parameters)?.[0]?.[1]);
  parameters.rateCurves?.forEach(({ curve }, i) => checkCurveStart(curve, context, ['rateCurves', i, 'curve']));
}

function checkRupture({ failureStrain, ruptureStrain }: Parameters, context: z.RefinementCtx): void {
  if (ruptureStrain === undefined) return;
  if (failureStrain === undefined) {
    complain(context, 'ruptureStrain needs it', 'Give the plastic strain at which damage starts.', ['failureStrain']);
  } else if (Math.fround(ruptureStrain) <= Math.fround(failureStrain)) {
    complain(context, 'it is not above failureStrain', 'Raise it, or remove it to fail at once.', ['ruptureStrain']);
  }
}

function model(parameters: Parameters): MaterialModel {
  const { youngsModulus, kinematicFraction, swift, cowperSymonds, failureStrain, ruptureStrain } = parameters;
  const yieldStress = staticCurve(parameters)?.[0][1] ?? parameters.yieldStress!;
  const elasticity = isotropicModel(parameters);
  const hardening = hardeningOf({ ...parameters, curve: staticCurve(parameters) });
  const table = rateTableOf(parameters);
  const kinematic = kinematicFraction > 0;
  const beyondYield = Object.entries({
    hardening: hardening.constants.plasticModulus !== 0,
    'rate effect': cowperSymonds ?? table,
    'failure strain': failureStrain,
  });
  return {
    ...elasticity,
    hinge: {
      yieldStress: Math.max(yieldStress, swift ? swift.strength * swift.strainOffset ** swift.exponent : 0),
      leavesOut: beyondYield.flatMap(([name, has]) => (has ? name : [])).join(' and '),
    },
    canFail: failureStrain !== undefined,
    readsRate: Boolean(cowperSymonds ?? table),
    constants: {
      ...elasticity.constants,
      ...hardening.constants,
      yieldStress,
      kinematicFraction,
      failureStrain: ruptureStrain ?? failureStrain ?? 1e30,
      ...(ruptureStrain && { softeningStrain: failureStrain! }),
      ...table?.constants,
      ...(cowperSymonds && { doublingRate: cowperSymonds.rate, rateExponent: cowperSymonds.exponent }),
    },
    state: [
      'plasticStrain',
      ...(kinematic ? ['back11', 'back22', 'back12', 'back13', 'back23'] : []),
      ...(ruptureStrain ? ['damage'] : []),
    ],
    wgsl: plasticWgsl({
      hardening: hardening.law,
      kinematic,
      rate: table ? (parameters.rateOn ?? 'plastic') : cowperSymonds?.on,
      table: table?.options,
      softens: ruptureStrain !== undefined,
      additive: cowperSymonds?.scales === 'yieldStress',
    }),
    hardeningCurves: [
      { path: ['curve'], curve: parameters.curve },
      ...(parameters.rateCurves ?? []).map(({ curve }, i) => ({ path: ['rateCurves', i, 'curve'], curve })),
    ],
    doubts: yieldDoubts(yieldStress, youngsModulus),
  };
}

export const plastic = defineMaterial({
  schema: parametersSchema
    .superRefine(checkLaws)
    .superRefine(checkRateTable)
    .superRefine(checkRupture)
    .describe('Von Mises plasticity, for metals.'),
  model,
});
