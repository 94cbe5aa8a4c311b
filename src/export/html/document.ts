// The design document: one page with no script and nothing to fetch.
import { compile, type Compilation } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { describePlace, isError } from '../../compile/problems';
import { bindScenario } from '../../compile/scenario';
import type { RangeStatistics } from '../../sim/statistics/tally';
import { formatPackets } from '../../edit/values';
import type { Model, ModelNode, Module, Packet, Scenario } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { timeUnit, type TimeUnit } from '../../model/time';
import { describeValues, uniteTypes, type PacketType } from '../../packets/type';
import { isPortNode, PRIMITIVES, propertiesOf } from '../../primitives/registry';
import type { Outcome } from '../../sim/expectations';
import { factsOf } from '../../sim/snapshot';
import type { WaveTable } from '../../sim/waveTable';
import { Markup, markup } from '../../text/markup';
import { diagramElement } from '../svg/diagram';
import { embedModel } from '../../file/embedded';
import { testModel } from '../../services/expectations';
import { cycleWidthOf, wavesElement } from '../svg/waves';
import { assertionCheck, describeScenario, expectationCheck } from './checks';
import { STYLE } from './style';
import { tableOf, type Table } from './table';

export interface DocumentParts {
  readonly waves?: WaveTable;
  readonly statistics?: RangeStatistics;
  /** What analyses have found. */
  readonly findings?: readonly Table[];
  /** That of the waves and the statistics, if it is not the model's own. */
  readonly scenario?: Scenario;
  /** Of all the model's expectations. */
  readonly outcomes?: readonly Outcome[];
}

/** Waves are cut into strips that a page can hold. */
const STRIP_WIDTH = 700;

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
          carries ??
            (maxWait === 0 ? 'never stalls' : `waits at most ${maxWait} ${timeUnit(model)}${maxWait === 1 ? '' : 's'}`),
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

function waveStrips(table: WaveTable, unit: TimeUnit): Markup[] {
  const { from, cycles, rows } = table;
  const width = cycleWidthOf(table);
  const size = Math.ceil(cycles / Math.ceil(cycles / Math.floor(STRIP_WIDTH / width)));
  return Array.from({ length: Math.ceil(cycles / size) }, (_, k) => {
    const start = k * size;
    const end = Math.min(cycles, start + size);
    const cut = rows.map((row) => ({
      ...row,
      values: row.values.slice(start, end),
      packets: row.packets.slice(start, end),
      levels: row.levels && { ...row.levels, values: row.levels.values.slice(start, end) },
    }));
    const strip = { ...table, from: from + start, cycles: end - start, rows: cut };
    return markup`<figure>${wavesElement(strip, unit, width)}</figure>\n`;
  });
}

/** `end` is the first cycle after the run. */
function wavesSection(waves: WaveTable, end: number, unit: TimeUnit): Markup {
  const shown = `${unit}s ${grouped(waves.from)} to ${grouped(waves.from + waves.cycles - 1)}`;
  const extent =
    waves.cycles < end ? `These are only ${shown}, of a run of ${plural(end, unit)}.` : `These are ${shown}.`;
  return markup`<h2 id="waves">Waves</h2>
<p>${extent} Solid green is a transfer, dashed orange a stall, dotted blue ready and grey idle.</p>
${waveStrips(waves, unit)}`;
}

function statisticsTables({ from, to, channels, queues, latency }: RangeStatistics, unit: TimeUnit): Table[] {
  const range = `in ${unit}s ${grouped(from)} to ${grouped(to - 1)}`;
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

/** It runs the analyses that the model's expectations need. */
export async function writeCheckedDocument(model: Model, parts: DocumentParts = {}): Promise<string> {
  return writeDesignDocument(model, { ...parts, outcomes: await testModel(model) });
}

export function writeDesignDocument(model: Model, parts: DocumentParts = {}): string {
  const { waves, statistics, findings = [], scenario = model.scenario, outcomes } = parts;
  const unit = timeUnit(model);
  const compilation = compile(model);
  const instances = instancesOf(compilation);
  const modules = model.modules.toSorted((a, b) => Number(b.name === model.top) - Number(a.name === model.top));
  const title = model.title || model.top;
  const end = Math.max(statistics?.to ?? 0, waves ? waves.from + waves.cycles : 0);
  const misfits = compilation.network ? bindScenario(compilation.network, scenario).problems : [];
  const problems = [...compilation.problems, ...misfits];
  const assertions = assertionCheck(compilation, scenario, end);
  const expectations = expectationCheck(model, outcomes);
  const checks = [assertions, expectations].filter((check) => check !== undefined);
  const faults = [
    { count: problems.filter(isError).length, noun: 'error' },
    { count: assertions?.failures ?? 0, noun: 'failed assertion' },
    { count: expectations?.failures ?? 0, noun: 'failed expectation' },
  ].flatMap(({ count, noun }) => (count > 0 ? plural(count, noun) : []));
  const choices = describeScenario(model, scenario, end);
  const results: Table[] = [
    {
      caption: 'Problems',
      head: ['Severity', 'Place', 'Cause'],
      rows: problems.map(({ severity, place, message }) => [severity, describePlace(place), message]),
    },
    ...checks.map(({ table }) => table),
    ...findings,
    ...(statistics && statistics.to > statistics.from ? statisticsTables(statistics, unit) : []),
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
${faults.length > 0 && markup`<p class="faults">This design has ${faults.join(', ')}. See the <a href="#results">results</a>.</p>`}
<nav>${modules.map((module) => markup`<a href="#module-${model.modules.indexOf(module)}">${module.name}</a> `)}<a href="#scenario">Scenario</a> ${showsWaves && markup`<a href="#waves">Waves</a> `}<a href="#results">Results</a></nav>
${modules.map((module) =>
  moduleSection(
    model,
    module,
    compilation,
    instances.filter((instance) => instance.module.name === module.name),
  ),
)}
<h2 id="scenario">Scenario</h2>
<p>${choices.summary}</p>
${tableOf(choices.table)}
${showsWaves && wavesSection(waves, end, unit)}
<h2 id="results">Results</h2>
<p>${plural(compilation.network?.nodes.length ?? 0, 'primitive')}, with ${plural(problems.length, 'problem')}. ${checks.map(({ summary }) => summary).join(' ')}</p>
${results.map(tableOf)}
<div hidden>${embedModel(model)}</div>
</body>
</html>
`.text;
}
