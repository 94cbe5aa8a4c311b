// Which of a drawn module's parameters stay parameters in the RTL.
import type { Instance } from '../../compile/network';
import { withIndices } from '../../elaborate/repeat';
import { namesIn, subexpressions, type Expr, type Span } from '../../expr/ast';
import type { BoundCondition, BoundRewrite, Params } from '../../expr/bind';
import { SIGNED_32, within } from '../../expr/integers';
import { parseExpression, parseRewrite } from '../../expr/parse';
import { getOrCreate, mustGet } from '../../model/maps';
import { arithmetic, constant, wire } from '../../netlist/logic';
import type { Net } from '../../netlist/netlist';
import type { ConstantExpressions } from '../verilog/constantExpressions';
import { isDivision, isSameInVerilog, needsNoRounding, printFormula, readsOnly, valueIn } from '../verilog/formulas';
import type { Division } from '../verilog/formulas';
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

/** Where a formula is written. One in a bundle reads the model's constants, even those that a parameter hides. */
export type Home = 'module' | 'bundle';

const encloses = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

export class Parameters {
  readonly all = new Map<string, Parameter>();
  /** What the formulas of the node in hand can read. */
  scope: Params;
  private indices: Params = new Map();
  /** The identifiers of the constants and indices that the text names. */
  private readonly constants = new Map<string, string>();
  private readonly genvars = new Map<string, string>();

  /** A version 1 model has no `modelConstants`, not even an empty map. */
  constructor(
    private readonly instance: Instance,
    private readonly peers: Peers,
    private readonly module: ModuleText,
    counts: ConstantExpressions,
    private readonly modelConstants?: Params,
  ) {
    this.scope = instance.scope;
    for (const [name, value] of instance.params) {
      const net = wire(name, peers.range(name));
      this.all.set(name, { value, net, freedom: instance.expanded.shape.has(name) ? 'fixed' : 'free' });
      counts.bind(net, () => this.identifier(name));
    }
  }

  /** From now on, formulas are those of the copy of a node that has these indices. */
  enter(indices: Params): void {
    this.indices = indices;
    this.scope = withIndices(this.instance.scope, indices);
  }

  /** Whether a name in the formulas of the node in hand is one of the model's constants. */
  isConstant(name: string): boolean {
    return !this.all.has(name) && !this.indices.has(name);
  }

  scopeAt(home: Home): Params {
    return home === 'module' ? this.instance.scope : (this.modelConstants ?? new Map());
  }

  /** `depth` counts the loops around this one that have an index of the same name. */
  genvar(index: string, depth = 0): string {
    return getOrCreate(this.genvars, `${depth} ${index}`, () => this.module.names.claim(index));
  }

  /** A formula of the node in hand. */
  print(formula: Expr, isPlain: (division: Division) => boolean): string {
    return this.printIn('module', this.genvarsOf(this.indices), formula, isPlain);
  }

  printIn(
    home: Home,
    genvars: ReadonlyMap<string, string>,
    formula: Expr,
    isPlain: (division: Division) => boolean,
  ): string {
    const identifier = (name: string): string =>
      genvars.get(name) ?? (home === 'module' && this.all.has(name) ? this.identifier(name) : this.constant(name));
    return printFormula(formula, { identifier, isPlain, isTerse: this.modelConstants !== undefined });
  }

  /** A subscript in one copy of a channel, if it comes to `value` in Verilog too. */
  subscript(formula: Expr, indices: Params, value: bigint): string | undefined {
    const scope = withIndices(this.instance.scope, indices);
    if (valueIn(formula, scope) !== value || !isSameInVerilog(formula, scope)) return undefined;
    // One form must serve every copy, and only a sum of indices and constants is sure to be no less than 0 in all.
    const isPlain = (division: Division): boolean =>
      needsNoRounding(division, scope) && subexpressions(division).every(({ op }) => op !== '-');
    return this.printIn('module', this.genvarsOf(indices), formula, isPlain);
  }

  /** A count as it was drawn. Its parameters are no freer than the one that it is given to. */
  count(drawn: unknown, value: bigint | number, freedom: Freedom = 'free'): string {
    if (typeof drawn !== 'string') return String(value);
    const formula = parseExpression(drawn);
    const kept = isSameInVerilog(formula, this.scope);
    this.restrict(drawn, kept ? freedom : 'fixed');
    const isPlain = (division: Division): boolean =>
      this.modelConstants !== undefined &&
      readsOnly(division, (name) => !this.all.has(name)) &&
      needsNoRounding(division, this.scope);
    return kept ? this.print(formula, isPlain) : String(value);
  }

  /** For a count that the text does not show as a formula. */
  restrict(drawn: unknown, freedom: Freedom): void {
    if (typeof drawn === 'string') for (const { name } of namesIn(parseExpression(drawn))) this.limit(name, freedom);
  }

  limit(name: string, freedom: Freedom): void {
    const parameter = this.all.get(name);
    // Constants and indices are never offered.
    if (!parameter) return;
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
    const constants = [...this.constants].map(
      ([drawn, name]) => `localparam int ${name} = ${this.module.package?.constant(drawn)};`,
    );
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

  private genvarsOf(indices: Params): Map<string, string> {
    return new Map([...indices.keys()].map((index) => [index, this.genvar(index)]));
  }

  private identifier(name: string): string {
    const parameter = mustGet(this.all, name);
    parameter.identifier ??= this.module.names.claim(name.toUpperCase());
    return parameter.identifier;
  }

  /** A constant gets a short name in each module that reads it. */
  private constant(name: string): string {
    return getOrCreate(this.constants, name, () => this.module.names.claim(name.toUpperCase()));
  }

  private valueOf(expr: Expr): unknown {
    return valueIn(expr, this.scope);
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
