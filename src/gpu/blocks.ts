/** Lays teams out in blocks, so that a workgroup has one variant, one section and one kernel. */
import { levelOf } from '../mesh/frame-layout.ts';
import type { Model } from '../mesh/model.ts';
import { settingOf, type Section } from '../mesh/sections.ts';
import { listByNode } from '../mesh/topology.ts';
import { nodeCountOf } from '../scene/cells.ts';
import { elementKernel } from '../shaders/elements/element.wgsl.ts';
import { loadCode } from '../shaders/elements/load.wgsl.ts';
import type { Kernel } from '../shaders/kernel.ts';
import { pointSlots } from '../shaders/materials/point.wgsl.ts';
import { Block, ELEMENT_ROWS, Group } from '../shaders/elements/element-records.ts';
import { FIELDS, ShownLayer } from '../shaders/frame-records.ts';
import { CODES, LANES } from '../shaders/records.ts';
import { Constants } from './constants.ts';
import { Tables } from './tables.ts';
import { describeTeam, layerRows, recordLengths } from './team-records.ts';
import { teamsOf, type Team } from './teams.ts';

/** Where a variant's nodes and elements are on the device. */
export interface Places {
  firstNode: number;
  firstElement: number;
  /** With the loads, the ties and the lanes that pad its blocks. */
  elementCount: number;
  /** The device's index for each of the model's elements. */
  indices: Uint32Array;
  teams: Team[];
}

/** One dispatch of an element kernel. A kernel has another only when its groups' constants outgrow a uniform buffer. */
export interface ElementDispatch {
  kernel: Kernel;
  constants: Constants;
  /** Where each block's group is in the constants. */
  blocks: number[];
}

export interface BlockLayout {
  /** They start with the handle of each block, in element order. */
  tables: Tables;
  places: Places[];
  nodeCount: number;
  elementCount: number;
  stateRows: number;
  pointRows: number;
  dispatches: ElementDispatch[];
}

const blocksOf = ({ count }: Team) => Math.ceil(count / LANES);

function addShownLayers(tables: Tables, section: Section): number {
  const rows = layerRows(section);
  const items = section.layers.map(({ material }, index) => {
    const names = pointSlots(material, settingOf(section));
    const sources: Record<string, string | false | undefined> = {
      fibreStress: material.directional && 's11',
      delamination: material.cohesion && 'damage',
    };
    const slots = FIELDS.map((field) => names.indexOf(sources[field] || field));
    const fieldTable = tables.add(Uint32Array.from(slots, (slot) => (slot < 0 ? CODES.NONE : slot)));
    return { level: levelOf(section, index), firstRow: rows[index], fieldTable };
  });
  return tables.addStructs(ShownLayer, items);
}

function findDispatch(dispatches: ElementDispatch[], team: Team): ElementDispatch {
  const kernel = elementKernel({ ...team.code!, counted: 'part' in team && !!team.part.section.failedPoints });
  const last = dispatches.findLast((other) => other.kernel.code === kernel.code);
  if (last?.constants.fits([Group.words, ...recordLengths(team)])) return last;
  dispatches.push({ kernel, constants: new Constants(), blocks: [] });
  return dispatches.at(-1)!;
}

/** Returns the handle of its first block. */
function addTeam(layout: BlockLayout, model: Model, { firstNode, indices }: Places, team: Team): number {
  const { tables, stateRows: firstState, pointRows: firstPoint } = layout;
  const { variant, count, code } = team;
  const section = 'part' in team && code ? team.part.section : undefined;
  const rows = [...ELEMENT_ROWS, ...(code?.rows ?? [])];
  const shape = { stationRows: section ? layerRows(section).at(-1)! : 0, layerCount: section?.layers.length ?? 0 };
  const stations = code?.stations ?? 0;
  Object.assign(team, { first: layout.elementCount, firstState });
  if ('part' in team) team.elements.forEach((element, i) => (indices[element] = team.first + i));

  if (code) {
    const { constants, blocks } = findDispatch(layout.dispatches, team);
    const group = Group.allocate(1);
    Group.write(group, 0, {
      ...{
        ...shape,
        variant,
        firstState,
        firstPoint,
        firstBlock: blocks.length,
        firstElement: team.first,
        elementCount: count,
      },
      valueTable: CODES.NONE,
      ...describeTeam({ model, tables, constants, firstNode, indices }, team),
    });
    const groupAt = constants.add(group.words);
    for (let block = 0; block < blocksOf(team); block++) blocks.push(groupAt);
  }

  const isLayer = 'part' in team && team.part.stack && section?.family !== 'cohesive';
  if (isLayer) team.columnLists = new Uint32Array(count);
  const columnTable = isLayer ? tables.add(team.columnLists!) : undefined;
  const common = {
    ...{ ...shape, stations, isSolid: Number(section?.family === 'solid') },
    layerTable: section ? addShownLayers(tables, section) : 0,
    nodeCount: 'part' in team ? nodeCountOf(team.kind) : 0,
  };
  const items = Array.from({ length: blocksOf(team) }, (_, block) => ({
    ...common,
    columnTable: columnTable === undefined ? CODES.NONE : columnTable + block * LANES,
    firstState: firstState + block * rows.length,
    frontState: code?.crushable ? firstState + block * rows.length + rows.indexOf('FRONT') : CODES.NONE,
    heatState: code?.heated ? firstState + block * rows.length + rows.indexOf('HEAT') : CODES.NONE,
    firstPoint: firstPoint + block * stations * shape.stationRows,
  }));
  layout.elementCount += items.length * LANES;
  layout.stateRows += items.length * rows.length;
  layout.pointRows += items.length * stations * shape.stationRows;
  return tables.addStructs(Block, items);
}

/** Points each element of a stack's layers to the list of the interface elements above and below it. */
function fillColumns(tables: Tables, { parts }: Model, { indices, teams }: Places): void {
  for (const name of new Set(parts.flatMap(({ stack }) => stack?.name ?? []))) {
    const own = parts.filter(({ stack }) => stack?.name === name);
    const lists = listByNode(own[0].elementCount, (add) => {
      for (const { stack, section, firstElement } of own) {
        if (section.family === 'cohesive')
          stack!.columns.forEach((column, i) => add(column, indices[firstElement + i]));
      }
    });
    const first = tables.addLists(lists);
    for (const team of teams) {
      if (!('part' in team) || !team.columnLists || !own.includes(team.part)) continue;
      const columns = team.elements.map((element) => element - team.part.firstElement);
      team.columnLists.set(columns.map((column) => first + column + lists.starts[column]));
    }
  }
}

export function layOutBlocks(models: Model[]): BlockLayout {
  const teams = models.map(teamsOf);
  const tables = new Tables();
  const handles = new Uint32Array(teams.flat().reduce((sum, team) => sum + blocksOf(team), 0));
  tables.add(handles);
  const layout: BlockLayout = {
    tables,
    places: [],
    nodeCount: 0,
    elementCount: 0,
    stateRows: 0,
    pointRows: 0,
    dispatches: [],
  };
  layout.places = models.map((model, variant) => {
    const { nodeCount: firstNode, elementCount: firstElement } = layout;
    const places = {
      firstNode,
      firstElement,
      elementCount: 0,
      indices: new Uint32Array(model.elementCount),
      teams: teams[variant],
    };
    for (const team of places.teams) {
      const handle = addTeam(layout, model, places, team);
      for (let block = 0; block < blocksOf(team); block++)
        handles[team.first / LANES + block] = handle + block * Block.words;
    }
    fillColumns(tables, model, places);
    layout.nodeCount += model.nodeCount;
    return { ...places, elementCount: layout.elementCount - firstElement };
  });
  // A pressure goes in the step in which its face erodes, whichever variant brought that element's kernel.
  const isLoad = ({ kernel }: ElementDispatch) => Number(kernel.label === loadCode.label);
  layout.dispatches.sort((a, b) => isLoad(a) - isLoad(b));
  return layout;
}
