/** An Engine in the local process that serves the page. */
import type { GpuFacts } from '../gpu/device.ts';
import type { Model } from '../mesh/model.ts';
import { toBase64 } from '../scene/mesh-data.ts';
import { InputError } from '../scene/problems.ts';
import { specimenOf } from './absorbers.ts';
import { firstCheckpoint, readCheckpoint, writeCheckpoint } from './checkpoint.ts';
import type { Engine, Growing, Job } from './engine.ts';
import { geometryOf } from './frames.ts';
import { curvesOf, HistoryRecorder } from './history.ts';
import { adapterWarnings } from './resumption.ts';
import type { Run } from './run.ts';
import type { Keeping, Progress } from './simulation.ts';
import { stopped } from './stop.ts';
import { summarise, type Summary } from './summary.ts';
import { decodeMessages, type Message, type Refusal } from './wire.ts';

type Post = (route: string, body: object, signal?: AbortSignal) => Promise<Response>;
type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

const GONE = 'the process that serves this page no longer answers. Start it again first.';

class RemoteJob implements Job {
  readonly recordings: Writable<Growing>[];
  private isPaused = false;
  private commands: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly models: Model[],
    private readonly engine: GpuFacts,
    private readonly messages: AsyncGenerator<Message, void>,
    private readonly send: (command: string) => Promise<unknown>,
    readonly destroy: () => void,
    private readonly keeping: Keeping,
  ) {
    this.recordings = models.map((model) => ({
      ...{ geometry: geometryOf(model), history: new HistoryRecorder(model).history },
      ...{ frames: [], time: 0, fraction: 0 },
    }));
  }

  /** In order. One that fails has lost its process, which `run` finds out. */
  private command(command: 'pause' | 'resume' | 'stop'): void {
    this.commands = this.commands.then(() => this.send(command)).catch(() => {});
  }

  get paused(): boolean {
    return this.isPaused;
  }

  set paused(paused: boolean) {
    this.isPaused = paused;
    this.command(paused ? 'pause' : 'resume');
  }

  stop(): void {
    this.isPaused = false;
    this.command('stop');
  }

  private runOf(variant: number, summary: Summary): Run {
    const { geometry, history, frames } = this.recordings[variant];
    const model = this.models[variant];
    const { scene } = model;
    return {
      title: scene.title,
      scene: scene.document,
      summary,
      history,
      specimen: specimenOf(model, summary.crush.parts),
      geometry,
      frames,
    };
  }

  /** The process does not know what the model was read from. */
  private keep({ summary, data }: Message & { type: 'checkpoint' }) {
    const { from, onCheckpoint } = this.keeping;
    const own = firstCheckpoint(this.models[0], undefined, from?.isFromDeck);
    const { progress } = readCheckpoint(new Uint8Array(data.buffer));
    const warnings = [...own.warnings, ...adapterWarnings(from, this.engine.name)];
    return onCheckpoint?.({ ...own, warnings, progress }, this.runOf(0, summary));
  }

  async run(onProgress?: (progress: Progress) => void): Promise<Run[]> {
    const { recordings, models } = this;
    const { name: adapter, backend } = this.engine;
    const started = performance.now();
    let summaries: Summary[] | undefined;
    for (;;) {
      const { value: message } = await this.messages.next().catch(() => ({ value: undefined }));
      if (!message) break;
      if (message.type === 'finished') summaries = message.summaries;
      if (message.type === 'checkpoint') await this.keep(message);
      if (message.type === 'frame')
        recordings[message.variant].frames.push({ time_ms: message.time_ms, data: message.data });
      if (message.type !== 'progress') continue;
      message.variants.forEach(({ first, rows, ...state }, variant) => {
        const { history } = Object.assign(recordings[variant], state);
        for (const [name, curve] of Object.entries(curvesOf(history)))
          rows[name].forEach((value, i) => (curve[first + i] = value));
      });
      onProgress?.(message.progress);
    }
    const solveSeconds = (performance.now() - started) / 1000;
    const unknown = { adapter, backend, solveSeconds, erodedElements: 0, steps: 0, dispatchesPerStep: 0, warnings: [] };
    return recordings.map(({ history, time }, variant) =>
      this.runOf(
        variant,
        summaries?.[variant] ?? summarise(models[variant], history, { ...unknown, stop: stopped(time, GONE) }),
      ),
    );
  }
}

/** `base` is the address of the page. Rejects with the cause if that process has no adapter either. */
export async function remoteEngine(base: string): Promise<Engine> {
  const post: Post = async (route, body, signal) => {
    const request = {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
      signal,
    };
    const response = await fetch(new URL(`api/${route}`, base), request).catch(() => {
      throw new Error(`It cannot be solved: ${GONE}`);
    });
    if (response.ok) return response;
    const { message, problems } = (await response.json()) as Refusal;
    throw problems ? new InputError(...problems) : new Error(message);
  };
  const facts = (await (await post('adapter', {})).json()) as GpuFacts;
  return {
    ...facts,
    async start(models, keeping = {}) {
      const connection = new AbortController();
      const { from, onCheckpoint, checkpointSeconds } = keeping;
      const request = {
        ...(from ? { from: toBase64(writeCheckpoint(from)) } : { scenes: models.map(({ scene }) => scene.document) }),
        ...(onCheckpoint && { keeping: { checkpointSeconds } }),
      };
      const response = await post('solve', request, connection.signal);
      const messages = decodeMessages(response.body!);
      const { value: first } = await messages.next();
      if (first?.type !== 'started') throw new Error(`It cannot be solved: ${GONE}`);
      const send = (command: string) => post('control', { job: first.job, command });
      return new RemoteJob(models, facts, messages, send, () => connection.abort(), keeping);
    },
    measure: async (scenes, steps, signal) => (await post('measure', { scenes, steps }, signal)).json(),
    driveMaterial: async (scene, material, legs) => (await post('material', { scene, material, legs })).json(),
  };
}
