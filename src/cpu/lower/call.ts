/** Lowers one call of a function, in the place where it is made. */
import { OPERATIONS, type OperationName } from '../operations.ts';
import { BUILT_INS, UnsupportedError, type Opcode } from '../parse/codes.ts';
import type { Instruction, Shader, ShaderFunction } from '../parse/parse.ts';
import { memberOf } from '../parse/types.ts';
import type { AtomicName, Value } from '../program.ts';
import { wordByWord, type Arithmetic } from './arithmetic.ts';
import type { Builder } from './builder.ts';
import type { Flow, Target, Variable } from './flow.ts';
import type { MemoryPointer, Pointer, Pointers } from './pointers.ts';
import { storedBy } from './stores.ts';

export type Operand = Value[] | Pointer;

/** What all the calls of one kernel share. */
export interface Lowering {
  builder: Builder;
  flow: Flow;
  pointers: Pointers;
  arithmetic: Arithmetic;
  /** The shader that has the built-in functions. */
  library: Shader;
  /** The first blocks of the loops that could not be unrolled. */
  rolled: Set<Instruction[]>;
}

const ATOMICS: Partial<Record<Opcode, AtomicName>> = {
  AtomicExchange: 'exchange',
  AtomicIAdd: 'plus',
  AtomicISub: 'minus',
  AtomicSMin: 'minSigned',
  AtomicUMin: 'minUnsigned',
  AtomicSMax: 'maxSigned',
  AtomicUMax: 'maxUnsigned',
  AtomicAnd: 'and',
  AtomicOr: 'or',
  AtomicXor: 'xor',
};

/** A loop of a fixed length is unrolled within these bounds, which makes its indices constant. */
const MOST_UNROLLED_VALUES = 2000;
const MOST_UNROLLED_PASSES = 32;

/** naga gives every loop a counter of this name, which would end it after 2^64 passes. It is left at its first value. */
const LOOP_GUARD = 'loop_bound';

export function constantOf(builder: Builder, shader: Shader, id: number): Value[] {
  const { opcode, type, operands } = shader.definitions.get(id)!;
  if (opcode === 'ConstantComposite') return operands.flatMap((part) => constantOf(builder, shader, part));
  return Array(type.words).fill(builder.integer(opcode === 'ConstantTrue' ? -1 : (operands[0] ?? 0)));
}

export function declare({ builder, pointers }: Lowering, shader: Shader, { result, type, operands }: Instruction) {
  const words = operands[1] ? constantOf(builder, shader, operands[1]) : Array(type.words).fill(builder.integer(0));
  return pointers.toVariable(result, type, words);
}

export class Call {
  private readonly operands = new Map<number, Operand>();
  /** Where a branch to each of these blocks goes. Any other block is lowered in the place of the branch. */
  private readonly targets = new Map<number, Target>();
  private readonly variables: Variable[] = [];
  private readonly returned: Variable = {};
  private end!: Target;
  private callee!: ShaderFunction;

  constructor(
    private readonly lowering: Lowering,
    private readonly shader: Shader,
    private readonly globals: Map<number, Pointer>,
  ) {}

  run(id: number, given: Operand[]): Value[] {
    const { flow } = this.lowering;
    this.callee = this.shader.functions.get(id)!;
    this.callee.parameters.forEach((parameter, i) => this.operands.set(parameter, given[i]));
    const returns = flow.block((end) => {
      this.end = end;
      this.walk(this.callee.blocks.keys().next().value!);
    });
    if (!returns) throw new UnsupportedError('a loop that never ends');
    const result = flow.state.get(this.returned) ?? [];
    flow.state.delete(this.returned);
    return result;
  }

  private operand(id: number): Operand {
    return this.operands.get(id) ?? this.globals.get(id) ?? constantOf(this.lowering.builder, this.shader, id);
  }

  private words(id: number): Value[] {
    return this.operand(id) as Value[];
  }

  private goTo(id: number): void {
    const target = this.targets.get(id);
    if (target) this.lowering.flow.jump(target);
    else this.walk(id);
  }

  /** Lowers `work` as a block that ends where the SPIR-V block `id` begins. Returns whether that is reached. */
  private upTo(id: number, work: (end: Target) => void): boolean {
    return this.lowering.flow.block((end) => {
      this.targets.set(id, end);
      work(end);
      this.targets.delete(id);
    });
  }

  /** Lowers a block and all that follows it, as far as the targets. */
  private walk(id: number): void {
    const block = this.callee.blocks.get(id)!;
    const exit = block.at(-1)!;
    const merge = block.at(-2)?.opcode.endsWith('Merge') ? block.at(-2) : undefined;
    for (const instruction of block.slice(0, merge ? -2 : -1)) {
      const result = this.instruction(instruction);
      if (result) this.operands.set(instruction.result, result);
    }
    if (!merge) return this.leave(exit);
    const [after] = merge.operands;
    const isLoop = merge.opcode === 'LoopMerge';
    if (this.upTo(after, (end) => (isLoop ? this.loop(id, end) : this.leave(exit, after)))) this.walk(after);
  }

  private leave({ opcode, operands }: Instruction, after?: number): void {
    const { builder, flow } = this.lowering;
    if (opcode === 'Branch') return this.goTo(operands[0]);
    if (opcode === 'Switch') return this.cases(this.words(operands[0])[0], operands[1], operands.slice(2));
    if (opcode === 'BranchConditional') {
      const [condition] = this.words(operands[0]);
      const [yes, no] = operands.slice(1).map((id) => () => this.goTo(id));
      // The way straight on goes last, where it needs no jump.
      return operands[1] === after ? flow.branch(builder.not(condition), no, yes) : flow.branch(condition, yes, no);
    }
    if (opcode === 'ReturnValue') flow.state.set(this.returned, this.words(operands[0]));
    for (const variable of this.variables) flow.state.delete(variable);
    flow.jump(this.end);
  }

  private cases(selector: Value, otherwise: number, [number, id, ...others]: number[]): void {
    const { builder, flow } = this.lowering;
    if (id === undefined) return this.goTo(otherwise);
    flow.branch(
      builder.apply('same', selector, builder.integer(number)),
      () => this.goTo(id),
      () => this.cases(selector, otherwise, others),
    );
  }

  /** naga leaves a loop's first block empty, but for its merge and a branch. */
  private loop(first: number, end: Target): void {
    const { builder, flow, pointers, rolled } = this.lowering;
    const header = this.callee.blocks.get(first)!;
    const [after, continuing] = header.at(-2)!.operands;
    const pass = () => {
      if (this.upTo(continuing, () => this.leave(header.at(-1)!))) this.walk(continuing);
    };
    const unroll = () => {
      const lastId = builder.nextId + MOST_UNROLLED_VALUES;
      for (let passes = 1; this.upTo(first, pass); passes++)
        if (end.arrivals.length || builder.nextId > lastId || passes > MOST_UNROLLED_PASSES) return false;
      return true;
    };
    if (!rolled.has(header) && flow.attempt(unroll)) return;

    rolled.add(header);
    pointers.forgetLoads();
    flow.loop(this.changedBetween(first, after), (start) => {
      this.targets.set(first, start);
      pass();
      this.targets.delete(first);
    });
  }

  private changedBetween(first: number, after: number): Variable[] {
    const ids = [...this.callee.blocks.keys()];
    const instructions = ids.slice(ids.indexOf(first), ids.indexOf(after)).flatMap((id) => this.callee.blocks.get(id)!);
    const changed = [...storedBy(this.shader, instructions)].flatMap((id) => {
      const pointer = this.operands.get(id) ?? this.globals.get(id);
      return pointer && 'variable' in pointer && this.shader.names.get(id) !== LOOP_GUARD ? [pointer.variable] : [];
    });
    return [...new Set(changed)];
  }

  private builtIn(code: number, given: Value[][]): Value[] {
    const { arithmetic, library } = this.lowering;
    const name = BUILT_INS.get(code);
    if (!name) throw new UnsupportedError(`the built-in function ${code} of GLSL.std.450`);
    if (name in OPERATIONS) return arithmetic.each(name as OperationName, ...given);
    const geometric = arithmetic.geometric(name, given);
    if (geometric) return geometric;
    const [id] = [...library.names].find(([, known]) => known === `own_${name}`)!;
    return wordByWord(given, (words) => {
      const parameters = words.map((word) => [word]);
      return new Call(this.lowering, library, new Map()).run(id, parameters)[0];
    });
  }

  private instruction(instruction: Instruction): Operand | void {
    const { builder, flow, pointers, arithmetic } = this.lowering;
    const { opcode, operands, type } = instruction;
    const [first, second] = operands;
    const pointer = () => this.operand(first) as MemoryPointer;
    const typeOf = (id: number) => this.shader.definitions.get(id)!.type;
    if (ATOMICS[opcode]) return [pointers.atomic(ATOMICS[opcode], pointer(), this.words(operands[3])[0])];

    switch (opcode) {
      case 'Variable': {
        const declared = declare(this.lowering, this.shader, instruction);
        this.variables.push(declared.variable);
        return declared;
      }
      case 'AccessChain':
        return operands.slice(1).reduce<Pointer>((outer, id) => pointers.index(outer, this.words(id)[0]), pointer());
      case 'ArrayLength':
        return [pointers.lengthOf(pointers.index(pointer(), builder.integer(second)) as MemoryPointer)];
      case 'AtomicLoad':
        pointers.touch(pointer());
        return pointers.load(pointer());
      case 'Load':
        return pointers.load(pointer());
      // WGSL's atomics promise no order, so a whole word stored at once will do.
      case 'AtomicStore':
      case 'Store':
        if (this.shader.names.get(first) !== LOOP_GUARD) pointers.store(pointer(), this.words(operands.at(-1)!));
        return;
      case 'ControlBarrier':
        builder.statements.push({ kind: 'barrier' });
        return pointers.forgetLoads();
      case 'FunctionCall': {
        const given = operands.slice(1).map((id) => this.operand(id));
        return new Call(this.lowering, this.shader, this.globals).run(first, given);
      }
      case 'ExtInst': {
        const given = operands.slice(2).map((id) => this.words(id));
        return this.builtIn(second, given);
      }
      case 'CompositeExtract': {
        let word = 0;
        let outer = typeOf(first);
        for (const index of operands.slice(1)) {
          const member = memberOf(outer, index);
          word += member.word;
          outer = member.type;
        }
        return this.words(first).slice(word, word + type.words);
      }
      case 'VectorShuffle': {
        const both = [...this.words(first), ...this.words(second)];
        return operands.slice(2).map((index) => both[index]);
      }
      case 'VectorExtractDynamic': {
        const vector = pointers.toVariable(first, typeOf(first), this.words(first));
        const word = pointers.load(pointers.index(vector, this.words(second)[0]));
        flow.state.delete(vector.variable);
        return word;
      }
    }
    const given = operands.map((id) => this.words(id));
    const result = arithmetic.instruction(opcode, given, typeOf(operands.at(-1)!).items?.type.words ?? 1);
    if (!result) throw new UnsupportedError(`SPIR-V's operation ${opcode}`);
    return result;
  }
}
