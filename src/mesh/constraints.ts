/** Supports, symmetry and prescribed motion, for each node and each rigid body. */
import { FREEDOMS, type MotionInput } from '../scene/loads.ts';
import { collect, InputError, within, type Problem } from '../scene/problems.ts';
import type { Curve } from '../scene/quantity.ts';
import type { SceneData } from '../scene/schema.ts';
import { selectWithBodies, splitByBody, type Bodies } from './bodies.ts';
import { differentiated, integrated } from './curves.ts';
import { refuseIfMoving } from './drives.ts';
import type { Constraints, Drive, Drives, Mesh, RiggedScene } from './model.ts';
import { partNodes } from './selection.ts';
import { cross, norm, range, subtract, vectorAt } from './vector.ts';

const GROUPS: Record<string, number> = { all: 0b111111, translation: 0b000111, rotation: 0b111000 };

const maskOf = (names: string[]) =>
  names.reduce((mask, name) => mask | (GROUPS[name] ?? 1 << FREEDOMS.findIndex((freedom) => freedom === name)), 0);

/** Movement along an axis, and turning about the other two. */
const mirrorMask = (axis: number) => (1 << axis) | (GROUPS.rotation & ~(8 << axis));

function spanAPlane({ positions, elementSize }: Mesh, nodes: number[]): boolean {
  const arms = nodes.map((node) => subtract(vectorAt(positions, node), vectorAt(positions, nodes[0])));
  const longest = arms.reduce((best, arm) => (norm(arm) > norm(best) ? arm : best));
  return arms.some((arm) => norm(cross(arm, longest)) > 1e-3 * elementSize * norm(longest));
}

const partly = (name: string) =>
  new InputError({
    cause: `it holds only some nodes of the rigid body "${name}", which is held at its centre of mass`,
    mend: 'Name the whole body, or use a joint.',
  });

function hold(mesh: Mesh, rigid: Bodies, held: Uint8Array, nodes: number[], mask: number): void {
  const split = splitByBody(rigid, nodes);
  for (const node of split.free) held[node] |= mask;
  for (const { body, nodes, whole } of split.rigid) {
    // Where the body cannot tilt, holding any node is holding its centre.
    const atCentre = whole || [0, 1, 2].every((axis) => !(mask & (1 << axis)) || !(mirrorMask(axis) & ~mask));
    if (atCentre) body.held |= mask;
    else if (!(GROUPS.translation & ~mask) && spanAPlane(mesh, nodes)) body.held = GROUPS.all;
    else throw partly(body.members[0].name);
  }
}

function holdPlanes(scene: SceneData, mesh: Mesh, rigid: Bodies, held: Uint8Array): void {
  const onPlane = (nodes: number[], axis: number, at: number) =>
    nodes.filter((node) => Math.abs(mesh.positions[3 * node + axis] - at) < 1e-3 * mesh.elementSize);
  for (const part of mesh.parts.filter(({ section }) => section.planar)) {
    const nodes = partNodes(part);
    hold(mesh, rigid, held, nodes, mirrorMask(2));
    if (part.section.thickness) continue;
    hold(mesh, rigid, held, part.rigid ? nodes : onPlane(nodes, 0, 0), mirrorMask(0));
  }
  collect(scene.symmetry, ({ normal, at }, index) => {
    const axis = FREEDOMS.indexOf(normal);
    const nodes = onPlane(range(0, mesh.nodeCount), axis, at);
    if (nodes.length) return hold(mesh, rigid, held, nodes, mirrorMask(axis));
    throw new InputError({ path: ['symmetry', index], cause: 'no node lies on the plane', mend: 'Check "at".' });
  });
}

/** Each kind of motion as a velocity. Errors have paths relative to the motion. */
function drivesOf(motion: MotionInput, index: number, endTime: number): (Drive | undefined)[] {
  const { curve, from, until = Infinity } = motion;
  const steady = (start: number): Curve => [
    [from, start],
    [from < endTime ? Math.min(until, endTime) : 2 * from, 1],
  ];
  const kinds = [
    { values: [...motion.velocity, ...motion.angularVelocity], curve, relative: false },
    {
      values: [...motion.displacement, ...motion.rotation],
      curve: differentiated(curve ?? steady(0)),
      relative: false,
    },
    {
      values: [...motion.acceleration, ...motion.angularAcceleration],
      curve: integrated(curve ?? steady(1), from, endTime),
      relative: true,
    },
  ];
  const refuse = (cause: string, mend: string) => new InputError({ cause, mend });
  if (until <= from) throw refuse('it ends before it begins', 'Make "until" later than "from".');

  if (curve?.[0][1] && kinds[1].values.some(Boolean)) {
    throw refuse('its curve does not start at 0, so the displacement would jump', 'Start it with [0, 0].');
  }
  const drives = FREEDOMS.map((name, freedom): Drive | undefined => {
    const given = kinds.filter(({ values }) => values[freedom] !== null);
    if (given.length > 1) throw refuse(`it prescribes ${name} twice`, 'Keep one; null leaves a direction free.');
    if (!given.length) return undefined;
    const [{ values, curve, relative }] = given;
    return { motion: index, base: 0, value: values[freedom]!, curve, relative, from, until };
  });
  if (!drives.some(Boolean))
    throw refuse('it prescribes nothing', 'Give a velocity, a displacement or an acceleration.');
  return drives;
}

/** Returns the freedoms that are then held. A supported one takes no drive, and is added to `supported`. */
function addDrives(held: number, own: Drives, given: (Drive | undefined)[], supported: Set<number>): number {
  given.forEach((drive, freedom) => {
    if (!drive) return;
    if (isSupported(held, own, freedom)) supported.add(freedom);
    else (own[freedom] ??= []).push(drive);
    held |= 1 << freedom;
  });
  return held;
}

/** Each freedom's drives are as the scene gives them, until `combineDrives` puts them in sequence. */
export function buildConstraints(scene: RiggedScene, mesh: Mesh, rigid: Bodies, doubts: Problem[]): Constraints {
  const held = new Uint8Array(mesh.nodeCount);
  holdPlanes(scene, mesh, rigid, held);
  collect(scene.supports, ({ nodes, fix }, index) =>
    within(['supports', index, 'nodes'], () =>
      hold(mesh, rigid, held, selectWithBodies(mesh, rigid, nodes).nodes, maskOf([fix].flat())),
    ),
  );

  const drives: Constraints['drives'] = new Map();
  collect(scene.motions, (motion, index) =>
    within(['motions', index], () => {
      const given = drivesOf(motion, index, scene.endTime);
      const split = splitByBody(rigid, within(['nodes'], () => selectWithBodies(mesh, rigid, motion.nodes)).nodes);
      if (
        given.slice(3).some((drive) => drive?.value) &&
        !split.rigid.length &&
        !split.free.some((node) => mesh.turns[node])
      ) {
        const cause = 'its nodes have no rotations of their own, so it turns nothing';
        doubts.push({ path: ['motions', index], cause, mend: 'Make them one of "rigidBodies", and turn that.' });
      }
      const supported = new Set<number>();
      for (const node of split.free) {
        const own = drives.get(node) ?? [];
        held[node] = addDrives(held[node], own, given, supported);
        if (own.length) drives.set(node, own);
      }
      for (const { body, whole } of split.rigid) {
        if (!whole) throw partly(body.members[0].name);
        body.held = addDrives(body.held, body.drives, given, supported);
      }
      for (const freedom of supported) refuseIfMoving(given[freedom]!, freedom, scene.endTime);
    }),
  );
  return { held, drives };
}

/** A supported freedom starts at rest, whatever its part's velocity. */
export const isSupported = (held: number, drives: Drives | undefined, freedom: number) =>
  (held & (1 << freedom)) !== 0 && !drives?.[freedom];
