/** Holds a suite's checks against its known misses. */
import { table, type Check } from './check.ts';
import type { KnownMiss, KnownMisses } from './known-misses.ts';

type SuiteMisses = KnownMisses[string];

const boundText = ({ bound }: KnownMiss) => (typeof bound === 'number' ? `${bound} %` : bound);

/** A miss on the other side of the target is a new one. So is one that is not a number. */
export function isWithinBound({ ours, fraction }: Pick<Check, 'ours' | 'fraction'>, { bound }: KnownMiss): boolean {
  if (typeof bound === 'string') return ours === bound;
  const share = (100 * (fraction ?? NaN)) / bound;
  return share > 0 && share <= 1;
}

/** The table's last column. A known miss is still a miss. */
export function metText(check: Pick<Check, 'met' | 'ours' | 'fraction'>, miss?: KnownMiss): string {
  if (check.met) return 'yes';
  if (!miss) return '**no**';
  return `**no**, ${isWithinBound(check, miss) ? 'known:' : 'past its'} bound ${boundText(miss)}`;
}

export const checkTable = (checks: Check[], known: SuiteMisses) =>
  table(
    ['Check', 'Reference', 'Crumple', 'Error', 'Target', 'Met'],
    checks.map((check) => {
      const { name, reference, ours, error, target } = check;
      return [name, reference, ours, error, target, metText(check, known[name])];
    }),
  );

export interface Finding {
  /** It makes the command exit with 1. */
  fails: boolean;
  text: string;
}

/** What there is to say of one suite: a finding for each miss, and for each known miss that is one no more. */
export function judge(checks: Check[], known: SuiteMisses): Finding[] {
  const found = checks.flatMap((check): Finding[] => {
    const { name, met, error, ours, target } = check;
    const miss = known[name];
    if (met) return miss ? [{ fails: false, text: `"${name}" is now met. Remove it from the known misses.` }] : [];
    const missed = `"${name}" is ${error || ours}, for a target of "${target}"`;
    if (!miss) return [{ fails: true, text: `${missed}, and is not a known miss.` }];
    if (!isWithinBound(check, miss)) return [{ fails: true, text: `${missed}, past its bound of ${boundText(miss)}.` }];
    return [{ fails: false, text: `${missed}. It is a known miss${miss.cause ? `: ${miss.cause}` : ''}.` }];
  });
  const gone = Object.keys(known)
    .filter((listed) => !checks.some(({ name }) => name === listed))
    .map((name) => ({ fails: true, text: `"${name}" is a known miss, but the suite has no such check.` }));
  return [...found, ...gone];
}
