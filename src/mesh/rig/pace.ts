/** How fast a slow test is solved, and how long an impact lasts. */
import type { Curve } from '../../scene/quantity.ts';
import type { SceneData } from '../../scene/schema.ts';
import { wallOfProfile } from '../folds.ts';
import { isStructure, structureMass, type Mesh, type ModelPart } from '../model.ts';
import { wallThickness } from '../sizing.ts';
import { affordableStep } from '../time-step.ts';
import { range } from '../vector.ts';
import type { Fixtures } from './fixtures.ts';

/** The platen's speed over sqrt(strength / density). Inertia stresses go with its square. */
const SPEED_RATIO = 0.03;
/** For a material that states no yield stress: its strength over its modulus. */
const YIELD_STRAIN = 1 / 400;
/** Past this diameter over thickness a round tube is pressed more slowly, down to half the speed. */
const THIN_ROUND = 27;
/** However short the stroke, sound crosses the specimen this many times. */
const TRANSITS = 100;
/** The platen gathers speed over this share of the run, so the first peak is reached at a small part of it. */
export const RAMP = 0.2;
const RAMP_POINTS = 20;
/** Small elements may be given this share of the mass from the start. */
const ADDED_MASS = 0.1;

/** A mean over the structure's mass, of a property divided by density: the square of a speed. */
function specific(mesh: Mesh, property: (part: ModelPart) => number): number {
  const parts = mesh.parts.filter(isStructure);
  const total = parts.reduce((sum, part) => sum + (part.mass * property(part)) / part.section.density, 0);
  return total / structureMass(mesh);
}

const soundSpeed = (mesh: Mesh) => Math.sqrt(specific(mesh, ({ section }) => section.modulus));

/** The folds of a thin round tube snap shut, and shake it more than those of other tubes do. */
function roundWallFactor({ parts }: SceneData): number {
  return Object.values(parts).reduce((factor, part) => {
    const thickness = wallThickness(part);
    if (part.shape.type !== 'extrusion' || !thickness || part.rigid) return factor;
    const wall = wallOfProfile(part.shape.profile, thickness);
    return 'radius' in wall ? Math.min(factor, Math.max((THIN_ROUND * thickness) / (2 * wall.radius), 0.5)) : factor;
  }, 1);
}

export function pressSpeed(scene: SceneData, mesh: Mesh, { depth, loadPath }: Fixtures, stroke: number): number {
  const strength = ({ section }: ModelPart) =>
    section.layers[0]?.material.hinge?.yieldStress ?? YIELD_STRAIN * section.modulus;
  // A beam is far weaker and softer across its span than along it.
  const slenderness = Math.min(depth / loadPath, 1);
  const byStrength = SPEED_RATIO * roundWallFactor(scene) * Math.sqrt(slenderness * specific(mesh, strength));
  const shortestTime = (TRANSITS * loadPath) / (Math.sqrt(slenderness) * soundSpeed(mesh));
  return Math.min(byStrength, stroke / shortestTime);
}

/** From rest to 1 in `time`, with no jump in acceleration. It averages a half. */
export const rampOver = (time: number): Curve =>
  range(0, RAMP_POINTS + 1, 1 / RAMP_POINTS).map((x) => [x * time, x * x * (3 - 2 * x)]);

/** The step that a slow test keeps by mass scaling. Only folding metal gains by it: a solid may shrink to nothing. */
export function pressStep(mesh: Mesh): number | undefined {
  const folds = ({ section }: ModelPart) =>
    section.family === 'shell' && section.layers.every(({ material }) => material.state.includes('plasticStrain'));
  return mesh.parts.every((part) => part.rigid || folds(part)) ? affordableStep(mesh, ADDED_MASS) : undefined;
}

/** Half the period of a mass on the elastic specimen. No impact is over sooner. */
export function bounceTime(mesh: Mesh, { depth, loadPath }: Fixtures, mass: number): number {
  const transit = loadPath / (Math.min(depth / loadPath, 1) * soundSpeed(mesh));
  return Math.PI * transit * Math.sqrt(1 + mass / structureMass(mesh));
}
