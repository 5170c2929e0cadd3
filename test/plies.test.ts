/** MAT22, MAT54 and MAT55 against the rules in Wade and Feraboli, DOT/FAA/TC-15/25, with its unidirectional tape. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { driveMaterial, Simulation } from '../src/index.ts';
import { interpolate } from '../src/results/series.ts';
import { FAILURE_MODES } from '../src/shaders/frame-records.ts';
import { expectWithin, modelOf, plate, refusal, sceneOf, useGpu } from './helpers.ts';

const { gpu, run } = useGpu();
const [E1, E2, G, XT, XC, YT, YC, SC] = [126900, 8410, 4210, 2199, 1469, 48.9, 198.6, 154.4];
const ELASTIC = { density: 1.52e-3, modulus1: E1, modulus2: E2, poissonsRatio12: 0.309, shearModulus12: G };
const STRENGTHS = { tensileStrength1: XT, tensileStrength2: YT, compressiveStrength2: YC, shearStrength: SC };
const UNLIMITED = { type: 'enhanced-composite', ...ELASTIC, ...STRENGTHS, compressiveStrength1: XC };
/** The fibre limits are raised from the report's, so that there is a plateau to see. */
const TAPE = { ...UNLIMITED, tensileStrain1: 0.025, compressiveStrain1: 0.02, strain2: 0.03, shearStrain: 0.03 };

const parse = (material) => sceneOf({ materials: { material }, parts: {}, endTime: 1 }).materials.material;
const drive = (material, ...legs) =>
  driveMaterial(
    gpu.device,
    parse(material),
    legs.map((leg) => ({ steps: 1000, ...leg })),
  );
const along = (strain, rest = {}) => ({ strain: [strain, null, 0], ...rest });
const across = (strain, rest = {}) => ({ strain: [null, strain, 0], ...rest });
const sheared = (strain, rest = {}) => ({ strain: [0, 0, strain], ...rest });
const peak = (path, key) => Math.max(...path.map(({ values }) => Math.abs(values[key])));
const removal = (path) => path.find(({ failed }) => failed);
const modeOf = ({ values }) => FAILURE_MODES[values.failureMode][1];

describe.each(['belytschko-tsay', 'fully-integrated'])('one %s element', (formulation) => {
  const MODES = [
    { name: 'fibre tension', layup: '[0]', sign: 1, modulus: E1, strength: XT, limit: 0.025 },
    { name: 'fibre compression', layup: '[0]', sign: -1, modulus: E1, strength: XC, limit: 0.02 },
    { name: 'matrix tension', layup: '[90]', sign: 1, modulus: E2, strength: YT, limit: 0.03 },
    { name: 'matrix compression', layup: '[90]', sign: -1, modulus: E2, strength: YC, limit: 0.03 },
    {
      name: 'matrix tension to 60 %',
      layup: '[90]',
      sign: 1,
      modulus: E2,
      strength: YT,
      limit: 0.6,
      material: { strain2: 0.6 },
    },
    { name: 'shear', layup: '[0]', sign: 1, modulus: G, strength: SC, limit: 0.06, shear: true },
  ];

  test('in each mode is elastic, then holds its strength, then erodes at its limit', async () => {
    const models = MODES.map(({ layup, sign, limit, material, shear }) => {
      const speed = sign * 10 * Math.expm1(limit);
      const square = {
        nodes: [
          [0, 0, 0],
          [10, 0, 0],
          [10, 10, 0],
          [0, 10, 0],
        ],
        elements: [[1, 2, 3, 4]],
        sets: { left: [1, 4], right: [2, 3] },
      };
      const corner = (number, x, y) => ({ nodes: { part: 'ply', numbers: [number] }, velocity: [x, y, null] });
      const half = 10 * 0.5 * limit;
      return modelOf({
        materials: { tape: { ...TAPE, ...material } },
        parts: {
          ply: {
            shape: { type: 'mesh', ...square },
            section: { type: 'shell', material: 'tape', layup, thickness: 1, formulation },
          },
        },
        supports: shear ? [] : [{ nodes: 'ply.left', fix: 'x' }],
        motions: shear
          ? [corner(1, 0, 0), corner(2, 0, half), corner(3, half, half), corner(4, half, 0)]
          : [{ nodes: 'ply.right', velocity: [speed, null, null] }],
        damping: { stiffness: 0.05 },
        contact: false,
        endTime: 1.05,
      });
    });
    const simulation = await Simulation.create(gpu, models);
    (await simulation.run()).forEach(({ history, summary }, i) => {
      const { sign, modulus, strength, limit, shear } = MODES[i];
      const strain = history.time_ms.map((time) =>
        shear ? limit * time : Math.abs(Math.log(1 + sign * Math.expm1(limit) * time)),
      );
      // The energy for each volume shows the stress in every mode alike. Without Poisson's effect, the volume follows the length.
      const energy = (at) => (1000 * interpolate(strain, history.internal_J, at)) / 100;
      const failure = strength / modulus;
      const stress = (from, to) =>
        (energy(to) - energy(from)) / (to - from) / (shear ? 1 : Math.exp((sign * (from + to)) / 2));
      expectWithin(stress(0.4 * failure, 0.8 * failure), 0.6 * strength, 0.01);
      expectWithin(stress(0.9 * limit, 0.98 * limit), strength, 0.01);
      expectWithin(strain[history.eroded_J.findIndex((eroded) => eroded > 0)], limit, 0.01);
      expect(summary).toMatchObject({ status: 'finished', erodedElements: 1 });
      expect(summary.energy.error).toBeLessThan(0.005);
    });
    simulation.destroy();
  });
});

describe('MAT54', () => {
  test.each([
    [along(0.02), 'Fibre tension'],
    [along(-0.015), 'Fibre compression'],
    [across(0.01), 'Matrix tension'],
    [across(-0.025), 'Matrix compression'],
  ])('%j fails in %s', async (leg, mode) => expect(modeOf((await drive(TAPE, leg)).at(-1))).toBe(mode));

  test('unloads elastically from the plateau', async () => {
    expectWithin((await drive(TAPE, along(-0.018), along(0.005))).at(-1).values.s11, -XC + 0.005 * E1, 0.001);
  });

  test('loses its Poisson coupling after any failure but fibre compression', async () => {
    const lateral = async (...legs) => {
      const path = await drive(TAPE, ...legs, along(0.002));
      return (path.at(-1).strain[1] - path.at(-1001).strain[1]) / 0.002;
    };
    expectWithin(await lateral(along(-0.015)), -0.309, 0.001);
    expect(await lateral(across(0.01), across(-YT / E2))).toBeCloseTo(0, 2);
  });

  test('after matrix compression failure, FBRT and YCFAC set the fibre strengths', async () => {
    const material = { ...TAPE, tensionAfterMatrix: 0.5, compressionAfterMatrix: 1.2 };
    expectWithin((await drive(material, across(-0.026), along(0.012))).at(-1).values.s11, 0.5 * XT, 0.01);
    expectWithin((await drive(material, across(-0.026), along(-0.012))).at(-1).values.s11, -1.2 * YC, 0.01);
  });

  test.each([
    [0, (ratio) => ratio ** 2],
    [1e6, (ratio) => ratio ** 4],
  ])('with ALPH %f, shear weakens the fibres by BETA times its term', async (nonlinearShear, term) => {
    const path = await drive({ ...TAPE, shearWeight: 0.5, nonlinearShear }, sheared((0.8 * SC) / G), along(0.02));
    expectWithin(path.at(-1).values.s11, XT * Math.sqrt(1 - 0.5 * term(0.8)), 0.002);
  });

  test('the effective strain removes a ply', async () => {
    const path = await drive({ ...UNLIMITED, effectiveStrain: 0.01 }, { strain: [0.01, 0.004, 0.01] });
    expectWithin(removal(path).strain[0], 0.01 / Math.sqrt((4 / 3) * (1 + 0.4 + 0.16 + 0.25)), 0.003);
  });

  test('without DFAILT no strain removes a ply, but it goes 100 steps after fibre tension failure', async () => {
    expect(removal(await drive({ ...UNLIMITED, strain2: 0.03 }, across(0.1)))).toBeUndefined();
    const path = await drive(UNLIMITED, along(0.03));
    expect(path.indexOf(removal(path)) - path.findIndex(({ values }) => values.failureMode)).toBe(99);
  });

  test('SOFT scales every strength at the front, and only there', async () => {
    for (const [leg, key, strength] of [
      [along(-0.015), 's11', XC],
      [along(0.02), 's11', XT],
      [across(0.01), 's22', YT],
      [sheared(0.05), 's12', SC],
    ]) {
      expectWithin(peak(await drive({ ...TAPE, soft: 0.3 }, { ...leg, atFront: true }), key), 0.3 * strength, 0.002);
      expectWithin(peak(await drive({ ...TAPE, soft: 0.3 }, leg), key), strength, 0.002);
    }
  });

  test("MAT55 fails on Tsai and Wu's ellipse", async () => {
    const stress = -0.5 * YC;
    const path = await drive({ ...TAPE, criterion: 'tsai-wu' }, across(stress / E2), { strain: [null, 0, 0.055] });
    expectWithin(
      peak(path, 's12'),
      SC * Math.sqrt(1 - stress ** 2 / (YC * YT) - ((YC - YT) * stress) / (YC * YT)),
      0.002,
    );
  });

  test('on any path, stress stays within the strengths and a removed ply stays removed', async () => {
    const change = fc.double({ min: -0.03, max: 0.03, noNaN: true });
    const legs = fc.array(fc.record({ strain: fc.tuple(change, change, change), steps: fc.constant(100) }), {
      minLength: 1,
      maxLength: 5,
    });
    const property = fc.asyncProperty(legs, async (legs) => {
      const path = await drive(TAPE, ...legs);
      expect(peak(path, 's11')).toBeLessThan(1.01 * XT);
      expect(peak(path, 's22')).toBeLessThan(1.01 * YC);
      expect(
        path.every(({ failed, values }, i) =>
          failed ? values.damage === 1 && values.s11 === 0 : !path[i - 1]?.failed,
        ),
      ).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });

  test.each([
    [{ failureStepFraction: 0.5 }, 0.5],
    [{ failureStep: (0.95 * 4) / Math.sqrt(E1 / 1.52e-3) }, 0.4],
  ])('%j erodes an element as it is squashed', async (limit, length) => {
    const { history } = await run({
      materials: { tape: { ...UNLIMITED, poissonsRatio12: 0, ...limit } },
      parts: { ply: { shape: plate(10, 10, 10), section: { type: 'shell', material: 'tape', thickness: 1 } } },
      supports: [{ nodes: 'ply.left', fix: 'all' }],
      motions: [{ nodes: 'ply.right', velocity: [-20, 0, 0] }],
      contact: false,
      endTime: 0.48,
    });
    // At a fixed mass and thickness, the stable step goes with the root of the length.
    expectWithin(
      10 - history.displacement_mm[history.eroded_J.findIndex((eroded) => eroded > 0)],
      10 * length ** 2,
      0.03,
    );
  });
});

describe("the report's modifications", () => {
  test('1: compression has its own moduli and transverse strain limit', async () => {
    const material = {
      ...TAPE,
      compressiveModulus1: 113800,
      compressiveModulus2: 10140,
      strain2: 0.0058,
      compressiveStrain2: 0.0196,
    };
    expectWithin((await drive(material, along(-0.005))).at(-1).values.s11, -0.005 * 113800, 0.002);
    expectWithin((await drive(material, across(-0.01))).at(-1).values.s22, -0.01 * 10140, 0.002);
    expectWithin(removal(await drive(material, across(-0.03))).strain[1], -0.0196, 0.003);
    expectWithin(removal(await drive(material, across(0.01))).strain[1], 0.0058, 0.003);
  });

  test('2: the fabric criteria treat direction 2 as fibres', async () => {
    const material = { ...TAPE, criterion: 'fabric', tensionAfterMatrix: 0.5 };
    const path = await drive(material, sheared((0.8 * SC) / G), across(-0.028), along(0.02));
    expectWithin(peak(path, 's22'), YC, 0.002);
    expectWithin(peak(path, 's11'), XT, 0.002);
  });

  test('3: a crush stress limits fibre compression at the front', async () => {
    expectWithin(peak(await drive({ ...TAPE, crushStress: 400 }, along(-0.01, { atFront: true })), 's11'), 400, 0.002);
    expect(refusal(() => parse({ ...TAPE, crushStress: 400, soft: 0.5 }))).toMatch(/soft: crushStress takes its place/);
  });

  test.each([1, 2])("4: Wolfe's criterion sums the energies to the power %i", async (wolfeExponent) => {
    const path = await drive({ ...TAPE, criterion: 'wolfe', wolfeExponent }, sheared((0.8 * SC) / G), along(0.02));
    expectWithin(peak(path, 's11'), XT * (1 - 0.64 ** wolfeExponent) ** (0.5 / wolfeExponent), 0.002);
  });

  test.each([
    ['remove', 0, 0],
    ['linear', 0.75, 0],
    ['residual', 1 - 0.7 / 4, 0.3],
    ['decay', 0.99 ** 10, 0.99 ** 100],
  ])(
    '5: after failure, %s leaves %f of the stress after 10 steps and %f after 100',
    async (afterFailure, early, late) => {
      const path = await drive({ ...TAPE, afterFailure, fallSteps: 40, residualFraction: 0.3 }, along(-0.019));
      const failure = path.findIndex(({ values }) => values.failureMode) - 1;
      expect(-path[failure + 10].values.s11 / XC).toBeCloseTo(early, 3);
      expect(-path[failure + 100].values.s11 / XC).toBeCloseTo(late, 3);
    },
  );
});

describe('MAT22', () => {
  const BRITTLE = { type: 'chang-chang', ...ELASTIC, ...STRENGTHS };

  test('broken fibres shed all the stress and remove the ply', async () => {
    const path = await drive(BRITTLE, along(0.025));
    expectWithin(peak(path, 's11'), XT, 0.005);
    expect([modeOf(path.at(-1)), path.at(-1).failed, path.at(-1).values.s11]).toEqual(['Fibre tension', true, 0]);
  });

  test.each([
    [0.01, YT, 0],
    [-0.03, YC, 0.001 * G],
  ])('matrix strained by %f fails at %f MPa, and leaves the fibres whole', async (strain, strength, shear) => {
    const path = await drive(BRITTLE, across(strain), { strain: [0.005, 0, 0.001] });
    expectWithin(peak(path, 's22'), strength, 0.005);
    const { s11, s22, s12 } = path.at(-1).values;
    expectWithin(s11, 0.005 * E1, 0.01);
    expect([Math.abs(s22), s12]).toEqual([0, expect.closeTo(shear, 2)]);
  });

  test("shear follows Hahn and Tsai's cubic", async () => {
    const { s12 } = (await drive({ ...BRITTLE, nonlinearShear: 2e-8 }, sheared(0.04))).at(-1).values;
    expectWithin(s12 / G + 2e-8 * s12 ** 3, 0.04, 0.002);
  });
});
