/** Foams and honeycomb in real meshes. `docs/material-validation.md` gives the sources. */
import type { Run } from '../src/index.ts';
import { CELLULAR } from '../src/materials/cellular/index.ts';
import { findCrossings } from '../src/results/crossings.ts';
import { integrate, interpolate, largest } from '../src/results/series.ts';
import { hourglassShare } from '../src/results/verdict/energy.ts';
import { equals, figure, percent, table, under, within } from './check.ts';
import { inTurn, overrides, solveBuilt, type Keys, type Suite } from './suite.ts';

export const CELLULAR_SCENES = ['foam-filled-tube', 'honeycomb-block'];

const soundness = (name: string, { summary, history }: Run) => [
  equals(`${name}: status`, 'finished', summary.status),
  under(`${name}: energy error`, 0.01, summary.energy.error),
  under(`${name}: hourglass energy`, 0.1, hourglassShare(history)),
];

/** Of the scene, in mm and MPa. The flow stress is the mean of the yield stress and the nominal stress at necking. */
const TUBE = { width: 60, thickness: 1.5, flowStress: 205, plateau: 1.7, coreWidth: 57.8 };

export const foamFilledTube: Suite = async ({ solve, report, plot }) => {
  const filled = await solve('foam-filled-tube');
  const { tube, core } = (filled.scene as { parts: Keys }).parts;
  const empty = await solve('foam-filled-tube', ...overrides({ parts: { tube } }));
  const foam = await solve('foam-filled-tube', ...overrides({ parts: { core }, supports: [], contact: false }));
  const runs = Object.entries({ 'Filled tube': filled, 'Empty tube': empty, 'Foam alone': foam });
  const [together, ofTube, ofFoam] = runs.map(([, { summary }]) => summary.crush.meanForce_kN);

  const { width, thickness, flowStress, plateau, coreWidth } = TUBE;
  const coreForce = (plateau * coreWidth ** 2) / 1000;
  const interaction = (5.5 * Math.sqrt(plateau * flowStress) * width * thickness) / 1000;
  const rows = runs.map(([name, { summary }]) => [
    name,
    ...[summary.mass_g, summary.crush.energy_J, summary.crush.meanForce_kN, summary.crush.sea_J_per_g!].map(figure),
  ]);
  const checks = [
    equals('It absorbs more than its parts apart', 'yes', together > ofTube + ofFoam ? 'yes' : 'no'),
    within('Foam alone, against plateau times area, kN', coreForce, ofFoam, 0.05),
    within('Filled, against Hanssen, kN', ofTube + coreForce + interaction, together, 0.1),
    within('The interaction alone, against Hanssen, kN', interaction, together - ofTube - ofFoam, 0.25),
    within('Filled, against Santosa, kN', ofTube + (1.8 * plateau * width ** 2) / 1000, together, 0.08),
    equals('Crossed faces at the end', 0, findCrossings(filled.geometry, filled.frames.at(-1)!).length),
    ...soundness('Filled tube', filled),
  ];
  const lines = runs.map(([name, run]) => ({ name, run }));
  return [
    table(['Run', 'Mass, g', 'Energy, J', 'Mean, kN', 'SEA, J/g crushed'], rows),
    report(checks),
    plot('foam-filled-tube', 'Forces of the filled tube, the empty tube and the foam', lines),
  ];
};

/** Of the scene, in g, mm, ms and MPa. Past `onset` the crush stress rises at `slope`. */
const BLOCK = {
  area: 150 ** 2,
  height: 50,
  density: 82.6e-6,
  plateau: 1.711,
  onset: 0.75,
  slope: 32.89,
  energy: 1805e3,
};

export const honeycombBlock: Suite = async ({ solve, report, plot }) => {
  const run = await solve('honeycomb-block');
  const { history, summary } = run;
  const { area, height, density, plateau, onset, slope, energy } = BLOCK;
  // The area under the curve, times the volume, takes up the platen's energy.
  const left = energy / (area * height) - plateau * onset;
  const peak = Math.sqrt(plateau ** 2 + 2 * slope * left);
  const stroke = height * (onset + (peak - plateau) / slope);
  const inward = history.displacement_mm.indexOf(largest(history.displacement_mm));
  const work = integrate(history.displacement_mm, history.force_kN);
  const workAt = (depth: number) => interpolate(history.displacement_mm.slice(0, inward), work, depth);
  const force = (workAt(35) - workAt(5)) / 30;
  const checks = [
    within('Mass, g', density * area * height, summary.mass_g, 0.01),
    within('Plateau force, kN', (plateau * area) / 1000, force, 0.03),
    within('Stroke, mm', stroke, summary.crush.stroke_mm, 0.01),
    within('Force at the end of the stroke, kN', (peak * area) / 1000, history.force_kN[inward], 0.05),
    within(
      'SEA of the whole block, J/g',
      energy / 1000 / (density * area * height),
      summary.crush.seaWholeMass_J_per_g,
      0.01,
    ),
    ...soundness('Block', run),
  ];
  return [report(checks), plot('honeycomb-block', 'Force of the honeycomb block', [{ name: 'Honeycomb block', run }])];
};

const MESHES: [string, Keys, Keys][] = [
  ['one-point', {}, {}],
  ['eight-point', {}, { formulation: 'selectively-reduced' }],
  ['tetrahedra', { elements: 'tetrahedra' }, {}],
];

/** Each takes a speed. The cube is 40 mm high. */
const PRESSES: ((speed: number) => Keys)[] = [
  (speed) => ({ walls: { platen: { at: 'cube.top', angle: 10, speed, friction: 0.3 } } }),
  (speed) => {
    const ball = { shape: { type: 'sphere', diameter: 60 }, at: [0, 0, 70], direction: [0, 0, -1] };
    return { walls: { ball: { ...ball, speed, friction: 0.3 } } };
  },
  (speed) => ({ motions: [{ nodes: 'cube.top', velocity: [speed / 4, 0, -speed] }] }),
];

export const deepCrush: Suite = async (bench) => {
  const cubes = Object.entries(CELLULAR).flatMap(([type, { examples }]) =>
    MESHES.map(([mesh, shape, section]) => ({ type, mesh, shape, section, foam: examples![0].parameters })),
  );
  const results = await inTurn(cubes, async ({ type, mesh, shape, section, foam }) => {
    const cube = {
      shape: { type: 'block', width: 40, depth: 40, height: 40, elementSize: 10, ...shape },
      section: { type: 'solid', material: 'foam', ...section },
    };
    // The slower is under 2 % of the speed of sound in the foam.
    const speeds = [type === 'low-density-foam' ? 0.5 : 5, 20];
    const presses = speeds.flatMap((speed) => PRESSES.map((press) => ({ ...press(speed), endTime: 36 / speed })));
    const fixed = { materials: { foam }, parts: { cube }, supports: [{ nodes: 'cube.base', fix: 'all' }] };
    const runs = await inTurn(presses, (press) => solveBuilt(bench, { ...fixed, ...press }));
    return {
      names: [`\`${type}\``, mesh],
      stopped: runs.filter(({ summary }) => summary.status !== 'finished').length,
      error: largest(runs.map(({ summary }) => summary.energy.error)),
      hourglass: largest(runs.map(({ history }) => hourglassShare(history))),
    };
  });
  const rows = results.map(({ names, error, hourglass }) => [...names, percent(error, 2), percent(hourglass)]);
  const checks = [
    equals(
      'Runs that stop early',
      0,
      results.reduce((sum, { stopped }) => sum + stopped, 0),
    ),
    under('Largest energy error', 0.01, largest(results.map(({ error }) => error))),
    under('Largest hourglass energy', 0.1, largest(results.map(({ hourglass }) => hourglass))),
  ];
  return [
    table(['Material', 'Elements', 'Largest energy error', 'Largest hourglass energy'], rows),
    bench.report(checks),
  ];
};
