/** *RIGIDWALL_. */
import { add, boundsOf, cross, dot, norm, scale, subtract, unit, type Vec3 } from '../../../mesh/vector.ts';
import type { Curve } from '../../../scene/quantity.ts';
import type { Entry } from '../entry.ts';
import { directionOf, GLOBAL, ORIGIN } from '../geometry.ts';
import { historyOf, isConstant, rising } from './curves.ts';
import { given, type Draft, type Translation } from './translation.ts';

type Wall = Draft['walls'][string];

/** The most that a scene takes, and enough to stop any sliding. */
const STICKING = 10;
/** A node this far behind a wall, as a share of the model's size, is there by rounding. */
const ROUNDING = 1e-4;

function frictionOf(entry: Entry): number {
  const friction = entry.get('fric');
  if (friction > 1) throw entry.unsupported(`FRIC = ${friction}, which welds nodes to it, has no counterpart`);
  if (friction === 1) entry.replace(`FRIC = 1, which stops all sliding, becomes a friction of ${STICKING}`);
  return friction === 1 ? STICKING : friction;
}

/** A planar wall does not meet rigid bodies unless RWPNAL says so. */
function trackedNodes(translation: Translation, entry: Entry, all: number[]): number[] {
  const { sets, geometry } = translation.mesh;
  const exempt = new Set(entry.get('nsidex') ? sets.list('node', entry, 'nsidex') : []);
  const isInside = entry.get('boxid') ? geometry.box(entry, 'boxid') : () => true;
  const named = entry.get('nsid') ? sets.list('node', entry, 'nsid') : all;
  const nodes = named.filter((node) => translation.live[node] && !exempt.has(node) && isInside(node));
  const penalty = translation.deck.control('CONTROL_CONTACT')?.get('rwpnal');
  if (penalty || entry.name !== 'RIGIDWALL_PLANAR') return nodes;
  const deformable = nodes.filter((node) => !translation.bodyAt.has(node));
  if (deformable.length < nodes.length) entry.note('used', 'rigid bodies pass through it, since RWPNAL is 0');
  return deformable;
}

/** Keeps to the nodes that start in front of a finite wall. */
function withinEdges({ mesh: { geometry } }: Translation, entry: Entry, normal: Vec3): (arm: Vec3) => boolean {
  const [head, lengths] = [geometry.point(entry, 'xhev'), [entry.get('lenl'), entry.get('lenm')]];
  if (!lengths.some(Boolean)) return () => true;
  entry.replace('a finite wall has no edges, and meets the nodes that start in front of it');
  const along = directionOf(entry, subtract(head, geometry.point(entry, 'xt')), 'its edge');
  const edges = [along, cross(normal, along)];
  return (arm) => edges.every((edge, i) => !lengths[i] || Math.abs(dot(arm, edge) / lengths[i] - 0.5) <= 0.5 + 1e-9);
}

/** A wall's greatest velocity, and the share of it that it has in time. */
function motionOf(translation: Translation, entry: Entry, normal: Vec3): { velocity: Vec3; curve?: Curve } {
  if (!entry.has('MOTION')) return { velocity: scale(normal, entry.has('MOVING') ? entry.get('v0') : 0) };
  const isDisplacement = entry.get('opt') === 1;
  const direction = directionOf(entry, translation.mesh.geometry.turn(entry, entry.vector('vx')), 'its motion');
  const { speed, curve } = speedOf(translation, entry, isDisplacement);
  return { velocity: scale(direction, speed), curve };
}

/** The greatest speed that the curve in LCID gives, and the share of it in time. */
export function speedOf(
  translation: Translation,
  entry: Entry,
  isDisplacement: boolean,
): { speed: number; curve?: Curve } {
  const history = historyOf(translation, entry, isDisplacement ? 'length' : 'speed', { holds: isDisplacement });
  if (!history?.curve) return { speed: history?.factor ?? 0 };
  if (isDisplacement && history.curve[0][1])
    throw entry.fault('its displacement does not start at 0', 'Start its curve there.');
  const speeds = isDisplacement ? slopesOf(history.curve, translation.endTime) : history.curve;
  const speed = speeds.reduce((most, [, one]) => (Math.abs(one) > Math.abs(most) ? one : most), 0);
  return { speed, curve: isConstant(speeds) ? undefined : speeds.map(([time, one]) => [time, one / speed]) };
}

/** The rate of a curve that holds its end values. */
function slopesOf(curve: Curve, endTime: number): Curve {
  const [[start], [end]] = [curve[0], curve.at(-1)!];
  const steps = curve.slice(1).flatMap(([time, y], i) => {
    const slope = (y - curve[i][1]) / (time - curve[i][0]);
    return [curve[i][0], time].map((at): Curve[number] => [at, slope]);
  });
  if (start > 0) steps.unshift([start, 0]);
  if (end < endTime) steps.push([end, 0]);
  return rising(steps);
}

/** A wall as a deck gives it. */
export interface WallSpec {
  point: Vec3;
  /** Of a plane, or along a cylinder; zeros for a sphere. */
  normal: Vec3;
  radius?: number;
  /** The way that it can move, of unit length, and its speed that way. */
  heading?: Vec3;
  speed: number;
  tracked: number[];
  id?: number;
  title: string;
  rest: Partial<Wall>;
}

/** A plane that moves askew to its normal is an inclined wall. */
function planeWall(entry: Entry, at: Vec3, { normal, heading = normal, speed, rest }: WallSpec): Wall {
  const along = dot(heading, normal);
  const [direction, tiltAxis] = [scale(heading, Math.sign(along)), scale(cross(heading, normal), Math.sign(along))];
  if (norm(cross(heading, normal)) < 1e-6 || Math.abs(along) < 0.02) {
    if (rest.friction && Math.abs(along) < 0.02) entry.replace('it moves only along its normal');
    return { at, direction: normal, ...given({ speed: speed * along }) };
  }
  const angle = (Math.atan2(norm(tiltAxis), Math.abs(along)) * 180) / Math.PI;
  return { at, direction, angle, tiltAxis: unit(tiltAxis), ...given({ speed: speed * Math.sign(along) }) };
}

/** `all` are the scene's nodes. */
export function placeWall(translation: Translation, entry: Entry, spec: WallSpec, all: number[]): void {
  const { point, normal, radius, tracked } = spec;
  const { geometry, bulk } = translation.mesh;
  const bounds = boundsOf(bulk.positions, all);
  const across = (arm: Vec3) => subtract(arm, scale(normal, dot(arm, normal)));
  const gaps = tracked.map((node) => {
    const arm = subtract(geometry.at(node), point);
    return radius === undefined ? dot(arm, normal) : norm(across(arm)) - radius;
  });
  const slack = ROUNDING * norm(subtract(...bounds));
  const nodes = tracked.filter((_, i) => gaps[i] >= -slack);
  if (nodes.length < tracked.length)
    entry.replace(`${tracked.length - nodes.length} nodes start behind it, and do not meet it`);
  if (!nodes.length) return entry.replace('no node can meet it, so it is left out');
  const overlap = gaps.reduce((most, gap) => (gap >= -slack ? Math.max(most, -gap) : most), 0);

  let wall: Wall;
  if (radius === undefined) wall = planeWall(entry, subtract(point, scale(normal, overlap)), spec);
  else {
    const diameter = 2 * (radius - overlap);
    const facing = spec.heading ?? [across(subtract(scale(add(...bounds), 0.5), point)), GLOBAL[2]].find(norm)!;
    const shape = norm(normal)
      ? { type: 'cylinder' as const, diameter, axis: normal }
      : { type: 'sphere' as const, diameter };
    wall = { shape, at: point, direction: unit(facing), ...given({ speed: spec.speed }) };
  }
  const name = translation.names.take('wall', spec.id ?? Object.keys(translation.scene.walls).length + 1, spec.title);
  const only = nodes.length < all.length && translation.select(nodes, 'meeting', name);
  translation.put('walls', name, { ...wall, meets: 'nodes', ...given({ ...spec.rest, nodes: only }) }, entry.place());
  if (spec.id) translation.wallsById.set(spec.id, name);
}

function addWall(translation: Translation, entry: Entry, all: number[]): void {
  const { geometry } = translation.mesh;
  const [point, head] = [geometry.point(entry, 'xt'), geometry.point(entry, 'xh')];
  const radius = ['radsph', 'radcyl'].filter((field) => entry.declares(field)).map((field) => entry.get(field))[0];
  const normal = entry.declares('radsph') ? ORIGIN : directionOf(entry, subtract(head, point), 'its normal');
  if (entry.get('death') < translation.endTime) throw entry.unsupported('DEATH before the end has no counterpart');
  const { velocity, curve } = motionOf(translation, entry, normal);
  const isWithin = entry.declares('lenl') && withinEdges(translation, entry, normal);
  const reach = entry.declares('offset') && entry.get('offset');
  const tracked = trackedNodes(translation, entry, all).filter((node) => {
    const arm = subtract(geometry.at(node), point);
    return (!isWithin || isWithin(arm)) && (!reach || dot(arm, normal) <= reach);
  });
  const rest = {
    friction: frictionOf(entry),
    curve,
    mass: entry.has('MOVING') ? translation.ring * entry.get('mass') : 0,
  };
  const motion = { heading: norm(velocity) ? unit(velocity) : undefined, speed: norm(velocity) };
  const named = { id: Number(entry.text('id')) || undefined, title: entry.text('title') };
  placeWall(translation, entry, { point, normal, radius, tracked, rest, ...motion, ...named }, all);
}

export function addWalls(translation: Translation): void {
  let all: number[] | undefined;
  translation.deck.each(/^RIGIDWALL/, (entry) => addWall(translation, entry, (all ??= translation.liveNodes)));
}
