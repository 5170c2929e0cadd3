/** The processor's backend: its threads, barriers, atomics and memory, and its checking mode. */
import { describe, expect, onTestFinished, test } from 'vitest';
import { Heap } from '../src/cpu/run/heap.ts';
import { Simulation } from '../src/index.ts';
import { range } from '../src/mesh/vector.ts';
import { openGpu } from '../src/node/index.ts';
import { mainWith, runKernel, useCpu } from './cpu-helpers.ts';
import { modelOf, smallTube } from './helpers.ts';
import { mixedScene } from './page-scenes.ts';

const DEVICES = {
  'one thread': useCpu({ threads: 1 }),
  'five threads': useCpu({ threads: 5 }),
  'the checking mode': useCpu({ threads: 2, isChecked: true }),
};

describe.each(Object.keys(DEVICES))('with %s', (name) => {
  const gpu = DEVICES[name];

  test('a workgroup sums through barriers in a loop, and its memory starts as zeros', async () => {
    const code = `var<workgroup> sums: array<u32, 64>;${mainWith(`
      let own = vec2u(i, i * i);
      sums[lane] += i;
      for (var span = 32u * tables[0]; span > 0u; span /= 2u) {
        workgroupBarrier();
        if (lane < span) { sums[lane] += sums[lane + span]; }
      }
      workgroupBarrier();
      state[i] = sums[0] + own.y;`)}`;
    const words = await runKernel(gpu, code, { input: [1], words: 64 * 20, groups: 20 });
    expect([...words]).toEqual(range(0, 64 * 20).map((i) => 64 * (i - (i % 64)) + (63 * 64) / 2 + i * i));
  });

  test('atomics lose nothing, and hand out each slot once', async () => {
    const count = 64 * 300;
    const code = mainWith(`
      if (i % 3u == 1u) { return; }
      atomicMax(&state[1], i);
      atomicXor(&state[2], i);
      atomicOr(&state[3], 1u << (i % 31u));
      atomicSub(&state[4], 2u);
      atomicStore(&state[5u + atomicAdd(&state[0], 1u)], i);`);
    const words = await runKernel(gpu, code, { words: 5 + count, groups: 300, item: 'atomic<u32>' });
    const taking = range(0, count).filter((i) => i % 3 !== 1);
    expect([...words.subarray(0, 5)]).toEqual([
      taking.length,
      count - 1,
      taking.reduce((all, i) => all ^ i),
      2 ** 31 - 1,
      2 ** 32 - 2 * taking.length,
    ]);
    expect([...words.slice(5, 5 + taking.length).sort()]).toEqual(taking);
  });
});

test('variants have the same bits on any number of threads, and in any order', async () => {
  const models = [smallTube({}, { endTime: 0.5 }), mixedScene({ contact: {} })].map(modelOf);
  const results = [];
  for (const gpu of Object.values(DEVICES)) {
    const simulation = await Simulation.create(gpu, models);
    const runs = await simulation.run().finally(() => simulation.destroy());
    expect(runs.map(({ summary }) => [summary.status, summary.backend])).toEqual(models.map(() => ['finished', 'cpu']));
    results.push(runs.map(({ history, frames }) => ({ history, last: frames.at(-1) })));
  }
  for (const result of results.slice(1)) expect(result).toEqual(results[0]);
});

describe('the checking mode', () => {
  async function ownDevice() {
    const gpu = await openGpu({ backend: 'cpu', threads: 1, isChecked: true });
    onTestFinished(() => gpu.device.destroy());
    return gpu;
  }

  test.each([
    ['state[i] = tables[i & 1u];', /index 1 is out of range in tables/],
    ['state[i + 1u] = 1u;', /index 64 is out of range in state/],
    ['var own: array<u32, 63>; own[i] = 1u; state[i] = own[0];', /index 63 is out of range in own/],
  ])('traps %s', async (body, message) =>
    expect(runKernel(await ownDevice(), mainWith(body))).rejects.toThrow(message),
  );

  test('shows a race that running in order hides', async () => {
    const racing = mainWith('state[i] = 1u; if (i >= 4u) { state[i] += state[i - 4u]; }');
    const inOrder = range(0, 64).map((i) => 1 + Math.floor(i / 4));
    expect([...(await runKernel(DEVICES['one thread'], racing))]).toEqual(inOrder);
    expect([...(await runKernel(DEVICES['the checking mode'], racing))]).not.toEqual(inOrder);
  });
});

test.each([
  [mainWith('state[i] = reverseBits(i);'), /test kernel has .* which the processor's backend does not support/],
  [mainWith('state[i] = pack2x16unorm(vec2f(f32(i)));'), /test kernel has the built-in function .* does not support/],
  [mainWith('state[i] = i;', '8, 8'), /more than one dimension/],
  [mainWith('state[i] = unknown;'), /test kernel does not compile.*unknown/s],
])('WGSL that cannot be run is an error, and harms nothing else (%#)', async (code, message) => {
  const gpu = DEVICES['five threads'];
  await expect(runKernel(gpu, code)).rejects.toThrow(message);
  expect(
    (await runKernel(gpu, mainWith('switch i { case 1u, 2u: { state[i] = 7u; } default: { state[i] = i; } }'))).slice(
      0,
      4,
    ),
  ).toEqual(Uint32Array.of(0, 7, 7, 3));
});

test('memory that is used again starts as zeros, beyond 2 GiB too', async () => {
  const { device } = await openGpu({ backend: 'cpu', threads: 2 });
  onTestFinished(() => device.destroy());
  for (const label of ['first', 'second']) device.createBuffer(label, 1.25 * 2 ** 30);
  const counting = mainWith('state[(i * 7u) % 640u] += i + tables[0];');
  const run = () => runKernel({ device }, counting, { words: 640, groups: 10 });
  const first = await run();
  expect(first[7]).toBe(1);
  expect(await run()).toEqual(first);
  expect(() => device.createBuffer('third', 1.9 * 2 ** 30)).toThrow('no room');
});

test('the heap joins neighbouring gaps', () => {
  const heap = new Heap(0, 512);
  const places = range(0, 4).map(() => heap.take(100));
  expect([places, heap.take(1)]).toEqual([[0, 128, 256, 384], undefined]);
  heap.free(128);
  heap.free(256);
  expect([heap.largestGap, heap.take(256)]).toEqual([256, 128]);
});
