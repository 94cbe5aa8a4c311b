// The design document's section on one module: its diagram, and tables of its parts.
import type { Compilation } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import type { Item } from '../../drawing/copies';
import { rangeLines, titleOf } from '../../drawing/figure';
import { formatPackets } from '../../edit/packetLists';
import { sourceOfChannel, sourceOfNode } from '../../elaborate/expansion';
import { isConditional } from '../../elaborate/repeat';
import { appendTo } from '../../model/maps';
import { isMachine } from '../../model/machine';
import { parsePort, type Model, type ModelNode, type Module, type Packet } from '../../model/model';
import { plural } from '../../model/names';
import { timeUnit } from '../../model/time';
import { describeValues, uniteTypes, type PacketType } from '../../packets/type';
import { isPortNode, PRIMITIVES, propertiesOf } from '../../primitives/registry';
import { factsOf } from '../../sim/snapshot';
import { markup, type Markup } from '../../text/markup';
import { diagramElement } from '../svg/diagram';
import { machineSection, propertyTables, type StateDiagrams } from './machines';
import { tableOf, type Table } from './table';

function describeType(type: PacketType | undefined): string {
  if (!type) return 'unknown';
  if (type.empty) return 'nothing';
  const fields = type.fields.map((field) => `${field.name}${field.optional ? '?' : ''}: ${describeValues(field)}`);
  return fields.join(', ') || 'tokens';
}

function describeSetting(value: unknown): string {
  if (!Array.isArray(value)) return String(value);
  if (typeof value[0] === 'object') return formatPackets(value as Packet[]);
  return value.map((text) => text || '–').join(' | ');
}

function describeMaxWait(model: Model, maxWait?: number | string): string {
  if (maxWait === 0) return 'never stalls';
  return `waits at most ${maxWait} ${timeUnit(model)}${maxWait === 1 ? '' : 's'}`;
}

function describeUse(instances: number): string {
  const count = `${plural(instances, 'instance')}.`;
  return instances > 1 ? `${count} Packets are those of all together.` : count;
}

function describeSettings(node: ModelNode): string {
  const entries =
    node.kind === 'instance'
      ? Object.entries(node.args ?? {})
      : propertiesOf(node.kind).flatMap(([name]) => (node[name] === undefined ? [] : [[name, node[name]]]));
  // A machine's section has these.
  const brief = isMachine(node) ? entries.filter(([name]) => name !== 'rules' && name !== 'vars') : entries;
  return brief.map(([name, value]) => `${name}: ${describeSetting(value)}`).join('; ');
}

function describeName(item: Item): string {
  return [titleOf(item), ...rangeLines(item)].join(', ');
}

/** A channel of the network, and the member of a bundle that it is. */
interface Carrier {
  readonly index: number;
  readonly member?: string;
}

/** By drawn channel, and by the drawn node at either end: the channels that it stands for in all those instances. */
function carriersOf(instances: readonly Instance[]): Map<Item, Carrier[]> {
  const carriers = new Map<Item, Carrier[]>();
  for (const { module, expanded, channels } of instances) {
    const nodes = new Map(module.nodes.map((node) => [node.name, node]));
    for (const channel of module.channels) {
      const index = channels.get(channel.name);
      if (index === undefined) continue;
      const ends = [channel.from, channel.to].flatMap((end) => nodes.get(parsePort(end).node) ?? []);
      const sources = [sourceOfChannel(expanded, channel), ...ends.map((node) => sourceOfNode(expanded, node))];
      for (const { drawn, member } of sources) appendTo(carriers, drawn, { index, member: member?.drawnName });
    }
  }
  return carriers;
}

export function moduleSection(
  model: Model,
  module: Module,
  compilation: Compilation,
  instances: readonly Instance[],
  diagrams?: StateDiagrams,
): Markup {
  const { types } = compilation;
  const carriers = carriersOf(instances);
  const carried = (item: Item): string => {
    const byMember = new Map<string, PacketType[]>();
    for (const { member = '', index } of carriers.get(item) ?? []) if (types) appendTo(byMember, member, types[index]);
    if (byMember.size === 0)
      return types && instances.length > 0 && isConditional(item) ? 'left out' : describeType(undefined);
    return [...byMember]
      .map(([member, own]) => `${member && `${member} – `}${describeType(uniteTypes(own))}`)
      .join('; ');
  };
  const isTop = module.name === model.top;
  const ports = module.nodes.filter((node) => (isTop ? PRIMITIVES.get(node.kind)?.boundary : isPortNode(node)));
  const instance = instances.length === 1 ? instances[0].path : undefined;
  const capacities = instance === undefined ? undefined : factsOf(compilation, instance)?.capacities;
  const tables: Table[] = [
    {
      caption: 'Parameters',
      head: ['Name', isTop ? 'Value' : 'Default'],
      rows: Object.entries(module.params ?? {}).map(([name, value]) => [name, String(value)]),
    },
    {
      caption: 'Interface',
      head: ['Port', 'Direction', 'Packets'],
      rows: ports.map((node) => {
        const entering = PRIMITIVES.get(node.kind)?.boundary === 'source';
        return [describeName(node), entering ? 'in' : 'out', carried(node)];
      }),
    },
    {
      caption: 'Nodes',
      head: ['Name', 'Kind', 'Settings'],
      rows: module.nodes.map((node) => [
        describeName(node),
        node.kind === 'instance' ? `instance of ${node.module}` : node.kind,
        describeSettings(node),
      ]),
    },
    {
      caption: 'Channels',
      head: ['Name', 'From', 'To', 'Packets'],
      rows: module.channels.map((channel) => [describeName(channel), channel.from, channel.to, carried(channel)]),
    },
    {
      caption: 'Assertions',
      head: ['Channel', 'Must hold'],
      rows: module.channels.flatMap(({ name, assert = [] }) =>
        assert.map(({ maxWait, carries }) => [name, carries ?? describeMaxWait(model, maxWait)]),
      ),
    },
    ...propertyTables(module),
  ];
  const use = isTop ? 'The top module.' : describeUse(instances.length);
  return markup`<h2 id="module-${model.modules.indexOf(module)}">Module ${module.name}</h2>
<p>${use} ${module.description}</p>
<figure>${diagramElement(model, { module: module.name, instance, capacities })}</figure>
${tables.map(tableOf)}${module.nodes.filter(isMachine).map((node) => machineSection(node, diagrams?.get(node)))}`;
}
