/** The shapes that a part can have. */
import { z } from 'zod';
import { profileSchema } from './profiles.ts';
import { notNegative, positive, vector } from './quantity.ts';

const buckle = z.strictObject({
  type: z.literal('buckle'),
  amplitude: positive('length').describe('Largest movement of the wall along its normal.'),
  length: positive('length').describe('Length of the half wave, down from the top.'),
  lobes: z.int().min(0).max(100).default(0).describe('Waves around a circle; 0 is an outward ring.'),
});

const groove = z.strictObject({
  type: z.literal('groove'),
  at: z.array(notNegative('length')).min(1).describe("Height of each groove's centre above the base."),
  depth: positive('length').describe('Movement towards the axis at the centre.'),
  width: positive('length').describe('Whole width of the cosine-shaped groove.'),
});

const chamfer = z.strictObject({
  type: z.literal('chamfer'),
  length: positive('length').describe('Length over which the wall thins to nothing at the top.'),
});

const step = z.strictObject({
  type: z.literal('step'),
  length: positive('length').describe('Length of the thinner wall, down from the top.'),
  thickness: positive('length').describe('Its thickness. Every ply is scaled alike.'),
});

const trigger = z.discriminatedUnion('type', [buckle, groove, chamfer, step]);
export type Trigger = z.output<typeof trigger>;

const meshing = {
  elementSize: positive('length')
    .optional()
    .describe('Target length of an element side. Default: one that resolves its folds.'),
  triangles: z.boolean().default(false).describe('Split every quadrilateral in two.'),
};

const extrusion = z.strictObject({
  type: z.literal('extrusion'),
  profile: profileSchema.describe('The cross-section, extruded along +z from z = 0.'),
  length: positive('length').describe('Length along z.'),
  ...meshing,
  taper: z.number().positive().default(1).describe('Size of the top as a multiple of the size of the base.'),
  trigger: z
    .union([trigger, z.array(trigger)])
    .optional()
    .describe(
      'An imperfection that starts the crush, or a list of them. In a `rig`, a lone metal tube that gives none gets a slight buckle; `[]` keeps it perfect.',
    ),
});

const hole = positive('length').optional().describe('Diameter of a hole along the z axis.');

const focus = z
  .strictObject({
    box: z.tuple([vector('length'), vector('length')]).describe("Two corners, in the shape's own axes."),
    growth: z.number().min(1).max(3).default(1.3).describe('Each element outside it over the one before.'),
  })
  .optional()
  .describe('Keeps `elementSize` to a box, and lets the elements grow away from it.');

const plate = z.strictObject({
  type: z.literal('plate'),
  width: positive('length').describe('Size along x. The plate is centred on the origin, in the plane z = 0.'),
  depth: positive('length').describe('Size along y.'),
  hole,
  ...meshing,
  focus,
});

const solidMeshing = {
  elements: z
    .enum(['hexahedra', 'wedges', 'tetrahedra', 'quadratic-tetrahedra'])
    .default('hexahedra')
    .describe('The others are made by splitting hexahedra.'),
  elementSize: meshing.elementSize,
};
const layers = z.int().min(1).optional().describe('Elements along z, where `elementSize` is not to decide it.');
const sector = z
  .enum(['whole', 'half', 'quarter'])
  .default('whole')
  .describe('For a symmetric model: a half keeps y from 0 up, and a quarter x too.');

const block = z.strictObject({
  type: z.literal('block'),
  width: positive('length').describe('Size along x. The block is centred on the z axis.'),
  depth: positive('length').describe('Size along y.'),
  height: positive('length').describe('Size along +z from z = 0.'),
  hole,
  ...solidMeshing,
  layers,
  focus,
});

const cylinder = z.strictObject({
  type: z.literal('cylinder'),
  diameter: positive('length').describe('Outer diameter.'),
  innerDiameter: positive('length').optional().describe('Makes it a thick tube.'),
  length: positive('length').describe('Length along +z from z = 0.'),
  sector,
  ...solidMeshing,
  layers,
});

const sphere = z.strictObject({
  type: z.literal('sphere'),
  diameter: positive('length').describe('Diameter. The sphere is centred on the origin.'),
  sector,
  ...solidMeshing,
});

const line = z.strictObject({
  type: z.literal('line'),
  points: z.array(vector('length')).min(2).describe('Positions `[x, y, z]`, joined by straight stretches.'),
  elementSize: meshing.elementSize.describe('Target length of an element. Default: one for each stretch.'),
});

const point = z.strictObject({ type: z.literal('point') }).describe('One node at the origin, for a point mass.');

const group = z.strictObject({
  type: z.literal('group'),
  mesh: z.string().describe('One of `meshes`. Parts made from one mesh share the nodes where they meet.'),
  groups: z
    .union([z.string(), z.array(z.string()).min(1)])
    .optional()
    .describe("The names of the mesh's groups to take. Default: all that suit the section."),
});

export const nodeNumber = z.int().min(1);
const mesh = z.strictObject({
  type: z.literal('mesh'),
  nodes: z.array(vector('length')).min(1).describe('Positions `[x, y, z]`. The first node is number 1.'),
  elements: z
    .array(z.array(nodeNumber).min(1).max(10))
    .min(1)
    .describe('Node numbers in order: 3 or 4 for a shell; 4, 5, 6, 8 or 10 for a solid; 2 for a line; 1 for a mass.'),
  sets: z.record(z.string(), z.array(nodeNumber).min(1)).default({}).describe('Named lists of node numbers.'),
});

export const shapeSchema = z.discriminatedUnion('type', [
  extrusion,
  plate,
  block,
  cylinder,
  sphere,
  line,
  point,
  mesh,
  group,
]);
export type Shape = z.output<typeof shapeSchema>;

/** A shape that is ready to mesh. Only a line may still lack its element size. */
export type SizedShape =
  | Extract<Shape, { type: 'line' | 'point' | 'mesh' | 'group' }>
  | (Exclude<Shape, { type: 'line' | 'point' | 'mesh' | 'group' }> & { elementSize: number });
export type ShapeOf<Type extends Shape['type']> = Extract<SizedShape, { type: Type }>;
