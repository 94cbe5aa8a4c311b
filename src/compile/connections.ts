// Checks that each port of an expanded module has exactly one channel.
import { sourceOfNode, type ExpandedModule } from '../elaborate/expansion';
import { isIdentifier } from '../expr/tokens';
import { getOrCreate, mustGet } from '../model/maps';
import { parsePort, type Channel, type ModelNode } from '../model/model';
import { suggestion } from '../model/names';
import type { Ports } from '../primitives/definition';
import { interfaceOf, isPortNode, PRIMITIVES } from '../primitives/registry';
import { channelPlace, faultPlace, nodePlace, type ModulePlace } from './places';
import type { Problems } from './problems';

/** Looking for a similar name reads them all. */
const MAX_NODES_FOR_HINT = 2000;
const NO_PORTS: Ports = { inputs: [], outputs: [] };

type Side = 'inputs' | 'outputs';

/** Gives the channel at each port, by `node.port`, leaving out channels that cannot be right. */
export function connectPorts(expanded: ExpandedModule, scope: ModulePlace, problems: Problems): Map<string, Channel> {
  const { plain } = expanded;
  for (const name of Object.keys(plain.params ?? {})) {
    if (!isIdentifier(name)) problems.warning('bad-name', scope, `No expression can read a parameter named "${name}".`);
  }
  for (const fault of expanded.faults) problems.error(fault.code, faultPlace(scope, fault), fault.message);

  const connections = new Connections(expanded);
  // One faulty array of channels leaves many ports open, and they are no further mistakes.
  let explainsOpenPorts = !expanded.isWhole;
  for (const channel of plain.channels) {
    for (const fault of connections.add(channel)) {
      problems.error('bad-channel', channelPlace(scope, expanded, channel.name), fault);
      explainsOpenPorts ||= expanded.channelSources.has(channel.name);
    }
  }
  if (explainsOpenPorts) return connections.channels;

  for (const node of plain.nodes) {
    for (const port of connections.openPortsOf(node)) {
      const place = { ...nodePlace(scope, expanded, node.name), port, ...pinOf(expanded, node, port) };
      problems.error('open-port', place, `Port "${port}" of "${node.name}" has no channel.`);
    }
  }
  return connections.channels;
}

class Connections {
  readonly channels = new Map<string, Channel>();
  private readonly mentioned = new Set<string>();
  private readonly ports: ReadonlyMap<string, Ports>;
  /** Instances whose ports are not all known, because their module is missing or faulty. */
  private readonly uncertain: ReadonlySet<string>;

  constructor(private readonly expanded: ExpandedModule) {
    const { plain, children } = expanded;
    this.ports = new Map(plain.nodes.map((node) => [node.name, portsIn(expanded, node)]));
    const uncertain = plain.nodes.filter(({ kind, name }) => kind === 'instance' && !children.get(name)?.isWhole);
    this.uncertain = new Set(uncertain.map(({ name }) => name));
  }

  /** Connects the channel, or else gives what is wrong with its ends. */
  add(channel: Channel): string[] {
    const found = [this.endFault(channel.from, 'outputs'), this.endFault(channel.to, 'inputs')];
    const faults = found.filter((fault) => fault !== undefined);
    if (faults.length > 0) return faults;
    this.channels.set(channel.from, channel);
    this.channels.set(channel.to, channel);
    return [];
  }

  openPortsOf(node: ModelNode): string[] {
    const { inputs, outputs } = mustGet(this.ports, node.name);
    const child = this.expanded.children.get(node.name);
    const open = [...inputs, ...outputs].filter((port) => !this.mentioned.has(`${node.name}.${port}`));
    return child ? open.filter((port) => !optionalPortsOf(child).has(port)) : open;
  }

  private endFault(end: string, side: Side): string | undefined {
    const { node, port } = parsePort(end);
    const own = this.ports.get(node);
    this.mentioned.add(end);
    if (!own) {
      const hint = this.ports.size < MAX_NODES_FOR_HINT ? suggestion(node, this.ports.keys()) : '';
      return `There is no node "${node}".${hint}`;
    }
    const taken = this.channels.get(end);
    const remedy = side === 'inputs' ? 'merge' : 'fork';
    if (taken) return `Port ${end} already has the channel "${taken.name}". A port takes one; use a ${remedy}.`;
    if (own[side].includes(port) || this.uncertain.has(node)) return undefined;
    const has = own[side].length === 0 ? `It has no ${side}.` : `Its ${side} are ${own[side].join(', ')}.`;
    return `"${node}" has no ${side.slice(0, -1)} port "${port}". ${has}`;
  }
}

/** The ports of a plain node of that module. */
export function portsIn({ children }: ExpandedModule, node: ModelNode): Ports {
  const child = children.get(node.name);
  return child ? interfaceOf(child.plain) : (PRIMITIVES.get(node.kind)?.ports(node) ?? NO_PORTS);
}

const optionalPorts = new WeakMap<ExpandedModule, ReadonlySet<string>>();

export function optionalPortsOf(expanded: ExpandedModule): ReadonlySet<string> {
  return getOrCreate(optionalPorts, expanded, () => {
    const ports = expanded.plain.nodes.filter((node) => isPortNode(node) && node.optional === true);
    return new Set(ports.map(({ name }) => name));
  });
}

/** The one pin that stands for a port, if it stands for others too. */
function pinOf(expanded: ExpandedModule, node: ModelNode, port: string): { drawnPort?: string } {
  const source = sourceOfNode(expanded, node);
  if (source.member) return { drawnPort: source.drawn.kind === 'input' ? 'o' : 'i' };
  const inner = expanded.children.get(node.name)?.nodeSources.get(port);
  if (inner) return { drawnPort: inner.drawn.name };
  const side = portsIn(expanded, node).inputs.includes(port) ? 'inputs' : 'outputs';
  return typeof source.drawn[side] === 'string' ? { drawnPort: port.replace(/\d+$/, '') } : {};
}
