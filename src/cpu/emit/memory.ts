/**
 * Emits loads, stores and atomics for four lanes. No load or store branches: an idle lane reads the start of memory,
 * and writes to the thread's scrap.
 */
import type { OperationName } from '../operations.ts';
import type { Atomic, Load, Store, Value } from '../program.ts';
import { SCRATCH } from '../scratch.ts';
import { scalarCode, vectorCode, type Code, type Local, type Part } from './code.ts';
import { ATOMIC, SCALAR, VECTOR } from './codes.ts';
import { LANES, type Values } from './values.ts';

const EVENS = VECTOR.shuffle([0, 2, 4, 6]);
const ODDS = VECTOR.shuffle([1, 3, 5, 7]);
/** These interleave the low words of two vectors, and the high words; then the same by pairs of words. */
const ZIPS = [VECTOR.shuffle([0, 4, 1, 5]), VECTOR.shuffle([2, 6, 3, 7])];
const PAIR_ZIPS = [VECTOR.shuffle([0, 1, 4, 5]), VECTOR.shuffle([2, 3, 6, 7])];

export class MemoryAccess {
  constructor(
    private readonly code: Code,
    private readonly values: Values,
  ) {}

  private lanesOf(...vector: Part[]): Local[] {
    const local = this.code.vector(...vector);
    return LANES.map((lane) => this.code.scalar(local, VECTOR.extract(lane)));
  }

  private transpose([a, b, c, d]: Part[]): Part[] {
    return ZIPS.flatMap((zip) => {
      const upper = this.code.vector(a, b, zip);
      const lower = this.code.vector(c, d, zip);
      return PAIR_ZIPS.map((pairZip) => [upper, lower, pairZip]);
    });
  }

  /** Each of a load's four words, for lanes that are not next to each other in memory. */
  private gather({ address, offset, results }: Load, mask: Local): Part[] {
    const { code, values } = this;
    const { stride } = address;
    const starts = stride
      ? LANES.map(() => values.scalar(address))
      : this.lanesOf(values.vector(address), mask, vectorCode('and'));
    const offsetOf = (lane: number, word: number) => offset + lane * (stride ?? 0) + 4 * word;
    const whole = (lane: number, word: number) => code.vector(starts[lane], VECTOR.load(offsetOf(lane, word)));
    /** One vector with some words from each of these lanes. */
    const fill = (words: 1 | 2, word: number, [first, ...others]: number[]) =>
      others.reduce(
        (filled, lane, i) => code.vector(starts[lane], filled, VECTOR.loadLane(words, offsetOf(lane, word), i + 1)),
        code.vector(starts[first], VECTOR.loadFirst(words, offsetOf(first, word))),
      );

    const first = results.findIndex(({ isUsed }) => isUsed);
    const count = results.findLastIndex(({ isUsed }) => isUsed) + 1 - first;
    if (count > 2) return this.transpose(LANES.map((lane) => whole(lane, 0)));
    const words: Part[] = Array(first);
    if (count === 1) return [...words, fill(1, first, LANES)];
    const halves = [0, 2].map((lane) => (stride === 8 ? whole(lane, first) : fill(2, first, [lane, lane + 1])));
    return [...words, [halves, EVENS], [halves, ODDS]];
  }

  load(load: Load, mask: Local): void {
    const { code, values } = this;
    const { address, offset, results } = load;
    const direct = ({ isScalar }: Value, word: number) => {
      const read = address.stride ? VECTOR.load : isScalar ? SCALAR.load : VECTOR.loadSplat;
      return [values.scalar(address), read(offset + 4 * word)];
    };
    const gathered = address.stride === 0 || address.stride === 4 ? undefined : this.gather(load, mask);
    results.forEach((result, word) => {
      if (result.isUsed) code.set(values.localOf(result), gathered?.[word] ?? direct(result, word));
    });
  }

  store({ address, offset, values: words }: Store, mask: Local): void {
    const { code, values } = this;
    if ([address, ...words].every(({ stride }) => stride === 0)) {
      words.forEach((word, i) => code.write(values.scalar(address), values.scalar(word), SCALAR.store(offset + 4 * i)));
      return;
    }
    const scrap = [values.inputs.scratch, SCALAR.constant(SCRATCH.scrap), scalarCode('plus'), VECTOR.splat];
    const starts = this.lanesOf(values.vector(address), scrap, mask, vectorCode('select'));
    const vectors = words.map((word) => values.vector(word));
    if (words.length === 4) {
      this.transpose(vectors).forEach((row, lane) => code.write(starts[lane], row, VECTOR.store(offset)));
      return;
    }
    if (words.length >= 2) {
      const halves = ZIPS.map((zip) => code.vector(vectors[0], vectors[1], zip));
      for (const lane of LANES) code.write(starts[lane], halves[lane >> 1], VECTOR.storeLane(2, offset, lane & 1));
    }
    if (words.length !== 2) {
      const last = words.length - 1;
      for (const lane of LANES) code.write(starts[lane], vectors[last], VECTOR.storeLane(1, offset + 4 * last, lane));
    }
  }

  /** WebAssembly has no atomic minimum or maximum. Most values change nothing, and then nothing is written. */
  private extreme(operation: string, address: Local, value: Local): Local {
    const { code } = this;
    const less = scalarCode(operation.replace(/min|max/, 'less') as OperationName);
    const before = code.scalar(address, SCALAR.load(0));
    code.construct('block', (done) =>
      code.construct('loop', (again) => {
        code.branchIf(done, operation.startsWith('min') ? [value, before] : [before, value], less, SCALAR.isZero);
        const expected = code.scalar(before);
        code.set(before, address, expected, value, ATOMIC.compareExchange);
        code.branchIf(again, before, expected, scalarCode('different'));
      }),
    );
    return before;
  }

  atomic({ operation, address, value, result }: Atomic, mask: Local): void {
    const { code, values } = this;
    const { scratch } = values.inputs;
    const addresses = SCRATCH.lanes;
    const operands = SCRATCH.lanes + 16;
    const results = SCRATCH.lanes + 32;
    code.write(scratch, values.vector(address), VECTOR.store(addresses));
    code.write(scratch, values.vector(value), VECTOR.store(operands));
    const left = code.scalar(mask, VECTOR.signBits);
    code.construct('loop', (again) => {
      const lane = [left, SCALAR.trailingZeros, SCALAR.constant(2), scalarCode('shiftLeft')];
      const at = code.scalar(scratch, lane, scalarCode('plus'));
      const target = code.scalar(at, SCALAR.load(addresses));
      const operand = code.scalar(at, SCALAR.load(operands));
      const before =
        operation in ATOMIC
          ? code.scalar(target, operand, ATOMIC[operation as keyof typeof ATOMIC])
          : this.extreme(operation, target, operand);
      if (result.isUsed) code.write(at, before, SCALAR.store(results));
      code.set(left, left, left, SCALAR.constant(1), scalarCode('minus'), scalarCode('and'));
      code.branchIf(again, left);
    });
    if (result.isUsed) code.set(values.localOf(result), scratch, VECTOR.load(results));
  }
}
