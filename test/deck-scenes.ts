/** Small scenes to write as decks. */
import { block, MILD_STEEL, plate, shell, solid, STEEL } from './helpers.ts';

export const PLY = {
  ...{ type: 'orthotropic', density: 1.6e-3, modulus1: 130000, modulus2: 9000, poissonsRatio12: 0.31 },
  ...{ shearModulus12: 5000, shearModulus13: 4500, shearModulus23: 3000 },
};
export const THICK_PLY = { ...PLY, modulus3: 8000, poissonsRatio13: 0.28, poissonsRatio23: 0.42 };
export const STRENGTHS = { tensileStrength1: 2000, tensileStrength2: 50, compressiveStrength2: 200, shearStrength: 90 };
export const points = (...flat: number[]) => flat.flatMap((x, i) => (i % 2 ? [] : [[x, flat[i + 1]]]));
export const sheet = (rest = {}) => ({ shape: plate(20, 10, 5), section: shell(1), ...rest });
export const brick = (rest = {}) => ({ shape: block(10, 10, 10, 5), section: solid(), ...rest });
export const sceneWith = (parts, rest = {}) => ({ materials: { steel: STEEL }, parts, endTime: 1, ...rest });
export const madeOf = (steel, part: object = sheet()) => sceneWith({ part }, { materials: { steel } });
export const sectioned = (section, steel: object = MILD_STEEL) => madeOf(steel, sheet({ section }));
export const pair = (rest = {}, upper = {}) =>
  sceneWith({ lower: sheet(), upper: sheet({ shape: plate(12, 6, 3), position: [0, 0, 1], ...upper }) }, rest);
