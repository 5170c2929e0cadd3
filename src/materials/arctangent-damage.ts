import { z } from 'zod';
import { complain, positive } from '../scene/quantity.ts';
import { BAND_STATE } from '../shaders/materials/crack-band.wgsl.ts';
import { arctangentDamageWgsl, CURVE_KEYS } from '../shaders/materials/arctangent-damage.wgsl.ts';
import { PLY_STRAINS } from '../shaders/materials/ply-solid.wgsl.ts';
import { density } from './isotropic.ts';
import { defineMaterial, type MaterialModel } from './material.ts';
import { methodOfCells } from './micromechanics/cells.ts';
import { apply, type Matrix } from './micromechanics/matrix.ts';
import {
  constituentParameters,
  fibreSchema,
  fibreStiffness,
  matrixSchema,
  matrixStiffness,
} from './micromechanics/phases.ts';
import { engineeringConstants } from './micromechanics/stiffness.ts';
import { boundSolid, orthotropicModel } from './orthotropic.ts';
import { plyConstants } from './ply-solid.ts';

const strain = () => z.number().gt(0).max(10);

const curveSchema = z.strictObject({
  steepness: z
    .number()
    .positive()
    .max(1e6)
    .describe('Damage rises from 0 to 1 as atan(steepness x (strain - `onsetStrain`) - `shift`) does.'),
  shift: z.number().min(0).max(1000).describe('Puts off the steepest rise (beta).'),
  peakStrain: strain().optional().describe("Where the stress starts to fall in a line. Default: the curve's own peak."),
  failureStrain: strain().optional().describe('Where it has fallen to zero, whatever the size of the element.'),
  fractureEnergy: positive('toughness')
    .optional()
    .describe(
      "In place of that: the energy for each area of a crack in the ply, which scales the fall by the element's size.",
    ),
});
type Curve = z.output<typeof curveSchema>;

const damageKeys = {
  onsetStrain: strain().describe('Where damage starts, under one stress alone.'),
  compressionWeight: z.number().min(0.01).max(100).describe('Multiplies the principal strains that are negative (c).'),
  tension: curveSchema.describe('Its damage in tension.'),
  compression: curveSchema.describe('Its damage in compression.'),
};

const parametersSchema = z.strictObject({
  type: z.literal('arctangent-damage'),
  density,
  ...constituentParameters,
  fibre: fibreSchema
    .safeExtend({
      compressiveModulus1: positive('stress').optional().describe('In place of `modulus1` in compression.'),
      ...damageKeys,
    })
    .describe('The fibre: transversely isotropic, with damage.'),
  matrix: matrixSchema
    .safeExtend({
      ...damageKeys,
      shear: curveSchema.describe('Its damage in shear, by tensor strain: half the engineering one.'),
      blendExponent: z
        .number()
        .min(0.1)
        .max(5)
        .default(1)
        .describe('A higher one keeps it brittle nearer to shear (eta).'),
    })
    .describe('The matrix: isotropic, with damage.'),
  erosionStrain: strain()
    .default(0.5)
    .describe('A point fails when its fibres have broken, or when any of its tensor strains passes this.'),
});
type Parameters = z.output<typeof parametersSchema>;

function intactShare({ steepness, shift }: Curve, onsetStrain: number, strain: number): number {
  return Math.atan2(1, steepness * (strain - onsetStrain) - shift) / Math.atan2(1, -shift);
}

/** The first maximum of the stress, found in steps of 0.01 %. Undefined if it rises for ever. */
function peakOf(curve: Curve, onsetStrain: number): number | undefined {
  if (curve.peakStrain) return curve.peakStrain;
  const stress = (strain: number) => strain * intactShare(curve, onsetStrain, strain);
  for (let strain = Math.max(onsetStrain, 1e-6); strain < 10; strain *= 1.0001) {
    if (stress(1.0001 * strain) < stress(strain)) return strain;
  }
}

function check(parameters: Parameters, context: z.RefinementCtx): void {
  for (const phase of ['fibre', 'matrix'] as const) {
    const { onsetStrain, tension, compression } = parameters[phase];
    const curves = Object.entries({
      tension,
      compression,
      ...(phase === 'matrix' && { shear: parameters.matrix.shear }),
    });
    for (const [mode, curve] of curves) {
      const refuse = (key: keyof Curve, cause: string, mend: string) =>
        complain(context, cause, mend, [phase, mode, key]);
      const peak = peakOf(curve, onsetStrain);
      if (!curve.failureStrain === !curve.fractureEnergy) {
        refuse('failureStrain', 'either it or fractureEnergy must end the fall', 'Give just one of them.');
      } else if (phase === 'matrix' && !curve.fractureEnergy !== !tension.fractureEnergy) {
        refuse('fractureEnergy', "the matrix's curves are blended", 'Give it for all three, or for none.');
      } else if (!peak) {
        refuse('peakStrain', 'the curve has no peak of its own', 'Give the strain at which the stress starts to fall.');
      } else if (peak < onsetStrain) {
        refuse('peakStrain', 'it is below onsetStrain', 'Raise it.');
      } else if (curve.failureStrain && curve.failureStrain <= peak) {
        refuse('failureStrain', `it is not past the peak, at ${peak.toPrecision(3)}`, 'Raise it.');
      }
    }
  }
}

/** A curve in terms of the shader's measure, for a test whose principal strains are `direction` x its strain. */
function curveConstants(
  name: string,
  curve: Curve,
  { onsetStrain, compressionWeight }: Pick<Parameters['fibre'], 'onsetStrain' | 'compressionWeight'>,
  stiffness: Matrix,
  direction: number[],
) {
  const weighted = [...direction.map((part) => (part > 0 ? part : compressionWeight * part)), 0, 0, 0];
  const scale = Math.sqrt(0.5 * apply([apply(stiffness, weighted)], weighted)[0]);
  const values = {
    ...{ alpha: curve.steepness / scale, beta: curve.shift },
    ...{ onset: scale * onsetStrain, peak: scale * peakOf(curve, onsetStrain)! },
    ...{ failure: scale * (curve.failureStrain ?? 0), toughness: curve.fractureEnergy ?? 0 },
  };
  return Object.fromEntries(CURVE_KEYS.map((key) => [`${name}_${key}`, values[key]]));
}

const uniaxial = (sign: number, poissonsRatio: number) => [1, -poissonsRatio, -poissonsRatio].map((x) => sign * x);

function model(parameters: Parameters): MaterialModel {
  const { density, fibre, matrix, fibreFraction, erosionStrain } = parameters;
  const { modulus1, compressiveModulus1 = modulus1, poissonsRatio12 } = fibre;
  const [pulled, resin] = [fibreStiffness(fibre), matrixStiffness(matrix)];
  // In compression only the stiffness 11 differs, so that the stress has no jump.
  const pushed = pulled.map((row, i) =>
    row.map((value, j) => (i || j ? value : value + compressiveModulus1 - modulus1)),
  );
  const { stiffness } = methodOfCells(parameters, 'free');
  stiffness[0][0] += fibreFraction * Math.max(compressiveModulus1 - modulus1, 0);
  const ply = { density, ...engineeringConstants(stiffness) };
  const side = Math.sqrt(fibreFraction);
  const peak = peakOf(fibre.tension, fibre.onsetStrain)!;
  const curves = [fibre.tension, fibre.compression, matrix.tension, matrix.compression, matrix.shear];
  const banded = curves.some(({ fractureEnergy }) => fractureEnergy);
  return {
    ...orthotropicModel(ply),
    solid: boundSolid(ply, { cracks: true }),
    only: ['solid', 'plane'],
    constants: {
      ...{ ...plyConstants(ply), side, erosionStrain, blendExponent: matrix.blendExponent },
      ...{ fibreModulus: modulus1, fibreCompressiveModulus: compressiveModulus1, fibrePoissonsRatio: poissonsRatio12 },
      ...{
        fibreBulkModulus: (pulled[1][1] + pulled[1][2]) / 2,
        fibreShear23: pulled[3][3],
        fibreShear12: pulled[5][5],
      },
      ...{ matrixModulus: matrix.youngsModulus, matrixPoissonsRatio: matrix.poissonsRatio },
      ...{ matrixLame: resin[0][1], matrixShear: resin[5][5] },
      ...{ fibreWeight: fibre.compressionWeight, matrixWeight: matrix.compressionWeight },
      // As a crack opens, the fibre in series with it gives back its energy too.
      matrixShortest: 1.05 + (side * resin[1][1]) / ((1 - side) * pulled[1][1]),
      strength: fibreFraction * modulus1 * peak * intactShare(fibre.tension, fibre.onsetStrain, peak),
      ...curveConstants('fibreTension', fibre.tension, fibre, pulled, uniaxial(1, poissonsRatio12)),
      ...curveConstants('fibreCompression', fibre.compression, fibre, pushed, uniaxial(-1, poissonsRatio12)),
      ...curveConstants('matrixTension', matrix.tension, matrix, resin, uniaxial(1, matrix.poissonsRatio)),
      ...curveConstants('matrixCompression', matrix.compression, matrix, resin, uniaxial(-1, matrix.poissonsRatio)),
      ...curveConstants('matrixShear', matrix.shear, matrix, resin, [1, 0, -1]),
    },
    state: [
      'damage',
      'failureMode',
      'fibreDamage',
      'crackDamage',
      'splitDamage',
      'removed',
      ...PLY_STRAINS,
      ...(banded ? BAND_STATE : []),
    ],
    wgsl: arctangentDamageWgsl(banded),
    sized: true,
    canFail: true,
  };
}

export const arctangentDamage = defineMaterial({
  schema: parametersSchema
    .superRefine(check)
    .describe('A cell of fibre and matrix whose parts are each damaged by their own strain, with no ply criterion.'),
  model,
  examples: [
    {
      name: 'IM7-977-3',
      title: 'IM7/977-3 by constituents',
      source:
        "Bhattacharyya and Basu (2020), with the damage curves fitted again to the ply tests of Clay and Knoth (2017). In tension the fibres break 6 % under the measured strength and 4 % over the measured strain. Stand-ins: the density, and the fibres' fracture energies, which are those of IM7/8552 in github.com/nasa/CompDam_DGD.",
      parameters: {
        type: 'arctangent-damage',
        density: '1580 kg/m3',
        fibreFraction: 0.65,
        fibre: {
          ...{ modulus1: '252 GPa', compressiveModulus1: '210.5 GPa', modulus2: '12.45 GPa' },
          ...{ shearModulus12: '13.2 GPa', poissonsRatio12: 0.206, poissonsRatio23: 0.291 },
          ...{ onsetStrain: 0.0075, compressionWeight: 1.4481 },
          tension: { steepness: 105400, shift: 1000, fractureEnergy: '133.3 kJ/m2' },
          compression: { steepness: 937.3, shift: 6.843, fractureEnergy: '47.5 kJ/m2' },
        },
        matrix: {
          ...{ youngsModulus: '3.98 GPa', poissonsRatio: 0.375 },
          ...{ onsetStrain: 0.005, compressionWeight: 0.45, blendExponent: 2.4 },
          tension: { steepness: 81.78, shift: 3.1, failureStrain: 0.14 },
          compression: { steepness: 171.5, shift: 7.454, failureStrain: 0.12 },
          shear: { steepness: 17.54, shift: 0.1, peakStrain: 0.11, failureStrain: 0.38 },
        },
      },
    },
  ],
});
