/** A sweep as a Slurm job array. The queue says what is alive and the folder what is done, so no accounting is needed. */
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { BackendChoice } from '../cpu/choose.ts';
import { InputError, type Variant } from '../index.ts';
import { prepareFolder, writeFiles } from './output.ts';
import { printAll } from './print.ts';
import { interruptible } from './solving.ts';
import type { SweepFolder } from './sweep-folder.ts';

export interface SlurmFlags extends BackendChoice {
  /** Each is one argument of sbatch. */
  sbatch?: string[];
  chunk?: number;
  retries?: number;
  atOnce?: number;
}

const COMMAND = fileURLToPath(new URL('../../bin/crumple.js', import.meta.url));
/** Slurm's usual MaxArraySize allows this many. */
const MOST_TASKS = 1000;
/** In ms. Polls slow down, to spare the controller. */
const POLL = { first: 200, longest: 15_000 };
/** A controller may be out of reach for a while. */
const MOST_FAILED_POLLS = 20;
/** These would hide the job from us, or replace it. */
const RESERVED = /^(-[aJMW]|--(array|job-name|clusters?|wrap|wait|test-only)(=|$))/;

const quoted = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`;

/** Runs it with no shell, and returns what it prints. */
function call(program: string, args: string[]): Promise<string> {
  return new Promise((resolve, reject) =>
    execFile(program, args, (error, stdout, stderr) => {
      if (!error) return resolve(stdout.trim());
      const said = (stderr.trim() || `exit code ${error.code}`).replace(/\.$/, '');
      const problem =
        error.code === 'ENOENT'
          ? {
              cause: `${program} is not on the PATH`,
              mend: "Run this on the cluster's login node, or leave out --slurm.",
            }
          : {
              cause: `${program} refused: ${said}`,
              mend: 'Check the cluster and any --sbatch, then give the command again.',
            };
      reject(new InputError({ file: '--slurm', ...problem }));
    }),
  );
}

class ArrayJob {
  private readonly path: string;
  readonly logs: string;
  /** The same for the same sweep in the same folder, which is how a later command finds the job. */
  readonly name: string;

  constructor(private readonly folder: SweepFolder) {
    this.path = realpathSync(folder.path);
    this.logs = join(this.path, 'slurm');
    const { scene, variants } = folder.plan;
    const hash = createHash('sha256').update(JSON.stringify([this.path, scene, variants]));
    this.name = `crumple-${hash.digest('hex').slice(0, 12)}`;
  }

  async countTasks(): Promise<number> {
    const listed = await call('squeue', ['--noheader', '--all', '--array', `--name=${this.name}`, '--format=%i']);
    return listed.split('\n').filter(Boolean).length;
  }

  async submit(
    variants: Variant[],
    size: number,
    { sbatch = [], atOnce, backend, threads }: SlurmFlags,
  ): Promise<string> {
    const choice = [backend && `--backend=${backend}`, threads && `--threads=${threads}`].filter(
      (flag) => typeof flag === 'string',
    );
    const chunks = Array.from({ length: Math.ceil(variants.length / size) }, (_, i) =>
      variants.slice(i * size, (i + 1) * size).map(({ number }) => number),
    );
    const script = [
      '#!/bin/sh',
      'case "$SLURM_ARRAY_TASK_ID" in',
      ...chunks.map((numbers, task) => `  ${task}) set -- ${numbers.join(' ')} ;;`),
      'esac',
      `exec ${[process.execPath, COMMAND, 'sweep-task', ...choice, this.path].map(quoted).join(' ')} "$@"\n`,
    ];
    prepareFolder(this.logs);
    writeFiles(this.logs, { 'job.sh': script.join('\n') });
    const answer = await call('sbatch', [
      `--output=${this.logs.replaceAll('%', '%%')}/%A_%a.log`,
      ...sbatch,
      ...['--parsable', `--job-name=${this.name}`, `--array=0-${chunks.length - 1}${atOnce ? `%${atOnce}` : ''}`],
      join(this.logs, 'job.sh'),
    ]);
    return `job ${answer.split(';')[0]}: ${variants.length} variants in ${chunks.length} tasks`;
  }

  /** Until no task is queued or running. */
  async wait(signal: AbortSignal): Promise<void> {
    const total = this.folder.plan.variants.length;
    let [missing, failures, said] = [this.folder.missing(), 0, ''];
    for (let pause = POLL.first; !signal.aborted; pause = Math.min(1.3 * pause, POLL.longest)) {
      await sleep(pause, undefined, { signal }).catch(() => {});
      const tasks = await this.countTasks().catch((error) => {
        if (++failures >= MOST_FAILED_POLLS) throw error;
        if (failures === 1 && !signal.aborted) printAll('warning', ['squeue does not answer. Still waiting.']);
      });
      if (tasks === undefined) continue;
      [missing, failures] = [this.folder.missing(missing), 0];
      const news = `${total - missing.length} of ${total} variants done; tasks in the queue: ${tasks}.`;
      if (news !== said) console.error((said = news));
      if (!tasks) return;
    }
  }
}

/** Returns when every variant has a result, the resubmissions are used up, or the user interrupts. */
export async function solveOnSlurm(folder: SweepFolder, flags: SlurmFlags): Promise<void> {
  const reserved = flags.sbatch?.find((argument) => RESERVED.test(argument));
  if (reserved)
    throw new InputError({
      file: `--sbatch ${reserved}`,
      cause: 'the sweep could not follow its job',
      mend: 'Leave it out.',
    });
  await call('sbatch', ['--version']);
  folder.prepare();
  const job = new ArrayJob(folder);
  const { retries = 2, chunk = Math.min(Math.ceil(folder.missing().length / 32), 64) } = flags;
  let isQueued = (await job.countTasks()) > 0;
  if (isQueued) console.error(`Job ${job.name} is already in the queue. Waiting for it.`);

  await interruptible(async (signal) => {
    for (let attempt = 0; attempt <= retries && !signal.aborted; attempt++) {
      const missing = folder.missing();
      if (!missing.length) return;
      // Tasks mostly die of a time or memory limit, which smaller ones may meet.
      const size = Math.max(Math.ceil(chunk / 2 ** attempt), Math.ceil(missing.length / MOST_TASKS));
      try {
        if (!isQueued)
          console.error(`${attempt ? 'Resubmitted as' : 'Submitted'} ${await job.submit(missing, size, flags)}.`);
        isQueued = true;
        await job.wait(signal);
      } catch (error) {
        // Once tasks have run, there are results to gather.
        if (!(error instanceof InputError) || !(attempt || isQueued)) throw error;
        return printAll('error', [error.message]);
      }
      isQueued = false;
    }
    if (signal.aborted) console.error(`The job goes on. To end it: scancel --name=${job.name}`);
    else if (folder.missing().length)
      printAll('error', [`Tasks still fail after ${retries} resubmissions. Their logs are in ${job.logs}.`]);
  });
}
