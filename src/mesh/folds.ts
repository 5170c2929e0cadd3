/** The size of a thin wall's folds, from the classical mechanisms, and the elements that resolve them. */
import type { Profile } from '../scene/profiles.ts';
import { outline } from './outline.ts';

/** A wall as it folds: between corners a `width` apart, or in rings of a `radius`. */
export type Wall = { thickness: number } & ({ width: number } | { radius: number });

/** A wall that is curved over this share of its way round folds as a round tube does. */
export const MOSTLY_CURVED = 0.7;

/** Half a fold: Wierzbicki and Abramowicz (1983) between corners, and Alexander (1960) for rings. */
export function halfFold(wall: Wall): number {
  if ('radius' in wall) return 0.953 * Math.sqrt(2 * wall.radius * wall.thickness);
  return 0.983 * Math.cbrt(wall.width ** 2 * wall.thickness);
}

/**
 * The length that elements are measured against. Between corners it is the arc over which the wall rolls through a right
 * angle, at the radius of Wierzbicki and Abramowicz. A ring's hinges spread over most of its half fold.
 */
export function hingeLength(wall: Wall): number {
  if ('radius' in wall) return 0.6 * halfFold(wall);
  return (Math.PI / 2) * 0.72 * Math.cbrt(wall.width * wall.thickness ** 2);
}

/** In hinge lengths: the elements that are chosen. Their mean force is within about 5 % of the finest mesh's. */
export const FINE_ENOUGH = 0.55;

export function wallOfProfile(profile: Profile, thickness: number): Wall {
  const stretches = outline(profile);
  const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
  const perimeter = total(stretches.map(({ length }) => length));
  const arcs = stretches.filter(({ turn }) => turn !== 0);
  const curved = total(arcs.map(({ length }) => length));
  if (curved >= MOSTLY_CURVED * perimeter)
    return { thickness, radius: curved / total(arcs.map(({ turn }) => Math.abs(turn))) };
  if (profile.type === 'polygon' && (profile.sides ?? 0) > 12) return { thickness, radius: profile.diameter! / 2 };
  return { thickness, width: perimeter / (stretches.length - arcs.length) };
}
