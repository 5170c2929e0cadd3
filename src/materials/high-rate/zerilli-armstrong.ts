import { z } from 'zod';
import { complain, notNegative, positive, quantity } from '../../scene/quantity.ts';
import { zerilliArmstrongWgsl } from '../../shaders/materials/high-rate/zerilli-armstrong.wgsl.ts';
import { density } from '../isotropic.ts';
import { defineMaterial } from '../material.ts';
import { bulkModulusOf, checkPressure, elasticityOf, equationOfState, tensionLimits } from './equation-of-state.ts';
import { COPPER_SHOCK, failureStrain, metalModel, rateConstants, rateParameters, shearModulus } from './metal.ts';

const heatTerm = () => quantity('specific heat');
const ratioTerm = () => z.number().min(-1e3).max(1e3);

const parametersSchema = z.strictObject({
  type: z.literal('zerilli-armstrong'),
  density,
  shearModulus,
  bulkModulus: positive('stress').optional().describe('Bulk modulus, if there is no `equationOfState` (BULK).'),
  lattice: z
    .enum(['fcc', 'bcc'])
    .describe(
      'The thermal stress multiplies the hardening in a face-centred metal (N = 0), and adds to it in a body-centred one.',
    ),
  athermalStress: notNegative('stress').prefault(0).describe('From solutes and grain boundaries (C1).'),
  thermalStress: notNegative('stress').describe('The thermal stress is this times exp(-C3 T + C4 T ln rate) (C2).'),
  thermalSoftening: notNegative('inverse temperature').describe('C3.'),
  rateSensitivity: notNegative('inverse temperature').describe('C4.'),
  ...rateParameters('E0'),
  hardeningStress: notNegative('stress').prefault(0).describe('Times plastic strain^n, for bcc only (C5).'),
  hardeningExponent: z.number().gt(0).max(2).default(0.5).describe('n (N for bcc, M for fcc).'),
  offsetStress: notNegative('stress').prefault(0).describe('Adds to the hardening (C6 for bcc, C5 for fcc).'),
  modulusRatio: z
    .tuple([ratioTerm(), ratioTerm(), ratioTerm()])
    .default([1, 0, 0])
    .describe('Hardening and offset are multiplied by B1 + B2 T + B3 T^2, with T in kelvin.'),
  roomTemperature: positive('temperature').describe('Where it starts (TROOM).'),
  specificHeat: z
    .tuple([heatTerm(), heatTerm(), heatTerm(), heatTerm()])
    .optional()
    .describe('G1 + G2 T + G3 T^2 + G4 T^3, with T in kelvin. Without it, nothing heats the metal.'),
  failureStrain: failureStrain('EFAIL'),
  equationOfState: equationOfState.optional(),
  ...tensionLimits,
});
type Parameters = z.output<typeof parametersSchema>;

const polynomial = (terms: number[], x: number) => terms.reduceRight((sum, term) => sum * x + term, 0);

function check(parameters: Parameters, context: z.RefinementCtx): void {
  if (context.issues.length) return;
  if (!parameters.bulkModulus === !parameters.equationOfState) {
    complain(context, 'either it or equationOfState must give the pressure', 'Give one of them.', ['bulkModulus']);
  }
  if (parameters.lattice === 'fcc' && parameters.hardeningStress) {
    complain(context, 'an fcc metal hardens by its thermalStress', 'Remove it.', ['hardeningStress']);
  }
  for (const key of ['modulusRatio', 'specificHeat'] as const) {
    if (!(polynomial(parameters[key] ?? [1], parameters.roomTemperature) > 1e-12)) {
      complain(context, 'it is not above 0 at roomTemperature', 'Check its terms.', [key]);
    }
  }
}

export const zerilliArmstrong = defineMaterial({
  schema: parametersSchema
    .superRefine(checkPressure)
    .superRefine(check)
    .describe(
      "Zerilli and Armstrong's metal, from the thermal activation of dislocations (MAT65). For shells and solids.",
    ),
  model(parameters) {
    const { density, equationOfState, roomTemperature, modulusRatio, specificHeat = [0, 0, 0, 0] } = parameters;
    const { athermalStress, thermalStress, thermalSoftening, rateSensitivity } = parameters;
    const { hardeningStress, hardeningExponent, offsetStress } = parameters;
    const constants = {
      ...{ athermalStress, thermalStress, thermalSoftening, rateSensitivity, ...rateConstants(parameters) },
      ...{ hardeningStress, hardeningExponent, offsetStress, isBodyCentred: Number(parameters.lattice === 'bcc') },
      ...Object.fromEntries(modulusRatio.map((term, i) => [`b${i + 1}`, term])),
      ...Object.fromEntries(specificHeat.map((term, i) => [`g${i + 1}`, density * term])),
      ...{ roomTemperature, roomCapacity: density * polynomial(specificHeat, roomTemperature) },
    };
    const bulkModulus = parameters.bulkModulus ?? bulkModulusOf(equationOfState!, density);
    const elasticity = elasticityOf(density, bulkModulus, parameters.shearModulus);
    return {
      ...metalModel(elasticity, parameters, { constants, heated: true, wgsl: zerilliArmstrongWgsl }),
      readsRate: true,
      only: ['plane', 'solid'],
    };
  },
  examples: [
    {
      name: 'copper-zerilli-armstrong',
      title: 'OFHC copper, Zerilli-Armstrong',
      source:
        'Zerilli and Armstrong (1987), for grains of 0.073 mm. Density, shear modulus and specific heat are from Johnson and Cook (1983), and the shock constants from Steinberg (1996).',
      parameters: {
        ...{ type: 'zerilli-armstrong', density: '8960 kg/m3', shearModulus: '46 GPa', lattice: 'fcc' },
        ...{ athermalStress: '65 MPa', thermalStress: '890 MPa' },
        ...{ thermalSoftening: '0.0028 /K', rateSensitivity: '0.000115 /K', referenceRate: '1 /s' },
        ...{ roomTemperature: '295 K', specificHeat: ['383 J/kg/K', '0 J/kg/K', '0 J/kg/K', '0 J/kg/K'] },
        equationOfState: COPPER_SHOCK,
      },
    },
  ],
});
