/** What is held, and what is driven. */
import { scale, type Vec3 } from '../../../mesh/vector.ts';
import { FREEDOMS } from '../../../scene/loads.ts';
import type { Place } from '../blocks.ts';
import type { Entry } from '../entry.ts';
import { axisAlong, GLOBAL, type Axes } from '../geometry.ts';
import { historyOf } from './curves.ts';
import { given, groupBy, type Translation } from './translation.ts';

/** The axes that a code from 0 to 7 holds, as bits. */
const CODES = [0b000, 0b001, 0b010, 0b100, 0b011, 0b110, 0b101, 0b111];

const freedomsOf = (mask: number) => FREEDOMS.filter((_, i) => mask & (1 << i));

function maskOf(entry: Entry, ...fields: [string, string]): number {
  const [moving, turning] = fields.map((field) => {
    if (entry.get(field) in CODES) return CODES[entry.get(field)];
    throw entry.fault(`${field.toUpperCase()} is ${entry.get(field)}`, 'Use 0 to 7.', field);
  });
  return moving | (turning << 3);
}

/** Six local freedoms as global ones. The global axes that the held ones span are all that a support can hold. */
function globalMask(entry: Entry, axes: Axes, held: boolean[]): number {
  return [0, 3].reduce((mask, first) => {
    const own = axes.filter((_, i) => held[first + i]);
    const shares = GLOBAL.map((_, global) => own.reduce((sum, axis) => sum + axis[global] ** 2, 0));
    if (shares.some((share) => Math.abs(share - Math.round(share)) > 1e-8)) {
      throw entry.unsupported('it holds a direction that is askew to the global axes');
    }
    return shares.reduce((all, share, global) => all | (Math.round(share) << (first + global)), mask);
  }, 0);
}

function hold(translation: Translation, nodes: string | undefined, mask: number, from: Place): void {
  if (nodes && mask) translation.add('supports', { nodes, fix: freedomsOf(mask) }, from);
}

/** CMO, CON1 and CON2, which a merged part gives up for its lead's. */
function holdBodies(translation: Translation): void {
  for (const { name, entry: own, material: entry = own, lead } of translation.bodies.values()) {
    if (!entry.declares('cmo')) continue;
    translation.deck.attempt(() => {
      const option = entry.accept('con1', 'con2').get('cmo');
      if (!option) return;
      if (lead) return entry.note('used', 'a merged part is held only as its lead is');
      if (Math.abs(option) !== 1) throw entry.unsupported(`CMO = ${option} has no counterpart`);
      const digits = [...String(entry.get('con2')).padStart(6, '0')].map((digit) => digit === '1');
      const mask =
        option > 0
          ? maskOf(entry, 'con1', 'con2')
          : globalMask(entry, translation.mesh.geometry.axes(entry, 'con1', entry.id('con1', 'define')), digits);
      hold(translation, name, mask, entry.place('cmo'));
    });
  }
}

/** The nodes within a small share of the model's size of a plane. */
function onPlane(translation: Translation, entry: Entry): number[] {
  const { geometry } = translation.mesh;
  const [axis, nodes] = [entry.get('dir') - 1, translation.liveNodes];
  if (!(axis in GLOBAL)) return [];
  const level = entry.vector('x')[axis];
  const away = nodes.map((node) => Math.abs(geometry.at(node)[axis] - level));
  const tolerance = entry.get('tol') || 1e-5 * away.reduce((most, one) => Math.max(most, one), 0);
  return nodes.filter((_, i) => away[i] <= tolerance);
}

export function addSupports(translation: Translation): void {
  const { deck, mesh } = translation;
  for (const { block, held } of mesh.bulk.nodeBlocks) {
    for (const [code, nodes] of held) {
      const mask = CODES[code >> 3] | (CODES[code & 7] << 3);
      hold(translation, translation.select(nodes, 'held', freedomsOf(mask).join(' ')), mask, {
        file: block.file,
        line: block.line,
      });
    }
  }
  const single: { node: number; mask: number; entry: Entry }[] = [];
  deck.each(/^BOUNDARY_SPC/, (entry) => {
    const held = FREEDOMS.map((name) => entry.get(`dof${name}`) !== 0);
    const [nodes, mask] = [translation.nodesNamed(entry), globalMask(entry, mesh.geometry.axes(entry, 'cid'), held)];
    if (entry.declares('nid')) return void single.push({ node: nodes[0], mask, entry });
    translation.checkReach(entry, nodes);
    hold(translation, translation.select(nodes, 'set', entry.get('nsid')), mask, entry.place('nsid'));
  });
  for (const same of groupBy(single, ({ mask }) => mask)) {
    const [{ mask, entry }] = same;
    hold(
      translation,
      translation.select(
        same.map(({ node }) => node),
        'held',
        freedomsOf(mask).join(' '),
      ),
      mask,
      entry.place('nid'),
    );
  }
  deck.each('CONSTRAINED_GLOBAL', (entry) => {
    const nodes = onPlane(translation, entry);
    translation.checkReach(entry, nodes);
    hold(translation, translation.select(nodes, 'plane', entry.line), maskOf(entry, 'tc', 'rc'), entry.place());
  });
  for (const springs of mesh.springs.values()) {
    const cards = mesh.cards.get(springs)!;
    const ground = cards.flatMap((entry, i) => (entry.get('n2') ? [] : springs.nodesOf(i)[1]));
    hold(translation, translation.select(ground, 'ground', cards[0].get('pid')), 0b111111, cards[0].place());
  }
  holdBodies(translation);
}

/** By VAD, for translation and for rotation. */
const MOTIONS = [
  { keys: ['velocity', 'angularVelocity'], dimensions: ['speed', 'angular speed'] },
  { keys: ['acceleration', 'angularAcceleration'], dimensions: ['acceleration', 'angular acceleration'] },
  { keys: ['displacement', 'rotation'], dimensions: ['length', 'angle'] },
] as const;

/** The components for a motion of 1; null leaves one free. */
export function headingOf({ mesh: { geometry } }: Translation, entry: Entry): (number | null)[] {
  const [freedom, vector] = [entry.get('dof'), entry.get('vid')];
  const isVector = Math.abs(freedom) === 4 || Math.abs(freedom) === 8;
  if (!isVector && ![1, 2, 3, 5, 6, 7].includes(freedom))
    throw entry.unsupported(`DOF = ${freedom} has no counterpart`);
  if (Math.abs(freedom) === 8 && entry.declares('nsid'))
    throw entry.unsupported('DOF = 8 is only for a node or a rigid body');
  const direction: Vec3 = isVector
    ? geometry.vector(entry, 'vid')
    : geometry.axes(entry, 'vid', Math.max(-vector, 0))[(freedom - 1) % 4];
  const axis = axisAlong(direction);
  if (freedom > 0 && axis >= 0) return direction.map((component, i) => (i === axis ? Math.sign(component) : null));
  if (freedom > 0) entry.replace('a motion askew to the global axes also holds the directions across it');
  return direction;
}

export function addMotions(translation: Translation): void {
  const entities = translation.deck.all('CONTACT_ENTITY').map(({ key }) => key);
  // Nodes that are given the same motion, one to a card, share one.
  const motions: { motion: object; nodes: number[]; name?: string; entry: Entry }[] = [];
  translation.deck.each(/^BOUNDARY_PRESCRIBED_MOTION/, (entry) => {
    if (entry.declares('pid') && entities.includes(entry.peek('pid'))) return;
    const body = entry.declares('pid') ? translation.body(entry, 'pid') : undefined;
    const [nodes, kind] = [body?.nodes ?? translation.nodesNamed(entry), entry.get('vad')];
    if (!(kind in MOTIONS)) throw entry.unsupported(`VAD = ${kind} has no counterpart`);
    const [heading, turns] = [headingOf(translation, entry), Number(Math.abs(entry.get('dof')) > 4)];
    const [from, until] = [entry.get('birth'), entry.get('death')];
    const history = historyOf(translation, entry, MOTIONS[kind].dimensions[turns], { delay: from, holds: kind === 2 });
    if (!history) return;
    const size = entry.get('sf') * history.factor * (kind === 2 && turns ? 180 / Math.PI : 1);
    const values = scale(heading as Vec3, size).map((value, axis) => (heading[axis] === null ? null : value));
    const motion = {
      [MOTIONS[kind].keys[turns]]: values,
      ...given({ curve: history.curve, from, until: until < 1e3 * translation.endTime && until }),
    };
    if (size && !turns && (history.curve?.some(([, y]) => y) ?? true))
      for (const node of nodes) translation.moving[node] = 1;
    motions.push({ motion, nodes, name: body?.name, entry });
  });
  for (const same of groupBy(motions, ({ motion, name }) => JSON.stringify([motion, name]))) {
    const [[{ motion, entry }], nodes] = [same, translation.target(same, 'driven')];
    if (nodes) translation.add('motions', { nodes, ...motion }, entry.place('dof'));
  }
}
