import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../src/materials/registry.ts';
import { valueAt } from '../src/scene/quantity.ts';
import { build, near, notes, plate, read, refusal } from './deck-helpers.ts';
import { roundTrip } from './deck-round-trip.ts';
import { modelOf, plate as plateShape, shell } from './helpers.ts';

const curve = (id, ...points) => `*DEFINE_CURVE|${id}|${points.join('|')}`;
const RAMP = curve(1, '0,0', '5,1');

const MAT4 = [
  '*MAT_ELASTIC_PLASTIC_THERMAL',
  '         1   7.85e-6',
  '     -50.0       0.0     500.0',
  '     215.0     210.0     126.0',
  '      0.29       0.3      0.32',
  '    1.1e-5    1.2e-5    1.6e-5',
  '       0.4      0.35       0.2',
  '       2.0       1.5       0.0',
].join('|');
const heated = (loads, material = MAT4) => plate({ material, loads });
const materialOf = (cards) => Object.values(read(heated('', cards)).materials)[0];

/** Each node's temperature free of stress, and then at some times. */
const fieldOf = ({ temperatures }, times = [0, 2.5]) =>
  temperatures.map(({ base, scale, curve, reference }) => [
    reference,
    ...times.map((time) => base + scale * (curve ? valueAt(curve, time) : 1)),
  ]);

describe('thermal cards', () => {
  it('reads MAT4, and takes one with no SIGY as elastic', () => {
    const { table } = materialOf(MAT4);
    expect(table.map(Object.values)).toEqual(
      near([
        [-50, 215000, 0.29, 1.1e-5, 400, 2000],
        [0, 210000, 0.3, 1.2e-5, 350, 1500],
        [500, 126000, 0.32, 1.6e-5, 200, 0],
      ]),
    );
    expect(materialOf(MAT4.split('|').slice(0, 6).join('|')).table[0].yieldStress).toBeUndefined();
  });

  it('reads MAT21', () => {
    const cards = [
      '*MAT_021',
      '         1    1.6e-6     140.0      10.0       9.0      0.02',
      '       5.0       3.0       4.0   -1.0e-6    3.0e-5    4.0e-5       2.0',
      '                                     0.0       1.0       0.0',
      '       0.0',
    ];
    const scene = read(heated('', cards.join('|')));
    expect(Object.values(scene.materials)[0]).toMatchObject({
      ...{ type: 'thermal-orthotropic', modulus1: near(140000), poissonsRatio12: near(0.28) },
      ...{ shearModulus23: near(3000), expansion1: -1e-6, expansion2: 3e-5, expansion3: 4e-5 },
    });
    expect(scene.parts.plate.section.axis).toEqual([0, 1, 0]);
  });

  const MAT106 = [
    '*MAT_ELASTIC_VISCOPLASTIC_THERMAL',
    '         1   7.85e-6     210.0       0.3      0.35    1.2e-5         0       0.4',
    '       0.1      10.0      0.05     200.0      0.08      30.0',
    '      0.04       5.0         2         0         0         3         3         0',
    '         3',
    curve(2, '20,210', '600,65'),
    curve(3, '20,1', '600,0.5'),
  ].join('|');

  it('reads MAT106, and refuses a secant expansion', () => {
    const byTemperature = (cold, hot) => near([20, 600].map((at, i) => [at, i ? hot : cold]));
    const term = (limit, rate) => ({ limit: near(limit), rate });
    expect(materialOf(MAT106)).toEqual({
      ...{ type: 'thermal-viscoplastic', density: near(7.85e-3), youngsModulus: byTemperature(210000, 65000) },
      ...{ poissonsRatio: 0.3, expansion: 1.2e-5, yieldStress: near(350), failureStrain: 0.4 },
      ...{ isotropic: [term(100, 10), term(50, 200)], isotropicScale: byTemperature(1, 0.5) },
      ...{ kinematic: [term(80, 30)], kinematicScale: byTemperature(1, 0.5) },
      cowperSymonds: { rate: byTemperature(0.04, 0.02), exponent: 5 },
    });
    expect(refusal(heated('', MAT106.replace('3         0|', '3        -3|'))).message).toContain('negative LCALPH');
  });

  it('takes time 0 as free of stress for a curve, and 0 for a constant', () => {
    const model = build(heated(`*LOAD_THERMAL_LOAD_CURVE|         2|${curve(2, '0,20', '5,120')}`));
    expect(fieldOf(model)).toEqual(Array(6).fill([20, 20, 70]));
    expect(model.warnings).toEqual([]);
    const constant = '*LOAD_THERMAL_CONSTANT|         0         7|      80.0      30.0|*SET_NODE_LIST|7|1,2';
    expect(fieldOf(build(heated(`${constant}|*LOAD_THERMAL_CONSTANT_NODE|         6      90.0`)), [0])).toEqual(
      [30, 30, 80, 80, 80, 90].map((temperature) => [0, temperature]),
    );
  });

  it('scales curves by set and by node, and leaves the other nodes at 0', () => {
    const loads = [
      '*LOAD_THERMAL_VARIABLE|         7|     100.0       0.0         1|*SET_NODE_LIST|7|1,2,3',
      '*LOAD_THERMAL_VARIABLE_NODE|         3      40.0      20.0         1|         5      60.0       0.0         1',
    ];
    const text = heated([...loads, RAMP].join('|'));
    expect(fieldOf(build(text), [2.5]).join(' ')).toBe('0,50 0,50 20,40 0,0 0,30 0,0');
    expect(notes(read(text)).join()).toMatch(/no \*LOAD_THERMAL_ reaches.*time 0, which are not 0/);
    expect(refusal(heated('*LOAD_THERMAL_VARIABLE_NODE|3,40,20')).message).toContain('it needs a curve in LCID');
  });

  const rising = [0, 1].map((time) => [time, time]);
  const graded = [0, 1, 2, 3].map((node) => [300 + node, 10 * node]);
  it.each([
    ['LOAD_CURVE', [{ base: 300, scale: 100, curve: rising }]],
    ['LOAD_CURVE', [{ base: 300, reference: 400 }]],
    ['CONSTANT', [{ base: 300, reference: 0 }]],
    ['CONSTANT_NODE', [{ byNode: graded, reference: 0 }]],
    ['VARIABLE', [{ nodes: { part: 'sheet', numbers: [1, 2] }, base: 300, scale: 100, curve: rising }]],
    ['VARIABLE_NODE', [{ byNode: graded, curve: rising }]],
    ['VARIABLE_NODE', [{ byNode: graded, curve: rising, reference: 301 }]],
  ])('writes *LOAD_THERMAL_%s, %#', (keyword, temperatures) => {
    const model = modelOf({
      materials: { steel: EXAMPLES.find(({ name }) => name === 's355-in-fire-viscoplastic').parameters },
      ...{ parts: { sheet: { shape: plateShape(10, 10, 10), section: shell(1) } }, temperatures, endTime: 2 },
    });
    const { text, back } = roundTrip(model);
    expect(text).toMatch(new RegExp(`^\\*LOAD_THERMAL_${keyword}\\b`, 'm'));
    expect(fieldOf(back, [0.3, 1.5])).toEqual(
      fieldOf(model, [0.3, 1.5]).map((row) => row.map((value) => expect.closeTo(value, 1))),
    );
    const rounded = (material) => JSON.stringify(material, (_, value) => value?.toPrecision?.(8) ?? value);
    expect(rounded(back.scene.materials.steel)).toBe(rounded(model.scene.materials.steel));
  });
});

it.each(['THERMAL_ISOTROPIC', 'T01'])("*MAT_%s has no effect, though it has a part's material id", (name) =>
  expect(notes(read(plate(`*MAT_${name}|1|460,50`)), 'ignored').join()).toMatch(`MAT_${name}`),
);
