/** What a page needs of a solver, whether that is on its own GPU or in the process that serves it. */
import { factsOf, type DeviceBuffer, type Gpu, type GpuFacts } from '../gpu/device.ts';
import { driveMaterial, type PointResult, type StrainLeg } from '../gpu/material-point.ts';
import type { Model } from '../mesh/model.ts';
import { InputError, suggest } from '../scene/problems.ts';
import { readDocument } from '../scene/read.ts';
import { measure, type Measurement } from './measure.ts';
import type { Recording } from './recording.ts';
import type { Run } from './run.ts';
import { Simulation, type Keeping, type Progress } from './simulation.ts';

/** One model's results so far. Its arrays grow in place. */
export type Growing = Pick<Recording, 'geometry' | 'history' | 'frames' | 'time' | 'fraction'>;

/** Models that are being solved together. */
export interface Job {
  readonly recordings: Growing[];
  paused: boolean;
  /** Ends it soon. `run` still gives the results so far. */
  stop(): void;
  run(onProgress?: (progress: Progress) => void): Promise<Run[]>;
  /** Writes a model's present frame into a buffer, where the solver is on the caller's device. */
  snapshot?(target: DeviceBuffer, variant: number): void;
  destroy(): void;
}

export interface Engine extends GpuFacts {
  start(models: Model[], keeping?: Keeping): Promise<Job>;
  /** Times the scenes, which are given as written. */
  measure(scenes: object[], steps?: number, signal?: AbortSignal): Promise<Measurement>;
  /** `material` is a name in the scene, which is given as written. Legs with a `through` drive a solid. */
  driveMaterial(scene: object, material: string, legs: StrainLeg[]): Promise<PointResult[]>;
}

export const gpuEngine = (gpu: Gpu): Engine => ({
  ...factsOf(gpu),
  start: (models, keeping) => Simulation.create(gpu, models, keeping),
  measure: (...request) => measure(gpu, ...request),
  async driveMaterial(scene, name, legs) {
    const { materials } = readDocument(scene);
    const setting = legs.some(({ through }) => through !== undefined) ? 'solid' : 'plane';
    if (Object.hasOwn(materials, name)) return driveMaterial(gpu.device, materials[name], legs, setting);
    throw new InputError({ cause: `there is no material "${name}"`, mend: suggest(name, Object.keys(materials)) });
  },
});
