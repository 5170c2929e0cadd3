/**
 * A kernel between lowering and emitting: what one invocation does, with every call inlined and every value one word
 * that is assigned once. Each list of statements ends in a jump or a loop, so the body of an `if` never falls through.
 */
import type { OperationName } from './operations.ts';

/** What the scheduler passes to a kernel. */
export type Input = 'scratch' | 'groupX' | 'groupY' | 'lane';

export interface Value {
  kind: 'value';
  /** A `result` comes from a load or an atomic. A `phi` takes what the jump to its label brings. */
  operation: OperationName | Input | 'constant' | 'result' | 'phi';
  /** Values are numbered in the order in which they are made. */
  id: number;
  operands: Value[];
  /** A constant's. */
  bits: number;
  /** How many loops it is inside. */
  depth: number;
  /** For a loop's phi that the loop turns out not to change. */
  original?: Value;
  isUsed: boolean;
  /** What each lane adds to the one before it: 0 if they all agree, and undefined if they have no such rule. */
  stride?: number;
  /** Only its first lane is kept, for an address or a branch. */
  isScalar: boolean;
  /** It must be worked out where it stands, and not where it is first needed. */
  isPinned: boolean;
}

/** Four words in a row. Only those that are used are read. */
export interface Load {
  kind: 'load';
  address: Value;
  offset: number;
  results: Value[];
}

/** One to four words in a row. */
export interface Store {
  kind: 'store';
  address: Value;
  offset: number;
  values: Value[];
}

export type AtomicName =
  'exchange' | 'plus' | 'minus' | 'and' | 'or' | 'xor' | `${'min' | 'max'}${'Signed' | 'Unsigned'}`;

export interface Atomic {
  kind: 'atomic';
  operation: AtomicName;
  address: Value;
  value: Value;
  result: Value;
}

export interface Clear {
  kind: 'clear';
  address: Value;
  bytes: number;
}

export interface If {
  kind: 'if';
  condition: Value;
  body: Statement[];
}

export interface Jump {
  kind: 'jump';
  label: Label;
  /** One for each of the label's phis. */
  values: Value[];
  depth: number;
}

/** A jump to a block goes to its end, and a jump to a loop goes to its start. */
export interface Label {
  kind: 'block' | 'loop';
  body: Statement[];
  phis: Value[];
  /** A loop's first is the one that enters it. */
  jumps: Jump[];
  /** The id of the first value that is made inside it. */
  firstId: number;
  depth: number;
  /** Lanes may arrive at different times, and wait there for each other. */
  gathers?: boolean;
  /** A jump goes from inside it to a label outside. */
  isLeft?: boolean;
  /** Such a jump may take only some of its lanes. */
  losesLanes?: boolean;
}

/** A `trap` ends the dispatch with an error. */
export type Statement = Value | Load | Store | Atomic | Clear | If | Jump | Label | { kind: 'barrier' | 'trap' };

/** The values that a statement reads, apart from those that a jump brings. */
export function needsOf(statement: Statement): Value[] {
  switch (statement.kind) {
    case 'value':
      return statement.operands;
    case 'store':
      return [statement.address, ...statement.values];
    case 'atomic':
      return [statement.address, statement.value];
    case 'load':
    case 'clear':
      return [statement.address];
    case 'if':
      return [statement.condition];
    default:
      return [];
  }
}

/** Calls `visit` for each statement, and then for those inside it. */
export function eachStatement(statements: Statement[], visit: (statement: Statement) => void): void {
  for (const statement of statements) {
    visit(statement);
    if ('body' in statement) eachStatement(statement.body, visit);
  }
}
