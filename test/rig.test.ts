/** Rigs: what they set up, and what they measure on specimens with closed-form answers. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  buildModel,
  checkFit,
  gpuEngine,
  planSweep,
  readParameter,
  readTarget,
  solve,
  solveVariants,
} from '../src/index.ts';
import { freeTravel } from '../src/mesh/platen.ts';
import {
  block,
  expectWithin,
  MILD_STEEL,
  modelOf,
  plate,
  refusal,
  sceneOf,
  shell,
  shipped,
  solid,
  STEEL,
  useGpu,
} from './helpers.ts';

const { gpu, solving, run } = useGpu();

const SQUARE = { type: 'rectangle', width: 60, depth: 60 };
const tubeIn = (rig, shape = {}, part = {}, rest = {}) => ({
  materials: { steel: MILD_STEEL },
  parts: {
    tube: { shape: { type: 'extrusion', profile: SQUARE, length: 120, ...shape }, section: shell(1.5), ...part },
  },
  rig,
  ...rest,
});
const press = (stroke, rest = {}) => ({ type: 'press', stroke, ...rest });

describe('setting up', () => {
  test('a press travels its stroke from rest along any axis, on to a base that holds the far end', () => {
    const turns = fc.constantFrom(
      [
        [0, 0, 0],
        [0, 0, -1],
      ],
      [
        [0, 0, 0],
        [0, 0, 2],
      ],
      [
        [0, 90, 0],
        [-1, 0, 0],
      ],
      [
        [90, 0, 0],
        [0, 1, 0],
      ],
    );
    const place = fc.array(fc.integer({ min: -500, max: 500 }), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(turns, place, fc.integer({ min: 1, max: 100 }), ([rotation, direction], position, stroke) => {
        const model = modelOf(tubeIn(press(stroke, { direction }), { elementSize: 10 }, { rotation, position }));
        const [platen] = model.walls;
        expectWithin(freeTravel(platen, model.scene.endTime), stroke, 1e-9);
        expect(platen.speedCurve[0]).toEqual([0, 0]);
        // The wall of 1.5 mm stays between the plates.
        expect(model.platen).toMatchObject({ touch: expect.closeTo(0, 6), limit: expect.closeTo(118.5, 6) });
        expect(model.held.filter((held) => held === 63)).toHaveLength(24);
        expect(model.warnings).toEqual([]);
      }),
      { seed: 3, numRuns: 12 },
    );
  });

  test('a shape with no size gets elements within the arc that its corners roll over', () => {
    // Wierzbicki and Abramowicz's radius, and Alexander's half fold.
    const arc = (Math.PI / 2) * 0.72 * 60 ** (1 / 3) * 1.5 ** (2 / 3);
    const halfFold = 0.953 * Math.sqrt(50 * 1.5);
    const sizeOf = (shape) => modelOf(tubeIn(press(50), shape)).elementSize;
    expect(arc / sizeOf({})).toBeGreaterThan(1.5);
    expect(arc / sizeOf({})).toBeLessThan(2.5);
    expect(halfFold / sizeOf({ profile: { type: 'circle', diameter: 50 } })).toBeGreaterThan(2.5);
    expect(sizeOf({ profile: { type: 'multi-cell', width: 120, depth: 120, cells: [2, 2] } })).toBeCloseTo(
      sizeOf({}),
      1,
    );
    expect(sizeOf({ elementSize: 10 })).toBeCloseTo(10, 1);
  });

  test.each([
    { type: 'block', width: 200, depth: 100, height: 10 },
    { type: 'cylinder', diameter: 20, innerDiameter: 12, length: 20 },
    { type: 'sphere', diameter: 20 },
  ])('a $type with no size is meshed', (shape) => {
    const model = modelOf({ materials: { steel: STEEL }, parts: { a: { shape, section: solid() } }, rig: press(1) });
    expect(model.elementCount).toBeGreaterThan(200);
    expect(model.elementCount).toBeLessThan(30_000);
  });

  test('a bare tube is a tenth of its wall out of true, unless it asks to be perfect', () => {
    const widest = (shape) => Math.max(...modelOf(tubeIn(press(50), shape)).positions.filter((_, i) => i % 3 < 2));
    expectWithin(widest({}) - 30, 0.15, 0.02);
    expect(widest({ trigger: [] })).toBeCloseTo(30, 9);
  });

  test("the scene's keys for a rig's wall replace the rig's, and the stroke holds", () => {
    const model = buildModel(shipped('steel-square-tube', ['walls.platen.speed=15 m/s', 'walls.base.friction=0.5']));
    expect(model.walls.map(({ speed, friction }) => [speed, friction])).toEqual([
      [15, 0.2],
      [0, 0.5],
    ]);
    expectWithin(freeTravel(model.walls[0], model.scene.endTime), 120, 1e-9);
    expect(refusal(() => shipped('steel-square-tube', ['walls.platten.speed=1']))).toMatch(/Did you mean "platen"/);
  });

  test('a stroke that is longer than the specimen is warned of before the run', () => {
    expect(modelOf(tubeIn(press(150))).warnings).toEqual([expect.stringMatching(/rig.stroke: .*150 mm.*119 mm away/)]);
  });

  test.each([
    [tubeIn(undefined), /endTime: it is missing. Add it, or a rig/],
    [tubeIn({ type: 'press' }), /rig.stroke: it is missing/],
    [tubeIn({ type: 'drop', mass: '1 kg', speed: -10 }), /rig.speed/],
    [tubeIn(press(10, { direction: [1, 0, -1] })), /rig.direction: it is not along an axis/],
    [tubeIn(press(10), {}, { rigid: true }), /no part that can deform/],
    [tubeIn(press(10), {}, {}, { walls: { platen: { speed: -10 } } }), /walls.platen.speed: it would never touch/],
    [tubeIn({ type: 'bend', span: 130, stroke: 10 }), /rig.span: the specimen is only 120 mm long/],
    [tubeIn({ type: 'bend', span: 100, mass: '1 kg' }), /rig.speed: a dropped mass needs it/],
  ])('what cannot be tested is refused: %#', (scene, message) =>
    expect(refusal(() => modelOf(scene))).toMatch(message),
  );

  test('a fit cannot aim at the SEA per crushed length of a beam', () => {
    const scene = sceneOf(tubeIn({ type: 'bend', span: 100, stroke: 5 }, { elementSize: 10 })).document;
    const fit = {
      title: '',
      scene,
      parameters: [readParameter('rig.stroke=1..2', '--fit')],
      targets: [readTarget('sea=1')],
    };
    expect(refusal(() => checkFit(fit))).toMatch(/no SEA per crushed length/);
  });
});

describe('on a foam that crushes at 1 MPa up to three quarters', () => {
  const FOAM = {
    type: 'crushable-foam',
    density: 1e-4,
    youngsModulus: 400,
    curve: [
      [0, 1],
      [0.75, 1.001],
      [0.9, 30],
    ],
    tensionCutoff: 1,
    damping: 0.02,
  };
  /** It crushes at 0.4 kN, so its plateau holds 12 J. */
  const foamIn = (rig, rest = {}) => ({
    materials: { foam: FOAM },
    parts: { foam: { shape: block(20, 20, 40, 10), section: solid({ material: 'foam' }) } },
    contact: false,
    rig,
    ...rest,
  });
  const runs = solving({
    pressed: foamIn(press(20, { slowdown: 0.5 })),
    stopped: foamIn({ type: 'drop', mass: '0.5 kg', speed: 6 }),
    heavy: foamIn({ type: 'drop', mass: '10 kg', speed: 10 }),
    inclined: foamIn({ type: 'drop', mass: '0.2 kg', speed: 6, angle: 10, friction: 0 }),
  });

  test('a press gives the plateau, unfiltered, and the base feels the same', () => {
    const { crush, outcome, trust, impact } = runs.pressed.summary;
    expectWithin(crush.stroke_mm, 20, 0.002);
    expectWithin(crush.meanForce_kN, 0.4, 0.02);
    expectWithin(crush.peakForce_kN, 0.4, 0.05);
    expectWithin(crush.sea_J_per_g, 10, 0.02);
    expectWithin(runs.pressed.history.baseForce_kN.at(-1), 0.4, 0.05);
    expect([crush.filter, outcome, trust.verdict, impact]).toEqual(['none', 'crushed', 'sound', undefined]);
  });

  test('a mass is stopped at the deceleration of that force, and the run ends once it has left', () => {
    const { crush, impact, endTime_ms, outcome, status } = runs.stopped.summary;
    expectWithin(crush.stroke_mm, 9 / 0.4, 0.02);
    expectWithin(impact.meanDeceleration_g, 400 / 0.5 / 9.80665, 0.02);
    // At most the elastic energy, F^2 / 2k, comes back: the foam is damped, and rings on.
    expect(impact.reboundSpeed_m_per_s).toBeGreaterThan(0);
    expect(impact.reboundSpeed_m_per_s).toBeLessThan(Math.sqrt(400 ** 2 / 4e6 / 0.5));
    expect(endTime_ms).toBeLessThan(1.2 * ((0.5 * 6) / 0.4));
    expect([status, outcome, impact.residualSpeed_m_per_s]).toEqual(['finished', 'crushed', 0]);
    expect(runs.stopped.frames.length).toBeGreaterThan(30);
  });

  test('a heavy mass bottoms out, with the speed that the plateau leaves it', () => {
    const { crush, impact, outcome, trust } = runs.heavy.summary;
    expect([outcome, trust.verdict]).toEqual(['bottomed-out', 'doubtful']);
    expectWithin(crush.densificationStroke_mm, 30, 0.05);
    expect(crush.stroke_mm).toBeLessThan(36);
    expectWithin(impact.residualSpeed_m_per_s, Math.sqrt(100 - (2 * 12) / 10), 0.005);
  });

  test('a slippery platen that is inclined pushes sideways by the tangent of its angle', () => {
    const { meanLateralForce_kN, meanForce_kN } = runs.inclined.summary.crush;
    expectWithin(meanLateralForce_kN / meanForce_kN, Math.tan(Math.PI / 18), 0.001);
  });

  test('a drop ends at the same step alone as among others', async () => {
    const alone = await run(foamIn({ type: 'drop', mass: '10 kg', speed: 10 }));
    expect(alone.history).toEqual(runs.heavy.history);
  });

  test('a press that is too fast slows down by itself, alone and in a sweep', async () => {
    const hasty = foamIn(press(20, { slowdown: 0.1 }));
    const slowdowns = [];
    const alone = await solve(gpu, modelOf(hasty), { onSlowdown: ({ scene }) => slowdowns.push(scene.rig.slowdown) });
    expect(slowdowns.length).toBeGreaterThan(0);
    expect(alone.scene.rig.slowdown).toBe(slowdowns.at(-1));
    expect(alone.summary.trust.verdict).toBe('sound');
    expectWithin(alone.summary.crush.peakForce_kN, 0.4, 0.05);

    const study = { title: '', scene: sceneOf(hasty).document, parameters: [readParameter('rig.stroke=20', '--vary')] };
    const results = [];
    await solveVariants(gpuEngine(gpu), study, planSweep(study.parameters), {
      solved: (_, result) => results.push(result),
    });
    expect(results.map(({ run }) => run.summary.crush)).toEqual([alone.summary.crush]);
  });
});

describe('a slow test takes its materials at a slow rate', () => {
  const cubeOf = (metal, rest = { rig: press(0.4, { friction: 0, base: 'free' }) }) => ({
    materials: { steel: { ...STEEL, type: 'plastic', ...metal } },
    parts: { cube: { shape: block(10, 10, 10, 10), section: solid() } },
    contact: false,
    ...rest,
  });
  const cowperSymonds = { yieldStress: 250, cowperSymonds: { rate: '40.4 /s', exponent: 5 } };
  const driven = { walls: { platen: { at: 'cube.top', speed: 1 }, base: { at: 'cube.base' } }, endTime: 0.4 };
  const runs = solving({
    overstress: cubeOf(cowperSymonds),
    table: cubeOf({
      yieldStress: 250,
      rateFactor: [
        ['0 /s', 1],
        ['0.002 /s', 1.4],
        ['1 /s', 3],
      ],
    }),
    stated: cubeOf(cowperSymonds, { ...driven, crush: { quasiStatic: true } }),
    unstated: cubeOf(cowperSymonds, driven),
  });
  /** The cube has grown 4 % wider in area by the end. */
  const stressOf = ({ history }) => (history.force_kN.at(-1) * 1000 * 0.96) / 100;

  test("Cowper and Symonds's term adds nothing to the static curve", () => {
    expectWithin(stressOf(runs.overstress), 250, 0.02);
    expectWithin(stressOf(runs.stated), 250, 0.02);
  });

  test('a table is read at 0.001 /s', () => expectWithin(stressOf(runs.table), 250 * 1.2, 0.03));

  test('a driven wall that says neither keeps its rate, and is doubted', () => {
    expectWithin(stressOf(runs.unstated), 250 * (1 + (104 / 40.4) ** 0.2), 0.03);
    expect(runs.unstated.summary.trust.checks).toContainEqual(
      expect.objectContaining({ name: 'Rate law', verdict: 'doubtful' }),
    );
  });
});

test('an elastic strip on rollers has the stiffness and the moment of beam theory, and no SEA per crushed length', async () => {
  const { summary } = await run({
    materials: { steel: { ...STEEL, poissonsRatio: 0 } },
    parts: { strip: { shape: plate(70, 5, 5), section: shell(4) } },
    rig: { type: 'bend', span: 60, stroke: 0.2, friction: 0 },
    contact: false,
  });
  const flexibility = 60 ** 3 / (48 * 210000 * ((5 * 4 ** 3) / 12)) + 60 / (4 * (5 / 6) * 105000 * 20);
  expectWithin(summary.bending.stiffness_kN_per_mm, 1 / flexibility / 1000, 0.05);
  expectWithin(summary.bending.peakMoment_Nm, ((0.2 / flexibility) * 60) / 4 / 1000, 0.03);
  expect([summary.crush.sea_J_per_g, summary.outcome]).toEqual([null, 'intact']);
});
