import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { afterAll, describe, expect, test } from 'vitest';
import { readPlan } from '../src/cli/sweep-folder.ts';
import { buildModel, readModel, readParameter, readScene, writeRunFile } from '../src/index.ts';
import { frameOffsets } from '../src/mesh/frame-layout.ts';
import { geometryOf, initialFrame } from '../src/results/frames.ts';
import { HistoryRecorder } from '../src/results/history.ts';
import { summarise } from '../src/results/summary.ts';
import { variantModel } from '../src/study/variants.ts';
import { crumple } from './command.ts';
import { expectWithin, modelOf, plate, refusal, shell, STEEL } from './helpers.ts';
import { abaqusCube, GMSH_CUBE, lines } from './mesh-samples.ts';

const root = mkdtempSync(join(tmpdir(), 'crumple é '));
afterAll(() => rmSync(root, { recursive: true }));
const at = (...names) => join(root, ...names);
const text = (...names) => readFileSync(at(...names), 'utf8');

function folderOf(name, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(at(name, path)), { recursive: true });
    writeFileSync(at(name, path), content);
  }
  return at(name);
}
const zipOf = (files) => zipSync(Object.fromEntries(Object.entries(files).map(([name, own]) => [name, strToU8(own)])));
async function check(...args) {
  const { code, said } = await crumple(['check', ...args, '--json']);
  return { code, ...JSON.parse(said) };
}

const cubeScene = (file = 'meshes/cube.msh') =>
  JSON.stringify(
    {
      ...{ units: 'mm-ms-g', materials: { steel: STEEL }, endTime: 1 },
      meshes: { cube: { file, units: 'cm-us-g' } },
      parts: {
        block: {
          shape: { type: 'group', mesh: 'cube', groups: 'block' },
          section: { type: 'solid', material: 'steel' },
          velocity: [0, 0, -1],
        },
      },
      supports: [{ nodes: { part: 'cube', numbers: [1] }, fix: 'all' }],
    },
    null,
    1,
  );
const SCENE = {
  'scene.json': cubeScene(),
  'meshes/cube.msh': GMSH_CUBE,
  'meshes/wedge.inp': abaqusCube('1,2,3,3,5,6,7,7'),
};

/** A steel sheet of 10 by 10 by `t`, in mm, ms and kg. */
const DECK = {
  'main.k': lines(`*KEYWORD|*PARAMETER|R t,2.0|*INCLUDE|sheet.k|*CONTROL_TERMINATION|0.01|*PART|sheet|1,1,1|
    *SECTION_SHELL|1,2|&t,&t,&t,&t|*MAT_ELASTIC|1,7.85e-6,210,0.3|
    *INITIAL_VELOCITY_NODE|1,0,0,1|*DATABASE_BINARY_D3PLOT|1|*END`),
  'sheet.k': lines('$ part of main.k|*NODE|1,0,0,0|2,10,0,0|3,10,10,0|4,0,10,0|*ELEMENT_SHELL|1,1,1,2,3,4'),
};
const SHEET_MASS = 100 * 7.85e-3;

describe('a scene with a mesh file', () => {
  const include = (name) => SCENE[name] && { file: name, content: SCENE[name] };
  const scene = () => readScene(SCENE['scene.json'], { include });

  test('is whole once it is read, and another file can be put in its place', () => {
    const whole = JSON.stringify(scene().document);
    const other = readScene(whole, { include, set: ['meshes.cube.file=meshes/wedge.inp'] });
    const varied = variantModel(
      { scene: scene().document, reread: scene().reread, parameters: [readParameter('meshes.cube.file=a,b')] },
      { values: ['meshes/wedge.inp'] },
    );
    expect([buildModel(readScene(whole)).mass, buildModel(other).mass, varied.mass]).toEqual(
      [7.85, 7.85 / 2, 7.85 / 2].map((mass) => expect.closeTo(mass, 6)),
    );
  });

  test('keeps its lines for messages, and says when the file is missing', () => {
    const damaged = JSON.stringify({ ...scene().document, gravity: 1 }, null, 1);
    const line = damaged.split('\n').length - 1;
    expect(refusal(() => readScene(damaged))).toMatch(`scene:${line}: gravity`);
    expect(refusal(() => readScene(cubeScene('lost.msh')))).toMatch(/^scene:14: meshes.cube.file: "lost.msh" is not/);
  });

  test('opens from a folder or a zip', async () => {
    const folder = folderOf('scene', { ...SCENE, 'all.zip': zipOf({ ...SCENE, '__MACOSX/._scene.json': '{' }) });
    for (const path of [folder, join(folder, 'all.zip')])
      expect(await check(path)).toMatchObject({ code: 0, nodes: 8, elements: 1, mass_g: expect.closeTo(7.85, 6) });
  });

  test('is refused before its first step if an element is inside out', async () => {
    const folder = folderOf('bad', { 'a.json': cubeScene('a.inp'), 'a.inp': abaqusCube('5,6,7,8,1,2,3,4') });
    for (const file of ['a.json', 'a.inp'])
      expect(await check(join(folder, file))).toMatchObject({
        code: 2,
        errors: [expect.stringContaining('element 1 is numbered inside out')],
      });
  });
});

describe('a zip', () => {
  const include = () => ({ file: 'outside', content: GMSH_CUBE });
  const open = (bytes) => readModel(bytes, { file: 'a.zip', include });
  test.each([
    [{ 'in/a.json': cubeScene('../../cube.msh'), 'cube.msh': GMSH_CUBE }, /^a.zip\/in\/a.json:14: .* is not found/],
    [{ 'a.json': cubeScene('/cube.msh'), 'cube.msh': GMSH_CUBE }, /is not found/],
    [{ 'a.json': cubeScene(), 'b.json': cubeScene() }, /several models: a.json, b.json/],
    [{ 'notes.txt': '' }, /no scene, deck or mesh/],
  ])('fault %# is refused', (files, message) => expect(refusal(() => open(zipOf(files)))).toMatch(message));

  test('finds a name from Windows', () =>
    expect(buildModel(open(zipOf({ ...SCENE, 'scene.json': cubeScene('Meshes\\CUBE.msh') }))).elementCount).toBe(1));

  test('that is cut short, or claims to be huge, is not unzipped', () => {
    const bytes = Buffer.from(zipSync({ 'a.json': new Uint8Array(2 ** 21) }, { level: 0 }));
    expect(refusal(() => open(bytes.subarray(0, 200)))).toMatch(/damaged/);
    bytes.writeUInt32LE(2 ** 30, bytes.indexOf('PK\x01\x02') + 24);
    expect(refusal(() => open(bytes))).toMatch(/unzips to over 210 MB/);
  });
});

test('a bare mesh is counted, and `run` shows a scene that uses it', async () => {
  const mesh = join(folderOf('bare', { 'cube.msh': GMSH_CUBE }), 'cube.msh');
  expect(await check(mesh)).toMatchObject({
    ...{ code: 0, nodes: 8, elements: 3, mass_g: 0, timeStep_ms: 0, errors: [] },
    warnings: [expect.stringContaining('lacks units, materials')],
    groups: ['curve 4', 'the base', 'block', 'physical volume 9'].map((name) => ({ name, elements: 1 })),
    sets: [4, 8, 8].map((nodes) => ({ nodes })),
  });
  const { code, said } = await crumple(['run', mesh]);
  writeFileSync(at('bare', 'scene.json'), said.slice(said.indexOf('{')));
  expect([code, await check(at('bare'))]).toMatchObject([2, { code: 0, elements: 1, warnings: [] }]);
});

describe('a deck', () => {
  test('opens from a folder or a zip, takes a parameter, and converts to a scene', async () => {
    const folder = folderOf('deck', { ...DECK, 'all.zip': zipOf(DECK) });
    for (const path of [folder, join(folder, 'all.zip')]) {
      const report = await check(path, '--set', 't=3');
      expectWithin(report.mass_g, 3 * SHEET_MASS, 1e-6);
      expect(report.deck).toMatchObject({ units: { system: 'mm-ms-kg' }, parameters: [{ name: 't', value: 3 }] });
    }
    expect((await crumple(['check', folder])).said).toMatch(/Units: mm-ms-kg[^]*Used: .*MAT_ELASTIC/);
    await crumple(['convert', folder, at('out', 'deck.json')]);
    expectWithin((await check(at('out', 'deck.json'))).mass_g, 2 * SHEET_MASS, 1e-6);
    expect(await check(join(folder, 'sheet.k'))).toMatchObject({ code: 0, nodes: 4, elements: 1, mass_g: 0 });
  });

  test('with a keyword that is not supported needs --force', async () => {
    const folder = folderOf('forced', { ...DECK, 'main.k': DECK['main.k'].replace('*END', '*AIRBAG_HYBRID\n1\n*END') });
    const unsupported = [{ keyword: expect.stringContaining('AIRBAG_HYBRID') }];
    expect(await check(folder)).toMatchObject({ code: 2, deck: { keywords: { unsupported } } });
    expect(await check(folder, '--force')).toMatchObject({ code: 0, elements: 1 });
  });

  test("is swept by its parameter, and by a cluster's task only while it is unchanged", async () => {
    const [folder, out] = [folderOf('swept', DECK), at('sweep')];
    await crumple(['sweep', folder, '--vary', 't=1,4', '--out', out]);
    rmSync(join(out, '002'), { recursive: true });
    expect((await crumple(['sweep-task', out, '2'])).code).toBe(0);
    readPlan(out).variants.forEach(({ number, values }) =>
      expectWithin(JSON.parse(text('sweep', `00${number}`, 'summary.json')).mass_g, values[0] * SHEET_MASS, 1e-6),
    );
    folderOf('swept', { 'sheet.k': DECK['sheet.k'].replaceAll('10', '20') });
    expect(await crumple(['sweep-task', out, '2'])).toMatchObject({ code: 2, said: expect.stringMatching(/changed/) });
  });
});

function arraysOf(vtu) {
  const types = { UInt8: Uint8Array, UInt32: Uint32Array, Int32Array, Float32Array, Float64Array };
  const arrays = [...vtu.matchAll(/<DataArray type="(\w+)" Name="([^"]*)"[^>]*>([^<]*)/g)].map(
    ([, type, name, data]) => {
      const bytes = Buffer.from(data, 'base64');
      expect(bytes.readUInt32LE()).toBe(bytes.length - 4);
      return [name, [...new (types[type] ?? types[`${type}Array`])(Uint8Array.from(bytes.subarray(4)).buffer)]];
    },
  );
  return Object.fromEntries(arrays);
}

describe('convert', () => {
  test("writes a mesh with VTK's cell types, and keeps a name as text", async () => {
    const mesh = `${abaqusCube('1,2,3,3,5,6,7,7')}2,1,2,3,4,5,5,5,5\n*NSET,NSET=<a&b>\n2\n`;
    await crumple(['convert', join(folderOf('vtu', { 'a.inp': mesh }), 'a.inp'), at('vtu', 'a.vtu')]);
    expect(arraysOf(text('vtu', 'a.vtu'))).toMatchObject({
      ...{ types: [13, 14], offsets: [6, 11], connectivity: [0, 2, 1, 4, 6, 5, 0, 1, 2, 3, 4], element: [1, 2] },
      'set &#60;a&#38;b&#62;': [0, 1, 0, 0, 0, 0, 0, 0],
    });
  });

  test('writes a run as a series with its fields, less what has eroded', async () => {
    const part = { shape: plate(20, 10, 10), section: shell(2, { points: 2 }), position: [1e5, 0, 0] };
    const model = modelOf({ materials: { steel: STEEL }, parts: { sheet: part }, endTime: 1 });
    const geometry = geometryOf(model);
    const [first, last] = [0, 0.5].map((time_ms) => ({ ...initialFrame(model, geometry), time_ms }));
    const offsets = frameOffsets(geometry);
    last.data[2] += 3;
    last.data[offsets.thickness] = -1;
    last.data[offsets.field(0, 2) + 1] = 250;
    const { history } = new HistoryRecorder(model);
    for (const curve of Object.values(history)) if (Array.isArray(curve)) curve.push(0, 1);
    const summary = summarise(model, history, { warnings: [] });
    const run = { title: 'A', scene: model.scene.document, specimen: model.gauge.specimen, frames: [first, last] };
    const folder = folderOf('run', { 'run.crumple': writeRunFile({ ...run, geometry, history, summary }) });

    expect((await crumple(['convert', folder, at('series', 'a&b.pvd')])).code).toBe(0);
    expect(readdirSync(at('series')).sort()).toEqual(['a&b.pvd', 'a&b_0000.vtu', 'a&b_0001.vtu']);
    expect(text('series', 'a&b.pvd')).toContain('<DataSet timestep="0.5" part="0" file="a&#38;b_0001.vtu"/>');
    const arrays = arraysOf(text('series', 'a&b_0001.vtu'));
    expect(arrays).toMatchObject({
      ...{ TimeValue: [0.5], types: [9], element: [2], part: [1], thickness_mm: [2] },
      ...{ 'stress_MPa (Point 1, bottom)': [0], 'stress_MPa (Point 2, top)': [250] },
      displacement_mm: [0, 0, 3, ...Array(15).fill(0)],
      Points: [...model.positions].with(2, 3),
    });
  });

  test.each([
    ['b.stl', /End it with one of: .pvd, .vtu, .json/],
    ['b.pvd', /only a run has a series/],
    ['scene.json', /would replace what it is made from/],
    ['scene.json/b.vtu', /not a folder/],
  ])('to %s is refused', async (out, message) =>
    expect(await crumple(['convert', folderOf('refused', SCENE), at('refused', out)])).toMatchObject({
      code: 2,
      said: expect.stringMatching(message),
    }),
  );
});
