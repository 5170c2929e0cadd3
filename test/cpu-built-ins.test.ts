/** The built-in functions that the processor's backend writes itself, against the accuracy that WGSL's specification asks. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mainWith, runKernel, useCpu } from './cpu-helpers.ts';

const gpu = useCpu({ threads: 1 });
const COUNT = 4096;

const ulp = (x: number) => 2 ** (Math.max(Math.floor(Math.log2(Math.abs(x))), -126) - 23);
const ulps = (count: number) => (exact: number) => count * ulp(exact);
const absolute = (error: number) => () => error;
const evenly = (low: number, high: number) => fc.nat(1e6).map((n) => low + ((high - low) * n) / 1e6);
const widely = (low: number, high: number) => evenly(Math.log(low), Math.log(high)).map(Math.exp);
const eitherSign = (sizes) => fc.tuple(sizes, fc.boolean()).map(([size, isNegative]) => (isNegative ? -size : size));

const logError = (exact: number, x: number) => (x >= 0.5 && x <= 2 ? 2 ** -21 : 3 * ulp(exact));
const expError = (exact: number, x: number) => (3 + 2 * Math.abs(x)) * ulp(exact);
/** Where the specification derives a bound from other functions, this tighter one stands for it. */
const FEW = ulps(8);

/** The exact function, the largest error, and where its arguments lie. */
const FUNCTIONS = {
  exp: [Math.exp, expError, evenly(-87, 88.7)],
  exp2: [(x) => 2 ** x, expError, evenly(-126, 127.9)],
  log: [Math.log, logError, fc.oneof(widely(1e-37, 1e38), evenly(0.5, 2))],
  log2: [Math.log2, logError, fc.oneof(widely(1e-37, 1e38), evenly(0.5, 2))],
  pow: [Math.pow, (exact, x, y) => expError(exact, y * Math.log2(x)) * 2, widely(1e-6, 1e6), evenly(-5, 5)],
  inverseSqrt: [(x) => x ** -0.5, ulps(2), widely(1e-37, 1e38)],
  // The specification asks for only 2^-11, and only within half a turn.
  sin: [Math.sin, absolute(2 ** -22), evenly(-1000, 1000)],
  cos: [Math.cos, absolute(2 ** -22), evenly(-1000, 1000)],
  tan: [Math.tan, FEW, evenly(-1.5, 1.5)],
  atan: [Math.atan, FEW, eitherSign(widely(1e-10, 1e10))],
  atan2: [Math.atan2, FEW, eitherSign(widely(1e-5, 1e5)), eitherSign(widely(1e-5, 1e5))],
  asin: [Math.asin, FEW, evenly(-1, 1)],
  acos: [Math.acos, FEW, evenly(-1, 1)],
  sinh: [Math.sinh, FEW, eitherSign(widely(1e-6, 80))],
  cosh: [Math.cosh, FEW, evenly(-80, 80)],
  tanh: [Math.tanh, FEW, eitherSign(widely(1e-6, 1e3))],
  asinh: [Math.asinh, ulps(32), eitherSign(widely(1e-6, 1e6))],
  radians: [(x) => (x * Math.PI) / 180, ulps(2), evenly(-720, 720)],
  degrees: [(x) => (x * 180) / Math.PI, ulps(2), evenly(-7, 7)],
  fract: [(x) => x - Math.floor(x), absolute(2 ** -24), evenly(-9, 9)],
  sign: [Math.sign, absolute(0), fc.integer({ min: -2, max: 2 })],
  round: [
    (x) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x)),
    absolute(0),
    fc.integer({ min: -20, max: 20 }).map((n) => n / 4),
  ],
  step: [(edge, x) => Number(edge <= x), absolute(0), fc.nat(3), fc.nat(3)],
  clamp: [(x, low, high) => Math.min(Math.max(x, low), high), absolute(0), evenly(-3, 3), evenly(-2, 0), evenly(0, 2)],
  mix: [(a, b, t) => a * (1 - t) + b * t, absolute(2 ** -22), evenly(-1, 1), evenly(-1, 1), evenly(0, 1)],
  smoothstep: [
    (low, high, x) => {
      const t = Math.min(Math.max((x - low) / (high - low), 0), 1);
      return t * t * (3 - 2 * t);
    },
    absolute(2 ** -21),
    evenly(-2, -1),
    evenly(1, 2),
    evenly(-3, 3),
  ],
};

async function evaluate(name: string, rows: number[][]): Promise<number[]> {
  const given = rows[0].map((_, place) => `bitcast<f32>(tables[${rows[0].length}u * i + ${place}u])`);
  const input = [...new Uint32Array(Float32Array.from(rows.flat()).buffer)];
  const options = { input, words: rows.length, groups: rows.length };
  const words = await runKernel(gpu, mainWith(`state[i] = bitcast<u32>(${name}(${given}));`, 1), options);
  return [...new Float32Array(words.buffer)];
}

test.each(Object.keys(FUNCTIONS))('%s', async (name) => {
  const [exactly, allowed, ...domains] = FUNCTIONS[name];
  const rows = fc
    .sample(fc.tuple(...domains), { seed: 1, numRuns: COUNT, unbiased: true })
    .map((row) => row.map(Math.fround));
  const results = await evaluate(name, rows);
  const wrong = rows.filter((row, i) => !(Math.abs(results[i] - exactly(...row)) <= allowed(exactly(...row), ...row)));
  expect(wrong.slice(0, 5)).toEqual([]);
});

test('the ends of their ranges are as on a GPU', async () => {
  expect(await evaluate('exp', [[0], [-200], [-1e30], [200]])).toEqual([1, 0, 0, Infinity]);
  expect(
    await evaluate('pow', [
      [0, 0.01],
      [0, 3],
      [1, 1e9],
      [7, 0],
    ]),
  ).toEqual([0, 0, 1, 1]);
  expect(await evaluate('log', [[1]])).toEqual([0]);
  expect(
    await evaluate('atan2', [
      [0, 0],
      [0, -1],
    ]),
  ).toEqual([0, Math.fround(Math.PI)]);
});

test('firstTrailingBit', async () => {
  const input = [0, ...Array.from({ length: 32 }, (_, bit) => (0xa5a5a5a5 << bit) >>> 0)];
  const found = await runKernel(gpu, mainWith('state[i] = firstTrailingBit(tables[i]);', 33), { input, words: 33 });
  expect([...found]).toEqual(input.map((_, i) => (i - 1) >>> 0));
});

test('vectors and matrices', async () => {
  const body = `
    let m = mat3x3f(2, 0, 1, 1, 3, 0, 0, 1, 4) * f32(tables[0]);
    let v = vec3f(1, 2, 2) * f32(tables[0]);
    let results = array(
      m * v, v * m, transpose(m)[0], (m * m)[2], cross(v, m[0]), 3 * normalize(v), reflect(v, vec3f(0, 1, 0)),
      vec3f(determinant(m), length(v), distance(v, vec3f(1, -1, 6))),
    );
    state[i] = bitcast<u32>(results[i / 3u][i % 3u]);`;
  const words = await runKernel(gpu, mainWith(body, 24), { input: [1], words: 24 });
  const expected = [
    [4, 8, 9],
    [4, 7, 10],
    [2, 1, 0],
    [1, 7, 16],
    [2, 3, -4],
    [1, 2, 2],
    [1, -2, 2],
    [25, 3, 5],
  ];
  expect([...new Float32Array(words.buffer)]).toEqual(expected.flat().map((x) => expect.closeTo(x, 5)));
});
