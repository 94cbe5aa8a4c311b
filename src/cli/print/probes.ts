// What the probes of a run have measured, for programs and for people.
import { grouped } from '../../model/names';
import type { TimeUnit } from '../../model/time';
import { binName, binsOf } from '../../sim/statistics/histogram';
import { probeWarnings, type ProbeStatistics } from '../../sim/statistics/probes';
import type { RangeStatistics } from '../../sim/statistics/tally';
import { table } from './report';

const BINS = 10;
const BAR_WIDTH = 40;
/** With more probes than this, people get no histograms. */
const HISTOGRAMS_SHOWN = 8;

export function probesJson({ probes }: RangeStatistics): object {
  const entries = Object.entries(probes);
  if (entries.length === 0) return {};
  const byPath = (figures: (probe: ProbeStatistics) => object): object =>
    Object.fromEntries(entries.map(([path, probe]) => [path, figures(probe)]));
  return {
    probes: byPath(({ count, latency }) => ({
      count,
      mean: latency?.mean ?? null,
      min: latency?.min ?? null,
      max: latency?.max ?? null,
    })),
    transactions: byPath(({ count, latency, slowest, ...rest }) => ({
      closed: count,
      p50: latency?.p50 ?? null,
      p90: latency?.p90 ?? null,
      p99: latency?.p99 ?? null,
      slowest: slowest ?? null,
      ...rest,
    })),
  };
}

function histogramLines(path: string, { histogram, slowest }: ProbeStatistics, unit: TimeUnit): string[] {
  if (!slowest) return [];
  const bins = binsOf(histogram, BINS);
  const tallest = Math.max(...bins.map(({ count }) => count));
  const [gap, head, ...rows] = table(
    [`Latency of ${path}`, 'Closed'],
    bins.map((bin) => [binName(bin), bin.count]),
  );
  return [
    gap,
    head,
    ...rows.map((row, k) => `${row}  ${'#'.repeat(Math.ceil((BAR_WIDTH * bins[k].count) / tallest))}`.trimEnd()),
    `The slowest ran from ${unit} ${grouped(slowest.start)} to ${grouped(slowest.end)}.`,
  ];
}

export function probeLines(statistics: RangeStatistics): string[] {
  const { unit } = statistics;
  const probes = Object.entries(statistics.probes);
  const warnings = probes.flatMap(([path, probe]) => probeWarnings(path, probe, statistics));
  return [
    ...table(
      ['Probe', 'Closed', `Per ${unit}`, 'Bandwidth', 'Mean open', 'Most open', 'Left open'],
      probes.map(([path, { count, throughput, bandwidth, open }]) => [
        path,
        count,
        throughput.toFixed(3),
        bandwidth.toFixed(3),
        open.mean.toFixed(2),
        open.max,
        open.now,
      ]),
    ),
    ...table(
      [unit === 'tick' ? 'Probe latency in ticks' : 'Probe latency', 'Mean', 'Min', '50%', '90%', '99%', 'Max'],
      probes.flatMap(([path, { latency }]) => {
        if (!latency) return [];
        const { mean, min, p50, p90, p99, max } = latency;
        return [[path, mean.toFixed(2), min, p50, p90, p99, max]];
      }),
    ),
    ...(probes.length > HISTOGRAMS_SHOWN ? [] : probes.flatMap(([path, probe]) => histogramLines(path, probe, unit))),
    ...(warnings.length > 0 ? ['', ...warnings] : []),
  ];
}
