/** What a part's elements are, and what they are made of. */
import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { beam, cable, failedPoints, spring, truss, weld } from './line-sections.ts';
import { complain, direction, layupNotation, notNegative, positive, quantity, vector } from './quantity.ts';

const points = z.int().min(1).max(10).optional();

const ply = z.strictObject({
  material: z.string().optional().describe("Default: the section's."),
  angle: quantity('angle')
    .default(0)
    .describe("From the section's `axis` to direction 1, anticlockwise about the normal."),
  thickness: positive('length')
    .optional()
    .describe("Default: `plyThickness`, or an equal share of what is left of the section's."),
  points: points.describe("Default: the section's."),
});

const solidControls = {
  hourglassControl: z
    .enum(['stiffness', 'viscous'])
    .default('stiffness')
    .describe('For one-point elements. Viscous control suits ballistic speeds, and creeps under slow loads.'),
  hourglass: z.number().min(0).max(1).default(0.1).describe('Its coefficient. A stiffness of 1 bends a cube exactly.'),
  bulkViscosity: z
    .strictObject({
      quadratic: z.number().min(0).max(10).default(1.5).describe('Spreads a shock over a few elements.'),
      linear: z.number().min(0).max(1).default(0.06).describe('Damps the ringing behind it.'),
    })
    .prefault({})
    .describe('A pressure that resists fast compression.'),
};

const continuum = {
  material: z.string().describe('The name of a material.'),
  axis: direction()
    .optional()
    .describe(
      "The material's direction 1, in the shape's axes. Default: x. In a slice it may be z; direction 3 is then y.",
    ),
  ...solidControls,
};
const solidFormulation = z
  .enum(['one-point', 'selectively-reduced'])
  .default('one-point')
  .describe('The hexahedron: one point with hourglass control, or eight that share one pressure.');

const plyNumber = z.int().min(1);
const stack = z
  .strictObject({
    elements: z
      .enum(['solids', 'shells'])
      .describe('A solid for each ply, or a shell for each run of plies between interfaces.'),
    interface: z.string().optional().describe('A cohesive material. Without one, solid plies share their nodes.'),
    after: z
      .array(plyNumber)
      .min(1)
      .optional()
      .describe('Interfaces lie only above these plies, counted from 1. Default: all.'),
    cracks: z
      .array(
        z.strictObject({
          after: plyNumber.optional().describe('The ply below it. Default: every interface.'),
          box: z
            .tuple([vector('length'), vector('length')])
            .describe('Two corners, in global axes, of a box about that stretch of the mid-surface.'),
        }),
      )
      .default([])
      .describe('Where the plies start unbonded.'),
    solid: z
      .strictObject({ formulation: solidFormulation, ...solidControls })
      .prefault({})
      .describe('As in a solid section.'),
  })
  .superRefine(({ elements, interface: bond, after }, context) => {
    if (bond === undefined && (elements === 'shells' || after))
      complain(context, 'it is missing', 'Name a cohesive material.', ['interface']);
  });
export type StackInput = z.output<typeof stack>;

const shell = z.strictObject({
  type: z.literal('shell'),
  material: z.string().optional().describe('The name of a material, for the wall or for plies that name none.'),
  thickness: positive('length').optional().describe('Thickness of the whole wall. A layup may give it by its plies.'),
  layup: z
    .union([layupNotation(), z.array(ply).min(1).max(LIMITS.plies)])
    .optional()
    .describe('Plies along the normal, so from the inside of a tube out: a list, or text such as `[0/45/-45/90]2s`.'),
  plyThickness: positive('length').optional().describe('Thickness of each ply that gives none.'),
  axis: direction()
    .optional()
    .describe(
      "The 0 degree direction in the shape's axes, projected on each element. Default: z for an extrusion, else x.",
    ),
  points: points.describe(
    'Gauss points through the wall (default 5; 1 gives no bending), or through each ply (default 1, or 2 if it is over a seventh of the wall).',
  ),
  formulation: z
    .enum(['belytschko-tsay', 'fully-integrated'])
    .default('belytschko-tsay')
    .describe('The quadrilateral: one point in its plane, or four with assumed strains.'),
  shearFactor: z
    .number()
    .positive()
    .max(1)
    .optional()
    .describe('A uniform transverse shear correction. Default: 5/6, or that of laminated shell theory for a layup.'),
  thicknessChange: z
    .boolean()
    .default(true)
    .describe('Let isotropic materials thin and thicken as they strain. Rubber always does, and fabric never.'),
  hourglass: z.number().min(0).max(0.2).default(0.1).describe('Hourglass stiffness coefficient.'),
  failedPoints,
  stack: stack
    .optional()
    .describe('Meshes the plies apart, so that they can delaminate. Each layer and interface becomes a part.'),
});
export type ShellInput = z.output<typeof shell>;

const wall = shell.pick({
  material: true,
  thickness: true,
  layup: true,
  plyThickness: true,
  axis: true,
  thicknessChange: true,
  failedPoints: true,
}).shape;

const membrane = z
  .strictObject({ type: z.literal('membrane'), ...wall })
  .describe('A sheet with no bending stiffness, integrated at four points.');

const planeStress = z
  .strictObject({ type: z.literal('plane-stress'), ...wall, hourglass: shell.shape.hourglass })
  .describe('A thin sheet that stays in the plane z = 0.');

const solid = z.strictObject({
  type: z.literal('solid'),
  ...continuum,
  normal: z
    .union([direction(), z.literal('element')])
    .optional()
    .describe(
      "The material's direction 3, in the shape's axes; or `element`, from each one's bottom face to its top. Default: z.",
    ),
  formulation: solidFormulation,
  failedPoints,
});

const planeStrain = z
  .strictObject({
    type: z.literal('plane-strain'),
    ...continuum,
    thickness: positive('length').describe('The length along z that it stands for.'),
  })
  .describe('A slice of a long body, in the plane z = 0.');

const axisymmetric = z
  .strictObject({ type: z.literal('axisymmetric'), ...continuum })
  .describe(
    'The section of a body of revolution about y, in the plane z = 0 at x from 0 up. Forces are for the whole ring.',
  );

const cohesive = z
  .strictObject({
    type: z.literal('cohesive'),
    material: z.string().describe('The name of a cohesive material.'),
    between: z
      .enum(['solids', 'shells'])
      .default('solids')
      .describe('Between shells it gives their nodes moments too.'),
    failedPoints,
  })
  .describe('Hexahedra or wedges, which may be flat, that bond their bottom face to their top. They have no mass.');

const mass = z.strictObject({
  type: z.literal('mass'),
  mass: positive('mass').describe('Of each point.'),
  inertia: notNegative('inertia').default(0).describe('About any axis through it.'),
});

export const sectionSchema = z.discriminatedUnion('type', [
  shell,
  membrane,
  solid,
  planeStress,
  planeStrain,
  axisymmetric,
  beam,
  truss,
  cable,
  spring,
  weld,
  cohesive,
  mass,
]);
export type SectionInput = z.output<typeof sectionSchema>;
export type SectionOf<Type extends SectionInput['type']> = Extract<SectionInput, { type: Type }>;
