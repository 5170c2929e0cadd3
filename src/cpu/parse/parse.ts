/** Reads WGSL. naga parses and checks it, and writes SPIR-V, which is typed and has structured control flow. */
import { translate } from 'naga-wasm';
import { DECORATIONS, UnsupportedError, WITH_RESULT, WITHOUT_RESULT, type Opcode } from './codes.ts';
import { listOf, SCALAR, structOf, type Type } from './types.ts';

export interface Instruction {
  opcode: Opcode;
  /** Its id. 0 if it has none. */
  result: number;
  /** Of its result, or of what that points to. */
  type: Type;
  operands: number[];
}

export interface ShaderFunction {
  parameters: number[];
  /** By their ids, in the order of the source. The last instruction of each leaves it. */
  blocks: Map<number, Instruction[]>;
}

export interface Shader {
  /** Every instruction that has a result, by its id. */
  definitions: Map<number, Instruction>;
  functions: Map<number, ShaderFunction>;
  /** The variables outside functions. */
  globals: Instruction[];
  names: Map<number, string>;
  decoration(id: number, kind: keyof typeof DECORATIONS, member?: number): number | undefined;
  entry: number;
  workgroupSize: number[];
}

const HEADER_WORDS = 5;

function* instructionsOf(words: Uint32Array): Generator<[Opcode, number[], boolean]> {
  for (let at = HEADER_WORDS; at < words.length; at += words[at] >>> 16) {
    const code = words[at] & 0xffff;
    const opcode = WITH_RESULT.get(code) ?? WITHOUT_RESULT.get(code);
    if (!opcode) throw new UnsupportedError(`SPIR-V's operation ${code}`);
    yield [opcode, Array.from(words.subarray(at + 1, at + (words[at] >>> 16))), WITH_RESULT.has(code)];
  }
}

const textOf = (words: number[]) => new TextDecoder().decode(Uint32Array.from(words)).split('\0')[0];

function readType(shader: Shader, types: Map<number, Type>, opcode: Opcode, [id, ...operands]: number[]): Type {
  const item = types.get(operands[0])!;
  switch (opcode) {
    case 'TypeInt':
    case 'TypeFloat':
      if (operands[0] !== 32) throw new UnsupportedError(`numbers of ${operands[0]} bits`);
      return SCALAR;
    case 'TypeVector':
      return listOf(item, operands[1], 4);
    case 'TypeMatrix':
      return listOf(item, operands[1], item.words === 2 ? 8 : 16);
    case 'TypeArray':
      return listOf(item, shader.definitions.get(operands[1])!.operands[0], shader.decoration(id, 'arrayStride')!);
    case 'TypeRuntimeArray':
      return listOf(item, 0, shader.decoration(id, 'arrayStride')!);
    case 'TypeStruct':
      return structOf(
        operands.map((member) => types.get(member)!),
        operands.map((_, member) => shader.decoration(id, 'offset', member)!),
      );
    case 'TypePointer':
      return types.get(operands[1])!;
    default:
      return SCALAR;
  }
}

export function parse(source: string): Shader {
  const decorations = new Map<string, number>();
  const types = new Map<number, Type>();
  const shader: Shader = {
    definitions: new Map(),
    functions: new Map(),
    globals: [],
    names: new Map(),
    decoration: (id, kind, member) => decorations.get([id, member, DECORATIONS[kind]].join()),
    entry: 0,
    workgroupSize: [],
  };
  let current: ShaderFunction | undefined;
  let block: Instruction[] | undefined;

  const spirv = translate({ from: 'wgsl', to: 'spirv', source, options: { flags: { debug: true } } });
  for (const [opcode, words, hasResult] of instructionsOf(spirv)) {
    const instruction: Instruction = hasResult
      ? { opcode, type: types.get(words[0])!, result: words[1], operands: words.slice(2) }
      : { opcode, type: SCALAR, result: 0, operands: words };
    if (hasResult) shader.definitions.set(instruction.result, instruction);

    if (opcode === 'Function') shader.functions.set(words[1], (current = { parameters: [], blocks: new Map() }));
    else if (opcode === 'FunctionParameter') current!.parameters.push(instruction.result);
    else if (opcode === 'Label') current!.blocks.set(words[0], (block = []));
    else if (opcode === 'FunctionEnd') block = undefined;
    else if (block) block.push(instruction);
    else if (opcode === 'Variable') shader.globals.push(instruction);
    else if (opcode === 'Name') shader.names.set(words[0], textOf(words.slice(1)));
    else if (opcode === 'EntryPoint') shader.entry = words[1];
    else if (opcode === 'ExecutionMode') shader.workgroupSize = words.slice(2);
    else if (opcode === 'Decorate') decorations.set([words[0], undefined, words[1]].join(), words[2] ?? 0);
    else if (opcode === 'MemberDecorate') decorations.set(words.slice(0, 3).join(), words[3]);
    else if (opcode.startsWith('Type')) types.set(words[0], readType(shader, types, opcode, words));
  }
  return shader;
}
