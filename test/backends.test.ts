/** Each kind of kernel gives the same results on WebGPU as on the processor, within rounding, from the same state. */
import { beforeAll, expect, test } from 'vitest';
import { driveMaterial } from '../src/index.ts';
import { materialModel } from '../src/materials/registry.ts';
import { backendDifference, labelsOf } from '../validation/backend-difference.ts';
import { fromLibrary } from '../validation/suite.ts';
import { useCpu } from './cpu-helpers.ts';
import { BODIES, freeScene } from './free-bodies.ts';
import { modelOf, plate, smallTube } from './helpers.ts';
import { parseMaterial, SAMPLES, settingsOf, stressesOf } from './material-helpers.ts';
import { mixedScene } from './page-scenes.ts';
import { sharedWebGpu } from './webgpu.ts';

const cpu = useCpu({});
let webGpu;
beforeAll(async () => void (webGpu = await sharedWebGpu()));

/** A step is some thousands of operations, and forces are differences of larger numbers. */
const ROUNDING = 1e-4;

/** One corner is thrown, so that the body is strained in every way. */
const plucked = (name, rest = {}) =>
  freeScene(name, {
    velocities: [{ nodes: { part: 'body', numbers: [1] }, velocity: [30, 20, name.includes('plane') ? 0 : 10] }],
    endTime: 1,
    ...rest,
  });

const SCENES = {
  'a tube that folds': [smallTube(), 1000],
  'a ball on a mixed model': [mixedScene({ contact: {} }), 40],
  'a tie that can break': [plucked('tied sheets', { ties: [{ nodes: 'upper', to: 'body', interface: 'bond' }] }), 20],
  'a ring': [
    plucked('plane strain', {
      parts: {
        body: { shape: plate(40, 30, 10), position: [50, 0, 0], section: { type: 'axisymmetric', material: 'steel' } },
      },
    }),
    20,
  ],
  'a nonlocal ply': [
    plucked('orthotropic hexahedra', {
      materials: { tape: { ...fromLibrary('carbon-epoxy-mean-field'), nonlocalLength: 15 } },
    }),
    20,
  ],
  'a pressure': [plucked('Belytschko-Tsay plate', { loads: [{ type: 'pressure', nodes: 'body', pressure: 5 }] }), 20],
};
const seen = new Set(Object.values(SCENES).flatMap(([scene]) => labelsOf(modelOf(scene))));
for (const name of Object.keys(BODIES)) {
  const labels = labelsOf(modelOf(plucked(name)));
  if (labels.some((label) => !seen.has(label))) SCENES[name] = [plucked(name), 20];
  labels.forEach((label) => seen.add(label));
}

test.each(Object.keys(SCENES))('%s', async (name) => {
  const [scene, steps] = SCENES[name];
  const { where, share } = await backendDifference([cpu, webGpu], modelOf(scene), steps);
  expect(share, where).toBeLessThan(ROUNDING);
});

test.each(SAMPLES.filter(({ type }) => type !== 'cohesive'))('a point of $type', async (written) => {
  const material = parseMaterial(written);
  const setting = settingsOf(materialModel(material)).at(-1);
  const legs = [{ strain: [0.01, -0.004, 0.008], through: -0.003, shear: [0.002, 0.001], steps: 16 }];
  const [own, other] = await Promise.all(
    [cpu, webGpu].map(({ device }) => driveMaterial(device, material, legs, setting)),
  );
  const peak = Math.max(...own.flatMap(stressesOf));
  const gaps = own.flatMap((point, step) =>
    stressesOf(point).map((stress, i) => Math.abs(stress - stressesOf(other[step])[i])),
  );
  expect(Math.max(...gaps) / peak).toBeLessThan(10 * ROUNDING);
});
