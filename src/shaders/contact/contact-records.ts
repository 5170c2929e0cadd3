/** What the device stores for contact. */
import { Struct } from '../struct.ts';

/** A contact candidate: a node and a face, or two edges (then `face` is NONE). */
const PAIR = {
  nodes: 'vec4u',
  point: 'u32',
  /** The face's element. */
  face: 'u32',
  gap: 'f32',
  /**
   * It cannot touch until nodes may have moved this far since the search. While it touches, this is minus
   * the factor by which its spring has been stiffened.
   */
  wake: 'f32',
  frictionForce: 'vec3f',
  next: 'u32',
} as const;
export const Pair = new Struct('Pair', PAIR);

/** The same for mixed models. */
const WIDE_PAIR = { ...PAIR, friction: 'f32', damping: 'f32' } as const;
export const WidePair = new Struct('Pair', WIDE_PAIR);

/** And where solids can touch. */
export const SolidPair = new Struct('Pair', {
  ...WIDE_PAIR,
  /** Whether one side sinks into the other, by up to `gap`, rather than staying `gap` from it: see `beneath.wgsl.ts`. */
  sinking: 'u32',
  /** How much of its depth does not press on it. */
  allowance: 'f32',
  /** For two edges: a node of each face at the first, and of each at the second. */
  wings: 'vec4u',
});

/** A face of a mixed model. A line repeats its second node. Kept in `tables`. */
export const Facet = new Struct('Facet', {
  a: 'u32',
  b: 'u32',
  c: 'u32',
  d: 'u32',
  thickness: 'f32',
  /** For a solid's face, how deep a node can be pressed into it. */
  depth: 'f32',
  /** Places in `elements`: its own, and that of the solid that covers it, or NONE. */
  element: 'u32',
  behind: 'u32',
  part: 'u32',
  /** Its rigid body, or NONE. */
  body: 'u32',
});

/** A face's bounds in the search grid. */
export const Box = new Struct('Box', { low: 'vec3f', next: 'u32', high: 'vec3f', key: 'u32' });
