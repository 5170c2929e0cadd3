/** `run.crumple`: a zip of `run.json`, `connectivity.u32`, `kinds.u8` and `frames/N.f32`, all little-endian. */
import { strFromU8, strToU8, zipSync, type Zippable } from 'fflate';
import { zipEntries } from '../formats/zip.ts';
import { frameOffsets } from '../mesh/frame-layout.ts';
import { KINDS, nodeCountOf, surfaceCells } from '../scene/cells.ts';
import { LIMITS } from '../scene/limits.ts';
import { InputError } from '../scene/problems.ts';
import type { Geometry } from './frames.ts';
import { curvesOf, MEASURED } from './history.ts';
import type { Run } from './run.ts';

export const RUN_FORMAT = 2;

interface Manifest extends Omit<Run, 'geometry' | 'frames'> {
  format: number;
  geometry: Omit<Geometry, 'connectivity' | 'kinds'>;
  frameTimes_ms: number[];
}

const bytesOf = (array: ArrayBufferView) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

export function writeRunFile({ geometry: { connectivity, kinds, ...geometry }, frames, ...rest }: Run): Uint8Array {
  const manifest: Manifest = {
    format: RUN_FORMAT,
    ...rest,
    geometry,
    frameTimes_ms: frames.map(({ time_ms }) => time_ms),
  };
  const entries: Zippable = {
    'run.json': strToU8(JSON.stringify(manifest)),
    'connectivity.u32': bytesOf(connectivity),
    'kinds.u8': kinds,
  };
  // Floats hardly compress, so they are not worth the time.
  frames.forEach(({ data }, index) => (entries[`frames/${index}.f32`] = [bytesOf(data), { level: 0 }]));
  return zipSync(entries);
}

function isWhole({ title, scene, summary, history, specimen, geometry, frames }: Run): boolean {
  const rows = history.time_ms.length;
  return (
    typeof title === 'string' &&
    typeof scene === 'object' &&
    Array.isArray(summary.trust.checks) &&
    specimen.massWithin.length > 1 &&
    MEASURED.every((name) => history[name].length > 0) &&
    Object.values(curvesOf(history)).every((curve) => curve.length === rows && curve.every(Number.isFinite)) &&
    // Without a frame, nothing else bounds what a view would allocate.
    [geometry.nodeCount, geometry.wallCount].every(
      (count) => Number.isInteger(count) && count >= 0 && count <= LIMITS.nodes,
    ) &&
    geometry.kinds.length === geometry.elementCount &&
    geometry.kinds.every((code) => code < KINDS.length && nodeCountOf(code) <= geometry.stride) &&
    geometry.connectivity.length === geometry.stride * geometry.elementCount &&
    geometry.connectivity.every((node) => node < geometry.nodeCount) &&
    frames.every(({ data }) => data.length === frameOffsets(geometry).length)
  );
}

export const isRunFileName = (file: string) => /\.crumple$/i.test(file);

/** By its name, or else by its first entry, which tells it from a spreadsheet's zip. */
export const isRunFile = (bytes: Uint8Array, file: string) =>
  isRunFileName(file) || (bytes[0] === 0x50 && strFromU8(bytes.subarray(30, 38), true) === 'run.json');

export function readRunFile(bytes: Uint8Array, file = 'run'): Run {
  try {
    const entries = zipEntries(bytes, file);
    const read = (name: string) => entries.get(name)!();
    const { format, geometry, frameTimes_ms, ...rest } = JSON.parse(strFromU8(read('run.json'))) as Manifest;
    if (format > RUN_FORMAT) {
      const cause = `format ${format} is from a newer release; this one reads up to ${RUN_FORMAT}`;
      throw new InputError({ file, cause, mend: 'Update Crumple.' });
    }
    const connectivity = new Uint32Array(read('connectivity.u32').buffer);
    // Format 1 has only shells, and no kinds.
    const cells = entries.has('kinds.u8') ? { connectivity, kinds: read('kinds.u8') } : surfaceCells(connectivity);
    const run = {
      ...rest,
      geometry: { ...geometry, ...cells },
      frames: frameTimes_ms.map((time_ms, index) => ({
        time_ms,
        data: new Float32Array(read(`frames/${index}.f32`).buffer),
      })),
    };
    if (!isWhole(run)) throw new RangeError();
    return run;
  } catch (error) {
    if (error instanceof InputError && !/damaged/.test(error.problems[0].cause)) throw error;
    throw new InputError({
      file,
      cause: 'this is not a whole run file',
      mend: 'Copy it again, or solve its scene again.',
    });
  }
}
