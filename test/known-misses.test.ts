import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { between, equals, under, within } from '../validation/check.ts';
import { checkTable, isWithinBound, judge, metText } from '../validation/judge.ts';
import { KNOWN_MISSES } from '../validation/known-misses.ts';

const force = (ours) => within('x', 100, ours, 0.1);

test.each([
  ['a miss within its bound', force(88), -13, false, /is -12.0 %.* a known miss/],
  ['a miss past its bound', force(86), -13, true, /past its bound of -13 %/],
  ['a miss on the other side', force(112), -13, true, /past its bound/],
  ['a figure that is not a number', force(NaN), -13, true, /past its bound/],
  ['a miss that is not listed', force(88), undefined, true, /not a known miss/],
  ['a listed miss that is met', force(95), -13, false, /now met/],
  ['a band missed within the bound', between('x', 20, 30, 33), 11, false, /a known miss/],
  ['a band missed by more', between('x', 20, 30, 34), 11, true, /past its bound/],
  ['a limit missed within the bound', under('x', 0.01, 0.03), 3.5, false, /a known miss/],
  ['a limit missed by more', under('x', 0.01, 0.04), 3.5, true, /past its bound/],
  ['the known words', equals('x', 'crushed', 'buckled'), 'buckled', false, /a known miss/],
  ['other words', equals('x', 'crushed', 'diverged'), 'buckled', true, /past its bound of buckled/],
  ['words with a numeric bound', equals('x', 0, 3), 5, true, /past its bound/],
])('%s', (_, check, bound, fails, text) =>
  expect(judge([check], bound === undefined ? {} : { x: { bound } })).toEqual([
    { fails, text: expect.stringMatching(text) },
  ]),
);

test('a check that is met draws no finding, and a listed name that is gone fails', () => {
  expect(judge([force(95)], {})).toEqual([]);
  expect(judge([force(95)], { y: { bound: 5 } })).toEqual([
    { fails: true, text: expect.stringMatching(/"y" .* no such/) },
  ]);
});

test('a known miss keeps its target in the table, and shows as a miss with its bound', () => {
  const known = { x: { bound: -13 } };
  expect(checkTable([force(88)], known)).toMatch(/within 10 % +\| \*\*no\*\*, known: bound -13 %/);
  expect(checkTable([force(86)], known)).toMatch(/\*\*no\*\*, past its bound -13 %/);
});

/** The rows that the manual marks as missed. */
function missesInManual() {
  const text = ['validation', 'ply-validation', 'material-validation']
    .map((page) => readFileSync(`docs/${page}.md`, 'utf8'))
    .join('');
  return [...text.matchAll(/<!-- (\S+) -->(.*?)<!-- \/\1 -->/gs)].flatMap(([, suite, section]) =>
    section
      .split('\n')
      .filter((row) => row.includes('**no**'))
      .map((row) => {
        const [, name, , ours, error, , met] = row.split('|').map((cell) => cell.trim());
        return { suite, name, ours, fraction: parseFloat(error || ours) / 100, shown: met };
      }),
  );
}

test("the manual's misses are the known ones, each shown with its bound and within it", () => {
  const rows = missesInManual();
  const listed = Object.entries(KNOWN_MISSES).flatMap(([suite, own]) =>
    Object.keys(own).map((name) => `${suite}: ${name}`),
  );
  expect(rows.map(({ suite, name }) => `${suite}: ${name}`).sort()).toEqual(listed.sort());
  for (const row of rows) {
    const miss = KNOWN_MISSES[row.suite][row.name];
    expect(isWithinBound(row, miss), row.name).toBe(true);
    expect(row.shown, row.name).toBe(metText({ ...row, met: false }, miss));
  }
});
