/** The most that any input may ask for. Each is far above real use, and docs/input.md lists them. */
import { InputError, rounded, type Problem } from './problems.ts';

export const LIMITS = {
  /** Of a file, of all that a model includes, and of all that is unzipped from one zip. */
  bytes: 2e9,
  /** Of what is held as one string, such as a scene. The longest that a browser takes is 537e6. */
  textBytes: 500e6,
  /** A zip may always give this much, and beyond it only `zipRatio` times its own size. */
  smallZipBytes: 100e6,
  zipRatio: 100,
  linkBytes: 20e6,
  /** In a zip or a dropped folder. */
  files: 20_000,
  includes: 10_000,
  includeDepth: 20,
  /** Of brackets in JSON, a formula or a layup, and of sets within sets. */
  nesting: 50,
  elements: 20e6,
  nodes: 30e6,
  /** Of all the sets of a deck or a mesh together. */
  setMembers: 50e6,
  setsOfElement: 1000,
  keywords: 1e6,
  /** Values in a scene, cards in a deck besides its nodes, shells and solids, and lines in a test curve. */
  items: 5e6,
  /** Of a test curve's file. */
  cells: 30e6,
  columns: 2000,
  specimens: 200,
  plies: 500,
  /** In a scene's rows of welds. A car has about 5,000. */
  welds: 200_000,
  variants: 10_000,
};

export const sizeOf = (bytes: number) => (bytes < 1e9 ? `${rounded(bytes / 1e6)} MB` : `${rounded(bytes / 1e9)} GB`);

export const countOf = (count: number) => count.toLocaleString('en');

export function checkSize(bytes: number, file: string | undefined, most = LIMITS.bytes): void {
  if (bytes <= most) return;
  const cause = `it holds ${sizeOf(bytes)}, and the limit is ${sizeOf(most)}`;
  throw new InputError({ file, cause, mend: 'Check that it is the right file, or export less.' });
}

/** Refuses a `count` of `things` that is over `most`. */
export function checkCount(count: number, most: number, things: string, { file, line }: Partial<Problem> = {}): void {
  if (count <= most) return;
  const mend = 'That is the limit. Check for what repeats, or export less.';
  throw new InputError({
    ...(file && { file }),
    ...(line && { line }),
    cause: `there are over ${countOf(most)} ${things}`,
    mend,
  });
}

/** Counts the files that one model includes. */
export class IncludeCount {
  private files = 0;
  private bytes = 0;

  constructor(private readonly mostBytes = LIMITS.bytes) {}

  /** Why `found`, written as `name`, cannot be read. `chain` is the file that names it, and those that include that. */
  faultOf(name: string, found: { file: string; content: { length: number } }, chain: readonly string[]) {
    if (chain.includes(found.file)) return { cause: `"${name}" includes itself`, mend: 'Remove one of the includes.' };
    const over = [
      chain.length > LIMITS.includeDepth && `${LIMITS.includeDepth} deep`,
      ++this.files > LIMITS.includes && `${countOf(LIMITS.includes)} files`,
      (this.bytes += found.content.length) > this.mostBytes && sizeOf(this.mostBytes),
    ].find(Boolean);
    return over ? { cause: `includes go over ${over}`, mend: 'Check for files that include each other.' } : undefined;
  }
}
