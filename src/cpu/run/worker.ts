/** What a thread does: it compiles kernels, and runs its share of each dispatch. */
import { compile, type Compiled } from '../compile.ts';
import type { KernelExports } from '../emit/emit.ts';
import { builtInLibrary } from '../lower/lower.ts';
import { createMemory, PAGE_BYTES, SCRATCH, scratchOf } from '../scratch.ts';
import { checkedRun } from './checking.ts';
import { DISPATCH_WORDS, type Answer, type Request, type Setup, type Submission, type Upkeep } from './messages.ts';
import { counterBytes, Schedule } from './schedule.ts';

type Reply = (answer: Answer, transfer?: ArrayBuffer[]) => void;

class Worker {
  private readonly memory: WebAssembly.Memory;
  private readonly schedule: Schedule;
  private readonly scratch: number;
  private readonly kernels: KernelExports['run'][] = [];

  constructor(
    private readonly setup: Setup,
    private readonly reply: Reply,
  ) {
    const { thread, shared } = setup;
    this.memory = shared?.memory ?? createMemory(1, false);
    this.schedule = new Schedule(new Int32Array(shared?.counters ?? new ArrayBuffer(counterBytes(1))), thread);
    this.scratch = scratchOf(thread);
    // That also warms naga up, while the host is still building its model.
    builtInLibrary();
  }

  /** A view is no longer valid once memory that is not shared has grown. */
  private scratchWords = () => new Uint32Array(this.memory.buffer, this.scratch, SCRATCH.scrap / 4);

  private load(kernel: number, compiled: Compiled): void {
    const instance = new WebAssembly.Instance(compiled.module, { device: { memory: this.memory } });
    const exports = instance.exports as unknown as KernelExports;
    this.kernels[kernel] = this.setup.isChecked ? checkedRun(compiled, exports, this.scratchWords) : exports.run;
  }

  private upkeep(request: Upkeep): void {
    const { address } = request;
    const end = address + (request.type === 'write' ? request.bytes.length : request.size);
    const usedEnd = this.memory.buffer.byteLength;
    // One page more, for the idle lanes at the end of the last buffer.
    const pages = Math.ceil((end - usedEnd) / PAGE_BYTES) + 1;
    if (pages > 0) this.memory.grow(pages);
    const bytes = new Uint8Array(this.memory.buffer);
    if (request.type === 'write') bytes.set(request.bytes, address);
    else if (request.type === 'copy') bytes.copyWithin(address, request.from, request.from + request.size);
    else bytes.fill(0, address, Math.min(end, usedEnd));
    this.schedule.finish(1);
  }

  private submit({ bindings, dispatches, threads, ticket, answer }: Submission): void {
    const { schedule, scratch } = this;
    const words = this.scratchWords();
    const times: number[] = [];
    let kernel = this.kernels[0];
    const run = (first: number, end: number) => kernel(scratch, first, end);
    schedule.waitFor(ticket);
    schedule.catchUp(ticket);
    for (let at = 0; at < dispatches.length; at += DISPATCH_WORDS) {
      const { kernel: number, spans, output } = bindings[dispatches[at]];
      const count = dispatches[at + 1] * dispatches[at + 2];
      kernel = this.kernels[number];
      words[SCRATCH.groupCount / 4] = dispatches[at + 1];
      words[SCRATCH.groupCount / 4 + 1] = dispatches[at + 2];
      for (let i = 0; i < spans.length; i++) words[SCRATCH.bindings / 4 + i] = spans[i];
      if (output >= 0) words[SCRATCH.bindings / 4 + output] += dispatches[at + 3];

      schedule.waitFor(ticket);
      if (answer?.isTimed) times.push(performance.now());
      schedule.share(ticket, count, threads, run);
      ticket = (ticket + count) | 0;
    }
    if (this.setup.thread) return;

    schedule.waitFor(ticket);
    times.push(performance.now());
    const bytes = new Uint8Array(this.memory.buffer);
    const reads = answer?.reads.map(([address, size]) => bytes.slice(address, address + size).buffer);
    schedule.finish(1);
    const seconds = times.slice(1).map((time, i) => (time - times[i]) / 1000);
    if (answer) this.reply({ id: answer.id, reads, seconds }, reads);
  }

  handle(request: Exclude<Request, Setup>): void {
    if (request.type === 'submit') return this.submit(request);
    if (request.type === 'load') return this.load(request.kernel, request.compiled);
    if (request.type !== 'compile') return this.upkeep(request);
    const { shared, isChecked } = this.setup;
    this.reply({ id: request.id, compiled: compile(request.label, request.code, { isShared: !!shared, isChecked }) });
  }
}

/** Gives the function that takes each of the host's requests. */
export function serve(reply: Reply): (request: Request) => void {
  let worker: Worker | undefined;
  return (request) => {
    try {
      if (request.type === 'setup') worker = new Worker(request, reply);
      else worker?.handle(request);
    } catch (error) {
      // A kernel that does not compile harms nothing else.
      if (request.type !== 'compile') worker = undefined;
      reply({ id: request.type === 'compile' ? request.id : undefined, error: (error as Error).message });
    }
  };
}
