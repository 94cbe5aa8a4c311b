// The design document: one page with no script and nothing to fetch.
import { compile, type Compilation } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { describePlace } from '../../compile/problems';
import type { RangeStatistics } from '../../debug/statistics/tally';
import { formatPackets } from '../../edit/values';
import type { Model, ModelNode, Module, Packet } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { describeValues, uniteTypes, type PacketType } from '../../packets/type';
import { isPortNode, PRIMITIVES, propertiesOf } from '../../primitives/registry';
import { checkExpectations } from '../../sim/expectations';
import { factsOf } from '../../sim/snapshot';
import type { WaveTable } from '../../sim/waveTable';
import { Markup, markup } from '../markup';
import { diagramElement } from '../svg/diagram';
import { embedModel } from '../svg/embedded';
import { cycleWidthOf, wavesElement } from '../svg/waves';
import { STYLE } from './style';

export interface Table {
  readonly caption: string;
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface DocumentParts {
  readonly waves?: WaveTable;
  readonly statistics?: RangeStatistics;
  /** What analyses have found. */
  readonly findings?: readonly Table[];
}

/** Waves are cut into strips that a page can hold. */
const STRIP_WIDTH = 700;

function tableOf({ caption, head, rows }: Table): Markup | false {
  const line = (tag: string, cells: readonly string[]): Markup =>
    markup`<tr>${cells.map((cell) => markup`<${tag}>${cell}</${tag}>`)}</tr>\n`;
  return (
    rows.length > 0 &&
    markup`<table>${caption && markup`<caption>${caption}</caption>`}\n<thead>${line('th', head)}</thead>\n<tbody>${rows.map((row) => line('td', row))}</tbody></table>\n`
  );
}

function describeType(type: PacketType | undefined): string {
  if (!type || type.empty) return type ? 'nothing' : 'unknown';
  return (
    type.fields.map((field) => `${field.name}${field.optional ? '?' : ''}: ${describeValues(field)}`).join(', ') ||
    'tokens'
  );
}

function describeSettings(node: ModelNode): string {
  const shown = (value: unknown): string =>
    !Array.isArray(value)
      ? String(value)
      : typeof value[0] === 'object'
        ? formatPackets(value as Packet[])
        : value.map((text) => text || '–').join(' | ');
  const entries =
    node.kind === 'instance'
      ? Object.entries(node.args ?? {})
      : propertiesOf(node.kind).flatMap(([name]) => (node[name] === undefined ? [] : [[name, node[name]]]));
  return entries.map(([name, value]) => `${name}: ${shown(value)}`).join('; ');
}

function instancesOf({ network }: Compilation): Instance[] {
  const all = network ? [network.top] : [];
  for (const { parts } of all) for (const part of parts.values()) if (typeof part === 'object') all.push(part);
  return all;
}

function moduleSection(model: Model, module: Module, compilation: Compilation, instances: readonly Instance[]): Markup {
  const { types } = compilation;
  const carried = (name = ''): string => {
    const indices = instances.flatMap(({ channels }) => channels.get(name) ?? []);
    return describeType(types && indices.length > 0 ? uniteTypes(indices.map((index) => types[index])) : undefined);
  };
  const channelAt = new Map(
    module.channels.flatMap(
      ({ name, from, to }) =>
        [
          [from, name],
          [to, name],
        ] as const,
    ),
  );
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
        const entering = PRIMITIVES.get(kind)!.boundary === 'source';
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
        assert.map(({ maxWait, carries }) => [
          name,
          carries ?? (maxWait === 0 ? 'never stalls' : `waits at most ${maxWait} cycles`),
        ]),
      ),
    },
  ];
  const use = isTop
    ? 'The top module.'
    : `${plural(instances.length, 'instance')}.${instances.length > 1 ? ' Packets are those of all together.' : ''}`;
  return markup`<h2 id="module-${model.modules.indexOf(module)}">Module ${module.name}</h2>
<p>${use} ${module.description}</p>
<figure>${diagramElement(model, { module: module.name, capacities })}</figure>
${tables.map(tableOf)}`;
}

function waveStrips(table: WaveTable): Markup[] {
  const { from, cycles, rows } = table;
  const unit = cycleWidthOf(table);
  const size = Math.ceil(cycles / Math.ceil(cycles / Math.floor(STRIP_WIDTH / unit)));
  return Array.from({ length: Math.ceil(cycles / size) }, (_, k) => {
    const [start, end] = [k * size, Math.min(cycles, (k + 1) * size)];
    const cut = rows.map((row) => ({
      ...row,
      values: row.values.slice(start, end),
      packets: row.packets.slice(start, end),
    }));
    return markup`<figure>${wavesElement({ from: from + start, cycles: end - start, rows: cut }, unit)}</figure>\n`;
  });
}

function statisticsTables({ from, to, channels, queues, latency }: RangeStatistics): Table[] {
  const range = `in cycles ${grouped(from)} to ${grouped(to - 1)}`;
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  return [
    {
      caption: `Latency ${range}`,
      head: ['Source', 'Sink', 'Packets', 'Mean', '99%', 'Max'],
      rows: latency.pairs.map(({ source, sink, packets, mean, p99, max }) => [
        source,
        sink,
        grouped(packets),
        mean.toFixed(2),
        grouped(p99),
        grouped(max),
      ]),
    },
    {
      caption: `Queues ${range}`,
      head: ['Queue', 'Size', 'Mean', 'Max'],
      rows: Object.entries(queues).map(([path, { capacity, mean, max }]) => [
        path,
        grouped(capacity),
        mean.toFixed(2),
        grouped(max),
      ]),
    },
    {
      caption: `The top module's channels ${range}`,
      head: ['Channel', 'Transfers', 'Used', 'Stalled'],
      rows: Object.entries(channels).flatMap(([path, c]) =>
        path.includes('.') ? [] : [[path, grouped(c.transfers), percent(c.utilisation), percent(c.stallShare)]],
      ),
    },
  ];
}

export function writeDesignDocument(model: Model, { waves, statistics, findings = [] }: DocumentParts = {}): string {
  const compilation = compile(model);
  const instances = instancesOf(compilation);
  const modules = model.modules.toSorted((a, b) => Number(b.name === model.top) - Number(a.name === model.top));
  const title = model.title || model.top;
  const outcomes = model.expect?.length ? checkExpectations(model) : [];
  const results: Table[] = [
    {
      caption: 'Problems',
      head: ['Severity', 'Place', 'Cause'],
      rows: compilation.problems.map(({ severity, place, message }) => [severity, describePlace(place), message]),
    },
    {
      caption: 'Expectations',
      head: ['Expectation', 'Outcome'],
      rows: outcomes.map(({ about, failures }) => [
        about,
        failures.length === 0 ? 'holds' : `fails: ${failures.join(' ')}`,
      ]),
    },
    ...findings,
    ...(statistics && statistics.to > statistics.from ? statisticsTables(statistics) : []),
  ];
  const showsWaves = waves !== undefined && waves.rows.length > 0;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<h1>${title}</h1>
<p>${model.description}</p>
<nav>${modules.map((module) => markup`<a href="#module-${model.modules.indexOf(module)}">${module.name}</a> `)}${showsWaves && markup`<a href="#waves">Waves</a> `}<a href="#results">Results</a></nav>
${modules.map((module) =>
  moduleSection(
    model,
    module,
    compilation,
    instances.filter((instance) => instance.module.name === module.name),
  ),
)}
${showsWaves && markup`<h2 id="waves">Waves</h2>\n<p>Solid green is a transfer, dashed orange a stall, dotted blue ready and grey idle.</p>\n${waveStrips(waves)}`}
<h2 id="results">Results</h2>
<p>${plural(compilation.network?.nodes.length ?? 0, 'primitive')}, with ${plural(compilation.problems.length, 'problem')}.</p>
${results.map(tableOf)}
<div hidden>${embedModel(model)}</div>
</body>
</html>
`.text;
}
