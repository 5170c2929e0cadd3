/** What the run records: the files that hold the crush curves, and the probes. */
import { findPart, findParts, select } from '../../mesh/selection.ts';
import { add, unit } from '../../mesh/vector.ts';
import { SIDE } from './contacts.ts';
import type { Draft } from './draft.ts';
import { partsWith } from './loads.ts';
import { isEntity } from './walls.ts';

const [SAMPLES, STATES] = [1000, 50];
/** A stroke over more nodes than this is read from MATSUM or the states, since NODOUT would be huge. */
const MOST_GAUGE_NODES = 200;

function addContactProbe(draft: Draft, title: string, nodes: number[]): void {
  const [whole, chosen] = [partsWith(draft, nodes), new Set(nodes)];
  if (!whole) draft.tell(['probes', title], 'it records the contact force on the whole of each part that it is on');
  const parts = whole ?? draft.model.parts.filter((part) => part.nodes.some((node) => chosen.has(node)));
  const side = { surfa: draft.partSet(parts), surfatyp: SIDE.partSet };
  draft.put('CONTACT_FORCE_TRANSDUCER_PENALTY_ID', { id: draft.newId('part'), title, ...side, sfsa: 1 });
}

function addProbes(draft: Draft): void {
  const { model } = draft;
  const { force, displacement } = model.gauge;
  const watched = displacement.nodes.length <= MOST_GAUGE_NODES ? [displacement.nodes] : [];
  for (const probe of model.probes) {
    if (probe.type === 'contact') addContactProbe(draft, probe.name, probe.nodes);
    if (probe.type === 'motion') watched.push(probe.nodes);
  }
  if (force.contact) addContactProbe(draft, 'crush force', force.nodes);
  for (const nodes of watched.filter(({ length }) => length))
    draft.put('DATABASE_HISTORY_NODE_SET', [{}, [{ id1: draft.nodeSet(nodes) }]]);

  for (const [title, probe] of Object.entries(model.scene.probes)) {
    if (probe.type !== 'section') continue;
    const psid = draft.partSet(probe.parts ? findParts(model, probe.parts) : model.parts);
    const plane = { xct: probe.at, xch: add(probe.at, unit(probe.normal)), xhev: 0 };
    draft.put('DATABASE_CROSS_SECTION_PLANE_ID', { id: draft.newId('other'), title, psid, ...plane });
  }
}

export function addOutput(draft: Draft): void {
  const { model } = draft;
  const { scene, walls, bodies, probes, parts } = model;
  addProbes(draft);
  const files = {
    GLSTAT: true,
    MATSUM: true,
    NODOUT: model.gauge.displacement.nodes.length || probes.some(({ type }) => type === 'motion'),
    RWFORC: walls.some((wall) => !isEntity(model, wall)),
    GCEOUT: walls.some((wall) => isEntity(model, wall)),
    RBDOUT: bodies.length || walls.some((wall) => isEntity(model, wall)),
    RCFORC: scene.contact,
    SPCFORC: model.held.some(Boolean),
    BNDOUT: scene.motions.length,
    SECFORC: probes.some(({ type }) => type === 'section'),
    SWFORC: parts.some(({ section }) => section.family === 'weld'),
  };
  for (const [name, isWanted] of Object.entries(files))
    if (isWanted) draft.put(`DATABASE_${name}`, { dt: scene.endTime / SAMPLES });
  draft.put('DATABASE_BINARY_D3PLOT', { dt: scene.endTime / STATES });
}

/** `crush` with ids for its names. It holds no physics, and only Crumple reads it. */
export function crushComments(draft: Draft): string[] {
  const { model } = draft;
  const { crush, motions } = model.scene;
  const { force, direction } = model.gauge;
  // A deck keeps neither the order of its walls, nor a motion in one piece, nor the way that a round wall faces.
  const wall =
    crush.wall !== undefined ? model.walls.findIndex(({ name }) => name === crush.wall) : crush.force ? -1 : force.wall;
  const isHeadingLost = motions.length > 0 || model.walls.some(({ round }) => round);
  const settings = {
    ...crush,
    wall: draft.wallIds[wall ?? -1],
    impactor: crush.impactor && draft.partIds.get(findPart(model, crush.impactor)),
    parts: crush.parts && draft.partSet(findParts(model, crush.parts)),
    nodes: crush.nodes && draft.nodeSet(select(model, crush.nodes).nodes),
    direction: crush.direction ?? (isHeadingLost ? direction : undefined),
  };
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  // Even an empty one says that the scene's defaults hold, and not the reader's guesses.
  const lines = given.length ? given.map(([key, value]) => ({ [key]: value })) : [{}];
  return lines.map((line) => `$crumple crush ${JSON.stringify(line)}`);
}
