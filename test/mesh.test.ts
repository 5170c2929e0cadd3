import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildModel } from '../src/index.ts';
import { areaVector, cornersOf } from '../src/mesh/element.ts';
import { select } from '../src/mesh/selection.ts';
import { findPieces } from '../src/mesh/topology.ts';
import { boundsOf, dot, range, vectorAt } from '../src/mesh/vector.ts';
import { crushedMass } from '../src/results/crush.ts';
import { packMesh } from '../src/scene/mesh-data.ts';
import { block, expectWithin, line, modelOf, plate, pointMass, refusal } from './helpers.ts';
import { shell, shipped, smallTube, solid, STEEL } from './helpers.ts';

const build = (shape, part = {}) =>
  modelOf({ materials: { steel: STEEL }, parts: { part: { shape, section: shell(1), ...part } }, endTime: 1 });
const extrude = (profile, rest = {}) => build({ type: 'extrusion', profile, length: 10, elementSize: 1, ...rest });
const area = (model) => model.mass / STEEL.density;
const nodes = (model) => range(0, model.nodeCount).map((node) => vectorAt(model.positions, node));
const near = (point) => point.map((x) => expect.closeTo(x, 6));

// Loops counts the closed cells, by Euler's formula: links - nodes + 1.
test.each([
  [{ type: 'rectangle', width: 30, depth: 20 }, 100, 1],
  [{ type: 'rectangle', width: 30, depth: 20, cornerRadius: 10 }, 20 + 20 * Math.PI, 1],
  [{ type: 'circle', diameter: 50 }, 50 * Math.PI, 1],
  [{ type: 'polygon', sides: 6, diameter: 40 }, 120, 1],
  [
    {
      type: 'polygon',
      points: [
        [0, 0],
        [0, 30],
        [40, 0],
        [0, 0],
      ],
    },
    120,
    1,
  ],
  [{ type: 'hat', width: 40, depth: 30, flange: 15 }, 130, 0],
  [{ type: 'hat', width: 40, depth: 30, flange: 15, closed: true }, 170, 1],
  [{ type: 'hat', width: 40, depth: 30, flange: 15, cornerRadius: 5, closed: true }, 140 + 10 * Math.PI, 1],
  [{ type: 'multi-cell', width: 60, depth: 40, cells: [3, 2] }, 340, 6],
  [
    { type: 'path', segments: [{ length: 10 }, { angle: 90 }, { radius: 10, angle: -180 }, { to: [30, -5] }] },
    15 + 10 * Math.PI,
    0,
  ],
  [{ type: 'path', segments: [{ to: [20, 0], radius: 10 }], closed: true }, 20 + 10 * Math.PI, 1],
])('%j has a perimeter of %f', (profile, perimeter, loops) => {
  const model = extrude(profile);
  expectWithin(area(model), 10 * perimeter, 0.001);
  expect(model.elementCount / 10 - model.nodeCount / 11 + 1).toBe(loops);
  expect(new Set(findPieces(model)).size).toBe(1);
});

test('a tapered tube is a frustum', () => {
  const model = extrude({ type: 'circle', diameter: 40 }, { length: 30, taper: 0.5 });
  expectWithin(area(model), Math.PI * 30 * Math.hypot(30, 10), 0.001);
});

describe('triggers', () => {
  test('a buckle moves the x faces in and the y faces out', () => {
    const model = buildModel(shipped('steel-square-tube'));
    expect([model.nodeCount, model.elementCount]).toEqual([3060, 3000]);
    const shift = 0.5 * Math.cos((Math.PI * 10) / 60) * Math.sin((Math.PI * 12) / 40);
    for (const point of [
      [30 - shift, 10, 172],
      [-30 + shift, 10, 172],
      [10, 30 + shift, 172],
      [10, -30 - shift, 172],
      [30, 10, 160],
    ]) {
      expect(nodes(model)).toContainEqual(near(point));
    }
  });

  test('a groove moves nodes towards the axis', () => {
    const model = buildModel(shipped('crash-box-steel'));
    expect(model.elementCount).toBe(64 * 60);
    const shrink = 1 - (0.3 * (1 + Math.cos((Math.PI * 5) / 15))) / Math.hypot(40, 34);
    expect(nodes(model)).toContainEqual(near([40 * shrink, 34 * shrink, 110]));
  });

  test('thinnings act together, in any order', () => {
    const step = (length, thickness) => ({ type: 'step', length, thickness });
    const trigger = [{ type: 'chamfer', length: 2 }, step(4, 0.4), step(6, 0.8)];
    const model = extrude({ type: 'rectangle', width: 5, depth: 5 }, { trigger });
    expectWithin(area(model), 20 * (2 * 0.2 + 2 * 0.4 + 2 * 0.8 + 4), 1e-6);
  });

  test('a chamfer takes away a wedge', () => {
    const model = extrude({ type: 'rectangle', width: 5, depth: 5 }, { trigger: { type: 'chamfer', length: 2.5 } });
    expectWithin(area(model), 20 * (10 - 1.25), 1e-6);
    expect(model.thickness.at(-1)).toBeCloseTo(0.2, 6);
  });
});

test('a part is turned, then moved', () => {
  const model = build(plate(40, 20, 10), { rotation: [90, 0, 90], position: [1, 2, 3] });
  expect(boundsOf(model.positions, range(0, model.nodeCount))).toEqual([near([1, -18, -7]), near([1, 22, 13])]);
});

test('the crushed mass of a tapered tube is that of its narrow end', () => {
  const shape = {
    type: 'extrusion',
    profile: { type: 'rectangle', width: 20, depth: 20 },
    length: 100,
    elementSize: 2,
    taper: 0.5,
  };
  const { gauge, mass } = modelOf({
    materials: { steel: STEEL },
    parts: { tube: { shape, section: shell(1) } },
    walls: { platen: { at: 'tube.top', speed: 1 } },
    endTime: 1,
  });
  expectWithin(crushedMass(gauge.specimen, 50), (mass * 12.5) / 30, 1e-4);
});

const SQUARE = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0],
];
test.each([
  [[[1, 2, 3, 5]], /elements.0: there is no node 5/],
  [[[0, 1, 2, 3]], /elements.0.0: 0 is too small/],
  [[[1, 2, 4, 3]], /elements.0: element 1 has no area, crosses itself/],
  [[[1, 2, 3]], /nodes.3: node 4 is in no element/],
  [
    [
      [1, 2, 3, 4],
      [1, 1, 2],
    ],
    /elements.1: it uses a node twice/,
  ],
])('the elements %j are refused', (elements, message) => {
  expect(refusal(() => build({ type: 'mesh', nodes: SQUARE, elements }))).toMatch(message);
});

test('a corner radius that does not fit says what would', () => {
  expect(refusal(() => extrude({ type: 'rectangle', width: 30, depth: 20, cornerRadius: 11 }))).toMatch(
    /at most 10 mm/,
  );
});

test('on any plate, the nodes carry the whole mass', () => {
  const size = fc.double({ min: 1, max: 20, noNaN: true });
  const property = fc.property(size, size, size, fc.boolean(), (width, depth, elementSize, triangles) => {
    const { nodeMass } = build(plate(width, depth, elementSize, { triangles }));
    expectWithin(
      nodeMass.reduce((sum, mass) => sum + mass),
      STEEL.density * width * depth,
      1e-9,
    );
  });
  fc.assert(property, { seed: 1 });
});

test.each([360, -360])('the normals and the buckle of a path that turns by %i degrees point out', (angle) => {
  const profile = { type: 'path', start: [0, -10 * Math.sign(angle)], segments: [{ radius: 10, angle }] };
  const model = extrude(profile, { trigger: { type: 'buckle', amplitude: 1, length: 4 } });
  const corners = cornersOf(model.positions, model, 0);
  expect(dot(areaVector(corners), corners[0])).toBeGreaterThan(0);
  expect(Math.max(...nodes(model).map(([x, y]) => Math.hypot(x, y)))).toBeCloseTo(11, 6);
});

describe('a tube with other parts', () => {
  const TUBE_MASS = 120 * 60 * STEEL.density;
  const cap = (rest = {}) => ({
    shape: plate(30, 30, 5),
    section: shell(1),
    position: [0, 0, 60],
    rigid: true,
    ...rest,
  });
  const velocity = [0, 0, -5];
  const withTube = (parts, rest = {}) => {
    const scene = smallTube({}, { walls: {}, ...rest });
    delete scene.parts.tube.shape.trigger;
    return modelOf({ ...scene, parts: { ...scene.parts, ...parts } });
  };
  const heights = ({ positions }, { nodes }) => [...new Set(nodes.map((node) => positions[3 * node + 2]))];

  test.each([
    ['joined', { cap: cap({ velocity, joinedTo: ['tube'] }) }, {}],
    ['tied', { cap: cap({ velocity }) }, { ties: [{ nodes: 'tube.top', to: 'cap' }] }],
    ['named', { cap: cap({ velocity, rigid: { extraNodes: 'tube.top' } }) }, { crush: { impactor: 'cap' } }],
    ['a ring', {}, { masses: [{ nodes: 'tube.top', mass: 1e4 }], velocities: [{ nodes: 'tube.top', velocity }] }],
  ])('a mass that is thrown on its top (%s) gives the stroke, and the supports the force', (_, parts, rest) => {
    const model = withTube(parts, rest);
    const { displacement, force } = model.gauge;
    expect([heights(model, displacement), heights(model, force), force.contact]).toEqual([[60], [0], undefined]);
  });

  test('ballast is no part of the specimen, and leaves its impactor one', () => {
    const parts = {
      cap: cap({ velocity, position: [0, 0, 62] }),
      ballast: pointMass(1e5, [0, 0, 62], { joinedTo: ['cap'] }),
    };
    const { gauge } = withTube(parts, { supports: [], walls: { floor: { at: 'tube.base' } } });
    expect([gauge.force.contact, gauge.specimen.length]).toEqual([true, 60]);
    expectWithin(gauge.specimen.massWithin.at(-1), TUBE_MASS, 1e-6);
  });

  test('a deformable impactor that is driven gives the crush its direction', () => {
    const punch = { shape: block(10, 10, 10, 5), section: solid(), position: [-25, 0, 30] };
    const motions = [{ nodes: 'punch.left', velocity: [5, 0, 0] }];
    const { gauge } = withTube({ punch }, { motions, crush: { impactor: 'punch' } });
    expect([gauge.direction, gauge.force.contact, gauge.force.nodes.length]).toEqual([[1, 0, 0], true, 27]);
  });

  test('a heavy impactor does not hide mass scaling', () => {
    const parts = { cap: cap({ velocity, position: [0, 0, 62], rigid: { mass: 1e6 } }) };
    expect(withTube(parts, { massScaling: { timeStep: 0.002 } }).warnings).toEqual([expect.stringMatching(/it adds/)]);
  });

  test('its acceleration does not pull a rigid part that it is joined to', () => {
    const loads = [{ type: 'acceleration', nodes: 'tube', acceleration: [0, 0, -2] }];
    const { bodies } = withTube({ cap: cap({ joinedTo: ['tube'], rigid: { mass: 1e6 } }) }, { loads });
    // Half of the top row of twelve is on the cap.
    expectWithin(bodies[0].loads[0].force[2], (-2 * TUBE_MASS) / 24, 1e-6);
  });

  test("a part's name is not taken for another's set", () => {
    const model = withTube({ 'tube.top': cap({ velocity, position: [0, 0, 62] }) });
    expect(model.bodies[0].velocity).toEqual(near(velocity));
  });

  test('a spring with no length is not joined at both ends to one node', () => {
    const section = { type: 'spring', stiffness: 1, direction: [0, 0, 1] };
    const spring = { shape: line([15, 15, 60], [15, 15, 60]), section, joinedTo: ['tube', 'cap'] };
    expect(refusal(() => withTube({ cap: cap(), spring }))).toMatch(/joinedTo.0: both ends of its element 1/);
  });

  test('a rotation of nodes that have none draws a warning', () => {
    const bar = { shape: block(10, 10, 10, 5), section: solid() };
    const twist = (nodes) => withTube({ bar }, { motions: [{ nodes, rotation: [null, null, 90] }] }).warnings;
    expect([twist('bar.top'), twist('tube.top')]).toEqual([[expect.stringMatching(/motions.0: .*turns nothing/)], []]);
  });
});

test('a part that is moved away from the rest of its mesh keeps its sets and node numbers', () => {
  const group = (name, first) => ({
    ...{ name, kinds: Uint8Array.of(0), stride: 4, ids: Uint32Array.of(first) },
    connectivity: Uint32Array.from(range(first, 4)),
  });
  const data = packMesh({
    nodeIds: Uint32Array.from(range(11, 8)),
    positions: Float64Array.from([0, 5].flatMap((z) => [0, 0, z, 1, 0, z, 1, 1, z, 0, 1, z])),
    groups: [group('low', 0), group('high', 4)],
    sets: [{ name: 'corners', nodes: Uint32Array.of(0, 4) }],
  });
  const part = (groups, z) => ({ shape: { type: 'group', mesh: 'm', groups }, section: shell(1), position: [0, 0, z] });
  const parts = { low: part('low', 0), high: part('high', 10), copy: part('low', 100) };
  const model = modelOf({ materials: { steel: STEEL }, meshes: { m: { data } }, parts, endTime: 1 });
  const heights = (selection) => select(model, selection).nodes.map((node) => model.positions[3 * node + 2]);
  expect(heights({ part: 'copy', numbers: [11] })).toEqual([100]);
  expect(['m.corners', 'high.corners', 'copy.corners'].map(heights)).toEqual([[0, 15], [15], [100]]);
});
