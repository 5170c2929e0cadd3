/** Strain-rate effects on the flow stress that are given as tables: MAT24's LCSS with a table, and its LCSR. */
import { z } from 'zod';
import { complain, curve, notNegative, type Curve } from '../scene/quantity.ts';
import type { RateTableOptions } from '../shaders/materials/rate-table.wgsl.ts';
import type { MaterialModel } from './material.ts';

/** In MPa: far below any yield stress, and its square still fits a 32-bit float. */
const LEAST_STRESS = 1e-15;

export const hardeningCurve = () =>
  curve(z.number().min(0), notNegative('stress')).superRefine((points, context) => {
    const point = points.findIndex(([, stress]) => stress < LEAST_STRESS);
    if (point > 0) complain(context, 'it is not above 0', 'Make it positive.', [point, 1]);
    if (point !== 0) return;
    const mend = "Start it at the yield stress, and take stress over Young's modulus off each strain.";
    complain(context, 'it starts at no stress, so its strain looks total rather than plastic', mend, [0, 1]);
  });

export const rateTableSchema = z.object({
  rateCurves: z
    .array(
      z.strictObject({
        rate: notNegative('rate').describe('The strain rate.'),
        curve: hardeningCurve().describe('The hardening at that rate, as points `[plastic strain, true stress]`.'),
      }),
    )
    .min(1)
    .optional()
    .describe('Hardening curves at rising strain rates: linear between them, and held outside (LCSS as a table).'),
  rateFactor: curve(notNegative('rate'), z.number().positive())
    .optional()
    .describe('Multiplies the flow stress: points `[strain rate, factor]`, held outside (LCSR).'),
  logarithmicRates: z
    .boolean()
    .optional()
    .describe('Interpolates `rateCurves` or `rateFactor` in the logarithm of the rate.'),
  rateOn: z
    .enum(['plastic', 'total'])
    .optional()
    .describe('Which strain rate those two read: the plastic one (VP = 1, the default) or the total (VP = 0).'),
});
type RateTable = z.output<typeof rateTableSchema>;

/** Outside any rate that a scene can give, in 1/ms. */
const [SLOWEST, FASTEST] = [1e-20, 1e16];

const ratesOf = ({ rateCurves, rateFactor }: RateTable) =>
  rateCurves?.map(({ rate }) => rate) ?? rateFactor?.map(([rate]) => rate);

export function checkRateTable(table: RateTable, context: z.RefinementCtx): void {
  const rates = ratesOf(table);
  if (!rates) {
    for (const key of (['logarithmicRates', 'rateOn'] as const).filter((key) => table[key])) {
      complain(context, 'it applies only to rateCurves and rateFactor', 'Remove it, or give one of them.', [key]);
    }
    return;
  }
  const fall = rates.findIndex((rate, i) => i > 0 && Math.fround(rate) <= Math.fround(rates[i - 1]));
  if (table.rateCurves && fall > 0) {
    complain(context, 'it does not rise', 'Put the curves in order and remove repeats.', ['rateCurves', fall, 'rate']);
  }
  if (table.logarithmicRates && rates[0] <= SLOWEST) {
    const first = table.rateCurves ? ['rateCurves', 0, 'rate'] : ['rateFactor', 0];
    complain(context, 'a rate of 0 has no logarithm', 'Give the rate of the static test, such as "0.001 /s".', first);
  }
}

/** The stress and its slope from each of the rising `strains` on. A rising last segment goes on. */
function resample(curve: Curve, strains: number[]): Curve {
  let segment = 0;
  return strains.map((strain) => {
    while (segment + 2 < curve.length && curve[segment + 1][0] <= strain) segment++;
    const [[start, from], [end, to]] = [curve[segment], curve[segment + 1]];
    const slope = (to - from) / (end - start);
    return strain >= end && slope < 0 ? [to, 0] : [from + slope * (strain - start), slope];
  });
}

/** Undefined if there is no table. `shaders/materials/rate-table.wgsl.ts` describes the constants. */
export function rateTableOf(
  table: RateTable,
): { options: RateTableOptions; constants: MaterialModel['constants'] } | undefined {
  const { rateCurves, rateFactor, logarithmicRates: logarithmic = false } = table;
  const given = ratesOf(table);
  if (!given) return undefined;
  // The first and last entries are repeated at rates out of reach, which holds them outside the table.
  const knots = given.map((rate, entry) => ({ rate, entry }));
  if (given[0] > SLOWEST) knots.unshift({ rate: logarithmic ? SLOWEST : 0, entry: 0 });
  knots.push({ rate: FASTEST, entry: given.length - 1 });

  if (!rateCurves) {
    const [[, staticFactor]] = rateFactor!;
    const rates: Curve = knots.map(({ rate, entry }) => [rate, rateFactor![entry][1] / staticFactor]);
    return { options: { of: 'factors', logarithmic }, constants: { rates, staticFactor } };
  }
  const strains = [...new Set(rateCurves.flatMap(({ curve }) => curve.map(([strain]) => strain)))]
    .sort((a, b) => a - b)
    .filter((strain, i, all) => Math.fround(strain) !== Math.fround(all[i + 1]));
  const curves = rateCurves.map(({ curve }) => resample(curve, strains));
  const excess = (entry: number, column: number) =>
    curves[entry][column].map((value, i) => value - curves[0][column][i]) as Curve[number];
  return {
    options: { of: 'curves', logarithmic },
    constants: {
      rates: knots.map(({ rate }) => [rate, 1]),
      columns: strains.map((strain, column) => [strain, column]),
      excesses: strains.flatMap((_, column) => knots.map(({ entry }) => excess(entry, column))),
    },
  };
}
