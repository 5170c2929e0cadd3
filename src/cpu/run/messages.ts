/** What the host and its threads say to each other. The first thread leads: only it touches buffers, and answers. */
import type { Compiled } from '../compile.ts';

export interface Setup {
  type: 'setup';
  thread: number;
  isChecked: boolean;
  /** Without these the thread is alone, and makes its own. */
  shared?: { memory: WebAssembly.Memory; counters: SharedArrayBuffer };
}

/** A kernel with the address and the size of each of its buffers. */
export interface Binding {
  kernel: number;
  spans: number[];
  /** The place in `spans` of the address to which a dispatch adds its offset, or -1. */
  output: number;
}

/** A dispatch is its binding, its workgroups along x and y, and its offset. */
export const DISPATCH_WORDS = 4;

export interface Submission {
  type: 'submit';
  bindings: Binding[];
  dispatches: Int32Array;
  /** How many threads take part. */
  threads: number;
  /** Every workgroup that a device ever runs has a ticket, in order. This is the first one's. The answer has the last. */
  ticket: number;
  /** The leader answers with these addresses and sizes, or with each dispatch's seconds. */
  answer?: { id: number; reads: [number, number][]; isTimed: boolean };
}

/** Each of these takes a ticket, so that the other threads wait for it. */
export type Upkeep =
  | { type: 'write'; address: number; bytes: Uint8Array<ArrayBuffer> }
  | { type: 'clear'; address: number; size: number }
  | { type: 'copy'; address: number; size: number; from: number };

export type Request =
  | Setup
  | Submission
  | Upkeep
  | { type: 'compile'; id: number; label: string; code: string }
  | { type: 'load'; kernel: number; compiled: Compiled };

export interface Answer {
  /** Of what it answers. Without one, the error has ended the thread's work. */
  id?: number;
  error?: string;
  compiled?: Compiled;
  reads?: ArrayBuffer[];
  seconds?: number[];
}

/** A worker, in a browser or in Node. */
export interface Thread {
  post(request: Request, transfer?: ArrayBuffer[]): void;
  /** Whether the program must stay alive for it. */
  setBusy?(isBusy: boolean): void;
  end(): void;
}

export type StartThread = (onAnswer: (answer: Answer) => void) => Thread;
