// Nets as SystemVerilog. Every operand is brought to an explicit width, so nothing depends on the language's
// rules for the width and sign of an expression, on which tools have been known to differ.
import { hull, SIGNED_32, widthOf } from '../../expr/integers';
import { mustGet } from '../../model/maps';
import { inputsOf, type Memory, type Net, type Operation, type Slice } from '../../netlist/netlist';
import { driverOf } from '../../netlist/drivers';
import { ConstantExpressions } from './constantExpressions';
import type { ModuleText } from './moduleText';
import { bitWidth, concatenation, literal, select, type Width } from './syntax';

/** `simple` text needs no parentheses as an operand. */
interface Text {
  readonly text: string;
  readonly simple: boolean;
}

/** A memory is an array of words, or `flat`: one vector with entry 0 in its lowest bits. */
export interface MemoryShape {
  readonly name: string;
  readonly width: Width;
  readonly flat: boolean;
}

const simple = (text: string): Text => ({ text, simple: true });
const compound = (text: string): Text => ({ text, simple: false });
const operand = ({ text, simple }: Text): string => (simple ? text : `(${text})`);
const OPERATORS = { add: '+', sub: '-', mul: '*', div: '/', rem: '%', bitand: '&', bitor: '|', bitxor: '^' };
/** A shared net of no more operators than this reads better repeated than under a made-up name. */
const MOST_REPEATED = 5;
const NOUNS: Partial<Record<Net['op'], string>> = {
  add: 'sum',
  sub: 'difference',
  mul: 'product',
  div: 'quotient',
  rem: 'remainder',
};

const isDivision = (net: Net): boolean => net.op === 'div' || net.op === 'rem';
const isConstant = (net: Net, value: bigint): boolean => net.op === 'constant' && net.lo === value;
/** A quotient or a remainder is declared as wide as its operands. */
const declaredWidth = (net: Net): number => Math.max(...(isDivision(net) ? inputsOf(net) : [net]).map(bitWidth));

/** Prints the nets of one module, declaring a signal for each that has a name, or is large and has several uses. */
export class ExpressionPrinter {
  readonly counts = new ConstantExpressions();
  /** Counters whose width follows from parameters, with the greatest value of each. */
  readonly parametricCounters = new Map<Net, { readonly width: string; readonly limit: Net }>();
  readonly memories = new Map<Memory, MemoryShape>();
  /** Words that are declared with a parameter for their width. */
  readonly wordWidths = new Map<Net, string>();
  /** What the names of intermediate signals start with. */
  prefix = '';
  private readonly names = new Map<Net, string | (() => string)>();
  private readonly hints = new Map<Net, string>();
  private readonly uses = new Map<Net, number>();

  constructor(
    private readonly module: ModuleText,
    private readonly mostRepeated = MOST_REPEATED,
  ) {}

  /** For what the module declares itself. A function is called at the first use. */
  bind(net: Net, name: string | (() => string)): void {
    this.names.set(net, name);
  }

  isBound(net: Net): boolean {
    return this.names.has(net);
  }

  /** The name to declare a net with, if it is used. */
  hint(net: Net, name: string): void {
    this.hints.set(net, name);
  }

  /** Notes the nets that will be printed, to find those that several share. */
  expect(roots: readonly Net[]): void {
    const pending = [...roots];
    for (let net = pending.pop(); net; net = pending.pop()) {
      this.uses.set(net, (this.uses.get(net) ?? 0) + 1);
      if (this.uses.get(net) === 1 && !this.names.has(net)) pending.push(...inputsOf(net));
    }
  }

  /** An expression of exactly `width` bits, equal to the net modulo 2^width. */
  print(net: Net, width: Width = bitWidth(net)): string {
    return this.sized(net, width).text;
  }

  /** One word of a memory or a table. */
  entry(memory: Memory, address: Net): string {
    const { name, width, flat } = mustGet(this.memories, memory);
    if (memory.depth === 1) return name;
    const bits = this.parametricCounters.get(address)?.width ?? widthOf({ lo: 0n, hi: BigInt(memory.depth - 1) });
    const index = this.sized(address, bits);
    return flat && width !== 1 ? `${name}[${operand(index)}*${width}+:${width}]` : `${name}[${index.text}]`;
  }

  private sized(net: Net, width: Width): Text {
    if (net.op === 'constant')
      return { text: literal(net.lo, width, net.word === undefined ? 'd' : 'h'), simple: net.lo >= 0n };
    if (this.counts.has(net)) return simple(`${width}'(${this.counts.print(net)})`);
    if (net.op === 'choice') return this.sized(net.args[0], width);
    return this.isNamed(net) ? this.resized(net, width) : this.inlined(net, width);
  }

  private hasName(net: Net): boolean {
    return this.names.has(net) || this.hints.has(net) || net.op === 'wire';
  }

  private isNamed(net: Net): boolean {
    if (this.hasName(net) || isDivision(net)) return true;
    if ((this.uses.get(net) ?? 0) < 2 || this.isSignTest(net)) return false;
    if ((net.op === 'slice' || net.op === 'not') && this.isNamed(net.args[0])) return false;
    const operators = [net];
    for (const operator of operators) {
      if (operators.length > this.mostRepeated || isDivision(operator)) return true;
      operators.push(...inputsOf(operator).filter((input) => input.op !== 'constant' && !this.hasName(input)));
    }
    return false;
  }

  private isSignTest(net: Net): boolean {
    return net.op === 'lt' && isConstant(net.args[1], 0n) && !this.counts.has(net.args[0]);
  }

  /** Some bits of the net's signal. */
  private bits(net: Net, offset: number, width: number): string {
    return select(this.module.read(this.nameOf(net), offset, width), declaredWidth(net), offset, width);
  }

  private resized(net: Net, width: Width): Text {
    const own = this.parametricCounters.get(net)?.width ?? bitWidth(net);
    if (typeof width === 'string' || typeof own === 'string') {
      const name = this.module.read(this.nameOf(net));
      return simple(width === own ? name : `${width}'(${net.lo < 0n ? `$signed(${name})` : name})`);
    }
    const bits = this.bits(net, 0, Math.min(width, own));
    if (width <= own) return simple(bits);
    if (net.lo >= 0n) return simple(`{${width - own}'b0, ${bits}}`);
    const sign = this.bits(net, own - 1, 1);
    return simple(`{${width - own > 1 ? `{${width - own}{${sign}}}` : sign}, ${bits}}`);
  }

  /** The net's signal, which is declared now if it has not been. That does not count as reading it. */
  nameOf(net: Net): string {
    const known = this.names.get(net);
    if (typeof known === 'string') return known;
    const name = known ? known() : this.declare(net);
    this.names.set(net, name);
    return name;
  }

  private declare(net: Net): string {
    const width = declaredWidth(net);
    const { text } = this.definition(net, width);
    if (net.op !== 'wire' && /^\w+$/.test(text)) return text;
    const wanted = this.hints.get(net) ?? (net.op === 'wire' ? net.name : this.prefix + (NOUNS[net.op] ?? 'term'));
    const name = this.module.signal(wanted, this.wordWidths.get(net) ?? width);
    this.module.assign(name, text);
    return name;
  }

  /** The right-hand side of the assignment to a net's own signal. */
  private definition(net: Net, width: number): Text {
    if (net.op === 'wire') return this.sized(this.counts.has(net) ? net : driverOf(net), width);
    return isDivision(net) ? this.divided(net, width) : this.inlined(net, width);
  }

  private divided(net: Net, width: number): Text {
    const args = inputsOf(net);
    // Icarus 11 gets a continuously assigned quotient of more than 64 bits wrong when the divisor is 1.
    const guarded = net.op === 'div' && width > 64 && args[1].op !== 'constant';
    if (guarded) this.expect(args);
    const [dividend, divisor] = args.map((arg) => operand(this.sized(arg, width)));
    const division = `${dividend} ${net.op === 'div' ? OPERATORS.div : OPERATORS.rem} ${divisor}`;
    return compound(guarded ? `(${divisor} == ${literal(1n, width)}) ? ${dividend} : ${division}` : division);
  }

  /** The net's own operator. Those for which low bits depend on low bits alone are printed at any width. */
  private inlined(net: Net, width: Width): Text {
    if (net.op === 'sub' && isConstant(net.args[0], -1n))
      return compound(`~${operand(this.sized(net.args[1], width))}`);
    if (net.op === 'add' || net.op === 'sub' || net.op === 'mul') {
      const [a, b] = net.args.map((arg) => this.sized(arg, width));
      const chained = net.op !== 'mul' && (net.args[0].op === 'add' || net.args[0].op === 'sub');
      return compound(`${chained ? a.text : operand(a)} ${OPERATORS[net.op]} ${operand(b)}`);
    }
    if (net.op === 'bitand' || net.op === 'bitor' || net.op === 'bitxor')
      return compound(net.args.map((arg) => operand(this.sized(arg, width))).join(` ${OPERATORS[net.op]} `));
    if (net.op === 'mux') {
      const [test, yes, no] = net.args.map((arg, k) => this.sized(arg, k === 0 ? 1 : width));
      return compound(`${operand(test)} ? ${operand(yes)} : ${net.args[2].op === 'mux' ? no.text : operand(no)}`);
    }
    const own = bitWidth(net);
    if (typeof width === 'string')
      return own === 1 && net.lo >= 0n ? simple(`${width}'(${this.inlined(net, 1).text})`) : this.resized(net, width);
    if (net.op === 'slice' && width <= net.width) return this.slice(net, width);
    if (width === own) return this.atOwnWidth(net);
    return width > own && net.lo >= 0n
      ? simple(`{${width - own}'b0, ${this.inlined(net, own).text}}`)
      : this.resized(net, width);
  }

  private slice({ args: [source], offset }: Slice, width: number): Text {
    if (offset === 0) return this.sized(source, width);
    return simple(this.bits(source, offset, width));
  }

  private atOwnWidth(net: Net): Text {
    switch (net.op) {
      case 'not': {
        const [arg] = net.args;
        if ((arg.op === 'eq' || arg.op === 'lt') && !this.isNamed(arg)) return this.comparison(arg, true);
        const inner = this.sized(arg, 1);
        return simple(`!${inner.text.startsWith('!') ? `(${inner.text})` : operand(inner)}`);
      }
      case 'and':
      case 'or': {
        const terms = net.args.map((arg) =>
          arg.op === net.op ? this.sized(arg, 1).text : operand(this.sized(arg, 1)),
        );
        return compound(terms.join(net.op === 'and' ? ' && ' : ' || '));
      }
      case 'eq':
      case 'lt':
        return this.comparison(net, false);
      case 'pack': {
        const parts = net.args.map((arg, k) => this.sized(arg, net.widths[k])).reverse();
        return parts.length === 1 ? parts[0] : simple(concatenation(parts.map(({ text }) => text)));
      }
      case 'read':
        return simple(this.entry(net.memory, net.args[0]));
      default:
        throw new Error(`A "${net.op}" net has no RTL.`);
    }
  }

  private comparison(net: Operation, negated: boolean): Text {
    if (this.isSignTest(net))
      return simple(`${negated ? '!' : ''}${this.bits(net.args[0], bitWidth(net.args[0]) - 1, 1)}`);
    const [a, b] = net.op === 'eq' ? this.equalityOperands(net) : this.orderingOperands(net);
    if (net.op === 'eq') return compound(`${a} ${negated ? '!=' : '=='} ${b}`);
    const swapped = net.args[0].op === 'constant' || this.counts.has(net.args[0]);
    if (swapped) return compound(`${b} ${negated ? '<=' : '>'} ${a}`);
    return compound(`${a} ${negated ? '>=' : '<'} ${b}`);
  }

  private equalityOperands({ args }: Operation): string[] {
    const [a, b] = args;
    const counter = this.parametricCounters.get(a);
    const atAnEnd =
      counter && (b.op === 'constant' ? b.lo === 0n : this.counts.has(b) && this.sameCount(b, counter.limit));
    return args.map((arg) => operand(this.sized(arg, atAnEnd ? counter.width : widthOf(hull(a, b)))));
  }

  private sameCount(a: Net, b: Net): boolean {
    return this.counts.print(a) === this.counts.print(b);
  }

  /** With a parameter it is always signed. Unsigned, it would draw a warning for each value that makes it constant. */
  private orderingOperands({ args }: Operation): string[] {
    const range = hull(args[0], args[1]);
    const parametric = args.some((arg) => this.counts.reaches(arg));
    if (!parametric && range.lo >= 0n) return args.map((arg) => operand(this.sized(arg, widthOf(range))));
    const width = widthOf(hull(range, args.some((arg) => this.counts.has(arg)) ? SIGNED_32 : { lo: -1n, hi: 0n }));
    return args.map((arg) =>
      width === 32 && this.counts.has(arg) ? this.counts.operand(arg) : `$signed(${this.print(arg, width)})`,
    );
  }
}
