import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { compare } from '../src/report/comparison.ts';
import { setUpTest } from '../src/report/test-setup.ts';
import { traceOfTest } from '../src/report/trace.ts';
import { findTare, findTouch } from '../src/results/touch.ts';
import { randomStream } from '../src/study/hypercube.ts';
import { crumple } from './command.ts';
import { expectWithin } from './helpers.ts';

const READINGS = { readings: true };
const LOOK = { name: 'test', colour: '#000000' };

/** `force` is a function of the stroke, and is 0 before it. The noise is uniform, of that amplitude. */
function curveOf(force, { approach = 0, stroke = 80, step = 0.1, offset = 0, noise = 0, seed = 1 } = {}) {
  const random = randomStream(seed);
  const displacement_mm = Array.from({ length: Math.round((approach + stroke) / step) + 1 }, (_, row) => row * step);
  const force_kN = displacement_mm.map(
    (at) => (at < approach - 1e-9 ? 0 : force(Math.max(at - approach, 0))) + offset + noise * (2 * random() - 1),
  );
  return { displacement_mm, force_kN };
}
const typed = (...points) => ({ displacement_mm: points.map(([x]) => x), force_kN: points.map(([, force]) => force) });
const touchOf = (curve, options?) => curve.displacement_mm[findTouch(curve, options)];
const expectNear = (value, wanted, slack) => expect(Math.abs(value - wanted)).toBeLessThanOrEqual(slack + 1e-9);

/** Up to 50 kN in 1 mm, and down to 20 kN by 5 mm: 1,665 J in 80 mm. */
const tube = (x) => (x < 1 ? 50 * x : Math.max(57.5 - 7.5 * x, 20));
const foam = (x) => Math.min(4 * x, 4);
const densifying =
  (times, from = 64) =>
  (x) =>
    foam(x) + 4 * times * (Math.max(x - from, 0) / (80 - from)) ** 2;
const toe = (x) => 20 * Math.min(x / 8, 1) ** 2;

describe.each([
  ['a run', {}],
  ['a test', READINGS],
])('first touch in %s', (_, options) => {
  test.each([
    ['a tube', tube],
    ['a soft toe', toe],
    ['an elastic ramp', (x) => x],
    ['a foam that densifies', densifying(60)],
    ['a foam that densifies to 1,000 times its plateau', densifying(1000)],
    ['a foam that densifies over half its stroke', densifying(1000, 40)],
    ['a spike at the end', (x) => (x > 79.65 ? 4e4 : foam(x))],
    ['a part that breaks before the platen hits the base', (x) => (x > 79 ? 4e4 : x > 30 ? 0 : foam(x))],
    ['a weak trigger', (x) => (x < 15 ? Math.min(x, 1) : 20)],
  ])('%s', (_, force) => {
    for (const approach of [0, 3, 200]) expectNear(touchOf(curveOf(force, { approach }), options), approach, 0);
  });

  test('a curve with no load, one row or none starts at its first', () => {
    for (const curve of [curveOf(() => 0), typed([0, 0]), typed()]) expect(findTouch(curve, options)).toBe(0);
  });

  test('a correction wins, and goes to the nearest row', () => {
    const curve = curveOf(tube, { approach: 10 });
    for (const touch_mm of [0, 4.02, 24.98]) expectNear(touchOf(curve, { ...options, touch_mm }), touch_mm, 0.02);
  });
});

describe('first touch in a run', () => {
  test.each([tube, densifying(1000)])('is not in the numerical noise of its supports', (force) => {
    for (const approach of [10, 200]) expectNear(touchOf(curveOf(force, { approach, noise: 1e-4 })), approach, 0.2);
  });

  test('is not in the weight that its supports carry', () =>
    expectNear(touchOf(curveOf(tube, { approach: 120, offset: 0.005 })), 120, 0));

  test('is before a blow that lasts one row', () =>
    expectNear(touchOf(curveOf((x) => (x > 3 ? 20 : x > 0.05 && x < 0.15 ? 90 : 0), { approach: 5 })), 5, 0));

  test('is found where nothing travels', () =>
    expect(findTouch({ displacement_mm: [0, 0, 0, 0, 0], force_kN: [0, 0, 0, 7, 3] })).toBe(2));
});

describe('first touch in a test', () => {
  test.each([
    [typed([0, 0], [2, 85], [15, 22], [30, 36], [100, 24]), 0],
    [typed([0, 0], [10, 0], [12, 85], [25, 22], [90, 30]), 10],
    [typed([0, 0], [5, 0], [6, 40], [7, 0], [9, 0], [20, 30], [50, 30]), 5],
    [typed([0, 0], [1, 5], [60, 5], [70, 5000]), 0],
    [typed([0, 12], [50, 12]), 0],
  ])('typed by hand, %#', (curve, touch) => expect([touchOf(curve, READINGS), findTare(curve)]).toEqual([touch, 0]));

  test('is not in mains hum or a slow drift', () => {
    const { displacement_mm, force_kN } = curveOf(tube, { approach: 120 });
    for (const disturbance of [(x) => 1.5 * Math.sin(2 * x), (x) => x / 600]) {
      const disturbed = force_kN.map((force, row) => force + disturbance(displacement_mm[row]));
      expectNear(touchOf({ displacement_mm, force_kN: disturbed }, READINGS), 120, 0.5);
    }
  });

  test('and the tare are found through noise, an offset and a stray reading', () => {
    const rigs = fc.record({
      shape: fc.constantFrom([tube, 20], [foam, 4], [densifying(60), 4], [densifying(1000), 4]),
      approach: fc.integer({ min: 5, max: 150 }),
      step: fc.constantFrom(0.05, 0.1, 0.2),
      offset: fc.integer({ min: -15, max: 15 }),
      noise: fc.integer({ min: 0, max: 6 }),
      stray: fc.constantFrom(0, 1, -2, 1e5, -1e5),
      place: fc.nat(),
      seed: fc.nat(),
    });
    const property = fc.property(rigs, ({ shape: [force, plateau], approach, step, stray, place, seed, ...shares }) => {
      const offset = (shares.offset * plateau) / 100;
      const noise = (shares.noise * plateau) / 100;
      const curve = curveOf(force, { approach, step, offset, noise, seed });
      curve.force_kN[place % curve.force_kN.length] += stray * plateau;
      expectNear(touchOf(curve, READINGS), approach, 1);
      // An offset within five standard errors of zero cannot be told from it.
      expectNear(findTare(curve), offset, (5 * noise) / Math.sqrt(approach / step) + plateau / 500);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('a plateau or a preload is never tared', () => {
    const starts = fc.record({
      force: fc.constantFrom(
        () => 4,
        (x) => 0.5 + tube(x),
        (x) => 0.5 + toe(x),
        (x) => densifying(60)(Math.max(x, 1)),
        (x) => densifying(1000, 40)(Math.max(x, 1)),
        (x) => (x > 78 ? 400 : 4),
        (x) => (x < 30 ? 8 : 20),
        (x) => (x < 30 ? Math.min(30 * x, 2) : 20),
      ),
      noise: fc.constantFrom(0, 0.01, 0.05),
      step: fc.constantFrom(0.05, 0.2),
      seed: fc.nat(),
    });
    const property = fc.property(starts, ({ force, ...rig }) => {
      const curve = curveOf(force, rig);
      expect([findTare(curve), touchOf(curve, READINGS)]).toEqual([0, 0]);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test('the foot of a ramp is no approach', () => {
    const ramps = fc.record({
      rise: fc.integer({ min: 1, max: 200 }),
      power: fc.constantFrom(1, 2),
      times: fc.constantFrom(0, 60, 1000),
      noise: fc.constantFrom(0, 0.01, 0.05),
      step: fc.constantFrom(0.02, 0.05, 0.2, 1),
      seed: fc.nat(),
    });
    const property = fc.property(ramps, ({ rise, power, times, ...rig }) => {
      const force = (x) => 4 * Math.min((10 * x) / rise, 1) ** power + densifying(times)(x) - foam(x);
      const curve = curveOf(force, rig);
      expectNear(findTare(curve), 0, rig.noise);
      // The load is lost in the noise until it is twice that.
      expectNear(touchOf(curve, READINGS), 0, (rise / 10) * (rig.noise / 2) ** (1 / power) + rig.step);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('any curve has a row for it, and a finite tare', () => {
    const value = fc.integer({ min: -50, max: 50 });
    const property = fc.property(fc.array(fc.tuple(value, value), { minLength: 1, size: 'medium' }), (points) => {
      expect(points[findTouch(typed(...points), READINGS)]).toBeDefined();
      expect(Number.isFinite(findTare(typed(...points)))).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe("a test's setup", () => {
  const offZero = { name: 'test', notes: ['Read.'], ...curveOf(tube, { approach: 25, offset: 1.5 }) };
  const figures = (trace) => compare([{ ...LOOK, ...trace }]).rows[0].crush;

  test('a load cell off zero is tared, and the notes say so', () => {
    const trace = traceOfTest(offZero, LOOK);
    expect(trace.test.notes).toEqual([
      'Read.',
      'Tared the force by 1.5 kN, which it reads before first touch.',
      'Found first touch 25 mm from the first row.',
    ]);
    expectWithin(figures(trace).energy_J, 1665, 1e-9);
  });

  test('the tare can be switched off, and found again', () => {
    const untared = setUpTest(traceOfTest(offZero, LOOK), { tare_kN: 0 });
    expect(untared.test.notes).toEqual(['Read.', expect.stringContaining('where the force is already 1.5 kN')]);
    expectWithin(figures(untared).energy_J, 1665 + 1.5 * 105, 1e-9);
    expectWithin(figures(setUpTest(untared, {})).energy_J, 1665, 1e-9);
  });

  test('a touch between two far readings is where it is given', () => {
    const trace = traceOfTest({ ...offZero, ...typed([0, 0], [20, 10], [50, 10]) }, LOOK, { touch_mm: 8 });
    expect(figures(trace).stroke_mm).toBe(42);
  });

  test.each([
    [200, 200, /^Found/],
    [70, 70, /^Check the length, 70 mm: the stroke is 80 mm/],
    [2e5, 2e5, /^Check the length/],
    [0.2, 0, /^Did not use the length, 0.2 mm/],
  ])('a length of %f mm', (length_mm, used, note) => {
    const { specimen, test } = traceOfTest({ ...offZero, length_mm }, LOOK);
    expect([specimen.length, test.notes.at(-1)]).toEqual([used, expect.stringMatching(note)]);
  });

  const folder = mkdtempSync(join(tmpdir(), 'crumple-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'rig.csv');
  const rows = offZero.displacement_mm.map((at, row) => `${at},${offZero.force_kN[row]}`);
  writeFileSync(file, ['Travel (mm),Load (kN)', ...rows].join('\n'));

  test.each([
    [[], 0, /Tared the force by 1.5 kN.*first touch 25 mm.*"stroke_mm": 80,/s],
    [['--touch', '3 cm', '--tare', '-500 N'], 0, /by -0.5 kN, as given.*as given, 30 mm.*"stroke_mm": 75,/s],
    [['--tare', '0'], 0, /"stroke_mm": 105,/],
    [['--tare', 'much'], 2, /^/],
    [['--touch', '300'], 2, /rig: --touch: 300 mm is outside the curve/],
    [['--length', '0.2'], 2, /rig: --length: a specimen 0.2 mm long cannot have a stroke of 80 mm/],
  ])('compare %j', async (flags, code, said) =>
    expect(await crumple(['compare', file, '--json', ...flags])).toEqual({ code, said: expect.stringMatching(said) }),
  );
});
