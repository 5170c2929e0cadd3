import { z } from 'zod';
import { complain, notNegative, positive, quantity } from '../../scene/quantity.ts';
import { fabricState, fabricWgsl, YARNS } from '../../shaders/materials/fabric/fabric.wgsl.ts';
import { density, isotropicParameters } from '../isotropic.ts';
import { defineMaterial, type MaterialModel } from '../material.ts';
import { multiply, tabulate, transpose } from '../micromechanics/matrix.ts';
import { FABRIC_EXAMPLES } from './examples.ts';
import { yarnOf, yarnSchema } from './yarn.ts';

const parametersSchema = z.strictObject({
  type: z.literal('fabric'),
  density,
  modulus1: positive('stress').describe("Young's modulus along fibre 1 (EA). With `curve1`, it is for compression."),
  modulus2: positive('stress').optional().describe('The same for fibre 2 (EB). Without it the sheet is isotropic.'),
  poissonsRatio12: z.number().min(0).default(0).describe("The major Poisson's ratio: PRBA x EA / EB."),
  shearModulus12: notNegative('stress').optional().describe('Shear modulus between the fibres (GAB). Default: 0.'),
  angle1: quantity('angle').optional().describe("From the ply's direction to fibre 1 at the start (B1). Default: 0."),
  angle2: quantity('angle').optional().describe('The same for fibre 2 (B2). Default: square to fibre 1.'),
  curve1: yarnSchema.describe("Second Piola-Kirchhoff stress on Green's strain along fibre 1 (LCA, LCUA)."),
  curve2: yarnSchema.describe('The same for fibre 2 (LCB, LCUB).'),
  curve12: yarnSchema.describe('The same on engineering shear strain, alike in both senses (LCAB, LCUAB).'),
  compression: z.boolean().default(false).describe('The cloth carries compression, rather than wrinkling (CSE = 0).'),
  liner: z
    .strictObject({
      youngsModulus: isotropicParameters.youngsModulus.describe("Young's modulus (EL)."),
      poissonsRatio: isotropicParameters.poissonsRatio.describe("Poisson's ratio (PRL)."),
      share: z.number().gt(0).max(1).describe("Of the sheet's thickness (LRATIO)."),
    })
    .optional()
    .describe('An elastic layer, which always carries compression.'),
  damping: z
    .number()
    .min(0)
    .max(1)
    .default(0.05)
    .describe("Share of critical damping at an element's highest frequency (DAMP)."),
});
type Parameters = z.output<typeof parametersSchema>;

export const fibreAngles = ({ angle1 = 0, angle2 = angle1 + Math.PI / 2 }: Parameters) => [angle1, angle2];

const WOVEN = ['shearModulus12', 'angle1', 'angle2', 'curve1', 'curve2', 'curve12'] as const;

function check(parameters: Parameters, context: z.RefinementCtx): void {
  if (context.issues.length) return;
  const { modulus1, modulus2, poissonsRatio12, curve1, curve2, curve12 } = parameters;
  const refuse = (key: keyof Parameters, cause: string, mend: string) => complain(context, cause, mend, [key]);
  const woven = WOVEN.find((key) => parameters[key] !== undefined);
  if (woven && !modulus2) refuse('modulus2', `${woven} is for woven cloth, which needs it`, 'Add it.');
  const limit = 0.999 * Math.sqrt(modulus1 / (modulus2 ?? modulus1));
  if (poissonsRatio12 >= limit)
    refuse('poissonsRatio12', 'it makes the cloth unstable', `Keep it under ${limit.toPrecision(3)}.`);
  if (poissonsRatio12 && (curve1 ?? curve2 ?? curve12))
    refuse('poissonsRatio12', 'with curves the fibres do not act on each other', 'Remove it.');
  const [angle1, angle2] = fibreAngles(parameters);
  if (Math.abs(Math.sin(angle2 - angle1)) < 0.01) refuse('angle2', 'the two fibres are parallel', 'Turn one of them.');
  if (curve12?.loading[0][0])
    complain(context, 'it is not [0, 0]', 'Give only the positive half.', ['curve12', 'loading', 0]);
}

/** The cloth's constants, and the stiffest that it can be against the strains of its fibres and their shear. */
function clothOf(parameters: Parameters) {
  const { modulus1, modulus2 = modulus1, poissonsRatio12, curve1, curve2, curve12, compression } = parameters;
  const isWoven = parameters.modulus2 !== undefined;
  const modulus12 = isWoven ? (parameters.shearModulus12 ?? 0) : modulus1 / (2 + 2 * poissonsRatio12);
  if (!(curve1 ?? curve2 ?? curve12)) {
    const factor = 1 / (1 - (poissonsRatio12 ** 2 * modulus2) / modulus1);
    const [q11, q22, q12] = [modulus1, modulus2, poissonsRatio12 * modulus2].map((modulus) => factor * modulus);
    const constants = { modulus1, modulus2, modulus12, q11, q22, q12 };
    return {
      weave: isWoven ? 'linear' : 'isotropic',
      constants,
      slopes: [q11, q22, modulus12],
      coupling: q12,
    } as const;
  }
  const yarns = [yarnOf(modulus1, curve1), yarnOf(modulus2, curve2), yarnOf(modulus12, curve12)];
  const named = yarns.flatMap(({ constants }, i) =>
    Object.entries(constants).map(([name, value]) => [`${name}${YARNS[i]}`, value] as const),
  );
  const slopes = yarns.map(({ slope, constants }, i) => Math.max(slope, compression && i < 2 ? constants.modulus : 0));
  return { weave: 'curves', constants: Object.fromEntries(named), slopes, coupling: 0 } as const;
}

function model(parameters: Parameters): MaterialModel {
  const { density, compression, damping } = parameters;
  const { youngsModulus = 0, poissonsRatio = 0, share = 0 } = parameters.liner ?? {};
  const linerModulus = (share * youngsModulus) / (1 - poissonsRatio ** 2);
  const { weave, constants, slopes, coupling } = clothOf(parameters);
  const [[cosine1, sine1], [cosine2, sine2]] = fibreAngles(parameters).map((angle) => [
    Math.cos(angle),
    Math.sin(angle),
  ]);
  const toFibres = [
    [cosine1 ** 2, sine1 ** 2, cosine1 * sine1],
    [cosine2 ** 2, sine2 ** 2, cosine2 * sine2],
    [2 * cosine1 * cosine2, 2 * sine1 * sine2, cosine1 * sine2 + sine1 * cosine2],
  ];
  const byPlace = (diagonal: readonly number[], between: number) =>
    tabulate(3, 3, (i, j) => (i === j ? diagonal[i] : i + j === 1 ? between : 0));
  const cloth = multiply(transpose(toFibres), byPlace(slopes, coupling), toFibres);
  const liner = byPlace([1, 1, (1 - poissonsRatio) / 2], poissonsRatio);
  const q = tabulate(3, 3, (i, j) => (1 - share) * cloth[i][j] + linerModulus * liner[i][j]);
  // By Gershgorin's circles, with the shear scaled to be that of a tensor.
  const weights = [1, 1, Math.SQRT2];
  const modulus = Math.max(
    ...q.map((row, i) => row.reduce((sum, x, j) => sum + Math.abs(x) * weights[i] * weights[j], 0)),
  );
  return {
    ...{ density, modulus, coupling: 0 },
    // A membrane has no transverse shear, but a wall's layers divide by it.
    stiffness: { q11: q[0][0], q22: q[1][1], q12: q[0][1], q66: q[2][2], q44: modulus, q55: modulus },
    only: ['plane'],
    greenStrain: true,
    keepsThickness: true,
    sized: true,
    directional: weave !== 'isotropic',
    constants: {
      ...{ ...constants, cosine1, sine1, cosine2, sine2, modulus },
      ...{ compression: Number(compression), clothShare: 1 - share, linerModulus, linerPoisson: poissonsRatio },
      dampingPace: damping * Math.sqrt(density / modulus),
    },
    state: fabricState(weave),
    wgsl: fabricWgsl(weave),
  };
}

export const fabric = defineMaterial({
  schema: parametersSchema.superRefine(check).describe("Cloth for membranes, which wrinkles: LS-DYNA's MAT34."),
  model,
  examples: FABRIC_EXAMPLES,
});
