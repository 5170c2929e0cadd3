/** What a frame holds, and where. The snapshot kernel writes this layout, and the view and the run file read it. */

import { FIELDS, type Field } from '../shaders/frame-records.ts';
import type { Model } from './model.ts';
import type { Section } from './sections.ts';

export interface FrameLayout {
  nodeCount: number;
  wallCount: number;
  elementCount: number;
  fields: Field[];
  /** The plies or integration points that are kept apart, from the bottom. Empty if only the extremes are kept. */
  levels: string[];
}

/** A frame that would pass this many bytes keeps only the extremes through the thickness. */
const LAYERED_FRAME_BYTES = 8 * 2 ** 20;

/** Where each array starts, in floats. Positions are first. */
export function frameOffsets({ nodeCount, wallCount, elementCount, fields, levels }: FrameLayout) {
  const travel = 3 * nodeCount;
  const velocity = travel + wallCount;
  const thickness = velocity + 3 * nodeCount;
  /** Level 0 is the extreme through the thickness. */
  const field = (index: number, level: number) => thickness + (1 + index * (1 + levels.length) + level) * elementCount;
  return { travel, velocity, thickness, field, length: field(fields.length, 0) };
}

/** A laminate is shown by ply, and a plain wall by integration point. Other elements show only their extremes. */
export const levelOf = ({ family, layers }: Section, index: number) =>
  family !== 'shell' ? 0 : layers.at(-1)!.ply > 0 ? layers[index].ply : index;

function nameLevels({ family, layers }: Section): string[] {
  if (family !== 'shell') return [];
  if (layers.at(-1)!.ply > 0) {
    return [...new Set(layers.map(({ ply, angle }) => `Ply ${ply + 1}, ${Math.round((angle * 180) / Math.PI)}°`))];
  }
  return layers.map((_, i) => `Point ${i + 1}${i === 0 ? ', bottom' : i === layers.length - 1 ? ', top' : ''}`);
}

export function frameLayout({ nodeCount, elementCount, parts, walls }: Model): FrameLayout {
  const sections = parts.filter(({ rigid }) => !rigid).map(({ section }) => section);
  const materials = sections.flatMap(({ layers }) => layers.map(({ material }) => material));
  const known = ['stress', ...materials.flatMap(({ state }) => state)];
  if (materials.some(({ directional }) => directional)) known.push('fibreStress');
  if (materials.some(({ cohesion }) => cohesion)) known.push('delamination');
  const [levels = []] = sections.map(nameLevels).sort((a, b) => b.length - a.length);
  const fields = FIELDS.filter((field) => known.includes(field));
  const layout = { nodeCount, wallCount: walls.length, elementCount, fields, levels };
  return levels.length > 1 && 4 * frameOffsets(layout).length <= LAYERED_FRAME_BYTES
    ? layout
    : { ...layout, levels: [] };
}
