/** Solves one run or one study at a time, and keeps the workspace and the header up with it. */
import {
  buildModel,
  readDocument,
  resumption,
  type Checkpoint,
  type Model,
  type Progress,
  type Run,
} from '../index.ts';
import type { Engine, Growing, Job } from '../results/engine.ts';
import { neededSlowdown, slowerModel, SLOWING } from '../results/slowing.ts';
import { timeLeft } from '../results/time-left.ts';
import { describeProblem, rounded } from '../scene/problems.ts';
import { find, setText } from './dom.ts';
import { hideNotice, showError, showNotice, type Action } from './notice.ts';
import type { Route } from './route.ts';
import { canGoOn, type Entry } from './storage.ts';
import type { Workspace } from './workspace.ts';

const pauseButton = find<HTMLButtonElement>('#pause');
const stopButton = find<HTMLButtonElement>('#stop');
const progressBar = find<HTMLProgressElement>('#progress');

/** In ms. The processor shares its cores with the drawing. */
const REDRAW_INTERVAL = { hardware: 30, software: 400 };
/** In ms. Each growing curve is filtered again at every redraw. */
const CURVE_TIME = 15;
/** A run that gives way to another scene is not worth keeping until this share, or this many seconds, of it is solved. */
const WORTH_KEEPING = { fraction: 0.1, seconds: 30 };

/** A run that is being solved. */
export interface Live {
  model: Model;
  recording: Growing;
  snapshot?(target: GPUBuffer): void;
}

/** When a run will end. One that ends by itself is judged by how far it has come. */
export function likelyEnd({ model: { scene, platen, expectedTime }, recording: { time, fraction } }: Live): number {
  if (!platen?.endsAtRebound) return scene.endTime;
  return fraction > 0.1 ? time / fraction : Math.max(expectedTime, time);
}

/** What the header shows of a job. */
type Describe = (progress: Progress) => { text: string; fraction: number };

interface Following {
  describe: Describe;
  keep(entry: Entry, run: Run): Promise<unknown>;
  isWanted(): boolean;
  /** The row of a run that goes on. */
  earlier?: Entry;
}

/** What a study solves with. */
export interface Session {
  engine: Engine;
  signal: AbortSignal;
  /** Shows a batch as it is solved, and keeps those of its runs that reach an end. */
  run(job: Job, models: Model[], describe: Describe): Promise<Run[]>;
}

export function setState(
  state: 'idle' | 'preparing' | 'running' | 'paused' | 'finished' | 'stopped',
  status: string,
): void {
  document.body.dataset.state = state;
  setText(find('#status'), status);
  pauseButton.hidden = stopButton.hidden = progressBar.hidden = state !== 'running' && state !== 'paused';
  setText(pauseButton, state === 'paused' ? 'Resume' : 'Pause');
}

function reportEnd({ summary }: Run, model: Model, goOn?: Action): void {
  const { stop, endTime_ms, steps, solveSeconds, warnings } = summary;
  // A process that has gone away has not said how many it took.
  const effort = `${steps ? `${steps.toLocaleString('en')} steps in ` : ''}${solveSeconds.toFixed(1)} s`;
  setState(stop ? 'stopped' : 'finished', `${stop ? 'Stopped' : 'Finished'} at ${rounded(endTime_ms)} ms · ${effort}`);
  if (stop) showNotice('error', 'The run ended early; its curves are kept', warnings.toReversed(), goOn);
  else if (warnings.length > model.warnings.length) showNotice('warning', 'Check this run', warnings);
}

/** The local process is sent only the scene, so it does not know what reading its deck or its meshes warned of. */
function addReadingWarnings({ summary }: Run, { scene }: Model): void {
  const warnings = scene.warnings.filter(({ path }) => !path).map(describeProblem);
  summary.warnings = [...new Set([...warnings, ...summary.warnings])];
}

export class Runner {
  readonly live = new Map<Entry, Live>();
  private job?: Job;
  /** Counts the jobs asked for. One that is no longer the latest gives way. */
  private latest = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private ending?: 'keep' | 'keep if begun';
  private paused = false;
  private interruption?: AbortController;
  private showProgress = () => {};

  constructor(
    private readonly route: Route,
    private readonly workspace: Workspace,
  ) {
    pauseButton.addEventListener('click', () => {
      // A study may be between two batches.
      this.paused = !this.paused;
      if (this.job) this.job.paused = this.paused;
      this.showProgress();
    });
    stopButton.addEventListener('click', () => this.stop('keep'));
    // Removing a run that is being solved ends it.
    workspace.watch(() => {
      if (this.job && this.live.size && !workspace.entries.some((entry) => this.live.has(entry))) this.stop('keep');
    });
    addEventListener('beforeunload', (event) => {
      if (this.job?.recordings.some(({ fraction }) => fraction > WORTH_KEEPING.fraction)) event.preventDefault();
    });
  }

  private stop(ending: Runner['ending']): void {
    this.ending ??= ending;
    this.paused = false;
    this.interruption?.abort();
    this.job?.stop();
  }

  /** Ends the job in hand, and does `work` unless something else is asked for first. */
  private enqueue(
    title: string,
    ending: Runner['ending'],
    work: (engine: Engine, isWanted: () => boolean) => Promise<void>,
  ) {
    const { engine, advice } = this.route;
    if (!engine) return showNotice('error', 'It cannot be solved here', advice);
    const ticket = ++this.latest;
    const isWanted = () => ticket === this.latest;
    this.stop(ending);
    hideNotice();
    setState('preparing', 'Building the kernels…');
    this.queue = this.queue
      .then(() => {
        this.paused = false;
        return isWanted() ? work(engine, isWanted) : undefined;
      })
      .catch((error) => {
        setState('stopped', 'Not run');
        showError(`${title} cannot be run`, error);
      });
  }

  /** Ends the job in hand, for a scene that is not solved yet. */
  giveWay(): void {
    if (!this.route.engine) return;
    this.enqueue('', 'keep if begun', async () => {});
    setState('idle', '');
  }

  /** Solves this model. `isSameStudy` keeps the run that gives way however short it is. */
  start(model: Model, isSameStudy: boolean): void {
    const ending = isSameStudy ? 'keep' : 'keep if begun';
    this.enqueue(model.scene.title, ending, (engine, isWanted) => this.solve(engine, model, isWanted));
    if (this.route.engine && model.warnings.length) showNotice('warning', 'Check this scene', model.warnings);
  }

  /** Takes up a stopped run at its checkpoint. One that has none that serves is solved again, as a new run. */
  goOn(entry: Entry): void {
    const { route, workspace } = this;
    if (route.isLost) {
      // The view holds the lost device too.
      history.replaceState({ ...history.state, goOn: entry.id }, '');
      return location.reload();
    }
    const again = () => this.start(buildModel(readDocument({ ...entry.scene, title: entry.name })), true);
    this.enqueue(entry.name, 'keep', async (engine, isWanted) => {
      try {
        const checkpoint = await workspace.checkpointOf(entry);
        if (!checkpoint) throw new Error('It has no checkpoint in this browser.');
        const { model, from } = resumption(checkpoint);
        await this.solve(engine, model, isWanted, { entry, from });
      } catch (error) {
        setState('stopped', 'Not run');
        showError(`${entry.name} cannot go on`, error, { label: 'Solve it again', act: again });
      }
    });
  }

  goOnAction(entry: Entry): Action {
    return { label: 'Go on', act: () => this.goOn(entry) };
  }

  /** `work` says whether it reached its end, and how far it got. */
  study(title: string, work: (session: Session) => Promise<{ isWhole: boolean; status: string }>): void {
    const { workspace } = this;
    this.enqueue(title, 'keep if begun', async (engine, isWanted) => {
      const { signal } = (this.interruption = new AbortController());
      // Half a variant, or one that was too fast, would be solved again, and so be in the table twice.
      const keep = (entry: Entry, run: Run) =>
        run.summary.status === 'stopped' || neededSlowdown(this.live.get(entry)!.model, run)
          ? workspace.remove([entry])
          : workspace.keep(entry, run);
      const { isWhole, status } = await work({
        ...{ engine, signal },
        run: (job, models, describe) => this.follow(engine, job, models, { describe, keep, isWanted }),
      });
      if (isWanted()) setState(isWhole ? 'finished' : 'stopped', `${isWhole ? 'Finished' : 'Stopped'} · ${status}`);
    });
  }

  private async solve(
    engine: Engine,
    model: Model,
    isWanted: () => boolean,
    { entry: earlier, from }: { entry?: Entry; from?: Checkpoint } = {},
  ): Promise<void> {
    const { workspace } = this;
    const { history, summary } = earlier ?? {};
    /** After a lost device, the curves reach further than the checkpoint. */
    const isBehind = ({ summary: { status, endTime_ms } }: Run) =>
      status === 'stopped' && endTime_ms < (summary?.endTime_ms ?? 0);
    const isDropped = ({ summary: { solveSeconds } }: Run) =>
      !earlier &&
      this.ending === 'keep if begun' &&
      recording.fraction < WORTH_KEEPING.fraction &&
      solveSeconds < WORTH_KEEPING.seconds;
    const onCheckpoint = async (checkpoint: Checkpoint, run: Run) => {
      const [entry] = this.live.keys();
      if (!run.summary.stop || isDropped(run) || isBehind(run)) return;
      workspace.prefer('unfinished', entry.id);
      addReadingWarnings(run, model);
      await workspace.keepSoFar(entry, run, checkpoint);
    };
    const job = await engine.start([model], { from, onCheckpoint });
    if (!isWanted()) return job.destroy();
    this.ending = undefined;
    const [recording] = job.recordings;
    const describe = () => ({
      text: `${recording.time.toPrecision(3)}${model.platen?.endsAtRebound ? '' : ` of ${rounded(model.scene.endTime)}`} ms`,
      fraction: recording.fraction,
    });
    let kept!: Entry;
    let slower: Model | undefined;
    const keep = (entry: Entry, run: Run) => {
      workspace.prefer('unfinished', run.summary.status === 'stopped' && !this.ending ? entry.id : undefined);
      kept = entry;
      slower = this.ending ? undefined : slowerModel(model, run);
      if (isDropped(run) || slower) return workspace.remove([entry]);
      return isBehind(run) ? workspace.keep(Object.assign(entry, { history, summary })) : workspace.keep(entry, run);
    };
    const following = { describe, keep, isWanted, earlier };
    const [run] = await this.follow(engine, job, [model], following).finally(() => job.destroy());
    if (!isWanted()) return;
    if (slower) {
      showNotice('warning', 'Slowing down', [SLOWING]);
      return this.solve(engine, slower, isWanted);
    }
    reportEnd(run, model, canGoOn(kept) ? this.goOnAction(kept) : undefined);
    // The user who stopped it needs no alarm.
    if (this.ending) hideNotice();
    workspace.warnIfRefused(kept);
  }

  private begin(job: Job, model: Model, variant: number, earlier?: Entry): Entry {
    const recording = job.recordings[variant];
    const { title, document: scene } = model.scene;
    const entry = earlier
      ? this.workspace.reopen(earlier, recording.history)
      : this.workspace.begin(title, (look) => ({
          ...look,
          scene,
          history: recording.history,
          specimen: model.gauge.specimen,
        }));
    this.live.set(entry, {
      model,
      recording,
      // Only a view on the solver's own device can draw from its buffers.
      snapshot: this.route.device && job.snapshot && ((target) => this.job === job && job.snapshot!(target, variant)),
    });
    return entry;
  }

  /** Runs a job, with a row in the table for each of its models. */
  private async follow(
    engine: Engine,
    job: Job,
    models: Model[],
    { describe, keep, isWanted, earlier }: Following,
  ): Promise<Run[]> {
    const { workspace } = this;
    this.job = job;
    if (this.paused) job.paused = true;
    const entries = models.map((model, variant) => this.begin(job, model, variant, earlier));
    workspace.prefer('selected', entries[0].id);

    let progress: Progress = { fraction: 0 };
    let drawnAt = 0;
    this.showProgress = () => {
      if (!isWanted()) return;
      const { text, fraction } = describe(progress);
      // The time left is the job's, which is not a whole study's.
      const outlook = this.paused ? 'paused' : models.length > 1 ? '' : timeLeft(progress.secondsLeft);
      setState(this.paused ? 'paused' : 'running', [text, outlook].filter(Boolean).join(' · '));
      progressBar.value = fraction;
      workspace.changed();
      drawnAt = performance.now();
    };
    this.showProgress();
    const interval = Math.max(REDRAW_INTERVAL[engine.software ? 'software' : 'hardware'], CURVE_TIME * models.length);
    try {
      const runs = await job.run((latest) => {
        progress = latest;
        if (job.paused || performance.now() - drawnAt > interval) this.showProgress();
      });
      this.job = undefined;
      runs.forEach((run, variant) => addReadingWarnings(run, models[variant]));
      for (const [variant, run] of runs.entries()) await keep(entries[variant], run);
      return runs;
    } finally {
      [this.job, this.showProgress] = [undefined, () => {}];
      this.live.clear();
      workspace.changed();
    }
  }
}
