/** Random pairs of small bodies of every kind, thrown at each other. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { equals, percent, table, under } from './check.ts';
import { judgeCollisions, type Judged } from './collision-checks.ts';
import { inTurn, type Suite } from './suite.ts';

const SEEDS = [101, 102, 103, 104, 105];
const CASES_A_SEED = 400;
const MOMENTUM = 0.001;
const ENERGY = 0.02;
const FOLDER = 'out/validation/collisions';

const worst = (cases: Judged[], key: 'momentumError' | 'energyGain') => Math.max(...cases.map((one) => one[key]));
const failures = (cases: Judged[]) => cases.filter(({ fault }) => fault).length;
const familiesOf = ({ kinds }: Judged) => kinds.replaceAll('rigid ', '').split(' on ').sort().join(' and ');

/** A case that fails is kept as a scene, to be run by itself. */
function keepFailures(seed: number, cases: Judged[]): void {
  mkdirSync(FOLDER, { recursive: true });
  cases.forEach(({ kinds, scene, fault, momentumError, energyGain }, i) => {
    if (!fault && momentumError < MOMENTUM && energyGain < ENERGY) return;
    const file = `${FOLDER}/${seed}-${i}.json`;
    writeFileSync(file, JSON.stringify(scene));
    console.error(
      `${file}, ${kinds}: momentum ${percent(momentumError)}, energy ${percent(energyGain)}. ${fault ?? ''}`,
    );
  });
}

export const randomCollisions: Suite = async (bench) => {
  const bySeed = await inTurn(SEEDS, async (seed) => {
    console.error(`Solving ${CASES_A_SEED} collisions`);
    const cases = await judgeCollisions(bench.gpu(), seed, CASES_A_SEED);
    keepFailures(seed, cases);
    return cases;
  });
  const all = bySeed.flat();
  const rows = [...new Set(all.map(familiesOf))].sort().map((families) => {
    const own = all.filter((one) => familiesOf(one) === families);
    const errors = [percent(worst(own, 'momentumError'), 3), percent(worst(own, 'energyGain'), 2)];
    return [families, String(own.length), String(failures(own)), ...errors];
  });
  return [
    table(['Pair, rigid or not', 'Cases', 'Through, or stopped', 'Worst momentum', 'Worst gain in energy'], rows),
    bench.report([
      equals('Cases that pass through or do not finish', 0, failures(all)),
      under('Largest error in momentum', MOMENTUM, worst(all, 'momentumError')),
      under('Largest gain in energy', ENERGY, worst(all, 'energyGain')),
    ]),
  ];
};
