/** Set-ups whose figures would mislead, and what the verdict says of each. */
import { describe, expect, test } from 'vitest';
import { buildModel, readDocument, readModel, readScene } from '../src/index.ts';
import { HistoryRecorder } from '../src/results/history.ts';
import { summarise } from '../src/results/summary.ts';
import { judgeTrust } from '../src/results/verdict/trust.ts';
import { plate as plateDeck } from './deck-helpers.ts';
import {
  block,
  expectWithin,
  MILD_STEEL,
  modelOf,
  refusal,
  shell,
  shipped,
  smallTube,
  solid,
  STEEL,
  useGpu,
} from './helpers.ts';

const { solving, run } = useGpu();

const checkOf = ({ summary }, name) => summary.trust.checks.find((check) => check.name === name);
const platen = (keys) => ({ walls: { platen: { at: 'tube.top', friction: 0.2, ...keys } } });

describe('a small steel tube', () => {
  const resized = (elementSize) => ({ shape: { ...smallTube().parts.tube.shape, elementSize } });
  const runs = solving({
    fast: smallTube({}, { ...platen({ speed: 60 }), endTime: 0.6 }),
    coarse: smallTube(resized(10), { endTime: 1.2 }),
    open: smallTube(resized(7.5), { contact: false }),
    brief: smallTube({}, { endTime: 0.3 }),
    cutShort: smallTube({}, { ...platen({ speed: 10, mass: '20 kg' }), endTime: 0.2 }),
    missed: smallTube({}, { ...platen({ speed: -10 }), endTime: 0.02 }),
    overrun: smallTube(resized(7.5), { ...platen({ speed: 40 }), endTime: 2 }),
  });

  test('is no slow test at 60 m/s', () => {
    expect(checkOf(runs.fast, 'Inertia').verdict).toBe('unsound');
    expect(checkOf(runs.fast, 'Platen against base').verdict).not.toBe('sound');
  });

  test('is unsound on three elements a face, and is told a size within its hinges', () => {
    const { verdict, reason } = checkOf(runs.coarse, 'Mesh size');
    const hinge = (Math.PI / 2) * 0.72 * 30 ** (1 / 3);
    expect(verdict).toBe('unsound');
    expectWithin(checkOf(runs.coarse, 'Mesh size').value, 10 / hinge, 0.03);
    expect(Number(/elementSize of ([\d.]+)/.exec(reason)[1])).toBeLessThan(0.6 * hinge);
  });

  test('has crossed faces only with no contact', () => {
    expect(checkOf(runs.open, 'Crossed faces')).toMatchObject({
      verdict: 'unsound',
      reason: expect.stringMatching(/Turn contact on/),
    });
    expect(checkOf(runs.fast, 'Crossed faces')).toBeUndefined();
  });

  test('has no steady mean force in its first fold', () => {
    expect([runs.brief.summary.outcome, checkOf(runs.brief, 'Stroke').verdict]).toEqual(['folded', 'doubtful']);
  });

  test('says that a mass was not stopped, with the speed that its energy leaves', () => {
    const { outcome, impact, crush } = runs.cutShort.summary;
    expect([outcome, checkOf(runs.cutShort, 'End of the test').verdict]).toEqual(['not-stopped', 'doubtful']);
    expectWithin(impact.residualSpeed_m_per_s, Math.sqrt(100 - (2 * crush.energy_J) / 20), 1e-4);
  });

  test('says that nothing was touched', () => {
    expect(checkOf(runs.missed, 'Load')).toMatchObject({
      verdict: 'unsound',
      reason: expect.stringMatching(/Nothing was touched/),
    });
  });

  test('is warned of a travel beyond its length, and bottoms out with its folds still in the figures', () => {
    const { warnings, outcome, crush, status } = runs.overrun.summary;
    expect(warnings[0]).toMatch(/would travel 80 mm, and the base is 60 mm away/);
    expect([status, outcome]).toEqual(['finished', 'bottomed-out']);
    expect(crush.touch_mm).toBeCloseTo(0, 1);
    expect(crush.stroke_mm).toBeGreaterThan(36);
    expect(crush.stroke_mm).toBeLessThan(60);
  });

  test('leaves the first peak of a slow test at its squash load', async () => {
    const { summary } = await run(smallTube({}, { ...platen({ speed: 3 }), endTime: 0.3 }));
    // From yield in plane stress to yield in plane strain.
    expect(summary.crush.peakForce_kN / 30).toBeGreaterThan(0.95);
    expect(summary.crush.peakForce_kN / 30).toBeLessThan(2 / Math.sqrt(3));
  });
});

describe('mass scaling in a slow test', () => {
  /** 1 us is the tube's own step, so each is the same run in another unit of time. */
  const hastened = (times) =>
    smallTube(
      { shape: { ...smallTube().parts.tube.shape, elementSize: 7.5 } },
      { ...platen({ speed: 0.8 / times }), endTime: 40 * times, massScaling: { timeStep: 0.01 * times } },
    );
  const runs = solving({ scaled: hastened(1), realSpeed: hastened(1e4) });

  test('is judged by its effect, and not by the mass', () => {
    expect(checkOf(runs.scaled, 'Added mass')).toMatchObject({ verdict: 'sound' });
    expect(checkOf(runs.scaled, 'Added mass').value).toBeGreaterThan(20);
    expect(runs.scaled.summary.warnings.join()).not.toMatch(/to the mass/);
  });

  test("gives the same forces at a test machine's own speed", () => {
    for (const key of ['meanForce_kN', 'peakForce_kN'])
      expectWithin(runs.realSpeed.summary.crush[key], runs.scaled.summary.crush[key], 0.01);
  });
});

test('a platen that consumes a tube stops at its base', async () => {
  const scene = shipped('carbon-round-tube').document;
  const { tube } = scene.parts;
  const shape = { ...tube.shape, length: 16, elementSize: 8 };
  const { summary } = await run({
    ...scene,
    rig: undefined,
    parts: { tube: { ...tube, shape } },
    supports: [{ nodes: 'tube.base', fix: 'all' }],
    ...platen({ speed: 20, mass: '50 kg' }),
    endTime: 3,
  });
  expect(summary.outcome).toBe('bottomed-out');
  expect(summary.crush.stroke_mm).toBeLessThanOrEqual(16);
  expect(summary.crush.stroke_mm).toBeGreaterThan(15.5);
  expectWithin(summary.impact.residualSpeed_m_per_s, Math.sqrt(400 - (2 * summary.crush.energy_J) / 50), 1e-4);
});

test('the SEA counts a foam, and neither the steel that strikes it nor the plate that it is glued to', async () => {
  const foam = {
    type: 'crushable-foam',
    density: 2e-4,
    youngsModulus: 200,
    curve: [
      [0, 2],
      [0.8, 2.001],
      [0.9, 40],
    ],
    tensionCutoff: 2,
  };
  const foamAt = (height, rest) => ({
    shape: block(20, 20, 20, 10),
    section: solid({ material: 'foam' }),
    position: [0, 0, height],
    ...rest,
  });
  const { summary, specimen } = await run({
    materials: { steel: MILD_STEEL, foam },
    parts: {
      backing: { shape: block(20, 20, 10, 10), section: solid(), position: [0, 0, -10] },
      lower: foamAt(0, { joinedTo: ['backing'] }),
      upper: foamAt(20, { joinedTo: ['lower'] }),
      hammer: { shape: block(30, 30, 10, 10), section: solid(), position: [0, 0, 40.05], velocity: [0, 0, -12] },
    },
    supports: [{ nodes: 'backing.base', fix: 'all' }],
    endTime: 1.2,
  });
  expect(summary.crush.parts).toEqual(['lower', 'upper']);
  expectWithin(specimen.massWithin.at(-1), 16000 * 2e-4, 1e-6);
  expectWithin(summary.crush.sea_J_per_g, 2 / 2e-4 / 1000, 0.06);
});

test('a wall of one solid through its thickness is unsound in bending, and a thick block is not judged so', () => {
  const thinlyMeshed = (shape) => {
    const model = modelOf({
      materials: { steel: MILD_STEEL },
      parts: { strip: { shape, section: solid() } },
      rig: { type: 'bend', span: 80, stroke: 5 },
    });
    return summarise(model, new HistoryRecorder(model).history, { warnings: [] }).trust.checks.find(
      ({ name }) => name === 'Mesh size',
    );
  };
  expect(thinlyMeshed(block(100, 30, 3, 3, { elements: 'tetrahedra' }))).toMatchObject({ verdict: 'unsound' });
  expect(thinlyMeshed(block(100, 30, 3, 3, { layers: 4 }))).toBeUndefined();
  expect(thinlyMeshed(block(100, 30, 30, 10))).toBeUndefined();
});

test.each([
  [{ gravity: [0, 0, -9.81] }, /gravity: it is 1000 times the earth's/],
  [{ materials: { steel: { ...MILD_STEEL, density: 7.85e-9 } } }, /lighter than foam/],
  [{ leftOut: [], endTime: 5 }, undefined],
])('a likely slip in the input is no sound run: %#', (slip, reason) => {
  const model = modelOf(smallTube({}, slip));
  const doubt = judgeTrust(model, new HistoryRecorder(model).history).checks.find(({ name }) => name === 'Input');
  expect(doubt).toEqual(reason && { name: 'Input', verdict: 'doubtful', reason: expect.stringMatching(reason) });
});

test("a mesh file's welds and rigid links are held against the run until the scene has its own", () => {
  const content = [
    'GRID,1,,0.,0.,0.',
    'GRID,2,,9.,0.,0.',
    'GRID,3,,0.,9.,0.',
    'CTRIA3,1,1,1,2,3',
    'RBE2,5,1,123,2',
    'MAT1,1,7.',
  ].join('\n');
  const leftOutOf = (keys) => {
    const parts = { sheet: { shape: { type: 'group', mesh: 'm' }, section: shell(1) } };
    const scene = {
      units: 'mm-ms-g',
      materials: { steel: STEEL },
      meshes: { m: { file: 'a.bdf' } },
      parts,
      endTime: 1,
      ...keys,
    };
    return readScene(JSON.stringify(scene), { include: (file) => ({ file, content }) }).leftOut;
  };
  expect([leftOutOf({}), leftOutOf({ leftOut: [] })]).toEqual([['RBE2'], []]);
});

test("a picture's long triangles are refused", () => {
  const corners = [
    [0, 0],
    [4, 0],
    [4, 4],
    [0, 4],
    [0, 0],
  ];
  const facet = (...points) =>
    `facet normal 0 0 0\nouter loop\n${points.map((point) => `vertex ${point.join(' ')}\n`).join('')}endloop\nendfacet\n`;
  const prism = (length) =>
    `solid a\n${corners
      .slice(1)
      .map(
        (b, i) =>
          facet([...corners[i], 0], [...b, 0], [...b, length]) +
          facet([...corners[i], 0], [...b, length], [...corners[i], length]),
      )
      .join('')}endsolid a\n`;
  const scene = JSON.stringify({
    units: 'mm-ms-g',
    materials: { steel: STEEL },
    meshes: { cad: { file: 'a.stl' } },
    parts: { tube: { shape: { type: 'group', mesh: 'cad' }, section: shell(0.2) } },
    rig: { type: 'press', stroke: 1 },
  });
  const build = (length) => buildModel(readScene(scene, { include: (file) => ({ file, content: prism(length) }) }));
  expect(refusal(() => build(60))).toMatch(/parts.tube.shape: 100 % of it is in triangles over 10 times as long/);
  expect(build(6).elementCount).toBe(8);
});

test('a deck that is run without a keyword is unsound, and so is the scene that is made from it', () => {
  const scene = readModel(plateDeck('*AIRBAG_PARTICLE|1'), { file: 'a.k', force: true });
  for (const model of [buildModel(scene), buildModel(readDocument(scene.document))]) {
    const { verdict, checks } = judgeTrust(model, new HistoryRecorder(model).history);
    expect([verdict, checks.at(-1).reason]).toEqual(['unsound', expect.stringMatching(/without \*AIRBAG_PARTICLE/)]);
  }
  expect(modelOf(smallTube()).scene.leftOut).toEqual([]);
});
