import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs, { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test, vi } from 'vitest';
import { Heap } from '../src/cpu/run/heap.ts';
import { readCheckpoint, readRunFile, writeCheckpoint } from '../src/index.ts';
import { crumple } from './command.ts';
import { plate } from './deck-helpers.ts';
import { expectWithin } from './helpers.ts';
import { THICKNESS, tinyTube, YIELD } from './study-helpers.ts';

const folder = mkdtempSync(join(tmpdir(), 'crumple é '));
afterAll(() => rmSync(folder, { recursive: true }));
const at = (...names) => join(folder, ...names);
const text = (...names) => readFileSync(at(...names), 'utf8');
const summaryIn = (...names) => JSON.parse(text(...names, 'summary.json'));
const tube = at('tube.json');
writeFileSync(tube, JSON.stringify(tinyTube()));
/** Every command that solves opens a device, and so compiles its kernels again. */
const SLOW = { tags: 'slow' };
const RUN = ['history.csv', 'run.checkpoint', 'run.crumple', 'summary.json'];

/** All but its timings. */
function resultsIn(name) {
  const run = readRunFile(readFileSync(at(name, 'run.crumple')));
  const timeless = (summary) => ({ ...summary, solveSeconds: 0, dispatchesPerStep: 0 });
  return { ...run, summary: timeless(run.summary), json: timeless(summaryIn(name)), csv: text(name, 'history.csv') };
}

let solved;
const unbroken = () => (solved ??= crumple(['run', tube, '--out', at('whole')]).then(() => resultsIn('whole')));

/** Runs a command, and calls `hear` with the count of checkpoints so far before each write to a file. */
async function watchingWrites(args, hear) {
  const { writeSync } = fs;
  let checkpoints = 0;
  const spy = vi.spyOn(fs, 'writeSync').mockImplementation((handle, bytes, ...rest) => {
    const isCheckpoint = String(Buffer.from(bytes.slice(0, 7))) === 'CRUMPLE';
    hear(isCheckpoint ? ++checkpoints : 0, () => writeSync(handle, bytes, 0, 100));
    return writeSync(handle, bytes, ...rest);
  });
  syncBuiltinESMExports();
  try {
    return await crumple([...args, '--checkpoint-every', '0']);
  } finally {
    spy.mockRestore();
    syncBuiltinESMExports();
  }
}

test('a run moves earlier results aside, and goes on from its folder', async () => {
  mkdirSync(at('used'));
  writeFileSync(at('used', 'history.csv'), 'earlier');
  expect((await crumple(['run', tube, '--end-time', '0.01', '--out', at('used')])).code).toBe(0);
  expect((await crumple(['resume', at('used'), '--end-time', '0.1'])).code).toBe(0);
  expectWithin(summaryIn('used').crush.stroke_mm, 5 * 0.1, 0.02);
  expect(text('used', 'earlier', '1', 'history.csv')).toBe('earlier');
});

test('a run that is ended by SIGTERM is finished in place', SLOW, async () => {
  const first = await watchingWrites(
    ['run', tube, '--out', at('cut')],
    (count) => count === 4 && process.emit('SIGTERM'),
  );
  expect(first).toMatchObject({ code: 3, said: expect.stringContaining('crumple resume') });
  expect(summaryIn('cut').status).toBe('stopped');
  expect(await crumple(['resume', at('cut')])).toMatchObject({
    code: 0,
    said: expect.stringMatching(/from 0\.0*[1-9]/),
  });
  expect(resultsIn('cut')).toEqual(await unbroken());
  expect(readdirSync(at('cut')).sort()).toEqual(RUN);
  expect(await crumple(['resume', at('cut')])).toMatchObject({
    code: 0,
    said: expect.stringContaining('has finished'),
  });
});

test('a full disk leaves whole files, and the run goes on once there is room', SLOW, async () => {
  let isFull = false;
  const { code, said } = await watchingWrites(['run', tube, '--out', at('full')], (count, writeSome) => {
    if (!(isFull ||= count === 4)) return;
    writeSome();
    throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
  });
  expect([code, said.match(/the disk is full/g).length]).toEqual([3, 2]);
  expect(said).toMatch(/Mean force.*crumple resume/s);
  expect(readdirSync(at('full')).sort()).toEqual(RUN);
  expect(resultsIn('full').history.time_ms.length).toBeGreaterThan(2);
  expect((await crumple(['resume', at('full')])).code).toBe(0);
  expect(resultsIn('full')).toEqual(await unbroken());
});

/** Holds a process still once it has written a few steps, and says so. Windows has no signal for that. */
const FREEZE = `
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { renameSync } = fs;
fs.renameSync = (from, to) => {
  renameSync(from, to);
  if (!to.endsWith('summary.json') || JSON.parse(fs.readFileSync(to, 'utf8')).steps <= 5) return;
  fs.writeSync(1, 'frozen');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 240_000);
};
syncBuiltinESMExports();
`;

test('a folder is refused while it is in use; kill -9 leaves the curves so far and a run that goes on', async () => {
  const args = ['bin/crumple.js', 'run', tube, '--out', at('killed'), '--checkpoint-every', '0'];
  writeFileSync(at('freeze.mjs'), FREEZE);
  const freeze = ['--import', pathToFileURL(at('freeze.mjs')).href];
  const child = spawn(process.execPath, [...freeze, ...args], { stdio: ['ignore', 'pipe', 'ignore'] });
  const exit = once(child, 'exit');
  try {
    expect(String(await Promise.race([once(child.stdout, 'data'), exit]))).toBe('frozen');
    for (const second of [['resume'], ['run', tube, '--overwrite', '--out']])
      expect(await crumple([...second, at('killed')])).toMatchObject({
        code: 2,
        said: expect.stringContaining('another command is solving into it'),
      });
  } finally {
    child.kill('SIGKILL');
  }
  await exit;
  expect(resultsIn('killed').summary.status).toBe('stopped');
  expect((await crumple(['resume', at('killed')])).code).toBe(0);
  expect(resultsIn('killed')).toEqual(await unbroken());
});

test("a deck's folder is enough to take it further, with its includes and --set", SLOW, async () => {
  mkdirSync(at('deck'));
  writeFileSync(at('deck', 'speed.k'), '*KEYWORD\n*INITIAL_VELOCITY_NODE\n1,&v,0,0\n*END\n');
  writeFileSync(at('deck', 'main.k'), plate('*PARAMETER|R v,1|*INCLUDE|speed.k'));
  const run = (out, end) => crumple(['run', at('deck', 'main.k'), '--set', 'v=3', '--end-time', end, '--out', at(out)]);
  await run('short', '0.02');
  await run('long', '0.05');
  rmSync(at('deck'), { recursive: true });
  const { code, said } = await crumple(['resume', at('short'), '--end-time', '0.05']);
  expect([code, said]).toEqual([0, expect.stringMatching(/Going on from 0\.02.*deck was read for a run of 0.02 ms/s)]);
  expect(text('short', 'history.csv')).toBe(text('long', 'history.csv'));
  // An eighth of 3.14 g at 3 m/s.
  expectWithin(resultsIn('short').history.kinetic_J[0], (0.5e-3 * 3.14 * 3 ** 2) / 8, 1e-6);
});

test('a checkpoint that cannot be used is refused in words, and the curves are left alone', SLOW, async () => {
  await crumple(['run', tube, '--steps', '5', '--out', at('bad')]);
  const [file, before] = [at('bad', 'run.checkpoint'), resultsIn('bad')];
  writeFileSync(file, readFileSync(file).subarray(0, 2000));
  expect(await crumple(['resume', at('bad')])).toMatchObject({
    code: 2,
    said: expect.stringMatching(/run.checkpoint: this checkpoint is damaged/),
  });
  rmSync(file);
  expect((await crumple(['resume', at('bad'), '--end-time', '1'])).said).toMatch(/it holds no checkpoint/);
  expect(resultsIn('bad')).toEqual(before);
});

test("another release's checkpoint is solved again, and ends as an unbroken run does", SLOW, async () => {
  await crumple(['run', tube, '--steps', '5', '--out', at('foreign')]);
  const file = at('foreign', 'run.checkpoint');
  const other = readCheckpoint(readFileSync(file));
  other.progress.device.layout++;
  writeFileSync(file, writeCheckpoint(other));
  expect((await crumple(['resume', at('foreign')])).code).toBe(0);
  await crumple(['run', tube, '--out', at('unbroken-here')]);
  expect(text('foreign', 'history.csv')).toBe(text('unbroken-here', 'history.csv'));
});

test('a second run into a folder moves the first aside, unless it may overwrite', SLOW, async () => {
  const run = (steps, ...flags) => crumple(['run', tube, '--steps', steps, '--out', at('twice'), ...flags]);
  expect((await run('1')).said).not.toContain('earlier');
  expect(await run('2')).toMatchObject({ code: 0, said: expect.stringContaining(at('twice', 'earlier', '1')) });
  await run('3', '--overwrite');
  expect((await run('4', '--set', 'endTime=-1')).code).toBe(2);
  expect([summaryIn('twice').steps, summaryIn('twice', 'earlier', '1').steps]).toEqual([3, 1]);
  expect(readdirSync(at('twice', 'earlier'))).toEqual(['1']);
  expect(readdirSync(at('twice', 'earlier', '1')).sort()).toEqual(RUN);
});

test('a model that the adapter cannot hold leaves earlier results as they are', async () => {
  mkdirSync(at('kept'));
  writeFileSync(at('kept', 'history.csv'), 'earlier');
  const limit = vi.spyOn(Heap.prototype, 'largestGap', 'get').mockReturnValue(1e5);
  const refused = await crumple(['run', tube, '--backend', 'cpu', '--overwrite', '--out', at('kept')]).finally(() =>
    limit.mockRestore(),
  );
  expect(refused).toMatchObject({ code: 2, said: expect.stringContaining('would fit') });
  expect([readdirSync(at('kept')), text('kept', 'history.csv')]).toEqual([['history.csv'], 'earlier']);
});

test('a change that cannot reach a solved run is told', async () => {
  const convert = (out) => crumple(['convert', 'test/samples/run-format-2.crumple', at(out), '--end-time', '3']);
  expect((await convert('last.vtu')).said).toContain('do not change a run');
  expect((await convert('later.json')).said).not.toContain('warning');
  expect(JSON.parse(text('later.json')).endTime).toBe(3);
});

test('convert, compare and calibrate keep their earlier results too', SLOW, async () => {
  const { frames } = await unbroken();
  for (const [thickness, ...flags] of [[1], [2], [3, '--overwrite'], [4]])
    await crumple(['convert', tube, at('made', 'a.json'), '--set', `${THICKNESS}=${thickness}`, ...flags]);
  const thicknessIn = (name) => JSON.parse(text('made', name)).parts.tube.section.thickness;
  expect(['a.json', 'a.1.json', 'a.2.json'].map(thicknessIn)).toEqual([4, 1, 3]);

  for (let time = 0; time < 2; time++) {
    expect((await crumple(['convert', at('whole'), at('series', 'a.pvd')])).code).toBe(0);
    expect((await crumple(['compare', at('whole'), '--out', at('whole')])).code).toBe(0);
  }
  expect(readdirSync(at('series', 'earlier', '1'))).toHaveLength(frames.length + 1);
  expect(readdirSync(at('whole', 'earlier', '1'))).toHaveLength(6);
  expect(resultsIn('whole')).toEqual(await unbroken());

  const fit = ['calibrate', tube, '--fit', `${YIELD}=200..600`, '--target', 'mean=90', '--rounds', '1'];
  await crumple([...fit, '--end-time', '0.01', '--out', at('whole')]);
  expect(text('whole', 'earlier', '2', 'history.csv')).toBe((await unbroken()).csv);
});

test('a run of a billion steps says so before it starts, and names the element that sets the step', SLOW, async () => {
  for (const command of [['run'], ['sweep', '--vary', `${THICKNESS}=1,2`]]) {
    const stop = (said) => /Solving/.test(said) && setImmediate(() => process.emit('SIGINT'));
    const hear = (said) => said.includes('it takes') && stop(said);
    const { code, said } = await crumple([...command, tube, '--end-time', '2000 s'], hear);
    expect([code, said]).toEqual([
      3,
      expect.stringMatching(/takes \d{10} steps of .* set by element \d+ of part "tube"/),
    ]);
  }
});
