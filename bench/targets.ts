/** What the benchmark's parts share: the shipped scenes, and the rows that hold a figure against its target. */
import { readFileSync } from 'node:fs';
import { readScene } from '../src/index.ts';
import { includeFromDisk } from '../src/node/index.ts';
import { markdownTable, variantsOf, type BenchmarkCase } from '../src/report/benchmark.ts';
import { formatFigure } from '../src/report/table.ts';

export const sceneOf = (name: string) =>
  readScene(readFileSync(`scenes/${name}`), { file: `scenes/${name}`, include: includeFromDisk });

export const scenesOf = (one: BenchmarkCase) => variantsOf(one, sceneOf(one.scene).document);

const row = (name: string, value: number, target: string, isMet: boolean) => [
  name,
  formatFigure(value),
  target,
  isMet ? 'yes' : '**no**',
];

export const atMost = (name: string, value: number, limit: number) =>
  row(name, value, `at most ${limit}`, value <= limit);
export const atLeast = (name: string, value: number, limit: number) =>
  row(name, value, `at least ${limit}`, value >= limit);

export const targetTable = (rows: string[][]) => markdownTable([['Figure', 'Measured', 'Target', 'Met'], ...rows]);
