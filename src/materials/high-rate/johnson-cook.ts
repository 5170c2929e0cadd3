import { z } from 'zod';
import { complain, notNegative, positive, quantity } from '../../scene/quantity.ts';
import { johnsonCookWgsl } from '../../shaders/materials/high-rate/johnson-cook.wgsl.ts';
import { isotropicModel, isotropicParameters } from '../isotropic.ts';
import { defineMaterial } from '../material.ts';
import { checkPressure, equationOfState, tensionLimits } from './equation-of-state.ts';
import { COPPER_SHOCK, failureStrain, metalModel, rateConstants, rateParameters } from './metal.ts';

const flowSchema = z.object({
  ...isotropicParameters,
  yieldStress: positive('stress').describe('Initial yield stress (A).'),
  hardeningStress: quantity('stress').prefault(0).describe('Hardening adds this times plastic strain^n (B).'),
  hardeningExponent: z.number().min(0).max(10).default(1).describe('n (N).'),
  rateSensitivity: z
    .number()
    .min(-10)
    .max(10)
    .default(0)
    .describe('The share that each factor of e in the rate adds, above the reference rate (C).'),
  ...rateParameters('EPSO'),
});

function flowConstants(
  parameters: z.output<typeof flowSchema> & { maxHardenedStress?: number; maxFlowStress?: number },
) {
  const { yieldStress, hardeningStress, hardeningExponent, rateSensitivity } = parameters;
  const { maxHardenedStress = 1e15, maxFlowStress = 1e15 } = parameters;
  return {
    ...{ yieldStress, hardeningStress, hardeningExponent, rateSensitivity, maxHardenedStress, maxFlowStress },
    ...rateConstants(parameters),
  };
}

const heating = z
  .strictObject({
    specificHeat: positive('specific heat').describe('Specific heat (CP).'),
    roomTemperature: notNegative('temperature').describe('Where it starts, and has no softening (TR).'),
    meltingTemperature: positive('temperature').describe('Where it has no strength (TM).'),
    exponent: z
      .number()
      .gt(0)
      .max(100)
      .describe('The flow stress falls by T*^m, with T* from 0 to 1 between those (M).'),
  })
  .superRefine(({ roomTemperature, meltingTemperature }, context) => {
    if (meltingTemperature - roomTemperature < 1e-3) {
      complain(context, 'it is not above roomTemperature', 'Check both.', ['meltingTemperature']);
    }
  });

const term = (meaning: string) => z.number().min(-1e6).max(1e6).default(0).describe(meaning);

const fracture = z.strictObject({
  d1: term('The fracture strain is d1 + d2 exp(d3 x triaxiality) (D1).'),
  d2: term('See d1 (D2).'),
  d3: term('Negative as published, since tension has a positive triaxiality (minus D3).'),
  d4: term('That is multiplied by 1 + d4 ln(rate / referenceRate) (D4).'),
  d5: term('And by 1 + d5 T* (D5).'),
  leastStrain: z.number().min(1e-12).default(1e-6).describe('A floor on the fracture strain (EFMIN).'),
});

const COPPER = {
  ...{ density: '8960 kg/m3', youngsModulus: '124 GPa', poissonsRatio: 0.34 },
  ...{ yieldStress: '90 MPa', hardeningStress: '292 MPa', hardeningExponent: 0.31, rateSensitivity: 0.025 },
  referenceRate: '1 /s',
};

export const johnsonCook = defineMaterial({
  schema: z
    .strictObject({
      type: z.literal('johnson-cook'),
      ...flowSchema.shape,
      heating: heating.optional().describe('Plastic work and shocks heat it, and no heat flows away.'),
      fracture: fracture
        .optional()
        .describe('A point fails when its plastic strains, each over the fracture strain, sum to 1.'),
      equationOfState: equationOfState.optional(),
      ...tensionLimits,
    })
    .superRefine(checkPressure)
    .superRefine(({ fracture }, context) => {
      if (fracture && fracture.d1 <= 0 && fracture.d2 <= 0) {
        complain(context, 'neither it nor d2 is above 0', 'Give a fracture strain, or remove fracture.', [
          'fracture',
          'd1',
        ]);
      }
    })
    .describe("Johnson and Cook's metal, with heating and fracture (MAT15). For shells and solids."),
  model(parameters) {
    const { density, heating, fracture } = parameters;
    const options = { heated: !!heating, damaged: !!fracture };
    const constants = {
      ...flowConstants(parameters),
      ...fracture,
      ...(heating && {
        heatCapacity: density * heating.specificHeat,
        meltingRise: heating.meltingTemperature - heating.roomTemperature,
        softeningExponent: heating.exponent,
      }),
    };
    const cause = "it makes the metal more ductile in tension than in compression; a deck's D3 has the other sign";
    return {
      ...metalModel(isotropicModel(parameters), parameters, { ...options, constants, wgsl: johnsonCookWgsl(options) }),
      readsRate: parameters.rateSensitivity !== 0,
      only: ['plane', 'solid'],
      doubts:
        fracture && fracture.d2 * fracture.d3 > 0 ? [{ path: ['fracture', 'd3'], cause, mend: 'Check its sign.' }] : [],
    };
  },
  examples: [
    {
      name: 'copper-johnson-cook',
      title: 'OFHC copper, Johnson-Cook',
      source:
        'Johnson and Cook (1983), with the fracture constants of their paper of 1985 and the shock constants of Steinberg (1996). Those two sets are as commonly quoted, and not checked against the papers.',
      parameters: {
        ...{ type: 'johnson-cook', ...COPPER },
        heating: { specificHeat: '383 J/kg/K', roomTemperature: '295 K', meltingTemperature: '1356 K', exponent: 1.09 },
        fracture: { d1: 0.54, d2: 4.89, d3: -3.03, d4: 0.014, d5: 1.12 },
        equationOfState: COPPER_SHOCK,
      },
    },
  ],
});

export const simplifiedJohnsonCook = defineMaterial({
  schema: z
    .strictObject({
      type: z.literal('simplified-johnson-cook'),
      ...flowSchema.shape,
      maxHardenedStress: positive('stress').optional().describe('A limit before the rate term (SIGMAX).'),
      maxFlowStress: positive('stress').optional().describe('A limit after it (SIGSAT).'),
      failureStrain: failureStrain('PSFAIL'),
    })
    .describe("Johnson and Cook's hardening and rate effect alone (MAT98)."),
  model(parameters) {
    const constants = flowConstants(parameters);
    const { yieldStress, maxHardenedStress, maxFlowStress, hardeningStress, rateSensitivity } = constants;
    const extras = {
      hardening: hardeningStress,
      'rate effect': rateSensitivity,
      'failure strain': parameters.failureStrain,
    };
    return {
      ...metalModel(isotropicModel(parameters), parameters, { constants, wgsl: johnsonCookWgsl({}) }),
      readsRate: parameters.rateSensitivity !== 0,
      hinge: {
        yieldStress: Math.min(yieldStress, maxHardenedStress, maxFlowStress),
        leavesOut: Object.entries(extras)
          .flatMap(([name, has]) => (has ? name : []))
          .join(' and '),
      },
    };
  },
  examples: [
    {
      name: 'copper-simplified-johnson-cook',
      title: 'OFHC copper, Johnson-Cook with no heating',
      source: 'Johnson and Cook (1983).',
      parameters: { type: 'simplified-johnson-cook', ...COPPER },
    },
  ],
});
