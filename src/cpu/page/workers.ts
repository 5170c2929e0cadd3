/** The processor's backend on a page's workers. */
import { NoAdapterError } from '../../gpu/adapter.ts';
import type { Gpu } from '../../gpu/device.ts';
import type { GpuOptions } from '../choose.ts';
import { openCpu } from '../device.ts';
import type { StartThread } from '../run/messages.ts';

const startThread: StartThread = (onAnswer) => {
  const worker = new Worker(new URL('./thread.js', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }) => onAnswer(data);
  worker.onerror = ({ message }) => onAnswer({ error: message ?? 'the solver could not be loaded' });
  return {
    post: (request, transfer = []) => worker.postMessage(request, transfer),
    end: () => worker.terminate(),
  };
};

/** Threads can share memory only in a page that is isolated from other origins. Any other has one. */
export function openWorkers({ threads = globalThis.navigator.hardwareConcurrency, isChecked }: GpuOptions): Gpu {
  if (!globalThis.WebAssembly) throw new NoAdapterError('WebAssembly is turned off in this browser.');
  return openCpu(startThread, { threads: globalThis.crossOriginIsolated ? threads : 1, isChecked });
}
