// Nets as SystemVerilog. Every operand is brought to an explicit width, so nothing depends on the language's
// rules for the width and sign of an expression, on which tools have been known to differ.
import { hull, widthOf } from '../../expr/integers';
import { inputsOf, type Memory, type Net, type Operation, type Slice } from '../../netlist/netlist';
import type { ModuleText } from './moduleText';

/** `simple` text needs no parentheses as an operand. */
interface Text {
  readonly text: string;
  readonly simple: boolean;
}

const simple = (text: string): Text => ({ text, simple: true });
const compound = (text: string): Text => ({ text, simple: false });
const operand = ({ text, simple }: Text): string => (simple ? text : `(${text})`);
const OPERATORS = { add: '+', sub: '-', mul: '*', div: '/', rem: '%' };

export function bitWidth(net: Net): number {
  return net.word ?? widthOf(net);
}

export function literal(value: bigint, width: number, radix: 'd' | 'h' = 'd'): string {
  const bits = BigInt.asUintN(width, value);
  if (width === 1) return `1'b${bits}`;
  if (value < 0n && radix === 'd') return `-${width}'d${BigInt.asUintN(width, -value)}`;
  return `${width}'${radix}${bits.toString(radix === 'd' ? 10 : 16)}`;
}

function select(name: string, total: number, offset: number, width: number): string {
  if (width === total) return name;
  return width === 1 ? `${name}[${offset}]` : `${name}[${offset + width - 1}:${offset}]`;
}

/** Prints the nets of one module, declaring a signal for each that has a name or several uses. */
export class ExpressionPrinter {
  private readonly names = new Map<Net | Memory, string>();
  private readonly hints = new Map<Net, string>();
  private readonly uses = new Map<Net, number>();

  constructor(private readonly module: ModuleText) {}

  /** For what the module already declares. */
  bind(part: Net | Memory, name: string): void {
    this.names.set(part, name);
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
  print(net: Net, width: number): string {
    return this.sized(net, width).text;
  }

  private sized(net: Net, width: number): Text {
    if (net.op === 'constant')
      return { text: literal(net.lo, width, net.word === undefined ? 'd' : 'h'), simple: net.lo >= 0n };
    if (net.op === 'choice') return this.sized(net.args[0], width);
    const named = this.names.has(net) || this.hints.has(net) || net.op === 'wire' || (this.uses.get(net) ?? 0) > 1;
    return named ? this.resized(net, width) : this.spelt(net, width);
  }

  private resized(net: Net, width: number): Text {
    const [name, own] = [this.nameOf(net), bitWidth(net)];
    if (width <= own) return simple(select(name, own, 0, width));
    return simple(
      net.lo < 0n ? `{{${width - own}{${select(name, own, own - 1, 1)}}}, ${name}}` : `{${width - own}'b0, ${name}}`,
    );
  }

  private nameOf(net: Net): string {
    if (!this.names.has(net)) {
      const width = bitWidth(net);
      const { text } = net.op === 'wire' ? this.sized(net.driver!, width) : this.spelt(net, width);
      const name = this.module.signal(net.op === 'wire' ? net.name : (this.hints.get(net) ?? 'term'), width);
      this.module.assign(name, text);
      this.names.set(net, name);
    }
    return this.names.get(net)!;
  }

  /** The net's own operator. Those for which low bits depend on low bits alone are printed at any width. */
  private spelt(net: Net, width: number): Text {
    if (net.op === 'add' || net.op === 'sub' || net.op === 'mul') {
      return compound(net.args.map((arg) => operand(this.sized(arg, width))).join(` ${OPERATORS[net.op]} `));
    }
    if (net.op === 'mux') {
      const [test, yes, no] = net.args;
      const rest = this.sized(no, width);
      return compound(
        `${operand(this.sized(test, 1))} ? ${operand(this.sized(yes, width))} : ${no.op === 'mux' ? rest.text : operand(rest)}`,
      );
    }
    if (net.op === 'slice' && width <= net.width) return this.slice(net, width);
    const own = bitWidth(net);
    if (width === own) return this.natural(net);
    return width > own && net.lo >= 0n
      ? simple(`{${width - own}'b0, ${this.spelt(net, own).text}}`)
      : this.resized(net, width);
  }

  private slice({ args: [source], offset }: Slice, width: number): Text {
    if (offset === 0) return this.sized(source, width);
    return simple(select(this.nameOf(source), bitWidth(source), offset, width));
  }

  private natural(net: Net): Text {
    switch (net.op) {
      case 'not': {
        const [arg] = net.args;
        const inline = (arg.op === 'eq' || arg.op === 'lt') && !this.names.has(arg) && this.uses.get(arg) === 1;
        return inline ? this.comparison(arg, true) : simple(`!${operand(this.sized(arg, 1))}`);
      }
      case 'and':
      case 'or':
        return compound(net.args.map((arg) => operand(this.sized(arg, 1))).join(net.op === 'and' ? ' && ' : ' || '));
      case 'eq':
      case 'lt':
        return this.comparison(net, false);
      case 'div':
      case 'rem': {
        const width = Math.max(...net.args.map(bitWidth));
        const [a, d] = net.args.map((arg) => operand(this.sized(arg, width)));
        // Icarus 11 gets a continuously assigned quotient of more than 64 bits wrong when the divisor is 1.
        const guarded = net.op === 'div' && width > 64 && net.args[1].op !== 'constant';
        const text = `${guarded ? `(${d} == ${literal(1n, width)}) ? ${a} : ` : ''}${a} ${OPERATORS[net.op]} ${d}`;
        const name = this.module.signal(net.op === 'div' ? 'quotient' : 'remainder', width);
        this.module.assign(name, text);
        return simple(select(name, width, 0, bitWidth(net)));
      }
      case 'pack': {
        const parts = net.args.map((arg, k) => this.sized(arg, net.widths[k])).reverse();
        return parts.length === 1 ? parts[0] : simple(`{${parts.map(({ text }) => text).join(', ')}}`);
      }
      case 'read':
        return simple(this.entry(net.memory, net.args[0]));
      default:
        throw new Error(`A "${net.op}" net has no RTL.`);
    }
  }

  /** One word of a memory or a table. */
  entry(memory: Memory, address: Net): string {
    const name = this.names.get(memory)!;
    if (memory.depth === 1) return name;
    const index = this.sized(address, widthOf({ lo: 0n, hi: BigInt(memory.depth - 1) }));
    return memory.write || memory.width === 1
      ? `${name}[${index.text}]`
      : `${name}[${operand(index)}*${memory.width}+:${memory.width}]`;
  }

  private comparison({ op, args }: Operation, negated: boolean): Text {
    const range = hull(args[0], args[1]);
    const [a, b] = args.map((arg) => {
      const text = this.sized(arg, widthOf(range));
      return op === 'lt' && range.lo < 0n ? `$signed(${text.text})` : operand(text);
    });
    if (op === 'eq') return compound(`${a} ${negated ? '!=' : '=='} ${b}`);
    return compound(
      args[0].op === 'constant' ? `${b} ${negated ? '<=' : '>'} ${a}` : `${a} ${negated ? '>=' : '<'} ${b}`,
    );
  }
}
