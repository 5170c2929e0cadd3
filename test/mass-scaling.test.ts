import { expect, test } from 'vitest';
import { expectWithin, modelOf, plate, shell, smallTube, STEEL, useGpu } from './helpers.ts';

const { run } = useGpu();

/** Two squares that fly apart from each other. The small one's stable step is a quarter of the large one's. */
const squares = (more) => ({
  materials: { steel: STEEL },
  parts: {
    large: { shape: plate(20, 20, 20), section: shell(1), velocity: [-3, 0, 0] },
    small: { shape: plate(5, 5, 5), section: shell(1), position: [50, 0, 0], velocity: [2, 0, 0] },
  },
  endTime: 0.2,
  ...more,
});

test('only an element that needs it gains mass, by the square of the step, and the ledger counts its energy', async () => {
  const scene = squares({ massScaling: { timeStep: 3 * modelOf(squares()).timeStep } });
  const { summary } = await run(scene);
  const [large, small] = summary.parts;
  expect(large.addedMass_g).toBe(0);
  expectWithin(small.addedMass_g, 8 * small.mass_g, 0.015);
  expectWithin(summary.endTime_ms / summary.steps, scene.massScaling.timeStep, 0.01);
  expectWithin(small.velocity_m_per_s[0], 2, 1e-5);
  expectWithin(summary.energy.external_J, 0.5e-3 * summary.addedMass_g * 2 ** 2, 1e-4);
  // Eight times one seventeenth of the mass.
  expect(modelOf(scene).warnings).toEqual([expect.stringContaining('it adds 47.1 % to the mass')]);
  expect(summary.trust.checks.find(({ name }) => name === 'Added mass').verdict).toBe('unsound');
});

test('a crush keeps its first step as its elements fold, with its energy balanced', async () => {
  const scene = smallTube({}, { massScaling: {}, contact: false, endTime: 0.8 });
  const { summary } = await run(scene);
  expectWithin(summary.steps, 0.8 / modelOf(scene).timeStep, 0.01);
  expect(summary.addedMass_g).toBeGreaterThan(0);
  expect(summary.energy.error).toBeLessThan(0.002);
});

test('a tube hit far too hard still ends with a cause, and says what mass was added', { tags: 'slow' }, async () => {
  const walls = { platen: { at: 'tube.top', speed: 1000, mass: '50 kg' } };
  const shape = { ...smallTube().parts.tube.shape, elementSize: 10 };
  const { summary } = await run(smallTube({ shape }, { walls, endTime: 2, massScaling: {} }));
  expect(summary.stop.message).toMatch(/diverged at 0\.\d+ ms: element \d+ of part "tube"/);
  expect(summary.parts[0].addedMass_g).toBe(summary.addedMass_g);
  expect(summary.warnings).toContainEqual(expect.stringContaining('Mass scaling has added'));
});
