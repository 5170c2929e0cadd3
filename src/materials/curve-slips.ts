/** The usual slips in turning a tensile test into a hardening curve. */
import { rounded, type Problem } from '../scene/problems.ts';
import { valueAt, type Curve } from '../scene/quantity.ts';

export interface CurveSlip extends Problem {
  /** No material behaves so. */
  isCertain?: boolean;
}

const peakOf = (curve: Curve) => curve.reduce((most, point) => (point[1] > most[1] ? point : most));
const slopeTo = (curve: Curve, i: number) => (curve[i][1] - curve[i - 1][1]) / (curve[i][0] - curve[i - 1][0]);

/** How many different slopes it has past a strain of 1. */
function countFarSlopes(curve: Curve): number {
  let slopes = 0;
  let slope = NaN;
  for (let i = 1; i < curve.length; i++) {
    if (curve[i][0] <= 1 || Math.abs(slopeTo(curve, i) - slope) <= 0.02 * Math.abs(slope)) continue;
    slope = slopeTo(curve, i);
    slopes++;
  }
  return slopes;
}

/** A metal has done most of its hardening by a strain of 1. A polymer may not have, but its curve then turns upwards. */
function findPerCent(curve: Curve): CurveSlip | undefined {
  const [end] = curve.at(-1)!;
  const slopes = countFarSlopes(curve);
  if (slopes < 2) return undefined;
  const [, first] = curve[0];
  const [peakStrain, peak] = peakOf(curve);
  const atOne = valueAt(curve, 1);
  const levelsOff = slopeTo(curve, curve.length - 1) < (peak - first) / end;
  if (!levelsOff || peakStrain <= 1) return undefined;

  const lateShare = (peak - atOne) / (peak - first);
  const startsSlowly = atOne < 1.4 * first;
  const necksLate = curve.at(-1)![1] < 0.98 * peak;
  const isDetailed = slopes >= 4 && end > 3;
  const isLate = startsSlowly && lateShare > 0.5;
  const isLikely = isDetailed ? lateShare > 0.25 : slopes >= 3 && atOne < 1.15 * first && lateShare > 0.25;
  if (!isLate && !isLikely && !(isDetailed && necksLate)) return undefined;
  const isCertain = isDetailed && (isLate || necksLate);
  return {
    cause: `its strain ${isCertain ? 'is' : 'may be'} in per cent: it hardens up to a plastic strain of ${rounded(peakStrain)}, which is ${rounded(100 * peakStrain)} %`,
    mend: `Divide the strains by 100.${isCertain ? ' If they are meant, end the curve by a strain of 3; its last segment goes on.' : ''}`,
    isCertain,
  };
}

function findElasticLine(curve: Curve, modulus: number): CurveSlip | undefined {
  if (curve[0][1] > curve[1][1] / 5 || Math.abs(slopeTo(curve, 1) / modulus - 1) > 0.5) return undefined;
  return {
    cause: 'it starts along the elastic line, so its strain looks total rather than plastic',
    mend: "Start it at the yield stress, and take stress over Young's modulus off each strain.",
  };
}

function findNecking(curve: Curve): CurveSlip | undefined {
  const [strain, peak] = peakOf(curve);
  if (strain === 0 || curve.at(-1)![1] >= 0.98 * peak) return undefined;
  return {
    cause: `its stress falls after a strain of ${rounded(strain)}, as engineering stress does once a specimen necks`,
    mend: 'Unless it is to soften, end it at that peak, and give true stress: engineering stress x (1 + strain).',
  };
}

/** `modulus` is about Young's. */
export const findCurveSlips = (curve: Curve, modulus: number): CurveSlip[] =>
  [findPerCent(curve), findElasticLine(curve, modulus), findNecking(curve)].filter((slip) => slip !== undefined);
