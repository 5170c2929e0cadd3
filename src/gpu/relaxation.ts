/**
 * Dynamic relaxation, after Underwood, in Computational Methods for Transient Analysis (1983) 245: with time held at 0,
 * the model is damped critically at the frequency that Rayleigh's quotient gives for its displacement so far. The host
 * acts only between whole batches of steps, so the result does not depend on timing.
 */
import { ownMasses, type Model } from '../mesh/model.ts';
import { Body } from '../shaders/constraints/body-records.ts';
import { Impulse, Wall } from '../shaders/nodes/wall-records.ts';
import { Clock, CODES, LONGEST_PERIOD, Node, Settings, Variant } from '../shaders/records.ts';
import type { Memory } from '../shaders/struct.ts';
import type { Packed } from './pack.ts';
import type { Report, Solver } from './solver.ts';

const STILL = [0, 0, 0];

/** Enough to still any fast mode within a few batches. More would only make the slow ones creep. */
const mostDamping = ({ timeStep }: Model) => 8 / (LONGEST_PERIOD * timeStep);

/** One variant's way to rest. */
class Settling {
  /** The kinetic energy left, over its peak. */
  left = 1;
  steps = 0;
  private peak = 0;
  private supplied = 0;
  private time = 0;
  private readonly weights: Float64Array;
  /** The device keeps no rotations, so they are added up from the spins between batches. */
  private readonly rotations: Float64Array;

  constructor(readonly model: Model) {
    this.weights = ownMasses(model);
    this.rotations = new Float64Array(3 * model.nodeCount);
  }

  get isDone(): boolean {
    const { relaxation } = this.model.scene;
    return !relaxation || this.left <= relaxation.tolerance || this.steps >= relaxation.mostSteps;
  }

  /** Returns the damping for the next batch. */
  take({ samples, state, outOfRoom }: Report, nodes: Memory): number {
    const fresh = samples.filter(({ steps }) => steps > this.steps);
    for (const { externalWork, dampingWork } of fresh) this.supplied += externalWork - dampingWork;
    const kinetic = Math.max(...fresh.map((sample) => sample.kinetic));
    this.peak = Math.max(this.peak, kinetic);
    if (fresh.length) this.left = this.peak && kinetic / this.peak;
    this.steps = state.failure !== CODES.NONE || outOfRoom ? Infinity : state.steps;

    const { positions, centre, nodeInertia } = this.model;
    const span = state.time[0] + state.time[1] - this.time;
    this.time += span;
    let meanSquare = 0;
    this.weights.forEach((mass, node) => {
      const { anchor, offset, spin } = Node.read(nodes, node);
      for (let axis = 0, at = 3 * node; axis < 3; axis++, at++) {
        this.rotations[at] += spin[axis] * span;
        meanSquare +=
          mass * (centre[axis] - positions[at] + anchor[axis] + offset[axis]) ** 2 +
          nodeInertia[node] * this.rotations[at] ** 2;
      }
    });
    const stored = Math.max(this.supplied - (fresh.at(-1)?.kinetic ?? 0), 0);
    return Math.min(2 * Math.sqrt((2 * stored) / (meanSquare || 1e-30)), mostDamping(this.model));
  }
}

/** Gives every node and body of the variants that relax its initial velocity, or none. */
async function setMoving(solver: Solver, packed: Packed, relaxes: boolean[], moving: boolean): Promise<void> {
  await solver.edit('nodes', (nodes) =>
    packed.places.forEach(({ firstNode }, variant) => {
      const end = packed.places[variant + 1]?.firstNode ?? packed.nodeCount;
      for (let node = firstNode; relaxes[variant] && node < end; node++) {
        const { velocity, spin } = Node.read(packed.nodes, node);
        Node.write(nodes, node, moving ? { velocity, spin } : { velocity: STILL, spin: STILL });
      }
    }),
  );
  await solver.edit('bodies', (bodies) => {
    for (const { variant, firstBody, bodyCount } of packed.linkages) {
      for (let body = firstBody; relaxes[variant] && body < firstBody + bodyCount; body++) {
        const initial = Body.read(packed.bodies, body);
        for (const field of ['coarseVelocity', 'fineVelocity', 'spin', 'angularMomentum'] as const) {
          Body.write(bodies, body, { [field]: moving ? initial[field] : STILL });
        }
      }
    }
  });
  await solver.edit('walls', (walls) => {
    walls.words.set(packed.walls.words);
    for (let wall = 0; !moving && wall < packed.wallCount; wall++)
      Wall.write(walls, wall, { speed: [0, 0], inverseMass: 0 });
  });
}

/** Brings the variants that ask for it to rest, and starts all clocks again. Returns each one's `left`, or 0. */
export async function relax(
  solver: Solver,
  packed: Packed,
  models: Model[],
  isStopped: () => boolean,
): Promise<number[]> {
  const settlings = models.map((model) => new Settling(model));
  const relaxes = settlings.map(({ isDone }) => !isDone);
  const damping = models.map(mostDamping);
  await setMoving(solver, packed, relaxes, false);

  for (let slots = 0; settlings.some(({ isDone }) => !isDone) && !isStopped();) {
    await solver.edit('settings', (settings) =>
      damping.forEach((massDamping, variant) =>
        Settings.write(settings, variant, { massDamping, relaxing: 1, endTime: 1e30, stepLimit: CODES.NONE }),
      ),
    );
    await solver.edit('variants', (variants) =>
      settlings.forEach(
        ({ isDone }, variant) =>
          isDone && Variant.write(variants, variant, { hold: Variant.read(variants, variant).hold | CODES.ENDED }),
      ),
    );
    // A batch grows with the time so far, so that it spans more than a turning point of a slow swing.
    const reports: Report[][] = [];
    for (const end = slots + Math.max(slots / 8, 1); slots < end && !isStopped(); slots += LONGEST_PERIOD) {
      reports.push(await solver.advance(LONGEST_PERIOD));
    }
    for (const [variant, settling] of settlings.entries()) {
      if (settling.isDone || !reports.length) continue;
      const report = { ...reports.at(-1)![variant], samples: reports.flatMap((batch) => batch[variant].samples) };
      damping[variant] = settling.take(report, await solver.readNodes(variant));
    }
  }

  await setMoving(solver, packed, relaxes, true);
  await solver.edit('impulses', (impulses) => impulses.words.set(Impulse.allocate(packed.wallCount).words));
  await solver.edit('clocks', (clocks) =>
    models.forEach((_, variant) => Clock.write(clocks, variant, Clock.read(packed.clocks, variant))),
  );
  await solver.edit('settings', (settings) =>
    models.forEach((_, variant) => {
      const { massDamping, endTime, stepLimit } = Settings.read(packed.settings, variant);
      Settings.write(settings, variant, { massDamping, endTime, stepLimit, relaxing: 0 });
    }),
  );
  await solver.edit('variants', (variants) =>
    models.forEach((_, variant) => {
      const hold = Variant.read(variants, variant).hold & ~CODES.ENDED;
      Variant.write(variants, variant, {
        hold,
        slots: 0,
        fullSlots: 0,
        evenStepBits: CODES.NONE,
        oddStepBits: CODES.NONE,
      });
    }),
  );
  return settlings.map(({ left }, variant) => (relaxes[variant] ? left : 0));
}
