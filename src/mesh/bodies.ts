/** Rigid bodies: which nodes they hold, what they weigh, and the joints between them. */
import type { RigidInput } from '../scene/connections.ts';
import { collect, InputError, suggest, within, type KeyPath } from '../scene/problems.ts';
import type { SceneData } from '../scene/schema.ts';
import type { Selection } from '../scene/selections.ts';
import { integratePart, MassSum, meanOf, type MassProperties } from './mass-properties.ts';
import type { Joint, Mesh, ModelPart, NodeSet, RigidBody } from './model.ts';
import { partNodes, select } from './selection.ts';
import { inertiaOf, isotropic, isPositive, leastValue, outer, sum, trace } from './tensor.ts';
import { Partition } from './topology.ts';
import { norm, subtract, unit, vectorAt } from './vector.ts';

export interface Bodies {
  bodies: RigidBody[];
  bodyOf: Int32Array;
}

/** A rigid part or a nodal body. */
interface Member {
  name: string;
  nodes: number[];
  extraNodes: number[];
  own: MassProperties;
}

function withGiven(
  meshed: MassProperties,
  { mass = meshed.mass, centre = meshed.centre, inertia, products }: RigidInput,
) {
  if (inertia && !isPositive([...inertia, ...products])) {
    throw new InputError({
      path: ['products'],
      cause: 'they are too large for any real body',
      mend: 'Check them against the inertia.',
    });
  }
  const scaled = sum(isotropic(0), meshed.inertia, meshed.mass && mass / meshed.mass);
  return { mass, centre, inertia: inertia ? [...inertia, ...products] : scaled } as MassProperties;
}

function partMember(mesh: Mesh, part: ModelPart, given: RigidInput | true): Member {
  const member = { name: part.name, nodes: partNodes(part), extraNodes: [], own: integratePart(mesh, part) };
  if (given === true) return member;
  const own = withGiven(member.own, given);
  part.nodeMass = part.nodeMass.map((mass) => part.mass && (mass * own.mass) / part.mass);
  part.mass = own.mass;
  const { extraNodes } = given;
  return { ...member, own, extraNodes: extraNodes ? within(['extraNodes'], () => select(mesh, extraNodes)).nodes : [] };
}

/** It has no mass of its own unless it is given one, which is then spread over its nodes. */
function nodalMember(mesh: Mesh, name: string, given: SceneData['rigidBodies'][string]): Member {
  const { nodes } = within(['nodes'], () => select(mesh, given.nodes));
  const points = nodes.map((node) => vectorAt(mesh.positions, node));
  const centre = meanOf(points);
  const moments = points.reduce((total, point) => sum(total, outer(subtract(point, centre))), isotropic(0));
  const own = withGiven({ mass: nodes.length, centre, inertia: inertiaOf(moments) }, { mass: 0, ...given });
  return { name, nodes, extraNodes: [], own };
}

/** Members that have a node in common are one body. Until `weighBodies`, each weighs only what its members do. */
export function findBodies(scene: SceneData, mesh: Mesh): Bodies {
  const members = [
    ...collect(
      mesh.parts.filter(({ rigid }) => rigid),
      (part) =>
        within(['parts', part.name, 'rigid'], () => partMember(mesh, part, scene.parts[part.name].rigid || true)),
    ),
    ...collect(Object.entries(scene.rigidBodies), ([name, given]) =>
      within(['rigidBodies', name], () => nodalMember(mesh, name, given)),
    ),
  ];
  const bodyOf = new Int32Array(mesh.nodeCount).fill(-1);
  const merged = new Partition(members.length);
  members.forEach(({ nodes, extraNodes }, i) => {
    for (const node of nodes.concat(extraNodes)) {
      if (bodyOf[node] >= 0) merged.join(bodyOf[node], i);
      bodyOf[node] = i;
    }
  });

  const bodies: RigidBody[] = [];
  const places: number[] = [];
  members.forEach(({ name, nodes, own }, i) => {
    const isNew = merged.find(i) === i;
    places[i] = isNew ? bodies.length : places[merged.find(i)];
    if (isNew)
      bodies.push({
        ...own,
        members: [],
        nodes: [],
        velocity: [0, 0, 0],
        spin: [0, 0, 0],
        held: 0,
        drives: [],
        loads: [],
      });
    else addTo(bodies[places[i]], [own]);
    bodies[places[i]].members.push({ name, nodes });
  });
  bodyOf.forEach((member, node) => member >= 0 && bodies[(bodyOf[node] = places[member])].nodes.push(node));
  return { bodies, bodyOf };
}

function addTo(body: RigidBody, others: MassProperties[]): void {
  const total = new MassSum(body.centre);
  for (const one of [body, ...others]) total.add(one);
  Object.assign(body, total.total);
}

/** Hands the bodies what the deformable elements, added masses and ties have put on their nodes. */
export function weighBodies(
  { positions, nodeMass, nodeInertia, elementSize }: Mesh,
  bodies: RigidBody[],
  joints: Joint[],
): void {
  for (const [index, body] of bodies.entries()) {
    const loaded = body.nodes.filter((node) => nodeMass[node]);
    addTo(
      body,
      loaded.map((node) => ({
        mass: nodeMass[node],
        centre: vectorAt(positions, node),
        inertia: isotropic(nodeInertia[node]),
      })),
    );
    for (const node of loaded) nodeMass[node] = nodeInertia[node] = 0;
    if (!body.mass) {
      throw new InputError({ cause: `the rigid body "${body.members[0].name}" has no mass`, mend: 'Give it one.' });
    }
    // Points on a line have no inertia about it, and a point on a long arm would make its joint too stiff to solve in f32.
    const arms = joints
      .filter((joint) => joint.bodies.includes(index))
      .map(({ at }) => norm(subtract(at, body.centre)));
    const least = Math.max(
      1e-6 * (trace(body.inertia) || body.mass * elementSize ** 2),
      1e-4 * body.mass * Math.max(0, ...arms) ** 2,
    );
    if (!(isPositive(body.inertia) && leastValue(body.inertia) > least / 3))
      body.inertia = sum(body.inertia, isotropic(least));
  }
}

/** A selection may also name a nodal rigid body. */
export function selectWithBodies(mesh: Mesh, { bodies }: Bodies, selection: Selection): NodeSet {
  if (typeof selection !== 'string' || mesh.parts.some(({ name }) => name === selection)) {
    return select(mesh, selection);
  }
  return bodies.flatMap(({ members }) => members).find(({ name }) => name === selection) ?? select(mesh, selection);
}

/** Sorts nodes into free ones and those of each body. A body is `whole` if all of one of its members is there. */
export function splitByBody({ bodies, bodyOf }: Bodies, nodes: number[]) {
  const touched = new Map<number, number[]>();
  for (const node of nodes)
    if (bodyOf[node] >= 0 && !touched.get(bodyOf[node])?.push(node)) touched.set(bodyOf[node], [node]);
  const given = new Set([...touched.values()].flat());
  return {
    free: nodes.filter((node) => bodyOf[node] < 0),
    rigid: [...touched].map(([index, nodes]) => ({
      ...{ body: bodies[index], nodes },
      whole: bodies[index].members.some((member) => member.nodes.every((node) => given.has(node))),
    })),
  };
}

export function buildJoints(scene: SceneData, bodies: RigidBody[]): Joint[] {
  const named = new Map(bodies.flatMap(({ members }, index) => members.map(({ name }) => [name, index])));
  return collect(scene.joints, (joint, i): Joint => {
    const refuse = (path: KeyPath, cause: string, mend: string) =>
      new InputError({ path: ['joints', i, ...path], cause, mend });
    const [first, second] = joint.bodies.map((name, side) => {
      if (named.has(name)) return named.get(name)!;
      const mend = Object.hasOwn(scene.parts, name)
        ? 'Make the part rigid, or put its nodes there in one of "rigidBodies".'
        : suggest(name, [...named.keys()]);
      throw refuse(['bodies', side], `there is no rigid body "${name}"`, mend);
    });
    if (first === second)
      throw refuse(['bodies'], 'they share nodes, so they are one body', 'Give each its own nodes.');
    return { bodies: [first, second], at: joint.at, axis: joint.type === 'revolute' ? unit(joint.axis) : undefined };
  });
}
