/** The benchmark's cases and its table, for the page and for `npm run bench`. */
import type { Measurement } from '../results/measure.ts';
import { applyOverride } from '../scene/overrides.ts';
import { formatFigure } from './table.ts';

export interface BenchmarkCase {
  name: string;
  /** A shipped scene, and the overrides of each variant. */
  scene: string;
  variants: string[][];
  /** In place of the scene's rig. */
  drive?: object;
  /** Default: the whole run. */
  steps?: number;
}

const TUBE = 'steel-square-tube.json';
const COUPON = 'faa/small-corner.json';

/** A steady platen and no mass scaling, so that another solver can take the same steps. */
const STEADY_DRIVE = {
  supports: [{ nodes: 'tube.base', fix: 'all' }],
  walls: { platen: { at: 'tube.top', speed: '10 m/s', friction: 0.2 } },
  contact: { friction: 0.2 },
  endTime: '12 ms',
};

/** The tube is refined, not lengthened: a wall many elements thick is the hard case for the contact search. */
export const refinedTube = (name: string, times: number, steps: number): BenchmarkCase => ({
  name,
  steps,
  scene: TUBE,
  drive: STEADY_DRIVE,
  variants: [[`parts.tube.shape.elementSize=${4 / Math.sqrt(times)}`]],
});

/** A GPU needs more steps than a processor to be timed well. */
export function benchmarkCases(software: boolean): BenchmarkCase[] {
  const steps = software ? 256 : 4096;
  const thickness = (variant: number) => [`parts.specimen.section.thickness=${1.5 + variant / 200} mm`];
  return [
    { name: 'Tube, whole run', scene: TUBE, drive: STEADY_DRIVE, variants: [[]] },
    ...[1, 10, 100].map((times) => refinedTube(`Tube x ${times}`, times, steps)),
    { name: 'Coupon', scene: COUPON, variants: [[]], steps: 8 * steps },
    { name: '64 coupons', scene: COUPON, variants: Array.from({ length: 64 }, (_, i) => thickness(i)), steps },
    { name: 'Hexahedra', scene: 'taylor-bar.json', variants: [['parts.bar.shape.elementSize=0.4']], steps },
  ];
}

/** `document` is the case's scene, with its includes merged in. */
export function variantsOf({ variants, drive }: BenchmarkCase, document: object): object[] {
  return variants.map((overrides) => {
    const scene: { rig?: object } = structuredClone({ ...document, ...drive });
    if (drive) delete scene.rig;
    for (const override of overrides) applyOverride(scene, override);
    return scene;
  });
}

const OTHER_KERNELS = {
  Contact: ['contact', 'clock'],
  Nodes: ['nodes'],
  Search: ['grid', 'search'],
  Samples: ['sample'],
};

function kernelTime({ kernelMicroseconds }: Measurement, isWanted: (label: string) => boolean): number | null {
  if (!kernelMicroseconds) return null;
  return Object.entries(kernelMicroseconds).reduce((sum, [label, time]) => sum + (isWanted(label) ? time : 0), 0);
}

/** In microseconds a step. */
export const elementsKernelTime = (measured: Measurement) =>
  kernelTime(measured, (label) => !Object.values(OTHER_KERNELS).flat().includes(label));

const FIGURES: [string, (measured: Measurement) => number | string | null][] = [
  ['Elements', ({ elements }) => String(elements)],
  ['Steps', ({ steps }) => String(steps)],
  ['Solve, s', ({ solveSeconds }) => solveSeconds],
  ['Million element-steps a second', ({ elementStepsPerSecond }) => elementStepsPerSecond / 1e6],
  ['Elements kernel, us a step', elementsKernelTime],
  ...Object.entries(OTHER_KERNELS).map(([name, labels]): (typeof FIGURES)[number] => [
    `${name}, us a step`,
    (measured) => kernelTime(measured, (label) => labels.includes(label)),
  ]),
  ['Dispatches a step', ({ dispatchesPerStep }) => dispatchesPerStep],
  ['Host encoding, us a step', ({ encodeMicroseconds }) => encodeMicroseconds],
  ['Submissions to an idle device', ({ stalls, submissions }) => `${stalls} of ${submissions}`],
  ['Bytes an element, at the start', ({ bytesStored }) => bytesStored],
  ['Bytes an element, at the end', ({ bytesStoredAtEnd }) => bytesStoredAtEnd],
  ['Bytes moved an element-step', ({ bytesMoved }) => bytesMoved],
  ['Read, mesh and upload, s', ({ secondsToLoad }) => secondsToLoad],
  ['To the first step, s', ({ secondsToFirstStep }) => secondsToFirstStep],
];

/** A heading row, then a row for each figure. */
export function benchmarkRows(results: [name: string, Measurement][]): string[][] {
  const text = (value: number | string | null) => (typeof value === 'string' ? value : formatFigure(value));
  return [
    ['Case', ...results.map(([name]) => name)],
    ...FIGURES.map(([label, read]) => [label, ...results.map(([, measured]) => text(read(measured)))]),
  ];
}

/** Lined up, so that it reads as plain text too. */
export function markdownTable(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const line = (cells: string[]) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [line(rows[0]), line(widths.map((width) => '-'.repeat(width))), ...rows.slice(1).map(line)].join('\n');
}
