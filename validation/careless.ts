/** Tubes set up carelessly, each against the same tube set up with care. The verdict must tell which can be used. */
import fc from 'fast-check';
import type { Run } from '../src/index.ts';
import { largest } from '../src/results/series.ts';
import { equals, figure, signed, table, under } from './check.ts';
import { METALS, solveTube, type Tube } from './press.ts';
import { inTurn, type Bench, type Suite } from './suite.ts';

const SEED = 212;
const COUNT = 30;
/** A careful test crushes this share of the length. */
const CRUSHED = 0.55;

const SLIPS = ['coarse', 'fast', 'short', 'heavy mesh', 'heavy mass', 'no contact'] as const;

/** Unbiased, so that it is as likely to be mild as severe. */
const share = fc.noBias(fc.integer({ min: 0, max: 100 })).map((percent) => percent / 100);
const oneOf = <T>(...items: T[]) => fc.noBias(fc.constantFrom(...items));
const draws = fc.record({
  metal: oneOf(...(Object.keys(METALS) as Tube['metal'][])),
  form: oneOf('square', 'round', 'hexagonal', 'oblong'),
  formulation: oneOf('belytschko-tsay', 'belytschko-tsay', 'fully-integrated'),
  size: share,
  wall: share,
  severity: share,
});
type Draw = ReturnType<typeof draws.generate>['value'];

const byRatio = (low: number, high: number, share: number) => Number((low * (high / low) ** share).toPrecision(2));

function tubeOf({ metal, form, size, wall }: Draw): Tube & { width: number } {
  const width = byRatio(25, 60, size);
  const profiles: Record<string, Tube['profile']> = {
    square: { type: 'rectangle', width, depth: width },
    round: { type: 'circle', diameter: width },
    hexagonal: { type: 'polygon', sides: 6, diameter: 1.3 * width },
    oblong: { type: 'rectangle', width: 1.2 * width, depth: 0.8 * width, cornerRadius: 3 },
  };
  const thickness = byRatio(width / 30, width / 20, wall);
  return {
    metal,
    width,
    thickness,
    profile: profiles[form],
    length: Math.round((form === 'round' ? 1.8 : 2.7) * width),
  };
}

/** The careful one has only a shape, a material and a rig. */
async function solvePair(bench: Bench, draw: Draw, slip: (typeof SLIPS)[number]) {
  const { severity, form, formulation } = draw;
  const tube = tubeOf(draw);
  const { width, length, thickness } = tube;
  const shape = {
    trigger: { type: 'buckle', amplitude: 0.2 * thickness, length: (form === 'round' ? 0.3 : 0.7) * width },
  };
  const stroke = Math.round(CRUSHED * length);
  let careful = await solveTube(bench, tube, { rig: { type: 'press', stroke } }, shape, { formulation });

  // What is not the slip is as a hurried user might have it.
  const usualSize = width / (form === 'round' ? 13 : 11);
  const elementSize = slip === 'coarse' ? byRatio(usualSize, 2.5 * usualSize, severity) : Number(usualSize.toFixed(1));
  const speed = { fast: byRatio(8, 60, severity), 'heavy mesh': 1, 'heavy mass': 10 }[slip as string] ?? 8;
  const travel = slip === 'short' ? byRatio(0.15 * stroke, stroke, severity) : stroke;
  const platen = { at: 'tube.top', speed, friction: 0.2 };
  const test = {
    supports: [{ nodes: 'tube.base', fix: 'all' }],
    walls: { platen },
    contact: slip !== 'no contact' && { friction: 0.2 },
    endTime: travel / speed,
  };
  let what = { coarse: `${elementSize} mm`, fast: `${speed} m/s`, short: `${travel} of ${stroke} mm` }[slip as string];
  if (slip === 'heavy mesh') {
    // Sound crosses a millimetre of these metals in about 0.17 us.
    const factor = byRatio(5, 60, severity);
    Object.assign(test, { massScaling: { timeStep: 0.00017 * elementSize * factor } });
    what = `${factor} times the step`;
  }
  if (slip === 'heavy mass') {
    const energy = byRatio(0.7, 3, severity) * careful.summary.crush.energy_J;
    const mass = `${figure((2 * energy) / speed ** 2)} kg`;
    Object.assign(platen, { mass });
    test.endTime = (2.5 * length) / speed;
    what = mass;
    const longEnough = Math.max(length, Math.round((length * energy) / careful.summary.crush.energy_J));
    const rig = { type: 'drop', mass, speed };
    careful = await solveTube(bench, { ...tube, length: longEnough }, { rig }, shape, { formulation });
  }
  const careless = await solveTube(bench, tube, test, { ...shape, elementSize }, { formulation });
  const error = careless.summary.crush.meanForce_kN / careful.summary.crush.meanForce_kN - 1;
  return {
    name: `${form} ${draw.metal}, ${width} x ${thickness}`,
    slip: what ? `${slip}: ${what}` : slip,
    careless,
    careful,
    error,
  };
}

const isSound = ({ summary }: Run) => summary.trust.verdict === 'sound';

function describeVerdict({ summary: { trust } }: Run): string {
  const failed = trust.checks.filter(({ verdict }) => verdict !== 'sound').map(({ name }) => name.toLowerCase());
  return failed.length ? `${trust.verdict}: ${failed.join(', ')}` : trust.verdict;
}

export const carelessSetUps: Suite = async (bench) => {
  const cases = [...fc.sample(draws, { seed: SEED, numRuns: COUNT }).entries()];
  const pairs = await inTurn(cases, ([i, draw]) => solvePair(bench, draw, SLIPS[i % SLIPS.length]));
  const rows = pairs.map(({ name, slip, careless, careful, error }) => [
    name,
    slip,
    signed(error),
    describeVerdict(careless),
    describeVerdict(careful),
  ]);
  const passed = pairs.filter(({ careless }) => isSound(careless));
  const doubted = pairs.filter(({ careful }) => !isSound(careful));
  const checks = [
    equals('Some careless set-ups are called sound', 'yes', passed.length ? 'yes' : 'no'),
    under(
      `Largest error in mean force of those ${passed.length}`,
      0.1,
      largest(passed.map(({ error }) => Math.abs(error))),
    ),
    under('Careful set-ups that are not called sound', 0.2, doubted.length / COUNT),
  ];
  return [
    table(['Tube, mm', 'Slip', 'Error in mean force', 'Its verdict', 'The careful one'], rows),
    bench.report(checks),
  ];
};
