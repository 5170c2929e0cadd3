/** WebGPU for the tests: the machine's own adapter, or else the software one that comes with the tests' browser. */
import { constants } from 'node:os';
import { join } from 'node:path';
import { NoAdapterError, type Gpu } from '../src/index.ts';
import { openGpu } from '../src/node/index.ts';
import { unpackBundle } from './bundle.ts';

const RTLD_NODELETE = 0x1000;

function installSoftwareAdapter(folder: string): void {
  try {
    // Dawn asks for the Vulkan loader by name, and so finds one that the process has already loaded.
    process.dlopen({ exports: {} }, join(folder, 'libvulkan.so.1'), constants.dlopen.RTLD_NOW | RTLD_NODELETE);
  } catch {
    // Node objects that the library is no addon, but the flag keeps it loaded.
  }
  process.env.VK_ICD_FILENAMES ??= join(folder, 'vk_swiftshader_icd.json');
}

/** With the limits that every device has. A driver that `VK_ICD_FILENAMES` names is never replaced. */
export async function openWebGpu(): Promise<Gpu> {
  const open = () => openGpu({ backend: 'gpu', defaultLimits: true });
  return open().catch((error) => {
    const folder = error instanceof NoAdapterError && unpackBundle('swiftshader.tar.br');
    if (!folder) throw error;
    installSoftwareAdapter(folder);
    return open();
  });
}

let shared: Promise<Gpu> | undefined;

/** One for all the tests, so that a kernel is compiled once. */
export const sharedWebGpu = () => (shared ??= openWebGpu());
