/** The curves and figures by which energy absorbers are compared. */
import type { Specimen } from '../mesh/model.ts';
import type { Filter } from '../scene/schema.ts';
import { filterForce, filterPeriod, filterReadings } from './filter.ts';
import type { History } from './history.ts';
import { integrate, interpolate, largest, ratio } from './series.ts';
import { findTouch, type TouchOptions } from './touch.ts';

export type ForceHistory = Pick<History, 'time_ms' | 'displacement_mm' | 'force_kN'>;

export interface CrushCurves {
  /** Displacement from first touch. */
  stroke_mm: number[];
  filteredForce_kN: number[];
  /** The work of the unfiltered force. */
  energy_J: number[];
  /** That work over the mass of the length crushed so far. */
  sea_J_per_g: number[];
}

export interface CrushMetrics {
  /** From first touch to the deepest point. Energy and mean force are taken over it. */
  stroke_mm: number;
  peakForce_kN: number;
  rawPeakForce_kN: number;
  meanForce_kN: number;
  energy_J: number;
  /** Mean over filtered peak. */
  efficiency: number;
  sea_J_per_g: number;
  seaWholeMass_J_per_g: number;
  filter: Filter;
}

/** The mass within `stroke` of the struck end. */
export function crushedMass({ length, massWithin }: Specimen, stroke: number): number {
  if (stroke <= 0) return 0;
  const steps = massWithin.length - 1;
  const place = Math.min(stroke / length, 1) * steps;
  const step = Math.min(Math.floor(place), steps - 1);
  return massWithin[step] + (massWithin[step + 1] - massWithin[step]) * (place - step);
}

export interface CrushOptions extends TouchOptions {
  /** The stretch of the stroke, in mm from first touch, that counts. Energy and SEA start from its beginning. */
  window?: { from?: number; to?: number };
}

/** A slow test has nothing at the filter's frequencies, nor samples close enough to show them. */
function canFilter(time: number[], filter: Filter): boolean {
  return time.length > 1 && filter !== 'none' && time.at(-1)! / (time.length - 1) < filterPeriod(filter) / 2;
}

/** A test with no clock has an empty `time_ms`. */
export function analyseCrush(history: ForceHistory, specimen: Specimen, filter: Filter, options: CrushOptions = {}) {
  const { time_ms, displacement_mm, force_kN } = history;
  const { readings, window: { from = 0, to = Infinity } = {} } = options;
  if (readings && !canFilter(time_ms, filter)) filter = 'none';
  const means = readings ? force_kN.map((force, row) => (force + force_kN[Math.max(row - 1, 0)]) / 2) : force_kN;
  const filtered =
    filter === 'none' ? [...force_kN] : (readings ? filterReadings : filterForce)(time_ms, force_kN, filter);
  const touch = findTouch(history, options);
  const work = integrate(displacement_mm, means);

  let deepest = 0;
  const stroke = displacement_mm.map((displacement) => displacement - displacement_mm[touch]);
  const reached = stroke.map((depth, row) => (deepest = row > touch ? Math.max(deepest, depth) : 0));
  const [start, end] = [Math.min(from, deepest), Math.min(to, deepest)];
  /** The row at which the stroke first reaches `depth`, and a value there. */
  const rowAt = (depth: number) =>
    Math.max(
      reached.findIndex((other) => other >= depth),
      touch,
    );
  const valueAt = (values: number[], depth: number) => {
    const row = rowAt(depth);
    if (row === touch) return values[row];
    return interpolate([stroke[row - 1], stroke[row]], [values[row - 1], values[row]], depth);
  };
  const workAt = (depth: number) => {
    const row = rowAt(depth);
    const force = readings ? (force_kN[row] + valueAt(force_kN, depth)) / 2 : force_kN[row];
    return work[row] - force * (stroke[row] - depth);
  };
  const before = { energy: from ? workAt(start) : 0, mass: crushedMass(specimen, start) };
  const energy = work.map((total, row) => (reached[row] > start || !from ? total - before.energy : 0));
  const curves: CrushCurves = {
    stroke_mm: stroke,
    filteredForce_kN: filtered,
    energy_J: energy,
    sea_J_per_g: energy.map((total, row) => ratio(total, crushedMass(specimen, reached[row]) - before.mass)),
  };

  const peakOf = (force: number[]) => {
    // A window's edge may fall between two rows.
    const edges = [from, to].filter((depth) => depth > 0 && depth < deepest).map((depth) => valueAt(force, depth));
    return Math.max(0, ...edges, largest(force.filter((_, row) => reached[row] >= from && reached[row] <= to)));
  };
  const [stroke_mm, energy_J, peakForce_kN] = [end - start, workAt(end) - before.energy, peakOf(filtered)];
  const meanForce_kN = ratio(energy_J, stroke_mm);
  const metrics: CrushMetrics = {
    stroke_mm,
    peakForce_kN,
    rawPeakForce_kN: peakOf(force_kN),
    meanForce_kN,
    energy_J,
    efficiency: ratio(meanForce_kN, peakForce_kN),
    sea_J_per_g: ratio(energy_J, crushedMass(specimen, end) - before.mass),
    seaWholeMass_J_per_g: ratio(energy_J, specimen.massWithin.at(-1)!),
    filter,
  };
  return { curves, metrics };
}
