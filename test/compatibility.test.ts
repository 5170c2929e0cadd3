/** What releases have promised. `test/samples` holds a file of each format, as the release that had it wrote it. */
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { commands } from '../src/cli/main.ts';
import { EXIT } from '../src/cli/exit-codes.ts';
import * as library from '../src/index.ts';
import * as inNode from '../src/node/index.ts';
import { compare } from '../src/report/comparison.ts';
import { comparisonFiles } from '../src/report/files.ts';
import { traceOfRun } from '../src/report/trace.ts';
import { CHECKPOINT_FORMAT } from '../src/results/checkpoint.ts';
import { HistoryRecorder } from '../src/results/history.ts';
import { probeColumns } from '../src/results/probes.ts';
import { RUN_FORMAT } from '../src/results/run-file.ts';
import { samplesOf } from '../src/results/sample-log.ts';
import { explainFailure } from '../src/results/stop.ts';
import { summarise } from '../src/results/summary.ts';
import { SCENE_FORMAT } from '../src/scene/schema.ts';
import { CODES, Node } from '../src/shaders/records.ts';
import { recordOf, trialsCsv } from '../src/study/calibration-record.ts';
import { STORAGE_FORMAT } from '../src/ui/storage.ts';
import { crumple } from './command.ts';
import { plate } from './deck-helpers.ts';
import { expectWithin, refusal } from './helpers.ts';
import { abaqusCube } from './mesh-samples.ts';

const { buildModel, historyCsv, readCheckpoint, readDocument, readRunFile, readScene, writeCheckpoint } = library;
const path = (name) => `test/samples/${name}`;
const sample = (name) => readFileSync(path(name));
/** Four walls of 20 by 20 by 1 mm, of steel. */
const STUB_MASS = 1600 * 7.85e-3;

test.each(
  Object.entries({ scene: SCENE_FORMAT, run: RUN_FORMAT, checkpoint: CHECKPOINT_FORMAT, storage: STORAGE_FORMAT }),
)('there is a sample of every %s format', (kind, newest) => {
  const formats = readdirSync(path('')).flatMap((name) => RegExp(`^${kind}-format-(\\d+)\\.`).exec(name)?.[1] ?? []);
  expect(formats.map(Number)).toEqual(Array.from({ length: newest }, (_, i) => i + 1));
});

test('the samples of a scene, a run file and a checkpoint open', () => {
  const run = readRunFile(sample('run-format-2.crumple'));
  const checkpoint = readCheckpoint(sample('checkpoint-format-1.checkpoint'));
  for (const scene of [
    readScene(sample('scene-format-1.json')),
    readDocument(run.scene),
    readDocument(checkpoint.scene),
  ])
    expectWithin(buildModel(scene).mass, STUB_MASS, 1e-6);
  // The platen moves at 5 m/s.
  expectWithin(run.history.displacement_mm.at(-1), 5 * run.history.time_ms.at(-1), 1e-5);
  const { time, walls, steps } = [...samplesOf(checkpoint.progress.recording.samples)].at(-1);
  expectWithin(walls[0].travel, 5 * time, 1e-5);
  expect([steps, checkpoint.progress.steps]).toEqual([9, 9]);
  expect(Buffer.from(writeCheckpoint(checkpoint))).toEqual(sample('checkpoint-format-1.checkpoint'));
});

test('a scene or a checkpoint from a newer release says so', () => {
  expect(refusal(() => readScene('{ "format": 99, "novel": 1 }'))).toMatch(/format 99 is from a newer release.*Update/);
  const newer = new Uint8Array(sample('checkpoint-format-1.checkpoint')).with(8, 99);
  expect(refusal(() => readCheckpoint(newer))).toMatch(/format 99 is from a newer release.*Update/);
});

test('a run file is not trusted for its sizes or its contents', () => {
  const bomb = Buffer.from(zipSync({ 'run.json': strToU8('{}') }));
  bomb.writeUInt32LE(4e9, bomb.indexOf('PK\x01\x02') + 24);
  expect(refusal(() => readRunFile(bomb))).toMatch(/unzips to over/);
  const bytes = new Uint8Array(sample('run-format-2.crumple'));
  const inFrame = Buffer.from(bytes).indexOf('frames/1.f32') + 40;
  expect(refusal(() => readRunFile(bytes.with(inFrame, bytes[inFrame] ^ 1)))).toMatch(/not a whole run file/);
  const run = readRunFile(bytes);
  const vast = library.writeRunFile({ ...run, frames: [], geometry: { ...run.geometry, nodeCount: 2e9 } });
  expect(refusal(() => readRunFile(vast))).toMatch(/not a whole run file/);
});

function keysOf(value, above = '') {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${above}[]`));
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => [`${above}.${key}`, ...keysOf(item, `${above}.${key}`)]);
}

/** Types are gone at run time, so they are read from the source. */
function exportsOf(file, module) {
  const source = readFileSync(file, 'utf8');
  const types = [
    ...[...source.matchAll(/export type \{([^}]*)\}/g)].flatMap(([, names]) => names.match(/\w+/g)),
    ...[...source.matchAll(/export \{([^}]*)\}/g)].flatMap(([, names]) => names.match(/(?<=\btype )\w+/g) ?? []),
    ...(source.match(/(?<=export (?:interface|type) )\w+/g) ?? []),
  ];
  return [...Object.keys(module), ...types.map((name) => `type ${name}`)];
}

const heads = (csv) => csv.split('\n')[0].split(',');

function studyKeys(run) {
  const study = { title: '', scene: run.scene, parameters: [library.readParameter('PATH=1..2', '--fit')] };
  const variant = { number: 1, name: '', values: ['1'] };
  const table = new library.SweepTable(study, [{ ...variant, status: 'finished', summary: run.summary }]);
  const figures = ['sea', 'seaWhole', 'mean', 'peak'].map((name) => library.readTarget(`${name}=1`));
  const fit = { ...study, targets: [...figures, { kind: 'curve', test: traceOfRun(run, { name: '', colour: '' }) }] };
  const trial = { ...variant, round: 1, at: [0], misses: fit.targets.map(() => ({ value: 1, error: 0 })) };
  const calibration = { status: 'fitted', trials: [trial], best: trial };
  return {
    'sweep.json': keysOf(table.json),
    'sweep.csv': [heads(table.files(() => run)['sweep.csv']).join()],
    'calibration.json': keysOf(recordOf(fit, calibration)),
    'trials.csv': [heads(trialsCsv(fit, calibration)).join()],
  };
}

async function resultKeys() {
  const folder = mkdtempSync(join(tmpdir(), 'crumple-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [deck, mesh] = ['a.k', 'a.inp'].map((name) => join(folder, name));
  writeFileSync(deck, plate('*PARAMETER_EXPRESSION|R t,1+1|*DATABASE_BINARY_D3DRLF|1'));
  writeFileSync(mesh, `${abaqusCube()}*NSET,NSET=a\n1\n`);

  const run = readRunFile(sample('run-format-2.crumple'));
  const model = buildModel(readDocument(run.scene));
  const facts = { ...run.summary, stop: explainFailure(model, 0, 0), crushFront_J: 0 };
  // A dropped beam that has bottomed out has every figure.
  Object.assign(model.gauge.specimen.loading, { striker: { mass: 1, speed: 1, gravity: 0 }, span: 1 });
  const last = { nodes: Node.allocate(model.nodeCount), ...run, finish: CODES.COMPACTED };
  const summary = summarise({ ...model, front: {} }, new HistoryRecorder(model).history, facts, last);
  const printed = async (...args) => keysOf(JSON.parse((await crumple([...args, '--json'])).said));
  const compared = comparisonFiles(compare([traceOfRun(run, { name: 'run', colour: '' })], {}));
  const probes = ['motion', 'section', 'reaction', 'contact', 'wall', 'energy'].map((type) => ({ name: type, type }));
  return {
    'summary.json': keysOf(summary),
    'check --json': await printed('check', path('scene-format-1.json')),
    'check --json of a deck': await printed('check', deck),
    'check --json of a mesh': await printed('check', mesh),
    'compare --json': await printed('compare', path('run-format-2.crumple')),
    // Scripts count columns too.
    'history.csv': [heads(historyCsv(run)).join(), ...probeColumns(probes)],
    'comparison.csv': [heads(compared['comparison.csv']).join()],
    'curves.csv': [heads(compared['curves.csv']).join()],
    ...studyKeys(run),
  };
}

test('the exports, commands, flags and result keys are those that are listed', async () => {
  const found = {
    crumple: exportsOf('src/index.ts', library),
    'crumple/node': exportsOf('src/node/index.ts', inNode),
    command: commands(() => {}).commands.flatMap((command) =>
      ['', ...command.options.map(({ long }) => ` ${long}`)].map((flag) => `${command.name()}${flag}`),
    ),
    'exit code': Object.entries(EXIT).map(([name, code]) => `${code} ${name}`),
    ...(await resultKeys()),
  };
  const lines = Object.entries(found).flatMap(([kind, names]) =>
    [...new Set(names)].sort().map((name) => `${kind}: ${name}\n`),
  );
  // A line may be added, with `vitest -u`. Taking one away breaks what users have written.
  await expect(lines.join('')).toMatchFileSnapshot('samples/public.txt');
});
