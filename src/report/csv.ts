/** A comparison for a spreadsheet. */
import { CRUSH_COLUMNS, toCsv } from '../results/csv.ts';
import { describeRow, type Comparison } from './comparison.ts';
import { FURTHER_FIGURES } from './further-figures.ts';
import { changeOf, mainColumns } from './table.ts';

export function tableCsv(comparison: Comparison): string {
  const columns = mainColumns(comparison);
  const changeKeys = columns.map(({ label }) => `${label.toLowerCase()}Change_percent`);
  return toCsv(
    [
      'name',
      ...columns.map(({ key }) => key),
      ...changeKeys,
      'filter',
      'from_mm',
      'verdict',
      'notes',
      'outcome',
      ...FURTHER_FIGURES.map(({ key }) => key),
      'parts',
    ],
    comparison.rows.map((row) => [
      row.trace.name,
      ...columns.map((column) => column.value(row)),
      ...columns.map((column) => changeOf(comparison, row, column)).map((change) => change && 100 * change),
      ...[row.crush.filter, comparison.settings.from ?? 0, row.trace.summary?.trust.verdict, describeRow(row)],
      row.trace.summary?.outcome,
      ...FURTHER_FIGURES.map(({ value }) => value(row)),
      row.trace.specimen.parts?.join('; '),
    ]),
  );
}

/** Every point of every curve, one under another. */
export function curvesCsv({ rows }: Comparison): string {
  return toCsv(
    ['name', ...CRUSH_COLUMNS, 'seaWholeMass_J_per_g'],
    rows.flatMap(({ trace: { name, history, specimen }, curves, crush }) =>
      history.force_kN.map((force, i) => [
        ...[name, history.time_ms[i], curves.stroke_mm[i], force, curves.filteredForce_kN[i], curves.energy_J[i]],
        crush.sea_J_per_g === null ? null : curves.sea_J_per_g[i],
        crush.seaWholeMass_J_per_g === null ? null : curves.energy_J[i] / specimen.massWithin.at(-1)!,
      ]),
    ),
  );
}

/** Every probe's curves, one run under another. A run leaves empty the columns that it does not have. */
export function probesCsv({ rows }: Comparison): string {
  const runs = rows.map(({ trace }) => trace).filter(({ history }) => history.probes);
  const columns = [...new Set(runs.flatMap(({ history }) => Object.keys(history.probes!)))];
  return toCsv(
    ['name', 'time_ms', ...columns],
    runs.flatMap(({ name, history: { time_ms, probes } }) =>
      time_ms.map((time, row) => [name, time, ...columns.map((column) => probes![column]?.[row])]),
    ),
  );
}
