import { expect, test } from 'vitest';
import { fieldOf, readRunFile, Simulation, solve, writeRunFile } from '../src/index.ts';
import { expectWithin, MILD_STEEL, modelOf, plate, refusal, shell, smallTube, openTestGpu, useGpu } from './helpers.ts';

const { gpu, run } = useGpu();
let solved;
const baseline = () => (solved ??= run(smallTube()));

test('a crush balances its energy, and the work of the force is the external work', async () => {
  const { summary } = await baseline();
  expect(summary.status).toBe('finished');
  expect(summary.energy.error).toBeLessThan(0.002);
  expectWithin(summary.crush.stroke_mm, 42, 0.001);
  expectWithin(summary.crush.energy_J, summary.energy.external_J, 0.002);
  expectWithin(summary.parts[0].bounds_mm[1][2], 60 - summary.crush.stroke_mm, 0.001);
  expectWithin(summary.crush.sea_J_per_g, summary.crush.meanForce_kN / (7.85e-3 * 120), 0.005);
});

test('two runs give the same bits, even if one is paused', async () => {
  const simulation = await Simulation.create(gpu, [modelOf(smallTube())]);
  let pauses = 0;
  const [again] = await simulation.run(({ fraction }) => {
    if (fraction < 0.5 || pauses++) return;
    simulation.paused = true;
    setTimeout(() => (simulation.paused = false), 300);
  });
  simulation.destroy();
  expect(again.history).toEqual((await baseline()).history);
  expect(again.frames.at(-1).data).toEqual((await baseline()).frames.at(-1).data);
});

test('a tube 100 m from the origin gives the same curve', async () => {
  const { history, summary } = await run(smallTube({ position: ['100 m', '-100 m', '100.0003 m'] }));
  expect(history.force_kN).toEqual((await baseline()).history.force_kN);
  expectWithin(summary.parts[0].bounds_mm[0][2], 100000.3, 1e-9);
});

test('a variant gives the bits that it gives alone, beside one that diverges', { tags: 'slow' }, async () => {
  const scenes = [smallTube({}, { timeStepScale: 1.9 }), smallTube({ section: shell(2) }), smallTube()];
  const simulation = await Simulation.create(gpu, scenes.map(modelOf));
  const runs = await simulation.run();
  simulation.destroy();
  expect(runs.map(({ summary }) => summary.status)).toEqual(['diverged', 'finished', 'finished']);
  expect(runs[2].frames.at(-1).data).toEqual((await baseline()).frames.at(-1).data);
  expect(runs[1].summary.crush.meanForce_kN).toBeGreaterThan(2 * runs[2].summary.crush.meanForce_kN);
});

test(
  'a tube hit far too hard ends with a cause, an element and a time, and keeps its curves',
  { tags: 'slow' },
  async () => {
    const hit = (speed) =>
      run(smallTube({}, { walls: { platen: { at: 'tube.top', speed, mass: '50 kg' } }, endTime: 2 }));
    // A softer hit bottoms out before any element collapses.
    expect((await hit(100)).summary).toMatchObject({ status: 'finished', outcome: 'bottomed-out' });
    const { summary, history } = await hit(2000);
    expect(summary.status).toBe('diverged');
    expect(summary.stop.message).toMatch(/diverged at 0\.\d+ ms: element \d+ of part "tube" .+\. \w+/);
    expect(history.displacement_mm.at(-1)).toBeGreaterThan(40);
    expect(Object.values(history).flat().every(Number.isFinite)).toBe(true);
  },
);

test('of two elements in tension one erodes; the run goes on and counts its energy', async () => {
  const strip = (material, y) => ({ shape: plate(10, 10, 10), section: shell(1, { material }), position: [0, y, 0] });
  const result = await run({
    materials: { tough: MILD_STEEL, brittle: { ...MILD_STEEL, failureStrain: 0.1 } },
    parts: { tough: strip('tough', 0), brittle: strip('brittle', 20) },
    supports: ['tough', 'brittle'].map((name) => ({ nodes: `${name}.left`, fix: 'x' })),
    motions: ['tough', 'brittle'].map((name) => ({ nodes: `${name}.right`, velocity: [1, null, null] })),
    endTime: 2,
  });
  const { status, erodedElements, energy } = result.summary;
  expect([status, erodedElements]).toEqual(['finished', 1]);
  // The area under the hardening line, over 100 mm3.
  expectWithin(1000 * energy.eroded_J, 100 * (250 * 0.1 + 0.5 * 1004.8 * 0.1 ** 2), 0.015);
  expect(energy.error).toBeLessThan(0.001);
  expect([...fieldOf(result.geometry, result.frames.at(-1))].map(Math.sign)).toEqual([1, -1]);
});

test('a tube that tears as it folds runs to its end with its energy in balance', async () => {
  const { summary } = await run(smallTube({}, { materials: { steel: { ...MILD_STEEL, failureStrain: 0.15 } } }));
  expect(summary.status).toBe('finished');
  expect(summary.erodedElements).toBeGreaterThan(4);
  expect(summary.energy.error).toBeLessThan(0.01);
});

test('a step limit ends the run after just that many steps', async () => {
  const { summary } = await run(smallTube(), { steps: 37 });
  expect([summary.status, summary.steps]).toEqual(['finished', 37]);
});

test('a lost device stops the run with a message, and keeps its curves', async () => {
  const doomed = await openTestGpu();
  const onProgress = ({ fraction }) => fraction > 0.1 && doomed.device.destroy();
  const { summary, history } = await solve(doomed, modelOf(smallTube()), { onProgress });
  expect(summary.status).toBe('stopped');
  expect(summary.stop.message).toMatch(/device was lost/);
  expect(history.displacement_mm.at(-1)).toBeGreaterThan(4);
});

test('a run file gives back the run, and its scene can be read again', async () => {
  const original = await baseline();
  const bytes = writeRunFile(original);
  const copy = readRunFile(bytes);
  expect(copy.frames.length).toBeGreaterThan(30);
  expect(copy.frames).toEqual(original.frames);
  expect(JSON.stringify([copy.history, copy.summary])).toBe(JSON.stringify([original.history, original.summary]));
  expect(copy.geometry.connectivity).toEqual(modelOf(copy.scene).connectivity);
  expect(refusal(() => readRunFile(bytes.subarray(0, 1000), 'cut.crumple'))).toMatch(
    /cut.crumple: this is not a whole run file/,
  );
});

test(
  'variants with other shapes, materials and ends keep their own curves, bit for bit',
  { tags: 'slow' },
  async () => {
    const scenes = [
      smallTube({}, { endTime: 0.05 }),
      smallTube({}, { endTime: 1.4 }),
      smallTube({ shape: { ...smallTube().parts.tube.shape, elementSize: 10 } }, { endTime: 0.2, massScaling: {} }),
      smallTube({}, { materials: { steel: { ...MILD_STEEL, kinematicFraction: 0.5 } }, contact: false, endTime: 0.1 }),
    ];
    const simulation = await Simulation.create(gpu, scenes.map(modelOf));
    const runs = await simulation.run();
    simulation.destroy();
    for (const [i, scene] of scenes.entries()) {
      expect(runs[i].history).toEqual((await (i === 1 ? baseline() : run(scene))).history);
    }
  },
);

test('more parts than one uniform buffer holds each keep their own material', async () => {
  const numbers = Array.from({ length: 300 }, (_, i) => i);
  const named = (make) => Object.fromEntries(numbers.map((i) => [`p${i}`, make(i)]));
  const { geometry, frames, summary } = await run({
    materials: named((i) => ({ ...MILD_STEEL, yieldStress: 200 + i, tangentModulus: 0 })),
    parts: named((i) => ({
      shape: plate(10, 10, 10),
      section: shell(1, { material: `p${i}` }),
      position: [0, 20 * i, 0],
    })),
    supports: numbers.map((i) => ({ nodes: `p${i}.left`, fix: 'x' })),
    motions: numbers.map((i) => ({ nodes: `p${i}.right`, velocity: [1, null, null] })),
    contact: false,
    endTime: 0.1,
  });
  expect(summary.dispatchesPerStep).toBeGreaterThan(4.5);
  fieldOf(geometry, frames.at(-1), 'stress').forEach((stress, i) => expectWithin(stress, 200 + i, 1e-3));
});
