/** Builds blocks, loops and jumps, and follows which values the variables hold along each way through them. */
import type { Jump, Label, Statement, Value } from '../program.ts';
import { isConstant, type Builder } from './builder.ts';

/** A variable of one invocation. It takes no memory: it is only a name for the values last stored in it. */
export type Variable = object;
type State = Map<Variable, Value[]>;

interface Arrival {
  jump: Jump;
  state: State;
  /** The builder's, at the time. */
  nextId: number;
}

/** A label that is still being built. */
export interface Target {
  label: Label;
  arrivals: Arrival[];
}

const originalOf = (value: Value): Value => (value.original ? originalOf(value.original) : value);

export class Flow {
  state: State = new Map();
  private readonly open: Target[] = [];

  constructor(private readonly builder: Builder) {}

  private target(kind: Label['kind']): Target {
    const { nextId: firstId, depth } = this.builder;
    return { label: { kind, body: [], phis: [], jumps: [], firstId, depth }, arrivals: [] };
  }

  jump({ label, arrivals }: Target): void {
    const { statements, nextId, depth } = this.builder;
    const jump: Jump = { kind: 'jump', label, values: [], depth };
    arrivals.push({ jump, state: new Map(this.state), nextId });
    statements.push(jump);
  }

  /** Each of the two ends in a jump. */
  branch(condition: Value, whenTrue: () => void, otherwise: () => void): void {
    if (isConstant(condition)) return condition.bits ? whenTrue() : otherwise();
    const before = new Map(this.state);
    const body = this.builder.nested(whenTrue);
    this.builder.statements.push({ kind: 'if', condition, body });
    this.state = before;
    otherwise();
  }

  /** Returns whether anything reaches the block's end. */
  block(work: (end: Target) => void): boolean {
    const { builder } = this;
    const target = this.target('block');
    const { label, arrivals } = target;
    const start = builder.statements.length;
    this.open.push(target);
    work(target);
    this.open.pop();
    if (!arrivals.length) return false;

    if (arrivals.length === 1 && builder.statements.at(-1) === arrivals[0].jump) {
      builder.statements.pop();
      this.state = arrivals[0].state;
      return true;
    }
    label.body = builder.statements.splice(start);
    label.jumps = arrivals.map(({ jump }) => jump);
    builder.statements.push(label);
    builder.forget(arrivals[0].nextId);
    this.merge(target);
    return true;
  }

  /** A word needs a phi if the jumps differ in it, or if a loop could change it after a lane has left. */
  private merge({ label, arrivals }: Target): void {
    const phis = new Map<string, Value>();
    const mergeWord = (values: Value[]) => {
      if (values.every((value) => value === values[0] && value.depth <= label.depth)) return values[0];
      const key = values.map(({ id }) => id).join();
      if (!phis.has(key)) {
        phis.set(key, this.builder.value('phi'));
        values.forEach((value, i) => label.jumps[i].values.push(value));
      }
      return phis.get(key)!;
    };
    this.state = new Map();
    for (const [variable, words] of arrivals[0].state) {
      const versions = arrivals.map(({ state }) => state.get(variable)!);
      const isSettled = versions.every((own) => own === words) && words.every(({ depth }) => depth <= label.depth);
      const merged = isSettled ? words : words.map((_, i) => mergeWord(versions.map((own) => originalOf(own[i]))));
      this.state.set(variable, merged);
    }
    label.phis = [...phis.values()];
  }

  /** `work` may change only the given variables, and jumps to the loop's start once at most. */
  loop(changed: Variable[], work: (start: Target) => void): void {
    const { builder } = this;
    const wordsIn = (state: State) => changed.flatMap((variable) => state.get(variable)!);
    const target = this.target('loop');
    const { label, arrivals } = target;
    const entry: Jump = { kind: 'jump', label, values: wordsIn(this.state), depth: builder.depth };

    builder.depth++;
    for (const variable of changed) {
      const phis = this.state.get(variable)!.map(() => builder.value('phi'));
      this.state.set(variable, phis);
    }
    label.phis = wordsIn(this.state);
    label.body = builder.nested(() => work(target));
    builder.depth--;

    label.jumps = [entry, ...arrivals.map(({ jump }) => jump)];
    for (const { jump, state } of arrivals) jump.values = wordsIn(state).map(originalOf);
    label.phis.forEach((phi, i) => {
      if (arrivals.every(({ jump }) => jump.values[i] === phi)) phi.original = entry.values[i];
    });
    builder.statements.push(label);
  }

  /** Keeps what `work` builds if it returns true, and otherwise undoes it. */
  attempt(work: () => boolean): boolean {
    const { builder } = this;
    const statements: Statement[] = builder.statements;
    const start = statements.length;
    const firstId = builder.nextId;
    const state = new Map(this.state);
    const counts = this.open.map(({ arrivals }) => arrivals.length);
    if (work()) return true;
    statements.length = start;
    builder.forget(firstId);
    this.state = state;
    this.open.forEach(({ arrivals }, i) => (arrivals.length = counts[i]));
    return false;
  }
}
