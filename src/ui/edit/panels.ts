/** Sorts the scene's rows into the panels that a user thinks in. A key that is named nowhere here still gets its row. */
import type { DeckReport } from '../../scene/deck-report.ts';
import { declareScene } from '../../scene/declarations.ts';
import {
  addNamedRow,
  memberRows,
  MOST_ITEMS,
  placeIn,
  removeRow,
  rowBase,
  rowsOf,
  typeRow,
  valueOf,
  type Place,
} from './fields.ts';
import { materialRows, materialUses } from './material-rows.ts';
import { idOf, type GroupRow, type Row } from './rows.ts';
import { suitingChanges } from './suiting.ts';
import { keysOf, valueAt, type JsonObject } from './values.ts';
import { inWords } from './words.ts';

/** What is changed first shows even while it has no value; what is seldom changed stays folded even with one. */
const COMMON = [
  'thickness',
  'layup',
  'trigger',
  'stroke',
  'speed',
  'mass',
  'yieldStress',
  'stiffness',
  'normalForce',
  'shearForce',
];
const SELDOM = ['at', 'friction', 'supports', 'contact'];
/** The keys of a shape, and of a section, that are about its elements. */
const SHAPE_MESH = ['elementSize', 'triangles', 'layers', 'focus'];
const SECTION_MESH = [
  'points',
  'formulation',
  'hourglass',
  'hourglassControl',
  'bulkViscosity',
  'shearFactor',
  'thicknessChange',
];
const LOAD = [
  'rig',
  'endTime',
  'supports',
  'motions',
  'loads',
  'temperatures',
  'velocities',
  'symmetry',
  'contact',
  'gravity',
  'relaxation',
];
const CONNECTIONS = ['welds', 'ties', 'rigidBodies', 'joints', 'masses'];
/** Keys with panels of their own, and those about the file rather than the model. */
const ELSEWHERE = ['materials', 'parts', 'walls', 'probes', '$schema', 'include'];

const declared = declareScene();

const among = (keys: string[]) => (row: Row) => keys.includes(String(row.path?.at(-1)));
const isCommon = among(COMMON);
/** These show once there is a layup. */
const isOfLayup = among(['plyThickness', 'stack']);
const isOwn = (keys: string[]) => (row: Row) => row.path?.length === 4 && among(keys)(row);
const split = (rows: Row[], test: (row: Row) => boolean) => [rows.filter(test), rows.filter((row) => !test(row))];
const rarely = <R extends Row>(row: R): R => ({ ...row, rare: true });
const removeNamed = (place: Place, thing: string): Row => {
  const label = `Remove this ${thing}`;
  return { ...removeRow(place), label, name: `${label}, ${place.label}` };
};

/** Whether each row was rare when it was first drawn. A row that gains or loses its value must not move away. */
export type Folding = Map<string, boolean>;

function partRows(part: Place) {
  const [shape, section] = [placeIn(part, 'shape'), placeIn(part, 'section')];
  const typeIs = (place: Place, type: string) => valueAt(valueOf(place), ['type']) === type;
  const isMesh = isOwn(typeIs(shape, 'mesh') ? [] : [...SHAPE_MESH, 'elements']);
  const [shapeMesh, geometry] = split(memberRows(shape), isMesh);
  const [wallMesh, wall] = split(memberRows(section), isOwn(SECTION_MESH));
  const keys = keysOf(part.declared.properties).filter((key) => key !== 'shape' && key !== 'section');
  const own = keys.flatMap((key) => rowsOf(placeIn(part, key)));
  const [load, rest] = split(own, among(['velocity', 'spin', 'spinAbout']));
  const [rigid, placing] = split(rest, among(['rigid']));
  const kind = (key: 'shape' | 'section', usual: string): Row => ({
    ...typeRow(placeIn(part, key), inWords('type', key), { also: (type) => suitingChanges(part, key, type) }),
    rare: typeIs(placeIn(part, key), usual),
  });
  const hasLayup = valueAt(valueOf(section), ['layup']) !== undefined;
  const unfold = (row: Row) => (hasLayup && isOfLayup(row) ? { ...row, rare: false } : row);
  return {
    shape: [kind('shape', 'extrusion'), ...geometry, ...placing],
    wall: [
      kind('section', 'shell'),
      ...split(wall, among(['thickness']))
        .flat()
        .map(unfold),
      ...rigid,
    ],
    mesh: [...shapeMesh, ...wallMesh.map(rarely)],
    load,
  };
}

/** The first key of a path to one of a deck's parameters, which are no part of its scene. */
export const PARAMETER = '*PARAMETER';

export function parameterPanels(parameters: DeckReport['parameters'] = []): GroupRow[] {
  const rows = parameters.map(({ name, value, expression }): Row => {
    const path = [PARAMETER, name];
    const hint = `${expression ? `The deck works it out as ${expression}. ` : ''}In the deck's units. Empty it for the deck's own value.`;
    const text = String(typeof value === 'number' ? Number(value.toPrecision(10)) : value);
    return {
      ...{ id: idOf(path, 'entry'), path, label: name, name: `Parameter ${name}`, hint, kind: 'entry' },
      // What a formula gives shows as a default does.
      ...{ text: expression ? '' : text, placeholder: expression ? text : '', unit: '', read: String },
      size: typeof value === 'number' ? 'number' : 'text',
    };
  });
  return rows.length
    ? [{ id: 'panel parameters', kind: 'group', label: 'Parameters of the deck', startsOpen: true, rows }]
    : [];
}

export function panelsOf(document: JsonObject, folding: Folding = new Map()): GroupRow[] {
  const scene: Place = { document, path: [], declared, required: true, label: '' };

  const folded = (id: string, title: string, rows: Row[]): Row[] => {
    const [rare, rest] = split(rows, (row) => {
      // Rows come and go with a type, and start afresh when they do.
      const beside = (key: string) => valueAt(document, [...(row.path?.slice(0, -1) ?? []), key]);
      const memory = `${row.id} ${beside('type')} ${isOfLayup(row) && !beside('layup')}`;
      if (!folding.has(memory)) folding.set(memory, among(SELDOM)(row) || (Boolean(row.rare) && !isCommon(row)));
      return folding.get(memory)!;
    });
    const more: Row = {
      id: `more ${id}`,
      kind: 'group',
      label: 'More',
      name: `More: ${title}`,
      isMore: true,
      rows: rare,
    };
    return rare.length ? [...rest, more] : rest;
  };

  /** The rows of each named thing: as they are if it is alone, and otherwise in a group of its name. */
  const each = (key: string, role: string, rowsFor: (place: Place) => Row[], names = keysOf(document[key])) =>
    names.slice(0, MOST_ITEMS + 1).flatMap((name, i): Row[] => {
      const rest = `${(names.length - i).toLocaleString('en')} more: edit them in the text view.`;
      if (i === MOST_ITEMS) return [{ id: idOf([key], `more ${role}`), kind: 'note', label: rest }];
      const place = placeIn(placeIn(scene, key), name);
      if (names.length === 1) return rowsFor(place);
      const rows = rowsFor({ ...place, owner: name });
      const base = { ...rowBase(place, role), path: undefined, hint: undefined, rare: rows.every(({ rare }) => rare) };
      // Such as the mesh of a point mass.
      if (!rows.length) return [];
      return [
        {
          ...base,
          kind: 'group',
          startsOpen: i === 0,
          rows: role === 'velocity' && base.rare ? rows : folded(base.id, name, rows),
        },
      ];
    });

  const adding = (key: string, thing: string) =>
    rarely({ ...addNamedRow(placeIn(scene, key), thing, key.slice(0, -1)), path: undefined });

  const used = new Set(materialUses(document).map(({ name }) => name));
  const known = keysOf(document.materials);
  const materials = [...new Set([...[...used].filter((name) => known.includes(name as string)), ...known])] as string[];
  const material = (place: Place) => [
    ...materialRows(place, isCommon),
    ...(used.has(place.label) ? [] : [removeNamed(place, 'material')]),
  ];
  const wall = (place: Place) => [
    ...split(memberRows(place), isCommon).flat(),
    rarely(removeNamed(place, 'rigid wall')),
  ];
  const parts = (role: 'shape' | 'wall' | 'mesh') => each('parts', role, (part) => partRows(part)[role]);

  const topRows = (keys: string[]) => keys.flatMap((key) => rowsOf(placeIn(scene, key)));
  const others = Object.entries(declared.properties!)
    .filter(([key, { const: fixed }]) => fixed === undefined && ![...LOAD, ...CONNECTIONS, ...ELSEWHERE].includes(key))
    .map(([key]) => key);

  const panel = (label: string, rows: Row[], detail?: string): GroupRow => {
    const id = idOf([label], 'panel');
    return { id, kind: 'group', label, detail, startsOpen: true, rows: folded(id, label, rows) };
  };
  const isShell = (part: string) => valueAt(document, ['parts', part, 'section', 'type']) === 'shell';
  const [probes] = topRows(['probes']);
  const load = [
    ...each('walls', 'striker', wall),
    ...each('parts', 'velocity', (part) => partRows(part).load),
    ...topRows(LOAD).map((row) => (row.path?.[0] === 'rig' && document.rig ? { ...row, startsOpen: true } : row)),
    adding('walls', 'rigid wall'),
  ];
  return [
    panel('Shape', parts('shape')),
    panel(keysOf(document.parts).every(isShell) ? 'Wall and layup' : 'Section', parts('wall')),
    panel('Load', load),
    panel(
      'Material',
      [...each('materials', 'material', material, materials), adding('materials', 'material')],
      materials.length === 1 ? materials[0] : undefined,
    ),
    panel('Mesh', parts('mesh')),
    { id: 'panel connections', kind: 'group', label: 'Connections', rows: topRows(CONNECTIONS) },
    probes.kind === 'group' ? probes : { id: 'panel probes', kind: 'group', label: 'Probes', rows: [probes] },
    { id: 'panel other', kind: 'group', label: 'Other settings', rows: topRows(others) },
  ];
}
