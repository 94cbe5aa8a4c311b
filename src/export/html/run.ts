// The design document's waves and statistics.
import { grouped, plural } from '../../model/names';
import type { TimeUnit } from '../../model/time';
import type { RangeStatistics } from '../../sim/statistics/tally';
import type { WaveTable } from '../../sim/waveTable';
import { markup, type Markup } from '../../text/markup';
import { cycleWidthOf, wavesElement } from '../svg/waves';
import type { Table } from './table';

/** Waves are cut into strips that a page can hold. */
const STRIP_WIDTH = 700;

function waveStrips(table: WaveTable, unit: TimeUnit): Markup[] {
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
    return markup`<figure>${wavesElement(strip, unit, width)}</figure>\n`;
  });
}

/** `end` is the first cycle after the run. */
export function wavesSection(waves: WaveTable, end: number, unit: TimeUnit): Markup {
  const shown = `${unit}s ${grouped(waves.from)} to ${grouped(waves.from + waves.cycles - 1)}`;
  const extent =
    waves.cycles < end ? `These are only ${shown}, of a run of ${plural(end, unit)}.` : `These are ${shown}.`;
  return markup`<h2 id="waves">Waves</h2>
<p>${extent} Solid green is a transfer, dashed orange a stall, dotted blue ready and grey idle.</p>
${waveStrips(waves, unit)}`;
}

export function statisticsTables({ from, to, channels, queues, latency }: RangeStatistics, unit: TimeUnit): Table[] {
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
      rows: Object.entries(channels).flatMap(([path, { transfers, utilisation, stallShare }]) =>
        path.includes('.') ? [] : [[path, grouped(transfers), percent(utilisation), percent(stallShare)]],
      ),
    },
  ];
}
