/** How far the two backends differ after one step from the same state. */
import { planPasses } from '../src/gpu/passes.ts';
import { pack } from '../src/gpu/pack.ts';
import { Solver } from '../src/gpu/solver.ts';
import type { Gpu, Model } from '../src/index.ts';
import { frameLayout } from '../src/mesh/frame-layout.ts';
import { largestSize, range } from '../src/mesh/vector.ts';
import { Node } from '../src/shaders/records.ts';

/** These hold only floats. */
const BUFFERS = ['stresses', 'corner forces'];

export const labelsOf = (model: Model) =>
  Object.values(planPasses(pack([model]))).flatMap((passes) => passes.map(({ kernel }) => kernel.label));

/** What each kernel has left, by name. */
async function resultsOf(solver: Solver, model: Model): Promise<Record<string, number[]>> {
  await solver.advance(1);
  const [{ samples, state }] = await solver.advance(0);
  const { walls, probes, kinetic, internal, hourglass } = samples[0];
  const { buffers } = await solver.save();
  const nodes = await solver.readNodes(0);
  const labels = solver.bytes.map(([label]) => label);
  const floatsOf = ({ buffer, length }: Uint32Array) => Array.from(new Float32Array(buffer, 0, length));
  return {
    ...Object.fromEntries(BUFFERS.map((label) => [label, floatsOf(buffers[labels.indexOf(label)])])),
    velocities: range(0, model.nodeCount).flatMap((node) => Array.from(Node.read(nodes, node).velocity)),
    step: [state.step],
    'contact candidates': [state.pairs],
    energies: [kinetic, internal, hourglass],
    'wall speeds': walls.map(({ speed }) => speed),
    probes: probes.flat(),
    frame: Array.from(await solver.readSnapshot(0, frameLayout(model))),
  };
}

export interface Difference {
  where: string;
  /** Over the largest value of its kind. */
  share: number;
}

function compare(own: Record<string, number[]>, other: Record<string, number[]>): Difference[] {
  return Object.entries(own).map(([where, values]) => {
    const length = Math.max(values.length, other[where].length);
    const gap = largestSize(range(0, length).map((i) => (values[i] ?? 0) - (other[where][i] ?? 0)));
    return { where, share: gap && gap / largestSize(values) };
  });
}

/** The worst of two steps: the first, which searches for contact, and one after the first backend has taken `steps`. */
export async function backendDifference(backends: Gpu[], model: Model, steps: number): Promise<Difference> {
  const leader = await Solver.create(backends[0].device, [model]);
  const states = [await leader.save()];
  for (let left = steps; left > 0; left -= leader.mostSlots) await leader.advance(Math.min(left, leader.mostSlots));
  states.push(await leader.save());
  leader.destroy();

  const differences: Difference[] = [];
  for (const state of states) {
    const results = [];
    for (const { device } of backends) {
      const solver = await Solver.create(device, [model], {}, state);
      results.push(await resultsOf(solver, model).finally(() => solver.destroy()));
    }
    differences.push(...compare(results[0], results[1]));
  }
  // A share that is not a number counts as the worst.
  return differences.reduce((worst, one) => (one.share <= worst.share ? worst : one));
}
