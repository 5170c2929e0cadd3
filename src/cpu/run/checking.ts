/**
 * The checking mode runs invocations one at a time, in a shuffled order, as a GPU might. A result that changes with the
 * order is a race.
 */
import type { Compiled } from '../compile.ts';
import type { KernelExports } from '../emit/emit.ts';
import { SCRATCH } from '../scratch.ts';

/** Seeded, so that a fault comes again. */
let state = 1;

function shuffled(first: number, end: number): number[] {
  const order: number[] = [];
  for (let i = 0; i < end - first; i++) {
    state = (state * 48271) % (2 ** 31 - 1);
    const other = state % (i + 1);
    order[i] = order[other];
    order[other] = first + i;
  }
  return order;
}

/** Stands in for the kernel's own `run`. `words` gives a view of the thread's scratch memory. */
export function checkedRun(
  compiled: Compiled,
  { invoke }: KernelExports,
  words: () => Uint32Array,
): KernelExports['run'] {
  const { label, workgroupSize, frameBytes, names } = compiled;

  function runGroup(scratch: number, group: number): void {
    const columns = words()[SCRATCH.groupCount / 4];
    let barrier = 0;
    do {
      const reached = shuffled(0, workgroupSize).map((lane) => {
        const frame = scratch + SCRATCH.frames + lane * frameBytes;
        return invoke(scratch, group % columns, Math.floor(group / columns), lane, 1, barrier, frame);
      });
      [barrier] = reached;
      if (reached.some((own) => own !== barrier))
        throw new Error(`In the ${label} kernel, some invocations miss a barrier`);
    } while (barrier);
  }

  return (scratch, first, end) => {
    try {
      for (const group of shuffled(first, end)) runGroup(scratch, group);
    } catch (cause) {
      if (!(cause instanceof WebAssembly.RuntimeError)) throw cause;
      const [id, index] = words().subarray(SCRATCH.fault / 4);
      throw new Error(`In the ${label} kernel, the index ${index} is out of range in ${names!.get(id) ?? 'an array'}`, {
        cause,
      });
    }
  };
}
