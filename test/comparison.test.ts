import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { analyseCrush } from '../src/index.ts';
import { range } from '../src/mesh/vector.ts';
import { comparisonCharts, thinned } from '../src/report/charts.ts';
import { compare, describeRow } from '../src/report/comparison.ts';
import { curvesCsv, tableCsv } from '../src/report/csv.ts';
import { describeDifference, findDifferences } from '../src/report/differences.ts';
import { reportHtml } from '../src/report/html.ts';
import { chartSvg } from '../src/report/svg.ts';
import { changeOf, columnsOf } from '../src/report/table.ts';
import { traceOfTest } from '../src/report/trace.ts';
import { judgeTrust } from '../src/results/verdict/trust.ts';
import { expectWithin, modelOf, shell, smallTube } from './helpers.ts';

const SPECIMEN = { length: 100, massWithin: [0, 200] };
/** A force of 2 kN for each mm, so the energy is the stroke squared. */
const ramp = (more = {}, name = 'ramp') =>
  traceOfTest(
    { name, displacement_mm: range(0, 41), force_kN: range(0, 41, 2), mass_g: 200, length_mm: 100, notes: [], ...more },
    { name, colour: '#000000' },
  );

test('a window takes its figures from the stroke inside it alone', () => {
  const [{ crush, cautions }] = compare([ramp()], { from: 10, to: 30, filter: 'none' }).rows;
  expect(crush).toMatchObject({ stroke_mm: 20, energy_J: 800, meanForce_kN: 40, peakForce_kN: 60, sea_J_per_g: 20 });
  expect(crush.seaWholeMass_J_per_g).toBe(4);
  expect(cautions).toEqual([]);
});

test('a window between two far readings takes the straight line through them', () => {
  const sparse = ramp({ displacement_mm: [0, 1, 41], force_kN: [0, 40, 0] });
  const [{ crush }] = compare([sparse], { from: 11, to: 21 }).rows;
  expect(crush).toMatchObject({ peakForce_kN: 30, meanForce_kN: 25, energy_J: 250 });
});

test('a curve that is too short for the window says so', () => {
  expect(compare([ramp()], { to: 50, filter: 'none' }).rows[0].cautions).toEqual(['reaches only 40 mm']);
  expect(compare([ramp()], { from: 45, filter: 'none' }).rows[0]).toMatchObject({
    cautions: ['ends before the window'],
    crush: { energy_J: 0, peakForce_kN: 0 },
  });
});

test('the energies of two windows add up to that of both, whatever the curve', () => {
  const step = fc.tuple(fc.double({ min: -0.5, max: 2, noNaN: true }), fc.double({ min: 1, max: 50, noNaN: true }));
  const property = fc.property(
    fc.array(step, { minLength: 3 }),
    fc.double({ min: 0.1, max: 9, noNaN: true }),
    (steps, cut) => {
      let position = 0;
      const history = {
        time_ms: [],
        displacement_mm: [0, ...steps.map(([move]) => (position += move))],
        force_kN: [0, ...steps.map(([, force]) => force)],
      };
      const energy = (window) => analyseCrush(history, SPECIMEN, 'none', { window, readings: true }).metrics.energy_J;
      expect(energy({ to: cut }) + energy({ from: cut })).toBeCloseTo(energy({}), 8);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 200 });
});

test("a test's stroke starts where the load rises out of its noise, and ends before it unloads", () => {
  const displacement_mm = [...range(0, 31), 29, 28];
  const force_kN = [...range(0, 31).map((x) => (x <= 10 ? 0.03 * (x % 2) : 10)), 5, 0];
  const { crush } = compare([ramp({ displacement_mm, force_kN })]).rows[0];
  expect(crush.stroke_mm).toBe(20);
  expectWithin(crush.energy_J, 195, 0.002);
});

test('a slow test is not filtered, and a fast one is', () => {
  const force_kN = range(0, 41).map((i) => 10 + 5 * (-1) ** i);
  const [slow, fast] = compare([1000, 0.05].map((step) => ramp({ force_kN, time_ms: range(0, 41, step) }))).rows;
  expect(slow.crush).toMatchObject({ filter: 'none', peakForce_kN: 15 });
  expect(fast.crush).toMatchObject({ filter: 'CFC 600', rawPeakForce_kN: 15 });
  expectWithin(fast.crush.peakForce_kN, 10, 0.04);
});

test('a test has only the SEA that its specimen allows, and changes are from the baseline', () => {
  const traces = [ramp({ mass_g: undefined }), ramp({ length_mm: undefined }), ramp({ force_kN: range(0, 41, 3) })];
  const comparison = compare(traces, { filter: 'none' }, traces[1]);
  const seas = comparison.rows.map(({ crush }) => [crush.sea_J_per_g, crush.seaWholeMass_J_per_g]);
  expect(seas).toEqual([
    [null, null],
    [null, 8],
    [30, 12],
  ]);
  expect(describeRow(comparison.rows[0])).toBe('test · no mass, so no SEA');
  expect(comparisonCharts(comparison).sea.lines).toHaveLength(1);
  const mean = columnsOf(comparison).find(({ label }) => label === 'Mean');
  expect(comparison.rows.map((row) => changeOf(comparison, row, mean))).toEqual([0, null, 0.5]);
});

test('scenes differ by what they mean, not by how it is written', () => {
  const base = { units: 'mm-ms-g', ...smallTube() };
  const from = (part, scene = {}) =>
    findDifferences(base, { units: 'mm-ms-g', ...smallTube(part, scene) }).map((one) => describeDifference(one, true));
  expect(from({ section: shell('0.001 m', { points: 3, hourglass: 0.1 }) }, { title: 'Other' })).toEqual([]);
  expect(from({ section: shell('2 mm', { points: 3, hourglass: 0.05 }) }, { contact: false })).toEqual([
    'parts.tube.section.thickness 2 mm, not 1',
    'parts.tube.section.hourglass 0.05, not 0.1',
    'without contact',
  ]);
  expect(from({}, { supports: [{ nodes: 'tube.top', fix: 'all' }] })).toEqual([
    'supports.0.nodes tube.top, not tube.base',
  ]);
});

test('any name stays text in the CSV, the SVG and the report', () => {
  const risky = fc.constantFrom('=', '+', '-', '@', '<b>', '"', ',', '\n', '\t', '\r', '&', '\0', '1', ' ', '</title>');
  const property = fc.property(fc.string({ unit: risky, minLength: 1 }), (name) => {
    const comparison = compare([ramp({ notes: [name] }, name)]);
    for (const csv of [tableCsv(comparison), curvesCsv(comparison)]) {
      const [[cell]] = Papa.parse(csv, { newline: '\n', delimiter: ',' }).data.slice(1);
      expect([name, `'${name}`]).toContain(cell);
      expect(cell).not.toMatch(/^\s*[=+\-@]/);
    }
    const tags = (text) => text.match(/<[^\s>]*/g);
    expect(tags(reportHtml(comparison))).toEqual(tags(reportHtml(compare([ramp({ notes: ['x'] })]))));
    expect(chartSvg(comparisonCharts(comparison).force).text).not.toMatch(/\0|&(?!#)/);
  });
  fc.assert(property, { seed: 4, numRuns: 60 });
});

test('thinning a long line keeps its spikes and its ends', () => {
  const line = { x: range(0, 100_000), y: range(0, 100_000).map((i) => (i === 31_234 ? 9 : i === 77_777 ? -9 : 0)) };
  const kept = thinned(line, [0, 1e5], 300);
  expect(kept.length).toBeLessThan(610);
  expect(kept).toEqual(expect.arrayContaining([0, 31_234, 77_777, 99_999]));
});

test.each([
  ['sound', undefined, {}, {}],
  ['doubtful', 'Energy error', { external_J: [0, 48.5, 97] }, {}],
  ['unsound', 'Hourglass energy', { hourglass_J: [0, 15, 30], external_J: [0, 65, 130] }, {}],
  ['unsound', 'Contact energy', { contact_J: [0, -20, -20], external_J: [0, 30, 80] }, {}],
  ['doubtful', 'Added mass', {}, { addedMassShare: 0.07, quasiStatic: false }],
  ['unsound', 'Inertia', { kinetic_J: [0, 30, 30], external_J: [0, 80, 130] }, {}],
  ['sound', undefined, { kinetic_J: [0, 30, 30], external_J: [0, 80, 130] }, { quasiStatic: false }],
  ['unsound', 'Ended early', {}, { stop: { status: 'diverged', message: 'It diverged.' } }],
])('the verdict is %s, for %s', (verdict, cause, ledger, facts) => {
  const none = [0, 0, 0];
  const history = {
    displacement_mm: [0, 5, 10],
    force_kN: [0, 10, 10],
    ...{ time_ms: [0, 1, 2], internal_J: [0, 50, 100], external_J: [0, 50, 100] },
    ...{ kinetic_J: none, hourglass_J: none, contact_J: none, damping_J: none, eroded_J: none, ...ledger },
  };
  const { quasiStatic = true, ...findings } = facts;
  const model = modelOf(smallTube({}, { crush: { quasiStatic } }));
  const analysis = analyseCrush(history, model.gauge.specimen);
  const trust = judgeTrust(model, history, { analysis, addedMassShare: 0, crossed: [], ...findings });
  expect(trust.verdict).toBe(verdict);
  expect(trust.checks.filter((check) => check.verdict !== 'sound').map(({ name }) => name)).toEqual(
    cause ? [cause] : [],
  );
});
