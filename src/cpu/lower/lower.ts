/** Turns a shader into the statements of one invocation. */
import { INPUTS, STORAGE_CLASSES, UnsupportedError } from '../parse/codes.ts';
import { parse, type Instruction, type Shader } from '../parse/parse.ts';
import { byteOffsets } from '../parse/types.ts';
import type { Statement, Value } from '../program.ts';
import { SCRATCH } from '../scratch.ts';
import { Arithmetic } from './arithmetic.ts';
import { Builder } from './builder.ts';
import { BUILT_INS_WGSL } from './built-ins.wgsl.ts';
import { Call, declare, type Lowering } from './call.ts';
import { Flow } from './flow.ts';
import { Pointers, type Pointer } from './pointers.ts';

let library: Shader | undefined;

export const builtInLibrary = () => (library ??= parse(BUILT_INS_WGSL));

/** The values of the entry point's built-in parameters, by their SPIR-V numbers. */
function inputsOf({ builder, pointers }: Lowering, workgroupSize: number): Map<number, Value[]> {
  const zero = builder.integer(0);
  const lane = builder.value('lane');
  const groupX = builder.value('groupX');
  const groupY = builder.value('groupY');
  const groupCount = [0, 4].map((offset) => pointers.readScratch(SCRATCH.groupCount + offset));
  const globalX = builder.apply('plus', builder.apply('times', groupX, builder.integer(workgroupSize)), lane);
  return new Map([
    [INPUTS.groupCount, [...groupCount, builder.integer(1)]],
    [INPUTS.group, [groupX, groupY, zero]],
    [INPUTS.local, [lane, zero, zero]],
    [INPUTS.global, [globalX, groupY, zero]],
    [INPUTS.localIndex, [lane]],
  ]);
}

function declareGlobals(lowering: Lowering, shader: Shader): Map<number, Pointer> {
  const { pointers } = lowering;
  const inputs = inputsOf(lowering, shader.workgroupSize[0]);
  let workgroupEnd = SCRATCH.workgroup;

  function pointTo(global: Instruction): Pointer {
    const { result: id, type, operands } = global;
    const input = inputs.get(shader.decoration(id, 'builtIn')!);
    if (input) return pointers.toVariable(id, type, input);
    switch (operands[0]) {
      case STORAGE_CLASSES.private:
        return declare(lowering, shader, global);
      case STORAGE_CLASSES.uniform:
      case STORAGE_CLASSES.storage: {
        const isReadOnly = operands[0] === STORAGE_CLASSES.uniform || shader.decoration(id, 'readOnly') !== undefined;
        return pointers.toMemory(id, type, 0, isReadOnly, shader.decoration(id, 'binding'));
      }
      case STORAGE_CLASSES.workgroup: {
        const start = workgroupEnd;
        workgroupEnd += byteOffsets(type).at(-1)! + 4;
        if (workgroupEnd > SCRATCH.frames) throw new UnsupportedError('so much workgroup memory');
        return pointers.toMemory(id, type, start, false);
      }
    }
    throw new UnsupportedError(`a variable such as ${shader.names.get(id)}`);
  }
  return new Map(shader.globals.map((global) => [global.result, pointTo(global)]));
}

export function lower(shader: Shader, isChecked: boolean): Statement[] {
  if (shader.workgroupSize.slice(1).some((size) => size !== 1))
    throw new UnsupportedError('a workgroup of more than one dimension');
  const builder = new Builder();
  const flow = new Flow(builder);
  const lowering: Lowering = {
    builder,
    flow,
    pointers: new Pointers(builder, flow, isChecked),
    arithmetic: new Arithmetic(builder),
    library: builtInLibrary(),
    rolled: new Set(),
  };
  new Call(lowering, shader, declareGlobals(lowering, shader)).run(shader.entry, []);
  return builder.statements;
}
