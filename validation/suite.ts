import type { Engine, Gpu, Run } from '../src/index.ts';
import { LIBRARY } from '../src/materials/library.ts';
import { range } from '../src/mesh/vector.ts';
import type { Check } from './check.ts';
import type { Line } from './plot.ts';

/** What a suite works with. The last two return Markdown. */
export interface Bench {
  /** Solves a shipped scene with overrides, once however often it is asked for. */
  solve(scene: string, ...set: string[]): Promise<Run>;
  /** For a study, whose runs are not kept. */
  engine(): Engine;
  /** For many small models at once. */
  gpu(): Gpu;
  report(checks: Check[]): string;
  plot(name: string, description: string, lines: Line[]): string;
}

/** Returns the Markdown that goes between its markers in `docs/validation.md`. */
export type Suite = (bench: Bench) => Promise<string[]>;

export type Keys = Record<string, unknown>;

/** Values by their paths in a scene, as `--set` takes them. */
export const overrides = (keys: Keys) =>
  Object.entries(keys).map(([path, value]) => `${path}=${JSON.stringify(value)}`);

/** Solves a scene that a suite has built, in mm, ms and g, with no contact and no filter unless it says so. */
export const solveBuilt = ({ solve }: Bench, scene: Keys) => solve('../validation/scenes/coupons', ...overrides(scene));

/** An object with an entry for each item, named by a prefix and its place. */
export const numbered = <Item>(prefix: string, items: Item[], value: (item: Item, i: number) => unknown) =>
  Object.fromEntries(items.map((item, i) => [prefix + i, value(item, i)]));

/** A probe's column in thousandths of its unit: N, or mJ. */
export const thousandths = ({ history }: Run, column: string) => history.probes![column].map((value) => 1000 * value);

export const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

export const fromLibrary = (name: string) => LIBRARY.find((entry) => entry.name === name)!.parameters;

/** A curve for a displacement that starts gently: it gathers speed over the first fifth of the time. */
export const easedIn = (endTime: number) => [
  ...range(0, 21).map((i) => [(endTime * i) / 100, (i / 20) ** 2 / 9]),
  [endTime, 1],
];

/** Maps in order, since two solves at once would share the adapter and spoil each other's times. */
export async function inTurn<Item, T>(items: readonly Item[], work: (item: Item) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}
