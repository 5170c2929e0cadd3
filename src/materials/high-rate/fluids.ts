import { z } from 'zod';
import { complain, notNegative, positive } from '../../scene/quantity.ts';
import { fluidWgsl } from '../../shaders/materials/high-rate/fluid.wgsl.ts';
import { pressureState } from '../../shaders/materials/high-rate/pressure.wgsl.ts';
import { density } from '../isotropic.ts';
import { defineMaterial, type MaterialModel } from '../material.ts';
import {
  bulkModulusOf,
  checkPressure,
  elasticityOf,
  equationOfState,
  pressureCutoff,
  withPressure,
  type Pressurised,
} from './equation-of-state.ts';

/** The elements need some shear modulus to be declared. As a share of the bulk modulus, this one does nothing. */
const NOMINAL_SHEAR = 1e-6;

interface Fluid extends Pressurised {
  viscosity?: number;
  viscosityPerSize?: number;
  minVolume?: number;
  maxVolume?: number;
}

function fluidModel(bulkModulus: number, fluid: Fluid): MaterialModel {
  const { density, viscosity = 0, viscosityPerSize = 0, minVolume, maxVolume } = fluid;
  const { model, options } = withPressure(elasticityOf(density, bulkModulus, NOMINAL_SHEAR * bulkModulus), fluid);
  const fromStart = (volume: number) => Math.log(volume) - model.constants.startLogVolume;
  return {
    ...model,
    only: ['solid'],
    readsRate: viscosity > 0,
    sized: viscosityPerSize > 0,
    canFail: Boolean(minVolume ?? maxVolume),
    constants: {
      ...{ ...model.constants, viscosity, viscosityPerSize },
      leastLogVolume: minVolume ? fromStart(minVolume) : -1e30,
      mostLogVolume: maxVolume ? fromStart(maxVolume) : 1e30,
    },
    state: pressureState(options),
    wgsl: fluidWgsl(options),
  };
}

export const nullFluid = defineMaterial({
  schema: z
    .strictObject({
      type: z.literal('null'),
      density,
      equationOfState,
      pressureCutoff,
      viscosity: notNegative('viscosity').prefault(0).describe('Shear stress over engineering shear rate (MU).'),
      minVolume: z.number().positive().optional().describe('A point fails below this relative volume (CEROD).'),
      maxVolume: z.number().positive().optional().describe('Or above this one (TEROD).'),
    })
    .superRefine(checkPressure)
    .superRefine(({ equationOfState, minVolume = 0, maxVolume = Infinity }, context) => {
      const start = equationOfState.initialVolume;
      if (minVolume >= start) complain(context, 'it starts at or below that', 'Lower it.', ['minVolume']);
      if (maxVolume <= start) complain(context, 'it starts at or above that', 'Raise it.', ['maxVolume']);
    })
    .describe('A fluid with an equation of state and no strength (MAT9). For solids.'),
  model: (parameters) => fluidModel(bulkModulusOf(parameters.equationOfState, parameters.density), parameters),
  examples: [
    {
      name: 'water-shock',
      title: 'Water, with its shock speeds',
      source:
        'The shock constants of Steinberg (1987), UCID-20974, as commonly quoted; not checked against that report.',
      parameters: {
        ...{ type: 'null', density: '998 kg/m3', pressureCutoff: '0 MPa', viscosity: '0.001 Pa s' },
        equationOfState: { type: 'gruneisen', soundSpeed: '1480 m/s', s1: 2.56, s2: -1.986, s3: 0.2268, gamma: 0.5 },
      },
    },
  ],
});

export const elasticFluid = defineMaterial({
  schema: z
    .strictObject({
      type: z.literal('elastic-fluid'),
      density,
      bulkModulus: positive('stress').describe('The pressure is minus this times ln V (K).'),
      pressureCutoff: pressureCutoff.describe('The pressure at which it cavitates, which is 0 or negative (minus CP).'),
      viscosityFactor: z
        .number()
        .min(0)
        .max(10)
        .default(0)
        .describe(
          "The deviatoric stress over its strain rate, as a share of density x sound speed x the element's least size (VC).",
        ),
    })
    .superRefine(checkPressure)
    .describe('A fluid with a constant bulk modulus (MAT_ELASTIC_FLUID). For solids.'),
  model(parameters) {
    const { density, bulkModulus, viscosityFactor } = parameters;
    return fluidModel(bulkModulus, {
      ...parameters,
      viscosityPerSize: (viscosityFactor * Math.sqrt(density * bulkModulus)) / 2,
    });
  },
  examples: [
    {
      name: 'water',
      title: 'Water',
      source:
        'At 20 °C, from the speed of sound in Del Grosso and Mader (1972). The viscosity factor is a numerical stand-in.',
      parameters: {
        ...{ type: 'elastic-fluid', density: '998 kg/m3', bulkModulus: '2.19 GPa' },
        ...{ pressureCutoff: '0 MPa', viscosityFactor: 0.1 },
      },
    },
  ],
});
