/** Solves variants in batches that share dispatches. */
import { frameLayout, frameOffsets } from '../mesh/frame-layout.ts';
import type { Model } from '../mesh/model.ts';
import type { Engine, Job } from '../results/engine.ts';
import { FRAME_BUDGET, FRAME_COUNT } from '../results/recording.ts';
import type { Run } from '../results/run.ts';
import { slowerModel } from '../results/slowing.ts';
import { InputError } from '../scene/problems.ts';
import { variantModel, type Study, type Variant } from './variants.ts';

/** Two cores are full at a few thousand elements, and a smaller batch loses less when it is cut short. */
const LIMITS = { hardware: { variants: 64, elements: 300_000 }, software: { variants: 8, elements: 4000 } };
/** A batch's frames are all in memory until it ends. */
const BATCH_FRAME_BYTES = 768 * 2 ** 20;

/** A variant that is `invalid` has no run, nor has one that was `stopped` before it began. */
export interface Result {
  status: Run['summary']['status'] | 'invalid';
  cause?: string;
  run?: Run;
}

export interface BatchOptions {
  /** Ends the batch in hand, whose unfinished variants are `stopped`, and starts no other. */
  signal?: AbortSignal;
  /** In place of `job.run()`, to show it. */
  run?(job: Job, models: Model[]): Promise<Run[]>;
  /** Called once for each variant. Its frames are freed unless this keeps them. */
  solved(variant: Variant, result: Result): void | Promise<void>;
}

interface Built {
  variant: Variant;
  model: Model;
}

const frameBytes = (model: Model) =>
  Math.min(FRAME_BUDGET, 4 * (FRAME_COUNT + 1) * frameOffsets(frameLayout(model)).length);

function fits(batch: Built[], { software, threads = 2 }: Engine): boolean {
  const { variants, elements } = LIMITS[software ? 'software' : 'hardware'];
  const total = (size: (model: Model) => number) => batch.reduce((sum, { model }) => sum + size(model), 0);
  const scale = Math.max(threads / 2, 1);
  return (
    batch.length <= scale * variants &&
    total((m) => m.elementCount) <= scale * elements &&
    total(frameBytes) <= BATCH_FRAME_BYTES
  );
}

/** Only bad input is final. Anything else may pass, so the variant is left to be solved again. */
const failure = (error: unknown): Result => ({
  status: error instanceof InputError ? 'invalid' : 'stopped',
  cause: (error as Error).message.replaceAll('\n', ' '),
});

async function runTogether(engine: Engine, models: Model[], { signal, run }: BatchOptions): Promise<Result[]> {
  const job = await engine.start(models);
  const stop = () => job.stop();
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  try {
    const runs = await (run ? run(job, models) : job.run());
    return runs.map((run) => ({ status: run.summary.status, cause: run.summary.stop?.message, run }));
  } finally {
    signal?.removeEventListener('abort', stop);
    job.destroy();
  }
}

async function solveBatch(engine: Engine, batch: Built[], options: BatchOptions): Promise<void> {
  if (!batch.length || options.signal?.aborted) return;
  const models = batch.map(({ model }) => model);
  const results = await runTogether(engine, models, options).catch((error) => batch.map(() => failure(error)));
  // What the adapter refused or cut short may only have lacked room.
  const mayRetry = batch.length > 1 && !options.signal?.aborted;
  const again: Built[] = [];
  const slowed: Built[] = [];
  for (const built of batch) {
    const result = results.shift()!;
    const slower = result.run && slowerModel(built.model, result.run);
    if (mayRetry && (!result.run || result.status === 'stopped')) again.push(built);
    else if (slower) slowed.push({ ...built, model: slower });
    else await options.solved(built.variant, result);
  }
  await solveBatch(engine, slowed, options);
  const half = Math.ceil(again.length / 2);
  for (const part of [again.slice(0, half), again.slice(half)]) await solveBatch(engine, part, options);
}

/** Models are built as their batch comes up. A variant that fails does not stop the rest. */
export async function solveVariants(engine: Engine, study: Study, variants: Variant[], options: BatchOptions) {
  let batch: Built[] = [];
  for (const variant of variants) {
    if (options.signal?.aborted) return;
    let built: Built;
    try {
      built = { variant, model: variantModel(study, variant) };
    } catch (error) {
      await options.solved(variant, failure(error));
      continue;
    }
    if (!fits([...batch, built], engine)) {
      await solveBatch(engine, batch, options);
      batch = [];
    }
    batch.push(built);
  }
  await solveBatch(engine, batch, options);
}
