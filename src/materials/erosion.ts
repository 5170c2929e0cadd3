/** Failure criteria that any material can take: LS-DYNA's *MAT_ADD_EROSION. */
import { z } from 'zod';
import type { Problem } from '../scene/problems.ts';
import { complain, curve, positive, quantity } from '../scene/quantity.ts';
import { erosionCode, POINT_CRITERIA } from '../shaders/materials/erosion.wgsl.ts';
import type { MaterialModel } from './material.ts';

const strain = (meaning: string) => z.number().positive().optional().describe(meaning);

export const formingLimitCurve = () => curve(z.number().gt(-1).max(1e3), z.number().positive().max(1e3)).optional();

const criteriaSchema = z.strictObject({
  maxPressure: positive('stress').optional().describe('Pressure is positive in compression (MXPRES).'),
  minPressure: quantity('stress').optional().describe('Negative, for a limit in tension (MNPRES).'),
  maxPrincipalStress: positive('stress').optional().describe('The largest principal stress (SIGP1).'),
  vonMisesStress: positive('stress').optional().describe("Von Mises' stress (SIGVM)."),
  maxPrincipalStrain: strain('The largest principal strain (MXEPS). All these strains are true strains.'),
  minPrincipalStrain: z.number().negative().optional().describe('The smallest, which is negative (MNEPS).'),
  maxShearStrain: strain('Tensor shear strain: half the difference of those two (EPSSH).'),
  effectiveStrain: strain("The root of 2/3 of the strain deviator's square (EFFEPS)."),
  thinningStrain: strain('For shells: the logarithm of the first thickness over the present one (EPSTHIN).'),
  majorStrain: strain("The largest strain in a shell's plane, and elsewhere the largest principal strain (EPSMAJ)."),
  formingLimit: formingLimitCurve().describe(
    'For shells: points `[minor, major]` of engineering strain in their plane, held outside (LCFLD).',
  ),
  plasticStrain: strain('Effective plastic strain (a negative EFFEPS).'),
  volumetricStrain: z
    .number()
    .optional()
    .describe('The sum of the normal strains: positive for a limit in tension, negative in compression (VOLEPS).'),
  time: positive('time').optional().describe('Time since the start, counting any relaxation (FAILTM).'),
  criteria: z.int().min(1).default(1).describe('How many of the above a point must meet at once (NCS).'),
  timeStep: positive('time').optional().describe('An element erodes when its stable step falls below this (DTMIN).'),
  timeStepFraction: z.number().gt(0).lt(1).optional().describe('The same, as a fraction of its first step.'),
});
export type Erosion = z.output<typeof criteriaSchema>;

const pointCriteria = (erosion: Erosion) => POINT_CRITERIA.filter((name) => erosion[name] !== undefined);

export const SHELL_CRITERIA = ['thinningStrain', 'formingLimit'] as const;

const shellCriterion = (erosion: Erosion) => SHELL_CRITERIA.find((name) => erosion[name]);

export const erosionSchema = criteriaSchema
  .optional()
  .describe('Limits past which a point fails and carries no stress. An element erodes when all its points have.');

export function checkErosion(
  { type, erosion }: { type: string; erosion?: Erosion },
  context: z.RefinementCtx,
  soundModel: () => MaterialModel,
): void {
  if (!erosion) return;
  const refuse = (key: keyof Erosion, cause: string, mend: string) => complain(context, cause, mend, ['erosion', key]);
  const { criteria, minPressure = 0, volumetricStrain, plasticStrain } = erosion;
  const given = pointCriteria(erosion).length;
  if (criteria > Math.max(given, 1)) {
    refuse('criteria', `it is more than the ${given} given, so no point could fail`, 'Lower it, or add limits.');
  }
  if (minPressure > 0 && criteria === 1) {
    refuse('minPressure', 'an unloaded point is already below it', 'Make it negative: tension is a negative pressure.');
  }
  if (volumetricStrain === 0) refuse('volumetricStrain', 'an unloaded point is already at it', 'Remove it.');
  if (context.issues.length) return;
  if (plasticStrain && !soundModel().state.includes('plasticStrain')) {
    refuse('plasticStrain', `a material of type "${type}" has none`, 'Use effectiveStrain.');
  }
  const forShells = shellCriterion(erosion);
  if (forShells && soundModel().only?.includes('plane') === false) {
    refuse(forShells, `it is for shells, where a material of type "${type}" does not work`, 'Use majorStrain.');
  }
}

/** Limits that this material cannot act on as they are meant. */
function doubtsOf({ cohesion, keepsThickness }: MaterialModel, erosion: Erosion): Problem[] {
  const doubt = (keys: (keyof Erosion)[], cause: string, mend: string) =>
    keys.filter((key) => erosion[key]).map((key) => ({ path: ['erosion', key], cause, mend }));
  if (keepsThickness)
    return doubt(['thinningStrain'], 'this material does not thin, so the limit is never met', 'Use majorStrain.');
  if (!cohesion) return [];
  const strains = POINT_CRITERIA.filter((name) => name.endsWith('Strain'));
  return [
    ...doubt(
      strains,
      'an interface has no strain, so this limits its separation in mm',
      'Set its toughnesses instead.',
    ),
    ...doubt(['timeStep', 'timeStepFraction'], 'it has no effect on an interface', 'Remove it.'),
  ];
}

const larger = (a?: number, b?: number) => (a && b ? Math.max(a, b) : (a ?? b));

export function withErosion(model: MaterialModel, erosion: Erosion): MaterialModel {
  const timed = {
    ...model,
    canFail: true,
    doubts: [...(model.doubts ?? []), ...doubtsOf(model, erosion)],
    failureStep: larger(model.failureStep, erosion.timeStep),
    failureStepFraction: larger(model.failureStepFraction, erosion.timeStepFraction),
  };
  const limits = pointCriteria(erosion).map((name) => [name, erosion[name]!] as const);
  if (!limits.length) return timed;
  const { hinge } = model;
  return {
    ...timed,
    ...erosionCode(model, limits, erosion.criteria),
    ...(shellCriterion(erosion) && { only: ['plane'] }),
    hinge: hinge && { ...hinge, leavesOut: hinge.leavesOut ? `${hinge.leavesOut} and erosion` : 'erosion' },
  };
}
