/** One question that the verdict asks of a run, and its answer. */

export const VERDICTS = ['sound', 'doubtful', 'unsound'] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface TrustCheck {
  name: string;
  verdict: Verdict;
  /** The fraction that was judged. */
  value?: number;
  reason: string;
}

/** A value is sound up to the first, and unsound beyond the second. */
export type Limits = [number, number];

export const grade = (value: number, [sound, unsound]: Limits) =>
  VERDICTS[Number(value > sound) + Number(value > unsound)];

export const percent = (fraction: number) =>
  fraction > 0 && fraction < 1e-4 ? 'under 0.01 %' : `${+(100 * fraction).toPrecision(2)} %`;

/** The value goes in place of the # in `finding`. */
export function checkFraction(name: string, value: number, limits: Limits, finding: string, mend: string): TrustCheck {
  const verdict = grade(value, limits);
  const reason = `${finding.replace('#', percent(value))}; the limit is ${percent(limits[0])}.`;
  return { name, verdict, value, reason: verdict === 'sound' ? reason : `${reason} ${mend}` };
}
