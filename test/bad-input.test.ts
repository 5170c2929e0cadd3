import { mkdirSync, mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import writeXlsx from 'write-excel-file/node';
import { openPath } from '../src/cli/input.ts';
import { readCurves } from '../src/formats/curves/read.ts';
import { zipEntries } from '../src/formats/zip.ts';
import { buildModel, InputError, openModel, readMesh, readModel, readScene } from '../src/index.ts';
import { CurvatureMeter } from '../src/mesh/curvature.ts';
import { decodeMessages, encodeMessage } from '../src/results/wire.ts';
import { countOf, LIMITS, sizeOf } from '../src/scene/limits.ts';
import { packMesh } from '../src/scene/mesh-data.ts';
import { openBundle } from '../src/ui/open/open-model.ts';
import { bundleOf } from '../src/ui/scene-files.ts';
import { build, PLATE, plate, read } from './deck-helpers.ts';
import { refusal, STEEL } from './helpers.ts';
import { abaqusCube, GMSH_CUBE, LAST, NASTRAN, setsOf, STL } from './mesh-samples.ts';

const USUAL = { ...LIMITS };
afterEach(() => void Object.assign(LIMITS, USUAL));
const folder = mkdtempSync(join(tmpdir(), 'crumple-input-'));
afterAll(() => rmSync(folder, { recursive: true }));

const section = { type: 'shell', material: 'steel', thickness: 1 };
const sheet = (elementSize, more = {}) => ({
  shape: { type: 'plate', width: 100, depth: 100, elementSize },
  section: { ...section, ...more },
});
const scene = (more = {}) =>
  JSON.stringify(
    { units: 'mm-ms-g', materials: { steel: STEEL }, parts: { a: sheet(50) }, endTime: 1, ...more },
    null,
    1,
  );
const zipOf = (files, level: 0 | 6 = 6) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])), { level }),
  );
const copies = (count, text) => Array.from({ length: count }, (_, i) => text(i + 1)).join('');
const mesh = (text, file = 'a.inp') => readMesh(text, file, (name) => ({ file: name, content: text }));

describe('a file as people save it', () => {
  const NAME = 'Tôle – 5 €';
  const FILES = {
    'A.JSON': scene({ title: NAME }).replace(/\n}$/, ',\n}').replaceAll('\n ', '\n\t'),
    'A.K': plate(`*TITLE|${NAME}`),
    'A.MSH': GMSH_CUBE.replace('block', NAME),
    'A.INP': abaqusCube().replace('block', NAME),
    'A.BDF': NASTRAN.replace(/INCLUDE[^]*bdf'/, `$ ${NAME}\n${LAST['last.bdf']}`),
    'A.STL': STL.replace('punch', NAME),
  };
  const utf32 = (text) => Buffer.from(Uint32Array.from(text, (sign: string) => sign.codePointAt(0)).buffer);
  const SAVINGS = {
    'a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
    'UTF-16 with CRLF': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'big-endian UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
    'UTF-32': (text) => utf32(`\uFEFF${text}`),
    'Windows-1252': (text) => Buffer.from(text.replace('–', '\x96').replace('€', '\x80'), 'latin1'),
    'CR alone': (text) => Buffer.from(text.replaceAll('\n', '\r')),
  };
  const contentOf = (content, file) => {
    const { mesh, document, warnings } = openModel(content, { file }) as never;
    return [mesh ?? document, warnings];
  };

  test.each(Object.entries(SAVINGS))('with %s reads as a clean one', (_, save) => {
    for (const [file, text] of Object.entries(FILES))
      expect(contentOf(save(text), file)).toEqual(contentOf(text, file));
  });

  test('in another code page gets a warning', () => {
    const russian = Buffer.from(scene({ title: '\xd2\xf0\xf3\xe1\xe0' }), 'latin1');
    expect(readScene(russian).warnings).toMatchObject([{ cause: expect.stringContaining('read as Windows-1252') }]);
  });

  test("with tabs between a deck's values, or for its blanks, reads as a clean one", () => {
    const clean = read(plate()).document;
    expect(read(plate().replaceAll(',', '\t')).document).toEqual(clean);
    // At stops of 8, the fields end in columns 10, 20, 30 and 40.
    expect(read(plate({ material: '*MAT_ELASTIC|\t 1   7.85e-6\t   210\t     0.3' })).document).toEqual(clean);
    expect(refusal(() => read(plate({ material: '*MAT_ELASTIC|1\t\t7.85e-6\t\t210' })))).toMatch(/holds a tab/);
  });

  test('finds an include whose path differs in case and in how its accents are composed', () => {
    const files = { 'main.k': plate({ nodes: '*INCLUDE|Pièces et nœuds\\NODES.K' }) };
    const inner = 'pièces et nœuds'.normalize('NFD');
    mkdirSync(join(folder, inner));
    writeFileSync(join(folder, inner, 'nodes.k'), PLATE.nodes.replaceAll('|', '\n'));
    writeFileSync(join(folder, 'main.k'), files['main.k']);
    writeFileSync(join(folder, 'A.ZIP'), zipOf({ ...files, [`${inner}/nodes.k`]: PLATE.nodes.replaceAll('|', '\n') }));
    for (const file of ['main.k', 'A.ZIP'])
      expect(openPath(join(folder, file), {})).toMatchObject({ document: read(plate()).document });
  });

  test.each([
    ['Windows', '\x82\x82.k'],
    ['macOS', '\xc3\xa9.k'],
  ])('a zip from %s keeps the accents of its names', (system, name) => {
    const zip = Buffer.from(zipOf({ 'xx.k': '' }).toString('latin1').replaceAll('xx.k', name), 'latin1');
    expect([...zipEntries(zip, 'a.zip').keys()]).toEqual([system === 'Windows' ? 'éé.k' : 'é.k']);
  });
});

describe('limits', () => {
  test('are those of the manual', () => {
    const table = readFileSync('docs/input.md', 'utf8');
    for (const [name, most] of Object.entries(LIMITS))
      expect(table).toContain(` ${/bytes/i.test(name) ? sizeOf(most) : countOf(most)} `);
  });

  const fanOut = (file, text) => ({ file, include: (name) => ({ file: name, content: text(name) }) });
  const withZip = (change) => {
    const zip = zipOf({ 'a.k': plate() + '\n'.repeat(1e6) });
    change(zip, zip.indexOf('PK\x01\x02'));
    return readModel(zip);
  };
  test.each<[string, () => unknown, RegExp]>([
    ['an element size', () => buildModel(readScene(scene({ parts: { a: sheet(0.001) } }))), /10000000000 elements/],
    [
      'parts that are too many together',
      () => buildModel(readScene(scene({ parts: { ...Array(20).fill(sheet(0.05)) } }))),
      /parts.10: it takes the model past 20,000,000/,
    ],
    [
      'a stack',
      () =>
        buildModel(readScene(scene({ parts: { a: sheet(0.1, { layup: '[0]400', stack: { elements: 'solids' } }) } }))),
      /past 20,000,000/,
    ],
    [
      'rows of welds that are too many together',
      () => {
        const row = {
          between: ['a', 'b'],
          at: [
            [0, 0, 0],
            [1, 0, 0],
          ],
          count: 1e5,
        };
        return buildModel(
          readScene(scene({ parts: { a: sheet(50), b: sheet(50) }, welds: { ...Array(3).fill(row) } })),
        );
      },
      /^scene:\d+: welds: there are over 200,000 welds/,
    ],
    ['a layup', () => readScene(scene({ parts: { a: sheet(50, { layup: '[0]2000000000' }) } })), /1 to 500 plies/],
    ['brackets', () => readScene(`{"a":${'['.repeat(1e5)}`), /^scene:1: its brackets nest too deeply/],
    ['brackets in --set', () => readScene(scene(), { set: [`a=${'['.repeat(99)}${']'.repeat(99)}`] }), /too deeply/],
    ['a mesh that includes itself', () => mesh("INCLUDE 'a.bdf'", 'a.bdf'), /^a.bdf:1: "a.bdf" includes itself/],
    ['a zip bomb', () => withZip((zip, entry) => zip.writeUInt32LE(1e9, entry + 24)), /unzips to over 100 MB/],
    ['a zip that understates a size', () => withZip((zip, entry) => zip.writeUInt32LE(999, entry + 24)), /damaged/],
    ['a zip with a wrong checksum', () => withZip((zip, entry) => zip[entry + 16]++), /damaged/],
    ['a zip with a password', () => withZip((zip, entry) => zip[entry + 8]++), /has a password/],
    ['a zip in a zip', () => readModel(zipOf({ 'b.zip': zipOf({ 'a.k': plate() }) })), /Give the zip within it/],
  ])('refuse %s', (_, work, message) => expect(refusal(work)).toMatch(message));

  const CUBE = mesh(abaqusCube()).mesh;
  const PART = `*PART,NAME=p\n${abaqusCube()}*END PART\n`;
  const instances = (count) => PART + copies(count, (i) => `*INSTANCE,NAME=i${i},PART=p\n*END INSTANCE\n`);
  test.each<[keyof typeof LIMITS, number, () => unknown, RegExp]>([
    [
      'includes',
      99,
      () =>
        readScene(
          '{"include":"a"}',
          fanOut('a.json', (name) => (name[9] ? '{}' : `{"include":["${name}a","${name}b"]}`)),
        ),
      /over 99 files/,
    ],
    [
      'bytes',
      1e4,
      () =>
        readModel(
          plate(`*INCLUDE${'|b.k'.repeat(20)}`),
          fanOut('a.k', () => '$'.repeat(1e3)),
        ),
      /includes go over 0.01 MB/,
    ],
    ['bytes', 1e4, () => mesh(instances(200)), /10,000 bytes in the instances/],
    ['textBytes', 200, () => packMesh(CUBE), /would take .* in a scene/],
    ['files', 2, () => readModel(zipOf({ a: '', b: '', c: '' })), /over 2 files/],
    ['elements', 1, () => read(plate()), /over 1 elements/],
    ['elements', 5, () => mesh(instances(6)), /over 5 elements/],
    ['nodes', 5, () => read(plate()), /over 5 nodes/],
    ['nodes', 5, () => mesh(GMSH_CUBE, 'a.msh'), /over 5 nodes/],
    ['setMembers', 50, () => mesh(`${abaqusCube()}*NSET,NSET=a,GENERATE\n${'1,8\n'.repeat(7)}`), /:19: .*50 members/],
    ['setsOfElement', 5, () => mesh(abaqusCube() + copies(5, (i) => `*ELSET,ELSET=s${i}\n1\n`)), /share one element/],
    ['keywords', 5, () => read(plate()), /over 5 keywords/],
    ['items', 50, () => read(plate(`*DEFINE_CURVE|1${'|1,1'.repeat(50)}`)), /over 50 cards/],
    ['items', 50, () => readScene(scene({ gravity: Array(50).fill(0) })), /over 50 values/],
  ])('hold %s to %i', (name, most, work, message) => {
    LIMITS[name] = most;
    expect(refusal(work)).toMatch(message);
  });

  test('a range to 2 billion costs only the numbers in use', () => {
    expect(setsOf(mesh(`${abaqusCube()}*NSET,NSET=a,GENERATE\n2,2000000000,3`).mesh)).toEqual({ a: [2, 5, 8] });
    const held = (set) => build(plate(`${set}|*BOUNDARY_SPC_SET|1,0,1`)).scene.meshes;
    expect(held('*SET_NODE_LIST_GENERATE|1|5,2000000000')).toEqual(held('*SET_NODE_LIST|1|5,6'));
  });

  test('a file that is too large is not read', () => {
    const file = join(folder, 'large.k');
    writeFileSync(file, '');
    truncateSync(file, 2e6);
    writeFileSync(join(folder, 'small.k'), plate('*INCLUDE|large.k'));
    LIMITS.bytes = 1e6;
    for (const name of ['large.k', 'small.k'])
      expect(refusal(() => openPath(join(folder, name), {}))).toMatch(/large.k: it holds 2 MB, and the limit is 1 MB/);
  });

  const curves = (bytes) => readCurves(Buffer.from(bytes), 'a.csv');
  const HEADER = 'Stroke (mm),Load (kN)\n';
  test('hold for a test curve', async () => {
    await expect(curves('1,'.repeat(2001))).rejects.toThrow(/a.csv:1: there are over 2,000 columns/);
    await expect(curves(HEADER + '0,0\n1,5\n2,5\n3,5\n'.repeat(201))).rejects.toThrow(/over 200 specimens/);
    Object.assign(LIMITS, { items: 9, cells: 15 });
    await expect(curves('1,1\n'.repeat(10))).rejects.toThrow(/over 9 lines/);
    await expect(curves('1,1,1\n'.repeat(8))).rejects.toThrow(/over 15 cells/);
  });

  test("a value in a workbook's last cell does not fill the sheet", async () => {
    const parts = [...zipEntries(await writeXlsx([[1, 2]]).toBuffer(), '')].map(([name, bytes]) => [
      name,
      Buffer.from(bytes())
        .toString()
        .replace('</sheetData>', '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>$&'),
    ]);
    await expect(curves(zipOf(Object.fromEntries(parts)))).rejects.toThrow(/over 30,000,000 cells/);
  });
});

describe('nothing outside', () => {
  const outside = join(folder, 'outside.k');
  writeFileSync(outside, PLATE.nodes.replaceAll('|', '\n'));
  const WAYS = [outside, '../outside.k', '..\\outside.k', 'a/../../outside.k', `file://${outside}`];
  const decks = [...WAYS.map((path) => `*INCLUDE|${path}`), `*INCLUDE_PATH|${folder}|..|*INCLUDE|outside.k`];

  test.each(decks.map((nodes) => plate({ nodes })))('is read by deck %# in the page, or in a zip', (deck) => {
    const zip = zipOf({ 'main.k': deck, '../outside.k': readFileSync(outside) });
    for (const [name, content] of Object.entries({ 'main.k': deck, 'a.zip': zip }))
      expect(openBundle(bundleOf([{ name, content }]), [name], {})).toMatchObject({ question: { kind: 'missing' } });
    writeFileSync(join(folder, 'a.zip'), zip);
    expect(refusal(() => openPath(join(folder, 'a.zip'), {}))).toMatch(/is not found/);
  });

  test.each(['__proto__.x=1', 'constructor.prototype.x=1', 'parts={"__proto__":{"x":1}}'])('is set by %s', (change) => {
    for (const content of [scene(), plate()])
      expect(refusal(() => readModel(content, { set: [change] }))).toMatch(/^--set .* cannot be a key/);
    expect({}).not.toHaveProperty('x');
  });
});

test("a server's damaged message is refused, and one that claims 4 GB ends with its stream", async () => {
  const first = (bytes) => decodeMessages(new Blob([bytes]).stream()).next();
  const bytes = encodeMessage({ type: 'started', job: 'a' });
  await expect(first(bytes.with(8, 0))).rejects.toThrow(InputError);
  expect(await first(bytes.fill(255, 0, 8))).toMatchObject({ done: true });
});

test('a tube far narrower than its wall is thick is not walked round without end', () => {
  const shape = { type: 'extrusion', profile: { type: 'circle', diameter: 20 }, length: 2, elementSize: 2 };
  const meter = new CurvatureMeter(buildModel(readScene(scene({ parts: { a: { shape, section } } }))), [0, 0, 1]);
  const steps = vi.spyOn(meter, 'onwards' as never);
  expect(meter.around(0, 1e9)[0]).toBeCloseTo(1 / 10, 2);
  expect(steps.mock.calls.length).toBeLessThan(500);
});

test('a vast scene is checked only up to its first fault', () => {
  const told = (count) => refusal(() => readScene(scene({ supports: Array(count).fill(1) }))).split('\n');
  expect([told(99), told(200_000)].map(({ length }) => length)).toEqual([50, 1]);
});

test('a deck with too many cards is told so once', () => {
  LIMITS.items = 20;
  expect(refusal(() => read(plate('*DEFINE_BOX|1|'.repeat(30)))).match(/over 20 cards/g)).toHaveLength(1);
});

test('layers in a planar element are refused', () =>
  expect(refusal(() => read(plate({ part: '*PART_COMPOSITE|plate|1,15|1,0.5', section: '' })))).toMatch(/ELFORM = 15/));
