// Constant folding, which also evaluates an expression on one packet.
import { ExprError, type Comparison, type Constant, type Expr, type NameExpr } from './ast';
import { bitLength, calculate, SHIFTS } from './integers';

const MAX_POWER_BITS = 4096;

/**
 * Replaces the names that `lookup` knows, and computes whatever is then constant. A division by zero stays as it is,
 * because it is a fault only if a packet reaches it. On one packet, `has` tells which fields that has.
 */
export function fold(
  expr: Expr,
  lookup: (name: NameExpr) => Constant | undefined,
  has?: (field: NameExpr) => boolean,
): Expr {
  const inner = (part: Expr): Expr => fold(part, lookup, has);
  const constant = (value: Constant): Expr => ({ op: 'constant', value, start: expr.start, end: expr.end });
  switch (expr.op) {
    case 'constant':
      return expr;
    case 'has':
      return has ? constant(has(expr.arg)) : expr;
    case 'word':
      return { ...expr, arg: inner(expr.arg) };
    case 'name': {
      const value = lookup(expr);
      return value === undefined ? expr : constant(value);
    }
    case '?': {
      const test = inner(expr.test);
      if (test.op === 'constant') return inner(test.value ? expr.yes : expr.no);
      return { ...expr, test, yes: inner(expr.yes), no: inner(expr.no) };
    }
    case '&&':
    case '||': {
      const left = inner(expr.left);
      if (left.op !== 'constant') return { ...expr, left, right: inner(expr.right) };
      const shortCircuits = left.value === (expr.op === '||');
      return shortCircuits ? constant(left.value) : inner(expr.right);
    }
    case '!':
    case 'among':
    case 'with': {
      const arg = inner(expr.arg);
      if (arg.op !== 'constant') return { ...expr, arg };
      if (expr.op === '!') return constant(!arg.value);
      if (expr.op === 'among') return constant(expr.items.some((item) => item === arg.value));
      return constant(expr.renames.get(arg.value as string) ?? expr.fallback ?? arg.value);
    }
    case 'between': {
      const [arg, lo, hi] = [expr.arg, expr.lo, expr.hi].map(inner);
      if (arg.op !== 'constant' || lo.op !== 'constant' || hi.op !== 'constant') return { ...expr, arg, lo, hi };
      return constant(lo.value <= arg.value && arg.value <= hi.value);
    }
    default: {
      const left = inner(expr.left);
      const right = inner(expr.right);
      if (left.op !== 'constant' || right.op !== 'constant') return { ...expr, left, right };
      const a = left.value as bigint;
      const b = right.value as bigint;
      switch (expr.op) {
        case '^':
          return constant(power(a, b, expr));
        case '+':
        case '-':
        case '*':
        case '&':
        case '|':
        case 'xor':
          return constant(calculate(expr.op, a, b));
        case '<<':
        case '>>':
          if (b < SHIFTS.lo || b > SHIFTS.hi) throw shiftFault(right, b);
          return constant(calculate(expr.op, a, b));
        case '/':
        case '%':
          return b === 0n ? { ...expr, left, right } : constant(calculate(expr.op, a, b));
        default:
          return constant(COMPARE[expr.op](a, b));
      }
    }
  }
}

const COMPARE: Record<Comparison, (a: bigint, b: bigint) => boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

export function shiftFault(amount: Expr, value: bigint): ExprError {
  return new ExprError(`A shift must be by ${SHIFTS.lo} to ${SHIFTS.hi} bits, but this reaches ${value}.`, amount);
}

function power(base: bigint, exponent: bigint, expr: Expr): bigint {
  if (exponent < 0n) throw new ExprError('An exponent cannot be negative.', expr);
  if (BigInt(bitLength(base < 0n ? -base : base)) * exponent > MAX_POWER_BITS) {
    throw new ExprError(`This power is too large: the limit is ${MAX_POWER_BITS} bits.`, expr);
  }
  return base ** exponent;
}
