/**
 * Shares out workgroups between threads. Each starts on its own part of a dispatch, the same at every step, so that its
 * data stays in its cache. Then it takes what the others have not begun. No thread waits for another to turn up, only
 * for work that has been taken, so one that has lost its core holds the rest up as little as can be.
 *
 * Counters only grow, by tickets, and are compared by their difference, so that they may wrap.
 */

/** Each counter has two cache lines to itself. In words. */
const SPACING = 32;
const FINISHED = 0;
const SLEEPERS = SPACING;
const cursorOf = (thread: number) => (2 + thread) * SPACING;

export const counterBytes = (threads: number) => 4 * cursorOf(threads);

/** A step can be shorter than a sleep, so a thread first spins: for this many looks, which is some 100 us. */
const SPINS = 20_000;
/** A thread takes this share of what is left of a part, so the last pieces are small. */
const BITE = 1 / 3;

export class Schedule {
  constructor(
    private readonly counters: Int32Array,
    private readonly thread: number,
  ) {}

  /** Returns once every ticket before this one is finished. */
  waitFor(ticket: number): void {
    const { counters } = this;
    for (let spins = 0; ; spins++) {
      const finished = Atomics.load(counters, FINISHED);
      if (((finished - ticket) | 0) >= 0) return;
      if (spins < SPINS) continue;
      Atomics.add(counters, SLEEPERS, 1);
      Atomics.wait(counters, FINISHED, finished);
      Atomics.sub(counters, SLEEPERS, 1);
    }
  }

  finish(tickets: number): void {
    Atomics.add(this.counters, FINISHED, tickets);
    if (Atomics.load(this.counters, SLEEPERS)) Atomics.notify(this.counters, FINISHED);
  }

  /** Runs this thread's share of `count` workgroups, whose tickets start at `ticket`. */
  share(ticket: number, count: number, threads: number, run: (first: number, end: number) => void): void {
    const { counters } = this;
    let done = 0;
    for (let turn = 0; turn < threads; turn++) {
      const owner = (this.thread + turn) % threads;
      const start = Math.ceil((count * owner) / threads);
      const end = Math.ceil((count * (owner + 1)) / threads);
      for (;;) {
        const cursor = Atomics.load(counters, cursorOf(owner));
        const first = Math.max((cursor - ticket) | 0, start);
        if (first >= end) break;
        const last = first + Math.ceil(BITE * (end - first));
        if (Atomics.compareExchange(counters, cursorOf(owner), cursor, (ticket + last) | 0) !== cursor) continue;
        run(first, last);
        done += last - first;
      }
    }
    if (done) this.finish(done);
  }

  /** A cursor that was left behind for long would seem to be ahead. Call it once all before `ticket` is finished. */
  catchUp(ticket: number): void {
    const { counters } = this;
    for (let at = cursorOf(0); at < counters.length; at += SPACING) {
      const cursor = Atomics.load(counters, at);
      if (((cursor - ticket) | 0) < 0) Atomics.compareExchange(counters, at, cursor, ticket);
    }
  }
}
