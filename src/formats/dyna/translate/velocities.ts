/** Initial velocities. Later ones win, and a rigid body's own win over those of its nodes. */
import { norm, scale, subtract, type Vec3 } from '../../../mesh/vector.ts';
import type { Entry } from '../entry.ts';
import { directionOf, ORIGIN } from '../geometry.ts';
import { centreOf } from './bodies.ts';
import { given, leadOf, type Body, type Translation } from './translation.ts';

interface Launch {
  nodes: number[];
  velocity: Vec3;
  spin?: Vec3;
  spinAbout?: Vec3;
  entry: Entry;
  /** Which of these two takes the place of a *_INERTIA's velocity, and so comes after it. */
  overrides?: boolean;
}

function ofSet(translation: Translation, entry: Entry): Launch[] {
  const { sets, geometry } = translation.mesh;
  const inSystem = (first: string) => geometry.inSystem(entry, 'icid', entry.vector(first));
  const exempt = entry.get('nsidex') ? sets.list('node', entry, 'nsidex') : [];
  const all = entry.get('nsid') ? sets.list('node', entry, 'nsid') : translation.liveNodes;
  const nodes = entry.get('boxid') ? all.filter(geometry.box(entry, 'boxid')) : all;
  const [velocity, option] = [inSystem('vx'), entry.get('irigid')];
  const named =
    option > 0 ? sets.list('part', entry, 'irigid', entry.id('irigid', 'set')) : [...translation.bodies.keys()];
  const isInside = option !== -2 && entry.get('boxid') ? geometry.boxHolds(entry, 'boxid') : () => true;
  const bodies = option ? named.flatMap((id) => translation.bodies.get(id) ?? []) : [];
  const overridden = bodies.filter((body) => body.entry.has('INERTIA') && isInside(centreOf(geometry, body.entry)));
  return [
    { nodes, velocity, entry },
    { nodes: exempt, velocity: inSystem('vxe'), entry },
    { nodes: overridden.flatMap((body) => body.nodes), velocity, entry, overrides: true },
  ];
}

function generated(translation: Translation, entry: Entry): Launch[] {
  const { sets, geometry } = translation.mesh;
  const type = entry.get('styp');
  // A body with no elements has only extra nodes, which count if IVATN or IRIGID says so.
  const ofPart = (id: number) =>
    translation.partsById.get(id)?.nodes ??
    (entry.get('ivatn') || entry.get('irigid') ? translation.bodies.get(id)?.nodes : undefined) ??
    [];
  let nodes: number[];
  if (!entry.get('id')) nodes = translation.liveNodes;
  else if (type === 1) nodes = sets.list('part', entry, 'id', entry.id('id', 'set')).flatMap(ofPart);
  else if (type === 2) nodes = ofPart(translation.deck.find('part', entry, 'id', entry.id('id', 'part')).key);
  else if (type === 3) nodes = sets.list('node', entry, 'id', entry.id('id', 'set'));
  else throw entry.fault(`STYP is ${type}`, 'Use 1 for a part set, 2 for a part or 3 for a node set.');
  if (entry.get('ivatn')) {
    const bodies = new Set(nodes.flatMap((node) => translation.bodyAt.get(node) ?? []).map(leadOf));
    nodes = nodes.concat([...bodies].flatMap((body) => body.nodes));
  }

  const velocity = geometry.inSystem(entry, 'icid', entry.vector('vx'));
  const launch: Launch = { nodes, velocity, entry, overrides: entry.get('irigid') === 1 && type !== 3 };
  if (!entry.get('omega')) return [launch];
  const byNodes = entry.get('nx') === -999;
  const [tail, head] = byNodes
    ? ['ny', 'nz'].map((field) => geometry.nodeAt(entry, field, entry.id(field, 'node')))
    : [];
  const axis = byNodes ? subtract(head, tail) : geometry.inSystem(entry, 'icid', entry.vector('nx'));
  const spin = scale(directionOf(entry, axis, 'the axis of its spin'), entry.get('omega'));
  return [{ ...launch, spin, spinAbout: byNodes ? tail : geometry.point(entry, 'xc') }];
}

function launchesOf(translation: Translation, entry: Entry): Launch[] {
  if (entry.name === 'INITIAL_VELOCITY') return ofSet(translation, entry);
  if (entry.name === 'INITIAL_VELOCITY_GENERATION') return generated(translation, entry);
  const [velocity, spin] = ['vx', 'vxr'].map((first) =>
    translation.mesh.geometry.inSystem(entry, 'icid', entry.vector(first)),
  );
  const overrides = entry.declares('pid');
  const nodes = overrides ? leadOf(translation.body(entry, 'pid')).nodes : translation.nodesNamed(entry);
  return [{ nodes, velocity, spin, entry, overrides }];
}

function ofInertia({ mesh: { geometry } }: Translation, { entry, nodes, lead }: Body): Launch[] {
  if (!entry.has('INERTIA')) return [];
  const [velocity, spin] = ['vtx', 'vrx'].map((first) => geometry.turn(entry, entry.vector(first)));
  return lead ? [] : [{ nodes, velocity, spin, entry }];
}

/** LS-DYNA shares the momentum of some of a body's nodes over all of it, so the rest must count as being at rest. */
function restOfBodies(translation: Translation, launchAt: Launch[]): Launch[] {
  const weighed = new Uint8Array(launchAt.length);
  for (const { touches, nodes } of translation.parts) if (touches) for (const node of nodes) weighed[node] = 1;
  return [...translation.bodies.values()].flatMap(({ nodes, lead }) => {
    const launched = nodes.find((node) => launchAt[node]);
    const rest = nodes.filter((node) => weighed[node] && !launchAt[node]);
    if (lead || launched === undefined || !rest.length) return [];
    const { entry } = launchAt[launched];
    entry.note('used', 'only some nodes of a rigid body are given it, so the whole body shares their momentum');
    return { nodes: rest, velocity: ORIGIN, entry };
  });
}

export function addVelocities(translation: Translation): void {
  const all: Launch[] = [];
  translation.deck.each(/^INITIAL_VELOCITY/, (entry) => {
    const launches = launchesOf(translation, entry);
    // Cards for single nodes often list those that only orient beams too.
    if (!entry.declares('nid'))
      translation.checkReach(
        entry,
        launches.flatMap(({ nodes }) => nodes),
      );
    all.push(...launches);
  });
  const ordered = [
    ...all.filter(({ overrides }) => !overrides),
    ...[...translation.bodies.values()].flatMap((body) => ofInertia(translation, body)),
    ...all.filter(({ overrides, entry }) => overrides && !entry.declares('pid')),
    ...all.filter(({ entry }) => entry.declares('pid')),
  ];
  const launchAt = new Array<Launch>(translation.live.length);
  const mark = (launch: Launch) => launch.nodes.forEach((node) => (launchAt[node] = launch));
  ordered.forEach(mark);
  const resting = restOfBodies(translation, launchAt);
  resting.forEach(mark);

  // Nodes that are given the same velocity, one to a card, share an entry. A spin about no point is each one's own.
  const shared = new Map<unknown, Launch>();
  for (const launch of ordered.concat(resting)) {
    const spins = norm(launch.spin ?? ORIGIN) > 0;
    const key = spins ? launch : launch.velocity.join();
    const { nodes } =
      shared.get(key) ?? shared.set(key, { ...launch, nodes: [], spin: spins ? launch.spin : undefined }).get(key)!;
    for (const node of launch.nodes) {
      if (launchAt[node] !== launch) continue;
      nodes.push(node);
      delete launchAt[node];
    }
  }
  for (const { nodes, velocity, spin, spinAbout, entry } of shared.values()) {
    if (norm(velocity)) for (const node of nodes) translation.moving[node] = 1;
    else if (!spin && !nodes.some((node) => translation.bodyAt.has(node))) continue;
    const selection = translation.select(nodes, 'thrown', entry.line);
    if (selection)
      translation.add('velocities', { nodes: selection, velocity, ...given({ spin, spinAbout }) }, entry.place());
  }
}
