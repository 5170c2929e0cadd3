import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildModel, Simulation, solve } from '../src/index.ts';
import { CurvatureMeter } from '../src/mesh/curvature.ts';
import { range, vectorAt } from '../src/mesh/vector.ts';
import { packMesh } from '../src/scene/mesh-data.ts';
import { expectWithin, mean, modelOf, plate, refusal, shell, shipped, STEEL, useGpu } from './helpers.ts';

const { gpu, run } = useGpu();
const SHAPE = 'parts.specimen.shape';
const faa = (name, ...set) => buildModel(shipped(`faa/${name}`, set));
/** The SEA in J/g that the elements' crush stresses add up to. */
const lawSea = ({ front, elementMass, mass }) =>
  front.stress.reduce((sum, stress, i) => sum + stress * elementMass[i], 0) / mass / 1.52;

describe('curvature', () => {
  const meanCurvature = (shape) => {
    const model = modelOf({
      materials: { steel: STEEL },
      parts: { part: { shape: { type: 'extrusion', length: 10, ...shape }, section: shell(1) } },
      endTime: 1,
    });
    const meter = new CurvatureMeter(model, [0, 0, 1]);
    return (
      range(0, model.elementCount).reduce((sum, i) => sum + mean(meter.around(i, 10)) * model.elementMass[i], 0) /
      model.mass
    );
  };

  test('around any closed convex tube it adds up to one turn, on any mesh', () => {
    const size = fc.double({ min: 1.5, max: 6, noNaN: true });
    const property = fc.property(
      size,
      fc.constantFrom(0, 2, 8),
      fc.boolean(),
      (elementSize, cornerRadius, triangles) => {
        const perimeter = 140 - (8 - 2 * Math.PI) * cornerRadius;
        const profile = { type: 'rectangle', width: 40, depth: 30, cornerRadius };
        expectWithin(meanCurvature({ profile, elementSize, triangles }), (2 * Math.PI) / perimeter, 0.015);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  test('a coarse corrugation is as curved as its arcs', () => {
    const segments = range(0, 20).map((i) => ({ radius: 6, angle: i % 2 ? 180 : -180 }));
    expectWithin(meanCurvature({ profile: { type: 'path', segments }, elementSize: 5 }), 1 / 6, 0.04);
  });
});

describe('the crush law', () => {
  const FLAT = `${SHAPE}.profile={"type":"path","segments":[{"length":"1 in"}]}`;

  test('gives back the three coupons that it is fitted to', () => {
    expectWithin(lawSea(faa('semicircle')), 77.8, 0.01);
    expectWithin(lawSea(faa('square-tube')), 36.9, 0.01);
    expectWithin(lawSea(faa('semicircle', FLAT)), 23, 0.001);
  });

  test('sees only the mesh: a turned copy given node by node has the same stresses', () => {
    const model = faa('small-corner');
    const nodes = range(0, model.nodeCount).map((node) => vectorAt(model.positions, node));
    const elements = range(0, model.elementCount).map((i) =>
      [1, 2, 3, 0].map((corner) => model.connectivity[4 * i + corner] + 1),
    );
    const copy = faa(
      'small-corner',
      `${SHAPE}=${JSON.stringify({ type: 'mesh', nodes, elements })}`,
      'parts.specimen.section.axis=[0,0,1]',
      'parts.specimen.rotation=[0,90,0]',
      'walls.platen={"at":"specimen","direction":[-1,0,0],"speed":1}',
      'supports=[]',
    );
    copy.front.stress.forEach((stress, i) => expectWithin(stress, model.front.stress[i], 0.002));
  });

  test('two joined halves crush and bow as the whole does', () => {
    const strip = (from, length) => ({ type: 'path', start: [from, 0], segments: [{ length }] });
    const whole = faa('semicircle', `${SHAPE}.profile=${JSON.stringify(strip(0, 20))}`, `${SHAPE}.elementSize=2`);
    const { specimen } = whole.scene.document.parts;
    const half = (from) => ({ ...specimen, shape: { ...specimen.shape, profile: strip(from, 10) } });
    const parts = { specimen: half(0), other: { ...half(10), joinedTo: ['specimen'] } };
    const halves = modelOf({ ...whole.scene.document, parts });
    expectWithin(lawSea(halves), 23, 0.001);
    const bow = ({ positions }) => Math.max(...positions.filter((_, i) => i % 3 === 1).map(Math.abs));
    expectWithin(bow(halves), bow(whole), 1e-9);
  });

  test("takes the fibres' direction from a mesh file's elements", () => {
    const { document } = shipped('faa/semicircle');
    const { section } = document.parts.specimen;
    const axes = Float32Array.of(1, 0, 1);
    const cells = { kinds: Uint8Array.of(0), stride: 4, connectivity: Uint32Array.of(0, 1, 2, 3) };
    const data = packMesh({
      nodeIds: Uint32Array.of(1, 2, 3, 4),
      positions: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1),
      groups: [{ name: 'wall', ids: Uint32Array.of(1), axes, ...cells }],
      sets: [],
    });
    const model = modelOf({
      ...{ ...document, meshes: { file: { data } }, supports: [] },
      parts: { specimen: { shape: { type: 'group', mesh: 'file' }, section: { ...section, axis: [0, 0, 1] } } },
      walls: { platen: { at: 'specimen', direction: [0, 0, -1], speed: 1 } },
    });
    expectWithin(lawSea(model), (23 * 2) / Math.hypot(103 / 19, 103 / 102), 0.002);
  });

  test("scales with the fibres' angle to the crush, and warns where no coupon has it", () => {
    const model = faa('semicircle', FLAT, 'parts.specimen.section.layup=[±45]2s');
    // Tsai and Hill at 45 degrees, for strengths of 103, 102 and 19 ksi.
    expectWithin(lawSea(model), (23 * 2) / Math.hypot(103 / 19, 103 / 102), 0.002);
    expect(model.warnings).toEqual([expect.stringMatching(/extrapolated.*fibres at 45 degrees/)]);
    const given = faa(
      'semicircle',
      FLAT,
      'parts.specimen.section.layup=[±45]2s',
      'materials.carbon.crush.angleFactors=[[0,1],[45,0.8],[90,1]]',
    );
    expectWithin(lawSea(given), 0.8 * 23, 0.002);
    expect(given.warnings).toEqual([]);
  });

  test.each([
    ['parts.specimen.section.thickness=0.2 in', /it is 5.08 mm thick and they are 1.65 to 1.85 mm/],
    [`${SHAPE}.profile={"type":"circle","diameter":"0.25 in"}`, /more tightly curved than any/],
    [
      'materials.carbon.crush.coupons=[{"thickness":"2 mm","sea":"23 J/kg"},{"profile":{"type":"circle","diameter":1},"thickness":"2 mm","sea":"60 J/kg"}]',
      /coupons.0.sea: it is only 0.023 J\/g/,
    ],
    ['walls={}', /no crush front, which needs a rigid wall/],
  ])('%s draws a warning', (set, warning) =>
    expect(faa('small-corner', set).warnings).toContainEqual(expect.stringMatching(warning)),
  );

  test("follows a user's own two coupons, and refuses two that cannot tell flat from curved", () => {
    const round = (diameter, sea) => ({
      profile: { type: 'circle', diameter: `${diameter} in` },
      thickness: 1.651,
      sea: `${sea} J/g`,
    });
    const coupons = (...list) => `materials.carbon.crush.coupons=${JSON.stringify(list)}`;
    const tube = (diameter) => `${SHAPE}.profile={"type":"circle","diameter":"${diameter} in"}`;
    // The curved share goes with the root of the curvature.
    expectWithin(
      lawSea(faa('square-tube', coupons({ thickness: 1.651, sea: '30 J/g' }, round(1, 90)), tube(4))),
      60,
      0.01,
    );
    expect(faa('square-tube', coupons(round(1, 90), round(2, 70)), tube(4)).warnings[0]).toMatch(/flatter than any/);
    expect(refusal(() => faa('square-tube', coupons(round(1, 90), round(1, 80))))).toMatch(
      /crush.coupons: they are all about equally curved/,
    );
  });
});

describe('a crush', { tags: 'slow' }, () => {
  const SHORT = [`${SHAPE}.length=1 in`, 'walls.platen.speed=300 in/s', 'endTime=1.2 ms', 'contact=false'];

  test('is steady at the stress of the law, on any mesh and at any speed, and its work is in the ledger', async () => {
    const variants = [
      [],
      [`${SHAPE}.elementSize=0.2 in`],
      [`${SHAPE}.triangles=true`],
      ['walls.platen.speed=150 in/s'],
    ];
    const models = variants.map((set) => faa('small-corner', ...SHORT, ...set));
    const simulation = await Simulation.create(gpu, models);
    (await simulation.run()).forEach(({ summary, history }, i) => {
      expect(summary).toMatchObject({ status: 'finished', outcome: 'crushed', warnings: [] });
      expectWithin(summary.crush.sea_J_per_g, lawSea(models[0]), 0.025);
      expectWithin(summary.crushFront_J, summary.crush.energy_J, 0.03);
      expect(summary.energy.error).toBeLessThan(0.002);
      if (i === 0) for (const force of history.force_kN.slice(-300)) expectWithin(force, history.force_kN.at(-1), 0.02);
    });
    simulation.destroy();
  });

  test('stops a falling mass, which then bounces off without crushing more', async () => {
    const model = faa('small-corner', ...SHORT, 'walls.platen.mass=0.5 kg');
    const { summary, history } = await solve(gpu, model);
    expectWithin(summary.crush.energy_J, 0.5 * 0.5 * 7.62 ** 2, 0.01);
    expectWithin(summary.crush.sea_J_per_g, lawSea(model), 0.04);
    expect(history.force_kN.at(-1)).toBe(0);
  });

  test('is the same when the specimen is driven into a fixed wall', async () => {
    const driven = ['walls.platen.speed=0', 'supports=[]', 'motions=[{"nodes":"specimen.base","velocity":[0,0,7.62]}]'];
    const model = faa('small-corner', ...SHORT, ...driven);
    const { summary } = await solve(gpu, model);
    expect(summary.outcome).toBe('crushed');
    expectWithin(summary.crush.sea_J_per_g, lawSea(model), 0.025);
    expect(summary.energy.error).toBeLessThan(0.002);
  });

  test('a long thin plate buckles, absorbs little, and says so', async () => {
    const set = [
      `${SHAPE}.profile={"type":"path","segments":[{"length":"0.6 in"}]}`,
      `${SHAPE}.length=8 in`,
      `${SHAPE}.elementSize=0.2 in`,
    ];
    const { summary } = await solve(gpu, faa('semicircle', ...set, 'endTime=6 ms', 'contact=false'));
    expect(summary.outcome).toBe('buckled');
    expect(summary.warnings.join()).toMatch(/buckled instead of crushing/);
    expect(summary.crush.sea_J_per_g).toBeLessThan(23 / 2);
  });

  test('a laminate weaker than its crush stress breaks, and says so', async () => {
    const weak = ['materials.carbon.compressiveStrength1=70 MPa', 'materials.carbon.compressiveStrain1=0.002'];
    expect((await solve(gpu, faa('small-corner', ...SHORT, ...weak, `${SHAPE}.length=2 in`))).summary.outcome).toBe(
      'broke',
    );
  });
});

test("a soft wall gives each node its curve's force, which the supports feel too", async () => {
  for (const force of ['wall', 'supports']) {
    const { history } = await run({
      materials: { steel: STEEL },
      parts: { strip: { shape: plate(10, 10, 10), section: shell(5) } },
      supports: [{ nodes: 'strip.right', fix: 'all' }],
      walls: {
        platen: {
          at: 'strip.left',
          speed: 10,
          penetration: [
            [0, 0],
            [2, 100],
            [4, 600],
          ],
        },
      },
      crush: { force },
      damping: { stiffness: 0.1 },
      endTime: 0.5,
    });
    for (const [travel, each] of [
      [1, 50],
      [3, 350],
      [4.5, 725],
    ]) {
      expectWithin(1000 * history.force_kN[history.displacement_mm.findIndex((x) => x > travel)], 2 * each, 0.01);
    }
  }
});

test('MAT54 crushes row by row, and absorbs more with a higher SOFT', async () => {
  const set = [
    `${SHAPE}.length=1.1 in`,
    'walls.platen.speed=450 in/s',
    'endTime=1.2 ms',
    'parts.specimen.section.points=1',
    'parts.specimen.section.layup=[0]4',
  ];
  const models = [0.2, 0.31].map((soft) =>
    buildModel(shipped('faa-mat54/small-corner', [...set, `materials.carbon.soft=${soft}`])),
  );
  const simulation = await Simulation.create(gpu, models);
  const [low, high] = (await simulation.run()).map(({ summary }) => summary);
  simulation.destroy();
  for (const summary of [low, high]) {
    expect(summary.outcome).toBe('crushed');
    expect(summary.erodedElements).toBeGreaterThanOrEqual(3 * 13);
    expect(summary.energy.error).toBeLessThan(0.01);
  }
  expect(high.crush.energy_J).toBeGreaterThan(1.05 * low.crush.energy_J);
});
