/** Firefox compiles WGSL with naga, where Chrome and Node use Tint. */
import { parseWgsl, validate, writeHlsl, writeMsl, writeSpirv } from 'naga-wasm';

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

/** From now on the device refuses what naga does. */
export function addNaga(device: GPUDevice) {
  const create = device.createShaderModule.bind(device);
  device.createShaderModule = (descriptor) => {
    translate(descriptor);
    return create(descriptor);
  };
}
