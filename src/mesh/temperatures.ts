/** The given temperature of each node in time. */
import { ROOM_TEMPERATURE } from '../materials/material.ts';
import { collect, InputError, rounded, within, type Problem } from '../scene/problems.ts';
import { valueAt, type Curve } from '../scene/quantity.ts';
import type { SceneData } from '../scene/schema.ts';
import type { Mesh, ModelPart, NodeTemperature, RiggedScene } from './model.ts';
import { select } from './selection.ts';
import { range } from './vector.ts';

const UNHEATED: NodeTemperature = { base: ROOM_TEMPERATURE, scale: 0, reference: ROOM_TEMPERATURE };

const readersIn = ({ rigid, section }: ModelPart) =>
  rigid ? [] : [...new Set(section.layers.map(({ material }) => material))].filter(({ temperatures }) => temperatures);

export const isHeated = (part: ModelPart) => readersIn(part).length > 0;

export const startOf = ({ base, scale, curve }: Omit<NodeTemperature, 'reference'>) =>
  base + scale * (curve ? valueAt(curve, 0) : 1);

/** Returns the nodes that it is on. */
function addField(mesh: Mesh, field: NodeTemperature[], input: SceneData['temperatures'][number]): number[] {
  const { nodes: given, base = 0, scale = 0, byNode, curve, reference } = input;
  const nodes = given === undefined ? range(0, mesh.nodeCount) : within(['nodes'], () => select(mesh, given)).nodes;
  if (byNode && byNode.length !== nodes.length) {
    const cause = `it has ${byNode.length} pairs for ${nodes.length} nodes`;
    throw new InputError({ path: ['byNode'], cause, mend: 'Give one for each, in the order of their numbers.' });
  }
  const own = (byNode ?? [[base, scale]]).map(([base, scale]) => ({
    ...{ base, scale, curve },
    reference: reference ?? startOf({ base, scale, curve }),
  }));
  nodes.forEach((node, i) => (field[node] = own[byNode ? i : 0]));
  return nodes;
}

/** The lowest and the highest at any of the nodes during the run. */
function extremesOf(temperatures: NodeTemperature[], endTime: number): [number, number] {
  const factors = new Map<Curve | undefined, number[]>([[undefined, [1]]]);
  let [lowest, highest] = [Infinity, -Infinity];
  for (const { base, scale, curve, reference } of temperatures) {
    if (!factors.has(curve)) {
      const met = [0, ...curve!.map(([time]) => Math.min(time, endTime))].map((time) => valueAt(curve!, time));
      factors.set(curve, [met.reduce((a, b) => Math.min(a, b)), met.reduce((a, b) => Math.max(a, b))]);
    }
    const reached = factors.get(curve)!.map((factor) => base + scale * factor);
    [lowest, highest] = [Math.min(lowest, reference, ...reached), Math.max(highest, reference, ...reached)];
  }
  return [lowest, highest];
}

function doubtPart(scene: RiggedScene, mesh: Mesh, field: NodeTemperature[], part: ModelPart): Problem[] {
  const own = Array.from(part.nodes, (node) => field[node]);
  const name = part.stack?.name ?? part.name;
  const missing = own.filter((temperature) => temperature === UNHEATED).length;
  const doubts: Problem[] = [];
  if (missing) {
    const which = missing < own.length ? `${missing} of its nodes have` : 'it has';
    const cause = `its material reads a temperature and ${which} none, so ${ROOM_TEMPERATURE} K holds there`;
    doubts.push({ path: ['parts', name], cause, mend: 'Give one in temperatures.' });
  }
  const [lowest, highest] = extremesOf(own, scene.endTime);
  for (const material of readersIn(part)) {
    const [first, last] = material.temperatures!;
    const slack = 1e-6 * Math.max(Math.abs(lowest), Math.abs(highest));
    if (lowest >= first - slack && highest <= last + slack) continue;
    doubts.push({
      path: ['materials', mesh.materialNames.get(material)!],
      cause: `part "${name}" goes from ${rounded(lowest)} to ${rounded(highest)} K, and its values are given only from ${rounded(first)} to ${rounded(last)} K, beyond which they hold`,
      mend: 'Extend them, and check that both use one scale of temperature.',
    });
  }
  return doubts;
}

/** Undefined if no material reads them. */
export function buildTemperatures(scene: RiggedScene, mesh: Mesh, doubts: Problem[]): NodeTemperature[] | undefined {
  const heated = mesh.parts.filter(isHeated);
  if (!heated.length && !scene.temperatures.length) return undefined;
  const field = new Array<NodeTemperature>(mesh.nodeCount).fill(UNHEATED);
  const isRead = new Uint8Array(mesh.nodeCount);
  for (const { nodes } of heated) for (const node of nodes) isRead[node] = 1;
  const lists = collect(scene.temperatures, (input, i) =>
    within(['temperatures', i], () => addField(mesh, field, input)),
  );
  const unread = lists.findIndex((nodes) => !nodes.some((node) => isRead[node]));
  if (unread >= 0) {
    const mend = 'Use thermal-orthotropic, thermal-plastic or thermal-viscoplastic there, or remove it.';
    doubts.push({ path: ['temperatures', unread], cause: 'no material at its nodes reads a temperature', mend });
  }
  // The layers of a stack would each say the same.
  const found = heated.flatMap((part) => doubtPart(scene, mesh, field, part));
  doubts.push(...new Map(found.map((doubt) => [JSON.stringify(doubt), doubt])).values());
  return heated.length ? field : undefined;
}

/** Whether any node leaves the temperature at which it is free of stress. */
export const changesTemperature = (field: NodeTemperature[] = []) =>
  field.some((one) => (one.curve && one.scale) || startOf(one) !== one.reference);
