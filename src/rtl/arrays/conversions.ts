// Where packets of several types share a channel, its layout is none of theirs, and it would reach into the modules at
// its ends. A node that copies each packet, put at the typed port, keeps a module's inside free of its neighbours.
import type { Design } from '../../compile/compile';
import type { Instance, Network, NetworkChannel, NetworkNode, TypedPort } from '../../compile/network';
import { pathOf } from '../../compile/problems';
import type { Assignment } from '../../expr/ast';
import { getOrCreate, mustGet } from '../../model/maps';
import { joinPath, parsePort, type Channel, type Module } from '../../model/model';
import type { BoundType } from '../../packets/declared';
import { IN_AND_OUT } from '../../primitives/definition';
import { func } from '../../primitives/function';
import { PRIMITIVES } from '../../primitives/registry';

/** Like a tie-off, it has the place of a port node and is no instance's part. */
export function isConversion({ config }: NetworkNode): boolean {
  return config !== undefined && 'isConversion' in config;
}

/** The path of the instance around the one at `path`, and the name that it has for that one. */
export function splitPath(path: string): { outer: string; name: string } {
  const dot = path.lastIndexOf('.');
  return { outer: path.slice(0, Math.max(dot, 0)), name: path.slice(dot + 1) };
}

/** The design with a conversion at each of the `ports` that joins two drawn channels. Its layouts are yet to be assigned. */
export function withConversions(design: Design, ports: readonly TypedPort[]): Design {
  const cutter = new Cutter(design.network);
  const types = [...design.types];
  for (const port of ports) if (cutter.cutAt(port)) types.push(design.types[port.channel]);
  return { ...design, network: cutter.finish(), types };
}

/** One drawn channel in one instance. */
interface Segment {
  readonly instance: Instance;
  readonly drawn: Channel;
}

function conversionOf({ fields }: BoundType): Pick<NetworkNode, 'primitive' | 'config' | 'flows' | 'ports'> {
  // A rewrite that changes nothing would share its layout between both sides, so this one assigns a field to itself.
  const assignments = fields
    .slice(0, 1)
    .map(({ name }): Assignment => ({ field: name, value: { op: 'name', name, start: 0, end: 0 } }));
  const apply = {
    text: '',
    paramReads: [],
    dropAll: fields.length === 0,
    drops: [],
    assignments,
    origin: { property: 'type' },
  };
  const primitive = mustGet(PRIMITIVES, func.kind);
  const config = { apply, logicDelay: 0, isConversion: true };
  return { primitive, config, flows: primitive.flows(config), ports: IN_AND_OUT };
}

/** Works on a copy of the network. */
class Cutter {
  private readonly nodes: NetworkNode[];
  private readonly channels: NetworkChannel[];
  private readonly channelsByPath: Map<string, number>;
  /** By path. */
  private readonly instances = new Map<string, Instance>();
  private readonly ends = new Map<Module, Map<string, Channel>>();

  constructor(private readonly network: Network) {
    this.nodes = [...network.nodes];
    this.channels = network.channels.map((channel) => ({ ...channel }));
    this.channelsByPath = new Map(network.channelsByPath);
    this.copy(network.top);
  }

  /** False for an open port, and for one that is not the port of an inner module. */
  cutAt({ place, type }: TypedPort): boolean {
    const { instance: path = '', node: port = '' } = place;
    const instance = mustGet(this.instances, path);
    if (path === '' || !instance.portTypes.has(port)) return false;
    const outside = this.outside(instance, port);
    if (!outside) return false;
    const first = this.segmentAt(instance, `${port}.o`) ?? outside;
    const before = mustGet(first.instance.channels, first.drawn.name);
    const after = this.splitOff(first, before);
    const { clock } = this.channels[before];
    this.channels[before].to = this.nodes.length;
    this.channels[after].from = this.nodes.length;
    const own = { path: pathOf(place), place: { ...place, node: port }, inputs: [before], outputs: [after], clock };
    this.nodes.push({ ...conversionOf(type), ...own });
    return true;
  }

  finish(): Network {
    const { network, nodes, channels, channelsByPath } = this;
    const assertions = network.assertions.map((assertion) => ({
      ...assertion,
      channel: channelsByPath.get(pathOf(assertion.place)) ?? assertion.channel,
    }));
    const typedPorts = network.typedPorts.map((port) => {
      const instance = mustGet(this.instances, port.place.instance ?? '');
      const inside =
        this.segmentAt(instance, `${port.place.node}.o`) ?? this.segmentAt(instance, `${port.place.node}.i`);
      return inside ? { ...port, channel: mustGet(instance.channels, inside.drawn.name) } : port;
    });
    return { ...network, nodes, channels, channelsByPath, assertions, typedPorts, top: mustGet(this.instances, '') };
  }

  private copy(instance: Instance): Instance {
    const parts = [...instance.parts].map(
      ([name, part]) => [name, typeof part === 'object' ? this.copy(part) : part] as const,
    );
    const copy = { ...instance, parts: new Map(parts), channels: new Map(instance.channels) };
    this.instances.set(instance.path, copy);
    return copy;
  }

  /** Makes a new channel of the part of `channel` from `first` on, and gives its index. */
  private splitOff(first: Segment, channel: number): number {
    const index = this.channels.length;
    const moved = new Set<string>();
    let segment: Segment | undefined = first;
    while (segment?.instance.channels.get(segment.drawn.name) === channel) {
      const path = joinPath(segment.instance.path, segment.drawn.name);
      segment.instance.channels.set(segment.drawn.name, index);
      this.channelsByPath.set(path, index);
      moved.add(path);
      segment = this.next(segment);
    }
    const whole = this.channels[channel];
    this.channels[channel] = { ...whole, places: whole.places.filter((place) => !moved.has(pathOf(place))) };
    this.channels.push({ ...whole, places: whole.places.filter((place) => moved.has(pathOf(place))) });
    if (whole.to !== undefined) {
      const reader = this.nodes[whole.to];
      this.nodes[whole.to] = { ...reader, inputs: reader.inputs.map((input) => (input === channel ? index : input)) };
    }
    return index;
  }

  private next({ instance, drawn }: Segment): Segment | undefined {
    const { node, port } = parsePort(drawn.to);
    const part = instance.parts.get(node);
    if (typeof part === 'object') return this.segmentAt(part, `${port}.o`);
    return part === undefined ? this.outside(instance, node) : undefined;
  }

  private outside({ path }: Instance, port: string): Segment | undefined {
    const { outer, name } = splitPath(path);
    return this.segmentAt(mustGet(this.instances, outer), `${name}.${port}`);
  }

  private segmentAt(instance: Instance, end: string): Segment | undefined {
    const { module } = instance;
    const byEnd = getOrCreate(
      this.ends,
      module,
      () =>
        new Map(
          module.channels.flatMap((one) => [
            [one.from, one],
            [one.to, one],
          ]),
        ),
    );
    const drawn = byEnd.get(end);
    return drawn && { instance, drawn };
  }
}
