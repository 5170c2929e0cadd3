import { expect, test } from 'vitest';
import { calibrate, describeCalibration, readScene, readTarget } from '../src/index.ts';
import { traceOfTest } from '../src/report/trace.ts';
import { interpolate } from '../src/results/series.ts';
import { expectWithin, refusal } from './helpers.ts';
import { fakeEngine, LINE_MASS, studyOf, THICKNESS, YIELD } from './study-helpers.ts';

async function fit(respond, vary, targets, { software = true, options = {}, ...rest } = {}) {
  const problem = { ...studyOf(...vary), targets: targets.map((one) => (one.kind ? one : readTarget(one))), ...rest };
  const engine = fakeEngine(respond, { software });
  const result = await calibrate(engine, problem, options);
  const text = describeCalibration(problem, result).join('\n');
  return {
    ...result,
    text,
    found: result.best?.values.map(parseFloat),
    runs: engine.batches.reduce((a, b) => a + b, 0),
  };
}

/** It rises, with noise, until the specimen breaks instead; the broken runs pass through the lower values again. */
const peaked =
  (edge) =>
  ({ stress }) => {
    const soft = stress / 1000;
    if (soft > edge) return { force: interpolate([edge, 0.8], [45, 20], soft), outcome: 'broke' };
    return { force: (175 * soft + 40 * soft ** 3) * (1 + 0.02 * Math.sin(900 * soft)), outcome: 'crushed' };
  };

test.each([
  ['sea=36.9', 'sea', 36.9],
  ['seaWholeMass_J_per_g=20 kJ/kg', 'seaWhole', 20],
  ['mean-force=12000 N', 'mean', 12],
])('%s', (text, kind, value) => expect(readTarget(text)).toEqual({ kind, value }));

test.each(['sea', 'sae=1', 'sea=0', 'peak=3 mm'])('%s is refused', (text) =>
  expect(refusal(() => readTarget(text))).toContain(text),
);

test.each([0.38, 0.41, 0.48].flatMap((edge) => [true, false].map((software) => ({ edge, software }))))(
  'a noisy response that breaks at $edge is fitted (software: $software)',
  async ({ edge, software }) => {
    const { status, found, runs, scene } = await fit(peaked(edge), [`${YIELD}=50..800`], ['mean=62.3'], { software });
    expect(status).toBe('fitted');
    expectWithin(peaked(edge)({ stress: found[0] }).force, 62.3, 0.03);
    expect(readScene(JSON.stringify(scene)).materials.steel.yieldStress).toBe(found[0]);
    expect(runs).toBeLessThanOrEqual(software ? 11 : 25);
  },
);

test('a match among runs that broke is no fit', async () => {
  const { status, scene, text } = await fit(peaked(0.4), [`${YIELD}=300..800`], ['mean=20']);
  expect([status, scene]).toEqual(['no fit', undefined]);
  expect(text).toMatch(/only matches.*yieldStress 800 gives mean force 20.0 kN.*broke/);
  expect(text).toContain('Widen the lower end of yieldStress, below 300.');
});

test.each([
  [({ stress }) => ({ force: stress / 10 }), /gave mean force 10.0 to 20.0 kN.*Widen the upper end/s],
  [({ stress }) => ({ force: 2000 / stress }), /Widen the lower end/],
  [({ stress }) => ({ force: stress < 140 ? 20 : 40 }), /both sides of the target/],
  [({ stress }) => ({ force: 20 - Math.abs(stress - 150) / 10 }), /inside the range/],
  [() => ({ force: 10 }), /makes no difference/],
])('with no fit, it says why: %#', async (respond, message) => {
  const { status, text } = await fit(respond, [`${YIELD}=100..200`], ['mean=30']);
  expect([status, text]).toEqual(['no fit', expect.stringMatching(message)]);
});

test('a peak between the first runs is found', async () => {
  const respond = ({ stress }) => ({ force: 10 + 30 * Math.exp(-(((stress - 160) / 12) ** 2)) });
  expect((await fit(respond, [`${YIELD}=100..200`], ['mean=38'])).status).toBe('fitted');
});

test.each([true, false])('two parameters meet two targets (software: %s)', async (software) => {
  // Mean force goes as thickness^(5/3), and so SEA as thickness^(2/3).
  const respond = ({ thickness, stress }) => ({ force: 0.05 * stress * thickness ** (5 / 3) });
  const { force } = respond({ thickness: 1.3, stress: 420 });
  const targets = [`mean=${force}`, `sea=${force / (1.3 * LINE_MASS)}`];
  const ranges = [`${THICKNESS}=0.5..3`, `${YIELD}=100..600`];
  const { status, found, runs } = await fit(respond, ranges, targets, { software, tolerance: 0.01 });
  expect(status).toBe('fitted');
  expectWithin(found[0], 1.3, 0.02);
  expectWithin(found[1], 420, 0.025);
  expect(runs).toBeLessThan(software ? 25 : 60);
});

test('a measured curve gives back the level and the slope that made it', async () => {
  const respond = ({ thickness, stress }) => ({ force: (stroke) => stress / 20 + thickness ** 2 * stroke });
  const displacement_mm = Array.from({ length: 1501 }, (_, i) => i / 100);
  const force_kN = displacement_mm.map(respond({ thickness: 1.5, stress: 300 }).force);
  const curve = { kind: 'curve', test: traceOfTest({ displacement_mm, force_kN, notes: [] }, { name: 'rig' }) };
  const { found, text } = await fit(respond, [`${THICKNESS}=0.5..3`, `${YIELD}=100..600`], [curve]);
  expectWithin(found[0], 1.5, 0.03);
  expectWithin(found[1], 300, 0.04);
  expect(text).toContain('from the curve over 10 mm');
});

test('a test whose position wanders before it is loaded can be fitted', async () => {
  const rig = { displacement_mm: [0, -0.002, -0.001, 20], force_kN: [0, 0, 15, 15], notes: [] };
  const curve = { kind: 'curve', test: traceOfTest(rig, { name: 'rig' }) };
  const { found } = await fit(({ stress }) => ({ force: stress / 20 }), [`${YIELD}=100..600`], [curve]);
  expectWithin(found[0], 300, 0.01);
});

test.each([
  [{ to: 50 }, /^Fitted.*it reaches only 10 mm/s],
  [{ from: 20 }, /^No fit.*fell short of the window/s],
])('a run that does not span the window %j is said not to', async (window, message) => {
  const { text } = await fit(({ stress }) => ({ force: stress / 10 }), [`${YIELD}=100..200`], ['mean=15'], window);
  expect(text).toMatch(message);
});

test('a fit that is stopped goes on without solving anything twice', async () => {
  const problem = [peaked(0.41), [`${YIELD}=50..800`], ['mean=62.3']];
  const [kept, stop] = [new Map(), new AbortController()];
  const onTrial = ({ name }, _, run) => kept.set(name, run).size === 5 && stop.abort();
  const first = await fit(...problem, { options: { onTrial, signal: stop.signal } });
  const second = await fit(...problem, { options: { recall: ({ name }) => kept.get(name) } });
  const whole = await fit(...problem);
  expect([first.status, second.found, first.runs + second.runs]).toEqual(['stopped', whole.found, whole.runs]);
});
