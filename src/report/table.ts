/** The columns of the comparison table, for the page, the report and the terminal alike. */
import type { Comparison, Row } from './comparison.ts';
import { FURTHER_FIGURES, isTelling } from './further-figures.ts';

export interface Column {
  /** Its name in a CSV. */
  key: string;
  label: string;
  unit: string;
  meaning: string;
  value(row: Row): number | null;
}

/** Three figures, and whole numbers beyond that. */
export const formatFigure = (value: number | null) =>
  value === null ? '–' : Math.abs(value) >= 99.95 || value === 0 ? value.toFixed(0) : value.toPrecision(3);

/** Those that every table has. */
export function mainColumns({ settings: { basis } }: Comparison): Column[] {
  const figure = (
    key: Exclude<keyof Row['crush'], 'filter'>,
    label: string,
    unit: string,
    meaning: string,
  ): Column => ({
    ...{ key, label, unit, meaning },
    value: ({ crush }) => crush[key],
  });
  return [
    figure('stroke_mm', 'Stroke', 'mm', 'The travel that the figures are taken over'),
    figure('peakForce_kN', 'Peak', 'kN', 'The largest filtered force'),
    figure('meanForce_kN', 'Mean', 'kN', 'Energy over stroke'),
    {
      ...{ key: 'efficiency_percent', label: 'Efficiency', unit: '%', meaning: 'Mean force over peak force' },
      value: ({ crush }) => 100 * crush.efficiency,
    },
    figure('energy_J', 'Energy', 'J', 'The work of the force'),
    {
      key: 'mass_g',
      label: 'Mass',
      unit: 'g',
      meaning: 'The mass of the parts that the SEA counts',
      value: ({ trace }) => trace.specimen.massWithin.at(-1) || null,
    },
    basis === 'crushed'
      ? figure(
          'sea_J_per_g',
          'SEA',
          'J/g crushed',
          'Specific energy absorption: energy over the mass of the crushed length',
        )
      : figure(
          'seaWholeMass_J_per_g',
          'SEA',
          'J/g whole',
          "Specific energy absorption: energy over the whole specimen's mass",
        ),
  ];
}

/** The main columns, and the further ones that tell something of any row. */
export const columnsOf = (comparison: Comparison): Column[] => [
  ...mainColumns(comparison),
  ...FURTHER_FIGURES.filter((figure) => comparison.rows.some((row) => isTelling(figure, row))),
];

/** The change from the baseline as a fraction; null for the baseline itself, or where either has no figure. */
export function changeOf({ baseline }: Comparison, row: Row, column: Column): number | null {
  const [value, base] = [column.value(row), baseline && column.value(baseline)];
  return row === baseline || value === null || !base ? null : value / base - 1;
}

export function formatChange(change: number | null): string {
  if (change === null) return '';
  const size = Math.abs(100 * change).toFixed(Math.abs(change) < 0.1 ? 1 : 0);
  return `${Number(size) === 0 ? '' : change < 0 ? '−' : '+'}${size} %`;
}

const MOST_NAMED = 6;

export function nameParts(parts: string[]): string {
  const named = parts
    .slice(0, MOST_NAMED)
    .map((name) => `"${name}"`)
    .join(', ');
  return parts.length > MOST_NAMED ? `${named} and ${parts.length - MOST_NAMED} more` : named;
}
