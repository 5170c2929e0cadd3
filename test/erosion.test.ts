/** The criteria of *MAT_ADD_EROSION, each against the strain at which a closed form meets it. */
import { expect, test } from 'vitest';
import { materialModel } from '../src/materials/registry.ts';
import { describeProblem } from '../src/scene/problems.ts';
import { block, expectWithin, modelOf, refusal, sceneOf, solid, STEEL } from './helpers.ts';
import { METAL, parseMaterial, pull, SAMPLES, stressesOf, useDriver } from './material-helpers.ts';

const drive = useDriver();
const [E, NU] = [STEEL.youngsModulus, STEEL.poissonsRatio];
const G = E / (2 * (1 + NU));

/** All are given in every test, so that the tests share their kernels. */
const OUT_OF_REACH = {
  ...{ maxPressure: 1e9, minPressure: -1e9, maxPrincipalStress: 1e9, vonMisesStress: 1e9 },
  ...{ maxPrincipalStrain: 9, minPrincipalStrain: -9, maxShearStrain: 9, effectiveStrain: 9, volumetricStrain: 9 },
  ...{ majorStrain: 9, time: 1e9 },
};

/** The share of the leg at which the point fails. It must then carry nothing, even when the leg is undone. */
async function failure(material, leg, setting) {
  const undone = { strain: leg.strain.map((change) => change && -change), steps: 10 };
  const { steps = 500 } = leg;
  const path = await drive(material, [{ ...leg, steps }, undone], setting);
  const first = path.findIndex(({ failed }) => failed);
  expect(path.slice(first).every((point) => point.failed && !stressesOf(point).some(Boolean))).toBe(true);
  return (first + 0.5) / steps;
}
const elasticFailure = (limits, leg, setting) =>
  failure({ ...STEEL, erosion: { ...OUT_OF_REACH, ...limits } }, leg, setting);

// Each limit is the measure's value in a bar at a strain of 0.01, or -0.01.
test.each([
  ['maxPressure', (E * 0.01) / 3, -1],
  ['minPressure', (-E * 0.01) / 3, 1],
  ['maxPrincipalStress', E * 0.01, 1],
  ['vonMisesStress', E * 0.01, -1],
  ['maxPrincipalStrain', 0.01, 1],
  ['maxPrincipalStrain', NU * 0.01, -1],
  ['minPrincipalStrain', -0.01, -1],
  ['majorStrain', 0.01, 1],
  ['maxShearStrain', ((1 + NU) * 0.01) / 2, 1],
  ['effectiveStrain', (2 * (1 + NU) * 0.01) / 3, 1],
  ['volumetricStrain', (1 - 2 * NU) * 0.01, 1],
  ['volumetricStrain', -(1 - 2 * NU) * 0.01, -1],
  ['time', 0.5, 1],
])('a bar fails at a %s of %f', async (name, limit, sign) => {
  for (const setting of ['plane', 'solid', 'fibre']) {
    expectWithin(await elasticFailure({ [name]: limit }, pull(0.02 * sign), setting), 0.5, 0.003);
  }
});

// The strain is 0.009 (a a - b b / 3) for a = (1, 2, 2) / 3 and b = (2, 1, -2) / 3: principal values 0.009, 0 and -0.003.
test.each([
  ['maxPrincipalStrain', 0.009],
  ['majorStrain', 0.009],
  ['minPrincipalStrain', -0.003],
  ['maxShearStrain', 0.006],
  ['effectiveStrain', Math.sqrt((2 / 3) * (0.007 ** 2 + 0.002 ** 2 + 0.005 ** 2))],
  ['maxPrincipalStress', 2 * G * (0.009 + (0.006 * NU) / (1 - 2 * NU))],
  ['vonMisesStress', 2 * G * Math.sqrt(1.5 * (0.007 ** 2 + 0.002 ** 2 + 0.005 ** 2))],
])('%s does not depend on the axes', async (name, value) => {
  const [a, b] = [
    [1, 2, 2],
    [2, 1, -2],
  ];
  const e = (i, j) => 0.001 * (a[i] * a[j] - (b[i] * b[j]) / 3) * (i === j ? 1 : 2);
  const leg = { strain: [e(0, 0), e(1, 1), e(0, 1)], through: e(2, 2), shear: [e(0, 2), e(1, 2)] };
  expectWithin(await elasticFailure({ [name]: 0.8 * value }, leg, 'solid'), 0.8, 0.003);
});

const UNREACHED = {
  ...{ thinningStrain: 9, majorStrain: 9 },
  formingLimit: [-0.5, 0.5].map((minor) => [minor, 9]),
};
const sheetFailure = (limits, strain) =>
  failure({ ...METAL, youngsModulus: 1e5, yieldStress: 1, erosion: { ...UNREACHED, ...limits } }, { strain }, 'plane');

test('a sheet fails by its thinning, or by its major strain in the plane, but not by thickening', async () => {
  expectWithin(await sheetFailure({ thinningStrain: 0.2 }, [0.3, 0.1, 0.2]), 0.5, 0.003);
  // The major strain is -0.2 + 0.25, while it thickens by 0.4.
  expectWithin(await sheetFailure({ thinningStrain: 0.01, majorStrain: 0.025 }, [-0.05, -0.35, 0.4]), 0.5, 0.003);
});

test.each([
  [-0.1, 0.45],
  [0, 0.3],
  [0.1, 0.35],
  [0.3, 0.4],
])('a sheet meets its forming limit at the engineering strains %f and %f, in any axes', async (...limit) => {
  const formingLimit = [-0.2, 0, 0.2].map((minor, i) => [minor, [0.6, 0.3, 0.4][i]]);
  const [minor, major] = limit.map((strain) => 2 * Math.log(1 + strain));
  const strain = [0.36 * major + 0.64 * minor, 0.64 * major + 0.36 * minor, 0.96 * (major - minor)];
  expectWithin(await sheetFailure({ formingLimit }, strain), 0.5, 0.003);
});

test('the limits of a sheet are refused in a solid', () => {
  const scene = {
    materials: { steel: { ...STEEL, erosion: { thinningStrain: 0.2 } } },
    parts: { cube: { shape: block(1, 1, 1, 1), section: solid() } },
    endTime: 1,
  };
  expect(refusal(() => modelOf(scene))).toMatch(/works only in shells/);
});

test.each([
  ['orthotropic', { thinningStrain: 0.2 }, /erosion.thinningStrain: this material does not thin/],
  ['cohesive', { maxShearStrain: 0.2 }, /erosion.maxShearStrain: .*separation in mm/],
  ['cohesive', { timeStepFraction: 0.2 }, /erosion.timeStepFraction: it has no effect/],
])('%s warns of %o', (type, erosion, message) => {
  const material = { ...SAMPLES.find((sample) => sample.type === type), erosion };
  expect(sceneOf({ materials: { material }, parts: {}, endTime: 1 }).warnings.map(describeProblem)).toEqual([
    expect.stringMatching(message),
  ]);
});

test('a point waits for as many criteria as are asked for', async () => {
  const limits = { maxPrincipalStrain: 0.004, vonMisesStress: E * 0.01, time: 0.9, criteria: 2 };
  expectWithin(await elasticFailure(limits, pull(0.02), 'plane'), 0.5, 0.003);
});

test('plastic strain is a criterion', async () => {
  const material = { ...METAL, yieldStress: 400, erosion: { plasticStrain: 0.008 } };
  expectWithin(await failure(material, pull(0.02), 'plane'), 0.5, 0.003);
});

test("a shell's ply is judged in plane stress, and keeps its own failure", async () => {
  const ply = {
    ...{ type: 'enhanced-composite', density: 1e-3, modulus1: 5e4, modulus2: 5e4, modulus3: 5e4, shearModulus12: 2e4 },
    ...{ poissonsRatio12: 0.25, tensileStrength1: 900, tensileStrength2: 900, shearStrength: 90, tensileStrain1: 0.01 },
    ...{ compressiveStrength1: 900, compressiveStrength2: 900, erosion: { maxPressure: 500 / 3, effectiveStrain: 9 } },
  };
  expectWithin(await failure(ply, pull(-0.02), 'plane'), 0.5, 0.003);
  expectWithin(await failure(ply, pull(0.02), 'plane'), 0.5, 0.003);
});

test('a material keeps only the history that its criteria need, and a hinge says what it leaves out', () => {
  const modelWith = (erosion) => materialModel(parseMaterial({ ...STEEL, erosion }));
  const { wgsl } = modelWith(undefined);
  expect(modelWith({ timeStep: '1e-7 s', timeStepFraction: 0.1 })).toMatchObject({
    ...{ wgsl, state: [], canFail: true, failureStep: expect.closeTo(1e-4, 12), failureStepFraction: 0.1 },
  });
  expect(modelWith({ vonMisesStress: 1 })).toMatchObject({
    state: ['eroded'],
    canFail: true,
    hinge: { leavesOut: 'erosion' },
  });
  expect(modelWith({ volumetricStrain: 1 }).state).toHaveLength(2);
});

test.each([
  [{ time: 1, criteria: 2 }, /erosion.criteria: it is more than the 1 given/],
  [{ minPressure: 100 }, /erosion.minPressure: an unloaded point/],
  [{ volumetricStrain: 0 }, /erosion.volumetricStrain: an unloaded point/],
  [{ minPrincipalStrain: 0.1 }, /erosion.minPrincipalStrain/],
  [{ plasticStrain: 0.1 }, /erosion.plasticStrain: a material of type "elastic" has none/],
  [{ maxPresure: 1 }, /maxPressure/],
])('refuses %o', (erosion, message) => {
  expect(refusal(() => parseMaterial({ ...STEEL, erosion }))).toMatch(message);
});
