import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import writeXlsx from 'write-excel-file/node';
import { readCurves, UnansweredError } from '../src/formats/curves/read.ts';
import { InputError } from '../src/scene/problems.ts';

const bytesOf = (file) => (typeof file === 'string' ? Buffer.from(file) : file);
const read = (file, answers?) => readCurves(bytesOf(file), 'lab/tube.csv', answers);
const failure = (file, answers?) => read(file, answers).then(expect.unreachable, (error) => error);
const asked = async (file, answers?) => (await failure(file, answers)).questions.map(({ key }) => key);
const near = (values) => values.map((value) => expect.closeTo(value, 5));
const workbook = (sheets) => writeXlsx(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();

async function one(file, answers?) {
  const curves = await read(file, answers);
  expect(curves).toHaveLength(1);
  return curves[0];
}

const HEADER = 'Displacement (mm),Force (kN)\n';
const ROWS = '0,0\n1.5,20.5\n3,12\n';
const CURVE = { displacement_mm: near([0, 1.5, 3]), force_kN: near([0, 20.5, 12]) };

describe('one curve', () => {
  test('a clean file needs no notes', async () => {
    expect(await one(HEADER + ROWS)).toEqual({
      name: 'tube',
      ...CURVE,
      source: '3 rows: force from "Force (kN)" in kN, displacement from "Displacement (mm)" in mm.',
      notes: [],
    });
  });

  test.each([
    ['Displacement [mm],Force [kN]'],
    ['displacement_mm,force_kN'],
    ['Stroke/mm,Load / kN'],
    ['"Extension, mm","Load, KN"'],
    ['s/mm,F/kN'],
    ['Weg in mm,Kraft in kN'],
    ['Déplacement (mm),Effort (kN)'],
    ['Desplazamiento,Carga\nmm,kN'],
    ['mm,kN\nStroke,Force'],
    ['Crosshead mm,Load kN'],
    ['strokemm,forceKN'],
    ['mm,kN'],
    ['Ch 1 (mm),Ch 2 (kN)'],
    ['Travel 50 x 100 (mm),Load 50x100 (kN)'],
    ['Strain,Standard force\nmm,kN'],
    ['Axial,Axial\nDisplacement,Force\n(mm),(kN)\n'],
    ['"Displacement\n(mm)","Force\n(kN)"'],
    ['# Travel (mm), Load (100 kN cell) (kN)'],
    ['Units: mm and kN\nDisplacement,Force'],
    ['Force in kN; displacement in mm\nDisplacement,Force'],
    ['"2 in tube\nSize,50,50\nDate,2024-03-01\n\nTravel (mm),Load (kN)\n-----,-----'],
    ['Travel (mm),Load (kN)\nSpeed,10,mm/min'],
    ['Travel (mm),Load (kN)\nLimits,50 mm,100 kN'],
  ])('the header %j', async (header) => expect(await one(`${header}\n${ROWS}`)).toMatchObject(CURVE));

  test.each([
    ['a declared separator', 'sep=;\nWeg [mm];Kraft [N]\n0;0\n1,5;20.500,0\n3;12.000\n'],
    ['quoted commas', 'Extension,Load\n(mm),(N)\n"0,0","0,0"\n"1,5", "20500,0"\n"3,0","12000,0"'],
    ['grouped thousands', 'Travel (mm),Load (N)\n0,0\n1.5,"20,500"\n3,"12,000"'],
    ['French thousands', 'Course (mm);Force (daN)\n0;0\n1,5;2\u202f050\n3;1 200,0'],
    ['D exponents', '  DISP (m)   FORCE (MN)\n 0.0D+00 0.0D+00\n 1.5D-03 2.05D-02\n 3.0d-3 1.2d-2'],
    ['single spaces', 'Tube 3\nAxial displacement (mm) Axial force (kN)\n0 0\n1,5 20,5\n3 12'],
    ['spaces and a units row', '# Axial displacement Axial force\n# mm kN\n0 0\n1.5 20.5\n3 12'],
    ['padding tabs', 'Travel (mm)\tLoad (kN)\n0\t\t\t0\n1.5\t\t20.5\n3\t\t\t12'],
    ['even padding tabs', 'Travel (mm)\tLoad (kN)\n0\t\t0\n1.5\t\t20.5\n3\t\t12'],
    ['a Markdown table', '| Travel (cm) | Load (kN) |\n|---|---|\n| 0 | 0 |\n| .15 | +20.5 |\n| .3 | 12. |'],
    ['lines in quotes', '"Travel (mm),Load (kN)"\n"0,0"\n"1.5,20.5"\n"3,12"'],
    ['Windows-1252', Buffer.from('Déplacement (µm);Force (kN)\r0;0\r1500;20,5\r3000;12', 'latin1')],
    ['units in the cells', 'Travel, Load\n0 mm, 0 kN\n1.5 mm, 20.5 kN\n3mm, 12kN'],
    ['a remark like a header', `${HEADER}0,0\nLoad limit reached,Lower speed\n1.5,20.5\n3,12`],
    ['rows sorted downward', `${HEADER}3,12\n1.5,20.5\n0,0`],
    ['clock times', 'Time,Travel (mm),Load (kN)\n10:00:01,0,0\n10:00:02,1.5,20.5\n10:00:03,3,12'],
  ])('%s', async (_, file) => expect(await one(file)).toMatchObject(CURVE));

  test('results, derived columns and a copy of the force are passed over', async () => {
    const curve = await one(`Results Table 1
,Maximum Force,Displacement at Maximum Force,Mass,Length
,(kN),(mm),(g),(in)
"1","20.5","1.5","42.5","4"

,Time,Displacement,Force,Compressive force,Peak force,Compressive strain (Displacement),Compressive stress,Rate
,(s),(mm),(kN),(N),(kN),(%),(N/mm²),(mm/min)
,"0","0","0","0","0","-----","0","5"
,"0.5","-1.5","-20.5","20500","20.5","1.5","41","5"
,"1","-3","-12","12000","20.5","3","24","5"`);
    expect(curve).toMatchObject({ ...CURVE, time_ms: [0, 500, 1000], mass_g: 42.5, length_mm: 101.6 });
    expect(curve.notes).toContain('Did not use "Compressive force (N)".');
  });

  test('blocks under a repeated header are joined', async () => {
    const block = (rows) =>
      `\nData Acquisition\t\tTime:\t4.5\ts\nTime\tAxial Displacement\tAxial Force\ns\tin\tlbf\n${rows}\n`;
    const curve = await one(`Rig|1|2|.|/\n${block('0\t0\t0\n1\t1\t1000')}${block('2\t2\t500\n3\t3\t500')}`);
    expect(curve.displacement_mm).toEqual(near([0, 25.4, 50.8, 76.2]));
    expect(curve.force_kN).toEqual(near([0, 4.448222, 2.224111, 2.224111]));
    expect(curve.notes).toEqual(['Joined the blocks under repeated headers.']);
  });

  test('a falling position, a negative force and a long way back', async () => {
    const curve = await one('Position (mm),Load (kN)\n120,0.1\n118,−20\n115,−12\n116,0\n150,0.1');
    expect(curve).toMatchObject({ displacement_mm: [0, 2, 5, 4, -30], force_kN: [-0.1, 20, 12, 0, -0.1] });
    expect(curve.notes).toEqual([
      'Measured displacement from the first row, at 120 mm.',
      'Flipped the sign of the displacement, which fell during the crush.',
      'Flipped the sign of the force, which was negative in compression.',
      'Kept the unloading at the end, which goes back 35 mm.',
    ]);
  });

  test('skipped rows and footers are listed', async () => {
    const curve = await one(
      't (s),Travel (mm),Load (kN)\n0,0,0\n\n# 2,2,2\n1,1.5,20.5\nPaused, then resumed\n2,2,NaN\n3,3,12\nMean,1.5,11\nEnd',
    );
    expect(curve).toMatchObject(CURVE);
    expect(curve.notes).toEqual([
      'Skipped lines 3, 4, 6, 7, without both a force and a displacement.',
      'Left out lines 9, 10, after the table.',
    ]);
  });

  test.each([
    ['Time (min)', [1, 2, 3], [0, 6e4, 12e4]],
    ['Zeit [µs]', [-500, 0, 500], [0, 0.5, 1]],
    ['t_ms', [0, 0, 1], [0, 0.5, 1]],
    ['t_ms', [0, 2, 1], undefined],
    ['t_ms', [0, '', 1], undefined],
    ['Time', [0, 1, 2], undefined],
  ])('%s of %j', async (heading, [a, b, c], time_ms) => {
    const curve = await one(`${heading},${HEADER}${a},0,0\n${b},1.5,20.5\n${c},3,12`);
    expect(curve).toMatchObject(CURVE);
    expect(curve.time_ms).toEqual(time_ms);
    expect(curve.notes).toHaveLength(1);
  });

  test('rows with the newest first are reversed', async () => {
    expect(await one(`t (ms),${HEADER}2,3,12\n1,1.5,20.5\n0,0,0`)).toMatchObject({ ...CURVE, time_ms: [0, 1, 2] });
  });

  test('history.csv gives its unfiltered force, as interval means', async () => {
    const header = 'time_ms,displacement_mm,force_kN,filteredForce_kN,energy_J,sea_J_per_g,kinetic_J';
    const curve = await one(`${header}\n0,0,0,1,0,0,9\n0.1,1.5,20.5,15,30,2,8\n0.2,3,12,14,48,2,7\n`);
    expect(curve).toMatchObject({ ...CURVE, time_ms: [0, 0.1, 0.2], intervalMeans: true, notes: [] });
  });

  test('half a million rows', async () => {
    const rows = Array.from({ length: 5e5 }, (_, i) => `${i};${i},5;-${i % 977},25`);
    const curve = await one(`Zeit [ms];Weg [um];Kraft [N]\n${rows.join('\n')}`);
    expect(curve.force_kN.length).toBe(5e5);
    expect([curve.displacement_mm.at(-1), curve.force_kN.at(-1)]).toEqual(near([499.999, 0.75225]));
  });

  const PUBLIC = '../shared/public/curves/inverse_inputs.csv';
  test('a published curve', async ({ skip }) => {
    skip(!existsSync(PUBLIC), `${PUBLIC} is not there`);
    const { force_kN } = await one(readFileSync(PUBLIC));
    const newtons = readFileSync(PUBLIC, 'utf8').match(/(?<=,)[\d.]+/g);
    expect(force_kN).toEqual(near(newtons.map((force) => force / 1000)));
  });
});

describe('several curves', () => {
  const outline = async (file, answers?) =>
    (await read(file, answers)).map((curve) => [curve.name, curve.displacement_mm, curve.force_kN, curve.mass_g]);
  const both = (a, b, masses = []) => [
    [`tube, ${a}`, [0, 2, 4], [0, 9, 7], masses[0]],
    [`tube, ${b}`, [0, 1, 5], [0, 8, 6], masses[1]],
  ];

  test('each in the unit of its own title', async () => {
    const file = 'Force in N\nStroke (mm),Force\n0,0\n2,9000\n4,7000\n\nForce in kN\nStroke (mm),Force\n0,0\n1,8\n5,6';
    expect((await read(file)).map(({ force_kN }) => force_kN)).toEqual([near([0, 9, 7]), near([0, 8, 6])]);
  });

  test('side by side, of different lengths', async () => {
    const file = 'A1,,,A2,\nStroke,Force,,Stroke,Force\nmm,kN,,mm,kN\n0,0,,0,0\n2,9,,1,8\n4,7,,5,6\n,,,6,5';
    expect(await outline(file)).toEqual([
      ['tube, A1', [0, 2, 4], [0, 9, 7], undefined],
      ['tube, A2', [0, 1, 5, 6], [0, 8, 6, 5], undefined],
    ]);
    expect(await outline(file, { force: '5' })).toEqual([['tube', [0, 1, 5, 6], [0, 8, 6, 5], undefined]]);
  });

  test('side by side, each with its mass', async () => {
    const file = 'Mass (g),40,Mass (g),41\nA disp_mm,A load_kN,B disp_mm,B load_kN\n0,0,0,0\n2,9,1,8\n4,7,5,6';
    expect(await outline(file)).toEqual(both('specimen 1', 'specimen 2', [40, 41]));
  });

  test('forces over one displacement', async () => {
    expect(await outline('Travel (mm),Force 1 (kN),Force 2 (kN)\n0,0,0\n2,9,8')).toEqual([
      ['tube, Force 1 (kN)', [0, 2], [0, 9], undefined],
      ['tube, Force 2 (kN)', [0, 2], [0, 8], undefined],
    ]);
  });

  const [A, B] = ['0,0\n2,9\n4,7\n', '0,0\n1,8\n5,6\n'];
  test.each([
    [
      `Specimen A\nMass,40,g\n${HEADER}${A}\nSpecimen B\nMass,41,g\n${HEADER}${B}`,
      'Specimen A',
      'Specimen B',
      [40, 41],
    ],
    [`${HEADER}Specimen,1\n${A}Specimen,2\n${B}`, 'specimen 1', 'specimen 2'],
    [HEADER + A + B, 'specimen 1', 'specimen 2'],
    [`Specimen,${HEADER}${A.replace(/^\d/gm, 'T1,$&')}${B.replace(/^\d/gm, 'T2,$&')}`, 'T1', 'T2'],
    [`t (s),${HEADER}0,0,0\n1,2,9\n2,4,7\n0,10,0\n1,11,8\n2,15,6`, 'specimen 1', 'specimen 2'],
  ])('one after another: %j', async (file, ...expected) => expect(await outline(file)).toEqual(both(...expected)));

  test.each([
    '0,0\n2,9\n4,7\n3.9,0\n0,0',
    '0,0\n1,9\n2,7\n3,6\n\n50,6\n60,6',
    '0,0\n2,9\n4,7\n0,7\n4.2,6\n5,6',
    '0,0\n2,9\n4,7\n\n1,0\n0,0\n0,0',
  ])('a return or a dropout is no new specimen: %j', (rows) => one(HEADER + rows));

  test('sheets, after one of results, with numbers stored as text', async () => {
    const file = await workbook({
      Results: [
        ['Specimen', 'Fmax (kN)', 'dL at Fmax (mm)'],
        ['P1', 9, 2],
        ['P2', 8, 1],
      ],
      P1: [['Masse', 40, 'g'], [], ['Standardweg', 'Standardkraft'], ['mm', 'kN'], [0, 0], [2, 9], [4, 7]],
      P2: [
        [null, 'Weg [mm]', 'Kraft [kN]'],
        [null, '0', '0'],
        [null, '1,0', ' 8 ', null, 'Mass (g)', 41],
        [null, 5, '6,0'],
      ],
    });
    expect(await outline(file)).toEqual(both('P1', 'P2', [40, 41]));
  });

  test('a workbook with its settings on another sheet, and its lines unsplit', async () => {
    const file = await workbook({
      Info: [['Specimen length', 90, 'mm']],
      Data: (HEADER + ROWS).split('\n').map((line) => [line]),
    });
    expect(await one(file)).toMatchObject({ name: 'tube', ...CURVE, length_mm: 90 });
  });
});

test.each([
  'Travel (mm),Load (N),Fold\n0,0\n2,640,1\n4,75\n6,910,2',
  'Travel (mm),Load (N),Frame\n0,0,100\n2,640,101\n4,75,102\n6,910,103',
  'Travel (mm),Load (N),Time (ms)\n0,0\n2,640,200\n4,75,400\n6,910,600',
])('whole numbers side by side stay apart in %j', async (file) =>
  expect((await one(file)).force_kN).toEqual(near([0, 0.64, 0.075, 0.91])),
);

test.each(['chartsheet', 'dialogsheet'])('a workbook with a %s', async (kind) => {
  const rows = [HEADER.trim().split(','), [0, 0], [1.5, 20.5], [3, 12]];
  const parts = unzipSync(await workbook({ Data: rows }));
  const insert = (name, after, text) => (parts[name] = strToU8(strFromU8(parts[name]).replace(after, `$&${text}`)));
  const type = `http://schemas.openxmlformats.org/officeDocument/2006/relationships/${kind}`;
  insert('xl/workbook.xml', '<sheets>', '<sheet name="F > 0" sheetId="9" r:id="plot"/>');
  insert(
    'xl/_rels/workbook.xml.rels',
    /<Relationships[^>]*>/,
    `<Relationship Id="plot" Type="${type}" Target="p.xml"/>`,
  );
  expect(await one(zipSync({ ...parts, 'xl/p.xml': strToU8(`<${kind}/>`) }))).toMatchObject({ name: 'tube', ...CURVE });
});

test('a huge stray reading is named and replaced, and flips no sign', async () => {
  const rows = Array.from({ length: 40 }, (_, row) => `${row},${row === 30 ? -99999 : Math.min(row, 5)}`);
  const { force_kN, notes } = await one(HEADER + rows.join('\n'));
  expect([force_kN[10], force_kN[30], notes]).toEqual([5, 5, [expect.stringMatching(/line 32, .* stray reading/)]]);
});

describe('the specimen', () => {
  test.each([
    ['Tube A, mass 42.5 g, length 90 mm', 42.5, 90],
    ['Specimen properties : Length,(in),"2"\nSpecimen weight:,0.04,kg', 40, 50.8],
    ['"Probenlänge l0","90,5",mm\n"Gewicht [g]","42,5"', 42.5, 90.5],
    ["# Masse de l'éprouvette = 42.5g\n# Hauteur : 9 cm", 42.5, 90],
    ['mass_g,42.5\nlength_mm,90', 42.5, 90],
    ['Drop mass: 80 kg\nDrop height: 2 m\nSpecimen mass: 42.5 g', 42.5, undefined],
    ['Drop test\nMass: 3 kg\nHeight: 2 m', undefined, undefined],
    ['Mass: 80 kg\nGauge length: 50 mm', undefined, undefined],
    ['Mass: 42.5\nLength: 90', undefined, undefined],
    ['Mass: 42.5 g/m\nFinal length: 30 mm', undefined, undefined],
    ['Crushed tube mass: 20 g\nFinal specimen length: 40 mm', undefined, undefined],
    ['Mass: 42.5 g per m\nLength: 40 mm after test', undefined, undefined],
    ['Mass: 1 lb 3 oz\nGauge,length,50,mm', undefined, undefined],
    ['Crush tube mass: 20 g\nTube length: 90 mm\nResidual tube length: 40 mm', 20, 90],
    ['Mass (g),40,41', undefined, undefined],
  ])('%j', async (titles, mass_g, length_mm) => {
    const curve = await one(`${titles}\n${HEADER}${ROWS}`);
    expect([curve.mass_g, curve.length_mm]).toEqual([mass_g, length_mm]);
  });

  test('answers override the file', async () => {
    const file = `Mass: 1 g\n${HEADER}${ROWS}`;
    expect(await one(file, { mass: '42,5', length: '2 in' })).toMatchObject({ mass_g: 42.5, length_mm: 50.8 });
    expect((await one(file, { forceUnit: 'kgf' })).force_kN).toEqual(near([0, 0.201036, 0.11768]));
  });
});

describe('questions', () => {
  test('with no header: the columns and the units, all at once', async () => {
    expect(await failure(ROWS)).toBeInstanceOf(UnansweredError);
    expect(await asked(ROWS)).toEqual(['force', 'displacement', 'forceUnit', 'lengthUnit']);
    const answers = { force: '2', displacement: '1', forceUnit: 'kN', lengthUnit: 'mm' };
    expect(await one(`Tube,3,4\n${ROWS}`, answers)).toMatchObject(CURVE);
  });

  test.each([
    ...['Load', 'Load (x1000 N)', 'Load x1000 N', 'Load (t)', 'Load x1000 (N)', 'Load (N) ×10³', 'Load/1000 [N]'],
    ...['Load (lb) (thousands)', 'Load 1e3 N', 'Load 0.1 kN', 'Load kilo-newtons'],
  ])('the unit of %s', async (heading) => {
    const file = `Travel (mm),${heading}\n${ROWS}`;
    expect(await asked(file)).toEqual(['forceUnit']);
    expect(await one(file, { forceUnit: 'kN' })).toMatchObject(CURVE);
  });

  test('a unit with a factor in a title line', async () =>
    expect(await asked(`Units: mm, N x 1000\nTravel,Load\n${ROWS}`)).toEqual(['forceUnit']));

  test.each(['Travel (mm),Average force (kN)', 'Travel (mm),Force (mm)'])('the force among %s', async (header) => {
    expect(await asked(`${header}\n${ROWS}`)).toEqual(['force']);
  });

  test('displacements that disagree', async () => {
    const file = 'Stroke (mm),Deflection (mm),Load (kN)\n0,0,0\n2,1.5,20.5\n4,3,12';
    expect(await asked(file)).toEqual(['displacement']);
    expect(await one(file, { displacement: 'deflection' })).toMatchObject(CURVE);
  });

  test('a mark that could be either', async () => {
    const file = 'Travel (mm);Load (N)\n0;0\n1;1,234\n2;2,500';
    expect((await failure(file)).message).toMatch(/^lab\/tube.csv:3: "1,234" could be 1234 or 1.234/);
    expect((await one(file, { decimal: '.' })).force_kN).toEqual(near([0, 1.234, 2.5]));
    expect((await one(file, { decimal: ',' })).force_kN).toEqual(near([0, 0.001234, 0.0025]));
  });
});

test.each([
  [`${HEADER}0,0\n1,2O.5\n3,12`, /tube.csv:3: "2O.5" in "Force \(kN\)" is not a number/],
  [`${HEADER}0,0\nl.5,20\n3,12`, /:3: "l.5" in "Displacement \(mm\)" is not a number/],
  [`"Two\nlines"\n${HEADER}0,0\n1,1e999\n3,12`, /:5: "1e999"/],
  [`${HEADER}0,0,0,0\n1,5,20,5`, /:2: the row has 4 cells, but the table has 2 columns/],
  [`${HEADER}0,0\n1.5,1,234.5\n3,12`, /:3: the row has 3 cells/],
  ['Travel (mm),Load (N),Remark\n0,0,go\n2,640\n4,2,075\n6,910', /:4: 2,075 looks like one number/],
  ['Travel (mm),Load (N),Operator,Rig\n0,0,,\n2,-1,500.5,Jo,\n4,-900,,', /:3: -1,500.5 looks like one number/],
  ['Load (N),Travel (mm),,\n0,0,,\n1,500,2.5,,\n900,4,,', /:3: 1,500 looks like one number/],
  ['Travel (mm),Load (N),Comment\n1,1,100\n2,1,200\n3,1,150', /:2: 1,100 looks like one number/],
  ['Travel (mm),Load (kN),Note,Notes\n0,0\n1,5,20,5\n3,0,12,25', /:3: 20,5 looks like one number/],
  ['x_mm F_kN t_s\n0 0 0\n20 1\n3 12 2\n4 12 3', /:3: the row has 2 cells/],
  [`Strain (%),Stress (MPa)\n${ROWS}`, /no column is a force/],
  [`Time (ms),Force (kN)\n${ROWS}`, /no column is a displacement/],
  [`${HEADER}1,2`, /fewer than two rows/],
  [`${HEADER}1,2\n1,3`, /the displacement never changes/],
  ['Travel (mm),0,1,2\nLoad (kN),0,20,12', /run along rows/],
  ['Travel,Load\n0 mm,0 kN\n1 mm,500 N\n2 mm,1 kN\n3 mm,2 kN', /:3: "500 N"/],
  [HEADER, /no row holds two numbers/],
  ['\n', /it is empty/],
  [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1), /old .xls workbook/],
  [Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13), /binary file/],
  [zipSync({ 'content.xml': strToU8('<a/>') }), /no XLSX workbook/],
  [Uint8Array.of(0x50, 0x4b, 3, 4, 9), /the workbook is damaged/],
  [HEADER + ROWS, /no column of numbers is "Load"/, { force: 'Load' }],
  [HEADER + ROWS, /cannot be both/, { force: '1' }],
  [HEADER + ROWS, /"psi" is not a known unit of force/, { forceUnit: 'psi' }],
  [HEADER + ROWS, /:3: "20.5" .* with a decimal comma/, { decimal: ',' }],
  [HEADER + ROWS, /"1,250 g" could be 1250 or 1.25/, { mass: '1,250 g' }],
  [HEADER + ROWS, /not a length above zero/, { length: '-3' }],
])('refusal %#: $1', async (...[file, message, answers]) => {
  const error = await failure(file, answers);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('a curve written in any dialect reads back', async () => {
  const oneOf = fc.constantFrom;
  const dialects = fc.record({
    separator: oneOf(',', ';', '\t', '|', '  ', ' '),
    mark: oneOf('.', ','),
    newline: oneOf('\n', '\r\n', '\r'),
    encode: oneOf(
      (text) => Buffer.from(text, 'latin1'),
      (text) => Buffer.from(`\ufeff${text}`),
      (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
      (text) => Buffer.from(text, 'utf16le').swap16(),
    ),
    names: oneOf(['Extension', 'Load'], ['Weg', 'Kraft'], ['Déplacement', 'Force']),
    heading: oneOf('N (U)', 'N [U]', 'N/U', 'N_U', undefined),
    length: oneOf(['mm', 1], ['in', 25.4], ['m', 1000], ['µm', 0.001]),
    force: oneOf(['kN', 1], ['N', 0.001], ['lbf', 0.0044482216152605], ['kip', 4.4482216152605]),
    titles: oneOf([], ['Crush test 7, 2024-03-01; rig 2', ''], ['# 50 x 50 x 2']),
    footer: oneOf([], ['', 'End of test']),
    signs: fc.tuple(oneOf(1, -1), oneOf(1, -1)),
    offset: oneOf(0, 250, -40),
    exponents: fc.boolean(),
    swapped: fc.boolean(),
    trailing: fc.boolean(),
  });
  const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 9000 })), {
    minLength: 2,
  });
  const property = fc.asyncProperty(dialects, steps, async (dialect, rises) => {
    const { separator, mark, names, heading, length, force, signs, offset } = dialect;
    const points = [[0, 0]];
    for (const [step, load] of rises) points.push([points.at(-1)[0] + step / 100, load / 100]);
    const number = (value) => {
      const text = (dialect.exponents ? value.toExponential(11) : value.toFixed(10)).replace('.', mark);
      return mark === separator ? `"${text}"` : text;
    };
    const units = [length[0], force[0]];
    const header = heading
      ? [names.map((name, i) => heading.replace('N', name).replace('U', units[i]))]
      : [names, units];
    const rows = points.map(([x, f]) => [(offset + signs[0] * x) / length[1], (signs[1] * f) / force[1]].map(number));
    const lines = [...header, ...rows].map(
      (cells) => (dialect.swapped ? cells.toReversed() : cells).join(separator) + (dialect.trailing ? separator : ''),
    );
    const curve = await one(dialect.encode([...dialect.titles, ...lines, ...dialect.footer].join(dialect.newline)));
    expect(curve.displacement_mm).toEqual(near(points.map(([x]) => x)));
    expect(curve.force_kN).toEqual(near(points.map(([, f]) => f)));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
