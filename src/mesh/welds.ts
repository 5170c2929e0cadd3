/** Spot welds. Each is a link of two nodes, tied to the two parts where they are nearest to it. */
import { CellList } from '../scene/cells.ts';
import { checkCount, LIMITS } from '../scene/limits.ts';
import { collect, InputError, rounded, within } from '../scene/problems.ts';
import type { SceneData } from '../scene/schema.ts';
import type { PlacedPart } from './assemble.ts';
import { weldSection } from './build-section.ts';
import { areaVector } from './element.ts';
import { FaceFinder, type Foot } from './face-finder.ts';
import type { Mesh } from './model.ts';
import { findPart } from './selection.ts';
import { add, range, scale, subtract, vectorAt } from './vector.ts';

/** A weld may be this many thicknesses from a sheet. */
const REACH = 3;

export const UNPLACED: PlacedPart['part'] = { joinedTo: [], position: [0, 0, 0], rotation: [0, 0, 0] };

/** A part of links that is made once the others are in place. */
export interface LinkRow {
  part: PlacedPart;
  /** For each of its nodes that is tied. */
  feet: (Foot | undefined)[];
}

function placeRow(mesh: Mesh, name: string, { between, at, count, ...strength }: SceneData['welds'][string]): LinkRow {
  if (between[0] === between[1])
    throw new InputError({ path: ['between'], cause: 'it names one part twice', mend: 'Name two.' });
  const parts = between.map((part, side) => within(['between', side], () => findPart(mesh, part)));
  const reach = REACH * Math.max(...parts.map(({ section }) => section.thickness));
  const finders = parts.map((part) => new FaceFinder(mesh, [part], reach));
  const points = count ? range(0, count).map((i) => add(at[0], scale(subtract(at[1], at[0]), i / (count - 1)))) : at;

  const feet = points.flatMap((point, i) =>
    finders.map((finder, side) => {
      const foot = finder.nearest(point);
      if (foot && foot.distance <= reach + 0.1 * foot.radius) return foot;
      const cause = `the weld at [${point.map(rounded).join(', ')}] is not on a face of "${between[side]}"`;
      throw new InputError({ path: count ? ['at'] : ['at', i], cause, mend: 'Move it to where the two parts meet.' });
    }),
  );
  const list = new CellList();
  points.forEach((_, i) => list.add('line', [2 * i, 2 * i + 1]));
  // Where its ends coincide, its axis is the first face's normal.
  const axes = Float32Array.from(
    points.flatMap((_, i) => areaVector(feet[2 * i].ring.map((node) => vectorAt(mesh.positions, node)))),
  );
  const shape = {
    ...list.finish(),
    axes,
    positions: Float64Array.from(feet.flatMap(({ point }) => point)),
    sets: new Map(),
  };

  return { feet, part: { name, shape, part: UNPLACED, rigid: false, section: weldSection(strength) } };
}

export function placeWelds(scene: SceneData, mesh: Mesh): LinkRow[] {
  const total = Object.values(scene.welds).reduce((sum, { at, count = at.length }) => sum + count, 0);
  within(['welds'], () => checkCount(total, LIMITS.welds, 'welds'));
  return collect(Object.entries(scene.welds), ([name, given]) =>
    within(['welds', name], () => placeRow(mesh, name, given)),
  );
}
