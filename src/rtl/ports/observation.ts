// Outputs that show the packets which never reach a port. Without them nothing would compare those packets, and
// synthesis would remove the logic that carries them.
import type { Design } from '../../compile/compile';
import type { Instance, Network, NetworkNode } from '../../compile/network';
import type { ExpandedModule } from '../../elaborate/expansion';
import { claimPrefixesIn, pathWithin } from '../../export/signals/prefixes';
import { stronglyConnected } from '../../graph/components';
import { appendTo, mustGet } from '../../model/maps';
import { readerOf, writerOf } from '../../compile/channelEnds';
import { machine } from '../../primitives/machine/machine';
import { configOf, isKind } from '../../primitives/nodes';
import { legalIdentifier, Namespace } from '../../text/identifiers';
import { isConversion } from '../arrays/conversions';
import type { ExpressionPrinter } from '../verilog/expressions';
import type { ModuleText } from '../verilog/moduleText';
import { describeLayout } from '../verilog/packetFields';
import { connectData, connectHandshakes, declareBoundary, type BoundaryPort, type ChannelSignals } from './boundary';

/**
 * The channels that get observation ports: the input of each sink that stays inside, each input whose packets a machine
 * never sends on, and the widest channel of each loop that nothing leaves. So every channel leads to some port.
 */
export function observedChannels({ network, layouts }: Design, isLifted: (node: number) => boolean): Set<number> {
  const isTiedOff = (channel: number): boolean => network.nodes[readerOf(network, channel)].isTieOff === true;
  const onward = (channel: number): readonly number[] => channelsAfter(network, channel);
  const observed = new Set<number>();
  for (const component of stronglyConnected(network.channels.keys(), onward)) {
    const members = new Set(component);
    const next = component.flatMap(onward);
    // Nothing leaves by an open port, so a loop with no other way out is closed too.
    const isLoop = next.some((channel) => members.has(channel));
    if (next.some((channel) => !members.has(channel) && !(isLoop && isTiedOff(channel)))) continue;
    const [widest] = component
      .filter((channel) => isDrawn(network.nodes[readerOf(network, channel)]))
      .toSorted((a, b) => layouts[b].width - layouts[a].width || a - b);
    const reader = readerOf(network, widest);
    // What comes straight from a port to a machine has passed no logic.
    const isFromPort = isKind(network.nodes[reader], machine) && isLifted(writerOf(network, widest));
    if (!isLifted(reader) && !isTiedOff(widest) && !isFromPort) observed.add(widest);
  }
  return network.version === 1 ? observed : inEveryInstance(network, observed, isLifted);
}

const isDrawn = (node: NetworkNode): boolean => !isConversion(node) && node.owner === undefined;

/** Where the packets of a channel go next. A machine sends on only the packet of the rule that fires. */
function channelsAfter(network: Network, channel: number): readonly number[] {
  const node = network.nodes[readerOf(network, channel)];
  const rules = configOf(node, machine)?.rules;
  if (!rules) return node.outputs;
  const sends = rules.filter(({ reads }) => node.inputs[reads[0]] === channel).flatMap((rule) => rule.sends);
  return sends.filter(({ rewrite }) => !rewrite.dropAll).map(({ output }) => node.outputs[output]);
}

/** Gives the same ports to all instances of a typed module, so that they can be one RTL module. */
function inEveryInstance(network: Network, observed: Set<number>, isLifted: (node: number) => boolean): Set<number> {
  const byShape = new Map<ExpandedModule, Instance[]>();
  for (const instance of allInstances(network))
    if (instance.portTypes.size > 0) appendTo(byShape, instance.expanded, instance);
  for (const instances of byShape.values()) {
    const nodes = instances.map(primitivesIn);
    for (const position of nodes[0].keys()) {
      const twins = nodes.map((own) => own[position]);
      const inputs = twins.filter((twin) => !isLifted(twin)).map((twin) => network.nodes[twin].inputs);
      for (const input of network.nodes[twins[0]].inputs.keys()) {
        const channels = inputs.map((own) => own[input]);
        if (channels.some((channel) => observed.has(channel))) for (const channel of channels) observed.add(channel);
      }
    }
  }
  return observed;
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

/** An observed channel is named after the node that reads it, and after the port too if that has several. */
function nameWithin(design: Design, instance: Instance, channel: number): string {
  const reader = readerOf(design.network, channel);
  const { inputs, ports } = design.network.nodes[reader];
  const path = pathWithin(design, instance, reader);
  return inputs.length > 1 ? `${path}.${ports.inputs[inputs.indexOf(channel)]}` : path;
}

/** The observation ports of one drawn module and below it. They are declared last, so that no other port depends on them. */
export class ObservationPorts {
  /** By channel, below the top: the module's own ports. */
  readonly signals = new Map<number, ChannelSignals>();
  /** By channel. Only the top module has any. */
  readonly boundary: ReadonlyMap<number, readonly BoundaryPort[]> = new Map();
  private readonly prefixes: ReadonlyMap<number, string>;

  constructor(
    private readonly design: Design,
    instance: Instance,
    private readonly module: ModuleText,
    readonly channels: readonly number[],
  ) {
    const pathOf = (channel: number): string => nameWithin(design, instance, channel);
    const byPath = claimPrefixesIn(design, new Namespace(), channels.map(pathOf));
    this.prefixes = new Map(channels.map((channel) => [channel, mustGet(byPath, pathOf(channel))]));
    if (instance.path === '') this.boundary = declareBoundary(design, module, this.prefixes, true);
    else for (const channel of channels) this.signals.set(channel, this.declarePorts(channel));
  }

  /** Gives the signals to drive with those of the observed channel. `resetOf` gives the reset of a channel's domain. */
  connect(printer: ExpressionPrinter, channel: number, resetOf: (channel: number) => string): ChannelSignals {
    const { module } = this;
    const ports = this.boundary.get(channel);
    if (!ports) return mustGet(this.signals, channel);
    const prefix = this.prefixOf(channel);
    const handshakes = connectHandshakes(module, ports, prefix, resetOf);
    const layout = this.design.layouts[channel];
    if (layout.width === 0) return handshakes;
    const data = module.signal(`${prefix}data`, layout.width, describeLayout(layout));
    connectData(module, printer, ports, layout, data);
    return { ...handshakes, data };
  }

  private prefixOf(channel: number): string {
    return legalIdentifier(`obs_${this.prefixes.get(channel)}`);
  }

  private declarePorts(channel: number): ChannelSignals {
    const { module } = this;
    const prefix = this.prefixOf(channel);
    const layout = this.design.layouts[channel];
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
