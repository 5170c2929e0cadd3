/** Something to solve on in Node: a GPU through Dawn, or the processor's cores. */
import { availableParallelism } from 'node:os';
import { chooseBackend, MOST_THREADS, type GpuOptions } from '../cpu/choose.ts';
import { openCpu } from '../cpu/device.ts';
import type { Gpu } from '../gpu/device.ts';
import { WebGpuDevice } from '../gpu/webgpu.ts';
import { findAdapter } from './dawn.ts';
import { napWhile } from './nap.ts';
import { threadStarter } from './threads.ts';

export { includeFromDisk } from './include.ts';

async function openProcessor({ threads = Math.min(availableParallelism(), MOST_THREADS), isChecked }: GpuOptions) {
  return openCpu(await threadStarter(), { threads, isChecked });
}

/** By default it opens the fastest GPU, or else the processor. */
export async function openGpu(options: GpuOptions = {}): Promise<Gpu> {
  const gpu = await chooseBackend({ findAdapter, openProcessor }, options);
  if (gpu.device instanceof WebGpuDevice) gpu.device.wait = napWhile;
  return gpu;
}
