import { hasSurface, type Model } from '../mesh/model.ts';
import type { Features } from '../shaders/features.ts';
import { FIRM_WALL_MASS } from '../shaders/nodes/wall-firmness.wgsl.ts';

const isPlain = ({ parts, bodies, ties, loads, frictions }: Model) =>
  parts.every(({ section }) => section.family === 'shell' && !section.planar) &&
  !bodies.length &&
  !ties.length &&
  !loads.length &&
  !frictions;

export const hasSolids = ({ parts }: Model) =>
  parts.some(({ section }) => section.family === 'solid' && !section.planar);

/** Whether it has contact, and anything with faces for that. */
export const canTouch = ({ scene, parts }: Model) => scene.contact !== false && parts.some(hasSurface);

const needsSurvey = ({ walls, mass, startingAddedMass }: Model) =>
  walls.some((wall) => wall.meetsFaces || (wall.mass ?? Infinity) < FIRM_WALL_MASS * (mass + startingAddedMass));

export function featuresOf(models: Model[]): Features {
  const any = (has: (model: Model) => unknown) => models.some(has);
  return {
    contact: any(canTouch),
    drives: any(({ drives }) => drives.size),
    softWalls: any(({ walls }) => walls.some(({ curve }) => curve)),
    roundWalls: any(({ walls }) => walls.some(({ round }) => round)),
    wallSurvey: any(needsSurvey),
    curvedSpeeds: any(({ walls }) => walls.some(({ speedCurve }) => speedCurve)),
    crushFront: any(({ front }) => front),
    massScaled: any(({ scaledStep }) => scaledStep),
    accelerations: any(({ accelerations }) => accelerations.length),
    steadyForces: any(
      ({ scene, accelerations, loads }) => scene.gravity.some(Boolean) || accelerations.length || loads.length,
    ),
    temperatures: any(({ temperatures }) => temperatures),
    nodeGroups: any(({ nodeGroups }) => nodeGroups.length),
    mixed: !models.every(isPlain),
    solidContact: any((model) => canTouch(model) && hasSolids(model)),
    bodies: any(({ bodies }) => bodies.length),
    joints: any(({ joints }) => joints.length),
    ties: any(({ ties }) => ties.length),
    striking: any(({ gauge }) => gauge.force.contact),
    nodeForces: any(({ probes }) => probes.some(({ type }) => type === 'contact' || type === 'reaction')),
  };
}
