/**
 * Four invocations run in the lanes of one vector. This finds the values on which the lanes agree or step evenly, and
 * the labels at which they may arrive apart. It assumes the best, and goes over the kernel until nothing gets worse.
 */
import { isShift, OPERATIONS, type OperationName } from '../operations.ts';
import { eachStatement, type Jump, type Label, type Statement, type Value } from '../program.ts';
import { LARGEST_STRIDE } from '../scratch.ts';

/** Stands for a set of running lanes. Two places have the same one only if the same lanes surely run at both. */
type Lanes = object;

/** A label, or the body of an `if` that only some lanes take, with the lanes that came to it. */
interface Enclosing {
  label?: Label;
  lanes: Lanes;
}

const isUniform = ({ stride }: Value) => stride === 0;

function strideOf({ operation, operands }: Value): number | undefined {
  if (operands.every(isUniform)) return 0;
  const first = operands[0].stride ?? NaN;
  const second = operands[1]?.stride ?? NaN;
  let stride = NaN;
  if (operation === 'plus') stride = first + second;
  if (operation === 'minus') stride = first - second;
  if (operation === 'times' && operands[1].operation === 'constant') stride = first * operands[1].bits;
  return stride >= 0 && stride <= LARGEST_STRIDE ? stride : undefined;
}

class Analysis {
  isSettled = true;
  private readonly enclosing: Enclosing[] = [];

  constructor(private readonly seen: Set<Value>) {}

  private mark(label: Label, fact: 'gathers' | 'losesLanes'): void {
    if (!label[fact]) this.isSettled = false;
    label[fact] = true;
  }

  /** A phi has a stride if all that has come to it so far has that one. */
  private bring(phi: Value, stride: number | undefined): void {
    const joined = !this.seen.has(phi) || phi.stride === stride ? stride : undefined;
    if (joined !== phi.stride) this.isSettled = false;
    phi.stride = joined;
    this.seen.add(phi);
  }

  private jump({ label, values }: Jump, lanes: Lanes): void {
    const crossed = this.enclosing.slice(this.enclosing.findLastIndex((outer) => outer.label === label) + 1);
    for (const outer of crossed) {
      if (outer.label) outer.label.isLeft = true;
      if (outer.lanes === lanes) continue;
      if (outer.label) this.mark(outer.label, 'losesLanes');
      // Other lanes are still waiting in there.
      if (!outer.label || outer.label.gathers) this.mark(label, 'gathers');
    }
    label.phis.forEach((phi, i) => this.bring(phi, label.gathers ? undefined : values[i].stride));
  }

  private inside(enclosing: Enclosing, body: Statement[], lanes: Lanes): void {
    this.enclosing.push(enclosing);
    this.visit(body, lanes);
    this.enclosing.pop();
  }

  visit(statements: Statement[], lanes: Lanes): void {
    for (const statement of statements) {
      switch (statement.kind) {
        case 'value':
          statement.stride = strideOf(statement);
          break;
        case 'load':
          for (const result of statement.results) result.stride = statement.address.stride === 0 ? 0 : undefined;
          break;
        case 'atomic':
          statement.result.stride = undefined;
          break;
        case 'jump':
          this.jump(statement, lanes);
          break;
        case 'if':
          if (statement.condition.stride === 0 || endsInTrap(statement.body)) this.visit(statement.body, lanes);
          else {
            this.inside({ lanes }, statement.body, {});
            lanes = {};
          }
          break;
        case 'block':
          this.inside({ label: statement, lanes }, statement.body, lanes);
          if (statement.losesLanes) lanes = {};
          break;
        case 'loop':
          statement.phis.forEach((phi, i) => this.bring(phi, statement.jumps[0].values[i].stride));
          if (statement.losesLanes) lanes = {};
          this.inside({ label: statement, lanes }, statement.body, lanes);
      }
    }
  }
}

/** No lane goes on from a trap, so it parts none. */
export const endsInTrap = (body: Statement[]) => body.at(-1)!.kind === 'trap';

/** Addresses, branches and shifts that need only one lane are worked out in scalars, as far back as can be. */
function chooseScalars(statements: Statement[]): void {
  const wanted: Value[] = [];
  eachStatement(statements, (statement) => {
    if (statement.kind === 'load' || statement.kind === 'clear') wanted.push(statement.address);
    if (statement.kind === 'store' && statement.address.stride === 0) wanted.push(statement.address);
    if (statement.kind === 'if') wanted.push(statement.condition);
    if (statement.kind === 'value' && isShift(statement.operation)) wanted.push(statement.operands[1]);
  });
  while (wanted.length) {
    const value = wanted.pop()!;
    const operation = OPERATIONS[value.operation as OperationName];
    if (value.isScalar || value.stride === undefined || (operation && !operation.scalar)) continue;
    value.isScalar = true;
    wanted.push(...value.operands);
  }
}

export function analyseLanes(statements: Statement[]): void {
  const seen = new Set<Value>();
  let analysis;
  do {
    analysis = new Analysis(seen);
    analysis.visit(statements, {});
  } while (!analysis.isSettled);
  chooseScalars(statements);
}
