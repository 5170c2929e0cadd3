/** Keeps the names that Crumple makes up apart from those that the scene gives. */
import { InputError, type Problem } from '../scene/problems.ts';
import type { SceneData } from '../scene/schema.ts';
import type { Mesh } from './model.ts';
import { setNamesOf } from './selection.ts';

/** The collections whose names can stand for nodes. */
const SELECTABLE = ['parts', 'welds', 'rigidBodies', 'meshes'] as const;

/** `wanted`, or if that is taken the first of `wanted (2)`, `wanted (3)` and so on that is not. */
export function unusedName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let copy = 2; isTaken(name); copy++) name = `${wanted} (${copy})`;
  return name;
}

const collectionOf = (scene: SceneData, name: string) => SELECTABLE.find((key) => Object.hasOwn(scene[key], name));

/** For a part that the scene does not list, such as a tie or a layer of a stack. It gives way to the scene's own names. */
export const generatedName = (scene: SceneData, wanted: string) =>
  unusedName(wanted, (name) => collectionOf(scene, name) !== undefined);

/** A row of welds or a rigid body is selected as a part is, so it needs a name of its own. */
export function refuseSharedNames(scene: SceneData): void {
  const problems = (['welds', 'rigidBodies'] as const).flatMap((collection) =>
    Object.keys(scene[collection])
      .filter((name) => collectionOf(scene, name) !== collection)
      .map((name) => ({ path: [collection, name], cause: 'a part has this name too', mend: 'Rename one.' })),
  );
  if (problems.length) throw new InputError(...problems);
}

const SELECTION_KEYS = ['nodes', 'extraNodes', 'at', 'part'];

/** Every name that a piece of a scene selects nodes by. */
function selectionsIn(value: unknown, key = ''): string[] {
  if (typeof value === 'string') return SELECTION_KEYS.includes(key) ? [value] : [];
  if (Array.isArray(value)) return value.flatMap((item) => selectionsIn(item, key));
  return Object.entries(value ?? {}).flatMap(([inner, item]) => selectionsIn(item, inner));
}

/** With parts `a` and `a.top`, the selection `a.top` has two meanings. `document` is the scene as written. */
export function findAmbiguousSelections(scene: SceneData, document: object, mesh: Mesh): Problem[] {
  const selectionsOf = (name: string) => [name, ...setNamesOf(mesh, name).map((set) => `${name}.${set}`)];
  const clashes = SELECTABLE.flatMap((collection) =>
    Object.keys(scene[collection]).flatMap((name) =>
      [...name.matchAll(/\./g)]
        .map(({ index }) => name.slice(0, index))
        .filter((owner) => collectionOf(scene, owner))
        .flatMap((owner) => {
          const taken = new Set(selectionsOf(owner));
          const shared = selectionsOf(name).filter((selection) => taken.has(selection));
          return shared.map((selection) => ({ path: [collection, name], selection, owner }));
        }),
    ),
  );
  const used = new Set(clashes.length ? selectionsIn(document) : []);
  return clashes
    .filter(({ selection }) => used.has(selection))
    .map(({ path, selection, owner }) => ({
      path,
      cause: `the selection "${selection}" could mean its nodes or a node set of "${owner}"`,
      mend: 'Rename one of them.',
    }));
}
