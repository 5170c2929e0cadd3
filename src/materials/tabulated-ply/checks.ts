/** What the tabulated ply refuses, and what it doubts. */
import type { z } from 'zod';
import type { Problem } from '../../scene/problems.ts';
import { complain, type Curve } from '../../scene/quantity.ts';
import {
  AXES_OF_PLANE,
  damageCurve,
  elasticityAt,
  extended,
  flowFactor,
  modulusFor,
  offAxisSigns,
  referenceCurve,
  samplesOf,
  yieldCurve,
  yieldPoint,
} from './curves.ts';
import { ON_AXIS, TESTS, type TabulatedPly } from './schema.ts';

type Path = (string | number)[];
type Refuse = (path: Path, cause: string, mend: string) => void;

export const SOLID_STRENGTHS = [
  'tensileStrength3',
  'compressiveStrength3',
  'shearStrength13',
  'shearStrength23',
] as const;

export const suitsSolids = ({ tests }: TabulatedPly) => ON_AXIS.every((test) => tests[test]);

const everyCurve = ({ tests }: TabulatedPly) =>
  TESTS.flatMap((test) => (tests[test] ?? []).map((measured, i) => ({ test, measured, path: ['tests', test, i] })));

/** The least principal minor of the symmetric matrix with this diagonal and these terms 12, 13 and 23. */
function leastMinor(diagonal: number[], terms: number[]): number {
  const c = AXES_OF_PLANE.map(([i, j], plane) => terms[plane] && terms[plane] / Math.sqrt(diagonal[i] * diagonal[j]));
  if (c.some((value) => !(Math.abs(value) < 2))) return -1;
  const determinant = 1 + 2 * c[0] * c[1] * c[2] - c[0] ** 2 - c[1] ** 2 - c[2] ** 2;
  return Math.min(determinant, ...c.map((value) => 1 - value ** 2));
}

/** A shell has only the plane 12. */
const inUse = (ply: TabulatedPly, terms: number[]) => (suitsSolids(ply) ? terms : [terms[0], 0, 0]);

function checkTests(ply: TabulatedPly, refuse: Refuse): void {
  for (const { test, measured, path } of everyCurve(ply)) {
    const { curve, rate, temperature } = measured;
    if (curve[0].some(Boolean)) refuse([...path, 'curve', 0], 'it is not [0, 0]', 'Start the curve there.');
    else if (!(yieldPoint(ply, test, measured).stress > 0)) {
      refuse([...path, 'yieldStrain'], 'the curve has no stress there', 'Give the strain at which it bends.');
    }
    const twin = ply.tests[test]!.find((other) => other.rate === rate && other.temperature === temperature);
    if (twin !== measured) refuse(path, 'an earlier curve has its rate and temperature', 'Give each its own.');
    if (ply.logarithmicRates && !rate && ply.tests[test]!.some((other) => other.rate)) {
      refuse([...path, 'rate'], 'a rate of 0 has no logarithm', 'Give the rate of the test, such as "0.001 /s".');
    }
  }
  for (const plane of ['13', '23'] as const) {
    if (ply[`shearModulus${plane}`] && ply.tests[`shear${plane}`]) {
      refuse([`shearModulus${plane}`], `tests.shear${plane} sets it too`, 'Keep one.');
    }
  }
}

function checkDamage({ damage, tests, failureDamage }: TabulatedPly, refuse: Refuse): void {
  damage.forEach(({ test, lowers = test, curve }, i) => {
    if (!tests[test]) refuse(['damage', i, 'test'], 'there is no such curve', `Add tests.${test}.`);
    if (!ON_AXIS.includes(test) && lowers !== test) {
      refuse(['damage', i, 'lowers'], 'an off-axis test can only describe its own damage', 'Remove it.');
    }
    if (damage.findIndex((other) => other.test === test && (other.lowers ?? test) === lowers) < i) {
      refuse(['damage', i], 'an earlier entry has the same test and stiffness', 'Keep one.');
    }
    const fall = curve.findIndex(([, lost], at) => at > 0 && lost < curve[at - 1][1]);
    if (fall > 0) refuse(['damage', i, 'curve', fall], 'the damage falls', 'Make it rise or hold.');
  });
  if (failureDamage && !damage.length) refuse(['failureDamage'], 'there is no damage', 'Add damage curves.');
}

function checkFailure(ply: TabulatedPly, refuse: Refuse): void {
  const { failure } = ply;
  if (failure?.type === 'tsai-wu' && suitsSolids(ply)) {
    for (const key of SOLID_STRENGTHS.filter((key) => !failure[key])) {
      refuse(['failure', key], 'a ply with the curves for solids needs it', 'Add it.');
    }
  }
  if (failure?.type !== 'tabulated') return;
  for (const key of ['inPlane', 'outOfPlane'] as const) {
    const stresses = (failure[key] ?? []).map(({ stress }) => Math.fround(stress));
    const fall = stresses.findIndex((stress, i) => i > 0 && stress <= stresses[i - 1]);
    if (fall > 0) refuse(['failure', key, fall, 'stress'], 'it does not rise', 'Put the curves in order.');
  }
}

function checkStability(ply: TabulatedPly, refuse: Refuse): void {
  const { h11, h22, h33, h12, h13, h23, h44, h55, h66 } = ply.flow;
  if (Math.min(h11, h22, h33, h44, h55, h66) < 0 || leastMinor([h11, h22, h33], inUse(ply, [h12, h13, h23])) < -1e-3) {
    const mend = 'Make no hii negative, and keep each hij well under the root of hii x hjj.';
    refuse(['flow'], 'some stress would do negative plastic work', mend);
  }
  const { tension, compression, contractions } = elasticityAt(ply, ply.temperature);
  const compliances = tension.map((modulus, axis) => 1 / Math.max(modulus, compression[axis]));
  if (
    leastMinor(
      compliances,
      inUse(ply, contractions).map((term) => -term),
    ) <= 1e-4
  ) {
    refuse(['poissonsRatio12'], "the Poisson's ratios make a ply with these moduli unstable", 'Lower them.');
  }
}

/** Scatter in a measured curve passes: 2 % of the strain, and 0.5 % of the stress. */
function checkFlow(ply: TabulatedPly, refuse: Refuse): void {
  for (const { test, measured, path } of everyCurve(ply).filter(({ test }) => flowFactor(ply, test))) {
    const samples = samplesOf(ply, test, measured);
    let { plastic: mostPlastic, effective: mostStress } = samples[0];
    if (ON_AXIS.includes(test) && measured === referenceCurve(ply, test)) mostPlastic = 0;
    for (const { strain, plastic, effective } of samples) {
      const at = `at a strain of ${strain.toPrecision(3)}`;
      if (mostPlastic >= 0 && plastic < mostPlastic - 0.02 * strain) {
        refuse(
          path,
          `its plastic strain falls ${at}`,
          'Lower the damage there, or keep the curve below its first slope.',
        );
        break;
      }
      if (effective < 0.995 * mostStress) {
        refuse(path, `its undamaged stress falls ${at}`, 'Add damage that rises as fast as the curve falls.');
        break;
      }
      [mostPlastic, mostStress] = [Math.max(mostPlastic, plastic), Math.max(mostStress, effective)];
    }
  }
}

/** Each stage needs those before it to hold. */
export function check(ply: TabulatedPly, context: z.RefinementCtx): void {
  const refuse: Refuse = (path, cause, mend) => complain(context, cause, mend, path);
  for (const stage of [[checkTests, checkDamage, checkFailure], [checkStability], [checkFlow]]) {
    if (context.issues.length) return;
    for (const rule of stage) rule(ply, refuse);
  }
}

function curveDoubts(ply: TabulatedPly): Problem[] {
  return everyCurve(ply).flatMap(({ test, measured, path }) => {
    const { strain, modulus } = yieldPoint(ply, test, measured);
    if (!flowFactor(ply, test) && strain < measured.curve.at(-1)![0]) {
      const mend = 'Give it a yieldStrain of 1, or a coefficient in flow.';
      return { path, cause: 'it yields, but flow lets this test have no plastic strain', mend };
    }
    const elastic = measured.curve.filter(([at]) => at <= strain);
    if (elastic.some(([at, stress]) => Math.abs(modulus * at - stress) > 0.02 * modulus * elastic.at(-1)![0])) {
      const mend = 'Lower its yieldStrain, and give it a coefficient in flow.';
      return { path, cause: 'it bends before it yields, where the ply is straight', mend };
    }
    const ratio = modulus / modulusFor(ply, test, measured);
    if (Math.abs(ratio - 1) <= 0.02) return [];
    const cause = `it starts ${ratio.toPrecision(3)} times as stiff as the ply, which follows it only after yield`;
    return { path, cause, mend: 'The slowest curves on the axes set the moduli: check the yield strains.' };
  });
}

/** The kernel replaces an interaction that leaves the surface concave. This finds where the slowest curves do. */
function convexityDoubts(ply: TabulatedPly): Problem[] {
  const curves = TESTS.map((test) => ply.tests[test] && yieldCurve(ply, test, referenceCurve(ply, test)));
  const signs = inUse(ply, offAxisSigns(ply));
  const isConcave = (plane: number, plastic: number) => {
    const q = curves.map((curve) => (!curve ? 1e9 : curve.length > 1 ? extended(curve, plastic) : curve[0][1]));
    const squares = [0, 1, 2].map((axis) => 1 / (q[axis] * q[axis + 3]));
    const terms = AXES_OF_PLANE.map(([i, j], at) => {
      const [linear, offAxis] = [1 / q[i] - 1 / q[i + 3] + 1 / q[j] - 1 / q[j + 3], signs[at] * q[9 + at]];
      return signs[at] && 2 / offAxis ** 2 - linear / offAxis - (squares[i] + squares[j] + q[6 + at] ** -2) / 2;
    });
    const limits = AXES_OF_PLANE.map(([i, j]) => Math.sqrt(squares[i] * squares[j]));
    const used = terms.map((term, at) => (Math.abs(term) > 1.001 * limits[at] ? -limits[at] / 2 : term));
    return used[plane] !== terms[plane] || leastMinor(squares, used) < -0.003;
  };
  return signs.flatMap((sign, plane) => {
    const first = sign ? curves[9 + plane]!.find(([plastic]) => isConcave(plane, plastic)) : undefined;
    if (!first) return [];
    return {
      path: ['tests', TESTS[9 + plane]],
      cause: `no convex yield surface passes through it at an effective plastic strain of ${first[0].toPrecision(2)}, so the ply will not follow it`,
      mend: 'Check it against the curves on the axes, or remove it. Beside elastic fibres this is usual.',
    };
  });
}

const hasDamage = (curve: Curve) => curve.some(([, lost]) => lost > 0);

function damageDoubts(ply: TabulatedPly): Problem[] {
  return ply.damage.flatMap(({ test, curve }, i) => {
    if (!hasDamage(curve) || (flowFactor(ply, test) && hasDamage(damageCurve(ply, test, curve)))) return [];
    return {
      path: ['damage', i],
      cause: `it has no effect, since damage grows with plastic strain and tests.${test} has none there`,
      mend: 'Let that curve yield, with a coefficient in flow. For a brittle ply, use failure.',
    };
  });
}

export const doubtsOf = (ply: TabulatedPly) => [...curveDoubts(ply), ...damageDoubts(ply), ...convexityDoubts(ply)];
