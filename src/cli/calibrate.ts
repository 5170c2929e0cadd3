/** `crumple calibrate`: fits parameters to targets, and saves the fitted scene. */
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { BackendChoice } from '../cpu/choose.ts';
import { calibrate, checkFit, gpuEngine, InputError, readParameter, readTarget } from '../index.ts';
import type { Calibration, Fit, Run, Target } from '../index.ts';
import { comparisonCharts } from '../report/charts.ts';
import { compare } from '../report/comparison.ts';
import { chartSvg } from '../report/svg.ts';
import { COLOURS, traceOfRun } from '../report/trace.ts';
import { recordOf, trialsCsv } from '../study/calibration-record.ts';
import { describeAim, describeTrial } from '../study/findings.ts';
import type { Measuring } from '../study/targets.ts';
import { checkWindow, printNotes, readTraces, type CurveFlags } from './compare.ts';
import { setAside, type Overwriting } from './earlier.ts';
import { EXIT } from './exit-codes.ts';
import { loadScene, type ModelFlags } from './input.ts';
import { asJson, runFiles, writeFiles } from './output.ts';
import { plain, printAll } from './print.ts';
import { RUN_NAMES } from './run-folder.ts';
import { solving, warnOfLength } from './solving.ts';
import { readPlan } from './sweep-folder.ts';

export interface CalibrateFlags
  extends ModelFlags, BackendChoice, CurveFlags, Measuring, Overwriting, Pick<Fit, 'tolerance' | 'rounds'> {
  fit: string[];
  target: string[];
  out?: string;
  json?: boolean;
}

const RECORD = 'calibration.json';
const NAMES = [RECORD, 'trials.csv', 'scene.json', 'force.svg', ...RUN_NAMES];

async function readTargets(flags: CalibrateFlags): Promise<Target[]> {
  const targets: Target[] = [];
  for (const text of flags.target) {
    const [, path] = /^curve=(.+)$/s.exec(text) ?? /^([^=]+\.(?:csv|tsv|txt|xlsx))$/i.exec(text) ?? [];
    if (!path) targets.push(readTarget(text));
    else for (const test of await readTraces([path], flags)) targets.push({ kind: 'curve', test });
  }
  printNotes(targets.flatMap((target) => (target.kind === 'curve' ? target.test : [])));
  return targets;
}

function checkFolder(out: string, model: string): void {
  const refuse = (cause: string) => new InputError({ file: out, cause, mend: 'Give --out another folder.' });
  const scene = join(out, 'scene.json');
  if (readPlan(out)) throw refuse('it holds a sweep');
  if (!existsSync(scene)) return;
  // The model may be a shipped scene's name.
  if (existsSync(model) && [scene, out].some((path) => realpathSync.native(path) === realpathSync.native(model)))
    throw refuse('the fitted scene would replace the model');
  if (!existsSync(join(out, RECORD))) throw refuse('it holds a scene.json that no calibration wrote');
}

const writeRecord = (out: string, fit: Fit, calibration: Calibration) =>
  writeFiles(out, { [RECORD]: asJson(recordOf(fit, calibration)), 'trials.csv': trialsCsv(fit, calibration) });

function writeBest(out: string, fit: Fit, run: Run): void {
  const tests = fit.targets.flatMap((target) =>
    target.kind === 'curve' ? { ...target.test, colour: COLOURS[1] } : [],
  );
  const { force } = comparisonCharts(
    compare([traceOfRun(run, { name: run.title, colour: COLOURS[0] }), ...tests], fit),
  );
  writeFiles(out, { ...runFiles(run), 'force.svg': chartSvg(force).text });
}

export async function calibrateFile(file: string, flags: CalibrateFlags): Promise<number> {
  const { out, filter, from, to, tolerance, rounds, backend, threads } = flags;
  checkWindow(flags);
  const { title, document: scene, reread } = loadScene(file, flags);
  const parameters = flags.fit.map((text) => readParameter(text, '--fit'));
  const targets = await readTargets(flags);
  const fit: Fit = { title, scene, reread, parameters, targets, filter, from, to, tolerance, rounds };
  checkFit(fit);
  if (out !== undefined) checkFolder(out, file);

  const preparation = out === undefined ? {} : { folder: out, prepare: () => setAside(out, NAMES, flags) };
  const soFar: Calibration = { status: 'stopped', trials: [] };
  let warnings: string[] = [];
  const calibration = await solving(
    plain(`for ${describeAim(fit)},`),
    { ...preparation, backend, threads },
    (gpu, signal, bar) =>
      calibrate(gpuEngine(gpu), fit, {
        signal,
        run(job, models) {
          warnOfLength(models);
          return job.run((progress) => bar.update(progress));
        },
        onRound: (round) => console.error(`Round ${round}`),
        onTrial(trial, isBest, run) {
          bar.clear();
          console.error(plain(`  ${trial.name}: ${describeTrial(fit, trial)}`));
          soFar.trials.push(trial);
          if (isBest) [soFar.best, warnings] = [trial, run!.summary.warnings];
          if (out === undefined) return;
          writeRecord(out, fit, soFar);
          if (isBest) writeBest(out, fit, run!);
        },
      }),
  );

  const record = recordOf(fit, calibration);
  console.log(flags.json ? JSON.stringify(record, null, 2) : plain(record.findings.join('\n  ')));
  printAll('warning', warnings);
  if (out !== undefined) {
    writeRecord(out, fit, calibration);
    if (calibration.scene) writeFiles(out, { 'scene.json': asJson({ title, ...calibration.scene }) });
    console.error(calibration.scene ? `The fitted scene is ${join(out, 'scene.json')}.` : `The trials are in ${out}.`);
  } else if (calibration.scene) console.error('Add --out FOLDER to keep the fitted scene.');
  return calibration.scene ? EXIT.finished : EXIT.stoppedEarly;
}
