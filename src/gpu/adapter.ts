/** Opens a WebGPU device, in a browser or in Node. */
import type { Gpu } from './device.ts';
import { WebGpuDevice } from './webgpu.ts';

export interface WebGpu extends Gpu {
  device: WebGpuDevice;
}

export class NoAdapterError extends Error {
  override name = 'NoAdapterError';
}

export interface WebGpuOptions {
  /** Keep to the limits that every WebGPU device has, rather than asking for all that this one offers. */
  defaultLimits?: boolean;
}

export async function requestAdapter(gpu: GPU | undefined): Promise<GPUAdapter | undefined> {
  return (await gpu?.requestAdapter({ powerPreference: 'high-performance' })) ?? undefined;
}

export function describeAdapter({ info }: GPUAdapter): Pick<Gpu, 'name' | 'software'> {
  const { vendor, architecture, device: model, description, isFallbackAdapter } = info;
  // Browsers give only the vendor and architecture. Dawn adds the device, as a slug, and describes its driver.
  const known = [model.replaceAll('-', ' ').trim() || `${vendor} ${architecture}`.trim(), description].filter(Boolean);
  const software = isFallbackAdapter || /swiftshader|llvmpipe|lavapipe|basic render/i.test(known.join());
  const name = (software ? known.at(-1) : known.join(', ')) || 'unnamed adapter';
  return { name: software ? `${name} (software)` : name, software };
}

export async function openAdapter(adapter: GPUAdapter, { defaultLimits }: WebGpuOptions = {}): Promise<WebGpu> {
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  const device = await adapter.requestDevice({
    // Only the benchmark uses it.
    requiredFeatures: adapter.features.has('timestamp-query') ? ['timestamp-query'] : [],
    requiredLimits: defaultLimits ? {} : { maxBufferSize, maxStorageBufferBindingSize },
  });
  return { device: new WebGpuDevice(device), backend: 'gpu', ...describeAdapter(adapter) };
}
