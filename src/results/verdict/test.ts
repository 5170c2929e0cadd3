/** Whether the run was the test that was meant: all there, loaded, and carried far enough but not too far. */
import type { Model } from '../../mesh/model.ts';
import { rounded } from '../../scene/problems.ts';
import type { CrushAnalysis } from '../crush.ts';
import type { Folding } from '../folding.ts';
import type { History } from '../history.ts';
import type { Outcome } from '../outcome.ts';
import type { TrustCheck } from './check.ts';

/** In half folds: the stroke under which the first peak decides the mean force, and one that is enough. */
const SHORT_STROKE = 3.5;
const AMPLE_STROKE = 5;
/** A rig has made its stroke at this share of it. */
const REACHED = 0.98;
/** A striker is still loaded at this share of the mean force. */
const LOADED = 0.05;

/** A likely slip or an input that has no effect leaves a model that runs well, and is not the one that was meant. */
export function checkInput(doubts: string[]): TrustCheck[] {
  if (!doubts.length) return [];
  const others = doubts.length > 1 ? ` The warnings have ${doubts.length - 1} more.` : '';
  return [{ name: 'Input', verdict: 'doubtful', reason: doubts[0] + others }];
}

export function checkLeftOut({ scene: { leftOut } }: Model): TrustCheck[] {
  if (!leftOut.length) return [];
  const reason = `It was run without ${leftOut.join(', ')}, so it is not the model that its file describes. Replace each, and take it out of leftOut.`;
  return [{ name: 'Left out', verdict: 'unsound', reason }];
}

/** For a run that has reached its end. */
export function checkTouched({ gauge, walls }: Model, { force_kN }: History): TrustCheck[] {
  const { wall, contact } = gauge.force;
  if ((wall === undefined && !contact) || force_kN.some(Boolean)) return [];
  const striker = wall === undefined ? 'the impactor' : `"${walls[wall].name}"`;
  const reason = `Nothing was touched: ${striker} took no force. Check the sign of the speed, the gap and the end time, or name another in crush.`;
  return [{ name: 'Load', verdict: 'unsound', reason }];
}

function endingFault(history: History, { metrics, impact }: CrushAnalysis, outcome?: Outcome): string | undefined {
  const speedLeft = impact?.residualSpeed_m_per_s ?? 0;
  if (outcome === 'bottomed-out') {
    const { densificationStroke_mm: dense, stroke_mm } = metrics;
    const left = speedLeft > 0 ? `, with ${rounded(speedLeft)} m/s left` : '';
    const figures =
      dense === null ? '' : ` The figures include its densification: for the absorber's own, end the stroke there.`;
    return `The specimen bottomed out at ${rounded(dense ?? stroke_mm)} mm${left}.${figures} To absorb more, make it longer or stronger.`;
  }
  const lately = history.force_kN.slice(-Math.ceil(history.force_kN.length / 10));
  if (outcome !== 'not-stopped' || lately.every((force) => force <= LOADED * metrics.meanForce_kN)) return undefined;
  return `The mass was not stopped: the run ended under load, with ${rounded(speedLeft)} m/s left. Lengthen endTime, or use a drop rig, which ends by itself.`;
}

export function checkEnding(
  model: Model,
  history: History,
  analysis: CrushAnalysis,
  outcome?: Outcome,
  folding?: Folding,
): TrustCheck[] {
  const fault = endingFault(history, analysis, outcome);
  if (fault) return [{ name: 'End of the test', verdict: 'doubtful', reason: fault }];
  const { stroke_mm } = analysis.metrics;
  const { rig } = model.scene;
  const travel = history.displacement_mm.at(-1)!;
  if (rig && rig.type !== 'drop' && !analysis.impact && travel < REACHED * rig.stroke!) {
    const reason = `The run ended after ${rounded(travel)} of its ${rounded(rig.stroke!)} mm. Remove the end time or the limit on its steps.`;
    return [{ name: 'End of the test', verdict: 'doubtful', reason }];
  }
  // A mass that has been stopped has had all the stroke that it takes.
  const isDriven = !analysis.impact && model.gauge.specimen.loading!.kind === 'crush';
  if (!folding || !isDriven || stroke_mm >= SHORT_STROKE * folding.halfFold) return [];
  const finding = `A stroke of ${rounded(stroke_mm)} mm is under two whole folds, so the mean force and the SEA are not those of a steady crush.`;
  const mend = `For those, crush at least ${Math.ceil(AMPLE_STROKE * folding.halfFold)} mm.`;
  return [{ name: 'Stroke', verdict: 'doubtful', reason: `${finding} ${mend}` }];
}
