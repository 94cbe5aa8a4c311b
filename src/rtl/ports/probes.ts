// Outputs that show the packets which never reach a port. Without them nothing would compare those packets, and
// synthesis would remove the logic that carries them.
import type { Design } from '../../compile/compile';
import type { Instance, Network } from '../../compile/network';
import type { ExpandedModule } from '../../elaborate/expansion';
import { claimPrefixesIn, pathWithin } from '../../export/signals/prefixes';
import { stronglyConnected } from '../../graph/components';
import { appendTo, mustGet } from '../../model/maps';
import { readerOf } from '../../compile/channelEnds';
import { legalIdentifier, Namespace } from '../../text/identifiers';
import { isConversion } from '../arrays/conversions';
import type { ExpressionPrinter } from '../verilog/expressions';
import type { ModuleText } from '../verilog/moduleText';
import { describeLayout } from '../verilog/packetFields';
import { connectData, connectHandshakes, declareBoundary, type BoundaryPort, type ChannelSignals } from './boundary';

/**
 * By the node that reads it: each channel that gets a probe. That is the input of each sink that stays inside, and the
 * widest channel of each loop that nothing leaves. So every channel leads to a port or to a probe.
 */
export function probedChannels({ network, layouts }: Design, isLifted: (node: number) => boolean): Map<number, number> {
  const isTiedOff = (channel: number): boolean => network.nodes[readerOf(network, channel)].isTieOff === true;
  const onward = (channel: number): readonly number[] => network.nodes[readerOf(network, channel)].outputs;
  const probed = new Map<number, number>();
  for (const component of stronglyConnected(network.channels.keys(), onward)) {
    const members = new Set(component);
    const next = component.flatMap(onward);
    // Nothing leaves by an open port, so a loop with no other way out is closed too.
    const isLoop = next.some((channel) => members.has(channel));
    if (next.some((channel) => !members.has(channel) && !(isLoop && isTiedOff(channel)))) continue;
    const [widest] = component
      .filter((channel) => !isConversion(network.nodes[readerOf(network, channel)]))
      .toSorted((a, b) => layouts[b].width - layouts[a].width || a - b);
    const reader = readerOf(network, widest);
    if (!isLifted(reader) && !isTiedOff(widest)) probed.set(reader, widest);
  }
  return network.version === 1 ? probed : inEveryInstance(network, probed, isLifted);
}

/** Gives the same probes to all instances of a typed module, so that they can be one RTL module. */
function inEveryInstance(
  network: Network,
  probed: Map<number, number>,
  isLifted: (node: number) => boolean,
): Map<number, number> {
  const byShape = new Map<ExpandedModule, Instance[]>();
  for (const instance of allInstances(network))
    if (instance.portTypes.size > 0) appendTo(byShape, instance.expanded, instance);
  for (const instances of byShape.values()) {
    const nodes = instances.map(primitivesIn);
    for (const position of nodes[0].keys()) {
      const twins = nodes.map((own) => own[position]);
      const first = twins.find((node) => probed.has(node));
      if (first === undefined) continue;
      const input = network.nodes[first].inputs.indexOf(mustGet(probed, first));
      for (const node of twins.filter((twin) => !probed.has(twin) && !isLifted(twin)))
        probed.set(node, network.nodes[node].inputs[input]);
    }
  }
  return probed;
}

export function allInstances({ top }: Network): Instance[] {
  const all = [top];
  for (const { parts } of all) for (const part of parts.values()) if (typeof part === 'object') all.push(part);
  return all;
}

/** In the same order for all instances of one shape. */
function primitivesIn({ parts }: Instance): number[] {
  return [...parts.values()].flatMap((part) => (typeof part === 'object' ? primitivesIn(part) : part));
}

/** The probes in one drawn module and below it. They are declared last, so that no other port depends on them. */
export class Probes {
  /** By node, below the top: the module's own ports. */
  readonly signals = new Map<number, ChannelSignals>();
  /** By node. Only the top module has any. */
  readonly boundary: ReadonlyMap<number, readonly BoundaryPort[]> = new Map();
  private readonly prefixes: ReadonlyMap<number, string>;

  /** `channels` has the probed channels by the nodes that read them. */
  constructor(
    private readonly design: Design,
    instance: Instance,
    private readonly module: ModuleText,
    readonly channels: ReadonlyMap<number, number>,
  ) {
    const nodes = [...channels.keys()];
    const pathOf = (node: number): string => pathWithin(design, instance, node);
    const byPath = claimPrefixesIn(design, new Namespace(), nodes.map(pathOf));
    this.prefixes = new Map(nodes.map((node) => [node, mustGet(byPath, pathOf(node))]));
    if (instance.path === '') this.boundary = declareBoundary(design, module, this.prefixes, channels);
    else for (const node of nodes) this.signals.set(node, this.declarePorts(node));
  }

  /** Gives the signals to drive with those of the probed channel. `resetOf` gives the reset of a channel's domain. */
  connect(printer: ExpressionPrinter, node: number, resetOf: (channel: number) => string): ChannelSignals {
    const { module } = this;
    const ports = this.boundary.get(node);
    if (!ports) return mustGet(this.signals, node);
    const prefix = this.prefixOf(node);
    const handshakes = connectHandshakes(module, ports, prefix, resetOf);
    const layout = this.design.layouts[ports[0].channel];
    if (layout.width === 0) return handshakes;
    const data = module.signal(`${prefix}data`, layout.width, describeLayout(layout));
    connectData(module, printer, ports, layout, data);
    return { ...handshakes, data };
  }

  private prefixOf(node: number): string {
    return legalIdentifier(`probe_${this.prefixes.get(node)}`);
  }

  private declarePorts(node: number): ChannelSignals {
    const { module } = this;
    const prefix = this.prefixOf(node);
    const layout = this.design.layouts[mustGet(this.channels, node)];
    const output = (suffix: string, width = 1, remark?: string): string => {
      const name = module.names.claim(prefix + suffix);
      module.port({ name, direction: 'output', width, remark });
      return name;
    };
    return {
      prefix,
      valid: output('valid'),
      ready: output('ready'),
      data: layout.width > 0 ? output('data', layout.width, describeLayout(layout)) : undefined,
    };
  }
}
