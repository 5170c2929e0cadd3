/** Shells that are too long and thin to bend or fold, as those of a picture's triangles are. */
import { KIND } from '../scene/cells.ts';
import { InputError, rounded } from '../scene/problems.ts';
import { areaOf, cornersOf, sidesOf } from './element.ts';
import { isStructure, structureMass, type Mesh } from './model.ts';
import { bends } from './sections.ts';
import { norm, range, type Vec3 } from './vector.ts';

/** A part is refused if over half its area is in triangles more slender than this. */
const MOST_SLENDER = 10;

/** The longest side over the width across it: 1 for a square, and 2 for half of one. */
export function slenderness(corners: Vec3[]): number {
  const longest = Math.max(...sidesOf(corners).map(norm));
  return longest ** 2 / (areaOf(corners) * (corners.length === 3 ? 2 : 1));
}

export function refuseSlivers(mesh: Mesh): void {
  for (const part of mesh.parts) {
    const { section, source, firstElement, elementCount } = part;
    if (!source || !isStructure(part) || section.family !== 'shell' || !bends(section)) continue;
    const slivers = range(firstElement, elementCount).filter((element) => {
      if (mesh.kinds[element] !== KIND.triangle) return false;
      return slenderness(cornersOf(mesh.positions, mesh, element)) > MOST_SLENDER;
    });
    const share = slivers.reduce((sum, element) => sum + mesh.elementMass[element], 0) / part.mass;
    if (share <= 0.5 || part.mass < 0.1 * structureMass(mesh)) continue;
    throw new InputError({
      path: ['parts', part.name, 'shape'],
      cause: `${rounded(100 * share)} % of it is in triangles over ${MOST_SLENDER} times as long as they are wide, as a CAD program draws a surface. They cannot fold, so the forces would be several times too high`,
      mend: 'Mesh the surface with well-shaped elements, in Gmsh or the like, or describe it as an extrusion.',
    });
  }
}
