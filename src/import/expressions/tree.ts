// Expressions between parsing and printing. Operators are spelt as in Garland.

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/' | '%';
export type Logic = '&&' | '||';

export type Tree =
  | { readonly is: 'number'; readonly value: bigint }
  | { readonly is: 'truth'; readonly value: boolean }
  | { readonly is: 'label'; readonly name: string }
  | { readonly is: 'field'; readonly name: string }
  | { readonly is: 'not' | 'minus'; readonly operand: Tree }
  | { readonly is: 'logic'; readonly operator: Logic; readonly left: Tree; readonly right: Tree }
  | { readonly is: 'comparison'; readonly operator: Comparison; readonly left: Tree; readonly right: Tree }
  | { readonly is: 'arithmetic'; readonly operator: Arithmetic; readonly left: Tree; readonly right: Tree }
  | {
      readonly is: 'interval';
      readonly operand: Tree;
      readonly negated: boolean;
      readonly low: bigint;
      readonly high: bigint;
    }
  | {
      readonly is: 'member';
      readonly operand: Tree;
      readonly negated: boolean;
      readonly members: readonly (string | bigint)[];
    }
  | { readonly is: 'renaming'; readonly operand: Tree; readonly labels: ReadonlyMap<string, string> }
  | { readonly is: 'choice'; readonly condition: Tree; readonly yes: Tree; readonly no: Tree };

export function number(value: bigint): Tree {
  return { is: 'number', value };
}

export function logic(operator: Logic, left: Tree, right: Tree): Tree {
  return { is: 'logic', operator, left, right };
}

export function compare(operator: Comparison, left: Tree, right: Tree): Tree {
  return { is: 'comparison', operator, left, right };
}

export function choice(condition: Tree, yes: Tree, no: Tree): Tree {
  return { is: 'choice', condition, yes, no };
}

export function not(operand: Tree): Tree {
  return operand.is === 'not' ? operand.operand : { is: 'not', operand };
}

export function minus(operand: Tree): Tree {
  if (operand.is === 'number') return number(-operand.value);
  return operand.is === 'minus' ? operand.operand : { is: 'minus', operand };
}

/** Folds constants. BigInt division truncates as C's does, while Garland's would round down. */
export function arithmetic(operator: Arithmetic, left: Tree, right: Tree): Tree {
  if (left.is !== 'number' || right.is !== 'number') return { is: 'arithmetic', operator, left, right };
  switch (operator) {
    case '+':
      return number(left.value + right.value);
    case '-':
      return number(left.value - right.value);
    case '*':
      return number(left.value * right.value);
    case '/':
      return number(left.value / right.value);
    case '%':
      return number(left.value % right.value);
  }
}

/** Both branches of a choice have the same sort, so one of them tells. */
export function isCondition(tree: Tree): boolean {
  if (tree.is === 'choice') return isCondition(tree.yes);
  return ['truth', 'not', 'logic', 'comparison', 'interval', 'member'].includes(tree.is);
}

export function childrenOf(tree: Tree): Tree[] {
  if (tree.is === 'choice') return [tree.condition, tree.yes, tree.no];
  if ('left' in tree) return [tree.left, tree.right];
  return 'operand' in tree ? [tree.operand] : [];
}
