/** Drops what has no effect. V8 would keep an unused load, since it might trap. */
import { eachStatement, needsOf, type Statement, type Value } from '../program.ts';

/** Gives each phi, and each load's results, the values that they come from as operands. */
function linkOperands(statement: Statement): void {
  if (statement.kind === 'load') for (const result of statement.results) result.operands = [statement.address];
  if ('phis' in statement)
    statement.phis.forEach((phi, i) => (phi.operands = statement.jumps.map(({ values }) => values[i])));
}

function isKept(statement: Statement): boolean {
  if (statement.kind === 'value') return statement.isUsed;
  return statement.kind !== 'load' || statement.results.some(({ isUsed }) => isUsed);
}

function sweep(statements: Statement[]): Statement[] {
  for (const statement of statements) {
    if ('body' in statement) statement.body = sweep(statement.body);
    if (!('phis' in statement)) continue;
    const { phis, jumps } = statement;
    for (const jump of jumps) jump.values = jump.values.filter((_, i) => phis[i].isUsed);
    statement.phis = phis.filter(({ isUsed }) => isUsed);
  }
  return statements.filter(isKept);
}

export function prune(statements: Statement[]): Statement[] {
  const needed: Value[] = [];
  eachStatement(statements, (statement) => {
    linkOperands(statement);
    if (statement.kind !== 'value' && statement.kind !== 'load') needed.push(...needsOf(statement));
  });
  while (needed.length) {
    const value = needed.pop()!;
    if (!value.isUsed) needed.push(...value.operands);
    value.isUsed = true;
  }
  return sweep(statements);
}
