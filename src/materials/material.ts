/** The interface between materials and everything else. */
import type { z } from 'zod';
import type { CrushInput } from '../scene/coupons.ts';
import type { KeyPath, Problem } from '../scene/problems.ts';
import type { Curve } from '../scene/quantity.ts';
import type { Setting } from '../shaders/materials/point.wgsl.ts';

/** A material with its parameters filled in: what the mesher and the kernels need to know of it. */
export interface MaterialModel {
  density: number;
  /** The largest plane-stress modulus, E / (1 - nu^2) if isotropic. It sets the time step and hourglass stiffness. */
  modulus: number;
  /** The plane-stress coupling term as a fraction of `modulus`: Poisson's ratio if isotropic. */
  coupling: number;
  /** The plane-stress stiffness in the material's axes; 44 and 55 are the transverse shears 23 and 13. */
  stiffness: Record<'q11' | 'q22' | 'q12' | 'q66' | 'q44' | 'q55', number>;
  /**
   * Lame's constants of an isotropic solid that is at least as stiff. Undefined if it cannot be used in solids.
   * `matrixShearModulus` is enough but for stretches along directions 1 and 2.
   */
  solid?: { lame: number; shearModulus: number; matrixShearModulus?: number };
  /** For a material that a resultant beam can stand for: its yield stress if it has one, and what else it has. */
  hinge?: { yieldStress?: number; leavesOut?: string };
  /** Where it works, if not everywhere. */
  only?: Setting[];
  /** It carries its deformation as state. It gets `Increment.spin` and second-order strains, and a shell of it always thins. */
  finiteStrain?: boolean;
  /** It is only for membranes, which give it Green's strain and take the second Piola-Kirchhoff stress. */
  greenStrain?: boolean;
  /** Its stress depends on how fast it is strained. */
  readsRate?: boolean;
  /** It reads `Increment.size`. */
  sized?: boolean;
  /** It reads `Increment.temperature`, and its values are given over this range. */
  temperatures?: [number, number];
  /**
   * For solids: up to two of its state variables, whose means over the part's elements within `reach`, by volume times
   * `weight`, it gets as `Increment.nonlocal`. The weight is that in three dimensions, and may be singular at 0.
   */
  nonlocal?: { variables: string[]; reach: number; weight(distance: number): number };
  /** For the law of an interface, whose strains are separations: its stiffnesses if given, and the least that it can have. */
  cohesion?: { normal?: number; shear?: number; least: number };
  /** It crushes to a small part of its volume: see `elements/cellular.wgsl.ts`. Its damping is the linear viscosity. */
  cellular?: { damping?: number };
  /** Its points can fail, so that elements erode. */
  canFail?: boolean;
  /** Its response depends on its axes. */
  directional?: boolean;
  /** It is directional, and yet a shell of it thins as a metal does. */
  thins?: boolean;
  /** Its stresses give it no strain through a shell. */
  keepsThickness?: boolean;
  /** The fields of the WGSL struct `Material`: a number is an `f32`, a curve is a handle for `readCurve`, and an array
   * is the handle of its first item for `tableFloat`. */
  constants: Record<string, number | Curve | Float32Array>;
  /** The fields of the WGSL struct `Point` besides its stresses. Each is an `f32` that starts at 0. */
  state: string[];
  /** Defines `updatePoint`; see `shaders/materials/point.wgsl.ts`. Materials with the same text share a kernel. */
  wgsl: string;
  /** An element erodes when its stable step falls below this time, or this fraction of its first. */
  failureStep?: number;
  failureStepFraction?: number;
  /** For a material that crushes at a wall. The function gives a ply's strength at an angle over that at 0. */
  crush?: CrushInput & { offAxisStrength(angle: number): number };
  /** Its curves of flow stress on plastic strain, by key, for `curve-slips.ts` to look over. */
  hardeningCurves?: { path: KeyPath; curve?: Curve }[];
  /** Parameters that are legal but most likely a slip. */
  doubts?: Problem[];
}

/** Of whatever is given no other, in kelvin. */
export const ROOM_TEMPERATURE = 293.15;

/** Along directions 1 and 2. */
export const youngsModuli = ({ stiffness: { q11, q22, q12 } }: MaterialModel) => [
  q11 - q12 ** 2 / q22,
  q22 - q12 ** 2 / q11,
];

export interface LibraryMaterial {
  /** Its name in a scene. */
  name: string;
  title: string;
  /** Where the values come from, and which of them are stand-ins. */
  source: string;
  /** As written in a scene. */
  parameters: Record<string, unknown>;
}

export interface MaterialDefinition<Schema extends z.ZodObject> {
  /** The parameters with their units and meanings, and a literal `type`. */
  schema: Schema;
  model(parameters: z.output<Schema>): MaterialModel;
  /** Published sets of parameters, for the library. */
  examples?: LibraryMaterial[];
}

export const defineMaterial = <Schema extends z.ZodObject>(definition: MaterialDefinition<Schema>) => definition;
