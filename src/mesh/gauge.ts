/** Decides what the force, displacement and SEA curves measure. */
import { InputError, within } from '../scene/problems.ts';
import { selectWithBodies } from './bodies.ts';
import { isStructure, type Gauge, type Mesh, type Model, type ModelPart, type RigidWall } from './model.ts';
import { coordinateAlong, extentAlong, findPart, findParts, partNodes, select } from './selection.ts';
import { weighSpecimen } from './specimen.ts';
import { findPieces } from './topology.ts';
import { add, cross, dot, norm, range, scale, unit, vectorAt, type Vec3 } from './vector.ts';
import { findWall, isMoving } from './walls.ts';

export type Moving = Mesh &
  Pick<Model, 'scene' | 'walls' | 'held' | 'drives' | 'bodies' | 'bodyOf' | 'velocities' | 'ties'>;

/** The nodes that do the crushing where no wall does. */
interface Striker {
  nodes: number[];
  heading: Vec3;
  driven: boolean;
  part?: ModelPart;
}

/** The driven nodes first, and then the parts in flight. */
function findStrikers(model: Moving): Striker[] {
  const { scene, parts, bodyOf, velocities } = model;
  const driven = scene.motions.map(({ nodes: given, velocity, displacement, acceleration, curve }) => {
    const { nodes } = selectWithBodies(model, model, given);
    const sign = Math.sign(curve?.reduce((most, [, y]) => (Math.abs(y) > Math.abs(most) ? y : most), 0) ?? 1);
    const heading = velocity.map((v, axis) => sign * (v ?? displacement[axis] ?? acceleration[axis] ?? 0)) as Vec3;
    const part = parts.find((part) => part.rigid && bodyOf[part.nodes[0]] === bodyOf[nodes[0]]);
    return { nodes, heading, driven: true, part };
  });
  const thrown = parts.map((part) => {
    const total = part.nodes.reduce((sum, node) => add(sum, vectorAt(velocities, node)), [0, 0, 0] as Vec3);
    const isSpinOnly = norm(total) < 1e-4 * part.nodes.length * norm(vectorAt(velocities, part.nodes[0]));
    return { nodes: partNodes(part), heading: scale(total, isSpinOnly ? 0 : 1), driven: false, part };
  });
  return [...driven, ...thrown].filter(({ heading }) => norm(heading) > 0);
}

/** A part that strikes the others. A rigid one that flies along with some of them is a sled, and strikes nothing. */
function findImpactor({ scene, parts, walls, bodyOf }: Moving, strikers: Striker[]): Striker | undefined {
  const { impactor, wall } = scene.crush;
  if (impactor !== undefined) {
    const part = within(['impactor'], () => findPart({ parts }, impactor));
    const own = new Set(part.nodes);
    const isOwn = (node: number) => own.has(node) || (part.rigid && bodyOf[node] === bodyOf[part.nodes[0]]);
    const drive = strikers.find(({ driven, nodes }) => driven && nodes.some(isOwn));
    const heading = drive?.heading ?? (norm(scene.gravity) ? scene.gravity : ([0, 0, -1] as Vec3));
    return (
      strikers.find((striker) => striker.part === part) ?? { nodes: partNodes(part), heading, driven: false, part }
    );
  }
  if (wall !== undefined || walls.some(isMoving) || parts.every(({ rigid }) => rigid)) return undefined;
  const isBallast = ({ part }: Striker) =>
    part && !part.rigid && part.section.family === 'mass' && part.nodes.every((node) => bodyOf[node] >= 0);
  const others = strikers.filter((striker) => !isBallast(striker));
  return others.every(({ part }) => part?.rigid) ? others[0] : undefined;
}

/** A rigid part that is thrown, and is joined, tied or welded to all the specimen, loads it with no contact. */
function isFastened(mesh: Moving, { part, driven }: Striker, specimen: ModelPart[]): boolean {
  if (driven || !part?.rigid) return false;
  const pieces = findPieces(mesh);
  const own = new Set(mesh.bodies[mesh.bodyOf[part.nodes[0]]].nodes.map((node) => pieces[node]));
  return specimen.every(({ nodes }) => own.has(pieces[nodes[0]]));
}

/** Of a part that is thrown only at one end, as by a mass that is joined there, that end makes the stroke. */
function strokeNodes({ velocities, held }: Moving, { nodes, driven }: Striker): number[] {
  const isThrown = (node: number) => norm(vectorAt(velocities, node)) > 0;
  return driven || nodes.every((node) => isThrown(node) || held[node]) ? nodes : nodes.filter(isThrown);
}

/** Undefined where a load, a drive, a joint or another wall could take a share of the platen's force. */
function findBase(model: Moving, platen: RigidWall, supported: number[]): Gauge['base'] {
  const { scene, walls } = model;
  const others = walls.filter((wall) => wall !== platen);
  const opposes = (wall: RigidWall) => !isMoving(wall) && dot(wall.direction, platen.direction) < -0.9999;
  const isLoaded = scene.loads.length || scene.motions.length || scene.joints.length || scene.damping.mass;
  if (isLoaded || !others.every(opposes) || !(others.length || supported.length)) return undefined;
  return { nodes: supported, walls: others.map((wall) => walls.indexOf(wall)) };
}

/** For a crush along z it is x, and the second axis is then y. */
function lateralAxisOf(direction: Vec3): Vec3 {
  const near: Vec3 = Math.abs(direction[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0];
  return unit(cross(direction, cross(near, direction)));
}

/** Errors have paths relative to the scene's `crush`. */
export function buildGauge(mesh: Moving): Gauge {
  const { scene, walls, held, drives, bodies, bodyOf } = mesh;
  const { crush } = scene;
  const strikers = findStrikers(mesh);
  const impactor = findImpactor(mesh, strikers);
  const striker = impactor ?? strikers.at(0);
  const deforming = mesh.parts.filter((part) => !part.rigid && part !== impactor?.part);
  const crushed = deforming.some(isStructure) ? deforming.filter(isStructure) : deforming;
  const parts =
    crush.parts?.flatMap((name, i) => within(['parts', i], () => findParts(mesh, name))) ??
    (crushed.length ? crushed : mesh.parts);
  const named = crush.wall === undefined ? undefined : walls[within(['wall'], () => findWall(walls, crush.wall!))];
  const touches = impactor && !isFastened(mesh, impactor, parts);
  const wall = named ?? (touches && crush.force !== 'wall' ? undefined : (walls.find(isMoving) ?? walls.at(0)));
  const platen = impactor ? undefined : wall && isMoving(wall) ? wall : walls.find(isMoving);
  const direction = unit(
    crush.direction ??
      platen?.direction ??
      impactor?.heading ??
      (wall && scale(wall.direction, -1)) ??
      striker?.heading ?? [0, 0, -1],
  );
  const struckByAnvil = wall !== undefined && !platen && !impactor;
  const inward = scale(direction, struckByAnvil ? -1 : 1);
  const specimen = weighSpecimen(mesh, [...new Set(parts)], inward);

  let displacement: Gauge['displacement'] = { nodes: impactor?.nodes ?? (striker ? strokeNodes(mesh, striker) : []) };
  if (crush.nodes) {
    displacement = { nodes: within(['nodes'], () => select(mesh, crush.nodes!)).nodes };
  } else if (platen) {
    displacement = { wall: walls.indexOf(platen), nodes: [] };
  } else if (struckByAnvil && !striker?.driven) {
    // A specimen that flies into a wall shortens by as much as its far end moves.
    const nodes = parts.flatMap(partNodes);
    const farEnd = extentAlong(mesh.positions, nodes, direction)[0] + 0.01 * mesh.elementSize;
    displacement = { nodes: nodes.filter((node) => coordinateAlong(mesh.positions, node, direction) <= farEnd) };
  }

  const isSupport = (node: number) => {
    const body = bodies[bodyOf[node]];
    return body
      ? body.held && !body.drives.length && body !== bodies[bodyOf[impactor?.nodes[0] ?? -1]]
      : held[node] && !drives.has(node);
  };
  const supported = range(0, mesh.nodeCount).filter(isSupport);
  const contact = striker && { nodes: striker.nodes, contact: true, sign: -1 };
  const sources: Record<string, Gauge['force'] | undefined> = {
    wall: wall && { wall: walls.indexOf(wall), nodes: [], sign: 1 },
    motions: striker?.driven ? { nodes: striker.nodes, sign: 1 } : undefined,
    supports: supported.length ? { nodes: supported, sign: -1 } : undefined,
    contact,
  };
  if (crush.force && !sources[crush.force]) {
    throw new InputError({
      path: ['force'],
      cause: `the scene has no ${crush.force === 'contact' ? 'impactor' : crush.force}`,
      mend: 'Take the force elsewhere.',
    });
  }
  // A rigid body that is driven may be joined to the specimen, and then it has no contact force.
  const usual = touches && !named && !impactor.driven ? contact : Object.values(sources).find(Boolean);
  const force: Gauge['force'] | undefined = crush.force ? sources[crush.force] : usual;
  return {
    direction,
    inward,
    lateralAxis: lateralAxisOf(direction),
    base: platen && force?.wall === walls.indexOf(platen) ? findBase(mesh, platen, supported) : undefined,
    wall: wall && walls.indexOf(platen ?? wall),
    force: force ?? { nodes: [], sign: 1 },
    displacement,
    specimen,
  };
}
