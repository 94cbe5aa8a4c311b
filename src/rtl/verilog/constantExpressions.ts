// SystemVerilog's constant expressions, which parameters and widths are made of.
import { SIGNED_32, within } from '../../expr/integers';
import { mustGet, getOrCreate } from '../../model/maps';
import { inputsOf, type Net } from '../../netlist/netlist';
import { parenthesised } from './formulas';

const OPERATORS: Partial<Record<Net['op'], string>> = { add: '+', sub: '-', mul: '*' };

/** Nets that are made of parameters and constants alone, as expressions of type `int`. */
export class ConstantExpressions {
  private readonly parameters = new Map<Net, () => string>();
  private readonly dependent = new Map<Net, boolean>();

  /** `name` is called whenever the parameter is printed. It may give a whole formula. */
  bind(parameter: Net, name: () => string): void {
    this.parameters.set(parameter, name);
  }

  has(net: Net): boolean {
    return this.parameters.size > 0 && net.op !== 'constant' && this.isInteger(net);
  }

  /** Whether a parameter is among a net's operands, at any depth short of a named signal. */
  reaches(net: Net): boolean {
    if (this.parameters.size === 0 || net.op === 'wire') return this.parameters.has(net);
    return getOrCreate(this.dependent, net, () => inputsOf(net).some((input) => this.reaches(input)));
  }

  print(net: Net): string {
    if (net.op === 'constant') return String(net.lo);
    if (net.op === 'wire') return mustGet(this.parameters, net)();
    const [a, b, c] = inputsOf(net).map((input) => this.operand(input));
    return net.op === 'mux' ? `${a} ? ${b} : ${c}` : `${a} ${OPERATORS[net.op] ?? '=='} ${b}`;
  }

  operand(net: Net): string {
    return parenthesised(this.print(net));
  }

  private isInteger(net: Net): boolean {
    if (net.word !== undefined || !within(net, SIGNED_32)) return false;
    if (net.op === 'constant' || this.parameters.has(net)) return true;
    const all = (nets: readonly Net[]): boolean => nets.every((input) => this.isInteger(input));
    if (net.op === 'mux') return net.args[0].op === 'eq' && all([...net.args[0].args, ...net.args.slice(1)]);
    return net.op in OPERATORS && all(inputsOf(net));
  }
}
