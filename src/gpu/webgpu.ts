/** The solver's device on WebGPU. Its buffers are WebGPU's own, so the view can draw from them. */
import type { Kernel } from '../shaders/kernel.ts';
import { OutOfMemoryError, spansOf, wholeSpan } from './device.ts';
import type { Bound, Device, DeviceBuffer, Dispatch, Pipeline, Span } from './device.ts';

interface BoundOnGpu extends Bound {
  pipeline: GPUComputePipeline;
  group: GPUBindGroup;
}

const BINDING_TYPES = { read: 'read-only-storage', write: 'storage', atomic: 'storage', uniform: 'uniform' } as const;

/** A query set holds two stamps for each of this many dispatches. */
const MOST_TIMED = 2048;

function encodeDispatch(pass: GPUComputePassEncoder, { bound, x, y, outputOffset }: Dispatch): void {
  const { pipeline, group } = bound as BoundOnGpu;
  pass.setPipeline(pipeline);
  if (outputOffset === undefined) pass.setBindGroup(0, group);
  else pass.setBindGroup(0, group, [outputOffset]);
  pass.dispatchWorkgroups(x, y);
}

export class WebGpuDevice implements Device {
  readonly largestBuffer: number;
  /** WebGPU does not tell how much memory is free. */
  readonly room = Infinity;
  readonly lost: Promise<string>;
  encodeSeconds = 0;
  /** How a read is waited for. */
  wait = (mapping: Promise<unknown>) => mapping;
  private readonly pipelines = new Map<string, Promise<Pipeline>>();

  constructor(readonly native: GPUDevice) {
    this.largestBuffer = Math.min(native.limits.maxStorageBufferBindingSize, native.limits.maxBufferSize);
    this.lost = native.lost.then(({ message, reason }) => message || reason);
  }

  compile(kernel: Kernel): Promise<Pipeline> {
    if (!this.pipelines.has(kernel.code)) this.pipelines.set(kernel.code, this.build(kernel));
    return this.pipelines.get(kernel.code)!;
  }

  private async build(kernel: Kernel): Promise<Pipeline> {
    const { native } = this;
    const { label, bindings, code } = kernel;
    const layout = native.createBindGroupLayout({
      entries: Object.entries(bindings).map(([name, access], binding) => ({
        binding,
        visibility: GPUShaderStage.COMPUTE,
        buffer: { type: BINDING_TYPES[access], hasDynamicOffset: name === 'output' },
      })),
    });
    const module = native.createShaderModule({ label, code });
    const error = (await module.getCompilationInfo()).messages.find(({ type }) => type === 'error');
    if (error)
      throw new Error(`The ${label} kernel does not compile: ${error.message}\n${code.split('\n')[error.lineNum - 1]}`);
    const pipeline = await native.createComputePipelineAsync({
      label,
      layout: native.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: { module },
    });
    return {
      bind(buffers): BoundOnGpu {
        const entries = spansOf(kernel, buffers).map((span, binding) => ({
          binding,
          resource: span as GPUBufferBinding,
        }));
        return { label, pipeline, group: native.createBindGroup({ label, layout, entries }) };
      },
    };
  }

  createBuffer(label: string, size: number, isUniform = false): GPUBuffer {
    const { UNIFORM, STORAGE, COPY_SRC, COPY_DST } = GPUBufferUsage;
    return this.native.createBuffer({ label, size, usage: (isUniform ? UNIFORM : 0) | STORAGE | COPY_SRC | COPY_DST });
  }

  write(buffer: DeviceBuffer, offset: number, data: ArrayBuffer | Uint32Array<ArrayBuffer>): void {
    this.native.queue.writeBuffer(buffer as GPUBuffer, offset, data);
  }

  private send(encode: (encoder: GPUCommandEncoder) => void): void {
    const encoder = this.native.createCommandEncoder();
    encode(encoder);
    this.native.queue.submit([encoder.finish()]);
  }

  clear(buffer: DeviceBuffer): void {
    this.send((encoder) => encoder.clearBuffer(buffer as GPUBuffer));
  }

  copy({ buffer, offset, size }: Required<Span>, to: DeviceBuffer, toOffset: number): void {
    this.send((encoder) => encoder.copyBufferToBuffer(buffer as GPUBuffer, offset, to as GPUBuffer, toOffset, size));
  }

  private encode(encoder: GPUCommandEncoder, dispatches: Dispatch[]): void {
    if (!dispatches.length) return;
    const started = performance.now();
    const pass = encoder.beginComputePass();
    for (const dispatch of dispatches) encodeDispatch(pass, dispatch);
    pass.end();
    this.encodeSeconds += (performance.now() - started) / 1000;
  }

  submit(dispatches: Dispatch[]): void {
    this.send((encoder) => this.encode(encoder, dispatches));
  }

  async read(spans: Span[], dispatches: Dispatch[] = []): Promise<ArrayBuffer[]> {
    let total = 0;
    const copies = spans.map(wholeSpan).map((span) => ({ ...span, at: (total += span.size) - span.size }));
    const staging = this.native.createBuffer({ size: total, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
    try {
      this.send((encoder) => {
        this.encode(encoder, dispatches);
        for (const { buffer, offset, size, at } of copies)
          encoder.copyBufferToBuffer(buffer as GPUBuffer, offset, staging, at, size);
      });
      await this.wait(staging.mapAsync(GPUMapMode.READ));
      const mapped = staging.getMappedRange();
      return copies.map(({ size, at }) => mapped.slice(at, at + size));
    } finally {
      staging.destroy();
    }
  }

  /** That takes a pass for each, so it is for profiles and not for solving. */
  async time(dispatches: Dispatch[]): Promise<number[]> {
    const { native } = this;
    if (!native.features.has('timestamp-query') || !dispatches.length) {
      this.submit(dispatches);
      return [];
    }
    const timed = dispatches.slice(0, MOST_TIMED);
    const count = 2 * timed.length;
    const querySet = native.createQuerySet({ type: 'timestamp', count });
    const buffer = native.createBuffer({
      size: 8 * count,
      usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC,
    });
    this.send((encoder) => {
      timed.forEach((dispatch, i) => {
        const timestampWrites = { querySet, beginningOfPassWriteIndex: 2 * i, endOfPassWriteIndex: 2 * i + 1 };
        const pass = encoder.beginComputePass({ timestampWrites });
        encodeDispatch(pass, dispatch);
        pass.end();
      });
      encoder.resolveQuerySet(querySet, 0, count, buffer, 0);
    });
    const stamps = new BigInt64Array((await this.read([{ buffer }]))[0]);
    buffer.destroy();
    querySet.destroy();
    const seconds = timed.map((_, i) => Number(stamps[2 * i + 1] - stamps[2 * i]) / 1e9);
    return [...seconds, ...(await this.time(dispatches.slice(MOST_TIMED)))];
  }

  async checked<T>(work: () => Promise<T> | T): Promise<T> {
    const { native } = this;
    native.pushErrorScope('validation');
    native.pushErrorScope('out-of-memory');
    const result = (async () => work())();
    const [value, exhausted, invalid] = await Promise.all([result, native.popErrorScope(), native.popErrorScope()]);
    if (exhausted) throw new OutOfMemoryError(exhausted.message);
    if (invalid) throw new Error(invalid.message);
    return value;
  }

  destroy(): void {
    this.native.destroy();
  }
}
