/** The shipped scenes against their own LS-DYNA decks, read back. */
import { readdirSync } from 'node:fs';
import { loadScene } from '../src/cli/input.ts';
import { readDeck } from '../src/formats/dyna/read.ts';
import { buildModel, writeDeck, type History, type Model } from '../src/index.ts';
import { largestSize } from '../src/mesh/vector.ts';
import { valueAt } from '../src/scene/quantity.ts';
import { findRefusals } from '../src/report/deck/refusals.ts';
import type { Curve } from '../src/scene/quantity.ts';
import { isEntity } from '../src/report/deck/walls.ts';
import { under } from './check.ts';
import { inTurn, type Suite } from './suite.ts';

/** Of the first step's length. */
const STEPS = 1000;
const TOLERANCE = 0.01;

const hasCounterpart = (model: Model) => !model.front && !findRefusals(model).length;

/** A *RIGIDWALL_ meets only nodes, and the writer says so. The scene's walls are made to do the same. */
const withDeckWalls = (model: Model): Model => ({
  ...model,
  walls: model.walls.map((wall) =>
    isEntity(model, wall) ? wall : { ...wall, meetsFaces: false, clearances: undefined },
  ),
});

/** The largest difference, over the peak. */
function mismatch(own: History, other: History): number {
  const forces = other.time_ms.map((time, row): Curve[number] => [time, other.force_kN[row]]);
  const gaps = own.time_ms.map((time, row) => own.force_kN[row] - valueAt(forces, time));
  return largestSize(gaps) / largestSize(own.force_kN);
}

export const roundTrip: Suite = async (bench) => {
  const engine = bench.engine();
  const files = readdirSync('scenes', { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.json'));
  const models = files
    .sort()
    .map((file) => ({ name: file.slice(0, -5), model: buildModel(loadScene(`scenes/${file}`, {})) }));
  const checks = await inTurn(
    models.filter(({ model }) => hasCounterpart(model)),
    async ({ name, model }) => {
      console.error(`Solving ${name} and its deck`);
      const brief = buildModel({ ...model.scene, endTime: STEPS * model.timeStep });
      const [own, other] = await inTurn(
        [withDeckWalls(brief), buildModel(readDeck(writeDeck(brief).text))],
        async (one) => {
          const job = await engine.start([one]);
          return (await job.run().finally(() => job.destroy()))[0];
        },
      );
      return under(name, TOLERANCE, mismatch(own.history, other.history));
    },
  );
  const left = models.filter(({ model }) => !hasCounterpart(model)).map(({ name }) => `\`${name}\``);
  return [bench.report(checks), `These have no counterpart: ${left.join(', ')}.`];
};
