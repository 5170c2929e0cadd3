/** Interfaces, breakable ties and stacked laminates. */
import { describe, expect, test } from 'vitest';
import { fieldOf } from '../src/index.ts';
import { boundsOf } from '../src/mesh/vector.ts';
import { block, expectWithin, last, modelOf, plate, refusal, shell, solid, STEEL, useGpu } from './helpers.ts';

const { solving } = useGpu();
const bond = { type: 'cohesive', normalStrength: 40, shearStrength: 64, toughness1: 0.2, toughness2: 1.28 };
const tape = {
  type: 'orthotropic',
  density: 1.5e-3,
  modulus1: 140000,
  modulus2: 9000,
  modulus3: 9000,
  poissonsRatio12: 0,
  shearModulus12: 5000,
};
const materials = {
  steel: { ...STEEL, poissonsRatio: 0 },
  tape,
  bond,
  blended: { ...bond, mixing: 'benzeggagh-kenane', exponent: 1.7 },
};
const stacked = (shape, stack, layup = '[0]2', material = 'steel') => ({
  shape,
  section: { type: 'shell', material, layup, plyThickness: 0.5, stack },
});

describe('a bond that is pulled apart', () => {
  const AREA = 4;
  const parted = ([lower, upper], rest, displacement) => ({
    materials,
    supports: [{ nodes: lower, fix: 'all' }],
    motions: [{ nodes: upper, displacement, angularVelocity: [0, 0, 0] }],
    probes: { held: { type: 'reaction', nodes: lower } },
    contact: false,
    longestStep: 5e-5,
    endTime: 0.03,
    ...rest,
  });
  const sheet = (elements, shape = {}, own = 'bond') => [
    ['sheet ply 1', 'sheet ply 2'],
    { parts: { sheet: stacked(plate(2, 2, 2, shape), { elements, interface: own }) } },
  ];
  const tied = (part) => [
    ['lower', 'upper'],
    {
      parts: { lower: part(4, 0), upper: part(2, 1) },
      ties: [{ nodes: part(1, 0).section.type === 'solid' ? 'upper.base' : 'upper', to: 'lower', interface: 'bond' }],
    },
  ];
  const JOINTS = {
    'solid plies': sheet('solids'),
    wedges: sheet('solids', { triangles: true }),
    'shell plies': sheet('shells'),
    'tied solids': tied((side, z) => ({ shape: block(side, side, 1, 2), section: solid(), position: [0.3 * z, 0, z] })),
    'tied shells': tied((side, z) => ({ shape: plate(side, side, 2), section: shell(1), position: [0.3 * z, 0, z] })),
  };
  const MODES = { opening: [0, 0, 0.012], sliding: [0.03, 0.04, 0], both: [0.03, 0, 0.03] };
  const runs = solving({
    ...Object.fromEntries(
      Object.entries(JOINTS).flatMap(([name, joint]) =>
        Object.entries(MODES).map(([mode, way]) => [`${name} ${mode}`, parted(...joint, way)]),
      ),
    ),
    blended: parted(...sheet('solids', {}, 'blended'), MODES.both),
    pressed: parted(...sheet('solids'), [0, 0, -0.012]),
    halfway: parted(...sheet('solids'), [0, 0, 0.007]),
  });
  const dissipated = (name) => (1000 * runs[name].summary.energy.eroded_J) / AREA;
  const peak = (name, axis) => (1000 * Math.max(...runs[name].history.probes[`held.f${axis}_kN`].map(Math.abs))) / AREA;

  test.each(Object.keys(JOINTS))('dissipates its toughness between %s', (name) => {
    expectWithin(dissipated(`${name} opening`), 0.2, 0.01);
    expectWithin(dissipated(`${name} sliding`), 1.28, 0.01);
    // With equal stiffnesses, half the energy is in each mode.
    expectWithin(dissipated(`${name} both`), 1 / (0.5 / 0.2 + 0.5 / 1.28), 0.01);
    expectWithin(peak(`${name} opening`, 'z'), 40, 0.01);
    expectWithin(peak(`${name} sliding`, 'y'), 0.8 * 64, 0.01);
  });

  test("follows Benzeggagh and Kenane's law", () => expectWithin(dissipated('blended'), 0.2 + 1.08 * 0.5 ** 1.7, 0.01));
  test('is not damaged by pressure', () =>
    expect([dissipated('pressed'), peak('pressed', 'z') > 80]).toEqual([0, true]));

  test('shows on both plies', () => {
    const shown = (name) => Array.from(fieldOf(runs[name].geometry, runs[name].frames.at(-1), 'delamination'));
    expect(shown('shell plies opening')).toEqual([1, 1, -1]);
    expect(shown('pressed')).toEqual([0, 0, 0]);
    expect(new Set(shown('halfway')).size).toBe(1);
    expect(shown('halfway')[0]).toBeGreaterThan(0.3);
    expect(shown('halfway')[0]).toBeLessThan(0.7);
  });
});

describe('a stacked cross-ply strip', () => {
  const stiff = {
    ...bond,
    normalStrength: 1e4,
    shearStrength: 1e4,
    toughness1: 1e4,
    toughness2: 1e4,
    normalStiffness: 1e5,
    shearStiffness: 1e5,
  };
  const bent = (stack) => ({
    materials: { tape, bond: stiff },
    parts: { strip: { ...stacked(plate(6, 2, 2), stack, '[0/90/0]', 'tape'), rotation: [90, 0, 90] } },
    supports: [{ nodes: 'strip.left', fix: 'all' }],
    rigidBodies: { end: { nodes: 'strip.right' } },
    loads: [{ type: 'force', nodes: 'end', moment: [0, 0, 10] }],
    relaxation: { tolerance: 1e-6, mostSteps: 5000 },
    contact: false,
    endTime: 1e-3,
  });
  const solids = { elements: 'solids', solid: { hourglass: 1 } };
  const runs = solving({
    shells: bent({ elements: 'shells', interface: 'bond' }),
    solids: bent({ ...solids, interface: 'bond', after: [2] }),
  });
  const rigidity = (2 * (140000 * (1.5 ** 3 - 0.5 ** 3) + 9000 * 0.5 ** 3)) / 12;

  // Each solid's own bending is by the mean of its moduli, which leaves out 6 % of the whole.
  test.each([
    ['shells', 0.03],
    ['solids', 0.1],
  ])('of %s bends as lamination theory says', (name, tolerance) =>
    expectWithin(
      1000 * last(runs[name], 'internal_J') + 1000 * last(runs[name], 'hourglass_J'),
      (100 * 6) / (2 * rigidity),
      tolerance,
    ),
  );
});

describe('a stack', () => {
  const tube = { type: 'extrusion', profile: { type: 'rectangle', width: 20, depth: 20 }, length: 10, elementSize: 5 };
  const build = (shape, stack, rest = {}) =>
    modelOf({ materials, parts: { wall: stacked(shape, stack, '[0/45]s', 'tape') }, endTime: 1, ...rest });

  test.each(['solids', 'shells'])('of %s has the mass and the size of its wall', (elements) => {
    const model = build(tube, { elements, interface: 'bond', after: [1, 2] });
    expectWithin(model.mass, 80 * 10 * 2 * tape.density, 1e-9);
    expect(boundsOf(model.positions, model.parts.at(elements === 'solids' ? 3 : 2).nodes)[1][0]).toBeCloseTo(
      elements === 'solids' ? 11 : 10.5,
      9,
    );
    expect(model.parts.map(({ name }) => name).slice(-3)).toEqual([
      elements === 'solids' ? 'wall ply 4' : 'wall plies 3-4',
      'wall interface 1',
      'wall interface 2',
    ]);
  });

  test('warns of a crack that misses it', () => {
    const cracks = [
      {
        box: [
          [50, 0, 0],
          [60, 9, 9],
        ],
      },
    ];
    const { warnings } = build(plate(20, 5, 5), { elements: 'solids', interface: 'bond', cracks });
    expect(warnings).toContainEqual(expect.stringMatching(/cracks.0.box: .*there is no crack/));
  });

  test('starts unbonded at a crack', () => {
    const { parts } = build(plate(20, 5, 5), {
      elements: 'solids',
      interface: 'bond',
      cracks: [
        {
          after: 2,
          box: [
            [0, -9, -9],
            [10, 9, 9],
          ],
        },
      ],
    });
    expect(parts.slice(4).map(({ elementCount }) => elementCount)).toEqual([4, 2, 4]);
  });

  test.each([
    [
      { ...tube, profile: { type: 'multi-cell', width: 20, depth: 20, cells: [2, 2] } },
      { elements: 'solids' },
      /stack: the wall branches/,
    ],
    [tube, { elements: 'shells' }, /stack.interface: it is missing/],
    [tube, { elements: 'solids', interface: 'tape' }, /"tape" is not cohesive/],
    [tube, { elements: 'solids', interface: 'bond', after: [4] }, /no ply above ply 4/],
  ])('refuses %j as %j', (shape, stack, message) => expect(refusal(() => build(shape, stack))).toMatch(message));
});

test('a bond too soft for its toughness is refused', () =>
  expect(
    refusal(() => modelOf({ materials: { bond: { ...bond, normalStiffness: 3000 } }, parts: {}, endTime: 1 })),
  ).toMatch(/normalStiffness: .*over 4.00e\+3 MPa\/mm/));

describe('thin solid plies', () => {
  const sheet = stacked(plate(4, 4, 2), { elements: 'solids' }, '[0/45/90]', 'tape');
  const scene = {
    materials,
    parts: { sheet: { ...sheet, section: { ...sheet.section, plyThickness: 0.125 } } },
    velocities: [{ nodes: { part: 'sheet ply 3', near: [2, 2, 1] }, velocity: [1, 2, 3] }],
    contact: false,
    endTime: 0.04,
  };
  const runs = solving({ scene });

  test('take their step from the wave through the matrix, and stay stable', () => {
    const crossing = 0.125 / Math.sqrt(tape.modulus3 / tape.density);
    expect(modelOf(scene).timeStep / crossing).toBeGreaterThan(0.7);
    const { kinetic_J } = runs.scene.history;
    expect(Math.max(...kinetic_J)).toBeLessThan(1.5 * kinetic_J[0]);
  });
});
