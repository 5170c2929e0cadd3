/** Lays models out as the device stores them. */
import { topSpeedOf } from '../mesh/launch.ts';
import type { Model } from '../mesh/model.ts';
import { findPieces } from '../mesh/topology.ts';
import { largestSize, subtract } from '../mesh/vector.ts';
import { InputError } from '../scene/problems.ts';
import { BUCKET_TABLES } from '../shaders/contact/grid.wgsl.ts';
import type { Features } from '../shaders/features.ts';
import { Element } from '../shaders/elements/element-records.ts';
import { Wall } from '../shaders/nodes/wall-records.ts';
import { Clock, CODES, LANES, Node, Settings, THICKNESS_TRAVEL, UNIFORM_BYTES, Variant } from '../shaders/records.ts';
import { rowFloats } from '../shaders/sample.wgsl.ts';
import type { Memory } from '../shaders/struct.ts';
import { layOutBlocks, type BlockLayout, type Places } from './blocks.ts';
import { canTouch, featuresOf } from './features.ts';
import { packBodies, packPatches, packTies } from './pack-constraints.ts';
import { packFacets, packWallFacets } from './pack-facets.ts';
import { addAccelerations, addNodeDrives, addOtherMasses, groupBit, nodeAt, packNodes, split } from './pack-nodes.ts';
import { packNonlocal } from './pack-nonlocal.ts';
import { packProbes } from './pack-probes.ts';
import { MOST_GROUPS } from './passes.ts';
import { chooseSampling, chooseScales, powerOfTwoAbove, smallestStepFraction } from './scales.ts';
import { floatBits } from './tables.ts';

interface Records {
  features: Features;
  settings: Memory;
  clocks: Memory;
  variants: Memory;
  nodes: Memory;
  elements: Memory;
  walls: Memory;
  wallCount: number;
  faceCount: number;
  bucketCount: number;
}

export type Packed = ReturnType<typeof pack>;

/** What one dispatch covers. */
const MOST_ITEMS = MOST_GROUPS * LANES;

function packElements(elements: Memory, model: Model, { firstNode, firstElement, elementCount, teams }: Places): void {
  for (let index = firstElement; index < firstElement + elementCount; index++)
    Element.write(elements, index, { number: CODES.NONE });
  const pieces = findPieces(model);
  for (const team of teams) {
    for (let i = 0; i < team.count; i++) {
      const nodes = [0, 1, 2, 3].map((corner) => firstNode + nodeAt(model, team, i, corner));
      Element.write(elements, team.first + i, { nodes, flags: (pieces[nodes[0] - firstNode] << 1) | CODES.ALIVE });
      if (!('part' in team)) continue;
      const number = team.elements[i];
      Element.write(elements, team.first + i, {
        number,
        thickness: model.thickness[number],
        mass: model.elementMass[number],
      });
    }
  }
}

/** Returns the handle of the nodes' lists of faces, if any wall meets those. */
function packWalls(packed: Records & BlockLayout, model: Model, places: Places, quantum: number): number {
  const { walls, tables, wallCount } = packed;
  const facets = model.walls.some(({ meetsFaces }) => meetsFaces) ? packWallFacets(tables, model, places) : undefined;
  model.walls.forEach((wall, i) => {
    const { point, normal, round, speed, clearances, mass = Infinity } = wall;
    const coarseSpeed = Math.round(speed * 1024) / 1024;
    Wall.write(walls, wallCount + i, {
      ...split(subtract(point, model.centre), quantum),
      direction: wall.direction,
      friction: wall.friction,
      damping: wall.damping,
      radius: round?.radius ?? 0,
      group: groupBit(wall.group),
      normal: round ? (round.axis ?? [0, 0, 0]) : normal,
      speed: [coarseSpeed, speed - coarseSpeed],
      curve: tables.addCurve(wall.curve),
      speedCurve: tables.addCurve(wall.speedCurve),
      inverseMass: 1 / mass,
      firmness: 1,
      clearanceTable: clearances ? tables.add(clearances) : CODES.NONE,
      firstNode: places.firstNode,
      // A face has room to stretch to twice its size.
      reach: 2 * (facets?.widestFace ?? model.longestSide) + largestSize(clearances ?? []),
      meetsFaces: Number(wall.meetsFaces),
    });
  });
  return facets?.nodeFaceTable ?? CODES.NONE;
}

function refuseOver(count: number, most: number, things: string): void {
  if (count > most)
    throw new InputError({ cause: `${count} ${things} cannot be solved together`, mend: `Use at most ${most}.` });
}

/** Returns its length quantum. */
function packVariant(packed: Records & BlockLayout, model: Model, variant: number, stepLimit: number): number {
  const { tables, features, wallCount: firstWall } = packed;
  const { scene, nodeCount, timeStep, platen } = model;
  const wallIndex = (wall?: number) => (wall === undefined ? CODES.NONE : firstWall + wall);
  const places = packed.places[variant];
  const { firstNode, firstElement, elementCount } = places;
  const scales = chooseScales(model);
  const faces = !canTouch(model)
    ? { faceCount: 0 }
    : features.mixed
      ? packFacets(tables, model, places, packed.faceCount, scales.margin)
      : { firstFace: firstElement, faceCount: elementCount };
  refuseOver(Math.max(nodeCount, elementCount, faces.faceCount), MOST_ITEMS, 'nodes, elements or faces');
  const thinnestWall = 'thinnestWall' in faces ? faces.thinnestWall : scales.thinnestWall;
  const safeStep = faces.faceCount ? (THICKNESS_TRAVEL * thinnestWall) / topSpeedOf(model) : Infinity;
  const bucketCount = faces.faceCount && powerOfTwoAbove(faces.faceCount);
  packElements(packed.elements, model, places);
  Settings.write(packed.settings, variant, {
    ...scales,
    ...chooseSampling(model),
    ...faces,
    crawlStep: smallestStepFraction(model) * Math.min(model.unscaledStep, safeStep),
    ...{ firstNode, nodeCount, firstElement, elementCount, firstWall, bucketCount },
    margin: faces.faceCount ? scales.margin : 0,
    stepLimit: Math.min(stepLimit, CODES.NONE),
    wallCount: model.walls.length,
    firstBucket: packed.bucketCount,
    referenceTable: packNodes(packed, packed.nodes, model, places, scales.lengthQuantum),
    driveTable: features.drives ? addNodeDrives(tables, model) : 0,
    accelerationTable: addAccelerations(tables, model),
    otherMassTable: model.scaledStep ? addOtherMasses(tables, model, places) : 0,
    gravity: scene.gravity,
    massDamping: scene.damping.mass,
    gaugeDirection: model.gauge.direction,
    lateralAxis: model.gauge.lateralAxis,
    gaugeWall: wallIndex(model.gauge.force.wall),
    timeScale: model.timeScale,
    keptHeat: Number(!scene.crush.quasiStatic),
    platen: wallIndex(platen?.wall),
    platenTouch: platen?.touch ?? 0,
    platenLimit: Math.min(platen?.limit ?? 0, 1e30),
    endsCompacted: Number(platen?.endsCompacted ?? false),
    endsAtRebound: Number(platen?.endsAtRebound ?? false),
    endTime: scene.endTime,
    stepScale: model.stepScale,
    frontWall: wallIndex(model.front?.wall),
    friction: scene.contact ? scene.contact.friction : 0,
    contactDamping: scene.contact ? scene.contact.damping : 0,
    wallFaceTable: packWalls(packed, model, places, scales.lengthQuantum),
    firstStep: timeStep,
    scaledStep: model.scaledStep ?? 0,
  });
  Clock.write(packed.clocks, variant, { stepCeiling: Math.min(scales.largestStep, safeStep) });
  Variant.write(packed.variants, variant, {
    lastStep: Math.min(timeStep, safeStep),
    topSpeedBits: floatBits(2 * topSpeedOf(model)),
    searchWanted: 1,
    evenStepBits: CODES.NONE,
    oddStepBits: CODES.NONE,
    failure: CODES.NONE,
    overlap: CODES.NONE,
  });
  packed.wallCount += model.walls.length;
  packed.faceCount += features.mixed ? faces.faceCount : elementCount;
  packed.bucketCount += BUCKET_TABLES * bucketCount;
  return scales.lengthQuantum;
}

export function pack(models: Model[], stepLimit = CODES.NONE) {
  const wallCount = models.reduce((sum, { walls }) => sum + walls.length, 0);
  refuseOver(models.length, Math.floor(UNIFORM_BYTES / Settings.bytes), 'models');
  refuseOver(wallCount, Math.floor(UNIFORM_BYTES / Wall.bytes), 'walls');
  const layout = layOutBlocks(models);
  const packed = {
    ...{ ...layout, features: featuresOf(models), wallCount: 0, faceCount: 0, bucketCount: 0 },
    settings: Settings.allocate(models.length),
    clocks: Clock.allocate(models.length),
    variants: Variant.allocate(models.length),
    nodes: Node.allocate(layout.nodeCount),
    elements: Element.allocate(layout.elementCount),
    walls: Wall.allocate(wallCount),
  };
  const quanta = models.map((model, variant) => packVariant(packed, model, variant, stepLimit));
  const { linkageTable, ...bodies } = packBodies(layout, models, quanta);
  const { tieTable, tieCount } = packTies(layout, models);
  Settings.write(packed.settings, 0, { linkageTable, tieTable });

  const mostWalls = Math.max(...models.map(({ walls }) => walls.length));
  const sampleGroups = Math.max(...models.map((model) => chooseSampling(model).sampleGroups));
  const probes = packProbes(layout, models, models.length * rowFloats(mostWalls, sampleGroups));
  refuseOver(probes.handles.length, MOST_GROUPS, 'probes');
  return {
    ...packed,
    ...bodies,
    tieCount,
    mostWalls,
    sampleGroups,
    probes,
    patches: packPatches(layout, models),
    nonlocal: packNonlocal(layout, models),
  };
}
