/** SPIR-V's arithmetic on vectors and matrices, as operations on their words. A matrix is its columns in turn. */
import type { OperationName } from '../operations.ts';
import type { BuiltIn, Opcode } from '../parse/codes.ts';
import type { Value } from '../program.ts';
import type { Builder } from './builder.ts';

const WORD_BY_WORD: Partial<Record<Opcode, OperationName>> = {
  FAdd: 'add',
  FSub: 'subtract',
  FMul: 'multiply',
  FDiv: 'divide',
  FNegate: 'negate',
  VectorTimesScalar: 'multiply',
  MatrixTimesScalar: 'multiply',
  FOrdEqual: 'equal',
  FOrdNotEqual: 'unequal',
  FOrdLessThan: 'less',
  FOrdLessThanEqual: 'atMost',
  ConvertFToS: 'toSigned',
  ConvertFToU: 'toUnsigned',
  ConvertSToF: 'fromSigned',
  ConvertUToF: 'fromUnsigned',
  IAdd: 'plus',
  ISub: 'minus',
  IMul: 'times',
  SDiv: 'overSigned',
  UDiv: 'overUnsigned',
  UMod: 'remainder',
  BitwiseAnd: 'and',
  BitwiseOr: 'or',
  BitwiseXor: 'xor',
  LogicalAnd: 'and',
  LogicalOr: 'or',
  LogicalEqual: 'same',
  LogicalNotEqual: 'xor',
  ShiftLeftLogical: 'shiftLeft',
  ShiftRightArithmetic: 'shiftSigned',
  ShiftRightLogical: 'shiftUnsigned',
  IEqual: 'same',
  INotEqual: 'different',
  SLessThan: 'lessSigned',
  ULessThan: 'lessUnsigned',
  SLessThanEqual: 'atMostSigned',
  ULessThanEqual: 'atMostUnsigned',
};

/** The same, with their operands exchanged. */
const MIRRORED: Partial<Record<Opcode, OperationName>> = {
  FOrdGreaterThan: 'less',
  FOrdGreaterThanEqual: 'atMost',
  SGreaterThan: 'lessSigned',
  UGreaterThan: 'lessUnsigned',
  SGreaterThanEqual: 'atMostSigned',
  UGreaterThanEqual: 'atMostUnsigned',
};

export const columnsOf = (matrix: Value[], rows: number) =>
  Array.from({ length: matrix.length / rows }, (_, i) => matrix.slice(i * rows, (i + 1) * rows));
export const transposed = (columns: Value[][]) => columns[0].map((_, row) => columns.map((column) => column[row]));

/** Calls `work` for each place in the operands. One that is a single word serves every place. */
export function wordByWord(operands: Value[][], work: (words: Value[]) => Value): Value[] {
  const length = Math.max(...operands.map((operand) => operand.length));
  return Array.from({ length }, (_, i) => work(operands.map((operand) => operand[i] ?? operand[0])));
}

export class Arithmetic {
  constructor(private readonly builder: Builder) {}

  each(operation: OperationName, ...operands: Value[][]): Value[] {
    return wordByWord(operands, (words) => this.builder.apply(operation, ...words));
  }

  private total(operation: OperationName, words: Value[]): Value {
    // In halves, which can be worked out side by side.
    if (words.length === 1) return words[0];
    const halves = [words.slice(0, Math.ceil(words.length / 2)), words.slice(Math.ceil(words.length / 2))];
    return this.builder.apply(operation, ...halves.map((half) => this.total(operation, half)));
  }

  private dot(a: Value[], b: Value[]): Value {
    return this.total('add', this.each('multiply', a, b));
  }

  private length(vector: Value[]): Value[] {
    return vector.length === 1 ? this.each('abs', vector) : this.each('sqrt', [this.dot(vector, vector)]);
  }

  private product(matrix: Value[], vector: Value[]): Value[] {
    return transposed(columnsOf(matrix, matrix.length / vector.length)).map((row) => this.dot(row, vector));
  }

  private determinant([first, ...others]: Value[][]): Value {
    if (!others.length) return first[0];
    const cofactors = first.map((_, row) => {
      const minor = this.determinant(others.map((column) => column.toSpliced(row, 1)));
      return row % 2 ? this.builder.apply('negate', minor) : minor;
    });
    return this.dot(first, cofactors);
  }

  /** `rows` is the length of the last operand's columns, if that is a matrix. Undefined for what is not arithmetic. */
  instruction(opcode: Opcode, operands: Value[][], rows: number): Value[] | undefined {
    const [a, b, c] = operands;
    if (WORD_BY_WORD[opcode]) return this.each(WORD_BY_WORD[opcode], ...operands);
    if (MIRRORED[opcode]) return this.each(MIRRORED[opcode], b, a);
    switch (opcode) {
      case 'Bitcast':
        return a;
      case 'CompositeConstruct':
        return operands.flat();
      case 'Select':
        return this.each('select', b, c, a);
      case 'Not':
      case 'LogicalNot':
        return a.map((word) => this.builder.not(word));
      case 'SNegate':
        return this.each('minus', [this.builder.integer(0)], a);
      case 'FRem':
        return this.each('subtract', a, this.each('multiply', b, this.each('trunc', this.each('divide', a, b))));
      case 'Any':
        return [this.total('or', a)];
      case 'All':
        return [this.total('and', a)];
      case 'Dot':
        return [this.dot(a, b)];
      case 'Transpose':
        return transposed(columnsOf(a, rows)).flat();
      case 'VectorTimesMatrix':
        return columnsOf(b, rows).map((column) => this.dot(a, column));
      case 'MatrixTimesVector':
        return this.product(a, b);
      case 'MatrixTimesMatrix':
        return columnsOf(b, rows).flatMap((column) => this.product(a, column));
    }
  }

  /** Undefined for a function that takes each word by itself. */
  geometric(name: BuiltIn, [a, b]: Value[][]): Value[] | undefined {
    const turned = (vector: Value[], by: number) => vector.map((_, i) => vector[(i + by) % 3]);
    switch (name) {
      case 'length':
        return this.length(a);
      case 'distance':
        return this.length(this.each('subtract', a, b));
      case 'normalize':
        return this.each('multiply', a, this.each('divide', [this.builder.float(1)], this.length(a)));
      case 'cross':
        return this.each(
          'subtract',
          this.each('multiply', turned(a, 1), turned(b, 2)),
          this.each('multiply', turned(a, 2), turned(b, 1)),
        );
      case 'reflect':
        return this.each('subtract', a, this.each('multiply', b, this.each('add', [this.dot(a, b)], [this.dot(a, b)])));
      case 'determinant':
        return [this.determinant(columnsOf(a, Math.sqrt(a.length)))];
    }
  }
}
