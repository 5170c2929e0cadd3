/** An element's material directions. */
import { areaVector, cornersOf } from './element.ts';
import type { Mesh } from './model.ts';
import type { SolidSection } from './sections.ts';
import { add, cross, norm, unit, vectorAt, type Vec3 } from './vector.ts';

/** Its direction 1, if it does not take its section's. */
export const ownAxis = ({ axes }: Mesh, element: number) =>
  axes && norm(vectorAt(axes, element)) ? unit(vectorAt(axes, element)) : undefined;

/** Square to the mean of a hexahedron's or a wedge's bottom and top. */
function layerNormal(mesh: Mesh, element: number): Vec3 {
  const corners = cornersOf(mesh.positions, mesh, element);
  return unit(add(areaVector(corners.slice(0, corners.length / 2)), areaVector(corners.slice(corners.length / 2))));
}

/** Directions 1 and 3 as they are given, which need not be square to each other. */
export const givenAxes = (mesh: Mesh, element: number, { axis, normal }: SolidSection): [Vec3, Vec3] => [
  ownAxis(mesh, element) ?? axis,
  norm(normal) ? normal : layerNormal(mesh, element),
];

export function materialAxes(mesh: Mesh, element: number, section: SolidSection): [Vec3, Vec3, Vec3] {
  const [first, third] = givenAxes(mesh, element, section);
  const second = unit(cross(third, first));
  return [first, second, cross(first, second)];
}
