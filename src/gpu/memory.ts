/** The buffers that hold a set of models. */
import type { Model } from '../mesh/model.ts';
import { InputError, rounded } from '../scene/problems.ts';
import { tallyOf } from '../shaders/features.ts';
import { Box } from '../shaders/contact/contact-records.ts';
import { CORNER_BYTES } from '../shaders/elements/element-records.ts';
import { Impulse, Wall } from '../shaders/nodes/wall-records.ts';
import { LANES } from '../shaders/records.ts';
import { storageBuffer, uniformBuffer } from './buffers.ts';
import type { Device, DeviceBuffer } from './device.ts';
import type { Packed } from './pack.ts';

interface Planned {
  label: string;
  /** Its first contents, or the size of its zeros. */
  content: number | ArrayBuffer;
  isUniform?: boolean;
}

export type BufferPlan = ReturnType<typeof planBuffers>;

export function planBuffers(packed: Packed, historyBytes: number) {
  const storage = (label: string, content: Planned['content']): Planned => ({ label, content });
  const uniform = (label: string, content: ArrayBuffer): Planned => ({ label, content, isUniform: true });
  const spills = packed.places.some(({ teams }) => teams.some(({ code }) => code?.spills));
  return {
    points: storage('stresses', 8 * LANES * packed.pointRows),
    corners: storage('corner forces', (spills ? 8 : 4) * packed.elementCount * CORNER_BYTES),
    state: storage('element state', 16 * LANES * packed.stateRows),
    settings: uniform('settings', packed.settings.bytes),
    clocks: uniform('clocks', packed.clocks.bytes),
    walls: uniform('walls', packed.walls.bytes),
    impulses: storage('wall impulses', (packed.walls.bytes.byteLength / Wall.bytes) * Impulse.bytes),
    variants: uniform('variants', packed.variants.bytes),
    nodes: storage('nodes', packed.nodes.bytes),
    elements: storage('elements', packed.elements.bytes),
    tables: storage('tables', packed.tables.finish().buffer),
    tallies: storage('node tallies', packed.nodeCount * tallyOf(packed.features).bytes),
    bodies: storage('rigid bodies', packed.bodies.bytes),
    boxes: storage('face bounds', packed.bucketCount ? packed.faceCount * Box.bytes : Box.bytes),
    buckets: storage('search grid', 4 * packed.bucketCount),
    request: storage('snapshot request', 16),
    output: storage('history', historyBytes),
  };
}

const bytesOf = ({ content }: Planned) => (typeof content === 'number' ? content : content.byteLength);
const mebibytes = (bytes: number) => `${rounded(bytes / 2 ** 20)} MiB`;

const totalOf = (plan: BufferPlan) => Object.values(plan).reduce((sum, planned) => sum + bytesOf(planned), 0);

/** Contact candidates and frames need the rest of a device's room. */
const PLANNED_SHARE = 0.6;

/** Refuses a plan that has a buffer beyond the device's limit, or that is beyond its room in all. */
export function checkRoom(device: Device, plan: BufferPlan, models: Model[]): void {
  const [largest] = Object.values(plan).sort((a, b) => bytesOf(b) - bytesOf(a));
  const limits = [
    {
      needed: bytesOf(largest),
      allowed: device.largestBuffer,
      fixed: 0,
      what: ` for their ${largest.label}`,
      per: ' a buffer',
    },
    {
      needed: totalOf(plan),
      allowed: PLANNED_SHARE * device.room,
      fixed: bytesOf(plan.output),
      what: '',
      per: ' for them',
    },
  ];
  const [{ needed, allowed, fixed, what, per }] = limits.sort((a, b) => b.needed / b.allowed - a.needed / a.allowed);
  if (needed <= allowed) return;
  const elements = models.reduce((sum, { elementCount }) => sum + elementCount, 0);
  // Rounded down to two figures, with room for the lanes that pad the last block.
  const fitting = Math.max((elements * (allowed - fixed)) / (needed - fixed) - LANES, 1);
  const unit = 10 ** Math.max(Math.floor(Math.log10(fitting)) - 1, 0);
  throw new InputError({
    cause: `the model's ${elements} elements need ${mebibytes(needed)}${what}, and this adapter allows ${mebibytes(allowed)}${per}`,
    mend: `About ${Math.floor(fitting / unit) * unit} such elements would fit: use larger ones, or fewer points through the thickness.`,
  });
}

/** A device does not tell how much memory is free, so this is known only once it has been asked for. */
export const outOfMemory = (plan: BufferPlan) =>
  new InputError({
    cause: `the model needs ${mebibytes(totalOf(plan))}, and the adapter does not have that much free`,
    mend: 'Close other programs that use it, or use fewer elements.',
  });

/** Every buffer that it makes is in `made`, and so in a checkpoint. */
export function allocate(device: Device, plan: BufferPlan) {
  const made: DeviceBuffer[] = [];
  const keep = (buffer: DeviceBuffer) => made[made.push(buffer) - 1];
  const storage = (label: string, content: number | ArrayBuffer) => keep(storageBuffer(device, label, content));
  const uniform = (label: string, content: ArrayBuffer) => keep(uniformBuffer(device, label, content));
  const destroy = () => made.forEach((buffer) => buffer.destroy());
  const own = Object.fromEntries(
    Object.entries(plan).map(([name, { label, content, isUniform }]) => [
      name,
      isUniform ? uniform(label, content as ArrayBuffer) : storage(label, content),
    ]),
  ) as Record<keyof BufferPlan, DeviceBuffer>;
  return { buffers: { ...own, cornerPairs: own.corners, cornerFloats: own.corners }, storage, uniform, made, destroy };
}
