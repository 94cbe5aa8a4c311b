// Keeps the parameters and indices in a version 2 node's conditions and rewrites, so that its logic has one text for
// every copy and every instance. The compiler's own expressions are of no use here: they have one copy's values folded in.
import { namesIn, type Constant, type Expr, type RewriteSyntax } from '../../expr/ast';
import type { BoundCondition, BoundRewrite, Params } from '../../expr/bind';
import { fold } from '../../expr/fold';
import { max, min } from '../../expr/integers';
import { parseExpression, parseRewrite } from '../../expr/parse';
import { wire } from '../../netlist/logic';
import type { Net } from '../../netlist/netlist';
import type { ConstantExpressions } from '../verilog/constantExpressions';
import { isDivision, isSameInVerilog, needsNoRounding, readsOnly, valueIn } from '../verilog/formulas';
import type { Parameters } from './parameters';

/** The scopes of all copies of a node in all instances that share its module, and a memory for what holds in them all. */
export interface Uses {
  scopes(): readonly Params[];
  once<T>(key: string, work: () => T): T;
}

/** The values that a formula takes. A condition counts as 0 or 1. */
interface Spread {
  readonly lo: bigint;
  readonly hi: bigint;
}

/** Reads a formula's text again, as its kind did. */
interface Parser {
  parseExpression(text: string): Expr;
  parseRewrite(text: string): RewriteSyntax;
}

const PLAIN_PARSER: Parser = { parseExpression, parseRewrite };

function isFormula(value: unknown): value is BoundCondition | BoundRewrite {
  return typeof value === 'object' && value !== null && 'paramReads' in value;
}

export class KeptFormulas {
  /** The net that stands for each formula of parameters. In the expressions, its place is held by a constant. */
  readonly nets = new Map<Expr, Net>();
  private readonly byText = new Map<string, Net>();

  constructor(
    private readonly parameters: Pick<Parameters, 'scope' | 'limit' | 'print'>,
    private readonly counts: ConstantExpressions,
    private readonly uses: Uses,
  ) {}

  /** The properties that have to change. */
  propertiesOf(config: object): object {
    const keep = (value: unknown): unknown => (isFormula(value) ? this.keepIn(value) : value);
    const changed = Object.entries(config).filter(([, value]) => [value].flat().some(isFormula));
    return Object.fromEntries(
      changed.map(([name, value]) => [name, Array.isArray(value) ? value.map(keep) : keep(value)]),
    );
  }

  keepIn<Bound extends BoundCondition | BoundRewrite>(bound: Bound, parser: Parser = PLAIN_PARSER): Bound {
    if (bound.paramReads.length === 0) return bound;
    for (const { name } of bound.paramReads) this.parameters.limit(name, 'typed');
    if ('expr' in bound) return { ...bound, expr: this.keep(parser.parseExpression(bound.text), bound.text) };
    const { assignments } = parser.parseRewrite(bound.text);
    return { ...bound, assignments: assignments.map((one) => ({ ...one, value: this.keep(one.value, bound.text) })) };
  }

  /** An `amount` is a divisor or a shift. Its logic is much simpler if it is a plain number. */
  private keep(expr: Expr, text: string, isAmount = false): Expr {
    const { scope } = this.parameters;
    const keep = (part: Expr): Expr => this.keep(part, text);
    if (readsOnly(expr, (name) => scope.has(name))) {
      const whole = this.keepWhole(expr, text, isAmount);
      if (whole) return whole;
    }
    switch (expr.op) {
      case 'constant':
      case 'name':
      case 'has':
        return expr;
      case '?': {
        const test = keep(expr.test);
        if (test.op === 'constant') return keep(test.value ? expr.yes : expr.no);
        return { ...expr, test, yes: keep(expr.yes), no: keep(expr.no) };
      }
      case '&&':
      case '||': {
        const left = keep(expr.left);
        if (left.op !== 'constant') return { ...expr, left, right: keep(expr.right) };
        return left.value === (expr.op === '||') ? left : keep(expr.right);
      }
      case 'between':
        return { ...expr, arg: keep(expr.arg), lo: keep(expr.lo), hi: keep(expr.hi) };
      default: {
        if ('arg' in expr) return { ...expr, arg: keep(expr.arg) };
        const hasAmount = isDivision(expr) || expr.op === '<<' || expr.op === '>>';
        return { ...expr, left: keep(expr.left), right: this.keep(expr.right, text, hasAmount) };
      }
    }
  }

  /** For a formula that reads no field. Undefined if its operands are to be kept one by one. */
  private keepWhole(expr: Expr, text: string, isAmount: boolean): Expr | undefined {
    const span = { start: expr.start, end: expr.end };
    const value = valueIn(expr, this.parameters.scope);
    if (namesIn(expr).length === 0) return value === undefined ? expr : fold(expr, () => undefined);
    const key = `${expr.op} ${text.slice(expr.start, expr.end)} ${expr.start}`;
    const spread = this.uses.once(`spread ${key} ${text}`, () => this.spreadOf(expr));
    if (!spread) {
      const isBeyondLogic = expr.op === 'name' || expr.op === '^';
      return isBeyondLogic ? this.fixed(expr, value) : undefined;
    }
    const isCondition = typeof value === 'boolean';
    if (spread.lo === spread.hi && (isCondition || isAmount)) return { op: 'constant', value: value ?? 0n, ...span };

    const holder: Expr = { op: 'constant', value: BigInt(value ?? 0n), ...span };
    this.nets.set(holder, this.netOf(expr, text, spread));
    return isCondition ? { op: '==', left: holder, right: { op: 'constant', value: 1n, ...span }, ...span } : holder;
  }

  private netOf(expr: Expr, text: string, spread: Spread): Net {
    const written = expr.op === 'name' ? expr.name : JSON.stringify([text, expr.start, expr.end]);
    const known = this.byText.get(written);
    if (known) return known;
    const net = wire('formula', spread);
    const print = (): string =>
      this.parameters.print(expr, (division) =>
        this.uses.once(`plain ${division.start} ${division.end} ${text}`, () =>
          this.uses.scopes().every((scope) => needsNoRounding(division, scope)),
        ),
      );
    this.counts.bind(net, print);
    this.byText.set(written, net);
    return net;
  }

  /** Only a branch that this copy never takes can be without a value, so any will do for it. */
  private fixed(expr: Expr, value: Constant = 0n): Expr {
    for (const { name } of namesIn(expr)) this.parameters.limit(name, 'fixed');
    return { op: 'constant', value, start: expr.start, end: expr.end };
  }

  private spreadOf(expr: Expr): Spread | undefined {
    const scopes = this.uses.scopes();
    if (!scopes.every((scope) => isSameInVerilog(expr, scope))) return undefined;
    const values = scopes.map((scope) => BigInt(valueIn(expr, scope) ?? 0n));
    return { lo: values.reduce(min), hi: values.reduce(max) };
  }
}
