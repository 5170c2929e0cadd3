/** Ties, welds, nodal rigid bodies, loads and round walls. */
import { describe, expect, test } from 'vitest';
import { historyCsv, readRunFile, writeRunFile } from '../src/index.ts';
import {
  block,
  expectWithin,
  last,
  meanBetween,
  modelOf,
  plate,
  pointMass,
  refusal,
  shell,
  solid,
  STEEL,
  useGpu,
} from './helpers.ts';

const { solving } = useGpu();
const { youngsModulus: E, density } = STEEL;
const materials = { steel: { ...STEEL, poissonsRatio: 0 } };
const sheet = (shape, position, rest = {}) => ({ shape, section: shell(1, { points: 2 }), position, ...rest });
const settled = { relaxation: { tolerance: 1e-5, mostSteps: 4000 }, contact: false, endTime: 0.005 };

describe('under a steady load', () => {
  const strip = (rest, outer = sheet(plate(10, 6, 2), [15, 0, 0])) => ({
    materials,
    parts: { inner: sheet(plate(12, 6, 3), [6, 0, 0]), outer },
    supports: [{ nodes: 'inner.left', fix: 'all' }],
    loads: [{ type: 'force', nodes: 'outer.right', force: [0, 0, -1] }],
    probes: {
      root: { type: 'reaction', nodes: 'inner.left' },
      cut: { type: 'section', at: [6, 0, 0], normal: [1, 0, 0] },
      tip: { type: 'motion', nodes: 'outer.right' },
    },
    ...settled,
    ...rest,
  });
  const runs = solving({
    stacked: {
      materials,
      parts: {
        lower: { shape: block(4, 4, 8, 4), section: solid() },
        upper: { shape: block(4, 4, 8, 2), section: solid(), position: [0, 0, 8] },
      },
      ties: [{ nodes: 'upper.base', to: 'lower' }],
      supports: [{ nodes: 'lower.base', fix: 'z' }],
      symmetry: [{ normal: 'x', at: -2 }],
      loads: [{ type: 'pressure', nodes: 'upper.top', pressure: -100 }],
      probes: { top: { type: 'motion', nodes: 'upper.top' } },
      ...settled,
    },
    // The outer strip overlaps the inner, and lies a thickness above it.
    lapped: strip({ ties: [{ nodes: 'outer.left', to: 'inner' }] }, sheet(plate(10, 6, 2), [15, 0, 1])),
    linked: strip(
      { rigidBodies: { link: { nodes: ['inner.right', 'outer.left'] } } },
      sheet(plate(6, 6, 2), [17, 0, 0]),
    ),
    vessel: {
      materials,
      parts: {
        wall: { shape: plate(10, 2, 0.5), section: { type: 'axisymmetric', material: 'steel' }, position: [15, 0, 0] },
      },
      loads: [{ type: 'pressure', nodes: 'wall.left', pressure: 30 }],
      probes: { bore: { type: 'motion', nodes: 'wall.left' } },
      ...settled,
    },
    hanging: {
      materials,
      parts: { bar: { shape: block(2, 2, 20, 2), section: solid() } },
      supports: [{ nodes: 'bar.top', fix: 'all' }],
      masses: [{ nodes: 'bar.base', mass: 3 }],
      loads: [{ type: 'acceleration', acceleration: [0, 0, -2] }],
      probes: { top: { type: 'reaction', nodes: 'bar.top' }, end: { type: 'motion', nodes: 'bar.base' } },
      ...settled,
    },
  });

  test('tied blocks with different meshes stretch as one', () =>
    expectWithin(last(runs.stacked, 'top.uz_mm'), (100 * 16) / E, 0.01));

  test.each(['lapped', 'linked'])('a %s strip passes on the force and its moment', (name) => {
    expectWithin(last(runs[name], 'root.fz_kN'), 0.001, 0.01);
    expectWithin(last(runs[name], 'cut.fz_kN'), -0.001, 0.01);
    expectWithin(last(runs[name], 'cut.my_Nm'), 0.014, 0.01);
  });

  test('the lapped strip bends as one', () =>
    expectWithin(-last(runs.lapped, 'tip.uz_mm'), 20 ** 3 / (3 * E * 0.5), 0.03));
  test("a thick tube swells by Lame's formula", () =>
    expectWithin(last(runs.vessel, 'bore.ux_mm'), (30 * 10 * 500) / (300 * E), 0.01));

  test('a bar bears its own weight and an added mass', () => {
    const own = 80 * density;
    expectWithin(last(runs.hanging, 'top.fz_kN'), (2 * (own + 3)) / 1000, 0.005);
    expectWithin(-last(runs.hanging, 'end.uz_mm'), (2 * (own / 2 + 3) * 20) / (4 * E), 0.005);
  });

  test('the probes go into the CSV and the run file', () => {
    expect(historyCsv(runs.hanging).split('\n')[0]).toMatch(
      /,external_J,top.fx_kN,top.fy_kN,top.fz_kN,end.ux_mm,.*,end.az_m_per_s2,lateralForce1_kN,lateralForce2_kN$/,
    );
    const copy = readRunFile(writeRunFile(runs.hanging));
    expect(copy.history.probes['top.fz_kN']).toEqual(runs.hanging.history.probes['top.fz_kN']);
    expect([copy.geometry.kinds, copy.geometry.connectivity]).toEqual([
      runs.hanging.geometry.kinds,
      runs.hanging.geometry.connectivity,
    ]);
  });
});

describe('a weld', () => {
  const [NORMAL, SHEAR] = [300, 500];
  const pulled = (velocity) => ({
    materials,
    parts: { lower: sheet(plate(12, 12, 4), [0, 0, 0]), upper: sheet(plate(10, 10, 5), [0, 0, 1]) },
    welds: { spot: { between: ['lower', 'upper'], at: [[0.7, -0.4, 0.5]], normalForce: NORMAL, shearForce: SHEAR } },
    supports: [{ nodes: 'lower', fix: 'all' }],
    motions: [
      {
        nodes: 'upper',
        velocity,
        angularVelocity: [0, 0, 0],
        curve: [
          [0, 0],
          [0.01, 1],
        ],
      },
    ],
    crush: { force: 'supports', filter: 'none' },
    contact: false,
    endTime: 0.3,
  });
  const runs = solving({
    apart: pulled([0, 0, 0.1]),
    along: pulled([0.1, 0, 0]),
    askew: pulled([0.08, 0, 0.08]),
    pressed: pulled([0, 0, -0.1]),
  });
  const peak = (name) => 1000 * runs[name].summary.crush.rawPeakForce_kN;

  test('breaks at its stated pull', () => expectWithin(peak('apart'), NORMAL, 0.01));
  test('breaks at its stated shear', () => expectWithin(peak('along'), SHEAR, 0.01));
  test('breaks on the ellipse between them', () =>
    expectWithin(peak('askew'), Math.SQRT2 / Math.hypot(1 / NORMAL, 1 / SHEAR), 0.01));
  test('carries nothing afterwards', () => {
    expect(runs.apart.summary.parts.at(-1)).toMatchObject({ name: 'spot', erodedElements: 1 });
    expect(Math.abs(last(runs.apart, 'force_kN'))).toBeLessThan(1e-6);
  });
  test('does not break in compression', () => expect(peak('pressed')).toBeGreaterThan(2 * NORMAL));

  test('must lie on both parts', () =>
    expect(
      refusal(() =>
        modelOf({ ...pulled([0, 0, 1]), welds: { spot: { between: ['lower', 'upper'], at: [[0, 0, 9]] } } }),
      ),
    ).toMatch(/welds.spot.at.0: the weld at \[0, 0, 9\] is not on a face of "lower"/));
});

describe('a round wall', () => {
  const thrown = (shape, rest = {}) => ({
    materials,
    parts: { ball: pointMass(10, [6, 0, 12], { velocity: [0, 0, -5] }) },
    walls: { pole: { shape, at: [0, 0, 0], direction: [0, 0, 1], ...rest } },
    probes: { pole: { type: 'wall', wall: 'pole' } },
    longestStep: 0.002,
    endTime: 1.2,
  });
  const runs = solving({
    sphere: thrown({ type: 'sphere', diameter: 20 }),
    cylinder: thrown({ type: 'cylinder', diameter: 20, axis: [1, 0, 0] }),
    ramped: {
      ...thrown(
        { type: 'sphere', diameter: 20 },
        {
          at: 'ball',
          speed: 4,
          curve: [
            [0, 0],
            [1, 1],
          ],
        },
      ),
      parts: { ball: pointMass(10, [0, 0, 0]) },
    },
    unfelt: {
      ...thrown({ type: 'sphere', diameter: 20 }, { nodes: 'other' }),
      parts: { ball: thrown().parts.ball, other: pointMass(1, [50, 0, 0]) },
    },
  });
  const velocityOf = (name) => runs[name].summary.parts[0].velocity_m_per_s;

  test('turns a mass along its tangent', () => {
    // It meets the sphere at (6, 0, 8), and keeps 3 m/s of its speed.
    expect(velocityOf('sphere')).toEqual([2.4, 0, -1.8].map((speed) => expect.closeTo(speed, 1)));
    expectWithin(1.2 * meanBetween(runs.sphere, 'pole.force_kN', 0, 1.2), (10 * 3.2) / 1000, 0.02);
  });
  test('has no ends if it is a cylinder', () =>
    expect(runs.cylinder.summary.parts[0].bounds_mm[0]).toEqual([6, 0, 10].map((x) => expect.closeTo(x, 3))));
  test('follows a speed curve, and its work is put in', () => {
    expectWithin(last(runs.ramped, 'pole.travel_mm'), 2 + 4 * (last(runs.ramped, 'time_ms') - 1), 1e-3);
    expectWithin(1000 * last(runs.ramped, 'external_J'), 80, 0.01);
  });
  test('meets only its own nodes', () => expect(velocityOf('unfelt')).toEqual([0, 0, -5]));
});
