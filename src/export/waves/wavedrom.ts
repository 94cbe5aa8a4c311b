// Waves as the JSON that WaveDrom draws.
import { partName } from '../../model/machineSignals';
import type { TimeUnit } from '../../model/time';
import { packetTexts } from '../../packets/texts';
import { controlWires, stretches, type TableRow, type WaveTable } from '../../sim/waveTable';

/** WaveDrom takes tags such as <b> for formatting and has no escape, so an invisible joiner breaks them up. */
function plain(text: string): string {
  return text.replace(/<(?=\/?(o|ins|s|sub|sup|b|i|tt)>)/g, '<\u2060');
}

function lane<T>(name: string, values: readonly T[], sign: (value: T) => string): { name: string; wave: string } {
  return {
    name: plain(name),
    wave: stretches(values)
      .map(({ value, start, end }) => sign(value).padEnd(end - start, '.'))
      .join(''),
  };
}

function bus(name: string, texts: readonly (string | undefined)[]): object {
  const data = stretches(texts).flatMap(({ value }) => (value === undefined ? [] : plain(value)));
  return { ...lane(name, texts, (text) => (text === undefined ? 'x' : '=')), data };
}

function lanesOf(track: TableRow): object[] {
  const { row, values, packets, texts } = track;
  if (texts) return [bus(`${row.machine}.${partName(row.part ?? '')}`, texts)];
  if (row.probe !== undefined) return [bus(`${row.probe} open`, values.map(String))];
  if (row.clock !== undefined) return [lane(row.clock, values, (level) => 'lph'[level])];
  if (row.channel === undefined) return row.queue === undefined ? [] : [bus(row.queue, values.map(String))];
  const bits = controlWires(track).map(([name, highs]) =>
    lane(`${row.channel}_${name}`, highs, (high) => (high ? '1' : '0')),
  );
  const hasData = packets.some((packet) => packet && Object.keys(packet).length > 0);
  const data = packets.map((packet) => packet && packetTexts(packet, row.radix)[0]);
  return [...bits, ...(hasData ? [bus(`${row.channel}_data`, data)] : [])];
}

/** A brick is 40 pixels wide, which holds about five characters. */
function horizontalScale(rows: readonly TableRow[]): number {
  let longest = 0;
  for (const { packets, row, texts = [] } of rows) {
    for (const text of texts) longest = Math.max(longest, text?.length ?? 0);
    for (const packet of packets) {
      if (packet) longest = Math.max(longest, packetTexts(packet, row.radix)[0].length);
    }
  }
  return Math.max(1, Math.min(8, Math.ceil(longest / 5)));
}

export function writeWaveDrom({ from, cycles, rows }: WaveTable, unit: TimeUnit = 'cycle'): string {
  const signal: unknown[] = [];
  const hasOwnTiming = rows.some(({ row, levels }) => row.clock !== undefined || levels);
  if (!hasOwnTiming) signal.push({ name: unit === 'tick' ? 'tick' : 'clk', wave: 'p'.padEnd(cycles, '.') });
  let group = signal;
  for (const track of rows) {
    if (track.row.group === undefined) {
      group.push(...lanesOf(track));
    } else {
      group = [plain(track.row.group)];
      signal.push(group);
    }
  }
  const config = { hscale: horizontalScale(rows) };
  // A group without lanes cannot be drawn.
  const lines = signal
    .filter((item) => !Array.isArray(item) || item.length > 1)
    .map((item) => `    ${JSON.stringify(item)}`);
  return `{\n  "signal": [\n${lines.join(',\n')}\n  ],\n  "head": ${JSON.stringify({ tock: from })},\n  "config": ${JSON.stringify(config)}\n}\n`;
}
