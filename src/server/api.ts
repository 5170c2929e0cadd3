/** Solves for a page where that is faster, as when only this process has a GPU. Scenes come whole in the request; none can include a file. */
import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { finished } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { z } from 'zod';
import { factsOf, type Gpu } from '../gpu/device.ts';
import { buildModel } from '../mesh/build.ts';
import { readCheckpoint, writeCheckpoint } from '../results/checkpoint.ts';
import { gpuEngine, type Job } from '../results/engine.ts';
import { curvesOf } from '../results/history.ts';
import { resumption } from '../results/resumption.ts';
import type { Keeping, Progress } from '../results/simulation.ts';
import { encodeMessage, type Message } from '../results/wire.ts';
import { readDocument } from '../scene/read.ts';
import { HttpError } from './guard.ts';

const scene = z.record(z.string(), z.unknown());
const scenes = z.array(scene).min(1).max(1024);
const change = z.number().nullable();
const leg = z.object({
  strain: z.tuple([change, change, change]),
  through: change.optional(),
  shear: z.tuple([z.number(), z.number()]).optional(),
  duration: z.number().positive().optional(),
  steps: z.int().min(1).max(10_000).optional(),
  atFront: z.boolean().optional(),
});
const keeping = z.object({ checkpointSeconds: z.number().min(0).optional() }).optional();
const REQUESTS = {
  /** `from` is a checkpoint in base64. */
  solve: z.union([z.object({ scenes, keeping }), z.object({ from: z.string(), keeping })]),
  measure: z.object({ scenes, steps: z.int().positive().optional() }),
  control: z.object({ job: z.string(), command: z.enum(['pause', 'resume', 'stop']) }),
  material: z.object({ scene, material: z.string(), legs: z.array(leg).min(1).max(20) }),
};

/** In ms between reports to the page. */
const REPORT_INTERVAL = 100;
/** In ms that closing waits for a page to take its last results. */
const LAST_WAIT = 10_000;

function parse<Schema extends z.ZodType>(schema: Schema, body: unknown): z.output<Schema> {
  const parsed = schema.safeParse(body);
  if (!parsed.success) throw new HttpError(400, z.prettifyError(parsed.error));
  return parsed.data;
}

/** Gives the function that sends what is new in a job. */
function reporter(job: Job, send: (message: Message) => void) {
  const sent = job.recordings.map(() => ({ rows: 0, frames: 0 }));
  return (progress: Progress = { fraction: Math.min(...job.recordings.map(({ fraction }) => fraction)) }) => {
    const variants = job.recordings.map(({ history, frames, time, fraction }, variant) => {
      for (const frame of frames.slice(sent[variant].frames)) send({ type: 'frame', variant, ...frame });
      const first = sent[variant].rows;
      const rows = Object.fromEntries(
        Object.entries(curvesOf(history)).map(([name, curve]) => [name, curve.slice(first)]),
      );
      sent[variant] = { rows: history.time_ms.length, frames: frames.length };
      return { time, fraction, first, rows };
    });
    send({ type: 'progress', progress, variants });
  };
}

async function stream(job: Job, report: ReturnType<typeof reporter>, send: (message: Message) => void): Promise<void> {
  let reportedAt = 0;
  const runs = await job.run((progress) => {
    if (!job.paused && performance.now() - reportedAt < REPORT_INTERVAL) return;
    reportedAt = performance.now();
    report(progress);
  });
  report();
  send({ type: 'finished', summaries: runs.map(({ summary }) => summary) });
}

export class Api {
  private gpu?: Promise<Gpu>;
  private readonly jobs = new Map<string, { job: Job; done: Promise<void>; sent: Promise<void> }>();

  /** The adapter is opened when a page first needs it, and again if it is lost. */
  constructor(private readonly openGpu: () => Promise<Gpu>) {}

  private async engine() {
    if (!this.gpu) {
      this.gpu = this.openGpu();
      void this.gpu
        .then(
          ({ device }) => device.lost,
          () => {},
        )
        .then(() => (this.gpu = undefined));
    }
    return gpuEngine(await this.gpu);
  }

  /** Returns what to answer as JSON, unless it has streamed its answer. */
  async handle(route: string, body: unknown, response: ServerResponse): Promise<object | void> {
    if (route === 'solve') return this.solve(parse(REQUESTS.solve, body), response);
    if (route === 'adapter') return this.engine().then(factsOf);
    if (route === 'measure') {
      const { scenes, steps } = parse(REQUESTS.measure, body);
      const leaving = new AbortController();
      response.on('close', () => leaving.abort());
      return (await this.engine()).measure(scenes, steps, leaving.signal);
    }
    if (route === 'material') {
      const { scene, material, legs } = parse(REQUESTS.material, body);
      return (await this.engine()).driveMaterial(scene, material, legs);
    }
    if (route !== 'control') throw new HttpError(404, 'There is no such route.');
    const { job: id, command } = parse(REQUESTS.control, body);
    const job = this.jobs.get(id)?.job;
    if (command === 'stop') job?.stop();
    else if (job) job.paused = command === 'pause';
    return {};
  }

  private async solve(request: z.output<typeof REQUESTS.solve>, response: ServerResponse): Promise<void> {
    const resumed = 'from' in request ? resumption(readCheckpoint(Buffer.from(request.from, 'base64'))) : undefined;
    const models =
      'scenes' in request ? request.scenes.map((document) => buildModel(readDocument(document))) : [resumed!.model];
    const send = (message: Message) => void response.write(encodeMessage(message));
    // The page keeps them, since it is what outlasts this process.
    const onCheckpoint: Keeping['onCheckpoint'] = (checkpoint, { summary }) => {
      if (!summary.stop || response.closed) return;
      report();
      send({ type: 'checkpoint', summary, data: new Float32Array(writeCheckpoint(checkpoint).buffer) });
    };
    const keeping = { from: resumed?.from, ...(request.keeping && { ...request.keeping, onCheckpoint }) };
    const job = await (await this.engine()).start(models, keeping);
    const report = reporter(job, send);
    const id = randomUUID();
    // A closed tab leaves no solve behind.
    if (response.closed) job.stop();
    response.on('close', () => job.stop()).setHeader('Content-Type', 'application/octet-stream');
    send({ type: 'started', job: id });
    const done = stream(job, report, send).finally(() => {
      job.destroy();
      response.end();
    });
    const sent = finished(response).catch(() => {});
    this.jobs.set(id, { job, done, sent });
    await Promise.allSettled([done, sent]);
    this.jobs.delete(id);
    await done;
  }

  /** Stops every solve. Their pages get the results so far. */
  async close(): Promise<void> {
    const jobs = [...this.jobs.values()];
    for (const { job } of jobs) job.stop();
    await Promise.allSettled(jobs.map(({ done }) => done));
    await Promise.race([Promise.all(jobs.map(({ sent }) => sent)), setTimeout(LAST_WAIT, undefined, { ref: false })]);
    (await this.gpu?.catch(() => undefined))?.device.destroy();
  }
}
