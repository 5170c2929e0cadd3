import { z } from 'zod';
import { complain, notNegative, positive } from '../scene/quantity.ts';
import { orthotropicWgsl } from '../shaders/materials/orthotropic.wgsl.ts';
import { density } from './isotropic.ts';
import { defineMaterial } from './material.ts';

/** What every ply shares. Direction 1 is along the fibres, 2 across them, and 3 through the thickness. */
export const plyElasticity = z.object({
  density,
  modulus1: positive('stress').describe("Young's modulus along the fibres (EA)."),
  modulus2: positive('stress').describe("Young's modulus across them (EB)."),
  poissonsRatio12: z.number().describe("The major Poisson's ratio: PRBA x EA / EB."),
  shearModulus12: positive('stress').describe('In-plane shear modulus (GAB).'),
  shearModulus13: positive('stress').optional().describe('Transverse shear modulus (GCA). Default: the in-plane one.'),
  shearModulus23: positive('stress').optional().describe('Transverse shear modulus (GBC). Default: the in-plane one.'),
  modulus3: positive('stress').optional().describe("Young's modulus through the thickness (EC). Solids need it."),
  poissonsRatio13: z.number().optional().describe('For solids: PRCA x EA / EC. Default: `poissonsRatio12`.'),
  poissonsRatio23: z.number().optional().describe('For solids: PRCB x EB / EC. Default: `poissonsRatio12`.'),
});
type Elasticity = z.output<typeof plyElasticity>;

/** What the plies that fail by Chang and Chang's criteria share. */
export const plyStrength = z.object({
  tensileStrength1: positive('stress').describe('XT.'),
  tensileStrength2: positive('stress').describe('YT.'),
  compressiveStrength2: positive('stress').describe('YC.'),
  shearStrength: positive('stress').describe('SC.'),
  nonlinearShear: notNegative('inverse stress cubed')
    .default(0)
    .describe('ALPH, in shear strain = stress / G + ALPH stress^3.'),
});

function planeStiffness({ modulus1, modulus2, poissonsRatio12 }: Elasticity) {
  const factor = 1 / (1 - (poissonsRatio12 ** 2 * modulus2) / modulus1);
  return { q11: factor * modulus1, q22: factor * modulus2, q12: factor * poissonsRatio12 * modulus2 };
}

/**
 * A solid is the ply in plane stress, plus a stress 33 of `throughModulus` x (strain 33 + the couplings x the strains
 * 11 and 22), which adds the couplings x itself to the stresses 11 and 22.
 */
function throughThickness(parameters: Elasticity) {
  const { modulus1, modulus2, modulus3 = modulus2, poissonsRatio12 } = parameters;
  const { poissonsRatio13 = poissonsRatio12, poissonsRatio23 = poissonsRatio12 } = parameters;
  const { q11, q22, q12 } = planeStiffness(parameters);
  const [a, b] = [poissonsRatio13 / modulus1, poissonsRatio23 / modulus2];
  const [coupling13, coupling23] = [q11 * a + q12 * b, q12 * a + q22 * b];
  return { throughModulus: 1 / (1 / modulus3 - a * coupling13 - b * coupling23), coupling13, coupling23 };
}

type Moduli = Pick<Elasticity, 'modulus1' | 'modulus2'>;

/**
 * By Gershgorin's circles, for a ply that can have any of the `moduli` in its plane. Once it `cracks` it has no
 * Poisson's effect, which can make it stiffer in shear.
 */
export function boundSolid(parameters: Elasticity, { moduli = [parameters] as Moduli[], cracks = false } = {}) {
  if (!parameters.modulus3) return undefined;
  const { throughModulus: c33, coupling13: a, coupling23: b } = throughThickness(parameters);
  const [c13, c23] = [c33 * a, c33 * b];
  const rows = moduli.flatMap((pair) => {
    const { q11, q22, q12 } = planeStiffness({ ...parameters, ...pair });
    const c12 = q12 + c33 * a * b;
    return [
      [q11 + c33 * a * a, c12, c13],
      [q22 + c33 * b * b, c12, c23],
      [c33, c13, c23],
    ];
  });
  const lame = Math.max(Math.min(...rows.flatMap((row) => row.slice(1))), 0);
  const normal = rows.map((row) => row.reduce((sum, value) => sum + Math.abs(value - lame), 0));
  const { shearModulus12, shearModulus13 = 0, shearModulus23 = 0 } = parameters;
  const through = Math.max(...normal.filter((_, row) => row % 3 === 2), cracks ? c33 : 0);
  const matrixShearModulus = Math.max(shearModulus12, shearModulus13, shearModulus23, through / 2);
  if (cracks) normal.push(...moduli.flatMap(({ modulus1, modulus2 }) => [modulus1, modulus2]));
  return { lame, matrixShearModulus, shearModulus: Math.max(matrixShearModulus, Math.max(...normal) / 2) };
}

/** `leastStable` is for a ply that has more than one pair of moduli in its plane. */
export function checkPoisson(parameters: Elasticity, context: z.RefinementCtx, leastStable: Moduli = parameters): void {
  const { modulus3, poissonsRatio12 } = parameters;
  const { modulus1, modulus2 } = leastStable;
  const limit = Math.sqrt(modulus1 / modulus2);
  if (Math.abs(poissonsRatio12) < limit) {
    if (!modulus3 || throughThickness(parameters).throughModulus > 0) return;
    return complain(context, "with these Poisson's ratios it makes the solid unstable", 'Lower it, or them.', [
      'modulus3',
    ]);
  }
  complain(
    context,
    'it makes the ply unstable',
    `Keep it under ${limit.toPrecision(3)}, the root of modulus1 / modulus2.`,
    ['poissonsRatio12'],
  );
}

export function orthotropicModel(parameters: Elasticity) {
  const { density, modulus1, modulus2, poissonsRatio12, shearModulus12 } = parameters;
  const { shearModulus13 = shearModulus12, shearModulus23 = shearModulus12 } = parameters;
  const { q11, q22, q12 } = planeStiffness(parameters);
  // The softest isotropic material with this coupling that is at least as stiff in every strain.
  const modulus = Math.max(q11, q22, q12 + 2 * shearModulus12);
  return {
    density,
    modulus,
    coupling: q12 / modulus,
    stiffness: { q11, q22, q12, q66: shearModulus12, q55: shearModulus13, q44: shearModulus23 },
    directional: true,
    solid: boundSolid(parameters),
    constants: {
      ...{ modulus1, modulus2, poissonsRatio12, shearModulus12, shearModulus13, shearModulus23 },
      ...(parameters.modulus3 ? throughThickness(parameters) : { throughModulus: 0, coupling13: 0, coupling23: 0 }),
    },
  };
}

export const orthotropic = defineMaterial({
  schema: z
    .strictObject({ type: z.literal('orthotropic'), ...plyElasticity.shape })
    .superRefine(checkPoisson)
    .describe("Orthotropic elasticity at small strain: LS-DYNA's MAT2."),
  model: (parameters) => ({ ...orthotropicModel(parameters), keepsThickness: true, state: [], wgsl: orthotropicWgsl }),
});

export const soft = z
  .number()
  .gt(0)
  .max(1)
  .default(1)
  .describe('Multiplies the strengths of an element that shares a node with an eroded one (SOFT).');
