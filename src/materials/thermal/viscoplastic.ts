import { z } from 'zod';
import { complain, curve, notNegative, positive, quantity } from '../../scene/quantity.ts';
import { BACK_STRESSES, thermoplasticWgsl } from '../../shaders/materials/thermal/thermoplastic.wgsl.ts';
import { density, isotropicParameters } from '../isotropic.ts';
import { defineMaterial, type MaterialModel } from '../material.ts';
import { hardeningCurve } from '../rate-table.ts';
import { expansion, FIRE_STEEL, thermoelasticModel } from './thermoelastic.ts';

const ofTemperature = (value: z.ZodType<number, number | string>) => curve(quantity('temperature'), value);
const byTemperature = (value: z.ZodType<number, number | string>) => z.union([value, ofTemperature(value)]);
const scaleCurve = () => ofTemperature(z.number().min(0).max(1e6)).optional();

const voceTerms = (limit: string, rate: string) =>
  z
    .array(
      z.strictObject({
        limit: notNegative('stress').describe(`The stress that it tends to (${limit}).`),
        rate: z.number().min(0).max(1e6).describe(`How fast it does so with plastic strain (${rate}).`),
      }),
    )
    .max(2)
    .default([]);

const parametersSchema = z.strictObject({
  type: z.literal('thermal-viscoplastic'),
  density,
  youngsModulus: byTemperature(isotropicParameters.youngsModulus).describe(
    "Young's modulus: a value, or points `[temperature, value]` (E, LCE).",
  ),
  poissonsRatio: byTemperature(isotropicParameters.poissonsRatio).describe("Poisson's ratio, likewise (PR, LCPR)."),
  expansion: byTemperature(expansion()).describe(
    'The slope of thermal strain on temperature, likewise (ALPHA, LCALPH).',
  ),
  yieldStress: byTemperature(notNegative('stress'))
    .optional()
    .describe('Initial yield stress, likewise (SIGY, LCSIGY).'),
  isotropic: voceTerms('QR', 'CR').describe('Terms limit x (1 - exp(-rate x plastic strain)) that widen the surface.'),
  kinematic: voceTerms('QX', 'CX').describe('Terms of the same form that move it.'),
  curve: hardeningCurve()
    .optional()
    .describe('In place of those three: points `[plastic strain, true stress]` from strain 0 (LCSS).'),
  isotropicScale: scaleCurve().describe('Points `[temperature, factor]` for `isotropic`, or all of `curve` (LCR).'),
  kinematicScale: scaleCurve().describe('The same for `kinematic` (LCX).'),
  cowperSymonds: z
    .strictObject({
      rate: byTemperature(positive('rate')).describe('C, the plastic strain rate that doubles it (C, LCC).'),
      exponent: byTemperature(z.number().min(1).max(100)).describe('p (P, LCP).'),
    })
    .optional()
    .describe("Raises the surface's radius by (plastic strain rate / C)^(1/p) of itself. Each may be by temperature."),
  failureStrain: byTemperature(z.number().positive())
    .optional()
    .describe('Plastic strain at which a point fails: a value, or by temperature (FAIL, LCFAIL).'),
});
type Parameters = z.output<typeof parametersSchema>;

function checkHardening(parameters: Parameters, context: z.RefinementCtx): void {
  const { curve, yieldStress, isotropic, kinematic, isotropicScale, kinematicScale } = parameters;
  const refuse = (key: keyof Parameters, cause: string, mend: string) => complain(context, cause, mend, [key]);
  if (!curve && yieldStress === undefined) refuse('yieldStress', 'it is missing', 'Add it, or a curve.');
  if (curve && (yieldStress !== undefined || isotropic.length || kinematic.length)) {
    refuse('curve', 'it takes the place of yieldStress, isotropic and kinematic', 'Remove it, or them.');
  }
  if (curve?.[0]?.[0]) refuse('curve', 'it does not start at 0', 'Give plastic strain, not total strain.');
  if (isotropicScale && !curve && !isotropic.length) {
    refuse('isotropicScale', 'it has nothing to scale', 'Add isotropic or curve, or remove it.');
  }
  if (kinematicScale && !kinematic.length) {
    refuse('kinematicScale', 'it has nothing to scale', 'Add kinematic, or remove it.');
  }
}

const termConstants = (terms: Parameters['isotropic'], limit: string, rate: string) =>
  Object.fromEntries(
    [0, 1].flatMap((i) => [
      [`${limit}${i + 1}`, terms[i]?.limit ?? 0],
      [`${rate}${i + 1}`, terms[i]?.rate ?? 0],
    ]),
  );

function model(parameters: Parameters): MaterialModel {
  const { curve, yieldStress = 0, isotropicScale = 1, kinematicScale = 1, cowperSymonds, failureStrain } = parameters;
  const [kinematic, fails] = [parameters.kinematic.length > 0, failureStrain !== undefined];
  const heated = thermoelasticModel(parameters, {
    ...{ yieldCurve: yieldStress, hardeningCurve: isotropicScale, backScale: kinematicScale },
    ...(cowperSymonds && { doublingRate: cowperSymonds.rate, rateExponent: cowperSymonds.exponent }),
    ...(fails && { failureCurve: failureStrain }),
  });
  return {
    ...heated,
    canFail: fails,
    readsRate: Boolean(cowperSymonds),
    hardeningCurves: [{ path: ['curve'], curve }],
    constants: {
      ...heated.constants,
      ...(curve ? { curve } : termConstants(parameters.isotropic, 'limit', 'rate')),
      ...termConstants(parameters.kinematic, 'backLimit', 'backRate'),
    },
    state: ['plasticStrain', ...(kinematic ? BACK_STRESSES : []), ...(fails ? ['broken'] : [])],
    wgsl: thermoplasticWgsl({ hardening: curve ? 'curve' : 'voce', kinematic, viscous: !!cowperSymonds, fails }),
  };
}

const column = (key: keyof (typeof FIRE_STEEL)[number]) => FIRE_STEEL.map((row) => [row.temperature, row[key]]);
const fading = [1, 1, 1, 0.78, 0.47, 0.23].map((factor, i) => [FIRE_STEEL[i].temperature, factor]);

export const thermalViscoplastic = defineMaterial({
  schema: parametersSchema
    .superRefine(checkHardening)
    .describe("Von Mises viscoplasticity with Voce's hardening, all by temperature: LS-DYNA's MAT106."),
  model,
  examples: [
    {
      name: 's355-in-fire-viscoplastic',
      title: 'S355 steel from 20 to 700 °C, with hardening and rate',
      source:
        'EN 1993-1-2 (2005): its modulus, effective yield strength and elongation. The hardening and the rate term are stand-ins.',
      parameters: {
        ...{ type: 'thermal-viscoplastic', density: '7850 kg/m3', youngsModulus: column('youngsModulus') },
        ...{ poissonsRatio: 0.3, expansion: column('expansion'), yieldStress: column('yieldStress') },
        ...{ isotropic: [{ limit: '150 MPa', rate: 10 }], isotropicScale: fading },
        ...{ kinematic: [{ limit: '60 MPa', rate: 100 }], kinematicScale: fading },
        cowperSymonds: { rate: '6844 /s', exponent: 3.91 },
      },
    },
  ],
});
