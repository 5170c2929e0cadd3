/** The solver's device on the processor: kernels as WebAssembly, run by threads over one memory. The host only sends and waits. */
import { OutOfMemoryError, spansOf, wholeSpan } from '../gpu/device.ts';
import type { Bound, Device, DeviceBuffer, Dispatch, Gpu, Pipeline, Span } from '../gpu/device.ts';
import type { Kernel } from '../shaders/kernel.ts';
import { Heap } from './run/heap.ts';
import { DISPATCH_WORDS } from './run/messages.ts';
import type { Answer, Binding, StartThread, Submission, Thread, Upkeep } from './run/messages.ts';
import { counterBytes } from './run/schedule.ts';
import { createMemory, MOST_PAGES, PAGE_BYTES, scratchOf } from './scratch.ts';

export interface CpuOptions {
  threads: number;
  isChecked?: boolean;
}

interface BufferInMemory extends DeviceBuffer {
  address: number;
}

interface BoundInMemory extends Bound {
  binding: Binding;
}

/** A thread takes part only if a submission's largest dispatch has this many workgroups for it. */
const GROUPS_A_THREAD = 2;

const addressOf = (buffer: DeviceBuffer, offset = 0) => (buffer as BufferInMemory).address + offset;

class CpuDevice implements Device {
  /** An offset within a buffer is a signed word. */
  readonly largestBuffer = 2 ** 31 - PAGE_BYTES;
  readonly lost: Promise<string>;
  encodeSeconds = 0;
  private readonly threads: Thread[];
  private readonly heap: Heap;
  private readonly pipelines = new Map<string, Promise<Pipeline>>();
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  /** The threads that are not compiling, and the kernels that wait for one. */
  private readonly idle: Thread[];
  private readonly queued: ((thread: Thread) => void)[] = [];
  private nextId = 0;
  private ticket = 0;
  private lostBecause?: string;
  private announceLoss!: (cause: string) => void;

  constructor(startThread: StartThread, { threads, isChecked = false }: CpuOptions) {
    this.lost = new Promise((resolve) => (this.announceLoss = resolve));
    this.heap = new Heap(scratchOf(threads), (MOST_PAGES - 2) * PAGE_BYTES);
    const shared =
      threads > 1
        ? { memory: createMemory(threads, true), counters: new SharedArrayBuffer(counterBytes(threads)) }
        : undefined;
    this.threads = Array.from({ length: threads }, () => startThread((answer) => this.take(answer)));
    this.idle = [...this.threads];
    this.threads.forEach((own, thread) => own.post({ type: 'setup', thread, isChecked, shared }));
    this.markBusy();
  }

  get room(): number {
    return this.heap.largestGap;
  }

  private markBusy(): void {
    this.threads[0].setBusy?.(this.waiting.size > 0);
  }

  private take(answer: Answer): void {
    if (answer.id === undefined) return this.destroy(answer.error);
    this.waiting.get(answer.id)?.(answer);
    this.waiting.delete(answer.id);
    this.markBusy();
  }

  /** `send` is given the id that the answer will have. */
  private async ask(send: (id: number) => void): Promise<Answer> {
    if (this.lostBecause) throw new Error(this.lostBecause);
    const answer = await new Promise<Answer>((resolve) => {
      this.waiting.set(this.nextId, resolve);
      this.markBusy();
      send(this.nextId++);
    });
    if (answer.error) throw new Error(answer.error);
    return answer;
  }

  compile(kernel: Kernel): Promise<Pipeline> {
    if (!this.pipelines.has(kernel.code)) this.pipelines.set(kernel.code, this.build(kernel, this.pipelines.size));
    return this.pipelines.get(kernel.code)!;
  }

  private async compileOnFreeThread({ label, code }: Kernel): Promise<Answer> {
    const thread = this.idle.shift() ?? (await new Promise<Thread>((resolve) => this.queued.push(resolve)));
    try {
      return await this.ask((id) => thread.post({ type: 'compile', id, label, code }));
    } finally {
      const next = this.queued.shift();
      if (next) next(thread);
      // The thread that has just compiled is the quickest to do so again.
      else this.idle.unshift(thread);
    }
  }

  private async build(kernel: Kernel, number: number): Promise<Pipeline> {
    const { label } = kernel;
    const { compiled } = await this.compileOnFreeThread(kernel);
    for (const own of this.threads) own.post({ type: 'load', kernel: number, compiled: compiled! });
    const output = 2 * Object.keys(kernel.bindings).indexOf('output');
    return {
      bind(buffers): BoundInMemory {
        const spans = spansOf(kernel, buffers).flatMap(({ buffer, size }) => [addressOf(buffer), size]);
        return { label, binding: { kernel: number, spans, output } };
      },
    };
  }

  private upkeep(request: Upkeep, transfer?: ArrayBuffer[]): void {
    this.threads[0].post(request, transfer);
    this.ticket = (this.ticket + 1) | 0;
  }

  /** A place can be given out again at once, since it is cleared only after all that was submitted before. */
  createBuffer(label: string, size: number): BufferInMemory {
    const address = this.heap.take(size);
    if (address === undefined) throw new OutOfMemoryError(`There is no room for the ${label}.`);
    this.upkeep({ type: 'clear', address, size });
    let isFree = false;
    const destroy = () => {
      if (!isFree) this.heap.free(address);
      isFree = true;
    };
    return { label, size, address, destroy };
  }

  write(buffer: DeviceBuffer, offset: number, data: ArrayBuffer | Uint32Array<ArrayBuffer>): void {
    if (offset + data.byteLength > buffer.size)
      throw new RangeError(`A write goes past the end of the ${buffer.label}.`);
    const copy = data.slice(0);
    const bytes = new Uint8Array('buffer' in copy ? copy.buffer : copy);
    this.upkeep({ type: 'write', address: addressOf(buffer, offset), bytes }, [bytes.buffer]);
  }

  clear(buffer: DeviceBuffer): void {
    this.upkeep({ type: 'clear', address: addressOf(buffer), size: buffer.size });
  }

  copy({ buffer, offset, size }: Required<Span>, to: DeviceBuffer, toOffset: number): void {
    this.upkeep({ type: 'copy', address: addressOf(to, toOffset), size, from: addressOf(buffer, offset) });
  }

  submit(dispatches: Dispatch[], answer?: Submission['answer']): void {
    const started = performance.now();
    const bindings: Binding[] = [];
    const words = new Int32Array(DISPATCH_WORDS * dispatches.length);
    const { ticket } = this;
    let largest = 1;
    dispatches.forEach(({ bound, x, y, outputOffset = 0 }, i) => {
      const { binding } = bound as BoundInMemory;
      if (!bindings.includes(binding)) bindings.push(binding);
      words.set([bindings.indexOf(binding), x, y, outputOffset], DISPATCH_WORDS * i);
      largest = Math.max(largest, x * y);
      this.ticket = (this.ticket + x * y) | 0;
    });
    this.ticket = (this.ticket + 1) | 0;
    const taking = this.threads.slice(0, Math.ceil(largest / GROUPS_A_THREAD));
    for (const thread of taking)
      thread.post({ type: 'submit', bindings, dispatches: words, threads: taking.length, ticket, answer });
    this.encodeSeconds += (performance.now() - started) / 1000;
  }

  async read(spans: Span[], dispatches: Dispatch[] = []): Promise<ArrayBuffer[]> {
    const reads = spans
      .map(wholeSpan)
      .map(({ buffer, offset, size }): [number, number] => [addressOf(buffer, offset), size]);
    return (await this.ask((id) => this.submit(dispatches, { id, reads, isTimed: false }))).reads!;
  }

  async time(dispatches: Dispatch[]): Promise<number[]> {
    return (await this.ask((id) => this.submit(dispatches, { id, reads: [], isTimed: true }))).seconds!;
  }

  async checked<T>(work: () => Promise<T> | T): Promise<T> {
    return work();
  }

  destroy(cause = 'it was destroyed'): void {
    this.lostBecause ??= cause;
    this.announceLoss(this.lostBecause);
    for (const thread of this.threads) thread.end();
    for (const resolve of this.waiting.values()) resolve({ error: this.lostBecause });
    this.waiting.clear();
  }
}

export const openCpu = (startThread: StartThread, options: CpuOptions): Gpu => ({
  device: new CpuDevice(startThread, options),
  backend: 'cpu',
  name: 'the processor',
  software: true,
  threads: options.threads,
});
