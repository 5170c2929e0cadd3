/** The figures of a run, as `summary.json` holds them. Keys carry their unit. */
import { structureMass, type Model, type ModelPart } from '../mesh/model.ts';

import { add, boundsOf, range, scale, type Bounds, type Vec3 } from '../mesh/vector.ts';
import { nodeCountOf, nodesOf } from '../scene/cells.ts';
import { rounded } from '../scene/problems.ts';
import { CODES, Node } from '../shaders/records.ts';
import type { Memory } from '../shaders/struct.ts';
import { analyseCrush, type CrushMetrics } from './crush.ts';
import { energyError, LEDGER, type History } from './history.ts';
import type { Outcome } from './outcome.ts';

import { ratio } from './series.ts';
import type { Stop } from './stop.ts';
import { hourglassShare, isQuasiStatic, judgeTrust, LIMITS, type Trust } from './trust.ts';

const SUMMARY_FORMAT = 1;

/** A part in its last state. All but its mass are null if the device was lost before they could be read. */
export interface PartSummary {
  name: string;
  mass_g: number;
  addedMass_g: number | null;
  bounds_mm: Bounds | null;
  /** Like the bounds, of what has not eroded, unless all has. */
  velocity_m_per_s: Vec3 | null;
  erodedElements: number | null;
  erodedMass_g: number | null;
}

/** What only the step loop knows. */
export interface SolveFacts {
  adapter: string;
  erodedElements: number;
  steps: number;
  solveSeconds: number;
  dispatchesPerStep: number;
  warnings: string[];
  /** Why the run ended early, if it did. */
  stop?: Stop;
  /** For a composite specimen: how it gave way. */
  outcome?: Outcome;
  /** The work of a continuous crush front, which is part of `energy.eroded_J`. */
  crushFront_J?: number;
}

export interface Summary extends SolveFacts {
  format: number;
  status: 'finished' | Stop['status'];
  nodes: number;
  elements: number;
  endTime_ms: number;
  mass_g: number;
  addedMass_g: number;
  crush: CrushMetrics;
  energy: Record<(typeof LEDGER)[number] | 'error', number>;
  trust: Trust;
  parts: PartSummary[];
}

/** The last state: the device's nodes, and each element's thickness in the last frame. */
export interface LastState {
  nodes: Memory;
  thickness: Float32Array;
}

/** Each node's share of a part's eroded elements. It is added to `lost`, which `summariseParts` clears again. */
function weighEroded(
  model: Model,
  { firstElement, elementCount }: ModelPart,
  thickness: Float32Array,
  lost: Float64Array,
) {
  const eroded = range(firstElement, elementCount).filter((element) => thickness[element] < 0);
  for (const element of eroded) {
    for (const node of nodesOf(model, element))
      lost[node] += model.elementMass[element] / nodeCountOf(model.kinds[element]);
  }
  return {
    erodedElements: eroded.length,
    erodedMass_g: eroded.reduce((sum, element) => sum + model.elementMass[element], 0),
  };
}

function summariseParts(model: Model, last?: LastState): PartSummary[] {
  const positions = new Float64Array(3 * model.nodeCount);
  const [counted, lost] = [new Uint8Array(model.nodeCount), new Float64Array(model.nodeCount)];
  return model.parts.map((part) => {
    const { name, mass: mass_g, nodes, nodeMass } = part;
    if (!last)
      return {
        name,
        mass_g,
        addedMass_g: null,
        bounds_mm: null,
        velocity_m_per_s: null,
        erodedElements: null,
        erodedMass_g: null,
      };
    const eroded = weighEroded(model, part, last.thickness, lost);
    const isLeft = mass_g > 0 && eroded.erodedElements < part.elementCount;
    let momentum: Vec3 = [0, 0, 0];
    let [addedMass_g, weight] = [0, 0];
    const attached = nodes.filter((node, i) => {
      const { anchor, offset, velocity, flags, inverseMass } = Node.read(last.nodes, node);
      const before = model.nodeMass[node];
      // What a shared node gains counts towards its first part.
      const gained = before && !counted[node] && inverseMass !== Math.fround(1 / before) ? 1 / inverseMass - before : 0;
      const isLoose = (flags & CODES.LOOSE) !== 0;
      const mass = !isLeft ? nodeMass[i] || 1 : isLoose ? 0 : Math.max(nodeMass[i] + gained - lost[node], 0);
      [counted[node], lost[node], addedMass_g, weight] = [1, 0, addedMass_g + gained, weight + mass];
      for (let axis = 0; axis < 3; axis++)
        positions[3 * node + axis] = model.centre[axis] + anchor[axis] + offset[axis];
      momentum = add(momentum, scale(velocity as Vec3, mass));
      return !isLoose;
    });
    const bounds_mm = boundsOf(positions, attached.length ? attached : nodes);
    return { name, mass_g, addedMass_g, bounds_mm, velocity_m_per_s: scale(momentum, 1 / weight), ...eroded };
  });
}

function energyWarnings(history: History, error: number): string[] {
  const percent = (fraction: number) => `${rounded(100 * fraction)} %`;
  const hourglass = hourglassShare(history);
  const warnings: string[] = [];
  if (error > LIMITS.energy[1]) {
    warnings.push(
      `The energy balance is out by ${percent(error)}, so the forces cannot be trusted. Lower timeStepScale.`,
    );
  }
  if (hourglass > LIMITS.hourglass[0]) {
    warnings.push(`Hourglass energy reaches ${percent(hourglass)} of the internal energy. Use smaller elements.`);
  }
  return warnings;
}

export function summarise(model: Model, history: History, facts: SolveFacts, last?: LastState): Summary {
  const error = energyError(history);
  const parts = summariseParts(model, last);
  const addedMass_g = parts.reduce((sum, part) => sum + (part.addedMass_g ?? 0), model.tieMass);
  const addedMassShare = ratio(addedMass_g, structureMass(model));
  const massWarnings =
    addedMassShare > LIMITS.addedMass[0]
      ? [
          `Mass scaling has added ${rounded(100 * addedMassShare)} % to the mass, which raises inertia forces. Shorten massScaling.timeStep.`,
        ]
      : [];
  const crush = analyseCrush(history, model.gauge.specimen, model.scene.crush.filter).metrics;
  const filterWarnings =
    crush.peakForce_kN < 0.9 * crush.meanForce_kN && history.time_ms.at(-1)! >= model.scene.endTime
      ? [
          `The run is too short for ${crush.filter}, which leaves its peak below its mean force. Set crush.filter to "none".`,
        ]
      : [];
  const ledger = Object.fromEntries(LEDGER.map((name) => [name, history[name].at(-1)!]));
  const { adapter, erodedElements, steps, solveSeconds, dispatchesPerStep, stop, outcome, crushFront_J } = facts;
  return {
    format: SUMMARY_FORMAT,
    status: stop?.status ?? 'finished',
    ...(stop && { stop }),
    ...(outcome && { outcome }),
    adapter,
    nodes: model.nodeCount,
    elements: model.elementCount,
    erodedElements,
    steps,
    endTime_ms: history.time_ms.at(-1)!,
    solveSeconds,
    dispatchesPerStep,
    mass_g: model.mass,
    addedMass_g,
    warnings: [
      ...model.warnings,
      ...facts.warnings,
      ...energyWarnings(history, error),
      ...massWarnings,
      ...filterWarnings,
      ...(stop ? [stop.message] : []),
    ],
    crush,
    energy: { ...ledger, error } as Summary['energy'],
    ...(model.front && { crushFront_J }),
    trust: judgeTrust(history, { quasiStatic: isQuasiStatic(model), addedMassShare, stop }),
    parts,
  };
}
