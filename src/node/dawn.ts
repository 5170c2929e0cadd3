/** WebGPU in Node, through Dawn. */
import { tmpdir } from 'node:os';
import { NoAdapterError, requestAdapter } from '../gpu/adapter.ts';

const OTHERWISE = 'Or leave the backend to Crumple, which then solves on the processor.';

/** Dawn's instances must outlive their devices. */
const instances: GPU[] = [];

export async function findAdapter(): Promise<GPUAdapter> {
  process.env.XDG_RUNTIME_DIR ??= tmpdir();
  const { create, globals } = await import('webgpu').catch(({ message }: Error) => {
    throw new NoAdapterError(
      `Dawn, which gives Node its WebGPU, does not load on this system: ${message}. ${OTHERWISE}`,
    );
  });
  Object.assign(globalThis, globals);
  const instance = create(['disable-dawn-features=timestamp_quantization']);
  const adapter = await requestAdapter(instance);
  if (adapter) {
    instances.push(instance);
    return adapter;
  }
  const chosen = ['VK_DRIVER_FILES', 'VK_ICD_FILENAMES'].find((name) => process.env[name]);
  throw new NoAdapterError(
    chosen
      ? `No WebGPU adapter: the driver in ${chosen} (${process.env[chosen]}) is missing or too old. Correct it, or unset it. ${OTHERWISE}`
      : `No WebGPU adapter. Install or update the graphics driver. ${OTHERWISE}`,
  );
}
