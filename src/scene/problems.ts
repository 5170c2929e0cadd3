import { distance } from 'fastest-levenshtein';

export type KeyPath = readonly PropertyKey[];

/** Something wrong or doubtful in the input: where, why, and what to do about it. */
export interface Problem {
  file?: string;
  line?: number;
  path?: KeyPath;
  cause: string;
  mend: string;
}

export interface Warning extends Problem {
  /** It puts no figure in doubt, or the verdict has a check of its own for it. Any other makes a run doubtful. */
  isHarmless?: boolean;
}

/** One line for a person: `tube.json:7: parts.tube.length: the cause. The mend.` */
export function describeProblem({ file, line, path, cause, mend }: Problem): string {
  const place = [file, line].filter((piece) => piece !== undefined).join(':');
  return [place, path?.map(String).join('.'), `${cause}. ${mend}`].filter(Boolean).join(': ');
}

/** Input that cannot be run. It lists every problem found, not only the first. */
export class InputError extends Error {
  override name = 'InputError';
  readonly problems: Problem[];

  constructor(...problems: Problem[]) {
    super(problems.map(describeProblem).join('\n'));
    this.problems = problems;
  }
}

/** The choice that `word` is most likely a slip for, if any is close. */
export function nearestWord(word: string, choices: readonly string[]): string | undefined {
  const given = word.toLowerCase();
  const slips = (choice: string) => {
    const known = choice.toLowerCase();
    const edits = distance(given, known);
    const partOf = Math.min(given.length, known.length) >= 4 && (known.includes(given) || given.includes(known));
    return partOf ? Math.min(edits, 2) : edits;
  };
  const [best] = [...choices].sort((a, b) => slips(a) - slips(b));
  return best !== undefined && slips(best) <= Math.max(2, word.length / 3) ? best : undefined;
}

/** The mend for a word that is not among `choices`. */
export function suggest(word: string, choices: readonly string[]): string {
  const nearest = nearestWord(word, choices);
  if (nearest) return `Did you mean "${nearest}"?`;
  return choices.length ? `Use one of: ${choices.join(', ')}.` : 'None is defined: add one.';
}

/** A number to three significant figures, for messages. */
export const rounded = (value: number) => String(Number(value.toPrecision(3)));

/** Runs `work`, putting `path` in front of the path of any problem that it throws. */
export function within<T>(path: KeyPath, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      ...error.problems.map((problem) => ({ ...problem, path: [...path, ...(problem.path ?? [])] })),
    );
  }
}

/** Like `map`, but it tries every item and throws all their problems together. */
export function collect<Item, T>(items: readonly Item[], work: (item: Item, index: number) => T): T[] {
  const problems: Problem[] = [];
  const results = items.flatMap((item, index) => {
    try {
      return [work(item, index)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
      return [];
    }
  });
  if (problems.length) throw new InputError(...problems);
  return results;
}
