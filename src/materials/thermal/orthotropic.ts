import { z } from 'zod';
import { thermalOrthotropicWgsl } from '../../shaders/materials/thermal/orthotropic.wgsl.ts';
import { defineMaterial } from '../material.ts';
import { checkPoisson, orthotropicModel, plyElasticity } from '../orthotropic.ts';
import { expansion } from './thermoelastic.ts';

export const thermalOrthotropic = defineMaterial({
  schema: z
    .strictObject({
      type: z.literal('thermal-orthotropic'),
      ...plyElasticity.shape,
      expansion1: expansion().describe('Coefficient of thermal expansion along the fibres (AA).'),
      expansion2: expansion().describe('The same across them (AB).'),
      expansion3: expansion().optional().describe('The same through the thickness (AC). Default: `expansion2`.'),
    })
    .superRefine(checkPoisson)
    .describe("Orthotropic elasticity with thermal expansion: LS-DYNA's MAT21."),
  model(parameters) {
    const { expansion1, expansion2, expansion3 = expansion2 } = parameters;
    const elasticity = orthotropicModel(parameters);
    return {
      ...elasticity,
      temperatures: [-Infinity, Infinity],
      keepsThickness: true,
      constants: { ...elasticity.constants, expansion1, expansion2, expansion3 },
      state: [],
      wgsl: thermalOrthotropicWgsl,
    };
  },
  examples: [
    {
      name: 't300-5208-thermal',
      title: 'T300/5208 carbon tape, with thermal expansion',
      source:
        'Tsai and Hahn, Introduction to Composite Materials (1980). The values through the thickness are stand-ins.',
      parameters: {
        ...{ type: 'thermal-orthotropic', density: '1600 kg/m3', modulus1: '181 GPa', modulus2: '10.3 GPa' },
        ...{ poissonsRatio12: 0.28, shearModulus12: '7.17 GPa' },
        ...{ modulus3: '10.3 GPa', poissonsRatio23: 0.45, shearModulus23: '3.55 GPa' },
        ...{ expansion1: '0.02e-6 /K', expansion2: '22.5e-6 /K' },
      },
    },
  ],
});
