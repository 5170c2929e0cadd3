/** How the one memory is laid out: an empty margin, each thread's scratch memory, and then the buffers. */

/** A load or a store adds at most this to its address. The start of memory is left empty for idle lanes to read. */
export const LARGEST_OFFSET = 2 ** 14;
/** The same, for the distance between neighbouring lanes. */
export const LARGEST_STRIDE = 2 ** 10;
export const MARGIN = 2 * LARGEST_OFFSET;

/** What a thread has to itself, as offsets in bytes. */
export const SCRATCH = {
  /** The dispatch's size in workgroups, along x and y. */
  groupCount: 0,
  /** In the checking mode: the id of the variable whose range was left, and the index. */
  fault: 8,
  /** Three vectors, through which an atomic takes its lanes one at a time. */
  lanes: 16,
  /** The address and the size of each buffer. */
  bindings: 64,
  /** Where idle lanes store. */
  scrap: 256,
  workgroup: MARGIN,
  /** What invocations keep while they wait at a barrier. */
  frames: 2 * MARGIN,
  end: 2 ** 19,
};

/** Of a thread's scratch memory. The buffers come after the last thread's. */
export const scratchOf = (thread: number) => MARGIN + thread * SCRATCH.end;

/** WebAssembly's addresses have 32 bits. */
export const PAGE_BYTES = 2 ** 16;
export const MOST_PAGES = 2 ** 16;

export const createMemory = (threads: number, shared: boolean) =>
  new WebAssembly.Memory({ initial: Math.ceil(scratchOf(threads) / PAGE_BYTES), maximum: MOST_PAGES, shared });
