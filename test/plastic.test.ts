import fc from 'fast-check';
import { expect, test } from 'vitest';
import { materialModel } from '../src/materials/registry.ts';
import { expectWithin } from './helpers.ts';
import { METAL, parseMaterial, pull, pullAt, STEEL_1018, useDriver, vonMises } from './material-helpers.ts';

const drive = useDriver();
const SETTINGS = ['plane', 'solid', 'fibre'];

// Krieg and Key's mixed hardening in closed form.
test.each([
  [1, -385.117, 0.294223],
  [0.5, -459.948, 0.293849],
  [0, -534.779, 0.293475],
])(
  'with a kinematic fraction of %f, a bar pulled to 0.1 and pushed to -0.1 ends at %f MPa',
  async (kinematicFraction, stress, strain) => {
    for (const setting of SETTINGS) {
      const path = await drive({ ...STEEL_1018, kinematicFraction }, [pull(0.1), pull(-0.2)], setting);
      expectWithin(path[199].strain[3], (-0.27 * 385.117) / 200000 - 0.098074 / 2, 0.001);
      expectWithin(path[199].values.s11, 385.117, 0.001);
      expectWithin(path[199].values.plasticStrain, 0.098074, 0.001);
      expectWithin(path.at(-1).values.s11, stress, 0.001);
      expectWithin(path.at(-1).values.plasticStrain, strain, 0.001);
    }
  },
);

test('one step has the deviator of 0.01 in uniaxial strain', async () => {
  // Uniaxial strain gives 1658.667 MPa along and 1344.579 MPa across. Less that pressure, it is a plane stress state.
  const lateral = 1344.579 / (3 * 144928);
  const [{ values, strain }] = await drive(STEEL_1018, [{ strain: [0.01 - lateral, -lateral, 0], steps: 1 }]);
  expectWithin(values.s11, 1658.667 - 1344.579, 0.001);
  expectWithin(values.plasticStrain, 0.00533703, 0.001);
  expectWithin(strain[3], -lateral, 0.001);
});

test('a solid in uniaxial strain has that pressure too', async () => {
  const [{ values }] = await drive(STEEL_1018, [{ strain: [0.01, 0, 0], steps: 1 }], 'solid');
  expectWithin(values.s11, 1658.667, 1e-4);
  expectWithin(values.s22, 1344.579, 1e-4);
  expectWithin(values.s33, 1344.579, 1e-4);
  expectWithin(values.plasticStrain, 0.00533703, 1e-4);
});

test('a solid reversed along 33 does as it does along 11', async () => {
  const legs = [0.1, -0.2].map((through) => ({ strain: [null, null, 0], through }));
  const { values } = (await drive({ ...STEEL_1018, kinematicFraction: 0.5 }, legs, 'solid')).at(-1);
  expectWithin(values.s33, -459.948, 0.001);
  expectWithin(values.plasticStrain, 0.293849, 0.001);
});

// Hill, The Mathematical Theory of Plasticity (1950), IV.5: a thin tube stretched to yield and then twisted.
test('a fibre that is stretched to yield and then sheared trades its tension for shear', async () => {
  const material = { ...METAL, poissonsRatio: 0.4999, yieldStress: 310 };
  const [G, k] = [200000 / 3, 310 / Math.sqrt(3)];
  const twist = { strain: [0, 0, (1.2 * k) / G], shear: [(1.6 * k) / G, 0], steps: 1000 };
  const { values } = (await drive(material, [pull(0.002), twist], 'fibre')).at(-1);
  expectWithin(values.s11, 310 / Math.cosh(2), 0.003);
  expectWithin(values.s12, 0.6 * k * Math.tanh(2), 0.003);
  expectWithin(values.s13, 0.8 * k * Math.tanh(2), 0.003);
});

test('a fibre that flows in tension and shear together has its strain along the normal', async () => {
  const { values } = (await drive({ ...METAL, yieldStress: 310 }, [{ strain: [0.05, 0, 0.1] }], 'fibre')).at(-1);
  // Shear strain over axial strain is 3 x shear stress over axial stress.
  expectWithin(values.s12 / values.s11, 2 / 3, 0.001);
  expectWithin(vonMises(values), 310, 0.001);
});

test('is elastic in plane stress below yield', async () => {
  const { values, strain } = (await drive(STEEL_1018, [pull(0.001)])).at(-1);
  expectWithin(values.s11, 200, 1e-4);
  expectWithin(strain[1], -0.00027, 1e-3);
  expectWithin(strain[3], -0.00027, 1e-3);
  expect(values.plasticStrain).toBe(0);
});

test.each([
  ['equal tension', { strain: [0.05, 0.05, 0] }, 's11', 1],
  ['plane strain', { strain: [0.05, 0, 0] }, 's11', 2 / Math.sqrt(3)],
  ['shear', { strain: [0, 0, 0.05] }, 's12', 1 / Math.sqrt(3)],
  ['transverse shear', { strain: [0, 0, 0], shear: [0.05, 0] }, 's13', 1 / Math.sqrt(3)],
])("flows on von Mises' surface in %s", async (_, leg, key, ratio) => {
  expectWithin((await drive({ ...METAL, yieldStress: 310 }, [leg])).at(-1).values[key], 310 * ratio, 0.001);
});

test("follows Swift's law above the yield stress", async () => {
  const swift = { strength: 1030, strainOffset: 0.0005, exponent: 0.165 };
  const path = await drive({ ...METAL, yieldStress: 360, swift }, [
    pull(0.01, { steps: 500 }),
    pull(0.5, { steps: 1000 }),
  ]);
  for (const { values } of path.filter(({ values }) => values.plasticStrain > 0)) {
    expectWithin(values.s11, Math.max(360, 1030 * (0.0005 + values.plasticStrain) ** 0.165), 0.001);
  }
  expect(path.at(-1).values.plasticStrain).toBeGreaterThan(0.5);
});

// On first loading, kinematic hardening must give the curve itself, in steps as large as a blow's.
const toEnd = (p) => 300 + (100 * (p - 1e-4)) / 0.1999;
const curveFrom = (first) => ({ curve: [0, 1e-4, 0.2].map((strain, i) => [strain, [first, 300, 400][i]]) });
const SWIFT = { yieldStress: 200, swift: { strength: 646, strainOffset: 0.025, exponent: 0.227 } };

test.each([
  ['a sharp knee', curveFrom(250), toEnd],
  ['an upper yield point', curveFrom(350), toEnd],
  ["Swift's law that starts above the yield stress", SWIFT, (p) => 646 * (0.025 + p) ** 0.227],
])('kinematic hardening follows %s', async (_, law, stressAt) => {
  const { values } = (await drive({ ...METAL, ...law, kinematicFraction: 1 }, [pull(0.1, { steps: 100 })])).at(-1);
  expect(values.plasticStrain).toBeGreaterThan(0.09);
  expectWithin(values.s11, stressAt(values.plasticStrain), 0.001);
});

test("a plastic hinge yields where Swift's law starts", () =>
  expectWithin(materialModel(parseMaterial({ ...METAL, ...SWIFT })).hinge.yieldStress, 279.62, 1e-4));

test('follows a curve, and goes on along its last segment', async () => {
  const curve = [
    [0, 207],
    [0.08, 250],
    [0.16, 275],
    [0.4, 290],
  ];
  const path = await drive({ ...METAL, curve }, [pull(0.7, { steps: 1400 })]);
  for (const [strain, stress] of [
    [0.04, 228.5],
    [0.12, 262.5],
    [0.28, 282.5],
    [0.64, 305],
  ]) {
    expectWithin(path.find(({ values }) => values.plasticStrain >= strain).values.s11, stress, 0.002);
  }
});

test.each([
  [0.001, 1.12011],
  [1, 1.47818],
  [40, 2],
  [1280, 3],
])("Cowper and Symonds' factor at %f /s is %f", async (rate, factor) => {
  // In flow at constant volume, sqrt(D : D) is sqrt(3/2) times the axial rate.
  for (const [on, axial] of [
    ['plastic', rate],
    ['total', rate / Math.sqrt(1.5)],
  ]) {
    const material = { ...METAL, yieldStress: 310, cowperSymonds: { rate: '40 /s', exponent: 5, on } };
    for (const setting of SETTINGS) {
      const path = await drive(material, [pullAt(0.1, axial)], setting);
      expectWithin(path.at(-1).values.s11, 310 * factor, 0.001);
    }
  }
});

test('a point fails at the failure strain and stays failed', async () => {
  const path = await drive({ ...STEEL_1018, failureStrain: 0.2 }, [pull(0.3, { steps: 600 }), pull(-0.3)]);
  const failure = path.findIndex(({ failed }) => failed);
  expectWithin(path[failure].values.plasticStrain, 0.2, 0.005);
  expect(path.slice(failure).every(({ failed, values }) => failed && values.s11 === 0)).toBe(true);
});

test.each(SETTINGS)(
  'on any %s path, stress stays within the yield surface and plastic strain never falls',
  async (setting) => {
    const change = fc.double({ min: -0.05, max: 0.05, noNaN: true });
    const leg = fc.record({
      strain: fc.tuple(change, change, change),
      shear: fc.tuple(change, change),
      through: change,
      steps: fc.integer({ min: 1, max: 20 }),
    });
    const property = fc.asyncProperty(fc.array(leg, { minLength: 1, maxLength: 6 }), async (legs) => {
      let before = 0;
      for (const { values } of await drive(STEEL_1018, legs, setting)) {
        const { plasticStrain } = values;
        const effective = vonMises(values);
        const flow = 310 + 765.922 * plasticStrain;
        expect(plasticStrain).toBeGreaterThanOrEqual(before);
        expect(effective).toBeLessThan(1.0001 * flow);
        if (plasticStrain > before) expectWithin(effective, flow, 1e-4);
        before = plasticStrain;
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  },
);

test('the rate term can scale the initial yield stress alone', async () => {
  const cowperSymonds = { rate: '40 /s', exponent: 5, scales: 'yieldStress' };
  const { values } = (await drive({ ...STEEL_1018, cowperSymonds }, [pull(0.4, { duration: 10 })])).at(-1);
  expectWithin(values.s11, 2 * 310 + 765.922 * values.plasticStrain, 0.001);
});
