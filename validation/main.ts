/**
 * `npm run validate [-- SUITE...] [--reuse] [--backend B] [--threads N]` solves the long comparisons and rewrites their parts of the manual.
 * Runs are kept in `out/validation`; `--reuse` reads those that are there instead of solving them again.
 * It exits with 1 if a target is missed that `known-misses.ts` does not list, or by more than its bound there.
 */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { withSection } from '../scripts/generated.ts';
import { loadScene } from '../src/cli/input.ts';
import { ProgressBar } from '../src/cli/progress-bar.ts';
import { buildModel, gpuEngine, readRunFile, solve, writeRunFile, type GpuOptions } from '../src/index.ts';
import { openGpu } from '../src/node/index.ts';
import { calibration } from './calibration.ts';
import { carelessSetUps } from './careless.ts';
import { deepCrush, foamFilledTube, honeycombBlock } from './cellular.ts';
import type { Check } from './check.ts';
import { randomCollisions } from './collisions.ts';
import { crushFront, crushSensitivity, mat54, softSweep } from './composite.ts';
import { crackBands } from './crack-bands.ts';
import { bentBeams, doubleCantilever } from './delamination.ts';
import { copperBars } from './high-rate.ts';
import { hertz, impactScenes, taylorBar } from './impact.ts';
import { checkTable, judge, type Finding } from './judge.ts';
import { KNOWN_MISSES } from './known-misses.ts';
import { plateImpact, plyTubes } from './laminate-impact.ts';
import { multiscaleCoupons, openHole } from './laminate-strength.ts';
import { crashBoxes, roundTubes, shippedScenes, steelTube } from './metal.ts';
import { notchedStrip } from './notched-strip.ts';
import { forcePlot } from './plot.ts';
import { dualPurposeCoupons, fourCellPly } from './ply-damage.ts';
import { pressRig } from './press.ts';
import { roundTrip } from './round-trip.ts';
import type { Bench, Suite } from './suite.ts';

const CRASH_SUITES: Record<string, Suite> = {
  'crash-boxes': crashBoxes,
  'steel-tube': steelTube,
  'round-tubes': roundTubes,
  press: pressRig,
  careless: carelessSetUps,
  'shipped-scenes': shippedScenes,
  'taylor-bar': taylorBar,
  hertz,
  collisions: randomCollisions,
  'impact-scenes': impactScenes,
  mat54,
  'soft-sweep': softSweep,
  calibration,
  'crush-front': crushFront,
  'crush-sensitivity': crushSensitivity,
  'round-trip': roundTrip,
};
const PLY_SUITES: Record<string, Suite> = {
  'double-cantilever': doubleCantilever,
  'bent-beams': bentBeams,
  'dual-purpose': dualPurposeCoupons,
  'crack-bands': crackBands,
  'notched-strip': notchedStrip,
  'four-cell': fourCellPly,
  'multiscale-coupons': multiscaleCoupons,
  'open-hole': openHole,
  'plate-impact': plateImpact,
  'ply-tubes': plyTubes,
};
const MATERIAL_SUITES: Record<string, Suite> = {
  'foam-filled-tube': foamFilledTube,
  'honeycomb-block': honeycombBlock,
  'deep-crush': deepCrush,
  'copper-bars': copperBars,
};
const PAGES = { validation: CRASH_SUITES, 'ply-validation': PLY_SUITES, 'material-validation': MATERIAL_SUITES };
const SUITES = { ...CRASH_SUITES, ...PLY_SUITES, ...MATERIAL_SUITES };
const pageOf = (suite: string) => `docs/${Object.entries(PAGES).find(([, suites]) => suite in suites)![0]}.md`;

const { values, positionals } = parseArgs({
  options: { reuse: { type: 'boolean' }, backend: { type: 'string' }, threads: { type: 'string' } },
  allowPositionals: true,
});
if (positionals.some((name) => !Object.hasOwn(SUITES, name))) {
  console.error(`The suites are: ${Object.keys(SUITES).join(', ')}.`);
  process.exit(2);
}

const gpu = await openGpu({
  backend: values.backend as GpuOptions['backend'],
  threads: Number(values.threads) || undefined,
});
const solved = new Set<string>();
const adapters = new Set<string>();
for (const folder of ['out/validation', 'docs/plots']) mkdirSync(folder, { recursive: true });

const tools: Omit<Bench, 'report'> = {
  async solve(scene, ...set) {
    const model = buildModel(loadScene(`scenes/${scene}.json`, { set }));
    const hash = createHash('sha256').update(JSON.stringify(model.scene.document)).digest('hex').slice(0, 8);
    const file = `out/validation/${scene.replace(/^\W+/, '').replaceAll('/', '-')}-${hash}.crumple`;
    if (!solved.has(file) && !(values.reuse && existsSync(file))) {
      console.error(`Solving ${[scene, ...set].join(' ').slice(0, 110)}`);
      const bar = new ProgressBar(process.stderr);
      writeFileSync(file, writeRunFile(await solve(gpu, model, { onProgress: (progress) => bar.update(progress) })));
      bar.clear();
      solved.add(file);
    }
    const run = readRunFile(readFileSync(file));
    adapters.add(run.summary.adapter);
    return run;
  },
  gpu() {
    adapters.add(gpu.name);
    return gpu;
  },
  engine() {
    adapters.add(gpu.name);
    return gpuEngine(gpu);
  },
  plot(name, description, lines) {
    writeFileSync(`docs/plots/${name}.svg`, forcePlot(lines));
    return `![${description}](plots/${name}.svg)`;
  },
};

/** Solves a suite, and rewrites its part of the manual. */
async function runSuite(name: string): Promise<Finding[]> {
  const known = KNOWN_MISSES[name] ?? {};
  const reported: Check[] = [];
  const report = (checks: Check[]) => {
    const rows = Object.fromEntries(checks.map((check) => [check.name, check]));
    console.table(rows, ['reference', 'ours', 'error', 'target', 'met']);
    reported.push(...checks);
    return checkTable(checks, known);
  };
  adapters.clear();
  const blocks = await SUITES[name]({ ...tools, report });
  const machine = `Solved on ${[...adapters].join(' and ')} (${cpus()[0].model.trim()}).`;
  writeFileSync(pageOf(name), await withSection(pageOf(name), name, [...blocks, machine]));
  return judge(reported, known).map(({ fails, text }) => ({ fails, text: `${name}: ${text}` }));
}

const findings: Finding[] = Object.keys(KNOWN_MISSES)
  .filter((name) => !Object.hasOwn(SUITES, name))
  .map((name) => ({ fails: true, text: `${name}: it has known misses, but there is no such suite.` }));
for (const name of positionals.length ? positionals : Object.keys(SUITES)) findings.push(...(await runSuite(name)));

for (const { fails, text } of findings) console.log(`${fails ? 'FAILED' : 'note'}: ${text}`);
const failures = findings.filter(({ fails }) => fails).length;
console.log(failures ? `Failures: ${failures}.` : 'Nothing is worse than validation/known-misses.ts allows.');
process.exit(failures ? 1 : 0);
