import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { generateKeywords } from '../scripts/keywords.ts';
import { numberIn } from '../src/formats/dyna/fields.ts';
import { isDeck, isKeywordMesh, readKeywordMesh } from '../src/formats/dyna/read.ts';
import { describeDeck, UnknownUnitsError, UnsupportedDeckError } from '../src/formats/dyna/report.ts';
import { ID_KINDS } from '../src/formats/dyna/table.ts';
import { KEYWORDS } from '../src/formats/dyna/tables/index.ts';
import { KIND } from '../src/scene/cells.ts';
import { InputError } from '../src/scene/problems.ts';
import { build, CUBE, lineOf, lines, near, notes, PLATE, plate, read, refusal, RIGID_CUBE } from './deck-helpers.ts';

const SEED = { seed: 7, numRuns: 200 };
const STEEL_CUBE = `${CUBE}|*MAT_ELASTIC|2,7.85e-6,210,0.3`;
const columns = (width: number, ...values) => values.map((value) => String(value).padStart(width)).join('');

describe('faults that users of other tools have met', () => {
  test('an output keyword runs, and is listed as having no effect', () => {
    const scene = read(plate('*DATABASE_BINARY_D3DRLF|100'));
    expect(scene.deck.keywords.ignored).toMatchObject([{ keyword: '*DATABASE_BINARY_D3DRLF', count: 1 }]);
    expect(scene.warnings).toEqual([]);
  });

  test('all unsupported keywords are refused at once, and force runs without them', () => {
    const text = plate('*AIRBAG_SIMPLE_AIRBAG_MODEL|1|*INCLUDE|more.k');
    const files = { 'more.k': '$ comment|*LOAD_BLAST_ENHANCED|1' };
    const error = refusal(text, { files });
    expect(error).toBeInstanceOf(UnsupportedDeckError);
    expect(error.problems).toMatchObject([
      { file: 'main.k', line: lineOf(text, '*AIRBAG'), cause: expect.stringContaining('*AIRBAG_SIMPLE') },
      { file: 'more.k', line: 2, cause: expect.stringContaining('*LOAD_BLAST') },
    ]);
    expect(describeDeck(error.report).join()).toContain('Not supported: *AIRBAG');
    expect(build(text, { files, force: true }).warnings.filter((line) => /not supported/.test(line))).toHaveLength(2);
  });

  test('each formulation or option that is replaced is reported', () => {
    const solid = (form) => read(plate(STEEL_CUBE.replace('|2,1', `|2,${form}`)));
    expect(solid(2).parts.cube.section.formulation).toBe('selectively-reduced');
    expect(notes(solid(2), 'used').join()).toContain('ELFORM = 2 is the selectively reduced');
    expect(notes(solid(-1))).toEqual(['*SECTION_SOLID: ELFORM = -1 becomes the selectively reduced hexahedron']);
    const shell = read(plate({ section: '*SECTION_SHELL|1,7|2,2,2,2,1' }));
    expect(notes(shell)).toEqual(['*SECTION_SHELL: ELFORM = 7 becomes 16', '*SECTION_SHELL: NLOC = 1 is not honoured']);
    expect(shell.warnings[0].cause).toContain('*SECTION_SHELL');
  });

  test('a material that names a missing curve is an error', () => {
    const text = plate({ material: '*MAT_024|1,7.85e-6,210,0.3,0.2|0,0,99' });
    expect(refusal(text).problems).toMatchObject([
      { line: lineOf(text, '0,0,99'), cause: expect.stringContaining('curve 99') },
    ]);
  });

  test('zeros on a contact mean its defaults', () => {
    const scene = read(plate('*CONTACT_AUTOMATIC_SINGLE_SURFACE|0|0,0,0,0,0,0,0,0|0,0,0,0,0,0,0,0'));
    expect(scene.contact).toMatchObject({ stiffness: 1, pairs: [{ between: [['plate'], ['plate']], friction: 0 }] });
    expect(notes(scene)).toEqual([]);
  });

  test('a parameter from one include serves in its sibling', () => {
    const files = { 'a.k': '*PARAMETER|R t,1.5', 'b.k': '*SECTION_SHELL|1,16|&t|*INITIAL_VELOCITY||0,0,-&t' };
    const scene = read(plate({ section: '*INCLUDE|a.k|b.k' }), { files });
    expect([scene.parts.plate.section.thickness, scene.velocities[0].velocity[2]]).toEqual([1.5, -1.5]);
  });

  test('all repeats under one keyword are read', () => {
    const ids = [1, 2, 3, 4, 5, 6];
    const scene = read(
      plate({
        elements: `*ELEMENT_SHELL|${ids.map((id) => `${id},${id},1,2,5,4`).join('|')}`,
        part: `*PART|${ids.map((id) => `|${id},1,${1 + (id % 2)}`).join('|')}`,
        material: '*MAT_ELASTIC|1,7.85e-6,210,0.3|2,2.7e-6,70,0.3',
        more: '*SET_PART_LIST_GENERATE|1|1,2|5,6|*CONTACT_AUTOMATIC_SINGLE_SURFACE|1,0,2',
      }),
    );
    expect([Object.keys(scene.parts).length, Object.keys(scene.materials).length]).toEqual([6, 2]);
    expect(scene.contact.pairs[0].between[0]).toEqual(['part-1', 'part-2', 'part-5', 'part-6']);
  });

  test('fields are read by column, with the exponents of Fortran, and solids on two lines', () => {
    const model = build(
      plate({
        part: '*PART|plate|1,1,81',
        material: '*MAT_ELASTIC|        817.85000E-6    2.1D+2     3.0-1',
        more: STEEL_CUBE.replace(
          '1,2,11,12,13,14,15,16,17,18',
          `${columns(8, 1, 2)}|${columns(8, 11, 12, 13, 14, 15, 16, 17, 18, 0, 0)}`,
        ),
      }),
    );
    expect(model.scene.materials['material-81']).toMatchObject({ youngsModulus: 210e3, poissonsRatio: 0.3 });
    expect(model.mass).toEqual(near(3.14 + 7.85));
    expect(['7.85-9', '1.0D+3', '-.5e1', '+3.', '1e', '1 2', '.', '1.2.3'].map(numberIn)).toEqual([
      7.85e-9,
      1000,
      -5,
      3,
      NaN,
      NaN,
      NaN,
      NaN,
    ]);
  });

  test('text past column 80, CRLF, lower case, Latin-1 and a backslash all load', () => {
    const text = plate({
      material: `$ Stahl, gewalzt \xe4|*mat_elastic|${columns(10, 1, 7.85e-6, 210, 0.3).padEnd(80)}a remark, 12`,
      end: `*control_termination|${'5,0'.padEnd(80)}99`,
      section: '*include|sub\\section.k',
    });
    const files = { 'sub/section.k': PLATE.section };
    expect(build(Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1'), { files }).mass).toEqual(near(3.14));
    expect(build(Buffer.from(`\uFEFF${text}`, 'utf16le'), { files }).mass).toEqual(near(3.14));
  });

  test.each(['         1front, left', '1,front, left', '', 'just, a title'])(
    'the heading "%s" shifts no card',
    (heading) => {
      const scene = read(
        plate({
          material: `*MAT_ELASTIC_TITLE|${heading}|1,7.85e-6,210,0.3`,
          more: `*CONTACT_AUTOMATIC_SINGLE_SURFACE_ID|${heading}|1,0,3|0.25`,
        }),
      );
      expect([scene.contact.pairs[0].friction, Object.values(scene.materials)[0].poissonsRatio]).toEqual([0.25, 0.3]);
    },
  );

  test('one heading may serve several cards', () => {
    const held = (cards) => [...build(plate(`*BOUNDARY_SPC_NODE_ID|${cards}`)).held.slice(0, 3)];
    expect(held('1,edge|1,0,1|2,0,1|3,0,1')).toEqual([1, 1, 1]);
    expect(held('1,edge|1,0,1|2,17|3,0,1')).toEqual([1, 0, 1]);
  });

  test.each([
    ['*SET_NODE|1|1,1,1,1,1,1,1,1,2|*BOUNDARY_SPC_SET|1,0,1', 'after ID8'],
    [`*DEFINE_CURVE|1|${columns(20, 0, 0, 5, 1)}|*LOAD_NODE_POINT|3,2,1`, 'after O'],
    ['*MAT_ADD_EROSION|1|0,0.9|||0,0,0,0,0,4', 'after DTMIN'],
    ['*DEFINE_COORDINATE_NODES|1,1,2,4,0,X,1|*BOUNDARY_SPC_NODE|1,1,1', 'TYPE = 1'],
    ['*SET_PART|1|1,7|*CONTACT_AUTOMATIC_SINGLE_SURFACE|1,0,2', 'not defined'],
    ['*DATABASE_GLSTAT|1| *INITIAL_VELOCITY||5', 'column 1'],
  ])('what is not read in %s is reported', (cards, words) => {
    expect(notes(read(plate(cards)))).toEqual([expect.stringContaining(words)]);
  });

  test('a composite whose last card is half full has three plies', () => {
    const scene = read(plate({ part: '*PART_COMPOSITE|plate|1,16|1,0.5,0,,1,0.25,45|1,0.5,90', section: '' }));
    expect(scene.parts.plate.section.layup.map(({ thickness, angle }) => [thickness, angle])).toEqual(
      near([
        [0.5, 0],
        [0.25, Math.PI / 4],
        [0.5, Math.PI / 2],
      ]),
    );
  });

  test('a missing section, or a card cut short, is one message', () => {
    const elements = `*ELEMENT_SHELL|${Array.from({ length: 1000 }, (_, i) => `${i + 1},1,1,2,5,4`).join('|')}`;
    const cases = [
      [{ elements, part: '*PART|plate|1,9,1' }, '1,9,1', 'section 9'],
      [{ section: '*SECTION_SHELL|1,16' }, '1,16', 'cut short'],
      [{ part: '*PART|plate' }, 'plate', 'cut short'],
      [{ elements: '*ELEMENT_SHELL|7,1,1,2' }, '7,1,1,2', 'cut short'],
      [{ material: '*MAT_ELASTIC|1,7.85e-6' }, '1,7.85e-6', 'not above 0'],
    ] as const;
    for (const [changes, start, cause] of cases) {
      expect(refusal(plate(changes), { units: 'mm-ms-kg' }).problems).toMatchObject([
        { file: 'main.k', line: lineOf(plate(changes), start), cause: expect.stringContaining(cause) },
      ]);
    }
  });
});

describe('formats', () => {
  test('any number reads as JavaScript reads it', () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.nat(17), (value, digits) => {
        const text = value.toExponential(digits);
        for (const form of [text, text.replace('e', 'D'), text.replace('e', '')])
          expect(numberIn(form)).toBe(Number(text));
      }),
      SEED,
    );
  });

  test('a node is the same in every format', () => {
    const coordinate = fc.integer({ min: -1e9, max: 1e9 }).map((whole) => whole / 1e4);
    fc.assert(
      fc.property(fc.tuple(coordinate, coordinate, coordinate), (at) => {
        for (const node of [
          `*NODE|${columns(8, 9)}${columns(16, ...at)}`,
          `*NODE|9, ${at.join(',\t')}`,
          `*NODE +|${columns(20, 9, ...at)}`,
          `*NODE %|${columns(10, 9)}${columns(16, ...at)}`,
          `*KEYWORD LONG=Y|*NODE|${columns(20, 9, ...at)}`,
          `*KEYWORD LONG=Y|*NODE -|${columns(8, 9)}${columns(16, ...at)}`,
          `*KEYWORD I10=Y|*NODE|${columns(10, 9)}${columns(16, ...at)}`,
        ]) {
          expect([...readKeywordMesh(lines(node, PLATE.nodes, PLATE.elements), 'a.k').positions.slice(0, 3)]).toEqual(
            at,
          );
        }
      }),
      { ...SEED, numRuns: 20 },
    );
  });

  test('a damaged deck is read or refused, and never crashes', () => {
    const more = [
      RIGID_CUBE,
      '*PARAMETER_EXPRESSION|R v,2*3.|*SET_NODE_LIST|1|1,4|*BOUNDARY_SPC_SET|1,0,1,1,1|*DEFINE_CURVE|1|0,0|5,1',
      '*BOUNDARY_PRESCRIBED_MOTION_RIGID|2,3,2,1,-&v|*CONTACT_AUTOMATIC_SURFACE_TO_SURFACE|1,2,3,3|0.2',
      '*RIGIDWALL_PLANAR|0|0,0,-5,0,0,1|*LOAD_SEGMENT|1,1,0,1,2,5,4|*INITIAL_VELOCITY_GENERATION|1,2,1,0,0,-1|0,0,0,1',
    ].join('|');
    const tokens = plate(more).split(/([,\n])/);
    const edit = fc.tuple(
      fc.nat(tokens.length - 1),
      fc.constantFrom('', '0', '-1', '2', '1e30', 'x', '\n', ',', '0.5', '&v'),
    );
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
        try {
          expect(build(Object.assign([...tokens], Object.fromEntries(edits)).join('')).mass).toBeGreaterThan(0);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      SEED,
    );
  });

  test('every field of every table has a known type, and every card fits its line', () => {
    for (const { name, cards } of Object.values(KEYWORDS).flat()) {
      for (const { fields } of cards) {
        expect(['real', 'integer', 'text', ...ID_KINDS], name).toEqual(
          expect.arrayContaining(fields.map(({ type }) => type)),
        );
        expect(
          fields.reduce((sum, { width }) => sum + width, 0),
          name,
        ).toBeLessThanOrEqual(80);
      }
    }
  });

  test('labels stand for ids, and odd titles do no harm', () => {
    const scene = read(
      plate({
        part: '*PART|__proto__|1,wall,steel',
        section: '*SECTION_SHELL|wall,16|2',
        material: '*MAT_001|steel,7.85e-6,210,0.3',
      }),
    );
    expect(scene.parts.proto.section.material).toBe('material-steel');
  });

  test("a later fault has the deck's line", () => {
    const text = plate({ elements: '*ELEMENT_SHELL|1,1,1,2,5,4|77,1,2,3,5,6' });
    expect(refusal(text).problems).toMatchObject([{ file: 'main.k', line: lineOf(text, '77,') }]);
  });

  test('a mesh alone is told from a model, and collapsed elements take their own shapes', () => {
    const solids = '*ELEMENT_SOLID|2,2,11,12,14,15,15,15,15,15|3,2,11,12,13,14,15,15,18,18';
    const text = lines(PLATE.nodes, '*ELEMENT_SHELL|1,1,1,2,5,5', CUBE, solids, '*SET_NODE_LIST_TITLE|left edge|1|1,4');
    expect([isDeck(Buffer.from(text), 'a.txt'), isDeck(Buffer.from('*Node\n1,0,0,0'), 'a.inp')]).toEqual([true, false]);
    expect([isKeywordMesh(text, 'a.k'), isKeywordMesh(plate(), 'a.k')]).toEqual([true, false]);
    const { groups, sets } = readKeywordMesh(text, 'a.k');
    expect(groups.map(({ name, kinds }) => [name, ...kinds])).toEqual([
      ['part-1', KIND.triangle],
      ['cube', KIND.hexahedron, KIND.tetrahedron, KIND.wedge],
    ]);
    expect(sets).toEqual([{ name: 'left-edge', nodes: Uint32Array.of(0, 3) }]);
  });
});

describe('units', () => {
  const inUnits = (density, modulus) => plate({ material: `*MAT_ELASTIC|1,${density},${modulus},0.3` });

  test.each([
    ['mm-ms-g', 7.85e-3, 210e3],
    ['mm-ms-kg', 7.85e-6, 210],
    ['mm-s-t', 7.85e-9, 210e3],
    ['m-s-kg', 7850, 210e9],
    ['cm-us-g', 7.85, 2.1],
    ['in-s-lbf', 7.34e-4, 30.5e6],
  ])('steel, aluminium and nylon tell %s', (system, density, modulus) => {
    for (const [lighter, softer] of [
      [1, 1],
      [0.344, 0.333],
      [0.145, 0.014],
    ]) {
      expect(read(inUnits(density * lighter, modulus * softer)).deck.units.system).toBe(system);
    }
  });

  test('a foam or a rubber may not, and then the error has the candidates', () => {
    const error = refusal(inUnits(1e-4, 1000));
    expect(error).toBeInstanceOf(UnknownUnitsError);
    expect([error.candidates, error.message]).toEqual([['mm-ms-g', 'in-s-lbf'], expect.stringContaining('--units')]);
    expect(read(inUnits(1e-4, 1000), { units: 'in-s-lbf' }).parts.plate.section.thickness).toBe(50.8);
    expect(refusal(inUnits(1, 1e20)).candidates).toHaveLength(6);
  });
});

test("the manual's list of keywords is up to date; `npm run docs` rewrites it", async () => {
  for (const [file, text] of Object.entries(await generateKeywords())) expect(readFileSync(file, 'utf8')).toBe(text);
});
