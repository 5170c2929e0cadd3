import { z } from 'zod';
import { crushSchema } from '../scene/coupons.ts';
import { complain, positive } from '../scene/quantity.ts';
import { enhancedCompositeWgsl } from '../shaders/materials/enhanced-composite.wgsl.ts';
import { defineMaterial, type MaterialModel } from './material.ts';
import { boundSolid, checkPoisson, orthotropicModel, plyElasticity, plyStrength, soft } from './orthotropic.ts';

const strainLimit = (meaning: string) => z.number().min(0).default(0).describe(`${meaning} 0 is off.`);

const parametersSchema = z.strictObject({
  type: z.literal('enhanced-composite'),
  ...plyElasticity.shape,
  ...plyStrength.shape,
  compressiveStrength1: positive('stress').describe('XC.'),
  criterion: z
    .enum(['chang', 'tsai-wu', 'fabric', 'wolfe'])
    .default('chang')
    .describe(
      "MAT54's; MAT55's Tsai-Wu for the matrix; the fibre criteria in both directions; or Wolfe's strain energy.",
    ),
  shearWeight: z.number().min(0).max(1).default(0).describe('Share of the shear term in fibre tension (BETA).'),
  wolfeExponent: z.number().positive().default(1).describe("The power of each term in Wolfe's criterion."),
  tensionAfterMatrix: z
    .number()
    .min(0)
    .max(1)
    .default(1)
    .describe('XT is multiplied by this after matrix compression failure (FBRT).'),
  compressionAfterMatrix: z.number().positive().default(2).describe('XC then becomes this times YC (YCFAC).'),
  tensileStrain1: strainLimit(
    'Removes the ply (DFAILT). Without it the next four are off too, and a ply goes 100 steps after fibre tension failure.',
  ),
  compressiveStrain1: strainLimit('Removes the ply (DFAILC, without its sign).'),
  strain2: strainLimit('Removes the ply, in tension or compression (DFAILM).'),
  compressiveStrain2: strainLimit('Takes the place of `strain2` in compression (DFAIL2M).'),
  shearStrain: strainLimit('Tensor shear strain, half the engineering one, that removes the ply (DFAILS).'),
  effectiveStrain: strainLimit('Removes the ply (EFS).'),
  failureStep: positive('time')
    .optional()
    .describe('An element erodes when its stable step falls below this (TFAIL up to 0.1).'),
  failureStepFraction: z
    .number()
    .gt(0)
    .lt(1)
    .optional()
    .describe('The same, as a fraction of its first step (TFAIL above 0.1).'),
  soft,
  crushStress: positive('stress')
    .optional()
    .describe('Limits the fibre compression of such an element, in place of `soft` (SIGCR).'),
  compressiveModulus1: positive('stress').optional().describe('In place of `modulus1` in compression (EAC).'),
  compressiveModulus2: positive('stress').optional().describe('In place of `modulus2` in compression (EBC).'),
  afterFailure: z
    .enum(['plateau', 'remove', 'linear', 'residual', 'decay'])
    .default('plateau')
    .describe(
      "A failed ply's stress holds; goes at once; falls to zero; falls to a residual and holds; or falls 1 % a step (STROPT).",
    ),
  fallSteps: z.int().min(1).default(100).describe('The steps that a linear or residual fall takes (NDGRAD).'),
  residualFraction: z
    .number()
    .min(0)
    .max(1)
    .default(0.2)
    .describe('The residual as a share of the stress at failure (SIGLIM).'),
  crush: crushSchema.optional().describe('Coupon results. With them, the material crushes continuously at the wall.'),
});
type Parameters = z.output<typeof parametersSchema>;

const OFF = 1e15;

function check(parameters: Parameters, context: z.RefinementCtx): void {
  const { modulus1, modulus2, compressiveModulus1 = modulus1, compressiveModulus2 = modulus2, soft } = parameters;
  const softest = {
    modulus1: Math.min(modulus1, compressiveModulus1),
    modulus2: Math.max(modulus2, compressiveModulus2),
  };
  checkPoisson(parameters, context, softest);
  if (soft < 1 && parameters.crushStress) complain(context, 'crushStress takes its place', 'Keep one.', ['soft']);
}

/** Tsai and Hill's strength of a ply in compression at an angle, over that along its fibres. */
function offAxisStrength(
  { compressiveStrength1, compressiveStrength2, shearStrength }: Parameters,
  angle: number,
): number {
  const [c2, s2] = [Math.cos(angle) ** 2, Math.sin(angle) ** 2];
  const shearing = (compressiveStrength1 / shearStrength) ** 2 - 1;
  return 1 / Math.sqrt(c2 ** 2 + c2 * s2 * shearing + ((s2 * compressiveStrength1) / compressiveStrength2) ** 2);
}

function model(parameters: Parameters): MaterialModel {
  const { modulus1, modulus2, compressiveModulus1 = modulus1, compressiveModulus2 = modulus2 } = parameters;
  const { criterion, afterFailure, tensileStrain1, strain2, crush, failureStep, failureStepFraction } = parameters;
  const stiffest = {
    modulus1: Math.max(modulus1, compressiveModulus1),
    modulus2: Math.max(modulus2, compressiveModulus2),
  };
  const moduli = [modulus1, compressiveModulus1].flatMap((modulus1) =>
    [modulus2, compressiveModulus2].map((modulus2) => ({ modulus1, modulus2 })),
  );
  const limit = (strain: number) => (tensileStrain1 && strain) || OFF;
  const idle = (['compressiveStrain1', 'strain2', 'compressiveStrain2', 'shearStrain'] as const).filter(
    (key) => parameters[key] && !tensileStrain1,
  );
  const given = (...names: (keyof Parameters)[]) =>
    Object.fromEntries(names.map((name) => [name, parameters[name] as number]));
  return {
    ...orthotropicModel({ ...parameters, ...stiffest }),
    solid: boundSolid(parameters, { moduli, cracks: true }),
    constants: {
      ...orthotropicModel(parameters).constants,
      ...given('tensileStrength1', 'compressiveStrength1', 'tensileStrength2', 'compressiveStrength2', 'shearStrength'),
      ...given('nonlinearShear', 'shearWeight', 'wolfeExponent', 'tensionAfterMatrix', 'compressionAfterMatrix'),
      ...given('soft', 'fallSteps'),
      compressiveModulus1,
      compressiveModulus2,
      residualFraction: afterFailure === 'residual' ? parameters.residualFraction : 0,
      crushStress: parameters.crushStress ?? OFF,
      tensileStrain1: limit(tensileStrain1),
      compressiveStrain1: limit(parameters.compressiveStrain1),
      tensileStrain2: limit(strain2),
      compressiveStrain2: limit(parameters.compressiveStrain2 || strain2),
      shearStrain: limit(parameters.shearStrain),
      effectiveStrain: parameters.effectiveStrain || OFF,
    },
    state: ['failureMode', 'damage', 'e11', 'e22', 'e12', 'failures', 'failedSteps'],
    wgsl: enhancedCompositeWgsl({ criterion, afterFailure, strainLimits: tensileStrain1 > 0 }),
    canFail: true,
    keepsThickness: true,
    failureStep,
    failureStepFraction,
    crush: crush && { ...crush, offAxisStrength: (angle) => offAxisStrength(parameters, angle) },
    doubts: idle.map((key) => ({
      path: [key],
      cause: 'it has no effect without tensileStrain1, as in LS-DYNA',
      mend: 'Give that too.',
    })),
  };
}

export const enhancedComposite = defineMaterial({
  schema: parametersSchema
    .superRefine(check)
    .describe(
      "A ply whose stress holds at failure until a strain removes it: LS-DYNA's MAT54 and MAT55, with Wade and Feraboli's options.",
    ),
  model,
});
