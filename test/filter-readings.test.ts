import { expect, test } from 'vitest';
import { range } from '../src/mesh/vector.ts';
import { filterReadings } from '../src/results/filter.ts';

/** Of the two passes of J211's digital filter, by the bilinear transform. Frequencies are in kHz. */
const gainOf = (frequency, rate, frequencyClass) =>
  1 / (1 + (Math.tan((Math.PI * frequency) / rate) / Math.tan((Math.PI * 2.0775 * frequencyClass) / rate)) ** 4);

/** The furthest that the middle half of a filtered sine is from that sine times `gain`. */
function misfit(time, frequency, gain) {
  const sine = time.map((at) => Math.sin(2 * Math.PI * frequency * at));
  const errors = filterReadings(time, sine, 'CFC 1000').map((value, row) => Math.abs(value - gain * sine[row]));
  return Math.max(...errors.slice(time.length / 4, -time.length / 4));
}

test.each([
  [1, -0.28],
  [1.65, -2.35],
])('readings at 10 kHz lose at %f kHz the %f dB of CFC 1000, wherever the clock starts', (frequency, decibels) => {
  const gain = gainOf(frequency, 10, 1);
  expect(20 * Math.log10(gain)).toBeCloseTo(decibels, 2);
  for (const start of [0, -30, 500]) {
    const time = range(0, 400).map((row) => start + row / 10);
    expect(misfit(time, frequency, gain)).toBeLessThan(1e-6);
    const withGap = time.toSpliced(20, 3);
    expect(misfit(withGap, frequency, gain)).toBeLessThan(1e-6);
  }
});

test.each([
  ['jitters', (row) => (row + 0.3 * Math.sin(row)) / 50],
  ['has too few digits', (row) => Number((row / 48).toFixed(2))],
  ['changes its rate', (row) => (row < 1000 ? row / 100 : 10 + (row - 1000) / 25)],
])('a clock that %s gives the standard gain', (_, timeOf) => {
  for (const frequency of [1, 1.65, 3])
    expect(misfit(range(0, 2000).map(timeOf), frequency, gainOf(frequency, 50, 1))).toBeLessThan(0.01);
});

test.each([0.01, 0.2, 0.24, 0.3, 5])('a steady reading every %f ms stays so from end to end', (step) => {
  for (const value of filterReadings(range(0, 50, step), Array(50).fill(7), 'CFC 1000'))
    expect(value).toBeCloseTo(7, 8);
});

test('readings too far apart to hold what the class removes are left as they are', () =>
  expect(filterReadings([0, 0.3, 0.6, 0.9], [0, 9, 2, 5], 'CFC 1000')).toEqual([0, 9, 2, 5]));
