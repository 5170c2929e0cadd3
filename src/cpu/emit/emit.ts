/** Makes a kernel's WebAssembly module. It imports its memory, and exports the two functions of `KernelExports`. */
import { UnsupportedError } from '../parse/codes.ts';
import type { Statement } from '../program.ts';
import { MOST_PAGES, SCRATCH } from '../scratch.ts';
import { Code, scalarCode, vectorCode } from './code.ts';
import { CONTROL, SCALAR, TYPES, unsigned, VECTOR } from './codes.ts';
import { Control } from './control.ts';
import { encodeBody } from './encode.ts';
import { LANES, Values } from './values.ts';

export interface KernelExports {
  /**
   * Runs `count` invocations from `lane` on, four at most. It starts at a barrier, or at 0, and returns the next barrier, or 0.
   * `frame` is where they keep their values meanwhile.
   */
  invoke(scratch: number, x: number, y: number, lane: number, count: number, barrier: number, frame: number): number;
  /** Runs the workgroups from `first` up to `end`, numbered along x first. */
  run(scratch: number, first: number, end: number): void;
}

function emitInvoke(statements: Statement[]) {
  const code = new Code();
  const [scratch, groupX, groupY, lane, count, barrier, frame] = Array.from({ length: 7 }, () => code.parameter());
  const control = new Control(code, new Values(code, { scratch, groupX, groupY, lane }));
  const mask = code.vector(VECTOR.constant(LANES), count, VECTOR.splat, vectorCode('lessSigned'));
  code.construct('block', (end) => control.statements(statements, { mask, waiting: end }));
  code.write(SCALAR.constant(0));
  return encodeBody(code, { barrier, frame });
}

function emitRun(workgroupSize: number, frameBytes: number) {
  const code = new Code();
  const [scratch, group, end] = Array.from({ length: 3 }, () => code.parameter());
  const size = SCALAR.constant(workgroupSize);
  const plus = (number: number) => [SCALAR.constant(number), scalarCode('plus')];
  const columns = code.scalar(scratch, SCALAR.load(SCRATCH.groupCount));
  code.construct('loop', (nextGroup) => {
    const x = code.scalar(group, columns, scalarCode('remainder'));
    const y = code.scalar(group, columns, scalarCode('overUnsigned'));
    const barrier = code.scalar(SCALAR.constant(0));
    code.construct('loop', (nextBarrier) => {
      const lane = code.scalar(SCALAR.constant(0));
      const frame = code.scalar(scratch, plus(SCRATCH.frames));
      const reached = code.local('scalar');
      code.construct('loop', (nextLanes) => {
        code.set(reached, scratch, x, y, lane, [size, lane, scalarCode('minus')], barrier, frame, [CONTROL.call, 0]);
        code.set(frame, frame, plus(frameBytes));
        code.set(lane, lane, plus(LANES.length));
        code.branchIf(nextLanes, lane, size, scalarCode('lessUnsigned'));
      });
      // WGSL has a whole workgroup reach the same barrier.
      code.branchIf(nextBarrier, code.set(barrier, reached));
    });
    code.set(group, group, plus(1));
    code.branchIf(nextGroup, group, end, scalarCode('lessUnsigned'));
  });
  return encodeBody(code);
}

const sized = (bytes: number[]) => unsigned(bytes.length).concat(bytes);
const list = (items: number[][]) => unsigned(items.length).concat(...items);
const section = (id: number, items: number[][]) => [id].concat(sized(list(items)));
const name = (text: string) => sized([...new TextEncoder().encode(text)]);
const scalars = (count: number) => sized(Array(count).fill(TYPES.scalar));
const signature = (parameters: number, results: number) => [0x60, ...scalars(parameters), ...scalars(results)];

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };

export function emit(statements: Statement[], workgroupSize: number, isShared: boolean) {
  const { bytes, frameBytes } = emitInvoke(statements);
  if (SCRATCH.frames + workgroupSize * frameBytes > SCRATCH.end)
    throw new UnsupportedError('so many values that last over a barrier');
  const memory = [0x02, isShared ? 3 : 1, 0, ...unsigned(MOST_PAGES)];
  const module = HEADER.concat(
    section(SECTIONS.types, [signature(7, 1), signature(3, 0)]),
    section(SECTIONS.imports, [[...name('device'), ...name('memory'), ...memory]]),
    section(SECTIONS.functions, [[0], [1]]),
    section(
      SECTIONS.exports,
      ['invoke', 'run'].map((text, index) => [...name(text), 0, index]),
    ),
    section(SECTIONS.code, [sized(bytes), sized(emitRun(workgroupSize, frameBytes).bytes)]),
  );
  return { binary: Uint8Array.from(module), frameBytes };
}
