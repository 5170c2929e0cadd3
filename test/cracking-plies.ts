/** Every ply that takes a fracture energy. Each is elastic until it cracks, so that the crack takes all of the work. */
import { LIBRARY } from '../src/materials/library.ts';

const fromLibrary = (name: string) => LIBRARY.find((entry) => entry.name === name).parameters;

/** In kJ/m2, for a crack across the fibres and for one between them. */
export const FIBRE_ENERGY = 40;
export const MATRIX_ENERGY = 1;
const ENERGIES = { fibreFractureEnergy: FIBRE_ENERGY, matrixFractureEnergy: MATRIX_ENERGY };

const ELASTIC = {
  density: 1.58e-3,
  modulus1: 140000,
  modulus2: 10000,
  modulus3: 10000,
  poissonsRatio12: 0.3,
  poissonsRatio23: 0.4,
  shearModulus12: 5000,
};

const FOUR_CELL = fromLibrary('AS4-PEEK');
const CELLS = fromLibrary('977-2-cells-elastic');
const CONSTITUENTS = fromLibrary('IM7-977-3');
/** Damage is all but 0 up to the peak. */
const brittle = (peakStrain: number, fractureEnergy: number) => ({
  steepness: 1e-3,
  shift: 0,
  peakStrain,
  fractureEnergy,
});
const level = (stress: number) => [0, 1].map((strain) => [strain, stress]);

export const CRACKING_PLIES = {
  'orthotropic-damage': {
    ...fromLibrary('Sandia-lamina'),
    threshold: 0.4,
    weight1: 4e-4,
    weight2: 1,
    failure: {
      tension1: 0.9999,
      compression1: 0.9999,
      tension2: 0.9999,
      compression2: 0.9999,
      shear12: 0.9999,
      shear23: 0.9999,
      ...ENERGIES,
    },
  },
  vogler: {
    ...fromLibrary('filled-plastic'),
    ...ELASTIC,
    modulus3: undefined,
    yield1: level(6000),
    tensileYield2: level(400),
    compressiveYield2: level(400),
    shearYield12: level(300),
    shearYield23: level(250),
    failure: {
      tensileStrength1: 1800,
      compressiveStrength1: 1200,
      tensileStrength2: 60,
      compressiveStrength2: 180,
      shearStrength: 60,
      shearStrength23: 60,
      ...ENERGIES,
    },
  },
  'six-variable-damage': { ...fromLibrary('damaging-resin'), fractureEnergy: MATRIX_ENERGY },
  'dual-purpose-damage': {
    type: 'dual-purpose-damage',
    ...ELASTIC,
    tensileStrength1: 1800,
    tensileStrength2: 60,
    tensileStrength3: 60,
    fractureEnergy1: FIBRE_ENERGY,
    fractureEnergy2: MATRIX_ENERGY,
    toughness1: MATRIX_ENERGY,
    toughness2: MATRIX_ENERGY,
  },
  'four-cell': {
    ...FOUR_CELL,
    matrix: { ...FOUR_CELL.matrix, yieldStress: 400 },
    tensileStrength1: 1800,
    tensileStrength2: 60,
    fractureEnergy1: FIBRE_ENERGY,
    fractureEnergy2: MATRIX_ENERGY,
  },
  'arctangent-damage': {
    ...CONSTITUENTS,
    fibre: { ...CONSTITUENTS.fibre, tension: brittle(0.011, FIBRE_ENERGY) },
    matrix: {
      ...CONSTITUENTS.matrix,
      tension: brittle(0.015, MATRIX_ENERGY),
      compression: brittle(0.04, MATRIX_ENERGY),
      shear: brittle(0.02, MATRIX_ENERGY),
    },
  },
  'method-of-cells': {
    ...CELLS,
    fibre: { ...CELLS.fibre, weibullModulus: 100, fractureEnergy: FIBRE_ENERGY },
    matrix: { ...CELLS.matrix, fractureEnergy: MATRIX_ENERGY },
  },
};
