// A run's statistics as a CSV file.
import type { Latency } from '../sim/statistics/latency';
import type { RangeStatistics } from '../sim/statistics/tally';
import { csvText, type Cell } from './csv';

const CHANNEL = ['transfers', 'stalls', 'idle', 'utilisation', 'stallShare'] as const;
const LATENCY = ['packets', 'mean', 'min', 'p50', 'p90', 'p99', 'max'] as const;
const RANGE = ['first', 'last', 'unit'] as const;
const COLUMNS = ['kind', 'name', 'source', ...CHANNEL, 'capacity', ...LATENCY, 'cycles', ...RANGE] as const;

type Row = Partial<Record<(typeof COLUMNS)[number], Cell>>;

/** One table, with a row for each channel, each queue, each occupancy that a queue has had, and each latency. Each names the range. */
export function statisticsCsv({ channels, queues, latency, from, to, unit }: RangeStatistics): string {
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
  ];
  const range: Row = cycles > 0 ? { first: from, last: to - 1, unit } : { unit };
  const lines = [COLUMNS, ...rows.map((row) => COLUMNS.map((column) => row[column] ?? range[column]))];
  // Without the byte-order mark, Excel misreads names in other scripts.
  return `\ufeff${csvText(lines)}`;
}
