/** Writes a model as an LS-DYNA keyword deck. */
import { inSlowTest } from '../../materials/registry.ts';
import type { Model } from '../../mesh/model.ts';
import { InputError, type Problem } from '../../scene/problems.ts';
import { addBodies } from './bodies.ts';
import { addMotions, addSupports, addVelocities } from './boundary.ts';
import { keywordText } from './cards.ts';
import { addContacts, addTies } from './contacts.ts';
import { addControls } from './controls.ts';
import { Draft } from './draft.ts';
import { addTiebreaks } from './interfaces.ts';
import { addLoads } from './loads.ts';
import { addMasses, addNodes, addParts } from './mesh.ts';
import { addOutput, crushComments } from './output.ts';
import { findRefusals } from './refusals.ts';
import { addTemperatures } from './temperatures.ts';
import { commentLines } from './text.ts';
import { addWalls } from './walls.ts';

/** In the order that they need each other's ids. */
const STAGES = [
  ...[addNodes, addParts, addMasses, addBodies, addSupports, addMotions, addVelocities, addLoads],
  ...[addTemperatures, addWalls, addContacts, addTies, addTiebreaks, addControls, addOutput],
];

/** A slow test's materials are written as they are solved, with no rise over their static curves. */
function asSolved(model: Model): Model {
  const { scene } = model;
  if (!scene.crush.quasiStatic) return model;
  const materials = Object.entries(scene.materials).map(([name, material]) => [name, inSlowTest(material)]);
  return { ...model, scene: { ...scene, materials: Object.fromEntries(materials) } };
}

/**
 * `messages` tells each thing that has no exact counterpart, and the deck repeats them as comments. Throws an
 * `InputError` for what has none at all.
 */
export function writeDeck(given: Model): { text: string; messages: Problem[] } {
  const model = asSolved(given);
  const refusals = findRefusals(model);
  if (refusals.length) throw new InputError(...refusals);
  const draft = new Draft(model);
  for (const stage of STAGES) stage(draft);
  const head = [
    '*KEYWORD',
    ...commentLines('Written by Crumple. The units are mm, ms and g, and so N, MPa and mJ.'),
    '$crumple units mm-ms-g',
    ...crushComments(draft),
    ...draft.remarks,
    keywordText('TITLE', [{ title: model.scene.title }]),
  ];
  return { text: [...head, ...draft.blocks, '*END', ''].join('\n'), messages: draft.messages };
}
