/** What the striker of an impact goes through. */
import type { Loading } from '../mesh/model.ts';
import { integrate, ratio } from './series.ts';
import type { ForceHistory } from './travel.ts';

/** Standard gravity, in m/s2. */
const G = 9.80665;

export interface ImpactMetrics {
  /** The filtered peak force over the striker's weight. */
  peakDeceleration_g: number;
  /** Over the time from first touch to the end of the stroke. */
  meanDeceleration_g: number;
  /** Onwards at the end, if it was not stopped, and else back. */
  residualSpeed_m_per_s: number;
  reboundSpeed_m_per_s: number;
}

/** `touch` and `last` are the rows at which the stroke begins and ends. The peak is in kN. */
export function analyseImpact(
  { time_ms, force_kN }: ForceHistory,
  { mass, speed, gravity }: NonNullable<Loading['striker']>,
  { touch, last, peak }: { touch: number; last: number; peak: number },
): ImpactMetrics {
  const inG = (force: number) => (1e6 * force) / (mass * G);
  const impulse = integrate(time_ms, force_kN);
  const speeds = impulse.map((total, row) => speed + gravity * time_ms[row] - (1000 * total) / mass);
  const rebound = speeds.reduce((most, onwards, row) => (row > touch ? Math.max(most, -onwards) : most), 0);
  // Gravity may bring a mass down again, and a sled rings after it has left the wall.
  const leaving = gravity > 0 ? rebound : Math.max(-speeds.at(-1)!, 0);
  return {
    peakDeceleration_g: inG(peak),
    meanDeceleration_g: inG(ratio(impulse[last] - impulse[touch], time_ms[last] - time_ms[touch])),
    residualSpeed_m_per_s: rebound > 0 ? 0 : speeds.at(-1)!,
    reboundSpeed_m_per_s: leaving,
  };
}
