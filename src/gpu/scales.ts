/** The numerical settings that follow from a model's own sizes. */
import { topSpeedOf } from '../mesh/launch.ts';
import type { Model, ModelPart } from '../mesh/model.ts';
import { largestSize } from '../mesh/vector.ts';
import { LANES, LONGEST_PERIOD, SEARCH_PERIOD } from '../shaders/records.ts';

export const powerOfTwoAbove = (value: number) => 2 ** Math.ceil(Math.log2(value));

/** A run stops when an element needs a step this much shorter than the first. A solid can be squeezed far flatter. */
export function smallestStepFraction({ parts }: Model): number {
  const solids = parts.filter(({ section, rigid }) => section.family === 'solid' && !rigid);
  // A foam also stiffens a thousandfold as it is crushed.
  if (solids.some(({ section }) => section.layers[0].material.cellular)) return 0.0002;
  return solids.length ? 0.002 : 0.02;
}

/** Its solids or interfaces can erode, and so bare the faces beneath. */
export const erodes = ({ section, rigid }: ModelPart) =>
  ['solid', 'cohesive'].includes(section.family) && !rigid && !!section.layers[0].material.canFail;

/** Contact stiffness times the first step squared, per nodal mass. Ten pairs can press on a node at the full step. */
const CONTACT_STIFFNESS = 0.1;

/** For what carries no waves, in m/s. */
const FAST_WAVE = 5000;

/** Between searches, a node may go this share of an element into a face that erosion has just bared. */
const BLIND_TRAVEL = 0.1;

/** In m/s. Contact's velocity changes are counted up to 4096, in steps as fine as an f32 has at 16. */
const KICK_QUANTUM = 2 ** -19;

/** A run aims at this many samples, but at most this many ms apart, which suits CFC 1000. */
const SAMPLE_COUNT = 1000;
const SAMPLE_SPACING = 0.05;

/** A limit on the steps changes nothing here, so that a run cut short is the start of the whole one. */
export function chooseSampling({ expectedTime, timeStep, nodeCount, gauge }: Model) {
  // A slow test is not filtered, and its rows must not depend on how it is hastened.
  const spacing = gauge.specimen.loading!.isSlow ? Infinity : SAMPLE_SPACING;
  const period = Math.min(expectedTime / timeStep / SAMPLE_COUNT, spacing / timeStep, LONGEST_PERIOD);
  return {
    samplePeriod: 2 ** Math.floor(Math.log2(Math.max(period, 1))),
    sampleGroups: Math.min(Math.ceil(nodeCount / (8 * LANES)), 256),
  };
}

export function chooseScales(model: Model) {
  const { scene, timeStep, elementSize, centre } = model;
  const reach = largestSize(model.positions.map((x, i) => x - centre[i % 3]));
  const topSpeed = topSpeedOf(model);
  const waveSpeed = largestSize(
    model.parts.map(({ section }) => (section.density ? Math.sqrt(section.modulus / section.density) : FAST_WAVE)),
  );
  const lengthQuantum = powerOfTwoAbove(Math.max(elementSize / 512, reach / 2 ** 21));

  const blindSteps = model.parts.some(erodes) ? (BLIND_TRAVEL * elementSize) / (topSpeed * timeStep) : Infinity;
  const searchPeriod = 2 ** Math.floor(Math.log2(Math.max(1, Math.min(blindSteps, SEARCH_PERIOD))));
  // Under half an element, a flat mesh has no candidates; less saves pairs and costs searches. Fast models get more, so
  // that a list outlasts a search period.
  const periodTravel = 4 * topSpeed * timeStep * searchPeriod;
  const margin = Math.max(0.3 * elementSize, Math.min(periodTravel, 1.5 * elementSize), 8 * lengthQuantum);

  // A model that is scaled to n times its mass moves as the real one would in sqrt(n) times the time.
  const slowing = 2 ** Math.floor(Math.log2(Math.sqrt(1 + model.startingAddedMass / (model.mass || 1))));

  return {
    kickQuantum: KICK_QUANTUM / slowing,
    smallestStep: smallestStepFraction(model) * model.unscaledStep,
    largestStep: model.longestStep,
    searchPeriod,
    speedLimit: waveSpeed + 10 * topSpeed,
    lengthQuantum,
    timeQuantum: powerOfTwoAbove(Math.max(timeStep, scene.endTime / 2 ** 22)),
    // The coarse sum has room to stop the whole model from 4 km/s in one step; the fine one, for every node to round up.
    impulseQuantum: powerOfTwoAbove((model.mass * slowing * 4096) / 2 ** 30),
    impulseSplit: 2 ** 30 / powerOfTwoAbove(Math.max(model.nodeCount, 128)),
    // The sum has room for the mass to grow 64 times.
    massQuantum: (model.mass + model.startingAddedMass || 1) / 2 ** 26,
    margin,
    // Room for a typical face to lie askew before it moves up a level.
    cellSize: 1.5 * elementSize + largestSize(model.thickness) + margin,
    frontDepth: 2 * model.longestSide,
    contactRateSquared: (CONTACT_STIFFNESS * (scene.contact ? scene.contact.stiffness : 1)) / timeStep ** 2,
    thinnestWall: model.thickness.reduce((least, thickness) => Math.min(least, thickness)),
  };
}
