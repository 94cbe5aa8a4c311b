// The ports and channels of one drawn module.
import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { pathWithin, prefixesOf } from '../../export/signals/prefixes';
import { mustGet } from '../../model/maps';
import { parsePort, type ModelNode } from '../../model/model';
import type { Layout } from '../../packets/layout';
import { isPortNode } from '../../primitives/registry';
import { ChannelArrays, type Surroundings } from '../arrays/channelArrays';
import {
  connectData,
  connectHandshakes,
  declareBoundary,
  endOf,
  type BoundaryPort,
  type ChannelSignals,
} from '../ports/boundary';
import { convert, declareWord } from '../ports/words';
import type { ExpressionPrinter } from '../verilog/expressions';
import type { ModuleText } from '../verilog/moduleText';
import { describeLayout, isSameLayout } from '../verilog/packetFields';

export class Wiring {
  /** The same as `ports`, but with the layout of the channel behind each, which a typed port need not have. */
  readonly behindPorts = new Map<string, ChannelSignals>();
  /** By the name of a drawn port. */
  readonly ports = new Map<string, ChannelSignals>();
  /** By node: the signals of the sources and sinks that come up as ports, from here or from deeper down. */
  readonly lifted = new Map<number, ChannelSignals>();
  /** By drawn name. */
  readonly channels: ReadonlyMap<string, ChannelSignals>;
  /** Only the top module has any. */
  readonly boundary: ReadonlyMap<number, readonly BoundaryPort[]> = new Map();
  /** The drawn channel's name, by the port at either end. */
  private readonly ends = new Map<string, string>();
  private readonly arrays?: ChannelArrays;

  /** Only a version 2 module has `looping`. */
  constructor(
    private readonly design: Design,
    private readonly instance: Instance,
    private readonly module: ModuleText,
    lifted: readonly number[],
    looping?: Pick<Surroundings, 'loops' | 'parameters' | 'isInLoop'>,
  ) {
    for (const { name, from, to } of instance.module.channels) this.ends.set(from, name).set(to, name);
    const isTop = instance.path === '';
    const drawn = isTop ? [] : instance.module.nodes.filter(isPortNode);
    const pathOf = (node: number): string => pathWithin(design, instance, node);
    const { ports: prefixes, channels } = prefixesOf(design, instance, lifted);

    for (const node of drawn) this.declareDrawnPort(node, mustGet(prefixes, node.name));
    if (isTop) {
      this.boundary = declareBoundary(
        design,
        module,
        new Map(lifted.map((node) => [node, mustGet(prefixes, pathOf(node))])),
      );
    }
    for (const node of lifted) {
      const path = pathOf(node);
      const { channel, entering } = endOf(design, node);
      const prefix = mustGet(prefixes, path);
      const [valid, ready] = this.boundary.get(node)?.map(({ name }) => name) ?? [];
      const owner = path.includes('.') ? undefined : path;
      const layout = design.layouts[channel];
      this.lifted.set(node, isTop ? { prefix, valid, ready } : this.declarePort(prefix, layout, entering, owner));
    }

    module.section(['// Channels']);
    const declareSingle = (name: string): ChannelSignals => this.declareChannel(name, mustGet(channels, name));
    const { portAt } = this;
    const join = this.join.bind(this);
    this.arrays =
      looping && new ChannelArrays({ design, instance, text: module, ...looping, portAt, declareSingle, join });
    this.channels = this.arrays?.channels ?? this.declareChannels(declareSingle);
  }

  /** The signals at a port of a node. For a node in a loop, their subscripts are in terms of its genvars. */
  at(node: string, port: string): ChannelSignals {
    return this.arrays?.inLoops.get(`${node}.${port}`) ?? this.channelAt(node, port);
  }

  /** The same, for use outside any loop. */
  channelAt(node: string, port: string): ChannelSignals {
    return mustGet(this.channels, mustGet(this.ends, `${node}.${port}`));
  }

  /** Whether an optional port of an instance has nothing to connect to, and must be tied off where it stands. */
  isOpen(node: string, port: string): boolean {
    const end = `${node}.${port}`;
    return !this.ends.has(end) && !this.arrays?.inLoops.has(end);
  }

  /** The layout of the channel at a port of a node, unless that is open. */
  layoutAt(node: string, port: string): Layout | undefined {
    const channel = this.ends.get(`${node}.${port}`);
    return channel === undefined ? undefined : this.design.layouts[mustGet(this.instance.channels, channel)];
  }

  /** The layout of the channel behind one of the module's drawn ports. */
  layoutBehind(port: string): Layout {
    const channel = this.ends.get(`${port}.o`) ?? mustGet(this.ends, `${port}.i`);
    return this.design.layouts[mustGet(this.instance.channels, channel)];
  }

  /** Drives one side of a channel from the other. */
  join(from: ChannelSignals, to: ChannelSignals): void {
    const { module } = this;
    module.assign(to.valid, module.read(from.valid));
    module.assign(from.ready, module.read(to.ready));
    if (from.data && to.data) module.assign(to.data, module.read(from.data));
  }

  /** In the top module, joins a source's or a sink's ports to its channel, or else to a new signal for its word. */
  connectBoundary(
    printer: ExpressionPrinter,
    node: number,
    resetOf: (channel: number) => string,
    inside?: ChannelSignals,
  ): ChannelSignals {
    const { channel, entering } = endOf(this.design, node);
    const ports = mustGet(this.boundary, node);
    const outside = connectHandshakes(this.module, ports, mustGet(this.lifted, node).prefix, resetOf);
    if (inside) this.join(entering ? outside : inside, entering ? inside : outside);
    const data = inside ? inside.data : this.declareWord(outside.prefix, channel);
    const carried = this.design.layouts[channel];
    const { layout } = ports[0];
    const isConverted = !isSameLayout(layout, carried);
    const word = isConverted ? declareWord(this.module, `${outside.prefix}packet`, layout) : data;
    if (isConverted && entering) convert(this.module, word, layout, data, carried);
    if (isConverted && !entering) convert(this.module, data, carried, word, layout);
    if (word) connectData(this.module, printer, ports, layout, word);
    return { ...outside, data };
  }

  /** A typed port has its type's layout. Behind it, packets of several types may share another. */
  private declareDrawnPort({ name, kind }: ModelNode, prefix: string): void {
    const { module } = this;
    const entering = kind === 'input';
    const behind = this.layoutBehind(name);
    const layout = this.instance.portTypes.get(name)?.layout ?? behind;
    const port = this.declarePort(prefix, layout, entering, name);
    this.ports.set(name, port);
    if (isSameLayout(layout, behind)) {
      this.behindPorts.set(name, port);
      return;
    }
    const data = declareWord(module, `${prefix}word`, behind);
    if (entering) convert(module, port.data, layout, data, behind);
    else convert(module, data, behind, port.data, layout);
    this.behindPorts.set(name, { ...port, data });
  }

  /** `node` is the plain node that the port belongs to, if that is in this module. */
  private declarePort(prefix: string, layout: Layout, entering: boolean, node?: string): ChannelSignals {
    const owner = node === undefined ? undefined : (this.instance.expanded.nodeSources.get(node)?.drawn.name ?? node);
    const port = (suffix: string, forward: boolean, width = 1, remark?: string, struct?: string): string => {
      const name = this.module.names.claim(prefix + suffix);
      this.module.port({ name, direction: forward === entering ? 'input' : 'output', width, struct, owner, remark });
      return name;
    };
    const own = node === undefined ? undefined : this.ends.get(`${node}.${entering ? 'o' : 'i'}`);
    const valid = port('valid', true, 1, own && `Channel ${own}`);
    const ready = port('ready', false);
    const struct = this.module.package?.structOf(layout);
    const remark = struct ? undefined : describeLayout(layout);
    const data = layout.width > 0 ? port('data', true, layout.width, remark, struct) : undefined;
    return { prefix, valid, ready, data };
  }

  private declareWord(prefix: string, channel: number): string | undefined {
    return declareWord(this.module, `${prefix}data`, this.design.layouts[channel]);
  }

  /** Below the top, a channel at one of the module's own ports uses that port's signals. */
  private readonly portAt = (end: string): ChannelSignals | undefined => {
    if (this.instance.path === '') return undefined;
    const { node } = parsePort(end);
    const part = this.instance.parts.get(node);
    return this.behindPorts.get(node) ?? (typeof part === 'number' ? this.lifted.get(part) : undefined);
  };

  private declareChannels(declareSingle: (name: string) => ChannelSignals): Map<string, ChannelSignals> {
    const channels = new Map<string, ChannelSignals>();
    for (const { name, from, to } of this.instance.module.channels) {
      const entry = this.portAt(from);
      const exit = this.portAt(to);
      if (entry && exit) this.join(entry, exit);
      channels.set(name, entry ?? exit ?? declareSingle(name));
    }
    return channels;
  }

  private declareChannel(name: string, prefix: string): ChannelSignals {
    const { module } = this;
    const [valid, ready] = ['valid', 'ready'].map((suffix) => module.names.claim(prefix + suffix));
    module.declare(`logic ${valid}, ${ready};`, prefix === `${name}_` ? undefined : `Channel ${name}`);
    for (const signal of [valid, ready]) module.watch(signal, 1);
    return { prefix, valid, ready, data: this.declareWord(prefix, mustGet(this.instance.channels, name)) };
  }
}
