// The ports and channels of one drawn module.
import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { pathWithin, prefixesOf } from '../../export/signals/prefixes';
import { mustGet } from '../../model/maps';
import { parsePort } from '../../model/model';
import { isPortNode } from '../../primitives/registry';
import {
  connectData,
  connectHandshakes,
  declareBoundary,
  endOf,
  type BoundaryPort,
  type ChannelSignals,
} from '../ports/boundary';
import type { ExpressionPrinter } from '../verilog/expressions';
import type { ModuleText } from '../verilog/moduleText';
import { describeLayout } from '../verilog/packetFields';

export class Wiring {
  /** By the name of a drawn port. */
  readonly ports = new Map<string, ChannelSignals>();
  /** By node: the signals of the sources and sinks that come up as ports, from here or from deeper down. */
  readonly lifted = new Map<number, ChannelSignals>();
  /** By drawn name. */
  readonly channels = new Map<string, ChannelSignals>();
  /** Only the top module has any. */
  readonly boundary: ReadonlyMap<number, readonly BoundaryPort[]> = new Map();
  /** The drawn channel's name, by the port at either end. */
  private readonly ends = new Map<string, string>();

  constructor(
    private readonly design: Design,
    private readonly instance: Instance,
    private readonly module: ModuleText,
    lifted: readonly number[],
  ) {
    for (const { name, from, to } of instance.module.channels) this.ends.set(from, name).set(to, name);
    const isTop = instance.path === '';
    const drawn = isTop ? [] : instance.module.nodes.filter(isPortNode);
    const pathOf = (node: number): string => pathWithin(design, instance, node);
    const { ports: prefixes, channels } = prefixesOf(design, instance, lifted);

    for (const { name, kind } of drawn) {
      const entering = kind === 'input';
      const channelName = mustGet(this.ends, `${name}.${entering ? 'o' : 'i'}`);
      const channel = mustGet(instance.channels, channelName);
      this.ports.set(name, this.declarePort(mustGet(prefixes, name), channel, entering, name));
    }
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
      this.lifted.set(node, isTop ? { prefix, valid, ready } : this.declarePort(prefix, channel, entering, owner));
    }
    this.declareChannels(channels);
  }

  /** The signals at a port of a node. */
  at(node: string, port: string): ChannelSignals {
    return mustGet(this.channels, mustGet(this.ends, `${node}.${port}`));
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
    if (data) connectData(this.module, printer, ports, this.design.layouts[channel], data);
    return { ...outside, data };
  }

  private declarePort(prefix: string, channel: number, entering: boolean, owner?: string): ChannelSignals {
    const layout = this.design.layouts[channel];
    const port = (suffix: string, forward: boolean, width = 1, remark?: string): string => {
      const name = this.module.names.claim(prefix + suffix);
      this.module.port({ name, direction: forward === entering ? 'input' : 'output', width, owner, remark });
      return name;
    };
    const own = owner === undefined ? undefined : this.ends.get(`${owner}.${entering ? 'o' : 'i'}`);
    const valid = port('valid', true, 1, own && `Channel ${own}`);
    const ready = port('ready', false);
    const data = layout.width > 0 ? port('data', true, layout.width, describeLayout(layout)) : undefined;
    return { prefix, valid, ready, data };
  }

  private declareWord(prefix: string, channel: number): string | undefined {
    const layout = this.design.layouts[channel];
    return layout.width > 0 ? this.module.signal(`${prefix}data`, layout.width, describeLayout(layout)) : undefined;
  }

  /** Below the top, a channel at one of the module's own ports uses that port's signals. */
  private declareChannels(prefixes: ReadonlyMap<string, string>): void {
    const { instance, module } = this;
    const portAt = (end: string): ChannelSignals | undefined => {
      if (instance.path === '') return undefined;
      const { node } = parsePort(end);
      const part = instance.parts.get(node);
      return this.ports.get(node) ?? (typeof part === 'number' ? this.lifted.get(part) : undefined);
    };

    module.section(['// Channels']);
    for (const { name, from, to } of instance.module.channels) {
      const entry = portAt(from);
      const exit = portAt(to);
      if (entry && exit) this.join(entry, exit);
      this.channels.set(name, entry ?? exit ?? this.declareChannel(name, mustGet(prefixes, name)));
    }
  }

  private declareChannel(name: string, prefix: string): ChannelSignals {
    const { module } = this;
    const [valid, ready] = ['valid', 'ready'].map((suffix) => module.names.claim(prefix + suffix));
    module.declare(`logic ${valid}, ${ready};`, prefix === `${name}_` ? undefined : `Channel ${name}`);
    for (const signal of [valid, ready]) module.watch(signal, 1);
    return { prefix, valid, ready, data: this.declareWord(prefix, mustGet(this.instance.channels, name)) };
  }
}
