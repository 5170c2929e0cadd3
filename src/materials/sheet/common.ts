/** What the anisotropic sheets share: all but their yield surface. */
import { z } from 'zod';
import { complain, notNegative, positive, type Curve } from '../../scene/quantity.ts';
import { sheetWgsl } from '../../shaders/materials/sheet/sheet.wgsl.ts';
import * as shared from '../hardening.ts';
import { isotropicModel, isotropicParameters } from '../isotropic.ts';
import type { MaterialModel } from '../material.ts';

const sheetSchema = z.object({
  ...isotropicParameters,
  ...shared.hardeningSchema.shape,
  yieldStress: shared.hardeningSchema.shape.yieldStress.describe(
    'Initial yield stress. A `curve`, `voce` or `ghosh` brings its own.',
  ),
  voce: z
    .strictObject({
      saturation: positive('stress').describe('a, the flow stress at large strains.'),
      rise: notNegative('stress').describe('b, by how much that is above the initial yield stress.'),
      decay: z.number().positive().max(1e6).describe('c.'),
      exponent: z.number().gt(0).max(4).default(1).describe("n: 1 is Voce's law, and any other Hockett and Sherby's."),
    })
    .optional()
    .describe('Hardening that saturates: a - b exp(-c (plastic strain)^n).'),
  ghosh: shared.swiftSchema
    .extend({ reduction: notNegative('stress').describe('p.') })
    .optional()
    .describe("Ghosh's hardening: K (e0 + plastic strain)^n - p."),
  cowperSymonds: shared.cowperSymondsSchema
    .optional()
    .describe('Raises the flow stress by (plastic strain rate / C)^(1/p) of itself.'),
});
export const sheetParameters = sheetSchema.shape;
export type Sheet = z.output<typeof sheetSchema>;

export const yieldExponent = () =>
  z.number().min(2).max(20).describe('Of the yield function (M): 6 is usual for steel, and 8 for aluminium.');

export const rValue = (meaning: string) => z.number().min(0.05).max(20).describe(meaning);

/** Beyond these, the surface is no metal's, and too slender for its return. */
export const coefficient = (meaning: string) => z.number().min(0.2).max(5).describe(meaning);

/** The flow stress of `voce` or `ghosh`, if it has either. */
export function ownLaw({ voce, ghosh }: Pick<Sheet, 'voce' | 'ghosh'>): ((strain: number) => number) | undefined {
  if (voce) return (strain) => voce.saturation - voce.rise * Math.exp(-voce.decay * strain ** voce.exponent);
  return ghosh && ((strain) => ghosh.strength * (ghosh.strainOffset + strain) ** ghosh.exponent - ghosh.reduction);
}

const ownYieldStress = (sheet: Sheet) => sheet.curve?.[0]?.[1] ?? ownLaw(sheet)?.(0);

export function checkSheet(sheet: Sheet, context: z.RefinementCtx): void {
  shared.checkRivals(sheet, context, 'hardening', ['tangentModulus', 'swift', 'curve', 'voce', 'ghosh']);
  shared.checkHardening(sheet, context, ownYieldStress(sheet));
  if (!sheet.curve && ownYieldStress(sheet)! <= 0) {
    const path = sheet.voce ? ['voce', 'rise'] : ['ghosh', 'reduction'];
    complain(context, 'it leaves no initial yield stress', 'Lower it.', path);
  }
}

function hardeningOf(sheet: Sheet): shared.HardeningCode {
  if (sheet.voce) return { law: 'voce', constants: sheet.voce };
  return sheet.ghosh ? { law: 'ghosh', constants: sheet.ghosh } : shared.hardeningOf(sheet);
}

/** For `shaders/materials/sheet/closest-point.wgsl.ts`. */
export interface Surface {
  wgsl: string;
  /** `mostOverMises` is at least its equivalent stress over von Mises', so that most elastic points skip the surface. */
  constants: { yieldExponent: number; mostOverMises: number } & Record<string, number>;
}

/** The equivalent stress of an isotropic sheet in pure shear, over that shear stress. */
export const shearWeight = (exponent: number) => (1 + 2 ** (exponent - 1)) ** (1 / exponent);

export function sheetModel(sheet: Sheet & { formingLimit?: Curve }, surface: Surface): MaterialModel {
  const { cowperSymonds, formingLimit } = sheet;
  const elasticity = isotropicModel(sheet);
  const hardening = hardeningOf(sheet);
  const yieldStress = ownYieldStress(sheet) ?? sheet.yieldStress!;
  return {
    ...elasticity,
    readsRate: Boolean(cowperSymonds),
    constants: {
      ...{ ...elasticity.constants, ...hardening.constants, ...surface.constants, yieldStress },
      ...(cowperSymonds && { doublingRate: cowperSymonds.rate, rateExponent: cowperSymonds.exponent }),
      ...(formingLimit && { formingLimit }),
    },
    state: ['plasticStrain', ...(formingLimit ? ['damage', 'formed11', 'formed22', 'formed12'] : [])],
    wgsl: sheetWgsl({
      surface: surface.wgsl,
      hardening: hardening.law,
      viscous: Boolean(cowperSymonds),
      hasFormingLimit: Boolean(formingLimit),
    }),
    hardeningCurves: [{ path: ['curve'], curve: sheet.curve }],
    doubts: shared.yieldDoubts(yieldStress, sheet.youngsModulus),
  };
}
