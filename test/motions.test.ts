/** Several motions and supports on one freedom. The expected travels are integrals of the velocities, by hand. */
import { describe, expect, test } from 'vitest';
import { build, plate, refusal as deckRefusal, RIGID_CUBE } from './deck-helpers.ts';
import { roundTrip, solverView } from './deck-round-trip.ts';
import { block, last, modelOf, refusal, solid, STEEL, useGpu } from './helpers.ts';

const { solving } = useGpu();

const alongZ =
  (kind) =>
  (value, rest = {}) => ({ nodes: 'cube', [kind]: [null, null, value], ...rest });
const velocity = alongZ('velocity');
const displacement = alongZ('displacement');
const acceleration = alongZ('acceleration');

/** A soft cube that falls at 2 mm/ms2 wherever it is free, for 3 ms. */
const cube = (motions, part = {}, rest = {}) => ({
  materials: { steel: { ...STEEL, youngsModulus: 1000 } },
  parts: { cube: { shape: block(8, 8, 8, 8), section: solid(), ...part } },
  gravity: [0, 0, -2],
  contact: false,
  longestStep: 0.005,
  motions,
  probes: { cube: { type: 'motion', nodes: 'cube' } },
  endTime: 3,
  ...rest,
});

/** The windows and the speeds of each node and each body along z. */
function historiesOf(model) {
  const { drives, bodies } = solverView(model);
  return [...drives.map(([, own]) => own), ...bodies.map((body) => body.drives)].flatMap((own) =>
    own[2].flatMap(({ from, until, speeds }) => [from, Math.min(until, model.scene.endTime), ...speeds]),
  );
}

const RAMP = [
  [0, 0],
  [3, 3],
];

/** Each has its motions, and the travel that they make. */
const CASES = {
  'a short hold and a long one': [[velocity(0, { until: 1 }), velocity(0)], 0],
  'two holds with a fall between them': [[velocity(0, { from: 2 }), velocity(0, { until: 1 })], -1],
  'there, a rest, and part of the way back': [
    [displacement(4, { until: 1 }), velocity(0, { from: 1, until: 2 }), displacement(-1, { from: 2 })],
    3,
  ],
  'a velocity that overlaps the same displacement': [[velocity(2, { until: 2 }), displacement(4, { from: 1 })], 6],
  'a velocity that overlaps the same acceleration': [
    [acceleration(2, { until: 2 }), velocity(2, { curve: RAMP, from: 1 })],
    9,
  ],
  'braking from the speed that a displacement had': [
    [acceleration(-2, { from: 1 }), displacement(4, { until: 1 })],
    4 + 4,
  ],
  'speeding up and slowing down': [[acceleration(4, { until: 1 }), acceleration(-2, { from: 1 })], 2 + 4],
};

const HOLDERS = Object.entries({ nodes: {}, 'a rigid body': { rigid: true } });

/** One model has a cube for each case, so that they are solved in the steps of one. */
function allCases() {
  const cubes = HOLDERS.flatMap(([holder, part]) =>
    Object.entries(CASES).map(([name, [motions]]) => ({ name: `${holder}: ${name}`, part, motions })),
  );
  return {
    ...cube(cubes.flatMap(({ name, motions }) => motions.map((motion) => ({ ...motion, nodes: name })))),
    parts: Object.fromEntries(cubes.map(({ name, part }) => [name, cube([], part).parts.cube])),
    probes: Object.fromEntries(cubes.map(({ name }) => [name, { type: 'motion', nodes: name }])),
  };
}

const runs = solving({ all: allCases() });

describe.each(HOLDERS)('motions of %s', (holder, part) => {
  test.each(Object.entries(CASES))('%s', (name, [motions, travel]) => {
    // A change of motion falls on the nearest step: at most 0.0025 ms away, at up to 4 m/s, twice.
    expect(Math.abs(last(runs.all, `${holder}: ${name}.uz_mm`) - travel)).toBeLessThan(0.02);
    const model = modelOf(cube(motions, part));
    // In a deck, the step at a motion's birth is a ramp a millionth long.
    expect(historiesOf(roundTrip(model).back)).toEqual(historiesOf(model).map((value) => expect.closeTo(value, 4)));
  });

  test('that differ while both act are refused', () => {
    expect(refusal(() => modelOf(cube([velocity(2), velocity(0, { from: 1 })], part)))).toMatch(
      /motions\.1: at 1\.5 ms it drives z at 0 m\/s, where motions\.0 drives it at 2 m\/s\. .*"until"/,
    );
    const spins = [1, 1.01].map((spin) => ({ nodes: 'cube', angularVelocity: [spin, null, null] }));
    expect(refusal(() => modelOf(cube(spins, part)))).toMatch(/drives rx at 1\.01 rad\/ms/);
    // These have the same mean, and cross halfway.
    expect(refusal(() => modelOf(cube([velocity(1.5), velocity(1, { curve: RAMP })], part)))).toMatch(/motions\.1/);
  });

  test('coasting agrees with a velocity only if it starts at that velocity', () => {
    const thrown = (speed) => cube([acceleration(0), velocity(5, { from: 1 })], { ...part, velocity: [0, 0, speed] });
    modelOf(thrown(5));
    expect(refusal(() => modelOf(thrown(4)))).toMatch(/at 5 m\/s, where motions\.0 drives it at 4 m\/s/);
  });

  test('on a support must stand still, and then change nothing', () => {
    const supported = (...motions) => modelOf(cube(motions, part, { supports: [{ nodes: 'cube', fix: 'z' }] }));
    const flat = RAMP.map(([time]) => [time, 0]);
    const still = supported(velocity(0, { until: 1 }), displacement(7, { curve: flat }), velocity(7, { from: 3 }));
    const plain = supported();
    for (const key of ['held', 'drives', 'bodies']) expect(still[key]).toEqual(plain[key]);
    expect(refusal(() => supported(velocity(1e-9, { from: 2 })))).toMatch(/motions\.0: it drives z .* a support/);
  });
});

test('windows that meet but for rounding follow each other', () => {
  const { drives } = modelOf(cube([velocity(1, { until: 0.1 + 0.2 }), velocity(-1, { from: 0.3 })]));
  expect(drives.get(0)![2]!.map(({ value }) => value)).toEqual([1, -1]);
});

test('where two selections share some nodes, only those take both motions', () => {
  const model = modelOf(cube([velocity(1, { nodes: 'cube.top', until: 2 }), velocity(1, { from: 1 })]));
  const windows = [...model.drives.values()].map((own) => own[2]!.map(({ from, until }) => `${from}-${until}`).join());
  expect(new Set(windows)).toEqual(new Set(['0-2,2-Infinity', '1-Infinity']));
  expect(historiesOf(roundTrip(model).back)).toEqual(historiesOf(model));
});

test("a deck's motions follow each other by DEATH and BIRTH, and one that begins too soon is refused at its line", () => {
  const deck = (birth) =>
    plate(
      `${RIGID_CUBE}|*DEFINE_CURVE|1|0,1|9,1|*BOUNDARY_PRESCRIBED_MOTION_RIGID|2,3,0,1,-4,0,2|2,3,0,1,3,0,0,${birth}`,
    );
  expect(build(deck(2)).bodies[0].drives[2]).toMatchObject([
    { value: -4, from: 0, until: 2 },
    { value: 3, from: 2, until: Infinity },
  ]);
  const [{ line, cause }] = deckRefusal(deck(1)).problems;
  expect(deck(1).split('\n')[line! - 1]).toBe('2,3,0,1,3,0,0,1');
  expect(cause).toMatch(/z at 3 m\/s, where .* at -4 m\/s/);
});
