/** The model that a command is given. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mainFileOf } from '../formats/bundle.ts';
import { whatItLacks } from '../formats/meshes/bare.ts';
import { InputError, isBareMesh, openModel, startingScene } from '../index.ts';
import type { BareMesh, ModelOptions, Scene } from '../index.ts';
import { includeFromDisk, readInput } from '../node/include.ts';
import { isRunFile } from '../results/run-file.ts';
import { printAll } from './print.ts';

export interface ModelFlags extends Pick<ModelOptions, 'set' | 'units' | 'force' | 'case'> {
  endTime?: string;
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EEXIST: 'this is a file, not a folder',
  ENOTDIR: 'part of this path is a file, not a folder',
};

/** Runs `work`, and reports what the file system refuses as bad input. */
export function withFile<T>(file: string, mend: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new InputError({ file, cause: FILE_FAULTS[code] ?? message, mend });
  }
}

const RUN_FILE = 'run.crumple';

/** By its name alone, such as `steel-square-tube` or `faa/semicircle`. */
function shippedScene(name: string): string | undefined {
  const file = join(fileURLToPath(new URL('../../scenes', import.meta.url)), `${name}.json`);
  return /^[\w-]+(\/[\w-]+)?$/.test(name) && existsSync(file) ? file : undefined;
}

/** A folder stands for the file that `choose` picks from the names in it. */
function readPath(given: string, mend: string, choose: (names: string[]) => string) {
  const path = existsSync(given) ? given : (shippedScene(given) ?? given);
  const file = withFile(path, mend, () => {
    if (!statSync(path).isDirectory()) return path;
    const entries = readdirSync(path, { withFileTypes: true });
    return join(path, choose(entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name)));
  });
  return { file, bytes: withFile(file, mend, () => readInput(file)) };
}

const modelIn = (folder: string, names: string[]) =>
  mainFileOf(
    { paths: names.filter((name) => !name.startsWith('.')), read: (name) => readInput(join(folder, name)) },
    folder,
  );

export const readResults = (path: string, mend: string) => readPath(path, mend, () => RUN_FILE);

export const readRunOrModel = (path: string) =>
  readPath(path, 'Give the path of a model or a run.', (names) =>
    names.includes(RUN_FILE) ? RUN_FILE : modelIn(path, names),
  );

export const overridesOf = ({ set = [], endTime }: ModelFlags) =>
  endTime === undefined ? set : [...set, `endTime=${endTime}`];

/** For a command that takes a run as it was solved. */
export function warnOfChanges(file: string, flags: ModelFlags): void {
  if (!overridesOf(flags).length) return;
  printAll('warning', [
    `${file}: --set and --end-time do not change a run. Convert it to .json with them, and run that.`,
  ]);
}

export function openBytes({ file, bytes }: { file: string; bytes: Uint8Array }, flags: ModelFlags): Scene | BareMesh {
  if (isRunFile(bytes, file))
    throw new InputError({ file, cause: 'this is a run, not a model', mend: 'Convert it to .json for its scene.' });
  const { units, force } = flags;
  return openModel(bytes, { file, units, force, case: flags.case, include: includeFromDisk, set: overridesOf(flags) });
}

export const openPath = (path: string, flags: ModelFlags) =>
  openBytes(
    readPath(path, 'Give the path of a scene, a deck or a mesh.', (names) => modelIn(path, names)),
    flags,
  );

/** For a bare mesh, the error shows a scene that would use it. */
export function needScene(opened: Scene | BareMesh): Scene {
  if (!isBareMesh(opened)) return opened;
  const problem = whatItLacks(opened);
  const keys = Object.entries(startingScene(opened.mesh, basename(opened.file)));
  const lines = keys.map(([key, value]) => `  "${key}": ${JSON.stringify(value, null, 1).replace(/\n */g, ' ')}`);
  const mend = `${problem.mend} To start, save this beside it as scene.json:\n{\n${lines.join(',\n')}\n}`;
  throw new InputError({ ...problem, mend });
}

export const loadScene = (path: string, flags: ModelFlags): Scene => needScene(openPath(path, flags));
