/** The buffer of contact candidates. Each variant has two lists in it: the one in use, and the one before or after. */
import { CODES, Settings, Variant } from '../shaders/records.ts';
import { storageBuffer } from './buffers.ts';
import type { Device, DeviceBuffer } from './device.ts';

const NEARLY_FULL = 0.75;
const GROWTH = 1.6;

export class PairList {
  buffer: DeviceBuffer;

  constructor(
    private readonly device: Device,
    private readonly buffers: Record<'settings' | 'variants', DeviceBuffer>,
    public capacities: number[],
    readonly pairBytes: number,
  ) {
    this.buffer = this.allocate();
  }

  private firstPairs(): number[] {
    let end = 0;
    return [0, ...this.capacities.map((capacity) => (end += 2 * capacity))];
  }

  private allocate(): DeviceBuffer {
    const firsts = this.firstPairs();
    this.capacities.forEach((capacity, variant) => {
      // The capacity is the field after.
      const at = Settings.byteOffset(variant, 'firstPair');
      this.device.write(this.buffers.settings, at, Uint32Array.of(firsts[variant], capacity));
    });
    return storageBuffer(this.device, 'contact candidates', Math.max(firsts.at(-1)!, 1) * this.pairBytes);
  }

  /**
   * Grows a variant's lists before they fill, so that it seldom has to wait. Returns whether the buffer is a new one. If
   * the adapter has no room for these pairs, it ends the variant instead.
   */
  makeRoom(variant: number, pairs: number): boolean {
    if (pairs <= NEARLY_FULL * this.capacities[variant]) return false;
    const [oldCapacities, oldFirsts, oldBuffer] = [this.capacities, this.firstPairs(), this.buffer];
    const mostBytes = Math.max(Math.min(this.device.largestBuffer, this.device.room), oldBuffer.size);
    const spare = Math.floor((mostBytes / this.pairBytes - oldFirsts.at(-1)!) / 2);
    const capacity = Math.min(Math.ceil(GROWTH * pairs), oldCapacities[variant] + spare);
    if (capacity < pairs) {
      const hold = Uint32Array.of(CODES.ENDED | CODES.FULL_PAIRS);
      this.device.write(this.buffers.variants, Variant.byteOffset(variant, 'hold'), hold);
    }
    if (capacity < pairs || spare === 0) return false;

    this.capacities = oldCapacities.with(variant, capacity);
    this.buffer = this.allocate();
    const firsts = this.firstPairs();
    oldCapacities.forEach((count, i) => {
      for (const side of [0, 1]) {
        const [from, to] = [oldFirsts[i] + side * count, firsts[i] + side * this.capacities[i]];
        const list = { buffer: oldBuffer, offset: from * this.pairBytes, size: count * this.pairBytes };
        this.device.copy(list, this.buffer, to * this.pairBytes);
      }
    });
    oldBuffer.destroy();
    return true;
  }
}
