/** A calibration's trials, as they are kept. */
import { toCsv } from '../results/csv.ts';
import { toleranceOf, type Calibration, type Fit, type Trial } from './calibrate.ts';
import { describeCalibration } from './findings.ts';
import { STUDY_FORMAT, typed, valuesByPath } from './sweep-table.ts';
import { FIGURES, type Target } from './targets.ts';

const keyOf = ({ kind }: Target) => (kind === 'curve' ? 'curveStroke_mm' : FIGURES[kind].key);

/** What `calibration.json` holds. */
export function recordOf(fit: Fit, calibration: Calibration) {
  const describe = (trial: Trial) => ({
    ...{ round: trial.round, values: valuesByPath(fit, trial), fault: trial.fault, cause: trial.cause },
    results: trial.misses?.map(({ value, error }, i) => ({ [keyOf(fit.targets[i])]: value, error })),
  });
  const { status, best, trials } = calibration;
  return {
    ...{ format: STUDY_FORMAT, status, findings: describeCalibration(fit, calibration) },
    targets: fit.targets.map((target) => ({
      ...(target.kind === 'curve' ? { curve: target.test.name } : { [keyOf(target)]: target.value }),
      tolerance: toleranceOf(fit, target),
    })),
    best: best ? describe(best) : null,
    trials: trials.map(describe),
  };
}

export function trialsCsv(fit: Fit, calibration: Calibration): string {
  const heads = fit.targets.flatMap((target) => [keyOf(target), `${target.kind}Error_percent`]);
  const rows = calibration.trials.map(({ round, values, misses, fault }) => [
    ...[round, ...values.map(typed)],
    ...fit.targets.flatMap((_, i) => [misses?.[i].value, misses && 100 * misses[i].error]),
    fault ?? 'finished',
  ]);
  return toCsv(['round', ...fit.parameters.map(({ path }) => path), ...heads, 'status'], rows);
}
