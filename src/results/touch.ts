/** Finds where a curve first takes load. */
import { largest } from './series.ts';

export interface TouchOptions {
  /** The forces are readings at their rows, as a test machine's are, rather than means since the row before. */
  readings?: boolean;
  /** The displacement at first touch, where the user has corrected it. */
  touch_mm?: number;
}

/** The last row before the load rises. */
export function findTouch(
  { force_kN: force }: { displacement_mm: number[]; force_kN: number[] },
  { readings }: TouchOptions = {},
): number {
  const peak = largest(force);
  let row = force.findIndex((value) => value > (readings ? 0.02 : 1e-3) * peak) - 1;
  while (readings && row > 0 && force[row] > 1e-3 * peak && force[row - 1] < force[row]) row--;
  return Math.max(row, 0);
}
