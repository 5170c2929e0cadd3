/**
 * The pure operations on 32-bit words: what each gives for constants, and its WebAssembly codes for four lanes and for
 * one. A word has no type. A truth is all ones or all zeros.
 */

export interface Operation {
  /** Takes and gives signed integers. */
  fold(a: number, b: number, c: number): number;
  /** Without it, the scalar code is run for each lane. */
  vector?: number;
  /** Floats have none: four lanes cost no more than one. */
  scalar?: number;
  isComparison?: boolean;
  commutes?: boolean;
}

const floats = new Float32Array(1);
const words = new Int32Array(floats.buffer);

export function bitsOf(float: number): number {
  floats[0] = float;
  return words[0];
}

export function floatOf(bits: number): number {
  words[0] = bits;
  return floats[0];
}

type Binary<Result> = (a: number, b: number) => Result;

const float = (vector: number, work: Binary<number>, commutes = false): Operation => ({
  fold: (a, b) => bitsOf(work(floatOf(a), floatOf(b))),
  vector,
  commutes,
});
const floatTest = (vector: number, test: Binary<boolean>): Operation => ({
  fold: (a, b) => -test(floatOf(a), floatOf(b)),
  vector,
});
const integer = (vector: number | undefined, scalar: number | undefined, fold: Binary<number>, commutes = false) => ({
  fold,
  vector,
  scalar,
  commutes,
});
const integerTest = (vector: number, scalar: number, test: Binary<boolean>): Operation => ({
  fold: (a, b) => -test(a, b),
  vector,
  scalar,
  isComparison: true,
});

const roundToEven = (x: number) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));
const between = (x: number, least: number, most: number) => Math.min(Math.max(x, least), most);

const TABLE = {
  add: float(0xe4, (a, b) => a + b, true),
  subtract: float(0xe5, (a, b) => a - b),
  multiply: float(0xe6, (a, b) => a * b, true),
  divide: float(0xe7, (a, b) => a / b),
  // WebAssembly's "pseudo" minimum and maximum are WGSL's, and take one instruction.
  min: float(0xea, (a, b) => (b < a ? b : a)),
  max: float(0xeb, (a, b) => (a < b ? b : a)),
  abs: float(0xe0, Math.abs),
  negate: float(0xe1, (a) => -a),
  sqrt: float(0xe3, Math.sqrt),
  ceil: float(0x67, Math.ceil),
  floor: float(0x68, Math.floor),
  trunc: float(0x69, Math.trunc),
  round: float(0x6a, roundToEven),
  equal: floatTest(0x41, (a, b) => a === b),
  unequal: floatTest(0x42, (a, b) => a !== b),
  less: floatTest(0x43, (a, b) => a < b),
  atMost: floatTest(0x45, (a, b) => a <= b),

  toSigned: integer(0xf8, undefined, (a) => between(floatOf(a), -(2 ** 31), 2 ** 31 - 1)),
  toUnsigned: integer(0xf9, undefined, (a) => between(floatOf(a), 0, 2 ** 32 - 1)),
  fromSigned: integer(0xfa, undefined, bitsOf),
  fromUnsigned: integer(0xfb, undefined, (a) => bitsOf(a >>> 0)),

  plus: integer(0xae, 0x6a, (a, b) => a + b, true),
  minus: integer(0xb1, 0x6b, (a, b) => a - b),
  times: integer(0xb5, 0x6c, Math.imul, true),
  overSigned: integer(undefined, 0x6d, (a, b) => a / b),
  overUnsigned: integer(undefined, 0x6e, (a, b) => (a >>> 0) / (b >>> 0)),
  remainder: integer(undefined, 0x70, (a, b) => (a >>> 0) % (b >>> 0)),
  minSigned: integer(0xb6, undefined, (a, b) => Math.min(a, b)),
  minUnsigned: integer(0xb7, undefined, (a, b) => Math.min(a >>> 0, b >>> 0)),
  maxSigned: integer(0xb8, undefined, (a, b) => Math.max(a, b)),
  maxUnsigned: integer(0xb9, undefined, (a, b) => Math.max(a >>> 0, b >>> 0)),
  and: integer(0x4e, 0x71, (a, b) => a & b, true),
  or: integer(0x50, 0x72, (a, b) => a | b, true),
  xor: integer(0x51, 0x73, (a, b) => a ^ b, true),
  shiftLeft: integer(0xab, 0x74, (a, b) => a << b),
  shiftSigned: integer(0xac, 0x75, (a, b) => a >> b),
  shiftUnsigned: integer(0xad, 0x76, (a, b) => a >>> b),
  same: integerTest(0x37, 0x46, (a, b) => a === b),
  different: integerTest(0x38, 0x47, (a, b) => a !== b),
  lessSigned: integerTest(0x39, 0x48, (a, b) => a < b),
  lessUnsigned: integerTest(0x3a, 0x49, (a, b) => a >>> 0 < b >>> 0),
  atMostSigned: integerTest(0x3d, 0x4c, (a, b) => a <= b),
  atMostUnsigned: integerTest(0x3e, 0x4d, (a, b) => a >>> 0 <= b >>> 0),

  select: { fold: (yes: number, no: number, condition: number) => (condition ? yes : no), vector: 0x52, scalar: 0x1b },
};

export type OperationName = keyof typeof TABLE;
export const OPERATIONS: Record<OperationName, Operation> = TABLE;

/** A vector shift moves all its lanes by one scalar count. */
export const isShift = (name: string) => name.startsWith('shift');
