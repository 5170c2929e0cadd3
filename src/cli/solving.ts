/** What the commands that solve share: the adapter, the progress bar and Ctrl-C. */
import type { BackendChoice } from '../cpu/choose.ts';
import { describeGpu } from '../gpu/device.ts';
import type { Gpu, Model } from '../index.ts';
import { openGpu } from '../node/index.ts';
import { claim } from './claim.ts';
import { prepareFolder } from './output.ts';
import { printAll } from './print.ts';
import { ProgressBar } from './progress-bar.ts';

/** While `work` runs, Ctrl-C and a request to end only raise its signal, so that it can keep its results. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const interruption = new AbortController();
  const interrupt = () => interruption.abort();
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    return await work(interruption.signal);
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}

/** A study gives its warnings at its end, which is too late to hear that a batch takes a billion steps. */
export function warnOfLength(models: Model[]): void {
  const warnings = models.flatMap(({ warnings }) => warnings);
  printAll('warning', warnings.filter((warning) => /\bendTime: it takes /.test(warning)).slice(0, 1));
}

interface Preparation extends BackendChoice {
  /** One that is open already. */
  opened?: Gpu;
  /** It is made, and no other command may solve into it meanwhile. */
  folder?: string;
  /** Runs once there is an adapter. */
  prepare?(): void;
}

/** Opens an adapter for `work`, and announces `what`. */
export async function solving<T>(
  what: string,
  { folder, prepare, opened, backend, threads }: Preparation,
  work: (gpu: Gpu, signal: AbortSignal, bar: ProgressBar) => Promise<T>,
): Promise<T> {
  const gpu = opened ?? (await openGpu({ backend, threads }));
  let release;
  try {
    if (folder !== undefined) {
      prepareFolder(folder);
      release = await claim(folder);
    }
    prepare?.();
    console.error(`Solving ${what} on ${describeGpu(gpu)}.`);
    if (gpu.software && gpu.backend === 'gpu') console.error('This is a software adapter: `--backend cpu` is faster.');
    return await interruptible((signal) => work(gpu, signal, new ProgressBar(process.stderr)));
  } finally {
    release?.();
    gpu.device.destroy();
  }
}
