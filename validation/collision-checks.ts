/** Solves random collisions, and judges each apart from the contact algorithm. */
import fc from 'fast-check';
import { buildModel, readScene, Simulation, type Frame, type Gpu, type Model, type Run } from '../src/index.ts';
import { frameOffsets } from '../src/mesh/frame-layout.ts';
import { findFaces, ringOf } from '../src/mesh/faces.ts';
import { meanOf } from '../src/mesh/mass-properties.ts';
import { extentAlong } from '../src/mesh/selection.ts';
import { add, cross, dot, norm, range, scale, subtract, vectorAt } from '../src/mesh/vector.ts';
import { armToFace, distanceToNode, facesAmong, travelToTouch } from '../src/mesh/wall-distance.ts';
import { findCrossings } from '../src/results/crossings.ts';
import { THICKNESS_TRAVEL } from '../src/shaders/records.ts';
import { collisions, type Collision } from './collision-cases.ts';
import type { Keys } from './suite.ts';

/** Solids press into each other a little, so each is judged by its core: itself, shrunk to this share. */
const CORE = 0.7;
const BATCH = 40;

export interface Judged {
  kinds: string;
  scene: Keys;
  /** Why it did not finish, or how one body got through the other. */
  fault?: string;
  /** As shares of the first momentum and the first energy. */
  momentumError: number;
  energyGain: number;
}

const modelOf = (scene: Keys) => buildModel(readScene(JSON.stringify(scene)));

/** The scene with the two a little short of touching, so that few steps go on the flight. */
function closeUp({ sceneAt, apart, direction }: Collision): Keys {
  const far = modelOf(sceneAt(apart));
  const [target, striker] = far.parts.map(({ nodes }) => Array.from(nodes));
  const flight = striker
    ? extentAlong(far.positions, target, direction)[0] - extentAlong(far.positions, striker, direction)[1] - 3
    : travelToTouch(far, far.walls[0], target, 0);
  return sceneAt(apart - flight + 0.2);
}

/** The frame with each solid shrunk about its middle. */
function coresOf({ parts }: Model, { time_ms, data }: Frame): Frame {
  const shrunk = data.slice();
  for (const { nodes, section } of parts) {
    if (section.family !== 'solid') continue;
    const middle = meanOf(Array.from(nodes, (node) => vectorAt(data, node)));
    for (const node of nodes) shrunk.set(add(middle, scale(subtract(vectorAt(data, node), middle), CORE)), 3 * node);
  }
  return { time_ms, data: shrunk };
}

function haveCrossed(model: Model, { geometry }: Run, frame: Frame): boolean {
  const { firstElement } = model.parts[1];
  return findCrossings(geometry, coresOf(model, frame)).some(
    ([one, other]) => one < firstElement !== other < firstElement,
  );
}

/** Two beams have passed if a pair of their elements that cross in both frames has changed sides. */
function haveBeamsPassed(model: Model, before: Frame, after: Frame): boolean {
  const faces = findFaces(model);
  const [ones, others] = model.parts.map(({ firstElement, elementCount }) =>
    range(firstElement, elementCount).map((element) => ringOf(faces, element)),
  );
  function sideIn({ data }: Frame, one: number[], other: number[]): number {
    const [a, b, c, d] = [...one, ...other].map((node) => vectorAt(data, node));
    const normal = cross(subtract(b, a), subtract(d, c));
    const shares = [subtract(d, c), subtract(b, a)].map(
      (edge) => dot(cross(subtract(c, a), edge), normal) / dot(normal, normal),
    );
    return shares.every((share) => share > 0 && share < 1) ? dot(subtract(c, a), normal) : 0;
  }
  return ones.some((one) => others.some((other) => sideIn(before, one, other) * sideIn(after, one, other) < 0));
}

/** Whether any of the body is a millimetre into the wall. */
function isInWall(model: Model, { geometry }: Run, { data }: Frame): boolean {
  const [wall] = model.walls;
  const travel = data[frameOffsets(geometry).travel];
  const moved = { ...wall, point: add(subtract(wall.point, model.centre), scale(wall.direction, travel)) };
  const mesh = { ...model, positions: Float64Array.from(data.subarray(0, 3 * model.nodeCount)) };
  const nodes = range(0, model.nodeCount);
  const { round, point } = moved;
  if (!round) return nodes.some((node) => distanceToNode(mesh, moved, node) < -1);
  return facesAmong(mesh, nodes).some((ring) => norm(armToFace(mesh, round, point, ring)) < round.radius - 1);
}

function findFault(model: Model, run: Run): string | undefined {
  const { summary, frames } = run;
  if (summary.stop) return summary.stop.message;
  if (!summary.parts[0].velocity_m_per_s!.some(Boolean)) return 'The target was never touched.';
  const areBeams = model.parts.every(({ section }) => section.family === 'line');
  const through = frames.find((frame, i) => {
    if (model.walls.length) return isInWall(model, run, frame);
    return areBeams ? i > 0 && haveBeamsPassed(model, frames[i - 1], frame) : haveCrossed(model, run, frame);
  });
  return through && `One is in the other at ${through.time_ms} ms.`;
}

/** A wall takes any momentum across its direction, so only that along it is kept. */
function momentumError({ walls, parts }: Model, { summary, history }: Run, { direction, speed }: Collision): number {
  const momentum = summary.parts.map(({ mass_g, velocity_m_per_s }) => scale(velocity_m_per_s!, mass_g)).reduce(add);
  if (!walls.length) return norm(subtract(momentum, scale(direction, parts[1].mass * speed))) / (parts[1].mass * speed);
  const times = history.time_ms;
  const impulse = history.probes!['wall.force_kN'].reduce(
    (sum, force, row) => sum + 1000 * force * (times[row] - (times[row - 1] ?? 0)),
    0,
  );
  return Math.abs(dot(momentum, direction) - impulse) / (walls[0].mass! * speed);
}

/** From the stores themselves, so it does not rest on the ledger's line for contact. */
function energyGain({ history }: Run): number {
  const { kinetic_J, internal_J, hourglass_J } = history;
  return Math.max(...kinetic_J.map((kinetic, row) => kinetic + internal_J[row] + hourglass_J[row])) / kinetic_J[0] - 1;
}

/** Cases of about the same length are solved together, since all wait for the longest. */
export async function judgeCollisions(gpu: Gpu, seed: number, count: number): Promise<Judged[]> {
  const cases = fc.sample(collisions, { seed, numRuns: count, unbiased: true }).map((collision) => {
    const scene = closeUp(collision);
    const model = modelOf(scene);
    const thinnest = Math.min(...model.thickness.filter(Boolean));
    const step = Math.min(model.timeStep, (THICKNESS_TRAVEL * thinnest) / collision.speed);
    return { collision, scene, model, steps: model.scene.endTime / step };
  });
  cases.sort((a, b) => a.steps - b.steps);

  const judged: Judged[] = [];
  while (cases.length) {
    const batch = cases.splice(0, BATCH);
    const simulation = await Simulation.create(
      gpu,
      batch.map(({ model }) => model),
    );
    const runs = await simulation.run().finally(() => simulation.destroy());
    batch.forEach(({ collision, scene, model }, i) =>
      judged.push({
        kinds: collision.kinds,
        scene,
        fault: findFault(model, runs[i]),
        momentumError: momentumError(model, runs[i], collision),
        energyGain: energyGain(runs[i]),
      }),
    );
  }
  return judged;
}
