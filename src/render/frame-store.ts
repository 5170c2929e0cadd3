/** Where the shaders read a frame from: a buffer that the solver can write, or a texture under WebGL2. */
import { ivec2, storage, texture } from 'three/tsl';
import * as THREE from 'three/webgpu';

export interface FrameStore {
  read(index: THREE.Node<'uint'>): THREE.Node<'float'>;
  /** Makes room for frames of this many floats, and forgets the last. */
  resize(length: number): void;
  write(data: Float32Array): void;
  /** On the solver's device, where there is one. */
  buffer?: GPUBuffer;
}

export class BufferStore implements FrameStore {
  buffer!: GPUBuffer;
  private readonly node;

  constructor(
    private readonly renderer: THREE.WebGPURenderer,
    private readonly device: GPUDevice,
  ) {
    this.node = storage(this.allocate(1), 'float', 1).toReadOnly();
  }

  /** This is the one use of three.js's private backend. */
  private allocate(length: number): THREE.StorageBufferAttribute {
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST;
    this.buffer = this.device.createBuffer({ label: 'view', size: 4 * length, usage });
    const attribute = new THREE.StorageBufferAttribute(1, 1);
    (this.renderer.backend as unknown as { get(key: object): { buffer?: GPUBuffer } }).get(attribute).buffer =
      this.buffer;
    return attribute;
  }

  read(index: THREE.Node<'uint'>) {
    return this.node.element(index);
  }

  resize(length: number): void {
    const old = this.buffer;
    if (old.size === 4 * length) return;
    this.node.value = this.allocate(length);
    old.destroy();
  }

  write(data: Float32Array): void {
    this.device.queue.writeBuffer(this.buffer, 0, data as Float32Array<ArrayBuffer>);
  }
}

const WIDTH = 4096;
const floatTexture = (rows: number) =>
  new THREE.DataTexture(new Float32Array(WIDTH * rows), WIDTH, rows, THREE.RedFormat, THREE.FloatType);

export class TextureStore implements FrameStore {
  private rows = floatTexture(1);
  private readonly node = texture(this.rows);

  read(index: THREE.Node<'uint'>) {
    return this.node.load(ivec2(index.mod(WIDTH).toInt(), index.div(WIDTH).toInt())).x;
  }

  resize(length: number): void {
    if (this.rows.image.height === Math.ceil(length / WIDTH)) return;
    this.rows.dispose();
    this.node.value = this.rows = floatTexture(Math.ceil(length / WIDTH));
  }

  write(data: Float32Array): void {
    this.rows.image.data!.set(data);
    this.rows.needsUpdate = true;
  }
}

export type Reader = Pick<FrameStore, 'read'>;
