/** Makes and reads buffers. */
import { InputError, rounded } from '../scene/problems.ts';
import { UNIFORM_BYTES } from '../shaders/records.ts';
import { Memory } from '../shaders/struct.ts';
import type { Device, DeviceBuffer, Dispatch, Span } from './device.ts';

/** A buffer of zeros with the given size in bytes, or with the given contents. */
export function storageBuffer(device: Device, label: string, content: number | ArrayBuffer): DeviceBuffer {
  const size = Math.max(typeof content === 'number' ? content : content.byteLength, 16);
  if (size > device.largestBuffer) {
    throw new InputError({
      cause: `the model needs ${rounded(size / 2 ** 20)} MiB for its ${label}, and this adapter allows ${rounded(device.largestBuffer / 2 ** 20)} MiB`,
      mend: `Use at most ${Math.floor((100 * device.largestBuffer) / size)} % as many elements.`,
    });
  }
  const buffer = device.createBuffer(label, size);
  if (typeof content !== 'number') device.write(buffer, 0, content);
  return buffer;
}

/** A buffer that can be bound as a uniform array too. Those have a fixed length. */
export function uniformBuffer(device: Device, label: string, content: ArrayBuffer): DeviceBuffer {
  const buffer = device.createBuffer(label, UNIFORM_BYTES, true);
  device.write(buffer, 0, content);
  return buffer;
}

/** The spans, once all that has been submitted, and then these dispatches, have run. */
export async function readMemory(device: Device, spans: Span[], dispatches?: Dispatch[]): Promise<Memory[]> {
  return (await device.read(spans, dispatches)).map((bytes) => new Memory(bytes));
}
