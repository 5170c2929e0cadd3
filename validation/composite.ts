/** The crush tests and LS-DYNA runs of Wade and Feraboli, DOT/FAA/TC-15/25 (2016), tables 3, 4 and 9. */
import type { Run } from '../src/index.ts';
import { largest } from '../src/results/series.ts';
import { equals, figure, percent, signed, table, under } from './check.ts';
import { inTurn, type Suite } from './suite.ts';

const SHAPES = [
  { name: 'semicircle', test: 77.8, lsDyna: 89.08, soft: 0.58, fitted: true },
  { name: 'high-sine', test: 75.8, lsDyna: 77.28, soft: 0.54 },
  { name: 'low-sine', test: 63.7, lsDyna: 74.13, soft: 0.45 },
  { name: 'square-tube', test: 36.9, lsDyna: 34.99, soft: 0.145, fitted: true },
  { name: 'large-channel', test: 36.9, lsDyna: 28.33, soft: 0.215 },
  { name: 'small-channel', test: 42.7, lsDyna: 42.49, soft: 0.22 },
  { name: 'large-corner', test: 31.6, lsDyna: 33.43, soft: 0.205 },
  { name: 'small-corner', test: 62.3, lsDyna: 62.44, soft: 0.31 },
];

const sea = ({ summary }: Run) => summary.crush.sea_J_per_g!;
const meanSize = (errors: number[]) => errors.reduce((sum, error) => sum + Math.abs(error), 0) / errors.length;
const crushed = (runs: Run[]) => runs.filter(({ summary }) => summary.outcome === 'crushed').length;
const energyCheck = (runs: Run[]) =>
  under('Largest energy error', 0.03, largest(runs.map(({ summary }) => summary.energy.error)));
const softAt = (soft: number) => `materials.carbon.soft=${soft}`;

/** A shape misses when it is this far from LS-DYNA. */
const MISS = 0.15;

export const mat54: Suite = async ({ solve, report, plot }) => {
  const shapes = await inTurn(SHAPES, async (shape) => {
    const run = await solve(`faa-mat54/${shape.name}`);
    const error = sea(run) / shape.lsDyna - 1;
    // One more run, at the SOFT that would match if SEA were proportional to it; then along the line through both.
    const guess = Number((shape.soft / (1 + error)).toFixed(3));
    const again = Math.abs(error) > MISS && sea(await solve(`faa-mat54/${shape.name}`, softAt(guess)));
    const match =
      again &&
      `${(guess + ((shape.lsDyna - again) * (shape.soft - guess)) / (sea(run) - again)).toFixed(2)} (${guess} gives ${figure(again)})`;
    return { ...shape, run, error, match };
  });
  const rows = shapes.map(({ name, soft, test, lsDyna, run, error, match }) => [
    ...[name, String(soft), figure(test), figure(lsDyna), figure(sea(run)), signed(error)],
    ...[run.summary.outcome!, match || ''],
  ]);
  const runs = shapes.map(({ run }) => run);
  return [
    table(
      ['Shape', 'SOFT', 'Test, J/g', 'LS-DYNA', 'Crumple', 'Against LS-DYNA', 'Outcome', 'SOFT that would match'],
      rows,
    ),
    report([
      equals('Shapes that crush progressively', SHAPES.length, crushed(runs)),
      under('Mean error against LS-DYNA', 0.15, meanSize(shapes.map(({ error }) => error))),
      energyCheck(runs),
    ]),
    plot('faa-mat54', 'MAT54 crush forces', shapes),
  ];
};

export const softSweep: Suite = async ({ solve, report }) => {
  const softs = [0.15, 0.2, 0.25, 0.31, 0.4, 0.5, 0.7];
  const runs = await inTurn(softs, (soft) => solve('faa-mat54/small-corner', ...(soft === 0.31 ? [] : [softAt(soft)])));
  const stable = runs.filter(({ summary }) => summary.outcome === 'crushed');
  return [
    table(
      ['SOFT', ...softs.map(String)],
      [
        ['SEA, J/g', ...runs.map((run) => figure(sea(run)))],
        ['Outcome', ...runs.map(({ summary }) => summary.outcome!)],
      ],
    ),
    report([
      equals(
        'Falls in SEA while it crushes',
        0,
        stable.filter((run, i) => i > 0 && sea(run) <= sea(stable[i - 1])).length,
      ),
      equals('It crushes at the highest SOFT', 'no', stable.includes(runs.at(-1)!) ? 'yes' : 'no'),
      energyCheck(runs),
    ]),
  ];
};

export const crushFront: Suite = async ({ solve, report, plot }) => {
  const shapes = await inTurn(SHAPES, async (shape) => {
    const run = await solve(`faa/${shape.name}`);
    return { ...shape, run, error: sea(run) / shape.test - 1 };
  });
  const rows = shapes.map(({ name, fitted, test, lsDyna, run, error }) => [
    name,
    fitted ? 'fitted' : 'predicted',
    figure(test),
    figure(lsDyna),
    figure(sea(run)),
    signed(error),
    run.summary.outcome!,
  ]);
  const errors = shapes.filter(({ fitted }) => !fitted).map(({ error }) => Math.abs(error));
  const runs = shapes.map(({ run }) => run);
  return [
    table(['Shape', 'Role', 'Test, J/g', 'LS-DYNA, refitted to each', 'Crumple', 'Against the test', 'Outcome'], rows),
    report([
      under('Mean error on the six predicted shapes', 0.08, meanSize(errors)),
      under('Largest error on them', 0.16, largest(errors)),
      equals('Shapes that crush', SHAPES.length, crushed(runs)),
      energyCheck(runs),
    ]),
    plot('faa-crush-front', 'Crush front forces', shapes),
  ];
};

const SHAPE = 'parts.specimen.shape';
const CHANGES = [
  { name: 'Mesh doubled', set: [`${SHAPE}.elementSize=0.2 in`] },
  { name: 'Mesh halved', set: [`${SHAPE}.elementSize=0.05 in`] },
  { name: 'Speed halved', set: ['walls.platen.speed=75 in/s', 'endTime=16 ms'] },
];

export const crushSensitivity: Suite = async ({ solve, report }) => {
  const runs: Run[] = [];
  const changes = await inTurn(CHANGES, ({ set }) =>
    inTurn(SHAPES, async ({ name }) => {
      runs.push(await solve(`faa/${name}`, ...set));
      return sea(runs.at(-1)!) / sea(await solve(`faa/${name}`)) - 1;
    }),
  );
  const rows = SHAPES.map(({ name }, i) => [name, ...changes.map((shifts) => signed(shifts[i]))]);

  const flat = [
    `${SHAPE}.profile={"type":"path","segments":[{"length":"1 in"}]}`,
    `${SHAPE}.length=8 in`,
    `${SHAPE}.elementSize=0.2 in`,
  ];
  const plate = await solve('faa/semicircle', ...flat, 'endTime=16 ms');
  return [
    table(['Change in SEA', ...CHANGES.map(({ name }) => name)], rows),
    `A free plate 203 mm long, 25 mm wide and 1.85 mm thick absorbs ${figure(sea(plate))} J/g over ${figure(plate.summary.crush.stroke_mm)} mm, which is ${percent(sea(plate) / 23, 0)} of what the supported flat coupon does.`,
    report([
      ...CHANGES.map(({ name }, i) => under(`${name}: largest change`, 0.03, largest(changes[i].map(Math.abs)))),
      equals('The free plate', 'buckled', plate.summary.outcome!),
      energyCheck([...runs, plate]),
    ]),
  ];
};
