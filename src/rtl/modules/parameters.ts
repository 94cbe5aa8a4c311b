// Which of a drawn module's parameters stay parameters in the RTL.
import type { Instance } from '../../compile/network';
import { ExprError, namesIn, operands, subexpressions, type Expr, type Span } from '../../expr/ast';
import type { BoundCondition, BoundRewrite } from '../../expr/bind';
import { fold } from '../../expr/fold';
import { bitLength, SIGNED_32, within } from '../../expr/integers';
import { parseExpression, parseRewrite } from '../../expr/parse';
import { mustGet } from '../../model/maps';
import { arithmetic, constant, wire } from '../../netlist/logic';
import type { Net } from '../../netlist/netlist';
import type { ConstantExpressions } from '../verilog/constantExpressions';
import type { ModuleText } from '../verilog/moduleText';
import { writeRequirements } from '../verilog/parameterChecks';
import type { Peers } from './peers';

/**
 * From free to fixed. Packet types were inferred for the values that a `typed` parameter has in this model, so it
 * may take no others. The value of a `fixed` one is part of the module's text.
 */
const FREEDOMS = ['free', 'typed', 'fixed'] as const;
export type Freedom = (typeof FREEDOMS)[number];

const LONGEST_COMPLAINT = 100;

export interface Parameter {
  readonly value: bigint;
  readonly net: Net;
  freedom: Freedom;
  /** Set once the module's text names the parameter. */
  identifier?: string;
}

const SPELLINGS: Readonly<Record<string, string>> = { '^': '**', xor: '^', '>>': '>>>' };

const encloses = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;
const isDivision = (expr: Expr): expr is Expr & { left: Expr; right: Expr } => expr.op === '/' || expr.op === '%';

/** Verilog rounds towards zero, and the drawing rounds down. `divisor` is the value of `b`, if that is a number. */
function floored(op: '/' | '%', a: string, b: string, divisor = 0n): string {
  if (divisor > 0n && (divisor & (divisor - 1n)) === 0n)
    return op === '/' ? `${a} >>> ${bitLength(divisor) - 1}` : `${a} & ${divisor - 1n}`;
  const remainder = `(${a} % ${b} + ${b}) % ${b}`;
  return op === '%' ? remainder : `(${a} - ${remainder}) / ${b}`;
}

export class Parameters {
  readonly all = new Map<string, Parameter>();

  constructor(
    private readonly instance: Instance,
    private readonly peers: Peers,
    private readonly module: ModuleText,
    counts: ConstantExpressions,
  ) {
    for (const [name, value] of instance.params) {
      const net = wire(name, peers.range(name));
      this.all.set(name, { value, net, freedom: 'free' });
      counts.bind(net, () => this.identifier(name));
    }
  }

  /** A count as it was drawn. Its parameters are no freer than the one that it is given to. */
  count(drawn: unknown, value: bigint | number, freedom: Freedom = 'free'): string {
    if (typeof drawn !== 'string') return String(value);
    const formula = parseExpression(drawn);
    const kept = subexpressions(formula).every((part) => this.isSameInVerilog(part));
    this.restrict(drawn, kept ? freedom : 'fixed');
    return kept ? this.print(formula) : String(value);
  }

  /** For a count that the text does not show as a formula. */
  restrict(drawn: unknown, freedom: Freedom): void {
    if (typeof drawn === 'string') for (const { name } of namesIn(parseExpression(drawn))) this.limit(name, freedom);
  }

  limit(name: string, freedom: Freedom): void {
    const parameter = mustGet(this.all, name);
    const wanted = freedom === 'typed' && parameter.net.lo === parameter.net.hi ? 'fixed' : freedom;
    if (FREEDOMS.indexOf(wanted) > FREEDOMS.indexOf(parameter.freedom)) parameter.freedom = wanted;
  }

  /** Nets for the constants that parameters became in a condition or a rewrite. A divisor stays a plain number. */
  constantsIn(bound: BoundCondition | BoundRewrite): [Expr, Net][] {
    if (bound.paramReads.length === 0) return [];
    const values = ({ assignments }: Pick<BoundRewrite, 'assignments'>): Expr[] =>
      assignments.map(({ value }) => value);
    const foldedRoots = 'expr' in bound ? [bound.expr] : values(bound);
    const writtenRoots = 'expr' in bound ? [parseExpression(bound.text)] : values(parseRewrite(bound.text));
    const folded = foldedRoots.flatMap((root) => subexpressions(root));
    const written = writtenRoots.flatMap((root) => subexpressions(root));
    const divisors = folded.filter(isDivision).map(({ right }) => right);

    const kept = folded.flatMap((part): [Expr, Net][] => {
      if (part.op !== 'constant' || typeof part.value !== 'bigint') return [];
      if (!bound.paramReads.some((read) => encloses(part, read)) || divisors.some((one) => encloses(one, part)))
        return [];
      const formula = written.find(
        (one) => encloses(one, part) && encloses(part, one) && this.valueOf(one) === part.value,
      );
      const net = formula && this.netOf(formula);
      return net ? [[part, net]] : [];
    });
    for (const read of bound.paramReads) {
      this.limit(read.name, kept.some(([part]) => encloses(part, read)) ? 'typed' : 'fixed');
    }
    return kept;
  }

  /** Declares those that the text names, and gives the ones that an instance can set. */
  declare(): Map<string, Parameter> {
    const settable = new Map<string, Parameter>();
    const constants: string[] = [];
    const typed = new Map<string, string>();
    for (const [drawn, parameter] of this.all) {
      const { identifier: name, value, freedom } = parameter;
      if (name === undefined) continue;
      if (freedom === 'typed') typed.set(drawn, name);
      if (freedom !== 'fixed') {
        const remark = freedom === 'typed' ? `Only as in this design's instances: ${this.peers.describe(drawn)}.` : '';
        this.module.parameters.push({ name, type: 'int', value: String(value), remark });
        settable.set(drawn, parameter);
      } else constants.push(`localparam int ${name} = ${value};  // To change it, export again.`);
    }
    this.module.constants.unshift(...constants);
    if (typed.size > 0) {
      const complaint = `export_again_to_change_${[...typed.values()].join('_or_')}`.slice(0, LONGEST_COMPLAINT);
      writeRequirements(this.module, [{ holds: this.peers.condition(typed), complaint }]);
    }
    return settable;
  }

  private identifier(name: string): string {
    const parameter = mustGet(this.all, name);
    parameter.identifier ??= this.module.names.claim(name.toUpperCase());
    return parameter.identifier;
  }

  private valueOf(expr: Expr): unknown {
    try {
      const folded = fold(expr, ({ name, input }) =>
        input === undefined ? this.instance.params.get(name) : undefined,
      );
      return folded.op === 'constant' ? folded.value : undefined;
    } catch (error) {
      // A branch that is not taken may hold a power that cannot be worked out.
      if (error instanceof ExprError) return undefined;
      throw error;
    }
  }

  private isSameInVerilog(expr: Expr): boolean {
    if (expr.op === 'between' || expr.op === 'among' || expr.op === 'with') return false;
    const value = this.valueOf(expr);
    if (typeof value !== 'bigint') return typeof value === 'boolean';
    // Rounding down adds the divisor to a remainder, which must not overflow.
    const parts = isDivision(expr) ? operands(expr).map((part) => this.valueOf(part) as bigint) : [];
    return [value, ...parts.map((part) => 2n * part)].every((one) => one > SIGNED_32.lo && one <= SIGNED_32.hi);
  }

  private print(expr: Expr): string {
    if (expr.op === 'name') return this.identifier(expr.name);
    if (expr.op === 'constant')
      return typeof expr.value === 'boolean' ? `1'b${Number(expr.value)}` : String(expr.value);
    const [a, b, c] = operands(expr).map((part) => {
      const text = this.print(part);
      return /^[\w']+$/.test(text) ? text : `(${text})`;
    });
    if (expr.op === '/' || expr.op === '%') return floored(expr.op, a, b, /^\d+$/.test(b) ? BigInt(b) : undefined);
    if (expr.op === '?') return `${a} ? ${b} : ${c}`;
    return expr.op === '!' ? `!${a}` : `${a} ${SPELLINGS[expr.op] ?? expr.op} ${b}`;
  }

  private netOf(expr: Expr): Net | undefined {
    let net: Net | undefined;
    if (expr.op === 'name') net = mustGet(this.all, expr.name).net;
    else if (namesIn(expr).length === 0) net = constant(this.valueOf(expr) as bigint);
    else if (expr.op === '+' || expr.op === '-' || expr.op === '*') {
      const a = this.netOf(expr.left);
      const b = this.netOf(expr.right);
      net = a && b && arithmetic(expr.op, a, b);
    }
    return net && within(net, SIGNED_32) ? net : undefined;
  }
}
