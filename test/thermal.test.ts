import { describe, expect, it } from 'vitest';
import {
  block,
  expectWithin,
  finalPosition,
  last,
  line,
  meanBetween,
  modelOf,
  plate,
  refusal,
  useGpu,
} from './helpers.ts';
import { parseMaterial, pull, pullAt, stressesOf, useDriver, vonMises } from './material-helpers.ts';

/** Each kernel takes a while to compile, so the checks of all but the first of these are slow ones. */
function inEach([usual, ...others], name, check) {
  it.each([usual])(name, check);
  it.each(others)(name, { tags: 'slow' }, check);
}

/** From 300 to 700 K its modulus and yield stress halve, and its expansion doubles. */
const STEEL = {
  type: 'thermal-plastic',
  density: 7.85e-3,
  table: [
    [300, 200000, 0.25, 1e-5, 400, 4000],
    [700, 100000, 0.35, 2e-5, 200, 1000],
  ].map(([temperature, youngsModulus, poissonsRatio, expansion, yieldStress, plasticModulus]) => ({
    ...{ temperature, youngsModulus, poissonsRatio, expansion, yieldStress, plasticModulus },
  })),
};
const thermalStrain = (rise) => 1e-5 * rise * (1 + rise / 800);

const PLY = {
  ...{ type: 'thermal-orthotropic', density: 1.6e-3, modulus1: 140000, modulus2: 10000, modulus3: 10000 },
  ...{ poissonsRatio12: 0.3, shearModulus12: 5000, expansion1: -1e-6, expansion2: 3e-5, expansion3: 4e-5 },
};

const byTemperature = (cold, hot) => [
  [300, cold],
  [700, hot],
];
const FREE = { strain: [null, null, 0], through: null };

describe('a point in a temperature field', () => {
  const drive = useDriver();

  it('a modulus that all but vanishes at melting keeps its value', async () => {
    const row = (temperature, youngsModulus) => ({ temperature, youngsModulus, poissonsRatio: 0, expansion: 0 });
    const melting = { type: 'thermal-plastic', density: 7.85e-3, table: [row(293, 210000), row(1773, 0.001)] };
    const [{ values, strain }] = await drive(melting, [{ strain: [0.01, 0, 0], temperature: [1800, 1800], steps: 1 }]);
    expect(strain[3]).toBeCloseTo(0, 6);
    expectWithin(values.s11, 1e-5, 1e-3);
  });
  const end = async (...given) => (await drive(...given)).at(-1);

  inEach(
    ['solid', 'plane', 'fibre'],
    'thermal-plastic expands, follows its modulus and yields in a %s',
    async (setting) => {
      const free = await end(STEEL, [{ ...FREE, temperature: [300, 700], steps: 20 }], setting);
      expect(Math.max(...stressesOf(free))).toBeLessThan(1e-3);
      for (const axis of [0, 3]) expectWithin(free.strain[axis], thermalStrain(400), 1e-4);

      // Changes of a few of the last bits of the temperature must still add up.
      const slow = await end(STEEL, [pull(0, { temperature: [300, 300.0625], steps: 1000 })], setting);
      expectWithin(slow.values.s11, -200000 * thermalStrain(0.0625), 1e-3);

      const preload = pull(1e-3, { shear: [4e-4, 0], temperature: [300, 300], steps: 1 });
      const softened = await end(
        STEEL,
        [preload, pull(thermalStrain(400), { temperature: [700, 700], steps: 1 })],
        setting,
      );
      expectWithin(softened.values.s11, 100, 1e-3);
      expectWithin(softened.values.s13, (4e-4 * 100000) / 2.7, 1e-3);
      expectWithin(softened.strain[3], thermalStrain(400) - 0.35e-3, 1e-3);

      const clamped = await drive(
        STEEL,
        [pull(0, { temperature: [300, 700] }), pull(0, { temperature: [700, 300] })],
        setting,
      );
      const flowed = (thermalStrain(400) - 200 / 100000) / (1 + 1000 / 100000);
      expectWithin(clamped[199].values.s11, -(200 + 1000 * flowed), 1e-3);
      const back = (200000 * flowed - 400 - 4000 * flowed) / 204000;
      expectWithin(clamped[399].values.s11, 400 + 4000 * (flowed + back), 1e-3);
    },
  );

  it('integrates the expansion over corners in one jump, and holds the end values', async () => {
    const jumped = await end(STEEL, [{ ...FREE, temperature: [200, 800], steps: 1 }], 'solid');
    expectWithin(jumped.strain[0], 1e-3 + thermalStrain(400) + 2e-3, 1e-4);
  });

  it('thermal-orthotropic expands along each of its axes', async () => {
    const { strain } = await end(PLY, [{ ...FREE, temperature: [300, 400], steps: 5 }], 'solid');
    [0, 1, 3].forEach((axis, i) => expectWithin(strain[axis], 100 * PLY[`expansion${i + 1}`], 1e-3));
  });

  const VISCOPLASTIC = {
    ...{ type: 'thermal-viscoplastic', density: 7.85e-3, poissonsRatio: 0.3, expansion: 0 },
    ...{ youngsModulus: byTemperature(200000, 100000), yieldStress: byTemperature(400, 200) },
    isotropic: [100, 50].map((limit, i) => ({ limit, rate: [10, 200][i] })),
    kinematic: [80, 40].map((limit, i) => ({ limit, rate: [30, 400][i] })),
    ...{ isotropicScale: byTemperature(1, 0.5), kinematicScale: byTemperature(1, 0.25) },
    cowperSymonds: { rate: byTemperature('2000 /s', '100 /s'), exponent: byTemperature(4, 2) },
  };
  const sum = (terms, term) => terms.reduce((total, { limit, rate }) => total + limit * term(rate), 0);
  const hot = { temperature: [700, 700], steps: 100 };
  const radius = (strain, rate) =>
    (200 + 0.5 * sum(VISCOPLASTIC.isotropic, (c) => 1 - Math.exp(-c * strain))) * (1 + Math.sqrt(rate / 100));
  const backStress = (strain) => 0.25 * sum(VISCOPLASTIC.kinematic, (c) => 1 - Math.exp(-c * strain));

  inEach(
    ['solid', 'plane', 'fibre'],
    'thermal-viscoplastic hardens, reverses and feels the rate in a %s',
    async (setting) => {
      const points = await drive(VISCOPLASTIC, [pullAt(0.04, 25, hot), pullAt(-0.03, 4, hot)], setting);
      const [forward, reversed] = [points[99].values, points[199].values];
      const turn = forward.plasticStrain;
      expectWithin(forward.s11, radius(turn, 25) + backStress(turn), 2e-3);
      const since = reversed.plasticStrain - turn;
      const back = 0.25 * sum(VISCOPLASTIC.kinematic, (c) => (2 - Math.exp(-c * turn)) * Math.exp(-c * since) - 1);
      expectWithin(reversed.s11, back - radius(turn + since, 4), 2e-3);

      const shear = { strain: [0, 0, 0], shear: [0.06, 0], duration: 60 / (25 * Math.sqrt(3)), ...hot };
      const { values } = await end(VISCOPLASTIC, [shear], setting);
      expectWithin(vonMises(values), radius(values.plasticStrain, 25) + backStress(values.plasticStrain), 2e-3);
    },
  );

  it('thermal-viscoplastic scales a curve, and fails at the strain for its temperature', { tags: 'slow' }, async () => {
    const { density, youngsModulus, isotropicScale } = VISCOPLASTIC;
    const material = {
      ...{ type: 'thermal-viscoplastic', density, youngsModulus, isotropicScale, poissonsRatio: 0.3, expansion: 0 },
      ...{ curve: [0, 0.1].map((strain) => [strain, 400 + 2000 * strain]), failureStrain: byTemperature(0.1, 0.3) },
    };
    const points = await drive(material, [pull(0.25, { temperature: [500, 500] }), pull(0, { ...hot, steps: 1 })]);
    const { values } = points[points.findIndex(({ failed }) => failed) - 1];
    expectWithin(values.plasticStrain, 0.2, 0.01);
    expectWithin(values.s11, 0.75 * (400 + 2000 * values.plasticStrain), 1e-3);
    expect(points.at(-1)).toMatchObject({ failed: true, values: { s11: 0 } });
  });

  it.each([
    [{ ...STEEL, table: STEEL.table.toReversed() }, 'table.1.temperature: it does not rise'],
    [{ ...STEEL, table: [STEEL.table[0], { ...STEEL.table[1], yieldStress: undefined }] }, 'table.1.yieldStress'],
    [{ ...PLY, expansion2: 30 }, 'expansion2: it is over 1 %'],
    [{ ...VISCOPLASTIC, kinematic: [] }, 'kinematicScale: it has nothing to scale'],
    [{ ...VISCOPLASTIC, youngsModulus: byTemperature(200000, 0) }, 'youngsModulus.1.1: 0 is not above 0'],
  ])('refuses impossible parameters, %#', (material, words) => {
    expect(refusal(() => parseMaterial(material))).toContain(words);
  });
});

/** It starts and ends gently, so that it leaves little ringing. */
const ramp = (duration) =>
  Array.from({ length: 201 }, (_, i) => [
    (duration * i) / 200,
    i / 200 - Math.sin((Math.PI * i) / 100) / (2 * Math.PI),
  ]);

/** Each is 20 mm long, with 4 mm2 across. */
const BARS = {
  shell: { shape: plate(20, 2, 2), section: { type: 'shell', material: 'steel', thickness: 2, points: 2 } },
  solid: { shape: block(20, 2, 2, 2), section: { type: 'solid', material: 'steel' } },
  beam: {
    shape: line([-10, 0, 0], [10, 0, 0], 2),
    section: { type: 'beam', material: 'steel', crossSection: { type: 'rectangle', width: 2, depth: 2 } },
  },
};
const at = (x) => ({ part: 'bar', box: [-9, 9].map((side) => [x, side, side]) });
const bar = (kind, rise, rest = {}) => ({
  ...{ materials: { steel: STEEL }, parts: { bar: BARS[kind] }, contact: false, endTime: 0.2 },
  supports: [{ nodes: at(-10), fix: 'x' }],
  temperatures: [{ base: 300, scale: rise, curve: ramp(0.15) }],
  probes: { end: { type: 'reaction', nodes: at(-10) }, tip: { type: 'motion', nodes: at(10) } },
  ...rest,
});
const CLAMPS = { supports: [{ nodes: [at(-10), at(10)], fix: 'x' }] };

/** A [0/90] strip with no Poisson's effect, clamped at one end and cooled by 100 K. */
const STRIP = {
  materials: { ply: { ...PLY, poissonsRatio12: 0, expansion1: 0, expansion2: 1e-5 } },
  parts: {
    bar: {
      shape: plate(8, 2, 2),
      section: { type: 'shell', layup: [0, 90].map((angle) => ({ material: 'ply', thickness: 1, angle })) },
    },
  },
  supports: [{ nodes: at(-4), fix: ['x', 'z', 'ry'] }],
  temperatures: [{ base: '20 °C', reference: '120 °C' }],
  ...{ relaxation: {}, contact: false, endTime: 0.01 },
};

describe('elements in a temperature field', () => {
  const { runAll, run } = useGpu();

  inEach(
    ['shell', 'solid', 'beam'],
    'a %s grows if it is free, and bears E alpha dT and yields if not',
    async (kind) => {
      const places = modelOf(bar(kind, 0)).positions.filter((_, i) => i % 3 === 0);
      const gradient = { nodes: 'bar', byNode: Array.from(places, (x) => [300, 50 + 5 * x]), curve: ramp(0.15) };
      const [free, graded, elastic, yielded] = await runAll([
        ...[bar(kind, 400), bar(kind, 0, { temperatures: [gradient] })],
        ...[bar(kind, 100, CLAMPS), bar(kind, 400, CLAMPS)],
      ]);
      expectWithin(last(free, 'tip.ux_mm'), 20 * Math.expm1(thermalStrain(400)), 2e-3);
      expect(Math.abs(last(free, 'end.fx_kN'))).toBeLessThan(1e-3 * 4 * 100 * thermalStrain(400));
      expect(free.summary.warnings).toEqual([]);
      expectWithin(last(graded, 'tip.ux_mm'), 20e-5 * (50 + 1e4 / 2400), 0.005);

      const stress = 175000 * thermalStrain(100);
      expectWithin(last(elastic, 'end.fx_kN'), 4e-3 * stress, 0.005);
      for (const column of ['internal_J', 'external_J'])
        expectWithin(last(elastic, column), (80e-3 * stress ** 2) / (2 * 175000), 0.005);
      const widened = Math.exp(2 * (1.5 * thermalStrain(400) - 0.15 * 2e-3));
      expectWithin(last(yielded, 'end.fx_kN'), 4e-3 * widened * (200 + 4 / 1.01), 0.005);
      for (const { summary } of [elastic, yielded]) expect(summary.energy.error).toBeLessThan(1e-3);
    },
  );

  it('a sudden change sets a beam ringing about its new length, in balance', { tags: 'slow' }, async () => {
    const shocked = await run(bar('beam', 0, { temperatures: [{ base: 350, reference: 300 }] }));
    expectWithin(meanBetween(shocked, 'tip.ux_mm', 0, 0.2), 20 * thermalStrain(50), 0.02);
    expect(shocked.summary.energy.error).toBeLessThan(0.01);
  });

  it('a cable goes slack when it is heated, and taut when it is cooled', { tags: 'slow' }, async () => {
    const parts = { bar: { ...BARS.beam, section: { type: 'cable', material: 'steel', area: 4 } } };
    const temperatures = [{ base: 400, scale: 100, curve: [0, 1, -1].map((factor, i) => [0.08 * i, factor]) }];
    const cable = await run(bar('beam', 0, { ...CLAMPS, parts, temperatures }));
    expect(meanBetween(cable, 'end.fx_kN', 0, 0.11)).toBe(0);
    expectWithin(last(cable, 'end.fx_kN'), -4e-3 * 200000 * thermalStrain(100), 0.005);
    expect(cable.summary.energy.error).toBeLessThan(0.01);
  });

  it("a [0/90] strip that is cooled as a preload curls as Timoshenko's bimetal", { tags: 'slow' }, async () => {
    const curvature = (24 * 1e-3) / (2 * (14 + 14 + 1 / 14));
    expectWithin(finalPosition(await run(STRIP), 4)[2], (curvature * 8 ** 2) / 2, 0.01);
  });
});

describe('a temperature field', () => {
  const warningsOf = (rest) => modelOf(bar('shell', 100, rest)).warnings.join('\n');

  it('warns of one that is not read, of none, and of one beyond a table', () => {
    const elastic = { type: 'elastic', density: 7.85e-3, youngsModulus: 210000, poissonsRatio: 0.3 };
    expect(warningsOf({ materials: { steel: elastic } })).toContain('temperatures.0: no material at its nodes reads');
    expect(warningsOf({ temperatures: [] })).toContain('parts.bar: its material reads a temperature and it has none');
    expect(warningsOf({ temperatures: [{ nodes: at(10), base: 300 }] })).toContain('20 of its nodes have none');
    const rising = { base: '100 °C', scale: '1000 °C', curve: [0, 1].map((time) => [time, time]) };
    expect(warningsOf({ temperatures: [rising] })).toBe('');
    expect(warningsOf({ temperatures: [rising], endTime: 0.5 })).toContain('"bar" goes from 373 to 873 K');
  });

  it.each([
    [{ nodes: 'bar', byNode: [[300, 0]] }, 'temperatures.0.byNode: it has 1 pairs for 22 nodes'],
    [{ scale: 10 }, 'temperatures.0.base: it is missing'],
    [{ base: 300, curve: byTemperature(0, 1) }, 'temperatures.0.scale: the curve needs it'],
    [{ nodes: 'rod', base: 300 }, 'temperatures.0.nodes: there is no part'],
  ])('refuses %j', (temperature, words) => {
    expect(refusal(() => warningsOf({ temperatures: [temperature] }))).toContain(words);
  });
});
