/** The four-cell ply. Onsets and curve points are from a double-precision solution of Gopinath's (2011) equations. */
import { expect, test } from 'vitest';
import { fourCell } from '../src/materials/four-cell.ts';
import { expectWithin, refusal } from './helpers.ts';
import { parseMaterial, pull, stressesOf, useDriver, workOnFirstVolume } from './material-helpers.ts';

const drive = useDriver();
const [IMPACT, COUPON] = fourCell.examples.map(({ parameters }) => parameters);
const BANDED = { ...IMPACT, fractureEnergy1: 40, fractureEnergy2: 2 };

const steps = 600;
const across = (strain, rest = {}) => ({ strain: [null, strain, 0], through: null, steps, ...rest });
const sheared = (strain, rest = {}) => ({ strain: [null, null, strain], through: null, steps, ...rest });
const peakOf = (path, key) => Math.max(...path.map(({ values }) => Math.abs(values[key])));

test.each([
  ['fibre tension', pull(0.011, { steps }), 's11', 0, 1400, 0.00986, 3],
  ['fibre compression', pull(-0.009, { steps }), 's11', 0, 1100, -0.00775, 4],
  ['transverse tension', across(0.01), 's22', 1, 80, 0.00906, 1],
  ['transverse compression', across(-0.03), 's22', 1, 210, -0.029, 2],
  ['shear', sheared(0.055, { steps: 5000 }), 's12', 2, 70, 0.0534, undefined],
])('damage starts in %s at the strength and strain of the coupon', async (_, leg, key, axis, strength, at, mode) => {
  for (const setting of ['solid', 'plane']) {
    const path = await drive(COUPON, [leg], setting);
    const { strain, values } = path.find(({ values }) => values.damage > 0);
    expectWithin(peakOf(path, key), strength, 0.003);
    expectWithin(strain[axis], at, 0.01);
    expect(mode ? [mode] : [1, 2]).toContain(values.failureMode);
  }
});

test.each([
  ['s12', sheared(0.02), [26.3, 44.7, 58.2]],
  ['s13', { strain: [0, 0, 0], shear: [0.02, 0], steps }, [26.3, 44.7, 58.2]],
  ['s22', across(-0.02), [-44.6, -87.9, -159.3]],
  ['s33', { strain: [null, null, 0], through: -0.02, steps }, [-44.6, -87.9, -159.3]],
])('the matrix bends the curve of %s', async (key, leg, stresses) => {
  const path = await drive(COUPON, [leg], 'solid');
  [4, 2, 1].forEach((part, i) => expectWithin(path[steps / part - 1].values[key], stresses[i], 0.004));
});

test('in shear 23 the subcells are in series, so the matrix follows its own law', async () => {
  const { values } = (await drive(COUPON, [{ strain: [0, 0, 0], shear: [0, 0.03], steps }], 'solid')).at(-1);
  expectWithin(Math.sqrt(3) * values.s23, 152.7 + 13.86 * Math.log(values.plasticStrain + 2.9418e-4), 0.002);
  expectWithin(values.s23 / 2651.5 + 0.4 * Math.sqrt(3) * values.plasticStrain, 0.03, 0.001);
});

test('it unloads with its elastic modulus', async () => {
  const path = await drive(COUPON, [sheared(0.02), sheared(-0.005, { steps: 10 })], 'solid');
  expectWithin(path.at(-1).values.s12, 58.2 - 0.005 * 5324.2, 0.006);
});

test("the fibres' damage follows Matzenmiller's law, stays, and erodes the point at 5 %", async () => {
  const onset = 1100 / 142022;
  const path = await drive(IMPACT, [pull(-1.5 * onset), pull(1.5 * onset), pull(0.06, { steps })], 'solid');
  expectWithin(path[199].values.damage, 0.63782, 0.005);
  expectWithin(path[199].values.s11, -1650 * (1 - 0.63782), 0.01);
  expect(path[399].values.damage).toBe(path[199].values.damage);
  const end = path.findIndex(({ failed }) => failed);
  expectWithin(path[end].strain[0], 0.05, 0.003);
  expect(path[end - 1].values.damage).toBeCloseTo(0.95, 6);
  expect(Math.max(...path.slice(end).flatMap(stressesOf))).toBe(0);
});

test.each([
  ['s11', 0, 40, 2100, [0.2, 1, 8], (size) => pull(0.06 / size + 0.02)],
  ['s22', 1, 2, 80, [0.2, 1, 20], (size) => across(0.1 / size + 0.01)],
])('a band that breaks in %s dissipates its fracture energy', async (key, axis, energy, strength, sizes, legFor) => {
  for (const size of sizes) {
    const leg = { ...legFor(size), size: [size, size, size], steps: 1500 };
    const path = await drive({ ...BANDED, tensileStrength2: 80 }, [leg], 'solid');
    expectWithin(workOnFirstVolume(path, key) * size, energy, 0.02);
    if (size <= 1) expectWithin(peakOf(path, key), strength, 0.01);
    expect(path.at(-1).failed).toBe(axis === 0);
  }
});

test('keys that would have no effect are refused', () => {
  expect(refusal(() => parseMaterial({ ...IMPACT, fractureEnergy1: 40 }))).toMatch(/fractureEnergy2: .*needs it/);
  expect(refusal(() => parseMaterial({ ...BANDED, erosionStrain: 0.1 }))).toMatch(/erosionStrain: .*decides/);
});
