/** The figures of curves whose answers are known in closed form. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyseCrush } from '../src/index.ts';
import { compare, describeMethod, describeRow } from '../src/report/comparison.ts';
import { tableCsv } from '../src/report/csv.ts';
import { columnsOf } from '../src/report/table.ts';
import { bestTradeOffs, faultOf } from '../src/report/trade-offs.ts';
import { FILTERS } from '../src/scene/schema.ts';
import { expectWithin } from './helpers.ts';

const ROWS = 2000;
const rows = Array.from({ length: ROWS + 1 }, (_, row) => row / ROWS);

/** At a steady speed. Each force is that at the middle of its interval. */
const driven = (force, travel = 100, duration = 10) => ({
  time_ms: rows.map((share) => share * duration),
  displacement_mm: rows.map((share) => share * travel),
  force_kN: rows.map((share) => (share ? force((share - 0.5 / ROWS) * travel) : 0)),
});
const specimen = (loading = {}) => ({
  length: 125,
  massWithin: [0, 250],
  parts: ['tube'],
  loading: { kind: 'crush', isSlow: true, ...loading },
});
const figures = (history, loading?, filter?) => analyseCrush(history, specimen(loading), filter).metrics;

/** A spike to 60 kN in the first 2 mm, and then five folds about 20 kN. */
const tube = (x) => (x < 2 ? 60 * Math.min(x, 1) : 20 + 8 * Math.sin((Math.PI * (x - 2)) / 9.8));

describe('the stroke', () => {
  test('leaves out the travel before the load and after it', () => {
    const { stroke_mm, meanForce_kN, sea_J_per_g, touch_mm } = figures(driven((x) => (x > 20 && x < 50 ? 10 : 0)));
    expect([touch_mm, stroke_mm, meanForce_kN]).toEqual([20, 30, 10].map((value) => expect.closeTo(value, 6)));
    expect(sea_J_per_g).toBeCloseTo(300 / 60, 6);
  });

  test('leaves out a long gap, but not the short ones of a wall that erodes row by row', () => {
    expect(figures(driven((x) => (x < 30 || x > 70 ? 10 : 0))).stroke_mm).toBeCloseTo(60, 6);
    expectWithin(figures(driven((x) => (x % 5 < 2.5 ? 10 : 0))).meanForce_kN, 5, 0.001);
  });

  test('keeps the gaps between the few rows of a coarse mesh', () => {
    const rowByRow = driven((x) => (x % 25 < 10 ? 10 : 0));
    expectWithin(figures(rowByRow, { elementSize: 25 }).meanForce_kN, 4, 0.001);
  });

  test("ends where a test's readings fall back into their noise", () => {
    const noise = (x) => 0.2 * Math.sin(1000 * x);
    const history = driven((x) => (x < 40 ? 10 : 0) + noise(x));
    expectWithin(analyseCrush(history, specimen(), 'none', { readings: true }).metrics.stroke_mm, 40, 0.03);
  });
});

describe('landmarks', () => {
  test('a plateau that turns into a steep rise densifies at the turn, and its first peak is not the last', () => {
    const found = figures(driven((x) => (x < 75 ? tube(x) : 20 + 15 * (x - 75))));
    expectWithin(found.densificationStroke_mm, 75, 0.02);
    expect(found.initialPeakForce_kN).toBe(60);
    expectWithin(found.peakForce_kN, 395, 0.002);
  });

  test('a foam that hardens densifies where its energy over its force is greatest', () => {
    // For F = 1 / (1 - x / a), that is at x = a (1 - 1 / e).
    const { densificationStroke_mm } = figures(driven((x) => 1 / (1 - x / 105)));
    expectWithin(densificationStroke_mm, 105 * (1 - 1 / Math.E), 0.02);
  });

  test.each([
    ['folds', tube],
    ['a spring', (x) => x],
    ['a ball on a block', (x) => x ** 1.5],
    ['a cone', (x) => 5 + x / 4],
  ])('%s do not densify', (_, force) => expect(figures(driven(force)).densificationStroke_mm).toBeNull());

  test('a lateral force is the size of its mean, so ringing adds nothing', () => {
    const sideways = (force) => driven(force).force_kN;
    const history = {
      ...driven(() => 10),
      lateralForce1_kN: sideways((x) => 3 + 9 * Math.sin(2 * Math.PI * x)),
      lateralForce2_kN: sideways(() => -4),
    };
    expect(figures(history).meanLateralForce_kN).toBeCloseTo(5, 6);
    expect(figures(driven(() => 10)).meanLateralForce_kN).toBeNull();
  });
});

describe('an impact', () => {
  /** A mass of 10 kg at 4 m/s on a spring that gives a half period of 20 ms. */
  const frequency = Math.PI / 20;
  const time_ms = rows.map((share) => 25 * share);
  const speedAt = (time) => 4 * Math.cos(frequency * Math.min(time, 20));
  const history = {
    time_ms,
    displacement_mm: time_ms.map((time) =>
      time < 20 ? (4 / frequency) * Math.sin(frequency * time) : 4 * (20 - time),
    ),
    force_kN: time_ms.map((time, row) => (row ? (10 * (speedAt(time_ms[row - 1]) - speedAt(time))) / time_ms[1] : 0)),
  };
  const struck = specimen({ isSlow: false, striker: { mass: 10_000, speed: 4, gravity: 0 } });

  test('on a spring has the decelerations of a half sine, and gives all its speed back', () => {
    const { impact } = analyseCrush(history, struck);
    expectWithin(impact.peakDeceleration_g, (4000 * frequency) / 9.80665, 0.002);
    expectWithin(impact.meanDeceleration_g, 4000 / 10 / 9.80665, 0.002);
    expect(impact).toMatchObject({ residualSpeed_m_per_s: 0, reboundSpeed_m_per_s: expect.closeTo(4, 6) });
  });

  test('that is cut short has the speed that is left', () => {
    const cut = Object.fromEntries(Object.entries(history).map(([name, values]) => [name, values.slice(0, 401)]));
    const { impact } = analyseCrush(cut, struck);
    expect(impact).toMatchObject({ residualSpeed_m_per_s: expect.closeTo(speedAt(5), 6), reboundSpeed_m_per_s: 0 });
  });
});

describe('the filter', () => {
  const impact = { isSlow: false };
  const trace = (name, history, loading?) => ({ name, colour: '', history, specimen: specimen(loading) });
  const slow = trace('slow', driven(tube));
  const long = trace('long', driven(tube), impact);
  const brief = trace('brief', driven(tube, 100, 0.08), impact);

  test('suits the kind of a run and how long its load lasts', () => {
    const middling = trace('middling', driven(tube, 100, 1.5), impact);
    const late = trace(
      'late',
      driven((x) => (x > 40 && x < 42 ? 10 : 0)),
      impact,
    );
    const { rows } = compare([slow, long, middling, brief, late]);
    expect(rows.map(({ crush }) => crush.filter)).toEqual(['none', 'CFC 600', 'CFC 1000', 'none', 'none']);
    expect(rows[0].crush.peakForce_kN).toBe(60);
    expect(rows.map(describeRow).slice(0, 2)).toEqual(['unfiltered', 'filtered at CFC 600']);
  });

  test("of one run never changes another's figures", () => {
    fc.assert(
      fc.property(fc.shuffledSubarray([slow, long, brief], { minLength: 2 }), (traces) => {
        for (const { trace, crush } of compare(traces).rows) expect(crush).toEqual(compare([trace]).rows[0].crush);
      }),
      { seed: 1, numRuns: 8 },
    );
  });

  test('that the user picks is for all, and says where it makes no sense', () => {
    const comparison = compare([slow, long, brief], { filter: 'CFC 600' });
    expect(comparison.rows.map(({ crush }) => crush.filter)).toEqual(['CFC 600', 'CFC 600', 'none']);
    expect(comparison.rows.map(describeRow)).toEqual([
      expect.stringMatching(/no sense in a slow test/),
      '',
      expect.stringMatching(/unfiltered, since CFC 600 leaves its peak under its mean/),
    ]);
    expect(describeMethod(comparison)).toMatch(/filtered at CFC 600/);
  });

  test('never leaves a peak under its mean, in any window', () => {
    const levels = fc.array(fc.integer({ min: 0, max: 50 }), { minLength: 1, maxLength: 12 });
    const duration = fc.constantFrom(0.05, 1, 8, 60);
    const window = fc.record(
      { from: fc.integer({ min: 0, max: 49 }), to: fc.integer({ min: 50, max: 120 }) },
      { requiredKeys: [] },
    );
    const filter = fc.constantFrom(undefined, ...FILTERS);
    fc.assert(
      fc.property(levels, duration, filter, fc.boolean(), window, (levels, duration, filter, isSlow, window) => {
        const history = driven((x) => levels[Math.floor((x * levels.length) / 100)], 100, duration);
        const { metrics } = analyseCrush(history, specimen({ isSlow }), filter, { window });
        expect(metrics.peakForce_kN).toBeGreaterThanOrEqual(metrics.meanForce_kN * (1 - 1e-9));
        expect(Object.values(metrics).filter(Number.isNaN)).toEqual([]);
      }),
      { seed: 2, numRuns: 100 },
    );
  });

  test('leaves bending without an SEA per crushed length, in the table and its CSV', () => {
    const bent = {
      ...trace(
        'bent',
        driven(() => 5),
        { kind: 'bending' },
      ),
      scene: {},
    };
    expect(compare([bent]).settings.basis).toBe('whole');
    expect(
      columnsOf(compare([bent]))
        .at(-1)
        .value(compare([bent]).rows[0]),
    ).toBeCloseTo(500 / 250, 6);
    const mixed = compare([{ ...slow, scene: {} }, bent]);
    expect(mixed.rows[1].crush.sea_J_per_g).toBeNull();
    expect(tableCsv(mixed)).toMatch(/bent, so SEA only per whole specimen/);
  });
});

test('a run that is unsound, broke or bottomed out is never a best trade-off', () => {
  const design = (name, sea, outcome, verdict) => ({
    name,
    colour: '',
    sea,
    peak: 10,
    fault: faultOf({ status: 'finished', outcome, trust: { verdict } }),
  });
  const designs = [
    design('plain', 10, 'folded', 'doubtful'),
    design('coarse', 20, 'folded', 'unsound'),
    design('broken', 30, 'broke', 'sound'),
    design('flat', 40, 'bottomed-out', 'doubtful'),
  ];
  expect(bestTradeOffs(designs).map(({ name }) => name)).toEqual(['plain']);
});
