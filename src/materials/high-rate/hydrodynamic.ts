import { z } from 'zod';
import { complain, curve, notNegative, type Curve } from '../../scene/quantity.ts';
import { hydrodynamicWgsl } from '../../shaders/materials/high-rate/hydrodynamic.wgsl.ts';
import { density } from '../isotropic.ts';
import { defineMaterial } from '../material.ts';
import { bulkModulusOf, checkPressure, elasticityOf, equationOfState, tensionLimits } from './equation-of-state.ts';
import { COPPER_SHOCK, failureStrain, metalModel, shearModulus } from './metal.ts';

const parametersSchema = z.strictObject({
  type: z.literal('hydrodynamic'),
  density,
  shearModulus,
  yieldStress: notNegative('stress').optional().describe('Initial yield stress (SIGY).'),
  plasticModulus: notNegative('stress').optional().describe('Its slope on plastic strain (EH).'),
  pressureHardening: z.number().min(0).max(3).optional().describe('Its slope on a positive pressure (A1).'),
  quadraticHardening: notNegative('inverse stress').optional().describe("And on that pressure's square (A2)."),
  curve: curve(z.number().min(0), notNegative('stress'))
    .optional()
    .describe('Instead of those four: points `[plastic strain, true stress]` (EPS, ES). The last segment goes on.'),
  failureStrain: failureStrain('FS'),
  equationOfState,
  ...tensionLimits,
});

function checkHardening(parameters: z.output<typeof parametersSchema>, context: z.RefinementCtx): void {
  if (!parameters.curve) {
    if (parameters.yieldStress === undefined)
      complain(context, 'it is missing', 'Add it, or a curve.', ['yieldStress']);
    return;
  }
  for (const key of ['yieldStress', 'plasticModulus', 'pressureHardening', 'quadraticHardening'] as const) {
    if (parameters[key] !== undefined) complain(context, 'the curve gives the whole flow stress', 'Keep one.', [key]);
  }
  if (parameters.curve[0]?.[0]) complain(context, 'it does not start at 0', 'Give plastic strain.', ['curve', 0]);
}

export const hydrodynamic = defineMaterial({
  schema: parametersSchema
    .superRefine(checkPressure)
    .superRefine(checkHardening)
    .describe('Von Mises plasticity with an equation of state (MAT10). For solids.'),
  model(parameters) {
    const { density, equationOfState, yieldStress = 0, plasticModulus = 0 } = parameters;
    const { pressureHardening = 0, quadraticHardening = 0 } = parameters;
    const curve: Curve = parameters.curve ?? [0, 1].map((strain) => [strain, yieldStress + plasticModulus * strain]);
    const elasticity = elasticityOf(density, bulkModulusOf(equationOfState, density), parameters.shearModulus);
    const constants = { curve, pressureHardening, quadraticHardening };
    return {
      ...metalModel(elasticity, parameters, { constants, wgsl: hydrodynamicWgsl }),
      only: ['solid'],
      hardeningCurves: [{ path: ['curve'], curve: parameters.curve }],
    };
  },
  examples: [
    {
      name: 'copper-hydrodynamic',
      title: 'Copper, hydrodynamic',
      source:
        "The strength of DYNA3D's Taylor bar, in Hallquist and Benson (1987), with the shock constants of Steinberg (1996).",
      parameters: {
        ...{ type: 'hydrodynamic', density: '8930 kg/m3', shearModulus: '43.3 GPa' },
        ...{ yieldStress: '400 MPa', plasticModulus: '100 MPa', equationOfState: COPPER_SHOCK },
      },
    },
  ],
});
