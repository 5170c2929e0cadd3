/** The work that a material takes along many strain paths at once, a path to a lane. */
import { readMemory, storageBuffer, uniformBuffer } from '../src/gpu/buffers.ts';
import { Constants } from '../src/gpu/constants.ts';
import type { Device } from '../src/gpu/device.ts';
import { Tables } from '../src/gpu/tables.ts';
import { ROOM_TEMPERATURE, type MaterialModel } from '../src/materials/material.ts';
import { kernel } from '../src/shaders/kernel.ts';
import {
  materialWgsl,
  pointInterfaceWgsl,
  pointRows,
  testPaceWgsl,
  type Setting,
} from '../src/shaders/materials/point.wgsl.ts';
import { wgsl } from '../src/shaders/preprocessor.ts';

/** The changes in the strains 11, 22, 12, 33, 13 and 23, and then the duration in ms and the element's size in mm. */
export type Leg = number[];
const LEG_FLOATS = 8;

export interface LegWork {
  /** For each first volume, and for each present volume. */
  first: number;
  present: number;
  /** The work of each stress, whatever its sign. */
  turnover: number;
}
const WORK_FLOATS = 4;
/** A software adapter ends a shader's loops once they have gone round 65,535 times in all. */
const MOST_STEPS_AT_ONCE = 128;

/** A shell of plies keeps its thickness, and a fibre thins both ways. */
const thinningAxes = ({ directional, thins }: MaterialModel, setting: Setting) =>
  setting === 'fibre' ? 2 : directional && !thins ? 0 : 1;

/**
 * A dispatch takes each point along the next piece of its path. `request` holds the material's place, the legs', the
 * number of paths, the legs in a path, the pieces in a leg and the steps in a piece. A row after each point holds the
 * count of its pieces and its volumetric strain.
 */
const workKernel = (model: MaterialModel, setting: Setting) =>
  kernel(
    'path work',
    { output: 'write', points: 'write', constants: 'uniform', tables: 'read', request: 'read' },
    wgsl`
var<private> stiffening: f32;
${testPaceWgsl}
${pointInterfaceWgsl(setting)}
${materialWgsl(model, setting, 1)}

@compute @workgroup_size(8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= request[2]) { return; }
  let material = loadMaterial(request[0]);
  let row = id.x * (POINT_ROWS + 1u);
  var point = loadPoint(row);
  let progress = points[row + POINT_ROWS];
  let leg = id.x * request[3] + u32(progress.x) / request[4];
  let at = request[1] + leg * ${LEG_FLOATS}u;
  let steps = f32(request[4] * request[5]);
  let inPlane = tableVector(at) / steps;
  let outOfPlane = tableVector(at + 3u) / steps;
  givenTemperature = vec2f(${ROOM_TEMPERATURE}, 0.0);
  var increment = strainIncrement(inPlane, outOfPlane.yz, outOfPlane.x, tableFloat(at + 6u) / steps);
  increment.size = vec3f(tableFloat(at + 7u));
  var swelling = progress.y;
  var sums: vec4f;
  for (var step = 0u; step < request[5]; step++) {
    let before = point;
    increment.nonlocal = localValues(point);
    stiffening = 1.0;
    let response = updatePoint(material, &point, increment);
    let change = inPlane.x + inPlane.y + select(${thinningAxes(model, setting)}.0 * response.thicknessStrain, outOfPlane.x, IN_SOLID);
    let inPlaneWork = 0.5 * (before.stress + point.stress) * inPlane;
    let outOfPlaneWork = 0.5 * vec3f(before.through + point.through, before.shear + point.shear) * outOfPlane;
    let work = dot(inPlaneWork + outOfPlaneWork, vec3f(1.0));
    sums += vec4f(exp(swelling + 0.5 * change) * work, work, dot(abs(inPlaneWork) + abs(outOfPlaneWork), vec3f(1.0)), stiffening);
    swelling += change;
  }
  storePoint(row, point);
  points[row + POINT_ROWS] = vec2f(progress.x + 1.0, swelling);
  for (var i = 0u; i < ${WORK_FLOATS}u; i++) { output[leg * ${WORK_FLOATS}u + i] += sums[i]; }
}
`,
  );

/** By the trapezoidal rule. The paths have as many legs as each other. It throws if any number is not finite. */
export async function workAlong(
  device: Device,
  model: MaterialModel,
  setting: Setting,
  paths: Leg[][],
  steps: number,
): Promise<LegWork[][]> {
  const legCount = paths[0].length;
  const tables = new Tables();
  const constants = new Constants();
  const material = constants.add(tables.materialWords(model));
  const legs = new Float32Array(paths.length * legCount * LEG_FLOATS);
  paths.forEach((path, lane) => path.forEach((leg, i) => legs.set(leg, (lane * legCount + i) * LEG_FLOATS)));
  const pieces = Math.ceil(steps / MOST_STEPS_AT_ONCE);
  const request = Uint32Array.of(material, tables.add(legs), paths.length, legCount, pieces, steps / pieces);
  const pipeline = await device.compile(workKernel(model, setting));
  const buffers = {
    output: storageBuffer(device, 'works', 4 * WORK_FLOATS * legCount * paths.length),
    points: storageBuffer(device, 'points', 8 * (pointRows(model, setting) + 1) * paths.length),
    constants: uniformBuffer(device, 'constants', constants.finish()),
    tables: storageBuffer(device, 'tables', tables.finish().buffer),
    request: storageBuffer(device, 'request', request.buffer),
  };
  const [works, points] = await device
    .checked(() => {
      const dispatch = { bound: pipeline.bind(buffers), x: Math.ceil(paths.length / 8), y: 1, outputOffset: 0 };
      const spans = [{ buffer: buffers.output }, { buffer: buffers.points }];
      return readMemory(device, spans, Array(legCount * pieces).fill(dispatch));
    })
    .finally(() => Object.values(buffers).forEach((buffer) => buffer.destroy()));

  if (![works, points].every(({ floats }) => floats.every(Number.isFinite))) throw new Error('A point is not finite.');
  return paths.map((path, lane) =>
    path.map((_, leg) => {
      const at = (lane * legCount + leg) * WORK_FLOATS;
      return { first: works.floats[at], present: works.floats[at + 1], turnover: works.floats[at + 2] };
    }),
  );
}
