/** Reads a force curve by the depth from first touch. */
import type { History, SIDE_FORCES } from './history.ts';
import { endOfFirstPeak } from './landmarks.ts';
import { firstAtLeast, integrate, interpolate, largest } from './series.ts';
import { findStroke } from './stroke.ts';
import { findTouch, type TouchOptions } from './touch.ts';

export type ForceHistory = Pick<History, 'time_ms' | 'displacement_mm' | 'force_kN' | (typeof SIDE_FORCES)[number]>;

export class Travel {
  readonly touch: number;
  readonly depth: number[];
  /** Each row's mean force since the one before, and the work of that from first touch. */
  readonly means: number[];
  readonly work: number[];
  readonly stroke;

  constructor(
    private readonly history: ForceHistory,
    private readonly options: TouchOptions,
    elementSize?: number,
  ) {
    const { displacement_mm, force_kN } = history;
    this.touch = findTouch(history, options);
    this.depth = displacement_mm.map((displacement) => displacement - displacement_mm[this.touch]);
    this.means = options.readings
      ? force_kN.map((force, row) => (force + force_kN[Math.max(row - 1, 0)]) / 2)
      : force_kN;
    this.work = this.workOf(this.means);
    this.stroke = findStroke(this.depth, this.means, this.touch, options.readings, elementSize);
  }

  get deepest(): number {
    return this.stroke.reached[this.stroke.last];
  }

  workOf(force: number[]): number[] {
    const work = integrate(this.depth, force);
    return work.map((total, row) => (row > this.touch ? total - work[this.touch] : 0));
  }

  /** The row at which the stroke first reaches `depth`. */
  private rowAt(depth: number): number {
    return Math.max(firstAtLeast(this.stroke.reached, depth), this.touch);
  }

  valueAt(values: number[], depth: number): number {
    const row = this.rowAt(depth);
    if (row === this.touch) return values[row];
    return interpolate(this.depth.slice(row - 1, row + 1), values.slice(row - 1, row + 1), depth);
  }

  workAt = (depth: number): number => {
    const { force_kN } = this.history;
    const row = this.rowAt(depth);
    const force = this.options.readings ? (force_kN[row] + this.valueAt(force_kN, depth)) / 2 : force_kN[row];
    return this.work[row] - force * (this.depth[row] - depth);
  };

  /** The largest force between two depths, which may fall between rows. What comes before first touch is no peak. */
  peakOf(force: number[], from: number, to: number): number {
    const { reached } = this.stroke;
    const edges = [from, to].filter((depth) => depth > 0 && depth < this.deepest);
    const inside = force.filter((_, row) => row >= this.touch && reached[row] >= from && reached[row] <= to);
    return Math.max(0, ...edges.map((depth) => this.valueAt(force, depth)), largest(inside));
  }

  firstPeakOf(force: number[]): number {
    const work = this.workOf(force);
    let row = this.rowAt(endOfFirstPeak((depth) => this.valueAt(work, depth), this.deepest));
    // Between rows that are far apart, the force only seems to be level.
    while (force[row + 1] > force[row]) row++;
    return this.peakOf(force, 0, this.stroke.reached[row]);
  }
}
