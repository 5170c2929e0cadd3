import { readFileSync } from 'node:fs';
import { beforeAll, expect } from 'vitest';
import { buildModel, InputError, readScene, Simulation, solve, type Gpu } from '../src/index.ts';
import { includeFromDisk, openGpu } from '../src/node/index.ts';
import { addBrowserCompilers } from './second-compiler.ts';
import { openWebGpu } from './webgpu.ts';

let shared: Promise<Gpu> | undefined;

/** The tests solve on the processor. Vitest's `--mode checked` and `--mode webgpu` choose otherwise. */
export const openTestGpu = () =>
  process.env.MODE === 'webgpu' ? openWebGpu() : openGpu({ backend: 'cpu', isChecked: process.env.MODE === 'checked' });

async function openShared() {
  const gpu = await openTestGpu();
  addBrowserCompilers(gpu.device);
  return gpu;
}

/** One device serves every file, so that a kernel is compiled once. */
export function useGpu() {
  const gpu = {} as Gpu;
  beforeAll(async () => void Object.assign(gpu, await (shared ??= openShared())));
  /** Solves the scenes together, which compiles the kernels that they share only once. */
  async function runAll(scenes) {
    const simulation = await Simulation.create(gpu, scenes.map(modelOf));
    const runs = await simulation.run().finally(() => simulation.destroy());
    for (const { summary } of runs) expect(summary.stop?.message).toBeUndefined();
    return runs;
  }
  /** Solves named scenes together before the tests of this block, and fills in the object that it returns. */
  function solving(scenes) {
    const runs = {};
    beforeAll(async () =>
      (await runAll(Object.values(scenes))).forEach((run, i) => (runs[Object.keys(scenes)[i]] = run)),
    );
    return runs;
  }
  return { gpu, runAll, solving, run: (scene, options?) => solve(gpu, modelOf(scene), options) };
}

export const sceneOf = (scene) => readScene(JSON.stringify({ units: 'mm-ms-g', ...scene }));
export const modelOf = (scene) => buildModel(sceneOf(scene));
export const shipped = (name, set = []) =>
  readScene(readFileSync(`scenes/${name}.json`), { file: `scenes/${name}.json`, set, include: includeFromDisk });

export const STEEL = { type: 'elastic', density: 7.85e-3, youngsModulus: 210000, poissonsRatio: 0.3 };
export const MILD_STEEL = { ...STEEL, type: 'plastic', yieldStress: 250, tangentModulus: 1000 };

export const shell = (thickness, rest = {}) => ({ type: 'shell', material: 'steel', thickness, ...rest });
export const plate = (width, depth, elementSize, rest = {}) => ({ type: 'plate', width, depth, elementSize, ...rest });

/** A tube that folds twice in a few thousand steps. */
export const smallTube = (part = {}, scene = {}) => ({
  materials: { steel: MILD_STEEL },
  parts: {
    tube: {
      shape: {
        type: 'extrusion',
        profile: { type: 'rectangle', width: 30, depth: 30 },
        length: 60,
        elementSize: 5,
        trigger: { type: 'buckle', amplitude: 0.5, length: 20 },
      },
      section: shell(1, { points: 3 }),
      ...part,
    },
  },
  supports: [{ nodes: 'tube.base', fix: 'all' }],
  walls: { platen: { at: 'tube.top', speed: 30, friction: 0.2 } },
  contact: { friction: 0.2 },
  endTime: 1.4,
  ...scene,
});

/** Each kind of shell, as the keys that choose it. */
export const SHELLS = [
  { name: 'Belytschko-Tsay', triangles: false, formulation: 'belytschko-tsay' },
  { name: 'fully integrated', triangles: false, formulation: 'fully-integrated' },
  { name: 'triangle', triangles: true, formulation: 'belytschko-tsay' },
];

export function expectWithin(actual, expected, fraction) {
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThanOrEqual(fraction);
}

/** A node's position in the last frame. */
export const finalPosition = ({ frames, geometry }, node) =>
  [0, 1, 2].map((axis) => frames.at(-1).data[3 * node + axis] + geometry.centre[axis]);

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The message of the InputError that `work` throws. */
export function refusal(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('The input was accepted.');
}

export const last = ({ history }, column) => (history.probes?.[column] ?? history[column]).at(-1);

/** A curve's mean over its rows between two times. */
export const meanBetween = ({ history }, column, from, to) =>
  mean(
    (history.probes?.[column] ?? history[column]).filter(
      (_, row) => history.time_ms[row] > from && history.time_ms[row] <= to,
    ),
  );

/** The times at which a probe's curve rises through a level. */
export function risings({ history: { time_ms, probes } }, column, level = 0) {
  const values = probes[column].map((value) => value - level);
  return values.flatMap((value, row) =>
    row && values[row - 1] < 0 && value >= 0
      ? time_ms[row] - ((time_ms[row] - time_ms[row - 1]) * value) / (value - values[row - 1])
      : [],
  );
}

export const block = (width, depth, height, elementSize, rest = {}) => ({
  type: 'block',
  width,
  depth,
  height,
  elementSize,
  ...rest,
});
export const solid = (rest = {}) => ({ type: 'solid', material: 'steel', ...rest });
export const line = (from, to, elementSize?) => ({ type: 'line', points: [from, to], elementSize });
export const pointMass = (mass, position, rest = {}) => ({
  shape: { type: 'point' },
  section: { type: 'mass', mass },
  position,
  ...rest,
});
