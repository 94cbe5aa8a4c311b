// What is written on a transaction's bar, and about it.
import type { Radix } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { timeLabel, type TimeUnit } from '../../model/time';
import { packetTexts } from '../../packets/texts';
import type { Bar } from './bar';

/** The ways to label a bar with its key and its latency, longest first. A failure is marked in each. */
export function barLabels({ start, end, key, startPacket, failure }: Bar, unit: TimeUnit): string[] {
  if (!startPacket) return ['✕ nothing open', '✕'];
  const long = end === undefined ? 'open' : plural(end - start, unit);
  const short = end === undefined ? 'open' : grouped(end - start);
  const labels = key === undefined ? [long, short] : [`key ${key}: ${long}`, `${key}: ${short}`, short];
  return failure === undefined ? labels : [...labels.map((label) => `✕ ${label}`), '✕'];
}

/** Lines for a tooltip. */
export function describeBar(bar: Bar, unit: TimeUnit, radix?: Radix): string[] {
  const { start, end, openIn = start, key, startPacket, endPacket, failure } = bar;
  const when = (cycle: number): string => `${timeLabel(unit)} ${grouped(cycle)}`;
  const latency =
    end === undefined ? `Still open in ${unit} ${grouped(openIn)}` : `Latency: ${plural(end - start, unit)}`;
  const lines = [
    startPacket && latency,
    key !== undefined && `Key: ${key}`,
    startPacket && `${when(start)}, start: ${packetTexts(startPacket, radix)[0]}`,
    endPacket && `${when(end ?? start)}, end: ${packetTexts(endPacket, radix)[0]}`,
    failure !== undefined && `Failed: ${failure}`,
  ];
  return lines.filter((line) => typeof line === 'string');
}
