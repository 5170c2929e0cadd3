/** MAT58 against the closed forms of its damage law. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { materialModel } from '../src/materials/registry.ts';
import { FAILURE_MODES } from '../src/shaders/frame-records.ts';
import { expectWithin, refusal } from './helpers.ts';
import { parseMaterial, stressesOf, useDriver } from './material-helpers.ts';

const drive = useDriver();
const [E1, E2, G] = [126900, 8410, 4210];
const TAPE = {
  type: 'matzenmiller',
  ...{ density: 1.52e-3, modulus1: E1, modulus2: E2, poissonsRatio12: 0.309, shearModulus12: G },
  ...{ tensileStrength1: 2199, tensilePeakStrain1: 0.019, tensileResidual1: 0.1 },
  ...{ compressiveStrength1: 1469, compressivePeakStrain1: 0.015, compressiveResidual1: 0.4 },
  ...{ tensileStrength2: 49, tensilePeakStrain2: 0.007, tensileResidual2: 0.2 },
  ...{ compressiveStrength2: 199, compressivePeakStrain2: 0.035, compressiveResidual2: 0.5 },
  ...{ shearStrength: 154, shearPeakStrain: 0.06, shearResidual: 0.6 },
};
const FACETED = { ...TAPE, surface: 'faceted' };
const STRESSES = ['s11', 's22', 's12'];
/** The axis, the signed strength and its strain, the residual, and the mode. */
const MODES = [
  [0, 2199, 0.019, 0.1, 'Fibre tension'],
  [0, -1469, -0.015, 0.4, 'Fibre compression'],
  [1, 49, 0.007, 0.2, 'Matrix tension'],
  [1, -199, -0.035, 0.5, 'Matrix compression'],
  [2, 154, 0.06, 0.6, 'Matrix tension'],
] as const;

/** One stress alone. */
const load = (axis, change, rest = {}) => ({
  strain: [0, 1, 2].map((i) => (i === axis ? change : axis < 2 && i < 2 ? null : 0)),
  ...rest,
});
const peakOf = (path, key) => path.reduce((a, b) => (Math.abs(b.values[key]) > Math.abs(a.values[key]) ? b : a));
const work = (path, axis) =>
  path.reduce(
    (sum, { strain, values }, i) => sum + values[STRESSES[axis]] * (strain[axis] - (path[i - 1]?.strain[axis] ?? 0)),
    0,
  );

test.each(['tape', 'fabric', 'faceted'])('on the %s surface each mode peaks where it is told to', async (surface) => {
  for (const [axis, strength, strain, residual, mode] of MODES) {
    const legs = [load(axis, 1.1 * strain, { steps: 330 }), load(axis, 2 * strain, { steps: 100 })];
    const path = await drive({ ...TAPE, surface }, legs);
    const peak = peakOf(path, STRESSES[axis]);
    expectWithin(peak.values[STRESSES[axis]], strength, 0.001);
    expectWithin(peak.strain[axis], strain, 0.005);
    expectWithin(path.at(-1).values[STRESSES[axis]], residual * strength, 0.001);
    expect(FAILURE_MODES[path.at(-1).values.failureMode][1]).toBe(mode);
  }
});

test("it follows Matzenmiller's curve, unloads to the origin, and closes its crack", async () => {
  const path = await drive(TAPE, [load(0, 0.021), load(0, -0.0105), load(0, -0.0115)]);
  const m = 1 / Math.log((0.019 * E1) / 2199);
  const stress = E1 * 0.021 * Math.exp(-(((0.021 * E1) / 2199) ** m) / (m * Math.E));
  expectWithin(path[199].values.s11, stress, 0.002);
  expectWithin(path[399].values.s11, stress / 2, 0.002);
  expectWithin(path[599].values.s11, -0.001 * E1, 0.002);
});

test.each([
  ['tape', 1, Math.SQRT1_2],
  ['fabric', Math.SQRT1_2, Math.SQRT1_2],
  ['faceted', 1, 1],
])('with as much shear, the %s surface leaves %f and %f of the strengths', async (surface, ...shares) => {
  const brittle = Object.fromEntries(Object.entries(TAPE).filter(([key]) => !key.includes('PeakStrain')));
  for (const [axis, strength, modulus] of [
    [0, 2199, E1],
    [1, 49, E2],
  ]) {
    const leg = load(axis, (1.05 * strength) / modulus, { steps: 400 });
    leg.strain[2] = (1.05 * 154) / G;
    const path = await drive({ ...brittle, surface }, [leg]);
    expectWithin(peakOf(path, STRESSES[axis]).values[STRESSES[axis]], shares[axis] * strength, 0.005);
  }
});

test('shear goes straight from its knee to its peak', async () => {
  const path = await drive({ ...FACETED, shearKnee: { stress: 70, strain: 0.02 } }, [load(2, 0.1)]);
  [70, 112, 154].forEach((stress, i) => expectWithin(path[40 * i + 39].values.s12, stress, 0.001));
  expect(peakOf(path, 's12')).toBe(path[119]);
});

test('the crash front is weaker, and the effective strain removes the ply', async () => {
  const front = await drive({ ...TAPE, soft: 0.6 }, [load(0, -0.03, { atFront: true })]);
  expectWithin(peakOf(front, 's11').values.s11, -0.6 * 1469, 0.002);
  const path = await drive({ ...TAPE, effectiveStrain: 0.1 }, [{ strain: [0.1, 0, 0] }, { strain: [-0.1, 0, 0] }]);
  expectWithin(path.find(({ failed }) => failed).strain[0], (0.1 * Math.sqrt(3)) / 2, 0.006);
  expect([path.at(-1).failed, Math.max(...stressesOf(path.at(-1)))]).toEqual([true, 0]);
});

test('transverse shear damage rises in step with the strain, up to its limit', async () => {
  const material = { ...TAPE, transverseDamage: { onset: 0.02, rupture: 0.06 } };
  const path = await drive(material, [{ strain: [0, 0, 0], shear: [0.1, 0] }]);
  [0.02, 0.04 * 0.5, 0.06 * 0.1].forEach((share, i) => expectWithin(path[40 * i + 39].values.s13, G * share, 0.001));
});

test.each([0, 2])(
  'with a reference size, the energy for each area on axis %i is the same in any element',
  async (axis) => {
    for (const rest of [{ effectiveStrain: 0.1 }, { tensileResidual1: 0, shearResidual: 0 }]) {
      const energy = async (material, size) => {
        const leg = load(axis, (axis ? 0.8 : 0.3) / Math.min(size / 2, 1), { steps: 3000, size: [size, size, 1] });
        leg.strain = leg.strain.map((change) => change ?? 0);
        return size * work(await drive({ ...FACETED, poissonsRatio12: 0, ...rest, ...material }, [leg]), axis);
      };
      const published = await energy({}, 2);
      for (const size of [1, 3, 12]) expectWithin(await energy({ referenceSize: 2 }, size), published, 0.015);
    }
  },
);

test('on any path no stress passes its strength by much, and damage never heals', async () => {
  const change = fc.double({ min: -0.05, max: 0.05, noNaN: true });
  const paths = fc.array(fc.tuple(change, change, change), { minLength: 2, maxLength: 4 });
  const property = fc.asyncProperty(paths, async (strains) => {
    const path = await drive(
      TAPE,
      strains.map((strain) => ({ strain })),
    );
    const most = (key) => Math.abs(peakOf(path, key).values[key]);
    expect(Math.max(most('s11') / 2199, most('s22') / 199, most('s12') / 154)).toBeLessThan(1.01);
    expect(path.every(({ values }, i) => values.damage >= (path[i - 1]?.values.damage ?? 0))).toBe(true);
  });
  await fc.assert(property, { seed: 58, numRuns: 20 });
});

test('it refuses a knee off the curve, and doubts what it cannot follow', () => {
  const knee = { stress: 30, strain: 0.03 };
  expect(refusal(() => parseMaterial({ ...FACETED, shearKnee: knee }))).toMatch(/shearKnee.*cannot bend/s);
  const { doubts } = materialModel(parseMaterial({ ...TAPE, shearPeakStrain: 0.022, shearKnee: knee }));
  expect(doubts.map(({ path }) => path)).toEqual([['shearPeakStrain'], ['shearKnee']]);
});
