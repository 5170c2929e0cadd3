/** Makes values. It works out what is constant, and makes nothing twice. */
import { bitsOf, floatOf, OPERATIONS, type OperationName } from '../operations.ts';
import type { Statement, Value } from '../program.ts';

export const isConstant = (value: Value) => value.operation === 'constant';
const isPowerOfTwo = (x: number) => Number.isInteger(Math.log2(x));

/** An integer as a value and a constant that is added to it. */
export const splitSum = (value: Value): [Value, number] =>
  value.operation === 'plus' && isConstant(value.operands[1])
    ? [value.operands[0], value.operands[1].bits]
    : [value, 0];

/** With the operands exchanged. */
const OPPOSITES: Partial<Record<OperationName, OperationName>> = {
  same: 'different',
  different: 'same',
  lessSigned: 'atMostSigned',
  atMostSigned: 'lessSigned',
  lessUnsigned: 'atMostUnsigned',
  atMostUnsigned: 'lessUnsigned',
};

export class Builder {
  /** Where new statements go. */
  statements: Statement[] = [];
  depth = 0;
  nextId = 0;
  private readonly constants = new Map<number, Value>();
  /** What has surely been worked out by the time that this point is reached, oldest first. */
  private readonly known = new Map<string, Value[]>();
  private readonly keys: string[] = [];

  value(operation: Value['operation'], operands: Value[] = []): Value {
    return {
      kind: 'value',
      operation,
      id: this.nextId++,
      operands,
      bits: 0,
      depth: this.depth,
      original: undefined,
      isUsed: false,
      stride: operation === 'lane' ? 1 : 0,
      isScalar: false,
      isPinned: false,
    };
  }

  integer(number: number): Value {
    const bits = number | 0;
    if (!this.constants.has(bits)) this.constants.set(bits, Object.assign(this.value('constant'), { bits, depth: 0 }));
    return this.constants.get(bits)!;
  }

  float(number: number): Value {
    return this.integer(bitsOf(number));
  }

  /** The values that `make` gave for this key before, if they can still be used. */
  once(key: string, make: () => Value[]): Value[] {
    let values = this.known.get(key);
    if (!values) {
      values = make();
      this.known.set(key, values);
      this.keys.push(key);
    }
    return values;
  }

  /** Forgets the values from this id on, as the way from here may not have passed them. */
  forget(firstId: number): void {
    while (this.keys.length && this.known.get(this.keys.at(-1)!)![0].id >= firstId) this.known.delete(this.keys.pop()!);
  }

  /** Collects the statements that `work` makes. */
  nested(work: () => void): Statement[] {
    const outer = this.statements;
    const firstId = this.nextId;
    const inner = (this.statements = []);
    work();
    this.statements = outer;
    this.forget(firstId);
    return inner;
  }

  apply(operation: OperationName, ...operands: Value[]): Value {
    const { fold, commutes } = OPERATIONS[operation];
    const [a, b, c] = operands;
    if (operands.every(isConstant)) return this.integer(fold(a.bits, b?.bits, c?.bits));
    // A constant goes last.
    if (commutes && !isConstant(b) && (isConstant(a) || a.id > b.id)) return this.apply(operation, b, a);
    const simpler = this.simplify(operation, a, b, c);
    if (simpler) return simpler;
    return this.once(`${operation} ${a.id} ${b?.id} ${c?.id}`, () => {
      const value = this.value(operation, operands);
      this.statements.push(value);
      return [value];
    })[0];
  }

  not(value: Value): Value {
    const opposite = OPPOSITES[value.operation as OperationName];
    return opposite ? this.apply(opposite, ...value.operands.toReversed()) : this.apply('xor', value, this.integer(-1));
  }

  private simplify(operation: OperationName, a: Value, b?: Value, c?: Value): Value | undefined {
    if (operation === 'select') return isConstant(c!) ? (c!.bits ? a : b) : a === b ? a : undefined;
    if (operation === 'negate') return a.operation === 'negate' ? a.operands[0] : undefined;
    if (!b) return undefined;
    return this.simplifyFloats(operation, a, b) ?? this.simplifyIntegers(operation, a, b);
  }

  /** As WGSL allows, a product with zero is zero, and a constant divides by its reciprocal. No sum is regrouped. */
  private simplifyFloats(operation: OperationName, a: Value, b: Value): Value | undefined {
    const number = isConstant(b) ? floatOf(b.bits) : NaN;
    switch (operation) {
      case 'add':
        if (b.operation === 'negate') return this.apply('subtract', a, b.operands[0]);
        if (a.operation === 'negate') return this.apply('subtract', b, a.operands[0]);
        return number === 0 ? a : undefined;
      case 'subtract':
        if (b.operation === 'negate') return this.apply('add', a, b.operands[0]);
        return number === 0 ? a : undefined;
      case 'multiply':
        if (number === 0) return this.float(0);
        if (number === -1) return this.apply('negate', a);
        return number === 1 ? a : undefined;
      case 'divide':
        return Math.abs(Math.log2(Math.abs(number))) < 100
          ? this.apply('multiply', a, this.float(1 / number))
          : undefined;
    }
  }

  /** Constants move to the outside of a sum, so that neighbouring words are seen to share an address. */
  private simplifyIntegers(operation: OperationName, a: Value, b: Value): Value | undefined {
    const number = isConstant(b) ? b.bits : NaN;
    const [first, firstAdded] = splitSum(a);
    const [second, secondAdded] = splitSum(b);
    const plus = (value: Value, added: number) => this.apply('plus', value, this.integer(added));
    switch (operation) {
      case 'plus':
        if (isConstant(b)) return number === 0 ? a : firstAdded ? plus(first, firstAdded + number) : undefined;
        return firstAdded || secondAdded
          ? plus(this.apply('plus', first, second), firstAdded + secondAdded)
          : undefined;
      case 'minus':
        return isConstant(b) ? plus(a, -number) : undefined;
      case 'times':
        if (number === 0) return b;
        if (isConstant(b) && firstAdded) return plus(this.apply('times', first, b), Math.imul(firstAdded, number));
        return number === 1 ? a : undefined;
      case 'overUnsigned':
        return isPowerOfTwo(number) ? this.apply('shiftUnsigned', a, this.integer(Math.log2(number))) : undefined;
      case 'remainder':
        return isPowerOfTwo(number) ? this.apply('and', a, this.integer(number - 1)) : undefined;
      case 'and':
        return number === 0 ? b : number === -1 ? a : undefined;
      case 'or':
        return number === 0 ? a : number === -1 ? b : undefined;
      case 'xor':
        return a.operation === 'xor' && a.operands[1] === b ? a.operands[0] : undefined;
    }
  }
}
