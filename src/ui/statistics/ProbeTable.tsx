import type { ReactElement, ReactNode } from 'react';
import { grouped } from '../../model/names';
import type { TimeUnit } from '../../model/time';
import { binName, binsOf } from '../../sim/statistics/histogram';
import { probeWarnings, type ProbeStatistics } from '../../sim/statistics/probes';
import type { RangeStatistics } from '../../sim/statistics/tally';
import { bars, Table } from './cells';
import { showTransaction } from './showTransaction';

const BINS = 32;
const MAX_WARNINGS = 10;

function latencyCells(path: string, { latency, slowest, histogram }: ProbeStatistics, unit: TimeUnit): ReactNode[] {
  if (!latency || !slowest) return Array<string>(7).fill('–');
  const { mean, min, p50, p90, p99, max } = latency;
  const bins = binsOf(histogram, BINS);
  const counts = bins.map(({ count }) => count);
  const described = bins.flatMap((bin) => (bin.count > 0 ? `${grouped(bin.count)} took ${binName(bin)}` : []));
  return [
    mean.toFixed(2),
    ...[min, p50, p90, p99].map(grouped),
    <button
      key="slowest"
      className="link"
      aria-label={`${grouped(max)}: go to the slowest of ${path}`}
      title={`Go to the slowest, from ${unit} ${grouped(slowest.start)} to ${grouped(slowest.end)}`}
      onClick={() => showTransaction(path, slowest)}
    >
      {grouped(max)}
    </button>,
    bars(described.join(', '), Math.max(...counts), counts, [], 0.15),
  ];
}

export function ProbeTable({ statistics }: { statistics: RangeStatistics }): ReactElement | null {
  const { unit } = statistics;
  const probes = Object.entries(statistics.probes);
  if (probes.length === 0) return null;
  const warnings = probes.flatMap(([path, probe]) => probeWarnings(path, probe, statistics));
  const rates = [`Per ${unit}`, 'Bandwidth'];
  const latencies = ['Latency', 'Min', '50%', '90%', '99%', 'Max', 'Histogram'];
  return (
    <section className="probes" aria-label="Probes">
      <Table
        head={['Probe', 'Closed', ...rates, 'Mean open', 'Most open', 'Left open', ...latencies]}
        items={probes}
        cells={([path, probe]) => [
          path,
          grouped(probe.count),
          probe.throughput.toFixed(3),
          probe.bandwidth.toFixed(3),
          probe.open.mean.toFixed(2),
          grouped(probe.open.max),
          grouped(probe.open.now),
          ...latencyCells(path, probe, unit),
        ]}
      />
      {warnings.slice(0, MAX_WARNINGS).map((warning) => (
        <p key={warning} className="message warning">
          {warning}
        </p>
      ))}
    </section>
  );
}
