/** A free elastic body keeps its energy and its angular momentum, however long it spins or vibrates. */
import { beforeAll, describe, expect, test } from 'vitest';
import { dot, range, scale, unit, vectorAt, type Vec3 } from '../src/mesh/vector.ts';
import { randomStream } from '../src/study/hypercube.ts';
import { BODIES, driftsOf, freeScene, RATTLING } from './free-bodies.ts';
import { mean, modelOf, useGpu } from './helpers.ts';

const { gpu } = useGpu();

/** In rad/ms. The corners then move at about 125 m/s, and the steel is stressed to some 50 MPa. */
const RATE = 5;
const Z: Vec3 = [0, 0, 1];

const isPlanar = (name: string) => name.startsWith('plane');
const randomVector = (random: () => number) => range(0, 3).map(() => 2 * random() - 1) as Vec3;

/** A seeded axis within 45 degrees of z. Spun about a line in its plane, a membrane would just fold up. */
function skewAxis(name: string, seed: number): Vec3 {
  const [x, y] = randomVector(randomStream(1000 * seed + name.length));
  return isPlanar(name) ? Z : unit([0.7 * x, 0.7 * y, 1]);
}

function spinning(name: string, axis: Vec3, turns: number, rest = {}) {
  const scene = freeScene(name, { endTime: (2 * Math.PI * turns) / RATE, ...rest });
  return modelOf({ ...scene, velocities: [{ nodes: Object.keys(scene.parts), spin: scale(axis, RATE) }] });
}

/** It starts with a seeded stretch, shear and bend, of about `speed` at 20 mm from its centre. */
function vibrating(name: string, speed: number, steps: number) {
  const { timeStep } = modelOf(freeScene(name, { endTime: 1 }));
  const velocities = [{ nodes: 'body', velocity: [speed, 0, 0] }];
  const model = modelOf(freeScene(name, { endTime: steps * timeStep, velocities }));
  const random = randomStream(7);
  for (const axis of range(0, isPlanar(name) ? 2 : 3)) {
    const linear = randomVector(random);
    const quadratic = randomVector(random);
    for (const node of range(0, model.nodeCount)) {
      const [x, y, z] = vectorAt(model.positions, node).map((value, i) => (value - model.centre[i]) / 20);
      model.velocities[3 * node + axis] = speed * (dot(linear, [x, y, z]) + dot(quadratic, [y * z, z * x, x * y]));
    }
  }
  return model;
}

/** Solves a model for each name, all together, and tests each. */
function testEach(names: string[], build: (name: string) => unknown, check: (drift) => void) {
  let drifts;
  beforeAll(async () => void (drifts = await driftsOf(gpu, names.map(build))), 3_600_000);
  test.each(names)('%s', (name) => {
    const drift = drifts[names.indexOf(name)];
    expect(drift.summary.stop?.message).toBeUndefined();
    check(drift);
  });
}

const keptWithin = (bound: number) => (drift) => {
  expect(drift.energy).toBeLessThan(bound);
  expect(drift.kineticGain).toBeLessThan(bound);
  expect(drift.angularMomentum).toBeLessThan(bound);
};
const driftsUnder = (bound: number) => (drift) => expect(drift.energy).toBeLessThan(bound);

/** Other tests compile these kernels too. */
const QUICK = [
  'Belytschko-Tsay plate',
  'fully integrated tube',
  'triangle plate',
  'hexahedra',
  'selectively reduced hexahedra',
  'integrated beams',
  'resultant beams',
];

describe('10 turns keep within a tenth of what 100 may', () =>
  testEach(QUICK, (name) => spinning(name, skewAxis(name, 1), 10), keptWithin(0.001)));

describe('20,000 steps of a hard vibration drift under 0.2 %', () =>
  testEach(
    ['Belytschko-Tsay tube', 'hexahedra', 'resultant beams'],
    (name) => vibrating(name, 3, 2e4),
    driftsUnder(0.002),
  ));

describe('100 turns keep within 1 %', { tags: 'long' }, () => {
  const names = Object.keys(BODIES);
  const spatial = names.filter((name) => !isPlanar(name));
  const stiff = spatial.filter((name) => !/membrane|fabric/.test(name));
  describe('about z', () => testEach(names, (name) => spinning(name, Z, 100), keptWithin(0.01)));
  describe('about x', () => testEach(stiff, (name) => spinning(name, [1, 0, 0], 100), keptWithin(0.01)));
  describe('about a skew axis', () =>
    testEach(spatial, (name) => spinning(name, skewAxis(name, 2), 100), keptWithin(0.01)));
});

describe('stiffness damping does not brake a spin', { tags: 'slow' }, () =>
  testEach(
    ['hexahedra', 'trusses', 'integrated beams', 'welded sheets', 'bonded sheets', 'stacked shells'],
    (name) => spinning(name, Z, 20, { damping: { stiffness: 0.1 } }),
    (drift) => expect(drift.angularMomentum).toBeLessThan(0.002),
  ),
);

describe('100 turns of rattling end with no more energy than they began', { tags: 'slow' }, () =>
  testEach(
    Object.keys(RATTLING),
    (name) => spinning(name, skewAxis(name, 3), 100),
    ({ history: { kinetic_J } }) =>
      expect(mean(kinetic_J.slice(-Math.round(kinetic_J.length / 2)))).toBeLessThan(1.01 * kinetic_J[0]),
  ),
);

describe('a million steps drift under 0.2 %', { tags: 'long' }, () =>
  testEach(
    [...QUICK, 'Belytschko-Tsay tube', 'tetrahedra', 'plane strain', 'trusses'],
    (name) => vibrating(name, 1, 1e6),
    driftsUnder(0.002),
  ),
);
