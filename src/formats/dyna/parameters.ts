/** *PARAMETER and its kin, the changes that `--set` makes to them, and labels in place of ids. */
import type { DeckReport } from '../../scene/deck-report.ts';
import { InputError, suggest } from '../../scene/problems.ts';
import { sceneSchema } from '../../scene/schema.ts';
import { Lines, textOf, type Block, type Place, type Scope } from './blocks.ts';
import { readEntries } from './entry.ts';
import { evaluate } from './expression.ts';
import { numberIn, type Resolver, type Value } from './fields.ts';

interface Parameter {
  name: string;
  value: Value;
  whole: boolean;
  expression?: string;
  block: Block;
}

/** Labels stand for ids from here up. */
const FIRST_LABEL = 4e9;

const isWithin = (scope: Scope | undefined, outer: Scope): boolean =>
  scope !== undefined && (scope === outer || isWithin(scope.parent, outer));

const isLocal = ({ block }: Parameter) => block.options.includes('LOCAL');

export class Parameters {
  /** *PARAMETER_DUPLICATION's DFLAG. */
  duplication = 1;
  private readonly byName = new Map<string, Parameter[]>();
  private readonly labels: string[] = [];
  private readonly taken = new Set<string>();

  constructor(private readonly set: readonly string[]) {}

  /** The latest before the block, and a local one first. Failing that, one that comes later. */
  private find(name: string, { scope, order }: Block): Parameter | undefined {
    const seen = (this.byName.get(name.toUpperCase()) ?? []).filter(
      (one) => !isLocal(one) || isWithin(scope, one.block.scope),
    );
    const before = seen.filter(({ block }) => block.order <= order);
    return before.findLast(isLocal) ?? before.at(-1) ?? seen.at(0);
  }

  private calculate(formula: string, block: Block, place: Place): number {
    const result = evaluate(formula, (name) => {
      const found = this.find(name, block);
      return typeof found?.value === 'number' ? { value: found.value, whole: found.whole } : undefined;
    });
    if ('value' in result) return result.value;
    const cause = `"${formula.slice(0, 80)}" cannot be worked out: ${result.cause}`;
    throw new InputError({ ...place, cause, mend: 'Correct it. A formula can use only the parameters before it.' });
  }

  /** A scene's key that is spelled as given wins, unless the parameter is spelled so too and the value is a number. */
  private override(name: string): { item: string; text: string } | undefined {
    const changes = this.set.flatMap((item) => {
      const [, key, text] = /^\s*&?([^=]*?)\s*=(.*)$/s.exec(item) ?? [];
      if (key?.toUpperCase() !== name.toUpperCase()) return [];
      if (Object.hasOwn(sceneSchema.shape, key) && (key !== name || Number.isNaN(numberIn(text)))) return [];
      this.taken.add(item);
      return [{ item, text: text.trim() }];
    });
    return changes.at(-1);
  }

  private define(declared: string, text: string, block: Block, place: Place, isFormula = false): void {
    const [, type, name] = /^([RIC])\s*([\w.-]+)$/i.exec(declared) ?? [];
    if (!name) {
      const cause = `"${declared}" does not declare a parameter`;
      throw new InputError({ ...place, cause, mend: 'Write R, I or C and then its name, in the first 10 columns.' });
    }
    const [isText, whole] = ['C', 'I'].map((letter) => letter === type.toUpperCase());
    const change = this.override(name);
    // In a field 200-10 is 200e-10, but in a formula it is 190.
    const plain = !change && isFormula && /[\d.]\s*[-+]/.test(text) ? NaN : numberIn(change?.text ?? text);
    if (change && !isText && !(whole ? Number.isInteger(plain) : Number.isFinite(plain))) {
      const cause = `the parameter ${name} takes a ${whole ? 'whole ' : ''}number`;
      throw new InputError({ file: `--set ${change.item}`, cause, mend: "Give it in the deck's units, with no unit." });
    }
    const expression = !isText && !Number.isFinite(plain) && text ? text : undefined;
    const number = expression ? this.calculate(expression, block, place) : plain || 0;
    const value = isText ? (change?.text ?? text).replace(/^"(.*)"$/, '$1') : whole ? Math.trunc(number) : number;
    const parameter = { name, value, whole, expression, block };

    const all = this.byName.get(name.toUpperCase()) ?? [];
    const rival = all.find(
      (one) => isLocal(one) === isLocal(parameter) && (!isLocal(one) || one.block.scope === block.scope),
    );
    if (rival && !rival.block.options.includes('MUTABLE') && ![2, 4].includes(this.duplication)) {
      const words = `${name} is defined again`;
      if (this.duplication === 3) throw new InputError({ ...place, cause: words, mend: 'Keep one.' });
      block.notes.set(`${words}, and its first value holds`, { kind: 'used', line: place.line });
    } else this.byName.set(name.toUpperCase(), [...all, parameter]);
  }

  readValues(block: Block): void {
    for (const row of readEntries(block, this.resolve)[0].rows) {
      for (const i of [1, 2, 3, 4]) {
        if (row.text(`prmr${i}`)) this.define(row.text(`prmr${i}`), row.text(`val${i}`), block, row.place());
      }
    }
  }

  /** A line that leaves the name's columns blank goes on with the formula above. */
  readExpressions(block: Block): void {
    const found: { declared: string; formula: string; place: Place }[] = [];
    const width = block.format === 'long' ? 20 : 10;
    for (const lines = new Lines(block); lines.nextFilled();) {
      const split = Math.min(lines.start + width, lines.end);
      const fixed = [textOf(block.bytes, lines.start, split), textOf(block.bytes, split, lines.end)];
      const [declared, formula] = (fixed[0] && /^([RIC]\s*\w+)\s*,(.*)$/is.exec(lines.text)?.slice(1)) || fixed;
      const text = formula.split('$')[0].trim();
      if (!declared && found.length) found.at(-1)!.formula += text;
      else found.push({ declared, formula: text, place: lines.place });
    }
    for (const { declared, formula, place } of found) this.define(declared, formula, block, place, true);
  }

  readonly resolve: Resolver = (text, field, lines, block) => {
    if (/^<.*>$/.test(text)) return this.calculate(text.slice(1, -1), block, lines.place);
    const [, minus, name] = /^(-?)\s*&([\w.-]+)$/.exec(text) ?? [];
    const found = name ? this.find(name, block) : undefined;
    if (name && !found) {
      const names = this.list().map((one) => one.name);
      const mend = names.includes(name) ? 'It is local to another file.' : suggest(name, names.slice(0, 50));
      throw new InputError({ ...lines.place, cause: `there is no parameter "${name}"`, mend });
    }
    const value = found?.value ?? text;
    if (typeof value === 'number') return minus ? -value : value;
    if (!['material', 'other', 'part'].includes(field.type) || !/^[a-z]\S*$/i.test(value)) return undefined;
    if (!this.labels.includes(value)) this.labels.push(value);
    return FIRST_LABEL + this.labels.indexOf(value);
  };

  /** Puts the values of parameters in a file's name. */
  expand(text: string, block: Block): string {
    return text.replace(/&(\w+)\^?/g, (whole, name) => String(this.find(name, block)?.value ?? whole));
  }

  /** An id as the deck writes it. */
  label(id: number): string {
    return this.labels[id - FIRST_LABEL] ?? String(id);
  }

  list(): DeckReport['parameters'] {
    return [...this.byName.values()].map((all) => {
      const { name, value, expression } = all.at(-1)!;
      return { name, value, ...(expression && { expression }) };
    });
  }

  /** The changes that name no parameter, and so are paths into the scene. */
  sceneChanges(): string[] {
    const rest = this.set.filter((item) => !this.taken.has(item));
    const keys = Object.keys(sceneSchema.shape);
    for (const item of rest) {
      const key = /^\s*([^=.]+?)\s*=/.exec(item)?.[1];
      if (!key || keys.includes(key)) continue;
      const mend = suggest(key, [...this.list().map(({ name }) => name), ...keys]);
      throw new InputError({ file: `--set ${item}`, cause: `the deck has no parameter "${key}"`, mend });
    }
    return rest;
  }
}
