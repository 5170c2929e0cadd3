/** `crumple run`: solves a model and writes its results. */
import type { BackendChoice } from '../cpu/choose.ts';
import {
  buildModel,
  InputError,
  solve,
  type Checkpoint,
  type Model,
  type Run,
  type Scene,
  type Summary,
} from '../index.ts';
import { FURTHER_FIGURES, isTelling } from '../report/further-figures.ts';
import { nameParts } from '../report/table.ts';
import { firstCheckpoint } from '../results/checkpoint.ts';
import type { Gpu } from '../gpu/device.ts';
import { openGpu } from '../node/index.ts';
import { adapterWarnings } from '../results/resumption.ts';
import { SLOWING } from '../results/slowing.ts';
import type { Overwriting } from './earlier.ts';
import { EXIT } from './exit-codes.ts';
import { loadScene, type ModelFlags } from './input.ts';
import { figure, plain, printAll, printTable } from './print.ts';
import { RunFolder } from './run-folder.ts';
import { solving } from './solving.ts';

function describeSea({ crush }: Summary): string {
  const whole = `${figure(crush.seaWholeMass_J_per_g)} J/g of the whole`;
  const crushed = crush.sea_J_per_g === null ? '' : `${figure(crush.sea_J_per_g)} J/g of the crushed length, `;
  return `${crushed}${whole}, counting ${nameParts(crush.parts)}`;
}

function printSummary({ title, test }: Scene, { summary }: Run): void {
  const { crush, energy, status, endTime_ms, steps, solveSeconds, trust, stop } = summary;
  const doubts = trust.checks.filter(({ verdict, reason }) => verdict !== 'sound' && reason !== stop?.message);
  const further = FURTHER_FIGURES.filter((one) => isTelling(one, summary));
  printTable(`${title}: ${status} at ${figure(endTime_ms)} ms, ${steps} steps in ${solveSeconds.toFixed(1)} s`, [
    ['Stroke', `${figure(crush.stroke_mm)} mm`],
    ['Peak force', `${figure(crush.peakForce_kN)} kN (filter: ${crush.filter})`],
    ['Mean force', `${figure(crush.meanForce_kN)} kN`],
    ['Efficiency', `${(100 * crush.efficiency).toFixed(0)} %`],
    ['Energy', `${figure(crush.energy_J)} J`],
    ...further.map(({ label, unit, value }): [string, string] => [label, `${figure(value(summary)!)} ${unit}`]),
    ['SEA', describeSea(summary)],
    ['Test SEA', test && `${figure(test.sea / 1000)} J/g (${test.source})`],
    ['Energy error', `${(100 * energy.error).toFixed(2)} %`],
    ['Outcome', summary.outcome],
    ['Verdict', trust.verdict],
    ...doubts.map(({ name, reason }): [string, string] => ['', `${name}: ${reason}`]),
  ]);
}

export interface SolveFlags extends BackendChoice {
  checkpointEvery?: number;
}

/** Returns the exit code. */
function reportKeeping({ summary: { status } }: Run, folder?: RunFolder): number {
  if (!folder) console.error('Add --out FOLDER to keep the curves, and to be able to resume.');
  else {
    const goOn = `To go on from its checkpoint: crumple resume ${/^[\w./-]+$/.test(folder.path) ? folder.path : 'FOLDER'}`;
    if (folder.fault) printAll('error', [`${folder.fault} ${folder.path} has the results up to an earlier time.`]);
    else console.error(plain(`Results are in ${folder.path}.`));
    if (folder.fault || status === 'stopped') console.error(goOn);
  }
  return status === 'finished' && !folder?.fault ? EXIT.finished : EXIT.stoppedEarly;
}

export function solveAndReport(
  model: Model,
  {
    steps,
    from,
    checkpointEvery,
    opened,
    backend,
    threads,
  }: SolveFlags & { steps?: number; from?: Checkpoint; opened?: Gpu },
  folder?: RunFolder,
  onAccepted?: () => void,
): Promise<number> {
  printAll('warning', model.warnings);
  return solving(
    `${model.elementCount} elements`,
    { folder: folder?.path, opened, backend, threads },
    async (gpu, signal, bar) => {
      const ofAdapter = adapterWarnings(from, gpu.name);
      printAll('warning', ofAdapter);
      let kept: Run | undefined;
      const keep = (checkpoint: Checkpoint, run: Run) => {
        const wasFaulty = folder!.fault;
        folder!.keep((kept = run), checkpoint);
        if (!folder!.fault || wasFaulty) return;
        bar.clear();
        printAll('warning', [`${folder!.fault} It is tried again at each checkpoint, and at the end.`]);
      };
      const result = await solve(gpu, model, {
        steps,
        from,
        signal,
        onAccepted,
        checkpointSeconds: checkpointEvery,
        onCheckpoint: folder && keep,
        onProgress: (progress) => bar.update(progress),
        onSlowdown(slower) {
          bar.clear();
          printAll('note', [SLOWING]);
          folder?.begin(firstCheckpoint(slower), { overwrite: true });
        },
      });
      if (result !== kept) folder?.keep(result);
      bar.clear();
      const { warnings, stop } = result.summary;
      printSummary(model.scene, result);
      printAll('warning', warnings.slice(model.warnings.length + ofAdapter.length, stop ? -1 : undefined));
      if (stop) printAll('error', [stop.message]);
      return reportKeeping(result, folder);
    },
  );
}

type RunFlags = ModelFlags & SolveFlags & Overwriting & { out?: string; steps?: number };

export async function run(file: string, flags: RunFlags): Promise<number> {
  if (flags.checkpointEvery !== undefined && flags.out === undefined)
    throw new InputError({ file: '--checkpoint-every', cause: 'it needs --out', mend: 'Add that.' });
  // The processor's threads start up while the model is read and meshed.
  const opened = flags.backend === 'gpu' ? undefined : await openGpu(flags);
  try {
    const model = buildModel(loadScene(file, flags));
    const folder = flags.out === undefined ? undefined : new RunFolder(flags.out);
    const begin = () => folder?.begin(firstCheckpoint(model, flags.steps), flags);
    return await solveAndReport(model, { ...flags, opened }, folder, begin);
  } finally {
    opened?.device.destroy();
  }
}
