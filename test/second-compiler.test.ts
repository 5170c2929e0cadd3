/** Kernels that no other test builds. No adapter is needed. */
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pack } from '../src/gpu/pack.ts';
import { planPasses } from '../src/gpu/passes.ts';
import { buildModel } from '../src/index.ts';
import { materialModel } from '../src/materials/registry.ts';
import { modelOf, shipped } from './helpers.ts';
import { elementScene, parseMaterial, SAMPLES, settingsOf } from './material-helpers.ts';
import { translate } from './second-compiler.ts';

const accepted = new Set();

function translateAll(model) {
  const passes = Object.values(planPasses(pack([model]))).flat();
  expect(passes.length).toBeGreaterThan(3);
  for (const { kernel } of passes) {
    if (!accepted.has(kernel.code)) translate(kernel);
    accepted.add(kernel.code);
  }
}

const USES = { solid: 'solid', plane: 'shell', fibre: 'beam' };
const erosion = { maxPrincipalStress: 1e3, vonMisesStress: 1e3, majorStrain: 1, volumetricStrain: 1, time: 1 };

const BODIES = SAMPLES.filter(({ type }) => type !== 'cohesive');

test.each(BODIES)('naga accepts $type with erosion, in each kind of element', (written) => {
  for (const setting of settingsOf(materialModel(parseMaterial(written))))
    translateAll(modelOf(elementScene({ ...written, erosion }, USES[setting])));
});

test('naga accepts the kernels of every shipped scene', { tags: 'slow' }, () => {
  for (const file of readdirSync('scenes', { recursive: true }))
    if (file.endsWith('.json')) translateAll(buildModel(shipped(file.slice(0, -5))));
});

test('naga refuses a name that is declared twice', () =>
  expect(() => translate({ label: 'test', code: 'fn a() {} fn a() {}' })).toThrow('naga refuses the test kernel'));
