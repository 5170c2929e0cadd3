/** A deck's parameters, cases, includes and sets. */
import { describe, expect, test } from 'vitest';
import { evaluate } from '../src/formats/dyna/expression.ts';
import { build, CUBE, near, notes, plate, read, refusal } from './deck-helpers.ts';

const STEEL_CUBE = `${CUBE}|*MAT_ELASTIC|2,7.85e-6,210,0.3`;

describe('parameters and cases', () => {
  const value = (formula) => evaluate(formula, (name) => (name === 'n' ? { value: 7, whole: true } : undefined));

  test("formulas follow the manual's rules", () => {
    const expected = { '2/5': 0, '2.0/5': 0.4, '-3**2': 9, '1-3**2': -8, '&n/2': 3, 'float(n)/2': 3.5, '2**3**2': 512 };
    for (const [formula, result] of Object.entries(expected)) expect(value(formula).value, formula).toBe(result);
    expect(value('max(sqrt(16.),sign(3,-1))*cos(pi)+1d1').value).toBe(6);
    for (const formula of ['1/0.', '2*', 'constructor(1)', 'm', `${'('.repeat(1e4)}1`, '-'.repeat(1e4)]) {
      expect(value(formula)).toHaveProperty('cause');
    }
  });

  const section =
    '*PARAMETER|R   half         1.0I  endtime         4|*PARAMETER_EXPRESSION|Rt        max(half,0.5)|          *2|*SECTION_SHELL|1,16|&t';
  const text = plate({ section, end: '*CONTROL_TERMINATION|<endtime+1>' });

  test('a sum of two numbers is no exponent in a formula, though it is in a field', () => {
    const given = '*PARAMETER|R a,2.5-1|*PARAMETER_EXPRESSION|R b,200-10|R c,1.5+1|R d,2.5e-1';
    expect(read(plate(given)).deck.parameters.map(({ value }) => value)).toEqual([0.25, 190, 2.5, 0.25]);
  });

  test('a change names a parameter or a path, and formulas follow it', () => {
    const scene = read(text, { set: ['HALF=2', 'parts.plate.section.points=3'] });
    expect(scene.parts.plate.section).toMatchObject({ thickness: 4, points: 3 });
    expect(scene.deck.parameters.map(({ name, value }) => [name, value])).toEqual([
      ['half', 2],
      ['endtime', 4],
      ['t', 4],
    ]);
    expect(scene.reread(['half=3']).parts.plate.section).toMatchObject({ thickness: 6, points: 3 });
    expect([scene.reread(['endtime=1']).endTime, scene.reread(['endTime=1']).endTime]).toEqual([2, 1]);
    expect(refusal(text, { set: ['halff=1'] }).message).toContain('Did you mean "half"?');
    expect(refusal(text, { set: ['half=2 mm'] }).message).toContain('takes a number');
  });

  test('a local parameter hides a global one only in its own file, and the first of two holds', () => {
    const files = { 'a.k': '*PARAMETER_LOCAL|R t,3|*SECTION_SHELL|1,16|&t' };
    const deck = plate({ end: '*PARAMETER|R t,1|R t,9', section: '*INCLUDE|a.k', more: '*CONTROL_TERMINATION|&t' });
    const scene = read(deck, { files });
    expect([scene.parts.plate.section.thickness, scene.endTime]).toEqual([3, 1]);
  });

  test('with no case asked for, only what the cases share is read', () => {
    const launch = (speed, flag = '') => `*INITIAL_VELOCITY${flag}||${speed}`;
    const deck = plate(
      `${launch(9)}|*CASE_BEGIN_1|${launch(4)}|*CASE_END_1|${launch(2, ' CID=2')}|*CASE|101,slow|MEMORY=20M|1`,
    );
    const speeds = [undefined, 'SLOW', '101', '2'].map((name) => read(deck, { case: name }).velocities[0].velocity[0]);
    expect(speeds).toEqual([9, 4, 4, 2]);
    expect(read(deck).warnings[0].mend).toContain('slow, 2');
    expect(refusal(deck, { case: 'slw' }).message).toContain('Did you mean "slow"?');
  });
});

describe('includes and sets', () => {
  test('a transformed include is renumbered, converted and placed', () => {
    const metres = [
      '*NODE|1,0,0,0|2,0.01,0,0|3,0.01,0.01,0|4,0,0.01,0|*ELEMENT_SHELL|1,1,1,2,3,4|*PART|copy|1,1,1',
      '*SECTION_SHELL|1,16|0.002|*MAT_003|1,7850,210e9,0.3,250e6|*INITIAL_VELOCITY_GENERATION|1,2,0,3',
    ].join('|');
    const more = [
      '*DEFINE_TRANSFORMATION|5|ROTATE,0,0,1,0,0,0,90|TRANSL,0,0,50',
      '*INCLUDE_PATH|parts|*INCLUDE_TRANSFORM|co +|py.k|100,100,100,100,100,100,100|100|1,1000,1000|5',
    ].join('|');
    const model = build(plate(more), { files: { 'parts/copy.k': metres } });
    const { nodes, mass } = model.parts[1];
    expect([mass, model.scene.materials['material-101'].yieldStress]).toEqual(near([1.57, 250]));
    expect([...model.positions.slice(3 * nodes[1], 3 * nodes[1] + 3)]).toEqual(near([0, 10, 50]));
    expect(model.scene.velocities[0].velocity).toEqual(near([0, 3, 0]));
  });

  test('a field whose meaning depends on its size, or on another field, is converted too', () => {
    // From mm, s and tonnes.
    const included = (cards, temperature = '') =>
      read(plate({ material: `*INCLUDE_TRANSFORM|a.k|||1000,1000,1,${temperature}|0` }), { files: { 'a.k': cards } });
    const material = (cards) => included(cards).materials['material-1'];
    const steel = '1,7.85e-9,210e3,0.3';
    expect(material(`*MAT_018|${steel},600,0.2|250`).yieldStress).toEqual(near(250));
    expect(material(`*MAT_036|${steel},2,60,0.2|6,1,1,1,0,0,15|0|0|0`).yieldStress).toEqual(near(15));
    expect(material(`*MAT_098|${steel}|250,300,0.3,0.01`).referenceRate).toEqual(near(0.001));
    expect(material('*MAT_054|1,1.5e-9,120e3,8e3|4e3|0|0|1e-8|1400').failureStep).toEqual(near(1e-5));
    const { erosion } = material(`*MAT_001|${steel}|*MAT_ADD_EROSION|1,1234,1234|1234,900,1234,,,,,1234`);
    expect(erosion).toEqual({ criteria: 1, maxPrincipalStress: near(900) });
    expect(notes(included(`*MAT_001|${steel}`, 'FtoC')).join()).toContain('FCTTEM');
  });

  test('a nodal body with no NSID takes the set with its own number, before that is offset', () => {
    const files = { 'a.k': '*SET_NODE|9|3,6|*CONSTRAINED_NODAL_RIGID_BODY|9' };
    expect(build(plate('*INCLUDE_TRANSFORM|a.k|0,0,100,0,200|||0'), { files }).bodies[0].nodes).toEqual([2, 5]);
  });

  test('a mirrored solid keeps its volume', () => {
    const more = '*DEFINE_TRANSFORMATION|1|MIRROR,0,0,0,0,0,1|*INCLUDE_TRANSFORM|cube.k||||1';
    const model = build(plate(more), { files: { 'cube.k': STEEL_CUBE } });
    expect([model.mass, Math.min(...model.positions)]).toEqual(near([10.99, -15]));
  });

  test('includes that are missing, circular or too deep are refused', () => {
    const files = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`${i}.k`, `*INCLUDE|${i + 1}.k`]));
    expect(refusal(plate('*INCLUDE|0.k'), { files }).message).toContain('20 deep');
    expect(refusal(plate('*INCLUDE|a.k'), { files: { 'a.k': '*INCLUDE|a.k' } }).message).toContain(
      'a.k:2: *INCLUDE: "a.k" includes itself',
    );
    expect(refusal(plate('*INCLUDE|a.k')).message).toContain('"a.k" is not found');
  });

  const held = (sets) => {
    const model = build(plate(`${sets}|*BOUNDARY_SPC_SET|1,0,1`));
    return [1, 2, 3, 4, 5, 6].filter((id) => model.held[id - 1]);
  };

  test.each([
    ['*SET_NODE_LIST_GENERATE|1|5,4000000000', [5, 6]],
    ['*SET_NODE_LIST_GENERATE|1|0,2', [1, 2]],
    ['*SET_NODE_LIST_GENERATE_INCREMENT|1|1,6,2', [1, 3, 5]],
    ['*SET_NODE_COLUMN|1|2,7.5|4', [2, 4]],
    ['*SET_NODE|2|1,2|*SET_NODE|3|2,6|*SET_NODE_ADD|1|2,3', [1, 2, 6]],
    ['*SET_NODE|2|1,2|*SET_NODE|3|2,6|*SET_NODE_INTERSECT|1|2,3', [2]],
    ['*SET_NODE_LIST_COLLECT|1|1|*SET_NODE_LIST_COLLECT|1|3', [1, 3]],
    ['*DEFINE_BOX|1,-1,1,-1,11,-1,1|*SET_NODE_GENERAL|1|PART,1|DBOX,1|DNODE,6', [2, 3, 5]],
  ])('%s', (sets, nodes) => expect(held(sets)).toEqual(nodes));

  test('a set that contains itself, or is defined twice, is refused', () => {
    expect(refusal(plate('*SET_NODE_ADD|1|1|*BOUNDARY_SPC_SET|1,0,1')).message).toContain('contains itself');
    expect(refusal(plate('*SET_NODE|1|1|*SET_NODE|1|2|*BOUNDARY_SPC_SET|1,0,1')).message).toContain('is defined in');
  });
});
