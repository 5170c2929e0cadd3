/** One comparison with a reference, and how its figures are written. */

import { markdownTable } from '../src/report/benchmark.ts';

export interface Check {
  name: string;
  reference: string;
  ours: string;
  error: string;
  target: string;
  met: boolean;
  /** What the bound of a known miss applies to: the error, or the figure where there is no reference. */
  fraction?: number;
}

export const figure = (value: number) => (Math.abs(value) >= 100 ? value.toFixed(1) : value.toPrecision(3));
export const percent = (fraction: number, digits = 1) => `${(100 * fraction).toFixed(digits)} %`;
export const signed = (fraction: number) => `${fraction < 0 ? '' : '+'}${percent(fraction)}`;

export function within(name: string, reference: number, ours: number, tolerance: number): Check {
  const error = ours / reference - 1;
  const target = `within ${percent(tolerance, 0)}`;
  return {
    name,
    reference: figure(reference),
    ours: figure(ours),
    error: signed(error),
    target,
    met: Math.abs(error) <= tolerance,
    fraction: error,
  };
}

export function between(name: string, low: number, high: number, ours: number): Check {
  const error = ours / Math.min(Math.max(ours, low), high) - 1;
  return {
    name,
    reference: `${low} to ${high}`,
    ours: figure(ours),
    error: signed(error),
    target: 'inside',
    met: error === 0,
    fraction: error,
  };
}

/** For a fraction that has a limit but no reference. */
export function under(name: string, limit: number, ours: number): Check {
  return {
    name,
    reference: '',
    ours: percent(ours, 2),
    error: '',
    target: `under ${percent(limit, limit < 0.01 ? 1 : 0)}`,
    met: ours < limit,
    fraction: ours,
  };
}

export function equals(name: string, wanted: string | number, ours: string | number): Check {
  return { name, reference: '', ours: String(ours), error: '', target: String(wanted), met: ours === wanted };
}

export const table = (head: string[], rows: string[][]) => markdownTable([head, ...rows]);
