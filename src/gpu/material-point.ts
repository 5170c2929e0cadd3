/** Drives one point of a material along a strain path, through the same WGSL that the elements use. */
import { ROOM_TEMPERATURE, type MaterialModel } from '../materials/material.ts';
import { materialModel, type Material } from '../materials/registry.ts';
import { InputError } from '../scene/problems.ts';
import { DRIVER_FLOATS, driverKernel, PathStep } from '../shaders/materials/driver.wgsl.ts';
import { pointRows, pointSlots, type Setting } from '../shaders/materials/point.wgsl.ts';
import { readMemory, storageBuffer, uniformBuffer } from './buffers.ts';
import { Constants } from './constants.ts';
import type { Device } from './device.ts';
import { floatBits, Tables } from './tables.ts';

/** A straight leg of the path. Shear strains are engineering strains. */
export interface StrainLeg {
  /** The change in 11, 22 and 12. `null` keeps that stress at zero instead. A fibre has no 22 or 23. */
  strain: [number | null, number | null, number | null];
  /** The same for 33, in a solid. */
  through?: number | null;
  /** The change in 13 and 23. */
  shear?: [number, number];
  /** In ms. */
  duration?: number;
  steps?: number;
  /** As in an element beside an eroded one. */
  atFront?: boolean;
  /** Of the element along the material's axes, in mm. Default: 1. */
  size?: [number, number, number];
  /** At its start and at its end, in K. Default: as the last leg left it, or 20 °C. The first is free of stress. */
  temperature?: [number, number];
}

export interface PointResult {
  /** Totals of 11, 22, 12, and 33, which is through a shell or across a fibre. */
  strain: number[];
  /** The stresses `s11`, `s22`, `s12`, `s13` and `s23` in MPa, a solid's `s33`, and the material's state variables. */
  values: Record<string, number>;
  failed: boolean;
  /** Its stiffest tangent over the one that it starts with, as it tells the time step. */
  stiffening: number;
}

/** One lane iterates on each step, and a GPU's lane is slow. A whole path in one command buffer could reset the GPU. */
const STEPS_AT_ONCE = 64;

/** What the driver divides an unbalanced stress by. */
function stiffestModulus({ modulus, solid }: MaterialModel, setting: Setting): number {
  if (setting !== 'solid') return modulus;
  if (solid) return 3 * solid.lame + 2 * solid.shearModulus;
  throw new InputError({ path: ['modulus3'], cause: 'a solid needs it', mend: 'Add it to the material.' });
}

/** Returns the point after every step. */
export async function driveMaterial(
  device: Device,
  material: Material,
  legs: StrainLeg[],
  setting: Setting = 'plane',
): Promise<PointResult[]> {
  const model = materialModel(material);
  if (model.only && !model.only.includes(setting)) {
    throw new InputError({
      cause: `it cannot be driven as a ${setting} point`,
      mend: `Use ${model.only.join(' or ')}.`,
    });
  }
  const names = pointSlots(model, setting);
  let reached = legs[0]?.temperature?.[0] ?? ROOM_TEMPERATURE;
  const heatTo = (temperature: number) => {
    const temperatureChange = Math.fround(temperature) - Math.fround(reached);
    reached = temperature;
    return { temperature, temperatureChange };
  };
  const path = legs.flatMap(
    ({
      strain,
      through = 0,
      shear = [0, 0],
      duration = 1,
      steps = 200,
      atFront,
      size: [size1, size2, size3] = [1, 1, 1],
      temperature: [from, to] = [reached, reached],
    }) => {
      const changes = [...strain, through, ...shear];
      if (setting === 'fibre') changes[1] = changes[5] = 0;
      const [e11, e22, e12, e33, e13, e23] = changes.map((change) => (change ?? 0) / steps);
      const free = changes.reduce<number>((bits, change, i) => bits | (change === null ? 1 << i : 0), 0);
      return Array.from({ length: steps }, (_, step) => ({
        e11,
        e22,
        e12,
        e13,
        e23,
        e33,
        free,
        ...{ size1, size2, size3 },
        ...heatTo(from + ((to - from) * (step + 1)) / steps),
        atFront: atFront ? 1 : 0,
        duration: duration / steps,
      }));
    },
  );
  const tables = new Tables();
  const constants = new Constants();
  const request = [
    constants.add(tables.materialWords(model)),
    tables.addStructs(PathStep, path),
    floatBits(stiffestModulus(model, setting)),
  ];

  const pipeline = await device.compile(driverKernel(model, setting));
  const buffers = {
    output: storageBuffer(device, 'strains', 4 * DRIVER_FLOATS * path.length),
    points: storageBuffer(device, 'stresses', 8 * pointRows(model, setting) * path.length),
    constants: uniformBuffer(device, 'constants', constants.finish()),
    tables: storageBuffer(device, 'tables', tables.finish().buffer),
    request: storageBuffer(device, 'request', 4 * (request.length + 2)),
  };
  const [output, state] = await device
    .checked(() => {
      const bound = pipeline.bind(buffers);
      for (let first = 0; first < path.length; first += STEPS_AT_ONCE) {
        const end = Math.min(first + STEPS_AT_ONCE, path.length);
        device.write(buffers.request, 0, Uint32Array.of(...request, first, end));
        device.submit([{ bound, x: 1, y: 1, outputOffset: 0 }]);
      }
      return readMemory(device, [{ buffer: buffers.output }, { buffer: buffers.points }]);
    })
    .finally(() => Object.values(buffers).forEach((buffer) => buffer.destroy()));

  let strain = [0, 0, 0, 0];
  return path.map((_, step) => {
    strain = strain.map((total, i) => total + output.floats[step * DRIVER_FLOATS + i]);
    const values = Object.fromEntries(
      names.map((name, slot) => [name, state.floats[2 * step * pointRows(model, setting) + slot]]),
    );
    const [failed, stiffening] = output.floats.subarray(step * DRIVER_FLOATS + 4);
    return { strain, values, failed: failed > 0, stiffening };
  });
}
