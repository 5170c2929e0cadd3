import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { crumple } from './command.ts';
import { expectWithin } from './helpers.ts';
import { PERIMETER, THICKNESS, tinyTube, YIELD } from './study-helpers.ts';

const folder = mkdtempSync(join(tmpdir(), `crumple's "$HOME" `));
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

test('Slurm: a task that dies is resubmitted, and results are gathered', async () => {
  const sbatch = `for script; do :; done; [ -e calls ] && SLURM_ARRAY_TASK_ID=0 sh "$script" 2>&1; ${RECORD}`;
  const calls = mockSlurm('dying', { sbatch, squeue: '' });
  const { code } = await crumple(sweep('far', '1,-1', '--slurm', '--chunk', '4', '--sbatch=--comment=a b; $(c)'));
  expect([code, arrays(calls)]).toEqual([0, ['--array=0-0', '--array=0-0']]);
  expect(calls()).toContain('--comment=a b; $(c)');
  expect(json('far', 'sweep.json').variants.map(({ status }) => status)).toEqual(['finished', 'invalid']);
});

test('Slurm: a job in the queue is waited for, and resubmissions are bounded', async () => {
  const calls = mockSlurm('queued', { sbatch: RECORD, squeue: '[ -e seen ] || { : > seen; echo 7_0; }' });
  const { code, said } = await crumple(sweep('lost', '1,2,3', '--slurm', '--retries', '1'));
  expect([code, arrays(calls)]).toEqual([3, ['--array=0-2']]);
  expect(said).toMatch(/already in the queue.*Resubmitted.*still fail/s);
});

test('Slurm: a missing or refusing sbatch is bad input', async () => {
  const args = sweep('refused', '1,2', '--slurm');
  mockSlurm('refusing', { sbatch: 'echo no such partition >&2; exit 1', squeue: '' });
  expect(await crumple(args)).toMatchObject({ code: 2, said: expect.stringContaining('refused: no such partition') });
  vi.stubEnv('PATH', at('nowhere'));
  expect(await crumple(args)).toMatchObject({ code: 2, said: expect.stringContaining('sbatch is not on the PATH') });
});
