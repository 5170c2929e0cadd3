import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { readRunFile } from '../src/index.ts';
import { crumple } from './command.ts';
import { expectWithin } from './helpers.ts';
import { PERIMETER, THICKNESS, tinyTube, YIELD } from './study-helpers.ts';

const isWindows = process.platform === 'win32';
// A name that no shell would leave alone. Windows allows no double quote in one.
const folder = mkdtempSync(join(tmpdir(), isWindows ? "crumple's %TEMP% & " : `crumple's "$HOME" `));
const at = (...names) => join(folder, ...names);
const json = (...names) => JSON.parse(readFileSync(at(...names), 'utf8'));
const tube = at('tube.json');
writeFileSync(tube, JSON.stringify(tinyTube()));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

const sweep = (out, values, ...flags) => [
  'sweep',
  tube,
  '--vary',
  `${THICKNESS}=${values}`,
  '--out',
  at(out),
  ...flags,
];

test(
  'a sweep goes on after Ctrl-C, matches a lone run, and is never mixed with another',
  { tags: 'slow' },
  async () => {
    const args = sweep('sweep', '-1,1,2,3,4,5,6,7,8,9');
    const first = await crumple(args, (said) => said.includes('\n9 of 10:') && process.emit('SIGINT'));
    expect([first.code, json('sweep', 'sweep.json').variants.at(-1).status]).toEqual([3, 'waiting']);
    const { mtimeMs } = statSync(at('sweep', '002'));
    rmSync(at('sweep', '003', 'summary.json'));
    expect(await crumple(args)).toMatchObject({ code: 0, said: expect.stringContaining('Solving 2 of 10') });
    expect(statSync(at('sweep', '002')).mtimeMs).toBe(mtimeMs);

    const { variants } = json('sweep', 'sweep.json');
    expect(variants.map(({ status }) => status)).toEqual(['invalid', ...Array(9).fill('finished')]);
    await crumple(['run', tube, '--set', `${THICKNESS}=4`, '--out', at('alone')]);
    expect(variants[4].crush).toEqual(json('alone', 'summary.json').crush);

    for (const other of [sweep('sweep', '1,2'), [...args, '--end-time', '0.1'], sweep('alone', '1,2')])
      expect(await crumple(other)).toMatchObject({
        code: 2,
        said: expect.stringMatching(/different sweep|other results/),
      });
  },
);

test('a fitted scene gives its run again, and a miss leaves none', async () => {
  const args = ['calibrate', tube, '--fit', `${YIELD}=200 MPa..600 MPa`, '--out', at('fit'), '--target'];
  expect((await crumple([...args, 'mean=36'])).code).toBe(0);
  // A stub carries its area times its yield stress, and a little more as it hardens.
  expectWithin(parseFloat(json('fit', 'scene.json').materials.steel.yieldStress), 36_000 / PERIMETER, 0.15);
  await crumple(['run', at('fit', 'scene.json'), '--out', at('again')]);
  expect(json('again', 'summary.json').crush).toEqual(json('fit', 'summary.json').crush);

  const miss = await crumple([...args, 'mean=90', '--rounds', '1']);
  expect(miss).toMatchObject({ code: 3, said: expect.stringContaining('upper end of yieldStress, above 600 MPa') });
  expect(existsSync(at('fit', 'scene.json'))).toBe(false);
});

test("a shipped scene's name is not taken for a path when the folder is checked", async () => {
  mkdirSync(at('own'));
  writeFileSync(at('own', 'scene.json'), '{}');
  const args = [
    'calibrate',
    'steel-square-tube',
    '--fit',
    `${YIELD}=200..600`,
    '--target',
    'mean=36',
    '--out',
    at('own'),
  ];
  expect(await crumple(args)).toMatchObject({ code: 2, said: expect.stringContaining('no calibration wrote') });
});

const withSlurm = test.skipIf(isWindows);

/** Each is a shell script, run in a folder of its own. */
function mockSlurm(name, scripts) {
  mkdirSync(at(name));
  for (const [program, body] of Object.entries(scripts)) {
    writeFileSync(at(name, program), `#!/bin/sh\n[ "$1" = --version ] && exit\ncd "\${0%/*}"\n${body}\n`);
    chmodSync(at(name, program), 0o755);
  }
  vi.stubEnv('PATH', [at(name), process.env.PATH].join(delimiter));
  return () => readFileSync(at(name, 'calls'), 'utf8').split('\n');
}
const RECORD = `printf '%s\\n' "$@" >> calls; echo 7`;
const arrays = (calls) => calls().filter((argument) => argument.startsWith('--array'));

withSlurm('Slurm, not on Windows: a task that dies is resubmitted, and results are gathered', async () => {
  const sbatch = `for script; do :; done; [ -e calls ] && SLURM_ARRAY_TASK_ID=0 sh "$script" 2>&1; ${RECORD}`;
  const calls = mockSlurm('dying', { sbatch, squeue: '' });
  const { code } = await crumple(sweep('far', '1,-1', '--slurm', '--chunk', '4', '--sbatch=--comment=a b; $(c)'));
  expect([code, arrays(calls)]).toEqual([0, ['--array=0-0', '--array=0-0']]);
  expect(calls()).toContain('--comment=a b; $(c)');
  expect(json('far', 'sweep.json').variants.map(({ status }) => status)).toEqual(['finished', 'invalid']);
});

withSlurm('Slurm, not on Windows: a job in the queue is waited for, and resubmissions are bounded', async () => {
  const calls = mockSlurm('queued', { sbatch: RECORD, squeue: '[ -e seen ] || { : > seen; echo 7_0; }' });
  const { code, said } = await crumple(sweep('lost', '1,2,3', '--slurm', '--retries', '1'));
  expect([code, arrays(calls)]).toEqual([3, ['--array=0-2']]);
  expect(said).toMatch(/already in the queue.*Resubmitted.*still fail/s);
});

withSlurm('Slurm, not on Windows: a missing or refusing sbatch is bad input', async () => {
  const args = sweep('refused', '1,2', '--slurm');
  mockSlurm('refusing', { sbatch: 'echo no such partition >&2; exit 1', squeue: '' });
  expect(await crumple(args)).toMatchObject({ code: 2, said: expect.stringContaining('refused: no such partition') });
  vi.stubEnv('PATH', at('nowhere'));
  expect(await crumple(args)).toMatchObject({ code: 2, said: expect.stringContaining('sbatch is not on the PATH') });
});

/** A square plate on its edge, whose nodes are the lines of an Abaqus file or of a deck. */
const nodesOf = (width) => ['1,0,0,0', `2,${width},0,0`, `3,${width},0,10`, '4,0,0,10'];
const writeMesh = (name, width) =>
  writeFileSync(at(name), ['*NODE', ...nodesOf(width), '*ELEMENT, TYPE=S4R, ELSET=all', '1,1,2,3,4\n'].join('\n'));
/** A plate of 10 mm by 1 mm has this mass for each mm of its width. */
const widthsIn = (out) =>
  json(out, 'sweep.json').variants.map(({ number, status }) =>
    status === 'invalid' ? status : Math.round(massOf(out, `00${number}`) / 0.0785),
  );
const massOf = (...names) => readRunFile(readFileSync(at(...names, 'run.crumple'))).specimen.massWithin.at(-1);

function meshSweep(name, ...flags) {
  const files = [`${name}-a.inp`, `${name}-b.inp`];
  files.forEach((file, i) => writeMesh(file, 10 + i));
  const { parts, ...rest } = tinyTube({ endTime: 0.01, supports: [], meshes: { plate: { file: files[0] } } });
  const walls = { platen: { at: 'tube', direction: [0, 0, -1], speed: 5 } };
  const plate = { ...parts.tube, shape: { type: 'group', mesh: 'plate' } };
  writeFileSync(at(`${name}.json`), JSON.stringify({ ...rest, walls, parts: { tube: plate } }));
  return () =>
    crumple(['sweep', at(`${name}.json`), '--vary', `meshes.plate.file=${files}`, '--out', at(name), ...flags]);
}

test('a variant whose mesh file has changed is solved again, and its earlier run is kept', async () => {
  const again = meshSweep('edited');
  await again();
  // A folder without its keys is told by its runs.
  for (const name of ['001', '002']) rmSync(at('edited', name, 'input.json'));
  writeMesh('edited-b.inp', 20);
  expect((await again()).said).toMatch(/edited-b.inp: its files have changed.*Solving 1 of 2/s);
  expect(widthsIn('edited')).toEqual([10, 20]);
  expectWithin(massOf('edited', 'earlier', '002.1'), 11 * 0.0785, 1e-5);

  writeMesh('edited-a.inp', 15);
  expect((await again()).said).toContain('Solving 1 of 2');
  expect(widthsIn('edited')).toEqual([15, 20]);
  expect((await again()).said).toContain('2 of 2 variants are already solved');

  rmSync(at('edited-b.inp'));
  await again();
  expect(widthsIn('edited')).toEqual([15, 'invalid']);
  writeMesh('edited-b.inp', 12);
  await again();
  expect(widthsIn('edited')).toEqual([15, 12]);
});

test('a variant whose include has changed is solved again', async () => {
  const writeNodes = (name, width) => writeFileSync(at(name), ['*NODE', ...nodesOf(width), ''].join('\n'));
  const deck = [
    ...['*KEYWORD', '*PARAMETER', 'C nodes,na.k', '*INCLUDE', '&nodes', '*CONTROL_TERMINATION', '0.01'],
    ...['*PART', 'plate', '1,1,1', '*SECTION_SHELL', '1,2', '1,1,1,1', '*MAT_ELASTIC', '1,7.85e-3,2e5,0.3'],
    ...['*ELEMENT_SHELL', '1,1,1,2,3,4', '*END'],
  ];
  writeFileSync(at('plate.k'), deck.join('\n'));
  const args = ['sweep', at('plate.k'), '--units', 'mm-ms-g', '--vary', 'nodes=na.k,nb.k', '--out', at('deck')];
  for (const [first, second, solved] of [
    [10, 11, 2],
    [10, 20, 1],
    [15, 20, 1],
  ]) {
    writeNodes('na.k', first);
    writeNodes('nb.k', second);
    expect((await crumple(args)).said).toContain(`Solving ${solved} of 2`);
    expect(widthsIn('deck')).toEqual([first, second]);
  }
});

withSlurm('Slurm, not on Windows: only the variant whose mesh file has changed is submitted again', async () => {
  await meshSweep('cluster')();
  const sbatch = `for script; do :; done; SLURM_ARRAY_TASK_ID=0 sh "$script" >&2; ${RECORD}`;
  mockSlurm('changing', { sbatch, squeue: '' });
  const again = meshSweep('cluster', '--slurm');
  writeMesh('cluster-a.inp', 15);
  expect(await again()).toMatchObject({ code: 0, said: expect.stringContaining('1 variants in 1 tasks') });
  expect(widthsIn('cluster')).toEqual([15, 11]);
});
