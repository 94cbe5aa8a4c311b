// One node of a drawn module, or one copy of it, as an instance with the logic on its packets.
import { clocksAround } from '../../compile/clocks';
import type { Expr } from '../../expr/ast';
import type { BoundCondition, BoundRewrite } from '../../expr/bind';
import { mustGet } from '../../model/maps';
import type { Count, ModelNode } from '../../model/model';
import { driverOf } from '../../netlist/drivers';
import { constantWord } from '../../netlist/logic';
import type { Memory, Net } from '../../netlist/netlist';
import type { Layout } from '../../packets/layout';
import { machine } from '../../primitives/machine/machine';
import { configOf, type ConfigOf } from '../../primitives/nodes';
import { interfaceOf, propertiesOf } from '../../primitives/registry';
import { stagesOf, synchroniser } from '../../primitives/synchroniser';
import { claimInstance } from '../../text/stableNames';
import type { ExtraPort } from '../arrays/gathering';
import { MachineModule } from '../machines/machineModule';
import type { ChannelSignals } from '../ports/boundary';
import { below, dataOf, pairSignals, type Connection } from '../ports/connections';
import { convert, copyWord, declareWord, tieOff } from '../ports/words';
import type { ExpressionPrinter } from '../verilog/expressions';
import { isElement, type ModuleText } from '../verilog/moduleText';
import { isSameLayout, type PacketNames } from '../verilog/packetFields';
import { bitWidth, comment, concatenation, instantiation, literal } from '../verilog/syntax';
import type { Argument, CellModule } from './cellModule';
import type { Domains, Timing } from './clockDomains';
import type { Context, Placed, WrittenModule } from './context';
import { dualClockFifo, FIFO_HEADING, fifoTiming } from './dualClockFifo';
import { KeptFormulas, type Uses } from './keptFormulas';
import type { RtlModule } from './library';
import type { Parameters } from './parameters';
import type { Wiring } from './wiring';

export interface NodeCopy {
  readonly node: ModelNode;
  readonly drawn: ModelNode;
  readonly isInLoop: boolean;
  /** Only in version 2. */
  readonly uses?: Uses;
  readonly printer: ExpressionPrinter;
  readonly packets: PacketNames;
}

const BITS_PER_NUMBER = 64;

export function formulasOf(config: object): (BoundCondition | BoundRewrite)[] {
  const values = Object.values(config).flat() as Partial<BoundCondition>[];
  return values.filter((value) => value.paramReads) as (BoundCondition | BoundRewrite)[];
}

export class NodeWriter {
  private readonly text: ModuleText;
  private readonly wiring: Wiring;
  private readonly parameters: Parameters;
  private readonly domains: Domains;
  private readonly node: ModelNode;
  private readonly printer: ExpressionPrinter;
  private readonly packets: PacketNames;
  /** By input: its word, where only logic in the drawn module reads that. */
  private readonly inputWords = new Map<string, string | undefined>();

  constructor(
    private readonly context: Context,
    module: Pick<WrittenModule, 'text' | 'wiring' | 'parameters' | 'domains'>,
    private readonly copy: NodeCopy,
  ) {
    this.text = module.text;
    this.wiring = module.wiring;
    this.parameters = module.parameters;
    this.domains = module.domains;
    this.node = copy.node;
    this.printer = copy.printer;
    this.packets = copy.packets;
  }

  writeInstance(child: WrittenModule, extraPorts: readonly ExtraPort[]): Placed {
    const args = (this.node.args ?? {}) as Record<string, Count>;
    const values = [...child.parameters.all].flatMap(([name, { identifier, value, freedom }]): Connection[] => {
      const drawn = Object.hasOwn(args, name) ? args[name] : undefined;
      if (identifier !== undefined && child.settable.has(name))
        return [[identifier, this.parameters.count(drawn, value, freedom)]];
      this.parameters.restrict(drawn, freedom);
      return [];
    });
    const inputs = new Set(interfaceOf(child.instance.module).inputs);
    const drawn = [...child.wiring.ports].map(([port, own]) =>
      this.connect(own, this.signalsFor(child, port, inputs.has(port)), inputs.has(port)),
    );
    const extra = extraPorts.map((port) =>
      port.way === 'observe'
        ? pairSignals(port.own, port.outside())
        : this.connect(port.own, port.outside(), port.way === 'in'),
    );
    const timing = [...child.domains.named].map(([clock, ports]) => this.connectClock(ports, clock));
    const placed = this.place(child.module, child.text, values, [...timing, ...drawn, ...extra], child.instance.clock);
    const shown = [...child.wiring.ports]
      .filter(([port]) => inputs.has(port))
      .map(([port, own]): [string, ChannelSignals] => {
        const [valid, ready] = [own.valid, own.ready].map((signal) => `${placed.identifier}.${signal}`);
        return [
          port,
          {
            prefix: '',
            valid,
            ready,
            data: this.inputWords.get(port) ?? (own.data && `${placed.identifier}.${own.data}`),
          },
        ];
      });
    return { ...placed, inputs: new Map(shown) };
  }

  /** What a drawn port of an instance connects to: its channel in the port's own layout, or else a tie-off. */
  private signalsFor(child: WrittenModule, port: string, entering: boolean): ChannelSignals {
    const { text } = this;
    const behind = child.wiring.layoutBehind(port);
    const carried = this.wiring.layoutAt(this.node.name, port) ?? behind;
    const layout = child.instance.portTypes.get(port)?.layout ?? behind;
    const prefix = this.printer.prefix + mustGet(child.wiring.ports, port).prefix;
    if (this.wiring.isOpen(this.node.name, port)) return tieOff(text, prefix, layout, entering);
    const signals = this.wiring.at(this.node.name, port);
    if (isSameLayout(layout, carried)) return signals;
    const data = declareWord(text, `${prefix}word`, layout);
    if (entering) {
      const arriving = copyWord(text, signals.data, `${prefix}data`, carried);
      this.inputWords.set(port, arriving);
      convert(text, arriving, carried, data, layout);
    } else convert(text, data, layout, signals.data, carried);
    return { ...signals, data };
  }

  writePrimitive(index: number): Placed {
    const own = this.context.design.network.nodes[index];
    const crossing = configOf(own, synchroniser);
    if (crossing) return this.writeCrossing(index, crossing);
    const controller = configOf(own, machine);
    if (controller) return this.writeMachine(index, controller);
    if (!own.config) throw new Error(`Internal error: the properties of ${own.path} have a fault.`);

    const { cell, module } = this.cellOf(index, own.config);
    const connections = this.connectCell(cell);
    const values = [...cell.arguments].map(([name, given]): Connection => [name, this.argument(cell, given)]);
    const open = new Set([...cell.cell.builder.parameters.values()].map(({ name }) => name));
    for (const [name, { type }] of propertiesOf(this.node.kind))
      if ((type === 'count' || type === 'init') && !open.has(name)) this.parameters.restrict(this.node[name], 'fixed');
    const placed = this.place(module, cell.text, values, connections, own.clock);

    const pathOf = (net: Net): string => `${placed.identifier}.${mustGet(cell.ports, net)}`;
    const inputs = cell.cell.inputs.map(({ name, irdy, trdy, data }): [string, ChannelSignals] => {
      const word = cell.ports.has(data) ? pathOf(data) : this.inputWords.get(name);
      return [name, { prefix: '', valid: pathOf(irdy), ready: pathOf(trdy), data: word }];
    });
    return { ...placed, state: cell.state, singleWords: cell.singleWords, inputs: new Map(inputs) };
  }

  private cellOf(index: number, config: object): { cell: CellModule; module: RtlModule } {
    const { library } = this.context;
    if (!this.copy.uses) {
      const nets = new Map<Expr, Net>(formulasOf(config).flatMap((formula) => this.parameters.constantsIn(formula)));
      return library.primitive(index, nets);
    }
    const kept = new KeptFormulas(this.parameters, this.printer.counts, this.copy.uses);
    const properties = kept.propertiesOf(config);
    return library.primitive(index, kept.nets, properties);
  }

  private writeMachine(index: number, config: ConfigOf<typeof machine>): Placed {
    const { context, node, parameters } = this;
    const { drawn, uses } = this.copy;
    if (!uses) throw new Error('Internal error: a version 1 model has a machine.');
    const inside = new MachineModule(context, { index, node, config, parameters, uses });
    const { place, clock } = context.design.network.nodes[index];
    const isTop = place.instance === '';
    const heading = comment(`Machine ${drawn.name}${isTop ? '' : ` of module ${place.module}`}.`);
    const module = context.library.add(inside.text, heading, isTop ? drawn.name : `${place.module}_${drawn.name}`);
    const connections = [...inside.ports].map(([port, own]) =>
      this.connect(own, this.wiring.at(node.name, port), config.inputs.includes(port)),
    );
    const placed = this.place(module, inside.text, inside.parameters.values, connections, clock);
    const inputs = new Map([...inside.ports].map(([port, own]) => [port, below(placed.identifier, own)]));
    return { ...placed, state: inside.state.identifiers, inputs, queues: inside.queues };
  }

  private writeCrossing(index: number, config: ConfigOf<typeof synchroniser>): Placed {
    const { design, library, style } = this.context;
    const own = design.network.nodes[index];
    const { width } = design.layouts[own.inputs[0]];
    const inside = dualClockFifo(style, width > 0);
    const module = library.add(inside, FIFO_HEADING, width > 0 ? 'synchroniser' : 'synchroniser_tokens');
    const clocks = clocksAround(design.network, own);
    const connections = (['i', 'o'] as const).flatMap((side, k) => {
      const ports = {
        prefix: '',
        valid: `${side}_valid`,
        ready: `${side}_ready`,
        data: width > 0 ? `${side}_data` : undefined,
      };
      return [
        this.connectClock(fifoTiming(style, side), clocks[k]),
        this.connect(ports, this.wiring.at(this.node.name, side), k === 0),
      ];
    });
    for (const fixed of ['stages', 'stuckAfter'] satisfies (keyof typeof config)[])
      this.parameters.restrict(this.node[fixed], 'fixed');
    const values: Connection[] = [
      ['WIDTH', String(width)],
      ['SIZE', this.parameters.count(this.node.size, config.size, 'free')],
      ['STAGES', String(stagesOf(config))],
    ];
    return this.place(module, inside, values.slice(width > 0 ? 0 : 1), connections);
  }

  private connectClock(ports: Timing, clock?: number): Connection[] {
    return this.domains.use(clock).map((signal, k) => [ports[k], signal]);
  }

  /** Writes the node's logic on packets, and gives the connections of its instance. */
  private connectCell({ cell, ports }: CellModule): Connection[][] {
    const { text, printer, packets } = this;
    const { isInLoop } = this.copy;
    const rows = [...cell.inputs, ...cell.outputs].map((port, k) => {
      const signals = this.wiring.at(this.node.name, port.name);
      const prefix = isInLoop || isElement(signals.valid) ? `${printer.prefix}${port.name}_` : signals.prefix;
      const isLogicOnly = k < cell.inputs.length && !ports.has(port.data);
      const needsCopy = isLogicOnly && (isInLoop || isElement(signals.valid));
      const data = needsCopy ? copyWord(text, signals.data, `${prefix}data`, port.layout) : signals.data;
      this.inputWords.set(port.name, data);
      if (data) printer.bind(port.data, data);
      packets.channel(port.data, prefix, port.layout);
      const own = {
        prefix: '',
        valid: mustGet(ports, port.irdy),
        ready: mustGet(ports, port.trdy),
        data: ports.get(port.data),
      };
      return this.connect(own, signals, k < cell.inputs.length);
    });
    const words = cell.rewritten.map(({ data, layout, name }) =>
      packets.packet(driverOf(data), layout, printer.prefix + (cell.outputs.length > 1 ? `${name}_` : '')),
    );
    const values = cell.handedIn.map((net) => packets.named(net.op === 'wire' ? (net.driver ?? net) : net));
    printer.expect([...words, ...values]);
    const handed = cell.handedIn.map((net, k): Connection[] => [
      [mustGet(ports, net), printer.print(values[k], bitWidth(net))],
    ]);
    cell.rewritten.forEach(({ name }, k) =>
      text.assign(dataOf(this.wiring.at(this.node.name, name)), printer.print(words[k])),
    );
    return [...rows, ...handed];
  }

  private connect(own: ChannelSignals, outer: ChannelSignals, entering: boolean): Connection[] {
    return pairSignals(own, outer).map(([port, signal]) => {
      const isInput = port === own.ready ? !entering : entering;
      return [port, isInput ? this.text.read(signal) : signal];
    });
  }

  private argument({ cell }: CellModule, given: Argument): string {
    if ('contents' in given)
      return this.contents(given.contents, given.holdsPackets ? cell.outputs[0].layout : undefined);
    const type = new Map(propertiesOf(this.node.kind)).get(given.count)?.type;
    if (type !== 'count' && type !== 'init') return String(given.value);
    // With no packets at the start, the channels behind may have been found to carry none.
    return this.parameters.count(
      this.node[given.count],
      given.value,
      type === 'init' && given.value === 0 ? 'typed' : 'free',
    );
  }

  private contents({ init, width }: Memory, layout?: Layout): string {
    if (layout?.width === width) {
      const words = init.map((word) => this.printer.print(this.packets.packet(constantWord(word, width), layout)));
      return concatenation(words.reverse());
    }
    if (width > 1) return concatenation(init.map((word) => literal(word, width, 'h')).reverse());
    const bits = init.toReversed().join('');
    const numbers: string[] = [];
    for (let start = 0; start < bits.length; start += BITS_PER_NUMBER) {
      const digits = bits.slice(start, start + BITS_PER_NUMBER);
      numbers.push(`${digits.length}'b${digits}`);
    }
    return concatenation(numbers);
  }

  private place(
    module: RtlModule,
    inside: ModuleText,
    values: readonly Connection[],
    connections: readonly Connection[][],
    clock?: number,
  ): Placed {
    const { text } = this;
    const { name } = this.copy.drawn;
    const identifier = text.claim(`${module.name} ${name}`, () => claimInstance(text.names, name, inside.names));
    const rows = [inside.clocked ? this.connectClock([text.style.clock, text.style.reset], clock) : [], ...connections];
    text.write(instantiation(module.name, identifier, values, rows));
    return { identifier, module };
  }
}
