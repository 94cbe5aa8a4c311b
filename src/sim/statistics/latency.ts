// Times packets from source to sink, up to their last flit. The netlist logs each arrival, and the logs are emptied into histograms.
import type { Design } from '../../compile/compile';
import { getOrCreate } from '../../model/maps';
import { CellBuilder } from '../../netlist/builder';
import type { Cell } from '../../netlist/cell';
import { add, and, constant, ne, not, pack, slice, sub } from '../../netlist/logic';
import type { Memory, Net, Register } from '../../netlist/netlist';
import { isKind, hasTrait } from '../../primitives/nodes';
import { sink as sinkKind } from '../../primitives/sink';
import { Flits } from '../flits';
import type { Simulation } from '../simulation';
import { summarise, type Histogram, type Latency } from './histogram';
import { carryStamps, STAMP_BITS } from './stamps';

export const BACKLOG_NOTE = "Latency leaves out the time in a source's backlog, which a sweep counts.";

export interface Latencies {
  /** Missing if no packet was timed. */
  readonly all?: Latency;
  readonly sinks: Readonly<Record<string, Latency>>;
  readonly pairs: readonly (Latency & { readonly source: string; readonly sink: string })[];
}

/** A log's entry is a latency above the number of a source. It has so many bits that it is exact as a `number`. */
const ENTRY_BITS = 53;
/** Both are shared between all sinks. */
const LOG_ENTRIES = 2 ** 17;
const DENSE_COUNTS = 2 ** 22;

interface Arrivals {
  readonly sink: number;
  readonly log: Memory;
  readonly length: Register;
  /** How often each entry has come: the low ones by index, and the rest by key. */
  dense?: Float64Array;
  readonly sparse: Map<number, number>;
}

export class LatencyMeter {
  readonly cell: Cell;
  /** The logs last for so many cycles. */
  readonly depth: number;
  private readonly sources: readonly number[];
  private readonly sourceBits: number;
  private readonly arrivals: readonly Arrivals[];

  constructor(private readonly design: Design) {
    const { nodes } = design.network;
    const { cells, channels } = design.netlist;
    // A patient source hands out credits and the like. It waits by design, and is no traffic.
    const isTimed = (node: number): boolean =>
      cells[node].environment?.supply !== undefined && !hasTrait(nodes[node], 'patient');
    this.sources = [...nodes.keys()].filter(isTimed);
    const bits = 32 - Math.clz32(Math.max(1, this.sources.length - 1));
    this.sourceBits = bits;
    const joined = (source: Net, time: Net, width: number): Net =>
      pack([
        { value: source, width: bits },
        { value: time, width: width - bits },
      ]);

    const builder = new CellBuilder('');
    // Time starts at 1, so that no timed packet has the stamp 0.
    const now = add(builder.total(constant(1)), 1);
    const fresh = new Map(this.sources.map((node, k) => [node, joined(constant(k), now, STAMP_BITS)]));
    const flits = new Flits(design);
    const stamps = carryStamps(design, builder, flits, fresh);
    const sinks = nodes.flatMap((node, index) => {
      const [input] = node.inputs;
      const stamp = isKind(node, sinkKind) ? stamps[input] : undefined;
      return stamp ? [{ sink: index, input, stamp }] : [];
    });
    this.depth = Math.max(16, Math.floor(LOG_ENTRIES / Math.max(32, sinks.length)));
    this.arrivals = sinks.map(({ sink, input, stamp }) => {
      const source = slice(stamp, 0, bits, false);
      const born = slice(stamp, bits, ENTRY_BITS - bits, false);
      const enable = and(channels[input].xfer, ne(born, 0), not(flits.continues(input)));
      const length = builder.counter('length', this.depth);
      builder.update(length, add(length, enable));
      const data = joined(source, sub(now, born), ENTRY_BITS);
      const log = builder.memory('log', this.depth, ENTRY_BITS, [], { enable, address: length, data });
      return { sink, log, length, sparse: new Map() };
    });
    this.cell = builder.cell;
  }

  clear(): void {
    for (const arrivals of this.arrivals) {
      arrivals.dense = undefined;
      arrivals.sparse.clear();
    }
  }

  /** Empties the logs. */
  collect(simulation: Simulation): void {
    const state = simulation.live;
    const size = Math.min(2 ** (this.sourceBits + 12), Math.floor(DENSE_COUNTS / this.arrivals.length));
    for (const arrivals of this.arrivals) {
      const start = simulation.indexOf(arrivals.log);
      const length = simulation.indexOf(arrivals.length);
      if (state[length] === 0) continue;
      arrivals.dense ??= new Float64Array(size);
      count(state.subarray(start, start + 2 * state[length]), arrivals.dense, arrivals.sparse);
      state[length] = 0;
    }
  }

  report(): Latencies {
    const { nodes } = this.design.network;
    const served = this.arrivals
      .filter(({ dense }) => dense)
      .map((arrivals) => ({ sink: nodes[arrivals.sink].path, bySource: this.histogramsOf(arrivals) }));
    return {
      all: served.length > 0 ? summarise(served.flatMap(({ bySource }) => [...bySource.values()])) : undefined,
      sinks: Object.fromEntries(served.map(({ sink, bySource }) => [sink, summarise([...bySource.values()])])),
      pairs: served.flatMap(({ sink, bySource }) =>
        [...bySource]
          .sort(([a], [b]) => a - b)
          .map(([source, histogram]) => ({ source: nodes[source].path, sink, ...summarise([histogram]) })),
      ),
    };
  }

  /** By source. */
  private histogramsOf({ dense, sparse }: Arrivals): Map<number, Histogram> {
    const histograms = new Map<number, Histogram>();
    const unit = 2 ** this.sourceBits;
    const enter = (packets: number, entry: number): void => {
      const source = this.sources[entry % unit];
      getOrCreate(histograms, source, (): Histogram => new Map()).set(Math.floor(entry / unit), packets);
    };
    if (dense) for (let entry = 0; entry < dense.length; entry++) if (dense[entry] > 0) enter(dense[entry], entry);
    sparse.forEach(enter);
    return histograms;
  }
}

/** A log has two halves for each entry. */
function count(log: Uint32Array, dense: Float64Array, sparse: Map<number, number>): void {
  for (let at = 0; at < log.length; at += 2) {
    const low = log[at];
    if (low < dense.length && log[at + 1] === 0) dense[low]++;
    else {
      const entry = low + log[at + 1] * 2 ** 32;
      sparse.set(entry, (sparse.get(entry) ?? 0) + 1);
    }
  }
}
