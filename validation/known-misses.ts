/**
 * The targets that Crumple misses today, by suite and check. `npm run validate` fails if one gets worse than its bound.
 * Remove an entry once its target is met.
 */

export interface KnownMiss {
  /**
   * In per cent and with its sign, a little beyond today's figure: the Error column, or the Crumple column where a
   * check has a limit and no reference. For a check in words, today's value.
   */
  bound: number | string;
  /** In short, where it is known. The manual says more. */
  cause?: string;
}

export type KnownMisses = Record<string, Record<string, KnownMiss>>;

const SLOW_TUBE = 'the band allows for inertia, which a press does not have';
const HOURGLASS = 'hourglass control adds some of it';
const GRIPS = 'angle plies fail at their grips and edges, by an amount that depends on the mesh';
const MATRIX_CRACKS = "the matrix's failure strains do not scale with the element";
const FEW_INTERFACES = 'the mesh can part on three planes only';
const OWN_CONSTANTS = "Johnson and Cook's constants leave their own rods too long";

export const KNOWN_MISSES: KnownMisses = {
  'crash-boxes': {
    'DP600, 1.2 mm: mean force, kN': { bound: -11.5 },
    'DP600, 1.2 mm: stroke, mm': { bound: 13 },
  },
  'steel-tube': {
    '6 mm shells: mean force, kN': { bound: -4.5, cause: SLOW_TUBE },
    '4 mm shells: mean force, kN': { bound: -10.5, cause: SLOW_TUBE },
    '3 mm shells: mean force, kN': { bound: -10.5, cause: SLOW_TUBE },
    '4 mm shells: bulge of the lowest third at half stroke, over the wall thickness': {
      bound: 130,
      cause: 'it ripples, but does not fold',
    },
  },
  press: {
    'Round: peak, against a quarter of the speed, kN': {
      bound: 7,
      cause: 'a late fold lands harder than the first peak, which itself is within 1 %',
    },
  },
  'round-trip': {
    'oblique-impact': { bound: 3.5, cause: 'the platen becomes a penalty wall, which meets a ring of nodes later' },
    'welded-hat-beam': { bound: 2.5, cause: 'its welds become beams; without them the two agree to 0.1 %' },
  },
  'crack-bands': {
    "Sandia's, along the fibres, 0.5 mm solids: work, kJ/m2": { bound: 10.5, cause: HOURGLASS },
    "Vogler's, across the fibres, 1 mm solids: work, kJ/m2": { bound: 7.5, cause: HOURGLASS },
    "Vogler's, across the fibres, 0.5 mm solids: work, kJ/m2": { bound: 9, cause: HOURGLASS },
  },
  'multiscale-coupons': {
    '977-2-sift-linear, 45 degrees: MPa': { bound: -10.5, cause: GRIPS },
    '977-2-sift, 45 degrees: MPa': { bound: -8, cause: GRIPS },
    '977-2-sift, 15 degrees: MPa': { bound: -13, cause: GRIPS },
    '977-2-cells-elastic, 90 degrees: MPa': {
      bound: -10,
      cause: "the reference is above the cells' modulus times their failure strain",
    },
    '977-2-cells-elastic, 15 degrees: MPa': { bound: 32, cause: GRIPS },
    '977-2-cells, 45 degrees: MPa': { bound: -10, cause: GRIPS },
    '977-2-cells, 15 degrees: MPa': { bound: 10, cause: GRIPS },
  },
  'open-hole': {
    '[0/45/90/-45]2s, with a hole: tension, MPa': { bound: -18, cause: MATRIX_CRACKS },
  },
  'plate-impact': {
    '[-45/0/45/90]2s: deflection, mm': { bound: -14.5, cause: FEW_INTERFACES },
    '[0/90]4s: peak force, kN': { bound: 47, cause: FEW_INTERFACES },
    '[0/90]4s: deflection, mm': { bound: -26, cause: FEW_INTERFACES },
    '[0]16: peak force, kN': { bound: 32, cause: FEW_INTERFACES },
    '[0]16: deflection, mm': { bound: -20.5, cause: FEW_INTERFACES },
  },
  'foam-filled-tube': {
    'Filled, against Hanssen, kN': { bound: -14.5 },
    'The interaction alone, against Hanssen, kN': { bound: -52 },
  },
  'copper-bars': {
    'Johnson-Cook, axisymmetric, 130 m/s: length, mm': { bound: 5.5, cause: OWN_CONSTANTS },
    'Johnson-Cook, axisymmetric, 190 m/s: length, mm': { bound: 7.2, cause: OWN_CONSTANTS },
  },
};
