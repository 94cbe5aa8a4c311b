// Checks that integers, labels and conditions are each used where they belong.
import { ExprError, type Expr, type NameExpr } from './ast';
import { isOperator } from './integers';

/** What an expression gives. A `field` is an integer or a label; only the packets that reach it can tell which. */
export type Sort = 'integer' | 'label' | 'condition' | 'field';

const PHRASES: Record<Sort, string> = {
  integer: 'an integer',
  label: 'a label',
  condition: 'a condition',
  field: 'an integer or a label',
};

function hintFor(expr: Expr, wanted: Sort): string {
  if (wanted === 'condition' && (expr.op === '&' || expr.op === '|')) {
    return ` ${expr.op} works on bits; conditions are joined with ${expr.op.repeat(2)}.`;
  }
  return wanted === 'field' ? ' Write "condition ? 1 : 0" to store one.' : '';
}

export function mismatch(expr: Expr, wanted: Sort, found: Sort): ExprError {
  const subject = expr.op === 'name' ? `"${expr.name}"` : 'this';
  const hint = hintFor(expr, wanted);
  return new ExprError(`Expected ${PHRASES[wanted]}, but ${subject} is ${PHRASES[found]}.${hint}`, expr);
}

/**
 * Checks everything that can be checked without knowing the packets. `sortOfName` is also told which sort
 * the name's place asks for.
 */
export function checkSort(expr: Expr, wanted: Sort, sortOfName: (name: NameExpr, wanted?: Sort) => Sort): void {
  function expect(part: Expr, sort?: Sort): Sort {
    const found = sortOf(part, sort);
    if (sort === undefined || found === sort) return found;
    if (sort === 'field' && found !== 'condition') return found;
    if (found === 'field' && sort !== 'condition') return sort;
    throw mismatch(part, sort, found);
  }

  function agree(first: Expr, second: Expr, sort?: Sort): Sort {
    const left = expect(first, sort);
    const both = expect(second, left);
    // The second operand may have settled what the first one is.
    if (left === 'field' && first.op === 'name') sortOfName(first, both);
    return both;
  }

  function sortOf(part: Expr, sort?: Sort): Sort {
    switch (part.op) {
      case 'constant':
        if (typeof part.value === 'bigint') return 'integer';
        return typeof part.value === 'string' ? 'label' : 'condition';
      case 'name':
        return sortOfName(part, sort);
      case 'has':
        sortOfName(part.arg);
        return 'condition';
      case '?':
        expect(part.test, 'condition');
        return agree(part.yes, part.no, sort);
      case '!':
        return expect(part.arg, 'condition');
      case '&&':
      case '||':
        return agree(part.left, part.right, 'condition');
      case '==':
      case '!=':
        agree(part.left, part.right);
        return 'condition';
      case '<':
      case '<=':
      case '>':
      case '>=':
        agree(part.left, part.right, 'integer');
        return 'condition';
      case 'between':
        for (const operand of [part.arg, part.lo, part.hi]) expect(operand, 'integer');
        return 'condition';
      case 'among': {
        const sorts = new Set(part.items.map((item): Sort => (typeof item === 'string' ? 'label' : 'integer')));
        if (sorts.size > 1) throw new ExprError('Braces hold labels or integers, not both.', part);
        expect(part.arg, [...sorts][0] ?? 'field');
        return 'condition';
      }
      case 'with':
        return expect(part.arg, 'label');
      case 'word':
        return expect(part.arg, 'integer');
      default:
        return agree(part.left, part.right, 'integer');
    }
  }

  expect(expr, wanted);
}

/** For an expression whose sorts have been checked. */
export function isCondition(expr: Expr): boolean {
  if (expr.op === '?') return isCondition(expr.yes);
  if (expr.op === 'constant') return typeof expr.value === 'boolean';
  return !isOperator(expr.op) && !['name', 'with', 'word', '^'].includes(expr.op);
}
