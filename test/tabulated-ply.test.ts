/** MAT213 against its own input curves, and against its equations solved apart in 64 bits. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { materialModel } from '../src/materials/registry.ts';
import { elasticityAt, flowFactor } from '../src/materials/tabulated-ply/curves.ts';
import { T800 } from '../src/materials/tabulated-ply/example.ts';
import { BILINEAR_PLY, BILINEAR_TESTS, bilinearCurve, bilinearStress, SOFTENING_PLY } from './bilinear-ply.ts';
import { expectWithin, refusal } from './helpers.ts';
import { parseMaterial, stressesOf, useDriver } from './material-helpers.ts';

const drive = useDriver();
const STRESSES = ['s11', 's22', 's33', 's12', 's23', 's13'];
const PSI = 6.894757e-3;
const withTests = (tests, rest = {}) => ({ ...BILINEAR_PLY, tests: { ...BILINEAR_PLY.tests, ...tests }, ...rest });
const legOf = ([e11, e22, through, e12, e23, e13], rest = {}) => ({
  ...{ strain: [e11, e22, e12], through, shear: [e13, e23] },
  ...rest,
});
const along = (axis, change, rest = {}) =>
  legOf([0, 1, 2].map((i) => (i === axis ? change : null)).concat(0, 0, 0), rest);
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const times = ([d1, d2, d3, a12, a23, a13, ...shears], s) => [
  ...[dot([d1, a12, a13], s), dot([a12, d2, a23], s), dot([a13, a23, d3], s)],
  ...shears.map((term, i) => term * s[3 + i]),
];
const COMPLIANCE = [1 / 60000, 1 / 50000, 1 / 10000, -1e-6, -6e-6, -5e-6, 1 / 4000, 1 / 3000, 1 / 3500];

/** The driver cannot free a stress at 45 degrees, so these legs give the strains that the unit stress must bring. */
function legsOf(unit, [stress, slope, modulus]) {
  const [elastic, flow] = [times(COMPLIANCE, unit), times(Object.values(BILINEAR_PLY.flow), unit)];
  const rise = slope * (0.02 - stress / modulus);
  const plastic = (0.02 - (stress + rise) / modulus) / dot(unit, flow);
  return [
    legOf(
      elastic.map((strain) => stress * strain),
      { steps: 5 },
    ),
    legOf(
      elastic.map((strain, i) => rise * strain + plastic * flow[i]),
      { steps: 400 },
    ),
  ];
}

/** Each test's unit stress, and its effective plastic strain at a strain of 0.02. */
const ROUND_TRIPS = {
  tension1: [[1, 0, 0, 0, 0, 0], 0.015],
  tension2: [[0, 1, 0, 0, 0, 0], 0.013474],
  tension3: [[0, 0, 1, 0, 0, 0], 0.0089095],
  compression1: [[-1, 0, 0, 0, 0, 0], 0.0156],
  compression2: [[0, -1, 0, 0, 0, 0], 0.0139669],
  compression3: [[0, 0, -1, 0, 0, 0], 0.0045255],
  shear12: [[0, 0, 0, 1, 0, 0], 0.0027557],
  shear23: [[0, 0, 0, 0, 1, 0], 0.002082],
  shear13: [[0, 0, 0, 0, 0, 1], 0.0023912],
  offAxis12: [[0.5, 0.5, 0, 0.5, 0, 0], 0.008511],
  offAxis23: [[0, -0.5, -0.5, 0, -0.5, 0], 0.0057567],
  offAxis13: [[-0.5, 0, -0.5, 0, 0, -0.5], 0.006172],
};

test.each(Object.entries(ROUND_TRIPS))('it gives back %s', async (name, [unit, plasticStrain]) => {
  const measured = BILINEAR_TESTS[name];
  const start = measured[0] / measured[2];
  for (const setting of unit[2] || unit[4] || unit[5] ? ['solid'] : ['solid', 'plane']) {
    const path = await drive(BILINEAR_PLY, legsOf(unit, measured), setting);
    const errors = path.flatMap(({ values }, i) => {
      const stress = bilinearStress(measured, i < 5 ? (start * (i + 1)) / 5 : start + ((0.02 - start) * (i - 4)) / 400);
      return STRESSES.map((key, slot) => Math.abs((values[key] ?? 0) / stress - unit[slot]));
    });
    expect(Math.max(...errors)).toBeLessThan(0.005);
    expectWithin(path.at(-1).values.plasticStrain, plasticStrain, 0.002);
  }
});

test.each(['solid', 'plane'])('a free %s point contracts and warms as its flow says', async (setting) => {
  const material = { ...BILINEAR_PLY, heating: { specificHeat: '1000 J/kg', fraction: 0.9 } };
  const { strain, values } = (await drive(material, [along(0, 0.02)], setting)).at(-1);
  expectWithin(values.s11, 300, 1e-4);
  expectWithin(strain[1], -0.0048, 0.02);
  expectWithin(strain[3], -0.0075, 0.02);
  expectWithin(values.heating, 2.177, 0.005);
});

test('one large step in all six strains', async () => {
  const leg = legOf([0.003, 0.001, -0.002, 0.012, 0.004, -0.003], { steps: 1 });
  const [{ values }] = await drive(BILINEAR_PLY, [leg], 'solid');
  const expected = [109.27042, 48.12059, -3.25109, 39.65451, 9.91363, -8.63639];
  STRESSES.forEach((key, i) => expectWithin(values[key], expected[i], 1e-4));
  expectWithin(values.plasticStrain, 0.00158539, 1e-4);
});

test("with von Mises' coefficients it is von Mises' plasticity", async () => {
  const hardening = (modulus, factor) => [
    {
      curve: [
        [0, 0],
        ...[0, 0.1].map((p) => [(250 + 1000 * p) / factor / modulus + factor * p, (250 + 1000 * p) / factor]),
      ],
    },
  ];
  const names = Object.keys(BILINEAR_TESTS);
  const material = {
    ...{ ...BILINEAR_PLY, poissonsRatio12: 0.3 },
    tests: Object.fromEntries(
      names.map((name) => [
        name,
        name.startsWith('shear') ? hardening(200000 / 2.6, Math.sqrt(3)) : hardening(200000, 1),
      ]),
    ),
    flow: { h11: 1, h22: 1, h33: 1, h12: -0.5, h23: -0.5, h13: -0.5, h44: 3, h55: 3, h66: 3 },
  };
  expect(materialModel(parseMaterial(material)).doubts).toEqual([]);
  const [{ values }] = await drive(material, [legOf([0.01, 0, 0, 0, 0, 0], { steps: 1 })], 'solid');
  expectWithin(values.plasticStrain, 0.00555924, 1e-4);
  [1837.0395, 1581.4803, 1581.4803].forEach((stress, i) => expectWithin(values[STRESSES[i]], stress, 1e-4));
});

test("the guide's T800/F3900 card has its stiffness and its flow", async () => {
  const tape = { ...T800.parameters, failure: undefined };
  const columns = [
    [24505410, 930008, 1069920],
    [930008, 1389240, 634987],
    [1069920, 634987, 1273647],
  ];
  for (const [axis, column] of columns.entries()) {
    const leg = legOf(
      [0, 1, 2, 3, 4, 5].map((i) => (i === axis ? 1e-4 : 0)),
      { steps: 1 },
    );
    const [{ values }] = await drive(tape, [leg], 'solid');
    column.forEach((term, i) => expectWithin(values[STRESSES[i]], 1e-4 * PSI * term, 3e-4));
  }
  const ply = parseMaterial(tape);
  const { moduli } = elasticityAt(ply, 20);
  [1495429, 1026177, 968086].forEach((modulus, i) => expectWithin(moduli[9 + i], PSI * modulus, 1e-4));
  const factors = {
    shear12: 2.05888,
    shear23: 3.9128,
    shear13: 2.31771,
    offAxis12: 1.14444,
    offAxis23: 1.98482,
    offAxis13: 1.26212,
  };
  for (const [name, factor] of Object.entries(factors)) expectWithin(flowFactor(ply, name), factor, 1e-5);

  expectWithin((await drive(tape, [along(0, 0.0156, { steps: 1 })], 'plane'))[0].values.s11, 2523.3, 1e-3);
  const { strain, values } = (await drive(tape, [along(1, -0.04)], 'plane')).at(-1);
  const elastic = values.s22 / (1066e3 * PSI);
  expectWithin((strain[3] + 0.4844 * elastic) / (strain[1] - elastic), -0.776, 0.005);
});

test('each direction has its own modulus in compression', async () => {
  const material = withTests({ compression1: [{ curve: bilinearCurve([160, 6000, 40000]) }] });
  const path = await drive(material, [along(0, 0.002, { steps: 3 }), along(0, -0.004, { steps: 3 })], 'plane');
  [120, -80].forEach((stress, i) => expectWithin(path[3 * i + 2].values.s11, stress, 1e-4));
});

const shearAt = (stress, rest) => ({ curve: bilinearCurve([stress, 0, 4000]), ...rest });
const sheared = async (material, rate = 1) =>
  (await drive(material, [legOf([0, 0, 0, 0.1, 0, 0], { duration: 100 / rate })], 'plane')).at(-1).values;

test('it reads its curves between rates and temperatures, and holds them outside', async () => {
  const shear12 = [
    shearAt(50, { rate: '1 /s' }),
    shearAt(70, { rate: '101 /s' }),
    shearAt(30, { rate: '1 /s', temperature: 120 }),
    shearAt(42, { rate: '201 /s', temperature: 120 }),
  ];
  for (const [rate, rest, stress] of [
    [0.1, {}, 50],
    [51, {}, 60],
    [1000, { temperature: -40 }, 70],
    [51, { temperature: 120 }, 33],
    [51, { temperature: 45 }, 0.75 * 60 + 0.25 * 33],
    [Math.sqrt(101), { logarithmicRates: true }, 60],
  ]) {
    expectWithin((await sheared(withTests({ shear12, offAxis12: undefined }, rest), rate)).s12, stress, 1e-4);
  }
});

test('its own heat softens it', async () => {
  const heating = { specificHeat: '0.05 J/g', fraction: 1 };
  const shear12 = [shearAt(50), shearAt(30, { temperature: 120 })];
  const { s12 } = await sheared(withTests({ shear12, offAxis12: undefined }, { heating }));
  expectWithin(s12, 50 * Math.exp((-0.2 * (0.1 - s12 / 4000)) / (1.55e-3 * 50)), 0.003);
});

const ramp = (from, to, lost) => [
  [from, 0],
  [to, lost],
];

test('damage keeps the curve, and lowers the slopes of unloading and of the stiffness that it is coupled to', async () => {
  const damage = [
    { test: 'compression2', curve: ramp(0.003, 0.02, 0.2) },
    { test: 'compression2', lowers: 'shear12', curve: ramp(0.003, 0.02, 0.5) },
    { test: 'tension1', lowers: 'compression2', curve: ramp(0.004, 0.005, 0.5) },
  ];
  const material = { ...BILINEAR_PLY, damage, referenceSize: 1 };
  const legs = [
    along(1, -0.02, { steps: 100 }),
    along(1, 0.005875, { steps: 2 }),
    legOf([0, 0, 0, 0.001, 0, 0], { steps: 1 }),
  ];
  const path = await drive(material, legs, 'plane');
  expectWithin(path[49].values.s22, -185, 0.001);
  expectWithin(path[99].values.s22, -235, 0.001);
  expectWithin(path[100].values.s22, -235 / 2, 0.002);
  expect(Math.abs(path[101].values.s22)).toBeLessThan(0.3);
  expectWithin(path[102].values.s12, 2, 0.002);
});

test.each([0.5, 1, 2, 8])(
  'a falling curve takes the same energy for each area in an element of %f mm',
  async (size) => {
    const material = { ...SOFTENING_PLY, poissonsRatio12: 0, flow: { ...BILINEAR_PLY.flow, h12: 0 }, referenceSize: 1 };
    const leg = legOf([0.07 / Math.min(size, 2), 0, 0, 0, 0, 0], { steps: 700, size: [size, size, 1] });
    const path = await drive(material, [leg], 'plane');
    const energy = size * path[0].strain[0] * path.reduce((sum, { values }) => sum + values.s11, 0);
    expectWithin(energy, 100 / 300 + 250 / 60 + 157.5 * 0.04, 0.01);
    expect(path.at(-1).failed).toBe(true);
  },
);

const elasticIn = (names) => ({
  ...BILINEAR_PLY,
  flow: {},
  tests: Object.fromEntries(
    Object.entries(BILINEAR_TESTS)
      .filter(([name]) => names.test(name))
      .map(([name, [, , modulus]]) => [name, [{ curve: ramp(0, 1, modulus) }]]),
  ),
});

test.each([
  [[1, 0, 0], 2000],
  [[-1, 0, 0], 1000],
  [[0, 1, 0], 50],
  [[0, -1, 0], 200],
  [[0, 0, 1], 80],
  [[0.5, 0.5, 0.5], 81.185],
  [[-0.5, -0.5, -0.5], 197.334],
  [[1, 1, 0], 51.726],
  [[-1, -1, 0], 206.924],
])("Tsai and Wu's criterion fails the stress %j at %f", async ([s11, s22, s12], strength) => {
  const failure = {
    ...{ type: 'tsai-wu', tensileStrength1: 2000, compressiveStrength1: 1000, shearStrength12: 80 },
    ...{ tensileStrength2: 50, compressiveStrength2: 200 },
  };
  const strains = times(COMPLIANCE, [s11, s22, 0, s12, 0, 0]);
  const legs = [0.9999, 0.0002].map((share) =>
    legOf(
      strains.map((strain) => share * strength * strain),
      { steps: 1 },
    ),
  );
  const path = await drive({ ...elasticIn(/n[12]|r12/), failure }, legs, 'plane');
  expect(path.map(({ failed }) => failed)).toEqual([false, true]);
});

test('the tabulated criterion reads its limits at the stress, and adds its two shares', async () => {
  const strains = [0.01, 0.005, 0, 0.04, 0, 0.02];
  const fails = async (failure, change = strains) =>
    (
      await drive(
        { ...elasticIn(/^[tcs]/), failure: { type: 'tabulated', ...failure }, rateFilter: 0.5 },
        [legOf(change, { steps: 1 })],
        'solid',
      )
    )[0].failed;
  const limit = (from, to = from, stress = 0) => ({
    stress,
    curve: [
      [0, from],
      [180, to],
    ],
  });
  const shares = { inPlane: [limit(0.0304138 / 0.6)], outOfPlane: [limit(0.02 / Math.SQRT2 / 0.8001)] };
  expect([await fails({ ...shares, exponent: 2 }), await fails(shares)]).toEqual([true, false]);
  expect(await fails({ ...shares, exponent: 2.01 })).toBe(false);

  const turned = times(COMPLIANCE, [100, -30, 0, 40, 0, 0]);
  const size = Math.hypot(turned[0], turned[1], turned[3] / Math.SQRT2);
  for (const margin of [0.999, 1.001]) {
    const middle = (margin * size) / (1 + 126.87 / 180);
    const inPlane = [limit(0.5 * middle, middle, 0), limit(1.5 * middle, 3 * middle, 200)];
    expect(await fails({ inPlane }, turned)).toBe(margin < 1);
  }
});

test('the rate filter delays a jump in rate', async () => {
  const shear12 = [shearAt(50), shearAt(70, { rate: '1000 /s' })];
  const failure = {
    type: 'tabulated',
    inPlane: [
      {
        stress: 0,
        curve: [
          [0, 1],
          [180, 1],
        ],
      },
    ],
  };
  const material = withTests({ shear12, offAxis12: undefined }, { rateFilter: 0.5, failure });
  const path = await drive(material, [legOf([0, 0, 0, 0.06, 0, 0], { duration: 0.06, steps: 3 })], 'solid');
  [60, 65, 67.5].forEach((stress, i) => expectWithin(path[i].values.s12, stress, 1e-4));
});

test('on any path the stresses stay bounded and the plastic strain never falls', async () => {
  const change = fc.double({ min: -0.03, max: 0.03, noNaN: true });
  const paths = fc.array(fc.array(change, { minLength: 6, maxLength: 6 }), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(paths, async (strains) => {
    const path = await drive(
      BILINEAR_PLY,
      strains.map((strain) => legOf(strain, { steps: 60 })),
      'solid',
    );
    expect(Math.max(...path.flatMap(stressesOf))).toBeLessThan(4000);
    expect(path.every(({ values }, i) => values.plasticStrain >= (path[i - 1]?.values.plasticStrain ?? 0))).toBe(true);
  });
  await fc.assert(property, { seed: 213, numRuns: 10 });
});

test.each([
  [{ ...BILINEAR_PLY, damage: [{ test: 'compression2', curve: ramp(0.003, 0.02, 0.77) }] }, /plastic strain falls/],
  [{ ...SOFTENING_PLY, damage: [], failureDamage: undefined }, /undamaged stress falls/],
  [{ ...BILINEAR_PLY, flow: { h11: 1, h12: -0.3 } }, /negative plastic work/],
  [{ ...BILINEAR_PLY, poissonsRatio23: 3 }, /unstable/],
  [withTests({ shear12: [shearAt(50), shearAt(60)] }), /earlier curve/],
  [withTests({ shear12: [{ curve: ramp(0.01, 0.02, 50) }] }), /not \[0, 0\]/],
])('bad input %# is refused', (material, message) => {
  expect(refusal(() => parseMaterial(material))).toMatch(message);
});

test('it says when the surface is not convex, though each pair of axes is', () => {
  const doubts = (material) => materialModel(parseMaterial(material)).doubts.map(({ cause }) => cause);
  const longer = (plastic) => {
    const [stress, slope, modulus] = BILINEAR_TESTS.offAxis12;
    const strain = stress / modulus + (1.3784 * plastic) / (1 - slope / modulus);
    const end = [strain, bilinearStress(BILINEAR_TESTS.offAxis12, strain)];
    return withTests({ offAxis12: [{ curve: [...bilinearCurve(BILINEAR_TESTS.offAxis12), end] }] });
  };
  expect(doubts(longer(0.02))).toEqual([]);
  expect(doubts(longer(0.025))).toEqual([expect.stringMatching(/no convex yield surface.*0\.025/)]);
});

test('it says when damage has no plastic strain to grow with', () => {
  const damage = [{ test: 'tension1', curve: ramp(0.01, 0.02, 0.9) }];
  const { doubts } = materialModel(parseMaterial({ ...T800.parameters, damage }));
  expect(doubts).toContainEqual(expect.objectContaining({ path: ['damage', 0] }));
  expect(materialModel(parseMaterial(SOFTENING_PLY)).doubts.filter(({ path }) => path[0] === 'damage')).toEqual([]);
});
