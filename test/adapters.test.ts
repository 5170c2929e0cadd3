import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { chooseBackend } from '../src/cpu/choose.ts';
import { pack } from '../src/gpu/pack.ts';
import { planPasses } from '../src/gpu/passes.ts';
import { buildModel, historyCsv, InputError, NoAdapterError, requestGpu, Simulation, solve } from '../src/index.ts';
import { snapshotKernel } from '../src/shaders/snapshot.wgsl.ts';
import { expectWithin, MILD_STEEL, modelOf, plate, shell, shipped, STEEL, useGpu } from './helpers.ts';
import { mixedScene } from './page-scenes.ts';

const { gpu, run } = useGpu();

const SOFTWARE = [{ architecture: 'swiftshader' }, { vendor: 'any', isFallbackAdapter: true }];
const adapterOf = (info) => ({
  info: { vendor: '', architecture: '', device: '', description: '', ...info },
  limits: {},
  features: new Set(),
  requestDevice: async () => ({ limits: {}, lost: new Promise(() => {}) }),
});

test('of two GPUs the fast one is asked for; a software adapter is named as one; none is an error', async () => {
  const cards = { 'high-performance': { vendor: 'fast', architecture: 'card' }, 'low-power': { vendor: 'slow' } };
  const requestAdapter = async ({ powerPreference = 'low-power' }) => adapterOf(cards[powerPreference]);
  expect(await requestGpu({ requestAdapter })).toMatchObject({ name: 'fast card', software: false, backend: 'gpu' });
  for (const info of SOFTWARE) {
    const { name, software } = await requestGpu({ requestAdapter: async () => adapterOf(info) }, { backend: 'gpu' });
    expect([name, software]).toEqual([expect.stringMatching(/\w \(software\)$/), true]);
  }
  await expect(requestGpu({ requestAdapter: async () => null }, { backend: 'gpu' })).rejects.toThrow(NoAdapterError);
});

test('by default the processor stands in for a software adapter, for none, and for one that fails', async () => {
  const openProcessor = async () => 'the processor';
  const failing = { ...adapterOf({ vendor: 'card' }), requestDevice: () => Promise.reject(new Error('No memory.')) };
  const finders = [...SOFTWARE.map(adapterOf), failing].map((adapter) => async () => adapter);
  for (const findAdapter of [...finders, () => Promise.reject(new NoAdapterError('Dawn does not load.'))])
    expect(await chooseBackend({ findAdapter, openProcessor }, {})).toBe('the processor');
  const findAdapter = async () => adapterOf({ vendor: 'card' });
  expect(await chooseBackend({ findAdapter, openProcessor }, { backend: 'cpu' })).toBe('the processor');
  for (const bad of [{ backend: 'cuda' }, { threads: 0 }, { threads: 1.5 }, { threads: NaN }, { threads: 1e6 }])
    await expect(chooseBackend({ findAdapter, openProcessor }, bad)).rejects.toThrow(InputError);
});

/** Every kind of pass with all its features, and several kinds of element. */
function everyKernel() {
  const packed = pack([modelOf(mixedScene()), buildModel(shipped('faa/semicircle'))]);
  for (const name of Object.keys(packed.features)) packed.features[name] = true;
  const passes = planPasses({ ...packed, tieCount: 1, linkages: [{}], patches: [[1], [1]], nonlocal: [1] });
  return [snapshotKernel, ...Object.values(passes).flatMap((stage) => stage.map(({ kernel }) => kernel))];
}
const KERNELS = everyKernel();

test("all features together stay within WebGPU's default of 8 storage buffers", () => {
  for (const { label, bindings } of KERNELS)
    expect(Object.values(bindings).filter((use) => use !== 'uniform').length, label).toBeLessThanOrEqual(8);
});

const strip = (elements, more = {}) => ({
  materials: { steel: STEEL },
  parts: { strip: { shape: plate(100, 100 * elements, 100), section: shell(1), velocity: [0, 0, 1] } },
  contact: false,
  endTime: 10,
  ...more,
});

test('a constant 1 kN for 10 ms is 1 kN in the CSV', async () => {
  // The damping stills the strip within 2 ms.
  const scene = strip(1, {
    parts: { strip: { shape: plate(100, 100, 100), section: shell(1) } },
    supports: [{ nodes: 'strip.left', fix: 'all' }],
    loads: [{ type: 'force', nodes: 'strip.right', force: ['1 kN', 0, 0] }],
    probes: { held: { type: 'reaction', nodes: 'strip.left' } },
    damping: { mass: 20 },
    crush: { direction: [1, 0, 0] },
  });
  const [heads, ...rows] = historyCsv(await run(scene))
    .trim()
    .split('\n')
    .map((row) => row.split(','));
  for (const row of rows.filter(([time]) => time > 2))
    for (const name of ['force_kN', 'held.fx_kN']) expectWithin(Math.abs(row[heads.indexOf(name)]), 1, 1e-3);
  expectWithin(Number(rows.at(-1)[0]), 10, 0.01);
});

test.each([
  [{ largestBuffer: 2 ** 18 }, 5000, /allows 0.25 MiB a buffer/],
  [{ room: 2 ** 24 }, 30000, /allows 9.6 MiB for them/],
])('a model beyond %o is refused before anything is allocated, with a size that fits', async (limit, count, cause) => {
  const createBuffer = vi.fn((...request) => gpu.device.createBuffer(...request));
  const bind = (value) => (typeof value === 'function' ? value.bind(gpu.device) : value);
  const device = new Proxy({ ...limit, createBuffer }, { get: (own, key) => own[key] ?? bind(gpu.device[key]) });
  const small = { ...gpu, device };
  const { message } = await solve(small, modelOf(strip(count))).catch((error) => error);
  expect(createBuffer).not.toHaveBeenCalled();
  expect(message).toMatch(cause);
  const fitting = Number(/About (\d+) such/.exec(message)[1]);
  (await Simulation.create(small, [modelOf(strip(fitting))])).destroy();
  await expect(Simulation.create(small, [modelOf(strip(1.2 * fitting))])).rejects.toThrow(/would fit/);
});

describe('what a software adapter forgives and a GPU does not', () => {
  const matches = (pattern) =>
    KERNELS.flatMap(({ label, code }) => (code.match(pattern) ?? []).map((text) => `${label}: ${text}`));

  /** The code that one invocation runs for its variant, and that which the others run, each with all that it calls. */
  function splitMain(code) {
    const functions = new Map(code.split(/^fn /m).map((text) => [/^\w*/.exec(text)[0], text]));
    const withCalls = (start) => {
      const texts = new Set([start]);
      for (const text of texts) for (const [name] of text.matchAll(/\w+(?=\()/g)) texts.add(functions.get(name) ?? '');
      return [...texts].join('\n');
    };
    const main = functions.get('main').slice('main'.length);
    const [lone = ''] = /if \((?:number|lane) == 0u\) \{(?:.*\}|[^]*?\n {2}\})/.exec(main) ?? [];
    return [lone, main.replace(lone, '')].map(withCalls);
  }

  test("only one invocation stores to a variant's records, and no other in that dispatch reads what it stores", () => {
    const usesIn = (code) =>
      Array.from(
        code.matchAll(/\b(variants|clocks|walls|impulses)\[[^\]]*\](\.\w+)?[.\w]*(\+\+| [-+*/|&]?= )?/g),
        ([, buffer, field = '', store]) => ({ path: `${buffer}${field}.`, store }),
      );
    const overlap = (a, b) => a.path.startsWith(b.path) || b.path.startsWith(a.path);
    const storing = KERNELS.filter(({ label, code }) => {
      const [lone, others] = splitMain(code).map(usesIn);
      const stores = lone.filter(({ store }) => store);
      const races = others.filter((use) => use.store || stores.some((store) => overlap(use, store)));
      expect(races, label).toEqual([]);
      return stores.length;
    });
    expect(storing.map(({ label }) => label)).toEqual(['grid', 'search', 'contact', 'nodes']);
  });

  test('corner forces are stored as whole vectors, since storing one component may store them all', () =>
    expect(matches(/\bcorner(?:s|Pairs)\[[^=;]*\](?:\.\w+|\[[^=;]*\]) [-+*/]?= /g)).toEqual([]));

  test('fast math cannot regroup a difference of anchors with the offsets', () =>
    expect(matches(/(?<!fenced\(|- )\b\w+\.anchor - .*/g)).toEqual([]));

  test("loads come after every variant's elements, so they see this step's erosion", () => {
    const loads = [{ type: 'pressure', nodes: 'strip', pressure: 1 }];
    const models = [STEEL, MILD_STEEL].map((steel) => modelOf(strip(1, { materials: { steel }, loads })));
    const labels = planPasses(pack(models)).elements.map(({ kernel }) => kernel.label);
    expect(labels).toEqual(['belytschko-tsay', 'belytschko-tsay', 'loads']);
  });

  test('no command buffer holds much over ten million element steps, and each sample has its own row', async () => {
    const parts = { strip: { shape: plate(64, 64, 1), section: shell(1), velocity: [0, 0, 1] } };
    const simulation = await Simulation.create(gpu, [modelOf(strip(1, { parts }))]);
    const steps = [];
    const offsets = [];
    const note = (dispatches) => {
      steps.push(dispatches.filter(({ bound }) => bound.label === 'nodes').length);
      offsets.push(...dispatches.flatMap(({ outputOffset }) => outputOffset ?? []));
    };
    const spies = [
      vi.spyOn(gpu.device, 'submit').mockImplementation(note),
      vi.spyOn(gpu.device, 'read').mockImplementation(async (spans, dispatches) => {
        note(dispatches);
        return spans.map(({ size }) => new ArrayBuffer(size));
      }),
    ];
    onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
    const [{ samples }] = await simulation.solver.advance(6400).finally(() => simulation.destroy());
    expect(steps.reduce((sum, count) => sum + count)).toBe(6400);
    expect(Math.max(...steps) * 64 * 64).toBeLessThan(1.01e7);
    expect([...new Set(offsets)]).toEqual(samples.map((_, row) => row * offsets[1]));
  });
});
