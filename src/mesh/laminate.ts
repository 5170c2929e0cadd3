/** A section's plies: their materials, angles and thicknesses, and the stiffness that they make together. */
import type { MaterialModel } from '../materials/material.ts';
import { InputError, rounded, suggest, type KeyPath } from '../scene/problems.ts';
import type { ShellInput } from '../scene/sections.ts';
import type { Vec2 } from './vector.ts';

export interface Ply {
  material: MaterialModel;
  angle: number;
  thickness: number;
  points?: number;
}

const refuse = (path: KeyPath, cause: string, mend: string) => new InputError({ path, cause, mend });

/** A wall with no layup is one ply. */
const givenPlies = ({ layup = [0] }: Omit<ShellInput, 'type'>) =>
  layup.map((ply): Exclude<typeof ply, number> => (typeof ply === 'number' ? { angle: ply } : ply));

/** From the bottom up. Errors have paths relative to the section. */
export function plyThicknesses(input: Omit<ShellInput, 'type'>): number[] {
  const known = givenPlies(input).map((ply) => ply.thickness ?? input.plyThickness);
  const stated = known.reduce<number>((sum, thickness = 0) => sum + thickness, 0);
  const unknown = known.filter((thickness) => thickness === undefined).length;
  if (unknown && input.thickness === undefined) throw refuse(['thickness'], 'it is missing', 'Add it.');
  const left = (input.thickness ?? stated) - stated;
  if (unknown ? left <= 0 : Math.abs(left) > 1e-3 * stated) {
    throw refuse(
      ['thickness'],
      `the plies' own thicknesses add up to ${rounded(stated)} mm`,
      'Remove it, or make them agree.',
    );
  }
  return known.map((thickness) => thickness ?? left / unknown);
}

/** From the bottom up. Errors have paths relative to the section. */
export function resolvePlies(input: Omit<ShellInput, 'type'>, materials: Map<string, MaterialModel>): Ply[] {
  const thicknesses = plyThicknesses(input);
  return givenPlies(input).map(({ material: own, angle, points = input.points }, i) => {
    const [name, path] = own === undefined ? [input.material, ['material']] : [own, ['layup', i, 'material']];
    if (name === undefined) throw refuse(path, 'it is missing', 'Add it.');
    const material = materials.get(name);
    if (!material) throw refuse(path, `there is no material "${name}"`, suggest(name, [...materials.keys()]));
    return { material, angle, points, thickness: thicknesses[i] };
  });
}

/** A ply's plane-stress modulus and transverse shear modulus along a direction at `angle` to its fibres. */
function stiffnessAlong({ stiffness: { q11, q22, q12, q66, q55, q44 } }: MaterialModel, angle: number) {
  const [c2, s2] = [Math.cos(angle) ** 2, Math.sin(angle) ** 2];
  return { modulus: q11 * c2 ** 2 + 2 * (q12 + 2 * q66) * c2 * s2 + q22 * s2 ** 2, shearModulus: q55 * c2 + q44 * s2 };
}

/**
 * Each ply's share of the wall's transverse shear strain when it bends along `direction`. Equilibrium gives the shear
 * stress as the first moment of stiffness below each height over the bending stiffness, and the shares make the plies
 * store that stress's energy (Whitney, J. Appl. Mech. 40 (1973) 302). A soft core takes nearly all the strain.
 */
function shearShares(plies: Ply[], direction: number): number[] {
  let top = 0;
  const slabs = plies.map(({ material, angle, thickness }) => {
    top += thickness;
    return { ...stiffnessAlong(material, direction - angle), thickness, middle: top - thickness / 2 };
  });
  const sum = (term: (slab: (typeof slabs)[number], i: number) => number) =>
    slabs.reduce((total, slab, i) => total + term(slab, i), 0);
  const neutral =
    sum((slab) => slab.modulus * slab.thickness * slab.middle) / sum((slab) => slab.modulus * slab.thickness);
  const bending = sum(
    ({ modulus, thickness, middle }) => modulus * thickness * ((middle - neutral) ** 2 + thickness ** 2 / 12),
  );

  let below = 0;
  const meanSquares = slabs.map(({ modulus, thickness, middle }) => {
    // Across the ply the first moment is a + b s + c s^2, with s from -1 to 1.
    const [b, c] = [(modulus * (middle - neutral) * thickness) / 2, (modulus * thickness ** 2) / 8];
    const a = below + b - c;
    below += 2 * b;
    return (a * a + (b * b + 2 * a * c) / 3 + (c * c) / 5) / bending ** 2;
  });
  const shearStiffness = 1 / sum(({ thickness, shearModulus }, i) => (thickness * meanSquares[i]) / shearModulus);
  return slabs.map(({ shearModulus }, i) => (shearStiffness * Math.sqrt(meanSquares[i])) / shearModulus);
}

/** For each ply, the factors on transverse shear strain along and across the laminate's axis. */
export function shearFactors(plies: Ply[], uniform?: number): Vec2[] {
  if (uniform !== undefined) return plies.map(() => [Math.sqrt(uniform), Math.sqrt(uniform)]);
  const across = shearShares(plies, Math.PI / 2);
  return shearShares(plies, 0).map((along, i) => [along, across[i]]);
}
