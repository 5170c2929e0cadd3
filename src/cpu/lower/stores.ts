/** Finds which variables a piece of code may store to, before it is lowered. */
import type { Instruction, Shader } from '../parse/parse.ts';

function rootOf(shader: Shader, id: number): number {
  const { opcode, operands } = shader.definitions.get(id)!;
  return opcode === 'AccessChain' ? rootOf(shader, operands[0]) : id;
}

const byFunction = new WeakMap<object, Set<number>>();

function storedByFunction(shader: Shader, id: number): Set<number> {
  const { blocks } = shader.functions.get(id)!;
  if (!byFunction.has(blocks)) byFunction.set(blocks, storedBy(shader, [...blocks.values()].flat()));
  return byFunction.get(blocks)!;
}

/** The ids of variables and of pointer parameters, with those of the functions that it calls. */
export function storedBy(shader: Shader, instructions: Instruction[]): Set<number> {
  const stored = new Set<number>();
  for (const { opcode, operands } of instructions) {
    if (opcode === 'Store') stored.add(rootOf(shader, operands[0]));
    if (opcode !== 'FunctionCall') continue;
    const [callee, ...given] = operands;
    const inner = storedByFunction(shader, callee);
    inner.forEach((id) => stored.add(id));
    shader.functions.get(callee)!.parameters.forEach((parameter, i) => {
      if (inner.has(parameter)) stored.add(rootOf(shader, given[i]));
    });
  }
  return stored;
}
