import Papa from 'papaparse';
import { analyseCrush } from './crush.ts';
import { curvesOf, LEDGER, SIDE_FORCES } from './history.ts';
import type { Run } from './run.ts';

type Cell = string | number | null | undefined;

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function toCsv(fields: string[], rows: Cell[][]): string {
  const data = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? Number(cell.toPrecision(9)) : cell)));
  return `${Papa.unparse({ fields, data }, { newline: '\n', escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ })}\n`;
}

export const CRUSH_COLUMNS = [
  'time_ms',
  'displacement_mm',
  'force_kN',
  'filteredForce_kN',
  'energy_J',
  'sea_J_per_g',
] as const;

/** The text of `history.csv`. */
export function historyCsv({ history, specimen, summary }: Run): string {
  const columns: Record<string, number[]> = {
    ...curvesOf(history),
    ...analyseCrush(history, specimen, summary.crush.filter).curves,
  };
  const fields = [
    ...CRUSH_COLUMNS,
    ...LEDGER,
    ...Object.keys(history.probes ?? {}),
    ...SIDE_FORCES.filter((name) => history[name]),
  ];
  return toCsv(
    fields,
    history.time_ms.map((_, row) => fields.map((name) => columns[name][row])),
  );
}
