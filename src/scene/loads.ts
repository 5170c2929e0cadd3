/** What holds, drives and strikes the parts. */
import { z } from 'zod';
import { complain, curve, direction, notNegative, positive, quantity, vector } from './quantity.ts';
import { nodes } from './selections.ts';
import type { Dimension } from './units.ts';

/** A node's degrees of freedom, in the order of the solver's bit masks. */
export const FREEDOMS = ['x', 'y', 'z', 'rx', 'ry', 'rz'] as const;

export const supportSchema = z.strictObject({
  nodes,
  fix: z
    .union([z.enum(['all', 'translation', 'rotation', ...FREEDOMS]), z.array(z.enum(FREEDOMS)).min(1)])
    .describe('What is held, in global axes.'),
});

const components = (dimension: Dimension) => {
  const component = quantity(dimension).nullable();
  return z.tuple([component, component, component]).default([null, null, null]);
};

const inTime = curve(notNegative('time'), z.number()).optional();

export const motionSchema = z.strictObject({
  nodes,
  velocity: components('speed').describe('Prescribed `[x, y, z]`; `null` leaves a direction free.'),
  displacement: components('length').describe('The same. Without a curve it is reached steadily by the end time.'),
  acceleration: components('acceleration').describe(
    'The same, from the initial velocity, or from that which an earlier motion has reached.',
  ),
  angularVelocity: components('angular speed').describe("For the nodes' own rotations, or a rigid body's."),
  rotation: components('angle').describe('The same, as `displacement`.'),
  angularAcceleration: components('angular acceleration').describe('The same, as `acceleration`.'),
  curve: inTime.describe('Points `[time, factor]` that scale them all. The end values hold outside it.'),
  from: notNegative('time').default(0).describe('Until this time it leaves the nodes alone.'),
  until: positive('time').optional().describe('After this time it lets them go, or another motion takes over.'),
});
export type MotionInput = z.output<typeof motionSchema>;

const scaled = { curve: inTime.describe('Points `[time, factor]` that scale it. The end values hold outside it.') };

export const loadSchema = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('force'),
    nodes,
    force: vector('force').default([0, 0, 0]).describe('In global axes. On a whole rigid body it acts at the centre.'),
    moment: vector('moment').default([0, 0, 0]).describe('In global axes.'),
    each: z.boolean().default(false).describe('Every node takes all of it, rather than an equal share.'),
    ...scaled,
  }),
  z.strictObject({
    type: z.literal('pressure'),
    nodes: nodes.describe('It acts on each shell, outer face or planar edge that has all its nodes among these.'),
    pressure: quantity('stress').describe("Into a solid, or against a shell's normal. It follows the face."),
    ...scaled,
  }),
  z.strictObject({
    type: z.literal('acceleration'),
    nodes: nodes.optional().describe('Default: all.'),
    acceleration: vector('acceleration').describe('A body force for each unit of mass.'),
    ...scaled,
  }),
]);
export type LoadInput = z.output<typeof loadSchema>;

export const temperatureSchema = z
  .strictObject({
    nodes: nodes.optional().describe('Default: all.'),
    base: quantity('temperature').optional().describe('The temperature is this plus `scale` times the curve.'),
    scale: quantity('temperature change').optional().describe('The rise where the curve is 1. Default: 0.'),
    byNode: z
      .array(z.tuple([quantity('temperature'), quantity('temperature change')]))
      .min(1)
      .optional()
      .describe('In place of those two: a pair `[base, scale]` for each of the nodes, in their order.'),
    curve: inTime.describe('Points `[time, factor]` that multiply `scale`. The end values hold outside it.'),
    reference: quantity('temperature')
      .optional()
      .describe('The temperature that is free of stress. Default: that at time 0. Any other can be a preload.'),
  })
  .superRefine(({ base, scale, byNode, curve }, context) => {
    if (!byNode && base === undefined) complain(context, 'it is missing', 'Add it, or byNode.', ['base']);
    if (byNode && (base ?? scale) !== undefined) {
      complain(context, 'it takes the place of base and scale', 'Remove it, or them.', ['byNode']);
    }
    if (curve && !byNode && scale === undefined) complain(context, 'the curve needs it', 'Add it.', ['scale']);
  });

export const launch = {
  velocity: vector('speed').default([0, 0, 0]).describe('Initial velocity.'),
  spin: vector('angular speed').default([0, 0, 0]).describe('Initial angular velocity, in global axes.'),
  spinAbout: vector('length').optional().describe('A point on the axis of the spin. Default: the centre of mass.'),
};
export const velocitySchema = z.strictObject({ nodes, ...launch });
export type Launch = z.output<typeof velocitySchema>;

export const symmetrySchema = z.strictObject({
  normal: z.enum(['x', 'y', 'z']).describe('The axis that is normal to the plane.'),
  at: quantity('length').default(0).describe('Where the plane cuts that axis.'),
});

export const relaxationSchema = z.strictObject({
  tolerance: z
    .number()
    .gt(0)
    .max(0.1)
    .default(1e-6)
    .describe('It ends when the kinetic energy is this share of its peak.'),
  mostSteps: z.int().min(1).default(200_000).describe('Or, with a warning, after this many steps.'),
});

export const friction = z.number().min(0).max(10).default(0).describe('Coulomb friction coefficient.');

const diameter = positive('length').describe('Diameter.');

export const wallSchema = z.strictObject({
  shape: z
    .discriminatedUnion('type', [
      z.strictObject({ type: z.literal('sphere'), diameter }),
      z.strictObject({ type: z.literal('cylinder'), diameter, axis: direction().describe('It has no ends.') }),
    ])
    .optional()
    .describe('Default: an unbounded plane.'),
  at: z
    .union([z.string(), vector('length')])
    .describe(
      'A part or node set that the wall starts against, or a point `[x, y, z]`: on a plane, or at the centre of a round wall.',
    ),
  direction: direction()
    .optional()
    .describe('The way it faces and travels. At the end of a part, the default is into the part.'),
  angle: quantity('angle').default(0).describe('Inclines its face about `tiltAxis`; it still travels as before.'),
  tiltAxis: direction().default([0, 1, 0]).describe('The axis of that inclination.'),
  gap: notNegative('length').default(0).describe('How far back it starts.'),
  speed: quantity('speed').default(0).describe('Its speed. A wall without a mass keeps it.'),
  curve: inTime.describe('Points `[time, factor]` that scale the speed of a wall without a mass.'),
  mass: positive('mass').optional().describe('With a mass, the wall starts at `speed` and is slowed by what it hits.'),
  friction,
  nodes: nodes.optional().describe('Only these meet it. Default: all.'),
  meets: z
    .enum(['faces', 'nodes'])
    .default('faces')
    .describe("The surfaces of shells, beams and solids; or only their nodes, as a deck's walls do."),
  penetration: curve(notNegative('length'), notNegative('force'))
    .optional()
    .describe('Makes the wall soft: points `[penetration, force on each node]`. The last segment goes on.'),
  damping: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .describe("For a soft wall: the share of critical damping on each node's spring."),
});
export type WallInput = z.output<typeof wallSchema>;
