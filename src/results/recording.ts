/** One model's results as they come in. */
import type { Sample } from '../gpu/samples.ts';
import { chooseSampling } from '../gpu/scales.ts';
import type { Report, Solver } from '../gpu/solver.ts';
import { frameOffsets } from '../mesh/frame-layout.ts';
import { nameElement, type Model } from '../mesh/model.ts';
import { rounded } from '../scene/problems.ts';
import { CODES } from '../shaders/records.ts';
import { hasOpenChoice, specimenOf } from './absorbers.ts';
import { FrameSchedule, type FramePlan } from './frame-schedule.ts';
import { geometryOf, type Frame, type Geometry } from './frames.ts';
import { energyBalance, HistoryRecorder, type History } from './history.ts';
import type { Run } from './run.ts';
import { SampleLog, samplesOf, type SavedSamples } from './sample-log.ts';
import { explainEnergyGain, explainFailure, stopped, type Stop } from './stop.ts';
import { summarise, type SolveFacts } from './summary.ts';

/** A run keeps this many frames, or as many as fit in the budget. */
export const FRAME_COUNT = 50;
export const FRAME_BUDGET = 256 * 2 ** 20;
/** Little moves in fewer steps than this, and a frame costs more than a step. */
const FRAME_STEPS = 32;
/** From rest, the half steps at the start are a large share of the little energy that there is. */
const SETTLING_STEPS = 20;

export interface SavedRecording {
  samples: SavedSamples;
  frames: Frame[];
  /** The plan is for a run with this end time and step limit. */
  framing: { ends: string; plan: FramePlan };
  unsettled: number;
}

export type RunFacts = Pick<SolveFacts, 'adapter' | 'backend' | 'solveSeconds' | 'dispatchesPerStep'>;

/** A mass loses its speed at a fairly steady rate, and has the last tenth of the run to leave. */
function dropFractionOf({ platen, walls }: Model, sample: Sample): number {
  if (!platen?.endsAtRebound || !sample.steps) return 0;
  const { speed, travel } = sample.walls[platen.wall];
  return Math.min(Math.max(0.9 * (1 - speed / walls[platen.wall].speed), travel / platen.limit), 0.99);
}

export class Recording {
  readonly geometry: Geometry;
  readonly frames: Frame[] = [];
  /** How much of the run is done, from 0 to 1. */
  fraction = 0;
  ended = false;
  /** After a preload: what was left of its peak kinetic energy. */
  unsettled = 0;

  private readonly recorder: HistoryRecorder;
  private readonly schedule: FrameSchedule;
  private readonly samplePeriod: number;
  private state?: Report['state'];
  private stop?: Stop;
  private gainedEnergy = false;
  private largestSupply = 0;
  /** How far a dropped mass is towards its rebound, or towards the base. */
  private dropFraction = 0;

  constructor(
    readonly model: Model,
    private readonly solver: Solver,
    private readonly variant: number,
    private readonly stepLimit = Infinity,
    /** Only a run that can be saved has one. */
    private readonly log?: SampleLog,
  ) {
    this.recorder = new HistoryRecorder(model);
    this.geometry = geometryOf(model);
    const affordable = Math.floor(FRAME_BUDGET / (4 * frameOffsets(this.geometry).length)) - 1;
    const frameCount = Math.max(1, Math.min(FRAME_COUNT, affordable, Math.ceil(this.runSteps / FRAME_STEPS)));
    this.schedule = new FrameSchedule(frameCount);
    this.samplePeriod = chooseSampling(model).samplePeriod;
  }

  get history(): History {
    return this.recorder.history;
  }

  /** The time that the device has reached, in ms. */
  get time(): number {
    return this.state ? this.state.time[0] + this.state.time[1] : 0;
  }

  get steps(): number {
    return this.state?.steps ?? 0;
  }

  /** The slots that it has let pass, waiting for a contact search or for room. */
  get waitedSlots(): number {
    return this.state?.waitedSlots ?? 0;
  }

  private get step(): number {
    return this.state?.step || this.model.timeStep;
  }

  /** The steps that the whole run would take at the present time step. */
  private get runSteps(): number {
    return Math.min(this.model.expectedTime / this.step, this.stepLimit);
  }

  /** As the frames' schedule counts them. */
  private get slot(): number {
    return this.steps + this.waitedSlots - (this.state?.fullSlots ?? 0);
  }

  get isWaitingForRoom(): boolean {
    return !this.ended && ((this.state?.hold ?? 0) & CODES.FULL_PAIRS) !== 0;
  }

  get hasDiverged(): boolean {
    return this.gainedEnergy || this.stop?.status === 'diverged';
  }

  private get ends(): string {
    return `${this.model.scene.endTime} ${this.stepLimit}`;
  }

  /** The most slots that may follow those in flight without passing a frame by. */
  roomAfter(slotsInFlight: number): number {
    return this.ended ? Infinity : this.schedule.roomAt(this.slot + slotsInFlight);
  }

  /** Starts reading a frame if one is due once `slotsAhead` more slots have run. */
  captureIfDue(slotsAhead: number): Promise<Float32Array> | undefined {
    const isDue = !this.ended && this.slot + slotsAhead === this.schedule.plan.due;
    return isDue ? this.solver.readSnapshot(this.variant, this.geometry) : undefined;
  }

  private takeFrame(data?: Float32Array): void {
    const { schedule, slot, fraction } = this;
    // A wait for room leaves it short of the slot that the frame was asked for.
    if (this.ended || slot < schedule.plan.due) return;
    if (data && schedule.claims(fraction)) this.frames.push({ time_ms: this.time, data });
    schedule.planFrom(slot, fraction, 1 / this.runSteps);
  }

  private takeSample(sample: Sample, isOnBeat: boolean): void {
    if (this.gainedEnergy) return;
    if (isOnBeat) this.log?.add(sample);
    this.recorder.add(sample);
    this.dropFraction = Math.max(this.dropFraction, dropFractionOf(this.model, sample));
    const { total, supplied } = energyBalance(this.history, this.history.time_ms.length - 1);
    this.largestSupply = Math.max(this.largestSupply, supplied);
    this.gainedEnergy = sample.steps > SETTLING_STEPS && total - supplied > this.largestSupply + 1e-12;
  }

  /** A last row that is off the beat is left out, as the device has left it. */
  save(): SavedRecording {
    const { ends, frames, unsettled } = this;
    return {
      samples: this.log!.save(),
      frames: [...frames],
      framing: { ends, plan: { ...this.schedule.plan } },
      unsettled,
    };
  }

  /** A longer run has fewer rows and frames in the same time, so some may be left out. */
  restore({ samples, frames, framing, unsettled }: SavedRecording): void {
    for (const sample of samplesOf(samples)) {
      if (sample.phase % this.samplePeriod === 0) this.takeSample(sample, true);
      else {
        this.log?.add(sample);
        this.recorder.pass(sample);
      }
    }
    this.unsettled = unsettled;
    const isPlanned = framing.ends === this.ends;
    const { endTime } = this.model.scene;
    this.frames.push(...frames.filter(({ time_ms }) => isPlanned || this.schedule.claims(time_ms / endTime)));
    this.schedule.plan = { ...(isPlanned ? framing.plan : this.schedule.plan) };
  }

  /** Once it will go no further, its own frames end with the last state too. */
  close({ frames }: Run): void {
    this.frames.push(...frames.slice(this.frames.length));
  }

  /** `frame` is what `captureIfDue` gave for the same submission. */
  take({ state, samples, outOfRoom }: Report, frame?: Float32Array): void {
    for (const sample of samples) this.takeSample(sample, sample.phase % this.samplePeriod === 0);
    this.state = state;
    this.fraction = Math.min(
      1,
      Math.max(this.time / this.model.scene.endTime, state.steps / this.stepLimit, this.dropFraction),
    );
    if (state.failure !== CODES.NONE) this.stop ??= explainFailure(this.model, this.time, state.failure);
    if (outOfRoom) {
      const cause = `its ${state.pairs} contact candidates do not fit on this adapter. Use fewer elements.`;
      this.stop ??= stopped(this.time, cause);
    }
    this.ended ||= this.gainedEnergy || (state.hold & CODES.ENDED) !== 0;
    this.takeFrame(frame);
  }

  /** The run so far, which may go on. `cause` is why it stops here, if it has not ended. */
  async result(facts: RunFacts, deviceWorks: boolean, cause: string): Promise<Run> {
    const { model, history, geometry, solver, variant, state, time } = this;
    const nodes = deviceWorks ? await solver.readNodes(variant) : undefined;
    const frames = [...this.frames];
    if (nodes && frames.at(-1)?.time_ms !== time)
      frames.push({ time_ms: time, data: await solver.readSnapshot(variant, geometry) });
    if (this.gainedEnergy && nodes) this.stop ??= explainEnergyGain(model, history.time_ms.at(-1)!, nodes);
    const stop = this.stop ?? (this.ended && !this.gainedEnergy ? undefined : stopped(time, cause));

    const warnings: string[] = [];
    if (state && state.overlap !== CODES.NONE) {
      warnings.push(
        `Two bodies start inside each other's thickness, at ${nameElement(model, state.overlap)}. They are kept from coming closer, not pushed apart. Move them apart by their mean thickness.`,
      );
    }
    const doubts: string[] = [];
    if (this.unsettled > (model.scene.relaxation?.tolerance ?? 1)) {
      doubts.push(
        `The preload did not settle: ${rounded(this.unsettled)} of its peak kinetic energy was left. Check that the model is held, or raise relaxation.mostSteps.`,
      );
    }
    const work = nodes && hasOpenChoice(model) ? await solver.readPartWork(variant) : undefined;
    const counts = {
      crushFront_J: this.recorder.crushEnergy,
      steps: this.steps,
      erodedElements: state?.erosions ?? 0,
    };
    const summary = summarise(
      model,
      history,
      { ...facts, ...counts, warnings: [...warnings, ...doubts], doubts, stop },
      nodes && { nodes, geometry, frames, work, finish: state?.finish ?? 0 },
    );
    const { title, document: scene } = model.scene;
    return { title, scene, summary, history, specimen: specimenOf(model, summary.crush.parts), geometry, frames };
  }
}
