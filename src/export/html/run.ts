// The design document's waves and statistics.
import type { Model } from '../../model/model';
import { grouped, plural } from '../../model/names';
import type { TimeUnit } from '../../model/time';
import { binName, binsOf } from '../../sim/statistics/histogram';
import type { ProbeStatistics } from '../../sim/statistics/probes';
import type { RangeStatistics } from '../../sim/statistics/tally';
import type { WaveTable } from '../../sim/waveTable';
import { markup, type Markup } from '../../text/markup';
import { cycleWidthOf, wavesElement } from '../svg/waves';
import type { Table } from './table';

/** Waves are cut into strips that a page can hold. */
const STRIP_WIDTH = 700;
const HISTOGRAM_BINS = 6;

function waveStrips(table: WaveTable, unit: TimeUnit, model: Model): Markup[] {
  const { from, cycles, rows } = table;
  const width = cycleWidthOf(table);
  const fewestStrips = Math.ceil(cycles / Math.floor(STRIP_WIDTH / width));
  const size = Math.ceil(cycles / fewestStrips);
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
    return markup`<figure>${wavesElement(strip, unit, width, { model })}</figure>\n`;
  });
}

/** `end` is the first cycle after the run. */
export function wavesSection(waves: WaveTable, end: number, unit: TimeUnit, model: Model): Markup {
  const shown = `${unit}s ${grouped(waves.from)} to ${grouped(waves.from + waves.cycles - 1)}`;
  const extent =
    waves.cycles < end ? `These are only ${shown}, of a run of ${plural(end, unit)}.` : `These are ${shown}.`;
  return markup`<h2 id="waves">Waves</h2>
<p>${extent} Solid green is a transfer, dashed orange a stall, dotted blue ready and grey idle.</p>
${waveStrips(waves, unit, model)}`;
}

/** None for a probe that has closed nothing. */
function latencyRows(path: string, { latency, histogram }: ProbeStatistics): string[][] {
  if (!latency) return [];
  const { mean, min, p50, p90, p99, max } = latency;
  const bins = binsOf(histogram, HISTOGRAM_BINS).map((bin) => `${binName(bin)}: ${grouped(bin.count)}`);
  return [[path, mean.toFixed(2), ...[min, p50, p90, p99, max].map(grouped), bins.join('; ')]];
}

export function statisticsTables(
  { from, to, channels, queues, latency, probes }: RangeStatistics,
  unit: TimeUnit,
): Table[] {
  const range = `in ${unit}s ${grouped(from)} to ${grouped(to - 1)}`;
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  return [
    {
      caption: `Probes ${range}`,
      head: ['Probe', 'Closed', `Per ${unit}`, 'Bandwidth', 'Mean open', 'Most open', 'Left open', 'Failures'],
      rows: Object.entries(probes).map(([path, { count, throughput, bandwidth, open, failures }]) => [
        path,
        grouped(count),
        throughput.toFixed(3),
        bandwidth.toFixed(3),
        open.mean.toFixed(2),
        ...[open.max, open.now, failures].map(grouped),
      ]),
    },
    {
      caption: `The probes' latency ${range}`,
      head: ['Probe', 'Mean', 'Min', '50%', '90%', '99%', 'Max', 'Histogram'],
      rows: Object.entries(probes).flatMap(([path, probe]) => latencyRows(path, probe)),
    },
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
      rows: Object.entries(channels).flatMap(([path, { transfers, utilisation, stallShare }]) =>
        path.includes('.') ? [] : [[path, grouped(transfers), percent(utilisation), percent(stallShare)]],
      ),
    },
  ];
}
