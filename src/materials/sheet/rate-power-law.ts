import { z } from 'zod';
import { positive } from '../../scene/quantity.ts';
import { ratePowerLawWgsl } from '../../shaders/materials/sheet/rate-laws.wgsl.ts';
import { isotropicModel, isotropicParameters } from '../isotropic.ts';
import { defineMaterial } from '../material.ts';
import { rateOn } from './rate-on.ts';

export const ratePowerLaw = defineMaterial({
  schema: z
    .strictObject({
      type: z.literal('rate-power-law'),
      ...isotropicParameters,
      strength: positive('stress').describe('k, the flow stress at a plastic strain of 1 and the reference rate (K).'),
      strainExponent: z.number().min(0).max(1).describe('m (M).'),
      rateExponent: z.number().min(0).max(1).describe('n (N).'),
      referenceRate: positive('rate').describe('The rate is divided by this (EPS0).'),
      leastRate: positive('rate').describe('A slower rate counts as this one (E0).'),
      rateOn: rateOn(),
    })
    .describe('Von Mises plasticity with the flow stress k (plastic strain)^m (strain rate)^n, as in hot forming.'),
  model(parameters) {
    const { strength, strainExponent, rateExponent, referenceRate, leastRate } = parameters;
    const elasticity = isotropicModel(parameters);
    return {
      ...elasticity,
      readsRate: rateExponent !== 0,
      only: ['plane', 'solid'],
      constants: {
        ...{ ...elasticity.constants, strength, strainExponent, rateExponent, referenceRate, leastRate },
        onPlasticRate: Number(parameters.rateOn === 'plastic'),
      },
      state: ['plasticStrain'],
      wgsl: ratePowerLawWgsl,
    };
  },
  examples: [
    {
      name: 'power-law-steel',
      title: 'Mild steel, as powers of strain and rate',
      source: "Fields and Backofen's law of 1957. All values are stand-ins, typical of mild steel at room temperature.",
      parameters: {
        ...{ type: 'rate-power-law', density: '7850 kg/m3', youngsModulus: '210 GPa', poissonsRatio: 0.3 },
        ...{ strength: '580 MPa', strainExponent: 0.22, rateExponent: 0.015 },
        ...{ referenceRate: '1 /s', leastRate: '0.0002 /s' },
      },
    },
  ],
});
