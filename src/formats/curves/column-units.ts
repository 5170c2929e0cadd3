import { nameColumn } from './columns.ts';
import type { CurveAnswers, Question } from './curve.ts';
import { MEASURES, type Channel } from './headings.ts';
import type { Row } from './sheet.ts';
import type { Column } from './tables.ts';
import { findUnit, requireUnit, unaccented, unitSymbols, type Measure, type Unit } from './units.ts';

/** The unit in a title line such as "Units: kN, mm" or "Force in kN", if there is just one. */
function unitInTitles(titles: Row[], measure: Measure): { unit: Unit; line: number } | undefined {
  const found = titles.flatMap(({ cells, line }) => {
    const text = unaccented(cells.join(' ').slice(0, 500));
    const pattern = /\b(?:unit[se]*|einheit(?:en)?|unidad(?:es)?)\b/i.test(text)
      ? /(?<![\w/]|\d ?)(?!in [a-z])([a-z]+)(?![\w/]| ?[x×*] ?\d)/gi
      : /\b(?:force|load|kraft|displacement|stroke|weg|deplacement|time|zeit|temps)s? (?:in|en) ([a-z]+)(?![\w/]| ?[x×*] ?\d)/gi;
    return [...text.matchAll(pattern)].flatMap(([, word]) => {
      const unit = /^kg$/i.test(word) ? undefined : findUnit(word, measure);
      return unit ? [{ unit, line }] : [];
    });
  });
  return new Set(found.map(({ unit }) => unit.symbol)).size === 1 ? found[0] : undefined;
}

/** A column's unit: from the answers, else its heading, else the title lines. */
export function unitOf(
  channel: Channel,
  column: Column | undefined,
  titles: Row[],
  answers: CurveAnswers,
  notes: string[] = [],
): Unit | undefined {
  const measure = MEASURES[channel];
  const answer = answers[`${measure}Unit`];
  if (answer !== undefined) return requireUnit(answer, measure);
  if (column?.unitText) return findUnit(column.unitText, measure);
  const stated = unitInTitles(titles, measure);
  if (stated) notes.push(`Took the ${channel}'s unit, ${stated.unit.symbol}, from line ${stated.line}.`);
  return stated?.unit;
}

export function askForUnit(channel: Channel, column?: Column, line?: number): Question {
  const measure = MEASURES[channel];
  const subject = column ? nameColumn(column) : `the ${channel}`;
  return {
    key: `${measure}Unit`,
    line,
    cause: `${subject} has no ${column?.unitText ? `known unit of ${measure}` : 'unit'}`,
    mend: `Give it with --${measure}-unit: ${unitSymbols(measure).join(', ')}.`,
    choices: unitSymbols(measure).map((symbol) => ({ value: symbol, label: symbol })),
  };
}
