/**
 * The V8 of Node 20 puts off each pure value until it is needed. That can move it into a loop, or keep all its operands
 * alive for long. A store holds it in place, which takes a tenth off the time of a shell's kernel.
 */
import { eachStatement, type Statement, type Value } from '../program.ts';

/** In statements between a value and its use. */
const FAR = 60;

export function choosePins(statements: Statement[]): void {
  const places = new Map<Value, number>();
  eachStatement(statements, (statement) => {
    if (statement.kind !== 'value') return;
    places.set(statement, places.size);
    for (const operand of statement.operands)
      operand.isPinned ||= operand.depth < statement.depth || places.size - places.get(operand)! > FAR;
  });
}
