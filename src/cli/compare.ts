/** `crumple compare`: the page's table and plots, for runs and tests on the disk. */
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { readCurves, type CurveAnswers, type TestCurve } from '../formats/curves/read.ts';
import { InputError, readRunFile } from '../index.ts';
import { compare, describeMethod, describeRow, type CompareSettings, type Comparison } from '../report/comparison.ts';
import { comparisonFiles } from '../report/files.ts';
import { changeOf, columnsOf, formatChange, formatFigure } from '../report/table.ts';
import { checkLength, checkTouch } from '../report/test-setup.ts';
import { newLook, traceOfRun, traceOfTest, type Look, type Trace } from '../report/trace.ts';
import { isRunFile } from '../results/run-file.ts';
import { setAside, type Overwriting } from './earlier.ts';
import { EXIT } from './exit-codes.ts';
import { readResults } from './input.ts';
import { prepareFolder, writeFiles } from './output.ts';
import { printAll, printColumns } from './print.ts';

export interface CurveFlags extends Omit<CurveAnswers, 'force' | 'displacement'> {
  forceColumn?: string;
  displacementColumn?: string;
  /** In mm. */
  touch?: number;
  /** In kN. */
  tare?: number;
}

export interface CompareFlags extends Partial<CompareSettings>, CurveFlags, Overwriting {
  baseline?: number;
  out?: string;
  json?: boolean;
}

export const COMPARISON_NAMES = [
  'comparison.csv',
  'curves.csv',
  'probes.csv',
  'force.svg',
  'energy.svg',
  'sea.svg',
  'report.html',
];

function checkedTest(curve: TestCurve, look: Look, { touch, tare, length }: CurveFlags): Trace {
  const trace = traceOfTest(curve, look, { touch_mm: touch, tare_kN: tare });
  const check = (flag: string, work: () => void) => {
    try {
      work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError({ ...error.problems[0], file: `${curve.name}: ${flag}` });
    }
  };
  check('--touch', () => checkTouch(trace, touch));
  if (length) check('--length', () => checkLength(trace, curve.length_mm));
  return trace;
}

export function printNotes(traces: Trace[]): void {
  for (const { name, test } of traces) printAll('note', test?.notes.map((note) => `${name}: ${note}`) ?? []);
}

export async function readTraces(paths: string[], flags: CurveFlags): Promise<Trace[]> {
  const answers = { ...flags, force: flags.forceColumn, displacement: flags.displacementColumn };
  const traces: Trace[] = [];
  const places = new Map<Trace, { title: string; place: string }>();
  for (const path of paths) {
    const { file, bytes } = readResults(path, "Give the folder of a run, a run file, or a test's CSV or XLSX.");
    const place = basename(/^(run\.crumple|history\.csv)$/.test(basename(file)) ? dirname(resolve(file)) : file);
    const add = (title: string, make: (look: Look) => Trace) => {
      traces.push(make(newLook(title, traces)));
      places.set(traces.at(-1)!, { title, place });
    };
    if (isRunFile(bytes, file)) {
      const run = readRunFile(bytes, file);
      add(run.title, (look) => traceOfRun(run, look));
    } else {
      for (const curve of await readCurves(bytes, file, answers))
        add(curve.name, (look) => checkedTest(curve, look, flags));
    }
  }
  // Runs of one scene are better told apart by where they are than by a number.
  for (const [trace, { title, place }] of places) {
    const namesakes = [...places.values()].filter((other) => other.title === title);
    const isTelling = namesakes.length > 1 && namesakes.filter((other) => other.place === place).length === 1;
    if (isTelling) trace.name = `${title} (${place})`;
  }
  return traces;
}

function printComparison(comparison: Comparison): void {
  const columns = columnsOf(comparison);
  const rows = comparison.rows.flatMap((row) => {
    const changes = columns.map((column) => formatChange(changeOf(comparison, row, column)));
    const figures = [
      row.trace.name,
      ...columns.map((column) => formatFigure(column.value(row))),
      row.trace.summary?.trust.verdict ?? '',
      row.trace.summary?.outcome ?? '',
    ];
    const note = [row === comparison.baseline && 'baseline', describeRow(row)].filter(Boolean).join(' · ');
    return [figures, ...(changes.some(Boolean) ? [['', ...changes]] : []), ...(note ? [`  ${note}`] : [])];
  });
  printColumns([
    ['Run', ...columns.map(({ label }) => label), 'Verdict', 'Outcome'],
    ['', ...columns.map(({ unit }) => unit)],
    ...rows,
  ]);
  console.log(describeMethod(comparison));
}

export function checkWindow({ from, to }: Pick<CompareSettings, 'from' | 'to'>): void {
  if (to !== undefined && to <= (from ?? 0)) {
    throw new InputError({
      file: '--to',
      cause: `${to} mm is not beyond --from`,
      mend: 'Give a window with some length.',
    });
  }
}

export async function compareFiles(paths: string[], flags: CompareFlags): Promise<number> {
  const { filter, from, to, basis, against, baseline = 1, out } = flags;
  checkWindow(flags);
  const traces = await readTraces(paths, flags);
  if (baseline > traces.length) {
    throw new InputError({
      file: '--baseline',
      cause: `there is no curve ${baseline}`,
      mend: `Use 1 to ${traces.length}.`,
    });
  }
  const comparison = compare(traces, { filter, from, to, basis, against }, traces[baseline - 1]);
  printNotes(traces);
  if (flags.json) {
    console.log(
      JSON.stringify(
        comparison.rows.map(({ trace: { name, summary, specimen }, crush, impact, bending }) => ({
          name,
          crush: { ...crush, parts: specimen.parts },
          impact,
          bending,
          outcome: summary?.outcome,
          verdict: summary?.trust.verdict,
        })),
        null,
        2,
      ),
    );
    printAll(
      'warning',
      comparison.rows.flatMap(({ trace, cautions }) => cautions.map((text) => `${trace.name}: ${text}`)),
    );
  } else printComparison(comparison);

  if (out !== undefined) {
    const files = comparisonFiles(comparison);
    prepareFolder(out);
    // The files of an earlier comparison stay together.
    const isAgain = existsSync(join(out, COMPARISON_NAMES[0]));
    setAside(out, isAgain ? COMPARISON_NAMES : Object.keys(files), flags);
    writeFiles(out, files);
  }
  if (!flags.json)
    console.error(
      out === undefined ? 'Add --out FOLDER for the plots and a report.' : `The plots and the report are in ${out}.`,
    );
  return EXIT.finished;
}
