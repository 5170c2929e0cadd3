/** WebGPU in Node, through Dawn: a GPU if there is one, and otherwise a software adapter. */
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { NoAdapterError, requestGpu, type Gpu, type GpuOptions } from '../gpu/adapter.ts';
import { waiters } from '../gpu/buffers.ts';
import { unpackBundle } from './bundle.ts';
import { napWhile } from './nap.ts';

export { includeFromDisk } from './include.ts';

// Dawn's instance must outlive its devices.
const instances = new WeakMap<GPUDevice, GPU>();

async function tryDawn(options: GpuOptions): Promise<Gpu | undefined> {
  const { create, globals } = await import('webgpu').catch((error: Error) => {
    throw new NoAdapterError(`Dawn, which gives Node its WebGPU, does not load on this system: ${error.message}`);
  });
  Object.assign(globalThis, globals);
  const instance = create(['disable-dawn-features=timestamp_quantization']);
  try {
    const gpu = await requestGpu(instance, options);
    instances.set(gpu.device, instance);
    waiters.set(gpu.device, napWhile);
    return gpu;
  } catch (error) {
    if (error instanceof NoAdapterError) return undefined;
    throw error;
  }
}

/** Dawn asks for the Vulkan loader by name, and so finds one that the process has already loaded. */
function preloadVulkanLoader(folder: string): void {
  const RTLD_NODELETE = 0x1000;
  try {
    process.dlopen({ exports: {} }, join(folder, 'libvulkan.so.1'), constants.dlopen.RTLD_NOW | RTLD_NODELETE);
  } catch {
    // Node objects that the library is no addon, but the flag keeps it loaded.
  }
}

function unpackSoftwareAdapter(): string | undefined {
  try {
    return unpackBundle('swiftshader.tar.br');
  } catch (error) {
    const mend = 'It needs tar, and XDG_CACHE_HOME set to a folder that can be written to.';
    throw new NoAdapterError(
      `No GPU, and the software adapter cannot be unpacked (${(error as Error).message}). ${mend}`,
    );
  }
}

/** Opens the fastest adapter. A driver named in `VK_ICD_FILENAMES` or `VK_DRIVER_FILES` is never replaced by another. */
export async function openGpu(options: GpuOptions = {}): Promise<Gpu> {
  process.env.XDG_RUNTIME_DIR ??= tmpdir();
  const chosen = ['VK_DRIVER_FILES', 'VK_ICD_FILENAMES'].find((name) => process.env[name]);
  let gpu = await tryDawn(options);
  const bundled = gpu ? undefined : unpackSoftwareAdapter();
  if (bundled) {
    preloadVulkanLoader(bundled);
    if (!chosen) process.env.VK_ICD_FILENAMES = join(bundled, 'vk_swiftshader_icd.json');
    gpu = await tryDawn(options);
  }
  if (gpu) return gpu;
  throw new NoAdapterError(
    chosen
      ? `No WebGPU adapter: the driver in ${chosen} (${process.env[chosen]}) is missing or too old. Correct it, or unset it to let Crumple choose.`
      : 'No WebGPU adapter. Install or update the graphics driver, or set VK_ICD_FILENAMES to a software Vulkan driver such as lavapipe from Mesa 25.',
  );
}
