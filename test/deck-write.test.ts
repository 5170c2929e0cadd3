/** Scenes written as LS-DYNA decks, and read back. */
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readDeck } from '../src/formats/dyna/read.ts';
import { buildModel } from '../src/index.ts';
import { valueAt } from '../src/scene/quantity.ts';
import { findRefusals } from '../src/report/deck/refusals.ts';
import type { Curve } from '../src/scene/quantity.ts';
import { compare, differences, roundTrip, solverView } from './deck-round-trip.ts';
import { brick, madeOf, pair, PLY, points, sceneWith, sectioned, sheet, STRENGTHS, THICK_PLY } from './deck-scenes.ts';
import { block, expectWithin, line, MILD_STEEL, modelOf, plate, pointMass, shell, shipped } from './helpers.ts';
import { smallTube, solid, STEEL } from './helpers.ts';

const LAW = /material\.(wgsl|hinge\.yieldStress|constants\.(strength|strainOffset|exponent|curve|yieldStress))$/;
const without = (changed, pattern) => Object.entries(changed).filter(([path]) => !pattern.test(path));

describe('a shipped scene', () => {
  const names = (readdirSync('scenes', { recursive: true }) as string[])
    .filter((file) => file.endsWith('.json'))
    .map((file) => file.slice(0, -5).replace('\\', '/'));
  const TOLD = {
    'crash-box-aluminium': ['rig'],
    'crash-box-steel': ['rig'],
    'honeycomb-block': ['rig'],
    'oblique-impact': ['walls.platen.mass', 'rig'],
    'welded-hat-beam': ['welds.left', 'welds.right', 'walls.punch.mass', 'rig'],
  };

  test.each(names)('%s is the same model, if it has a counterpart', (name) => {
    const model = buildModel(shipped(name));
    if (findRefusals(model).length) return expect(() => roundTrip(model)).toThrow('cannot be written to a deck');
    if (model.front) return expect(roundTrip(model).told).toContain('materials.carbon.crush');
    const { back, told, changed } = compare(model);
    expect(told).toEqual(TOLD[name] ?? []);
    const hasSwift = model.parts.some(({ section }) => section.layers[0]?.material.constants.strength);
    expect(without(changed, hasSwift ? LAW : /^$/)).toEqual([]);

    // Swift's law comes back as MAT18's or as a curve.
    model.parts.forEach(({ section, rigid }, i) => {
      const given = section.layers[0]?.material.constants as Record<string, number>;
      if (rigid || !given?.strength) return;
      const { curve, strength, strainOffset, exponent } = back.parts[i].section.layers[0].material.constants;
      if (!curve) return expect(given).toMatchObject({ strength, strainOffset, exponent });
      for (const strain of [1e-5, 0.003, 0.04, 0.063, 0.3, 1, 2.9]) {
        const stress = Math.max(given.yieldStress, given.strength * (given.strainOffset + strain) ** given.exponent);
        expectWithin(valueAt(curve as Curve, strain), stress, 3e-5);
      }
    });
  });
});

const MAT54 = { ...PLY, ...STRENGTHS, type: 'enhanced-composite', compressiveStrength1: 1400 };
const METAL = { ...STEEL, type: 'plastic' };
const HARDENING = points(0, 300, 0.1, 400, 0.5, 450);
const PULSE = points(0.1, 0, 0.4, 1, 0.6, 0.5);
const RATE = { rate: 0.04, exponent: 5 };

const bar = (section, steel: object = MILD_STEEL) =>
  madeOf(steel, { shape: line([0, 0, 0], [30, 40, 10], 20), section: { material: 'steel', ...section } });
const beam = (crossSection, rest = {}) => ({ type: 'beam', crossSection, ...rest });
const sprung = (spring, anchor: object = { anchor: pointMass(1, [0, 0, 0], { joinedTo: ['spring'] }) }) =>
  sceneWith(
    {
      spring: { shape: line([0, 0, 0], [10, 0, 0]), section: { type: 'spring', ...spring } },
      weight: pointMass(5, [10, 0, 0], { joinedTo: ['spring'], velocity: [1, 0, 0] }),
      ...anchor,
    },
    { supports: [{ nodes: 'spring.start', fix: 'all' }] },
  );
const walled = (platen, rest = {}) => smallTube({}, { walls: { platen: { at: 'tube.top', ...platen } }, ...rest });
const slice = (section, rest = {}) =>
  sceneWith({ part: sheet({ section: { material: 'steel', ...section }, position: [10, 0, 0] }) }, rest);

const EXACT = {
  'kinematic hardening': madeOf({ ...MILD_STEEL, kinematicFraction: 0.7, failureStrain: 0.4, cowperSymonds: RATE }),
  'a total strain rate': madeOf({ ...MILD_STEEL, cowperSymonds: { ...RATE, on: 'total' } }),
  'a rate term on the yield stress': madeOf({ ...MILD_STEEL, cowperSymonds: { ...RATE, scales: 'yieldStress' } }),
  'a rate term on a curve': madeOf({ ...METAL, curve: HARDENING, cowperSymonds: RATE }),
  'curves by rate': madeOf({
    ...{ ...METAL, logarithmicRates: true, rateOn: 'total' },
    rateCurves: [1e-6, 0.1].map((rate, i) => ({ rate, curve: HARDENING.map(([x, y]) => [x, y + 50 * i]) })),
  }),
  damage: madeOf({ ...METAL, curve: HARDENING, failureStrain: 0.2, ruptureStrain: 0.3 }),
  'a count of failed points': sectioned(shell(1, { failedPoints: 2 }), { ...MILD_STEEL, failureStrain: 0.3 }),
  'erosion of a shell': sectioned(shell(1, { formulation: 'fully-integrated', failedPoints: 7 }), {
    ...MILD_STEEL,
    erosion: { plasticStrain: 0.5, minPressure: -900, maxShearStrain: 0.4, time: 0.8, criteria: 2, timeStep: 1e-5 },
  }),
  'erosion of a solid': madeOf(
    { ...STEEL, erosion: { maxPressure: 3000, vonMisesStress: 800, minPrincipalStrain: -0.3, effectiveStrain: 0.6 } },
    brick({ section: solid({ formulation: 'selectively-reduced' }) }),
  ),
  'a layup, turned': madeOf(
    PLY,
    sheet({ section: shell(2, { layup: '[0/45/-45/90]s', axis: [1, 1, 0] }), rotation: [20, 30, 40] }),
  ),
  'a layup of thick plies': sectioned(shell(1, { layup: '[30/-60/10]', shearFactor: 0.7 }), {
    ...{ ...PLY, ...STRENGTHS, type: 'chang-chang', nonlinearShear: 1e-8 },
  }),
  MAT55: sectioned(shell(1, { layup: '[0/90]4' }), { ...MAT54, criterion: 'tsai-wu', failureStepFraction: 0.4 }),
  'a membrane': sectioned({ type: 'membrane', material: 'steel', thickness: 0.1 }),
  'shells that differ in thinning': pair(
    {},
    { section: shell(1, { thicknessChange: false, hourglass: 0, points: 3 }) },
  ),
  'a chamfer': smallTube({ shape: { ...smallTube().parts.tube.shape, trigger: { type: 'chamfer', length: 10 } } }),
  'plane stress': slice({ type: 'plane-stress', thickness: 2 }),
  'plane strain': slice(
    { type: 'plane-strain', thickness: 1 },
    { loads: [{ type: 'pressure', nodes: 'part.right', pressure: 3 }] },
  ),
  'a solid ply': madeOf(THICK_PLY, brick({ section: solid({ axis: [0, 1, 1], normal: [1, 0, 0] }) })),
  'viscous hourglass control': madeOf(
    STEEL,
    brick({ section: solid({ hourglassControl: 'viscous', hourglass: 0.03, bulkViscosity: { linear: 0 } }) }),
  ),
  ...Object.fromEntries(
    ['tetrahedra', 'wedges', 'quadratic-tetrahedra'].map((elements) => [
      `a pressed block of ${elements}`,
      sceneWith(
        { part: brick({ shape: block(10, 10, 10, 5, { elements }) }) },
        { loads: [{ type: 'pressure', nodes: 'part.top', pressure: 2, curve: PULSE }] },
      ),
    ]),
  ),
  'a flat beam': bar(beam({ type: 'rectangle', width: 6, depth: 2 }, { axis: [0, 0, 1] })),
  'a box beam': bar(beam({ type: 'rectangle', width: 10, depth: 6, wall: 0.5 })),
  'a tube beam': bar(beam({ type: 'circle', diameter: 8, wall: 1 })),
  'a resultant beam': bar(
    beam({ type: 'general', area: 12, secondMoments: [36, 4], torsionConstant: 13 }, { formulation: 'resultant' }),
    STEEL,
  ),
  'a truss': bar({ type: 'truss', area: 3 }),
  'a cable': bar({ type: 'cable', area: 3 }, { ...STEEL, poissonsRatio: 0 }),
  'a spring': sprung({ stiffness: 20, direction: [1, 1, 0] }),
  'a spring that yields': sprung({ stiffness: 20, yieldForce: 10, tangentStiffness: 2 }),
  'a spring with a curve': sprung({ curve: points(-2, -50, 0, 0, 1, 10) }),
  'a crushable spring': sprung({
    curve: points(0, 0, 1, 10, 5, 12),
    stiffness: 30,
    only: 'compression',
    failureExtension: 4,
  }),
  'a damper': sprung({ dampingCurve: points(1, 2, 3, 3) }),
  'a mass that turns': sceneWith({
    part: sheet(),
    weight: pointMass(5, [10, 5, 0], { joinedTo: ['part'], section: { type: 'mass', mass: 5, inertia: 30 } }),
  }),
  'mass on a part': sceneWith({ part: sheet() }, { masses: [{ nodes: 'part', mass: 3 }] }),
  'rigid parts': pair(
    {
      supports: [{ nodes: 'upper', fix: ['x', 'rz'] }],
      loads: [{ type: 'force', nodes: 'upper', force: [0, 3, 4], moment: [5, 0, 0], curve: PULSE }],
      motions: [{ nodes: 'upper', rotation: [null, 10, null] }],
    },
    { rigid: true, velocity: [0, 1, -2], spin: [0.3, 0, 0] },
  ),
  'a given inertia, with extra nodes': pair(
    {},
    { rigid: { mass: 9, centre: [1, 2, 3], inertia: [70, 80, 90], products: [1, 2, 3], extraNodes: 'lower.left' } },
  ),
  'mass on a part whose own is given': pair({ masses: [{ nodes: 'upper.left', mass: 3 }] }, { rigid: { mass: 9 } }),
  'merged parts': sceneWith({
    a: brick({ rigid: { extraNodes: 'b' } }),
    b: sheet({ rigid: true, position: [0, 0, 20] }),
  }),
  'a nodal body': sceneWith(
    { part: sheet({ velocity: [0, 0, 2] }) },
    { rigidBodies: { edge: { nodes: 'part.left' } }, supports: [{ nodes: 'edge', fix: ['y', 'z', 'rx'] }] },
  ),
  ties: pair({ ties: [{ nodes: 'upper', to: 'lower' }] }),
  'ties to a solid, from afar': sceneWith(
    { lower: brick(), upper: sheet({ shape: plate(6, 6, 3), position: [0.3, 0.2, 13] }) },
    { ties: [{ nodes: 'upper', to: 'lower', reach: 4 }] },
  ),
  'supports, symmetry and spin': sceneWith(
    { part: sheet({ spin: [0.1, 0.2, 0.3], velocity: [1, 2, 3] }) },
    { symmetry: [{ normal: 'x' }], supports: [{ nodes: 'part.right', fix: ['z', 'ry'] }] },
  ),
  motions: sceneWith(
    { part: sheet({ velocity: [0, 1, 0] }) },
    {
      motions: [
        { nodes: 'part.right', velocity: [2, 0, null], angularVelocity: [null, 0.5, null], curve: PULSE, until: 0.9 },
        { nodes: 'part.left', displacement: [null, null, 3], from: 0.2 },
        { nodes: 'part.left', acceleration: [null, 4, null], curve: PULSE, from: 0.1 },
      ],
    },
  ),
  loads: sceneWith(
    { part: sheet() },
    {
      gravity: [0, 0, -0.00981],
      loads: [
        { type: 'force', nodes: 'part.right', force: [6, 0, -3], moment: [0, 9, 0], curve: PULSE },
        { type: 'pressure', nodes: 'part', pressure: -0.2 },
        { type: 'acceleration', acceleration: [1, 0, 0], curve: PULSE },
        { type: 'acceleration', nodes: 'part.left', acceleration: [0, 2, 0] },
      ],
    },
  ),
  'an acceleration of one part': pair({ loads: [{ type: 'acceleration', nodes: 'upper', acceleration: [0, 0, -2] }] }),
  'a preload': sceneWith(
    { part: sheet() },
    {
      ...{ relaxation: { tolerance: 1e-5 }, gravity: [0, 0, -0.01] },
      loads: [{ type: 'force', nodes: 'part.right', force: [0, 0, 1], curve: points(0, 1, 0.5, 0) }],
    },
  ),
  'an inclined wall on a ramp': walled({ speed: 5, angle: 20, curve: PULSE, friction: 0.3, nodes: 'tube.top' }),
  'a driven ball': walled({ shape: { type: 'sphere', diameter: 70 }, speed: 5, gap: 1 }),
  'a soft falling wall': walled(
    { mass: 500, speed: 2, penetration: points(0, 0, 1, 90), damping: 0.1 },
    { gravity: [0, 0, -0.01] },
  ),
  'contact by pairs': sceneWith(
    Object.fromEntries(['a', 'b', 'c', 'd'].map((name, i) => [name, sheet({ position: [0, 0, 5 * i] })])),
    {
      contact: {
        ...{ friction: 0.1, stiffness: 2, damping: 0.2 },
        pairs: [
          { between: ['a', ['b', 'c']], friction: 0.4, damping: 0.05 },
          { between: ['d', ['a', 'd']], touch: false },
        ],
      },
    },
  ),
  'damping and a scaled step': smallTube(
    {},
    { damping: { mass: 0.3, stiffness: 0.1 }, massScaling: { timeStep: 9e-4 }, timeStepScale: 0.8, longestStep: 1e-3 },
  ),
  'mass scaling at the first step': smallTube({}, { massScaling: {} }),
  'a choice of gauge': pair(
    { crush: { impactor: 'upper', parts: ['lower'], nodes: 'upper.left', filter: 'CFC 60', quasiStatic: true } },
    { velocity: [0, 0, -1] },
  ),
};

test.each(Object.entries(EXACT))('%s comes back as the same model', (_, scene) => {
  const { told, changed } = compare(modelOf(scene));
  expect({ told, changed }).toEqual({ told: [], changed: {} });
});

test.each([
  ['shells', madeOf(PLY, sheet({ shape: plate(20, 20, 4, { hole: 6 }), rotation: [30, 0, 0] }))],
  ['solids', madeOf(THICK_PLY, brick({ shape: { type: 'cylinder', diameter: 9, length: 4, elementSize: 3 } }))],
])('%s from a deck keep their own axes', (_, scene) => {
  const { text } = roundTrip(modelOf(scene));
  // With AOPT = 0 they follow each element's first side.
  const model = buildModel(readDeck(text.replace(/(aopt\n.*)2\n/, (_, card) => `${card}0\n`)));
  expect(new Set(model.axes).size).toBeGreaterThan(4);
  expect(compare(model).changed).toEqual({});
});

test("a deck's wall meets only nodes, and the writer says so", () => {
  const { back, nodeWalls } = roundTrip(modelOf(walled({ speed: 1 })));
  expect(nodeWalls).toEqual(['walls.platen.meets']);
  expect(back.walls[0].clearances).toBeUndefined();
  expect(roundTrip(modelOf(walled({ speed: 1, meets: 'nodes' }))).nodeWalls).toEqual([]);
});

test('the comparison sees a change of one part in 100,000', () => {
  const [first, second] = [0.2, 0.200002].map((friction) => solverView(modelOf(walled({ speed: 1, friction }))));
  expect(Object.keys(differences(first, second))).toEqual(['walls.platen.friction']);
});

describe('what comes back in another form', () => {
  test('a spring and its damper are two parts', () => {
    const { back } = roundTrip(modelOf(sprung({ stiffness: 20, damping: 0.5 })));
    expect(back.parts.map(({ section }) => section)).toMatchObject([
      { stiffness: 20 },
      { damping: 0.5 },
      { mass: 5 },
      { mass: 1 },
    ]);
  });

  test("a spring's held end has the mass that keeps LS-DYNA's step", () => {
    const model = modelOf(sprung({ stiffness: 20 }, {}));
    const [held, free] = roundTrip(model).back.nodeMass;
    // The theory manual's step for a spring between two masses.
    expect(Math.sqrt((2 * held * free) / (20 * (held + free)))).toBeGreaterThan(model.timeStep);
    expect(free).toBe(5);
  });

  test('a weld between nodes is a constraint with the same strength', () => {
    const section = { type: 'weld', normalForce: 800, shearForce: 900, exponents: [1.5, 3] };
    const weld = { shape: line([0, 0, 0], [0, 0, 1]), section, joinedTo: ['lower', 'upper'] };
    const { told, changed } = compare(modelOf(sceneWith({ ...pair().parts, weld })));
    expect({ told, changed }).toEqual({ told: ['parts.weld.section'], changed: {} });
  });

  test('masses on some nodes, and on a nodal body, are points', () => {
    const masses = [{ nodes: 'part.right', mass: 3 }];
    const model = modelOf(
      sceneWith({ part: sheet() }, { masses, rigidBodies: { edge: { nodes: 'part.left', mass: 2 } } }),
    );
    const [before, after] = [model, roundTrip(model).back]
      .map(solverView)
      .map(({ nodeMass, bodies }) => [nodeMass, bodies]);
    expect(differences(before, after)).toEqual({});
  });

  test('joints have nodes of their own, and the ground is a held body', () => {
    const joints = [
      { type: 'revolute', bodies: ['a', 'b'], at: [10, 0, 1], axis: [0, 1, 1] },
      { type: 'spherical', bodies: ['a'], at: [-10, 0, 0] },
    ];
    const model = modelOf(
      sceneWith({ a: sheet({ rigid: true }), b: brick({ rigid: true, position: [20, 0, 0] }) }, { joints }),
    );
    const { back } = roundTrip(model);
    const [hinge, ball] = model.joints;
    expect(differences([hinge, { ...ball, bodies: [0, 2] }], back.joints)).toEqual({});
    expect(back.bodies.map(({ held }) => held)).toEqual([0, 0, 0b111111]);
    model.bodies.forEach(({ mass }, i) => expectWithin(back.bodies[i].mass, mass, 1e-7));
  });

  test('rate factors have a level piece at each end', () => {
    const { back } = roundTrip(modelOf(madeOf({ ...MILD_STEEL, rateFactor: points(0.01, 1, 1, 1.3) })));
    expect(back.scene.materials.steel).toMatchObject({ rateFactor: points(0, 1, 0.01, 1, 1, 1.3, 1.1, 1.3) });
  });

  test('a ring is one radian, which Crumple reads as the ring', () => {
    const loads = [{ type: 'force', nodes: 'part.right', force: [0, 6 * Math.PI, 0] }];
    const walls = { drop: { at: [0, 6, 0], direction: [0, -1, 0], speed: 1, mass: 20 * Math.PI } };
    const { told, changed, text } = compare(modelOf(slice({ type: 'axisymmetric' }, { loads, walls })));
    expect({ told, changed }).toEqual({ told: ['parts.part.section.type'], changed: {} });
    expect(text).toMatch(/mass +v0\n +10 +1\n/);
  });

  test('probes are recorded', () => {
    const probes = {
      cut: { type: 'section', at: [0, 0, 30], normal: [0, 0, 1] },
      tip: { type: 'motion', nodes: { part: 'tube', near: [15, 15, 60] } },
      touch: { type: 'contact', nodes: 'tube' },
      base: { type: 'reaction', nodes: 'tube.base' },
      platen: { type: 'wall', wall: 'platen' },
      energy: { type: 'energy' },
    };
    const model = modelOf(smallTube({}, { probes }));
    const unnamed = ({ probes }) => probes.map((probe) => ({ ...probe, name: '', nodes: probe.nodes?.toSorted() }));
    expect(unnamed(roundTrip(model).back)).toEqual(expect.arrayContaining(unnamed(model)));
  });
});

test.each([
  ['materials.steel.afterFailure', madeOf({ ...MAT54, afterFailure: 'decay' })],
  ['materials.steel.criterion', madeOf({ ...MAT54, criterion: 'wolfe' })],
  ['materials.steel.crushStress', madeOf({ ...MAT54, crushStress: 100 })],
  ['materials.steel.compressiveModulus1', madeOf({ ...MAT54, compressiveModulus1: 1e5 })],
  ['materials.steel.failureStepFraction', madeOf({ ...MAT54, failureStepFraction: 0.05 })],
  ['materials.steel.kinematicFraction', madeOf({ ...METAL, curve: HARDENING, kinematicFraction: 1 })],
  ['materials.steel.erosion.timeStepFraction', madeOf({ ...STEEL, erosion: { timeStepFraction: 0.2 } })],
  ['parts.part.section.type', slice({ type: 'plane-strain', thickness: 5 })],
  ['parts.part.section.material', bar({ type: 'cable', area: 3 })],
  ['parts.part.section.material', bar(beam({ type: 'rectangle', width: 6, depth: 2 }, { formulation: 'resultant' }))],
  ['parts.spring.section.stiffness', sprung({ curve: points(1, 10, 5, 12), stiffness: 30 })],
  ['parts.spring.section.failureExtension', sprung({ stiffness: 30, failureExtension: 1 })],
  ['welds.row', pair({ welds: { row: { between: ['lower', 'upper'], at: [[1, 1, 0]], shearForce: 900 } } })],
  ['walls.platen.friction', walled({ speed: 1, friction: 2 })],
  ['walls.platen.mass', walled({ mass: 500 }, { gravity: [0, 0, -0.01] })],
  ['timeStepScale', smallTube({}, { timeStepScale: 1.1 })],
])('%s, which has no counterpart, gets a message and a comment', (path, scene) => {
  const { told, text } = roundTrip(modelOf(scene));
  expect(told).toEqual([path]);
  expect(text).toContain(`$ Not as in the scene: ${path}`);
});
