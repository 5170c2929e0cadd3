/** The step loop: keeps the device busy, and collects what it sends back. */
import type { DeviceBuffer, Gpu } from '../gpu/device.ts';
import { OtherLayoutError } from '../gpu/device-state.ts';
import { Solver, type SolverOptions } from '../gpu/solver.ts';
import type { Model } from '../mesh/model.ts';
import { firstCheckpoint, RELEASE, type Checkpoint } from './checkpoint.ts';
import { Recording } from './recording.ts';
import { adapterWarnings } from './resumption.ts';
import type { Run } from './run.ts';
import { SampleLog } from './sample-log.ts';
import { slowerModel } from './slowing.ts';

export interface Progress {
  /** Of the variant that is furthest behind, from 0 to 1. */
  fraction: number;
  /** At the recent pace; undefined until there is one. */
  secondsLeft?: number;
}

/** For a lone model. */
export interface Keeping {
  /** Goes on from here. `resumption` gives it with its model. */
  from?: Checkpoint;
  /**
   * Called at intervals, on a pause, and at the end, unless the run has diverged or lost its device. `run` has the
   * results so far; its curves grow on after the call.
   */
  onCheckpoint?(checkpoint: Checkpoint, run: Run): void | Promise<void>;
  /** Of wall time. Default: 5, or more where that would take over 2 % of the time. */
  checkpointSeconds?: number;
}

const SOLVED_AGAIN = 'Its checkpoint was from another release of Crumple, so the run was solved again from its start.';
const CHECKPOINT_SECONDS = 5;
const CHECKPOINT_SHARE = 0.02;
/** A submission aims at this many ms, so that a page stays alive and no watchdog fires. */
const SUBMISSION_TIME = 40;
/** One submission runs while the next waits behind it, so reading back never idles the device. */
const IN_FLIGHT = 2;
/** The pace is taken over this many seconds. */
const PACE_WINDOW = 5;

interface Submission {
  slots: number;
  /** The solver's count when it was submitted. */
  growths: number;
  /** Waits for it, and takes in its results. */
  take(): Promise<void>;
}

export class Simulation {
  readonly recordings: Recording[];
  /** A stall is a submission that finds every earlier one already finished, other than after a pause. */
  readonly submissions = { submissions: 0, stalls: 0 };
  private unfinished = 0;
  private slots = 1;
  private slotsInFlight = 0;
  private solveSeconds = 0;
  private readonly pace: { seconds: number; fraction: number }[] = [];
  private resumed?: { promise: Promise<void>; resolve(): void };
  private stopCause?: string;
  private checkpointAt = Infinity;

  /** Several models share the same dispatches, each with its own time step. */
  static async create(gpu: Gpu, models: Model[], options: SolverOptions & Keeping = {}): Promise<Simulation> {
    const { from, onCheckpoint } = options;
    if ((from || onCheckpoint) && models.length > 1) throw new RangeError('A checkpoint holds one model.');
    const isOurs = !from?.progress || from.release === RELEASE;
    const solver =
      isOurs &&
      (await Solver.create(gpu.device, models, options, from?.progress?.device).catch((error) => {
        if (!(error instanceof OtherLayoutError)) throw error;
      }));
    if (!solver) {
      const again = { ...models[0], warnings: [...models[0].warnings, SOLVED_AGAIN] };
      return Simulation.create(gpu, [again], { ...options, from: { ...from!, progress: undefined } });
    }
    const own = models.map((model) => ({
      ...model,
      warnings: [...model.warnings, ...adapterWarnings(from, gpu.name)],
    }));
    return new Simulation(gpu, solver, own, options);
  }

  private constructor(
    private readonly gpu: Gpu,
    readonly solver: Solver,
    models: Model[],
    private readonly options: SolverOptions & Keeping,
  ) {
    const { steps, from, onCheckpoint } = options;
    this.recordings = models.map(
      (model, variant) => new Recording(model, solver, variant, steps, onCheckpoint && new SampleLog()),
    );
    if (from?.progress) this.recordings[0].restore(from.progress.recording);
    this.solveSeconds = from?.progress?.solveSeconds ?? 0;
  }

  get paused(): boolean {
    return this.resumed !== undefined;
  }

  set paused(paused: boolean) {
    if (paused === this.paused) return;
    this.resumed?.resolve();
    let resolve!: () => void;
    const promise = new Promise<void>((done) => (resolve = done));
    this.resumed = paused ? { promise, resolve } : undefined;
  }

  /** Ends the run soon. It still gives its results so far. */
  stop(cause = 'it was interrupted.'): void {
    this.stopCause = cause;
    this.paused = false;
  }

  private submit(slots: number): Submission {
    const { recordings } = this;
    this.slotsInFlight += slots;
    const results = Promise.all([
      this.solver.advance(slots),
      Promise.all(recordings.map((recording) => recording.captureIfDue(this.slotsInFlight))),
    ]);
    // If the device is lost, a later submission may fail before it is awaited.
    this.unfinished++;
    void results.catch(() => {}).then(() => this.unfinished--);
    const take = async () => {
      const [reports, frames] = await results;
      this.slotsInFlight -= slots;
      recordings.forEach((recording, variant) => recording.take(reports[variant], frames[variant]));
    };
    return { slots, growths: this.solver.growths, take };
  }

  private measure(slots: number, milliseconds: number): Progress {
    const growth = Math.max(0.5, Math.min(2, SUBMISSION_TIME / Math.max(milliseconds, 1))) ** 0.5;
    // A submission that a frame has cut short says little of what a longer one would take.
    this.slots = Math.max(1, Math.min(this.slots * growth, Math.max(this.slots, 2 * slots), this.solver.mostSlots));

    const seconds = (this.solveSeconds += milliseconds / 1000);
    const fraction = Math.min(1, ...this.recordings.filter(({ ended }) => !ended).map(({ fraction }) => fraction));
    this.pace.push({ seconds, fraction });
    while (seconds - this.pace[0].seconds > PACE_WINDOW && this.pace.length > 2) this.pace.shift();
    const [span, gained] = [seconds - this.pace[0].seconds, fraction - this.pace[0].fraction];
    return { fraction, secondsLeft: span > 0.5 && gained > 0 ? ((1 - fraction) * span) / gained : undefined };
  }

  /** Slots that a waiting model let pass count against it. The few submitted after the end do not. */
  private dispatchesPerStep(): number {
    const { dispatches, slots } = this.solver.effort;
    const [longest] = this.recordings.toSorted((a, b) => b.steps - a.steps);
    return slots && longest.steps ? (dispatches / slots) * (1 + longest.waitedSlots / longest.steps) : 0;
  }

  private async results(deviceWorks: boolean, cause = this.stopCause ?? 'it was interrupted.'): Promise<Run[]> {
    const { gpu, solveSeconds } = this;
    const facts = {
      adapter: gpu.name,
      backend: gpu.backend,
      solveSeconds,
      dispatchesPerStep: this.dispatchesPerStep(),
    };
    const runs: Run[] = [];
    for (const recording of this.recordings) runs.push(await recording.result(facts, deviceWorks, cause));
    return runs;
  }

  private async checkpoint({ summary }: Run): Promise<Checkpoint> {
    const [{ from, steps: stepLimit }, [recording]] = [this.options, this.recordings];
    const start = firstCheckpoint(recording.model, stepLimit, from?.isFromDeck);
    const { adapter, steps, solveSeconds, stop } = summary;
    // A preload that was cut short must settle again.
    if (!steps) return start;
    const facts = { adapter, time_ms: recording.time, steps, solveSeconds, isFinished: !stop };
    return { ...start, progress: { ...facts, device: await this.solver.save(), recording: recording.save() } };
  }

  private planCheckpoint(lastTook = 0): void {
    const { onCheckpoint, checkpointSeconds } = this.options;
    const seconds = checkpointSeconds ?? Math.max(CHECKPOINT_SECONDS, lastTook / CHECKPOINT_SHARE);
    if (onCheckpoint) this.checkpointAt = this.solveSeconds + seconds;
  }

  /** Call it with nothing in flight. */
  private async keepSoFar(): Promise<void> {
    const started = performance.now();
    const [run] = await this.results(true, 'this is its last checkpoint.');
    await this.options.onCheckpoint!(await this.checkpoint(run), run);
    this.planCheckpoint((performance.now() - started) / 1000);
  }

  /** The slots of the next submission, or 0 while the one in flight must first be heard from. */
  private nextSlots(ahead?: Submission): number {
    const { recordings, solver, slotsInFlight } = this;
    // A wait for room may end within the one in flight, and the host would then not know where a frame falls.
    const isUnsure = ahead?.growths !== solver.growths || recordings.some(({ isWaitingForRoom }) => isWaitingForRoom);
    if (ahead && (isUnsure || this.solveSeconds >= this.checkpointAt)) return 0;
    return Math.min(Math.round(this.slots), ...recordings.map((recording) => recording.roomAfter(slotsInFlight)));
  }

  private async relax(onProgress?: (progress: Progress) => void): Promise<void> {
    const unsettled = await this.solver.relax(() => {
      onProgress?.({ fraction: 0 });
      return this.stopCause !== undefined;
    });
    this.recordings.forEach((recording, variant) => (recording.unsettled = unsettled[variant]));
  }

  private async loop(onProgress?: (progress: Progress) => void): Promise<void> {
    let last = performance.now();
    this.planCheckpoint();
    if (!this.options.from?.progress) await this.relax(onProgress);
    const waiting = [this.submit(0)];
    const wanted = () => !this.stopCause && this.recordings.some(({ ended }) => !ended);
    while (waiting.length) {
      const { slots, take } = waiting.shift()!;
      await take();
      const now = performance.now();
      const progress = this.measure(slots, now - last);
      onProgress?.(progress);
      last = now;
      // A page that is paused may well be closed.
      const isDue = this.solveSeconds >= this.checkpointAt || (this.paused && this.options.onCheckpoint);
      if (!waiting.length && isDue && slots && wanted()) {
        await this.keepSoFar();
        last = performance.now();
      }
      while (!waiting.length && this.resumed) {
        await this.resumed.promise;
        last = performance.now();
      }
      while (wanted() && !this.paused && waiting.length < IN_FLIGHT) {
        const slots = this.nextSlots(waiting[0]);
        if (!slots) break;
        this.submissions.submissions++;
        if (waiting.length && !this.unfinished) this.submissions.stalls++;
        waiting.push(this.submit(slots));
      }
    }
    await this.submit(0).take();
  }

  /** Solves to the end. A model that diverges, or a device that is lost, still gives a Run with its curves so far. */
  async run(onProgress?: (progress: Progress) => void): Promise<Run[]> {
    const { onCheckpoint } = this.options;
    let runs: Run[];
    let last: Checkpoint | undefined;
    try {
      await this.loop(onProgress);
      runs = await this.results(true);
      if (onCheckpoint && !this.recordings[0].hasDiverged) last = await this.checkpoint(runs[0]);
    } catch (error) {
      const lost = await Promise.race([this.gpu.device.lost, new Promise<void>((done) => setTimeout(done, 200))]);
      const reason = lost ? `the device was lost (${lost})` : (error as Error).message;
      runs = await this.results(false, `${reason}.`);
    }
    this.recordings.forEach((recording, variant) => recording.close(runs[variant]));
    if (last) await onCheckpoint!(last, runs[0]);
    return runs;
  }

  /** Writes a model's present frame into a storage buffer on the same device. */
  snapshot(target: DeviceBuffer, variant: number): void {
    this.gpu.device.submit([this.solver.snapshotInto(target, variant, this.recordings[variant].geometry)]);
  }

  /** Frees the device's buffers. */
  destroy(): void {
    this.solver.destroy();
  }
}

export interface SolveOptions extends SolverOptions, Keeping {
  onProgress?(progress: Progress): void;
  /** Stops the run early, keeping its results so far. */
  signal?: AbortSignal;
  /** Called when a rig's slow test starts again more slowly, with the model that it is now. */
  onSlowdown?(model: Model): void;
}

async function solveOnce(gpu: Gpu, model: Model, options: SolveOptions): Promise<Run> {
  const simulation = await Simulation.create(gpu, [model], options);
  const stop = () => simulation.stop();
  if (options.signal?.aborted) stop();
  options.signal?.addEventListener('abort', stop);
  try {
    return (await simulation.run(options.onProgress))[0];
  } finally {
    options.signal?.removeEventListener('abort', stop);
    simulation.destroy();
  }
}

/** Solves one model from start to end. A rig's slow test in which inertia has mattered is solved again, more slowly. */
export async function solve(gpu: Gpu, model: Model, options: SolveOptions = {}): Promise<Run> {
  const run = await solveOnce(gpu, model, options);
  const slower = options.steps === undefined && !options.signal?.aborted ? slowerModel(model, run) : undefined;
  if (!slower) return run;
  options.onSlowdown?.(slower);
  return solve(gpu, slower, { ...options, from: undefined, onAccepted: undefined });
}
