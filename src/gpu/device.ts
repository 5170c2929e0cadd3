/** All that the solver asks of a backend. `webgpu.ts` is one, and `cpu/` is the other. */
import type { BufferName, Kernel } from '../shaders/kernel.ts';

export interface DeviceBuffer {
  readonly label: string;
  /** In bytes, as are all offsets and sizes here. */
  readonly size: number;
  /** What has been submitted may still use it. */
  destroy(): void;
}

/** By default it runs to the buffer's end. */
export interface Span {
  buffer: DeviceBuffer;
  offset?: number;
  size?: number;
}

export type Buffers = Partial<Record<BufferName, DeviceBuffer | Omit<Span, 'offset'>>>;

/** A compiled kernel with its buffers. */
export interface Bound {
  readonly label: string;
}

export interface Pipeline {
  bind(buffers: Buffers): Bound;
}

export interface Dispatch {
  bound: Bound;
  /** In workgroups. */
  x: number;
  y: number;
  /** Where in its buffer the kernel's `output` starts. */
  outputOffset?: number;
}

export class OutOfMemoryError extends Error {}

/** Writes, copies, dispatches and reads happen in the order of the calls. */
export interface Device {
  /** The most bytes in one buffer, and in all of them, if that is known. */
  readonly largestBuffer: number;
  readonly room: number;
  /** Resolves with the cause once it can do no more. */
  readonly lost: Promise<string>;
  /** The host's time in handing dispatches over, so far. */
  readonly encodeSeconds: number;

  /** A device keeps its kernels, so a second run starts at once. */
  compile(kernel: Kernel): Promise<Pipeline>;
  /** It starts as zeros. */
  createBuffer(label: string, size: number, isUniform?: boolean): DeviceBuffer;
  write(buffer: DeviceBuffer, offset: number, data: ArrayBuffer | Uint32Array<ArrayBuffer>): void;
  clear(buffer: DeviceBuffer): void;
  copy(from: Required<Span>, to: DeviceBuffer, offset: number): void;
  submit(dispatches: Dispatch[]): void;
  /** Submits the dispatches, and resolves with the spans once they have run. */
  read(spans: Span[], dispatches?: Dispatch[]): Promise<ArrayBuffer[]>;
  /** Runs the dispatches, and resolves with the seconds that each took. With none if it cannot tell. */
  time(dispatches: Dispatch[]): Promise<number[]>;
  /** Runs `work`, and throws whatever error it caused on the device, which would otherwise only show as zeros. */
  checked<T>(work: () => Promise<T> | T): Promise<T>;
  destroy(): void;
}

export type Backend = 'gpu' | 'cpu';

/** Something to solve on. */
export interface Gpu {
  device: Device;
  backend: Backend;
  /** The adapter's name, marked if it is a software one; or "the processor". */
  name: string;
  /** It runs on the processor, by either backend. */
  software: boolean;
  /** Of the processor's own backend. They make no difference to the results. */
  threads?: number;
}

/** All but the device itself, which can be told to a page. */
export type GpuFacts = Omit<Gpu, 'device'>;

export const factsOf = ({ backend, name, software, threads }: GpuFacts): GpuFacts => ({
  backend,
  name,
  software,
  threads,
});

export const describeGpu = ({ name, threads }: GpuFacts) =>
  threads ? `${name}, with ${threads} ${threads === 1 ? 'thread' : 'threads'}` : name;

export const wholeSpan = ({ buffer, offset = 0, size = buffer.size - offset }: Span) => ({ buffer, offset, size });

/** What a kernel binds, in the order of its bindings. */
export const spansOf = (kernel: Kernel, buffers: Buffers) =>
  Object.keys(kernel.bindings).map((name) => {
    const given = buffers[name as BufferName]!;
    return wholeSpan('buffer' in given ? given : { buffer: given });
  });
