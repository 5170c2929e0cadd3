/** Rigid bodies and joints. A body is led by its first rigid *PART, or else is a nodal body. */
import { findBodies } from '../../mesh/bodies.ts';
import { isSupported } from '../../mesh/constraints.ts';
import { MassSum, type MassProperties } from '../../mesh/mass-properties.ts';
import type { Model, ModelPart, RigidBody } from '../../mesh/model.ts';
import { isotropic } from '../../mesh/tensor.ts';
import { add, range, scale, type Vec3 } from '../../mesh/vector.ts';
import type { Values } from './cards.ts';
import { idsOf, type Draft } from './draft.ts';
import { massesOn } from './masses.ts';

/** CON1 or CON2 for each set of held axes, as bits. */
const CODES = [0, 1, 2, 4, 3, 6, 5, 7];

export function pointMasses(draft: Draft, nodes: number[], massAt: (node: number) => number): void {
  draft.putAll(
    'ELEMENT_MASS',
    nodes.filter(massAt).map((node) => ({ eid: draft.newId('element'), nid: node + 1, mass: massAt(node) })),
  );
}

/** The freedoms that are held and not driven, as bits. */
export const supportMask = (held: number, drives?: RigidBody['drives']) =>
  range(0, 6).reduce((mask, freedom) => mask | (Number(isSupported(held, drives, freedom)) << freedom), 0);

export function bodyHolds({ held, drives }: Pick<RigidBody, 'held' | 'drives'>): Values {
  const mask = supportMask(held, drives);
  return { cmo: Number(mask > 0), con1: CODES[mask & 7], con2: CODES[mask >> 3] };
}

export const inertiaCards = ({ mass, centre, inertia: [xx, yy, zz, xy, yz, zx] }: MassProperties): Values => ({
  ...{ xc: centre, tm: mass, ircs: 0 },
  ixx: [xx, xy, zx, yy, yz, zz],
});

const motionCards = ({ velocity, spin }: RigidBody): Values => ({ vtx: velocity, vrx: spin });

/** What the scene says of each member's mass. */
function givenOf({ scene }: Model, { members }: RigidBody) {
  return members.map(({ name, nodes }) => {
    const part = Object.hasOwn(scene.parts, name) ? scene.parts[name] : undefined;
    const given = part ? part.rigid : scene.rigidBodies[name];
    const { mass, centre, inertia } = typeof given === 'object' ? given : ({} as Partial<Record<string, undefined>>);
    return { nodes, mass, isPlaced: Boolean(centre ?? inertia), isPart: Boolean(part), type: part?.section.type };
  });
}

const unloadedBodies = new WeakMap<Model, RigidBody[]>();

/** Those of a body's parts that have elements in the deck. Its other nodes are extra ones. */
const meshedParts = ({ parts, bodyOf }: Model, index: number) =>
  parts.filter(
    ({ rigid, nodes, section }) =>
      rigid && bodyOf[nodes[0]] === index && ['shell', 'solid', 'line'].includes(section.family),
  );

const nodesIn = (parts: ModelPart[]) => new Set(parts.flatMap(({ nodes }) => Array.from(nodes)));

/** For a *PART_INERTIA, without what deformable parts put on its nodes; undefined if LS-DYNA can weigh the mesh. */
export function bodyInertia({ model }: Draft, index: number): Values | undefined {
  const body = model.bodies[index];
  if (!givenOf(model, body).some(({ mass, isPlaced, type }) => mass || isPlaced || type === 'mass')) return undefined;
  if (!unloadedBodies.has(model)) {
    // Finding the bodies changes the parts' masses.
    const parts = model.parts.map((part) => ({ ...part }));
    unloadedBodies.set(model, findBodies(model.scene, { ...model, parts }).bodies);
  }
  const own = unloadedBodies.get(model)![index];
  // LS-DYNA passes over the point masses on a part whose inertia is given.
  const [points, sum] = [massesOn(model, nodesIn(meshedParts(model, index))), new MassSum(own.centre)];
  for (const one of [own, ...points]) sum.add(one);
  return { ...inertiaCards(points.length ? sum.total : own), ...motionCards(body) };
}

function putNodalBody(draft: Draft, title: string, nodes: number[], holds: Values, inertia?: Values): number {
  const [pid, nsid] = [draft.newId('part'), draft.nodeSet(nodes)];
  const keyword = `CONSTRAINED_NODAL_RIGID_BODY${holds.cmo ? '_SPC' : ''}${inertia ? '_INERTIA' : ''}_TITLE`;
  draft.put(keyword, { title, pid, nsid, ...holds, ...inertia });
  return pid;
}

function addNodalBody(draft: Draft, body: RigidBody, jointNodes: number[]): number {
  const members = givenOf(draft.model, body);
  // TM takes the place of all that is on the nodes, so it is the whole body's.
  const isWeighed = members.some(({ isPlaced, isPart }) => isPlaced || isPart);
  if (!isWeighed) for (const { nodes, mass = 0 } of members) pointMasses(draft, nodes, () => mass / nodes.length);
  const inertia = isWeighed ? { ...inertiaCards(body), ...motionCards(body) } : undefined;
  return putNodalBody(draft, body.members[0].name, [...body.nodes, ...jointNodes], bodyHolds(body), inertia);
}

function joinToLead(draft: Draft, index: number, jointNodes: number[]): void {
  const { bodies } = draft.model;
  const [lead, own] = [draft.bodyIds[index], meshedParts(draft.model, index)];
  draft.putAll(
    'CONSTRAINED_RIGID_BODIES',
    own.slice(1).map((part) => ({ pidl: lead, pidc: draft.partIds.get(part), iflag: 0 })),
  );
  const inParts = nodesIn(own);
  const extra = [...bodies[index].nodes.filter((node) => !inParts.has(node)), ...jointNodes];
  // IFLAG adds the mass on them to a given inertia.
  if (extra.length) draft.put('CONSTRAINED_EXTRA_NODES_SET', { pid: lead, nsid: draft.nodeSet(extra), iflag: 1 });
}

/** A joint is between new nodes: one of each body at its point, and for a hinge one more along its axis. */
function addJoints(draft: Draft): Map<number | undefined, number[]> {
  const { joints, elementSize } = draft.model;
  const nodesOfBody = new Map<number | undefined, number[]>();
  for (const { bodies, at, axis } of joints) {
    const points: Vec3[] = axis ? [at, add(at, scale(axis, elementSize))] : [at];
    const added = points.flatMap((x) => bodies.map((body) => ({ x, body, node: draft.newId('node') - 1 })));
    for (const { body, node } of added) nodesOfBody.set(body, [...(nodesOfBody.get(body) ?? []), node]);
    draft.putAll(
      'NODE',
      added.map(({ x, node }) => ({ nid: node + 1, x })),
    );
    draft.put(`CONSTRAINED_JOINT_${axis ? 'REVOLUTE' : 'SPHERICAL'}`, { n1: idsOf(added.map(({ node }) => node)) });
  }
  return nodesOfBody;
}

/** A joint's stiffness comes from both its bodies' inertia, so the ground's is large. */
function addGround(draft: Draft, nodes: number[]): void {
  const { mass, centre, bodies } = draft.model;
  const moment = Math.max(...bodies.flatMap(({ inertia }) => inertia.slice(0, 3)));
  const inertia = inertiaCards({ mass, centre, inertia: isotropic(moment) });
  putNodalBody(draft, 'ground', nodes, bodyHolds({ held: 0b111111, drives: [] }), inertia);
}

export function addBodies(draft: Draft): void {
  const jointNodes = addJoints(draft);
  draft.model.bodies.forEach((body, index) => {
    const added = jointNodes.get(index) ?? [];
    if (draft.bodyIds[index]) joinToLead(draft, index, added);
    else draft.bodyIds[index] = addNodalBody(draft, body, added);
  });
  if (jointNodes.has(undefined)) addGround(draft, jointNodes.get(undefined)!);
}
