/** What the device stores for contact. */
import { Struct } from '../struct.ts';

/** A contact candidate: a node and a face, or two edges (then `face` is NONE). */
const PAIR = {
  nodes: 'vec4u',
  point: 'u32',
  /** The face's element. */
  face: 'u32',
  gap: 'f32',
  /** It cannot touch until nodes may have moved this far since the search. Negative while it does touch. */
  wake: 'f32',
  frictionForce: 'vec3f',
  next: 'u32',
} as const;
export const Pair = new Struct('Pair', PAIR);

/** The same for mixed models. */
export const WidePair = new Struct('Pair', {
  ...PAIR,
  friction: 'f32',
  /** 1 if the face is a solid's, and the node is kept out of it rather than `gap` from it: see `beneath.wgsl.ts`. */
  isSigned: 'u32',
  /** How deep it started, which it is allowed to stay. */
  allowance: 'f32',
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
