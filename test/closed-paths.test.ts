/** No material gives back more work than it took on a closed strain path, damaged or not. */
import { describe, expect, test } from 'vitest';
import { materialModel } from '../src/materials/registry.ts';
import { useGpu } from './helpers.ts';
import { parseMaterial, SAMPLES, settingsOf } from './material-helpers.ts';
import { VARIANTS } from './material-variants.ts';
import { MOST_GAIN, worstPath } from './path-search.ts';

const { gpu } = useGpu();

const QUICK = { seed: 9, climbers: 16, climbs: 30, laps: 3, steps: 16 };
const DEEP = { seed: 9, climbers: 32, climbs: 200, steps: 32 };

async function expectNoGain(model, setting, search) {
  const { gain, path } = await worstPath(gpu.device, model, setting, search);
  expect(gain, JSON.stringify(path)).toBeLessThan(MOST_GAIN);
}

test.each(SAMPLES)('$type stays finite and makes no energy in a quick search', async (written) => {
  const model = materialModel(parseMaterial(written));
  await expectNoGain(model, settingsOf(model).toSorted().at(-1), QUICK);
});

test.each([
  ['whose stiffness is not symmetric', '(*point).stress.x += 0.05 * material.modulus * increment.strain.y;'],
  [
    'that is stiffer when it is fast',
    '(*point).stress.z += f32(increment.duration < 1e-3) * material.modulus * increment.strain.z;',
  ],
])('the quick search finds a law %s', async (_, fault) => {
  const elastic = materialModel(parseMaterial(SAMPLES.find(({ type }) => type === 'elastic')));
  const faulty = { ...elastic, wgsl: elastic.wgsl.replace(/fn updatePoint.*/, `$& ${fault}`) };
  expect((await worstPath(gpu.device, faulty, 'solid', QUICK)).gain).toBeGreaterThan(MOST_GAIN);
});

describe.each(VARIANTS)('$name', { tags: 'long' }, ({ written }) => {
  const model = materialModel(parseMaterial(written));
  test.each(settingsOf(model))('makes no energy in a deep search as a %s point', async (setting) => {
    for (const laps of [1, 50]) await expectNoGain(model, setting, { ...DEEP, laps });
  });
});
