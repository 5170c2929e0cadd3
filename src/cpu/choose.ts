/** Chooses between the two backends, in a page or in Node. */
import { describeAdapter, openAdapter, type WebGpuOptions } from '../gpu/adapter.ts';
import type { Gpu } from '../gpu/device.ts';
import { InputError } from '../scene/problems.ts';

export const BACKEND_CHOICES = ['auto', 'gpu', 'cpu'] as const;
/** Each has half a MiB of scratch memory, and its own copy of the compiler. */
export const MOST_THREADS = 256;

export interface BackendChoice {
  /** `gpu` is WebGPU on whatever adapter there is. `auto`, the default, is a real GPU, or else the processor. */
  backend?: (typeof BACKEND_CHOICES)[number];
  /** For the processor. Default: one for each core. */
  threads?: number;
}

export interface GpuOptions extends BackendChoice, WebGpuOptions {
  /** For tests on the processor: invocations run in a shuffled order, and an index that is out of range is an error. */
  isChecked?: boolean;
}

export interface Platform {
  /** Rejects with a NoAdapterError that says why, if there is none. */
  findAdapter(): Promise<GPUAdapter>;
  openProcessor(options: GpuOptions): Promise<Gpu>;
}

export function checkChoice({ backend = 'auto', threads = 1 }: BackendChoice): void {
  if (!BACKEND_CHOICES.includes(backend))
    throw new InputError({ cause: `there is no backend "${backend}"`, mend: `Use ${BACKEND_CHOICES.join(', ')}.` });
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS)
    throw new InputError({
      cause: `there cannot be ${threads} threads`,
      mend: `Give a whole number from 1 to ${MOST_THREADS}.`,
    });
}

export async function chooseBackend({ findAdapter, openProcessor }: Platform, options: GpuOptions): Promise<Gpu> {
  checkChoice(options);
  if (options.backend === 'cpu') return openProcessor(options);
  if (options.backend === 'gpu') return openAdapter(await findAdapter(), options);
  // A software adapter is several times slower than the processor's own backend.
  const gpu = await findAdapter()
    .then((adapter) => (describeAdapter(adapter).software ? undefined : openAdapter(adapter, options)))
    .catch(() => undefined);
  return gpu ?? openProcessor(options);
}
