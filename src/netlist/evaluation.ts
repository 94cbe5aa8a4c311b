// Nets computed one at a time, for questions that the generated code cannot answer: what if, and what for certain.
import {
  inputsOf,
  type Choice,
  type Memory,
  type Net,
  type Operation,
  type Pack,
  type Register,
  type Slice,
} from './netlist';

/** A value, or undefined if it could be any. */
export type Known = bigint | undefined;

/** Where a cycle's values come from. */
export interface Givens {
  register(register: Register): Known;
  entry(memory: Memory, address: number): Known;
  /** `natural` is the value that it has unless it is forced. */
  choice(choice: Choice, natural: Known): Known;
}

/** An operator's result for operands that are all known. */
export function operate(net: Operation | Slice | Pack, args: readonly bigint[]): bigint {
  const [a, b, c] = args;
  switch (net.op) {
    case 'not':
      return 1n - a;
    case 'and':
      return BigInt(!args.includes(0n));
    case 'or':
      return BigInt(args.includes(1n));
    case 'add':
      return a + b;
    case 'sub':
      return a - b;
    case 'mul':
      return a * b;
    case 'div':
      return a / b;
    case 'rem':
      return a % b;
    case 'bitand':
      return a & b;
    case 'bitor':
      return a | b;
    case 'bitxor':
      return a ^ b;
    case 'eq':
      return BigInt(a === b);
    case 'lt':
      return BigInt(a < b);
    case 'mux':
      return a ? b : c;
    case 'slice':
      return (net.lo < 0n ? BigInt.asIntN : BigInt.asUintN)(net.width, a >> BigInt(net.offset));
    case 'pack':
      return args.reduceRight(
        (high, arg, k) => (high << BigInt(net.widths[k])) | BigInt.asUintN(net.widths[k], arg),
        0n,
      );
  }
}

/** One cycle's nets in three-valued logic: a value that it gives holds whatever the unknown ones are. */
export class Evaluation {
  private readonly values: Map<Net, Known>;

  /** The `assumed` nets have those values, whatever drives them. */
  constructor(
    private readonly givens: Givens,
    assumed: Iterable<readonly [Net, Known]> = [],
  ) {
    this.values = new Map(assumed);
  }

  /** How many nets it has computed. */
  get size(): number {
    return this.values.size;
  }

  of(root: Net): Known {
    const { values } = this;
    // A stack of its own, because a combinational path can be thousands of nodes long.
    for (const stack = [root]; stack.length > 0;) {
      const depth = stack.length;
      const net = stack[depth - 1];
      if (!values.has(net)) {
        const inputs = inputsOf(net);
        for (const input of inputs) if (!values.has(input)) stack.push(input);
        if (stack.length > depth) continue;
        const args = inputs.map((input) => values.get(input));
        values.set(net, this.compute(net, args));
      }
      stack.pop();
    }
    return values.get(root);
  }

  /** A register's value in the next cycle. */
  next(register: Register): Known {
    const enable = register.enable && this.of(register.enable);
    const now = this.of(register);
    if (enable === 0n) return now;
    const next = register.next && this.of(register.next);
    return enable === 1n || next === now ? next : undefined;
  }

  private compute(net: Net, args: Known[]): Known {
    const [a, b, c] = args;
    switch (net.op) {
      case 'constant':
        return net.lo;
      case 'wire':
        return a;
      case 'register':
        return this.givens.register(net);
      case 'read':
        return a === undefined ? undefined : this.givens.entry(net.memory, Number(a));
      case 'coin':
        return net.rate === 0 || net.rate === 1 ? BigInt(net.rate) : undefined;
      case 'choice':
        return this.givens.choice(net, a);
      case 'mux':
        if (a !== undefined) return a ? b : c;
        return b === c ? b : undefined;
      default:
        if (!args.includes(undefined)) return operate(net, args as bigint[]);
        if (net.op === 'and' && args.includes(0n)) return 0n;
        return net.op === 'or' && args.includes(1n) ? 1n : undefined;
    }
  }
}
