// How full the queues are: how often each holds each number of packets, and how that changes over time.
import type { Design } from '../../compile/compile';
import { CellBuilder } from '../../netlist/builder';
import { bufferOf, type Buffer, type Cell } from '../../netlist/cell';
import { add, ne, pack, slice } from '../../netlist/logic';
import { inputsOf, type Memory, type Net } from '../../netlist/netlist';
import type { Simulation } from '../simulation';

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

/** A count of cycles has so many bits that it is exact as a `number`. */
const COUNT_BITS = 53;

/** The netlist counts the cycles with each number of packets but 0. Those counts are moved here for each point in time. */
export class OccupancyMeter {
  readonly cell: Cell;
  /** The nodes that store packets. All other arrays go by the position among them. */
  readonly queues: readonly number[];
  private readonly buffers: readonly Buffer[];
  private readonly counts: readonly Memory[];
  /** Where each queue's histogram begins. */
  private readonly starts: Int32Array;
  private readonly histograms: Float64Array;
  /** By point, and then by queue. */
  private readonly sums: Float64Array;
  private readonly peaks: Int32Array;
  /** Where each queue's occupancy and its counts are in the state. */
  private places?: readonly number[];
  private step = 1;
  /** The point that is being filled, and the cycles in it. */
  private point = 0;
  private filled = 0;

  constructor({ network, netlist: { cells, channels } }: Design) {
    const builder = new CellBuilder('');
    this.queues = [...cells.keys()].filter((node) => bufferOf(cells[node]));
    this.buffers = cells.flatMap((cell) => bufferOf(cell) ?? []);
    this.counts = this.buffers.map(({ capacity, count }, k) => {
      const { irdy } = channels[network.nodes[this.queues[k]].outputs[0]];
      const memory = builder.memory('cycles', capacity + 1, COUNT_BITS, []);
      const more = add(slice(builder.read(memory, count), 0, COUNT_BITS - 1, false), 1);
      // An offer is the better test where it will do, because the engine skips what waits for one.
      const enable = isSetByAny(irdy, count) ? irdy : ne(count, 0);
      memory.write = { enable, address: count, data: pack([{ value: more, width: COUNT_BITS }]) };
      return memory;
    });
    this.cell = builder.cell;
    this.starts = new Int32Array(this.queues.length + 1);
    for (const [k, { capacity }] of this.buffers.entries()) this.starts[k + 1] = this.starts[k] + capacity + 1;
    this.histograms = new Float64Array(this.starts[this.queues.length]);
    this.sums = new Float64Array(POINTS * this.queues.length);
    this.peaks = new Int32Array(POINTS * this.queues.length);
  }

  clear(): void {
    this.step = 1;
    this.point = 0;
    this.filled = 0;
    for (const counts of [this.histograms, this.sums, this.peaks]) counts.fill(0);
  }

  /** The cycles that may run before `collect`. */
  get room(): number {
    if (this.filled < this.step) return this.step - this.filled;
    return this.point + 1 < POINTS ? this.step : 2 * this.step;
  }

  /** Takes the counts of the last `cycles`, which are at least 1 and at most `room`. */
  collect(simulation: Simulation, cycles: number): void {
    if (this.filled === this.step) this.nextPoint();
    this.filled += cycles;
    const { starts, histograms, sums, peaks } = this;
    const state = simulation.live;
    this.places ??= this.buffers
      .flatMap(({ count }, k) => [count, this.counts[k]])
      .map((part) => simulation.indexOf(part));
    const { places } = this;
    this.buffers.forEach(({ capacity }, k) => {
      const now = state[places[2 * k]];
      const at = this.point * this.queues.length + k;
      let empty = cycles;
      // A count moves by at most 1 in a cycle, so a very long queue costs no more than a short one.
      for (let packets = Math.max(1, now - cycles); packets <= Math.min(capacity, now + cycles); packets++) {
        const low = places[2 * k + 1] + 2 * packets;
        const seen = state[low] + state[low + 1] * 2 ** 32;
        if (seen === 0) continue;
        state[low] = 0;
        state[low + 1] = 0;
        empty -= seen;
        histograms[starts[k] + packets] += seen;
        sums[at] += packets * seen;
        peaks[at] = Math.max(peaks[at], packets);
      }
      histograms[starts[k]] += empty;
    });
  }

  report(queue: number): QueueStatistics {
    const { buffers, starts, step, point, filled } = this;
    const cycles = point * step + filled;
    const length = filled === 0 ? 0 : point + 1;
    const [sums, peaks] = [this.sums, this.peaks].map((all) =>
      Array.from({ length }, (_, k) => all[k * buffers.length + queue]),
    );
    const max = Math.max(0, ...peaks);
    return {
      capacity: buffers[queue].capacity,
      mean: cycles === 0 ? 0 : sums.reduce((total, sum) => total + sum, 0) / cycles,
      max,
      histogram: [...this.histograms.subarray(starts[queue], starts[queue] + max + 1)],
      overTime: { step, mean: sums.map((sum, k) => sum / (k === point ? filled : step)), max: peaks },
    };
  }

  /** Begins the next point. When there is no room for one, every two become one. */
  private nextPoint(): void {
    const { sums, peaks } = this;
    const queues = this.queues.length;
    this.filled = 0;
    this.point++;
    if (this.point < POINTS) return;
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

/** Whether the logic plainly makes a bit 1 whenever `count` is not 0. */
function isSetByAny(bit: Net, count: Net): boolean {
  let terms = inputsOf(bit);
  if (terms[0]?.op === 'or') terms = terms[0].args;
  return terms.some((term) => {
    const test = term.op === 'wire' ? term.driver : term;
    const [left, right] = test?.op === 'not' && test.args[0].op === 'eq' ? test.args[0].args : [];
    return left === count && right.hi === 0n && right.lo === 0n;
  });
}
