import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyseCrush, filterForce } from '../src/index.ts';
import { range } from '../src/mesh/vector.ts';
import { energyError } from '../src/results/history.ts';
import { expectWithin } from './helpers.ts';

// SAE J211-1 puts the -3 dB point near 1.65 times the class; its two passes give 1 / (1 + (f / 2.0775 class)^4).
test.each([
  ['CFC 60', 60],
  ['CFC 180', 300],
  ['CFC 600', 1000],
  ['CFC 600', 2500],
  ['CFC 1000', 1650],
])('%s has the standard gain and no lag at %i Hz, on uneven samples', (filter, frequency) => {
  const rate = (2 * Math.PI * frequency) / 1000;
  const time = range(0, 4001).map((i) => ((i + 0.3 * Math.sin(i)) * 2 * Math.PI) / (100 * rate));
  const force = time.map((at, i) =>
    i ? (Math.cos(rate * time[i - 1]) - Math.cos(rate * at)) / (rate * (at - time[i - 1])) : 0,
  );
  const gain = 1 / (1 + (frequency / (2.0775 * Number(filter.slice(4)))) ** 4);
  const filtered = filterForce(time, force, filter);
  for (const i of range(2000, 100))
    expect(Math.abs(filtered[i] - gain * Math.sin(rate * time[i]))).toBeLessThan(0.01 * gain);
});

test('a filter keeps a steady force up to the end of the record', () => {
  const property = fc.property(
    fc.double({ min: 10, max: 500, noNaN: true }),
    fc.integer({ min: 2, max: 300 }),
    (duration, count) => {
      const time = range(0, count + 1, duration / count);
      expectWithin(
        filterForce(
          time,
          time.map(() => 7),
          'CFC 600',
        ).at(-1),
        7,
        1e-4,
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('the stroke runs from first touch to the deepest point', () => {
  const history = {
    time_ms: range(0, 7),
    displacement_mm: [0, 5, 15, 25, 45, 44, 30],
    force_kN: [0, 0, 40, 20, 10, 5, 0],
  };
  const { metrics, curves } = analyseCrush(history, { length: 100, massWithin: [0, 100, 200] }, 'none');
  expect(metrics).toEqual({
    touch_mm: 5,
    initialPeakForce_kN: 40,
    densificationStroke_mm: null,
    meanLateralForce_kN: null,
    stroke_mm: 40,
    peakForce_kN: 40,
    rawPeakForce_kN: 40,
    meanForce_kN: 20,
    energy_J: 800,
    efficiency: 0.5,
    sea_J_per_g: 10,
    seaWholeMass_J_per_g: 4,
    filter: 'none',
  });
  expect(curves.sea_J_per_g.slice(0, 5)).toEqual([0, 0, 20, 15, 10]);
});

test('the energy error is the largest imbalance over the largest total', () => {
  const none = [0, 0, 0];
  const ledger = { kinetic_J: [10, 5, 0], internal_J: [0, 17, 40], external_J: [0, 10, 30] };
  expect(
    energyError({ time_ms: [0, 1, 2], ...ledger, hourglass_J: none, contact_J: none, damping_J: none, eroded_J: none }),
  ).toBe(0.05);
});
