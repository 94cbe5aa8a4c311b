// Latencies by how often each has come, and the figures that follow from that.
import { mustGet } from '../../model/maps';

/** In cycles. A percentile is the least latency that so many of the packets do not exceed. */
export interface Latency {
  readonly packets: number;
  readonly mean: number;
  readonly min: number;
  readonly p50: number;
  readonly p90: number;
  readonly p99: number;
  readonly max: number;
}

/** The number of packets, by latency. */
export type Histogram = Map<number, number>;

/** Each latency that has come, in rising order, with how often. */
export type Frequencies = readonly (readonly [latency: number, count: number])[];

/** The latencies from `from` to `to`, both included. */
export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** At most `most` bins of one width, from the least latency to the greatest. */
export function binsOf(frequencies: Frequencies, most: number): Bin[] {
  if (frequencies.length === 0) return [];
  const [least] = frequencies[0];
  const [greatest] = frequencies[frequencies.length - 1];
  const width = Math.ceil((greatest - least + 1) / most);
  const counts = Array<number>(Math.ceil((greatest - least + 1) / width)).fill(0);
  for (const [latency, count] of frequencies) counts[Math.floor((latency - least) / width)] += count;
  return counts.map((count, k) => {
    const from = least + k * width;
    return { from, to: Math.min(greatest, from + width - 1), count };
  });
}

export function binName({ from, to }: Bin): string {
  return from === to ? String(from) : `${from} to ${to}`;
}

export function summarise(histograms: readonly Histogram[]): Latency {
  const merged: Histogram = new Map();
  let packets = 0;
  let sum = 0;
  for (const histogram of histograms) {
    for (const [latency, count] of histogram) {
      merged.set(latency, (merged.get(latency) ?? 0) + count);
      packets += count;
      sum += latency * count;
    }
  }
  const latencies = Float64Array.from(merged.keys()).sort();
  const percentile = (percent: number): number => {
    let covered = 0;
    for (const latency of latencies) {
      covered += mustGet(merged, latency);
      if (100 * covered >= percent * packets) return latency;
    }
    throw new Error('Internal error: a percentile of no packets.');
  };
  const [min, p50, p90, p99, max] = [0, 50, 90, 99, 100].map(percentile);
  return { packets, mean: sum / packets, min, p50, p90, p99, max };
}
