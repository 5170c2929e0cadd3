import { z } from 'zod';
import { complain, notNegative, positive } from '../../scene/quantity.ts';
import { VISCOELASTIC_STATE, viscoelasticWgsl } from '../../shaders/materials/polymers/viscoelastic.wgsl.ts';
import { density, isotropicModel } from '../isotropic.ts';
import { defineMaterial } from '../material.ts';

export const viscoelastic = defineMaterial({
  schema: z
    .strictObject({
      type: z.literal('viscoelastic'),
      density,
      bulkModulus: positive('stress').describe('Bulk modulus, which does not relax (BULK).'),
      shearModulus: positive('stress').describe('Shear modulus at first (G0).'),
      longTermShearModulus: notNegative('stress').describe('Shear modulus after a long time (GI).'),
      decayRate: notNegative('rate').describe('One over the relaxation time (BETA).'),
    })
    .superRefine(({ bulkModulus, shearModulus, longTermShearModulus }, context) => {
      if (context.issues.length) return;
      if (longTermShearModulus > shearModulus) {
        const cause = 'it is above shearModulus, so the material would make energy';
        complain(context, cause, 'Lower it, or swap the two.', ['longTermShearModulus']);
      }
      if (Math.abs(Math.log10(bulkModulus / shearModulus)) > 9)
        complain(context, 'it is out of all proportion to shearModulus', 'Check the units of both.', ['bulkModulus']);
    })
    .describe("Linear viscoelasticity with one relaxation time: LS-DYNA's MAT6."),
  model({ density, bulkModulus, shearModulus, longTermShearModulus, decayRate }) {
    const youngsModulus = (9 * bulkModulus * shearModulus) / (3 * bulkModulus + shearModulus);
    return {
      ...isotropicModel({ density, youngsModulus, poissonsRatio: youngsModulus / (2 * shearModulus) - 1 }),
      constants: {
        ...{ bulkModulus, decayRate },
        longTermModulus: longTermShearModulus,
        fadingModulus: shearModulus - longTermShearModulus,
      },
      state: VISCOELASTIC_STATE,
      wgsl: viscoelasticWgsl,
      readsRate: true,
    };
  },
  examples: [
    {
      name: 'damping-polymer',
      title: 'Damping polymer (viscoelastic)',
      source: "The law of LS-DYNA's theory manual (2006), material 6. All values are stand-ins for a lossy elastomer.",
      parameters: {
        type: 'viscoelastic',
        density: '1100 kg/m3',
        bulkModulus: '2 GPa',
        shearModulus: '100 MPa',
        longTermShearModulus: '10 MPa',
        decayRate: '1000 /s',
      },
    },
  ],
});
