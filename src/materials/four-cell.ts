import { z } from 'zod';
import { complain, positive } from '../scene/quantity.ts';
import { BAND_STATE } from '../shaders/materials/crack-band.wgsl.ts';
import { CELL_STATE, fourCellWgsl } from '../shaders/materials/four-cell.wgsl.ts';
import { density } from './isotropic.ts';
import { defineMaterial, type MaterialModel } from './material.ts';
import { methodOfCells, type Cell } from './micromechanics/cells.ts';
import { apply, combine, identity, multiply, type Matrix } from './micromechanics/matrix.ts';
import { constituentParameters, matrixSchema } from './micromechanics/phases.ts';
import { engineeringConstants } from './micromechanics/stiffness.ts';
import { boundSolid, orthotropicModel, plyStrength } from './orthotropic.ts';

const parametersSchema = z.strictObject({
  type: z.literal('four-cell'),
  density,
  ...constituentParameters,
  matrix: matrixSchema
    .safeExtend({
      yieldStress: positive('stress').describe('Its first von Mises yield stress.'),
      hardeningStress: positive('stress').describe('N: the flow stress rises by N ln(1 + plastic strain / p0).'),
      hardeningStrain: z.number().min(1e-9).describe('p0.'),
    })
    .describe('The matrix: isotropic and plastic.'),
  ...plyStrength.omit({ nonlinearShear: true }).shape,
  compressiveStrength1: positive('stress').describe('XC.'),
  compressiveStrength3: positive('stress').describe('ZC, at which the fibres are crushed through the thickness.'),
  shearStrength23: positive('stress').optional().describe('ST, across the fibres. Default: `shearStrength`.'),
  softeningExponent: z
    .number()
    .min(1)
    .max(200)
    .default(4)
    .describe('m, in damage = 1 - exp((1 - index^m) / m). A large one is brittle.'),
  erosionStrain: z
    .number()
    .positive()
    .optional()
    .describe('A point whose fibres are fully damaged fails at this strain along them. Default: 0.05.'),
  fractureEnergy1: positive('toughness')
    .optional()
    .describe("For breaking the fibres. Scales the softening by the element's size, and lets damage run to the end."),
  fractureEnergy2: positive('toughness').optional().describe('The same for a crack in the matrix. Give both or none.'),
});
type Parameters = z.output<typeof parametersSchema>;

function check({ fractureEnergy1, fractureEnergy2, erosionStrain }: Parameters, context: z.RefinementCtx): void {
  if (!fractureEnergy1 !== !fractureEnergy2) {
    const missing = fractureEnergy1 ? 'fractureEnergy2' : 'fractureEnergy1';
    complain(context, 'the other fracture energy needs it', 'Give both or none.', [missing]);
  }
  if (fractureEnergy1 && erosionStrain) {
    complain(context, 'fractureEnergy1 decides when the fibres fail', 'Keep one.', ['erosionStrain']);
  }
}

const [SIDE2, SIDE3, CORNER] = [1, 2, 3];

/** The stresses in the ply and in each subcell for a strain of the ply, or else for a plastic strain in `source`. */
function stressesFor({ subcells }: Cell, strain: number[], source?: number) {
  const inCells = subcells.map(({ stiffness, concentration, influence }, k) => {
    const elastic: Matrix =
      source === undefined ? concentration : combine([1, influence[source]], [-Number(k === source), identity(6)]);
    return apply(multiply(stiffness, elastic), strain);
  });
  const ply = strain.map((_, i) => subcells.reduce((sum, { fraction }, k) => sum + fraction * inCells[k][i], 0));
  return { ply, side2: inCells[SIDE2], side3: inCells[SIDE3], corner: inCells[CORNER] };
}

/** The few entries of the cell's matrices that are neither zero nor mirror images, in the order of the WGSL. */
function cellConstants(cell: Cell) {
  const normal = (strain: number[], source?: number) => {
    const { ply, side2, side3, corner } = stressesFor(cell, [...strain, 0, 0, 0], source);
    return [ply[1], side2[0], side2[1], ply[2], side3[0], side3[2], ply[0], corner[0]];
  };
  const shear = (source?: number) => {
    const { ply, side2, side3 } = stressesFor(cell, [0, 0, 0, 0, 0, 1], source);
    return [ply[5], side2[5], side3[5]];
  };
  const named = (name: string, values: number[]) => Object.fromEntries(values.map((value, i) => [name + i, value]));
  const [shearModulus, , parallel] = shear();
  return {
    ...named('along', normal([1, 0, 0])),
    ...named('across', normal([0, 1, 0])),
    parallelShare: parallel / shearModulus,
    // Plastic flow keeps the volume, so its part 11 goes with the other two.
    influences: Float32Array.from([
      ...normal([-1, 1, 0], SIDE2),
      ...normal([-1, 0, 1], SIDE2),
      ...normal([-1, 1, 0], CORNER),
      ...[SIDE2, SIDE3, CORNER].flatMap((source) => shear(source)),
    ]),
  };
}

/** The area under index x (1 - damage) from an index of 1 on, by the midpoint rule. */
function softeningArea(exponent: number): number {
  const count = 1000;
  const width = ((1 + 20 * exponent) ** (1 / exponent) - 1) / count;
  const indices = Array.from({ length: count }, (_, i) => 1 + (i + 0.5) * width);
  return indices.reduce((sum, index) => sum + width * index * Math.exp((1 - index ** exponent) / exponent), 0);
}

function model(parameters: Parameters): MaterialModel {
  const { density, fibreFraction, softeningExponent, fractureEnergy1, fractureEnergy2 } = parameters;
  const { shearStrength, shearStrength23 = shearStrength, compressiveStrength2, erosionStrain = 0.05 } = parameters;
  const { youngsModulus, poissonsRatio, ...hardening } = parameters.matrix;
  const cell = methodOfCells(parameters, 'free');
  const ply = { density, ...engineeringConstants(cell.stiffness) };
  const { modulus1, modulus2, shearModulus12, shearModulus23 } = ply;
  const band = fractureEnergy1 &&
    fractureEnergy2 && { fractureEnergy1, fractureEnergy2, softeningArea: softeningArea(softeningExponent) };
  return {
    ...orthotropicModel(ply),
    solid: boundSolid(ply, { cracks: !!band }),
    only: ['plane', 'solid'],
    canFail: true,
    sized: !!band,
    constants: {
      ...{ modulus1, modulus2, shearModulus12, shearModulus23, softeningExponent, erosionStrain },
      poissonsRatio12: ply.poissonsRatio12,
      ...cellConstants(cell),
      ...hardening,
      ...band,
      fibreSide: Math.sqrt(fibreFraction),
      matrixShearModulus: youngsModulus / (2 * (1 + poissonsRatio)),
      perTension1: 1 / parameters.tensileStrength1,
      perCompression1: 1 / parameters.compressiveStrength1,
      perTension2: 1 / parameters.tensileStrength2,
      perCompression3: 1 / parameters.compressiveStrength3,
      perShear12: 1 / shearStrength,
      perShear23: 1 / shearStrength23,
      pressureTerm: ((compressiveStrength2 / (2 * shearStrength23)) ** 2 - 1) / compressiveStrength2,
      mostDamage: band ? 0.99999 : 0.95,
    },
    state: [
      ...['damage', 'plasticStrain', 'failureMode', 'damage11', 'damage22', 'damage33', 'e11', 'swelling'],
      ...CELL_STATE,
      ...(band ? BAND_STATE : []),
    ],
    wgsl: fourCellWgsl(!!band),
  };
}

const AS4_PEEK = {
  type: 'four-cell',
  density: '1500 kg/m3',
  fibre: {
    modulus1: '234 GPa',
    modulus2: '14 GPa',
    poissonsRatio12: 0.2,
    poissonsRatio23: 0.25,
    shearModulus12: '27.6 GPa',
  },
  matrix: {
    youngsModulus: '4 GPa',
    poissonsRatio: 0.35,
    yieldStress: '40 MPa',
    hardeningStress: '13.86 MPa',
    hardeningStrain: 2.9418e-4,
  },
  fibreFraction: 0.6,
  compressiveStrength1: '1100 MPa',
  compressiveStrength2: '210 MPa',
  compressiveStrength3: '3000 MPa',
  shearStrength: '70 MPa',
};
const GOPINATH = "Gopinath's dissertation, Virginia Tech (2011)";
const ESTIMATES = 'ZC is his estimate, and ST is taken as the in-plane shear strength.';

export const fourCell = defineMaterial({
  schema: parametersSchema
    .superRefine(check)
    .describe("A ply from its fibre and its plastic matrix, with Hashin's criteria and exponential damage (Gopinath)."),
  model,
  examples: [
    {
      name: 'AS4-PEEK',
      title: 'AS4/PEEK tape, four cells, for impact',
      source: `${GOPINATH}: the plate impact, with the strengths of Curson and others (1990). ${ESTIMATES}`,
      parameters: { ...AS4_PEEK, tensileStrength1: '2100 MPa', tensileStrength2: '135 MPa', softeningExponent: 4 },
    },
    {
      name: 'AS4-PEEK-coupon',
      title: 'AS4/PEEK tape, four cells, weaker and brittle',
      source: `${GOPINATH}: the coupons, with the strengths of Kyriakides and others (1995). ${ESTIMATES}`,
      parameters: { ...AS4_PEEK, tensileStrength1: '1400 MPa', tensileStrength2: '80 MPa', softeningExponent: 100 },
    },
  ],
});
