/**
 * The imperfection of a lone metal tube that states no trigger. Rounding errors would decide how a perfect tube folds, and
 * whether it buckles, so its force would change with the mesh and the speed.
 */
import { materialModel } from '../../materials/registry.ts';
import { within } from '../../scene/problems.ts';
import type { Scene } from '../../scene/read.ts';
import type { Part } from '../../scene/schema.ts';
import { turnWith } from '../assemble.ts';
import { addBow } from '../bow.ts';
import { halfFold, wallOfProfile } from '../folds.ts';
import type { Mesh } from '../model.ts';
import { wallThickness } from '../sizing.ts';
import { boundsOf, dot, range, subtract, unit } from '../vector.ts';

/** The buckle's amplitude over the wall's thickness: about the waviness of a drawn or extruded tube. */
const WAVINESS = 0.1;
/** Its half wave: over the width of a flat wall, and over the half fold of a round one. */
const FLAT_WAVE = 0.75;
const ROUND_WAVE = 1.5;
/** The fewest elements that can show it. */
const WAVE_ELEMENTS = 1.5;
/** A tube that is over this many times as long as it is wide may buckle as a column. */
const SLENDER = 4;

function findBareTube({ rig, parts, materials, document }: Scene) {
  const [lone, ...others] = Object.entries(parts);
  if (!rig || rig.type === 'bend' || !lone || others.length) return undefined;
  const [name, part] = lone;
  const { shape, section } = part;
  if (shape.type !== 'extrusion' || section.type !== 'shell' || section.layup || part.rigid) return undefined;
  if ('trigger' in (document as { parts: Record<string, Part> }).parts[name].shape) return undefined;
  const material = Object.hasOwn(materials, section.material!) && materialModel(materials[section.material!]);
  const thickness = wallThickness(part);
  const direction = unit(rig.direction);
  const isEndOn = Math.abs(dot(turnWith(part, [0, 0, 1]), direction)) > 0.9;
  return isEndOn && thickness && material && material.state.includes('plasticStrain')
    ? { name, part, shape, thickness, direction }
    : undefined;
}

/** The scene's parts, with a slight buckle at the top of a bare tube. */
export function withWaviness(scene: Scene): Scene['parts'] {
  const tube = findBareTube(scene);
  if (!tube) return scene.parts;
  const { name, part, shape, thickness } = tube;
  const wall = within(['parts', name, 'shape'], () => wallOfProfile(shape.profile, thickness));
  const length = Math.min('radius' in wall ? ROUND_WAVE * halfFold(wall) : FLAT_WAVE * wall.width, shape.length);
  if (WAVE_ELEMENTS * (shape.elementSize ?? 0) >= length) return scene.parts;
  const trigger = { type: 'buckle' as const, amplitude: WAVINESS * thickness, length, lobes: 0 };
  return { [name]: { ...part, shape: { ...shape, trigger } } };
}

export function bowIfSlender(scene: Scene, mesh: Mesh): void {
  const tube = findBareTube(scene);
  if (!tube || scene.symmetry.length) return;
  const nodes = range(0, mesh.nodeCount);
  const [low, high] = boundsOf(mesh.positions, nodes);
  if (tube.shape.length > SLENDER * Math.min(...subtract(high, low))) addBow(mesh, nodes, tube.direction);
}
