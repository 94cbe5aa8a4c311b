// Natural numbers as bits of a formula. A sum is as wide as it needs to be, so nothing wraps round.
import { bitLength } from '../../expr/integers';
import { FALSE, TRUE, type Formula, type Literal, type Solution } from './formula';

export interface Natural {
  /** Lowest first. */
  readonly bits: readonly Literal[];
  readonly most: bigint;
}

export function fixed(value: bigint): Natural {
  const bits = Array.from({ length: bitLength(value) }, (_, k) => ((value >> BigInt(k)) & 1n ? TRUE : FALSE));
  return { bits, most: value };
}

/** Any number from 0 to `most`. */
export function unknown(formula: Formula, most: bigint): Natural {
  const number = { bits: Array.from({ length: bitLength(most) }, () => formula.fresh()), most };
  limit(formula, number, most);
  return number;
}

export function limit(formula: Formula, { bits }: Natural, most: bigint): void {
  const bound = fixed(most).bits;
  if (bound.length > bits.length) return;
  // A number is too large if it has a 1 where the bound has a 0, and all the bound's 1s above that.
  bits.forEach((bit, k) => {
    if (bound[k] !== TRUE) formula.imply([bit, ...bits.filter((_, j) => j > k && bound[j] === TRUE)], []);
  });
}

function add(formula: Formula, a: Natural, b: Natural): Natural {
  const most = a.most + b.most;
  let carry = FALSE;
  const bits = Array.from({ length: bitLength(most) }, (_, k) => {
    const x = a.bits[k] ?? FALSE;
    const y = b.bits[k] ?? FALSE;
    const half = formula.differ(x, y);
    const bit = formula.differ(half, carry);
    carry = formula.any([formula.all([x, y]), formula.all([half, carry])]);
    return bit;
  });
  formula.require([-carry]);
  limit(formula, { bits, most }, most);
  return { bits, most };
}

export function sum(formula: Formula, terms: readonly Natural[]): Natural {
  if (terms.length <= 1) return terms[0] ?? fixed(0n);
  const middle = terms.length >> 1;
  return add(formula, sum(formula, terms.slice(0, middle)), sum(formula, terms.slice(middle)));
}

export function times(formula: Formula, { bits, most }: Natural, factor: bigint): Natural {
  const shifted = fixed(factor).bits.flatMap((bit, k) =>
    bit === TRUE ? [{ bits: [...Array<Literal>(k).fill(FALSE), ...bits], most: most << BigInt(k) }] : [],
  );
  return sum(formula, shifted);
}

export function equal(formula: Formula, a: Natural, b: Natural): Literal {
  const length = Math.max(a.bits.length, b.bits.length);
  return formula.all(Array.from({ length }, (_, k) => -formula.differ(a.bits[k] ?? FALSE, b.bits[k] ?? FALSE)));
}

export function valueOf(solution: Solution, { bits }: Natural): number {
  return bits.reduce((value, bit, k) => value + (solution(bit) ? 2 ** k : 0), 0);
}
