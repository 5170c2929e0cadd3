/** `crumple resume`: finishes a run in its folder, or takes it on to a later end time. */
import { existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, resumption } from '../index.ts';
import { EXIT } from './exit-codes.ts';
import { withFile } from './input.ts';
import { figure, plain, printAll } from './print.ts';
import { RunFolder } from './run-folder.ts';
import { solveAndReport, type SolveFlags } from './run.ts';
import { readPlan } from './sweep-folder.ts';

function refuseFolder({ path }: RunFolder): InputError {
  if (readPlan(path))
    return new InputError({ file: path, cause: 'it holds a sweep', mend: 'Give its command again to go on.' });
  const mend = 'Only `crumple run --out` writes one. `crumple convert` gives the scene of any run, to solve again.';
  return new InputError({ file: path, cause: 'it holds no checkpoint', mend });
}

export async function resume(path: string, flags: SolveFlags & { endTime?: string }): Promise<number> {
  const isFolder = withFile(path, "Give a run's folder.", () => statSync(path).isDirectory());
  const folder = new RunFolder(isFolder ? path : dirname(path));
  const { summary, checkpointFile: file } = folder;
  const checkpoint = existsSync(file) ? folder.readCheckpoint() : undefined;
  const isAtEnd = !checkpoint || (checkpoint.progress?.isFinished && checkpoint.stepLimit === undefined);
  if (summary?.status === 'finished' && isAtEnd && flags.endTime === undefined) {
    console.error(plain(`The run in ${folder.path} has finished.${checkpoint ? ' --end-time takes it further.' : ''}`));
    return EXIT.finished;
  }
  if (!checkpoint) throw refuseFolder(folder);

  try {
    const { model, from, steps, startsAgain } = resumption(checkpoint, flags.endTime);
    const reached = `${figure(from.progress?.time_ms ?? 0)} of ${figure(model.scene.endTime)} ms`;
    const again = 'The end time shapes this model from its start, as it does a ramp that lasts the whole run.';
    printAll('note', [startsAgain ? `${again} So it is solved again from 0.` : `Going on from ${reached}.`]);
    return await solveAndReport(model, { ...flags, from, steps }, folder, () => startsAgain && folder.begin(from));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(...error.problems.map((problem) => ({ ...problem, file: problem.file || file })));
  }
}
