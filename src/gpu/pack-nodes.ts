/** Lays out a model's nodes, with their lists of corners and what drives them. */
import type { Drives, Model } from '../mesh/model.ts';
import { listByNode } from '../mesh/topology.ts';
import { range, subtract, vectorAt, type Vec3 } from '../mesh/vector.ts';
import { nodesOf } from '../scene/cells.ts';
import { Drive, Pull } from '../shaders/nodes/wall-records.ts';
import { CODES, Node, RIGID_CONTACT_MASS } from '../shaders/records.ts';
import type { Memory, ValuesOf } from '../shaders/struct.ts';
import type { BlockLayout, Places } from './blocks.ts';
import type { Tables } from './tables.ts';
import { cornerCount, type Team } from './teams.ts';

/** An element that is stable at this many steps leaves contact its whole budget. */
const SPARE_STEP = Math.SQRT2;

/** Splits a position. The offset is rounded too, so that where the model lies leaves no trace in it. */
export function split(position: Vec3, quantum: number) {
  const roundTo = (x: number, unit: number) => Math.round(x / unit) * unit + 0;
  const anchor = position.map((x) => roundTo(x, quantum));
  return { anchor, offset: position.map((x, axis) => roundTo(x - anchor[axis], quantum / 2 ** 16)) };
}

export const groupBit = (group?: number) => (group === undefined ? 0 : CODES.FIRST_GROUP * 2 ** group);

const FOR_EVER = 1e30;

/** The record of a freedom's first drive. Its later ones are added to the tables, each as the `next` of the one before. */
function firstDrive(tables: Tables, drives: Drives[number] = []): ValuesOf<typeof Drive> {
  const records = drives.map(({ base, value, curve, from, until }) => ({
    base,
    value,
    curve: tables.addCurve(curve),
    begins: from,
    ends: Math.min(until, FOR_EVER),
    next: CODES.NONE,
  }));
  if (!records.length) return { base: 0, value: 0, curve: CODES.NONE, begins: 0, ends: FOR_EVER, next: CODES.NONE };
  return records.reduceRight((later, record) => ({ ...record, next: tables.addStructs(Drive, [later]) }));
}

export const addDrives = (tables: Tables, drives: Drives) =>
  tables.addStructs(
    Drive,
    range(0, 6).map((freedom) => firstDrive(tables, drives[freedom])),
  );

export function addNodeDrives(tables: Tables, { drives, nodeCount }: Model): number {
  const handles = new Uint32Array(nodeCount).fill(CODES.NONE);
  for (const [node, own] of drives) handles[node] = addDrives(tables, own);
  return tables.add(handles);
}

export const addAccelerations = (tables: Tables, { accelerations }: Model) =>
  tables.addCounted(
    Pull,
    accelerations.map(({ acceleration: [x, y, z], curve, group }) => ({
      x,
      y,
      z,
      curve: tables.addCurve(curve),
      group: groupBit(group),
    })),
  );

/** As a node's list holds it: see CODES. `spill` is the number of elements, after whose corners the further ones lie. */
export function cornerEntry(team: Team, index: number, corner: number, spill: number): number {
  const section = 'part' in team ? team.part.section : undefined;
  const isCohesive = section?.family === 'cohesive';
  const passive = !section || isCohesive ? CODES.PASSIVE : 0;
  if (section?.family === 'solid' || (isCohesive && !section.betweenShells))
    return passive + CODES.FORCE_ONLY + 16 * index + corner;
  return passive + 4 * (corner < 4 ? index : index + spill) + (corner % 4);
}

export const nodeAt = ({ connectivity, stride }: Model, team: Team, i: number, corner: number) =>
  'part' in team ? connectivity[stride * team.elements[i] + corner] : team.rings[4 * i + corner];

function flagsOf(model: Model): Uint32Array {
  const { gauge, bodies, bodyOf } = model;
  const flags = Uint32Array.from(model.held);
  const mark = (nodes: Iterable<number>, flag: number) => {
    for (const node of nodes) flags[node] |= flag;
  };
  mark(gauge.displacement.nodes, CODES.TRACKED);
  const measured = gauge.base?.nodes ?? gauge.force.nodes;
  mark(measured, gauge.force.contact ? CODES.STRIKING : CODES.REACTING);
  // A body's reaction is at its first node.
  if (!gauge.force.contact)
    mark(
      measured.flatMap((node) => bodies[bodyOf[node]]?.nodes[0] ?? []),
      CODES.REACTING,
    );
  for (const { nodes } of bodies) mark(nodes, CODES.RIGID | CODES.KEPT);
  mark(
    model.ties.map(({ node }) => node),
    CODES.TIED,
  );
  for (const { section, nodes, firstElement } of model.parts) {
    if (section.family === 'mass') mark(nodes, CODES.KEPT);
    if (model.front?.stress[firstElement]) mark(nodes, CODES.CRUSHABLE);
  }
  for (const { section, rigid, firstElement, elementCount } of model.parts) {
    if (section.family !== 'solid' || rigid) continue;
    for (let element = firstElement; element < firstElement + elementCount; element++)
      if (model.stableSteps[element] < SPARE_STEP * model.timeStep) mark(nodesOf(model, element), CODES.STIFF);
  }
  model.nodeGroups.forEach((nodes, group) => mark(nodes, groupBit(group)));
  return flags;
}

/** A node that has no mass of its own, or no rotations, is given enough for the kernels to divide by. */
function massesOf({ nodeMass, nodeInertia, bodies, ties, mass, nodeCount, elementSize }: Model) {
  const [masses, inertias] = [nodeMass.slice(), nodeInertia.slice()];
  const real = bodies.length ? nodeMass.filter(Boolean).sort() : [];
  for (const { nodes, mass, held } of bodies) {
    const own = mass / nodes.length;
    const typical = real[real.length >> 1] ?? own;
    for (const node of nodes) masses[node] = RIGID_CONTACT_MASS * (held === 63 ? typical : Math.min(own, typical));
  }
  for (const { node, mass = 0, inertia = 0 } of ties) [masses[node], inertias[node]] = [mass, inertia];
  masses.forEach((own, node) => {
    masses[node] = own || (1e-9 * (mass || 1)) / nodeCount;
    inertias[node] ||= masses[node] * elementSize ** 2;
  });
  return { masses, inertias };
}

/** Returns the handle of their initial positions. */
export function packNodes(
  { tables, elementCount: spill }: BlockLayout,
  nodes: Memory,
  model: Model,
  { firstNode, teams }: Places,
  quantum: number,
): number {
  const { starts, items } = listByNode(model.nodeCount, (add) => {
    for (const team of teams) {
      const corners = cornerCount(team);
      for (let i = 0; i < team.count; i++) {
        for (let corner = 0; corner < corners; corner++)
          add(nodeAt(model, team, i, corner), cornerEntry(team, team.first + i, corner, spill));
      }
    }
  });
  const firstList = tables.addLists({ starts, items });
  const [flags, { masses, inertias }] = [flagsOf(model), massesOf(model)];
  const reference = new Float32Array(3 * model.nodeCount);
  for (let node = 0; node < model.nodeCount; node++) {
    const { anchor, offset } = split(subtract(vectorAt(model.positions, node), model.centre), quantum);
    for (let axis = 0; axis < 3; axis++) reference[3 * node + axis] = anchor[axis] + offset[axis];
    Node.write(nodes, firstNode + node, {
      anchor,
      offset,
      flags: flags[node],
      adjacency: firstList + node + starts[node],
      velocity: vectorAt(model.velocities, node),
      spin: vectorAt(model.spins, node),
      inverseMass: 1 / masses[node],
      inverseInertia: 1 / inertias[node],
    });
  }
  return tables.add(reference);
}

/** For mass scaling: what each node weighs besides equal shares of the elements in its list. */
export function addOtherMasses(tables: Tables, model: Model, { teams }: Places): number {
  const others = model.nodeMass.slice();
  for (const team of teams) {
    if (!('part' in team)) continue;
    const corners = cornerCount(team);
    team.elements.forEach((element, i) => {
      for (let corner = 0; corner < corners; corner++)
        others[nodeAt(model, team, i, corner)] -= model.elementMass[element] / corners;
    });
  }
  return tables.add(Float32Array.from(others));
}
