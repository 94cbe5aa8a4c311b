// Integer arithmetic on vectors of decision diagrams.
import { calculateRange, floorDivide, hull, rangeOfBits, widthOf, within } from '../../expr/integers';
import type { IntegerAlgebra, Operator, Range } from '../../expr/integers';
import { ALL, NONE, type Bdd, type BddManager } from './bdd';

/** An integer that depends on the packet: one diagram per bit, lowest first. The last bit is the sign. */
export interface Vector extends Range {
  readonly bits: readonly Bdd[];
}

const BITWISE = { '&': 'and', '|': 'or', xor: 'xor' } as const;

function signedWidth(range: Range): number {
  return widthOf(range) + (range.lo < 0n ? 0 : 1);
}

function bit({ bits }: Vector, k: number): Bdd {
  return bits[Math.min(k, bits.length - 1)];
}

/** The same integer, given that it lies in `range`. */
export function narrow(vector: Vector, { lo, hi }: Range): Vector {
  const bits = Array.from({ length: signedWidth({ lo, hi }) }, (_, k) => bit(vector, k));
  if (lo >= 0n) bits[bits.length - 1] = NONE;
  return { lo, hi, bits };
}

/** Exact arithmetic on vectors. */
export class Vectors implements IntegerAlgebra<Vector, Bdd> {
  constructor(private readonly bdd: BddManager) {}

  constant(value: bigint): Vector {
    const bits: Bdd[] = [];
    const width = signedWidth({ lo: value, hi: value });
    let rest = value;
    while (bits.length < width) {
      bits.push(rest & 1n ? ALL : NONE);
      rest >>= 1n;
    }
    return { lo: value, hi: value, bits };
  }

  calculate(op: Operator, a: Vector, b: Vector): Vector {
    if (op === '+' || op === '-') return this.sum(op, a, b);
    if (op === '&' || op === '|' || op === 'xor') return this.bitwise(op, a, b);
    if (op === '<<' || op === '>>') return this.shift(op, a, b);
    return op === '*' ? this.multiply(a, b) : narrow(floorDivide(this, op, a, b), calculateRange(op, a, b));
  }

  subtract(a: Vector, b: Vector): Vector {
    return this.sum('-', a, b);
  }

  isNegative(a: Vector): Bdd {
    return bit(a, Infinity);
  }

  choose(test: Bdd, yes: Vector, no: Vector): Vector {
    const range = hull(yes, no);
    const bits = Array.from({ length: signedWidth(range) }, (_, k) => this.bdd.ite(test, bit(yes, k), bit(no, k)));
    return { ...range, bits };
  }

  low(a: Vector, width: number): Vector {
    const range = rangeOfBits(width, false);
    return within(a, range) ? a : narrow(a, range);
  }

  divideUnsigned(op: '/' | '%', a: Vector, b: Vector): Vector {
    const remainders = { lo: 0n, hi: b.hi };
    const quotient: Bdd[] = [NONE];
    let rest = this.constant(0n);
    for (let k = a.bits.length - 2; k >= 0; k--) {
      const doubled = { lo: 0n, hi: 2n * rest.hi + 1n, bits: [a.bits[k], ...rest.bits] };
      const fits = this.bdd.not(this.less(doubled, b));
      quotient.unshift(fits);
      rest = fits === NONE ? doubled : narrow(this.choose(fits, this.subtract(doubled, b), doubled), remainders);
    }
    return op === '/' ? { lo: 0n, hi: a.hi, bits: quotient } : rest;
  }

  equal(a: Vector, b: Vector): Bdd {
    let same = ALL;
    for (let k = Math.max(a.bits.length, b.bits.length) - 1; k >= 0; k--) {
      same = this.bdd.minus(same, this.bdd.xor(bit(a, k), bit(b, k)));
    }
    return same;
  }

  less(a: Vector, b: Vector): Bdd {
    const { bdd } = this;
    const sign = Math.max(a.bits.length, b.bits.length) - 1;
    // From the top bit down, so that each step only adds nodes above those of the last.
    let less = NONE;
    let lessOrEqual = ALL;
    for (let k = sign; k >= 0; k--) {
      // A sign bit of 1 makes a number smaller, so there the operands change places.
      const x = bit(k === sign ? b : a, k);
      const y = bit(k === sign ? a : b, k);
      const nextLess = bdd.ite(bdd.minus(y, x), lessOrEqual, less);
      lessOrEqual = bdd.ite(bdd.minus(x, y), less, lessOrEqual);
      less = nextLess;
    }
    return less;
  }

  between(a: Vector, { lo, hi }: Range): Bdd {
    return this.bdd.not(this.bdd.or(this.less(a, this.constant(lo)), this.less(this.constant(hi), a)));
  }

  /** The exact range of the values that `a` takes on the packets of `care`, which is not empty. */
  tighten(a: Vector, care: Bdd): Vector {
    const extreme = (largest: boolean): bigint => {
      let value = 0n;
      let rest = care;
      for (let k = a.bits.length - 1; k >= 0; k--) {
        const isSign = k === a.bits.length - 1;
        const wanted = isSign ? !largest : largest;
        const choice = wanted ? this.bdd.and(rest, a.bits[k]) : this.bdd.minus(rest, a.bits[k]);
        const possible = choice !== NONE;
        if (possible) rest = choice;
        const isSet = possible ? wanted : !wanted;
        value = 2n * value + (isSet ? 1n : 0n);
      }
      return BigInt.asIntN(a.bits.length, value);
    };
    if (a.lo === a.hi) return a;
    const range = { lo: extreme(false), hi: extreme(true) };
    return range.lo === range.hi ? this.constant(range.lo) : narrow(a, range);
  }

  /** Each value that `a` takes on `care`, with the packets for which it does. */
  *cases(a: Vector, care: Bdd, k = 0, lowBits = 0n): Generator<readonly [value: bigint, when: Bdd]> {
    if (care === NONE) return;
    if (k === a.bits.length) {
      yield [BigInt.asIntN(k, lowBits), care];
      return;
    }
    yield* this.cases(a, this.bdd.minus(care, a.bits[k]), k + 1, lowBits);
    yield* this.cases(a, this.bdd.and(care, a.bits[k]), k + 1, lowBits | (1n << BigInt(k)));
  }

  private sum(op: '+' | '-', a: Vector, b: Vector): Vector {
    const range = calculateRange(op, a, b);
    return narrow({ ...range, bits: this.addBits(a, b, signedWidth(range), op === '-') }, range);
  }

  private bitwise(op: '&' | '|' | 'xor', a: Vector, b: Vector): Vector {
    const range = calculateRange(op, a, b);
    const gate = BITWISE[op];
    const bits = Array.from({ length: signedWidth(range) }, (_, k) => this.bdd[gate](bit(a, k), bit(b, k)));
    return narrow({ ...range, bits }, range);
  }

  /** One step for each bit of the amount, which is not negative. */
  private shift(op: '<<' | '>>', a: Vector, amount: Vector): Vector {
    const range = calculateRange(op, a, amount);
    const start = narrow(a, hull(a, range)).bits;
    const bits = amount.bits.reduce((before, set, k) => {
      const by = op === '<<' ? -(2 ** k) : 2 ** k;
      return before.map((own, j) => this.bdd.ite(set, j + by < 0 ? NONE : (before[j + by] ?? before.at(-1)), own));
    }, start);
    return narrow({ ...range, bits }, range);
  }

  private multiply(a: Vector, b: Vector): Vector {
    if (a.lo === a.hi && b.lo !== b.hi) return this.multiply(b, a);
    const range = calculateRange('*', a, b);
    const width = signedWidth(range);
    let product: Vector = { ...range, bits: [NONE] };
    b.bits.forEach((factor, k) => {
      if (factor === NONE) return;
      const shifted = [...Array<Bdd>(k).fill(NONE), ...a.bits.map((x) => this.bdd.and(x, factor))];
      product = { ...range, bits: this.addBits(product, { ...range, bits: shifted }, width, k === b.bits.length - 1) };
    });
    return narrow(product, range);
  }

  private addBits(a: Vector, b: Vector, width: number, negateB: boolean): Bdd[] {
    const { bdd } = this;
    let carry = negateB ? ALL : NONE;
    return Array.from({ length: width }, (_, k) => {
      const y = negateB ? bdd.not(bit(b, k)) : bit(b, k);
      const differ = bdd.xor(bit(a, k), y);
      const sum = bdd.xor(differ, carry);
      carry = bdd.ite(differ, carry, y);
      return sum;
    });
  }
}
