/** Pictures of a model as it deforms. */
import { frameLayout, frameOffsets, levelOf, type FrameLayout } from '../mesh/frame-layout.ts';
import type { Model, ModelPart, RigidWall } from '../mesh/model.ts';
import type { Section } from '../mesh/sections.ts';
import type { Vec3 } from '../mesh/vector.ts';
import type { Cells } from '../scene/cells.ts';
import type { Field } from '../shaders/frame-records.ts';
import { numberParts, type PartNumbers } from './numbers.ts';

export interface GeometryPart extends Pick<ModelPart, 'name' | 'firstElement' | 'elementCount'>, PartNumbers {
  /** Left out for a shell, and for a part that deforms. */
  family?: Section['family'];
  rigid?: boolean;
  /** It stays in the plane z = 0. */
  planar?: boolean;
  /** For a solid whose elements can fail, and so bare those beneath. */
  erodes?: boolean;
  /** For a part with fibres: its 0 degree direction, and the angle from it at each level; null where there are none. */
  fibres?: { axis: Vec3; angles: (number | null)[] };
}

/** What a picture of the model needs besides a frame. */
export interface Geometry extends FrameLayout, Cells {
  centre: Vec3;
  parts: GeometryPart[];
  walls: Pick<RigidWall, 'name' | 'point' | 'normal' | 'direction' | 'round'>[];
  /** The wall that consumes material, if one does. */
  frontWall?: number;
}

export interface Frame {
  time_ms: number;
  /** It starts with x, y and z of each node about the centre; `fieldOf` finds the rest. */
  data: Float32Array;
}

function describePart({ name, firstElement, elementCount, section, rigid }: ModelPart): GeometryPart {
  const angles: (number | null)[] = [];
  section.layers.forEach(
    ({ angle, material }, i) => (angles[levelOf(section, i)] = material.directional ? angle : null),
  );
  const hasFibres = angles.some((angle) => angle !== null);
  return {
    name,
    firstElement,
    elementCount,
    ...(section.family !== 'shell' && { family: section.family }),
    ...(rigid && { rigid }),
    ...(section.planar && { planar: true }),
    ...(section.family === 'solid' && !rigid && section.layers[0].material.canFail && { erodes: true }),
    ...(hasFibres && section.family === 'shell' && { fibres: { axis: section.axis, angles } }),
  };
}

export function geometryOf(model: Model): Geometry {
  const { centre, kinds, stride, connectivity, parts, walls, front } = model;
  const numbers = numberParts(model);
  return {
    ...frameLayout(model),
    ...{ centre, kinds, stride, connectivity },
    parts: parts.map((part, i) => ({ ...describePart(part), ...numbers[i] })),
    walls: walls.map(({ name, point, normal, direction, round }) => ({
      name,
      point,
      normal,
      direction,
      ...(round && { round }),
    })),
    frontWall: front?.wall,
  };
}

/** The model before its first step. It needs no adapter. */
export function initialFrame(model: Model, geometry: Geometry): Frame {
  const offsets = frameOffsets(geometry);
  const data = new Float32Array(offsets.length);
  model.positions.forEach((coordinate, i) => (data[i] = coordinate - model.centre[i % 3]));
  data.set(model.velocities, offsets.velocity);
  data.set(model.thickness, offsets.thickness);
  return { time_ms: 0, data };
}

export type ElementField = Field | 'thickness';

/** Where a field starts in a frame. Levels count from 1; 0 is the extreme through the thickness. */
export function fieldOffset(geometry: Geometry, field: ElementField, level = 0): number {
  const offsets = frameOffsets(geometry);
  if (field === 'thickness') return offsets.thickness;
  if (!geometry.fields.includes(field) || level > geometry.levels.length) {
    throw new RangeError(`This run does not hold ${field}${level ? ` at level ${level}` : ''}.`);
  }
  return offsets.field(geometry.fields.indexOf(field), level);
}

/** A frame's values of one field, by element. They are -1 where the element has eroded. */
export function fieldOf(geometry: Geometry, { data }: Frame, field: ElementField = 'thickness', level = 0) {
  const start = fieldOffset(geometry, field, level);
  return data.subarray(start, start + geometry.elementCount);
}

/** x, y and z of each node's velocity, in m/s. */
export function velocitiesOf(geometry: Geometry, { data }: Frame): Float32Array {
  const { velocity, thickness } = frameOffsets(geometry);
  return data.subarray(velocity, thickness);
}

/** The state at any time: motion is interpolated between the frames on either side, and fields are the nearer's. */
export function frameAt(geometry: Geometry, frames: Frame[], time_ms: number): Frame {
  const next = frames.findIndex((frame) => frame.time_ms >= time_ms);
  if (next <= 0 || frames[next].time_ms === time_ms) return frames.at(next)!;
  const [before, after] = [frames[next - 1], frames[next]];
  const share = (time_ms - before.time_ms) / (after.time_ms - before.time_ms);
  const data = (share < 0.5 ? before : after).data.slice();
  const { thickness } = frameOffsets(geometry);
  for (let i = 0; i < thickness; i++) data[i] = before.data[i] + share * (after.data[i] - before.data[i]);
  // An element that is about to erode may be flung anywhere by the next frame.
  for (let i = thickness; i < thickness + geometry.elementCount; i++) if (after.data[i] < 0) data[i] = after.data[i];
  return { time_ms, data };
}
