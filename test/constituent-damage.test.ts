/** Plies whose fibre and matrix are damaged apart. */
import { describe, expect, test } from 'vitest';
import { LIBRARY } from '../src/materials/library.ts';
import { expectWithin, refusal } from './helpers.ts';
import { parseMaterial, pull, stressesOf, useDriver, vonMises, workOnFirstVolume } from './material-helpers.ts';

const drive = useDriver();
const [MEAN_FIELD, IM7] = ['carbon-epoxy-mean-field', 'IM7-977-3'].map(
  (name) => LIBRARY.find((entry) => entry.name === name).parameters,
);
const peakOf = (path, key) => Math.max(...path.map(({ values }) => Math.abs(values[key])));
const across = (strain, rest = {}) => ({ strain: [null, strain, 0], through: null, steps: 1000, ...rest });

// The values are from a double-precision solution of the equations of Wu and others (2012).
describe("Mori and Tanaka's mean field", () => {
  const LOCAL = { ...MEAN_FIELD, nonlocalLength: undefined };

  test.each([
    [0.15, [65.4, 114.9, 125, -112.5], 126.4, 0.133, 0.134, 109.9],
    [0.3, [80.1, 132, 133.9, -109.1], 137.3, 0.189, 0.198, 119.9],
    [0.5, [108.9, 151.8, 145.4, -91.7], 152, 0.318, 0.346, 133.7],
  ])('a cycle across %f of fibre', async (fibreFraction, stresses, peak, plasticStrain, damage, mises) => {
    const cycle = [0.1, -0.1].map((strain) => ({ strain: [0, strain, 0], through: null, steps: 2000 }));
    for (const setting of ['solid', 'plane']) {
      const path = await drive({ ...LOCAL, fibreFraction }, cycle, setting);
      [399, 999, 1999, 3999].forEach((step, i) => expectWithin(path[step].values.s22, stresses[i], 0.02));
      expectWithin(peakOf(path, 's22'), peak, 0.02);
      expectWithin(path.at(-1).values.plasticStrain, plasticStrain, 0.02);
      expectWithin(path.at(-1).values.damage, damage, 0.02);
      expectWithin(Math.max(...path.map(({ values }) => vonMises(values))), mises, 0.02);
    }
  });

  test('with hardly any fibre it is the matrix, and fails at the critical damage', async () => {
    const material = { ...LOCAL, fibreFraction: 1e-5, criticalDamage: 0.5 };
    const path = await drive(material, [across(0.6, { strain: [null, 0.6, 0], steps: 3000 })], 'solid');
    const at = (strain) => path[Math.round(strain / 2e-4) - 1].values;
    for (const [strain, stress, damage] of [
      [0.08611, 100.25, 0.03947],
      [0.23737, 87.52, 0.18958],
    ]) {
      expectWithin(at(strain).s22, stress, 0.02);
      expectWithin(at(strain).damage, damage, 0.02);
    }
    expect([path.at(-1).failed, Math.max(...stressesOf(path.at(-1)))]).toEqual([true, 0]);
  });
});

// The material is fitted to these ply tests of Clay and Knoth (2017). The laminates are in the validation suite.
describe('arctangent damage', () => {
  test.each([
    ['s11', 0, pull(-0.02, { steps: 1000 }), 137000, 1569],
    ['s22', 1, across(0.03), 8980, 128],
    ['s22', 1, across(-0.05), 8690, 248],
  ])("IM7/977-3 has its tests' modulus and strength in %s (%#)", async (key, axis, leg, modulus, strength) => {
    for (const setting of ['solid', 'plane']) {
      const path = await drive(IM7, [leg], setting);
      expectWithin(path[9].values[key] / path[9].strain[axis], modulus, 0.04);
      expectWithin(peakOf(path, key), strength, 0.02);
    }
  });

  test('its fibres break between the strength and the strain of their test, which no straight line joins', async () => {
    const path = await drive(IM7, [pull(0.025, { steps: 1000 })]);
    expectWithin(path[9].values.s11 / path[9].strain[0], 164000, 0.01);
    expect(peakOf(path, 's11')).toBeGreaterThan(164000 * 0.0161);
    expect(peakOf(path, 's11')).toBeLessThan(2905);
  });

  test("it has its test's shear stress at 5 %", async () => {
    const path = await drive(IM7, [{ strain: [null, null, 0.05], steps: 500 }]);
    expectWithin(path.at(-1).values.s12, 99.4, 0.02);
  });

  test('a crack across the fibres leaves no false stiffness, and the fibres whole', async () => {
    const { values, failed } = (await drive(IM7, [across(0.1)], 'solid')).at(-1);
    expect([Math.abs(values.s22) < 0.1, values.fibreDamage < 0.01, failed]).toEqual([true, true, false]);
  });

  test.each([0.25, 1, 4])('broken fibres take their fracture energy in an element of %f mm', async (size) => {
    const path = await drive(IM7, [pull(0.1 / size + 0.02, { steps: 3000, size: [size, size, size] })]);
    expect(path.at(-1).failed).toBe(true);
    expectWithin(size * workOnFirstVolume(path, 's11'), 133.3, 0.05);
  });

  test('the vanishing strains ahead of a wave do no damage', async () => {
    const banded = (mode) => [mode, { ...IM7.matrix[mode], failureStrain: undefined, fractureEnergy: 0.25 }];
    const matrix = { ...IM7.matrix, ...Object.fromEntries(['tension', 'compression', 'shear'].map(banded)) };
    const legs = Array.from({ length: 160 }, (_, i) => ({ strain: [0, 10 ** (i / 10 - 27), 0], steps: 1 }));
    expect((await drive({ ...IM7, matrix }, legs)).at(-1).values.damage).toBeLessThan(1e-4);
  });

  test('a curve needs just one way to end', () => {
    const fibre = { ...IM7.fibre, tension: { ...IM7.fibre.tension, failureStrain: 0.03 } };
    expect(refusal(() => parseMaterial({ ...IM7, fibre }))).toMatch(/fibre\.tension\.failureStrain: either/);
  });
});
