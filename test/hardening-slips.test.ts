import { describe, expect, test } from 'vitest';
import { readDocument, readModel } from '../src/index.ts';
import { EXAMPLES } from '../src/materials/registry.ts';
import { range } from '../src/mesh/vector.ts';
import { describeProblem } from '../src/scene/problems.ts';
import { tinyTube } from './study-helpers.ts';

const STEEL = { type: 'plastic', density: '7850 kg/m3', youngsModulus: '200 GPa', poissonsRatio: 0.3 };
const sceneOf = (material) => tinyTube({ materials: { steel: { ...STEEL, yieldStress: 300 }, other: material } });
const warningsOf = (curve) => readDocument(sceneOf({ ...STEEL, curve })).warnings.map(describeProblem);

const swift = (strain) => 600 * (0.01 + strain) ** 0.2;
const inPerCent = (law, strains) => strains.map((strain) => [100 * strain, law(strain)]);
const pairs = (...values) => range(0, values.length / 2).map((i) => values.slice(2 * i, 2 * i + 2));
const PER_CENT = inPerCent(swift, [0, 0.01, 0.02, 0.05, 0.1, 0.2]);

describe('strain in per cent', () => {
  test.each([
    ['a few points', PER_CENT],
    ['a logged test', inPerCent(swift, range(0, 2000, 1e-4))],
    ["Voce's law", inPerCent((strain) => 260 - 50 * Math.exp(-25 * strain), range(0, 17, 0.005))],
    ['a yield plateau', pairs(0, 355, 1.8, 356, 4, 430, 8, 500, 15, 560)],
    ['necking', pairs(0, 600, 0.3, 800, 1, 920, 2, 980, 4, 1020, 6, 1025, 9, 900)],
  ])('is refused, with %s', (_, curve) =>
    expect(() => warningsOf(curve)).toThrow(/materials.other.curve: its strain is in per cent.*Divide the strains/),
  );

  test.each([[pairs(0, 250, 5, 320, 20, 380)], [pairs(0, 600, 0.3, 800, 1, 920, 2, 980, 4, 1020, 6, 1040, 9, 1050)]])(
    'is questioned where it could be meant, %#',
    (curve) => expect(warningsOf(curve)).toEqual([expect.stringContaining('may be in per cent')]),
  );

  const example = (type) => EXAMPLES.find(({ parameters }) => parameters.type === type).parameters;
  const { density, shearModulus, equationOfState } = example('hydrodynamic');
  const cells = example('method-of-cells');
  const scaled = (factor) => PER_CENT.map(([strain, stress]) => [strain, factor * stress]);
  test.each([
    ['rateCurves.0.curve', { ...STEEL, rateCurves: [{ rate: 0, curve: PER_CENT }] }],
    ['curve', { ...example('barlat-89'), yieldStress: undefined, swift: undefined, voce: undefined, curve: PER_CENT }],
    ['curve', { type: 'hydrodynamic', density, shearModulus, equationOfState, curve: PER_CENT }],
    ['curve', { ...STEEL, type: 'thermal-viscoplastic', expansion: 0, curve: PER_CENT }],
    ['matrix.curve', { ...cells, matrix: { ...cells.matrix, curve: scaled(0.1) } }],
    ['shearYield12', { ...example('vogler'), shearYield12: scaled(0.07) }],
  ])('is refused in %s of $1.type', (key, material) =>
    expect(() => readDocument(sceneOf(material))).toThrow(`materials.other.${key}: its strain is in per cent`),
  );

  test('is only a warning in a deck, and in the scene that is made from it', () => {
    const deck = [
      ...['*KEYWORD', '*CONTROL_TERMINATION', '1', '*PART', 'plate', '1,1,1', '*SECTION_SHELL', '1,2', '1,1,1,1'],
      ...['*MAT_PIECEWISE_LINEAR_PLASTICITY', '1,7.85e-3,2e5,0.3', '0,0,7', '0', '0', '*DEFINE_CURVE', '7'],
      ...PER_CENT.map((point) => point.join()),
      ...['*NODE', '1,0,0,0', '2,9,0,0', '3,9,9,0', '4,0,9,0', '*ELEMENT_SHELL', '1,1,1,2,3,4', '*END'],
    ];
    const scene = readModel(deck.join('\n'), { file: 'plate.k', units: 'mm-ms-g' });
    for (const { warnings } of [scene, readDocument(scene.document)])
      expect(warnings.map(describeProblem)).toContainEqual(expect.stringContaining('its strain is in per cent'));
  });
});

test.each([
  ...[1, 2, 10, 100].map((end) => [`carried on to ${end}`, pairs(0, 250, 0.05, 320, 0.2, 400, end, 400 + 100 * end)]),
  ['with points at 1, 2, 10 and 100', pairs(0, 250, 0.1, 340, 0.3, 400, 1, 470, 2, 510, 10, 600, 100, 700)],
  ['that is one line', range(0, 11).map((strain) => [strain, 250 + 20 * strain])],
  ['of two points', pairs(0, 250, 100, 1000)],
  ['tabulated to 3', range(0, 301, 0.01).map((strain) => [strain, swift(strain)])],
  ['of a polymer that softens, then stiffens', pairs(0, 60, 0.2, 50, 1, 62, 1.5, 80, 2, 120, 3, 260, 4, 600)],
])('a curve %s passes', (_, curve) => expect(warningsOf(curve)).toEqual([]));

test('total strain is named', () => {
  expect(() => warningsOf(pairs(0, 0, 0.0015, 300, 0.1, 400))).toThrow(/curve.0.1: .* total rather than plastic/);
  expect(() => warningsOf(pairs(0.0015, 300, 0.1, 400))).toThrow(/not total strain/);
  expect(warningsOf(pairs(0, 1, 0.0015, 300, 0.1, 400))).toContainEqual(
    expect.stringContaining('along the elastic line'),
  );
});

test('engineering stress past necking is named', () =>
  expect(warningsOf(pairs(0, 300, 0.1, 400, 0.18, 420, 0.3, 350))).toEqual([
    expect.stringContaining('falls after a strain of 0.18, as engineering stress does'),
  ]));
