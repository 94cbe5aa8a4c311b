// The SystemVerilog module of a drawn module: its channels, an instance for each node, and the logic on packets.
import type { Instance } from '../../compile/network';
import { sourceOfNode } from '../../elaborate/expansion';
import { isArray, withIndices } from '../../elaborate/repeat';
import { spellingOf } from '../../export/signals/prefixes';
import type { BoundCondition, Params } from '../../expr/bind';
import { appendTo, mustGet } from '../../model/maps';
import type { ModelNode } from '../../model/model';
import { legalIdentifier } from '../../text/identifiers';
import { prefixOf } from '../arrays/channelArrays';
import { gather, type ExtraPort } from '../arrays/gathering';
import { Loops } from '../arrays/loops';
import { endOf, type ChannelSignals } from '../ports/boundary';
import { below, pairSignals } from '../ports/connections';
import { ObservationPorts } from '../ports/observation';
import { copyWord } from '../ports/words';
import { ExpressionPrinter } from '../verilog/expressions';
import { isElement, ModuleText } from '../verilog/moduleText';
import { PacketNames } from '../verilog/packetFields';
import { writeRequirements } from '../verilog/parameterChecks';
import { comment, quotation } from '../verilog/syntax';
import { Domains } from './clockDomains';
import type { Context, Placed, WrittenModule } from './context';
import type { Uses } from './keptFormulas';
import type { RtlModule } from './library';
import { formulasOf, NodeWriter, type NodeCopy } from './nodeWriter';
import { Parameters, type Freedom, type Parameter } from './parameters';
import { Wiring } from './wiring';

const CONSTANTS_CHECK = 'Widths and wiring follow from the constants, so an edit to one stops the elaboration.';

function describeFixed(constants: Params = new Map()): string[] {
  if (constants.size === 0) return [];
  const values = [...constants].map(([name, value]) => `${name} = ${value}`);
  return comment(`Fixed at export: ${values.join(', ')}. To change one, export again with --set.`);
}

/** Puts the name of a `generate` block before each name of a node's own. */
function insideBlock(block: string, placed: Placed): Placed {
  const inputs = [...(placed.inputs ?? [])].map(([port, signals]) => [port, below(block, signals)] as const);
  return { ...placed, identifier: `${block}.${placed.identifier}`, inputs: new Map(inputs) };
}

export class DrawnModule implements WrittenModule {
  readonly module: RtlModule;
  readonly wiring: Wiring;
  readonly observation: ObservationPorts;
  /** By node name. */
  readonly placed = new Map<string, Placed>();
  /** By drawn name: the module of a node, or of its first copy. */
  readonly definitions = new Map<string, RtlModule>();
  /** By the name of a sink that comes up as ports: signals that show its channel, and are no elements of arrays. */
  readonly liftedSinks = new Map<string, ChannelSignals>();
  readonly settable: ReadonlyMap<string, Parameter>;
  readonly text: ModuleText;
  readonly domains: Domains;
  readonly parameters: Parameters;
  private readonly printer: ExpressionPrinter;
  private readonly packets: PacketNames;
  private readonly loops: Loops;
  /** By drawn node. */
  private readonly copies = new Map<ModelNode, ModelNode[]>();

  constructor(
    private readonly context: Context,
    readonly instance: Instance,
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
    const observed = [...instance.parts].flatMap(([name, part]) => {
      if (typeof part === 'object') return mustGet(inner, name).observation.channels;
      return design.network.nodes[part].inputs.filter((channel) => context.observed.has(channel));
    });
    this.observation = new ObservationPorts(design, instance, text, observed);

    for (const node of instance.module.nodes.filter(({ name }) => instance.parts.has(name)))
      appendTo(this.copies, sourceOfNode(instance.expanded, node).drawn, node);
    for (const [drawn, copies] of this.copies) this.writeNode(drawn, copies);
    this.loops.declareGenvars();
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
    for (const node of copies) this.writeObservation(node);
    for (const node of copies.filter((copy) => !this.isInLoop(copy))) this.writeSingle(node);
    const looped = copies.filter(this.isInLoop);
    if (looped.length > 0) this.writeLoop(drawn, looped, looped.length === copies.length);
    const placed = copies.map(({ name }) => this.placed.get(name)).find((one) => one !== undefined);
    if (placed) this.definitions.set(drawn.name, placed.module);
  }

  private headingOf(drawn: ModelNode, { name }: ModelNode): string {
    const part = mustGet(this.instance.parts, name);
    if (typeof part === 'object') return `Instance ${drawn.name} of ${part.module.name}`;
    const { primitive, config = {} } = this.context.design.network.nodes[part];
    // A switch that routes by a number has conditions too, but only by default.
    const written = formulasOf(drawn.by ? { ...config, when: [] } : config);
    const texts = written.map((formula) => formula.text.trim().replace(/\s+/g, ' ') || 'unchanged');
    const caption = written.some((formula) => formula.text.trim() !== '') ? `: ${texts.join('; ')}` : '';
    return `${primitive.title} ${drawn.name}${caption}`;
  }

  private writeSingle(node: ModelNode): void {
    const part = mustGet(this.instance.parts, node.name);
    if (typeof part === 'number' && this.context.isLifted(part)) this.writeLifted(node, part);
    else this.placed.set(node.name, this.writeCopy(node, this.extraPortsOf(node)));
  }

  /** `isWhole` says that none of the drawn node's copies has been written by itself. */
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
      return { at, lines: text.block(() => this.placed.set(node.name, this.writeCopy(node, inLoop))) };
    });
    const blocks = loops.write(spellingOf(drawn.name), repetition, written, isWhole);
    nodes.forEach(({ name }, k) => this.placed.set(name, insideBlock(blocks[k], mustGet(this.placed, name))));
  }

  private writeCopy(node: ModelNode, extraPorts: readonly ExtraPort[]): Placed {
    const { drawn, indices } = sourceOfNode(this.instance.expanded, node);
    this.parameters.enter(indices);
    const copy = { node, drawn, isInLoop: this.isInLoop(node), ...this.printersFor(drawn) };
    const writer = new NodeWriter(this.context, this, copy);
    const part = mustGet(this.instance.parts, node.name);
    if (typeof part === 'object') return writer.writeInstance(mustGet(this.inner, node.name), extraPorts);
    this.limitSetParameters(part, 'fixed');
    return writer.writePrimitive(part);
  }

  /** In version 2 each copy has its own, or it could name a signal that is out of sight in another's block. */
  private printersFor(drawn: ModelNode): Pick<NodeCopy, 'printer' | 'packets' | 'uses'> {
    if (!this.context.constants) return { printer: this.printer, packets: this.packets };
    const printer = new ExpressionPrinter(this.text, 0);
    printer.prefix = prefixOf(drawn.name);
    return { printer, packets: new PacketNames(this.text, printer), uses: this.usesOf(drawn) };
  }

  /** For the parameters in the set that a source emits. */
  private limitSetParameters(node: number, freedom: Freedom): void {
    const { config = {} } = this.context.design.network.nodes[node];
    const sets = Object.values(config).flat() as { condition?: BoundCondition }[];
    for (const { name } of sets.flatMap((set) => set.condition?.paramReads ?? [])) this.parameters.limit(name, freedom);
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
    const observed = [...child.observation.signals].map(([channel, own]): ExtraPort => {
      const outside = (): ChannelSignals => this.observation.connect(this.printer, channel, this.resetOf);
      return { own, layout: design.layouts[channel], way: 'observe', outside };
    });
    return [...lifted, ...observed];
  }

  private usesOf(drawn: ModelNode): Uses {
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
    this.limitSetParameters(index, 'typed');
    if (!entering) this.liftedSinks.set(node.name, outside);
    if (this.instance.path !== '') return;
    const inside = wiring.at(node.name, port);
    const needsCopy = !entering && isElement(inside.valid);
    const data = needsCopy
      ? copyWord(this.text, inside.data, `${outside.prefix}word`, design.layouts[channel])
      : inside.data;
    if (!entering) this.liftedSinks.set(node.name, { ...outside, data });
    wiring.connectBoundary(this.printer, index, this.resetOf, { ...inside, data });
  }

  private writeObservation(node: ModelNode): void {
    const index = mustGet(this.instance.parts, node.name);
    if (typeof index !== 'number') return;
    const { ports, inputs } = this.context.design.network.nodes[index];
    for (const [input, channel] of inputs.entries()) {
      if (!this.context.observed.has(channel)) continue;
      const inside = this.wiring.channelAt(node.name, ports.inputs[input]);
      const outside = this.observation.connect(this.printer, channel, this.resetOf);
      for (const [signal, output] of pairSignals(inside, outside)) this.text.assign(output, this.text.read(signal));
    }
  }
}
