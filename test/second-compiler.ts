/** Firefox compiles WGSL with naga, where Chrome and Node use Tint. */
import { parseWgsl, validate, writeHlsl, writeMsl, writeSpirv } from 'naga-wasm';
import { openAdapter } from '../src/gpu/adapter.ts';
import type { Device } from '../src/gpu/device.ts';

/** Throws unless naga can translate the kernel for Metal, Direct3D and Vulkan. */
export function translate({ label, code }: GPUShaderModuleDescriptor) {
  try {
    const module = parseWgsl(code);
    const info = validate(module);
    for (const write of [writeMsl, writeHlsl, writeSpirv]) write(module, info);
    info.free();
    module.free();
  } catch (cause) {
    throw new Error(`naga refuses the ${label} kernel: ${cause.formatted ?? cause.message}`, { cause });
  }
}

/** Dawn's null backend builds a pipeline with Tint under WebGPU's default limits, and has no driver to wait for. */
async function openNullDevice() {
  const { create, globals } = await import('webgpu');
  Object.assign(globalThis, globals);
  const instance = create(['backend=null']);
  const { device } = await openAdapter((await instance.requestAdapter())!, { defaultLimits: true });
  // The instance must outlive its device.
  return { instance, device };
}

let checker: ReturnType<typeof openNullDevice> | undefined;

/** From now on the device refuses any kernel that Chrome or Firefox would. */
export function addBrowserCompilers(device: Device) {
  const compile = device.compile.bind(device);
  const accepted = new Set<string>();
  device.compile = async (kernel) => {
    const compiling = compile(kernel);
    if (accepted.has(kernel.code)) return compiling;
    const check = async () => {
      translate(kernel);
      await (await (checker ??= openNullDevice())).device.compile(kernel);
      accepted.add(kernel.code);
    };
    return (await Promise.all([compiling, check()]))[0];
  };
}
