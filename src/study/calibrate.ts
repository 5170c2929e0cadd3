/** Fits parameters to targets, in rounds of variants. A fit is always a run that was solved. */
import { faultOf } from '../report/trade-offs.ts';
import type { Engine } from '../results/engine.ts';
import type { Run } from '../results/run.ts';
import { InputError } from '../scene/problems.ts';
import { solveVariants, type BatchOptions } from './batches.ts';
import { lineSearch } from './line-search.ts';
import { numberAt, withUnit, type Span } from './parameters.ts';
import { regionSearch } from './region-search.ts';
import { bestOf, costOf, type Probe } from './search.ts';
import { missOf, type Measuring, type Miss, type Target } from './targets.ts';
import { checkVariants, variantOf, variantScene, type Study, type Variant } from './variants.ts';

export interface Fit extends Study, Measuring {
  targets: Target[];
  /** As a fraction. Default: 3 % for a figure and 10 % for a curve. */
  tolerance?: number;
  /** The most that it may take. */
  rounds?: number;
}

export interface Trial extends Variant, Probe {
  round: number;
  /** One for each target, if it ran. */
  misses?: Miss[];
  /** Why it cannot be a fit, in a word, and in full where there is more to say. */
  fault?: string;
  /** Of its run. */
  verdict?: Run['summary']['trust']['verdict'];
  outcome?: Run['summary']['outcome'];
  cause?: string;
}

export interface Calibration {
  status: 'fitted' | 'no fit' | 'stopped';
  trials: Trial[];
  /** The fit, or else the nearest sound run. */
  best?: Trial;
  /** The fitted scene. It stands alone. */
  scene?: object;
  /** The search had more to try when its rounds ran out. */
  outOfRounds?: boolean;
}

export type Solved = Pick<Run, 'history' | 'specimen' | 'summary' | 'scene'>;

export interface CalibrateOptions extends Omit<BatchOptions, 'solved'> {
  /** A run of this variant that is already at hand. The search repeats itself, so this resumes it. */
  recall?(variant: Variant): Solved | undefined;
  onRound?(round: number, variants: Variant[]): void;
  /** `isBest`: it is the nearest so far. A run that was recalled is not passed on. */
  onTrial?(trial: Trial, isBest: boolean, run?: Run): void | Promise<void>;
}

const USUAL_ROUNDS = 12;
const MOST_PARAMETERS = 12;
/** A software adapter pays in full for every run. */
const WIDTH = { hardware: 8, software: 2 };

export const toleranceOf = ({ tolerance }: Fit, { kind }: Target) => tolerance ?? (kind === 'curve' ? 0.1 : 0.03);

/** Whether it meets every target, sound or not. */
export const matches = (fit: Fit, { misses }: Trial) =>
  !!misses?.every(({ error }, i) => Math.abs(error) <= toleranceOf(fit, fit.targets[i]));

/** A fit may still be bettered until it is this close. A curve's tolerance is too loose to pin a parameter down. */
const isClose = (fit: Fit, { misses }: Trial) =>
  fit.targets.every(
    (target, i) => Math.abs(misses![i].error) <= toleranceOf(fit, target) / (target.kind === 'curve' ? 10 : 3),
  );

/** A range over decades is searched by ratio. */
const isWide = ({ low, high }: Span) => low > 0 && high >= 50 * low;
const numberOf = (span: Span, share: number) => numberAt(span, Math.min(Math.max(share, 0), 1), isWide(span));
const shareOf = (span: Span, value: number) =>
  isWide(span)
    ? Math.log(value / span.low) / Math.log(span.high / span.low)
    : (value - span.low) / (span.high - span.low);

function variantAt({ parameters }: Fit, point: number[], number: number): Variant {
  const values = parameters.map(({ span }, i) => withUnit(numberOf(span!, point[i]), span!));
  return variantOf(parameters, values, number);
}

/** Throws what can be known to be wrong before any solve. Returns a model from the range. */
export function checkFit(fit: Fit) {
  const { parameters, targets } = fit;
  const listed = parameters.find(({ span }) => !span || span.count);
  if (listed)
    throw new InputError({ path: [listed.path], cause: 'a fit needs a plain range', mend: 'Write it like 1..2.' });
  if (!targets.length || !parameters.length || parameters.length > MOST_PARAMETERS)
    throw new InputError({ cause: `a fit takes 1 to ${MOST_PARAMETERS} parameters and a target`, mend: 'Give those.' });
  for (const target of targets) {
    if (target.kind !== 'curve' || missOf(target.test, target, fit)) continue;
    throw new InputError({
      file: target.test.name,
      cause: 'it has no force in the window',
      mend: 'Widen the stroke window.',
    });
  }
  const diagonal = [0.5, 0.25, 0.75, 0, 1].map((share) => parameters.map(() => share));
  const model = checkVariants(
    fit,
    diagonal.map((point) => variantAt(fit, point, 0)),
  );
  if (model.gauge.specimen.loading!.kind === 'bending' && targets.some(({ kind }) => kind === 'sea')) {
    const cause = 'this test bends its specimen, so it has no SEA per crushed length';
    throw new InputError({ cause, mend: 'Aim at seaWhole, mean or peak.' });
  }
  return model;
}

function assess(fit: Fit, run: Solved): Pick<Trial, 'misses' | 'fault' | 'cause' | 'residuals'> {
  const { history, specimen, summary, scene } = run;
  const trace = { name: '', colour: '', history, specimen, summary, scene };
  const misses = fit.targets.flatMap((target) => missOf(trace, target, fit) ?? []);
  const [fault, cause] = [faultOf(summary), summary.stop?.message];
  if (misses.length < fit.targets.length) return { fault: fault ?? 'fell short of the window', cause };
  if (fault) return { misses, fault, cause };
  const scaled = misses.map(({ residuals }, i) => residuals.map((value) => value / toleranceOf(fit, fit.targets[i])));
  return { misses, residuals: scaled.flat() };
}

export async function calibrate(engine: Engine, fit: Fit, options: CalibrateOptions = {}): Promise<Calibration> {
  checkFit(fit);
  const spans = fit.parameters.map(({ span }) => span!);
  const search = (spans.length === 1 ? lineSearch : regionSearch)({
    dimensions: spans.length,
    width: WIDTH[engine.software ? 'software' : 'hardware'],
    snap: (point) => point.map((share, i) => shareOf(spans[i], numberOf(spans[i], share))),
  });
  const trials: Trial[] = [];
  const fitted = () => bestOf(trials.filter((trial) => matches(fit, trial)));
  const nearest = () => fitted() ?? bestOf(trials);

  let [next, isStopped] = [search.next(), false];
  for (let round = 1; !next.done && round <= (fit.rounds ?? USUAL_ROUNDS); round++) {
    const [points, known, before] = [next.value, trials.length, fitted()];
    const variants = points.map((point, i) => variantAt(fit, point, known + i + 1));
    const add = async (variant: Variant, found: Partial<Trial>, run?: Run) => {
      const trial = { ...variant, round, point: points[variants.indexOf(variant)], ...found };
      trials.push(trial);
      trials.sort((a, b) => a.number - b.number);
      await options.onTrial?.(trial, trial === nearest(), run);
    };
    options.onRound?.(round, variants);
    const missing: Variant[] = [];
    for (const variant of variants) {
      const run = options.recall?.(variant);
      if (run) await add(variant, assess(fit, run));
      else missing.push(variant);
    }
    await solveVariants(engine, fit, missing, {
      ...options,
      solved: (variant, { status, cause, run }) =>
        add(
          variant,
          run
            ? { ...assess(fit, run), verdict: run.summary.trust.verdict, outcome: run.summary.outcome }
            : { fault: status, cause },
          run,
        ),
    });

    const ended = trials.slice(known).filter(({ fault }) => fault !== 'stopped');
    isStopped = !!options.signal?.aborted || (variants.length > 0 && !ended.length);
    const now = fitted();
    if (isStopped || (now && (isClose(fit, now) || costOf(now) > 0.9 * costOf(before)))) break;
    next = search.next(trials);
  }
  const best = nearest();
  if (fitted()) return { status: 'fitted', trials, best, scene: variantScene(fit, best!).document };
  return { status: isStopped ? 'stopped' : 'no fit', trials, best, outOfRounds: !next.done && !isStopped };
}
