// Constructors for nets. They compute ranges and fold constants, but never look through a named wire, so that
// the dependencies between channels stay exactly as the equations state them.
import { calculate, calculateRange, floorDivide, hull, rangeOfBits, SHIFTS, widthOf, within } from '../expr/integers';
import type { IntegerAlgebra, Operator, Range } from '../expr/integers';
import type { Net, Operation, Wire } from './netlist';

export const BIT: Range = { lo: 0n, hi: 1n };

/** Each `bigint` is allocated, so the small ones, which a large model needs very often, are shared. */
const SMALL = Array.from({ length: 256 }, (_, value) => BigInt(value));

export function constant(value: bigint | number): Net {
  const exact = typeof value === 'number' ? (SMALL[value] ?? BigInt(value)) : value;
  return { op: 'constant', lo: exact, hi: exact };
}

export const FALSE = constant(0);
export const TRUE = constant(1);

export function constantWord(value: bigint, width: number): Net {
  return { op: 'constant', lo: value, hi: value, word: width };
}

export function wordType(width: number): Range & { word: number } {
  return { lo: 0n, hi: rangeOfBits(width, false).hi, word: width };
}

export function wire(name: string, { lo, hi, word }: Range & { word?: number }, driver?: Net): Wire {
  return { op: 'wire', name, lo, hi, word, driver, row: 0 };
}

const isConstant = (net: Net): boolean => net.op === 'constant';

function is(net: Net, value: bigint): boolean {
  return net.op === 'constant' && net.lo === value;
}

function operation(op: Operation['op'], { lo, hi }: Range, args: Net[]): Net {
  return lo === hi ? constant(lo) : { op, lo, hi, args, row: 0 };
}

export function not(a: Net): Net {
  if (a.op === 'constant') return a.lo === 0n ? TRUE : FALSE;
  return a.op === 'not' ? a.args[0] : operation('not', BIT, [a]);
}

function junction(op: 'and' | 'or', neutral: bigint, terms: Net[]): Net {
  if (terms.length > 1 && !terms.some(isConstant)) return operation(op, BIT, terms);
  if (terms.some((term) => is(term, 1n - neutral))) return constant(1n - neutral);
  const args = terms.filter((term) => !is(term, neutral));
  return args.length > 1 ? operation(op, BIT, args) : (args[0] ?? constant(neutral));
}

export const and = (...terms: Net[]): Net => junction('and', 1n, terms);
export const or = (...terms: Net[]): Net => junction('or', 0n, terms);

export function mux(test: Net, yes: Net, no: Net): Net {
  if (test.op === 'constant') return test.lo === 0n ? no : yes;
  if (yes === no || yes.word === 0) return yes;
  if (yes.word !== undefined)
    return { op: 'mux', lo: 0n, hi: wordType(yes.word).hi, word: yes.word, args: [test, yes, no], row: 0 };
  if (is(yes, 1n) && is(no, 0n)) return test;
  return operation('mux', hull(yes, no), [test, yes, no]);
}

/** The value beside the first test that holds, else `otherwise`. */
export function firstOf(cases: readonly (readonly [test: Net, value: Net])[], otherwise: Net): Net {
  return cases.reduceRight((rest, [test, value]) => mux(test, value, rest), otherwise);
}

export type Operand = Net | number;
export const net = (value: Operand): Net => (typeof value === 'number' ? constant(value) : value);

export function eq(left: Operand, right: Operand): Net {
  const a = net(left);
  const b = net(right);
  if (a.hi < b.lo || b.hi < a.lo) return FALSE;
  return a.lo === a.hi && b.lo === b.hi ? TRUE : operation('eq', BIT, [a, b]);
}

export function lt(left: Operand, right: Operand): Net {
  const a = net(left);
  const b = net(right);
  if (a.hi < b.lo) return TRUE;
  return a.lo >= b.hi ? FALSE : operation('lt', BIT, [a, b]);
}

export const ne = (a: Operand, b: Operand): Net => not(eq(a, b));
export const le = (a: Operand, b: Operand): Net => not(lt(b, a));

export function add(left: Operand, right: Operand): Net {
  const a = net(left);
  const b = net(right);
  if (is(a, 0n)) return b;
  return is(b, 0n) ? a : operation('add', calculateRange('+', a, b), [a, b]);
}

export function sub(left: Operand, right: Operand): Net {
  const a = net(left);
  const b = net(right);
  return is(b, 0n) ? a : operation('sub', calculateRange('-', a, b), [a, b]);
}

function multiply(a: Net, b: Net): Net {
  if (is(a, 1n)) return b;
  return is(b, 1n) ? a : operation('mul', calculateRange('*', a, b), [a, b]);
}

export function slice(source: Net, offset: number, width: number, signed: boolean): Net {
  if (source.op === 'constant') {
    return constant((signed ? BigInt.asIntN : BigInt.asUintN)(width, source.lo >> BigInt(offset)));
  }
  const range = rangeOfBits(width, signed);
  if (source.word === undefined && offset === 0 && within(source, range)) return source;
  return { op: 'slice', lo: range.lo, hi: range.hi, args: [source], offset, width, row: 0 };
}

export function pack(parts: readonly { value: Net; width: number }[]): Net {
  const total = parts.reduce((sum, { width }) => sum + width, 0);
  if (parts.every(({ value }) => value.op === 'constant')) {
    const bits = parts.reduceRight(
      (high, part) => (high << BigInt(part.width)) | BigInt.asUintN(part.width, part.value.lo),
      0n,
    );
    return constantWord(bits, total);
  }
  return {
    op: 'pack',
    ...wordType(total),
    args: parts.map((part) => part.value),
    widths: parts.map((part) => part.width),
  };
}

/** The next index in a ring of `length`. */
export function successor(index: Net, length: Operand): Net {
  const ring = net(length);
  if (ring.op === 'constant') return arithmetic('%', add(index, 1), ring);
  return mux(eq(index, sub(ring, 1)), FALSE, add(index, 1));
}

const ALGEBRA: IntegerAlgebra<Net, Net> = {
  constant,
  subtract: sub,
  isNegative: (a) => lt(a, 0),
  choose: mux,
  low: (a, width) => slice(a, 0, width, false),
  divideUnsigned(op, a, b) {
    if (is(b, 1n)) return op === '/' ? a : FALSE;
    // A value that at most reaches the modulus, such as a counter plus one, needs no divider.
    if (op === '%' && b.lo === b.hi && b.lo > 0n && a.hi <= b.lo) return mux(eq(a, b), FALSE, a);
    // While no packet is on offer, the data may hold a divisor of 0.
    const divisor = mux(eq(b, 0), TRUE, b);
    return operation(op === '/' ? 'div' : 'rem', calculateRange(op, a, divisor), [a, divisor]);
  },
};

const BITWISE = { '&': 'bitand', '|': 'bitor', xor: 'bitxor' } as const;

/** A barrel shifter. It ignores the amount's higher bits, which can be set only while no packet is on offer. */
function shifted(op: '<<' | '>>', a: Net, amount: Net): Net {
  const by = (value: Net, bits: number): Net => {
    if (op === '<<') return arithmetic('*', value, constant(1n << BigInt(bits)));
    const width = widthOf(value);
    const signed = value.lo < 0n;
    if (bits >= width) return mux(lt(value, 0), constant(-1), FALSE);
    return bits === 0 ? value : slice(value, bits, width - bits, signed);
  };
  if (amount.op === 'constant') return by(a, Number(amount.lo & SHIFTS.hi));
  const steps = Math.min(widthOf(amount), widthOf(SHIFTS));
  let value = a;
  for (let k = 0; k < steps; k++) value = mux(slice(amount, k, 1, false), by(value, 2 ** k), value);
  return value;
}

/** An operator of the expression language, exact at any size. */
export function arithmetic(op: Operator, a: Net, b: Net): Net {
  if (op === '+') return add(a, b);
  if (op === '-') return sub(a, b);
  if (op === '*') return multiply(a, b);
  if (op === '<<' || op === '>>') return shifted(op, a, b);
  if (op !== '/' && op !== '%') {
    if (a.op === 'constant' && b.op === 'constant') return constant(calculate(op, a.lo, b.lo));
    return operation(BITWISE[op], calculateRange(op, a, b), [a, b]);
  }
  if (a.op === 'constant' && b.op === 'constant' && b.lo !== 0n) return constant(calculate(op, a.lo, b.lo));
  return floorDivide(ALGEBRA, op, a, b);
}
