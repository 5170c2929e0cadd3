/** What a frame shows of each layer. */
import { Struct } from './struct.ts';

/** A layer as a frame needs it. Kept in `tables`. */
export const ShownLayer = new Struct('ShownLayer', {
  /** The ply or point that it is shown as. */
  level: 'u32',
  /** Its first row in a station, and which of its floats each of FIELDS is, or NONE. */
  firstRow: 'u32',
  fieldTable: 'u32',
});

/** What a frame can hold for each layer: state variables, then the von Mises stress and that along the fibres;
 * then the damage of an interface, or the most of any interface above or below an element of a stack. */
export const FIELDS = ['plasticStrain', 'damage', 'failureMode', 'stress', 'fibreStress', 'delamination'] as const;
export type Field = (typeof FIELDS)[number];

/** The values of the field `failureMode`, which keeps a ply's first failure: each one's name in WGSL and in words. */
export const FAILURE_MODES = [
  ['INTACT', 'Intact'],
  ['MATRIX_TENSION', 'Matrix tension'],
  ['MATRIX_COMPRESSION', 'Matrix compression'],
  ['FIBRE_TENSION', 'Fibre tension'],
  ['FIBRE_COMPRESSION', 'Fibre compression'],
  ['STRAIN_LIMIT', 'Strain limit'],
  ['CRUSHED', 'Crushed'],
] as const;
