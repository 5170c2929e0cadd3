/** Whether a run's figures can be used, and why. */
import type { Model } from '../../mesh/model.ts';
import type { CompositeOutcome } from '../composite-outcome.ts';
import type { CrushAnalysis } from '../crush.ts';
import type { Folding } from '../folding.ts';
import type { History } from '../history.ts';
import type { Outcome } from '../outcome.ts';
import type { ThinlyMeshed } from '../solid-walls.ts';
import type { Stop } from '../stop.ts';
import { VERDICTS, type TrustCheck, type Verdict } from './check.ts';
import { checkBalance, checkContactEnergy } from './energy.ts';
import { checkCrossed, checkErodedPlies, checkFolds, checkSolidWalls, checkTotalBias } from './mesh.ts';
import { checkAddedMass, checkBaseForce, checkInertia, checkRateLaw } from './pace.ts';
import { checkEnding, checkInput, checkLeftOut, checkTouched } from './test.ts';

export interface Trust {
  /** The worst of the checks. */
  verdict: Verdict;
  checks: TrustCheck[];
}

/** What is not known until the run has ended. */
export interface Findings {
  analysis: CrushAnalysis;
  addedMassShare: number;
  outcome?: Outcome;
  folding?: Folding;
  composite?: CompositeOutcome;
  thinlyMeshed?: ThinlyMeshed;
  /** What the solve itself has put in doubt, such as a preload that did not settle. */
  doubts?: string[];
  /** The shells that have passed through another. */
  crossed: number[];
  stop?: Stop;
}

const checkStop = (stop?: Stop): TrustCheck[] =>
  stop
    ? [{ name: 'Ended early', verdict: stop.status === 'diverged' ? 'unsound' : 'doubtful', reason: stop.message }]
    : [];

function checkFindings(model: Model, history: History, findings: Findings, inertia: TrustCheck): TrustCheck[] {
  const { analysis, outcome, folding, composite, thinlyMeshed, crossed, stop } = findings;
  return [
    ...checkBaseForce(model, history, analysis),
    ...(folding ? [...checkFolds(folding), ...checkTotalBias(folding, inertia)] : []),
    ...checkSolidWalls(thinlyMeshed),
    ...checkErodedPlies(model, history, composite),
    ...checkCrossed(model, crossed),
    ...(stop ? [] : [...checkTouched(model, history), ...checkEnding(model, history, analysis, outcome, folding)]),
  ];
}

/** Without `findings`, it judges a run so far. */
export function judgeTrust(model: Model, history: History, findings?: Findings): Trust {
  const inertia = checkInertia(model, history, findings?.folding !== undefined);
  const checks = [
    ...checkStop(findings?.stop),
    ...checkBalance(history),
    ...(findings ? [checkAddedMass(model, findings.addedMassShare)] : []),
    inertia,
    ...checkContactEnergy(history),
    ...checkRateLaw(model),
    ...(findings ? checkFindings(model, history, findings, inertia) : []),
    ...checkInput([...model.inputDoubts, ...(findings?.doubts ?? [])]),
    ...checkLeftOut(model),
  ];
  return { verdict: VERDICTS[Math.max(...checks.map(({ verdict }) => VERDICTS.indexOf(verdict)))], checks };
}
