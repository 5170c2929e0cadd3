/** What a thing is called changes nothing in the model. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildModel, readScene } from '../src/index.ts';
import { probeColumns } from '../src/results/probes.ts';
import { block, modelOf, plate, refusal, shell, solid, STEEL } from './helpers.ts';

const GLUE = { type: 'cohesive', normalStrength: 20, shearStrength: 20, toughness1: 0.3, toughness2: 0.3 };

/** The things in the scene below, by the collection in which their names must differ. */
const ROLES = {
  parts: ['sheet', 'patch', 'lid', 'laminate', 'striker', 'seam', 'grip'],
  walls: ['floor', 'ram'],
  materials: ['metal', 'glue'],
  probes: ['all', 'some', 'tip', 'push'],
};
const PLAIN = Object.fromEntries(
  Object.values(ROLES)
    .flat()
    .map((role) => [role, role]),
);

/** It has every kind of generated name, and refers to names in every way. */
function sceneNamed(n: Record<string, string>, hasRig = false) {
  const sheet = (height, rest = {}) => ({
    shape: plate(20, 20, 10),
    section: shell(1, { material: n.metal }),
    position: [0, 0, height],
    ...rest,
  });
  const stack = { elements: 'shells', interface: n.glue };
  const laminate = { type: 'shell', material: n.metal, layup: '[0/0]', plyThickness: 0.5, stack };
  return {
    materials: { [n.metal]: STEEL, [n.glue]: GLUE },
    parts: {
      [n.sheet]: sheet(0),
      [n.patch]: sheet(1, { velocity: [0, 0, 3] }),
      [n.lid]: sheet(-1, { velocity: [1, 0, 0] }),
      [n.laminate]: sheet(10, { section: laminate, velocity: [0, 2, 0] }),
      [n.striker]: {
        shape: block(5, 5, 5, 5),
        section: solid({ material: n.metal }),
        position: [0, 0, 20],
        rigid: true,
      },
    },
    ties: [{ nodes: n.patch, to: n.sheet, interface: n.glue }],
    welds: { [n.seam]: { between: [n.lid, n.sheet], at: [[3, 3, -0.5]] } },
    rigidBodies: { [n.grip]: { nodes: `${n.laminate}.left` } },
    supports: [{ nodes: `${n.sheet}.right`, fix: 'all' }],
    motions: [{ nodes: n.grip, velocity: [-1, null, null] }],
    masses: [{ nodes: n.lid, mass: 2 }],
    walls: {
      [n.floor]: { at: n.lid, direction: [0, 0, 1], gap: 1 },
      [n.ram]: { at: n.striker, direction: [0, 0, -1], speed: 4, nodes: n.striker },
    },
    contact: { pairs: [{ between: [n.laminate, n.patch], friction: 0.4 }] },
    crush: { wall: n.ram, parts: [n.laminate, n.sheet] },
    probes: {
      [n.all]: { type: 'energy' },
      [n.some]: { type: 'energy', parts: [n.patch, n.laminate] },
      [n.tip]: { type: 'motion', nodes: n.patch },
      [n.push]: { type: 'wall', wall: n.ram },
    },
    ...(hasRig ? { rig: { type: 'drop', mass: 100, speed: 2 } } : { endTime: 1 }),
  };
}

/** All of a model but its names and its scene. */
function nameless({ scene, gauge, ...rest }) {
  const shown = { ...rest, endTime: scene.endTime, gauge: { ...gauge, specimen: { ...gauge.specimen, parts: 0 } } };
  return JSON.stringify(shown, (key, value) => {
    if (['name', 'materialNames', 'stepSetBy'].includes(key)) return undefined;
    if (['warnings', 'inputDoubts'].includes(key)) return value.length;
    return value instanceof Map || ArrayBuffer.isView(value) ? [...(value as Iterable<unknown>)] : value;
  });
}

const LIKE_GENERATED = [
  'tie 1',
  'tie 1 (2)',
  'a',
  'a ply 1',
  'a ply 2',
  'a interface 1',
  'a ply 1 ply 1',
  'a.b',
  'a.a',
  'b',
];
const LIKE_KEYS = ['constructor', 'prototype', 'toString', 'hasOwnProperty', 'length', 'type', 'nodes', 'deck'];
const AWKWARD = [...LIKE_GENERATED, ...LIKE_KEYS, '', ' ', '.', 'é"\n'];

const renamings = fc
  .tuple(
    ...Object.values(ROLES).map(({ length }) => fc.shuffledSubarray(AWKWARD, { minLength: length, maxLength: length })),
  )
  .map((lists) => Object.fromEntries(Object.keys(PLAIN).map((role, i) => [role, lists.flat()[i]])));

test.each([false, true])('awkward names leave the model the same, and its own names distinct (rig: %s)', (hasRig) => {
  const plain = nameless(modelOf(sceneNamed(PLAIN, hasRig)));
  const examples = [
    [{ ...PLAIN, sheet: 'tie 1', patch: 'tie 1 (2)' }],
    [{ ...PLAIN, laminate: 'a', patch: 'a ply 1', seam: 'a interface 1', grip: 'a ply 2' }],
    [{ ...PLAIN, sheet: 'a.b', patch: 'b', all: 'a', some: 'a.a' }],
  ];
  fc.assert(
    fc.property(renamings, (names) => {
      const model = modelOf(sceneNamed(names, hasRig));
      expect(nameless(model)).toBe(plain);
      for (const made of [model.parts.map(({ name }) => name), probeColumns(model.probes)])
        expect(new Set(made).size).toBe(made.length);
    }),
    { seed: 17, numRuns: 40, examples },
  );
});

test('a part keeps its name and its velocity, and the tie that wanted the name takes another', () => {
  const { parts, velocities } = modelOf(sceneNamed({ ...PLAIN, lid: 'tie 1' }));
  const { nodes } = parts.find(({ name }) => name === 'tie 1')!;
  expect(Array.from(nodes, (node) => velocities[3 * node])).toEqual(Array(9).fill(1));
  expect(parts.at(-1)!.name).toBe('tie 1 (2)');
});

test.each([
  ['seam', 'welds'],
  ['grip', 'rigidBodies'],
])("the %s cannot have a stack's name", (role, collection) =>
  expect(refusal(() => modelOf(sceneNamed({ ...PLAIN, [role]: 'laminate' })))).toContain(
    `${collection}.laminate: a part has this name too`,
  ),
);

test('a selection with two meanings puts the run in doubt', () => {
  expect(modelOf(sceneNamed({ ...PLAIN, lid: 'sheet.back' })).inputDoubts).toContainEqual(
    expect.stringMatching(/"sheet.back" could mean its nodes or a node set of "sheet"/),
  );
});

test("a stack's own `lower` gives way to a set of its shape", () => {
  const scene = sceneNamed(PLAIN);
  const nodes = [0, 1, 3, 2].map((corner) => [10 * (corner % 2), 10 * (corner >> 1), 0]);
  const shape = { type: 'mesh', nodes, elements: [[1, 2, 3, 4]], sets: { lower: [1] } };
  const parts = { laminate: { ...scene.parts.laminate, shape } };
  const supports = [{ nodes: 'laminate.lower', fix: 'all' }];
  const { held } = modelOf({ materials: scene.materials, parts, supports, endTime: 1 });
  // One node in each of two layers.
  expect(held.filter(Boolean)).toHaveLength(2);
});

test('an override and an include reach a part of any name', () => {
  const names = { ...PLAIN, lid: 'prototype', patch: 'type' };
  const content = JSON.stringify({ units: 'mm-ms-g', ...sceneNamed(names) });
  const scene = readScene('{ "include": "base.json", "parts": { "type": { "velocity": [0, 0, 7] } } }', {
    include: (file) => ({ file, content }),
    set: ['parts.prototype.velocity=[5,0,0]'],
  });
  expect([scene.parts.type.velocity[2], scene.parts.prototype.velocity[0]]).toEqual([7, 5]);
  expect(buildModel(scene).nodeCount).toBe(modelOf(sceneNamed(PLAIN)).nodeCount);
});
