/** What joins parts, and what keeps them apart. */
import { z } from 'zod';
import { weldStrength } from './line-sections.ts';
import { friction } from './loads.ts';
import { complain, direction, positive, quantity, vector } from './quantity.ts';
import { nodes, partNames } from './selections.ts';

const [moment, product] = [positive('inertia'), quantity('inertia')];

const massProperties = {
  mass: positive('mass').optional().describe("In place of the mesh's."),
  centre: vector('length').optional().describe("The centre of mass in global axes, in place of the mesh's."),
  inertia: z
    .tuple([moment, moment, moment])
    .optional()
    .describe("The tensor's xx, yy and zz about that centre, in global axes, in place of the mesh's."),
  products: z
    .tuple([product, product, product])
    .default([0, 0, 0])
    .describe("With `inertia`, the tensor's xy, yz and zx."),
};

export const rigidSchema = z.strictObject({
  ...massProperties,
  extraNodes: nodes.optional().describe('Other nodes that move with it. Those of another rigid part merge the two.'),
});
export type RigidInput = z.output<typeof rigidSchema>;

export const rigidBodySchema = z.strictObject({
  nodes,
  ...massProperties,
  mass: massProperties.mass.describe("Added to what its nodes have. `centre` and `inertia` are this mass's."),
});

export const massSchema = z.strictObject({
  nodes,
  mass: positive('mass').describe('Shared among them in proportion to the mass that they have.'),
});

const jointed = {
  bodies: z
    .array(z.string())
    .min(1)
    .max(2)
    .describe('Two rigid parts or bodies, or one that is jointed to the ground.'),
  at: vector('length').describe('The point that they share.'),
};

export const jointSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('spherical'), ...jointed }),
  z.strictObject({ type: z.literal('revolute'), ...jointed, axis: direction().describe('The axis of the hinge.') }),
]);

export const tieSchema = z.strictObject({
  nodes: nodes.describe('The nodes to tie. Take them from the finer mesh.'),
  to: partNames.describe('The parts whose faces they follow.'),
  interface: z
    .string()
    .optional()
    .describe('A cohesive material, by which the tie can break. It becomes the part "tie N".'),
  reach: positive('length')
    .optional()
    .describe('A node further from every face stays free. Default: 0.6 of both thicknesses, plus 5 % of the face.'),
});

export const weldsSchema = z
  .strictObject({
    between: z.tuple([z.string(), z.string()]).describe('The two parts. Their meshes need not match.'),
    at: z.array(vector('length')).min(1).describe('Points near both parts.'),
    count: z
      .int()
      .min(2)
      .max(100_000)
      .optional()
      .describe('This many welds, evenly along the line between two points.'),
    ...weldStrength,
  })
  .superRefine(({ at, count }, context) => {
    if (count && at.length !== 2)
      complain(context, 'it needs just two points in "at"', 'Give the two ends.', ['count']);
  });

const damping = z.number().min(0).max(1);

export const contactSchema = z.strictObject({
  friction,
  damping: damping.default(0).describe('The share of critical damping on each touch. With none, a rebound is elastic.'),
  stiffness: z.number().min(0.01).max(100).default(1).describe('Scales the penalty. More of it can shorten the step.'),
  pairs: z
    .array(
      z.strictObject({
        between: z.tuple([partNames, partNames]).describe('Two parts, or two lists of parts.'),
        friction: friction.unwrap().optional().describe('Default: that of all contact.'),
        damping: damping.optional().describe('Default: that of all contact.'),
        touch: z.boolean().default(true).describe('`false` lets them pass through each other.'),
      }),
    )
    .default([])
    .describe('Exceptions. The last that fits wins.'),
  onlyPairs: z.boolean().default(false).describe('Parts that no pair names do not touch.'),
});
