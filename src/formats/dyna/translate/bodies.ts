/** Rigid bodies, joints, added masses and spot welds. */
import { dot, norm, subtract, type Vec3 } from '../../../mesh/vector.ts';
import type { Entry } from '../entry.ts';
import { axesFrom, directionOf, GLOBAL, type Axes, type Geometry } from '../geometry.ts';
import { WELD_NOTE } from './lines.ts';
import {
  given,
  groupBy,
  leadOf,
  namesOf,
  type Body,
  type Draft,
  type DraftSection,
  type Translation,
} from './translation.ts';

type Rigid = Exclude<Draft['parts'][string]['rigid'], boolean | undefined>;

/** For what must be in the scene and weigh nothing. */
const NO_MASS = '1e-9 g';

/** Of a card with `_INERTIA`. */
export function centreOf(geometry: Geometry, entry: Entry): Vec3 {
  const written = geometry.point(entry, 'xc');
  return entry.get('nodeid') ? geometry.nodeAt(entry, 'nodeid') : written;
}

function massProperties({ mesh: { geometry } }: Translation, entry: Entry) {
  if (!entry.has('INERTIA')) return {};
  const [xx, xy, xz, yy, yz, zz] = ['ixx', 'ixy', 'ixz', 'iyy', 'iyz', 'izz'].map((field) => entry.get(field));
  const local: Axes = [
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ];
  const turned = (vector: Vec3) => geometry.turn(entry, vector);
  let axes = GLOBAL.map(turned) as Axes;
  if (entry.get('ircs') === 1) {
    const [along, inPlane] = [turned(entry.vector('xl')), turned(entry.vector('xlip'))];
    axes = entry.get('cid2') ? geometry.axes(entry, 'cid2') : axesFrom(entry, along, inPlane);
  }
  const component = (i: number, j: number) => {
    const [left, right] = [i, j].map((global) => axes.map((axis) => axis[global]) as Vec3);
    return dot(left, local.map((row) => dot(row, right)) as Vec3);
  };
  return {
    mass: entry.get('tm'),
    centre: centreOf(geometry, entry),
    inertia: [component(0, 0), component(1, 1), component(2, 2)] as Vec3,
    products: [component(0, 1), component(1, 2), component(2, 0)] as Vec3,
  };
}

function addBody(translation: Translation, id: number, body: Body): void {
  translation.bodies.set(id, body);
  for (const node of body.nodes) translation.bodyAt.set(node, body);
}

/** The mesher keeps only the nodes of elements, so those that bodies need become points. */
function keepLooseNodes(translation: Translation): void {
  const entries = translation.deck.all(/^CONSTRAINED_(NODAL_RIGID_BODY|EXTRA_NODES)/);
  const nodes = entries.flatMap((entry) => translation.deck.attempt(() => heldNodes(translation, entry)) ?? []);
  const loose = [...new Set(nodes)].filter((node) => !translation.live[node]).map((node) => [node]);
  if (loose.length) translation.addHelper('loose nodes', loose, { type: 'mass', mass: NO_MASS }, entries[0]);
}

function heldNodes(translation: Translation, entry: Entry): number[] {
  if (entry.name !== 'CONSTRAINED_NODAL_RIGID_BODY') return translation.nodesNamed(entry);
  const { sets, bulk } = translation.mesh;
  const { part = 0, set = 0 } = entry.block.scope.offsets;
  const nodes = sets.list('node', entry, 'nsid', entry.get('nsid') || entry.get('pid') - part + set);
  return entry.get('pnode') ? [...new Set([...nodes, bulk.node(entry, 'pnode', Math.abs(entry.get('pnode')))])] : nodes;
}

const isRigidWeld = (entry: Entry) => entry.declares('nsid') && !entry.get('sn') && !entry.get('ss');

/** Those that a body's own *_INERTIA stands for. */
const isWeighed = (body?: Body): boolean => body !== undefined && (body.entry.has('INERTIA') || isWeighed(body.lead));

export function addBodies(translation: Translation): void {
  const { deck, scene } = translation;
  const rigidOf = ({ name }: Body) => scene.parts[name].rigid as Rigid;
  const isPart = ({ name }: Body) => Object.hasOwn(scene.parts, name);
  const extend = (body: Body, nodes: number[], id: number) => {
    const selection = translation.select(nodes, 'extra', id);
    const list = isPart(body) ? (rigidOf(body).extraNodes ??= []) : scene.rigidBodies[body.name].nodes;
    if (selection) (list as string[]).push(selection);
    for (let owner: Body | undefined = body; owner; owner = owner.lead) owner.nodes = owner.nodes.concat(nodes);
  };
  const addNodal = (entry: Entry, nodes: number[], material?: Entry) => {
    // A weld is no part, and nothing can name it.
    const id = entry.declares('pid') ? entry.get('pid') : -1 - translation.bodies.size;
    const [name, selection] = [
      translation.names.take(id < 0 ? 'weld' : 'body', entry.key, entry.text('title')),
      translation.select(nodes, 'body', entry.key),
    ];
    if (!selection) throw entry.fault('it has no nodes', 'Give it two nodes or more.');
    translation.put(
      'rigidBodies',
      name,
      { nodes: [selection], ...massProperties(translation, entry) },
      entry.place(id < 0 ? 'nsid' : 'pid'),
    );
    addBody(translation, id, { name, entry, nodes, material });
  };

  keepLooseNodes(translation);
  for (const [id, { rigid, entry, names, nodes, material }] of translation.partsById) {
    if (!rigid) continue;
    addBody(translation, id, { name: names[0], entry, nodes, material });
    scene.parts[names[0]].rigid = deck.attempt(() => massProperties(translation, entry)) ?? {};
  }
  deck.each('CONSTRAINED_NODAL_RIGID_BODY', (entry) => addNodal(entry, heldNodes(translation, entry)));
  deck.each('CONSTRAINED_GENERALIZED_WELD_SPOT', (entry) => {
    if (entry.peek('tf') >= translation.endTime) entry.accept('tf');
    if (isRigidWeld(entry)) addNodal(entry.accept('n', 'm', 'filter', 'window'), translation.nodesNamed(entry));
  });
  deck.each(/^CONSTRAINED_EXTRA_NODES/, (entry) => {
    const [id, nodes] = [entry.get('pid'), translation.nodesNamed(entry)];
    // A rigid part with no elements is made of its extra nodes alone.
    if (!translation.bodies.has(id) && !translation.mesh.nodesOf(id).length) {
      const part = deck.find('part', entry, 'pid').accept('secid');
      const material = deck.find('material', part, 'mid').accept('ro', 'e', 'pr');
      if (material.name === 'MAT_RIGID') return addNodal(part, nodes, material);
    }
    const body = translation.body(entry, 'pid');
    extend(body, nodes, id);
    for (const node of nodes) translation.bodyAt.set(node, body);
  });
  const absorbed: Body[] = [];
  deck.each('CONSTRAINED_RIGID_BODIES', (entry) => {
    const [lead, merged] = [translation.body(entry, 'pidl'), translation.body(entry, 'pidc')];
    if (leadOf(lead) === leadOf(merged)) return;
    extend(lead, merged.nodes, entry.get('pidc'));
    leadOf(merged).lead = lead;
    if (!entry.get('iflag') && isPart(merged)) absorbed.push(merged);
  });
  // The lead's inertia stands for the whole, unless IFLAG asks to add to it. A chain of merges may come in any order.
  for (const merged of absorbed.filter(({ lead }) => isWeighed(lead))) {
    scene.parts[merged.name].rigid = { ...given({ extraNodes: rigidOf(merged).extraNodes }), mass: NO_MASS };
  }

  const deformable = new Set(
    translation.parts.flatMap(({ absorbs, nodes }) =>
      absorbs ? nodes.filter((node) => translation.bodyAt.has(node)) : [],
    ),
  );
  for (const body of translation.bodies.values()) {
    if (body.entry.has('INERTIA') && body.nodes.some((node) => deformable.has(node))) {
      body.entry.replace('the mass that deformable elements put on its nodes is added to TM');
    }
  }
}

export function addJoints(translation: Translation): void {
  const { deck, mesh } = translation;
  deck.each(/^CONSTRAINED_JOINT/, (entry) => {
    const bodies = ['n1', 'n2'].map((field) => {
      const body = translation.bodyAt.get(mesh.bulk.node(entry, field));
      if (body) return body.name;
      throw entry.fault(`node ${entry.get(field)} is in no rigid body`, 'Make it an extra node of one.', field);
    });
    const at = mesh.geometry.nodeAt(entry, 'n1');
    if (norm(subtract(at, mesh.geometry.nodeAt(entry, 'n2'))) > 1e-6 * norm(at))
      entry.replace('N1 and N2 are apart, and the joint is at N1');
    if (entry.name.endsWith('SPHERICAL'))
      return translation.add('joints', { type: 'spherical', bodies, at }, entry.place());
    const axis = directionOf(entry, subtract(mesh.geometry.nodeAt(entry, 'n3'), at), 'its axis');
    translation.add('joints', { type: 'revolute', bodies, at, axis }, entry.place());
  });
}

export function addMasses(translation: Translation): void {
  const { deck, scene, ring } = translation;
  const updated = new Set(
    deck.all(/^CONSTRAINED_EXTRA_NODES/).flatMap((entry) => (entry.get('iflag') ? translation.nodesNamed(entry) : [])),
  );
  const masses = new Map<number, { mass: number; entry: Entry }>();
  deck.each(/^ELEMENT_MASS(_NODE_SET)?$/, (entry) => {
    const [nodes, total] = [translation.nodesNamed(entry), ring * entry.get('mass')];
    for (const node of nodes) {
      if (isWeighed(translation.bodyAt.get(node)) && !updated.has(node))
        entry.note('used', "a body's TM includes the masses on it");
      else if (total) masses.set(node, { mass: (masses.get(node)?.mass ?? 0) + total / nodes.length, entry });
    }
  });
  for (const same of groupBy(masses, ([, { mass }]) => mass)) {
    const [[, { mass, entry }]] = same;
    translation.addHelper(
      'masses',
      same.map(([node]) => [node]),
      { type: 'mass', mass },
      entry,
    );
  }

  const points: { nodes: number[]; section: DraftSection; entry: Entry }[] = [];
  deck.each('ELEMENT_INERTIA', (entry) => {
    const moments = ['ixx', 'iyy', 'izz'].map((field) => ring * entry.get(field));
    if (new Set(moments).size > 1) entry.replace('it has its mean inertia about every axis');
    const [mass, inertia] = [ring * entry.get('mass') || NO_MASS, moments.reduce((sum, one) => sum + one) / 3];
    points.push({ nodes: translation.nodesNamed(entry), section: { type: 'mass', mass, inertia }, entry });
  });
  for (const same of groupBy(points, ({ section }) => JSON.stringify(section))) {
    translation.addHelper(
      'masses',
      same.map(({ nodes }) => nodes),
      same[0].section,
      same[0].entry,
    );
  }

  deck.each('ELEMENT_MASS_PART', (entry) => {
    const parts = translation.partsNamed(entry);
    if (parts.length && entry.get('addmass')) {
      translation.add(
        'masses',
        { nodes: namesOf(parts), mass: ring * entry.accept('finmass').get('addmass') },
        entry.place(),
      );
    } else if (entry.peek('finmass') && parts.length === 1 && parts[0].rigid) {
      (scene.parts[parts[0].names[0]].rigid as Rigid).mass = ring * entry.get('finmass');
    }
  });
}

export function addWelds(translation: Translation): void {
  const welds: { nodes: number[]; strength: object; entry: Entry }[] = [];
  translation.deck.each(/^CONSTRAINED_(GENERALIZED_WELD_SPOT|SPOTWELD)$/, (entry) => {
    if (isRigidWeld(entry)) return;
    const nodes = entry.declares('nsid')
      ? translation.nodesNamed(entry)
      : ['n1', 'n2'].map((field) => translation.mesh.bulk.node(entry, field));
    if (nodes.length !== 2) throw entry.unsupported('a weld that can break must have two nodes');
    const strength = {
      ...given({ normalForce: entry.get('sn'), shearForce: entry.get('ss') }),
      exponents: [entry.get('n'), entry.get('m')],
    };
    if (entry.peek('tf') >= translation.endTime) entry.accept('tf');
    entry.replace(WELD_NOTE);
    if (nodes.every((node) => translation.live[node])) welds.push({ nodes, strength, entry });
    else entry.replace('a weld on a node of no element is left out');
  });
  for (const same of groupBy(welds, ({ strength }) => JSON.stringify(strength))) {
    translation.addHelper(
      'welds',
      same.map(({ nodes }) => nodes),
      { type: 'weld', ...same[0].strength },
      same[0].entry,
    );
  }
}
