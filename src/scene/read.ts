/** From a scene file's text to a checked Scene. */
import type { DeckReport } from './deck-report.ts';
import { copyDocument, countValues } from './document.ts';
import { findDoubts } from './doubts.ts';
import { explain, listKnownKeys } from './explain.ts';
import { findHardeningSlips } from './hardening-slips.ts';
import { readSources, type Content, type IncludeReader } from './includes.ts';
import { applyOverride } from './overrides.ts';
import { InputError, type KeyPath, type Problem, type Warning } from './problems.ts';
import { withUnits } from './quantity.ts';
import { withRigWallsPlaced } from './rig.ts';
import { SCENE_FORMAT, sceneSchema, type SceneData } from './schema.ts';
import { UNIT_SYSTEM_NAMES, type UnitSystem } from './units.ts';

export interface Scene extends SceneData {
  title: string;
  /** The scene as written, with includes and overrides applied: read again, it gives this Scene. */
  document: object;
  warnings: Warning[];
  /** Adds the file and line to a problem that has a key path. */
  locate(problem: Problem): Problem;
  /** If it was read from an LS-DYNA deck: what became of the keywords. */
  deck?: DeckReport;
  /** Reads a deck, or a scene with meshes, again with further changes. One may name a *PARAMETER or another mesh file. */
  reread?(set: readonly string[]): Scene;
}

export interface ReadOptions {
  /** The file's name, for messages. */
  file?: string;
  /** Changes as `PATH=VALUE`, with a dotted path and a value as JSON or plain text. */
  set?: readonly string[];
  /** For a scene that does not state its units. */
  units?: UnitSystem;
  /** Finds the files that the scene includes. In Node, `crumple/node` has `includeFromDisk`. */
  include?: IncludeReader;
}

export interface CheckOptions extends ReadOptions {
  /** The file and line that give the key at `path`. Default: `file`, with no line. */
  find?(path: KeyPath): { file: string; line?: number };
  /** Fills in the document once `set` is applied, and returns warnings. `fileOf` is where a key's paths start from. */
  complete?(document: Record<string, unknown>, fileOf: (path: KeyPath) => string, locate: Scene['locate']): Problem[];
}

/** A scene with more values is checked only up to its first fault, since a million faults take gigabytes. */
const MOST_CHECKED_WHOLE = 100_000;

/** Reads and checks a scene whose meshes hold their data. `formats/read-model.ts` reads their files too. */
export function readScene(content: Content, options: ReadOptions = {}): Scene {
  const { document, find } = readSources(content, options.file ?? 'scene', options.include);
  return checkScene(document, { ...options, find });
}

/** Checks a scene's `document`, which it leaves unchanged. */
export const readDocument = (document: object, options?: CheckOptions) => checkScene(copyDocument(document), options);

/** Checks a scene that is already built. The Scene takes `document` as its own, and `set` changes it. */
export function checkScene(document: Record<string, unknown>, options: CheckOptions = {}): Scene {
  const { file = 'scene', set = [], find = () => ({ file }) } = options;
  const overridden = set.map((override) => applyOverride(document, override));
  if (document.include !== undefined) {
    const [source, cause] = set.length
      ? ['--set', 'includes are read first']
      : [file, 'what it names is not found here'];
    const mend = set.length ? 'Change it in the file.' : 'Give the scene whole.';
    throw new InputError({ file: source, path: ['include'], cause, mend });
  }

  const locate = (problem: Problem): Problem => {
    const path: KeyPath = problem.path ?? [];
    const wasSet = overridden.some((keys) => keys.every((key, i) => key === String(path[i])));
    return wasSet ? { file: '--set', ...problem } : { ...find(path), ...problem };
  };

  if (typeof document.format === 'number' && document.format > SCENE_FORMAT) {
    const cause = `format ${document.format} is from a newer release; this one reads up to ${SCENE_FORMAT}`;
    throw new InputError(locate({ path: ['format'], cause, mend: 'Update Crumple.' }));
  }

  const warnings: Warning[] = [];
  if (document.units === undefined) {
    document.units = options.units ?? 'mm-ms-g';
    const cause = 'the units are not stated, so bare numbers are read as mm-ms-g';
    if (!options.units)
      warnings.push({ path: ['units'], cause, mend: 'Add "units", or pass --units.', isHarmless: true });
  } else if (options.units && options.units !== document.units) {
    const cause = `the scene states its units, so --units ${options.units} is not used`;
    warnings.push({ path: ['units'], cause, mend: 'Change "units" in the scene if they are wrong.', isHarmless: true });
  }

  const ofFiles = options.complete?.(document, (path) => find(path).file, locate) ?? [];
  const system = UNIT_SYSTEM_NAMES.find((name) => name === document.units) ?? 'mm-ms-g';
  const context = { error: listKnownKeys, abortEarly: countValues(document) > MOST_CHECKED_WHOLE };
  const parsed = withUnits(system, () => sceneSchema.safeParse(withRigWallsPlaced(document), context));
  const problems = parsed.success ? [] : explain(parsed.error.issues, document);
  if (document.endTime === undefined && document.rig === undefined)
    problems.push({ path: ['endTime'], cause: 'it is missing', mend: 'Add it, or a rig.' });
  if (!parsed.success || problems.length) throw new InputError(...problems.map(locate));
  const slips = findHardeningSlips(parsed.data, document);
  if (slips.errors.length) throw new InputError(...slips.errors.map(locate));
  warnings.push(...slips.warnings);

  return {
    ...parsed.data,
    title: parsed.data.title ?? file.replace(/^.*[\\/]|\.\w+$/g, ''),
    document,
    warnings: [...ofFiles, ...[...warnings, ...findDoubts(parsed.data, document)].map(locate)],
    locate,
  };
}
