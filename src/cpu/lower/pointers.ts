/** Indexing, loading and storing, both in memory and in an invocation's own variables. */
import { byteOffsets, memberOf, type Type } from '../parse/types.ts';
import type { AtomicName, Value } from '../program.ts';
import { LARGEST_OFFSET, SCRATCH } from '../scratch.ts';
import { isConstant, splitSum, type Builder } from './builder.ts';
import type { Flow, Variable } from './flow.ts';

/** A buffer, or a variable of the workgroup. */
export interface Region {
  isReadOnly: boolean;
  /** Changes whenever what it holds may have, so that an earlier load is not used again. */
  version: number;
  /** A buffer's. */
  binding?: number;
}

interface Pointed {
  type: Type;
  /** Of the SPIR-V variable that it points into. */
  id: number;
}

export interface MemoryPointer extends Pointed {
  region: Region;
  /** From the region's start, in bytes. */
  offset: Value;
}

/** An index that is not constant gives several places, each with the condition under which it is meant. */
export interface VariablePointer extends Pointed {
  variable: Variable;
  places: { word: number; condition: Value }[];
}

export type Pointer = MemoryPointer | VariablePointer;

const CHUNK_BYTES = 16;

export class Pointers {
  private readonly scratchRegion: Region = { isReadOnly: true, version: 0 };
  private readonly regions: Region[] = [];
  private versions = 0;
  private readonly scratch: Value;

  /** With `isChecked`, an index that is out of range traps. */
  constructor(
    private readonly builder: Builder,
    private readonly flow: Flow,
    private readonly isChecked: boolean,
  ) {
    this.scratch = builder.value('scratch');
  }

  toVariable(id: number, type: Type, words: Value[]): VariablePointer {
    const variable = {};
    this.flow.state.set(variable, words);
    return { id, type, variable, places: [{ word: 0, condition: this.builder.integer(-1) }] };
  }

  /** With no binding, `offset` is in the thread's scratch memory. */
  toMemory(id: number, type: Type, offset: number, isReadOnly: boolean, binding?: number): MemoryPointer {
    const region = { isReadOnly, version: ++this.versions, binding };
    this.regions.push(region);
    return { id, type, region, offset: this.builder.integer(offset) };
  }

  /** Call it where another invocation, or an earlier pass of a loop, may have stored. */
  forgetLoads(): void {
    for (const region of this.regions) if (!region.isReadOnly) region.version = ++this.versions;
  }

  readScratch(offset: number): Value {
    return this.readWord(this.scratchRegion, this.scratch, offset);
  }

  /** The length of an array that has no fixed one, and so runs to its buffer's end. */
  lengthOf({ type, region, offset }: MemoryPointer): Value {
    const bytes = this.builder.apply('minus', this.readScratch(SCRATCH.bindings + 8 * region.binding! + 4), offset);
    return this.builder.apply('overUnsigned', bytes, this.builder.integer(type.items!.stride));
  }

  private check(pointer: Pointer, index: Value): void {
    const { builder } = this;
    const { count } = pointer.type.items!;
    const length = count ? builder.integer(count) : this.lengthOf(pointer as MemoryPointer);
    const condition = builder.apply('atMostUnsigned', length, index);
    if (isConstant(condition) && !condition.bits) return;
    const values = [builder.integer(pointer.id), index];
    builder.statements.push({
      kind: 'if',
      condition,
      body: [{ kind: 'store', address: this.scratch, offset: SCRATCH.fault, values }, { kind: 'trap' }],
    });
  }

  index(pointer: Pointer, index: Value): Pointer {
    const { builder } = this;
    const { items } = pointer.type;
    const { type, word, byte } = memberOf(pointer.type, isConstant(index) ? index.bits : 0);
    if (this.isChecked && items) this.check(pointer, index);
    if ('region' in pointer) {
      const added = items ? builder.apply('times', index, builder.integer(items.stride)) : builder.integer(byte);
      return { ...pointer, type, offset: builder.apply('plus', pointer.offset, added) };
    }
    if (!items || (isConstant(index) && index.bits >>> 0 < items.count))
      return { ...pointer, type, places: pointer.places.map((place) => ({ ...place, word: place.word + word })) };
    const places = pointer.places.flatMap((place) =>
      Array.from({ length: items.count }, (_, i) => ({
        word: place.word + i * type.words,
        condition: builder.apply('and', place.condition, builder.apply('same', index, builder.integer(i))),
      })),
    );
    return { ...pointer, type, places };
  }

  private addressOf({ region, offset }: MemoryPointer): Value {
    const start = region.binding === undefined ? this.scratch : this.readScratch(SCRATCH.bindings + 8 * region.binding);
    return this.builder.apply('plus', start, offset);
  }

  /** The part of a pointer's address that is not constant, and the offset of each word from that. */
  private locate(pointer: MemoryPointer): { address: Value; offsets: number[] } {
    const whole = this.addressOf(pointer);
    const [address, added] = splitSum(whole);
    const offsets = byteOffsets(pointer.type);
    if (added < 0 || added + offsets.at(-1)! >= LARGEST_OFFSET) return { address: whole, offsets };
    return { address, offsets: offsets.map((offset) => added + offset) };
  }

  private readWord(region: Region, address: Value, byte: number): Value {
    const { builder } = this;
    const offset = byte - (byte % CHUNK_BYTES);
    const chunk = builder.once(`load ${region.version} ${address.id} ${offset}`, () => {
      const results = Array.from({ length: CHUNK_BYTES / 4 }, () => builder.value('result'));
      builder.statements.push({ kind: 'load', address, offset, results });
      return results;
    });
    return chunk[(byte - offset) / 4];
  }

  load(pointer: Pointer): Value[] {
    if ('region' in pointer) {
      const { address, offsets } = this.locate(pointer);
      return offsets.map((offset) => this.readWord(pointer.region, address, offset));
    }
    const words = this.flow.state.get(pointer.variable)!;
    const [first, ...others] = pointer.places;
    return Array.from({ length: pointer.type.words }, (_, i) =>
      others.reduce(
        (chosen, { word, condition }) => this.builder.apply('select', words[word + i], chosen, condition),
        words[first.word + i],
      ),
    );
  }

  store(pointer: Pointer, values: Value[]): void {
    if ('region' in pointer) return this.storeInMemory(pointer, values);
    const words = [...this.flow.state.get(pointer.variable)!];
    for (const { word, condition } of pointer.places)
      values.forEach((value, i) => (words[word + i] = this.builder.apply('select', value, words[word + i], condition)));
    this.flow.state.set(pointer.variable, words);
  }

  private storeInMemory(pointer: MemoryPointer, values: Value[]): void {
    const { statements } = this.builder;
    const { address, offsets } = this.locate(pointer);
    this.touch(pointer);
    // This is how a workgroup's variable starts.
    if (
      pointer.region.binding === undefined &&
      offsets.at(-1)! - offsets[0] > 64 &&
      values.every((value) => isConstant(value) && !value.bits)
    ) {
      statements.push({ kind: 'clear', address: this.addressOf(pointer), bytes: offsets.at(-1)! - offsets[0] + 4 });
      return;
    }
    for (let first = 0, end = 1; first < values.length; end++) {
      if (offsets[end] === offsets[end - 1] + 4 && end - first < CHUNK_BYTES / 4) continue;
      statements.push({ kind: 'store', address, offset: offsets[first], values: values.slice(first, end) });
      first = end;
    }
  }

  /** The next load from the pointer's region reads memory again. */
  touch({ region }: MemoryPointer): void {
    region.version = ++this.versions;
  }

  /** Returns the value from before. */
  atomic(operation: AtomicName, pointer: MemoryPointer, value: Value): Value {
    const address = this.addressOf(pointer);
    const result = this.builder.value('result');
    this.builder.statements.push({ kind: 'atomic', operation, address, value, result });
    this.touch(pointer);
    return result;
  }
}
