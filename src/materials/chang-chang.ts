import { z } from 'zod';
import { changChangWgsl } from '../shaders/materials/chang-chang.wgsl.ts';
import { defineMaterial } from './material.ts';
import { boundSolid, checkPoisson, orthotropicModel, plyElasticity, plyStrength } from './orthotropic.ts';

export const changChang = defineMaterial({
  schema: z
    .strictObject({ type: z.literal('chang-chang'), ...plyElasticity.shape, ...plyStrength.shape })
    .superRefine(checkPoisson)
    .describe(
      "A brittle ply that sheds a failed mode's stress over 100 steps: LS-DYNA's MAT22. Its fibres fail only in tension.",
    ),
  model(parameters) {
    const elasticity = orthotropicModel(parameters);
    const { tensileStrength1, tensileStrength2, compressiveStrength2, shearStrength, nonlinearShear } = parameters;
    return {
      ...elasticity,
      solid: boundSolid(parameters, { cracks: true }),
      canFail: true,
      keepsThickness: true,
      constants: {
        ...elasticity.constants,
        tensileStrength1,
        tensileStrength2,
        compressiveStrength2,
        shearStrength,
        nonlinearShear,
      },
      state: ['failureMode', 'damage', 'failedSteps11', 'failedSteps22', 'failedSteps12'],
      wgsl: changChangWgsl,
    };
  },
});
