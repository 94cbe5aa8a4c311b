// What a probe has measured over a range of cycles. A transaction counts in the range in which it closes.
import { grouped, plural } from '../../model/names';
import type { TimeUnit } from '../../model/time';
import type { Tracker } from '../probes/tracker';
import { summarise, type Frequencies, type Histogram, type Latency } from './histogram';

/** So many may be left open by a run that has only just filled up. */
const FEW = 16;

export interface ProbeStatistics {
  /** The transactions that have closed, and those that have opened. */
  readonly count: number;
  readonly opened: number;
  /** All transfers on the end channel, whether they close a transaction or not. */
  readonly transfers: number;
  /** `count` and `transfers` per cycle. */
  readonly throughput: number;
  readonly bandwidth: number;
  /** Counted between cycles, as a queue's occupancy is. `now` is after the last. */
  readonly open: { readonly mean: number; readonly max: number; readonly now: number };
  /** These two are missing if none has closed. Of several that are slowest, it is the first. */
  readonly latency?: Latency;
  readonly slowest?: { readonly start: number; readonly end: number };
  readonly histogram: Frequencies;
  /** How often the probe has failed. */
  readonly failures: number;
}

/** Counts from the cycle in which it is made, and takes the place of the tracker's listener. */
export class ProbeMeter {
  /** Totals so far. `time` is the sum of the latencies. */
  opened = 0;
  count = 0;
  time = 0;
  private readonly histogram: Histogram = new Map();
  private slowest?: ProbeStatistics['slowest'];
  private readonly failuresBefore: number;
  private open: number;
  private mostOpen = 0;
  /** The sum of `open` over the cycles before `reached`. */
  private openCycles = 0;
  private reached: number;

  constructor(
    readonly tracker: Tracker,
    private readonly from: number,
  ) {
    this.failuresBefore = tracker.failures;
    this.open = tracker.size;
    this.reached = from;
    tracker.listener = {
      opened: ({ start }) => {
        this.passTo(start + 1);
        this.opened++;
        this.open++;
      },
      closed: ({ start }, end) => this.close(start, end),
    };
  }

  /** `transfers` are those of the end channel in the same cycles. */
  report(now: number, transfers: number): ProbeStatistics {
    this.passTo(now);
    const { count, opened, open, histogram, slowest } = this;
    const cycles = now - this.from || 1;
    return {
      count,
      opened,
      transfers,
      throughput: count / cycles,
      bandwidth: transfers / cycles,
      open: { mean: this.openCycles / cycles, max: Math.max(this.mostOpen, open), now: open },
      latency: count > 0 ? summarise([histogram]) : undefined,
      slowest,
      histogram: [...histogram].sort(([a], [b]) => a - b),
      failures: this.tracker.failures - this.failuresBefore,
    };
  }

  private passTo(cycle: number): void {
    if (cycle <= this.reached) return;
    this.openCycles += this.open * (cycle - this.reached);
    this.mostOpen = Math.max(this.mostOpen, this.open);
    this.reached = cycle;
  }

  private close(start: number, end: number): void {
    const latency = end - start;
    this.passTo(end + 1);
    this.open--;
    this.count++;
    this.time += latency;
    this.histogram.set(latency, (this.histogram.get(latency) ?? 0) + 1);
    if (!this.slowest || latency > this.slowest.end - this.slowest.start) this.slowest = { start, end };
  }
}

/** Sentences on why a probe's latencies may not mean what they seem to. */
export function probeWarnings(path: string, probe: ProbeStatistics, { unit }: { unit: TimeUnit }): string[] {
  const { count, opened, open, failures } = probe;
  const warnings: string[] = [];
  if (failures > 0) warnings.push(`The probe ${path} has failed ${plural(failures, 'time')} in these ${unit}s.`);
  const left = `${grouped(open.now)} still open`;
  if (count === 0) warnings.push(`The probe ${path} has closed no transaction${open.now > 0 ? `, with ${left}` : ''}.`);
  else if (opened - count > Math.max(FEW, count / 10))
    warnings.push(`Transactions pile up in the probe ${path}: its latency leaves out the ${left}.`);
  return warnings;
}
