// A run's statistics, for programs and for people.
import type { Latency } from '../../sim/statistics/histogram';
import { gridOf, matrixOfRun } from '../../sim/statistics/matrix';
import { channelTotals, type Coverage, type RangeStatistics } from '../../sim/statistics/tally';
import { plural } from '../../model/names';
import { probeLines, probesJson } from './probes';
import { table } from './report';

/** With more pairs of a source and a sink than this, people get a row for each sink. */
const PAIRS_SHOWN = 40;
/** They also get a matrix then, if it has no more columns than this. */
const COLUMNS_SHOWN = 16;
/** Thousands of terminals that each have one partner would make a huge and empty matrix. */
const MAX_CELLS = 1024 ** 2;

function mapValues<T>(record: Readonly<Record<string, T>>, change: (value: T) => object): object {
  return Object.fromEntries(Object.entries(record).map(([path, value]) => [path, change(value)]));
}

function matrixJson(statistics: RangeStatistics): object {
  const matrix = matrixOfRun(statistics);
  const { sources, destinations, cells } = matrix;
  if (cells.length < 2 || sources.length * destinations.length > MAX_CELLS) return {};
  return { matrix: { sources, destinations, latency: gridOf(matrix, 'latency'), rate: gridOf(matrix, 'rate') } };
}

function matrixLines(statistics: RangeStatistics): string[] {
  const matrix = matrixOfRun(statistics);
  const { sources, destinations, cells, unit } = matrix;
  if (cells.length <= PAIRS_SHOWN || destinations.length > COLUMNS_SHOWN) return [];
  const lines = (title: string, figure: 'latency' | 'rate', digits: number): string[] =>
    table(
      [title, ...destinations],
      gridOf(matrix, figure).map((row, k) => [sources[k], ...row.map((value) => value?.toFixed(digits) ?? '-')]),
    );
  return [...lines('Latency to', 'latency', 1), ...lines(`Per ${unit} to`, 'rate', 3)];
}

export function statisticsJson(statistics: RangeStatistics): object {
  const { queues, latency } = statistics;
  return {
    channels: channelTotals(statistics),
    queues: mapValues(queues, ({ mean, max, histogram }) => ({ mean, max, histogram })),
    latency,
    ...matrixJson(statistics),
    ...probesJson(statistics),
  };
}

export function statisticsLines(statistics: RangeStatistics): string[] {
  const { channels, queues, latency, unit } = statistics;
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const latencies: [string, Latency][] =
    latency.pairs.length > PAIRS_SHOWN
      ? Object.entries(latency.sinks).map(([sink, figures]) => [`any → ${sink}`, figures])
      : latency.pairs.map((pair) => [`${pair.source} → ${pair.sink}`, pair]);
  if (latencies.length > 1 && latency.all) latencies.push(['all', latency.all]);
  return [
    ...table(
      ['Channel', 'Transfers', 'Stalls', 'Idle', 'Used', 'Stalled'],
      Object.entries(channels).map(([path, c]) => [
        path,
        c.transfers,
        c.stalls,
        c.idle,
        percent(c.utilisation),
        percent(c.stallShare),
      ]),
    ),
    ...table(
      ['Queue', 'Mean', 'Max'],
      Object.entries(queues).map(([path, { mean, max }]) => [path, mean.toFixed(2), max]),
    ),
    ...table(
      [unit === 'tick' ? 'Latency in ticks' : 'Latency', 'Packets', 'Mean', 'Min', '50%', '90%', '99%', 'Max'],
      latencies.map(([name, { packets, mean, min, p50, p90, p99, max }]) => [
        name,
        packets,
        mean.toFixed(2),
        min,
        p50,
        p90,
        p99,
        max,
      ]),
    ),
    ...matrixLines(statistics),
    ...probeLines(statistics),
  ];
}

export function coverageLines({ neverTransferred, neverStalled, neverFired, neverEntered }: Coverage): string[] {
  const section = (what: string, paths: readonly string[], noun = 'channel'): string[] => [
    '',
    `${plural(paths.length, noun)} never ${what}${paths.length > 0 ? ':' : '.'}`,
    ...paths.map((path) => `  ${path}`),
  ];
  const ofMachines = (what: string, parts: Coverage['neverFired'], noun: string): string[] =>
    parts
      ? section(
          what,
          parts.map(({ machine, name }) => `${machine}: ${noun} ${name}`),
          noun,
        )
      : [];
  return [
    ...section('transferred', neverTransferred),
    ...section('stalled', neverStalled),
    ...ofMachines('fired', neverFired, 'rule'),
    ...ofMachines('entered', neverEntered, 'state'),
  ];
}
