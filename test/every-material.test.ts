/** What must hold for every model in the registry, and for any that is added. See `closed-paths.test.ts` too. */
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

describe.each(MODELS)('$type', ({ written }) => {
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

test.each(MODELS.filter(({ model }) => settingsOf(model).includes('plane')))(
  '$type says whether a shell of it keeps its thickness',
  { tags: 'slow' },
  async ({ written, model }) => {
    const [{ strain }] = await drive(written, [{ strain: [1e-4, 0, 0], steps: 1 }], 'plane');
    expect(strain[3] === 0).toBe(Boolean(model.keepsThickness));
  },
);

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
