/** Metal tubes against LS-DYNA, tests and a formula. `docs/validation.md` gives the sources. */
import { readdirSync } from 'node:fs';
import { findCrossings, type Run } from '../src/index.ts';
import { range, vectorAt } from '../src/mesh/vector.ts';
import { largest } from '../src/results/series.ts';
import { CELLULAR_SCENES } from './cellular.ts';
import { between, equals, figure, percent, table, under, within } from './check.ts';
import { COPPER_BAR } from './high-rate.ts';
import { IMPACT_SCENES } from './impact.ts';
import { LAMINATE_SCENES } from './laminate-impact.ts';
import { inTurn, type Suite } from './suite.ts';

const thickness = (mm: number) => `parts.tube.section.thickness=${mm}`;

const CRASH_BOXES = [
  { name: 'DP600, 1.5 mm', scene: 'crash-box-steel', set: [], force: 106.2, stroke: 67.5, peak: 154.4 },
  { name: 'AA6060-T6, 2.5 mm', scene: 'crash-box-aluminium', set: [], force: 55.4, stroke: 129.7, peak: 89.6 },
  {
    name: 'DP600, 1.2 mm',
    scene: 'crash-box-steel',
    set: [thickness(1.2)],
    force: 77.1,
    stroke: 93.1,
    peak: 109.2,
  },
  {
    name: 'DP600, 1.8 mm',
    scene: 'crash-box-steel',
    set: [thickness(1.8)],
    force: 138.6,
    stroke: 51.6,
    peak: 206,
  },
];

export const crashBoxes: Suite = async ({ solve, report, plot }) => {
  const boxes = await inTurn(CRASH_BOXES, async (box) => ({ ...box, run: await solve(box.scene, ...box.set) }));
  const checks = boxes.flatMap(({ name, force, stroke, peak, run: { summary } }) => [
    within(`${name}: mean force, kN`, force, summary.crush.meanForce_kN, 0.1),
    within(`${name}: stroke, mm`, stroke, summary.crush.stroke_mm, 0.1),
    within(`${name}: peak at CFC 600, kN`, peak, summary.crush.peakForce_kN, 0.15),
  ]);
  const lines = boxes.map(({ name, run, force, stroke }) => ({ name, run, reference: { force, stroke } }));
  return [report(checks), plot('crash-boxes', "Crash box forces; LS-DYNA's mean and stroke are dashed", lines)];
};

/** Half way through, a tube that folds from the top is still straight in its lowest third. A fold moves 10 mm or more. */
function bulgeNearBase({ geometry, frames, summary }: Run): number {
  const halfway = frames.find(({ time_ms }) => time_ms >= summary.endTime_ms / 2)!;
  return largest(
    range(0, geometry.nodeCount).map((node) => {
      const [start, now] = [vectorAt(frames[0].data, node), vectorAt(halfway.data, node)];
      return start[2] < -200 / 6 ? Math.hypot(now[0] - start[0], now[1] - start[1]) : 0;
    }),
  );
}

export const steelTube: Suite = async ({ solve, report, plot }) => {
  const tubes = await inTurn([6, 4, 3], async (size) => ({
    name: `${size} mm shells`,
    run: await solve('steel-square-tube', ...(size === 4 ? [] : [`parts.tube.shape.elementSize=${size}`])),
  }));
  const checks = [
    ...tubes.map(({ name, run }) => between(`${name}: mean force, kN`, 28, 46, run.summary.crush.meanForce_kN)),
    ...tubes.map(({ name, run }) =>
      under(`${name}: bulge of the lowest third at half stroke, over the wall thickness`, 1, bulgeNearBase(run) / 1.5),
    ),
  ];
  return [report(checks), plot('steel-tube', 'Square steel tube forces on three meshes', tubes)];
};

export const roundTubes: Suite = async ({ solve, report, plot }) => {
  const tubes = await inTurn([2.5, 1.5, 1], async (wall) => ({
    name: `D/t = ${(50 / wall).toFixed(0)}`,
    run: await solve('aluminium-round-tube', ...(wall === 1.5 ? [] : [thickness(wall)])),
    reference: { force: (72.3 * (50 / wall) ** 0.32 * 180 * wall ** 2) / 4 / 1000 },
  }));
  const checks = tubes.map(({ name, run, reference }) =>
    within(`${name}: mean force, kN`, reference.force, run.summary.crush.meanForce_kN, 0.2),
  );
  return [report(checks), plot('round-tubes', "Round tube forces; Guillow's fit is dashed", tubes)];
};

export const shippedScenes: Suite = async ({ solve, report }) => {
  const names = readdirSync('scenes')
    .flatMap((file) => (file.endsWith('.json') ? [file.slice(0, -'.json'.length)] : []))
    .filter((name) => ![...IMPACT_SCENES, ...CELLULAR_SCENES, COPPER_BAR, ...LAMINATE_SCENES].includes(name));
  const runs = await inTurn(names, async (name) => {
    const { summary, geometry, frames } = await solve(name);
    const hourglass = summary.energy.hourglass_J / (summary.energy.internal_J + summary.energy.eroded_J);
    return { name, summary, hourglass, crossings: findCrossings(geometry, frames.at(-1)!).length };
  });
  const rows = runs.map(({ name, summary: { elements, steps, crush, energy }, hourglass, crossings }) => [
    `\`${name}\``,
    ...[elements, steps, figure(crush.meanForce_kN), figure(crush.sea_J_per_g!)].map(String),
    ...[percent(energy.error, 3), percent(hourglass), String(crossings)],
  ]);
  const head = [
    'Scene',
    'Shells',
    'Steps',
    'Mean, kN',
    'SEA, J/g crushed',
    'Energy error',
    'Hourglass',
    'Crossed faces',
  ];
  const checks = [
    equals('Scenes that finish', runs.length, runs.filter(({ summary }) => summary.status === 'finished').length),
    under('Largest energy error', 0.02, largest(runs.map(({ summary }) => summary.energy.error))),
    under('Largest hourglass energy over internal', 0.1, largest(runs.map(({ hourglass }) => hourglass))),
    equals('Crossed faces at the end', 0, largest(runs.map(({ crossings }) => crossings))),
  ];
  return [table(head, rows), report(checks)];
};
