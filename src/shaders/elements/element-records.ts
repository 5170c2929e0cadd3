/** What the device stores of elements. */
import { Struct } from '../struct.ts';

/** It repeats its last node if it has under four, and keeps more in a table. Loads, ties and padding have the number NONE. */
export const Element = new Struct('Element', {
  nodes: 'vec4u',
  thickness: 'f32',
  mass: 'f32',
  number: 'u32',
  flags: 'u32',
});

/** An element's internal forces and moments: those of each corner in turn, six floats each. */
export const CORNER_BYTES = 24;

/** The elements of one variant, part and formulation, as their kernel needs them. Kept in `constants`. */
export const Group = new Struct(
  'Group',
  {
    variant: 'u32',
    /** Its first block's place in the dispatch, and that block's first element, row of `state` and row of `points`. */
    firstBlock: 'u32',
    firstElement: 'u32',
    firstState: 'u32',
    firstPoint: 'u32',
    /** The rows of `points` that each station of a block takes. */
    stationRows: 'u32',
    layerTable: 'u32',
    layerCount: 'u32',
    density: 'f32',
    modulus: 'f32',
    coupling: 'f32',
    shearModulus: 'f32',
    hourglass: 'f32',
    /** 1 if the thickness follows the strain, else 0. */
    thinning: 'f32',
    damping: 'f32',
    /** An element erodes below this stable step, or this fraction of its first; 0 for never. */
    failureStep: 'f32',
    failureStepFraction: 'f32',
    /** Or once this many of its points have failed. */
    failedPoints: 'u32',
    /** The laminate's 0 degree direction. */
    axisX: 'f32',
    axisY: 'f32',
    axisZ: 'f32',
    /** Where `tables` holds each element's crush stress. */
    crushTable: 'u32',
    /** Where `tables` holds the handle of each element's `Heating`. */
    heatingTable: 'u32',
    /** Where `constants` holds its family's own record. */
    section: 'u32',
    /** Where `tables` holds each element's further nodes and its values, or NONE: rows of `elementCount` words. */
    nodeTable: 'u32',
    valueTable: 'u32',
    elementCount: 'u32',
  },
  4,
);

/** An integration point through the thickness. Kept in `constants`. */
export const Layer = new Struct('Layer', {
  /** Height above the mid-surface and share of the section, as fractions of the thickness. */
  height: 'f32',
  weight: 'f32',
  shearX: 'f32',
  shearY: 'f32',
  cosine: 'f32',
  sine: 'f32',
  /** Where its material's constants are. */
  material: 'u32',
  /** Its first row in a station, above the low byte, which says which of the kernel's materials it is. */
  rowAndKind: 'u32',
});

/**
 * LANES elements of one group, which a workgroup solves together, as the other kernels find them. Kept in `tables`.
 * A row holds one item for each lane, so that neighbouring lanes read neighbouring memory.
 */
export const Block = new Struct('Block', {
  /** Rows of `state`. The front's is NONE where nothing crushes, and the heat's where nothing is heated. */
  firstState: 'u32',
  frontState: 'u32',
  heatState: 'u32',
  firstPoint: 'u32',
  /** Integration points in the plane, and the rows that each one's layers take. */
  stations: 'u32',
  stationRows: 'u32',
  layerTable: 'u32',
  layerCount: 'u32',
  /** The nodes that share each element's mass; 0 for loads and ties. */
  nodeCount: 'u32',
  /** 1 if its points keep a stress 33. */
  isSolid: 'u32',
  /** In a stack: where `tables` holds, for each lane, the handle of the list of interface elements in its column; or NONE. */
  columnTable: 'u32',
});

/**
 * The rows of `state` that every element starts with.
 * RECENT: work and hourglass work since the last sample, thickness strain, and one float for the formulation.
 * TOTALS: work and hourglass work, damping work since the last sample, and the mass before any scaling (0 until then).
 */
export const ELEMENT_ROWS = ['RECENT', 'TOTALS'];
