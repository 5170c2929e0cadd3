import { z } from 'zod';
import type { Problem } from '../scene/problems.ts';
import { complain, positive } from '../scene/quantity.ts';
import { MATZENMILLER_MODES, matzenmillerWgsl } from '../shaders/materials/matzenmiller.wgsl.ts';
import { defineMaterial, type MaterialModel } from './material.ts';
import { checkPoisson, orthotropicModel, plyElasticity, plyStrength, soft } from './orthotropic.ts';
import { plyConstants } from './ply-solid.ts';

const peakStrain = (meaning: string) =>
  z.number().positive().optional().describe(`${meaning} Default: brittle, at strength / modulus.`);
const residual = (meaning: string) => z.number().min(0).max(1).default(0).describe(meaning);

const parametersSchema = z.strictObject({
  type: z.literal('matzenmiller'),
  ...plyElasticity.omit({ modulus3: true, poissonsRatio13: true, poissonsRatio23: true }).shape,
  ...plyStrength.omit({ nonlinearShear: true }).shape,
  compressiveStrength1: positive('stress').describe('XC.'),
  tensilePeakStrain1: peakStrain('The strain at XT (E11T).'),
  compressivePeakStrain1: peakStrain('The strain at XC (E11C).'),
  tensilePeakStrain2: peakStrain('The strain at YT (E22T).'),
  compressivePeakStrain2: peakStrain('The strain at YC (E22C).'),
  shearPeakStrain: peakStrain('The engineering shear strain at SC (GMS).'),
  tensileResidual1: residual('Past the peak, the stress falls no lower than this share of XT (SLIMT1).'),
  compressiveResidual1: residual('The same for XC (SLIMC1).'),
  tensileResidual2: residual('The same for YT (SLIMT2).'),
  compressiveResidual2: residual('The same for YC (SLIMC2).'),
  shearResidual: residual('The same for SC (SLIMS).'),
  surface: z
    .enum(['tape', 'fabric', 'faceted'])
    .default('tape')
    .describe('Shear and direction 2 damage each other (FS = 0); so do shear and direction 1 (1); or none do (-1).'),
  shearKnee: z
    .strictObject({
      stress: positive('stress').describe('TAU1.'),
      strain: z.number().positive().describe('Engineering shear strain (GAMMA1).'),
    })
    .optional()
    .describe('For the faceted surface: the shear curve levels off here, and then goes straight to its peak.'),
  transverseDamage: z
    .strictObject({
      onset: z.number().min(0).describe('The transverse shear strain at which it starts (EPSF).'),
      rupture: z.number().positive().describe('The strain at which it would reach 1 (EPSR).'),
      most: z.number().min(0).max(0.9999).default(0.9).describe('It stops here (TSMD).'),
    })
    .optional()
    .describe('Lowers the transverse shear moduli, in step with the strain.'),
  effectiveStrain: z.number().positive().optional().describe('Removes the ply (ERODS).'),
  failureStep: positive('time').optional().describe('An element erodes when its stable step falls below this (TSIZE).'),
  soft,
  referenceSize: positive('length')
    .optional()
    .describe(
      'The element size that the curves and `effectiveStrain` suit. Others then take the same energy for each area of crack. LS-DYNA has none.',
    ),
});
type Parameters = z.output<typeof parametersSchema>;

/** Each mode's strength, modulus, strain at that strength, and residual. */
const KEYS = {
  tension1: ['tensileStrength1', 'modulus1', 'tensilePeakStrain1', 'tensileResidual1'],
  tension2: ['tensileStrength2', 'modulus2', 'tensilePeakStrain2', 'tensileResidual2'],
  compression1: ['compressiveStrength1', 'modulus1', 'compressivePeakStrain1', 'compressiveResidual1'],
  compression2: ['compressiveStrength2', 'modulus2', 'compressivePeakStrain2', 'compressiveResidual2'],
  shear: ['shearStrength', 'shearModulus12', 'shearPeakStrain', 'shearResidual'],
} as const;
type Mode = keyof typeof KEYS;

/** The earliest peak, over the elastic strain at that stress: an exponent of 200. */
const BRITTLE = Math.exp(1 / 200);
const OFF = 1e15;

/** Strains are in units of `elastic`, the strength over the modulus. */
function modeOf(parameters: Parameters, mode: Mode) {
  const [strength, modulus, given, residual] = KEYS[mode].map((key) => parameters[key] ?? 0);
  const elastic = strength / modulus;
  const peak = Math.max(given / elastic, BRITTLE);
  return { strength, elastic, peak, exponent: 1 / Math.log(peak), residual };
}

/** Without a knee, this is the peak. */
function kneeOf(parameters: Parameters) {
  const { shearKnee, surface } = parameters;
  const { strength, elastic, peak, exponent } = modeOf(parameters, 'shear');
  if (!shearKnee || surface !== 'faceted') return { kneeLoad: peak, kneeStress: 1, kneeExponent: exponent };
  const kneeStress = shearKnee.stress / strength;
  const kneeLoad = Math.max(shearKnee.strain / elastic, BRITTLE * kneeStress);
  return { kneeLoad, kneeStress, kneeExponent: 1 / Math.log(kneeLoad / kneeStress) };
}

/** By the midpoint rule in log x, which spans both a brittle fall and a long tail. */
function areaUnder(curve: (x: number) => number, from: number, to: number): number {
  const step = Math.log(to / from) / 4000;
  const stations = Array.from({ length: 4000 }, (_, i) => from * Math.exp((i + 0.5) * step));
  return step * stations.reduce((sum, x) => sum + x * curve(x), 0);
}

/** The work up to a mode's peak, over that from there until the ply is removed. */
function riseOverFall(parameters: Parameters, mode: Mode): number {
  const { effectiveStrain, referenceSize } = parameters;
  const { elastic, peak, exponent, residual } = modeOf(parameters, mode);
  if (!referenceSize || (!effectiveStrain && residual)) return 0;
  const weibull = (x: number, power: number) => x * Math.exp((1 - x ** power) / power);
  const { kneeLoad, kneeStress, kneeExponent } =
    mode === 'shear' ? kneeOf(parameters) : { kneeLoad: peak, kneeStress: 1, kneeExponent: exponent };
  const rise =
    kneeLoad * kneeStress * areaUnder((x) => weibull(x, kneeExponent), 1e-3, 1) +
    0.5 * (kneeStress + 1) * (peak - kneeLoad);
  const removal = ((effectiveStrain ?? OFF) * Math.sqrt(3)) / (mode === 'shear' ? 1 : 2) / elastic / peak;
  const end = Math.max(Math.min(removal, residual ? OFF : (1 + 50 * exponent) ** (1 / exponent)), 1.001);
  return rise / (peak * areaUnder((x) => Math.max(weibull(x, exponent), residual), 1, end));
}

function check(parameters: Parameters, context: z.RefinementCtx): void {
  checkPoisson(parameters, context);
  const { transverseDamage } = parameters;
  if (transverseDamage && transverseDamage.rupture <= transverseDamage.onset) {
    complain(context, 'it is not above the onset', 'Raise it.', ['transverseDamage', 'rupture']);
  }
  const { kneeLoad, kneeStress } = kneeOf(parameters);
  if (kneeStress > 1 || kneeLoad > 1.0001 * kneeStress * modeOf(parameters, 'shear').peak) {
    const mend = 'Put it below shearStrength, and above the line from zero to the peak at shearPeakStrain.';
    complain(context, 'the shear curve cannot bend there on the way to its peak', mend, ['shearKnee']);
  }
}

function doubtsOf(parameters: Parameters): Problem[] {
  const { shearKnee, surface, shearModulus12 } = parameters;
  const early = (path: string[], strain: number | undefined, elastic: number) => {
    const cause = `it is below stress / modulus, so the curve is straight up to a strain of ${elastic.toPrecision(3)}`;
    return strain && strain < 0.995 * elastic ? [{ path, cause, mend: 'Raise it, or check the modulus.' }] : [];
  };
  const peaks = MATZENMILLER_MODES.flatMap((mode) =>
    early([KEYS[mode][2]], parameters[KEYS[mode][2]], modeOf(parameters, mode).elastic),
  );
  if (!shearKnee) return peaks;
  if (surface === 'faceted') {
    return [...peaks, ...early(['shearKnee', 'strain'], shearKnee.strain, shearKnee.stress / shearModulus12)];
  }
  const cause = 'it has no effect on a smooth surface, as in LS-DYNA';
  return [...peaks, { path: ['shearKnee'], cause, mend: 'Set surface to "faceted", or remove it.' }];
}

function model(parameters: Parameters): MaterialModel {
  const { surface, soft, effectiveStrain = OFF, referenceSize = 0, failureStep } = parameters;
  const { onset, rupture, most } = parameters.transverseDamage ?? { onset: 0, rupture: 1, most: 0 };
  const modes = MATZENMILLER_MODES.flatMap((mode) => {
    const { strength, peak, exponent, residual } = modeOf(parameters, mode);
    const values = { Strength: strength, Peak: peak, Exponent: exponent, Residual: residual };
    return Object.entries({ ...values, Rise: riseOverFall(parameters, mode) }).map(([key, value]) => [
      mode + key,
      value,
    ]);
  });
  return {
    ...orthotropicModel(parameters),
    only: ['plane'],
    constants: {
      ...plyConstants(parameters),
      ...Object.fromEntries(modes),
      ...kneeOf(parameters),
      shearCoupling1: Number(surface === 'fabric'),
      shearCoupling2: Number(surface !== 'faceted'),
      ...{ transverseOnset: onset, transverseSpan: rupture - onset, transverseMost: most },
      ...{ soft, effectiveStrain, referenceSize },
    },
    state: [
      ...['failureMode', 'damage', 'e11', 'e22', 'e12', 'removed', 'transverseDamage'],
      ...MATZENMILLER_MODES.map((mode) => `${mode}Damage`),
    ],
    wgsl: matzenmillerWgsl(referenceSize > 0),
    sized: referenceSize > 0,
    canFail: true,
    keepsThickness: true,
    failureStep,
    doubts: doubtsOf(parameters),
  };
}

export const matzenmiller = defineMaterial({
  schema: parametersSchema
    .superRefine(check)
    .describe("A ply in a shell that loses stiffness smoothly, down to a residual stress: LS-DYNA's MAT58."),
  model,
  examples: [
    {
      name: 'T700-MAT58',
      title: 'T700/2510 carbon plain weave, with smooth damage',
      source:
        'Moduli, strengths and the peak strains in direction 1: Wade and Feraboli, DOT/FAA/TC-15/25 (2016). The other peak strains, the residuals and the removal strain are stand-ins, fitted to no crush test.',
      parameters: {
        type: 'matzenmiller',
        density: '1.52 g/cm3',
        ...{ modulus1: '8.11 Msi', modulus2: '7.89 Msi', poissonsRatio12: 0.0442, shearModulus12: '0.609 Msi' },
        ...{ tensileStrength1: '132 ksi', compressiveStrength1: '103 ksi', shearStrength: '19 ksi' },
        ...{ tensileStrength2: '112 ksi', compressiveStrength2: '102 ksi' },
        ...{ tensilePeakStrain1: 0.0164, compressivePeakStrain1: 0.013, shearPeakStrain: 0.06 },
        ...{ tensilePeakStrain2: 0.0145, compressivePeakStrain2: 0.014 },
        ...{ tensileResidual1: 0.1, tensileResidual2: 0.1, compressiveResidual1: 0.2, compressiveResidual2: 0.2 },
        shearResidual: 1,
        surface: 'faceted',
        effectiveStrain: 0.5,
      },
    },
  ],
});
