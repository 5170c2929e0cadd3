/** How a scene refers to nodes. */
import { z } from 'zod';
import { vector } from './quantity.ts';
import { nodeNumber } from './shapes.ts';

const oneSelection = z.union([
  z.string(),
  z.strictObject({
    part: z.string().describe('The part, mesh or set that the nodes belong to.'),
    numbers: z
      .array(nodeNumber)
      .min(1)
      .optional()
      .describe("Only these nodes: by a mesh file's own numbers, or else by their places in the part or set, from 1."),
    box: z
      .tuple([vector('length'), vector('length')])
      .optional()
      .describe('Only nodes between these two corners.'),
    near: vector('length').optional().describe('Only the node nearest to this point.'),
  }),
]);

export const selectionSchema = z.union([...oneSelection.options, z.array(oneSelection).min(1)]);
export type Selection = z.output<typeof selectionSchema>;

export const nodes = selectionSchema.describe(
  'A part (`tube`), one of its sets (`tube.base`), a selection, or a list of those.',
);

export const partNames = z.union([z.string(), z.array(z.string()).min(1)]);
