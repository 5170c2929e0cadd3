/** The power laws and MAT19, against their flow stresses. */
import { describe, expect, test } from 'vitest';
import { materialModel } from '../src/materials/registry.ts';
import { plate, read } from './deck-helpers.ts';
import { expectWithin, refusal } from './helpers.ts';
import { METAL, parseMaterial, pullAt, stressesOf, useDriver } from './material-helpers.ts';

const drive = useDriver();
const CASES = ['plane', 'solid'].flatMap((setting) => ['plastic', 'total'].map((rateOn) => [rateOn, setting]));

/** At this effective rate in 1/s. */
const shearAt = (strain, rate) => ({ strain: [0, 0, strain], duration: (1000 * strain) / (Math.sqrt(3) * rate) });

test.each([
  [0, (210e3 / 600) ** (1 / (0.2 - 1))],
  [0.01, 0.01],
  [0.3, (300 / 600) ** 5],
])("MAT18 with a SIGY of %f follows its power law, times Cowper and Symonds' factor", async (sigy, offset) => {
  const { materials } = read(plate({ material: `*MAT_018|1,7.85e-6,210,0.3,0.6,0.2,0.04,5|${sigy},1,0` }));
  const { values } = (await drive(Object.values(materials)[0], [pullAt(0.3, 40)])).at(-1);
  expectWithin(values.s11, 2 * 600 * (offset + values.plasticStrain) ** 0.2, 0.003);
});

describe('the rate-sensitive power law', () => {
  const law = { ...METAL, type: 'rate-power-law', strength: 500, referenceRate: '2 /s', leastRate: '0.01 /s' };

  test.each(CASES)('follows the %s rate in a %s: in tension, reversed and in shear', async (rateOn, setting) => {
    for (const [strainExponent, rateExponent, rate] of [
      [0.2, 0.05, 100],
      [0.2, 0.05, 1e-4],
      [0, 0.5, 0.1],
    ]) {
      const material = { ...law, strainExponent, rateExponent, rateOn };
      const flow = ({ plasticStrain }) =>
        500 * plasticStrain ** strainExponent * (Math.max(rate, 0.01) / 2) ** rateExponent;
      const path = await drive(material, [pullAt(0.2, rate), pullAt(-0.2, rate), shearAt(0.3, rate)], setting);
      expectWithin(path[199].values.s11, flow(path[199].values), 0.002);
      expectWithin(path[399].values.s11, -flow(path[399].values), 0.002);
      expectWithin(Math.sqrt(3) * path[599].values.s12, flow(path[599].values), 0.002);
    }
  });

  test('with a rate exponent of 1, relaxes as a Maxwell body', async () => {
    // 500 MPa at 2 /s is a viscosity of 2.5e5 MPa ms, so the time constant is 1.25 ms.
    const material = { ...law, strainExponent: 0, rateExponent: 1 };
    const path = await drive(material, [pullAt(0.01, 1), { strain: [0, null, 0], duration: 1.25 }]);
    expectWithin(path.at(-1).values.s11, path[199].values.s11 / Math.E, 0.005);
  });
});

describe('rate-dependent plasticity', () => {
  const line = (slow, fast) => [
    ['1 /s', slow],
    ['101 /s', fast],
  ];
  const steel = { ...METAL, type: 'rate-dependent-plastic', yieldByRate: line(300, 500) };

  test.each(CASES)('reads its yield stress and tangent at the %s rate in a %s', async (rateOn, setting) => {
    const material = { ...steel, tangentByRate: line(200, 600), rateOn };
    for (const [rate, start, tangent] of [
      [0.1, 300, 200],
      [51, 400, 400],
      [1000, 500, 600],
    ]) {
      const flow = ({ plasticStrain }) => start + (plasticStrain * 2e5 * tangent) / (2e5 - tangent);
      const path = await drive(material, [pullAt(0.2, rate), pullAt(-0.2, rate), shearAt(0.3, rate)], setting);
      expectWithin(path[199].values.s11, flow(path[199].values), 0.002);
      expectWithin(path[399].values.s11, -flow(path[399].values), 0.002);
      expectWithin(Math.sqrt(3) * path[599].values.s12, flow(path[599].values), 0.002);
    }
  });

  test('takes its modulus at the rate, and its time step from the stiffest', async () => {
    const material = { ...steel, modulusByRate: line(1e5, 3e5) };
    const { values } = (await drive(material, [shearAt(0.001, 26)], 'solid')).at(-1);
    expectWithin(values.s12, (0.001 * 1.5e5) / (2 * 1.27), 0.001);
    expectWithin(materialModel(parseMaterial(material)).modulus, 3e5 / (1 - 0.27 ** 2), 1e-9);
  });

  test.each([
    [76, 26, 2.5e5, 2.5e5],
    [26, 76, 1.5e5, 2.5e5],
    [26, 26, 1.5e5, 1.5e5],
  ])('loaded at %i /s and unloaded at %i /s, its moduli are %d and %d MPa', async (loading, unloading, up, down) => {
    const back = { ...shearAt(0.0005, unloading), strain: [0, 0, -0.0005] };
    const path = await drive({ ...steel, modulusByRate: line(1e5, 3e5) }, [shearAt(0.001, loading), back], 'solid');
    expectWithin(path.at(-1).values.s12, (0.001 * up - 0.0005 * down) / (2 * 1.27), 0.001);
  });

  // At 51 /s the flow stress is 400 + 1000 x plastic strain, and the largest principal stress in shear is that over root 3.
  test.each([
    ['vonMisesStress', line(450, 550)],
    ['plasticStrain', line(0.15, 0.05)],
    ['maxPrincipalStress', line(450 / Math.sqrt(3), 550 / Math.sqrt(3))],
  ])('fails for good at the %s of its rate', async (measure, limit) => {
    const material = { ...steel, tangentModulus: 2e5 / 201, rateOn: 'total', failureByRate: { [measure]: limit } };
    const path = await drive(material, [{ ...shearAt(0.2, 51), steps: 400 }, pullAt(0.01, 1)]);
    const first = path.findIndex(({ failed }) => failed);
    expectWithin(path[first].values.plasticStrain, 0.1, 0.005);
    expect(path.slice(first).every((point) => point.failed && !stressesOf(point).some(Boolean))).toBe(true);
  });

  test.each([
    [{ tangentByRate: line(1, 2e5) }, /tangentByRate: it is not below/],
    [{ failureByRate: { vonMisesStress: line(1, 1), plasticStrain: line(1, 1) } }, /failureByRate: it has more/],
  ])('refuses %j', (keys, message) => {
    expect(refusal(() => parseMaterial({ ...steel, ...keys }))).toMatch(message);
  });
});
