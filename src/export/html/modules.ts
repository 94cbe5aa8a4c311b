// The design document's section on one module: its diagram, and tables of its parts.
import type { Compilation } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { formatPackets } from '../../edit/values';
import type { Model, ModelNode, Module, Packet } from '../../model/model';
import { plural } from '../../model/names';
import { timeUnit } from '../../model/time';
import { describeValues, uniteTypes, type PacketType } from '../../packets/type';
import { isPortNode, PRIMITIVES, propertiesOf } from '../../primitives/registry';
import { factsOf } from '../../sim/snapshot';
import { markup, type Markup } from '../../text/markup';
import { diagramElement } from '../svg/diagram';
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
  return entries.map(([name, value]) => `${name}: ${describeSetting(value)}`).join('; ');
}

export function moduleSection(
  model: Model,
  module: Module,
  compilation: Compilation,
  instances: readonly Instance[],
): Markup {
  const { types } = compilation;
  const carried = (name = ''): string => {
    const indices = instances.flatMap(({ channels }) => channels.get(name) ?? []);
    return describeType(types && indices.length > 0 ? uniteTypes(indices.map((index) => types[index])) : undefined);
  };
  const channelAt = new Map<string, string>();
  for (const { name, from, to } of module.channels) {
    channelAt.set(from, name);
    channelAt.set(to, name);
  }
  const isTop = module.name === model.top;
  const ports = module.nodes.filter((node) => (isTop ? PRIMITIVES.get(node.kind)?.boundary : isPortNode(node)));
  const capacities = instances.length === 1 ? factsOf(compilation, instances[0].path)?.capacities : undefined;
  const tables: Table[] = [
    {
      caption: 'Parameters',
      head: ['Name', isTop ? 'Value' : 'Default'],
      rows: Object.entries(module.params ?? {}).map(([name, value]) => [name, String(value)]),
    },
    {
      caption: 'Interface',
      head: ['Port', 'Direction', 'Packets'],
      rows: ports.map(({ name, kind }) => {
        const entering = PRIMITIVES.get(kind)?.boundary === 'source';
        return [name, entering ? 'in' : 'out', carried(channelAt.get(`${name}.${entering ? 'o' : 'i'}`))];
      }),
    },
    {
      caption: 'Nodes',
      head: ['Name', 'Kind', 'Settings'],
      rows: module.nodes.map((node) => [
        node.name,
        node.kind === 'instance' ? `instance of ${node.module}` : node.kind,
        describeSettings(node),
      ]),
    },
    {
      caption: 'Channels',
      head: ['Name', 'From', 'To', 'Packets'],
      rows: module.channels.map(({ name, from, to }) => [name, from, to, carried(name)]),
    },
    {
      caption: 'Assertions',
      head: ['Channel', 'Must hold'],
      rows: module.channels.flatMap(({ name, assert = [] }) =>
        assert.map(({ maxWait, carries }) => [name, carries ?? describeMaxWait(model, maxWait)]),
      ),
    },
  ];
  const use = isTop ? 'The top module.' : describeUse(instances.length);
  return markup`<h2 id="module-${model.modules.indexOf(module)}">Module ${module.name}</h2>
<p>${use} ${module.description}</p>
<figure>${diagramElement(model, { module: module.name, capacities })}</figure>
${tables.map(tableOf)}`;
}
