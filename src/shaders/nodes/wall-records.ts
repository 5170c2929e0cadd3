/** What the device stores of walls, and of what else drives nodes. */
import { Struct } from '../struct.ts';

/** A rigid plane, sphere or cylinder. A `vec2f` is a total kept as coarse + fine; see `accumulate`. */
export const Wall = new Struct('Wall', {
  anchor: 'vec3f',
  friction: 'f32',
  offset: 'vec3f',
  inverseMass: 'f32',
  /** Or a cylinder's axis; zeros for a sphere. */
  normal: 'vec3f',
  /** The share of a node's penetration that one step removes: 1, unless the wall has met too much mass for that to be stable. */
  firmness: 'f32',
  direction: 'vec3f',
  /** The speed of the plane in this step. */
  planeSpeed: 'f32',
  travel: 'vec2f',
  speed: 'vec2f',
  impulse: 'vec2f',
  /** How far the plane is ahead of the wall's mass, and the work of the contact force over that slip; with a speed curve, all its work. */
  lead: 'f32',
  slipWork: 'f32',

  /** Its force-penetration curve, or NONE, and that spring's share of critical damping. */
  curve: 'u32',
  damping: 'f32',
  /** What scales its speed in time, or NONE. */
  speedCurve: 'u32',
  /** 0 for a plane. */
  radius: 'f32',
  /** The bit of the node group that meets it, or 0 for all nodes. */
  group: 'u32',
  /** Where `tables` holds each node's clearance from the model's first on, or NONE. */
  clearanceTable: 'u32',
  firstNode: 'u32',
  /** A node that is further away cannot touch, nor can its faces. */
  reach: 'f32',
  /** 1 for a round wall that meets faces and edges. */
  meetsFaces: 'u32',
});

/** A body acceleration. Kept in `tables`. */
export const Pull = new Struct('Pull', { x: 'f32', y: 'f32', z: 'f32', curve: 'u32', group: 'u32' });

/** What prescribes one freedom: the velocity is base + value x curve. Kept in `tables`, six together. */
export const Drive = new Struct('Drive', {
  base: 'f32',
  value: 'f32',
  curve: 'u32',
  begins: 'f32',
  ends: 'f32',
  /** Where the Drive is that takes the freedom on after this one, or NONE. */
  next: 'u32',
});

/** A wall's impulse in this step, and the mass of the nodes that are about to touch it, in fixed point. */
export const Impulse = new Struct('Impulse', { coarse: 'i32', fine: 'i32', nearMass: 'u32' });
