import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseNumber } from '../src/formats/dyna/fields.ts';
import { collapse } from '../src/formats/meshes/collapsed.ts';
import { InputError, readMesh } from '../src/index.ts';
import { findMeshFaults, surveyMesh } from '../src/report/mesh-survey.ts';
import { packMesh, unpackMesh } from '../src/scene/mesh-data.ts';
import { refusal } from './helpers.ts';
import {
  BINARY_22,
  BINARY_41,
  BINARY_STL,
  binary,
  EIGHT,
  GMSH_22,
  LAST,
  NASTRAN,
  STL,
  TWO_PARTS,
} from './mesh-samples.ts';
import { abaqusCube, CUBE, elementsOf, GMSH_CUBE, lines, numbered, setsOf, volumesOf } from './mesh-samples.ts';

const SEEDED = { seed: 7, numRuns: 200 };
const near = (values) => values.map((value) => expect.closeTo(value, 9));
const read = (content, file, others = {}) =>
  readMesh(content, file, (name) => others[name] && { file: name, content: others[name] });
const causes = ({ warnings }) => warnings.map(({ cause }) => cause);
const pointsOf = ({ mesh }, first = 0) => [...mesh.positions.subarray(3 * first)];

describe('numbers', () => {
  const parse = (text) => parseNumber(Buffer.from(text), 0, text.length);
  test('are read to the same bits as by JavaScript', () =>
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer({ min: 0, max: 18 }), (x, digits) => {
        for (const text of [String(x), x.toExponential(digits), (x % 1e6).toFixed(digits)])
          expect(parse(text)).toBe(Number(text));
      }),
      SEEDED,
    ));
  test("may be Fortran's", () =>
    expect(['1.5-3', '-.5+2', '1.0D+3', '+7.'].map(parse)).toEqual([0.0015, -50, 1000, 7]));
  test.each(['', '-', '.', '1.5e', '1 2', '1.2.3', '0x10', 'nan'])('"%s" is none', (text) =>
    expect(parse(text)).toBeNaN(),
  );
});

describe('collapsed elements', () => {
  test.each([
    ['1,2,3,3,5,5,5,5', 'tetrahedron', 1 / 6],
    ['1,2,4,5,5,5,5,5', 'tetrahedron', 1 / 6],
    ['1,1,1,1,5,6,7,7', 'tetrahedron', 1 / 6],
    ['1,2,3,3,5,6,7,7', 'wedge', 1 / 2],
    ['1,2,3,4,5,5,8,8', 'wedge', 1 / 2],
    ['1,2,3,4,5,5,5,5', 'hexahedron', 1 / 3],
    ['1,3,2,2,5,7,6,6', 'wedge', -1 / 2],
  ])('%s is a %s', (element, kind, volume) => {
    const { mesh } = read(abaqusCube(element), 'a.inp');
    expect([elementsOf(mesh)[0].split(' ')[1], ...volumesOf(mesh)]).toEqual([kind, ...near([volume])]);
  });
  test('a quadrilateral with any side of no length is a triangle', () =>
    expect([collapse('quadrilateral', [1, 2, 3, 1]), collapse('quadrilateral', [1, 2, 3, 4])]).toEqual([
      ['triangle', [1, 2, 3]],
      undefined,
    ]));
});

describe('Gmsh', () => {
  test.each([
    ['4.1', GMSH_CUBE],
    ['2.2', GMSH_22],
    ['4.1 in UTF-16 with CRLF', Buffer.from(`\uFEFF${GMSH_CUBE.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['binary 4.1', binary(BINARY_41)],
    ['big-endian 4.1', binary(BINARY_41, false)],
    ['binary 2.2', binary(BINARY_22)],
  ])('%s: every element loads once, in no, one or two physical groups', (_, content) => {
    const { mesh, warnings } = read(content, 'cube');
    expect(elementsOf(mesh)).toEqual([
      'curve 4: line 1 2',
      'the base: quadrilateral 1 2 3 4',
      'block: hexahedron 1 2 3 4 5 6 7 8',
    ]);
    expect(setsOf(mesh)).toEqual({ 'the base': [1, 2, 3, 4], block: EIGHT, 'physical volume 9': EIGHT });
    expect([[...mesh.positions], mesh.groups[2].aliases, warnings]).toEqual([CUBE.flat(), ['physical volume 9'], []]);
  });

  test('a quadratic tetrahedron is whole, and its face keeps its corners, with a warning, and all six in its set', () => {
    const corners = [CUBE[0], CUBE[1], CUBE[3], CUBE[4]];
    const middles = ['01', '12', '20', '30', '32', '31'].map(([a, b]) =>
      corners[a].map((x, i) => (x + corners[b][i]) / 2),
    );
    const found = read(
      lines(`$MeshFormat|2.2 0 8|$EndMeshFormat|$Nodes|10|${numbered([...corners, ...middles], ' ')}|$EndNodes|
        $Elements|2|1 9 2 1 1 1 2 3 5 6 7|2 11 2 0 1 1 2 3 4 5 6 7 8 9 10|$EndElements`),
      'tet.msh',
    );
    expect(elementsOf(found.mesh)).toEqual([
      'physical surface 1: triangle 1 2 3',
      'volume 1: quadratic tetrahedron 1 2 3 4 5 6 7 8 10 9',
    ]);
    expect([volumesOf(found.mesh), setsOf(found.mesh), causes(found)]).toEqual([
      near([1 / 6]),
      { 'physical surface 1': [1, 2, 3, 5, 6, 7] },
      [expect.stringMatching(/keep only their corners: 6-node triangle$/)],
    ]);
  });
});

describe('Abaqus', () => {
  test('two parts that both number from 1, the second moved and then turned', () => {
    const found = read(TWO_PARTS, 'two.inp');
    expect(elementsOf(found.mesh)).toEqual(['B.All: hexahedron 1 2 3 4 5 6 7 8', 'S: triangle 11 12 13']);
    expect(pointsOf(found, 8)).toEqual(near([10, 0, 0, 10, 2, 0, 9, 0, 0]));
    expect(setsOf(found.mesh)).toEqual({
      ...{ 'B.Odd': [1, 3, 5, 7], 'B.Odd and 2': [1, 2, 3, 5, 7] },
      ...{ Tip: [12], Both: [8, 12], Top: [5, 6, 7, 8] },
    });
    expect(causes(found)).toEqual([
      expect.stringContaining('renumbered: S (nodes +10, elements +10)'),
      'only the mesh is read, and not: *SOLID SECTION, *MATERIAL, *STEP, *END STEP',
    ]);
  });

  test('includes, of data lines too, in a local system', () => {
    const others = { 'n.inp': '1, 0, 0\n2, 1, 0\n3, 2, 0', 'e.inp': '*ELEMENT,\n TYPE=B32\n1, 1, 2, 3' };
    const main = lines('*SYSTEM|0, 0, 5, 0, 1, 5|*NODE|*INCLUDE, INPUT=n.inp|*include, input="e.inp"|*NSET,NSET=a|1,9');
    const found = read(main, 'main.inp', others);
    expect([elementsOf(found.mesh), pointsOf(found)]).toEqual([['B32: line 1 3'], near([0, 0, 5, 0, 1, 5, 0, 2, 5])]);
    expect(causes(found)).toEqual([expect.stringMatching(/corners: B32/), expect.stringMatching(/not in the mesh: a/)]);
  });

  test('decimal commas do not pass without a word', () =>
    expect(causes(read(abaqusCube().replace('2, 1, 0, 0', '2, 1,5, 0,5, 0,0'), 'a.inp'))).toEqual([
      expect.stringContaining('the numbers after the coordinates of *NODE'),
    ]));
});

describe('Nastran', () => {
  test('small, large and free fields, continued; a solid may run either way', () => {
    const found = read(NASTRAN, 'a.dat', LAST);
    expect(pointsOf(found)).toEqual(CUBE.flat());
    expect(elementsOf(found.mesh)).toEqual([
      ...Array(3).fill('property 10: hexahedron 1 2 3 4 5 6 7 8'),
      ...['property 20: quadrilateral 1 2 3 4', 'property 5: line 1 7', 'CONM2: point 7'],
    ]);
    expect(causes(found)).toEqual([
      expect.stringMatching(/inside out, and have been turned: CHEXA$/),
      expect.stringMatching(/not: the control sections, PSHELL, the fields after the grids of CQUAD4, .* CONM2$/),
    ]);
  });

  test('grids in rectangular, cylindrical and spherical systems, one upon another', () => {
    // System 1 is at (10, 0, 0), with its z along x and its x along y. So are the others.
    const text = lines(`GRDSET,,1|GRID,1,,1.,2.,3.|GRID,2,2,2.,90.,3.|GRID,3,3,2.,90.,180.|
      GRID,4,1|GRID,5,0,11.|GRID,6,0,10.,4.|CTRIA3,1,1,1,2,3|
      CORD2C,2,1,0.,0.,0.,0.,0.,1.|,1.|CORD2R,1,,10.,0.,0.,11.,0.,0.|,10.,1.,0.|CORD1S,3,4,5,6`);
    expect(pointsOf(read(text, 'a.bdf')).slice(0, 9)).toEqual(near([13, 1, 2, 13, 0, 2, 10, -2, 0]));
  });

  const TRIANGLE = lines('GRID,1|GRID,2,,1.|GRID,3,,0.,1.|CTRIA3,1,1,1,2,3|');

  test.each(['GRID*,4,,1.,2.|# note|*,3.', 'GRID*,4,,1.,2.,*A|// note|*A,3.', 'GRID*,4,,1.,2.,+3.'])('%s', (card) =>
    expect(pointsOf(read(TRIANGLE + lines(card), 'a.bdf'), 3)).toEqual([1, 2, 3]),
  );

  test('a file that is included twice gives its elements once', () => {
    const { mesh } = read(lines('INCLUDE t|INCLUDE t'), 'a.bdf', { t: TRIANGLE });
    expect(elementsOf(mesh)).toEqual(['property 1: triangle 1 2 3']);
  });

  test.each([
    ['ENDDATA', []],
    ['CTRIA3,2,1,3,2,1', ['only the mesh is read, and not: what follows an include that has ENDDATA']],
  ])('%s after an include that ends the data', (card, warnings) => {
    const found = read(lines(`INCLUDE t|${card}`), 'a.bdf', { t: `${TRIANGLE}ENDDATA\nnotes` });
    expect([elementsOf(found.mesh).length, causes(found)]).toEqual([1, warnings]);
  });
});

test.each([
  ['punch', STL],
  ['surface', BINARY_STL],
])('an STL %s is welded into a closed tetrahedron', (name, content) => {
  const found = read(content, 'tool');
  expect(elementsOf(found.mesh)).toEqual(['1 2 3', '1 3 4', '1 4 2', '3 2 4'].map((n) => `${name}: triangle ${n}`));
  expect(causes(found)).toEqual(['triangles with no area are left out: 1']);
});

test.each([
  ['a.msh', GMSH_CUBE.replace('4.1', '4.0'), /^a.msh:2: MSH 4 is not read/],
  ['a.msh', GMSH_22.replace('7 1 1 1', '7 1,5 1 1'), /^a.msh:17: "1,5" is where a number should be/],
  ['a.msh', GMSH_22.replace('0 4 1 2', '0 4 1 22'), /^a.msh:22: there is no node 22/],
  ['a.msh', binary(BINARY_41).subarray(0, 500), /^a.msh: the file ends too soon/],
  ['a.inp', abaqusCube('1,2,3,4,5,6,7'), /^a.inp:11: element 1 has 7 nodes, and a C3D8R has 8/],
  ['a.inp', abaqusCube().replace('2, 1, 0, 0', '1, 1, 0, 0'), /^a.inp:3: node 1 is given twice/],
  ['a.inp', abaqusCube().replace('C3D8R', 'U1'), /^a.inp:10: elements of type U1 are not known/],
  ['a.inp', `${abaqusCube()}*NGEN\n1,5`, /^a.inp:12: \*NGEN is not read/],
  ['a.inp', `${abaqusCube()}*ELSET,ELSET=b\nblok`, /^a.inp:13: there is no element set "blok".*"BLOCK"/],
  ['a.inp', '*NODE\n1,0,0', /^a.inp: it holds no elements/],
  ['self.inp', '*INCLUDE,INPUT=self.inp', /includes itself/],
  ['a.bdf', NASTRAN, /^a.bdf:16: "last.bdf" is not found/],
  ['a.bdf', 'GRID,1\nGRID,2,5', /^a.bdf:2: there is no coordinate system 5/],
  ['a.bdf', 'GRID,1,5\nCORD2R,5,5', /^a.bdf:2: system 5 is defined through itself/],
  ['a.bdf', 'GRID 101 25. 40. 0.', /^a.bdf:1: its fields are not in their columns/],
  ['a.bdf', 'GRID,1\n=,*1', /^a.bdf:2: cards that repeat/],
  ['a.bdf', 'GRID*,1,,1.,2.,*A\nGRID*,2,,1.,2.,*B\n*B,4.\n*A,3.', /^a.bdf:1: it ends with "\*", but/],
  ['a.bdf', 'CORD2R,1,,0.,0.,5.,0.,0.,6.,+A\nPSHELL,1\n+A,1.', /^a.bdf:1: it ends with "\+", but/],
  ['a.bdf', 'GRID,1,,1.,2.,\n-3.', /^a.bdf:2: it starts with a number/],
  ['a.bdf', 'GRID\t1\t\t1.234567\t2.\t3.', /^a.bdf:1: its coordinates are not in their fields/],
  ['a.inp', lines('*PART,NAME=a|*INSTANCE,NAME=b,PART=a|0,0,0|0,0,0,0,0,1,|90'), /^a.inp:5: \*INSTANCE has too many/],
  ['a.inp', lines('*PART,NAME=a|*INSTANCE,NAME=b,PART=a|0,0,0,0,0,1,90'), /^a.inp:3: .*a translation, even if/],
  ['a.inp', lines('*HEADING|*SYSTEM|0,0,0,1,0,0,0,0,1'), /^a.inp:3: \*SYSTEM has too many/],
  ['a.stl', STL.replace('endloop', 'vertex 0 0 0'), /^a.stl:7: "vertex" is where "endloop" should be/],
  ['a.stl', Buffer.alloc(200, 1), /^a.stl: it is not STL text, nor as long/],
  ['a.step', 'ISO-10303-21;', /not a mesh in a known format/],
])('fault %# in %s has its place and cause', (file, content, message) =>
  expect(refusal(() => read(content, file, { 'self.inp': content }))).toMatch(message),
);

test('a damaged file is refused in words, or gives a whole mesh', () => {
  const samples = Object.entries({
    ...{ 'a.msh': GMSH_CUBE, 'b.msh': GMSH_22, 'c.msh': binary(BINARY_41), 'd.msh': binary(BINARY_22) },
    ...{ 'a.inp': TWO_PARTS, 'a.bdf': NASTRAN, 'a.stl': STL },
  });
  const cut = fc.tuple(
    fc.nat(2000),
    fc.nat(12),
    fc.constantFrom('', ',', '\n', '-1', '9e99', '*', '\xff', '4000000000'),
  );
  fc.assert(
    fc.property(fc.constantFrom(...samples), cut, ([file, sample], [place, length, put]) => {
      const bytes = Buffer.from(sample);
      const at = place % bytes.length;
      const damaged = Buffer.concat([bytes.subarray(0, at), Buffer.from(put, 'latin1'), bytes.subarray(at + length)]);
      try {
        expect(unpackMesh(packMesh(read(damaged, file, LAST).mesh))).toBeDefined();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { ...SEEDED, numRuns: 1500 },
  );
});

test('a hexahedron that is inside out is reported by its number', () =>
  expect(findMeshFaults(read(abaqusCube('5,6,7,8,1,2,3,4'), 'a.inp').mesh, 'a.inp')).toMatchObject([
    { cause: 'element 1 is numbered inside out' },
  ]));

test.for([
  ['gmsh/box.msh', 1417],
  ['gmsh/cylinder_stokes.msh', 293],
  ['gmsh/mixedtriquad.msh', 74],
  ['gmsh/quadratic_sphere_tet.msh', 1056],
  ['abaqus-taylor/Taylor.inp', 4455],
  ['abaqus-shell/abaqus_mesh_ex.inp', 3492],
  ['keyword-meshes/taylor_bar_mesh.k', 768],
  ['keyword-meshes/can_mesh.k', 3320],
])('the published %s has %i sound elements', ([name, count], { skip }) => {
  const file = `../shared/public/${name}`;
  skip(!existsSync(file), `${file} is not there`);
  const { mesh } = readMesh(readFileSync(file), file);
  expect([surveyMesh(mesh).elements, findMeshFaults(mesh, file)]).toEqual([count, []]);
});
