/** What the solver takes from a Model, in a form in which a model and its deck's can be compared. */
import { readDeck } from '../src/formats/dyna/read.ts';
import { buildModel, writeDeck, type Model } from '../src/index.ts';
import { materialAxes } from '../src/mesh/axes.ts';
import { beamAxis } from '../src/mesh/mass-properties.ts';
import { partOf, type Drives, type ModelPart } from '../src/mesh/model.ts';
import { bends } from '../src/mesh/sections.ts';
import { add, norm, range, scale, unit, vectorAt, type Vec3 } from '../src/mesh/vector.ts';
import { makesContact } from '../src/report/deck/contacts.ts';
import { isEntity } from '../src/report/deck/walls.ts';
import { nodesOf } from '../src/scene/cells.ts';
import { valueAt, type Curve } from '../src/scene/quantity.ts';

export function roundTrip(model: Model) {
  const { text, messages } = writeDeck(model);
  const paths = messages.map(({ path }) => path!.join('.'));
  // Nearly every scene with shells and a wall is told of this, so it is kept apart.
  const nodeWalls = paths.filter((path) => path.endsWith('.meets'));
  return {
    text,
    told: paths.filter((path) => !nodeWalls.includes(path)),
    nodeWalls,
    back: buildModel(readDeck(text, { file: 'written.k' })),
  };
}

const sorted = (values: Iterable<number>) => [...values].sort((a, b) => a - b);

/** A curve's values over the run, at times that miss its corners. */
const inTime = ({ scene }: Model, size: number, curve?: Curve) =>
  range(0.013, 20, 0.0497).map((share) => size * (curve ? valueAt(curve, share * scene.endTime) : 1));

const drivesOf = (model: Model, drives: Drives = []) =>
  range(0, 6).map((freedom) =>
    drives[freedom]?.map(({ base, value, curve, relative, from, until }) => {
      const speeds = inTime(model, value, curve).map((speed) => base + speed);
      const acts = (time: number) => time > from && time < until;
      return {
        speeds: speeds.filter((_, i) => acts((0.013 + 0.0497 * i) * model.scene.endTime)),
        relative,
        from,
        until,
      };
    }),
  );

function sectionOf(model: Model, { name, section, rigid, firstElement, elementCount }: ModelPart) {
  if (rigid) return { density: section.density, thickness: section.thickness };
  const isDirectional = section.layers.some(({ material }) => material.directional);
  const ownAxis = (element: number): Vec3 => {
    if (section.family === 'line') return unit(beamAxis(model, element, section.axis));
    return model.axes && norm(vectorAt(model.axes, element)) ? unit(vectorAt(model.axes, element)) : section.axis;
  };
  // What a part has settled counts, not what its material left open.
  const open = section.family === 'cohesive' && { cohesion: undefined, solid: undefined };
  const isRound = section.family === 'line' && JSON.stringify(model.scene.parts[name].section).includes('"circle"');
  const hasAxis = isDirectional || (section.family === 'line' && bends(section) && !isRound);
  return {
    ...section,
    type: undefined,
    axis: hasAxis && range(firstElement, elementCount).map(ownAxis),
    normal:
      isDirectional &&
      section.family === 'solid' &&
      range(firstElement, elementCount).map((element) => materialAxes(model, element, section)[2]),
    thicknessChange:
      'thicknessChange' in section &&
      section.thicknessChange &&
      section.layers.some(({ material }) => !material.directional || material.thins),
    hourglass: 'hourglass' in section && !/^(fully|selectively)/.test(section.formulation) && section.hourglass,
    layers: section.layers.map(({ material, ...layer }) => ({
      ...layer,
      material: { ...material, ...open, doubts: [], hardeningCurves: [] },
    })),
  };
}

/** The force and moment on each node and body, the pressure on each face, and each node's acceleration, in time. */
function loadsOf(model: Model) {
  const totals: Record<string, number[]> = {};
  const addTo = (key: string, values: number[], curve?: Curve) =>
    values.forEach((value, i) => {
      const before = totals[`${key} ${i}`];
      if (value) totals[`${key} ${i}`] = inTime(model, value, curve).map((now, at) => now + (before?.[at] ?? 0));
    });
  for (const { on, rings, force, moment, pressure, curve } of model.loads) {
    for (const face of range(0, rings.length / 4))
      addTo(`${on} ${rings.subarray(4 * face, 4 * face + 4)}`, [...force, ...moment, pressure], curve);
  }
  const { gravity } = model.scene;
  model.bodies.forEach(({ loads, mass, held }, i) => {
    for (const { force, moment, curve } of loads) addTo(`body ${i}`, [...force, ...moment], curve);
    if (held !== 0b111111) addTo(`body ${i}`, scale(gravity, mass));
  });
  for (const { acceleration, curve, group } of [
    { acceleration: gravity },
    ...model.accelerations,
  ] as Model['accelerations']) {
    if (!norm(acceleration)) continue;
    for (const node of group === undefined ? range(0, model.nodeCount) : model.nodeGroups[group])
      addTo(`nodes ${Array(4).fill(node)}`, scale(acceleration, model.nodeMass[node]), curve);
  }
  model.walls.forEach(({ name, mass = 0 }) => addTo(`wall ${name}`, scale(gravity, mass)));
  return totals;
}

function frictionsOf({ scene: { contact }, frictions, dampings, parts }: Model) {
  const touching = [...parts.keys()].filter((i) => makesContact(parts[i]));
  return touching.flatMap((a) =>
    touching
      .filter((b) => a !== b || !parts[a].rigid)
      .map((b) => {
        const friction = contact ? (frictions?.[a * parts.length + b] ?? contact.friction) : -1;
        return (
          contact && friction >= 0 && [friction, dampings?.[a * parts.length + b] ?? contact.damping, contact.stiffness]
        );
      }),
  );
}

function wallsOf(model: Model) {
  const walls = model.walls.map(({ speed, speedCurve, direction, normal, group, ...wall }, i) => ({
    ...wall,
    ...(!isEntity(model, model.walls[i]) && { meetsFaces: false, clearances: undefined }),
    // A round wall at rest faces no way.
    ...((!wall.round || speed || wall.mass) && { direction, normal }),
    speeds: inTime(model, speed, speedCurve),
    nodes: group === undefined ? undefined : sorted(model.nodeGroups[group]),
  }));
  return Object.fromEntries(walls.map((wall) => [wall.name, wall]));
}

function gaugeOf({ gauge, walls, scene }: Model) {
  const placed = ({ wall = -1, nodes = [], ...rest }: { wall?: number; nodes?: number[] }) => ({
    ...{ ...rest, wall: walls[wall]?.name, nodes: sorted(nodes) },
  });
  const { filter, quasiStatic } = scene.crush;
  // A round wall at rest faces no way in a deck, so it is no base there.
  const hasRollers = gauge.base?.walls.some((wall) => walls[wall].round);
  const base = hasRollers ? undefined : gauge.base;
  return {
    ...placed(gauge),
    force: placed(gauge.force),
    displacement: placed(gauge.displacement),
    // A deck has other names for a stack's layers and for point masses, and another order for its walls.
    specimen: { ...gauge.specimen, parts: undefined, loading: { ...gauge.specimen.loading, span: undefined } },
    base: base && { nodes: base.nodes, walls: base.walls.map((wall) => walls[wall].name).sort() },
    filter,
    quasiStatic,
  };
}

export function solverView(model: Model) {
  const { positions, kinds, thickness, elementMass, nodeMass, nodeInertia, turns, held, velocities, spins } = model;
  const { timeStep, stepScale, longestStep, scaledStep, tieMass, scene, joints } = model;
  return {
    ...{ positions, kinds, thickness, elementMass, nodeMass, nodeInertia, turns, held, velocities, spins, joints },
    ...{ timeStep, stepScale, longestStep, scaledStep, tieMass, front: model.front?.stress },
    ...{ endTime: scene.endTime, damping: scene.damping, relaxation: scene.relaxation },
    connectivity: range(0, model.elementCount).map((element) => nodesOf(model, element).join()),
    sections: model.parts.map((part) => sectionOf(model, part)),
    drives: sorted(model.drives.keys()).map((node) => [node, drivesOf(model, model.drives.get(node))]),
    bodies: model.bodies.map(({ nodes, mass, centre, inertia, velocity, spin, held, drives }) => ({
      ...{ nodes, mass, centre, inertia, velocity, spin, held, drives: drivesOf(model, drives) },
    })),
    ties: model.ties
      .toSorted((a, b) => a.node - b.node)
      .map(({ node, ring, weights, element }) => ({
        ...{ node, part: partOf(model, element).firstElement },
        foot: ring.map((corner, i) => scale(vectorAt(positions, corner), weights[i])).reduce(add),
      })),
    welds: [...model.weldStiffness],
    loads: loadsOf(model),
    frictions: frictionsOf(model),
    walls: wallsOf(model),
    gauge: gaugeOf(model),
  };
}

/** About what the device's 32-bit floats can tell apart. */
const [RELATIVE, ABSOLUTE] = [3e-7, 2e-12];

/** The paths at which two values differ, each once with `#` for any index, and the first two values there. */
export function differences(first: unknown, second: unknown): Record<string, unknown> {
  const found: Record<string, unknown> = {};
  const walk = (a: unknown, b: unknown, path: string, size = 0): void => {
    if (a === b) return;
    if (typeof a === 'number' && typeof b === 'number') {
      if (Math.abs(a - b) <= RELATIVE * Math.max(Math.abs(a), size) + ABSOLUTE) return;
    } else if (a && b && typeof a === 'object' && typeof b === 'object') {
      const [left, right] = [a, b] as Record<string, unknown>[];
      if (!Array.isArray(a) && !ArrayBuffer.isView(a))
        return new Set([...Object.keys(a), ...Object.keys(b)]).forEach((key) =>
          walk(left[key], right[key], path ? `${path}.${key}` : key),
        );
      if (left.length === right.length) {
        // The components of a vector or a tensor are as precise as its largest.
        const isShort = Array.isArray(a) && a.length <= 6 && a.every(Number.isFinite);
        const most = isShort ? Math.max(...a.map(Math.abs)) : 0;
        for (let i = 0; i < Number(left.length); i++) walk(left[i], right[i], `${path}.#`, most);
        return;
      }
    }
    found[path] ??= [a, b].map((value) => JSON.stringify(value)?.slice(0, 120));
  };
  walk(first, second, '');
  return found;
}

/** What the two models differ in, and what the writer says of it. */
export function compare(model) {
  const { back, told, text } = roundTrip(model);
  return { back, told, text, changed: differences(solverView(model), solverView(back)) };
}
