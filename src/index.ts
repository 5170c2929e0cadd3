/** Crumple as a library. It works in a page and in Node; `crumple/node` adds `openGpu`, which finds something to solve on there. */
export type { GpuOptions } from './cpu/choose.ts';
export { requestGpu } from './cpu/page/request.ts';
export { startingScene, type BareMesh } from './formats/meshes/bare.ts';
export { readMesh } from './formats/meshes/read.ts';
export { isBareMesh, openModel, readModel, readScene, type ModelOptions } from './formats/read-model.ts';
export { NoAdapterError } from './gpu/adapter.ts';
export type { Backend, Gpu } from './gpu/device.ts';
export { driveMaterial, type PointResult, type StrainLeg } from './gpu/material-point.ts';
export { FIBRES, MATRICES } from './materials/micromechanics/constituents.ts';
export type { Material } from './materials/registry.ts';
export { buildModel } from './mesh/build.ts';
export type { Model, Specimen } from './mesh/model.ts';
export {
  analyseLaminate,
  homogenisePly,
  type ConstituentsInput,
  type LaminateAnalysis,
  type LaminateInput,
  type PlyConstants,
} from './mesh/ply-calculator.ts';
export { writeDeck } from './report/deck/write.ts';
export { bestTradeOffs, type Design } from './report/trade-offs.ts';
export { readCheckpoint, writeCheckpoint, type Checkpoint } from './results/checkpoint.ts';
export { findCrossings } from './results/crossings.ts';
export { analyseCrush, type CrushCurves, type CrushMetrics } from './results/crush.ts';
export { historyCsv } from './results/csv.ts';
export { gpuEngine, type Engine, type Job } from './results/engine.ts';
export { filterForce } from './results/filter.ts';
export type { History } from './results/history.ts';
export { resumption, type Resumption } from './results/resumption.ts';
export { readRunFile, writeRunFile } from './results/run-file.ts';
export { fieldOf, velocitiesOf, type Frame, type Geometry } from './results/frames.ts';
export type { Run } from './results/run.ts';
export { slowerModel } from './results/slowing.ts';
export { Simulation, solve, type Progress, type SolveOptions } from './results/simulation.ts';
export type { Summary } from './results/summary.ts';
export type { MeshData } from './scene/mesh-data.ts';
export { describeProblem, InputError, type Problem } from './scene/problems.ts';
export { readDocument, type ReadOptions, type Scene } from './scene/read.ts';
export type { Filter } from './scene/schema.ts';
export { UNIT_SYSTEM_NAMES, type UnitSystem } from './scene/units.ts';
export { solveVariants, type BatchOptions, type Result } from './study/batches.ts';
export { calibrate, checkFit, type Calibration, type Fit, type Trial } from './study/calibrate.ts';
export { describeCalibration } from './study/findings.ts';
export { readParameter, type Parameter } from './study/parameters.ts';
export { SweepTable, type SweepRow } from './study/sweep-table.ts';
export { planSweep, type Sampling } from './study/sweep.ts';
export { readTarget, type Target } from './study/targets.ts';
export { checkVariants, type Study, type Variant } from './study/variants.ts';
