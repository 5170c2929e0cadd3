/** Plies and interfaces written as LS-DYNA decks, and read back. */
import { expect, test } from 'vitest';
import { fourCell } from '../src/materials/four-cell.ts';
import { T800 } from '../src/materials/tabulated-ply/example.ts';
import { findRefusals } from '../src/report/deck/refusals.ts';
import { BILINEAR_PLY } from './bilinear-ply.ts';
import { compare, roundTrip } from './deck-round-trip.ts';
import { brick, madeOf, pair, PLY, points, sceneWith, sectioned, STRENGTHS, THICK_PLY } from './deck-scenes.ts';
import { modelOf, plate, shell, STEEL } from './helpers.ts';

const GLUE = { type: 'cohesive', normalStrength: 80, shearStrength: 150, toughness1: 0.15, toughness2: 0.5 };
const MIXED = { ...GLUE, mixing: 'benzeggagh-kenane', exponent: 1.7, normalStiffness: 9e4, shearStiffness: 4e4 };
const MAT58 = { ...PLY, ...STRENGTHS, type: 'matzenmiller', compressiveStrength1: 1400 };
const stacked = (elements, shape, glue: object = GLUE) => {
  const stack = { elements, interface: 'glue', after: [1, 3] };
  const section = shell(1, { layup: '[0/45/-30/90]', stack });
  return sceneWith(
    { part: { shape, section } },
    { materials: { steel: elements === 'solids' ? THICK_PLY : PLY, glue } },
  );
};
const PIPE = { type: 'extrusion', profile: { type: 'circle', diameter: 20 }, length: 8, elementSize: 4 };
const glued = (glue, rest = {}) =>
  pair({ materials: { steel: STEEL, glue }, ties: [{ nodes: 'upper', to: 'lower', interface: 'glue' }], ...rest });
const faster = ([slow], rest) => [slow, { curve: slow.curve.map(([x, y]) => [1.2 * x, 1.2 * y]), ...rest }];
const LIMITS = [-100, 300].map((stress, i) => ({ stress, curve: points(0, 0.02, 90, 0.05 + i / 100, 180, 0.03) }));

const COMPOSITES = {
  'a brittle MAT58': sectioned(shell(1, { layup: '[0/90]s' }), MAT58),
  'a MAT58 with every option': madeOf({
    ...{ ...MAT58, surface: 'faceted', effectiveStrain: 0.4, failureStep: 1e-5, soft: 0.7 },
    ...{ tensilePeakStrain1: 0.02, compressivePeakStrain1: 0.015, tensilePeakStrain2: 0.01 },
    ...{ compressivePeakStrain2: 0.03, shearPeakStrain: 0.08, shearKnee: { stress: 60, strain: 0.02 } },
    ...{ tensileResidual1: 0.1, compressiveResidual1: 0.2, tensileResidual2: 0.3, compressiveResidual2: 0.4 },
    ...{ shearResidual: 0.5, transverseDamage: { onset: 0.1, rupture: 0.3, most: 0.8 } },
  }),
  "MAT213 with Tsai and Wu's failure": madeOf(T800.parameters, brick()),
  'MAT213 with twelve tests, rates, heat and damage': madeOf({
    ...{ ...BILINEAR_PLY, rateFilter: 0.3, temperature: 30, heating: { specificHeat: 1100, fraction: 0.8 } },
    tests: {
      ...BILINEAR_PLY.tests,
      shear13: faster(BILINEAR_PLY.tests.shear13, { rate: 0.1 }),
      tension2: faster(BILINEAR_PLY.tests.tension2, { temperature: -40 }),
    },
    damage: [
      { test: 'shear12', curve: points(0.013, 0, 0.02, 0.1) },
      { test: 'compression2', lowers: 'shear13', curve: points(0.004, 0, 0.02, 0.2) },
    ],
    failure: { type: 'tabulated', inPlane: LIMITS, outOfPlane: LIMITS.slice(1), exponent: 2 },
  }),
  'a tube of stacked solids': stacked('solids', PIPE),
  'a tube of stacked shells': stacked('shells', PIPE, MIXED),
  'a stack of wedges': stacked('solids', plate(8, 8, 4, { triangles: true })),
  'a tie that can break': glued(GLUE, { contact: { friction: 0.3, stiffness: 2 } }),
  'one with its own stiffness, on a part that moves': glued(MIXED, {
    velocities: [{ nodes: 'lower', velocity: [0, 0, -1] }],
  }),
};

test.each(Object.entries(COMPOSITES))('%s comes back as the same model', (_, scene) => {
  const { told, changed } = compare(modelOf(scene));
  expect({ told, changed }).toEqual({ told: [], changed: {} });
});

test.each([
  ['materials.steel.referenceSize', madeOf({ ...MAT58, referenceSize: 2 })],
  ['materials.steel.logarithmicRates', madeOf({ ...BILINEAR_PLY, logarithmicRates: true })],
  ['ties.0', glued(GLUE, { contact: false })],
])('%s is told', (path, scene) => expect(roundTrip(modelOf(scene)).told).toEqual([path]));

test('a ply that LS-DYNA has no card for is refused, once', () => {
  const model = modelOf(pair({ materials: { steel: fourCell.examples![0].parameters } }));
  expect(findRefusals(model)).toHaveLength(1);
  expect(() => roundTrip(model)).toThrow('materials.steel.type: "four-cell" cannot be written to a deck');
});
