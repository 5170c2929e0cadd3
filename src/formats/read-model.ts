/** Opens whatever holds a model: a scene with its meshes, an LS-DYNA deck, a bare mesh, or a zip of one. */
import { copyDocument } from '../scene/document.ts';
import { readSources, type Content } from '../scene/includes.ts';
import { packMesh } from '../scene/mesh-data.ts';
import { collect, InputError, type Problem } from '../scene/problems.ts';
import { checkScene, type CheckOptions, type ReadOptions, type Scene } from '../scene/read.ts';
import { findGarbling, headOf } from '../scene/text.ts';
import { includeFrom, mainFileOf, openZip } from './bundle.ts';
import { isDeck, isKeywordMesh, readDeck, type DeckOptions } from './dyna/read.ts';
import { whatItLacks, type BareMesh } from './meshes/bare.ts';
import { isMesh, readMesh } from './meshes/read.ts';
import { isZip } from './zip.ts';

/** `force` and `case` are for decks. */
export type ModelOptions = DeckOptions;

/** Gives each of a scene's meshes the `data` of its file. One that is read again is not parsed again. */
function meshLoader(include: ReadOptions['include']): CheckOptions['complete'] {
  const known = new Map<string, { data: string; warnings: Problem[]; joints?: string[] }>();
  return (document, fileOf, locate) =>
    collect(Object.entries(document.meshes ?? {}), ([name, mesh]) => {
      if (typeof mesh?.file !== 'string' || mesh.data !== undefined) return [];
      const path = ['meshes', name, 'file'];
      const found = include?.(mesh.file, fileOf(path));
      if (!found) {
        const mend = "Give its path from the scene's. In the page, drop both files together.";
        throw new InputError(locate({ path, cause: `"${mesh.file}" is not found`, mend }));
      }
      if (!known.has(found.file)) {
        const { mesh, ...rest } = readMesh(found.content, found.file, include);
        known.set(found.file, { data: packMesh(mesh, found.file), ...rest });
      }
      const { data, warnings, joints } = known.get(found.file)!;
      // A scene that has made the joints itself says so with a list of its own.
      if (joints?.length) document.leftOut ??= joints;
      mesh.data = data;
      return warnings;
    }).flat();
}

/** Reads and checks a scene and the mesh files that it names. Throws an `InputError` that lists all that is wrong. */
export function readScene(content: Content, options: ReadOptions = {}): Scene {
  const { file = 'scene', set = [], include } = options;
  const { document, find } = readSources(content, file, include);
  const [complete, garbling] = [meshLoader(include), findGarbling(content, file)];
  const read = (set: readonly string[]): Scene => {
    const scene = checkScene(copyDocument(document), { ...options, set, find, complete });
    scene.warnings.unshift(...garbling);
    return Object.keys(scene.meshes).length ? { ...scene, reread: (more) => read([...set, ...more]) } : scene;
  };
  return read(set);
}

export const isBareMesh = (opened: Scene | BareMesh): opened is BareMesh => 'mesh' in opened;

/** Like `readModel`, but a mesh with no scene is no error. */
export function openModel(content: Content, options: ModelOptions = {}): Scene | BareMesh {
  if (isZip(content)) {
    const { file = 'zip' } = options;
    const zip = openZip(content, file);
    const main = mainFileOf(zip, file);
    return openFile(zip.read(main), { ...options, file: `${file}/${main}`, include: includeFrom(zip, `${file}/`) });
  }
  return openFile(content, options);
}

function openFile(content: Content, options: ModelOptions): Scene | BareMesh {
  const { file = 'model', include } = options;
  const isScene = /^\s*(\{|\/[/*])/.test(headOf(content));
  const hasKeywords = !isScene && isDeck(content, file);
  if (hasKeywords && !isKeywordMesh(content, file, include)) return readDeck(content, options);
  if (options.case !== undefined)
    throw new InputError({ file: '--case', cause: `${file} is not a deck, so it has no cases`, mend: 'Leave it out.' });
  const isBare = hasKeywords || (!isScene && isMesh(content, file));
  return isBare ? { file, ...readMesh(content, file, include) } : readScene(content, options);
}

/** Reads and checks a scene, a deck or a zip of either. Throws an `InputError` that lists all that is wrong. */
export function readModel(content: Content, options: ModelOptions = {}): Scene {
  const opened = openModel(content, options);
  if (isBareMesh(opened)) throw new InputError(whatItLacks(opened));
  return opened;
}
