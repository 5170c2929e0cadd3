/** A calibration's result in words, with what to do if nothing fits. */
import { formatFigure } from '../report/table.ts';
import { rounded } from '../scene/problems.ts';
import { matches, toleranceOf, type Calibration, type Fit, type Trial } from './calibrate.ts';
import { labelsOf, withUnit } from './parameters.ts';
import { describeFigure, describeMiss, describeTarget } from './targets.ts';

/** What a trial gave. */
export const describeTrial = ({ targets }: Fit, { misses = [], fault, cause }: Trial) =>
  [...misses.map((miss, i) => describeMiss(targets[i], miss)), cause ? `${fault}: ${cause}` : fault]
    .filter(Boolean)
    .join(', ');

const describeRun = ({ verdict, outcome }: Trial) =>
  verdict ? `Its run is ${verdict}${outcome ? `, and its outcome is ${outcome}` : ''}. ` : '';

export const describeAim = (fit: Fit) =>
  fit.targets
    .map((target) => `${describeTarget(target)} within ${rounded(100 * toleranceOf(fit, target))} %`)
    .join(' and ');

function advise(fit: Fit, { trials, outOfRounds }: Calibration, best: Trial): string[] {
  const labels = labelsOf(fit.parameters);
  const sound = trials.filter(({ fault }) => !fault);
  const errors = sound.map(({ misses }) => misses![0].error);
  const isOneFigure = fit.targets.length === 1 && fit.targets[0].kind !== 'curve';
  const more = outOfRounds ? ['The search ran out of rounds. Allow it more.'] : [];
  if (isOneFigure && Math.min(...errors) < 0 && Math.max(...errors) > 0)
    return [
      'Runs fall on both sides of the target, but none on it. Loosen the tolerance, or narrow the range.',
      ...more,
    ];
  if (isOneFigure && errors.length > 1 && Math.max(...errors) - Math.min(...errors) < 1e-4)
    return [`Changing ${labels.join(' and ')} makes no difference. Fit something else.`];

  const ends = fit.parameters.flatMap(({ span }, i) => {
    if (Math.abs(best.point[i] - 0.5) < 0.48) return [];
    const [end, way, value] = best.point[i] > 0.5 ? ['upper', 'above', span!.high] : ['lower', 'below', span!.low];
    return `Widen the ${end} end of ${labels[i]}, ${way} ${withUnit(value, span!)}.`;
  });
  if (ends.length) return ends;
  return [
    'The nearest run is inside the range, so a wider one is unlikely to help. Fit another parameter, or loosen the tolerance.',
    ...more,
  ];
}

/** A heading, then sentences. */
export function describeCalibration(fit: Fit, calibration: Calibration): string[] {
  const { status, trials, best } = calibration;
  const gives = (trial: Trial) => `${trial.name} gives ${describeTrial(fit, trial)}`;
  const rounds = trials.at(-1)?.round ?? 0;
  const effort = `${trials.length} runs in ${rounds} ${rounds === 1 ? 'round' : 'rounds'}`;
  if (status === 'fitted')
    return [
      `Fitted: ${best!.name}`,
      `It gives ${describeTrial(fit, best!)}.`,
      `${describeRun(best!)}It took ${effort}.`,
    ];
  const nearest = best ? [`Nearest: ${gives(best)}.`] : [];
  if (status === 'stopped') return [`Stopped after ${effort}, with no fit yet`, ...nearest];

  const sound = trials.filter(({ fault }) => !fault);
  const spans = fit.targets.flatMap(({ kind }, i) => {
    if (kind === 'curve' || !best) return [];
    const values = sound.map(({ misses }) => misses![i].value);
    const span = [Math.min(...values), Math.max(...values)].map(formatFigure).join(' to ');
    return `The range gave ${describeFigure(kind, span)}.`;
  });
  const faults = [...new Set(trials.flatMap(({ fault }) => fault ?? []))].join(' or ');
  const unsound = trials.filter((trial) => matches(fit, trial)).map(gives);
  return [
    `No fit: no value tried in the range gives ${describeAim(fit)}`,
    ...spans,
    ...nearest,
    ...(faults ? [`${trials.length - sound.length} of ${trials.length} runs do not count (${faults}).`] : []),
    ...(unsound.length ? [`The only matches are among those: ${unsound.join('; ')}.`] : []),
    ...(best ? advise(fit, calibration, best) : ['Mend the scene, or move the range.']),
  ];
}
