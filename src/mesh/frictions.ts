/** Which parts touch, and with what friction and damping. */
import { collect, within } from '../scene/problems.ts';
import type { SceneData } from '../scene/schema.ts';
import type { Mesh, Model } from './model.ts';
import { findParts } from './selection.ts';

export function buildPairings({ contact }: SceneData, mesh: Mesh): Pick<Model, 'frictions' | 'dampings'> {
  if (!contact || (!contact.pairs.length && !contact.onlyPairs)) return {};
  const count = mesh.parts.length;
  const frictions = new Float32Array(count * count).fill(contact.onlyPairs ? -1 : contact.friction);
  const isDampedAlike = contact.pairs.every(({ damping }) => damping === undefined);
  const dampings = isDampedAlike ? undefined : new Float32Array(count * count).fill(contact.damping);
  collect(contact.pairs, ({ between, friction = contact.friction, damping = contact.damping, touch }, index) => {
    const [first, second] = between.map((names, side) =>
      within(['contact', 'pairs', index, 'between', side], () => findParts(mesh, names)).map((part) =>
        mesh.parts.indexOf(part),
      ),
    );
    for (const a of first) {
      for (const b of second) {
        frictions[a * count + b] = frictions[b * count + a] = touch ? friction : -1;
        if (dampings) dampings[a * count + b] = dampings[b * count + a] = damping;
      }
    }
  });
  return { frictions, dampings };
}
