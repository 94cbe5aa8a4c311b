// The SystemVerilog module of a drawn module: its channels, an instance for each node, and the logic on packets.
import { clocksAround } from '../../compile/clocks';
import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { sourceOfNode } from '../../elaborate/expansion';
import { isArray, withIndices } from '../../elaborate/repeat';
import { spellingOf } from '../../export/signals/prefixes';
import type { Expr } from '../../expr/ast';
import type { BoundCondition, BoundRewrite, Params } from '../../expr/bind';
import { appendTo, mustGet } from '../../model/maps';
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
import { prefixOf } from '../arrays/channelArrays';
import { gather, type ExtraPort } from '../arrays/gathering';
import { Loops } from '../arrays/loops';
import { endOf, type ChannelSignals } from '../ports/boundary';
import { Probes } from '../ports/probes';
import { convert, declareWord, tieOff } from '../ports/words';
import type { Style } from '../style';
import { ExpressionPrinter } from '../verilog/expressions';
import { isElement, ModuleText } from '../verilog/moduleText';
import { isSameLayout, PacketNames } from '../verilog/packetFields';
import { writeRequirements } from '../verilog/parameterChecks';
import { bitWidth, comment, concatenation, instantiation, literal, quotation } from '../verilog/syntax';
import type { Argument, CellModule } from './cellModule';
import { Domains, type Timing } from './clockDomains';
import { dualClockFifo, FIFO_HEADING, fifoTiming } from './dualClockFifo';
import { KeptFormulas, type Uses } from './keptFormulas';
import type { Library, RtlModule } from './library';
import { Parameters, type Parameter } from './parameters';
import type { Peers } from './peers';
import { Wiring } from './wiring';

export interface Context {
  readonly design: Design;
  readonly style: Style;
  /** Only a version 2 model has this, though it may be empty. */
  readonly constants?: Params;
  readonly library: Library;
  readonly peers: ReadonlyMap<Instance, Peers>;
  /** By the node that reads it: each channel that has a probe. */
  readonly probed: ReadonlyMap<number, number>;
  isLifted(node: number): boolean;
}

/** A node that became an instance. */
export interface Placed {
  /** With the blocks around it, as in `g_q[0].q`. */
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

function formulasOf(config: object): (BoundCondition | BoundRewrite)[] {
  const values = Object.values(config).flat() as Partial<BoundCondition>[];
  return values.filter((value) => value.paramReads) as (BoundCondition | BoundRewrite)[];
}

const CONSTANTS_CHECK = 'Widths and wiring follow from the constants, so an edit to one stops the elaboration.';

function describeFixed(constants: Params = new Map()): string[] {
  if (constants.size === 0) return [];
  const values = [...constants].map(([name, value]) => `${name} = ${value}`);
  return comment(`Fixed at export: ${values.join(', ')}. To change one, export again with --set.`);
}

/** One instance of a drawn module, as RTL. */
export class DrawnModule {
  readonly module: RtlModule;
  readonly wiring: Wiring;
  readonly probes: Probes;
  /** By node name. */
  readonly placed = new Map<string, Placed>();
  /** By drawn name: the module of a node, or of its first copy. */
  readonly definitions = new Map<string, RtlModule>();
  /** By a primitive's plain input: single signals that show the channel there, by their paths from this module. */
  readonly readings = new Map<string, ChannelSignals>();
  /** The parameters that an instance sets, by drawn name. */
  readonly settable: ReadonlyMap<string, Parameter>;
  readonly text: ModuleText;
  private readonly domains: Domains;
  private printer: ExpressionPrinter;
  private packets: PacketNames;
  private readonly loops: Loops;
  /** By drawn node. */
  private readonly copies = new Map<ModelNode, ModelNode[]>();
  private readonly parameters: Parameters;

  constructor(
    private readonly context: Context,
    private readonly instance: Instance,
    private readonly inner: ReadonlyMap<string, DrawnModule>,
  ) {
    const { design, style, constants, library, peers } = context;
    const isTop = instance.path === '';
    const text = new ModuleText(style, library.package);
    this.text = text;
    this.printer = new ExpressionPrinter(text, 0);
    this.packets = new PacketNames(text, this.printer);
    this.parameters = new Parameters(instance, mustGet(peers, instance), text, this.printer.counts, constants);
    this.loops = new Loops(text, this.parameters);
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
    const looping = constants && { loops: this.loops, parameters: this.parameters, isInLoop: this.isInLoop };
    this.wiring = new Wiring(design, instance, text, lifted, looping);
    const probed = [...instance.parts].flatMap(([name, part]): [number, number][] => {
      if (typeof part === 'object') return [...mustGet(inner, name).probes.channels];
      const channel = context.probed.get(part);
      return channel === undefined ? [] : [[part, channel]];
    });
    this.probes = new Probes(design, instance, text, new Map(probed));

    for (const node of instance.module.nodes.filter(({ name }) => instance.parts.has(name)))
      appendTo(this.copies, sourceOfNode(instance.expanded, node).drawn, node);
    for (const [drawn, copies] of this.copies) this.writeNode(drawn, copies);
    this.settable = this.parameters.declare();
    if (isTop && library.package) writeRequirements(text, library.package.requirements, CONSTANTS_CHECK);
    text.close();

    const { name, description, notes = [] } = instance.module;
    const about = isTop ? [design.model.title, design.model.description, description] : [description];
    const heading = [
      ...comment(`Module ${name}${isTop ? ', exported by Garland' : ''}.`),
      ...[...about, ...notes.map((note) => note.text)].flatMap((paragraph) => quotation(paragraph)),
      ...(isTop ? describeFixed(constants) : []),
    ];
    this.module = library.add(text, heading, isTop ? undefined : name);
  }

  private readonly resetOf = (channel: number): string => {
    const [, reset] = this.domains.use(this.context.design.network.channels[channel].clock);
    return reset;
  };

  /** Ports are single signals, so a source or a sink that comes up as one is written out. */
  private readonly isInLoop = (node: ModelNode): boolean => {
    const part = this.instance.parts.get(node.name);
    const isLogic = typeof part === 'object' || (part !== undefined && !this.context.isLifted(part));
    return isLogic && isArray(sourceOfNode(this.instance.expanded, node).drawn);
  };

  private indicesOf(node: ModelNode): Params {
    return sourceOfNode(this.instance.expanded, node).indices;
  }

  private writeNode(drawn: ModelNode, copies: readonly ModelNode[]): void {
    this.text.section(comment(this.headingOf(drawn, copies[0])), drawn.name);
    this.printer.prefix = legalIdentifier(`${drawn.name}_`);
    for (const node of copies) this.writeProbe(node);
    for (const node of copies.filter((copy) => !this.isInLoop(copy))) this.writeCopy(node, node.name);
    const looped = copies.filter(this.isInLoop);
    if (looped.length > 0) this.writeLoop(drawn, looped, looped.length === copies.length);
    const placed = copies.map(({ name }) => this.placed.get(name)).find((one) => one !== undefined);
    if (placed) this.definitions.set(drawn.name, placed.module);
  }

  private headingOf(drawn: ModelNode, { name }: ModelNode): string {
    const part = mustGet(this.instance.parts, name);
    if (typeof part === 'object') return `Instance ${drawn.name} of ${part.module.name}`;
    const { primitive, config = {} } = this.context.design.network.nodes[part];
    const written = formulasOf(config);
    const texts = written.map((formula) => formula.text.trim().replace(/\s+/g, ' ') || 'unchanged');
    const caption = written.some((formula) => formula.text.trim() !== '') ? `: ${texts.join('; ')}` : '';
    return `${primitive.title} ${drawn.name}${caption}`;
  }

  private writeLoop(drawn: ModelNode, nodes: readonly ModelNode[], isWhole: boolean): void {
    const { text, loops } = this;
    const repetition = loops.of(drawn);
    const copies = nodes.map((node) => ({
      node,
      at: [...this.indicesOf(node).values()],
      ports: this.extraPortsOf(node),
    }));
    const gathered = gather(text, prefixOf(drawn.name), repetition.axes, copies);
    const written = copies.map(({ node, at, ports }) => {
      const inLoop = ports.map((port) => ({ ...port, outside: () => mustGet(gathered, port) }));
      return { at, lines: text.block(() => this.writeCopy(node, drawn.name, inLoop)) };
    });
    const blocks = loops.write(spellingOf(drawn.name), repetition, written, isWhole);
    nodes.forEach((node, k) => this.moveInto(blocks[k], node));
  }

  /** Puts the name of its block before each name of a node's own. */
  private moveInto(block: string, { name }: ModelNode): void {
    const placed = mustGet(this.placed, name);
    this.placed.set(name, { ...placed, identifier: `${block}.${placed.identifier}` });
    const part = mustGet(this.instance.parts, name);
    const inputs = typeof part === 'object' ? [] : this.context.design.network.nodes[part].ports.inputs;
    for (const end of inputs.map((port) => `${name}.${port}`)) {
      const reading = this.readings.get(end);
      if (!reading) continue;
      const { prefix, valid, ready, data } = reading;
      this.readings.set(end, {
        prefix,
        valid: `${block}.${valid}`,
        ready: `${block}.${ready}`,
        data: data && `${block}.${data}`,
      });
    }
  }

  /** `name` is what its instance and its signals are called after. */
  private writeCopy(node: ModelNode, name: string, extraPorts = this.extraPortsOf(node)): void {
    const isVersion2 = this.context.constants !== undefined;
    if (isVersion2) {
      // A signal that two nodes shared could be out of sight for one of them, in the other's block.
      this.printer = new ExpressionPrinter(this.text, 0);
      this.packets = new PacketNames(this.text, this.printer);
    }
    this.parameters.enter(this.indicesOf(node));
    this.printer.prefix = isVersion2 ? prefixOf(name) : legalIdentifier(`${name}_`);
    const part = mustGet(this.instance.parts, node.name);
    if (typeof part === 'object') this.writeInstance(node, mustGet(this.inner, node.name), extraPorts);
    else this.writePrimitive(node, part);
  }

  private extraPortsOf(node: ModelNode): ExtraPort[] {
    const child = this.inner.get(node.name);
    if (!child) return [];
    const { design } = this.context;
    const lifted = [...child.wiring.lifted].map(([index, own]): ExtraPort => {
      const { channel, entering } = endOf(design, index);
      const outside = (): ChannelSignals =>
        this.instance.path === ''
          ? this.wiring.connectBoundary(this.printer, index, this.resetOf)
          : mustGet(this.wiring.lifted, index);
      return { own, layout: design.layouts[channel], way: entering ? 'in' : 'out', outside };
    });
    const probed = [...child.probes.signals].map(([index, own]): ExtraPort => {
      const outside = (): ChannelSignals => this.probes.connect(this.printer, index, this.resetOf);
      return { own, layout: design.layouts[mustGet(child.probes.channels, index)], way: 'probe', outside };
    });
    return [...lifted, ...probed];
  }

  private writeInstance(node: ModelNode, child: DrawnModule, extraPorts: readonly ExtraPort[]): void {
    const args = (node.args ?? {}) as Record<string, Count>;
    const values = [...child.parameters.all].flatMap(([name, { identifier, value, freedom }]): Connection[] => {
      const drawn = Object.hasOwn(args, name) ? args[name] : undefined;
      if (identifier !== undefined && child.settable.has(name))
        return [[identifier, this.parameters.count(drawn, value, freedom)]];
      this.parameters.restrict(drawn, freedom);
      return [];
    });
    const inputs = new Set(interfaceOf(child.instance.module).inputs);
    const drawn = [...child.wiring.ports].map(([port, own]) =>
      this.connect(own, this.signalsFor(node, child, port, inputs.has(port)), inputs.has(port)),
    );
    const extra = extraPorts.map((port) =>
      port.way === 'probe'
        ? pairSignals(port.own, port.outside())
        : this.connect(port.own, port.outside(), port.way === 'in'),
    );
    const timing = [...child.domains.named].map(([clock, ports]) => this.connectClock(ports, clock));
    this.place(node, child.module, child.text, values, [...timing, ...drawn, ...extra], child.instance.clock);
  }

  /** What a drawn port of an instance connects to: its channel in the port's own layout, or else a tie-off. */
  private signalsFor(node: ModelNode, child: DrawnModule, port: string, entering: boolean): ChannelSignals {
    const { text } = this;
    const carried = child.wiring.layoutBehind(port);
    const layout = child.instance.portTypes.get(port)?.layout ?? carried;
    const prefix = this.printer.prefix + mustGet(child.wiring.ports, port).prefix;
    if (this.wiring.isOpen(node.name, port)) return tieOff(text, prefix, layout, entering);
    const signals = this.wiring.at(node.name, port);
    if (isSameLayout(layout, carried)) return signals;
    const data = declareWord(text, `${prefix}word`, layout);
    if (entering) convert(text, signals.data, carried, data, layout);
    else convert(text, data, layout, signals.data, carried);
    return { ...signals, data };
  }

  private writePrimitive(node: ModelNode, index: number): void {
    const { context } = this;
    const { config, path, clock } = context.design.network.nodes[index];
    if (!config) throw new Error(`Internal error: the properties of ${path} have a fault.`);
    const isLifted = context.isLifted(index);
    const sets = Object.values(config).flat() as { condition?: BoundCondition }[];
    for (const { name } of sets.flatMap((set) => set.condition?.paramReads ?? []))
      this.parameters.limit(name, isLifted ? 'typed' : 'fixed');
    if (isLifted) {
      this.writeLifted(node, index);
      return;
    }
    const crossing = configOf(context.design.network.nodes[index], synchroniser);
    if (crossing) {
      this.writeCrossing(node, index, crossing);
      return;
    }
    const { cell, module } = this.cellOf(node, index, config);
    const { connections, words } = this.connectCell(node, cell);
    const values = [...cell.arguments].map(([name, given]): Connection => [name, this.argument(node, cell, given)]);
    const open = new Set([...cell.cell.builder.parameters.values()].map(({ name }) => name));
    for (const [name, { type }] of propertiesOf(node.kind))
      if ((type === 'count' || type === 'init') && !open.has(name)) this.parameters.restrict(node[name], 'fixed');
    this.place(node, module, cell.text, values, connections, clock, cell.state);

    const { identifier } = mustGet(this.placed, node.name);
    for (const { name, irdy, trdy, data } of cell.cell.inputs) {
      const [valid, ready, word] = [irdy, trdy, data].map((net) =>
        cell.ports.has(net) ? `${identifier}.${cell.ports.get(net)}` : undefined,
      );
      if (valid && ready)
        this.readings.set(`${node.name}.${name}`, { prefix: '', valid, ready, data: word ?? words.get(name) });
    }
  }

  private cellOf(node: ModelNode, index: number, config: object): { cell: CellModule; module: RtlModule } {
    const { library, constants } = this.context;
    if (!constants) {
      const nets = new Map<Expr, Net>(formulasOf(config).flatMap((formula) => this.parameters.constantsIn(formula)));
      return library.primitive(index, nets);
    }
    const kept = new KeptFormulas(this.parameters, this.printer.counts, this.usesOf(node));
    const properties = kept.propertiesOf(config);
    return library.primitive(index, kept.nets, properties);
  }

  private usesOf(node: ModelNode): Uses {
    const { expanded } = this.instance;
    const { drawn } = sourceOfNode(expanded, node);
    const peers = mustGet(this.context.peers, this.instance);
    const once = <T>(key: string, work: () => T): T =>
      peers.once(`${mustGet(this.copies, drawn)[0].name}\n${key}`, work);
    const scopes = (): Params[] =>
      peers.instances.flatMap(({ scope }) =>
        mustGet(this.copies, drawn).map((copy) => withIndices(scope, this.indicesOf(copy))),
      );
    return { scopes, once };
  }

  private writeLifted(node: ModelNode, index: number): void {
    const { wiring } = this;
    const { design } = this.context;
    const { ports } = design.network.nodes[index];
    const { channel, entering } = endOf(design, index);
    const port = ports.outputs[0] ?? ports.inputs[0];
    const outside = mustGet(wiring.lifted, index);
    this.readings.set(`${node.name}.${port}`, outside);
    if (this.instance.path !== '') return;
    const inside = wiring.at(node.name, port);
    const data = entering ? inside.data : this.singleWord(inside, `${outside.prefix}word`, design.layouts[channel]);
    this.readings.set(`${node.name}.${port}`, { ...outside, data });
    wiring.connectBoundary(this.printer, index, this.resetOf, { ...inside, data });
  }

  /** A channel's word in a signal that is no element of an array, so that the assertions can reach it. */
  private singleWord({ data }: ChannelSignals, wanted: string, layout: Layout, isNeeded = false): string | undefined {
    if (data === undefined || !(isNeeded || isElement(data))) return data;
    const single = declareWord(this.text, wanted, layout);
    if (single) this.text.assign(single, this.text.read(data));
    return single;
  }

  private writeProbe(node: ModelNode): void {
    const index = mustGet(this.instance.parts, node.name);
    const channel = typeof index === 'number' ? this.probes.channels.get(index) : undefined;
    if (typeof index !== 'number' || channel === undefined) return;
    const { ports, inputs } = this.context.design.network.nodes[index];
    const inside = this.wiring.channelAt(node.name, ports.inputs[inputs.indexOf(channel)]);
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

  /** Writes the node's logic on packets. Gives the connections of its instance, and the words that only that logic reads. */
  private connectCell(
    node: ModelNode,
    { cell, ports }: CellModule,
  ): { connections: Connection[][]; words: Map<string, string | undefined> } {
    const { text, printer, packets } = this;
    const inputWords = new Map<string, string | undefined>();
    const rows = [...cell.inputs, ...cell.outputs].map((port, k) => {
      const signals = this.wiring.at(node.name, port.name);
      const isInLoop = this.isInLoop(node);
      const prefix = isInLoop || isElement(signals.valid) ? `${printer.prefix}${port.name}_` : signals.prefix;
      const isLogicOnly = k < cell.inputs.length && !ports.has(port.data);
      const data = isLogicOnly ? this.singleWord(signals, `${prefix}data`, port.layout, isInLoop) : signals.data;
      inputWords.set(port.name, data);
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
      text.assign(dataOf(this.wiring.at(node.name, name)), printer.print(words[k])),
    );
    return { connections: [...rows, ...handed], words: inputWords };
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
    const { name } = sourceOfNode(this.instance.expanded, node).drawn;
    const identifier = text.claim(`${module.name} ${name}`, () => claimInstance(text.names, name, inside.names));
    const rows = [inside.clocked ? this.connectClock([text.style.clock, text.style.reset], clock) : [], ...connections];
    text.write(instantiation(module.name, identifier, values, rows));
    this.placed.set(node.name, { identifier, module, state });
  }
}
