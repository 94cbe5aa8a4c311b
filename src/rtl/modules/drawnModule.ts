// The SystemVerilog module of a drawn module: its channels, an instance for each node, and the logic on packets.
import { clocksAround } from '../../compile/clocks';
import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import type { Expr } from '../../expr/ast';
import type { BoundCondition, BoundRewrite } from '../../expr/bind';
import { mustGet } from '../../model/maps';
import type { Count, ModelNode } from '../../model/model';
import { constantWord } from '../../netlist/logic';
import type { Memory, Net } from '../../netlist/netlist';
import type { Layout } from '../../packets/layout';
import { configOf, type ConfigOf } from '../../primitives/nodes';
import { interfaceOf, propertiesOf } from '../../primitives/registry';
import { stagesOf, synchroniser } from '../../primitives/synchroniser';
import { driverOf } from '../../netlist/drivers';
import { legalIdentifier } from '../../text/identifiers';
import { claimInstance } from '../../text/stableNames';
import { endOf, type ChannelSignals } from '../ports/boundary';
import { Probes } from '../ports/probes';
import type { Style } from '../style';
import { ExpressionPrinter } from '../verilog/expressions';
import { ModuleText } from '../verilog/moduleText';
import { PacketNames } from '../verilog/packetFields';
import { bitWidth, comment, concatenation, instantiation, literal, quotation } from '../verilog/syntax';
import type { Argument, CellModule } from './cellModule';
import { Domains, type Timing } from './clockDomains';
import { dualClockFifo, FIFO_HEADING, fifoTiming } from './dualClockFifo';
import type { Library, RtlModule } from './library';
import { Parameters, type Parameter } from './parameters';
import type { Peers } from './peers';
import { Wiring } from './wiring';

export interface Context {
  readonly design: Design;
  readonly style: Style;
  readonly library: Library;
  readonly peers: ReadonlyMap<Instance, Peers>;
  /** By the node that reads it: each channel that has a probe. */
  readonly probed: ReadonlyMap<number, number>;
  isLifted(node: number): boolean;
}

/** A node that became an instance. */
export interface Placed {
  readonly identifier: string;
  readonly module: RtlModule;
  /** The identifiers of its registers and memories. */
  readonly state?: ReadonlyMap<string, string>;
}

type Connection = readonly [port: string, signal: string];

const BITS_PER_NUMBER = 64;

/** The signal that holds the word of a channel which is known to carry data. */
function dataOf({ prefix, data }: ChannelSignals): string {
  if (data === undefined) throw new Error(`Internal error: the channel "${prefix}" carries no data.`);
  return data;
}

/** For each signal that `own` has: its name there, and its name in `other`. */
function pairSignals(own: ChannelSignals, other: ChannelSignals): Connection[] {
  const handshakes: Connection[] = [
    [own.valid, other.valid],
    [own.ready, other.ready],
  ];
  return own.data === undefined ? handshakes : [...handshakes, [own.data, dataOf(other)]];
}

/** One instance of a drawn module, as RTL. */
export class DrawnModule {
  readonly module: RtlModule;
  readonly wiring: Wiring;
  readonly probes: Probes;
  /** By node name. */
  readonly placed = new Map<string, Placed>();
  /** The parameters that an instance sets, by drawn name. */
  readonly settable: ReadonlyMap<string, Parameter>;
  readonly text: ModuleText;
  private readonly domains: Domains;
  private readonly printer: ExpressionPrinter;
  private readonly packets: PacketNames;
  private readonly parameters: Parameters;

  constructor(
    private readonly context: Context,
    private readonly instance: Instance,
    inner: ReadonlyMap<string, DrawnModule>,
  ) {
    const { design, style, library, peers } = context;
    const isTop = instance.path === '';
    const text = new ModuleText(style);
    this.text = text;
    this.printer = new ExpressionPrinter(text, 0);
    this.packets = new PacketNames(text, this.printer);
    this.parameters = new Parameters(instance, mustGet(peers, instance), text, this.printer.counts);
    this.domains = new Domains(design.network, text, isTop ? undefined : instance.clock);
    if (isTop) {
      this.domains.declareAll();
      text.clocked = design.network.clocks.length === 0;
      // Verilator refuses a signal that is named like the outermost module.
      for (const name of [library.top, library.checker]) text.names.claim(name);
      if (text.clocked) for (const name of [style.clock, style.reset]) text.watch(name, 1);
    }
    const lifted = [...instance.parts].flatMap(([name, part]) => {
      if (typeof part === 'object') return [...mustGet(inner, name).wiring.lifted.keys()];
      return context.isLifted(part) ? [part] : [];
    });
    this.wiring = new Wiring(design, instance, text, lifted);
    const probed = [...instance.parts].flatMap(([name, part]): [number, number][] => {
      if (typeof part === 'object') return [...mustGet(inner, name).probes.channels];
      const channel = context.probed.get(part);
      return channel === undefined ? [] : [[part, channel]];
    });
    this.probes = new Probes(design, instance, text, new Map(probed));

    for (const node of instance.module.nodes) {
      const part = instance.parts.get(node.name);
      this.printer.prefix = legalIdentifier(`${node.name}_`);
      if (typeof part === 'object') this.writeInstance(node, mustGet(inner, node.name));
      else if (part !== undefined) this.writePrimitive(node, part);
    }
    this.settable = this.parameters.declare();
    text.close();

    const { name, description, notes = [] } = instance.module;
    const about = isTop ? [design.model.title, design.model.description, description] : [description];
    const heading = [
      ...comment(`Module ${name}${isTop ? ', exported by Garland' : ''}.`),
      ...[...about, ...notes.map((note) => note.text)].flatMap((paragraph) => quotation(paragraph)),
    ];
    this.module = library.add(text, heading, isTop ? undefined : name);
  }

  private readonly resetOf = (channel: number): string => {
    const [, reset] = this.domains.use(this.context.design.network.channels[channel].clock);
    return reset;
  };

  private writeInstance(node: ModelNode, child: DrawnModule): void {
    const { text, wiring } = this;
    text.section(comment(`Instance ${node.name} of ${child.instance.module.name}`), node.name);
    const args = (node.args ?? {}) as Record<string, Count>;
    const values = [...child.parameters.all].flatMap(([name, { identifier, value, freedom }]): Connection[] => {
      const drawn = Object.hasOwn(args, name) ? args[name] : undefined;
      if (identifier !== undefined && child.settable.has(name))
        return [[identifier, this.parameters.count(drawn, value, freedom)]];
      this.parameters.restrict(drawn, freedom);
      return [];
    });
    const { inputs } = interfaceOf(child.instance.module);
    const drawn = [...child.wiring.ports].map(([port, own]) =>
      this.connect(own, wiring.at(node.name, port), inputs.includes(port)),
    );
    const lifted = [...child.wiring.lifted].map(([index, own]) => {
      const outer =
        this.instance.path === ''
          ? wiring.connectBoundary(this.printer, index, this.resetOf)
          : mustGet(wiring.lifted, index);
      return this.connect(own, outer, endOf(this.context.design, index).entering);
    });
    const probed = [...child.probes.signals].map(([index, own]) => {
      const outer = this.probes.connect(this.printer, index, this.resetOf);
      return pairSignals(own, outer);
    });
    const timing = [...child.domains.named].map(([clock, ports]) => this.connectClock(ports, clock));
    const connections = [...timing, ...drawn, ...lifted, ...probed];
    this.place(node, child.module, child.text, values, connections, child.instance.clock);
  }

  private writePrimitive(node: ModelNode, index: number): void {
    const { text, wiring, context } = this;
    const { primitive, ports, config, path } = context.design.network.nodes[index];
    if (!config) throw new Error(`Internal error: the properties of ${path} have a fault.`);
    const isLifted = context.isLifted(index);
    const formulas = Object.values(config).flat() as Partial<BoundCondition & { condition: BoundCondition }>[];
    for (const { name } of formulas.flatMap((formula) => formula.condition?.paramReads ?? []))
      this.parameters.limit(name, isLifted ? 'typed' : 'fixed');
    const written = formulas.filter((formula) => formula.paramReads) as (BoundCondition | BoundRewrite)[];
    const texts = written.map((formula) => formula.text.trim().replace(/\s+/g, ' ') || 'unchanged');
    const caption = written.some((formula) => formula.text.trim() !== '') ? `: ${texts.join('; ')}` : '';
    text.section(comment(`${primitive.title} ${node.name}${caption}`), node.name);

    if (isLifted) {
      const inside = wiring.at(node.name, ports.outputs[0] ?? ports.inputs[0]);
      if (this.instance.path === '') wiring.connectBoundary(this.printer, index, this.resetOf, inside);
      return;
    }
    this.writeProbe(node, index);
    const crossing = configOf({ primitive, config }, synchroniser);
    if (crossing) {
      this.writeCrossing(node, index, crossing);
      return;
    }
    const constants = new Map<Expr, Net>(written.flatMap((formula) => this.parameters.constantsIn(formula)));
    const { cell, module } = context.library.primitive(index, constants);
    const connections = this.connectCell(node, cell);
    const values = [...cell.arguments].map(([name, given]): Connection => [name, this.argument(node, cell, given)]);
    const open = new Set([...cell.cell.builder.parameters.values()].map(({ name }) => name));
    for (const [name, { type }] of propertiesOf(node.kind))
      if ((type === 'count' || type === 'init') && !open.has(name)) this.parameters.restrict(node[name], 'fixed');
    this.place(node, module, cell.text, values, connections, context.design.network.nodes[index].clock, cell.state);
  }

  private writeProbe(node: ModelNode, index: number): void {
    const channel = this.probes.channels.get(index);
    if (channel === undefined) return;
    const { ports, inputs } = this.context.design.network.nodes[index];
    const inside = this.wiring.at(node.name, ports.inputs[inputs.indexOf(channel)]);
    const probe = this.probes.connect(this.printer, index, this.resetOf);
    for (const [signal, output] of pairSignals(inside, probe)) this.text.assign(output, this.text.read(signal));
  }

  private writeCrossing(node: ModelNode, index: number, config: ConfigOf<typeof synchroniser>): void {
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
        this.connect(ports, this.wiring.at(node.name, side), k === 0),
      ];
    });
    for (const fixed of ['stages', 'stuckAfter'] satisfies (keyof typeof config)[])
      this.parameters.restrict(node[fixed], 'fixed');
    const values: Connection[] = [
      ['WIDTH', String(width)],
      ['SIZE', this.parameters.count(node.size, config.size, 'free')],
      ['STAGES', String(stagesOf(config))],
    ];
    this.place(node, module, inside, values.slice(width > 0 ? 0 : 1), connections);
  }

  private connectClock(ports: Timing, clock?: number): Connection[] {
    return this.domains.use(clock).map((signal, k) => [ports[k], signal]);
  }

  /** Writes the node's logic on packets, and gives the connections of its instance. */
  private connectCell(node: ModelNode, { cell, ports }: CellModule): Connection[][] {
    const { text, printer, packets } = this;
    const rows = [...cell.inputs, ...cell.outputs].map((port, k) => {
      const signals = this.wiring.at(node.name, port.name);
      if (signals.data) printer.bind(port.data, signals.data);
      packets.channel(port.data, signals.prefix, port.layout);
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
      text.assign(dataOf(this.wiring.at(node.name, name)), printer.print(words[k])),
    );
    return [...rows, ...handed];
  }

  private connect(own: ChannelSignals, outer: ChannelSignals, entering: boolean): Connection[] {
    return pairSignals(own, outer).map(([port, signal]) => {
      const isInput = port === own.ready ? !entering : entering;
      return [port, isInput ? this.text.read(signal) : signal];
    });
  }

  private argument(node: ModelNode, { cell }: CellModule, given: Argument): string {
    if ('contents' in given)
      return this.contents(given.contents, given.holdsPackets ? cell.outputs[0].layout : undefined);
    const type = new Map(propertiesOf(node.kind)).get(given.count)?.type;
    if (type !== 'count' && type !== 'init') return String(given.value);
    // With no packets at the start, the channels behind may have been found to carry none.
    return this.parameters.count(
      node[given.count],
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
    node: ModelNode,
    module: RtlModule,
    inside: ModuleText,
    values: readonly Connection[],
    connections: readonly Connection[][],
    clock?: number,
    state?: Placed['state'],
  ): void {
    const { text } = this;
    const identifier = claimInstance(text.names, node.name, inside.names);
    const rows = [inside.clocked ? this.connectClock([text.style.clock, text.style.reset], clock) : [], ...connections];
    text.write(instantiation(module.name, identifier, values, rows));
    this.placed.set(node.name, { identifier, module, state });
  }
}
