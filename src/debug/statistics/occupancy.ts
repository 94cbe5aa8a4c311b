// How full a queue is: how often it holds each number of packets, and how that changes over time.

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

export class OccupancyMeter {
  private readonly histogram: Float64Array;
  private readonly sums = new Float64Array(POINTS);
  private readonly peaks = new Float64Array(POINTS);
  private step = 1;
  /** The point that is being filled, and the cycles in it. */
  private point = 0;
  private filled = 0;

  constructor(private readonly capacity: number) {
    this.histogram = new Float64Array(capacity + 1);
  }

  count(packets: number): void {
    if (this.filled === this.step) this.turn();
    this.filled++;
    this.histogram[packets]++;
    this.sums[this.point] += packets;
    if (packets > this.peaks[this.point]) this.peaks[this.point] = packets;
  }

  report(): QueueStatistics {
    const { capacity, step, point, filled } = this;
    const [cycles, points] = [point * step + filled, filled === 0 ? 0 : point + 1];
    const sums = [...this.sums.subarray(0, points)];
    const peaks = [...this.peaks.subarray(0, points)];
    const max = Math.max(0, ...peaks);
    return {
      capacity,
      mean: cycles === 0 ? 0 : sums.reduce((total, sum) => total + sum, 0) / cycles,
      max,
      histogram: [...this.histogram.subarray(0, max + 1)],
      overTime: { step, mean: sums.map((sum, k) => sum / (k === point ? filled : step)), max: peaks },
    };
  }

  /** Begins the next point. When there is no room for one, every two become one. */
  private turn(): void {
    const { sums, peaks } = this;
    this.filled = 0;
    if (++this.point < POINTS) return;
    this.point = POINTS / 2;
    this.step *= 2;
    for (let k = 0; k < POINTS / 2; k++) {
      sums[k] = sums[2 * k] + sums[2 * k + 1];
      peaks[k] = Math.max(peaks[2 * k], peaks[2 * k + 1]);
    }
    sums.fill(0, POINTS / 2);
    peaks.fill(0, POINTS / 2);
  }
}
