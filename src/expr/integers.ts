// Exact integer arithmetic, on values and on ranges of values.

export interface Range {
  readonly lo: bigint;
  readonly hi: bigint;
}

export const min = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const max = (a: bigint, b: bigint): bigint => (a > b ? a : b);

function floorDiv(a: bigint, b: bigint): bigint {
  const quotient = a / b;
  const signsDiffer = a < 0n !== b < 0n;
  return signsDiffer && a % b !== 0n ? quotient - 1n : quotient;
}

function floorMod(a: bigint, b: bigint): bigint {
  return a - floorDiv(a, b) * b;
}

export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}

/** The bits that hold any value of the range: in two's complement if it has negative values, and at least one. */
export function widthOf({ lo, hi }: Range): number {
  if (lo >= 0n) return hi < 2n ? 1 : bitLength(hi);
  return 1 + Math.max(bitLength(-lo - 1n), bitLength(max(hi, 0n)));
}

const unsignedRanges: Range[] = [];

export function rangeOfBits(width: number, signed: boolean): Range {
  if (!signed) {
    unsignedRanges[width] ??= { lo: 0n, hi: (1n << BigInt(width)) - 1n };
    return unsignedRanges[width];
  }
  const size = 1n << BigInt(width);
  return { lo: -size / 2n, hi: size / 2n - 1n };
}

export function hull(a: Range, b: Range): Range {
  return { lo: min(a.lo, b.lo), hi: max(a.hi, b.hi) };
}

export function within(inner: Range, outer: Range): boolean {
  return inner.lo >= outer.lo && inner.hi <= outer.hi;
}

export const SIGNED_32 = rangeOfBits(32, true);

/** The most bits that a declared field may have. */
export const MAX_FIELD_BITS = 1024;
/** By the model's version: the most bits that the stored result of a computation may have. */
export const RESULT_BITS = { 1: 32, 2: 64 } as const;

const fieldRanges: Range[] = [];

/** Every value that some field of so many bits, signed or unsigned, may hold. */
export function fieldValues(bits: number): Range {
  fieldRanges[bits] ??= hull(rangeOfBits(bits, true), rangeOfBits(bits, false));
  return fieldRanges[bits];
}

/** Whether one field of so many bits, signed or unsigned, holds the whole range. */
export function fitsBits(range: Range, bits: number): boolean {
  return within(range, rangeOfBits(bits, range.lo < 0n));
}

const OPERATORS = ['+', '-', '*', '/', '%', '&', '|', 'xor', '<<', '>>'] as const;
export type Operator = (typeof OPERATORS)[number];

export function isOperator(op: string): op is Operator {
  return OPERATORS.includes(op as Operator);
}

/** By how much a value may be shifted. */
export const SHIFTS: Range = { lo: 0n, hi: 63n };

export function calculate(op: Operator, a: bigint, b: bigint): bigint {
  switch (op) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return floorDiv(a, b);
    case '%':
      return floorMod(a, b);
    case '&':
      return a & b;
    case '|':
      return a | b;
    case 'xor':
      return a ^ b;
    case '<<':
      return a << b;
    case '>>':
      return a >> b;
  }
}

function bitwiseRange(op: '&' | '|' | 'xor', a: Range, b: Range): Range {
  const masks = op === '&' ? [a, b].filter(({ lo }) => lo >= 0n) : [];
  if (masks.length > 0) return { lo: 0n, hi: masks.map(({ hi }) => hi).reduce(min) };
  const both = hull(a, b);
  return rangeOfBits(widthOf(both), both.lo < 0n);
}

/** A range that holds every result. A divisor of 0 is left out, and so is a shift that is not allowed. */
export function calculateRange(op: Operator, a: Range, b: Range): Range {
  if (op === '+') return { lo: a.lo + b.lo, hi: a.hi + b.hi };
  if (op === '-') return { lo: a.lo - b.hi, hi: a.hi - b.lo };
  if (op === '&' || op === '|' || op === 'xor') return bitwiseRange(op, a, b);
  if (op === '%') {
    if (a.lo >= 0n && b.lo >= 0n) return { lo: 0n, hi: max(0n, min(a.hi, b.hi - 1n)) };
    return { lo: min(0n, b.lo + 1n), hi: max(0n, b.hi - 1n) };
  }
  // The rest are monotonic in each operand, on either side of a divisor of 0, so the extremes lie at the corners.
  let rights = [b.lo, b.hi];
  if (op === '<<' || op === '>>') rights = rights.map((by) => max(SHIFTS.lo, min(by, SHIFTS.hi)));
  if (op === '/') rights = [...rights, -1n, 1n].filter((value) => value !== 0n && value >= b.lo && value <= b.hi);
  const corners = rights.flatMap((right) => [calculate(op, a.lo, right), calculate(op, a.hi, right)]);
  return corners.length === 0 ? { lo: 0n, hi: 0n } : { lo: corners.reduce(min), hi: corners.reduce(max) };
}

/** The operations from which floored division is built, on any kind of symbolic integer. */
export interface IntegerAlgebra<T extends Range, Bit> {
  constant(value: bigint): T;
  subtract(a: T, b: T): T;
  isNegative(a: T): Bit;
  choose(test: Bit, yes: T, no: T): T;
  /** The value modulo 2^width. */
  low(a: T, width: number): T;
  /** Both operands are at least 0. The result for a divisor of 0 does not matter. */
  divideUnsigned(op: '/' | '%', a: T, b: T): T;
}

/** `/` and `%` as the language defines them, from unsigned division. */
export function floorDivide<T extends Range, Bit>(ops: IntegerAlgebra<T, Bit>, op: '/' | '%', a: T, b: T): T {
  const isPowerOfTwo = b.lo === b.hi && b.lo > 1n && (b.lo & (b.lo - 1n)) === 0n;
  if (op === '%' && isPowerOfTwo) return ops.low(a, bitLength(b.lo - 1n));
  const negate = (value: T): T => ops.subtract(ops.constant(0n), value);
  const complement = (value: T): T => ops.subtract(ops.constant(-1n), value);
  const unsigned = (value: T): T => ops.low(value, Math.max(1, bitLength(max(value.hi, 0n))));
  const flipIf = (test: T, value: T, flip: (value: T) => T): T =>
    test.lo >= 0n ? value : ops.choose(ops.isNegative(test), flip(value), value);

  // Negating both operands keeps the quotient and negates the remainder.
  const divisor = unsigned(flipIf(b, b, negate));
  const dividend = flipIf(b, a, negate);
  // For a negative a, a / d is -1 - (-1 - a) / d, and a % d is d - 1 - (-1 - a) % d.
  const result = ops.divideUnsigned(op, unsigned(flipIf(dividend, dividend, complement)), divisor);
  if (op === '/') return flipIf(dividend, result, complement);
  const remainder = flipIf(dividend, result, (value) => ops.subtract(ops.subtract(divisor, ops.constant(1n)), value));
  return flipIf(b, remainder, negate);
}
