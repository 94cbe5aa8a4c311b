import { ExprError, type Expr, type NameExpr } from '../../expr/ast';
import { shiftFault } from '../../expr/fold';
import { calculate, calculateRange, fieldValues, hull, isOperator, RESULT_BITS } from '../../expr/integers';
import { SHIFTS, within, type Operator } from '../../expr/integers';
import { isCondition, mismatch } from '../../expr/sorts';
import { getOrCreate } from '../../model/maps';
import { suggestion } from '../../model/names';
import { ALL, NONE, type Bdd } from './bdd';
import type { Contents, PacketSpace, Slot } from './space';
import { exactly, type IntegerValue, type LabelValue, type Split, type Value } from './values';
import { narrow, type Vector } from './vectors';

const MAX_CASES = 512;

/** Whether a field's values are too wide to compute with. */
function isTooWide({ bits }: Slot, { integers }: Contents): boolean {
  return bits > RESULT_BITS[2] && integers !== undefined && !within(integers, fieldValues(RESULT_BITS[2]));
}

/**
 * Evaluates expressions on whole sets of packets. Each operand is evaluated on just the packets that reach it
 * (`care`), so a fault is reported only if some packet would meet it.
 */
export class Evaluator {
  /** Counts the times that a result was widened because the exact one was too costly. */
  approximations = 0;
  /** Operations that have already run out of budget, so that a loop does not pay for them again. */
  private readonly tooHard = new WeakSet<object>();
  private whole: Bdd = NONE;

  /** While `lenient`, a division by zero gives 0 instead of an error, and a wide field is no error either. */
  constructor(
    readonly space: PacketSpace,
    private readonly budget: number,
    private readonly lenient = false,
  ) {}

  /** `values` keeps what the left sides of == have come to. Calls may share it as long as their sets only shrink. */
  split(expr: Expr, set: Bdd, values?: Map<Expr, Value>): Split {
    this.whole = set;
    if (values && expr.op === '==' && !isCondition(expr.left) && expr.right.op === 'constant' && set !== NONE) {
      const { left, right } = expr;
      const value = getOrCreate(values, left, () => this.value(left, set));
      return this.same(expr, left, value, this.value(right, set), set);
    }
    return this.test(expr, set);
  }

  /** `set` is not empty. */
  evaluate(expr: Expr, set: Bdd): Value {
    this.whole = set;
    return this.value(expr, set);
  }

  /** Runs an exact computation within the budget, or gives undefined. */
  afford<T>(operation: object, work: () => T | undefined, scale = 1): T | undefined {
    const result = this.tooHard.has(operation) ? undefined : this.space.bdd.attempt(scale * this.budget, work);
    if (result === undefined) {
      this.tooHard.add(operation);
      this.approximations++;
    }
    return result;
  }

  /** The value with the least range that is cheap to find. */
  tighten(value: IntegerValue, care: Bdd): IntegerValue {
    const { vector } = value;
    const tight = vector && this.space.bdd.attempt(4 * this.budget, () => this.space.vectors.tighten(vector, care));
    return tight ? exactly(tight) : value;
  }

  private test(expr: Expr, care: Bdd): Split {
    const { bdd } = this.space;
    if (care === NONE) return { yes: NONE, no: NONE };
    const swap = ({ yes, no }: Split): Split => ({ yes: no, no: yes });
    switch (expr.op) {
      case 'constant':
        return expr.value ? { yes: care, no: NONE } : { yes: NONE, no: care };
      case '!':
        return swap(this.test(expr.arg, care));
      case 'has': {
        const absent = this.space.absent(this.space.slot(expr.arg.name, expr.arg.input));
        return { yes: bdd.minus(care, absent), no: bdd.and(care, absent) };
      }
      case '&&': {
        const left = this.test(expr.left, care);
        const right = this.test(expr.right, left.yes);
        return { yes: right.yes, no: bdd.or(left.no, right.no) };
      }
      case '||': {
        const left = this.test(expr.left, care);
        const right = this.test(expr.right, left.no);
        return { yes: bdd.or(left.yes, right.yes), no: right.no };
      }
      case '?': {
        const { yes, no } = this.test(expr.test, care);
        const first = this.test(expr.yes, yes);
        const second = this.test(expr.no, no);
        return { yes: bdd.or(first.yes, second.yes), no: bdd.or(first.no, second.no) };
      }
      case '==':
        return this.equal(expr, expr.left, expr.right, care);
      case '!=':
        return swap(this.equal(expr, expr.left, expr.right, care));
      case '<':
      case '>=':
      case '>':
      case '<=': {
        const a = this.integer(expr.left, care);
        const b = this.integer(expr.right, care);
        const less = expr.op === '<' || expr.op === '>=' ? this.less(expr, a, b, care) : this.less(expr, b, a, care);
        return expr.op === '<' || expr.op === '>' ? less : swap(less);
      }
      case 'between': {
        const [arg, lo, hi] = [expr.arg, expr.lo, expr.hi].map((part) => this.integer(part, care));
        const below = this.less(expr, arg, lo, care);
        const above = this.less(expr, hi, arg, below.no);
        return { yes: above.no, no: bdd.or(below.yes, above.yes) };
      }
      case 'among': {
        const arg = this.value(expr.arg, care);
        return expr.items.reduce<Split>(
          (earlier, item) => {
            const { yes, no } = this.same(expr, expr.arg, arg, this.literal(item), earlier.no);
            return { yes: bdd.or(earlier.yes, yes), no };
          },
          { yes: NONE, no: care },
        );
      }
      default:
        throw mismatch(expr, 'condition', 'field');
    }
  }

  private equal(expr: Expr, left: Expr, right: Expr, care: Bdd): Split {
    if (isCondition(left)) {
      const { bdd } = this.space;
      const { yes, no } = this.test(left, care);
      const ifYes = this.test(right, yes);
      const ifNo = this.test(right, no);
      return { yes: bdd.or(ifYes.yes, ifNo.no), no: bdd.or(ifYes.no, ifNo.yes) };
    }
    const a = this.value(left, care);
    const b = this.value(right, care);
    return left.op === 'constant' ? this.same(expr, right, b, a, care) : this.same(expr, left, a, b, care);
  }

  /** `subject` is the expression of `a`. An error points at it if the sorts differ. */
  private same(expr: Expr, subject: Expr, a: Value, b: Value, care: Bdd): Split {
    const { bdd, vectors } = this.space;
    if (a.sort === 'label' && b.sort === 'label') {
      let yes = NONE;
      let no = NONE;
      for (const [label, when] of a.cases) {
        for (const [other, otherWhen] of b.cases) {
          if (label === other) yes = bdd.or(yes, bdd.and(when, otherWhen));
          else no = bdd.or(no, bdd.and(when, otherWhen));
        }
      }
      return { yes: bdd.and(care, yes), no: bdd.and(care, no) };
    }
    if (a.sort === 'label' || b.sort === 'label') throw mismatch(subject, b.sort, a.sort);
    if (a.hi < b.lo || b.hi < a.lo) return { yes: NONE, no: care };
    return this.compare(expr, a, b, care, (x, y) => vectors.equal(x, y));
  }

  private less(expr: Expr, a: IntegerValue, b: IntegerValue, care: Bdd): Split {
    if (a.hi < b.lo) return { yes: care, no: NONE };
    if (a.lo >= b.hi) return { yes: NONE, no: care };
    return this.compare(expr, a, b, care, (x, y) => this.space.vectors.less(x, y));
  }

  private compare(
    expr: Expr,
    a: IntegerValue,
    b: IntegerValue,
    care: Bdd,
    relation: (a: Vector, b: Vector) => Bdd,
  ): Split {
    const { bdd } = this.space;
    const exact = (): Split | undefined => {
      if (!a.vector || !b.vector) return undefined;
      const holds = relation(a.vector, b.vector);
      return { yes: bdd.and(care, holds), no: bdd.minus(care, holds) };
    };
    return this.afford(expr, exact, 4) ?? { yes: care, no: care };
  }

  private integer(expr: Expr, care: Bdd): IntegerValue {
    const value = this.value(expr, care);
    if (value.sort === 'label') throw mismatch(expr, 'integer', 'label');
    if (value.wide && !this.lenient) {
      const { name } = value.wide;
      const limit = `"${name}" has more than ${RESULT_BITS[2]} bits here`;
      throw new ExprError(`${limit}, so it can only be copied, or compared with == and !=.`, value.wide);
    }
    return value;
  }

  private literal(value: bigint | string): Value {
    return typeof value === 'string'
      ? { sort: 'label', cases: new Map([[value, ALL]]) }
      : exactly(this.space.vectors.constant(value));
  }

  private value(expr: Expr, care: Bdd): Value {
    switch (expr.op) {
      case 'constant':
        return this.literal(expr.value as bigint | string);
      case 'name':
        return this.read(expr, care);
      case 'with': {
        const arg = this.value(expr.arg, care);
        if (arg.sort !== 'label') throw mismatch(expr.arg, 'label', 'integer');
        return this.labels(
          [...arg.cases].map(([label, when]) => [expr.renames.get(label) ?? expr.fallback ?? label, when]),
        );
      }
      case '?':
        return this.choice(expr, care);
      case 'word':
        this.integer(expr.arg, care);
        return { sort: 'integer', ...expr.range };
      default:
        if ('left' in expr && isOperator(expr.op)) return this.arithmetic(expr, expr.op, expr.left, expr.right, care);
        throw mismatch(expr, 'field', 'condition');
    }
  }

  private read(expr: NameExpr, care: Bdd): Value {
    const { space } = this;
    const slot = space.slot(expr.name, expr.input);
    let contents = space.contentsOf(this.whole, slot);
    // What holds of the whole set is cached, so look at `care` alone only where the whole would give an error.
    const mixed = contents.integers && contents.labels.length > 0;
    if (contents.absent || mixed || isTooWide(slot, contents)) contents = space.contentsOf(care, slot);
    const { absent, integers, labels } = contents;
    if (absent) {
      if (integers || labels.length > 0)
        throw new ExprError(`Some packets that arrive here have no field "${expr.name}".`, expr);
      const others = space.fields.filter((field) => field !== expr.name);
      const isLabel = others.some((field) => space.contentsOf(care, space.slot(field)).labels.includes(expr.name));
      const hint = isLabel ? ` For the label, write '${expr.name}'.` : suggestion(expr.name, others);
      throw new ExprError(`The packets that arrive here have no field "${expr.name}".${hint}`, expr);
    }
    if (!integers) return this.labels(labels.map((label) => [label, space.equals(slot, label)]));
    if (labels.length > 0)
      throw new ExprError(`"${expr.name}" is an integer in some packets and a label in others.`, expr);
    const vector =
      integers.lo === integers.hi ? space.vectors.constant(integers.lo) : narrow(space.value(slot), integers);
    return isTooWide(slot, contents) ? { ...exactly(vector), wide: expr } : exactly(vector);
  }

  private labels(cases: (readonly [string, Bdd])[]): LabelValue {
    const merged = new Map<string, Bdd>();
    for (const [label, when] of cases) merged.set(label, this.space.bdd.or(merged.get(label) ?? NONE, when));
    return { sort: 'label', cases: merged };
  }

  private choice(expr: Extract<Expr, { op: '?' }>, care: Bdd): Value {
    const { bdd, vectors } = this.space;
    const { yes, no } = this.test(expr.test, care);
    if (yes === NONE || no === NONE) return this.value(no === NONE ? expr.yes : expr.no, care);
    const a = this.value(expr.yes, yes);
    const b = this.value(expr.no, no);
    if (a.sort === 'label' && b.sort === 'label') {
      const only = ({ cases }: LabelValue, side: Bdd): [string, Bdd][] =>
        [...cases].map(([label, when]) => [label, bdd.and(when, side)]);
      return this.labels([...only(a, yes), ...only(b, no)]);
    }
    if (a.sort === 'label' || b.sort === 'label') throw mismatch(expr.no, a.sort, b.sort);
    const vector = this.afford(expr, () =>
      a.vector && b.vector && bdd.and(yes, no) === NONE ? vectors.choose(yes, a.vector, b.vector) : undefined,
    );
    const wide = a.wide ?? b.wide;
    if (vector) return { ...exactly(vector), wide };
    return { sort: 'integer', ...hull(this.tighten(a, yes), this.tighten(b, no)), wide };
  }

  private arithmetic(expr: Expr, op: Operator, left: Expr, right: Expr, care: Bdd): IntegerValue {
    const { bdd, vectors } = this.space;
    let a = this.integer(left, care);
    let b = this.integer(right, care);
    if (a.wide || b.wide) {
      this.approximations++;
      return { sort: 'integer', ...hull(calculateRange(op, a, b), { lo: 0n, hi: 0n }) };
    }
    // These cost far more with each bit, so it pays to find the fewest.
    if (op !== '+' && op !== '-') {
      a = this.tighten(a, care);
      b = this.tighten(b, care);
    }
    if ((op === '/' || op === '%') && this.mayBeZero(right, b, care)) {
      if (!this.lenient) throw new ExprError(`The divisor ${b.lo === b.hi ? 'is' : 'can be'} 0.`, right);
      return { sort: 'integer', ...hull(calculateRange(op, a, b), { lo: 0n, hi: 0n }) };
    }
    if ((op === '<<' || op === '>>') && !within(b, SHIFTS)) {
      if (!this.lenient) throw shiftFault(right, b.lo < 0n ? b.lo : b.hi);
      return { sort: 'integer', ...calculateRange(op, a, b) };
    }
    const exact = (): Vector | undefined => {
      const x = a.vector;
      const y = b.vector;
      if (!x || !y) return undefined;
      return bdd.attempt(this.budget, () => vectors.calculate(op, x, y)) ?? this.byCases(op, x, y, care);
    };
    const vector = this.afford(expr, exact, 4);
    return vector
      ? exactly(vector)
      : { sort: 'integer', ...calculateRange(op, this.tighten(a, care), this.tighten(b, care)) };
  }

  private mayBeZero(expr: Expr, value: IntegerValue, care: Bdd): boolean {
    // `afford` remembers failures by identity. With a copy, giving up on this test does not give up on `expr` itself.
    const test = { ...expr };
    return this.same(test, expr, value, this.literal(0n), care).yes !== NONE;
  }

  /** Wide operands with few values, as from a list of packets, are cheaper one value at a time. */
  private byCases(op: Operator, a: Vector, b: Vector, care: Bdd): Vector | undefined {
    const { vectors } = this.space;
    let result: Vector | undefined;
    let count = 0;
    for (const [x, whenX] of vectors.cases(a, care)) {
      for (const [y, when] of vectors.cases(b, whenX)) {
        count++;
        if (count > MAX_CASES) return undefined;
        const value = vectors.constant(calculate(op, x, y));
        result = result ? vectors.choose(when, value, result) : value;
      }
    }
    return result;
  }
}
