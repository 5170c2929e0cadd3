/**
 * The processor's backend beside its peers. They take turns, round after round, so that all meet the same state of the
 * machine, and each one's best time counts.
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadScene } from '../src/cli/input.ts';
import { readDeck } from '../src/formats/dyna/read.ts';
import { buildModel, readDocument, Simulation, writeDeck, type Gpu, type Model, type Summary } from '../src/index.ts';
import { openGpu } from '../src/node/index.ts';
import { benchmarkCases, markdownTable } from '../src/report/benchmark.ts';
import { formatFigure } from '../src/report/table.ts';
import { runOpenRadioss } from './peer/openradioss.ts';
import { atLeast, atMost, sceneOf, scenesOf, targetTable } from './targets.ts';

const THREADS = 2;

export interface PeerOptions {
  rounds: number;
  /** For the crash box. Default: the shipped scene, written as a deck. */
  deck?: string;
  /** The folder of an earlier release's checkout. */
  baseline?: string;
}

interface Timed {
  solveSeconds: number;
  steps: number;
  meanForce_kN: number;
}

type Entrants = Record<string, (() => Promise<Timed | undefined>) | undefined>;

const timedOf = ({ solveSeconds, steps, crush }: Summary): Timed => ({
  solveSeconds,
  steps,
  meanForce_kN: crush.meanForce_kN,
});

async function solveOn(gpu: Gpu, models: Model[], steps?: number): Promise<Timed> {
  const simulation = await Simulation.create(gpu, models, { steps });
  const [{ summary }] = await simulation.run().finally(() => simulation.destroy());
  if (summary.stop) throw new Error(summary.stop.message);
  return timedOf(summary);
}

const crumple = (checkout: string, ...args: string[]) =>
  execFileSync(process.execPath, [join(checkout, 'bin/crumple.js'), ...args], { stdio: 'ignore' });

async function solveInCheckout(checkout: string, scene: object): Promise<Timed> {
  const folder = mkdtempSync(join(tmpdir(), 'crumple-bench-'));
  try {
    writeFileSync(join(folder, 'scene.json'), JSON.stringify(scene));
    crumple(checkout, 'run', join(folder, 'scene.json'), '--out', join(folder, 'run'), '--checkpoint-every', '1000');
    return timedOf(JSON.parse(readFileSync(join(folder, 'run/summary.json'), 'utf8')));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Those that are not at hand are left out. */
async function race(entrants: Entrants, rounds: number): Promise<Record<string, Timed | undefined>> {
  const best: Record<string, Timed | undefined> = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, solve] of Object.entries(entrants)) {
      const timed = await solve?.();
      if (!timed) continue;
      console.error(`${name}: ${formatFigure(timed.solveSeconds)} s`);
      if (timed.solveSeconds < (best[name]?.solveSeconds ?? Infinity)) best[name] = timed;
    }
  }
  return best;
}

/** Of the whole command, so with the summary after the step too. */
function secondsForOneStep(): number {
  const started = performance.now();
  crumple('.', 'run', 'steel-square-tube', '--steps', '1');
  return (performance.now() - started) / 1000;
}

function otherCases(deck?: string): [string, () => Model[], number?][] {
  const cases = benchmarkCases(true);
  const named = (name: string) => () =>
    scenesOf(cases.find((one) => one.name === name)!).map((scene) => buildModel(readDocument(scene)));
  const shipped = (name: string) => () => [buildModel(sceneOf(`${name}.json`))];
  const crashBox = () => [
    buildModel(deck ? loadScene(deck, {}) : readDeck(writeDeck(shipped('crash-box-aluminium')()[0]).text)),
  ];
  return [
    ['A carbon coupon', named('Coupon'), 20_000],
    ['The Taylor bar', shipped('taylor-bar')],
    ['Bumper and pole', shipped('bumper-pole'), 8000],
    ['The crash box deck', crashBox, 5000],
    ['64 coupons', named('64 coupons'), 512],
    ['300,000 shells', named('Tube x 100'), 128],
  ];
}

export async function measurePeers(_: Gpu, { rounds, deck, baseline }: PeerOptions): Promise<string[]> {
  const two = await openGpu({ backend: 'cpu', threads: THREADS });
  const one = await openGpu({ backend: 'cpu', threads: 1 });
  const webGpu = await openGpu({ backend: 'gpu' }).catch(() => undefined);
  const [scene] = scenesOf(benchmarkCases(true)[0]);
  const tube = buildModel(readDocument(scene));
  const entrants: Entrants = {
    'Crumple, 2 threads': () => solveOn(two, [tube]),
    'Crumple, 1 thread': () => solveOn(one, [tube]),
    'Crumple on WebGPU': webGpu && (() => solveOn(webGpu, [tube])),
    'The earlier release on WebGPU': baseline ? () => solveInCheckout(baseline, scene) : undefined,
    'OpenRadioss, 2 threads': () => runOpenRadioss(tube, THREADS),
  };
  const best = await race(entrants, rounds);
  const [own, alone, , earlier, peer] = Object.keys(entrants).map((name) => best[name]?.solveSeconds);
  const tubeRows = Object.entries(best).map(([name, timed]) => [
    name,
    formatFigure(timed!.solveSeconds),
    String(timed!.steps),
    formatFigure(timed!.meanForce_kN),
  ]);
  const targets = [
    ...(earlier ? [atMost("The tube's time over the earlier release's", own! / earlier, 0.4)] : []),
    ...(peer ? [atMost("The tube's time over OpenRadioss's", own! / peer, 0.5)] : []),
    atLeast('Speed on two threads over that on one', alone! / own!, 1.7),
    atMost(
      'Seconds for `crumple run steel-square-tube --steps 1`',
      Math.min(...Array.from({ length: 3 * rounds }, secondsForOneStep)),
      1.5,
    ),
  ];

  const caseRows = [];
  for (const [name, build, steps] of webGpu ? otherCases(deck) : []) {
    const models = build();
    const pair = await race(
      { [name]: () => solveOn(two, models, steps), WebGPU: () => solveOn(webGpu!, models, steps) },
      rounds,
    );
    const fast = pair[name]!.solveSeconds;
    const slow = pair.WebGPU!.solveSeconds;
    caseRows.push([name, String(pair[name]!.steps), formatFigure(fast), formatFigure(slow)]);
    targets.push(atLeast(`${name}: speed over that on WebGPU`, slow / fast, 2));
  }
  return [
    markdownTable([['The whole tube', 'Seconds', 'Steps', 'Mean force, kN'], ...tubeRows]),
    ...(webGpu ? [markdownTable([['Case', 'Steps', 'Seconds on 2 threads', 'Seconds on WebGPU'], ...caseRows])] : []),
    targetTable(targets),
    `Each is the best of ${rounds}. ${webGpu ? `WebGPU's adapter is ${webGpu.name}.` : 'WebGPU has no adapter here.'}`,
    ...(peer ? [] : ['OPENRADIOSS_PATH is not set, so OpenRadioss was not run.']),
  ];
}
