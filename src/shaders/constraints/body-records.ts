/** What the device stores of rigid bodies. */
import { Struct } from '../struct.ts';

/** Bodies that joints connect, which one workgroup solves. Kept in `tables`. */
export const Linkage = new Struct('Linkage', {
  variant: 'u32',
  /** Places in `bodies`. The joints follow the bodies there, one in each record. */
  firstBody: 'u32',
  bodyCount: 'u32',
  jointCount: 'u32',
  /** Where `tables` holds each one's constants. */
  bodyTable: 'u32',
  jointTable: 'u32',
});

/** Kept in `tables`. */
export const BodyConstants = new Struct('BodyConstants', {
  /** Where `tables` holds its nodes. */
  nodeTable: 'u32',
  nodeCount: 'u32',
  /** And its loads, each a `BodyLoad`; and its six `Drive`s, or NONE. */
  loadTable: 'u32',
  loadCount: 'u32',
  drives: 'u32',
  held: 'u32',
  mass: 'f32',
  /** The inertia tensor at the start. */
  xx: 'f32',
  yy: 'f32',
  zz: 'f32',
  xy: 'f32',
  yz: 'f32',
  zx: 'f32',
  /** Its acceleration for a unit force; and 1 if it can turn. Each is 0 where it is held throughout. */
  moving: 'f32',
  turning: 'f32',
});

export const BodyLoad = new Struct('BodyLoad', {
  forceX: 'f32',
  forceY: 'f32',
  forceZ: 'f32',
  momentX: 'f32',
  momentY: 'f32',
  momentZ: 'f32',
  curve: 'u32',
});

/** Kept in `tables`. Its arms are from the centres as the bodies lay at the start; a ball joint has no axis. */
export const JointConstants = new Struct('JointConstants', {
  /** Among the linkage's bodies. The second is NONE for the ground. */
  first: 'u32',
  second: 'u32',
  firstX: 'f32',
  firstY: 'f32',
  firstZ: 'f32',
  secondX: 'f32',
  secondY: 'f32',
  secondZ: 'f32',
  axisX: 'f32',
  axisY: 'f32',
  axisZ: 'f32',
});

/**
 * A body's state. Its velocity and orientation are totals kept as coarse + fine, since a heavy body changes by less in
 * a step than an f32 can add. A joint uses a record too: its gaps and impulses are in the first four fields.
 */
export const Body = new Struct('Body', {
  anchor: 'vec3f',
  offset: 'vec3f',
  coarseVelocity: 'vec3f',
  fineVelocity: 'vec3f',
  coarseOrientation: 'vec4f',
  fineOrientation: 'vec4f',
  spin: 'vec3f',
  angularMomentum: 'vec3f',

  // Within a step: the impulses on it so far, and those of them that are from contact, and from loads.
  impulse: 'vec3f',
  twist: 'vec3f',
  contactImpulse: 'vec3f',
  contactTwist: 'vec3f',
  loadImpulse: 'vec3f',
  loadTwist: 'vec3f',
});
