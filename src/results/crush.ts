/** The curves and figures by which energy absorbers are compared. */
import type { Specimen } from '../mesh/model.ts';
import type { Filter } from '../scene/schema.ts';
import { analyseBending, type BendingMetrics } from './bending.ts';
import { applyFilter } from './filter-choice.ts';
import { analyseImpact, type ImpactMetrics } from './impact.ts';
import { findDensification } from './landmarks.ts';
import { ratio } from './series.ts';
import type { TouchOptions } from './touch.ts';
import { Travel, type ForceHistory } from './travel.ts';

export interface CrushCurves {
  /** Displacement from first touch. */
  stroke_mm: number[];
  filteredForce_kN: number[];
  /** The work of the unfiltered force since then. */
  energy_J: number[];
  /** That work over the mass of the length crushed so far. */
  sea_J_per_g: number[];
}

export interface CrushMetrics {
  /** From first touch to the deepest point, less any travel with no load. Energy and mean force are taken over it. */
  stroke_mm: number;
  peakForce_kN: number;
  rawPeakForce_kN: number;
  meanForce_kN: number;
  energy_J: number;
  /** Mean over filtered peak. */
  efficiency: number;
  /** Null in bending, where no length is crushed. */
  sea_J_per_g: number | null;
  seaWholeMass_J_per_g: number;
  filter: Filter;
  /** The first peak, and the stroke at which the specimen begins to densify if it does. A window changes neither. */
  initialPeakForce_kN: number;
  densificationStroke_mm: number | null;
  /** The size of the mean force across the crush. Null where that was not measured. */
  meanLateralForce_kN: number | null;
  /** The displacement at first touch. */
  touch_mm: number;
}

export interface CrushAnalysis {
  curves: CrushCurves;
  metrics: CrushMetrics;
  impact?: ImpactMetrics;
  bending?: BendingMetrics;
  /** What is wrong with the filter that was asked for. */
  filterFault?: string;
  /** The rows at which the stroke begins and ends. */
  rows: { touch: number; last: number };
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

/** A lateral force under this share of the mean is what rounding leaves of a symmetric crush. */
const ROUNDING = 1e-4;

/** The size of the lateral force's integral over the stroke. */
function lateralWorkOf({ lateralForce1_kN, lateralForce2_kN }: ForceHistory, travel: Travel, from: number, to: number) {
  if (!lateralForce1_kN || !lateralForce2_kN) return null;
  const works = [lateralForce1_kN, lateralForce2_kN].map((force) => travel.workOf(force));
  return Math.hypot(...works.map((work) => travel.valueAt(work, to) - travel.valueAt(work, from)));
}

/** With no `filter`, it takes the scene's, or else the one that suits. A test with no clock has an empty `time_ms`. */
export function analyseCrush(
  history: ForceHistory,
  specimen: Specimen,
  filter: Filter | undefined = specimen.loading?.filter,
  options: CrushOptions = {},
): CrushAnalysis {
  const { window: { from = 0, to = Infinity } = {} } = options;
  const { kind, striker, span, elementSize } = specimen.loading ?? {};
  const travel = new Travel(history, options, elementSize);
  const { touch, deepest, workAt, stroke } = travel;
  const filtered = applyFilter(history, travel, specimen, filter, options.readings);

  const start = Math.min(from, deepest);
  const end = Math.min(to, deepest);
  const workBefore = workAt(start);
  const massBefore = crushedMass(specimen, start);
  const energy = travel.work.map((work, row) => (stroke.reached[row] > start || !from ? work - workBefore : 0));
  const curves: CrushCurves = {
    stroke_mm: travel.depth,
    filteredForce_kN: filtered.force,
    energy_J: energy,
    sea_J_per_g: energy.map((work, row) =>
      ratio(work, crushedMass(specimen, Math.min(stroke.reached[row], deepest)) - massBefore),
    ),
  };

  const stroke_mm = travel.valueAt(stroke.loaded, end) - travel.valueAt(stroke.loaded, start);
  const energy_J = workAt(end) - workBefore;
  const meanForce_kN = ratio(energy_J, stroke_mm);
  const rawPeakForce_kN = travel.peakOf(history.force_kN, from, to);
  // A filter spreads a spike beyond a narrow window, but the force in it has reached its mean.
  const peakForce_kN = Math.max(travel.peakOf(filtered.force, from, to), Math.min(meanForce_kN, rawPeakForce_kN));
  const lateralWork = lateralWorkOf(history, travel, start, end);
  const canDensify = deepest > 0 && (kind ?? 'crush') === 'crush';
  const metrics: CrushMetrics = {
    stroke_mm,
    peakForce_kN,
    rawPeakForce_kN,
    meanForce_kN,
    energy_J,
    efficiency: ratio(meanForce_kN, peakForce_kN),
    sea_J_per_g: kind === 'bending' ? null : ratio(energy_J, crushedMass(specimen, end) - massBefore),
    seaWholeMass_J_per_g: ratio(energy_J, specimen.massWithin.at(-1)!),
    filter: filtered.filter,
    initialPeakForce_kN: travel.firstPeakOf(filtered.force),
    densificationStroke_mm: canDensify ? findDensification(workAt, deepest, specimen.length) : null,
    meanLateralForce_kN:
      lateralWork === null ? null : ratio(lateralWork > ROUNDING * energy_J ? lateralWork : 0, stroke_mm),
    touch_mm: history.displacement_mm[touch],
  };
  const rows = { touch, last: stroke.last };
  return {
    curves,
    metrics,
    rows,
    impact: striker && analyseImpact(history, striker, { ...rows, peak: travel.peakOf(filtered.force, 0, Infinity) }),
    bending: span ? analyseBending(curves, history.baseForce_kN!, metrics, span) : undefined,
    filterFault: filtered.fault,
  };
}
