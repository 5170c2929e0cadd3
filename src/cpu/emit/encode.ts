/**
 * Encodes a function's body. At a barrier the function saves its live locals in a frame and returns the barrier's
 * number. Called with that number, it skips all that lies before the barrier, restores them, and goes on.
 */
import { scalarCode, type Code, type Construct, type Item, type Local } from './code.ts';
import { CONTROL, SCALAR, TYPES, unsigned, VECTOR } from './codes.ts';

export interface Resuming {
  /** The parameters with the barrier to go on from, or 0, and with the frame's address. */
  barrier: Local;
  frame: Local;
}

/** Locals whose lives do not overlap share a number, since V8's compile time grows with their count. Returns the types. */
function numberLocals({ locals, parameters }: Code): number[] {
  const used = locals.filter(({ last }) => last);
  const ending = used.toSorted((a, b) => b.last - a.last);
  const free = { scalar: [] as number[], vector: [] as number[] };
  const types: number[] = [];
  for (const local of used.sort((a, b) => a.first - b.first)) {
    while (ending.at(-1)!.last < local.first) {
      const { type, index } = ending.pop()!;
      free[type].push(index!);
    }
    local.index = free[local.type].pop() ?? parameters.length + types.push(TYPES[local.type]) - 1;
  }
  return types;
}

const barriersIn = (item: Item): number =>
  'items' in item
    ? item.items.reduce((count, inner) => count + barriersIn(inner), 0)
    : Number('kind' in item && item.kind === 'barrier');

const get = ({ index }: Local) => [CONTROL.get, ...unsigned(index!)];
const set = ({ index }: Local) => [CONTROL.set, ...unsigned(index!)];

class Encoder {
  readonly bytes: number[] = [];
  frameBytes = 0;
  private barriers = 0;
  private readonly open: (Construct | undefined)[] = [];

  constructor(
    private readonly code: Code,
    private readonly resuming?: Resuming,
  ) {}

  write(...parts: number[][]): void {
    for (const part of parts) for (const byte of part) this.bytes.push(byte);
  }

  private nest(construct: Construct | undefined, work: () => void): void {
    this.write([CONTROL[construct?.kind ?? 'block'], CONTROL.empty]);
    this.open.push(construct);
    work();
    this.open.pop();
    this.write([CONTROL.end]);
  }

  /** Skips `work` on the way to any barrier after this one. */
  private unlessPast(barrier: number, work: () => void): void {
    this.nest(undefined, () => {
      this.write(SCALAR.constant(barrier), get(this.resuming!.barrier), scalarCode('lessUnsigned'), [
        CONTROL.branchIf,
        0,
      ]);
      work();
    });
  }

  private barrier(time: number): void {
    const { barrier, frame } = this.resuming!;
    const live = this.code.locals.filter(({ first, last }) => first < time && time < last);
    const access = ({ type }: Local) => (type === 'scalar' ? SCALAR : VECTOR);
    this.frameBytes = Math.max(this.frameBytes, 16 * live.length);
    this.unlessPast(0, () => {
      live.forEach((local, i) => this.write(get(frame), get(local), access(local).store(16 * i)));
      this.write(SCALAR.constant(++this.barriers), [CONTROL.return]);
    });
    live.forEach((local, i) => this.write(get(frame), access(local).load(16 * i), set(local)));
    this.write(SCALAR.constant(0), set(barrier));
  }

  private item(item: Item): void {
    if (Array.isArray(item)) this.write(item);
    else if ('local' in item) this.write(item.kind === 'get' ? get(item.local) : set(item.local));
    else if ('items' in item) this.nest(item, () => this.items(item.items));
    else if ('time' in item) this.barrier(item.time);
    else this.write([CONTROL[item.kind]], unsigned(this.open.length - 1 - this.open.lastIndexOf(item.target)));
  }

  items(items: Item[]): void {
    const encode = (some: Item[]) => some.forEach((item) => this.item(item));
    let done = 0;
    items.forEach((item, i) => {
      const count = this.resuming ? barriersIn(item) : 0;
      if (!count) return;
      this.unlessPast(0, () => encode(items.slice(done, i)));
      this.unlessPast(this.barriers + count, () => this.item(item));
      done = i + 1;
    });
    encode(items.slice(done));
  }
}

/** `resuming` is needed only if the code has barriers. */
export function encodeBody(code: Code, resuming?: Resuming): { bytes: number[]; frameBytes: number } {
  const types = numberLocals(code);
  const encoder = new Encoder(code, barriersIn(code.body) ? resuming : undefined);
  encoder.write(unsigned(types.length), ...types.map((type) => [1, type]));
  encoder.items(code.body.items);
  encoder.write([CONTROL.end]);
  return encoder;
}
