/** The Benchmark dialog: measures whatever this page solves on, and gives the figures to copy. */
import { describeGpu } from '../gpu/device.ts';
import { benchmarkCases, benchmarkRows, markdownTable, variantsOf } from '../report/benchmark.ts';
import type { Measurement } from '../results/measure.ts';
import { element, find, setText } from './dom.ts';
import { setState, type Runner, type Session } from './runner.ts';
import { readSceneFile, shipped } from './scene-files.ts';

const dialog = find<HTMLDialogElement>('#benchmark');
const status = find('#benchmark-status');
const [startButton, copyButton] = ['#benchmark-start', '#benchmark-copy'].map((id) => find<HTMLButtonElement>(id));

function show(results: [string, Measurement][], adapter: string): void {
  const rows = benchmarkRows(results);
  const [head, ...body] = rows.map(([label, ...cells], row) =>
    element(
      'tr',
      {},
      element('th', { scope: row ? 'row' : 'col' }, label),
      ...cells.map((text) => (row ? element('td', {}, text) : element('th', { scope: 'col' }, text))),
    ),
  );
  find('#benchmark table').replaceChildren(element('thead', {}, head), element('tbody', {}, ...body));
  find('#benchmark .results').hidden = copyButton.disabled = false;
  copyButton.onclick = () =>
    navigator.clipboard.writeText(`Crumple on ${adapter}\n${navigator.userAgent}\n\n${markdownTable(rows)}\n`).then(
      () => setText(status, 'Copied.'),
      () => setText(status, 'The browser did not allow copying. Select the table instead.'),
    );
}

async function measureAll({ engine, signal: replaced }: Session) {
  const closing = new AbortController();
  dialog.onclose = () => closing.abort();
  const signal = AbortSignal.any([replaced, closing.signal]);
  // The quick ones first, so that a slow adapter has something to show.
  const cases = benchmarkCases(engine.software).sort((a, b) => Number(!a.steps) - Number(!b.steps));
  const results: [string, Measurement][] = [];
  const failures: string[] = [];
  startButton.disabled = true;
  setState('preparing', 'Benchmarking…');
  for (const [i, one] of cases.entries()) {
    if (signal.aborted || !dialog.open) break;
    setText(status, `Measuring ${i + 1} of ${cases.length}: ${one.name}…`);
    const { document } = readSceneFile(shipped.find(({ name }) => name === one.scene)!);
    try {
      results.push([one.name, await engine.measure(variantsOf(one, document), one.steps, signal)]);
      show(results, describeGpu(engine));
    } catch (error) {
      if (!signal.aborted) failures.push(`${one.name}: ${(error as Error).message}`);
    }
  }
  startButton.disabled = false;
  setText(
    status,
    [`Measured ${results.length} of ${cases.length} cases on ${describeGpu(engine)}.`, ...failures].join(' '),
  );
  return { isWhole: results.length === cases.length, status: 'benchmark' };
}

export function setUpBenchmark(runner: Runner, canSolve: boolean): void {
  const opener = find('#benchmark-open');
  opener.hidden = !canSolve;
  opener.addEventListener('click', () => dialog.showModal());
  startButton.addEventListener('click', () => runner.study('The benchmark', measureAll));
}
