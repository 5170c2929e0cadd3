/** The first stable step, for checks that have no adapter. During a run the device finds it: `shell.wgsl.ts`. */
import { nodesOf } from '../scene/cells.ts';
import { rounded, type Warning } from '../scene/problems.ts';
import { areaVector, cornersOf, gyrationSquared } from './element.ts';
import { boundSprings, hasWelds, stiffenInterfaces, stiffenWelds, type Linked } from './links.ts';
import {
  isStructure,
  nameElement,
  structureMass,
  type Mesh,
  type Model,
  type RiggedScene,
  type TimeStep,
} from './model.ts';
import type { Section, ShellSection } from './sections.ts';
import { cross, dot, norm, range, subtract, type Vec3 } from './vector.ts';

const MUCH_ADDED_MASS = 0.05;
/** The welds' share of the stability limit. */
const WELD_SHARE = 0.2;
/** Interfaces that give no stiffness take this many times the elements' share, which halves the step. */
const INTERFACE_SHARE = 3;
/** With nothing that deforms, accuracy sets the step: a run's least steps, a spring's phase, and travel in elements. */
const RIGID_STEP = { least: 2000, most: 100_000, phase: 0.1, travel: 0.005 };
/** A soft foam can be struck faster than its sound, so a step's travel is kept to this share of an element. */
const FOAM_TRAVEL = 0.05;
/** And to this share of the radius of a wall that could pass between the nodes. */
const WALL_TRAVEL = 0.05;

function stableStep(
  corners: Vec3[],
  thickness: number,
  { density, modulus, coupling, shearModulus }: ShellSection,
): number {
  // Each shape function's gradient is the line between the corner's neighbours, turned and divided by twice the area.
  const normal = areaVector(corners);
  const doubleArea = norm(normal);
  const spans = corners.map((_, i) => subtract(corners.at(i - 2)!, corners[i]));
  const mean = spans.reduce((sum, span) => sum + dot(span, span), 0) / (2 * doubleArea ** 2);
  let determinant = 0;
  for (let i = 1; i < spans.length; i++) {
    for (let j = 0; j < i; j++) determinant += (dot(cross(spans[i], spans[j]), normal) / doubleArea ** 3) ** 2;
  }
  const spreadSquared = Math.max(mean ** 2 - determinant, 0);

  const count = corners.length;
  const membrane = count * modulus * (mean + Math.sqrt(spreadSquared + coupling ** 2 * determinant));
  const inPlaneShear = count * modulus * (1 - coupling) * mean;
  const turning = 1 / gyrationSquared(doubleArea / 2, thickness);
  const shear = shearModulus * (count * (mean + Math.sqrt(spreadSquared)) + turning);
  return 2 * Math.sqrt(density / Math.max(membrane, inPlaneShear, shear));
}

function stableStepOf(mesh: Mesh, section: Section, element: number): number {
  if (section.family !== 'shell') return mesh.stableSteps[element];
  return stableStep(cornersOf(mesh.positions, mesh, element), mesh.thickness[element], section);
}

/** The longest step that adds at most `share` to the structure's mass, and is no longer than its median element's. */
export function affordableStep(mesh: Mesh, share: number): number {
  const elements = mesh.parts.filter(isStructure).flatMap(({ firstElement, elementCount, section }) =>
    range(firstElement, elementCount).map((element) => ({
      step: stableStepOf(mesh, section, element),
      mass: mesh.elementMass[element],
    })),
  );
  elements.sort((a, b) => a.step - b.step);
  // To reach a step h, an element of mass m and step s gains m (h^2 / s^2 - 1).
  let allowedMass = share * structureMass(mesh);
  let massOverStepSquared = 0;
  let longest = elements[elements.length >> 1].step;
  for (const { step, mass } of elements) {
    if (step >= longest) break;
    allowedMass += mass;
    massOverStepSquared += mass / step ** 2;
    longest = Math.min(longest, Math.sqrt(allowedMass / massOverStepSquared));
  }
  return longest;
}

/** The shortest stable step and its element, and the mass that it would take to make every step `wanted`, in all and with each node's own. */
function findStableStep(mesh: Mesh, wanted: number) {
  const { elementMass } = mesh;
  const slowest = { step: Infinity, element: -1, addedMass: 0, nodeMass: mesh.nodeMass.slice() };
  for (const { firstElement, elementCount, section, rigid } of mesh.parts) {
    for (let element = firstElement; !rigid && element < firstElement + elementCount; element++) {
      const step = stableStepOf(mesh, section, element);
      if (step < slowest.step) Object.assign(slowest, { step, element });
      if (!(step < wanted)) continue;
      const [added, nodes] = [elementMass[element] * ((wanted / step) ** 2 - 1), nodesOf(mesh, element)];
      slowest.addedMass += added;
      for (const node of nodes) if (mesh.nodeMass[node]) slowest.nodeMass[node] += added / nodes.length;
    }
  }
  return slowest;
}

/** The step h at which `frequencySquared` h^2 + 2 `dampingRate` h reaches 4, the limit of central differences. */
const criticalStep = (frequencySquared: number, dampingRate: number) =>
  4 / (dampingRate + Math.sqrt(dampingRate ** 2 + 4 * frequencySquared));

/** `topSpeed` is the highest that the scene gives anything. */
export function chooseTimeStep(
  scene: RiggedScene,
  model: Linked & Pick<Model, 'walls'>,
  topSpeed: number,
  isSlow: boolean,
  doubts: Warning[],
): TimeStep {
  const { timeStepScale, massScaling, endTime } = scene;
  const damped = timeStepScale / Math.sqrt(1 + 2 * scene.damping.stiffness);
  const stable = findStableStep(model, (massScaling?.timeStep ?? 0) / damped);
  const left = hasWelds(model) ? 1 - WELD_SHARE : 1;
  const scaled = { ...model, nodeMass: stable.nodeMass };
  const wanted = (massScaling?.timeStep ?? 0) / damped;
  stiffenInterfaces(
    scaled,
    wanted > stable.step ? (1.9 * left) / wanted ** 2 : (4 * INTERFACE_SHARE) / stable.step ** 2,
  );
  const springs = boundSprings(scaled);
  /** The step at which the springs, and elements with this stable step, take `share` of the limit. */
  const together = (step: number, share: number) =>
    damped * criticalStep((4 / step ** 2 + springs.frequencySquared) / share, springs.dampingRate / share);

  const isRigid = stable.element < 0;
  const canCollide = Object.keys(scene.walls).length > 0 || (scene.contact !== false && model.bodies.length > 1);
  const byElement = !isRigid && stable.step < criticalStep(springs.frequencySquared, springs.dampingRate);
  const hasFoam = model.parts.some(({ section }) => section.layers[0]?.material.cellular);
  const leastRadius = Math.min(...model.walls.map(({ meetsFaces, round }) => (meetsFaces ? round!.radius : Infinity)));
  const limits: [number, string][] = [
    [scene.longestStep ?? Infinity, 'longestStep'],
    [isRigid ? endTime / RIGID_STEP.least : Infinity, 'the end time'],
    [
      isRigid && canCollide
        ? Math.max((RIGID_STEP.travel * model.elementSize) / topSpeed, endTime / RIGID_STEP.most)
        : Infinity,
      'the speed',
    ],
    [hasFoam ? (FOAM_TRAVEL * model.elementSize) / topSpeed : Infinity, 'the speed'],
    [(WALL_TRAVEL * leastRadius) / topSpeed, 'the speed'],
  ];
  if (!isRigid || springs.element >= 0) {
    const step = together(stable.step, isRigid ? (RIGID_STEP.phase / 2) ** 2 : left);
    limits.push([step, nameElement(model, byElement ? stable.element : springs.element)]);
  }
  const [unscaledStep, stepSetBy] = limits.reduce((least, limit) => (limit[0] < least[0] ? limit : least));
  const scaledStep =
    massScaling && !isRigid
      ? Math.min(massScaling.timeStep ?? unscaledStep, together(Infinity, left / 2), limits[0][0])
      : undefined;
  const timeStep = Math.max(unscaledStep, scaledStep ?? 0);

  const full = timeStep / damped;
  const elementsShare = left - (springs.frequencySquared * full ** 2 + 2 * springs.dampingRate * full) / 4;
  const stepScale = damped * Math.sqrt(Math.max(elementsShare, 0));
  // Springs, welds and interfaces leave the elements less of the limit, and so need more mass on them.
  const { addedMass } = wanted && elementsShare < 1 ? findStableStep(model, timeStep / stepScale) : stable;
  const mass = structureMass(model);
  // In a slow test, the verdict judges it by its effect.
  if (addedMass > MUCH_ADDED_MASS * mass && !isSlow) {
    doubts.push({
      path: ['massScaling', 'timeStep'],
      cause: `it adds ${rounded((100 * addedMass) / mass)} % to the mass from the start`,
      mend: `Unless inertia does not matter, bring it nearer to ${rounded(unscaledStep)} ms.`,
      isHarmless: true,
    });
  }
  return {
    ...{ timeStep, stepSetBy, scaledStep, unscaledStep },
    startingAddedMass: addedMass,
    stepScale,
    longestStep: Math.min(isRigid || elementsShare < 1 ? timeStep : 2 * timeStep, limits[0][0]),
    weldStiffness: stiffenWelds(model, (4 * WELD_SHARE) / full ** 2),
  };
}
