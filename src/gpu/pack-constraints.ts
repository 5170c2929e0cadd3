/** Lays out the rigid bodies, joints and ties of all the variants, and the patches that tetrahedra average over. */
import { neverLetsGo } from '../mesh/drives.ts';
import type { Joint, Model, RigidBody } from '../mesh/model.ts';
import { times } from '../mesh/tensor.ts';
import { listByNode, Partition } from '../mesh/topology.ts';
import { subtract, type Vec3 } from '../mesh/vector.ts';
import { KIND } from '../scene/cells.ts';
import { BODY_QUANTUM } from '../shaders/constraints/bodies.wgsl.ts';
import { Body, BodyConstants, BodyLoad, JointConstants, Linkage } from '../shaders/constraints/body-records.ts';
import { TieRecord } from '../shaders/constraints/ties.wgsl.ts';
import { CODES } from '../shaders/records.ts';
import type { ValuesOf } from '../shaders/struct.ts';
import type { BlockLayout } from './blocks.ts';
import { addDrives, nodeAt, split } from './pack-nodes.ts';
import type { Tables } from './tables.ts';

const named = <Name extends string>(name: Name, [x, y, z]: Vec3) =>
  ({ [`${name}X`]: x, [`${name}Y`]: y, [`${name}Z`]: z }) as Record<`${Name}${'X' | 'Y' | 'Z'}`, number>;

function bodyConstants(tables: Tables, body: RigidBody, firstNode: number): ValuesOf<typeof BodyConstants> {
  const { nodes, mass, inertia, held, drives, loads } = body;
  const [xx, yy, zz, xy, yz, zx] = inertia;
  const items = loads.map(({ force, moment, curve }) => ({
    ...named('force', force),
    ...named('moment', moment),
    curve: tables.addCurve(curve),
  }));
  const isFirm = (mask: number) => (held & mask) === mask && drives.every((own) => !own || neverLetsGo(own));
  return {
    ...{ mass, held, xx, yy, zz, xy, yz, zx, nodeCount: nodes.length, loadCount: loads.length },
    nodeTable: tables.add(Uint32Array.from(nodes, (node) => firstNode + node)),
    loadTable: tables.addStructs(BodyLoad, items),
    drives: drives.length ? addDrives(tables, drives) : CODES.NONE,
    moving: isFirm(0b000111) ? 0 : 1 / mass,
    turning: isFirm(0b111000) ? 0 : 1,
  };
}

function bodyState({ centre, velocity, spin, inertia }: RigidBody, model: Model, quantum: number) {
  const coarseVelocity = velocity.map((speed) => Math.round(speed / BODY_QUANTUM) * BODY_QUANTUM) as Vec3;
  return {
    ...split(subtract(centre, model.centre), quantum),
    ...{
      coarseVelocity,
      fineVelocity: subtract(velocity, coarseVelocity),
      spin,
      angularMomentum: times(inertia, spin),
    },
    coarseOrientation: [0, 0, 0, 1],
  };
}

function jointConstants({ bodies: [first, second], at, axis = [0, 0, 0] }: Joint, { bodies }: Model, linked: number[]) {
  return {
    ...{ ...named('axis', axis), ...named('first', subtract(at, bodies[first].centre)) },
    ...named('second', second === undefined ? at : subtract(at, bodies[second].centre)),
    first: linked.indexOf(first),
    second: second === undefined ? CODES.NONE : linked.indexOf(second),
  };
}

/** `quanta` holds each variant's length quantum. */
export function packBodies({ tables, places }: BlockLayout, models: Model[], quanta: number[]) {
  const states: Partial<ValuesOf<typeof Body>>[] = [];
  const linkages = models.flatMap((model, variant) => {
    const joined = new Partition(model.bodies.length);
    for (const { bodies } of model.joints) joined.join(bodies[0], bodies[1] ?? bodies[0]);
    const groups = new Map<number, { linked: number[]; joints: Joint[] }>();
    model.bodies.forEach((_, body) => {
      if (joined.find(body) === body) groups.set(body, { linked: [], joints: [] });
      groups.get(joined.find(body))!.linked.push(body);
    });
    for (const joint of model.joints) groups.get(joined.find(joint.bodies[0]))!.joints.push(joint);

    return [...groups.values()].map(({ linked, joints }) => {
      const [firstBody, bodies] = [states.length, linked.map((body) => model.bodies[body])];
      states.push(...bodies.map((body) => bodyState(body, model, quanta[variant])), ...joints.map(() => ({})));
      return {
        ...{ variant, firstBody, bodyCount: linked.length, jointCount: joints.length },
        bodyTable: tables.addStructs(
          BodyConstants,
          bodies.map((body) => bodyConstants(tables, body, places[variant].firstNode)),
        ),
        jointTable: tables.addStructs(
          JointConstants,
          joints.map((joint) => jointConstants(joint, model, linked)),
        ),
      };
    });
  });
  const bodies = Body.allocate(states.length);
  states.forEach((state, index) => Body.write(bodies, index, state));
  return { bodies, linkages, linkageTable: tables.addCounted(Linkage, linkages) };
}

export function packTies({ tables, places }: BlockLayout, models: Model[]) {
  const ties = models.flatMap(({ ties }, variant) => {
    const { firstNode, indices, teams } = places[variant];
    return ties.map(({ node, element, weights: [weightA, weightB, weightC, weightD], mass }, i) => ({
      ...{ variant, weightA, weightB, weightC, weightD, hasMass: Number(!!mass) },
      ...{ node: firstNode + node, carrier: teams.at(-1)!.first + i, element: indices[element] },
    }));
  });
  return { tieCount: ties.length, tieTable: tables.addCounted(TieRecord, ties) };
}

/** The requests of the two kernels in `nodal-volume.wgsl.ts`. */
export function packPatches({ tables, places }: BlockLayout, models: Model[]) {
  const [indices, variants, patches] = [[], [], []] as number[][];
  for (const team of places.flatMap(({ teams }) => teams)) {
    if (!('part' in team) || !team.code || team.kind !== KIND.tetrahedron) continue;
    const own = new Map(Array.from(team.part.nodes, (node, i) => [node, i]));
    const lists = listByNode(team.part.nodes.length, (add) => {
      for (let at = 0; at < 4 * team.count; at++)
        add(own.get(nodeAt(models[team.variant], team, at >> 2, at & 3))!, 4 * team.first + at);
    });
    const firstList = tables.addLists(lists);
    team.part.nodes.forEach((_, node) => patches.push(firstList + node + lists.starts[node]));
    team.elements.forEach((_, i) => [indices.push(team.first + i), variants.push(team.variant)]);
  }
  return [[indices.length].concat(indices, variants), [patches.length].concat(patches)].map((words) =>
    Uint32Array.from(words),
  );
}
