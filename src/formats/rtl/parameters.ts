// Which of a drawn module's parameters stay parameters in the RTL.
import type { Instance, Network } from '../../compile/network';
import { ExprError, namesIn, operands, subexpressions, type Expr, type Span } from '../../expr/ast';
import type { BoundCondition, BoundRewrite } from '../../expr/bind';
import { fold } from '../../expr/fold';
import { hull, SIGNED_32, within, type Range } from '../../expr/integers';
import { parseExpression, parseRewrite } from '../../expr/parse';
import type { Module } from '../../model/model';
import { arithmetic, constant, wire } from '../../netlist/logic';
import type { Net } from '../../netlist/netlist';
import type { Counts } from './counts';
import type { ModuleText } from './moduleText';

/**
 * From free to fixed. Packet types were inferred for the values that a `typed` parameter has in this model, so only
 * the modules above may set it. The value of a `fixed` one is part of the module's text.
 */
const FREEDOMS = ['free', 'typed', 'fixed'] as const;
export type Freedom = (typeof FREEDOMS)[number];

export interface Parameter {
  readonly value: bigint;
  readonly net: Net;
  freedom: Freedom;
  /** Set once the module's text names the parameter. */
  identifier?: string;
}

export type ParameterRanges = ReadonlyMap<Module, ReadonlyMap<string, Range>>;

/** The values that each module's parameters take, over all its instances. */
export function parameterRanges({ top }: Network): ParameterRanges {
  const ranges = new Map<Module, Map<string, Range>>();
  const instances = [top];
  for (const { module, params, parts } of instances) {
    const own = ranges.get(module) ?? new Map<string, Range>();
    for (const [name, value] of params) own.set(name, hull(own.get(name) ?? constant(value), constant(value)));
    ranges.set(module, own);
    for (const part of parts.values()) if (typeof part === 'object') instances.push(part);
  }
  return ranges;
}

const encloses = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;
const isDivision = (expr: Expr): expr is Expr & { left: Expr; right: Expr } => expr.op === '/' || expr.op === '%';

export class Parameters {
  readonly all = new Map<string, Parameter>();

  constructor(
    private readonly instance: Instance,
    ranges: ParameterRanges,
    private readonly module: ModuleText,
    counts: Counts,
  ) {
    for (const [name, value] of instance.params) {
      const net = wire(name, ranges.get(instance.module)!.get(name)!);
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
    // Verilog rounds towards zero, so other values might give other results.
    const parts = subexpressions(formula);
    if (parts.some(isDivision) && parts.some(({ op }) => op === '-')) this.restrict(drawn, 'typed');
    return kept ? this.print(formula) : String(value);
  }

  /** For a count that the text does not show as a formula. */
  restrict(drawn: unknown, freedom: Freedom): void {
    if (typeof drawn === 'string') for (const { name } of namesIn(parseExpression(drawn))) this.limit(name, freedom);
  }

  limit(name: string, freedom: Freedom): void {
    const parameter = this.all.get(name)!;
    if (FREEDOMS.indexOf(freedom) > FREEDOMS.indexOf(parameter.freedom)) parameter.freedom = freedom;
  }

  /** Nets for the constants that parameters became in a condition or a rewrite. A divisor stays a plain number. */
  constantsIn(bound: BoundCondition | BoundRewrite): [Expr, Net][] {
    if (bound.paramReads.length === 0) return [];
    const values = ({ assignments }: Pick<BoundRewrite, 'assignments'>): Expr[] =>
      assignments.map(({ value }) => value);
    const [folded, written] = (
      'expr' in bound
        ? [[bound.expr], [parseExpression(bound.text)]]
        : [values(bound), values(parseRewrite(bound.text))]
    ).map((roots) => roots.flatMap((root) => subexpressions(root)));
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
      const { lo, hi } = this.all.get(read.name)!.net;
      this.limit(read.name, lo < hi && kept.some(([part]) => encloses(part, read)) ? 'typed' : 'fixed');
    }
    return kept;
  }

  /** Declares those that the text names, and gives the ones that an instance can set. */
  declare(): Map<string, Parameter> {
    const settable = new Map<string, Parameter>();
    const constants: string[] = [];
    for (const [drawn, parameter] of this.all) {
      const { identifier: name, value, freedom, net } = parameter;
      if (name === undefined) continue;
      if (freedom === 'free' || (freedom === 'typed' && this.instance.path !== '')) {
        const remark =
          freedom === 'typed' ? `Packet widths hold for this design's values, from ${net.lo} to ${net.hi}.` : '';
        this.module.parameters.push({ name, type: 'int', value: String(value), remark });
        settable.set(drawn, parameter);
      } else constants.push(`localparam int ${name} = ${value};  // To change it, export again.`);
    }
    this.module.constants.unshift(...constants);
    return settable;
  }

  private identifier(name: string): string {
    return (this.all.get(name)!.identifier ??= this.module.names.claim(name.toUpperCase()));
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
    const isNatural = (part: Expr): boolean => (this.valueOf(part) as bigint) >= 0n;
    return value > SIGNED_32.lo && value <= SIGNED_32.hi && (!isDivision(expr) || operands(expr).every(isNatural));
  }

  private print(expr: Expr): string {
    if (expr.op === 'name') return this.identifier(expr.name);
    if (expr.op === 'constant')
      return typeof expr.value === 'boolean' ? `1'b${Number(expr.value)}` : String(expr.value);
    const [a, b, c] = operands(expr).map((part) => {
      const text = this.print(part);
      return /^[\w']+$/.test(text) ? text : `(${text})`;
    });
    if (expr.op === '?') return `${a} ? ${b} : ${c}`;
    return expr.op === '!' ? `!${a}` : `${a} ${expr.op === '^' ? '**' : expr.op} ${b}`;
  }

  private netOf(expr: Expr): Net | undefined {
    let net: Net | undefined;
    if (expr.op === 'name') net = this.all.get(expr.name)!.net;
    else if (namesIn(expr).length === 0) net = constant(this.valueOf(expr) as bigint);
    else if (expr.op === '+' || expr.op === '-' || expr.op === '*') {
      const [a, b] = [this.netOf(expr.left), this.netOf(expr.right)];
      net = a && b && arithmetic(expr.op, a, b);
    }
    return net && within(net, SIGNED_32) ? net : undefined;
  }
}
