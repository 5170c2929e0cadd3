/** The folder of a run that is being solved: its results so far, and the checkpoint that it can go on from. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, readCheckpoint, writeCheckpoint } from '../index.ts';
import type { Checkpoint, Run, Summary } from '../index.ts';
import { setAside, type Overwriting } from './earlier.ts';
import { withFile } from './input.ts';
import { MOST_AT_ONCE, readJson, runFiles, writeFiles } from './output.ts';

const CHECKPOINT = 'run.checkpoint';
export const RUN_NAMES = ['history.csv', 'summary.json', 'run.crumple', CHECKPOINT];

/** `readFileSync` ends at 2 GiB, which the checkpoint of a few million elements passes. */
function readLarge(file: string): Uint8Array {
  const handle = openSync(file, 'r');
  try {
    const bytes = new Uint8Array(fstatSync(handle).size);
    for (let at = 0, read = 1; read && at < bytes.length; at += read)
      read = readSync(handle, bytes, at, Math.min(bytes.length - at, MOST_AT_ONCE), at);
    return bytes;
  } finally {
    closeSync(handle);
  }
}

export class RunFolder {
  readonly checkpointFile: string;
  /** Why the last writing failed, if it did. */
  fault?: string;

  constructor(readonly path: string) {
    this.checkpointFile = join(path, CHECKPOINT);
  }

  get summary(): Summary | undefined {
    return readJson(join(this.path, 'summary.json'));
  }

  readCheckpoint(): Checkpoint {
    const file = this.checkpointFile;
    const mend = 'Give a folder that `crumple run --out` has written.';
    const bytes = withFile(file, mend, () => readLarge(file));
    return readCheckpoint(bytes, file);
  }

  /** From here on, the run can go on however it is broken off. */
  begin(first: Checkpoint, flags?: Overwriting): void {
    setAside(this.path, RUN_NAMES, flags);
    writeFiles(this.path, { [CHECKPOINT]: writeCheckpoint(first) });
  }

  /** A failure leaves every file whole, and the solve to go on. The checkpoint comes last, so it is never ahead. */
  keep(run: Run, checkpoint?: Checkpoint): void {
    const mend = 'Make room there.';
    // After a lost device, the curves reach further than the checkpoint that the run goes on from.
    const isBehind = run.summary.status === 'stopped' && run.summary.endTime_ms < (this.summary?.endTime_ms ?? 0);
    try {
      if (!isBehind) writeFiles(this.path, runFiles(run), mend);
      if (checkpoint) writeFiles(this.path, { [CHECKPOINT]: writeCheckpoint(checkpoint) }, mend);
      this.fault = undefined;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof RangeError)) throw error;
      this.fault = error.message;
    }
  }
}
