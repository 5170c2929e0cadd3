/** Runs small kernels on the processor's backend. */
import { afterAll, beforeAll } from 'vitest';
import type { Gpu, GpuOptions } from '../src/index.ts';
import { openGpu } from '../src/node/index.ts';

const BINDINGS = `
@group(0) @binding(0) var<storage, read> tables: array<u32>;
@group(0) @binding(1) var<storage, read_write> state: array<ITEM>;
`;

/** The kernel reads `tables`, and writes `state`, which is returned as words. */
export async function runKernel(
  { device }: Gpu,
  body: string,
  { input = [0], words = 64, groups = 1, item = 'u32' } = {},
) {
  const code = BINDINGS.replace('ITEM', item) + body;
  const pipeline = await device.compile({ label: 'test', bindings: { tables: 'read', state: 'write' }, code });
  const tables = device.createBuffer('input', 4 * input.length);
  const state = device.createBuffer('output', 4 * words);
  device.write(tables, 0, Uint32Array.from(input));
  const [bytes] = await device.read(
    [{ buffer: state }],
    [{ bound: pipeline.bind({ tables, state }), x: groups, y: 1 }],
  );
  tables.destroy();
  state.destroy();
  return new Uint32Array(bytes);
}

/** An entry point in which `i` numbers the invocations, and `lane` those of a workgroup. */
export const mainWith = (body: string, size = 64) => `
@compute @workgroup_size(${size})
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let i = id.x;
  ${body}
}`;

/** A device of its own for the tests of one file. */
export function useCpu(options: GpuOptions) {
  const gpu = {} as Gpu;
  beforeAll(async () => void Object.assign(gpu, await openGpu({ backend: 'cpu', ...options })));
  afterAll(() => gpu.device.destroy());
  return gpu;
}
