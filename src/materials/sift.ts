import { z } from 'zod';
import { positive } from '../scene/quantity.ts';
import { PLY_STRAINS } from '../shaders/materials/ply-solid.wgsl.ts';
import { siftWgsl } from '../shaders/materials/sift.wgsl.ts';
import { defineMaterial, type MaterialModel } from './material.ts';
import { boundSolid, checkPoisson, orthotropicModel, plyElasticity } from './orthotropic.ts';
import { plyConstants } from './ply-solid.ts';
import { CARBON_EPOXY_FACTORS } from './sift-factors.ts';

const strain = z.number().min(1e-6).max(10);
const ductility = (mode: string) =>
  z.number().min(1).max(1e4).default(1.1).describe(`The strain at which ${mode} has no stress left, over its limit.`);

const factor = z.number().min(-100).max(100);
const samplingPoints = (where: string) =>
  z
    .array(z.tuple([factor, factor, factor, factor, factor, factor]))
    .min(1)
    .max(100)
    .describe(`For each point ${where}: its strains 11, 22, 33, 12, 13 and 23 over the ply's.`);

const parametersSchema = z.strictObject({
  type: z.literal('sift'),
  ...plyElasticity.shape,
  dilatationLimit: strain.describe("The sum of the matrix's normal strains at which it cracks. Fit it at 90 degrees."),
  distortionLimit: strain.describe("The same for the root of 3 J2 of the matrix's strain. Fit it at 45 degrees."),
  fibreLimit: strain.describe('The same in the fibre and at its surface. Fit it at 0 degrees.'),
  dilatationDuctility: ductility('a dilated matrix'),
  distortionDuctility: ductility('a distorted matrix'),
  fibreDuctility: ductility('the fibre or its surface'),
  nonlinearity: z
    .strictObject({
      floor: z.number().gt(0).max(1).describe('The share of the moduli that is left at large strain.'),
      strain: strain.describe('The distortion over which the rest falls by a factor of e.'),
    })
    .optional()
    .describe("Lowers the matrix's secant moduli as it distorts, until it cracks."),
  referenceSize: positive('length')
    .optional()
    .describe('The ductilities are for elements of this size; others dissipate the same for each area of crack.'),
  mostMatrixDamage: z
    .number()
    .gt(0)
    .max(1)
    .optional()
    .describe('Default: 0.99 as published, or 1 with `referenceSize`.'),
  amplification: z
    .strictObject({
      matrix: samplingPoints('in the matrix'),
      interface: samplingPoints("just inside the fibre's surface"),
      fibre: samplingPoints("at the fibre's centre"),
    })
    .optional()
    .describe("From unit cells of the ply. Default: Pitz's, for 41 % of carbon in epoxy."),
});

const packed = (points: number[][]) => Float32Array.of(points.length, ...points.flat());

function model(parameters: z.output<typeof parametersSchema>): MaterialModel {
  const { dilatationLimit, distortionLimit, fibreLimit, dilatationDuctility, distortionDuctility } = parameters;
  const { fibreDuctility, nonlinearity, referenceSize = 0, amplification = CARBON_EPOXY_FACTORS } = parameters;
  return {
    ...orthotropicModel(parameters),
    solid: boundSolid(parameters, { cracks: true }),
    canFail: true,
    keepsThickness: true,
    sized: true,
    constants: {
      ...plyConstants(parameters),
      ...{ dilatationLimit, distortionLimit, fibreLimit, dilatationDuctility, distortionDuctility, fibreDuctility },
      referenceSize,
      mostDamage: parameters.mostMatrixDamage ?? (referenceSize ? 1 : 0.99),
      mostLoss: 1 - (nonlinearity?.floor ?? 1),
      lossStrain: nonlinearity?.strain ?? 1,
      matrixPoints: packed(amplification.matrix),
      interfacePoints: packed(amplification.interface),
      fibrePoints: packed(amplification.fibre),
    },
    state: ['failureMode', 'damage', 'fibreDamage', 'matrixDamage', 'secantLoss', ...PLY_STRAINS],
    wgsl: siftWgsl,
  };
}

const ply977 = {
  type: 'sift',
  density: '1480 kg/m3',
  modulus1: '94390 MPa',
  modulus2: '4730 MPa',
  modulus3: '4730 MPa',
  poissonsRatio12: 0.3769,
  poissonsRatio23: 0.401,
  shearModulus12: '1994 MPa',
  shearModulus23: '1688 MPa',
  fibreLimit: 0.021,
};
const PITZ = "Pitz, master's thesis, Linz (2017), fitted to CYCOM 977-2 coupons in tension. The density is a stand-in.";

export const sift = defineMaterial({
  schema: parametersSchema
    // The strain 33 counts in shells too, so the whole solid must be stable.
    .superRefine((ply, context) => checkPoisson({ ...ply, modulus3: ply.modulus3 ?? ply.modulus2 }, context))
    .describe('A ply that fails by invariants of the strain in its fibres and its matrix (SIFT), and then softens.'),
  model,
  examples: [
    {
      name: '977-2-sift',
      title: '977-2 carbon tape, SIFT',
      source: `${PITZ} The two constants of the nonlinearity are exchanged, since only then do they give his results.`,
      parameters: {
        ...ply977,
        dilatationLimit: 0.0134,
        distortionLimit: 0.16,
        distortionDuctility: 2,
        nonlinearity: { floor: 0.25, strain: 0.1 },
      },
    },
    {
      name: '977-2-sift-linear',
      title: '977-2 carbon tape, linear SIFT',
      source: PITZ,
      parameters: { ...ply977, dilatationLimit: 0.011, distortionLimit: 0.062, distortionDuctility: 4 },
    },
  ],
});
