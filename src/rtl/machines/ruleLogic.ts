// The body of a machine's module: each rule under its name, then the ports that the rules drive, then the next state.
import { changesNothing } from '../../expr/bind';
import type { MachineRule } from '../../model/machine';
import { driverOf } from '../../netlist/drivers';
import { wire } from '../../netlist/logic';
import { inputsOf, type Net, type Register } from '../../netlist/netlist';
import type { Port } from '../../primitives/definition';
import type { MachineConfig } from '../../primitives/machine/config';
import type { MachineNets, RuleNets } from '../../primitives/machine/equations';
import { Namespace } from '../../text/identifiers';
import { update, writeClocked } from '../verilog/alwaysBlocks';
import { coneOf, fanInOf, nextStateOf } from '../verilog/nets';
import { isSameLayout, partsOf } from '../verilog/packetFields';
import { assignmentByTerms, bitWidth, indented, inert, literal, wrapped } from '../verilog/syntax';
import type { MachineState, MachineWriters } from './machineState';
import { describeChoice, describeRule } from './ruleRows';

const REMARK_COLUMN = 40;

/** A machine's equations, with the nets of its ports already bound to signals. */
export interface Equations {
  readonly config: MachineConfig;
  readonly rows: readonly MachineRule[];
  readonly nets: MachineNets;
  readonly registers: readonly Register[];
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
}

/** A packet that a rule makes, with the net that stands for its signal. */
interface SentPacket {
  readonly port: Port;
  readonly fields: Net;
  readonly signal: Net;
}

/** A rule's bits by name. Only one that can stall is picked without firing. */
function stagesOf({ enabled, picked, fires }: RuleNets): Map<string, Net> {
  return new Map(Object.entries({ enabled, ...(picked !== fires && { picked }), fires }));
}

export class RuleLogic {
  /** By rule: what the names of its signals start with. */
  private readonly stems: readonly string[];
  /** The order between rivals, and any other register that is neither the state nor a variable. */
  private readonly others: readonly Register[];

  constructor(
    private readonly writers: MachineWriters,
    private readonly state: MachineState,
    private readonly equations: Equations,
  ) {
    const { config, nets, registers } = equations;
    const names = new Namespace();
    this.stems = config.rules.map(({ name }) => names.claim(`${/^\d/.test(name) ? 'rule' : ''}${name}_`));
    this.others = registers.filter((register) => register !== nets.state && !nets.variables.includes(register));
  }

  write(): void {
    const { text, printer, packets } = this.writers;
    const { nets, inputs, outputs } = this.equations;
    this.declareFirings();
    this.declareOthers();
    const sent = nets.rules.map((_, rule) => this.packetsOf(rule));
    const offers = outputs.flatMap(({ irdy, data, layout }) => (layout.width > 0 ? [irdy, data] : [irdy]));
    const driven = [...inputs.map(({ trdy }) => trdy), ...offers];
    const conditions = nets.rules.flatMap((rule) => [...stagesOf(rule).values()]);
    const roots = [
      ...[...conditions, ...driven].map((net) => this.definitionOf(net)),
      ...this.others.flatMap(fanInOf).map((net) => packets.named(net)),
      ...sent.flat().map(({ fields }) => fields),
      ...nets.rules.flatMap(({ changes }) => changes.flatMap((change) => this.state.netsOf(change))),
    ];
    printer.expect(roots);
    this.declareFields(roots);

    sent.forEach((own, rule) => this.writeRule(rule, own));
    text.section(['// What the rules take and send']);
    printer.prefix = '';
    for (const net of driven) this.drive(net);
    this.writeChanges();
    this.writeOthers();
  }

  private definitionOf(net: Net): Net {
    return this.writers.packets.named(net.op === 'wire' ? driverOf(net) : net);
  }

  private drive(net: Net): void {
    const { text, printer } = this.writers;
    text.write(assignmentByTerms(printer.nameOf(net), printer.print(this.definitionOf(net), bitWidth(net))));
  }

  /** They come first, because a rule yields to rivals that are further down too. */
  private declareFirings(): void {
    const { text, printer } = this.writers;
    const { config, nets } = this.equations;
    text.section(describeChoice(config));
    nets.rules.forEach((own, rule) => {
      const names = [...stagesOf(own)].map(([stage, net]) => {
        const name = text.names.claim(this.stems[rule] + stage);
        text.watch(name, 1);
        printer.bind(net, name);
        return name;
      });
      text.declare(`logic ${names.join(', ')};`);
    });
  }

  private declareOthers(): void {
    const { text, printer } = this.writers;
    const { order } = this.equations.nets;
    const names = new Map(
      order.map(({ earlier, later, flag }) => [
        flag,
        `${this.stems[later]}before_${this.stems[earlier].replace(/_$/, '')}`,
      ]),
    );
    text.section(order.length > 0 ? ['// The order between rules that can be enabled together'] : []);
    for (const register of this.others)
      printer.bind(register, text.signal(names.get(register) ?? register.name, bitWidth(register)));
  }

  /** From now on a signal stands for each packet that the rule makes. One that it passes on unchanged needs none. */
  private packetsOf(rule: number): SentPacket[] {
    const { packets } = this.writers;
    const { config, nets, inputs, outputs } = this.equations;
    const { reads, sends } = config.rules[rule];
    const source = reads.length > 0 ? inputs[reads[0]] : undefined;
    return nets.rules[rule].packets.flatMap(({ output, word }, k) => {
      const port = outputs[output];
      if (port.layout.width === 0) return [];
      if (source && changesNothing(sends[k].rewrite) && isSameLayout(source.layout, port.layout)) {
        packets.replace(word, source.data);
        return [];
      }
      const fields = packets.packet(word, port.layout);
      const signal = wire('packet', port.data);
      packets.replace(word, signal);
      return [{ port, fields, signal }];
    });
  }

  private declareFields(roots: readonly Net[]): void {
    const { text, printer } = this.writers;
    const read = coneOf(roots, (net) => (printer.isBound(net) ? [] : inputsOf(net)));
    text.section(['// The fields that the rules read']);
    const fields = this.equations.inputs.flatMap(({ data }) => this.writers.packets.fieldsOf(data));
    for (const field of fields.filter((one) => read.has(one))) {
      // A field may be called `data` or `valid`, like a signal of its port.
      if (text.names.has(field.name)) printer.hint(field, `${field.name}_field`);
      printer.nameOf(field);
    }
  }

  private writeRule(rule: number, sent: readonly SentPacket[]): void {
    const { text, printer } = this.writers;
    const { config, rows, nets } = this.equations;
    text.section(describeRule(config.rules[rule].name, rows[rule]));
    printer.prefix = this.stems[rule];
    for (const net of stagesOf(nets.rules[rule]).values()) this.drive(net);
    for (const packet of sent) this.writePacket(packet, this.stems[rule]);
  }

  /** A line for each field, with its name. */
  private writePacket({ port, fields, signal }: SentPacket, stem: string): void {
    const { text, printer } = this.writers;
    const values = inputsOf(fields);
    const rows = partsOf(port.layout).map(({ name, width }, k) => ({
      lines: wrapped(`${printer.print(values[k], width)}${k > 0 ? ',' : ''}`),
      // The dot keeps a field's name from being read as a directive.
      remark: `// .${inert(name)}`,
    }));
    const column = Math.min(REMARK_COLUMN, Math.max(...rows.map(({ lines }) => lines[0].length)));
    const body = rows
      .toReversed()
      .flatMap(({ lines: [first, ...rest], remark }) => [`${first.padEnd(column)}  ${remark}`, ...rest]);
    const struct = text.package?.structOf(port.layout);
    const name = text.signal(stem + port.name, port.layout.width, undefined, struct);
    printer.bind(signal, name);
    text.write([`assign ${name} = {`, ...indented(body), '};']);
  }

  private writeChanges(): void {
    const { text, printer } = this.writers;
    text.section(['// The next state']);
    const updates = this.equations.nets.rules.flatMap(({ fires, changes }, rule) => {
      printer.prefix = this.stems[rule];
      const statements = changes.flatMap((change) => this.state.statements(change));
      if (statements.length === 0) return [];
      const head = `if (${printer.print(fires, 1)})`;
      return statements.length === 1 ? [`${head} ${statements[0]}`] : [`${head} begin`, ...indented(statements), 'end'];
    });
    writeClocked(text, updates, this.state.resets);
  }

  private writeOthers(): void {
    const { text, printer, packets } = this.writers;
    text.section(
      this.equations.nets.order.length > 0 ? ['// A rule that has had its turn falls behind its rivals.'] : [],
    );
    printer.prefix = '';
    const updates = this.others.map((register) => {
      const { enable, next } = nextStateOf(register);
      const value = printer.print(packets.named(next), bitWidth(register));
      return update(printer, packets.named(enable), printer.nameOf(register), value);
    });
    const resets = this.others.map((one) => `${printer.nameOf(one)} <= ${literal(one.init, bitWidth(one))};`);
    writeClocked(text, updates, resets);
  }
}
