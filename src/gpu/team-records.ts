/** What each family's kernel needs to know of a team, in its constants and in the tables. */
import { materialAxes, ownAxis } from '../mesh/axes.ts';
import { spanOf } from '../mesh/element.ts';
import { bondsOf } from '../mesh/interfaces.ts';
import { beamAxis } from '../mesh/mass-properties.ts';
import { partOf, type Load as ModelLoad, type Model } from '../mesh/model.ts';
import {
  settingOf,
  type LineSection,
  type Section,
  type ShellSection,
  type SolidSection,
  type SpringSection,
  type WeldSection,
} from '../mesh/sections.ts';
import { norm, orientationOf, range, unit, type Vec3 } from '../mesh/vector.ts';
import { isSolid, KINDS, nodeCountOf } from '../scene/cells.ts';
import { Beam } from '../shaders/elements/beam.wgsl.ts';
import { quadratureWords } from '../shaders/elements/isoparametric.wgsl.ts';
import { Spring, Weld } from '../shaders/elements/link.wgsl.ts';
import { Load, LOADED } from '../shaders/elements/load.wgsl.ts';
import type { SolidKind } from '../shaders/elements/shape-functions.ts';
import { Solid } from '../shaders/elements/solid.wgsl.ts';
import { pointRows } from '../shaders/materials/point.wgsl.ts';
import { Layer, type Group } from '../shaders/elements/element-records.ts';
import type { ValuesOf } from '../shaders/struct.ts';
import type { Constants } from './constants.ts';
import { addHeatings } from './pack-temperatures.ts';
import type { Tables } from './tables.ts';
import { distinctMaterials, type PartTeam, type Team } from './teams.ts';

export interface Stores {
  model: Model;
  tables: Tables;
  constants: Constants;
  firstNode: number;
  /** The device's place for each of the model's elements. */
  indices: Uint32Array;
}

type Fields = Partial<ValuesOf<typeof Group>>;

/** Stands for no limit. */
const NEVER = 1e30;

/** Each layer's first row in a station, and then the rows of them all. */
export function layerRows(section: Section): number[] {
  let end = 0;
  return [0, ...section.layers.map(({ material }) => (end += pointRows(material, settingOf(section))))];
}

/** One row for each of an element's values, so that neighbouring lanes read neighbouring memory. */
function addRows(
  tables: Tables,
  type: typeof Float32Array | typeof Uint32Array,
  items: ArrayLike<number>,
  valuesOf: (item: number) => number[],
): number {
  const rows = new type(items.length * valuesOf(items[0]).length);
  for (let i = 0; i < items.length; i++)
    valuesOf(items[i]).forEach((value, row) => (rows[row * items.length + i] = value));
  return tables.add(rows);
}

function describeShell(
  { model, tables, constants }: Stores,
  section: ShellSection,
  { elements, code }: PartTeam,
): Fields {
  const { coupling, shearModulus, hourglass, layers, axis } = section;
  const [rows, materials] = [layerRows(section), distinctMaterials(section)];
  const items = layers.map(({ height, weight, material, angle, shearFactor: [shearX, shearY] }, index) => ({
    ...{ height, weight, shearX, shearY, cosine: Math.cos(angle), sine: Math.sin(angle) },
    material: constants.add(tables.materialWords(material)),
    rowAndKind: (rows[index] << 8) | materials.findIndex(({ wgsl }) => wgsl === material.wgsl),
  }));
  return {
    ...{ coupling, shearModulus, hourglass, axisX: axis[0], axisY: axis[1], axisZ: axis[2] },
    layerTable: constants.add(Layer.wordsOf(items)),
    thinning: Number(section.thicknessChange),
    ...(code!.crushable && {
      crushTable: addRows(tables, Float32Array, elements, (element) => [model.front!.stress[element]]),
    }),
    ...(model.axes &&
      layers.some(({ material }) => material.directional) && {
        valueTable: addRows(tables, Float32Array, elements, (element) => ownAxis(model, element) ?? axis),
      }),
  };
}

/** The table of the nodes after each element's first four. */
function addFurtherNodes({ model, tables, firstNode }: Stores, { elements, kind }: PartTeam): number {
  const further = range(4, Math.max(nodeCountOf(kind) - 4, 0));
  return addRows(tables, Uint32Array, elements, (element) =>
    further.map((corner) => firstNode + model.connectivity[model.stride * element + corner]),
  );
}

function describeCohesive(stores: Stores, team: PartTeam): Fields {
  const { model, tables, constants } = stores;
  const valuesOf = (element: number) => [
    ...bondsOf(model, team.part, element).map(({ area }) => area),
    ...(ownAxis(model, element) ?? []),
  ];
  return {
    section: constants.add(tables.materialWords(team.part.section.layers[0].material)),
    nodeTable: addFurtherNodes(stores, team),
    valueTable: addRows(tables, Float32Array, team.elements, valuesOf),
  };
}

function describeSolid(stores: Stores, section: SolidSection, team: PartTeam): Fields {
  const [{ model, tables, constants }, { elements, kind }] = [stores, team];
  const {
    lame,
    shearModulus,
    hourglass,
    bulkViscosity,
    bendingModulus,
    matrixShearModulus,
    layers: [{ material }],
  } = section;
  const record = {
    ...{ bendingModulus, matrixShearModulus },
    ...{ lame, quadraticViscosity: bulkViscosity.quadratic, linearViscosity: bulkViscosity.linear },
    material: constants.add(tables.materialWords(material)),
    thickness: section.thickness,
    centre: model.centre[0],
    quadrature: isSolid(kind) ? constants.add(quadratureWords(KINDS[kind] as SolidKind)) : 0,
  };
  const frameOf = (element: number) => orientationOf(...materialAxes(model, element, section));

  return {
    ...{ shearModulus, hourglass, section: constants.add(Solid.wordsOf([record])) },
    nodeTable: addFurtherNodes(stores, team),
    ...(material.directional && { valueTable: addRows(tables, Float32Array, elements, frameOf) }),
  };
}

function describeLine({ model, tables, constants }: Stores, section: LineSection, { elements }: PartTeam): Fields {
  const {
    area,
    shearArea,
    torsionConstant,
    plasticTorque,
    secondMoments,
    plasticModuli,
    yieldStress = 0,
    shearModulus,
  } = section;
  const record = {
    ...{ area, shearArea, torsionConstant, plasticTorque, yieldStress },
    ...{
      secondMomentY: secondMoments[0],
      secondMomentZ: secondMoments[1],
      plasticModulusY: plasticModuli[0],
      plasticModulusZ: plasticModuli[1],
    },
    material: constants.add(tables.materialWords(section.layers[0].material)),
    fibres: constants.add(
      new Uint32Array(Float32Array.from(section.fibres.flatMap(({ y, z, area }) => [y, z, area, 0])).buffer),
    ),
  };
  return {
    ...{ shearModulus, thinning: 1, section: constants.add(Beam.wordsOf([record])) },
    valueTable: addRows(tables, Float32Array, elements, (element) => beamAxis(model, element, section.axis)),
  };
}

function describeSpring({ tables, constants }: Stores, section: SpringSection): Fields {
  const { stiffness = 0, damping, only, failureExtension = NEVER, direction = [0, 0, 0] } = section;
  const record = {
    ...{
      stiffness,
      damping,
      failureExtension,
      directionX: direction[0],
      directionY: direction[1],
      directionZ: direction[2],
    },
    curve: tables.addCurve(section.curve),
    dampingCurve: tables.addCurve(section.dampingCurve),
    sense: only ? { tension: 1, compression: -1 }[only] : 0,
  };
  return { section: constants.add(Spring.wordsOf([record])) };
}

function describeWeld({ model, tables, constants }: Stores, section: WeldSection, { elements }: PartTeam): Fields {
  const {
    normalForce = NEVER,
    shearForce = NEVER,
    exponents: [normalExponent, shearExponent],
  } = section;
  const axisOf = (element: number): Vec3 => {
    const span = spanOf(model, element);
    return norm(span) > 1e-4 * model.elementSize ? unit(span) : (ownAxis(model, element) ?? [0, 0, 1]);
  };
  return {
    section: constants.add(Weld.wordsOf([{ normalForce, shearForce, normalExponent, shearExponent }])),
    valueTable: addRows(tables, Float32Array, elements, (element) => [
      ...axisOf(element),
      ...model.weldStiffness.get(element)!,
    ]),
  };
}

function describeLoad(
  { model, tables, constants, indices }: Stores,
  { on, pressure, curve, force, moment, elements }: ModelLoad,
): Fields {
  const record = {
    ...{ on: LOADED.indexOf(on), pressure, curve: tables.addCurve(curve), centre: model.centre[0] },
    ...{
      forceX: force[0],
      forceY: force[1],
      forceZ: force[2],
      momentX: moment[0],
      momentY: moment[1],
      momentZ: moment[2],
    },
  };
  return {
    section: constants.add(Load.wordsOf([record])),
    ...(elements && {
      nodeTable: addRows(tables, Uint32Array, elements, (element) => [indices[element]]),
      valueTable: addRows(tables, Float32Array, elements, (element) => [partOf(model, element).section.thickness]),
    }),
  };
}

/** The fields of a `Group` that come from a team's section or load. The team has a kernel. */
export function describeTeam(stores: Stores, team: Team): Fields {
  if (!('part' in team)) return describeLoad(stores, team.load!);
  const { section } = team.part;
  const largest = (key: 'failureStep' | 'failureStepFraction') =>
    Math.max(0, ...section.layers.map(({ material }) => material[key] ?? 0));
  const common = {
    failedPoints: section.failedPoints ?? 0,
    ...{ density: section.density, modulus: section.modulus, damping: stores.model.scene.damping.stiffness },
    ...{ failureStep: largest('failureStep'), failureStepFraction: largest('failureStepFraction') },
    ...(team.code!.heated && { heatingTable: addHeatings(stores.tables, stores.model, team.elements) }),
  };
  if (section.family === 'shell') return { ...common, ...describeShell(stores, section, team) };
  if (section.family === 'solid') return { ...common, ...describeSolid(stores, section, team) };
  if (section.family === 'line') return { ...common, ...describeLine(stores, section, team) };
  if (section.family === 'cohesive') return { ...common, ...describeCohesive(stores, team) };
  if (section.family === 'weld') return { ...common, ...describeWeld(stores, section, team) };
  return { ...common, ...describeSpring(stores, section as SpringSection) };
}

/** At least the lengths of the records that `describeTeam` adds to the constants. */
export function recordLengths(team: Team): number[] {
  const layers = 'part' in team ? team.part.section.layers : [];
  const materials = [...new Set(layers.map(({ material }) => material))];
  const isShell = 'part' in team && team.part.section.family === 'shell';
  return [
    layers.length * Layer.words,
    isShell ? 0 : 512,
    ...materials.map(({ constants }) => Object.keys(constants).length),
  ];
}
