/** The figures of a run, as `summary.json` holds them. Keys carry their unit. */
import type { Backend } from '../gpu/device.ts';
import { structureMass, type Model } from '../mesh/model.ts';
import { rounded } from '../scene/problems.ts';
import { CODES } from '../shaders/records.ts';
import type { Memory } from '../shaders/struct.ts';
import { findAbsorbers, specimenOf } from './absorbers.ts';
import type { BendingMetrics } from './bending.ts';
import { judgeComposite } from './composite-outcome.ts';
import { findCrossedShells, findMirrorCrossings } from './crossings.ts';
import { analyseCrush, type CrushMetrics } from './crush.ts';
import { measureFolding } from './folding.ts';
import { fieldOf, type Frame, type Geometry } from './frames.ts';
import { energyError, LEDGER, type History } from './history.ts';
import type { ImpactMetrics } from './impact.ts';
import { judgeOutcome, type Outcome } from './outcome.ts';
import { summariseParts, type PartSummary } from './part-summary.ts';
import { ratio } from './series.ts';
import { findThinlyMeshed } from './solid-walls.ts';
import type { Stop } from './stop.ts';
import { ENERGY_ERROR, HOURGLASS, hourglassShare } from './verdict/energy.ts';
import { ADDED_MASS } from './verdict/pace.ts';
import { judgeTrust, type Trust } from './verdict/trust.ts';

const SUMMARY_FORMAT = 1;

/** What only the step loop knows. */
export interface SolveFacts {
  adapter: string;
  /** Absent from the runs of releases that had only WebGPU. */
  backend?: Backend;
  erodedElements: number;
  steps: number;
  solveSeconds: number;
  dispatchesPerStep: number;
  warnings: string[];
  /** Why the run ended early, if it did. */
  stop?: Stop;
  /** The work of a continuous crush front, which is part of `energy.eroded_J`. */
  crushFront_J?: number;
}

export interface Summary extends SolveFacts {
  format: number;
  status: 'finished' | Stop['status'];
  /** What became of a specimen that is crushed or bent. */
  outcome?: Outcome;
  nodes: number;
  elements: number;
  endTime_ms: number;
  mass_g: number;
  addedMass_g: number;
  /** With the parts whose mass the SEA counts. */
  crush: CrushMetrics & { parts: string[] };
  /** Where a free mass strikes, and where a beam is bent between two rollers. */
  impact?: ImpactMetrics;
  bending?: BendingMetrics;
  energy: Record<(typeof LEDGER)[number] | 'error', number>;
  trust: Trust;
  parts: PartSummary[];
}

/** What is read from the device at the end. */
export interface LastState {
  nodes: Memory;
  geometry: Geometry;
  frames: Frame[];
  /** The clock's word for why the platen ended the run. */
  finish: number;
  /** By part, in mJ, where it decides which parts the SEA counts. */
  work?: Map<string, number>;
}

function numericalWarnings(model: Model, history: History, addedMassShare: number): string[] {
  const percent = (fraction: number) => `${rounded(100 * fraction)} %`;
  const error = energyError(history);
  const hourglass = hourglassShare(history);
  const warnings = [
    error > ENERGY_ERROR[1] &&
      `The energy balance is out by ${percent(error)}, so the forces cannot be trusted. Lower timeStepScale.`,
    hourglass > HOURGLASS[0] &&
      `Hourglass energy reaches ${percent(hourglass)} of the internal energy. Use smaller elements.`,
    addedMassShare > ADDED_MASS[0] &&
      !model.gauge.specimen.loading!.isSlow &&
      `Mass scaling has added ${percent(addedMassShare)} to the mass, which raises inertia forces. Shorten massScaling.timeStep.`,
  ];
  return warnings.filter((warning) => warning !== false);
}

/** `facts.doubts` are those of its warnings that put the figures in doubt. */
export function summarise(
  model: Model,
  history: History,
  facts: SolveFacts & { doubts?: string[] },
  last?: LastState,
): Summary {
  const {
    adapter,
    backend,
    erodedElements,
    steps,
    solveSeconds,
    dispatchesPerStep,
    stop,
    crushFront_J = 0,
    doubts,
  } = facts;
  const parts = summariseParts(
    model,
    last && { nodes: last.nodes, thickness: fieldOf(last.geometry, last.frames.at(-1)!) },
  );
  const addedMass_g = parts.reduce((sum, part) => sum + (part.addedMass_g ?? 0), model.tieMass);
  const addedMassShare = ratio(addedMass_g, structureMass(model));
  const counted = last?.work ? findAbsorbers(model, last.work, 1000 * crushFront_J) : model.gauge.specimen.parts!;
  const specimen = specimenOf(model, counted);
  const analysis = analyseCrush(history, specimen);
  const { metrics, impact, bending, filterFault } = analysis;

  const composite = last && judgeComposite(model, history, last.geometry, last.frames);
  const folding = last && measureFolding(model, last.geometry, last.frames.at(-1)!);
  const crossed =
    last && !stop
      ? [...findCrossedShells(last.geometry, last.frames), ...findMirrorCrossings(model, last.geometry, last.frames)]
      : [];
  const thinlyMeshed = stop ? undefined : findThinlyMeshed(model, specimen);
  const hasHitBottom =
    last?.finish === CODES.COMPACTED || (last?.finish === CODES.OUT_OF_TRAVEL && model.platen!.isLimitBase);
  const outcome = judgeOutcome({ model, specimen, analysis, last, composite, folding, hasHitBottom, isWhole: !stop });
  const ledger = Object.fromEntries(LEDGER.map((name) => [name, history[name].at(-1)!]));
  return {
    format: SUMMARY_FORMAT,
    status: stop?.status ?? 'finished',
    ...(stop && { stop }),
    ...(outcome && { outcome }),
    adapter,
    backend,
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
      ...(composite?.warning ? [composite.warning] : []),
      ...numericalWarnings(model, history, addedMassShare),
      ...(filterFault && !stop ? [`crush.filter: ${filterFault}. Remove it, and the run takes one that suits.`] : []),
      ...(stop ? [stop.message] : []),
    ],
    crush: { ...metrics, parts: counted },
    ...(impact && { impact }),
    ...(bending && { bending }),
    energy: { ...ledger, error: energyError(history) } as Summary['energy'],
    ...(model.front && { crushFront_J }),
    trust: judgeTrust(model, history, {
      analysis,
      addedMassShare,
      outcome,
      folding,
      composite,
      thinlyMeshed,
      crossed,
      stop,
      doubts,
    }),
    parts,
  };
}
