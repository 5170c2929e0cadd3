/** Emits pure values, each as a vector of four lanes or as the scalar of its first. */
import { isShift, OPERATIONS, type OperationName } from '../operations.ts';
import type { Input, Value } from '../program.ts';
import { SCRATCH } from '../scratch.ts';
import { scalarCode, vectorCode, type Code, type Local, type Part } from './code.ts';
import { SCALAR, VECTOR } from './codes.ts';

export const LANES = [0, 1, 2, 3];
export const ZEROS = VECTOR.constant([0, 0, 0, 0]);

const isComparison = ({ operation }: Value) => OPERATIONS[operation as OperationName]?.isComparison;

export class Values {
  private readonly locals = new Map<Value, Local>();

  constructor(
    private readonly code: Code,
    readonly inputs: Record<Input, Local>,
  ) {}

  localOf(value: Value): Local {
    if (value.operation in this.inputs) return this.inputs[value.operation as Input];
    if (!this.locals.has(value)) this.locals.set(value, this.code.local(value.isScalar ? 'scalar' : 'vector'));
    return this.locals.get(value)!;
  }

  scalar(value: Value, lane = 0): Part {
    if (value.operation === 'constant') return SCALAR.constant(value.bits);
    const local = this.localOf(value);
    if (local.type === 'vector') return [local, VECTOR.extract(lane)];
    return lane && value.stride ? [local, SCALAR.constant(lane * value.stride), scalarCode('plus')] : local;
  }

  vector(value: Value): Part {
    if (value.operation === 'constant') return VECTOR.constant(LANES.map(() => value.bits));
    const local = this.localOf(value);
    if (local.type === 'vector') return local;
    if (!value.stride) return [local, VECTOR.splat];
    return [local, VECTOR.splat, VECTOR.constant(LANES.map((lane) => lane * value.stride!)), vectorCode('plus')];
  }

  /** In the form that `target` is kept in. */
  like(target: Value, value: Value): Part {
    return target.isScalar ? this.scalar(value) : this.vector(value);
  }

  /** A scalar that is not zero if the value is true. */
  condition(value: Value): Part {
    return value.isScalar && isComparison(value) ? this.inLane(value, 0) : this.scalar(value);
  }

  private inLane({ operation, operands }: Value, lane: number): Part {
    return [operands.map((operand) => this.scalar(operand, lane)), scalarCode(operation as OperationName)];
  }

  private inAllLanes(value: Value): Part {
    const name = value.operation as OperationName;
    const [a, b] = value.operands;
    if (isShift(name) && b.stride === 0) return [this.vector(a), this.scalar(b), vectorCode(name)];
    const shift = name === 'times' && b.operation === 'constant' ? Math.log2(b.bits) : NaN;
    if (Number.isInteger(shift)) return [this.vector(a), SCALAR.constant(shift), vectorCode('shiftLeft')];
    if (OPERATIONS[name].vector && !isShift(name))
      return [value.operands.map((operand) => this.vector(operand)), vectorCode(name)];
    const others = value.stride === 0 ? [] : LANES.slice(1);
    return [
      this.inLane(value, 0),
      VECTOR.splat,
      others.map((lane) => [this.inLane(value, lane), VECTOR.replace(lane)]),
    ];
  }

  define(value: Value): void {
    const { code } = this;
    const local = this.localOf(value);
    if (!value.isScalar) code.set(local, this.inAllLanes(value));
    else if (isComparison(value)) code.set(local, SCALAR.constant(0), this.inLane(value, 0), scalarCode('minus'));
    else code.set(local, this.inLane(value, 0));
    if (value.isPinned && !value.isScalar) code.write(this.inputs.scratch, local, VECTOR.store(SCRATCH.scrap));
  }
}
