/** VTK's XML files, for ParaView: an unstructured grid for each state, and a collection that gives their times. */
import { numberOf, type Model } from '../mesh/model.ts';
import { range } from '../mesh/vector.ts';
import { fieldOf, velocitiesOf, type Frame, type Geometry } from '../results/frames.ts';
import type { Sequence } from '../results/numbers.ts';
import type { Run } from '../results/run.ts';
import { KIND, KINDS, nodeCountOf, type Cells, type Kind } from '../scene/cells.ts';
import { toBase64, type MeshData } from '../scene/mesh-data.ts';
import type { Field } from '../shaders/frame-records.ts';
import { markup } from './markup.ts';

const CELL_TYPES: Record<Kind, number> = {
  ...{ point: 1, line: 3, triangle: 5, quadrilateral: 9 },
  ...{ tetrahedron: 10, hexahedron: 12, wedge: 13, 'quadratic tetrahedron': 24 },
};
const PYRAMID = 14;
/** VTK's wedge has its bottom face the other way round. */
const WEDGE_ORDER = [0, 2, 1, 3, 5, 4];
const FIELD_UNITS: Partial<Record<Field, string>> = { stress: '_MPa', fibreStress: '_MPa' };

type Values = Uint8Array | Int32Array | Uint32Array | Float32Array | Float64Array;
type Arrays = [name: string, values: Values][];

interface Grid {
  positions: Float64Array;
  /** Each is a part or a group. */
  pieces: { name: string; cells: Cells; elements: ArrayLike<number> }[];
  nodeData: Arrays;
  /** With a value for each element of each piece. */
  elementData: Arrays;
  time_ms?: number;
}

function dataArray(name: string, values: Values, components = 1, more = ''): string {
  const bytes = new Uint8Array(4 + values.byteLength);
  new DataView(bytes.buffer).setUint32(0, values.byteLength, true);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 4);
  const type = values[Symbol.toStringTag].replace('Array', '').replace('Uint', 'UInt');
  const head = markup`type="${type}" Name="${name}" NumberOfComponents="${components}" format="binary"`.text;
  return `<DataArray ${head}${more}>${toBase64(bytes)}</DataArray>`;
}

/** VTK keeps text as its bytes, each string ending in a zero. */
function stringArray(name: string, texts: string[]): string {
  const bytes = new TextEncoder().encode(texts.map((text) => `${text.replaceAll('\0', ' ')}\0`).join(''));
  return dataArray(name, bytes, 1, ` NumberOfTuples="${texts.length}"`)
    .replace('UInt8', 'String')
    .replace(/(?<=^<|<\/)DataArray/g, 'Array');
}

const vtkFile = (type: string, lines: string[]) =>
  [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt32">`,
    ...[`<${type}>`, ...lines, `</${type}>`, '</VTKFile>\n'],
  ].join('\n');

function writeGrid({ positions, pieces, nodeData, elementData, time_ms }: Grid, owner: 'part' | 'group'): string {
  const total = (size: (piece: Grid['pieces'][0]) => number) => pieces.reduce((sum, piece) => sum + size(piece), 0);
  const [nodeCount, count] = [positions.length / 3, total(({ elements }) => elements.length)];
  const [types, offsets, owners] = [new Uint8Array(count), new Int32Array(count), new Int32Array(count)];
  const nodes = new Int32Array(total(({ elements, cells }) => elements.length * cells.stride));
  let [cell, end] = [0, 0];
  pieces.forEach(({ cells: { kinds, stride, connectivity }, elements }, piece) => {
    for (let i = 0; i < elements.length; i++, cell++) {
      const [code, at] = [kinds[elements[i]], stride * elements[i]];
      const apex = connectivity[at + 4];
      const isPyramid = code === KIND.hexahedron && [5, 6, 7].every((corner) => connectivity[at + corner] === apex);
      for (let corner = 0; corner < (isPyramid ? 5 : nodeCountOf(code)); corner++)
        nodes[end++] = connectivity[at + (code === KIND.wedge ? WEDGE_ORDER[corner] : corner)];
      [types[cell], offsets[cell], owners[cell]] = [isPyramid ? PYRAMID : CELL_TYPES[KINDS[code]], end, piece + 1];
    }
  });
  const names = pieces.map(({ name }) => name);
  const time =
    time_ms === undefined ? [] : [dataArray('TimeValue', Float64Array.of(time_ms), 1, ' NumberOfTuples="1"')];
  return vtkFile('UnstructuredGrid', [
    ...['<FieldData>', ...time, stringArray(`${owner}Names`, names), '</FieldData>'],
    `<Piece NumberOfPoints="${nodeCount}" NumberOfCells="${count}">`,
    '<PointData>',
    ...nodeData.map(([name, values]) => dataArray(name, values, values.length / nodeCount)),
    ...['</PointData>', '<CellData>', dataArray(owner, owners)],
    ...elementData.map(([name, values]) => dataArray(name, values)),
    ...['</CellData>', '<Points>', dataArray('Points', positions, 3), '</Points>', '<Cells>'],
    ...[dataArray('connectivity', nodes.subarray(0, end)), dataArray('offsets', offsets), dataArray('types', types)],
    ...['</Cells>', '</Piece>'],
  ]);
}

const countFrom = (first: number, count: number) => new Uint32Array(count).map((_, i) => first + i);

/** In the file's own units, with its numbers, and an array of 0 and 1 for each node set. */
export function meshVtu({ positions, nodeIds, groups, sets }: MeshData): string {
  const flags = sets.map(({ name, nodes }): Arrays[0] => {
    const isIn = new Uint8Array(nodeIds.length);
    for (const node of nodes) isIn[node] = 1;
    return [`set ${name}`, isIn];
  });
  return writeGrid(
    {
      positions,
      pieces: groups.map((cells) => ({ name: cells.name, cells, elements: countFrom(0, cells.kinds.length) })),
      nodeData: [['node', nodeIds], ...flags],
      elementData: [['element', new Uint32Array(groups.flatMap(({ ids }) => [...ids]))]],
    },
    'group',
  );
}

/** Before its first step. */
export const modelVtu = (model: Model): string =>
  writeGrid(
    {
      positions: model.positions,
      pieces: model.parts.map(({ name, firstElement, elementCount }) => ({
        ...{ name, cells: model },
        elements: countFrom(firstElement, elementCount),
      })),
      nodeData: [['velocity_m_per_s', model.velocities]],
      elementData: [
        ['element', countFrom(0, model.elementCount).map((element) => numberOf(model, element))],
        ['thickness_mm', model.thickness],
        ['mass_g', model.elementMass],
      ],
    },
    'part',
  );

const expand = (sequence: Sequence) =>
  sequence.flatMap((item, i) => (item < 0 ? range(sequence[i - 1] + 1, -item) : item));

/** Eroded elements are left out. Every node stays, so that each keeps its place in the series. */
function frameVtu(geometry: Geometry, frame: Frame, start: Frame): string {
  const { nodeCount, centre, parts, fields, levels } = geometry;
  const thickness = fieldOf(geometry, frame);
  const pieces = parts.map(({ name, firstElement, elementCount }) => ({
    ...{ name, cells: geometry },
    elements: countFrom(firstElement, elementCount).filter((element) => thickness[element] >= 0),
  }));
  const alive = new Uint32Array(pieces.flatMap(({ elements }) => [...elements]));
  const ofAlive = (values: Float32Array) => new Float32Array(alive.length).map((_, i) => values[alive[i]]);
  const numbers = parts.flatMap(({ elementNumbers, elementCount }) =>
    elementNumbers ? expand(elementNumbers) : range(1, elementCount),
  );
  const places = frame.data.subarray(0, 3 * nodeCount);
  return writeGrid(
    {
      ...{ pieces, time_ms: frame.time_ms },
      positions: new Float64Array(places).map((x, i) => x + centre[i % 3]),
      nodeData: [
        ['displacement_mm', places.map((x, i) => x - start.data[i])],
        ['velocity_m_per_s', velocitiesOf(geometry, frame)],
      ],
      elementData: [
        ['element', alive.map((element) => numbers[element])],
        ['thickness_mm', ofAlive(thickness)],
        ...fields.flatMap((field) =>
          ['', ...levels].map((level, i): Arrays[0] => [
            `${field}${FIELD_UNITS[field] ?? ''}${level && ` (${level.replace('°', ' deg')})`}`,
            ofAlive(fieldOf(geometry, frame, field, i)),
          ]),
        ),
      ],
    },
    'part',
  );
}

/** The last state of a run. */
export const runVtu = ({ geometry, frames }: Run) => frameVtu(geometry, frames.at(-1)!, frames[0]);

/** Yields the name and text of `NAME_0000.vtu` and so on, one at a time, and last of `NAME.pvd`. */
export function* vtkSeries({ geometry, frames }: Run, name: string): Generator<[string, string]> {
  const nameOf = (index: number) => `${name}_${String(index).padStart(4, '0')}.vtu`;
  for (const [index, frame] of frames.entries()) yield [nameOf(index), frameVtu(geometry, frame, frames[0])];
  const entries = frames.map(
    ({ time_ms }, index) => markup`<DataSet timestep="${time_ms}" part="0" file="${nameOf(index)}"/>`.text,
  );
  yield [`${name}.pvd`, vtkFile('Collection', entries)];
}
