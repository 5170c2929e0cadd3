/** The benchmark's cases against their targets, and the tube against its peers. */
import { readFileSync } from 'node:fs';
import { buildModel, readDocument, readScene, type Gpu } from '../src/index.ts';
import { includeFromDisk } from '../src/node/index.ts';
import {
  benchmarkCases,
  benchmarkRows,
  markdownTable,
  refinedTube,
  variantsOf,
  type BenchmarkCase,
} from '../src/report/benchmark.ts';
import { formatFigure } from '../src/report/table.ts';
import { measure, type Measurement } from '../src/results/measure.ts';
import { runOpenRadioss } from './peer/openradioss.ts';

/** LS-DYNA R10.1's element-steps a second on one thread, from a public log of a car model on another machine. */
const BASELINE_RATE = 2.9e6;
const THREADS = 2;

const sceneOf = (name: string) =>
  readScene(readFileSync(`scenes/${name}`), { file: `scenes/${name}`, include: includeFromDisk });

const TARGET_HEAD = ['Target', 'Measured', 'At most', 'Met'];
const row = (name: string, value: number, limit: number) => [
  name,
  formatFigure(value),
  String(limit),
  value <= limit ? 'yes' : '**no**',
];

const measureCase = (gpu: Gpu, one: BenchmarkCase) =>
  measure(gpu, variantsOf(one, sceneOf(one.scene).document), one.steps);

function targets([whole, small, , large, , , , million]: Measurement[]): string {
  return markdownTable([
    TARGET_HEAD,
    row('Dispatches a step, in the whole tube', whole.dispatchesPerStep, 3.2),
    row('Submissions to an idle device, in the whole tube', whole.stalls, 0),
    row(
      'Time an element-step at 300,000 shells over that at 3,000',
      small.elementStepsPerSecond / large.elementStepsPerSecond,
      1.3,
    ),
    row('Bytes an element, for a million shells', million.bytesStoredAtEnd, 600),
    row('Bytes an element, in the fully folded tube', whole.bytesStoredAtEnd, 600),
    row('Seconds to read, mesh and upload a million shells', million.secondsToLoad, 10),
    row('Host microseconds to encode a step, in the whole tube', whole.encodeMicroseconds, 15),
  ]);
}

export async function measureSolver(gpu: Gpu): Promise<string[]> {
  const cases = benchmarkCases(gpu.software);
  cases.push(refinedTube('A million', 1e6 / 2990, gpu.software ? 32 : 1024));
  const results: [string, Measurement][] = [];
  for (const one of cases) {
    console.error(`Measuring: ${one.name}`);
    results.push([one.name, await measureCase(gpu, one)]);
  }
  return [markdownTable(benchmarkRows(results)), targets(results.map(([, measured]) => measured))];
}

/** One run follows the other, so that the machine is in the same state for both. */
export async function measurePeers(gpu: Gpu): Promise<string[]> {
  const [tube] = benchmarkCases(gpu.software);
  const peer = await runOpenRadioss(
    buildModel(readDocument(variantsOf(tube, sceneOf(tube.scene).document)[0])),
    THREADS,
  );
  const own = await measureCase(gpu, tube);
  const baseline = (own.elements * own.steps) / (THREADS * BASELINE_RATE);
  const solve = (name: string, seconds: number, steps: number, force: number | null) => [
    name,
    formatFigure(seconds),
    String(steps),
    formatFigure(force),
  ];
  const [rival, seconds] = peer ? ['OpenRadioss', peer.solveSeconds] : ['the baseline', baseline];
  return [
    markdownTable([
      ['The whole tube', 'Seconds', 'Steps', 'Mean force, kN'],
      solve('Crumple', own.solveSeconds, own.steps, own.meanForce_kN),
      ...(peer
        ? [solve(`${peer.name}, ${peer.threads} threads`, peer.solveSeconds, peer.steps, peer.meanForce_kN)]
        : []),
      solve("The baseline's rate, over as many steps", baseline, own.steps, null),
    ]),
    ...(peer ? [] : ['OPENRADIOSS_PATH is not set, so no peer was run.']),
    markdownTable([TARGET_HEAD, row(`The whole tube's time over that of ${rival}`, own.solveSeconds / seconds, 1)]),
  ];
}
