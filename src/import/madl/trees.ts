// Builds expressions, and folds what is constant.
import { choice, compare, logic, not, number, type Comparison, type Logic, type Tree } from '../expressions/tree';

export const truth = (value: boolean): Tree => ({ is: 'truth', value });
export const label = (name: string): Tree => ({ is: 'label', name });
export const field = (name: string): Tree => ({ is: 'field', name });

export function negated(tree: Tree): Tree {
  return tree.is === 'truth' ? truth(!tree.value) : not(tree);
}

export function connected(operator: Logic, left: Tree, right: Tree): Tree {
  const decisive = operator === '||';
  if (left.is === 'truth') return left.value === decisive ? left : right;
  if (right.is === 'truth') return right.value === decisive ? right : left;
  return logic(operator, left, right);
}

export function allOf(trees: readonly Tree[]): Tree {
  return trees.reduce((all, tree) => connected('&&', all, tree), truth(true));
}

export function anyOf(trees: readonly Tree[]): Tree {
  return trees.reduce((any, tree) => connected('||', any, tree), truth(false));
}

export function chosen(condition: Tree, yes: Tree, no: Tree): Tree {
  if (condition.is === 'truth') return condition.value ? yes : no;
  if (yes.is === 'truth' && no.is === 'truth' && yes.value !== no.value) return yes.value ? condition : not(condition);
  const isAtom = ['truth', 'number', 'label', 'field'].includes(yes.is) && yes.is === no.is;
  return isAtom && String(Object.values(yes)) === String(Object.values(no)) ? yes : choice(condition, yes, no);
}

export function compared(operator: Comparison, left: Tree, right: Tree): Tree {
  if (left.is === 'label' && right.is === 'label') return truth((left.name === right.name) === (operator === '=='));
  if (left.is !== 'number' || right.is !== 'number') return compare(operator, left, right);
  const a = left.value;
  const b = right.value;
  return truth({ '==': a === b, '!=': a !== b, '<': a < b, '<=': a <= b, '>': a > b, '>=': a >= b }[operator]);
}

export function among(operand: Tree, labels: readonly string[]): Tree {
  if (operand.is === 'label' || labels.length === 0)
    return truth(operand.is === 'label' && labels.includes(operand.name));
  return labels.length === 1
    ? compare('==', operand, label(labels[0]))
    : { is: 'member', operand, negated: false, members: labels };
}

export type Sign = '+' | '-' | '*' | '%';

/** The remainder has the divisor's sign, in MaDL as in Garland. */
export function calculate(sign: Sign, a: bigint, b: bigint): bigint {
  switch (sign) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '%':
      return ((a % b) + b) % b;
  }
}

export function calculated(operator: Sign, left: Tree, right: Tree): Tree {
  return left.is === 'number' && right.is === 'number'
    ? number(calculate(operator, left.value, right.value))
    : { is: 'arithmetic', operator, left, right };
}
