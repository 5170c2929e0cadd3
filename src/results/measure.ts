/** How fast a device solves some models, and the counts that decide that on any device. */
import type { Gpu } from '../gpu/device.ts';
import { Solver } from '../gpu/solver.ts';
import { buildModel } from '../mesh/build.ts';
import type { Model } from '../mesh/model.ts';
import { readDocument } from '../scene/read.ts';
import { CODES } from '../shaders/records.ts';
import { Simulation } from './simulation.ts';

export interface Measurement {
  variants: number;
  /** Over all the variants. */
  elements: number;
  /** Of the variant that takes most. */
  steps: number;
  solveSeconds: number;
  elementStepsPerSecond: number;
  /** Reading, meshing and uploading; then with the first step, which includes compiling and a contact search. */
  secondsToLoad: number;
  secondsToFirstStep: number;
  /** Each step's share. Undefined on a device without timestamp queries. */
  kernelMicroseconds?: Record<string, number>;
  /** As dispatched, so with any that a waiting model let pass. */
  dispatchesPerStep: number;
  encodeMicroseconds: number;
  /** Submissions that found the device with nothing left to do, and all of them. */
  stalls: number;
  submissions: number;
  /** For each element: without the fixed buffers at the start and the end, and read or written in a step. */
  bytesStored: number;
  bytesStoredAtEnd: number;
  bytesMoved: number;
  meanForce_kN: number;
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** These do not grow with the mesh. */
const FIXED = ['settings', 'clocks', 'variants', 'walls', 'constants', 'history'];
const storedBytes = ({ bytes }: Solver) => sum(bytes.map(([label, size]) => (FIXED.includes(label) ? 0 : size)));

/** How many times a step passes over each buffer, if every kernel touches each record that it needs once. */
const PASSES: Record<string, number> = {
  ...{ stresses: 2, 'element state': 2, 'corner forces': 2, nodes: 3 },
  ...{ elements: 1, tables: 1, 'node tallies': 1 },
};

const PROFILED_SLOTS = 128;
/** A submission stays short of any watchdog. */
const PROFILED_ELEMENT_STEPS = 2e6;

/** Solves with a timestamp around every dispatch. Returns each kernel's microseconds and the mean count of pairs, by step. */
async function profile(solver: Solver, elements: number, steps = Infinity, signal?: AbortSignal) {
  const seconds: Record<string, number> = {};
  const first = solver.effort.slots;
  let [pairSlots, ended] = [0, false];
  while (!ended && solver.effort.slots < steps) {
    signal?.throwIfAborted();
    const slots = Math.min(
      PROFILED_SLOTS,
      Math.ceil(PROFILED_ELEMENT_STEPS / elements),
      solver.mostSlots,
      steps - solver.effort.slots,
    );
    const reports = await solver.advance(slots, seconds);
    pairSlots += slots * sum(reports.map(({ state }) => state.pairs));
    ended = reports.every(({ state }) => state.hold & CODES.ENDED);
  }
  const slots = Math.max(solver.effort.slots - first, 1);
  const times = Object.entries(seconds).map(([label, time]) => [label, (1e6 * time) / slots]);
  return { kernelMicroseconds: times.length ? Object.fromEntries(times) : undefined, pairs: pairSlots / slots };
}

/** Solves the scenes together twice, to their ends or for `steps`: first for a profile, then as a user's run is. */
export async function measure(gpu: Gpu, scenes: object[], steps?: number, signal?: AbortSignal): Promise<Measurement> {
  const { device } = gpu;
  const started = performance.now();
  const secondsSoFar = () => (performance.now() - started) / 1000;
  const models: Model[] = scenes.map((scene) => buildModel(readDocument(scene)));
  const elements = sum(models.map(({ elementCount }) => elementCount));

  const solver = await Solver.create(device, models, { steps });
  await solver.readNodes(0);
  const [secondsToLoad, bytesStored] = [secondsSoFar(), storedBytes(solver) / elements];
  const moved = sum(solver.bytes.map(([label, size]) => (PASSES[label] ?? 0) * size));
  let secondsToFirstStep = 0;
  const { kernelMicroseconds, pairs } = await solver
    .advance(1)
    .then(() => {
      secondsToFirstStep = secondsSoFar();
      return profile(solver, elements, steps, signal);
    })
    .finally(() => solver.destroy());

  const simulation = await Simulation.create(gpu, models, { steps });
  const summaries = (await simulation.run(() => signal?.aborted && simulation.stop())).map(({ summary }) => summary);
  const bytesStoredAtEnd = storedBytes(simulation.solver) / elements;
  simulation.destroy();
  const stop = summaries.find(({ stop }) => stop)?.stop;
  if (stop) throw new Error(stop.message);

  const [{ solveSeconds, crush, dispatchesPerStep }] = summaries;
  const { effort } = simulation.solver;
  return {
    ...{ variants: models.length, elements, steps: Math.max(...summaries.map(({ steps }) => steps)), solveSeconds },
    elementStepsPerSecond: sum(summaries.map((summary) => summary.elements * summary.steps)) / solveSeconds,
    ...{ secondsToLoad, secondsToFirstStep, kernelMicroseconds, dispatchesPerStep },
    encodeMicroseconds: (1e6 * effort.encodeSeconds) / effort.slots,
    ...simulation.submissions,
    ...{ bytesStored, bytesStoredAtEnd, bytesMoved: (moved + pairs * solver.pairBytes) / elements },
    meanForce_kN: crush.meanForce_kN,
  };
}
