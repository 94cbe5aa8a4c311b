// A run's statistics as a CSV file.
import type { Latency } from '../sim/statistics/histogram';
import type { ProbeStatistics } from '../sim/statistics/probes';
import type { RangeStatistics } from '../sim/statistics/tally';
import { csvText, type Cell } from './csv';

const CHANNEL = ['transfers', 'stalls', 'idle', 'utilisation', 'stallShare'] as const;
const LATENCY = ['packets', 'mean', 'min', 'p50', 'p90', 'p99', 'max'] as const;
const RANGE = ['first', 'last', 'unit'] as const;
const COLUMNS = ['kind', 'name', 'source', ...CHANNEL, 'capacity', ...LATENCY, 'cycles', ...RANGE] as const;

/** Only a model with probes has these. */
const PROBE = ['opened', 'throughput', 'bandwidth', 'openMean', 'openMax', 'openNow', 'slowest', 'failures'] as const;

type Row = Partial<Record<(typeof COLUMNS | typeof PROBE)[number], Cell>>;

/** A row for the probe, and one for each latency that it has seen. */
function probeRows(name: string, probe: ProbeStatistics, cycles: number): Row[] {
  const { count, opened, transfers, throughput, bandwidth, open, latency, slowest, failures, histogram } = probe;
  const counts = { packets: count, opened, transfers, throughput, bandwidth, failures };
  const levels = { openMean: open.mean, openMax: open.max, openNow: open.now };
  return [
    { kind: 'probe', name, ...latency, ...counts, ...levels, slowest: slowest?.start, cycles },
    ...histogram.map(([time, packets]) => ({ kind: 'transactions', name, packets, cycles: time })),
  ];
}

/** One table, with a row for each channel, each queue, each occupancy that a queue has had, each latency and each probe. Each names the range. */
export function statisticsCsv({ channels, queues, latency, probes, from, to, unit }: RangeStatistics): string {
  const cycles = to - from;
  const latencyRow = (name: string | undefined, figures: Latency): Row => ({ kind: 'latency', name, ...figures });
  const rows: Row[] = [
    ...Object.entries(channels).map(([name, counts]) => ({ kind: 'channel', name, ...counts, cycles })),
    ...Object.entries(queues).map(([name, { capacity, mean, max }]) => ({
      kind: 'queue',
      name,
      capacity,
      mean,
      max,
      cycles,
    })),
    ...Object.entries(queues).flatMap(([name, { histogram }]) =>
      histogram.flatMap((count, packets) => (count > 0 ? [{ kind: 'occupancy', name, packets, cycles: count }] : [])),
    ),
    ...(latency.all ? [latencyRow(undefined, latency.all)] : []),
    ...Object.entries(latency.sinks).map(([sink, figures]) => latencyRow(sink, figures)),
    ...latency.pairs.map((pair) => latencyRow(pair.sink, pair)),
    ...Object.entries(probes).flatMap(([name, probe]) => probeRows(name, probe, cycles)),
  ];
  const range: Row = cycles > 0 ? { first: from, last: to - 1, unit } : { unit };
  const columns = Object.keys(probes).length > 0 ? [...COLUMNS, ...PROBE] : COLUMNS;
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column] ?? range[column]))];
  // Without the byte-order mark, Excel misreads names in other scripts.
  return `\ufeff${csvText(lines)}`;
}
