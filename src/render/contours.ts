/** What the elements can be coloured by, and each one's values. */
import { norm, subtract, vectorAt } from '../mesh/vector.ts';
import { fieldOf, velocitiesOf, type ElementField, type Frame, type Geometry } from '../results/frames.ts';
import { FIELDS, type Field } from '../shaders/frame-records.ts';
import { STOPS, type Palette } from './colours.ts';
import { lookOf, type Look } from './looks.ts';

const NODE_FIELDS = ['displacement', 'velocity'] as const;
export type NodeField = (typeof NODE_FIELDS)[number];
export type Contour = ElementField | NodeField;

export const CONTOURS: Record<Contour, { label: string; unit: string; palette: Palette }> = {
  plasticStrain: { label: 'Plastic strain', unit: '', palette: 'rising' },
  damage: { label: 'Damage', unit: '', palette: 'rising' },
  failureMode: { label: 'Failure mode', unit: '', palette: 'modes' },
  stress: { label: 'Von Mises stress', unit: 'MPa', palette: 'rising' },
  fibreStress: { label: 'Fibre stress', unit: 'MPa', palette: 'signed' },
  delamination: { label: 'Delamination', unit: '', palette: 'rising' },
  thickness: { label: 'Thickness', unit: 'mm', palette: 'rising' },
  displacement: { label: 'Displacement', unit: 'mm', palette: 'rising' },
  velocity: { label: 'Velocity', unit: 'm/s', palette: 'rising' },
};

export const isLayered = (contour: Contour): contour is Field => FIELDS.includes(contour as Field);
/** It runs from 0 to 1. */
export const isShare = (contour: Contour) => contour === 'damage' || contour === 'delamination';
export const isNodal = (contour: Contour): contour is NodeField => NODE_FIELDS.includes(contour as NodeField);

/** Whether a contour says anything about such a part. A weld keeps its own colour, to be found by. */
export function isContoured(look: Look, contour: Contour): boolean {
  if (isNodal(contour)) return look !== 'weld';
  if (look === 'cohesive') return isShare(contour);
  return look === 'shell' || (contour !== 'thickness' && (look === 'solid' || look === 'line'));
}

/** The first is the one to show first. */
export function contoursOf({ fields, parts }: Geometry): Contour[] {
  const held = new Set<Contour>([...fields.filter((field) => field === 'delamination'), ...fields, 'thickness']);
  return [...[...held].filter((contour) => parts.some((part) => isContoured(lookOf(part), contour))), ...NODE_FIELDS];
}

/** A model's frames, from the first. */
export interface Footage {
  geometry: Geometry;
  frames: Frame[];
}

export function nodeVector({ geometry, frames }: Footage, frame: Frame, field: NodeField, node: number) {
  if (field === 'velocity') return vectorAt(velocitiesOf(geometry, frame), node);
  return subtract(vectorAt(frame.data, node), vectorAt(frames[0].data, node));
}

/** The range is judged from about this many elements in this many frames. */
const [SAMPLED_ELEMENTS, SAMPLED_FRAMES] = [4000, 6];

/** At the live elements that deform, if there are any such parts; in rising order. */
function sample(footage: Footage, frame: Frame, contour: Contour, level: number): Float32Array {
  const { geometry } = footage;
  const thickness = fieldOf(geometry, frame);
  const field = isNodal(contour)
    ? thickness
    : fieldOf(geometry, frame, contour, Math.min(level, geometry.levels.length));
  const values: number[] = [];
  const deforming = geometry.parts.filter((part) => isContoured(lookOf(part), isNodal(contour) ? 'stress' : contour));
  const parts = deforming.length ? deforming : geometry.parts;
  // An odd step does not fall in with the rows of a tube.
  const step = Math.ceil(parts.reduce((sum, { elementCount }) => sum + elementCount, 0) / SAMPLED_ELEMENTS) | 1;
  const { connectivity, stride } = geometry;
  for (const { firstElement, elementCount } of parts) {
    for (let at = firstElement; at < firstElement + elementCount; at += step) {
      if (thickness[at] < 0) continue;
      // One end of a lone bar or spring is often held, so both count.
      const sizeAt = (corner: number) =>
        norm(nodeVector(footage, frame, contour as NodeField, connectivity[stride * at + corner]));
      values.push(isNodal(contour) ? Math.max(sizeAt(0), sizeAt(stride - 1)) : Math.abs(field[at]));
    }
  }
  return Float32Array.from(values).sort();
}

function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return Number(
    (decade * [1, 1.2, 1.6, 2, 3, 4, 5, 6, 8, 10].find((step) => step * decade >= 0.999 * value)!).toPrecision(2),
  );
}

/** Round values that span nearly all of every run, so a few crushed corners do not wash out the rest. */
export function fitRange(all: Footage[], contour: Contour, level: number): [number, number] {
  if (isShare(contour)) return [0, 1];
  if (contour === 'failureMode') return [0, STOPS - 1];
  const samples = all
    .filter(({ geometry }) => contoursOf(geometry).includes(contour))
    .flatMap((footage) =>
      footage.frames
        .filter((_, i, { length }) => (length - 1 - i) % Math.ceil(length / SAMPLED_FRAMES) === 0)
        .map((frame) => sample(footage, frame, contour, level)),
    )
    .filter(({ length }) => length);
  if (!samples.length) return [0, 1];
  const at = (share: number) => samples.map((values) => values[Math.floor(share * (values.length - 1))]);
  const high = Math.max(...at(0.98));
  if (contour === 'thickness') {
    const step = roundUp(high / 20);
    const low = Math.floor(Math.min(...at(0.02)) / step + 1e-3);
    return [low, Math.max(Math.ceil(high / step - 1e-3), low + 1)].map((steps) =>
      Number((steps * step).toPrecision(4)),
    ) as [number, number];
  }
  const top = high > 1e-9 && high < 1e30 ? roundUp(Math.max(high, contour === 'plasticStrain' ? 0.01 : 0)) : 1;
  return [CONTOURS[contour].palette === 'signed' ? -top : 0, top];
}
