/** Models on the device, and the dispatches that step them. */
import { frameOffsets, type FrameLayout } from '../mesh/frame-layout.ts';
import type { Model } from '../mesh/model.ts';
import { pairOf } from '../shaders/features.ts';
import { FIELDS } from '../shaders/frame-records.ts';
import { Clock, CODES, Node, Settings, Variant } from '../shaders/records.ts';
import { rowFloats } from '../shaders/sample.wgsl.ts';
import { snapshotKernel } from '../shaders/snapshot.wgsl.ts';
import type { Memory, ValuesOf } from '../shaders/struct.ts';
import { readMemory, storageBuffer } from './buffers.ts';
import { OutOfMemoryError } from './device.ts';
import type { Bound, Buffers, Device, DeviceBuffer, Dispatch, Pipeline, Span } from './device.ts';
import { layoutOf, readBuffers, reopen, writeBuffers, type DeviceState } from './device-state.ts';
import { allocate, checkRoom, outOfMemory, planBuffers, type BufferPlan } from './memory.ts';
import { pack, type Packed } from './pack.ts';
import { PairList } from './pair-list.ts';
import { readPartWork, stateRowsOf, type StateRows } from './part-work.ts';
import { groupsFor, MOST_GROUPS, planPasses, type Pass, type Stage } from './passes.ts';
import { relax } from './relaxation.ts';
import { readProbes, readSample, type Sample } from './samples.ts';

export interface SolverOptions {
  /** End after this many steps. */
  steps?: number;
  /** Contact candidates that a variant has room for at first. The list grows as needed. */
  pairCapacity?: number;
  /** Called once the models are known to be within the adapter's limits, before their kernels compile. */
  onAccepted?(): void;
}

/** A variant at the end of a submission. */
export interface Report {
  state: ValuesOf<typeof Variant> & ValuesOf<typeof Clock>;
  samples: Sample[];
  /** It has ended because its contact candidates outgrew the adapter. */
  outOfRoom: boolean;
}

/** Rows in the history buffer, which every submission fills from the top. */
const SAMPLE_ROWS = 256;

/** In one command buffer. A driver resets a GPU that spends seconds on one, and not every caller times its slots. */
const MOST_ELEMENT_STEPS = 1e7;

const rowBytesOf = ({ probes }: Packed) => 256 * Math.ceil((4 * probes.end) / 256);

type Stages<Item> = Record<Stage, Item[]>;
type Compiled = Pass & { compiled: Pipeline };

const mapStages = <From, To>(stages: Stages<From>, change: (item: From) => To) =>
  Object.fromEntries(Object.entries(stages).map(([stage, items]) => [stage, items.map(change)])) as Stages<To>;

async function compileAll(device: Device, packed: Packed): Promise<Stages<Compiled>> {
  const stages = Object.entries(planPasses(packed)).map(async ([stage, passes]) => [
    stage,
    await Promise.all(passes.map(async (pass) => ({ ...pass, compiled: await device.compile(pass.kernel) }))),
  ]);
  return Object.fromEntries(await Promise.all(stages));
}

/**
 * The host encodes slots: one chance for each variant to take a step. A variant that waits for a contact search, or
 * has ended, lets its slots pass, so the host never needs to know its state to go on.
 */
export class Solver {
  /** The most slots that one `advance` takes. */
  readonly mostSlots: number;

  /** What has been submitted so far, and the host's time in encoding it. */
  readonly effort = { slots: 0, dispatches: 0, encodeSeconds: 0 };
  /** How often the list of contact candidates has grown. */
  growths = 0;

  /** The slots since time 0, which set the beat of searches and samples. */
  private slot = 0;
  private readonly memory;
  private readonly buffers;
  private readonly pairList: PairList;
  /** Each pass with the buffers that are its own, and as it is bound now. */
  private readonly plan: Stages<Compiled & { own: Buffers }>;
  private passes!: Stages<{ bound: Bound } & Pick<Pass, 'size'>>;

  private readonly settings: ValuesOf<typeof Settings>[];
  private readonly layout: Pick<Packed, 'mostWalls' | 'sampleGroups' | 'probes'>;
  private readonly stateRows: StateRows[][];
  private readonly samplePeriod: number;
  private readonly searchPeriod: number;
  private readonly rowBytes: number;
  private readonly slotsAtOnce: number;
  private pairGroups: number;
  /** Kept only until the models that ask for it have been relaxed. */
  private unrelaxed?: Packed;

  /** `state` is one that `save` gave for the same model, or for one that differs only in its end. */
  static async create(
    device: Device,
    models: Model[],
    { steps, pairCapacity, onAccepted }: SolverOptions = {},
    state?: DeviceState,
  ): Promise<Solver> {
    const packed = pack(models, steps);
    const plan = planBuffers(packed, SAMPLE_ROWS * rowBytesOf(packed));
    checkRoom(device, plan, models);
    onAccepted?.();
    const [stages, snapshot] = await Promise.all([compileAll(device, packed), device.compile(snapshotKernel)]);
    const options = { pairCapacity: state?.pairCapacity ?? pairCapacity };
    let solver: Solver | undefined;
    try {
      await device.checked(() => (solver = new Solver(device, models, snapshot, packed, plan, stages, options)));
      if (state) await solver!.restore(state);
      return solver!;
    } catch (error) {
      solver?.destroy();
      throw error instanceof OutOfMemoryError ? outOfMemory(plan) : error;
    }
  }

  private constructor(
    private readonly device: Device,
    private readonly models: Model[],
    private readonly snapshot: Pipeline,
    packed: Packed,
    plan: BufferPlan,
    stages: Stages<Compiled>,
    options: SolverOptions,
  ) {
    const { mostWalls, sampleGroups, probes } = packed;
    this.layout = { mostWalls, sampleGroups, probes };
    this.stateRows = packed.places.map(stateRowsOf);
    this.settings = models.map((_, variant) => Settings.read(packed.settings, variant));
    this.pairGroups = stages.search.at(0)?.size[0] ?? 0;
    this.samplePeriod = Math.min(...this.settings.map(({ samplePeriod }) => samplePeriod));
    this.searchPeriod = Math.min(...this.settings.map(({ searchPeriod }) => searchPeriod));
    this.mostSlots = (SAMPLE_ROWS - 2) * this.samplePeriod;
    this.rowBytes = rowBytesOf(packed);
    this.slotsAtOnce = Math.ceil(MOST_ELEMENT_STEPS / packed.elementCount);
    if (models.some(({ scene }) => scene.relaxation)) this.unrelaxed = packed;

    this.memory = allocate(device, plan);
    this.buffers = this.memory.buffers;
    const capacities = models.map(({ elementCount }, variant) =>
      this.settings[variant].faceCount
        ? (options.pairCapacity ?? Math.ceil(Math.min(elementCount, this.settings[variant].faceCount) / 2))
        : 0,
    );
    this.pairList = new PairList(device, this.buffers, capacities, pairOf(packed.features).bytes);

    const withOwn = (pass: Compiled) => ({
      ...pass,
      own: {
        output: { buffer: this.buffers.output, size: this.rowBytes },
        ...(pass.request && { request: this.memory.storage('blocks', pass.request.buffer) }),
        ...(pass.constants && { constants: this.memory.uniform('constants', pass.constants) }),
      },
    });
    this.plan = mapStages(stages, withOwn);
    this.bind();
  }

  private bind(): void {
    const shared = { ...this.buffers, pairs: this.pairList.buffer };
    this.passes = mapStages(this.plan, ({ compiled, own, size }) => ({
      bound: compiled.bind({ ...shared, ...own }),
      size,
    }));
  }

  /** Settles any preloads, before the first step. Returns what is left of each model's peak kinetic energy. */
  async relax(isStopped: () => boolean): Promise<number[]> {
    if (!this.unrelaxed) return this.models.map(() => 0);
    const left = await relax(this, this.unrelaxed, this.models, isStopped);
    Object.assign(this.effort, { slots: 0, dispatches: 0, encodeSeconds: 0 });
    this.slot = 0;
    this.unrelaxed = undefined;
    return left;
  }

  private get saved() {
    const { made } = this.memory;
    const codes = Object.values(this.plan).flatMap((passes) => passes.map(({ kernel }) => kernel.code));
    return { buffers: [...made, this.pairList.buffer], layout: layoutOf(codes, made) };
  }

  /** A lone model's whole state. Call it with nothing in flight. */
  async save(): Promise<DeviceState> {
    const [{ buffers, layout }, [pairCapacity]] = [this.saved, this.pairList.capacities];
    return { layout, pairCapacity, buffers: await readBuffers(this.device, buffers) };
  }

  private async restore(state: DeviceState): Promise<void> {
    const { buffers, layout } = this.saved;
    await this.device.checked(() => writeBuffers(this.device, buffers, layout, state));
    this.slot = await reopen(this, this.settings[0]);
    this.unrelaxed = undefined;
  }

  /** Changes a buffer through a copy on the host, once all that has been submitted has run. */
  async edit(
    name: 'nodes' | 'bodies' | 'walls' | 'impulses' | 'clocks' | 'settings' | 'variants',
    change: (memory: Memory) => void,
  ) {
    const [memory] = await readMemory(this.device, [{ buffer: this.buffers[name] }]);
    change(memory);
    this.device.write(this.buffers[name], 0, memory.bytes);
  }

  /** The dispatches of these slots, and the number of history rows, with the `rows` that came before. */
  private dispatchesOf(slots: number, rows: number): { dispatches: Dispatch[]; rows: number } {
    const { search, elements, contact, nodes } = this.passes;
    const dispatches: Dispatch[] = [];
    const run = (kernels: typeof search, moreGroups = 0, outputOffset?: number) => {
      for (const { bound, size } of kernels)
        dispatches.push({ bound, x: size[0] + moreGroups, y: size[1], outputOffset });
    };
    const sample = () => run(this.passes.sample, 0, rows++ * this.rowBytes);
    if (slots === 0) sample();
    for (let i = 0; i < slots; i++) {
      if (this.slot++ % this.searchPeriod === 0) run(search);
      run(elements);
      run(contact, Math.min(this.pairGroups, MOST_GROUPS - 1));
      run(nodes);
      if (this.slot % this.samplePeriod === 0) sample();
    }
    this.effort.slots += slots;
    this.effort.dispatches += dispatches.length;
    return { dispatches, rows };
  }

  /** Submits the slots, and reads the variants, their clocks and the history. */
  private async submit(slots: number, kernelSeconds?: Record<string, number>): Promise<Memory[]> {
    const { device, models, slotsAtOnce } = this;
    const encodedBefore = device.encodeSeconds;
    let batch = this.dispatchesOf(Math.min(slots, slotsAtOnce), 0);
    for (let left = slots - slotsAtOnce; left > 0; left -= slotsAtOnce) {
      device.submit(batch.dispatches);
      batch = this.dispatchesOf(Math.min(left, slotsAtOnce), batch.rows);
    }
    const spans = [
      { buffer: this.buffers.variants, size: models.length * Variant.bytes },
      { buffer: this.buffers.clocks, size: models.length * Clock.bytes },
      { buffer: this.buffers.output, size: batch.rows * this.rowBytes },
    ];
    if (kernelSeconds) {
      for (const [i, seconds] of (await device.time(batch.dispatches)).entries()) {
        const { label } = batch.dispatches[i].bound;
        kernelSeconds[label] = (kernelSeconds[label] ?? 0) + seconds;
      }
      return readMemory(device, spans);
    }
    const read = readMemory(device, spans, batch.dispatches);
    this.effort.encodeSeconds += device.encodeSeconds - encodedBefore;
    return read;
  }

  /**
   * Submits up to `mostSlots` slots at once; with none, one sample. Calls may overlap, and resolve in order.
   * For a profile, each kernel's time is added to `kernelSeconds`.
   */
  async advance(slots: number, kernelSeconds?: Record<string, number>): Promise<Report[]> {
    const { models, rowBytes } = this;
    const { mostWalls, sampleGroups, probes } = this.layout;
    const [states, clocks, history] = await this.device.checked(() => this.submit(slots, kernelSeconds));

    const reports = models.map(({ walls }, variant) => {
      const state = { ...Variant.read(states, variant), ...Clock.read(clocks, variant) };
      const samples = Array.from({ length: history.bytes.byteLength / rowBytes }, (_, row) => {
        const floats = history.floats.subarray((row * rowBytes) / 4);
        const own = readSample(
          floats.subarray(variant * rowFloats(mostWalls, sampleGroups)),
          walls.length,
          mostWalls,
          sampleGroups,
        );
        return { ...own, probes: readProbes(floats, probes.outputs[variant]) };
      });
      const ended = (state.hold & CODES.ENDED) !== 0;
      if (!ended && this.pairList.makeRoom(variant, state.pairs)) {
        this.growths++;
        this.bind();
      }
      return { state, samples, outOfRoom: ended && (state.hold & CODES.FULL_PAIRS) !== 0 };
    });
    if (this.passes.search.length)
      this.pairGroups = groupsFor(1 + 1.25 * Math.max(...reports.map(({ state }) => state.pairs)));
    return reports;
  }

  /** The dispatch that writes a frame into `target`, a buffer on the same device. Submit it before asking for another. */
  snapshotInto(target: DeviceBuffer, variant: number, { fields, levels, elementCount }: FrameLayout): Dispatch {
    const mask = fields.reduce((bits, field) => bits | (1 << FIELDS.indexOf(field)), 0);
    this.device.write(this.buffers.request, 0, Uint32Array.of(variant, levels.length, elementCount, mask));
    const own = this.settings[variant];
    const x = groupsFor(Math.max(own.nodeCount, own.elementCount, own.wallCount));
    return { bound: this.snapshot.bind({ ...this.buffers, output: target }), x, y: 1, outputOffset: 0 };
  }

  /** A snapshot after all that has been submitted. */
  async readSnapshot(variant: number, layout: FrameLayout): Promise<Float32Array> {
    const buffer = storageBuffer(this.device, 'snapshot', 4 * frameOffsets(layout).length);
    try {
      return (await readMemory(this.device, [{ buffer }], [this.snapshotInto(buffer, variant, layout)]))[0].floats;
    } finally {
      buffer.destroy();
    }
  }

  /** A variant's `Node` records after all that has been submitted. */
  async readNodes(variant: number): Promise<Memory> {
    const span: Span = {
      buffer: this.buffers.nodes,
      offset: this.settings[variant].firstNode * Node.bytes,
      size: this.models[variant].nodeCount * Node.bytes,
    };
    return (await readMemory(this.device, [span]))[0];
  }

  readPartWork(variant: number): Promise<Map<string, number>> {
    return readPartWork(this.device, this.buffers.state, this.stateRows[variant]);
  }

  get pairBytes(): number {
    return this.pairList.pairBytes;
  }

  /** The size of each buffer on the device, by its label. */
  get bytes(): [string, number][] {
    return [...this.memory.made, this.pairList.buffer].map(({ label, size }) => [label, size]);
  }

  destroy(): void {
    this.memory.destroy();
    this.pairList.buffer.destroy();
  }
}
