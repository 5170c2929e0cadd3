import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bestTradeOffs, checkVariants, planSweep, readParameter, solveVariants, SweepTable } from '../src/index.ts';
import { splitList } from '../src/study/parameters.ts';
import { refusal } from './helpers.ts';
import { fakeEngine, studyOf, THICKNESS, YIELD } from './study-helpers.ts';

const SEEDED = { seed: 7, numRuns: 100 };
const plan = (vary, sampling?) => planSweep(studyOf(...vary).parameters, sampling);
const levels = (text) => plan([text]).map(({ values }) => values[0]);

test.each([
  ['a=1 mm, 1.5 mm,1 mm', ['1 mm', '1.5 mm']],
  ['a=1mm..2mm:3', ['1 mm', '1.5 mm', '2 mm']],
  ['a=1 mm..0.2 cm:2', ['1 mm', '2 mm']],
  ['a=-1..1 m/s', ['-1 m/s', '-0.5 m/s', '0 m/s', '0.5 m/s', '1 m/s']],
  ['a=300 K..100 °C:2', ['300 K', '373.15 K']],
  ['a=20 °C..373.15 K:2', ['20 °C', '100 °C']],
  ['a=../a.msh,..\\b.msh', ['../a.msh', '..\\b.msh']],
  ['a=1e3..2e3:2', ['1000', '2000']],
  ['a=.1...3:3', ['0.1', '0.2', '0.3']],
  ['a=steel,[0,90]s,{"b":"},"}', ['steel', '[0,90]s', '{"b":"},"}']],
  ['parts.tube.section.points=2..4:9', ['2', '3', '4']],
])('%s', (text, values) => expect(levels(text)).toEqual(values));

test.each([
  ['a', /not PATH=VALUES/],
  ['a=1,,2', /a value is missing/],
  ['a=[1,2', /not closed/],
  ['a=2..1', /does not rise/],
  ['a=1..', /not a range/],
  ['a=0...5', /not a range/],
  ['a=1..2:1', /2 values or more/],
  ['a=1 mm..2 s', /do not measure the same/],
  ['a=1..2:99999999999', /99,999,999,999 variants, and the most is 10,000/],
])('%s is refused', (text, message) => expect(refusal(() => levels(text))).toMatch(message));

test('a list of any JSON values splits back into them', () => {
  const lists = fc.array(fc.json({ maxDepth: 2 }), { minLength: 1 });
  fc.assert(
    fc.property(lists, (items) => void expect(splitList(items.join(' , '))).toEqual(items)),
    SEEDED,
  );
});

test('a range gives back its ends, however they are written', () => {
  const end = fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((value) => Number(value.toPrecision(6)) || 0);
  const check = (a, b, unit) => {
    fc.pre(a < b);
    expect(readParameter(`a=${a}${unit}..${b} ${unit}`).span).toMatchObject({ low: a, high: b, unit });
  };
  fc.assert(fc.property(end, end, fc.constantFrom('', 'mm', 'kg/m3', '/s'), check), { ...SEEDED, numRuns: 40 });
});

test('a grid has every combination, named by the shortest paths that differ', () => {
  expect(plan(['a.x.size=1,2', 'a.y.size=3', 'b.velocity.2=4,5']).map(({ name }) => name)).toEqual(
    [1, 2].flatMap((x) => [4, 5].map((z) => `x.size ${x}, y.size 3, velocity.2 ${z}`)),
  );
});

test('a hypercube has one point in each slice of each range, and follows its seed', () => {
  const points = (seed) => plan(['a=0..8', 'b=10..18', 'c=x,y'], { samples: 8, seed }).map(({ values }) => values);
  const slices = (axis) => points(3).map((values) => Math.floor(values[axis]) % 10);
  for (const axis of [0, 1]) expect(slices(axis).sort()).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  expect(slices(0)).not.toEqual(slices(1));
  expect(points(3).filter((values) => values[2] === 'x')).toHaveLength(4);
  expect(points(3)).toEqual(points(3));
  expect(points(3)).not.toEqual(points(4));
});

test.each([
  [['parts.tube.section.thicknes=1,2'], /Did you mean "thickness"/],
  [['parts.tub.section.thickness=1,2'], /Did you mean "tube"/],
  [['materials.stel={}'], /Did you mean "steel"/],
  [[`${THICKNESS}=-1,-2`], /No variant can be run.*not above 0/],
  [[`${THICKNESS}=1`, `${THICKNESS}=2`], /given twice/],
])('%s is bad input before any solve', (vary, message) =>
  expect(refusal(() => checkVariants(studyOf(...vary), plan(vary)))).toMatch(message),
);

test('the best trade-offs are the sound designs that no other beats', () => {
  const figure = fc.integer({ min: 1, max: 6 });
  const design = fc.record({ sea: figure, peak: figure, fault: fc.constantFrom(undefined, undefined, 'diverged') });
  const beats = (a, b) => !a.fault && a.sea >= b.sea && a.peak <= b.peak && (a.sea > b.sea || a.peak < b.peak);
  const check = (all) => {
    const best = bestTradeOffs(all);
    for (const one of all) expect(best.includes(one)).toBe(!one.fault && !all.some((other) => beats(other, one)));
  };
  fc.assert(fc.property(fc.array(design), check), SEEDED);
});

async function sweep(engine, ...vary) {
  const [study, rows, runs] = [studyOf(...vary), [], []];
  await solveVariants(engine, study, plan(vary), {
    solved(variant, { status, cause, run }) {
      rows[variant.number - 1] = { ...variant, status, cause, summary: run?.summary };
      runs[variant.number - 1] = run;
    },
  });
  const table = new SweepTable(study, rows);
  return { variants: table.json.variants, files: () => table.files(({ number }) => runs[number - 1]) };
}

test.each([
  [{ software: false }, [64, 6]],
  [{ software: true }, [...Array(8).fill(8), 6]],
  [{ software: false, room: 20 }, [16, 16, 16, 16, 6]],
])('batches on %o', async (options, sizes) => {
  const engine = fakeEngine(() => ({ force: 1 }), options);
  const { variants } = await sweep(engine, `${THICKNESS}=1..2:70`);
  expect(engine.batches).toEqual(sizes);
  expect(variants.filter(({ status }) => status === 'finished')).toHaveLength(70);
});

test('failed variants are rows with their cause and never best, and text stays text', async () => {
  const stop = { status: 'diverged', message: 'It blew up.' };
  const engine = fakeEngine(({ stress }) => ({ force: stress / 10, ...(stress === 300 && { stop }) }));
  const { variants, files } = await sweep(engine, `${YIELD}=100,=<b>,300`, `${THICKNESS}=1,2`);
  expect(variants.map(({ status, best }) => `${status} ${best}`)).toEqual([
    'finished true',
    'finished false',
    'invalid false',
    'invalid false',
    'diverged false',
    'diverged false',
  ]);
  expect(variants[2].cause).toMatch(/yieldStress: "=<b>" does not start with a number/);
  const written = files();
  expect(written['sweep.csv']).toMatch(/^1,100,1,finished,10,10,10,10,100,1,15\.92/m);
  expect(written['sweep.csv']).toContain(`3,"'=<b>",1,invalid`);
  expect(written['report.html']).toContain('=&#60;b&#62;');
  expect(written['trade-offs.svg'].match(/class="best"/g)).toHaveLength(1);
});
