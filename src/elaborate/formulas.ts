// Constant expressions that are worked out for each copy of an array. Each text is parsed once.
import type { Constant, Expr } from '../expr/ast';
import { ExprError, namesIn } from '../expr/ast';
import type { Params } from '../expr/bind';
import { fold } from '../expr/fold';
import { parseExpression } from '../expr/parse';
import { checkSort } from '../expr/sorts';
import { suggestion } from '../model/names';

/** Gives a count from the values of the constants, the parameters and the indices. */
export type CountFormula = (scope: Params) => bigint;
export type ConditionFormula = (scope: Params) => boolean;

export function countFormula(expr: Expr): CountFormula {
  checkSort(expr, 'integer', () => 'integer');
  return (scope) => valueOf(expr, scope) as bigint;
}

export function conditionFormula(text: string): ConditionFormula {
  const expr = parseExpression(text);
  checkSort(expr, 'condition', () => 'integer');
  return (scope) => valueOf(expr, scope) as boolean;
}

function valueOf(expr: Expr, scope: Params): Constant {
  const folded = fold(expr, ({ name, input }) => (input === undefined ? scope.get(name) : undefined));
  if (folded.op === 'constant') return folded.value;
  const [unknown] = namesIn(folded);
  if (!unknown) throw new ExprError('This divides by 0.', folded);
  const hint = suggestion(unknown.name, scope.keys());
  throw new ExprError(`"${unknown.name}" is no constant, parameter or index here.${hint}`, unknown);
}
