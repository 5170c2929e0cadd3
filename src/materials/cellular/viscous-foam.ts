import { z } from 'zod';
import { notNegative, positive } from '../../scene/quantity.ts';
import { SPRING_STRESSES, viscousFoamWgsl } from '../../shaders/materials/cellular/viscous-foam.wgsl.ts';
import { density } from '../isotropic.ts';
import { defineMaterial } from '../material.ts';
import { cellularModel, poissonsRatio } from './cells.ts';

const exponent = z.number().min(0).max(20);

export const viscousFoam = defineMaterial({
  schema: z
    .strictObject({
      type: z.literal('viscous-foam'),
      density,
      youngsModulus: positive('stress').describe("The spring's modulus at the start (E1)."),
      stiffeningExponent: exponent.describe('That modulus grows as V^-n, with V the volume over the first (N1).'),
      viscosity: notNegative('viscosity').describe("The damper's stress for each strain rate (V2)."),
      viscosityExponent: exponent.describe('That viscosity grows as the change in V to this power (N2).'),
      seriesModulus: notNegative('stress').describe('Of a spring in series with the damper. It sets the step (E2).'),
      poissonsRatio,
    })
    .describe('Slow-recovery foam, as in the ribs of a dummy: a spring beside a damper (MAT62). For solids.'),
  model(parameters) {
    const { youngsModulus, stiffeningExponent, viscosity, viscosityExponent, seriesModulus } = parameters;
    const total = youngsModulus + seriesModulus;
    const model = cellularModel(parameters, total, parameters.poissonsRatio);
    const { lame, shearModulus } = model.constants;
    return {
      ...model,
      constants: {
        ...{ youngsModulus, stiffeningExponent, viscosity, viscosityExponent, seriesModulus },
        ...{ unitLame: lame / total, unitShearModulus: shearModulus / total },
      },
      state: ['logVolume', 'springWork', ...SPRING_STRESSES],
      wgsl: viscousFoamWgsl,
      readsRate: true,
    };
  },
  examples: [
    {
      name: 'rib-foam',
      title: 'Rib padding of a side-impact dummy',
      source:
        "The exponents and Poisson's ratio are those of the example for LAW134 in Altair's Radioss reference (2025). " +
        'The density, moduli and viscosity are stand-ins.',
      parameters: {
        type: 'viscous-foam',
        density: '100 kg/m3',
        youngsModulus: '3.6 kPa',
        stiffeningExponent: 4,
        viscosity: '1500 Pa s',
        viscosityExponent: 0.2,
        seriesModulus: '100 MPa',
        poissonsRatio: 0.05,
      },
    },
  ],
});
