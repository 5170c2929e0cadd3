/** Turns the device's samples into curves, carrying the long totals in f64. */
import type { Sample } from '../gpu/samples.ts';
import { initialKineticEnergy } from '../mesh/launch.ts';
import type { Model } from '../mesh/model.ts';
import { dot } from '../mesh/vector.ts';
import { TALLIED } from '../shaders/records.ts';
import { probeColumns, probeValues, withImpulsesOf } from './probes.ts';

/** Where the energy is. These add up to the first kinetic energy plus `external_J`. */
export const STORES = ['kinetic_J', 'internal_J', 'hourglass_J', 'contact_J', 'damping_J', 'eroded_J'] as const;
export const LEDGER = [...STORES, 'external_J'] as const;
export const MEASURED = ['time_ms', 'displacement_mm', 'force_kN', ...LEDGER] as const;

/** The crush force's parts across the crush, and the force on the base where the model has one. */
export const SIDE_FORCES = ['lateralForce1_kN', 'lateralForce2_kN', 'baseForce_kN'] as const;
type SideForce = (typeof SIDE_FORCES)[number];

/** What a run measures. A force is the mean over the interval that ends at its row. */
export type History = Record<(typeof MEASURED)[number], number[]> &
  Partial<Record<SideForce, number[]>> & {
    /** By column, such as `tip.vz_m_per_s`, if the scene has probes. */
    probes?: Record<string, number[]>;
  };

/** Every curve of a history, by its column. */
export const curvesOf = ({ probes, ...measured }: History): Record<string, number[]> => ({ ...measured, ...probes });

/** From N and mJ. */
const KILO = 1000;

export class HistoryRecorder {
  readonly history: History = Object.fromEntries(MEASURED.map((name) => [name, [] as number[]])) as Omit<
    History,
    'probes'
  >;
  private readonly totals = Object.fromEntries(TALLIED.map((name) => [name, 0])) as Record<
    (typeof TALLIED)[number],
    number
  >;
  private last = { steps: 0, impulse: 0, time: 0, sideImpulses: {} as Partial<Record<SideForce, number>> };
  /** The state before the first step, and at the last row. */
  private first?: Sample;
  private before?: Sample;
  private readonly passed: Sample[] = [];

  constructor(private readonly model: Model) {
    for (const name of MEASURED) this.history[name].push(name === 'kinetic_J' ? initialKineticEnergy(model) / KILO : 0);
    for (const name of SIDE_FORCES) if (name !== 'baseForce_kN' || model.gauge.base) this.history[name] = [0];
    if (model.probes.length)
      this.history.probes = Object.fromEntries(probeColumns(model.probes).map((name) => [name, [0]]));
  }

  /** What a preload has stored counts as put in before the start. */
  private begin(sample: Sample): void {
    const { history, model } = this;
    this.first = this.before = sample;
    this.totals.externalWork = sample.internal + sample.hourglass + sample.eroded;
    const stored = {
      internal_J: sample.internal,
      hourglass_J: sample.hourglass,
      eroded_J: sample.eroded,
      external_J: this.totals.externalWork,
    };
    for (const [name, energy] of Object.entries(stored)) history[name as keyof typeof stored][0] = energy / KILO;
    const values = probeValues(model.probes, sample);
    Object.values(history.probes ?? {}).forEach((curve, i) => (curve[0] = values[i]));
  }

  /** The work of a continuous crush front, in J. The ledger counts it as eroded. */
  get crushEnergy(): number {
    return this.totals.crushWork / KILO;
  }

  private tally(sample: Sample): void {
    for (const name of TALLIED) this.totals[name] += sample[name];
  }

  /** Since the start. */
  private sideImpulses({ walls }: Sample): Record<SideForce, number> {
    const { force, base } = this.model.gauge;
    const { lateralImpulse1, lateralImpulse2, reactionImpulse } = this.totals;
    return {
      lateralForce1_kN: force.sign * lateralImpulse1,
      lateralForce2_kN: force.sign * lateralImpulse2,
      baseForce_kN: (base?.walls ?? []).reduce((sum, wall) => sum + walls[wall].impulse, -reactionImpulse),
    };
  }

  /** Counts a sample towards the next row. */
  pass(sample: Sample): void {
    this.tally(sample);
    this.passed.push(sample);
  }

  add(sample: Sample): void {
    if (!this.first) return this.begin(sample);
    // A variant that is waiting or has ended repeats itself.
    if (sample.steps <= this.last.steps) return;
    const { totals, model } = this;
    this.tally(sample);

    let { kinetic } = sample;
    let { contactWork, externalWork } = totals;
    model.walls.forEach(({ mass, direction, speedCurve }, i) => {
      const { speed, travel, impulse, slipWork } = sample.walls[i];
      if (speedCurve) return void (externalWork += slipWork);
      kinetic += 0.5 * (mass ?? 0) * speed ** 2;
      contactWork += slipWork;
      externalWork += mass === undefined ? impulse * speed : mass * dot(model.scene.gravity, direction) * travel;
    });

    const { force, displacement } = model.gauge;
    const impulse = force.sign * (force.wall === undefined ? totals.reactionImpulse : sample.walls[force.wall].impulse);
    const row: Record<(typeof MEASURED)[number], number> = {
      time_ms: sample.time,
      displacement_mm:
        displacement.wall === undefined
          ? (sample.trackedTravel - this.first.trackedTravel) / Math.max(displacement.nodes.length, 1)
          : sample.walls[displacement.wall].travel,
      force_kN: (impulse - this.last.impulse) / (sample.time - this.last.time) / KILO,
      kinetic_J: kinetic / KILO,
      internal_J: sample.internal / KILO,
      hourglass_J: sample.hourglass / KILO,
      contact_J: contactWork / KILO,
      damping_J: totals.dampingWork / KILO,
      eroded_J: (sample.eroded + totals.crushWork) / KILO,
      external_J: externalWork / KILO,
    };
    const sideImpulses = this.sideImpulses(sample);
    // Adding 0 leaves no negative zero, which JSON would lose.
    const sideForces = SIDE_FORCES.map(
      (name) => (sideImpulses[name] - (this.last.sideImpulses[name] ?? 0)) / (sample.time - this.last.time) / KILO + 0,
    );
    this.last = { steps: sample.steps, impulse, time: sample.time, sideImpulses };
    const probed = probeValues(model.probes, withImpulsesOf(this.passed.splice(0), model.probes, sample), this.before);
    this.before = sample;
    // The last step of a run that diverged may hold anything.
    if (![...Object.values(row), ...sideForces, ...probed].every(Number.isFinite)) return;
    for (const name of MEASURED) this.history[name].push(row[name]);
    SIDE_FORCES.forEach((name, i) => this.history[name]?.push(sideForces[i]));
    Object.values(this.history.probes ?? {}).forEach((curve, i) => curve.push(probed[i]));
  }
}

/** The energy that the ledger holds at a row, and the energy that has been put in. */
export function energyBalance(history: History, row: number): { total: number; supplied: number } {
  const total = STORES.reduce((sum, name) => sum + history[name][row], 0);
  return { total, supplied: history.kinetic_J[0] + history.external_J[row] };
}

/** The largest imbalance over the run, as a fraction of the largest total energy. */
export function energyError(history: History): number {
  let [imbalance, largestTotal] = [0, 0];
  history.time_ms.forEach((_, row) => {
    const { total, supplied } = energyBalance(history, row);
    imbalance = Math.max(imbalance, Math.abs(total - supplied));
    largestTotal = Math.max(largestTotal, total);
  });
  return largestTotal > 0 ? imbalance / largestTotal : 0;
}
