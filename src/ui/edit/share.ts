/** A scene as one text that needs no other file, and as a link. */
import { fragmentOf, refuseLink } from '../../scene/link.ts';
import type { SceneFile } from '../scene-files.ts';
import { Draft } from './draft.ts';
import { changeText, formatJson } from './json-text.ts';
import { fillingChanges, fillMeshes, meshBytes, restoreMeshes } from './mesh-notes.ts';

/** Firefox takes no longer address. Meshes pack to a quarter or so, and over `MOST_LINKED` bytes are not tried. */
const LONGEST_LINK = 2 ** 20;
const MOST_LINKED = 8e6;

/** For saving: the text as it is if it has no includes, and otherwise the merged scene. Meshes are put in. */
export function standaloneText(file: SceneFile): string {
  const draft = new Draft(file);
  const {
    document,
    file: { meshes },
  } = draft;
  if (!document) return restoreMeshes(draft.text, meshes);
  if (draft.hasIncludes) return `${formatJson(fillMeshes(document, meshes))}\n`;
  return fillingChanges(document, meshes).reduce(changeText, draft.text);
}

export function shareLink(file: SceneFile, base: string): string {
  const link = meshBytes(file) <= MOST_LINKED && base.replace(/#.*/s, '') + fragmentOf(file.name, standaloneText(file));
  if (link && link.length <= LONGEST_LINK) return link;
  throw refuseLink('the scene is too large for one, mostly for its mesh', 'Export it as a file instead.');
}
