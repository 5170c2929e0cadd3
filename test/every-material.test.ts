/** What must hold for every model in the registry, and for any that is added. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fieldOf, InputError } from '../src/index.ts';
import { materialModel } from '../src/materials/registry.ts';
import { range, rotate, unit } from '../src/mesh/vector.ts';
import { withChange } from '../src/ui/edit/values.ts';
import { useGpu } from './helpers.ts';
import { parseMaterial, SAMPLES, settingsOf, useDriver } from './material-helpers.ts';

const drive = useDriver();
const { runAll } = useGpu();
const SEED = 9;

const banded = { ...SAMPLES.find(({ type }) => type === 'four-cell'), fractureEnergy1: 100, fractureEnergy2: 1 };
const MODELS = [...SAMPLES, banded].map((written) => ({
  type: written.type,
  written,
  model: materialModel(parseMaterial(written)),
}));

/** In the order of the stresses. */
const STRESSES = ['s11', 's22', 's12', 's33', 's13', 's23'];
const STEPS = 40;

/** From no strain through the corners and back, at a rate from a test machine's to a bullet's. */
const closedPaths = fc.record({
  corners: fc.array(fc.array(fc.integer({ min: -100, max: 100 }), { minLength: 6, maxLength: 6 }), {
    minLength: 1,
    maxLength: 4,
  }),
  reach: fc.constantFrom(0.001, 0.01, 0.05, 0.2),
  duration: fc.constantFrom(0.01, 1, 1000),
});

function changesOf({ corners, reach }, setting) {
  const absent = { solid: [], plane: [3], fibre: [1, 3, 5] }[setting];
  const points = [Array(6).fill(0), ...corners, Array(6).fill(0)];
  return points
    .slice(1)
    .map((point, i) => point.map((x, k) => (absent.includes(k) ? 0 : (reach * (x - points[i][k])) / 100)));
}

const legOf = ([e11, e22, e12, through, e13, e23], duration) => ({
  ...{ strain: [e11, e22, e12], through, shear: [e13, e23] },
  ...{ duration, steps: STEPS },
});

/** For each first volume. A law in true stress conserves that, or else the work for each present volume. */
function worksOf(results, changes) {
  const sums = { first: 0, present: 0, turnover: 0 };
  results.forEach(({ values, strain }, step) => {
    const before = results[step - 1] ?? { values: {}, strain: [0, 0, 0, 0] };
    const change = changes[Math.floor(step / STEPS)];
    const terms = STRESSES.map(
      (name, k) => (((values[name] ?? 0) + (before.values[name] ?? 0)) * change[k]) / 2 / STEPS,
    );
    const volume = Math.exp([0, 1, 3].reduce((sum, k) => sum + (strain[k] + before.strain[k]) / 2, 0));
    for (const term of terms) {
      sums.first += volume * term;
      sums.present += term;
      sums.turnover += Math.abs(term);
    }
  });
  return sums;
}

const isFinite = ({ values, strain, stiffening }) =>
  [...Object.values(values), ...strain, stiffening].every(Number.isFinite);

/** The path to each number, with a curve's last point standing for the rest. */
const numbersIn = (value, path = []) =>
  typeof value === 'number' || /^-?[\d.]/.test(typeof value === 'string' ? value : '')
    ? [{ path, value }]
    : value && typeof value === 'object'
      ? Object.entries(value)
          .slice(Array.isArray(value) && Array.isArray(value[0]) ? -1 : 0)
          .flatMap(([key, inner]) => numbersIn(inner, [...path, Array.isArray(value) ? Number(key) : key]))
      : [];

const scaled = (value, factor) =>
  typeof value === 'number' ? value * factor : value.replace(/^[-\d.]+(e[-+]?\d+)?/, (number) => number * factor);

/** The problems with a material, which must each name a key of it. */
function problemsWith(written) {
  try {
    materialModel(parseMaterial(written));
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const { path } of error.problems) expect(path.length, error.message).toBeGreaterThan(2);
    return error.problems;
  }
}

/** As published, these give back more than they took on some paths once they are damaged: see docs/materials.md. */
const isActive = (written, { values }) =>
  values.damage > 0 && (written.type === 'mori-tanaka' || (written.type === 'four-cell' && !written.fractureEnergy1));

describe.each(MODELS)('$type', ({ written, model }) => {
  const [usual, ...others] = settingsOf(model).toSorted().toReversed();

  async function checkClosedPaths(setting) {
    const property = fc.asyncProperty(closedPaths, async (path) => {
      const changes = changesOf(path, setting);
      const legs = changes.map((change) => legOf(change, path.duration));
      const results = await drive(written, legs, setting);
      expect(results.findIndex((result) => !isFinite(result))).toBe(-1);
      if (isActive(written, results.at(-1))) return;
      const { first, present, turnover } = worksOf(results, changes);
      // What the trapezoidal rule loses at a kink.
      expect(Math.max(first, present)).toBeGreaterThanOrEqual(-2e-3 * turnover);
    });
    await fc.assert(property, { seed: SEED, numRuns: 12, endOnFailure: true });
    if (setting !== 'plane') return;
    const [{ strain }] = await drive(written, [{ strain: [1e-4, 0, 0], steps: 1 }], setting);
    expect(strain[3] === 0, 'keepsThickness').toBe(Boolean(model.keepsThickness));
  }

  test(`stays finite and makes no energy on closed paths as a ${usual} point`, () => checkClosedPaths(usual));
  test.each(others)('does so as a %s point too', { tags: 'slow' }, checkClosedPaths);

  test('refuses a wrong number by its name, or else has finite constants', () => {
    for (const { path, value } of numbersIn(written)) {
      for (const factor of [0, -1, 1e-3, 1e3]) {
        const changed = withChange(written, { path, value: scaled(value, factor) });
        const isRefused = problemsWith(changed).length > 0;
        const label = `${path.join('.')} times ${factor}`;
        if (factor <= 0 && path.at(-1) === 'density') expect(isRefused, label).toBe(true);
        if (isRefused) continue;
        const { density, modulus, stiffness, solid, constants, cohesion } = materialModel(parseMaterial(changed));
        const numbers = [stiffness, solid ?? {}, constants]
          .flatMap(Object.values)
          .flatMap((one) => (one.length ? [...one].flat() : one));
        expect(
          numbers.filter((one) => typeof one === 'number' && !Number.isFinite(Math.fround(one))),
          label,
        ).toEqual([]);
        if (!cohesion) expect(Math.min(density, modulus), label).toBeGreaterThan(0);
      }
    }
  });
});

describe('a rigid turn', { tags: 'slow' }, () => {
  const [[axis, angle]] = fc.sample(
    fc.tuple(
      fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 3, maxLength: 3 }),
      fc.integer({ min: 60, max: 170 }),
    ),
    { seed: SEED, numRuns: 1 },
  );
  const BODIES = MODELS.filter(({ model }) => !model.cohesion);
  const CORNERS = range(0, 8).map((i) => [(i % 4) % 3, i % 4 > 1, i > 3].map((isFar) => (isFar ? 1 : 0)));
  const strained = ([x, y, z]) => [1.002 * x + 0.001 * y, 0.997 * y, 0.999 * z];
  const PIECES = 200;

  /** One element of 1 mm, strained in 50 steps or so, and then turned in 1,000. */
  function turning({ written, model }, degrees) {
    const isSolid = settingsOf(model).includes('solid');
    const corners = CORNERS.slice(0, isSolid ? 8 : 4);
    const stiffness = isSolid ? 3 * model.solid.lame + 2 * model.solid.shearModulus : 2 * model.modulus;
    const start = 50 / Math.sqrt(stiffness / model.density);
    const angles = range(0, PIECES + 1).map((i) => [
      start * (1 + (20 * i) / PIECES),
      (degrees * Math.PI * i) / 180 / PIECES,
    ]);
    const motions = corners.flatMap((corner, node) =>
      [0, 1, 2].map((k) => ({
        nodes: { part: 'part', numbers: [node + 1] },
        displacement: [null, null, null].with(k, 1),
        curve: [
          [0, 0],
          ...angles.map(([time, turn]) => [time, rotate(strained(corner), unit(axis), turn)[k] - corner[k]]),
        ],
      })),
    );
    const section = isSolid ? { type: 'solid' } : { type: 'membrane', thickness: 0.1 };
    const shape = { type: 'mesh', nodes: corners, elements: [range(1, corners.length)] };
    return {
      materials: { material: written },
      parts: { part: { shape, section: { ...section, material: 'material' } } },
      ...{ motions, contact: false, endTime: 22 * start },
    };
  }

  test.each(BODIES)('leaves the stress in $type as it is at rest', async (body) => {
    const runs = await runAll([0, angle].map((degrees) => turning(body, degrees)));
    const [still, turned] = runs.map(({ frames, geometry }) => Math.max(...fieldOf(geometry, frames.at(-1), 'stress')));
    const [held, moved] = runs.map(({ summary }) => summary.energy.internal_J);
    expect(held).toBeGreaterThan(0);
    expect(Math.abs(moved / held - 1)).toBeLessThan(0.01);
    expect(Math.abs(turned - still)).toBeLessThanOrEqual(0.01 * still);
  });
});
