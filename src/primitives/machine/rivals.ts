// Which rules may be enabled in the same cycle. Only those need an order between them.
// Taking two rules for rivals is always safe, so this looks only for conditions that plainly exclude each other.
import { operands, type Comparison, type Expr } from '../../expr/ast';
import { getOrCreate } from '../../model/maps';
import { ownInput, STATE, type Rule } from './config';

type Value = bigint | string;

/** A condition with its negations pushed down to the tests. */
type Claim = { readonly all: readonly Claim[] } | { readonly any: readonly Claim[] } | Test;

/** That a subject has one of the values for which `holds` is true. It changes only at or beside the `points`. */
interface Test {
  readonly subject: string;
  readonly points: readonly Value[];
  holds(value: Value): boolean;
}

/** For each comparison: the signs of left minus right that meet it. */
const SIGNS: Record<Comparison, readonly number[]> = {
  '<': [-1],
  '<=': [-1, 0],
  '==': [0],
  '!=': [-1, 1],
  '>=': [0, 1],
  '>': [1],
};

/** By rule: its rivals. `varying` has what stands for each constant that may yet take another value, as in the RTL. */
export function rivalsOf(
  rules: readonly Rule[],
  stateNames: readonly string[],
  varying: ReadonlyMap<Expr, object> = new Map(),
): number[][] {
  const numbers = new Map<object, number>();
  const nameOf = (constant: Expr): string | undefined => {
    const standIn = varying.get(constant);
    return standIn && `#${getOrCreate(numbers, standIn, () => numbers.size)}`;
  };
  const claims = rules.map((rule) => new ClaimReader(rule, nameOf).conditions(stateNames));
  const states = rules.map((rule) => new Set(rule.states));
  const rivals = rules.map((): number[] => []);
  for (const [later, rule] of rules.entries()) {
    for (let earlier = 0; earlier < later; earlier++) {
      const shareState = rule.states.some((state) => states[earlier].has(state));
      if (!shareState || contradict(claims[earlier], claims[later])) continue;
      rivals[earlier].push(later);
      rivals[later].push(earlier);
    }
  }
  return rivals;
}

/** Each branch of one rule's `||` may be ruled out by another condition of the other rule. */
function contradict(a: readonly Claim[], b: readonly Claim[]): boolean {
  return a.some((part) => excludes(part, { all: b })) || b.some((part) => excludes(part, { all: a }));
}

function conjunctsOf(claim: Claim): Claim[] {
  return 'all' in claim ? claim.all.flatMap(conjunctsOf) : [claim];
}

function excludes(a: Claim, b: Claim): boolean {
  if ('any' in a) return a.any.every((part) => excludes(part, b));
  if ('any' in b) return excludes(b, a);
  if ('all' in a) return a.all.some((part) => excludes(part, b));
  if ('all' in b) return b.all.some((part) => excludes(a, part));
  if (a.subject !== b.subject) return false;
  // No real label is empty, so that one stands for all that neither names.
  const candidates = [...a.points, ...b.points].flatMap((point): Value[] =>
    typeof point === 'string' ? [point, ''] : [point - 1n, point, point + 1n],
  );
  return candidates.length > 0 && !candidates.some((value) => a.holds(value) && b.holds(value));
}

function compare(a: Value, b: Value): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

class ClaimReader {
  constructor(
    private readonly rule: Rule,
    private readonly nameOfVarying: (constant: Expr) => string | undefined,
  ) {}

  /** All that must hold for the rule to be enabled, as far as its `in` and its `when` say. */
  conditions(stateNames: readonly string[]): Claim[] {
    const { rule } = this;
    const written = rule.when ? conjunctsOf(this.read(rule.when.expr)) : [];
    if (rule.states.length === stateNames.length) return written;
    const subject = this.keyOf({ op: 'name', name: STATE, input: ownInput(rule), start: 0, end: 0 });
    const points = rule.states.map((state) => stateNames[state]);
    const own = new Set<Value>(points);
    return [...written, { subject, points, holds: (value) => own.has(value) }];
  }

  private read(expr: Expr, isTrue = true): Claim {
    if (expr.op === '!') return this.read(expr.arg, !isTrue);
    if (expr.op === '&&' || expr.op === '||') {
      const parts = [this.read(expr.left, isTrue), this.read(expr.right, isTrue)];
      return (expr.op === '&&') === isTrue ? { all: parts } : { any: parts };
    }
    if (expr.op === 'constant' && this.nameOfVarying(expr) === undefined)
      return expr.value === isTrue ? { all: [] } : { any: [] };
    if (expr.op === 'among') {
      const subject = this.keyOf(expr.arg);
      const parts = expr.items.map((item): Test => ({
        subject,
        points: [item],
        holds: (value) => (value === item) === isTrue,
      }));
      return isTrue ? { any: parts } : { all: parts };
    }
    const test = this.test(expr);
    return isTrue ? test : { ...test, holds: (value) => !test.holds(value) };
  }

  private test(expr: Expr): Test {
    if (!('left' in expr && expr.op in SIGNS))
      return { subject: `truth of ${this.keyOf(expr)}`, points: [0n], holds: (value) => value !== 0n };

    const signs = SIGNS[expr.op as Comparison];
    const against = (subject: string, point: Value, direction: number): Test => ({
      subject,
      points: [point],
      holds: (value) => signs.some((sign) => sign === direction * compare(value, point)),
    });
    const [left, right] = [expr.left, expr.right].map((side) => this.keyOf(side));
    const [leftValue, rightValue] = [expr.left, expr.right].map((side) => this.valueOf(side));
    if (rightValue !== undefined) return against(left, rightValue, 1);
    if (leftValue !== undefined) return against(right, leftValue, -1);
    return left < right ? against(`${left} minus ${right}`, 0n, 1) : against(`${right} minus ${left}`, 0n, -1);
  }

  private valueOf(expr: Expr): Value | undefined {
    const isFixed = expr.op === 'constant' && this.nameOfVarying(expr) === undefined;
    return isFixed && typeof expr.value !== 'boolean' ? expr.value : undefined;
  }

  /** The same for two expressions, in any rules, only if they always have the same value. */
  private keyOf(expr: Expr): string {
    const written = (value: unknown): string => (typeof value === 'string' ? JSON.stringify(value) : String(value));
    if (expr.op === 'constant') return this.nameOfVarying(expr) ?? written(expr.value);
    if (expr.op === 'name') {
      const place = expr.input ?? 0;
      const owner = this.rule.reads[place] ?? (place === 0 ? 'token' : 'own');
      return `${owner}.${expr.name}`;
    }
    const details: unknown[] = [];
    if (expr.op === 'among') details.push(...expr.items);
    if (expr.op === 'with') details.push(...[...expr.renames].flat(), expr.fallback);
    return `(${expr.op} ${[...operands(expr).map((part) => this.keyOf(part)), ...details.map(written)].join(' ')})`;
  }
}
