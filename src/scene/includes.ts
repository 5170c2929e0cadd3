/** A scene together with the files that it includes. */
import { copyDocument } from './document.ts';
import { parseJson, type JsonFile } from './json.ts';
import { checkCount, IncludeCount, LIMITS } from './limits.ts';
import { InputError, type KeyPath } from './problems.ts';
import { decodeText, type Content } from './text.ts';

export type { Content };

/** Finds the file that `from` includes as `name`. It returns undefined if there is none. */
export type IncludeReader = (name: string, from: string) => { file: string; content: Content } | undefined;

export interface Sources {
  /** All the files merged, with no `include` left. */
  document: Record<string, unknown>;
  /** The file and line that give the key at `path`, or the nearest key above it. */
  find(path: KeyPath): { file: string; line: number };
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Objects merge key by key; anything else, an object of another type, or a mesh from another file, replaces. */
function merge(base: unknown, over: unknown): unknown {
  if (!isObject(base) || !isObject(over)) return over;
  // In a collection, `type` may be the name of an item.
  if (typeof over.type === 'string' && base.type && over.type !== base.type) return over;
  if (typeof over.file === 'string' && typeof base.data === 'string') return over;
  const merged = Object.entries(over).map(([key, value]) => [
    key,
    Object.hasOwn(base, key) ? merge(base[key], value) : value,
  ]);
  return { ...base, ...Object.fromEntries(merged) };
}

function depthIn(value: unknown, [key, ...rest]: KeyPath): number {
  if (key === undefined || typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return 0;
  return 1 + depthIn((value as Record<PropertyKey, unknown>)[key], rest);
}

/** A long string that `packMesh` wrote. */
const MESH_DATA = /(?<="data": ?)"\{\\"format[^"\\\n]*(?:\\.[^"\\\n]*)*"/g;

/** Meshes' data goes round the parser, which would scan it again for every line that it is asked for. */
function parseScene(text: string, file: string): JsonFile {
  const lifted = new Map<unknown, string>();
  const lift = (literal: string) => {
    const token = `lifted mesh ${lifted.size}`;
    try {
      lifted.set(token, JSON.parse(literal));
      return `"${token}"`;
    } catch {
      return literal;
    }
  };
  const json = parseJson(text.replace(MESH_DATA, lift), file);
  for (const mesh of Object.values((isObject(json.value) && json.value.meshes) || {}))
    if (lifted.has(mesh?.data)) mesh.data = lifted.get(mesh.data);
  return json;
}

export function readSources(content: Content, file: string, include?: IncludeReader): Sources {
  // The file that wins comes first.
  const files: (JsonFile & { file: string; value: Record<string, unknown> })[] = [];

  const count = new IncludeCount(LIMITS.textBytes);
  let values = 0;

  const read = (content: Content, file: string, above: string[]) => {
    const [json, chain] = [parseScene(decodeText(content, file), file), [file, ...above]];
    checkCount((values += json.count), LIMITS.items, 'values in the scene', { file });
    const refuse = (path: KeyPath, cause: string, mend: string) =>
      new InputError({ file, line: json.lineOf(path), path, cause, mend });
    if (!isObject(json.value)) throw refuse([], 'this is not a scene', 'A scene is one object in { }.');
    const { include: names = [], ...value } = json.value;
    files.push({ ...json, file, value });

    for (const name of [names].flat().toReversed()) {
      if (typeof name !== 'string')
        throw refuse(['include'], 'it is not a list of files', 'Write each name in quotes.');
      const found = include?.(name, file);
      if (!found)
        throw refuse(
          ['include'],
          `"${name}" is not found`,
          'Give its path from this file. In the page, drop both files together.',
        );
      const fault = count.faultOf(name, found, chain);
      if (fault) throw refuse(['include'], fault.cause, fault.mend);
      read(found.content, found.file, chain);
    }
  };
  read(content, file, []);

  const stated = files.filter(({ value }) => value.units !== undefined);
  const odd = stated.find(({ value }) => value.units !== stated[0].value.units);
  if (odd) {
    const cause = `they differ from those of ${stated[0].file}`;
    throw new InputError({
      file: odd.file,
      line: odd.lineOf(['units']),
      path: ['units'],
      cause,
      mend: 'Use one system in both.',
    });
  }

  return {
    document: copyDocument(files.reduceRight<unknown>((base, { value }) => merge(base, value), {}) as object),
    find(path) {
      const best = files.reduce((best, other) =>
        depthIn(other.value, path) > depthIn(best.value, path) ? other : best,
      );
      return { file: best.file, line: best.lineOf(path) };
    },
  };
}
