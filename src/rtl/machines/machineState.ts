// A machine's state and variables as registers under their own names, with an enum for each that holds labels.
import { parseExpression } from '../../expr/parse';
import { namesIn } from '../../expr/ast';
import type { MachineVariable } from '../../model/machine';
import { mustGet } from '../../model/maps';
import { constant } from '../../netlist/logic';
import type { Net, Register } from '../../netlist/netlist';
import { STATE, type MachineConfig, type Variable } from '../../primitives/machine/config';
import type { Change, MachineNets } from '../../primitives/machine/equations';
import type { ExpressionPrinter } from '../verilog/expressions';
import { isSameInVerilog } from '../verilog/formulas';
import type { ModuleText } from '../verilog/moduleText';
import type { PacketNames } from '../verilog/packetFields';
import { bitWidth, enumDeclaration, indented, literal, logicType } from '../verilog/syntax';
import type { MachineParameters } from './machineParameters';

/** What the parts of one machine's module are written with. */
export interface MachineWriters {
  readonly text: ModuleText;
  readonly printer: ExpressionPrinter;
  readonly packets: PacketNames;
  readonly parameters: MachineParameters;
}

export class MachineState {
  /** By the register's name in the equations. */
  readonly identifiers = new Map<string, string>();
  readonly resets: string[] = [];
  /** By register: the members of its enum. */
  private readonly members = new Map<Register, readonly string[]>();

  constructor(
    private readonly writers: MachineWriters,
    { states, vars }: MachineConfig,
    nets: MachineNets,
    drawn: Readonly<Record<string, MachineVariable>>,
  ) {
    const state: Variable = {
      name: STATE,
      type: { name: STATE, optional: false, sort: 'label', labels: states },
      init: 0n,
    };
    const all = [state, ...vars].map((variable, k) => ({ variable, register: [nets.state, ...nets.variables][k] }));
    // With one state there is nothing to store.
    const stored = all.slice(states.length > 1 ? 0 : 1);
    for (const { register } of stored) this.identifiers.set(register.name, writers.text.names.claim(register.name));
    for (const { variable, register } of stored) {
      const form = variable === state ? {} : drawn[variable.name];
      this.declare(variable, register, form);
      this.resets.push(...this.reset(register, form));
    }
  }

  /** The nets that `statements` prints for a change. */
  netsOf({ register, value }: Change): Net[] {
    return this.identifiers.has(register.name) ? [this.writers.packets.named(value)] : [];
  }

  statements(change: Change): string[] {
    return this.netsOf(change).flatMap((value) => this.assign(change.register, value));
  }

  private declare({ type }: Variable, register: Register, { max }: MachineVariable): void {
    const { text, printer, packets } = this.writers;
    if (type.sort === 'label') text.section();
    const name = mustGet(this.identifiers, register.name);
    const width = bitWidth(register);
    printer.bind(register, name);
    text.watch(name, width);
    if (type.sort === 'integer') {
      text.declare(`${logicType(width)} ${name};`, max === undefined ? undefined : `At most ${max}`);
      return;
    }
    const members = type.labels.map((label) => text.names.claim(`${register.name}_${label}`.toUpperCase()));
    const enumName = text.names.claim(`${register.name}_e`);
    for (const line of enumDeclaration(enumName, width, members)) text.declare(line);
    text.declare(`${enumName} ${name};`);
    this.members.set(register, members);
    packets.enumerated(register, type.labels, (code) => members[code]);
  }

  /** An `init` stays a formula. The bounds decide the widths, so they hold only for this design. */
  private reset(register: Register, { max, bits, labels, init }: MachineVariable): string[] {
    const { parameters } = this.writers;
    const formulas = [max, bits, labels ? undefined : init].map((count) =>
      typeof count === 'string' ? parseExpression(count) : undefined,
    );
    for (const { name } of formulas.flatMap((formula) => (formula ? namesIn(formula) : [])))
      parameters.limit(name, 'typed');
    const start = formulas.at(-1);
    if (!start || namesIn(start).length === 0 || !isSameInVerilog(start, parameters.scope))
      return this.assign(register, constant(register.init));
    const value = `${bitWidth(register)}'(${parameters.print(start, () => false)})`;
    return [`${mustGet(this.identifiers, register.name)} <= ${value};`];
  }

  /** Neither Icarus 11 nor Yosys 0.23 can cast to an enum, so each statement assigns one of its members. */
  private assign(register: Register, value: Net): string[] {
    const { printer } = this.writers;
    const name = mustGet(this.identifiers, register.name);
    const members = this.members.get(register);
    const width = bitWidth(register);
    if (!members) return [`${name} <= ${printer.print(value, width)};`];
    const become = (code: number): string => `${name} <= ${members[code] ?? members[0]};`;
    if (value.op === 'constant' || members.length === 1) return [become(Number(value.lo))];
    if (value.op === 'mux') {
      const [test, yes, no] = value.args;
      const [first, ...rest] = this.assign(register, no);
      const taken = this.assign(register, yes);
      const head = `if (${printer.print(test, 1)})`;
      const then = taken.length === 1 ? [`${head} ${taken[0]}`] : [`${head} begin`, ...indented(taken), 'end'];
      return [...then, `else ${first}`, ...rest];
    }
    const items = members.map((_, code) => {
      const label = code < members.length - 1 ? literal(BigInt(code), width) : 'default';
      return `${label}: ${become(code)}`;
    });
    return [`case (${printer.print(value, width)})`, ...indented(items), 'endcase'];
  }
}
