/** The benchmark's cases, kernel by kernel, against their targets. */
import type { Gpu } from '../src/index.ts';
import { benchmarkCases, benchmarkRows, markdownTable, refinedTube } from '../src/report/benchmark.ts';
import { measure, type Measurement } from '../src/results/measure.ts';
import { atMost, scenesOf, targetTable } from './targets.ts';

function targets([whole, small, , large, , , , million]: Measurement[]): string {
  return targetTable([
    atMost('Dispatches a step, in the whole tube', whole.dispatchesPerStep, 3.2),
    atMost('Submissions to an idle device, in the whole tube', whole.stalls, 0),
    atMost(
      'Time an element-step at 300,000 shells over that at 3,000',
      small.elementStepsPerSecond / large.elementStepsPerSecond,
      1.3,
    ),
    atMost('Bytes an element, for a million shells', million.bytesStoredAtEnd, 600),
    atMost('Bytes an element, in the fully folded tube', whole.bytesStoredAtEnd, 600),
    atMost('Seconds to read, mesh and upload a million shells', million.secondsToLoad, 10),
    atMost('Host microseconds to encode a step, in the whole tube', whole.encodeMicroseconds, 15),
  ]);
}

export async function measureSolver(gpu: Gpu): Promise<string[]> {
  const cases = benchmarkCases(gpu.software);
  cases.push(refinedTube('A million', 1e6 / 2990, gpu.software ? 32 : 1024));
  const results: [string, Measurement][] = [];
  for (const one of cases) {
    console.error(`Measuring: ${one.name}`);
    results.push([one.name, await measure(gpu, scenesOf(one), one.steps)]);
  }
  return [markdownTable(benchmarkRows(results)), targets(results.map(([, measured]) => measured))];
}
