/** The test machine: what holds the specimen, what loads it, and for how long. */
import { z } from 'zod';
import { complain, direction, positive, quantity } from './quantity.ts';

const stroke = positive('length').describe('How far it travels after first touch.');
const mass = positive('mass').describe('The mass that is dropped.');
const speed = positive('speed').describe('Its speed at first touch.');

const friction = z
  .number()
  .min(0)
  .max(10)
  .default(0.2)
  .describe('Coulomb friction against the rig, and within the specimen unless `contact` gives its own.');

const slowdown = z
  .number()
  .min(0.1)
  .max(1000)
  .default(1)
  .describe('Solves a slow test this many times more slowly. It is raised by itself where inertia has mattered.');

const axisDirection = direction().superRefine((given, context) => {
  if (given.filter(Boolean).length > 1)
    complain(
      context,
      'it is not along an axis',
      'Give one such as [-1, 0, 0], and turn the parts or incline the platen.',
    );
});

const crushing = {
  direction: axisDirection.default([0, 0, -1]).describe('The way that the platen travels, along x, y or z.'),
  angle: quantity('angle').default(0).describe("Inclines the platen's face, about y; about x if it travels along y."),
  friction,
  base: z
    .enum(['fixed', 'pinned', 'free'])
    .default('fixed')
    .describe('The far end stands on a plate. It is clamped there, held but free to turn, or held by friction alone.'),
};

const press = z
  .strictObject({ type: z.literal('press'), stroke, ...crushing, slowdown })
  .describe('A slow crush between two plates.');

const drop = z
  .strictObject({ type: z.literal('drop'), mass, speed, ...crushing })
  .describe('A guided mass strikes the specimen. The run ends once it has rebounded or bottomed out.');

const bend = z
  .strictObject({
    type: z.literal('bend'),
    span: positive('length').describe("Between the two supports, about the middle of the specimen's longest side."),
    stroke: stroke
      .optional()
      .describe('How far the punch travels. With a mass, how far it may: default half the span.'),
    mass: mass.optional().describe('Makes the punch a dropped mass.'),
    speed: speed.optional(),
    direction: axisDirection
      .optional()
      .describe('The way that the punch travels, along x, y or z. Default: -z, or -y if the specimen lies along z.'),
    punchDiameter: positive('length').optional().describe("Default: the specimen's depth, and at least five elements."),
    supportDiameter: positive('length').optional().describe("Default: the punch's."),
    friction,
    slowdown,
  })
  .superRefine(({ stroke, mass, speed }, context) => {
    if (mass && !speed) complain(context, 'a dropped mass needs it', 'Add it.', ['speed']);
    if (speed && !mass) complain(context, 'a speed needs it', 'Add it, or remove the speed for a slow test.', ['mass']);
    if (!mass && !speed && !stroke) complain(context, 'it is missing', 'Add it, or a mass and a speed.', ['stroke']);
  })
  .describe('Three-point bending on rollers, slow or dropped.');

export const rigSchema = z.discriminatedUnion('type', [press, drop, bend]);
export type Rig = z.output<typeof rigSchema>;
export type RigOf<Type extends Rig['type']> = Extract<Rig, { type: Type }>;

export const isSlowRig = (rig: Rig) => rig.type === 'press' || rig.mass === undefined;

/** The walls that a scene's rig brings, with the one that moves first. `document` is the scene as written. */
export function rigWallNames(document: object): string[] {
  const { rig } = document as { rig?: { type?: unknown } };
  if (!rig) return [];
  return rig.type === 'bend' ? ['punch', 'front', 'back'] : ['platen', 'base'];
}

/** A scene may give a few keys of a rig's wall. The rig places it, so it gets a place here only to pass the check. */
export function withRigWallsPlaced(document: Record<string, unknown>): Record<string, unknown> {
  const walls = document.walls as Record<string, unknown> | undefined;
  const given = rigWallNames(document).filter((name) => walls?.[name] instanceof Object);
  if (!given.length) return document;
  const placed = given.map((name) => [name, { at: [0, 0, 0], ...(walls![name] as object) }]);
  return { ...document, walls: { ...walls, ...Object.fromEntries(placed) } };
}
