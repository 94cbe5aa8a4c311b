// The SystemVerilog module of a primitive kind, written from the kind's equations.
import { mustGet } from '../../model/maps';
import type { Memory, Net, Register } from '../../netlist/netlist';
import type { Port } from '../../primitives/definition';
import { propertiesOf } from '../../primitives/registry';
import { driverOf } from '../../netlist/drivers';
import { legalIdentifier } from '../../text/identifiers';
import type { Style } from '../style';
import { update, writeClocked } from '../verilog/alwaysBlocks';
import { ExpressionPrinter } from '../verilog/expressions';
import { ModuleText } from '../verilog/moduleText';
import { fanInOf, nextStateOf } from '../verilog/nets';
import { writeRequirements, type Requirement } from '../verilog/parameterChecks';
import { bitWidth, logicType, type Width } from '../verilog/syntax';
import type { GenericCell } from './genericCell';

/** What a node gives a parameter of its kind's module. */
export type Argument =
  { readonly count: string; readonly value: number } | { readonly contents: Memory; readonly holdsPackets: boolean };

/** The module that the nodes of one kind share, and what an instance must connect to it. */
export class CellModule {
  readonly text: ModuleText;
  /** By parameter. */
  readonly arguments = new Map<string, Argument>();
  /** The port of each wire of a channel, and of each value that is handed in. */
  readonly ports = new Map<Net, string>();
  /** The identifiers of registers and memories, by their names in the equations. */
  readonly state = new Map<string, string>();
  /** The memories that always have one word, and so are no arrays. */
  readonly singleWords = new Set<string>();
  private readonly printer: ExpressionPrinter;
  private readonly wordWidth?: string;
  private readonly requirements: Requirement[] = [];

  constructor(
    readonly cell: GenericCell,
    private readonly kind: string,
    style: Style,
  ) {
    this.text = new ModuleText(style);
    this.printer = new ExpressionPrinter(this.text);
    if (cell.plainWidth !== undefined) {
      this.wordWidth = this.countParameter('width', cell.plainWidth, 1n, 'The bits of a packet.');
      for (const net of cell.dataPath) this.printer.wordWidths.set(net, this.wordWidth);
    }
    this.declareCounts();
    for (const port of cell.inputs) this.declarePort(port, true);
    for (const port of cell.outputs) this.declarePort(port, false);
    for (const net of cell.handedIn) this.addPort(net, net.op === 'wire' ? net.name : 'value', 'input');

    const { registers, memories } = cell.builder.cell;
    const read = new Set([...cell.live].flatMap((net) => (net.op === 'read' ? [net.memory] : [])));
    const live = {
      registers: registers.filter((one) => cell.live.has(one)),
      memories: memories.filter((one) => read.has(one)),
    };
    for (const register of live.registers) this.declareRegister(register);
    const contents = new Map(live.memories.map((memory) => [memory, this.declareMemory(memory)]));

    const writes = live.memories.flatMap(({ write }) => (write ? Object.values(write) : []));
    this.printer.expect([...cell.driven.map(driverOf), ...live.registers.flatMap(fanInOf), ...writes]);
    for (const { xfer } of [...cell.inputs, ...cell.outputs]) if (cell.live.has(xfer)) this.printer.print(xfer);
    for (const wire of cell.driven)
      this.text.assign(mustGet(this.ports, wire), this.printer.print(driverOf(wire), bitWidth(wire)));
    this.writeState(live.registers, contents);
    writeRequirements(this.text, this.requirements);
    this.text.close();
  }

  private countParameter(count: string, value: number, least: bigint, remark?: string): string {
    const name = this.text.names.claim(count.toUpperCase());
    this.text.parameters.push({ name, type: 'int', value: String(value), remark });
    this.arguments.set(name, { count, value });
    this.requirements.push({ holds: `${name} >= ${least}`, complaint: `${name}_must_be_at_least_${least}` });
    return name;
  }

  private declareCounts(): void {
    const properties = new Map(propertiesOf(this.kind));
    for (const [net, { name, value, most }] of this.cell.builder.parameters) {
      const property = properties.get(name);
      const remark = property?.type === 'init' ? 'The number of packets after a reset.' : property?.help;
      let identifier: string | undefined;
      this.printer.counts.bind(net, () => {
        if (identifier !== undefined) return identifier;
        identifier = this.countParameter(name, value, net.lo, remark);
        const limit = most && this.printer.counts.print(most);
        if (limit)
          this.requirements.push({
            holds: `${identifier} <= ${limit}`,
            complaint: legalIdentifier(`${identifier}_must_be_at_most_${limit}`),
          });
        return identifier;
      });
    }
  }

  private declarePort({ name, irdy, trdy, data, xfer }: Port, receives: boolean): void {
    const forward = receives ? 'input' : 'output';
    const backward = receives ? 'output' : 'input';
    this.addPort(irdy, `${name}_valid`, forward);
    this.addPort(trdy, `${name}_ready`, backward);
    if (this.cell.live.has(data)) this.addPort(data, `${name}_data`, forward);
    this.printer.hint(xfer, `${name}_xfer`);
  }

  private addPort(net: Net, wanted: string, direction: 'input' | 'output'): void {
    const name = this.text.names.claim(wanted);
    this.text.port({ name, direction, width: this.widthOf(net) });
    this.printer.bind(net, name);
    this.ports.set(net, name);
  }

  private widthOf(net: Net): Width {
    return this.printer.parametricCounters.get(net)?.width ?? this.printer.wordWidths.get(net) ?? bitWidth(net);
  }

  private declareRegister(register: Register): void {
    const { counts, parametricCounters } = this.printer;
    const limit = this.cell.builder.counters.get(register)?.limit;
    if (limit && counts.has(limit)) {
      const width = this.text.names.claim(`${register.name.toUpperCase()}_BITS`);
      const isIndex = limit.op === 'sub' && limit.args[1].op === 'constant' && limit.args[1].lo === 1n;
      const values = isIndex ? counts.print(limit.args[0]) : `${counts.operand(limit)} + 1`;
      const several = isIndex ? `${values} > 1` : `${counts.operand(limit)} > 0`;
      // Never 0 bits, or Yosys would stop at that before it names the parameter that is out of range.
      this.text.constants.push(`localparam int ${width} = ${several} ? $clog2(${values}) : 1;`);
      parametricCounters.set(register, { width, limit });
    }
    const name = this.text.signal(register.name, this.widthOf(register));
    this.printer.bind(register, name);
    this.state.set(register.name, name);
  }

  /** Gives what a reset puts into the memory, if anything. Only a memory without a reset is an array, fit for a RAM. */
  private declareMemory(memory: Memory): string | undefined {
    const { text, printer } = this;
    const holdsPackets = [...this.cell.dataPath].some((net) => net.op === 'read' && net.memory === memory);
    const width = (holdsPackets && this.wordWidth) || memory.width;
    const depth = printer.counts.operand(mustGet(this.cell.builder.depths, memory));
    const bits = width === 1 ? depth : `${depth}*${width}`;
    const flat = memory.init.length > 0;
    const name = text.names.claim(memory.write ? memory.name : memory.name.toUpperCase());
    printer.memories.set(memory, { name, width, flat });
    this.state.set(memory.name, name);
    if (memory.depth === 1) this.singleWords.add(memory.name);
    if (memory.write) {
      const unpacked = flat || memory.depth === 1 ? '' : `[${depth}]`;
      text.declare(`${logicType(flat ? bits : width)} ${name}${unpacked};`);
    }
    if (!flat) return undefined;

    const parameter = memory.write ? text.names.claim(`INITIAL_${name.toUpperCase()}`) : name;
    const remark = 'The first entry is in the lowest bits.';
    text.parameters.push({ name: parameter, type: memory.write ? undefined : logicType(bits), value: "'0", remark });
    this.arguments.set(parameter, { contents: memory, holdsPackets });
    return `${name} <= (${bits})'(${parameter});`;
  }

  private writeState(registers: readonly Register[], contents: ReadonlyMap<Memory, string | undefined>): void {
    const { printer } = this;
    const resets: string[] = [];
    const updates: string[] = [];
    const ramWrites: string[] = [];
    for (const register of registers) {
      const name = mustGet(this.state, register.name);
      const width = printer.parametricCounters.get(register)?.width ?? bitWidth(register);
      const start = this.cell.builder.counters.get(register)?.start;
      resets.push(`${name} <= ${start ? printer.print(start, width) : "'0"};`);
      const { enable, next } = nextStateOf(register);
      updates.push(update(printer, enable, name, printer.print(next, width)));
    }
    for (const [memory, reset] of contents) {
      if (!memory.write) continue;
      const { enable, address, data } = memory.write;
      const store = update(printer, enable, printer.entry(memory, address), printer.print(data, memory.width));
      if (reset) {
        resets.push(reset);
        updates.push(store);
      } else {
        ramWrites.push(store);
      }
    }
    if (ramWrites.length > 0) this.text.watch(this.text.style.reset, 1);
    this.text.section();
    writeClocked(this.text, updates, resets);
    this.text.section();
    writeClocked(this.text, ramWrites);
  }
}
