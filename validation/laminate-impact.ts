/** Laminates that are struck and crushed. `docs/ply-validation.md` gives the sources. */
import type { Run } from '../src/index.ts';
import { largest } from '../src/results/series.ts';
import { equals, figure, percent, table, under, within } from './check.ts';
import { inTurn, overrides, type Suite } from './suite.ts';

/** These have suites of their own. */
export const LAMINATE_SCENES = ['double-cantilever', 'open-hole', 'plate-impact', 'splaying-tube'];

/** The published simulation's peak force and deflection, strongest first. */
const PLATES = [
  ['[-45/0/45/90]2s', 1.806, 3.24],
  ['[0/90]4s', 1.33, 3.9],
  ['[0]16', 1.2, 4.5],
] as const;

export const plateImpact: Suite = async ({ solve, report }) => {
  const runs = await inTurn(PLATES, ([layup]) =>
    solve('plate-impact', ...overrides({ 'parts.plate.section.layup': layup })),
  );
  const peaks = runs.map(({ summary }) => summary.crush.peakForce_kN);
  const checks = PLATES.flatMap(([layup, force, deflection], i) => [
    within(`${layup}: peak force, kN`, force, peaks[i], 0.15),
    within(`${layup}: deflection, mm`, deflection, largest(runs[i].history.displacement_mm), 0.1),
  ]);
  const ordered = peaks.every((peak, i) => !i || peak < peaks[i - 1]);
  return [
    report([
      ...checks,
      equals('The peaks are in the same order', 'yes', ordered ? 'yes' : 'no'),
      under('Largest energy error', 0.03, largest(runs.map(({ summary }) => summary.energy.error))),
    ]),
  ];
};

const rowOf = (name: string, { summary: { elements, crush, energy, outcome } }: Run) => [
  name,
  String(elements),
  figure(crush.meanForce_kN),
  figure(crush.sea_J_per_g!),
  outcome ?? '',
  percent(energy.error, 2),
];

export const plyTubes: Suite = async ({ solve, report }) => {
  const [plain, stacked] = await inTurn(['../validation/scenes/matzenmiller-tube', 'splaying-tube'], (scene) =>
    solve(scene),
  );
  return [
    table(
      ['Tube', 'Elements', 'Mean, kN', 'SEA, J/g crushed', 'Outcome', 'Energy error'],
      [rowOf('One shell', plain), rowOf('`splaying-tube`', stacked)],
    ),
    report([
      equals('One shell: outcome', 'crushed', plain.summary.outcome ?? ''),
      under('Largest energy error', 0.03, Math.max(plain.summary.energy.error, stacked.summary.energy.error)),
    ]),
  ];
};
