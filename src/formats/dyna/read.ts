/** Reads an LS-DYNA keyword deck as a Scene, or only its mesh. */
import type { DeckReport } from '../../scene/deck-report.ts';
import type { Content, IncludeReader } from '../../scene/includes.ts';
import { packMesh, type MeshData } from '../../scene/mesh-data.ts';
import { InputError, type Problem } from '../../scene/problems.ts';
import { checkScene, type ReadOptions, type Scene } from '../../scene/read.ts';
import { headOf } from '../../scene/text.ts';
import { parseQuantity, systemUnit, type UnitSystem } from '../../scene/units.ts';
import { Deck } from './deck.ts';
import { DeckFiles } from './files.ts';
import { DeckMesh, MESH_KEYWORDS, Names } from './mesh.ts';
import { UnknownUnitsError, UnsupportedDeckError, unsupportedProblems } from './report.ts';
import { addBodies, addJoints, addMasses, addWelds } from './translate/bodies.ts';
import { addMotions, addSupports } from './translate/boundary.ts';
import { addContacts } from './translate/contacts.ts';
import { addControls } from './translate/controls.ts';
import { chooseCrush } from './translate/crush.ts';
import { addEntities } from './translate/entities.ts';
import { addLoads } from './translate/loads.ts';
import { addProbes } from './translate/output.ts';
import { addParts } from './translate/parts.ts';
import { addTemperatures } from './translate/temperatures.ts';
import { MESH, Translation } from './translate/translation.ts';
import { addVelocities } from './translate/velocities.ts';
import { addWalls } from './translate/walls.ts';
import { inferUnits } from './units.ts';

export interface DeckOptions extends ReadOptions {
  /** Goes on without what is not supported. */
  force?: boolean;
  /** The JOBID or CASEID of a *CASE. Default: only what all cases share. */
  case?: string;
}

/** In the order that they need each other. */
const STAGES = [
  ...[addParts, addBodies, addMasses, addWelds, addJoints, addSupports, addMotions, addVelocities],
  ...[addLoads, addTemperatures, addWalls, addEntities, addContacts, addControls, addProbes],
];

/** By its name, or by a keyword that no Abaqus file has. */
export function isDeck(content: Content, file: string): boolean {
  if (/\.(k|key|dyn|kwd)$/i.test(file)) return true;
  return /^\*(KEYWORD|(ELEMENT|CONTROL|MAT|SECTION)_)/im.test(headOf(content));
}

/** Neither it nor its includes have a material or an end time, so it is a mesh and no model. */
export function isKeywordMesh(content: Content, file: string, include?: IncludeReader): boolean {
  const { blocks, cases } = new DeckFiles(content, { file, include });
  return !cases.size && !blocks.some(({ name }) => /^(MAT_|CONTROL_TERMINATION)/.test(name));
}

/** Each part is a group, and each node set a set: named after its title, or else `part-ID` and `set-ID`. */
export function readKeywordMesh(content: Content, file: string, include?: IncludeReader): MeshData {
  const deck = new Deck(new DeckFiles(content, { file, include }), MESH_KEYWORDS);
  const [mesh, names] = [new DeckMesh(deck), new Names()];
  const named = new Map<number, string>();
  const groups = Object.values(mesh.families).flatMap((parts) =>
    [...parts].map(([id, elements]) => {
      const title = deck.defined('part').get(id)?.[0].text('title');
      if (!named.has(id)) named.set(id, names.take('part', deck.files.parameters.label(id), title));
      return mesh.group(named.get(id)!, elements);
    }),
  );
  const sets = [...deck.defined('node set')].flatMap(([id, [entry]]) => {
    const nodes = deck.attempt(() => mesh.sets.list('node', entry, 'sid'));
    return nodes ? { name: names.take('set', id, entry.text('title')), nodes: new Uint32Array(nodes) } : [];
  });
  deck.check();
  for (const { options, notes, line } of deck.files.blocks) {
    if (options.includes('ORTHO'))
      notes.set("a mesh's solids take their axes from the scene", { kind: 'unsupported', line });
  }
  const unsupported = deck
    .keywords()
    .unsupported.filter(({ keyword }) => /^\*(NODE|ELEMENT|INCLUDE|DEFINE_TRANSF)/.test(keyword));
  if (unsupported.length) throw new InputError(...unsupportedProblems(unsupported, 'Remove it from the mesh.'));
  if (!groups.length)
    throw new InputError({ file, cause: 'it holds no elements', mend: 'Give the file that has them.' });
  return mesh.finish(groups, sets);
}

function warningsOf({ keywords: { replaced, unsupported }, cases, case: chosen }: DeckReport, file: string): Problem[] {
  const warnings = unsupportedProblems(unsupported, 'The run goes on without it.');
  if (replaced.length) {
    const cause = `some of the deck is replaced by something close: ${[...new Set(replaced.map(({ keyword }) => keyword))].join(', ')}`;
    warnings.push({ file, cause, mend: 'Checking the deck lists how.' });
  }
  if (cases.length && !chosen) {
    warnings.push({
      file,
      cause: 'only what its cases share is read',
      mend: `Pass --case with one of: ${cases.join(', ')}.`,
    });
  }
  return warnings;
}

/** In the deck's units. What lasts to the end depends on it. */
function askedEndTime(changes: string[], system: UnitSystem): number | undefined {
  const text = changes.map((change) => /^\s*endTime\s*=\s*"?([^"]*)/.exec(change)?.[1]).findLast(Boolean);
  if (text === undefined) return undefined;
  const read = parseQuantity(text, 'time', system);
  // The scene's own check says what is wrong with it.
  return 'value' in read ? read.value / systemUnit(system, 'time') : 0;
}

function translate(content: Content, options: DeckOptions & { file: string }, settled: DeckReport['units']) {
  const { file } = options;
  const files = new DeckFiles(content, options);
  if (!files.blocks.length)
    throw new InputError({ file, cause: 'it has no keywords', mend: 'Start each with * in column 1.' });
  const [deck, changes] = [new Deck(files), files.parameters.sceneChanges()];
  const stated = files.hints.units && { system: files.hints.units, reason: "as the deck's comment gives them" };
  const units = settled ?? stated ?? inferUnits(deck, file);
  const isKnown = !(units instanceof UnknownUnitsError);
  const end = deck.control('CONTROL_TERMINATION');
  const system = isKnown ? units.system : units.candidates[0];
  const endTime = askedEndTime(changes, system) ?? end?.get('endtim');
  end?.accept('endtim');

  // A card that cannot be read would make every reference to it a fault too.
  deck.check();
  const mesh = deck.attempt(() => new DeckMesh(deck));
  const translation = mesh && new Translation(deck, mesh, system, endTime ?? 0);
  if (translation) for (const stage of STAGES) deck.attempt(() => stage(translation));
  const crush = translation && deck.attempt(() => chooseCrush(translation));
  const title = deck.control('TITLE')?.text('title');
  if (translation) deck.audit();
  const report: DeckReport = {
    ...{ keywords: deck.keywords(), parameters: files.parameters.list(), cases: [...files.cases.keys()] },
    ...{ ...(isKnown && { units }), ...(files.chosenCase && { case: files.chosenCase }), ...(crush && { crush }) },
  };
  // What is not supported comes first, since other faults often follow from it.
  if (report.keywords.unsupported.length && !options.force) throw new UnsupportedDeckError(report);
  deck.check();
  if (!translation?.parts.length)
    throw new InputError({
      file,
      ...(report.keywords.unsupported.length
        ? { cause: 'no elements are left without the keywords that are not supported', mend: 'Replace those keywords.' }
        : { cause: 'it has no elements to run', mend: 'Add them, or open the file that includes this one.' }),
    });
  if (endTime === undefined) {
    throw new InputError({ file, cause: 'it has no *CONTROL_TERMINATION', mend: 'Add one, or pass --end-time.' });
  }
  if (!isKnown) throw units;

  if (end) translation.trace(['endTime'], end.place());
  const filled = Object.entries(translation.scene).filter(
    ([, value]) => typeof value !== 'object' || Object.keys(value).length,
  );
  const unreadCases = report.case ? [] : report.cases.map((name) => `*CASE ${name}`);
  const leftOut = [...new Set(report.keywords.unsupported.map(({ keyword }) => keyword)), ...unreadCases];
  const written = {
    ...{ format: 1, ...(title && { title }), units: system, materials: {} },
    meshes: { [MESH]: { data: packMesh(translation.mesh.finish(translation.groups, translation.sets), file) } },
    ...Object.fromEntries(filled),
    endTime: translation.endTime,
    ...(leftOut.length && { leftOut }),
  };
  return { written, report, changes, find: translation.finder };
}

/** A deck that is read again keeps its units, whatever a change does to its materials. */
function readIn(content: Content, options: DeckOptions, units: DeckReport['units']): Scene {
  const { file = 'deck', set = [] } = options;
  const { written, report, changes, find } = translate(content, { ...options, file }, units);
  const scene = checkScene(written, { file, set: changes, find: (path) => find(path) ?? { file } });
  return {
    ...scene,
    deck: report,
    warnings: [...warningsOf(report, file), ...scene.warnings],
    reread: (more) => readIn(content, { ...options, set: [...set, ...more] }, report.units),
  };
}

/**
 * Throws an `InputError` that lists all that is wrong: an `UnsupportedDeckError` unless `force` is given, or an
 * `UnknownUnitsError` unless `units` is.
 */
export const readDeck = (content: Content, options: DeckOptions = {}): Scene =>
  readIn(content, options, options.units && { system: options.units, reason: 'as asked' });
