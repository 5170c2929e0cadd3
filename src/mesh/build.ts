/** From a Scene to a Model. */
import { describeProblem, InputError, rounded, within, type Problem, type Warning } from '../scene/problems.ts';
import type { Scene } from '../scene/read.ts';
import { assemble, placeParts } from './assemble.ts';
import { buildJoints, findBodies, weighBodies } from './bodies.ts';
import { placeBreakableTies } from './breakable-ties.ts';
import { buildConstraints } from './constraints.ts';
import { buildCrushFront } from './crush-front.ts';
import { buildPairings } from './frictions.ts';
import { combineDrives } from './drives.ts';
import { buildGauge } from './gauge.ts';
import { launch, topSpeedOf } from './launch.ts';
import { refuseMasslessNodes } from './links.ts';
import { chooseTimeScale, describeLoading } from './loading.ts';
import { addMasses, buildLoads } from './loads.ts';
import type { Model } from './model.ts';
import { checkOverlaps } from './overlaps.ts';
import { findAmbiguousSelections, refuseSharedNames } from './names.ts';
import { findPlaten } from './platen.ts';
import { buildProbes } from './probes.ts';
import { prepareForRig, setUpRig } from './rig/set-up.ts';
import { refuseSlivers } from './slivers.ts';
import { buildTemperatures, changesTemperature } from './temperatures.ts';
import { carryTiedMass, findTies } from './ties.ts';
import { chooseTimeStep } from './time-step.ts';
import { add, boundsOf, range, scale } from './vector.ts';
import { buildWalls } from './walls.ts';
import { placeWelds } from './welds.ts';

const MANY_STEPS = 1e7;

function findDoubts(model: Model): Warning[] {
  const { scene, expectedTime, timeStep, parts, drives, bodies } = model;
  const doubts: Warning[] = [];
  const steps = expectedTime / timeStep;
  if (steps > MANY_STEPS) {
    const cause = `it takes ${rounded(steps)} steps of ${rounded(timeStep)} ms, set by ${model.stepSetBy}`;
    doubts.push({
      path: ['endTime'],
      cause,
      mend: 'Shorten it and load faster, or enlarge the smallest elements.',
      isHarmless: true,
    });
  }
  const isLoaded = scene.loads.length || changesTemperature(model.temperatures);
  if (!topSpeedOf(model) && !drives.size && !isLoaded && !bodies.some(({ drives }) => drives.length)) {
    doubts.push({ path: [], cause: 'nothing moves', mend: 'Give a wall a speed or a part a velocity.' });
  }
  if (scene.contact && parts.length > 1 && parts.some(({ section }) => section.planar)) {
    const cause = 'planar elements meet walls, but not other parts';
    doubts.push({ path: ['contact'], cause, mend: 'Use solids where parts must touch, or set it to false.' });
  }
  return doubts;
}

function build(given: Scene): Model {
  const doubts: Problem[] = [];
  refuseSharedNames(given);
  const prepared = prepareForRig(given);
  const placed = placeParts(prepared, doubts);
  let mesh = assemble(placed, prepared.meshes);
  refuseSlivers(mesh);
  const { scene, expectedTime } = setUpRig(prepared, mesh);
  const links = [...placeWelds(scene, mesh), ...placeBreakableTies(scene, mesh)];
  if (links.length)
    mesh = assemble({ ...placed, parts: [...placed.parts, ...links.map(({ part }) => part)] }, scene.meshes);
  doubts.push(...findAmbiguousSelections(given, given.document, mesh));

  // Masses are settled first, since nearly all else depends on them.
  const rigid = findBodies(scene, mesh);
  addMasses(scene, mesh);
  const constraints = buildConstraints(scene, mesh, rigid, doubts);
  const ties = findTies(scene, mesh, links, { ...constraints, ...rigid }, doubts);
  const tieMass = carryTiedMass(mesh, ties, rigid.bodyOf);
  const joints = buildJoints(scene, rigid.bodies);
  weighBodies(mesh, rigid.bodies, joints);
  const linked = { ...mesh, ...constraints, ...rigid, ties };
  refuseMasslessNodes(linked);

  const loading = buildLoads(scene, mesh, rigid);
  const walls = buildWalls(scene, mesh, loading.nodeGroups);
  const moving = { ...linked, ...launch(scene, mesh, rigid, constraints), scene, walls };
  combineDrives(moving);
  const gauge = within(['crush'], () => buildGauge(moving));
  gauge.specimen.loading = describeLoading(moving, gauge);
  const topSpeed = topSpeedOf(moving);
  const crush = buildCrushFront(mesh, walls, gauge);
  doubts.push(...crush.doubts);
  const model: Model = {
    ...{ ...moving, ...loading, gauge, tieMass, front: crush.front, warnings: [], inputDoubts: [] },
    ...chooseTimeStep(scene, { ...linked, walls }, topSpeed, gauge.specimen.loading.isSlow, doubts),
    expectedTime,
    timeScale: chooseTimeScale(moving, gauge, topSpeed),
    platen: findPlaten({ ...moving, ...loading }, gauge, doubts),
    centre: scale(add(...boundsOf(mesh.positions, range(0, mesh.nodeCount))), 0.5),
    mass: [...mesh.parts, ...Object.values(scene.rigidBodies)].reduce((sum, { mass = 0 }) => sum + mass, 0),
    joints,
    temperatures: buildTemperatures(scene, mesh, doubts),
    ...buildPairings(scene, mesh),
    probes: buildProbes(scene, mesh, rigid, walls),
  };
  doubts.push(...checkOverlaps(model));
  const warnings: Warning[] = [...scene.warnings, ...[...doubts, ...findDoubts(model)].map(scene.locate)];
  model.warnings = warnings.map(describeProblem);
  // Those with no path are of the files, which the scene alone does not have.
  model.inputDoubts = warnings
    .filter(({ path, isHarmless }) => path && !isHarmless)
    .map(({ path, cause, mend }) => describeProblem({ path, cause, mend }));
  return model;
}

/** Meshes a scene and resolves its names. Throws an `InputError` with the file and line of what is wrong. */
export function buildModel(scene: Scene): Model {
  try {
    return build(scene);
  } catch (error) {
    throw error instanceof InputError ? new InputError(...error.problems.map(scene.locate)) : error;
  }
}
