/** The `crumple` command. */
import { Command, CommanderError, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { describeProblem, InputError, NoAdapterError, UNIT_SYSTEM_NAMES } from '../index.ts';
import { calibrateFile } from './calibrate.ts';
import { check } from './check.ts';
import { compareFiles } from './compare.ts';
import { convert } from './convert.ts';
import { EXIT } from './exit-codes.ts';
import { basisOption, checkpointOption, countFromZero, overwriteOption, portNumber } from './options.ts';
import { repeated, share, wholeNumber, withBackendOptions, withCurveOptions } from './options.ts';
import { printAll } from './print.ts';
import { resume } from './resume.ts';
import { run } from './run.ts';
import { sweep, sweepTask } from './sweep.ts';
import { view } from './view.ts';

const END_TIME = 'in the scene\'s units, or with a unit: "5 ms"';

/** `exit` is given the code of the command that has run. */
export function commands(exit: (code: number) => void): Command {
  const program = new Command('crumple').description(manifest.description).version(manifest.version).exitOverride();
  const modelCommand = (
    name: string,
    description: string,
    argument = ['<model>', 'a scene, an LS-DYNA deck, or a zip or folder of one'],
  ) =>
    program
      .command(name)
      .description(description)
      .argument(argument[0], argument[1])
      .option('--set <path=value>', "change a value in the scene, or a deck's *PARAMETER; may be repeated", repeated)
      .addOption(new Option('--units <system>', 'for a file that does not state its units').choices(UNIT_SYSTEM_NAMES))
      .option('--end-time <time>', END_TIME)
      .option('--force', 'go on though a deck has keywords that are not supported')
      .option('--case <id>', "which of a deck's *CASEs to take");

  withBackendOptions(modelCommand('run', 'solve a model'))
    .option('--out <folder>', 'write history.csv, summary.json, run.crumple and checkpoints here')
    .option('--steps <count>', 'end after this many steps', wholeNumber)
    .addOption(checkpointOption())
    .addOption(overwriteOption())
    .action(async (file, flags) => exit(await run(file, flags)));
  withBackendOptions(program.command('resume'))
    .description('finish a run from its checkpoint, or take it to a later end time')
    .argument('<run>', "a run's folder")
    .option('--end-time <time>', END_TIME)
    .addOption(checkpointOption())
    .action(async (folder, flags) => exit(await resume(folder, flags)));
  modelCommand('check', 'read and mesh a model without solving it', ['<model>', 'a scene, a deck or a mesh'])
    .option('--json', 'print the result as JSON')
    .action((file, flags) => exit(check(file, flags)));
  const viewed = ['[file]', "a scene, a deck, a run file or a run's folder"];
  withBackendOptions(modelCommand('view', 'serve the page, and open a model or a run in it', viewed))
    .option('--port <number>', 'default: the first free one from 5173', portNumber)
    .option('--no-open', 'do not open a browser')
    .action(async (file, flags) => exit(await view(file, flags)));
  modelCommand('convert', 'write a model or a run for another tool', ['<in>', 'a scene, a deck, a mesh or a run'])
    .argument('<out>', '.pvd or .vtu for ParaView, .k for LS-DYNA, or .json for a scene')
    .addOption(overwriteOption())
    .action((file, out, flags) => exit(convert(file, out, flags)));
  const compare = program
    .command('compare')
    .description('tabulate and plot runs and tests')
    .argument('<files...>', "runs' folders, run files, and tests as CSV or XLSX")
    .option('--out <folder>', 'write the table, the plots and a report here')
    .addOption(overwriteOption())
    .option('--json', 'print each name and its figures as JSON')
    .option('--baseline <number>', 'which one changes are from, counting from 1', wholeNumber)
    .addOption(basisOption())
    .addOption(
      new Option('--against <axis>', 'for the plots').choices(['displacement', 'time']).default('displacement'),
    )
    .action(async (files, flags) => exit(await compareFiles(files, flags)));
  withCurveOptions(compare);
  withBackendOptions(modelCommand('sweep', 'solve many variants of a model, and tabulate them'))
    .requiredOption('--vary <path=values>', 'A,B,C or LO..HI:COUNT; may be repeated', repeated)
    .option('--samples <count>', 'a Latin hypercube of this size, in place of every combination', wholeNumber)
    .option('--seed <number>', 'for the hypercube; default: 1', countFromZero)
    .option('--out <folder>', 'write the runs, the table and the plots here; the same command resumes')
    .option('--json', 'print the table as JSON')
    .addOption(basisOption())
    .optionsGroup('On a cluster:')
    .option('--slurm', 'submit it as a job array, wait, and gather the results')
    .option('--sbatch <argument>', 'one argument for sbatch: --sbatch=--gres=gpu:1; may be repeated', repeated)
    .option('--chunk <count>', 'variants a task', wholeNumber)
    .option('--at-once <count>', 'the most tasks that run together', wholeNumber)
    .option('--retries <count>', 'how often tasks that die are resubmitted; default: 2', countFromZero)
    .action(async (file, flags) => exit(await sweep(file, flags)));
  withBackendOptions(program.command('sweep-task <folder> <variants...>', { hidden: true })).action(
    async (folder, numbers, flags) => exit(await sweepTask(folder, numbers, flags)),
  );
  const calibrate = withBackendOptions(modelCommand('calibrate', 'fit values in a model to a target'))
    .requiredOption('--fit <path=range>', 'LO..HI; may be repeated', repeated)
    .requiredOption(
      '--target <name=value>',
      'sea or seaWhole in J/g, mean or peak in kN, or curve=FILE; may be repeated',
      repeated,
    )
    .option('--tolerance <percent>', 'default: 3% for a figure and 10% for a curve', share)
    .option('--rounds <count>', 'the most that it may take; default: 12', wholeNumber)
    .option('--out <folder>', 'write the fitted scene.json, its run and the trials here')
    .addOption(overwriteOption())
    .option('--json', 'print the result as JSON')
    .action(async (file, flags) => exit(await calibrateFile(file, flags)));
  withCurveOptions(calibrate);
  return program;
}

/** Returns the exit code. */
export async function main(args: string[]): Promise<number> {
  let code: number = EXIT.finished;
  try {
    await commands((given) => (code = given)).parseAsync(args, { from: 'user' });
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.finished : EXIT.badInput;
    if (error instanceof InputError) {
      printAll('error', error.problems.map(describeProblem));
      return EXIT.badInput;
    }
    if (!(error instanceof NoAdapterError)) throw error;
    printAll('error', [error.message]);
    return EXIT.noAdapter;
  }
}
