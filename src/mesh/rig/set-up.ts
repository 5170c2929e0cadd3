/** Writes a rig out as the walls, supports and end time that it stands for. */
import type { WallInput } from '../../scene/loads.ts';
import { InputError } from '../../scene/problems.ts';
import type { Scene } from '../../scene/read.ts';
import { isSlowRig, type Rig, type RigOf } from '../../scene/rig.ts';
import { structureMass, type Mesh, type RiggedScene } from '../model.ts';
import { placePlates, placeRollers, type Fixtures } from './fixtures.ts';
import { bowIfSlender, withWaviness } from './imperfection.ts';
import { bounceTime, pressSpeed, pressStep, RAMP, rampOver } from './pace.ts';

/** A dropped mass has the time to cross the specimen this many times at its first speed, and to bounce this often. */
const DROP_CROSSINGS = 4;
const DROP_BOUNCES = 5;

/** What a rig decides before the parts are meshed. */
export function prepareForRig(scene: Scene): Scene {
  const { rig, crush, contact, document } = scene;
  if (!rig) return scene;
  const hasOwnFriction = (document as { contact?: { friction?: unknown } }).contact?.friction !== undefined;
  return {
    ...scene,
    parts: withWaviness(scene),
    contact: contact && !hasOwnFriction ? { ...contact, friction: rig.friction } : contact,
    crush: { ...crush, quasiStatic: crush.quasiStatic ?? isSlowRig(rig) },
  };
}

/** The keys that the scene itself gives one of its walls. */
export function givenKeys({ document, walls }: Scene, name: string): Partial<WallInput> {
  const written = (document as { walls?: Record<string, object> }).walls?.[name] ?? {};
  return Object.fromEntries(Object.keys(written).map((key) => [key, walls[name][key as keyof WallInput]]));
}

interface Drive {
  motion: Partial<WallInput>;
  endTime: number;
  expectedTime: number;
}

function driveSlowly(
  scene: Scene,
  mesh: Mesh,
  fixtures: Fixtures,
  rig: RigOf<'press' | 'bend'>,
  given: Partial<WallInput>,
): Drive {
  const travel = rig.stroke! + (given.gap ?? 0);
  const speed = given.speed ?? pressSpeed(scene, mesh, fixtures, rig.stroke!) / rig.slowdown;
  const endTime = travel / (speed * (1 - RAMP / 2));
  return { motion: { speed, curve: rampOver(RAMP * endTime) }, endTime, expectedTime: endTime };
}

function drop(mesh: Mesh, fixtures: Fixtures, rig: RigOf<'drop' | 'bend'>, given: Partial<WallInput>): Drive {
  const { mass = rig.mass!, speed = rig.speed!, gap = 0 } = given;
  const bouncing = DROP_BOUNCES * bounceTime(mesh, fixtures, mass);
  const endTime = (gap + DROP_CROSSINGS * fixtures.loadPath) / speed + bouncing;
  return { motion: { mass, speed }, endTime, expectedTime: gap / speed + bouncing };
}

function refuseOddMotion(rig: Rig, name: string, { speed, mass, curve }: Partial<WallInput>): void {
  const refuse = (key: string, cause: string, mend: string) =>
    new InputError({ path: ['walls', name, key], cause, mend });
  if (speed !== undefined && speed <= 0)
    throw refuse('speed', 'it would never touch the specimen', 'Make it positive.');
  if (curve) throw refuse('curve', 'the rig drives this wall', 'Remove it, or set the test up without a rig.');
  if (mass && !('mass' in rig && rig.mass))
    throw refuse('mass', 'the rig is a slow test', 'Use a rig that drops a mass.');
}

/** Also says how long the run is likely to last. */
export function setUpRig(scene: Scene, mesh: Mesh): { scene: RiggedScene; expectedTime: number } {
  const { rig } = scene;
  if (!rig) return { scene: { ...scene, endTime: scene.endTime! }, expectedTime: scene.endTime! };
  if (!structureMass(mesh))
    throw new InputError({ path: ['rig'], cause: 'there is no part that can deform', mend: 'Add a specimen.' });

  bowIfSlender(scene, mesh);
  const fixtures = rig.type === 'bend' ? placeRollers(mesh, rig) : placePlates(mesh, rig);
  const [moving] = Object.keys(fixtures.walls);
  const given = givenKeys(scene, moving);
  refuseOddMotion(rig, moving, given);
  const isDropped = rig.type === 'drop' || (rig.type === 'bend' && !isSlowRig(rig));
  const drive = isDropped ? drop(mesh, fixtures, rig, given) : driveSlowly(scene, mesh, fixtures, rig, given);
  const walls = Object.entries(fixtures.walls).map(([name, wall]) => [
    name,
    { ...wall, ...(name === moving && drive.motion), ...givenKeys(scene, name) },
  ]);
  const step = isDropped || scene.massScaling ? undefined : pressStep(mesh);
  const endTime = scene.endTime ?? drive.endTime;
  return {
    scene: {
      ...scene,
      walls: { ...scene.walls, ...Object.fromEntries(walls) },
      supports: [...scene.supports, ...fixtures.supports],
      crush: { ...scene.crush, wall: scene.crush.wall ?? moving },
      massScaling: step
        ? { timeStep: (scene.timeStepScale * step) / Math.sqrt(1 + 2 * scene.damping.stiffness) }
        : scene.massScaling,
      endTime,
    },
    expectedTime: isDropped ? Math.min(drive.expectedTime, endTime) : endTime,
  };
}
