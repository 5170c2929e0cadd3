/** Opens something to solve on, in a page. */
import { NoAdapterError, requestAdapter } from '../../gpu/adapter.ts';
import type { Gpu } from '../../gpu/device.ts';
import { chooseBackend, type GpuOptions } from '../choose.ts';

/** `gpu` is `navigator.gpu`, which a browser may lack. The processor's backend is loaded only if it is needed. */
export function requestGpu(gpu: GPU | undefined, options: GpuOptions = {}): Promise<Gpu> {
  const findAdapter = async () => {
    const adapter = await requestAdapter(gpu);
    if (!adapter) throw new NoAdapterError('WebGPU found no adapter.');
    return adapter;
  };
  const openProcessor = async () => (await import('./workers.ts')).openWorkers(options);
  return chooseBackend({ findAdapter, openProcessor }, options);
}
