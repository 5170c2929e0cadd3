import { describe, expect, test } from 'vitest';
import { materialSchema } from '../src/materials/registry.ts';
import { DIMENSIONS, parseQuantity, systemUnit, UNIT_SYSTEM_NAMES } from '../src/scene/units.ts';
import { check } from '../src/ui/edit/check.ts';
import { Draft } from '../src/ui/edit/draft.ts';
import { bareUnit, entryFor } from '../src/ui/edit/entries.ts';
import { rowsOf } from '../src/ui/edit/fields.ts';
import { panelsOf } from '../src/ui/edit/panels.ts';
import { trailsOf, trailTo } from '../src/ui/edit/rows.ts';
import { stressCurves } from '../src/ui/edit/stress-curves.ts';
import { valueAt, withChange } from '../src/ui/edit/values.ts';
import { analyseSheet, changesOf, firstSheet } from '../src/ui/plies/calculation.ts';
import { readSceneFile, shipped } from '../src/ui/scene-files.ts';
import { meshData, mixedScene } from './page-scenes.ts';

const scenes = shipped.filter(({ name }) => name.endsWith('.json'));
const open = (name) => new Draft(scenes.find((file) => file.name === `${name}.json`));
const rowsIn = (document) => trailsOf(panelsOf(document)).map((trail) => trail.at(-1));
const rowNamed = ({ document }, name) => rowsIn(document).findLast((row) => (row.name ?? row.label) === name);
const press = (draft, name) => draft.withChanges(rowNamed(draft, name).changes());
const choose = (draft, name, label) =>
  draft.withChanges(
    rowNamed(draft, name)
      .options.find((option) => option.label === label)
      .changes(),
  );
const errorsOf = ({ file }) => check(file, 1e5).errors;

const tube = open('steel-square-tube');
const small = tube.withText(
  tube.text.replace('200,', '48,').replace('120 mm', '24 mm').replace('"elementSize": 4', '"elementSize": 8'),
);
const draftOf = (scene) => new Draft({ name: 'own.json', content: JSON.stringify({ units: 'mm-ms-g', ...scene }) });
const mixed = draftOf(mixedScene());

describe('fields', () => {
  test.each([
    ['210 GPa', '210', 'GPa', '200', '200 GPa'],
    ['210 GPa', '210', 'GPa', '30 Msi', '30 Msi'],
    [250, '250', 'MPa', '1e3', 1000],
    [250, '250', 'MPa', '1,5', '1,5'],
    ['2 kg', '2 kg', 'MPa', '2', 2],
    [undefined, '', 'MPa', '1e999', '1e999'],
  ])('%j shows as %j %s, and %j typed there is %j', (value, text, unit, typed, written) => {
    const entry = entryFor(value, { dimension: 'stress' }, 'mm-ms-g');
    expect([entry.text, entry.unit, entry.read(typed)]).toEqual([text, unit, written]);
  });

  test('an empty field takes the usual unit', () => {
    expect(rowNamed(open('faa/square-tube'), 'Striking mass').read('50')).toBe('50 kg');
    const gravity = rowNamed(tube, 'Gravity').read('0, 0, -9.81');
    expect(gravity).toEqual([0, 0, '-9.81 m/s2']);
    const falling = tube.withChanges([{ path: ['gravity'], value: gravity }]);
    expect(rowNamed(falling, 'Gravity')).toMatchObject({ text: '0, 0, -9.81', unit: 'm/s2' });
  });

  test("the unit shown for a bare number is the scene's", () => {
    for (const system of UNIT_SYSTEM_NAMES) {
      for (const dimension of Object.keys(DIMENSIONS)) {
        const { value } = parseQuantity(`1 ${bareUnit(dimension, system)}`, dimension, system);
        expect(value / systemUnit(system, dimension), `${dimension} in ${system}`).toBeCloseTo(1, 9);
      }
    }
  });

  test('a curve is typed with or without its outer brackets', () => {
    const { read } = rowNamed(tube, 'Curve points');
    for (const typed of ['[0, 250], [0.1, 1 GPa]', '[[0,250],[0.1,"1 GPa"]]'])
      expect(JSON.stringify(read(typed))).toBe('[[0,250],[0.1,"1 GPa"]]');
  });

  test('a declaration that the editor has never seen gets its row', () => {
    const declared = { type: 'object', properties: { foamPressure: { dimension: 'stress', description: 'Inside.' } } };
    const place = { document: { fill: { foamPressure: '2 kPa' } }, path: ['fill'], label: 'Fill', required: true };
    const [{ rows }] = rowsOf({ ...place, declared });
    expect(rows).toMatchObject([{ label: 'Foam pressure', text: '2', unit: 'kPa', hint: 'Inside.' }]);
  });
});

describe('panels', () => {
  test('what is changed first shows without opening anything', () => {
    const shown = trailsOf(panelsOf(tube.document)).filter((trail) =>
      trail.slice(0, -1).every((row) => row.startsOpen),
    );
    expect(shown.map((trail) => trail.at(-1).name)).toEqual(
      expect.arrayContaining(['Thickness', 'Width', 'Length', 'Rig stroke', 'Yield stress', 'Element size']),
    );
  });

  test.each([...scenes, mixed.file])('$name has distinct rows, whose fields read back what they show', (file) => {
    const { document } = new Draft(file);
    const rows = rowsIn(document);
    expect(new Set(rows.map(({ id }) => id)).size).toBe(rows.length);
    for (const { path, text, read } of rows.filter((row) => row.text))
      expect(read(text)).toEqual(valueAt(document, path));
  });

  test('a wrong value anywhere still gives a form', () => {
    const probes = { tip: { type: 'motion', nodes: { part: 'tube' } } };
    const document = { ...tube.document, probes };
    const paths = rowsIn(document).flatMap(({ path }) => (path ? [path, path.slice(0, -1)] : []));
    for (const path of new Map(paths.filter(({ length }) => length).map((path) => [String(path), path])).values()) {
      for (const value of [null, [{}], { type: 'constructor' }]) panelsOf(withChange(document, { path, value }));
    }
  });

  test('a row stays where it is when its value goes', () => {
    const folding = new Map();
    const ids = (document) => trailsOf(panelsOf(document, folding)).map((trail) => trail.at(-1).id);
    const emptied = withChange(tube.document, { path: ['materials', 'steel', 'tangentModulus'] });
    expect(ids(tube.document)).toEqual(ids(emptied));
  });

  test('an error finds its field, under a name with dots', () => {
    const wrong = tube.withText(tube.text.replaceAll('"steel"', '"s.1"').replace('"210 GPa"', '"210 kg"'));
    expect(trailTo(trailsOf(panelsOf(wrong.document)), errorsOf(wrong)[0].path).at(-1).name).toBe("Young's modulus");
  });
});

describe('choices', () => {
  test.each(['Profile', 'Trigger type'])('any %s after any other is valid', (name) => {
    const labels = (draft) => rowNamed(draft, name).options.map(({ label }) => label);
    for (const first of labels(small)) {
      const from = choose(small, name, first);
      for (const second of labels(from))
        expect(errorsOf(choose(from, name, second)), `${first}, ${second}`).toEqual([]);
    }
  });

  const MODELS = rowNamed(small, 'Model').options.map(({ label }) => label);
  const tape = choose(small, 'Library', 'IM7 carbon tape');

  test('every model is offered, and cohesive only where an interface can be', () => {
    const offered = (draft, name) => rowNamed(draft, name).options.map(({ label }) => label);
    expect(MODELS).toHaveLength(materialSchema.options.length - 1);
    const stacked = press(tape, 'Add stack of plies');
    expect(offered(stacked, 'Model, AS4-PEEK interface')).toEqual(['Cohesive']);
    expect(offered(stacked, 'Stack of plies interface')).toEqual(['(none)', 'AS4-PEEK interface']);
    expect(offered(press(small, 'Add material'), 'Model, material')).toContain('Cohesive');
  });

  test.each(MODELS)('%s starts with no fault, from a metal or a ply, and any model can follow it', (label) => {
    for (const from of [small, tape]) {
      let draft = choose(from, 'Model', label);
      for (const mend of ['Mesh its walls as solids', 'Make its walls membranes'])
        if (rowNamed(draft, mend)) draft = press(draft, mend);
      if (/^Thermal/.test(label)) draft = press(draft, 'Add temperature');
      expect(check(draft.file, 1e5)).toMatchObject({ errors: [], warnings: [] });
    }
    for (const { changes } of rowNamed(choose(small, 'Model', label), 'Model').options)
      expect(materialSchema.safeParse(changes()[0].value).error).toBeUndefined();
  });

  test("another ply model keeps the ply's own values, and none of a metal's", () => {
    const { modulus1, tensileStrength1, density } = tape.document.materials['IM7-8552'];
    const changed = choose(tape, 'Model', 'Matzenmiller (MAT58)').document.materials['IM7-8552'];
    expect(changed).toMatchObject({ type: 'matzenmiller', modulus1, tensileStrength1, density });
    expect(choose(small, 'Model', 'Orthotropic').document.materials.steel.density).toBe(density);
  });

  test('a stack brings its interface, and its layers count towards a large mesh', () => {
    const laid = tape.withChanges([{ path: ['parts', 'tube', 'section', 'layup'], value: '[0/90]s' }]);
    const stacked = press(laid, 'Add stack of plies');
    const countOf = ({ file }) => check(file, 1e5).model.elementCount;
    const { path, read } = rowNamed(stacked, 'Stack of plies interfaces above plies');
    const halved = stacked.withChanges([{ path, value: read('2') }]);
    const solid = choose(halved, 'Stack of plies elements', 'Solids');
    expect([stacked, halved].map((draft) => countOf(draft) / countOf(laid))).toEqual([4 + 3, 2 + 1]);
    expect(check(solid.file, 0).cost).toBe((4 + 1) * check(laid.file, 0).cost);
  });

  test('a new type keeps the keys that still apply', () => {
    const { materials } = choose(tube, 'Model', 'Elastic').document;
    expect(materials.steel).toEqual({
      type: 'elastic',
      density: '7850 kg/m3',
      youngsModulus: '210 GPa',
      poissonsRatio: 0.3,
    });
  });

  test('a library material takes over every use, and shows its source', () => {
    const changed = choose(open('carbon-wrapped-tube'), 'Library, aluminium', 'Steel DP600');
    expect(Object.keys(changed.document.materials)).toEqual(['carbon', 'DP600']);
    expect(errorsOf(changed)).toEqual([]);
    expect(rowsIn(changed.document).some(({ label }) => /^Source: .*lsdyna-crash-metal/.test(label))).toBe(true);
  });

  test.each([
    'Add support',
    'Add motion',
    'Add rigid wall',
    'Add material',
    'Add another trigger',
    'Add strain-rate effect',
    'Add test result',
    'List the plies one by one',
  ])('"%s" leaves a valid scene', (name) => {
    const changed = press(small, name);
    expect(changed.document).not.toEqual(small.document);
    expect(errorsOf(changed)).toEqual([]);
  });

  test('plies are added and removed', () => {
    const two = press(press(small, 'List the plies one by one'), 'Add ply');
    expect(two.document.parts.tube.section.layup).toEqual([{ angle: 0 }, { angle: 0 }]);
    expect(press(press(two, 'Remove ply 1'), 'Remove ply 1').text).toBe(small.text);
  });
});

describe('solids, lines and connections', () => {
  const { materials, parts } = mixedScene();
  const lone = draftOf({ materials, parts: { block: parts.block }, endTime: 1 });
  const labels = (draft, name) => rowNamed(draft, name).options.map(({ label }) => label);
  // A link has no mass, so it cannot stand alone whatever its values.
  const faultsOf = (draft) => errorsOf(draft).filter(({ cause }) => !/no mass/.test(cause));

  test('any kind of section after one of each family is valid, with a shape that suits it', () => {
    const name = 'Kind of section';
    const coarse = (draft) => draft.withText(draft.text.replace('"4 mm"', '"20 mm"'));
    for (const first of ['Shell', 'Solid', 'Axisymmetric', 'Beam', 'Mass']) {
      const from = coarse(choose(lone, name, first));
      for (const second of labels(from, name))
        expect(faultsOf(coarse(choose(from, name, second))), `${first}, ${second}`).toEqual([]);
    }
  });

  test('any kind of shape but a group is valid, from a solid or a shell', () => {
    for (const from of [lone, choose(lone, 'Kind of section', 'Shell')]) {
      for (const label of labels(from, 'Kind of shape').filter((label) => label !== 'Group'))
        expect(errorsOf(choose(from, 'Kind of shape', label)), label).toEqual([]);
    }
  });

  test('a key of the same name keeps its value only if the new type takes it', () => {
    const path = ['parts', 'block', 'section'];
    const value = { ...parts.block.section, formulation: 'selectively-reduced', hourglass: 1 };
    const { document } = choose(lone.withChanges([{ path, value }]), 'Kind of section', 'Shell');
    expect(valueAt(document, path)).toEqual({ type: 'shell', material: 'weak', thickness: '1.5 mm' });
  });

  test.each([
    ['Add probe', 'probe type'],
    ['Add load', 'Load 1 type'],
    ['Add joint', 'Joint 1 type'],
    ['Add initial velocity'],
    ['Add symmetry plane'],
    ['Add added mass'],
    ['Add rigid body'],
    ['Add contact pair'],
    ['Add preload'],
    ['Add focus, block'],
  ])('"%s" leaves a valid scene, of any type', (name, type) => {
    const changed = press(draftOf(mixedScene({ contact: {} })), name);
    const all = type ? labels(changed, type).map((label) => choose(changed, type, label)) : [changed];
    for (const draft of all) expect(errorsOf(draft), draft.text.slice(-300)).toEqual([]);
  });

  test('a part is made rigid, given a mass, and let go', () => {
    const toggle = (draft, on) => draft.withChanges(rowNamed(draft, 'Rigid on').changes(on));
    const rigid = toggle(lone, true);
    const { path, read } = rowNamed(rigid, 'Rigid mass');
    const heavy = rigid.withChanges([{ path, value: read('2') }]);
    expect([rigid, heavy].map(({ document }) => document.parts.block.rigid)).toEqual([true, { mass: '2 kg' }]);
    expect(toggle(heavy, false).text).toBe(lone.text);
  });

  test('a selection is a name, names, fields, or left to the text', () => {
    const rowFor = (nodes) => rowNamed(draftOf(mixedScene({ supports: [{ nodes, fix: 'x' }] })), 'Support 1 nodes');
    expect(['1', 'a, 2'].map(rowFor('block').read)).toEqual(['1', ['a', '2']]);
    expect(rowFor({ part: 'block' }).rows.map(({ label }) => label)).toEqual(['Part', 'Numbers', 'Box', 'Near']);
    expect(rowFor(['block', { part: 'post' }]).kind).toBe('note');
  });

  test('a mesh of too many solids is held back', () => {
    const fine = lone.withChanges([{ path: ['parts', 'block', 'shape', 'elementSize'], value: 0.4 }]);
    expect(errorsOf(fine)[0].cause).toMatch(/about 1,000,000 elements/);
  });

  test("a mesh's data has no row", () => {
    const paths = rowsIn({ meshes: { own: { data: meshData() } } }).map(({ path }) => path?.join('.'));
    expect(paths).toContain('meshes.own.units');
    expect(paths).not.toContain('meshes.own.data');
  });
});

test.each([
  ['steel-square-tube', 'steel', ['']],
  ['crash-box-steel', 'steel', ['100 /s', '0.001 /s']],
  ['carbon-wrapped-tube', 'carbon', ['Along fibres', 'Across', 'Shear']],
])('the preview of %s pulls one way at a time', async (scene, name, labels) => {
  const drive = async (legs) => {
    for (const { strain } of legs) expect(strain.filter((change) => change !== null)).toHaveLength(1);
    return [];
  };
  const { curves } = await stressCurves(readSceneFile(open(scene).file).materials[name], drive);
  expect(curves.map(({ label }) => label)).toEqual(labels);
});

test("the calculator's laminate becomes the wall of a part, and is the same when read from there", () => {
  const sheet = { ...firstSheet(), section: { layup: '[90]4', plyThickness: '0.01 in' }, loads: { Nx: '10' } };
  // Bare numbers in the calculator keep their own units.
  const inKg = small.withChanges([{ path: ['units'], value: 'mm-ms-kg' }]);
  const used = inKg.withChanges(changesOf(sheet, inKg.document, 'tube'));
  expect(errorsOf(used)).toEqual([]);
  for (const source of [sheet.source, { material: 'ply' }, { part: 'tube' }]) {
    const { hashin } = analyseSheet({ ...sheet, source }, used.document, true).firstPlyFailure;
    expect(hashin.loadFactor).toBeCloseTo((62.3 * 1.016) / 10, 6);
  }
});

test('a unit that ends in a power is a unit of its own in the calculator', () => {
  const sheet = { ...firstSheet(), mix: { fibreFraction: '0.6', density: '1.56 g/cm3' } };
  expect(changesOf(sheet, small.document)[0].value.density).toBe('1.56 g/cm3');
});
