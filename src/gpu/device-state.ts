/** A model's buffers, taken off the device and put back. They are saved as words, whatever they hold. */
import type { Model } from '../mesh/model.ts';
import { Clock, CODES, Settings, Variant } from '../shaders/records.ts';
import type { ValuesOf } from '../shaders/struct.ts';
import { readMemory } from './buffers.ts';
import { checksum } from './checksum.ts';
import type { Device, DeviceBuffer } from './device.ts';
import { planBuffers } from './memory.ts';
import { pack, type Packed } from './pack.ts';
import { planPasses } from './passes.ts';
import type { Solver } from './solver.ts';

export interface DeviceState {
  /** Stands for the kernels and the sizes of their buffers, which give the words their meaning. */
  layout: number;
  pairCapacity: number;
  /** Each without the zeros at its end. */
  buffers: Uint32Array<ArrayBuffer>[];
}

/** What a later end changes that has no bearing on the motion so far. */
const OUTLOOK = ['endTime', 'stepLimit', 'samplePeriod', 'speedLimit', 'timeQuantum', 'endsCompacted'] as const;

const outlookOf = (settings: ValuesOf<typeof Settings>) =>
  Object.fromEntries(OUTLOOK.map((name) => [name, settings[name]]));

const passesOf = (packed: Packed) => Object.values(planPasses(packed)).flat();

export function layoutOf(codes: string[], buffers: DeviceBuffer[]): number {
  return checksum(new TextEncoder().encode([...codes, ...buffers.map(({ size }) => size)].join()));
}

/** In bytes. The small buffers are read together, and a larger one alone, since a copy of it must fit too. */
const READ_TOGETHER = 2 ** 24;

export async function readBuffers(device: Device, buffers: DeviceBuffer[]): Promise<DeviceState['buffers']> {
  const saved: DeviceState['buffers'] = [];
  while (saved.length < buffers.length) {
    let total = 0;
    const batch = buffers.slice(saved.length).filter(({ size }, i) => (total += size) <= READ_TOGETHER || !i);
    const spans = batch.map((buffer) => ({ buffer }));
    for (const { bytes, words } of await device.checked(() => readMemory(device, spans))) {
      let length = words.length;
      while (length && !words[length - 1]) length--;
      saved.push(new Uint32Array(bytes, 0, length));
    }
  }
  return saved;
}

/** The state is from a build that lays the model out otherwise, so its words mean nothing here. */
export class OtherLayoutError extends Error {}

export function writeBuffers(device: Device, buffers: DeviceBuffer[], layout: number, saved: DeviceState): void {
  if (saved.layout !== layout) throw new OtherLayoutError();
  buffers.forEach((buffer, i) => {
    device.clear(buffer);
    device.write(buffer, 0, saved.buffers[i]);
  });
}

/** Gives a restored model the end in `settings`, and lets it go on if it is short of that. Returns its count of slots. */
export async function reopen(solver: Solver, settings: ValuesOf<typeof Settings>): Promise<number> {
  const { endTime, stepLimit, timeQuantum } = settings;
  let [slots, isOver] = [0, false];
  await solver.edit('settings', (memory) => Settings.write(memory, 0, outlookOf(settings)));
  await solver.edit('clocks', (memory) => {
    const { time, step, steps, waitedSlots, finish } = Clock.read(memory, 0);
    slots = steps + waitedSlots;
    // As the clock's kernel has it.
    isOver = Math.fround(time[1] - 0.5 * step) >= Math.fround(endTime - time[0]) || steps >= stepLimit || finish !== 0;
    const coarse = Math.round(time[0] / timeQuantum) * timeQuantum;
    Clock.write(memory, 0, { time: [coarse, time[1] + (time[0] - coarse)], ending: Number(isOver) });
  });
  await solver.edit('variants', (memory) => {
    const { hold, fullSlots, slots: withIdle } = Variant.read(memory, 0);
    // The slots that passed after an end are taken back, so searches and samples keep their beat.
    Variant.write(memory, 0, {
      slots,
      fullSlots: fullSlots - (hold & CODES.FULL_PAIRS ? withIdle - slots : 0),
      hold: isOver ? hold | CODES.ENDED : hold & ~CODES.ENDED,
    });
  });
  return slots;
}

/** Whether two models that differ in their end time take the same steps until the first of them ends. */
export function startAlike(first: Model, second: Model): boolean {
  const outlook = outlookOf(Settings.read(Settings.allocate(1), 0));
  const [one, other] = [first, second].map((model) => {
    const packed = pack([model]);
    Settings.write(packed.settings, 0, outlook);
    const contents = [
      ...Object.values(planBuffers(packed, 0)).map(({ content }) => content),
      ...passesOf(packed).map(({ constants }) => constants),
    ];
    return contents.map((content) => (typeof content === 'object' ? checksum(new Uint32Array(content)) : content));
  });
  return one.join() === other.join();
}
