/** Follows a deck through its includes and cases, and gives its blocks in order. */
import type { Content, IncludeReader } from '../../scene/includes.ts';
import { IncludeCount } from '../../scene/limits.ts';
import { InputError, suggest } from '../../scene/problems.ts';
import { plainBytes, splitSpans, type Block, type Format, type Scope, type Span } from './blocks.ts';
import { readEntries, type Entry } from './entry.ts';
import { readHints, type Hints } from './hints.ts';
import { Parameters } from './parameters.ts';
import { ID_KINDS } from './table.ts';
import { findForeign, findKeyword, whyInert } from './tables/index.ts';

export interface FileOptions {
  file: string;
  include?: IncludeReader;
  set?: readonly string[];
  case?: string;
}

const OFFSETS = ['idnoff', 'ideoff', 'idpoff', 'idmoff', 'idsoff', 'idfoff', 'iddoff', 'idroff'];
const FORMAT_MARKS: Record<string, Format> = { '+': 'long', '-': 'standard', '%': 'i10' };

function formatOf({ flags }: Span, inherited: Format): Format {
  if (/LONG\s*=\s*[YK]/.test(flags)) return 'long';
  if (/I10\s*=\s*Y/.test(flags)) return 'i10';
  return /LONG\s*=\s*[SN]|I10\s*=\s*N/.test(flags) ? 'standard' : inherited;
}

function scopeOf(entry: Entry): Scope {
  const parent = entry.block.scope;
  if (entry.name !== 'INCLUDE_TRANSFORM') return { ...parent, parent, include: undefined };
  if (/to/i.test(entry.text('fcttem')))
    entry.replace('FCTTEM is not honoured, so temperatures stay as they are written');
  const offsets = ID_KINDS.map((kind, i) => [kind, (parent.offsets[kind] ?? 0) + entry.get(OFFSETS[i])]);
  const factors = ['fctmas', 'fctlen', 'fcttim'].map((field, i) => parent.factors[i] * entry.get(field));
  return { ...parent, parent, offsets: Object.fromEntries(offsets), factors, include: entry };
}

export class DeckFiles {
  readonly blocks: Block[] = [];
  readonly parameters: Parameters;
  readonly hints: Hints;
  /** Each case's name, and the numbers of the blocks that it takes; the first is its own. */
  readonly cases = new Map<string, number[]>();
  private readonly openCases = new Set<number>();
  private readonly paths = new Set<string>();
  private readonly count = new IncludeCount();
  private keywords = 0;

  constructor(
    content: Content,
    private readonly options: FileOptions,
  ) {
    this.parameters = new Parameters(options.set ?? []);
    const bytes = plainBytes(content, options.file);
    this.hints = readHints(bytes, options.file);
    this.readFile(bytes, [options.file], { deck: { cards: 0 }, offsets: {}, factors: [1, 1, 1] }, 'standard');
    if (options.case !== undefined && !this.chosenCase) {
      const mend = this.cases.size ? suggest(options.case, [...this.cases.keys()]) : 'Leave it out.';
      throw new InputError({ file: '--case', cause: `the deck has no case "${options.case}"`, mend });
    }
  }

  get chosenCase(): string | undefined {
    const wanted = this.options.case?.toUpperCase();
    return [...this.cases].find(([name, [id]]) => name.toUpperCase() === wanted || String(id) === wanted)?.[0];
  }

  private blockOf(span: Span, scope: Scope, format: Format): Block {
    const known = findKeyword(span.name) ?? (whyInert(span.name) ? undefined : findForeign(span.name));
    const mark = /^\s*([-+%])/.exec(span.flags)?.[1];
    return {
      ...{ ...span, options: [], ...known, scope, notes: new Map(), used: false },
      ...{ format: mark ? FORMAT_MARKS[mark] : format, order: this.blocks.length },
    };
  }

  private readCase(block: Block): void {
    const [entry] = readEntries(block, this.parameters.resolve);
    const lists = entry.rows.map((row) => row.text('commands')).filter((text) => /^[\d\s,]+$/.test(text));
    const numbers = lists.flatMap((text) => text.match(/\d+/g) ?? []).map(Number);
    this.cases.set(entry.text('jobid') || String(entry.get('caseid')), [entry.get('caseid'), ...numbers]);
  }

  /** A numbered block that no *CASE takes is a case by itself. */
  private isActive(numbers: number[]): boolean {
    if (!numbers.length) return true;
    const known = [...this.cases.values()].flat();
    for (const number of numbers) if (!known.includes(number)) this.cases.set(String(number), [number]);
    const chosen = this.cases.get(this.chosenCase!);
    return numbers.some((number) => chosen?.includes(number));
  }

  /** `chain` is the file, and those that include it. */
  private readFile(content: Content, chain: string[], scope: Scope, format: Format): void {
    const spans = splitSpans(plainBytes(content, chain[0]), chain[0], this.keywords);
    this.keywords += spans.length;
    for (const span of spans) if (span.name === 'CASE') this.readCase(this.blockOf(span, scope, format));

    for (const span of spans) {
      const [, edge, number] = /^CASE_(BEGIN|END)_(\d+)$/.exec(span.name) ?? [];
      if (edge) this.openCases[edge === 'BEGIN' ? 'add' : 'delete'](Number(number));
      const isOpening = /^KEYWORD(_|$)/.test(span.name);
      if (isOpening) format = formatOf(span, format);
      if (edge || isOpening) continue;
      const own = /CID\s*=\s*(\d+)/.exec(span.flags);
      if (!this.isActive(own ? [Number(own[1])] : [...this.openCases])) continue;
      const block = this.blockOf(span, scope, format);
      this.blocks.push(block);
      block.used = this.follow(block, chain, format);
    }
  }

  /** Acts on a keyword that steers the reading, and says whether it is one. */
  private follow(block: Block, chain: string[], format: Format): boolean {
    const { parameters } = this;
    const entry = () => readEntries(block, parameters.resolve)[0];
    const name = block.table?.name;
    if (name === 'PARAMETER') parameters.readValues(block);
    else if (name === 'PARAMETER_EXPRESSION') parameters.readExpressions(block);
    else if (name === 'PARAMETER_DUPLICATION') parameters.duplication = entry().get('dflag');
    else if (name === 'INCLUDE_PATH') for (const row of entry().rows) this.paths.add(row.text('path'));
    else if (name === 'INCLUDE') for (const row of entry().rows) this.include(row, chain, format);
    else if (name === 'INCLUDE_TRANSFORM') this.include(entry(), chain, format);
    else return name === 'CASE';
    return true;
  }

  private include(entry: Entry, chain: string[], format: Format): void {
    const plain = (path: string) => this.parameters.expand(path, entry.block).replaceAll('\\', '/');
    const name = plain(entry.text('filename')).replace(/^"(.*)"$/, '$1');
    const [from, main] = [chain[0], chain.at(-1)!];
    const find = (path: string) => this.options.include?.(path, main) ?? this.options.include?.(path, from);
    let found = find(name);
    for (const folder of this.paths) found ??= find(`${plain(folder).replace(/\/$/, '')}/${name}`);
    // A path from another machine: its end may still lead to the file.
    for (let rest = name; !found && /^(\w:)?\//.test(name) && rest.includes('/');) {
      rest = rest.slice(rest.indexOf('/') + 1);
      found = find(rest);
      if (found) entry.replace(`"${name}" is not there, so "${rest}" is read`);
    }
    if (!found) {
      throw entry.fault(`"${name}" is not found`, 'Give its path from the deck. In the page, drop the whole folder.');
    }
    const fault = this.count.faultOf(name, found, chain);
    if (fault) throw entry.fault(fault.cause, fault.mend);
    this.readFile(found.content, [found.file, ...chain], scopeOf(entry), format);
  }
}
