/** Collects the instructions of one WebAssembly function. Locals and branches are numbered only when it is encoded. */
import { OPERATIONS, type OperationName } from '../operations.ts';
import { simd, type TYPES } from './codes.ts';

export interface Local {
  type: keyof typeof TYPES;
  /** The times of its first and last use. Between them it has a number to itself. */
  first: number;
  last: number;
  index?: number;
}

/** A branch to a block goes to its end, and a branch to a loop goes to its start. */
export interface Construct {
  kind: 'block' | 'loop';
  items: Item[];
  start: number;
  /** The locals from before a loop that it uses. They must last to its end. */
  carried: Set<Local>;
}

export type Item =
  | number[]
  | Construct
  | { kind: 'get' | 'set'; local: Local }
  | { kind: 'branch' | 'branchIf'; target: Construct }
  | { kind: 'barrier'; time: number };

/** Instructions, or a local whose value is pushed. */
export type Part = number[] | Local | Part[];

export const scalarCode = (name: OperationName) => [OPERATIONS[name].scalar!];
export const vectorCode = (name: OperationName) => simd(OPERATIONS[name].vector!);

export class Code {
  readonly body: Construct = { kind: 'block', items: [], start: 0, carried: new Set() };
  readonly locals: Local[] = [];
  readonly parameters: Local[] = [];
  private readonly open = [this.body];
  private time = 0;

  parameter(): Local {
    const local: Local = { type: 'scalar', first: 0, last: 0, index: this.parameters.length };
    this.parameters.push(local);
    return local;
  }

  local(type: Local['type']): Local {
    const local = { type, first: Infinity, last: 0 };
    this.locals.push(local);
    return local;
  }

  private add(item: Item): void {
    this.open.at(-1)!.items.push(item);
  }

  private use(kind: 'get' | 'set', local: Local): void {
    local.last = ++this.time;
    local.first = Math.min(local.first, this.time);
    this.open.find(({ kind, start }) => kind === 'loop' && start > local.first)?.carried.add(local);
    this.add({ kind, local });
  }

  write(...parts: Part[]): void {
    for (const part of parts) {
      if (!Array.isArray(part)) this.use('get', part);
      else if (typeof part[0] === 'number') this.add(part as number[]);
      else this.write(...(part as Part[]));
    }
  }

  set(local: Local, ...parts: Part[]): Local {
    this.write(...parts);
    this.use('set', local);
    return local;
  }

  /** A new local with the result of these instructions. */
  scalar(...parts: Part[]): Local {
    return this.set(this.local('scalar'), ...parts);
  }

  vector(...parts: Part[]): Local {
    return this.set(this.local('vector'), ...parts);
  }

  construct(kind: Construct['kind'], work: (own: Construct) => void): void {
    const own: Construct = { kind, items: [], start: ++this.time, carried: new Set() };
    this.add(own);
    this.open.push(own);
    work(own);
    this.open.pop();
    const end = ++this.time;
    for (const local of own.carried) local.last = end;
  }

  branch(target: Construct): void {
    this.add({ kind: 'branch', target });
  }

  branchIf(target: Construct, ...condition: Part[]): void {
    this.write(...condition);
    this.add({ kind: 'branchIf', target });
  }

  barrier(): void {
    this.add({ kind: 'barrier', time: ++this.time });
  }
}
