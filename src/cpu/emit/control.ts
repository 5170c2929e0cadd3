/**
 * Emits control flow for four lanes. A mask says which lanes are running. Where they agree, a jump is a real branch.
 * Where they may not, each side is run for its own lanes in turn, and is skipped if it has none.
 */
import { endsInTrap } from '../analyse/lanes.ts';
import type { If, Jump, Label, Statement, Value } from '../program.ts';
import { vectorCode, type Code, type Construct, type Local, type Part } from './code.ts';
import { CONTROL, SCALAR, VECTOR } from './codes.ts';
import { MemoryAccess } from './memory.ts';
import { ZEROS, type Values } from './values.ts';

interface Place {
  /** The running lanes. */
  mask: Local;
  /** Where to go once they have all jumped: the nearest point at which other lanes wait. */
  waiting: Construct;
}

interface OpenLabel {
  construct: Construct;
  /** The lanes that have come to it, unless those are always the ones that entered. */
  arrived?: Local;
  /** For a label that gathers: what each phi holds unless a jump brings something else. */
  defaults: (Value | undefined)[];
}

/** Up to this many values are cheaper to work out for no lanes than to branch around. */
const MOST_UNGUARDED = 12;

const noLanes = (mask: Local): Part => [mask, VECTOR.anyTrue, SCALAR.isZero];

function isHarmless(statements: Statement[], from: number): boolean {
  const last = statements.at(-1)!;
  if (statements.length - from > MOST_UNGUARDED + 1 || last.kind !== 'jump' || !last.label.gathers) return false;
  return last.values.length <= MOST_UNGUARDED && statements.slice(from, -1).every(({ kind }) => kind === 'value');
}

export class Control {
  private readonly labels = new Map<Label, OpenLabel>();
  private readonly memory: MemoryAccess;

  constructor(
    private readonly code: Code,
    private readonly values: Values,
  ) {
    this.memory = new MemoryAccess(code, values);
  }

  /** All the values are read before any phi changes, since a loop's phis may take each other's. */
  private assign({ label, values: brought }: Jump): void {
    const { code, values } = this;
    label.phis.forEach((phi, i) => code.write(values.like(phi, brought[i])));
    for (const phi of label.phis.toReversed()) code.set(values.localOf(phi));
  }

  private jump(jump: Jump, { mask, waiting }: Place): void {
    const { code, values } = this;
    const { label } = jump;
    const { construct, arrived, defaults } = this.labels.get(label)!;
    if (!label.gathers) {
      this.assign(jump);
      if (arrived) code.set(arrived, mask);
      return code.branch(construct);
    }
    const isFirst = jump === label.jumps[0] && jump.depth === label.depth;
    label.phis.forEach((phi, i) => {
      if (jump.values[i] === defaults[i]) return;
      const local = values.localOf(phi);
      const blend = isFirst && !defaults[i] ? [] : [local, mask, vectorCode('select')];
      code.set(local, values.vector(jump.values[i]), blend);
    });
    if (arrived) code.set(arrived, arrived, mask, vectorCode('or'));
    code.branch(waiting);
  }

  /** Returns the lanes that go on after it. */
  private if({ condition, body }: If, { mask, waiting }: Place): Local {
    const { code, values } = this;
    if (condition.stride === 0) {
      code.construct('block', (end) => {
        code.branchIf(end, values.condition(condition), SCALAR.isZero);
        this.statements(body, { mask, waiting });
      });
      return mask;
    }
    const taking = code.vector(mask, values.vector(condition), vectorCode('and'));
    code.construct('block', (end) => {
      if (!isHarmless(body, 0)) code.branchIf(end, noLanes(taking));
      this.statements(body, { mask: taking, waiting: end });
    });
    return endsInTrap(body) ? mask : code.vector(mask, values.vector(condition), VECTOR.andNot);
  }

  /** Returns the lanes that go on after it. */
  private block(label: Label, { mask, waiting }: Place): Local {
    const { code, values } = this;
    const { gathers, phis } = label;
    const isCounted = gathers ? label.isLeft : label.losesLanes;
    const arrived = isCounted ? code.vector(ZEROS) : undefined;
    const isEarlier = (value: Value) => value.id < label.firstId || value.operation === 'constant';
    const defaults = gathers ? phis.map(({ operands }) => operands.findLast(isEarlier)) : [];
    defaults.forEach((value, i) => code.set(values.localOf(phis[i]), value ? values.vector(value) : ZEROS));
    code.construct('block', (construct) => {
      this.labels.set(label, { construct, arrived, defaults });
      this.statements(label.body, { mask, waiting: gathers ? construct : waiting });
    });
    if (gathers && arrived) code.branchIf(waiting, noLanes(arrived));
    return label.losesLanes ? arrived! : mask;
  }

  private loop(label: Label, { mask, waiting }: Place): void {
    const arrived = label.losesLanes ? this.code.vector(mask) : undefined;
    this.assign(label.jumps[0]);
    this.code.construct('loop', (construct) => {
      this.labels.set(label, { construct, arrived, defaults: [] });
      this.statements(label.body, { mask: arrived ?? mask, waiting });
    });
  }

  statements(statements: Statement[], { mask, waiting }: Place): void {
    const { code, values, memory } = this;
    statements.forEach((statement, i) => {
      switch (statement.kind) {
        case 'value':
          return values.define(statement);
        case 'load':
          return memory.load(statement, mask);
        case 'store':
          return memory.store(statement, mask);
        case 'atomic':
          return memory.atomic(statement, mask);
        case 'clear':
          return code.write(
            values.scalar(statement.address),
            SCALAR.constant(0),
            SCALAR.constant(statement.bytes),
            SCALAR.fill,
          );
        case 'barrier':
          return code.barrier();
        case 'trap':
          return code.write([CONTROL.trap]);
        case 'jump':
          return this.jump(statement, { mask, waiting });
        case 'loop':
          return this.loop(statement, { mask, waiting });
        case 'block':
          mask = this.block(statement, { mask, waiting });
          return;
        case 'if': {
          const left = this.if(statement, { mask, waiting });
          if (left !== mask && !isHarmless(statements, i + 1)) code.branchIf(waiting, noLanes(left));
          mask = left;
        }
      }
    });
  }
}
