/** Weighs the parts that the SEA counts. */
import { nodesOf } from '../scene/cells.ts';
import type { Mesh, ModelPart, Specimen } from './model.ts';
import { extentAlong, partNodes } from './selection.ts';
import type { Vec3 } from './vector.ts';

export function partsNamed({ parts }: Pick<Mesh, 'parts'>, names: string[]): ModelPart[] {
  const wanted = new Set(names);
  return parts.filter((part) => wanted.has(sceneNameOf(part)) || wanted.has(part.name));
}

/** A part's name in the scene. The layers of a stack share one. */
export const sceneNameOf = ({ name, stack }: ModelPart) => stack?.name ?? name;

const SPECIMEN_STEPS = 200;

/** Spreads each element's mass evenly over its own extent along `inward`, which leads away from the struck end. */
export function weighSpecimen(mesh: Mesh, parts: ModelPart[], inward: Vec3): Specimen {
  const [start, end] = extentAlong(mesh.positions, parts.flatMap(partNodes), inward);
  const stepLength = (end - start) / SPECIMEN_STEPS || 1;
  const massIn = new Array<number>(SPECIMEN_STEPS).fill(0);
  for (const { firstElement, elementCount } of parts) {
    for (let element = firstElement; element < firstElement + elementCount; element++) {
      const extent = extentAlong(mesh.positions, nodesOf(mesh, element), inward);
      const from = Math.min((extent[0] - start) / stepLength, SPECIMEN_STEPS - 1e-6);
      const to = Math.min(Math.max((extent[1] - start) / stepLength, from + 1e-7), SPECIMEN_STEPS);
      for (let step = Math.floor(from); step < to; step++) {
        massIn[step] += (mesh.elementMass[element] * (Math.min(to, step + 1) - Math.max(from, step))) / (to - from);
      }
    }
  }
  let total = 0;
  return {
    length: end - start,
    massWithin: [0, ...massIn.map((mass) => (total += mass))],
    parts: [...new Set(parts.map(sceneNameOf))],
  };
}
