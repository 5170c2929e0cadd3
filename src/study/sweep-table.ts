/** A sweep's results, gathered: the table, the plots and the report. */
import { comparisonCharts } from '../report/charts.ts';
import { BASES, compare, type CompareSettings } from '../report/comparison.ts';
import { toCsv } from '../results/csv.ts';
import { FURTHER_FIGURES } from '../report/further-figures.ts';
import { htmlPage } from '../report/html.ts';
import { markup } from '../report/markup.ts';
import { chartSvg } from '../report/svg.ts';
import { formatFigure } from '../report/table.ts';
import { COLOURS, type Trace } from '../report/trace.ts';
import { bestTradeOffs, faultOf, seaKey, tradeOffSvg } from '../report/trade-offs.ts';
import type { Summary } from '../results/summary.ts';
import { documentText } from '../scene/document.ts';
import type { Result } from './batches.ts';
import type { Study, Variant } from './variants.ts';

export const STUDY_FORMAT = 1;
/** More curves than this cannot be told apart. */
const MOST_CURVES = 24;
const CRUSH_KEYS = [
  ...['stroke_mm', 'peakForce_kN', 'rawPeakForce_kN', 'meanForce_kN', 'energy_J', 'efficiency'],
  ...['sea_J_per_g', 'seaWholeMass_J_per_g', 'filter'],
] as Exclude<keyof Summary['crush'], 'parts'>[];

export interface SweepRow extends Variant {
  status: Result['status'] | 'waiting';
  cause?: string;
  summary?: Summary;
}

/** A value as the scene holds it, so that a number stays one in a spreadsheet. */
export function typed(text: string): string | number {
  return /^-?\d/.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
}

export const valuesByPath = ({ parameters }: Study, { values }: Variant) =>
  Object.fromEntries(parameters.map(({ path }, i) => [path, typed(values[i])]));

export class SweepTable {
  private readonly designs;
  private readonly best: Set<SweepRow>;

  constructor(
    private readonly study: Study,
    readonly rows: SweepRow[],
    private readonly basis: CompareSettings['basis'] = 'crushed',
  ) {
    // Bending crushes no length.
    if (rows.some(({ summary }) => summary?.crush.sea_J_per_g === null)) this.basis = 'whole';
    this.designs = rows.flatMap((row) => {
      if (!row.summary) return [];
      const { crush } = row.summary;
      const figures = { peak: crush.peakForce_kN, sea: crush[seaKey(this.basis)]!, fault: faultOf(row.summary) };
      return { row, name: row.name, number: row.number, colour: COLOURS[0], ...figures };
    });
    this.best = new Set(bestTradeOffs(this.designs).map(({ row }) => row));
  }

  get method(): string {
    return `SEA is per mass of the ${BASES[this.basis]}. Best: no other variant has both more SEA and a lower peak force, of those that are not unsound and did not break, buckle or bottom out.`;
  }

  /** Headings, units, then a row for each variant, as they are read. */
  get cells(): string[][] {
    const rows = this.rows.map((row) => {
      const { crush, mass_g, trust, outcome } = row.summary ?? {};
      const figures = [crush?.stroke_mm, crush?.peakForce_kN, crush?.meanForce_kN, crush?.energy_J, mass_g];
      return [
        `${row.number}. ${row.name}`,
        ...[...figures, crush?.[seaKey(this.basis)]].map((value) => formatFigure(value ?? null)),
        row.status === 'finished' ? (outcome ?? row.status) : row.status,
        trust?.verdict ?? '',
        this.best.has(row) ? 'best' : '',
      ];
    });
    return [
      ['Variant', 'Stroke', 'Peak', 'Mean', 'Energy', 'Mass', 'SEA', 'Outcome', 'Verdict', 'Trade-off'],
      ['', 'mm', 'kN', 'kN', 'J', 'g', `J/g ${this.basis}`, '', '', ''],
      ...rows,
    ];
  }

  get json() {
    const variants = this.rows.map((row) => {
      const { number, name, status, cause, summary } = row;
      const { crush = null, impact, bending, mass_g, outcome, trust, warnings } = summary ?? {};
      const facts = {
        status,
        cause,
        best: this.best.has(row),
        crush,
        impact,
        bending,
        mass_g,
        outcome,
        verdict: trust?.verdict,
      };
      return { number, name, values: valuesByPath(this.study, row), ...facts, warnings };
    });
    return { format: STUDY_FORMAT, title: this.study.title, bestBy: seaKey(this.basis), variants };
  }

  private get csv(): string {
    const paths = this.study.parameters.map(({ path }) => path);
    return toCsv(
      [
        'variant',
        ...paths,
        'status',
        ...CRUSH_KEYS,
        'mass_g',
        'outcome',
        'verdict',
        'best',
        'cause',
        ...FURTHER_FIGURES.map(({ key }) => key),
      ],
      this.json.variants.map(
        ({ number, values, status, crush, impact, bending, mass_g, outcome, verdict, best, cause }) => [
          number,
          ...paths.map((path) => values[path]),
          status,
          ...CRUSH_KEYS.map((key) => crush?.[key]),
          mass_g,
          outcome,
          verdict,
          String(best),
          cause,
          ...FURTHER_FIGURES.map(({ value }) => crush && value({ crush, impact, bending })),
        ],
      ),
    );
  }

  /** By file name. `load` is asked only for the curves that are drawn: the best first, and none that diverged. */
  files(load: (row: SweepRow) => Omit<Trace, 'name' | 'colour'>): Record<string, string> {
    const solved = this.rows.filter(({ summary, status }) => summary && status !== 'diverged');
    const drawn = solved.toSorted((a, b) => Number(this.best.has(b)) - Number(this.best.has(a))).slice(0, MOST_CURVES);
    const traces = drawn
      .sort((a, b) => a.number - b.number)
      .map((row, i) => ({ ...load(row), name: `${row.number}. ${row.name}`, colour: COLOURS[i % COLOURS.length] }));
    const charts = Object.entries(comparisonCharts(compare(traces, { basis: this.basis })));
    const plots = {
      'trade-offs.svg': tradeOffSvg(this.designs, this.basis),
      ...Object.fromEntries(
        charts.map(([name, chart]) => {
          // Once the colours run out, every other set is dashed.
          const lines = chart.lines.map((line, i) => ({ ...line, dashed: Math.floor(i / COLOURS.length) === 1 }));
          return [`${name}.svg`, chartSvg({ ...chart, lines })];
        }),
      ),
    };

    const [labels, units, ...cells] = this.cells;
    const body = cells.map(
      ([name, ...rest], i) =>
        markup`<tr><th scope="row">${name}<small>${this.rows[i].cause}</small></th>${rest.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`,
    );
    const report = markup`<p>${this.method}${solved.length > drawn.length && ` The curves are of ${drawn.length} of the ${solved.length} runs, the best first.`}</p>
<table><thead><tr>${labels.map((label, i) => markup`<th scope="col">${label}<small>${units[i]}</small></th>`)}</tr></thead><tbody>\n${body}</tbody></table>
<section>${Object.values(plots)}</section>
<details><summary>Scene</summary><pre>${documentText(this.study.scene)}</pre></details>`;
    return {
      'sweep.csv': this.csv,
      'sweep.json': `${JSON.stringify(this.json, null, 2)}\n`,
      ...Object.fromEntries(Object.entries(plots).map(([name, { text }]) => [name, text])),
      'report.html': htmlPage(`Sweep of ${this.study.title}`, report),
    };
  }
}
