/** SIFT and the method of cells, against Pitz's thesis (Linz, 2017) and closed forms. */
import { describe, expect, test } from 'vitest';
import { LIBRARY } from '../src/materials/library.ts';
import { methodOfCells } from '../src/materials/micromechanics/cells.ts';
import { apply, invert } from '../src/materials/micromechanics/matrix.ts';
import { FAILURE_MODES } from '../src/shaders/frame-records.ts';
import { expectWithin, refusal } from './helpers.ts';
import { parseMaterial, pull, stressesOf, useDriver, vonMises, workOnFirstVolume } from './material-helpers.ts';

const drive = useDriver();
const [SIFT, LINEAR, PLASTIC, ELASTIC] = ['sift', 'sift-linear', 'cells', 'cells-elastic'].map(
  (name) => LIBRARY.find((entry) => entry.name === `977-2-${name}`).parameters,
);

const across = (strain, rest = {}) => ({ strain: [null, strain, 0], through: null, steps: 500, ...rest });
const shear = (strain, rest = {}) => ({ strain: [0, 0, strain], steps: 1000, ...rest });
const peak = (path, key) => path.reduce((a, b) => (b.values[key] > a.values[key] ? b : a));
const modeOf = (path) => FAILURE_MODES[path.at(-1).values.failureMode][0];

/** The work for each volume. */
const work = (path, key, component) =>
  path.reduce((sum, { strain, values }, i) => {
    const before = path[i - 1];
    return (
      sum + ((values[key] + (before?.values[key] ?? 0)) * (strain[component] - (before?.strain[component] ?? 0))) / 2
    );
  }, 0);

describe('SIFT', () => {
  test.each(['plane', 'solid'])("has the published model's strengths at 0 and 90 degrees: %s", async (setting) => {
    for (const [material, along, transverse] of [
      [LINEAR, 1577.6, 32.7],
      [SIFT, 1586.1, 33.2],
    ]) {
      const path = await drive(material, [pull(0.025, { steps: 500 })], setting);
      expectWithin(peak(path, 's11').values.s11, along, 0.03);
      expect([modeOf(path), path.at(-1).failed, Math.max(...stressesOf(path.at(-1)))]).toEqual([
        'FIBRE_TENSION',
        true,
        0,
      ]);
      const cracked = await drive(material, [across(0.01)], setting);
      expectWithin(peak(cracked, 's22').values.s22, transverse, 0.06);
      expect([modeOf(cracked), cracked.at(-1).failed]).toEqual(['MATRIX_TENSION', false]);
      expect(cracked.at(-1).values.damage).toBeCloseTo(0.99, 5);
    }
  });

  test('starts to fail where the most amplified shear strain reaches the limit, and unloads to the origin', async () => {
    const onset = 0.062 / (Math.sqrt(0.75) * 2.89);
    const path = await drive(LINEAR, [shear(onset, { steps: 20 }), shear(onset, { steps: 20 }), shear(-onset)]);
    [19, 39, 1039].forEach((step, i) => expectWithin(path[step].values.s12, 1994 * onset * [1, 2 / 3, 1 / 3][i], 1e-3));
  });

  test("takes a user's amplification factors", async () => {
    const plain = [[1, 1, 1, 1, 1, 1]];
    const amplification = { matrix: [[1, 1, 1, 5, 1, 1]], interface: plain, fibre: plain };
    const path = await drive({ ...LINEAR, amplification }, [shear(0.02)]);
    expectWithin(peak(path, 's12').strain[2], 0.062 / (Math.sqrt(0.75) * 5), 0.003);
  });

  test.each([0.25, 1, 4])('dissipates the same for each area in elements of %f mm', async (size) => {
    const material = { ...LINEAR, referenceSize: 1, poissonsRatio12: 0, poissonsRatio23: 0 };
    const rest = { steps: 2000, size: [size, size, 1] };
    const onset = 0.011 / 2.07;
    const cracked = await drive(material, [across(0.03 / Math.sqrt(size), rest)]);
    expectWithin(size * work(cracked, 's22', 1), 0.5 * 4730 * onset ** 2 * 1.1, 0.01);
    const broken = await drive(material, [pull(0.05 / Math.sqrt(size), rest)]);
    expectWithin(size * work(broken, 's11', 0), 0.5 * 94390 * 0.021 ** 2 * 1.1, 0.01);
  });
});

describe('the method of cells', () => {
  test("has the cell's stiffness in a solid", async () => {
    const leg = { strain: [-1e-4, 2e-4, 3e-4], through: -4e-4, shear: [5e-4, 6e-4], steps: 1 };
    const [{ values }] = await drive(ELASTIC, [leg], 'solid');
    const wanted = apply(methodOfCells(parseMaterial(ELASTIC)).stiffness, [-1e-4, 2e-4, -4e-4, 6e-4, 5e-4, 3e-4]);
    ['s11', 's22', 's33', 's23', 's13', 's12'].forEach((key, i) => expectWithin(values[key], wanted[i], 1e-4));
  });

  test.each([
    ['elastic', ELASTIC, 1553.2],
    ['plastic', PLASTIC, 1546.1],
  ])("has the published %s model's strength along the fibres, and cracks across them", async (_, material, along) => {
    const path = await drive(material, [pull(0.025, { steps: 500 })]);
    expectWithin(peak(path, 's11').values.s11, along, 0.01);
    expectWithin(peak(path, 's11').strain[0], 0.02, 0.025);
    expect([modeOf(path), path.at(-1).failed, Math.max(...stressesOf(path.at(-1)))]).toEqual([
      'FIBRE_TENSION',
      true,
      0,
    ]);
    const cracked = await drive(material, [across(0.06)]);
    expectWithin(cracked[0].values.s22 / cracked[0].strain[1], 4834, 2e-4);
    expect(modeOf(cracked)).toBe('MATRIX_TENSION');
  });

  test("breaks across the fibres when the cell's most loaded matrix reaches its strength", async () => {
    const { stiffness, subcells } = methodOfCells(parseMaterial(ELASTIC));
    const strain = apply(invert(stiffness), [0, 1, 0, 0, 0, 0]);
    const loads = subcells.slice(1).map(({ stiffness, concentration }) => {
      const [s11, s22, s33] = apply(stiffness, apply(concentration, strain));
      return vonMises({ s11, s22, s33, s12: 0, s13: 0, s23: 0 });
    });
    const path = await drive(ELASTIC, [across(0.02)]);
    expectWithin(peak(path, 's22').values.s22, 72 / Math.max(...loads), 0.005);
  });

  test('loses one strip and then the other in shear', async () => {
    const [side, resin, strength] = [Math.sqrt(0.41), 2654 / 2.64, 72 / Math.sqrt(3)];
    const path = await drive(ELASTIC, [shear(0.05)]);
    const first = strength * (side / 9000 + (1 - side) / resin);
    expectWithin(peak(path, 's12').values.s12, 1854 * first, 0.005);
    expectWithin(path[599].values.s12, (1 - side) * resin * 0.03, 0.01);
    expect(path.at(-1).values.damage).toBeCloseTo(1, 5);
  });

  test('flows at the yield stress of its matrix in shear, and keeps its plastic strain', async () => {
    const curve = [
      [0, 50],
      [1, 50.01],
    ];
    const material = { ...PLASTIC, matrix: { ...PLASTIC.matrix, curve } };
    const path = await drive(material, [shear(0.06), shear(-0.01)]);
    expectWithin(path[999].values.s12, 50 / Math.sqrt(3), 0.003);
    expectWithin(path[999].values.s12 - path.at(-1).values.s12, 18.54, 0.005);
  });

  test.each([0.2, 1, 5])('dissipates its fracture energies in elements of %f mm', async (size) => {
    const fibre = { ...ELASTIC.fibre, weibullModulus: 100, fractureEnergy: 40 };
    const material = { ...ELASTIC, fibre, matrix: { ...ELASTIC.matrix, fractureEnergy: 1 } };
    const rest = { steps: 3000, size: [size, size, 1] };
    expectWithin(
      size * workOnFirstVolume(await drive(material, [across(0.07 / Math.sqrt(size), rest)]), 's22'),
      1,
      0.01,
    );
    // The few fibres that break before the peak dissipate throughout the volume.
    expectWithin(
      size * workOnFirstVolume(await drive(material, [pull(0.12 / Math.sqrt(size), rest)]), 's11'),
      40,
      0.02,
    );
  });

  test('refuses a curve on which the matrix would never fail', () => {
    const curve = [
      [0, 50],
      [0.1, 50],
    ];
    const message = refusal(() => parseMaterial({ ...PLASTIC, matrix: { ...PLASTIC.matrix, curve } }));
    expect(message).toMatch(/matrix\.curve\.1: its stress does not rise/);
  });
});
