/** The figures of three-point bending. */
import type { CrushCurves, CrushMetrics } from './crush.ts';
import { interpolate, ratio } from './series.ts';

export interface BendingMetrics {
  /** Under the punch: a quarter of the peak force times the span. */
  peakMoment_Nm: number;
  /** The slope from 10 to 40 % of the first peak. Null where inertia sets that rise, as it does in an impact. */
  stiffness_kN_per_mm: number | null;
}

/** In a rise that is static, the supports carry the punch's force to within this share. */
const STATIC = 0.1;

export function analyseBending(
  { stroke_mm, filteredForce_kN: force }: CrushCurves,
  baseForce: number[],
  { peakForce_kN, initialPeakForce_kN }: CrushMetrics,
  span: number,
): BendingMetrics {
  const [low, high] = [0.1, 0.4].map((share) => {
    const level = share * initialPeakForce_kN;
    const row = Math.max(
      force.findIndex((value) => value >= level),
      1,
    );
    const at = (values: number[]) => interpolate(force.slice(row - 1, row + 1), values.slice(row - 1, row + 1), level);
    return { level, stroke: at(stroke_mm), base: at(baseForce) };
  });
  const isStatic = Math.abs(high.base - high.level) < STATIC * high.level;
  return {
    peakMoment_Nm: (peakForce_kN * span) / 4,
    stiffness_kN_per_mm: isStatic ? ratio(high.level - low.level, high.stroke - low.stroke) : null,
  };
}
