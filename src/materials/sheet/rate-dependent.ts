import { z } from 'zod';
import { complain, curve, notNegative, positive, type Curve } from '../../scene/quantity.ts';
import { FAILURE_MEASURES, rateDependentWgsl } from '../../shaders/materials/sheet/rate-laws.wgsl.ts';
import { checkRivals } from '../hardening.ts';
import { isotropicModel, isotropicParameters } from '../isotropic.ts';
import { defineMaterial } from '../material.ts';
import { rateOn } from './rate-on.ts';

const byRate = (value: z.ZodType<number>, meaning: string) =>
  curve(notNegative('rate'), value).describe(`Points \`[strain rate, ${meaning}]\`, held outside.`);

const parametersSchema = z.strictObject({
  type: z.literal('rate-dependent-plastic'),
  ...isotropicParameters,
  yieldByRate: byRate(positive('stress'), 'yield stress (LC1)'),
  tangentModulus: notNegative('stress').optional().describe('Slope of stress on total strain after yield (ETAN).'),
  tangentByRate: byRate(notNegative('stress'), 'tangent modulus (LC3)').optional(),
  modulusByRate: byRate(positive('stress'), "Young's modulus (LC2), in place of youngsModulus").optional(),
  failureByRate: z
    .strictObject({
      vonMisesStress: byRate(positive('stress'), "von Mises' stress (RDEF = 0)").optional(),
      plasticStrain: byRate(z.number().positive(), 'plastic strain (RDEF = 1)').optional(),
      maxPrincipalStress: byRate(positive('stress'), 'largest principal stress (RDEF = 3)').optional(),
    })
    .optional()
    .describe('One limit past which a point fails (LC4).'),
  rateOn: rateOn(),
});
type Parameters = z.output<typeof parametersSchema>;

const level = (value: number): Curve => [0, 1].map((rate) => [rate, value]);
const valuesOf = (points: Curve) => points.map(([, value]) => value);
const moduliOf = ({ modulusByRate, youngsModulus }: Parameters) => modulusByRate ?? level(youngsModulus);
const tangentsOf = ({ tangentByRate, tangentModulus = 0 }: Parameters) => tangentByRate ?? level(tangentModulus);

export const limitsOf = ({ failureByRate = {} }: Pick<Parameters, 'failureByRate'>) =>
  FAILURE_MEASURES.flatMap((measure) => (failureByRate[measure] ? [[measure, failureByRate[measure]] as const] : []));

function check(parameters: Parameters, context: z.RefinementCtx): void {
  checkRivals(parameters, context, 'hardening', ['tangentModulus', 'tangentByRate']);
  if (Math.max(...valuesOf(tangentsOf(parameters))) >= Math.min(...valuesOf(moduliOf(parameters)))) {
    const key = parameters.tangentByRate ? 'tangentByRate' : 'tangentModulus';
    complain(context, "it is not below the least Young's modulus", 'Check the units of both.', [key]);
  }
  if (limitsOf(parameters).length > 1) complain(context, 'it has more than one limit', 'Keep one.', ['failureByRate']);
}

export const rateDependentPlastic = defineMaterial({
  schema: parametersSchema
    .superRefine(check)
    .describe('Bilinear von Mises plasticity whose yield stress, moduli and failure follow curves of the strain rate.'),
  model(parameters) {
    const moduli = moduliOf(parameters);
    const stiffest = Math.max(...valuesOf(moduli));
    const modulusVaries = valuesOf(moduli).some((modulus) => modulus < stiffest);
    const elasticity = isotropicModel({ ...parameters, youngsModulus: stiffest });
    const [measure, limitByRate] = limitsOf(parameters).at(0) ?? [];
    return {
      ...elasticity,
      readsRate: true,
      only: ['plane', 'solid'],
      canFail: Boolean(measure),
      constants: {
        ...elasticity.constants,
        modulusShares: moduli.map(([rate, modulus]): Curve[number] => [rate, modulus / stiffest]),
        yieldByRate: parameters.yieldByRate,
        tangentByRate: tangentsOf(parameters),
        onPlasticRate: Number(parameters.rateOn === 'plastic'),
        ...(measure && { limitByRate, limitKind: FAILURE_MEASURES.indexOf(measure) }),
      },
      state: ['plasticStrain', ...(measure ? ['broken'] : []), ...(modulusVaries ? ['loadedShare'] : [])],
      wgsl: rateDependentWgsl(Boolean(measure), modulusVaries),
    };
  },
  examples: [
    {
      name: 'rate-dependent-steel',
      title: 'Mild steel, with a yield stress for each rate',
      source:
        "The yield stresses follow Cowper and Symonds' law of 1957 with 40 /s and 5, from a stand-in of 250 MPa. " +
        'The rest are stand-ins.',
      parameters: {
        ...{ type: 'rate-dependent-plastic', density: '7850 kg/m3', youngsModulus: '210 GPa', poissonsRatio: 0.3 },
        tangentModulus: '1 GPa',
        yieldByRate: [0, 0.1, 1, 10, 100, 1000, 2000].map((rate) => [
          `${rate} /s`,
          `${Math.round(250 * (1 + (Math.min(rate, 1000) / 40) ** 0.2))} MPa`,
        ]),
      },
    },
  ],
});
