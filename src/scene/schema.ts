/** The scene: everything that a run needs. */
import { z } from 'zod';
import { materialSchema } from '../materials/registry.ts';
import { testSchema } from './coupons.ts';
import {
  contactSchema,
  jointSchema,
  massSchema,
  rigidBodySchema,
  rigidSchema,
  tieSchema,
  weldsSchema,
} from './connections.ts';
import {
  launch,
  loadSchema,
  motionSchema,
  relaxationSchema,
  supportSchema,
  symmetrySchema,
  temperatureSchema,
  velocitySchema,
  wallSchema,
} from './loads.ts';
import { meshSchema } from './mesh-data.ts';
import { probeSchema } from './probes.ts';
import { rigSchema } from './rig.ts';
import { selectionSchema } from './selections.ts';
import { direction, notNegative, positive, vector } from './quantity.ts';
import { sectionSchema } from './sections.ts';
import { shapeSchema } from './shapes.ts';
import { UNIT_SYSTEM_NAMES } from './units.ts';

/** The newest scene format that this release reads. */
export const SCENE_FORMAT = 1;

export const FILTERS = ['CFC 60', 'CFC 180', 'CFC 600', 'CFC 1000', 'none'] as const;
export type Filter = (typeof FILTERS)[number];

const partSchema = z.strictObject({
  shape: shapeSchema.describe('Its geometry and mesh.'),
  section: sectionSchema.describe('Its kind of element, and what that is made of.'),
  rotation: vector('angle').default([0, 0, 0]).describe('Turns the shape about x, then y, then z.'),
  position: vector('length').default([0, 0, 0]).describe("Then moves the shape's origin here."),
  ...launch,
  rigid: z.union([z.boolean(), rigidSchema]).default(false).describe('It moves as one body, and does not deform.'),
  joinedTo: z
    .array(z.string())
    .default([])
    .describe('Parts with which it shares every node that lies on one of theirs.'),
});
export type Part = z.output<typeof partSchema>;

const crushSchema = z.strictObject({
  wall: z.string().optional().describe('The wall that measures force. Default: the first that moves, else the first.'),
  force: z
    .enum(['wall', 'motions', 'supports', 'contact'])
    .optional()
    .describe("Where the force is taken. Default: the first of these that the scene has, but an impactor's contact."),
  impactor: z
    .string()
    .optional()
    .describe('The part that strikes. Default: the first rigid one that moves, if no wall does.'),
  nodes: selectionSchema.optional().describe('Measure displacement as the mean over these nodes.'),
  direction: direction().optional().describe('Direction of the crush, where no wall gives it.'),
  parts: z
    .array(z.string())
    .min(1)
    .optional()
    .describe('The parts whose mass counts in the SEA. Default: those that absorb, and not a striker or a fixture.'),
  filter: z
    .enum(FILTERS)
    .optional()
    .describe(
      'SAE J211 class for the filtered force and the peak. Default: none in a slow test, else CFC 600 if the load lasts long enough.',
    ),
  quasiStatic: z
    .boolean()
    .optional()
    .describe(
      "The run stands for a slow test, so its inertia is checked. Default: if the load is driven and nothing is thrown. Stated, it also gives the materials a slow test's rate.",
    ),
});

export const sceneSchema = z.strictObject({
  $schema: z.string().optional().describe('Where an editor finds the JSON Schema.'),
  format: z.literal(SCENE_FORMAT).default(SCENE_FORMAT).describe('The scene format.'),
  title: z.string().optional().describe("The name in the page and the plots. Default: the file's name."),
  description: z.string().optional().describe('A sentence for the gallery.'),
  units: z.enum(UNIT_SYSTEM_NAMES).optional().describe('The units of bare numbers. Bare angles are degrees.'),
  include: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe('Files, by their path from this one, whose keys it starts from. Objects merge; later values win.'),
  materials: z.record(z.string(), materialSchema).describe('Materials by name.'),
  meshes: z.record(z.string(), meshSchema).default({}).describe('Meshes from other tools, by name.'),
  parts: z.record(z.string(), partSchema).describe('Parts by name.'),
  rig: rigSchema.optional().describe('Sets up the test: its supports, walls, end time and filter.'),
  supports: z.array(supportSchema).default([]).describe('Nodes that are held.'),
  motions: z.array(motionSchema).default([]).describe('Nodes that are driven.'),
  symmetry: z.array(symmetrySchema).default([]).describe('Mirror planes, which hold the nodes on them.'),
  velocities: z.array(velocitySchema).default([]).describe("Initial velocities in place of the parts'. The last wins."),
  loads: z.array(loadSchema).default([]).describe('Forces, pressures and body accelerations.'),
  temperatures: z
    .array(temperatureSchema)
    .default([])
    .describe('Temperatures in time, for the materials that read them. The last wins.'),
  masses: z.array(massSchema).default([]).describe('Mass added to nodes.'),
  rigidBodies: z.record(z.string(), rigidBodySchema).default({}).describe('Groups of nodes that move as one, by name.'),
  joints: z.array(jointSchema).default([]).describe('Joints between rigid bodies.'),
  ties: z.array(tieSchema).default([]).describe('Nodes that are glued to the faces of other parts.'),
  welds: z.record(z.string(), weldsSchema).default({}).describe('Rows of spot welds by name. Each becomes a part.'),
  walls: z
    .record(z.string(), wallSchema)
    .default({})
    .describe("Rigid planes, spheres and cylinders by name. Keys given for a rig's wall replace the rig's."),
  contact: z
    .union([z.literal(false), contactSchema])
    .prefault({})
    .describe('Contact within and between all parts; `false` turns it off.'),
  gravity: vector('acceleration').default([0, 0, 0]).describe('Acts on the parts and on walls with a mass.'),
  damping: z
    .strictObject({
      mass: notNegative('rate')
        .default(0)
        .describe("Force per momentum. Twice a mode's angular frequency is critical."),
      stiffness: z
        .number()
        .min(0)
        .max(0.5)
        .default(0)
        .describe("Share of critical damping at the mesh's highest frequency."),
    })
    .prefault({})
    .describe('Damping of the whole model.'),
  relaxation: relaxationSchema
    .optional()
    .describe('First brings the model to rest under gravity and the loads as they are at time 0: a preload.'),
  probes: z.record(z.string(), probeSchema).default({}).describe('More curves to record, by name.'),
  crush: crushSchema.prefault({}).describe('What the force, displacement and SEA curves measure.'),
  leftOut: z
    .array(z.string())
    .default([])
    .describe('What its deck or its meshes have that was not read. The verdict holds it against the run.'),
  test: testSchema.optional().describe('A measured result to show beside the run.'),
  endTime: positive('time').optional().describe('How long to simulate. A scene needs it unless it has a `rig`.'),
  massScaling: z
    .strictObject({ timeStep: positive('time').optional().describe('The step to keep. Default: the first.') })
    .optional()
    .describe('Adds mass to just those elements that would need a shorter step, as they come to need it.'),
  longestStep: positive('time').optional().describe('No time step is longer than this.'),
  timeStepScale: z.number().min(0.01).max(2).default(0.95).describe('The step as a fraction of the stable one.'),
});

/** A checked scene, with every quantity in mm, ms and g and every angle in radians. */
export type SceneData = z.output<typeof sceneSchema>;
