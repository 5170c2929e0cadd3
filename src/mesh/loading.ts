/** Tells what kind of test a model is. */
import type { Moving } from './gauge.ts';
import { ownMasses, type Gauge, type Loading } from './model.ts';
import { extentAlong, partNodes } from './selection.ts';
import { partsNamed } from './specimen.ts';
import { cross, dot, range, subtract, unit, vectorAt } from './vector.ts';

/** A slow test strains its specimen at 0.001 /s. In /ms. */
const SLOW_RATE = 1e-6;
/** No testing machine is faster than this, in m/s, so a slow test above it has been hastened. */
export const FASTEST_PRESS = 0.1;
/** A striker that covers less than this share of the specimen's width bends or dents it. */
const NARROW = 0.5;
/** Supports feel the striker's own force only if what lies between them is this much lighter. */
const LIGHT = 0.1;

/** A load that is driven, with nothing thrown or dropped, stands for a press. */
export function isQuasiStatic({ scene, walls, velocities, drives, bodies }: Moving): boolean {
  const driven =
    drives.size > 0 || bodies.some(({ drives }) => drives.length) || walls.some(({ speed }) => speed !== 0);
  const thrown = velocities.some(Boolean) || walls.some(({ mass }) => mass !== undefined);
  return scene.crush.quasiStatic ?? (driven && !thrown);
}

/** A scene that says it is a slow test has its materials strained at such a test's rate, however fast it is solved. */
export function chooseTimeScale({ scene }: Moving, { specimen }: Gauge, topSpeed: number): number {
  if (!scene.crush.quasiStatic || topSpeed <= FASTEST_PRESS) return 1;
  const length = scene.rig?.type === 'bend' ? scene.rig.span : specimen.length;
  return topSpeed / (SLOW_RATE * Math.max(length, 1));
}

function findKind(model: Moving, gauge: Gauge): Loading['kind'] {
  const { positions, walls } = model;
  const specimen = partsNamed(model, gauge.specimen.parts!).flatMap(partNodes);
  const across = [gauge.lateralAxis, cross(gauge.lateralAxis, gauge.direction)];
  const widthsOf = (nodes: number[]) =>
    across.map((axis) => extentAlong(positions, nodes, axis)).map(([low, high]) => high - low);
  const widths = widthsOf(specimen);
  const wall = walls[gauge.wall ?? -1];
  if (wall && !gauge.force.contact) return wall.round && wall.round.radius < Math.max(...widths) ? 'bending' : 'crush';

  const striking = gauge.displacement.nodes;
  const own = new Set(striking);
  if (!striking.length || specimen.every((node) => own.has(node))) return 'other';
  if (widthsOf(striking).some((width, i) => width < NARROW * widths[i])) return 'bending';
  const middleOf = (nodes: number[]) => extentAlong(positions, nodes, gauge.direction).reduce((a, b) => a + b);
  // Otherwise the end is pulled away.
  return middleOf(striking) < middleOf(specimen) ? 'crush' : 'other';
}

function findStriker(model: Moving, { direction, force, displacement, wall: struck }: Gauge): Loading['striker'] {
  const { scene, walls, bodies, bodyOf, velocities } = model;
  const gravity = dot(scene.gravity, direction);
  const platen = walls[displacement.wall ?? struck ?? -1];
  if (platen && (platen.mass || platen.speed))
    return platen.mass ? { mass: platen.mass, speed: platen.speed, gravity } : undefined;
  if (scene.motions.length) return undefined;

  const masses = ownMasses(model);
  const nodes = force.contact ? force.nodes : range(0, model.nodeCount);
  const pieces = [
    ...nodes
      .filter((node) => bodyOf[node] < 0)
      .map((node) => ({ mass: model.nodeMass[node] || masses[node], velocity: vectorAt(velocities, node) })),
    ...[...new Set(nodes.map((node) => bodies[bodyOf[node]]))].filter((body) => body && body.held !== 63),
  ];
  const thrown = pieces.filter(({ velocity }) => force.contact || dot(velocity, direction) > 0);
  const massOf = (items: typeof pieces) => items.reduce((sum, { mass }) => sum + mass, 0);
  const mass = massOf(thrown);
  if (!mass || massOf(pieces) > (1 + LIGHT) * mass || (force.wall === undefined && !force.nodes.length))
    return undefined;
  const momentum = thrown.reduce((sum, { mass, velocity }) => sum + mass * dot(velocity, direction), 0);
  return momentum > 0 || gravity > 0 ? { mass, speed: momentum / mass, gravity } : undefined;
}

/** Between two rollers that hold the specimen, with the punch half way. */
function findSpan({ walls }: Moving, { base, wall, direction }: Gauge): number | undefined {
  const rollers = base?.walls.map((index) => walls[index]) ?? [];
  if (base?.nodes.length || rollers.length !== 2 || !rollers.every(({ round }) => round?.axis)) return undefined;
  const along = unit(cross(rollers[0].round!.axis!, direction));
  const [left, right] = rollers.map(({ point }) => dot(subtract(point, walls[wall!].point), along));
  const span = Math.abs(right - left);
  return Math.abs(left + right) < 0.01 * span ? span : undefined;
}

export function describeLoading(model: Moving, gauge: Gauge): Loading {
  const { rig, crush } = model.scene;
  const striker = findStriker(model, gauge);
  const span = findSpan(model, gauge);
  return {
    kind: rig?.type === 'bend' ? 'bending' : findKind(model, gauge),
    isSlow: isQuasiStatic(model),
    elementSize: model.elementSize,
    ...(crush.filter && { filter: crush.filter }),
    ...(striker && { striker }),
    ...(span && { span }),
  };
}
