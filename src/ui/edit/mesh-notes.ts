/** Keeps a mesh's `data`, which can be a hundred megabytes, out of the text that is edited. A short note stands for it. */
import { createScanner } from 'jsonc-parser';
import type { SceneFile } from '../scene-files.ts';
import { formatJson } from './json-text.ts';
import { keysOf, valueAt, withChange, type Change, type JsonObject } from './values.ts';

/** Each mesh's data, by the note that stands for it or else by its `file`. */
export type Meshes = Record<string, string>;

/** Anything shorter is no mesh, and is shown so that it can be mended. */
const SHORTEST = 200;

const isNote = (key: string) => key.startsWith('(mesh ');

function withMesh(meshes: Meshes = {}, data: string): [note: string, meshes: Meshes] {
  const known = Object.keys(meshes).find((key) => isNote(key) && meshes[key] === data);
  const note = `(mesh ${Object.keys(meshes).length + 1}, ${Math.ceil(data.length / 1000)} kB, not shown)`;
  return known ? [known, meshes] : [note, { ...meshes, [note]: data }];
}

/**
 * A JSON string has no line break, so every line keeps its number. The text need not be valid. Known meshes are kept,
 * so that a note which is cut and later pasted still stands for its mesh.
 */
export function liftMeshes(text: string, meshes?: Meshes): { content: string; meshes?: Meshes } {
  const scanner = createScanner(text, true);
  let [content, from, before, last] = ['', 0, '', ''];
  for (scanner.scan(); scanner.getTokenLength(); scanner.scan()) {
    const [start, end] = [scanner.getTokenOffset(), scanner.getPosition()];
    const piece = text.slice(start, end);
    if (
      before === '"data"' &&
      last === ':' &&
      piece[0] === '"' &&
      piece.length >= SHORTEST &&
      !scanner.getTokenError()
    ) {
      let note;
      [note, meshes] = withMesh(meshes, scanner.getTokenValue());
      [content, from] = [`${content}${text.slice(from, start)}"${note}"`, end];
    }
    [before, last] = [last, piece];
  }
  return { content: content + text.slice(from), ...(meshes && { meshes }) };
}

/** The reverse of `liftMeshes`. */
export const restoreMeshes = (text: string, meshes: Meshes = {}) =>
  Object.keys(meshes)
    .filter(isNote)
    .reduce((text, note) => text.replaceAll(`"${note}"`, () => JSON.stringify(meshes[note])), text);

/** What gives each of a scene's meshes its data. */
export const fillingChanges = (document: JsonObject, meshes?: Meshes): Change[] =>
  keysOf(document.meshes).flatMap((name) => {
    const [data, file] = ['data', 'file'].map((key) => valueAt(document, ['meshes', name, key]));
    const value = valueAt(meshes, [String(data ?? file)]);
    return value === undefined ? [] : { path: ['meshes', name, 'data'], value };
  });

export const fillMeshes = (document: JsonObject, meshes?: Meshes) =>
  fillingChanges(document, meshes).reduce<unknown>(withChange, document) as JsonObject;

/** The file for a scene whose meshes hold their data. */
export function sceneFileOf(name: string, document: object): SceneFile & { content: string } {
  let [lifted, meshes]: [unknown, Meshes?] = [document];
  for (const mesh of keysOf(valueAt(document, ['meshes']))) {
    const path = ['meshes', mesh, 'data'];
    let value;
    [value, meshes] = withMesh(meshes, String(valueAt(document, path)));
    lifted = withChange(lifted, { path, value });
  }
  return { name, content: `${formatJson(lifted)}\n`, ...(meshes && { meshes }) };
}

/** In bytes. */
export const meshBytes = ({ meshes = {} }: SceneFile) =>
  Object.values(meshes).reduce((sum, { length }) => sum + length, 0);
