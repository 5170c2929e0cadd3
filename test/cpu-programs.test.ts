/** Random programs give the same words as WGSL on the processor and as JavaScript. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../src/mesh/vector.ts';
import { mainWith, runKernel, useCpu } from './cpu-helpers.ts';

const plain = useCpu({ threads: 2 });
const checked = useCpu({ threads: 1, isChecked: true });

/** The same text in both languages. */
const both = (write, ...parts) => ({
  wgsl: write(...parts.map(({ wgsl }) => wgsl)),
  js: write(...parts.map(({ js }) => js)),
});
const word = (wgsl, js = wgsl) => ({ wgsl, js });

const INPUT = range(0, 16).map((i) => Math.imul(i + 1, 2654435761) >>> 20);
// `i` differs between lanes, and `same` does not.
const variable = fc.constantFrom('a', 'b', 'c').map((name) => word(name));
const leaf = fc.oneof(
  variable,
  fc.constantFrom(word('i'), word('same')),
  fc.nat(9).map((n) => word(`opaque(${n}u)`, `${n}`)),
);

const OPERATORS = ['+', '-', '&', '|', '^'];
const { expression } = fc.letrec((tie) => {
  const pair = fc.tuple(tie('expression'), tie('expression'));
  return {
    expression: fc.oneof(
      { maxDepth: 2 },
      leaf,
      fc
        .tuple(pair, fc.constantFrom(...OPERATORS))
        .map(([[x, y], sign]) => word(`(${x.wgsl} ${sign} ${y.wgsl})`, `((${x.js} ${sign} ${y.js}) >>> 0)`)),
      pair.map(([x, y]) => word(`(${x.wgsl} * ${y.wgsl})`, `(Math.imul(${x.js}, ${y.js}) >>> 0)`)),
      pair.map(([x, y]) => word(`(${x.wgsl} >> (${y.wgsl} & 7u))`, `(${x.js} >>> (${y.js} & 7))`)),
      pair.map(([x, y]) => word(`(${x.wgsl} % (${y.wgsl} | 1u))`, `(${x.js} % ((${y.js} | 1) >>> 0))`)),
      tie('expression').map((x) => word(`tables[${x.wgsl} & 15u]`, `tables[${x.js} & 15]`)),
      tie('expression').map((x) => word(`list[${x.wgsl} & 3u]`, `list[${x.js} & 3]`)),
    ),
  };
});
const comparison = fc.tuple(expression, expression).map(([x, y]) => both((x, y) => `(${x} & 3) < (${y} & 3)`, x, y));
const condition = fc.oneof(
  comparison,
  fc
    .tuple(comparison, comparison, fc.constantFrom('&&', '||'))
    .map(([x, y, sign]) => both((x, y) => `(${x}) ${sign} (${y})`, x, y)),
);

function statements(depth: number, isInLoop: boolean, canCall: boolean) {
  const exits = [word('return a;'), ...(isInLoop ? [word('break;'), word('continue;')] : [])];
  const simple = [
    fc.tuple(variable, expression).map(([x, y]) => both((x, y) => `${x} = ${y};`, x, y)),
    fc.tuple(expression, expression).map(([x, y]) => both((x, y) => `list[${x} & 3] = ${y};`, x, y)),
    expression.map((x) => word(`state[i] = state[i] * 3u + ${x.wgsl};`, `state[i] = state[i] * 3 + ${x.js};`)),
    fc.tuple(condition, fc.constantFrom(...exits)).map(([x, y]) => both((x, y) => `if (${x}) { ${y} }`, x, y)),
    ...(canCall ? [expression.map((x) => both((x) => `b = inner(i, same, ${x});`, x))] : []),
  ];
  const inside = (isLoop: boolean) => statements(depth - 1, isLoop, canCall);
  const n = `n${depth}`;
  const nested = () => [
    fc
      .tuple(condition, inside(isInLoop), inside(isInLoop))
      .map((parts) => both((x, y, z) => `if (${x}) { ${y} } else { ${z} }`, ...parts)),
    fc.tuple(expression, inside(true)).map(([x, body]) => {
      const loop = both((x, body) => `; ${n} < (${x} & 3); ${n}++) { c = c ^ ${n}; ${body} }`, x, body);
      return word(
        `for (var ${n} = 0u${loop.wgsl}`,
        `for (let ${n} = 0${loop.js.replace(`c ^ ${n}`, `(c ^ ${n}) >>> 0`)}`,
      );
    }),
  ];
  return fc
    .array(fc.oneof(...simple, ...(depth ? [...nested(), ...nested()] : [])), { minLength: 1, maxLength: 4 })
    .map((list) => both((...texts) => texts.join('\n'), ...list));
}

const functionOf = (name, body) =>
  word(
    `fn ${name}(i: u32, same: u32, given: u32) -> u32 {
      var a = given; var b = same; var c = 5u; var list = array(1u, i, same, 4u);
      ${body.wgsl}
      return a + b + c + list[2];
    }`,
    `function ${name}(i, same, given) {
      let a = given, b = same, c = 5, list = [1, i, same, 4];
      ${body.js}
      return (a + b + c + list[2]) >>> 0;
    }`,
  );

/** The last vector of a workgroup is only partly full. */
const SIZE = 10;
const GROUPS = 3;

test('branches, loops, calls and arrays that differ between lanes', () =>
  fc.assert(
    fc.asyncProperty(statements(2, false, false), statements(3, false, true), async (inner, outer) => {
      const { wgsl, js } = both((x, y) => `${x}\n${y}`, functionOf('inner', inner), functionOf('outer', outer));
      const expected = new Uint32Array(SIZE * GROUPS);
      const solve = new Function('tables', 'state', `${js}; return outer;`)(INPUT, expected);
      for (const i of expected.keys()) {
        const result = solve(i, INPUT[3], INPUT[3]);
        expected[i] ^= result;
      }
      // The call keeps naga from refusing a constant that overflows.
      const code = `fn opaque(x: u32) -> u32 { return x; }\n${wgsl}${mainWith('let result = outer(i, tables[3], tables[3]); state[i] ^= result;', SIZE)}`;
      for (const gpu of [plain, checked])
        expect(await runKernel(gpu, code, { input: INPUT, words: expected.length, groups: GROUPS }), wgsl).toEqual(
          expected,
        );
    }),
    { seed: 18, numRuns: 150 },
  ));
