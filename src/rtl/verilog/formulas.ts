// Formulas over constants, parameters and indices, as SystemVerilog's constant expressions.
import { ExprError, namesIn, operands, subexpressions, type Constant, type Expr } from '../../expr/ast';
import type { Params } from '../../expr/bind';
import { fold } from '../../expr/fold';
import { bitLength, SIGNED_32 } from '../../expr/integers';

const SPELLINGS: Readonly<Record<string, string>> = { '^': '**', xor: '^', '>>': '>>>' };

export type Division = Expr & { readonly op: '/' | '%'; readonly left: Expr; readonly right: Expr };

export const isDivision = (expr: Expr): expr is Division => expr.op === '/' || expr.op === '%';

/** Undefined if the formula reads a field, or cannot be worked out. */
export function valueIn(expr: Expr, scope: Params): Constant | undefined {
  try {
    const folded = fold(expr, ({ name, input }) => (input === undefined ? scope.get(name) : undefined));
    return folded.op === 'constant' ? folded.value : undefined;
  } catch (error) {
    // A branch that is not taken may hold a power that cannot be worked out.
    if (error instanceof ExprError) return undefined;
    throw error;
  }
}

/** Whether every step of the formula gives the same with Verilog's 32-bit integers. */
export function isSameInVerilog(formula: Expr, scope: Params): boolean {
  return subexpressions(formula).every((expr) => {
    if (expr.op === 'between' || expr.op === 'among' || expr.op === 'with') return false;
    const value = valueIn(expr, scope);
    if (typeof value !== 'bigint') return typeof value === 'boolean';
    // Rounding down adds the divisor to a remainder, which must not overflow.
    const parts = isDivision(expr) ? operands(expr).map((part) => valueIn(part, scope) as bigint) : [];
    return [value, ...parts.map((part) => 2n * part)].every((one) => one > SIGNED_32.lo && one <= SIGNED_32.hi);
  });
}

/** Whether a division gives the same if it rounds towards zero. */
export function needsNoRounding({ left, right }: Division, scope: Params): boolean {
  return [left, right].map((part) => valueIn(part, scope)).every((value) => typeof value === 'bigint' && value >= 0n);
}

export function readsOnly(expr: Expr, isKnown: (name: string) => boolean): boolean {
  return namesIn(expr).every(({ name, input }) => input === undefined && isKnown(name));
}

/** Verilog rounds towards zero, and the drawing rounds down. `divisor` is the value of `b`, if that is a number. */
function floored(op: '/' | '%', a: string, b: string, divisor = 0n): string {
  if (divisor > 0n && (divisor & (divisor - 1n)) === 0n)
    return op === '/' ? `${a} >>> ${bitLength(divisor) - 1}` : `${a} & ${divisor - 1n}`;
  const remainder = `(${a} % ${b} + ${b}) % ${b}`;
  return op === '%' ? remainder : `(${a} - ${remainder}) / ${b}`;
}

export function parenthesised(text: string): string {
  return /^[\w']+$/.test(text) ? text : `(${text})`;
}

export interface Spelling {
  identifier(name: string): string;
  /** Whether Verilog's own operator will do. */
  isPlain(division: Division): boolean;
  /** Whether to leave out the parentheses that every reader can do without. */
  readonly isTerse: boolean;
}

/** How tightly the operators bind whose order nobody has to look up. */
const BINDING: Readonly<Record<string, number>> = {
  '*': 4,
  '+': 3,
  '-': 3,
  '<': 2,
  '<=': 2,
  '>': 2,
  '>=': 2,
  '==': 2,
  '!=': 2,
  '&&': 1,
  '||': 1,
};

function bindsTighter(operand: Expr, { op }: Expr, isLeft: boolean): boolean {
  const isChain = isLeft && BINDING[op] > BINDING['<'] && BINDING[operand.op] === BINDING[op];
  return isChain || BINDING[operand.op] > BINDING[op];
}

export function printFormula(expr: Expr, spelling: Spelling): string {
  if (expr.op === 'name') return spelling.identifier(expr.name);
  if (expr.op === 'constant') return typeof expr.value === 'boolean' ? `1'b${Number(expr.value)}` : String(expr.value);
  const [a, b, c] = operands(expr).map((part, k) => {
    const text = printFormula(part, spelling);
    return spelling.isTerse && bindsTighter(part, expr, k === 0) ? text : parenthesised(text);
  });
  if (isDivision(expr) && !spelling.isPlain(expr))
    return floored(expr.op, a, b, /^\d+$/.test(b) ? BigInt(b) : undefined);
  if (expr.op === '?') return `${a} ? ${b} : ${c}`;
  return expr.op === '!' ? `!${a}` : `${a} ${SPELLINGS[expr.op] ?? expr.op} ${b}`;
}
