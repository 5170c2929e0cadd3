import { z } from 'zod';
import { complain, curve, positive, type Curve } from '../scene/quantity.ts';
import { CRACK_STATE } from '../shaders/materials/ply-cracks.wgsl.ts';
import { PLY_STRAINS } from '../shaders/materials/ply-solid.wgsl.ts';
import { voglerWgsl } from '../shaders/materials/vogler.wgsl.ts';
import { defineMaterial, type MaterialModel } from './material.ts';
import { orthotropicModel, plyElasticity } from './orthotropic.ts';
import { crackConstants, plyCracks } from './ply-cracks.ts';
import { plyConstants } from './ply-solid.ts';
import { hardeningCurve } from './rate-table.ts';

const damageCurve = () => curve(z.number().min(0), z.number().min(0).max(0.99)).optional();

const failureSchema = z.strictObject({
  tensileStrength1: positive('stress').describe('Along the fibres.'),
  compressiveStrength1: positive('stress').describe('The same in compression.'),
  tensileStrength2: positive('stress').describe('Across the fibres.'),
  compressiveStrength2: positive('stress').describe('The same in compression.'),
  shearStrength: positive('stress').describe('In the shears 12 and 13.'),
  shearStrength23: positive('stress').describe('In the shear 23.'),
  ...plyCracks.shape,
  countsStoredEnergy: z
    .boolean()
    .default(true)
    .describe('The elastic energy at the start of a crack is part of its fracture energy. As published, it is extra.'),
});

const parametersSchema = z.strictObject({
  type: z.literal('vogler'),
  ...plyElasticity.pick({ density: true, modulus1: true, modulus2: true, poissonsRatio12: true, shearModulus12: true })
    .shape,
  poissonsRatio23: z.number().gt(-1).lt(1).describe("Poisson's ratio in the plane across the fibres."),
  tensileYield2: hardeningCurve().describe(
    'Tension across the fibres, as points `[plastic strain, true stress]` from strain 0. The last segment goes on.',
  ),
  compressiveYield2: hardeningCurve().describe('The same in compression, without signs.'),
  shearYield12: hardeningCurve().describe('The same in the shears 12 and 13, against engineering strain.'),
  shearYield23: hardeningCurve().describe('The same in the shear 23.'),
  yield1: hardeningCurve().optional().describe('The same along the fibres, in either sign. Default: they never yield.'),
  damage1: damageCurve().describe('Points `[plastic strain, share of modulus1 lost]`, from tension along the fibres.'),
  damage2: damageCurve().describe('The same across them. It lowers the shear moduli too.'),
  failure: failureSchema.optional().describe('Strengths and fracture energies. Without them it never cracks.'),
});
type Parameters = z.output<typeof parametersSchema>;

const YIELDS = ['yield1', 'tensileYield2', 'compressiveYield2', 'shearYield12', 'shearYield23'] as const;

const constant = (value: number): Curve => [0, 1].map((x) => [x, value]);
const NEVER_YIELDS = constant(1e12);

/** The square of the stress against plastic work, which is straight wherever the stress is straight in the strain. */
function overWork(points: Curve): Curve {
  let work = 0;
  return points.map(([strain, stress], i) => {
    if (i) work += ((strain - points[i - 1][0]) * (stress + points[i - 1][1])) / 2;
    return [work, stress ** 2];
  });
}

function squareAt(points: Curve, work: number): number {
  const end = points.findIndex(([x], i) => i > 0 && (x >= work || i === points.length - 1));
  const [[x0, y0], [x1, y1]] = [points[end - 1], points[end]];
  return y0 + ((y1 - y0) * (work - x0)) / (x1 - x0);
}

const yieldCurves = (parameters: Parameters) => YIELDS.map((key) => overWork(parameters[key] ?? NEVER_YIELDS));

function checkCurves(parameters: Parameters, context: z.RefinementCtx): void {
  for (const key of [...YIELDS, 'damage1', 'damage2'] as const) {
    const points = parameters[key] ?? [];
    const fall = points.findIndex(([, y], i) => i > 0 && y < points[i - 1][1]);
    if (points[0]?.[0]) complain(context, 'it does not start at 0', 'Give plastic strain, not total strain.', [key, 0]);
    if (fall > 0) complain(context, 'the curve falls', 'End it at its peak, and soften with `failure`.', [key, fall]);
  }
}

/** Up to the end of the shortest curve. Rounded data for von Mises' surface, which is at the limit, must pass. */
function checkConvexity(parameters: Parameters, context: z.RefinementCtx): void {
  if (context.issues.length) return;
  const curves = yieldCurves(parameters);
  const end = Math.min(...curves.map((points) => points.at(-1)![0]));
  for (const [work] of curves.flat().filter(([work]) => work <= end)) {
    const [along, tension, compression, , shear] = curves.map((points) => squareAt(points, work));
    if (Math.sqrt(tension * compression) * (1 / shear + 1 / along) <= 4.04) continue;
    return complain(
      context,
      `the yield surface is not convex at a plastic work of ${work.toPrecision(3)} MPa`,
      'Raise it or yield1, until tensileYield2 x compressiveYield2 x (1 / shearYield23^2 + 1 / yield1^2) is at most 4.',
      ['shearYield23'],
    );
  }
}

function checkStability(parameters: Parameters, context: z.RefinementCtx): void {
  const { modulus1, modulus2, poissonsRatio12, poissonsRatio23 } = parameters;
  const limit = Math.sqrt(((1 - poissonsRatio23) * modulus1) / (2 * modulus2));
  if (Math.abs(poissonsRatio12) >= limit) {
    complain(context, 'it makes the solid unstable', `Keep it under ${limit.toPrecision(3)}.`, ['poissonsRatio12']);
  }
}

function model(parameters: Parameters): MaterialModel {
  const { modulus2, poissonsRatio23, damage1 = constant(0), damage2 = constant(0), failure } = parameters;
  const elasticity = { ...parameters, modulus3: modulus2, shearModulus23: modulus2 / (2 * (1 + poissonsRatio23)) };
  const curves = yieldCurves(parameters);
  return {
    ...orthotropicModel(elasticity),
    constants: {
      ...plyConstants(elasticity),
      ...Object.fromEntries(YIELDS.map((key, i) => [key, curves[i]])),
      ...{ damage1, damage2 },
      ...(failure && {
        ...crackConstants(failure, failure.countsStoredEnergy),
        compressiveStrength2: failure.compressiveStrength2,
        shearStrength: failure.shearStrength,
        shearStrength23: failure.shearStrength23,
      }),
    },
    state: [
      'plasticStrain',
      'plasticStrain1',
      'plasticWork',
      'damage',
      ...PLY_STRAINS,
      ...(failure ? CRACK_STATE : []),
    ],
    wgsl: voglerWgsl(!!failure),
    canFail: !!failure,
    sized: !!failure,
    hardeningCurves: YIELDS.map((key) => ({ path: [key], curve: parameters[key] })),
  };
}

const rising = (stress: number, slope: number) => [0, 0.5].map((strain) => [strain, `${stress + slope * strain} MPa`]);

export const vogler = defineMaterial({
  schema: parametersSchema
    .superRefine(checkStability)
    .superRefine(checkCurves)
    .superRefine(checkConvexity)
    .describe("Vogler's transversely isotropic plasticity, with damage and cracks, for fibre-filled plastics."),
  model,
  examples: [
    {
      name: 'filled-plastic',
      title: 'Fibre-filled plastic, invented values',
      source: 'Not a real material: Vogler and others (2007) publish their curves only as plots.',
      parameters: {
        ...{ type: 'vogler', density: '1200 kg/m3', modulus1: '3 GPa', modulus2: '1.5 GPa' },
        ...{ poissonsRatio12: 0.35, poissonsRatio23: 0.4, shearModulus12: '0.7 GPa' },
        ...{ yield1: rising(40, 100), tensileYield2: rising(22, 60), compressiveYield2: rising(30, 80) },
        ...{ shearYield12: rising(18, 25), shearYield23: rising(15, 20) },
      },
    },
  ],
});
