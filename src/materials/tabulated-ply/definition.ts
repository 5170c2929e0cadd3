import type { Curve } from '../../scene/quantity.ts';
import { tabulatedPlyState, tabulatedPlyWgsl } from '../../shaders/materials/tabulated-ply.wgsl.ts';
import { defineMaterial, type MaterialModel } from '../material.ts';
import { orthotropicModel } from '../orthotropic.ts';
import { check, doubtsOf, SOLID_STRENGTHS, suitsSolids } from './checks.ts';
import { byTemperature, damageCurve, elasticityAt, offAxisSigns, worksOf, yieldCurve } from './curves.ts';
import { T800 } from './example.ts';
import { ON_AXIS, parametersSchema, PLANES, TESTS, type TabulatedPly, type Test } from './schema.ts';

/** The f32 whose bits are the integer 1. A curve in the tables starts with an integer. */
const LOWEST_BIT = 2 ** -149;

/** `shaders/materials/tabulated-ply.wgsl.ts` describes it. */
class Tree {
  readonly floats: number[] = TESTS.map(() => 0);

  /** Returns the curve's place. A lone point holds everywhere. */
  add(points: Curve): number {
    const [[x, y]] = points;
    const all = points.length > 1 ? points : [...points, [x + 1 + Math.abs(x), y]];
    const place = this.floats.push(all.length * LOWEST_BIT) - 1;
    for (const point of all) this.floats.push(...point);
    return place;
  }
}

function addTest(tree: Tree, ply: TabulatedPly, test: Test): number {
  const scaled = (rate: number) => (ply.logarithmicRates ? Math.log(Math.max(rate, 1e-20)) : rate);
  const temperatures: Curve = byTemperature(ply, test).map((curves) => [
    curves[0].temperature,
    tree.add(curves.map((measured) => [scaled(measured.rate), tree.add(yieldCurve(ply, test, measured))])),
  ]);
  return temperatures.length && tree.add(temperatures);
}

function damageConstants(tree: Tree, ply: TabulatedPly): MaterialModel['constants'] {
  const { failureDamage = 2, referenceSize } = ply;
  const entries = ply.damage
    .filter(({ test }) => ON_AXIS.includes(test))
    .map(({ test, lowers = test, curve }) => [
      TESTS.indexOf(test),
      TESTS.indexOf(lowers),
      tree.add(damageCurve(ply, test, curve)),
    ]);
  const works = ON_AXIS.map((test) => worksOf(ply, test));
  const columns = [0, 3, 6].flatMap((first) =>
    [0, 1, 2, 3].flatMap((item) => works.slice(first, first + 3).map((values) => values[item])),
  );
  return {
    damages: Float32Array.from([entries.length, ...entries.flat()]),
    // A curve that ends at this damage must reach it in f32.
    failureDamage: failureDamage - 1e-6,
    ...(referenceSize && { referenceSize, works: Float32Array.from(columns) }),
  };
}

function failureConstants(tree: Tree, { failure }: TabulatedPly): MaterialModel['constants'] {
  if (failure?.type === 'tabulated') {
    const add = (limits: typeof failure.outOfPlane) =>
      limits ? tree.add(limits.map(({ stress, curve }) => [stress, tree.add(curve)])) : 0;
    return { inPlane: add(failure.inPlane), outOfPlane: add(failure.outOfPlane), failureExponent: failure.exponent };
  }
  if (!failure) return {};
  const given = Object.entries(failure).filter((entry): entry is [string, number] => typeof entry[1] === 'number');
  return { ...Object.fromEntries(SOLID_STRENGTHS.map((key) => [key, 1e9])), ...Object.fromEntries(given) };
}

const named = (name: string, values: number[], suffixes: readonly string[] = ['1', '2', '3']) =>
  Object.fromEntries(values.map((value, i) => [name + suffixes[i], value]));

function model(ply: TabulatedPly): MaterialModel {
  const { density, flow, temperature, heating, rateFilter, failure } = ply;
  const { tension, compression, shear, contractions } = elasticityAt(ply, temperature);
  const [modulus1, modulus2, modulus3] = tension.map((modulus, axis) => Math.max(modulus, compression[axis]));
  const stiffest = orthotropicModel({
    ...{ density, modulus1, modulus2, ...(suitsSolids(ply) && { modulus3 }) },
    ...{ shearModulus12: shear[0], shearModulus13: shear[1], shearModulus23: shear[2] },
    poissonsRatio12: contractions[0] * modulus1,
    poissonsRatio13: contractions[1] * modulus1,
    poissonsRatio23: contractions[2] * modulus2,
  });
  const damaged = ply.damage.length > 0;
  const sized = damaged && ply.referenceSize !== undefined;
  const options = { damaged, sized, filtered: rateFilter > 0, failure: failure?.type };
  const tree = new Tree();
  TESTS.forEach((test, i) => (tree.floats[i] = addTest(tree, ply, test)));
  const failing = { ...(damaged && damageConstants(tree, ply)), ...failureConstants(tree, ply) };
  return {
    ...stiffest,
    only: suitsSolids(ply) ? ['plane', 'solid'] : ['plane'],
    constants: {
      ...{ ...named('modulus', tension), ...named('compressiveModulus', compression) },
      ...{ ...named('shearModulus', shear, PLANES), ...named('contraction', contractions, PLANES) },
      ...named('offAxisSign', offAxisSigns(ply), PLANES),
      ...{ ...flow, ...failing, temperature, rateFilter },
      logarithmicRates: Number(ply.logarithmicRates),
      heatingPerWork: heating ? heating.fraction / (density * heating.specificHeat) : 0,
      tree: Float32Array.from(tree.floats),
    },
    state: tabulatedPlyState(options),
    wgsl: tabulatedPlyWgsl(options),
    sized,
    readsRate: Object.values(ply.tests).some((tests) => new Set(tests?.map(({ rate }) => rate)).size > 1),
    canFail: failure !== undefined || ply.failureDamage !== undefined,
    doubts: doubtsOf(ply),
  };
}

export const tabulatedPly = defineMaterial({
  schema: parametersSchema
    .superRefine(check)
    .describe("A ply that follows up to twelve measured curves, with damage, rate and temperature: LS-DYNA's MAT213."),
  model,
  examples: [T800],
});
