import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findCrossings, Simulation } from '../src/index.ts';
import { geometryOf, initialFrame } from '../src/results/frames.ts';
import { expectWithin, mean, MILD_STEEL, modelOf, plate, shell, smallTube, STEEL, useGpu } from './helpers.ts';

const { gpu, run } = useGpu();
const part = (shape, thickness, rest = {}) => ({ shape, section: shell(thickness, { points: 2 }), ...rest });
const crossings = ({ geometry, frames }) => frames.flatMap((frame) => findCrossings(geometry, frame));
const momentum = ({ parts }, axis) => parts.reduce((sum, part) => sum + part.mass_g * part.velocity_m_per_s[axis], 0);

test('two plates keep their momentum in an oblique collision', async () => {
  const velocity = [3, 1, -10];
  const { summary, history } = await run({
    materials: { steel: STEEL },
    parts: {
      target: part(plate(40, 40, 5), 2),
      striker: part(plate(20, 20, 4, { triangles: true }), 1, { position: [3, 1, 4], rotation: [10, 5, 20], velocity }),
    },
    contact: { friction: 0.3 },
    endTime: 1,
  });
  velocity.forEach((speed, axis) => expectWithin(momentum(summary, axis), summary.parts[1].mass_g * speed, 1e-4));
  expect(summary.parts[0].velocity_m_per_s[2]).toBeLessThan(-1);
  expect(Math.min(...history.contact_J)).toBeGreaterThan(-1e-3 * history.kinetic_J[0]);
  expect(summary.energy.error).toBeLessThan(0.005);
});

test('a block slides over a meshed floor at their mean thickness, and stops after v^2 / (2 mu g)', async () => {
  const { summary } = await run({
    materials: { steel: STEEL },
    parts: {
      block: part(plate(20, 20, 10), 2, { position: [-12, 1, 3], velocity: [6, 0, 0] }),
      floor: part(plate(84, 42, 7), 4),
    },
    supports: [{ nodes: 'floor', fix: 'all' }],
    gravity: [0, 0, -2],
    contact: { friction: 0.4 },
    endTime: 9,
  });
  const [low, high] = summary.parts[0].bounds_mm;
  expectWithin(mean([low[0], high[0]]) + 12, 6 ** 2 / (2 * 0.4 * 2), 0.02);
  expectWithin(low[2], 3, 0.005);
  expect(Math.abs(summary.parts[0].velocity_m_per_s[0])).toBeLessThan(0.01);
});

test('friction holds a block under a side load without creep', async () => {
  const { summary } = await run({
    materials: { steel: STEEL },
    parts: { block: part(plate(20, 20, 10), 2, { position: [1, 1, 2] }), floor: part(plate(42, 42, 7), 2) },
    supports: [{ nodes: 'floor', fix: 'all' }],
    gravity: [0.5, 0, -2],
    // The weight comes on at once, and with no damping the block would hop.
    contact: { friction: 0.4, damping: 0.1 },
    endTime: 4,
  });
  // Without friction it would move 4 mm.
  expect(Math.abs(summary.parts[0].bounds_mm[0][0] + 9)).toBeLessThan(0.005);
});

test('two blades that meet edge to edge, far from any node, bounce apart', async () => {
  const result = await run({
    materials: { steel: STEEL },
    parts: {
      lower: part(plate(30, 30, 30), 1, { rotation: [90, 0, 0] }),
      upper: part(plate(30, 30, 30), 1, { rotation: [90, 0, 90], position: [0, 0, 32], velocity: [0, 0, -10] }),
    },
    endTime: 0.5,
  });
  const [lower, upper] = result.summary.parts.map(({ velocity_m_per_s }) => velocity_m_per_s[2]);
  expect(lower).toBeLessThan(upper - 5);
  expect(crossings(result)).toEqual([]);
});

test('the check for crossed faces sees blades that pass through each other', async () => {
  const result = await run({
    materials: { steel: STEEL },
    parts: {
      lower: part(plate(30, 30, 30), 1, { rotation: [90, 0, 0] }),
      upper: part(plate(30, 30, 30), 1, { rotation: [90, 0, 90], position: [1, 2, 32], velocity: [0, 0, -10] }),
    },
    contact: false,
    endTime: 0.5,
  });
  expect(findCrossings(result.geometry, result.frames.at(-1))).toEqual([[0, 1]]);
});

test('an edge that only grazes the bulge of a warped face has not crossed it', () => {
  // The face is the saddle z = x y / 4. Its middle is over the triangle's lowest edge, and its rim under that.
  const saddle = [
    [-2, -2, 1],
    [2, -2, -1],
    [2, 2, 1],
    [-2, 2, -1],
  ];
  const crossingsWith = (end) => {
    const nodes = [...saddle, [-3, 2.9, -0.3], end, [0, 0, 9]];
    const shape = {
      type: 'mesh',
      nodes,
      elements: [
        [1, 2, 3, 4],
        [5, 6, 7],
      ],
    };
    const model = modelOf({ materials: { steel: STEEL }, parts: { both: part(shape, 0.01) }, endTime: 1 });
    return findCrossings(geometryOf(model), initialFrame(model, geometryOf(model))).length;
  };
  expect([crossingsWith([3, -2.8, -0.3]), crossingsWith([0.1, 0.2, -0.3])]).toEqual([0, 1]);
});

test(
  'no plate passes through another, however thin, fast, turned or differently meshed',
  { tags: 'slow' },
  async () => {
    const angle = fc.integer({ min: 0, max: 180 });
    const cases = fc.record({
      rotation: fc.tuple(angle, angle, angle),
      thickness: fc.constantFrom(0.2, 1),
      speed: fc.constantFrom(30, 150),
      size: fc.constantFrom(4, 10, 60),
      triangles: fc.boolean(),
    });
    const models = fc.sample(cases, { seed: 3, numRuns: 10 }).map(({ rotation, thickness, speed, size, triangles }) =>
      modelOf({
        materials: { steel: MILD_STEEL },
        parts: {
          target: part(plate(60, 60, Math.max(size, 7), { triangles }), thickness),
          striker: part(plate(12, 12, 4), thickness, { rotation, position: [1, 2, 10], velocity: [0, 0, -speed] }),
        },
        supports: [{ nodes: 'target.edges', fix: 'all' }],
        contact: { friction: 0.1 },
        endTime: 20 / speed,
      }),
    );
    const simulation = await Simulation.create(gpu, models);
    for (const result of await simulation.run()) {
      expect(result.summary.status).toBe('finished');
      expect(crossings(result)).toEqual([]);
      expect(result.summary.energy.contact_J).toBeGreaterThan(0);
      expect(result.summary.energy.error).toBeLessThan(0.02);
    }
    simulation.destroy();
  },
);

test('folds do not cross, and a candidate list that starts too small changes nothing', { tags: 'slow' }, async () => {
  const [roomy, cramped] = [await run(smallTube()), await run(smallTube(), { pairCapacity: 1 })];
  expect(crossings(roomy)).toEqual([]);
  expect(roomy.summary.energy.contact_J).toBeGreaterThan(0);
  expect(cramped.summary.status).toBe('finished');
  expect(cramped.history).toEqual(roomy.history);
  expect(cramped.frames.at(-1).data).toEqual(roomy.frames.at(-1).data);
  expect(crossings(await run(smallTube({}, { contact: false })))).not.toEqual([]);
});

test('eroded elements leave the contact surface, so a punch goes through only a plate that tears', async () => {
  const punch = { type: 'extrusion', profile: { type: 'rectangle', width: 10, depth: 10 }, length: 10, elementSize: 5 };
  const hit = (failure) =>
    run({
      materials: { steel: { ...STEEL, density: 0.02 }, sheet: { ...MILD_STEEL, ...failure } },
      parts: {
        punch: part(punch, 2, { position: [0, 0, 2], velocity: [0, 0, -60] }),
        sheet: { shape: plate(30, 30, 5), section: shell(0.5, { material: 'sheet', points: 2 }) },
      },
      supports: [{ nodes: 'sheet.edges', fix: 'all' }],
      endTime: 0.5,
    });
  const [tough, brittle] = [await hit({}), await hit({ failureStrain: 0.02 })];
  expect(tough.summary.parts[0].velocity_m_per_s[2]).toBeGreaterThan(0);
  expect(brittle.summary.parts[0].bounds_mm[1][2]).toBeLessThan(-5);
  expect(brittle.summary.energy.error).toBeLessThan(0.01);
  expect(crossings(brittle)).toEqual([]);
});

test('shells that start inside each other are reported, and are not thrown apart', async () => {
  const { summary } = await run({
    materials: { steel: STEEL },
    parts: { lower: part(plate(20, 20, 5), 2), upper: part(plate(20, 20, 4), 2, { position: [0, 0, 1] }) },
    endTime: 0.05,
  });
  expect(summary.warnings.join()).toMatch(/start inside each other's thickness, at element \d+ of part/);
  expect(summary.energy.kinetic_J).toBe(0);
});

test('a wall thicker than its elements are long does not touch itself', async () => {
  const { summary } = await run({
    materials: { steel: MILD_STEEL },
    parts: { slab: part(plate(12, 12, 2), 5) },
    supports: [{ nodes: 'slab.left', fix: 'x' }],
    motions: [{ nodes: 'slab.right', velocity: [-10, null, null] }],
    crush: { filter: 'none' },
    endTime: 0.2,
  });
  expect(summary.energy.contact_J).toBe(0);
  expect(summary.warnings).toEqual([]);
});
