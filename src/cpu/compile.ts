/** WGSL to WebAssembly: parse, lower, analyse, emit. */
import { NagaError } from 'naga-wasm';
import { analyseLanes } from './analyse/lanes.ts';
import { choosePins } from './analyse/pins.ts';
import { prune } from './analyse/prune.ts';
import { emit } from './emit/emit.ts';
import { lower } from './lower/lower.ts';
import { UnsupportedError } from './parse/codes.ts';
import { parse } from './parse/parse.ts';

export interface CompileOptions {
  /** The memory is shared between threads. */
  isShared: boolean;
  /** An index that is out of range traps. */
  isChecked: boolean;
}

export interface Compiled {
  label: string;
  module: WebAssembly.Module;
  workgroupSize: number;
  /** What `invoke` keeps over a barrier. */
  frameBytes: number;
  /** Of the variables, by the ids that a trap gives. */
  names?: Map<number, string>;
}

export function compile(label: string, code: string, { isShared, isChecked }: CompileOptions): Compiled {
  try {
    const shader = parse(code);
    const [workgroupSize] = shader.workgroupSize;
    const statements = prune(lower(shader, isChecked));
    analyseLanes(statements);
    choosePins(statements);
    const { binary, frameBytes } = emit(statements, workgroupSize, isShared);
    const names = isChecked ? shader.names : undefined;
    return { label, module: new WebAssembly.Module(binary), workgroupSize, frameBytes, names };
  } catch (cause) {
    if (cause instanceof NagaError)
      throw new Error(`The ${label} kernel does not compile: ${cause.formatted}`, { cause });
    if (!(cause instanceof UnsupportedError)) throw cause;
    throw new Error(`The ${label} kernel has ${cause.message}, which the processor's backend does not support.`, {
      cause,
    });
  }
}
