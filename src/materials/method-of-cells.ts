import { z } from 'zod';
import { complain, positive } from '../scene/quantity.ts';
import { BAND_STATE } from '../shaders/materials/crack-band.wgsl.ts';
import { cellState, methodOfCellsWgsl } from '../shaders/materials/method-of-cells.wgsl.ts';
import { PLY_STRAINS } from '../shaders/materials/ply-solid.wgsl.ts';
import { density } from './isotropic.ts';
import { defineMaterial, type MaterialModel } from './material.ts';
import { methodOfCells } from './micromechanics/cells.ts';
import { PITZ_EPOXY, T700_FIBRE } from './micromechanics/constituents.ts';
import { invert, type Matrix } from './micromechanics/matrix.ts';
import { constituentParameters, fibreSchema, matrixSchema } from './micromechanics/phases.ts';
import { engineeringConstants } from './micromechanics/stiffness.ts';
import { orthotropicModel } from './orthotropic.ts';
import { plyConstants } from './ply-solid.ts';
import { hardeningCurve } from './rate-table.ts';

const fibre = fibreSchema
  .safeExtend({
    diameter: positive('length').describe('Of one fibre.'),
    weibullStrength: positive('stress').describe("The scale of Weibull's distribution of single fibres' strengths."),
    gaugeLength: positive('length').describe('The length of fibre that it was measured on.'),
    weibullModulus: z.number().min(3).max(100).describe('Its shape. Much below 3 the bundle has no peak stress.'),
    slidingStress: positive('stress').describe('The shear stress with which a broken fibre slides in the matrix.'),
    fractureEnergy: positive('toughness')
      .optional()
      .describe('Of the ply, across its fibres. Without it a point fails at once at the peak.'),
  })
  .describe("The fibre: transversely isotropic, and a bundle of Curtin's in tension.");

const matrix = matrixSchema
  .safeExtend({
    strength: positive('stress').describe("Von Mises' stress at which a subcell fails."),
    curve: hardeningCurve()
      .optional()
      .describe('Makes it plastic: rising points `[plastic strain, stress]` from strain 0. The last segment goes on.'),
    fractureEnergy: positive('toughness')
      .optional()
      .describe(
        'Of the ply, along its fibres: the first subcell to fail starts a crack. Without it each fails at once.',
      ),
  })
  .superRefine(({ curve, strength }, context) => {
    if (!curve?.length) return;
    if (curve[0][0]) complain(context, 'it does not start at 0', 'Give plastic strain, not total.', ['curve', 0]);
    const fall = curve.findIndex(([, stress], i) => i > 0 && stress <= curve[i - 1][1]);
    if (fall > 0) complain(context, 'its stress does not rise', 'End the curve at its peak.', ['curve', fall]);
    if (curve[0][1] >= strength) complain(context, 'it starts above the strength', 'Remove it.', ['curve']);
  })
  .describe('The matrix: isotropic, and elastic or plastic.');

const parametersSchema = z.strictObject({
  type: z.literal('method-of-cells'),
  density,
  ...constituentParameters,
  fibre,
  matrix,
});
type Parameters = z.output<typeof parametersSchema>;

/** With x breaks in a slip length, the stress is as x^(1 / (m + 1)) (1 + exp(-x)), which peaks at 1 + e^x = (m + 1) x. */
function bundlePeak(bundle: Parameters['fibre']) {
  const { modulus1, diameter, weibullStrength, gaugeLength, weibullModulus, slidingStress } = bundle;
  const root = 1 / (weibullModulus + 1);
  let peakBreaks = 0;
  for (let i = 0; i < 60; i++) peakBreaks = root * (1 + Math.exp(peakBreaks));
  const slips = (2 * slidingStress * gaugeLength) / (diameter * weibullStrength);
  return { weibullModulus, peakBreaks, peakStrain: (weibullStrength * (slips * peakBreaks) ** root) / modulus1 };
}

/** The fields of the WGSL's `Phases`. */
function phaseConstants(phase: string, stiffness: Matrix) {
  const s = invert(stiffness);
  const held = s[0][1] ** 2 / s[0][0];
  return {
    [`${phase}Modulus`]: 1 / s[0][0],
    [`${phase}Ratio`]: -s[0][1] / s[0][0],
    [`${phase}Direct`]: s[1][1] - held,
    [`${phase}Lateral`]: s[1][2] - held,
    [`${phase}AxialShear`]: s[5][5],
    [`${phase}TransverseShear`]: s[3][3],
  };
}

function model(parameters: Parameters): MaterialModel {
  const { density, fibre, matrix, fibreFraction } = parameters;
  const { stiffness, subcells } = methodOfCells(parameters);
  const ply = { density, ...engineeringConstants(stiffness) };
  const plastic = matrix.curve !== undefined;
  const banded = Boolean(fibre.fractureEnergy ?? matrix.fractureEnergy);
  return {
    ...orthotropicModel(ply),
    only: ['plane', 'solid'],
    canFail: true,
    keepsThickness: true,
    sized: true,
    hardeningCurves: [{ path: ['matrix', 'curve'], curve: matrix.curve }],
    constants: {
      ...plyConstants(ply),
      side: Math.sqrt(fibreFraction),
      ...phaseConstants('fibre', subcells[0].stiffness),
      ...phaseConstants('matrix', subcells[1].stiffness),
      ...bundlePeak(fibre),
      fibreToughness: fibre.fractureEnergy ?? 0,
      matrixToughness: matrix.fractureEnergy ?? 0,
      matrixStrength: matrix.strength,
      ...(matrix.curve && { curve: matrix.curve }),
    },
    state: [
      ...['failureMode', 'damage', 'fibreBreaks', 'fibreOnset', 'fibreDamage', 'matrixOnset', 'matrixDamage'],
      ...(plastic ? ['plasticStrain'] : []),
      ...(banded ? BAND_STATE : []),
      ...PLY_STRAINS,
      ...cellState(plastic),
    ],
    wgsl: methodOfCellsWgsl(plastic, banded),
  };
}

const cell977 = {
  type: 'method-of-cells',
  density: '1480 kg/m3',
  fibreFraction: 0.41,
  fibre: {
    ...T700_FIBRE,
    diameter: '7 um',
    weibullStrength: '4500 MPa',
    gaugeLength: '10 mm',
    weibullModulus: 4,
    slidingStress: '3.5 MPa',
  },
  matrix: { ...PITZ_EPOXY, strength: '72 MPa' },
};
const PITZ =
  "Pitz, master's thesis, Linz (2017), who fitted the fibre fraction, Weibull's modulus and the sliding stress to CYCOM 977-2 coupons. The density is a stand-in.";

/** An exponential that starts at the resin's modulus and passes through its measured 72 MPa at a strain of 0.072. */
const RESIN_CURVE = [10, 25, 38, 49, 58, 64, 69, 72].map((stress, i) => {
  const plasticStrain = (-79 * Math.log(1 - stress / 79) - stress) / 2654;
  return [i && Number(plasticStrain.toFixed(5)), `${stress} MPa`];
});

export const cellsWithCurtinFibres = defineMaterial({
  schema: parametersSchema.describe(
    "A ply from its fibre and its matrix by the method of cells, solved at each point. The fibres are Curtin's bundle.",
  ),
  model,
  examples: [
    {
      name: '977-2-cells',
      title: '977-2 carbon tape, cells',
      source: `${PITZ} So is the hardening curve, which is drawn through the resin's modulus, strength and failure strain.`,
      parameters: { ...cell977, matrix: { ...cell977.matrix, curve: RESIN_CURVE } },
    },
    { name: '977-2-cells-elastic', title: '977-2 carbon tape, elastic cells', source: PITZ, parameters: cell977 },
  ],
});
