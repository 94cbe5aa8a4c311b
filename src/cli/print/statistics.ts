// A run's statistics, for programs and for people.
import type { Latency } from '../../sim/statistics/histogram';
import { channelTotals, type Coverage, type RangeStatistics } from '../../sim/statistics/tally';
import { plural } from '../../model/names';
import { probeLines, probesJson } from './probes';
import { table } from './report';

/** With more pairs of a source and a sink than this, people get a row for each sink. */
const PAIRS_SHOWN = 40;

function mapValues<T>(record: Readonly<Record<string, T>>, change: (value: T) => object): object {
  return Object.fromEntries(Object.entries(record).map(([path, value]) => [path, change(value)]));
}

export function statisticsJson(statistics: RangeStatistics): object {
  const { queues, latency } = statistics;
  return {
    channels: channelTotals(statistics),
    queues: mapValues(queues, ({ mean, max, histogram }) => ({ mean, max, histogram })),
    latency,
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
