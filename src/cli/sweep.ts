/** `crumple sweep`: solves many variants of a model, and gathers their results. */
import { resolve } from 'node:path';
import type { BackendChoice } from '../cpu/choose.ts';
import { checkVariants, gpuEngine, InputError, planSweep, readParameter, solveVariants, SweepTable } from '../index.ts';
import type { Result, Sampling, SweepRow, Variant } from '../index.ts';
import type { CompareSettings } from '../report/comparison.ts';
import { EXIT } from './exit-codes.ts';
import { loadScene, type ModelFlags } from './input.ts';
import { writeFiles } from './output.ts';
import { plain, printAll, printColumns } from './print.ts';
import { solveOnSlurm, type SlurmFlags } from './slurm.ts';
import { solving, warnOfLength } from './solving.ts';
import { isMissing, readPlan, SweepFolder, type Plan } from './sweep-folder.ts';

export interface SweepFlags extends ModelFlags, Sampling, SlurmFlags, Pick<CompareSettings, 'basis'> {
  vary: string[];
  out?: string;
  json?: boolean;
  slurm?: boolean;
}

function solveHere(
  plan: Plan,
  variants: Variant[],
  { backend, threads }: BackendChoice,
  prepare: () => void,
  keep: (variant: Variant, result: Result) => void,
) {
  let done = 0;
  return solving(
    `${variants.length} of ${plan.variants.length} variants`,
    { prepare, backend, threads },
    (gpu, signal, bar) =>
      solveVariants(gpuEngine(gpu), plan, variants, {
        signal,
        run(job, models) {
          warnOfLength(models);
          return job.run(({ fraction }) =>
            bar.update({ fraction: (done + models.length * fraction) / variants.length }),
          );
        },
        solved(variant, result) {
          keep(variant, result);
          bar.clear();
          console.error(plain(`${++done} of ${variants.length}: ${variant.name}: ${result.status}`));
        },
      }),
  );
}

async function solveInFolder(folder: SweepFolder, variants: Variant[], choice: BackendChoice): Promise<void> {
  if (variants.length) await solveHere(folder.plan, variants, choice, () => folder.prepare(), folder.save.bind(folder));
}

function checkFlags({ slurm, out, sbatch, chunk, retries, atOnce, seed, samples }: SweepFlags): void {
  const needs = (file: string, other: string) =>
    new InputError({ file, cause: `it needs ${other}`, mend: 'Add that.' });
  if (slurm && out === undefined) throw needs('--slurm', '--out, with a folder that every node can reach');
  if (seed !== undefined && !samples) throw needs('--seed', '--samples');
  for (const [flag, value] of Object.entries({ sbatch, chunk, retries, 'at-once': atOnce }))
    if (value !== undefined && !slurm) throw needs(`--${flag}`, '--slurm');
}

export async function sweep(file: string, flags: SweepFlags): Promise<number> {
  checkFlags(flags);
  const { title, document: scene, reread, deck } = loadScene(file, flags);
  const parameters = flags.vary.map((text) => readParameter(text));
  const { set, units, endTime, force } = flags;
  const source = reread && { path: resolve(file), set, units, endTime, force, case: flags.case };
  const plan: Plan = {
    title,
    scene,
    parameters,
    variants: planSweep(parameters, flags),
    reread,
    source,
    isDeck: deck && true,
  };
  checkVariants(plan, plan.variants);

  const folder = flags.out === undefined ? undefined : new SweepFolder(flags.out, plan);
  let rows = plan.variants.map((variant): SweepRow => ({ ...variant, status: 'waiting' }));
  if (folder) {
    const missing = folder.missing();
    folder.noteChanged(missing);
    const solved = rows.length - missing.length;
    if (solved) console.error(`${solved} of ${rows.length} variants are already solved.`);
    if (flags.slurm && missing.length) await solveOnSlurm(folder, flags);
    else await solveInFolder(folder, missing, flags);
    rows = plan.variants.map((variant) => folder.row(variant));
  } else {
    const keep = ({ number }: Variant, { status, cause, run }: Result) =>
      Object.assign(rows[number - 1], { status, cause, summary: run?.summary });
    await solveHere(plan, plan.variants, flags, () => {}, keep);
  }

  const table = new SweepTable(plan, rows, flags.basis);
  if (flags.json) console.log(JSON.stringify(table.json, null, 2));
  else printColumns([...table.cells, table.method]);
  const remarks = rows.flatMap(({ name, cause, summary }) =>
    (cause ? [cause] : (summary?.warnings ?? [])).map((text) => `${name}: ${text}`),
  );
  printAll('warning', remarks);
  const left = rows.filter(isMissing).length;
  if (folder) {
    folder.setComparisonAside();
    writeFiles(folder.path, table.files(folder.load.bind(folder)));
    if (!left) folder.tidy();
  }
  console.error(
    folder ? `Results are in ${folder.path}.` : 'Add --out FOLDER to keep the runs, and to be able to resume.',
  );
  if (left)
    printAll('error', [
      `${left} of ${rows.length} variants are not solved.${folder ? ' Give the same command to go on.' : ''}`,
    ]);
  return left || !rows.some(({ status }) => status === 'finished') ? EXIT.stoppedEarly : EXIT.finished;
}

/** One task of a job array: solves those of these variants that are missing. */
export async function sweepTask(path: string, numbers: string[], choice: BackendChoice): Promise<number> {
  const plan = readPlan(path);
  if (!plan)
    throw new InputError({ file: path, cause: 'it holds no sweep', mend: 'Use a folder that every node can reach.' });
  if (plan.source) {
    const { document, reread } = loadScene(plan.source.path, plan.source);
    if (JSON.stringify(document) !== JSON.stringify(plan.scene)) {
      const mend = 'Put it back as it was, or sweep into another folder.';
      throw new InputError({ file: plan.source.path, cause: 'it has changed since the sweep began', mend });
    }
    plan.reread = reread;
  }
  const folder = new SweepFolder(path, plan);
  const own = plan.variants.filter(({ number }) => numbers.includes(String(number)));
  await solveInFolder(folder, folder.missing(own), choice);
  return folder.missing(own).length ? EXIT.stoppedEarly : EXIT.finished;
}
