// How full the queues are: how often each holds each number of packets, and how that changes over time.

const POINTS = 256;

export interface QueueStatistics {
  readonly capacity: number;
  readonly mean: number;
  readonly max: number;
  /** The cycles with 0 packets, with 1, and so on up to `max`. */
  readonly histogram: readonly number[];
  /** At most 256 points, each for `step` cycles; the last may be for fewer. */
  readonly overTime: { readonly step: number; readonly mean: readonly number[]; readonly max: readonly number[] };
}

/** All queues share flat arrays, because this runs for each of them in each cycle. */
export class OccupancyMeter {
  /** Where each queue's histogram begins. */
  private readonly starts: Int32Array;
  private readonly histograms: Float64Array;
  /** By point, and then by queue. */
  private readonly sums: Float64Array;
  private readonly peaks: Int32Array;
  private step = 1;
  /** The point that is being filled, and the cycles in it. */
  private point = 0;
  private filled = 0;

  /** `places` says where each queue's occupancy stands among a cycle's values. */
  constructor(
    private readonly capacities: readonly number[],
    private readonly places: Int32Array,
  ) {
    this.starts = new Int32Array(capacities.length + 1);
    capacities.forEach((capacity, queue) => (this.starts[queue + 1] = this.starts[queue] + capacity + 1));
    this.histograms = new Float64Array(this.starts[capacities.length]);
    this.sums = new Float64Array(POINTS * capacities.length);
    this.peaks = new Int32Array(POINTS * capacities.length);
  }

  count(values: Uint32Array): void {
    if (this.filled === this.step) this.turn();
    this.filled++;
    const { places, starts, histograms, sums, peaks } = this;
    for (let queue = 0, at = this.point * places.length; queue < places.length; queue++, at++) {
      const packets = values[places[queue]] | 0;
      histograms[starts[queue] + packets]++;
      sums[at] += packets;
      if (packets > peaks[at]) peaks[at] = packets;
    }
  }

  report(queue: number): QueueStatistics {
    const { capacities, starts, step, point, filled } = this;
    const [cycles, length] = [point * step + filled, filled === 0 ? 0 : point + 1];
    const [sums, peaks] = [this.sums, this.peaks].map((all) =>
      Array.from({ length }, (_, k) => all[k * capacities.length + queue]),
    );
    const max = Math.max(0, ...peaks);
    return {
      capacity: capacities[queue],
      mean: cycles === 0 ? 0 : sums.reduce((total, sum) => total + sum, 0) / cycles,
      max,
      histogram: [...this.histograms.subarray(starts[queue], starts[queue] + max + 1)],
      overTime: { step, mean: sums.map((sum, k) => sum / (k === point ? filled : step)), max: peaks },
    };
  }

  /** Begins the next point. When there is no room for one, every two become one. */
  private turn(): void {
    const { sums, peaks } = this;
    const queues = this.places.length;
    this.filled = 0;
    if (++this.point < POINTS) return;
    this.point = POINTS / 2;
    this.step *= 2;
    for (let at = 0; at < this.point * queues; at++) {
      const first = 2 * at - (at % queues);
      sums[at] = sums[first] + sums[first + queues];
      peaks[at] = Math.max(peaks[first], peaks[first + queues]);
    }
    sums.fill(0, this.point * queues);
    peaks.fill(0, this.point * queues);
  }
}
