import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readCheckpoint, resumption, solve, writeCheckpoint } from '../src/index.ts';
import { MILD_STEEL, modelOf, refusal, smallTube, openTestGpu, useGpu } from './helpers.ts';
import { mixedScene } from './page-scenes.ts';

const { gpu } = useGpu();

/** 72 elements that fold, touch and tear in about 500 steps. */
const tube = (scene = {}) =>
  smallTube(
    { shape: { ...smallTube().parts.tube.shape, elementSize: 10 } },
    {
      materials: { steel: { ...MILD_STEEL, failureStrain: 0.25 } },
      walls: { platen: { at: 'tube.top', speed: 70, friction: 0.2 } },
      probes: { base: { type: 'reaction', nodes: 'tube.base' } },
      massScaling: {},
      endTime: 0.7,
      ...scene,
    },
  );

/** Its checkpoints have been through their bytes. */
async function keeping(model, options = {}, on = gpu) {
  const checkpoints = [];
  const onCheckpoint = (checkpoint) => void checkpoints.push(readCheckpoint(writeCheckpoint(checkpoint)));
  return { run: await solve(on, model, { onCheckpoint, ...options }), checkpoints, last: checkpoints.at(-1) };
}

function goOn(checkpoint, endTime?, options = {}) {
  const { model, from, steps } = resumption(checkpoint, endTime);
  return keeping(model, { from, steps, ...options });
}

const figures = ({ summary }) => ({ ...summary, solveSeconds: 0, dispatchesPerStep: 0 });
const bits = ({ time_ms, data }) => [time_ms, Buffer.from(data.slice().buffer).toString('base64')];

function expectSame(run, unbroken, frames = 0) {
  expect(run.history).toEqual(unbroken.history);
  expect(figures(run)).toEqual(figures(unbroken));
  expect(run.frames.slice(frames).map(bits)).toEqual(unbroken.frames.slice(frames).map(bits));
}

let solved;
const unbroken = () => (solved ??= solve(gpu, modelOf(tube())));

describe('a run that goes on has the bits of an unbroken one', () => {
  test('through erosion, mass scaling and a contact list that grows', async () => {
    const whole = await unbroken();
    const { run, checkpoints } = await keeping(modelOf(tube()), { checkpointSeconds: 0, pairCapacity: 1 });
    expectSame(run, whole);
    expect(whole.summary.erodedElements).toBeGreaterThan(0);
    expect(whole.summary.addedMass_g).toBeGreaterThan(0);
    expect(whole.frames.length).toBeGreaterThan(10);
    // Just after the list has grown, the model is still waiting for it.
    const capacities = checkpoints.map(({ progress }) => progress.device.pairCapacity);
    const grown = capacities.findIndex((capacity) => capacity > capacities[0]);
    expect(grown).toBeGreaterThan(0);
    for (const at of [grown - 1, grown, checkpoints.length - 2]) expectSame((await goOn(checkpoints[at])).run, whole);
  });

  test('after a preload, and after one that was cut short', async () => {
    const model = modelOf(tube({ gravity: [0, 0, -50], relaxation: { mostSteps: 128 }, endTime: 0.1 }));
    const { run, checkpoints } = await keeping(model, { checkpointSeconds: 0 });
    expect(run.history.internal_J[0]).toBeGreaterThan(0);
    expect(run.summary.warnings).toContainEqual(expect.stringContaining('did not settle'));
    expectSame((await goOn(checkpoints[1])).run, run);
    const { last } = await keeping(model, { signal: AbortSignal.abort() });
    expectSame((await goOn(last)).run, run);
  });

  test('with solids, lines, welds and masses, and to a later end time', { tags: 'slow' }, async () => {
    const { run, checkpoints } = await keeping(modelOf(mixedScene()), { checkpointSeconds: 0 });
    expectSame((await goOn(checkpoints[checkpoints.length >> 1])).run, run);
    const { last } = await keeping(modelOf(mixedScene({ endTime: 0.03 })));
    expect(resumption(last, String(run.scene.endTime)).startsAgain).toBe(false);
    expectSame((await goOn(last, String(run.scene.endTime))).run, run, -1);
  });

  test('after its device was lost', { tags: 'slow' }, async () => {
    const doomed = await openTestGpu();
    const onProgress = ({ fraction }) => fraction > 0.5 && doomed.device.destroy();
    const { run, last } = await keeping(modelOf(tube()), { checkpointSeconds: 0, onProgress }, doomed);
    expect(run.summary.stop.message).toMatch(/device was lost/);
    expect(last.progress.time_ms).toBeGreaterThan(0.25);
    expectSame((await goOn(last)).run, await unbroken());
  });
});

describe('a finished run', () => {
  test('goes on to a later end time, or past its step limit, with the same curves and last state', async () => {
    const short = await keeping(modelOf(tube({ endTime: 0.3 })));
    expectSame((await goOn(short.last, '700 us')).run, await unbroken(), -1);
    expectSame((await goOn(short.last)).run, short.run);
    const cut = await keeping(modelOf(tube()), { steps: 101 });
    expectSame((await goOn(cut.last)).run, await unbroken(), -1);
    expect(refusal(() => resumption(short.last, '0.2'))).toMatch(/already reached 0.3\d* ms/);
  });

  test('has the rows of the longer run, which are further apart', async () => {
    const slow = (endTime) => modelOf(tube({ longestStep: 2e-5, endTime }));
    // With a row every step, then every second, and then every fourth.
    const whole = await keeping(slow(0.09), { steps: 203 });
    const first = await keeping(slow(0.001));
    const { model, from } = resumption(first.last, '0.05');
    const second = await keeping(model, { from, steps: 101 });
    const { run } = await goOn(second.last, '0.09', { steps: 203 });
    expect([first, second, whole].map(({ run }) => run.history.time_ms.length)).toEqual([52, 52, 52]);
    expect(run.summary.crush).toEqual(whole.run.summary.crush);
    expect(bits(run.frames.at(-1))).toEqual(bits(whole.run.frames.at(-1)));
    for (const name of ['time_ms', 'displacement_mm', 'force_kN', 'kinetic_J'])
      expect(run.history[name]).toEqual(whole.run.history[name]);
    // Sums in f32 that were split otherwise.
    for (const pick of [(history) => history.contact_J, (history) => history.probes['base.fz_kN']]) {
      const [ours, theirs] = [pick(run.history), pick(whole.run.history)];
      const size = Math.max(...theirs.map(Math.abs));
      expect(size).toBeGreaterThan(0);
      ours.forEach((value, row) => expect(Math.abs(value - theirs[row])).toBeLessThan(1e-6 * size));
    }

    // A last row that is off the beat leaves no trace at all.
    const offBeat = await keeping(slow(0.09), { steps: 101 });
    expectSame((await goOn(offBeat.last, undefined, { steps: 203 })).run, whole.run, -1);
  });

  test('starts again if the end time shapes its loading', async () => {
    const { last } = await keeping(modelOf(tube()), { steps: 1 });
    const ramp = { ...last.scene, motions: [{ nodes: 'tube.top', displacement: [null, null, -1] }] };
    expect(resumption(last, '2').startsAgain).toBe(false);
    expect(resumption({ ...last, scene: ramp }, '2')).toMatchObject({
      startsAgain: true,
      from: { scene: { endTime: 2 } },
    });
    expect(resumption({ ...last, scene: ramp }, '2').from.progress).toBeUndefined();
  });
});

test('the checkpoint that the first release wrote is taken to its end', async () => {
  const { model, from } = resumption(
    readCheckpoint(readFileSync('test/samples/checkpoint-format-1.checkpoint')),
    '0.05',
  );
  const { summary, history } = (await keeping(model, { from })).run;
  expect(summary.status).toBe('finished');
  // Its platen moves at 5 m/s.
  expect(history.displacement_mm.at(-1)).toBeCloseTo(0.25, 1);
});

test('a checkpoint of another release or layout is solved again; one of another adapter goes on with a warning', async () => {
  const { last } = await keeping(modelOf(tube({ endTime: 0.02 })), { steps: 5 });
  const changed = (change) => ({ ...last, progress: { ...last.progress, ...change } });
  const unbrokenRun = (await keeping(modelOf(tube({ endTime: 0.02 })))).run;
  for (const foreign of [{ ...last, release: '0.0.1' }, changed({ device: { ...last.progress.device, layout: 1 } })]) {
    const { history, summary } = (await goOn(foreign)).run;
    expect(history).toEqual(unbrokenRun.history);
    expect(summary.warnings).toContainEqual(expect.stringMatching(/another release .* solved again/));
  }
  const { run, last: after } = await goOn(changed({ adapter: 'a card' }));
  expect(run.summary.status).toBe('finished');
  for (const { warnings } of [run.summary, after]) expect(warnings[0]).toMatch(/was on a card until .* ms/);

  const bytes = writeCheckpoint(last);
  for (const at of [0, 13, 30, bytes.length - 1])
    expect(refusal(() => readCheckpoint(bytes.with(at, bytes[at] ^ 1), 'a'))).toMatch(/^a: this checkpoint is damaged/);
  for (const length of [0, 9, bytes.length - 8])
    expect(refusal(() => readCheckpoint(bytes.subarray(0, length)))).toMatch(/cut short/);
});
