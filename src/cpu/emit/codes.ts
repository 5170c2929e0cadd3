/** The WebAssembly instructions that the emitter uses, apart from those of `operations.ts`, and the format's numbers. */

/** LEB128, in which the format writes its integers. */
export function unsigned(number: number): number[] {
  return number < 128 ? [number] : [(number & 127) | 128, ...unsigned(number >>> 7)];
}

export function signed(number: number): number[] {
  return number >= -64 && number < 64 ? [number & 127] : [(number & 127) | 128, ...signed(number >> 7)];
}

export const simd = (code: number) => [0xfd, ...unsigned(code)];

export const TYPES = { scalar: 0x7f, vector: 0x7b };

export const CONTROL = {
  trap: 0x00,
  block: 0x02,
  loop: 0x03,
  end: 0x0b,
  branch: 0x0c,
  branchIf: 0x0d,
  return: 0x0f,
  call: 0x10,
  drop: 0x1a,
  get: 0x20,
  set: 0x21,
  /** The type of a block that takes and leaves nothing. */
  empty: 0x40,
};

export const SCALAR = {
  constant: (number: number) => [0x41, ...signed(number | 0)],
  isZero: [0x45],
  trailingZeros: [0x68],
  load: (offset: number) => [0x28, 2, ...unsigned(offset)],
  store: (offset: number) => [0x36, 2, ...unsigned(offset)],
  fill: [0xfc, 0x0b, 0],
};

export const ATOMIC = {
  plus: [0xfe, 0x1e, 2, 0],
  minus: [0xfe, 0x25, 2, 0],
  and: [0xfe, 0x2c, 2, 0],
  or: [0xfe, 0x33, 2, 0],
  xor: [0xfe, 0x3a, 2, 0],
  exchange: [0xfe, 0x41, 2, 0],
  compareExchange: [0xfe, 0x48, 2, 0],
};

const access = (code: number, offset: number) => [...simd(code), 2, ...unsigned(offset)];

export const VECTOR = {
  constant: (words: number[]) => [...simd(0x0c), ...new Uint8Array(Int32Array.from(words).buffer)],
  /** Picks from the eight words of two vectors. */
  shuffle: (words: number[]) => [
    ...simd(0x0d),
    ...words.flatMap((word) => [0, 1, 2, 3].map((byte) => 4 * word + byte)),
  ],
  splat: simd(0x11),
  extract: (lane: number) => [...simd(0x1b), lane],
  replace: (lane: number) => [...simd(0x1c), lane],
  andNot: simd(0x4f),
  anyTrue: simd(0x53),
  signBits: simd(0xa4),
  load: (offset: number) => access(0x00, offset),
  loadSplat: (offset: number) => access(0x09, offset),
  /** These move one word, or a pair of them. The first clears the rest of the vector. */
  loadFirst: (words: 1 | 2, offset: number) => access(0x5b + words, offset),
  loadLane: (words: 1 | 2, offset: number, lane: number) => [...access(0x55 + words, offset), lane],
  storeLane: (words: 1 | 2, offset: number, lane: number) => [...access(0x59 + words, offset), lane],
  store: (offset: number) => access(0x0b, offset),
};
