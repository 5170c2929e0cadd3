/** Nothing passes through, and contact makes no energy. */
import { describe, expect, test } from 'vitest';
import { judgeCollisions } from '../validation/collision-checks.ts';
import { readDeck } from '../src/formats/dyna/read.ts';
import { buildModel, writeDeck } from '../src/index.ts';
import { block, expectWithin, line, MILD_STEEL, modelOf, plate, refusal, shell, solid } from './helpers.ts';
import { STEEL, useGpu } from './helpers.ts';

const { gpu, runAll, solving } = useGpu();

const sceneWith = (parts, rest) => ({ materials: { steel: STEEL }, parts, crush: { filter: 'none' }, ...rest });
const brick = (sides, size, rest = {}) => ({ shape: block(...sides, size), section: solid(), ...rest });
const sheet = (side, size, thickness, rest = {}) => ({
  shape: plate(side, side, size),
  section: shell(thickness, { points: 2 }),
  ...rest,
});
const falling = (position, speed) => ({ position, velocity: [0, 0, -speed] });
const speedOf = ({ summary }, part) => summary.parts[part].velocity_m_per_s[2];
const lowestOf = ({ frames, geometry }, nodes) =>
  Math.min(...frames.flatMap(({ data }) => nodes.map((node) => data[3 * node + 2] + geometry.centre[2])));
const energiesOf = ({ history: { kinetic_J, internal_J, hourglass_J } }) =>
  kinetic_J.map((kinetic, row) => (kinetic + internal_J[row] + hourglass_J[row]) / kinetic_J[0]);

const bounce = (contact) =>
  sceneWith(
    {
      anvil: brick([18, 18, 6], 18, { rigid: true }),
      hammer: brick([8, 8, 8], 8, { rigid: true, ...falling([0, 0, 6.2], 4) }),
    },
    { supports: [{ nodes: 'anvil', fix: 'all' }], contact, endTime: 0.4 },
  );
const onAnvil = (striker) =>
  sceneWith(
    { anvil: brick([18, 18, 6], 6), striker },
    { supports: [{ nodes: 'anvil.base', fix: 'all' }], endTime: 0.1 },
  );
const ball = (rest) => ({ shape: { type: 'sphere', diameter: 9 }, direction: [0, 0, -1], speed: 20, ...rest });
const underWall = (target, wall, endTime) => sceneWith({ target }, { walls: { wall }, endTime });
const onFloor = (part, meets) =>
  sceneWith({ part }, { walls: { floor: { at: [0, 0, 0], direction: [0, 0, 1], meets } }, endTime: 0.4 });
const round = { type: 'beam', material: 'steel', crossSection: { type: 'circle', diameter: 3 } };

describe('small bodies', () => {
  const CASES = {
    crossed: sceneWith(
      { lower: brick([45, 6, 6], 15), upper: brick([6, 45, 6], 15, falling([0, 0, 6.2], 20)) },
      { endTime: 0.1 },
    ),
    elastic: bounce({}),
    damped: bounce({ damping: 0.1 }),
    sunkSolid: onAnvil(brick([6, 6, 6], 6, falling([1, 2, 5.4], 10))),
    sunkShell: onAnvil(sheet(8, 4, 1, falling([1, 2, 5.8], 10))),
    foils: sceneWith(
      { lower: sheet(60, 20, 0.04), upper: sheet(60, 20, 0.04, falling([5, 7, 0.5], 250)) },
      { endTime: 0.006 },
    ),
    nearlyCoincident: sceneWith(
      { lower: sheet(20, 10, 1), upper: sheet(20, 10, 1, falling([1, 2, 0.01], 10)) },
      { endTime: 0.05 },
    ),
    touching: onAnvil(sheet(8, 4, 1, falling([1, 2, 6.5], 10))),
    rigidOnFloor: onFloor(brick([8, 8, 8], 8, { rigid: true, ...falling([0, 0, 0], 10) })),
    ball: underWall(sheet(16, 16, 1), ball({ at: [0, 0, 5.2], mass: 1000 }), 0.1),
    lightBall: underWall(brick([60, 60, 12], 12), ball({ at: [0, 0, 16.7], mass: 0.5 }), 0.1),
    roller: underWall(
      brick([16, 16, 8], 16),
      ball({ shape: { type: 'cylinder', diameter: 6, axis: [0, 1, 0] }, at: 'target' }),
      0.1,
    ),
    face: onFloor(sheet(20, 10, 4, falling([0, 0, 3], 10))),
    middle: onFloor(sheet(20, 10, 4, falling([0, 0, 3], 10)), 'nodes'),
    rod: onFloor({ shape: line([0, 0, 0], [20, 0, 0], 10), section: round, ...falling([0, 0, 3], 10) }),
  };
  const runs = solving(CASES);

  test('two bars that meet only at their edges collide', () => {
    expect(speedOf(runs.crossed, 0)).toBeLessThan(speedOf(runs.crossed, 1));
    expectWithin(speedOf(runs.crossed, 0) + speedOf(runs.crossed, 1), -20, 1e-4);
  });

  test.each(['touching', 'rigidOnFloor'])('a part that starts against another gains no energy (%s)', (name) => {
    expect(runs[name].summary.parts.at(-1).velocity_m_per_s[2]).toBeGreaterThan(5);
    expect(Math.max(...energiesOf(runs[name]))).toBeLessThan(1.005);
  });

  test('a rigid block rebounds at its own speed', () => expectWithin(speedOf(runs.elastic, 1), 4, 0.005));

  test('with damping it rebounds as a mass on a damped spring does', () => {
    // Each of four corners has three times the spring and damper of an eighth of the mass.
    const ratio = 0.1 * Math.sqrt((4 * 3) / 8);
    const root = Math.sqrt(1 - ratio ** 2);
    // They part when the force is zero, not the depth.
    const restitution = Math.exp((-ratio / root) * (Math.PI - Math.atan2(2 * ratio * root, 1 - 2 * ratio ** 2)));
    expectWithin(speedOf(runs.damped, 1), 4 * restitution, 0.05);
  });

  test.each([
    ['sunkSolid', 5.4],
    ['sunkShell', 5.8],
  ])('%s is held where it starts, with a warning', (name, start) => {
    const nodes = Array.from(modelOf(CASES[name]).parts[1].nodes);
    expect(lowestOf(runs[name], nodes)).toBeGreaterThan(start - 0.05);
    expect(speedOf(runs[name], 1)).toBeGreaterThan(0);
    expect(runs[name].summary.warnings.join()).toMatch(/starts inside .* kept from coming closer/);
  });

  test.each([
    ['foils', 250],
    ['nearlyCoincident', 10],
  ])('%s: the upper sheet hands its speed on to the lower', (name, speed) => {
    expect(speedOf(runs[name], 0)).toBeLessThan(-0.7 * speed);
    expectWithin(speedOf(runs[name], 0) + speedOf(runs[name], 1), -speed, 1e-3);
  });

  test('a heavy ball between the nodes sends a plate off at up to twice its speed', () =>
    expectWithin(speedOf(runs.ball, 0), (-2 * 20 * 1000) / (1000 + 16 * 16 * STEEL.density), 0.02));

  test('a light ball comes back from a heavy block, and leaves it twice its momentum', () =>
    expectWithin(runs.lightBall.summary.parts[0].mass_g * speedOf(runs.lightBall, 0), -2 * 0.5 * 20, 0.03));

  test('a roller is placed against the edges between the nodes, and pushes them', () => {
    expect(runs.roller.geometry.walls[0].point).toEqual([0, 0, 11].map((x) => expect.closeTo(x, 6)));
    expect(speedOf(runs.roller, 0)).toBeLessThan(-20);
  });

  test.each([
    ['face', 2],
    ['middle', 0],
    ['rod', 1.5],
  ])('%s: it stops on a wall with its nodes %d mm from it', (name, height) =>
    expect(runs[name].summary.parts[0].bounds_mm.map((corner) => corner[2])).toEqual([
      expect.closeTo(height, 3),
      expect.closeTo(height, 3),
    ]),
  );

  test.each(Object.keys(CASES).filter((name) => name !== 'roller'))('%s gains no energy', (name) =>
    expect(Math.max(...energiesOf(runs[name]))).toBeLessThan(1.02),
  );
});

describe('a start too deep to hold', () => {
  const anvil = brick([18, 18, 6], 6);
  test.each([
    ['a block half way in', brick([6, 6, 6], 6, { position: [1, 2, 3] })],
    ['a block in the same place', anvil],
    ['a bar right through, with no node inside', brick([40, 2, 2], 40, { position: [0, 1, 2] })],
    ['a shell right through', sheet(40, 40, 1, { position: [0, 0, 3] })],
  ])('is refused: %s', (_, other) => {
    const sceneOf = (contact) => sceneWith({ anvil, other }, { contact, endTime: 1 });
    expect(refusal(() => modelOf(sceneOf({})))).toMatch(/starts inside element \d+ of part .* Move them apart/);
    expect(modelOf(sceneOf({ pairs: [{ between: ['anvil', 'other'], touch: false }] })).warnings.join()).not.toMatch(
      'inside',
    );
  });

  test('so is a ball that starts through a face', () =>
    expect(refusal(() => modelOf(underWall(sheet(16, 16, 1), ball({ at: [0, 0, 1] }), 1)))).toMatch(/into a face/));
});

test("a wall starts against a shell's face, and against a tube's end", () => {
  const tube = { type: 'extrusion', profile: { type: 'circle', diameter: 20 }, length: 30, elementSize: 5 };
  const heightOf = (target, at) =>
    modelOf(underWall(target, { at, direction: [0, 0, -1], speed: 1 }, 1)).walls[0].point[2];
  expect(heightOf(sheet(20, 10, 4), 'target')).toBeCloseTo(2, 6);
  expect(heightOf({ shape: tube, section: shell(4) }, 'target.top')).toBeCloseTo(30, 6);
});

test("a deck's VDC is the damping, in per cent", () => {
  const scene = sceneWith({ part: sheet(20, 10, 1) }, { contact: { damping: 0.2 }, endTime: 1 });
  const { text } = writeDeck(modelOf(scene));
  expect(text).toMatch(/vdc.*\n.* 20(\.0*)?\b/);
  expect(buildModel(readDeck(text)).dampings[0]).toBeCloseTo(0.2, 6);
});

describe('gravity', () => {
  const SPEEDS = [1, 30, 1000];
  const GRAVITY = 9.81e-3;
  const thrown = (speed) =>
    sceneWith(
      { part: brick([5, 5, 5], 5, falling([0, 0, 0], speed)) },
      { gravity: [0, 0, -GRAVITY], contact: false, endTime: 2 },
    );
  const runs = solving(Object.fromEntries(SPEEDS.map((speed) => [speed, thrown(speed)])));
  test.each(SPEEDS)('adds its speed to %d m/s', (speed) =>
    expectWithin(-speedOf(runs[speed], 0) - speed, GRAVITY * 2, 0.01),
  );
});

describe('a sheet and a block under a steady load', { tags: 'slow' }, () => {
  const ramp = [
    [0, 0],
    [0.05, 1],
    [1, 1],
  ];
  const runs = solving({
    // Each layer's fastest mode is the one that contact acts along.
    layers: sceneWith(
      { lower: brick([15, 15, 1], 5), upper: brick([15, 15, 1], 5, { position: [0, 0, 1] }) },
      {
        loads: ['lower.base', 'upper.top'].map((nodes) => ({ type: 'pressure', nodes, pressure: 150, curve: ramp })),
        endTime: 0.5,
      },
    ),
    sliding: sceneWith(
      {
        rail: brick([90, 4, 4], 10),
        slider: brick([4, 30, 4], 30, { position: [-38, 0, 4], velocity: [20, 0, 0], rigid: true }),
      },
      {
        materials: { steel: MILD_STEEL },
        supports: [{ nodes: 'rail', fix: 'all' }],
        gravity: [0, 0, -100],
        endTime: 3.5,
      },
    ),
  });

  test('thin solids that are pressed together store what the pressure gives', () =>
    expectWithin(runs.layers.summary.energy.internal_J, (150 ** 2 / (2 * STEEL.youngsModulus)) * 15 * 15 * 2e-3, 0.05));

  test('edges slide along edges without sinking or slowing', () => {
    const [, slider] = runs.sliding.summary.parts;
    expectWithin(slider.velocity_m_per_s[0], 20, 0.01);
    expect(slider.bounds_mm[0][2]).toBeGreaterThan(3.97);
  });
});

test('a fully integrated foil stays stable as a corner folds over its diagonal', async () => {
  const foil = {
    shape: plate(24, 14, 4),
    section: shell(0.05, { points: 2, formulation: 'fully-integrated' }),
    rotation: [96.48, 81.72, -109.8],
  };
  const shape = { type: 'cylinder', diameter: 9, length: 26, elementSize: 5 };
  const rod = { shape, section: solid(), rotation: [-180, 0, 0], ...falling([-0.873, -1.371, 42.0765], 120) };
  const [run] = await runAll([sceneWith({ foil, rod }, { endTime: 0.15 })]);
  expect(Math.max(...energiesOf(run))).toBeLessThan(1.02);
});

async function expectSound(seed, count) {
  for (const { kinds, scene, fault, momentumError, energyGain } of await judgeCollisions(gpu, seed, count)) {
    const label = `${kinds}: ${JSON.stringify(scene)}`;
    expect(fault, label).toBeUndefined();
    expect(momentumError, label).toBeLessThan(0.001);
    expect(energyGain, label).toBeLessThan(0.02);
  }
}

test('random pairs of bodies collide, and keep their momentum and their energy', () => expectSound(1, 8));
test('so do more of them', { tags: 'slow' }, () => expectSound(2, 50));
