// Times each packet from its creation to its last flit. A stamp travels beside it, and each sink logs the arrivals.
import { readerOf } from '../compile/channelEnds';
import type { Design } from '../compile/compile';
import { getOrCreate } from '../model/maps';
import { CellBuilder } from '../netlist/builder';
import type { Cell } from '../netlist/cell';
import { add, and, constant, eq, FALSE, le, lt, mux, ne, not, pack, slice, sub } from '../netlist/logic';
import type { Memory, Net, Register } from '../netlist/netlist';
import { Flits } from '../sim/flits';
import type { Simulation } from '../sim/simulation';
import { summarise, type Histogram } from '../sim/statistics/histogram';
import { terminalOrder, type Flow } from '../sim/statistics/matrix';
import { carryStamps, STAMP_BITS } from '../sim/statistics/stamps';
import { Classes } from './classes';
import { answersRequests } from './terminals';

/** All are null if no packet arrived, or if some could not be timed. */
export interface Percentiles {
  readonly p50: number | null;
  readonly p90: number | null;
  readonly p99: number | null;
  readonly max: number | null;
}

export const NO_PERCENTILES: Percentiles = { p50: null, p90: null, p99: null, max: null };

export interface ClassFigures extends Percentiles {
  readonly name: string;
  readonly packets: number;
  /** In packets per cycle, or per tick, of all sources together. */
  readonly rate: number;
  readonly latency: number | null;
}

export interface Details {
  readonly percentiles: Percentiles;
  readonly classes?: readonly ClassFigures[];
  readonly flows: readonly Flow[];
  /** Of a generated network, in the order of their numbers. */
  readonly terminals?: readonly string[];
}

/** A source of traffic, and the bit that says when it creates something. */
export interface Origin {
  readonly node: number;
  readonly birth: Net;
  readonly backlog?: Register;
}

/** Both are shared out: the creation times that the sources remember, and the entries of the sinks' logs. */
const REMEMBERED = 2 ** 18;
const LOG_ENTRIES = 2 ** 17;
const LEAST_REMEMBERED = 1024;
const MOST_REMEMBERED = 16_384;
const TIME_BITS = 40;
/** In place of a creation time. 0 is for packets that no source of traffic has created. */
const FORGOTTEN = 1;
/** An entry has two halves: the latency plus 1, or 0 if that is unknown, and the source and the class as one number. */
const HALF_BITS = 32;

interface Totals {
  packets: number;
  untimed: number;
  time: number;
  max: number;
}

interface Arrivals {
  readonly sink: number;
  readonly endsFlow: boolean;
  readonly log: Memory;
  readonly length: Register;
  readonly bySource: Map<number, Totals>;
}

/** In a generated network of requests and responses: the channels on which the requests arrive. They reach no sink. */
function requestChannels({ model, network }: Design): number[] {
  if (!answersRequests(model)) return [];
  return [...network.channelsByPath].filter(([path]) => /^[^.]+\.question$/.test(path)).map(([, channel]) => channel);
}

/** When the packet was created that a source is about to offer. A backlog beyond `depth` has overwritten that. */
function creationTime(builder: CellBuilder, { birth, backlog }: Origin, leaves: Net, now: Net, depth: number): Net {
  if (!backlog) return now;
  const address = builder.pointer('tail', depth, birth) ?? FALSE;
  const data = pack([{ value: now, width: TIME_BITS }]);
  const times = builder.memory('created', depth, TIME_BITS, [], { enable: birth, address, data });
  const oldest = slice(builder.read(times, builder.pointer('head', depth, leaves) ?? FALSE), 0, TIME_BITS, false);
  return mux(eq(backlog, 0), now, mux(le(backlog, depth), oldest, constant(FORGOTTEN)));
}

export class FlowMeter {
  readonly cell: Cell;
  /** The logs last for so many cycles. */
  readonly depth: number;
  private readonly labels: readonly string[];
  private readonly sourceBits: number;
  private readonly arrivals: readonly Arrivals[];
  /** By the number of a class. The packets that could not be timed stand under -1. */
  private histograms: Histogram[] = [];

  constructor(
    private readonly design: Design,
    private readonly origins: readonly Origin[],
    sinks: readonly number[],
    classField?: string,
  ) {
    const { nodes } = design.network;
    const { channels } = design.netlist;
    const requests = requestChannels(design);
    const exits = [...requests, ...sinks.map((sink) => nodes[sink].inputs[0])];
    const classes = new Classes(design, exits, classField);
    this.labels = classes.labels;
    const bits = 32 - Math.clz32(Math.max(1, origins.length - 1));
    this.sourceBits = bits;
    this.depth = Math.max(16, Math.floor(LOG_ENTRIES / Math.max(32, exits.length)));

    const builder = new CellBuilder('');
    const now = add(builder.total(constant(1)), FORGOTTEN + 1);
    const share = Math.floor(REMEMBERED / Math.max(1, origins.length));
    const remembered = Math.min(MOST_REMEMBERED, Math.max(LEAST_REMEMBERED, share));
    const fresh = origins.map((origin, k): [number, Net] => {
      const created = creationTime(builder, origin, channels[nodes[origin.node].outputs[0]].xfer, now, remembered);
      const parts = [
        { value: constant(k), width: bits },
        { value: created, width: STAMP_BITS - bits },
      ];
      return [origin.node, pack(parts)];
    });
    const flits = new Flits(design);
    const stamps = carryStamps(design, builder, flits, new Map(fresh));
    this.arrivals = exits.flatMap((exit, k) => {
      const stamp = stamps[exit];
      if (!stamp) return [];
      // A response comes back to where its request was created, which would say nothing of who talks to whom.
      const endsFlow = requests.length === 0 || k < requests.length;
      const ends = not(flits.continues(exit));
      const created = slice(stamp, bits, TIME_BITS, false);
      const length = builder.counter('length', this.depth);
      // Nobody empties the log while the network drains.
      const enable = and(channels[exit].xfer, ends, ne(created, 0), lt(length, this.depth));
      builder.update(length, add(length, enable));
      const data = pack([
        { value: mux(eq(created, FORGOTTEN), FALSE, add(sub(now, created), 1)), width: HALF_BITS },
        { value: slice(stamp, 0, bits, false), width: bits },
        { value: classes.numberOn(builder, exit, ends), width: HALF_BITS - bits },
      ]);
      const log = builder.memory('log', this.depth, 2 * HALF_BITS, [], { enable, address: length, data });
      return [{ sink: readerOf(design.network, exit), endsFlow, log, length, bySource: new Map() }];
    });
    this.cell = builder.cell;
  }

  /** Forgets the arrivals so far. Packets that are under way will still be timed. */
  begin(simulation: Simulation): void {
    for (const { length, bySource } of this.arrivals) {
      simulation.setRegister(length, 0n);
      bySource.clear();
    }
    this.histograms = Array.from({ length: this.labels.length + 1 }, (): Histogram => new Map());
  }

  /** Empties the logs. */
  collect(simulation: Simulation): void {
    const state = simulation.live;
    const sourceMask = 2 ** this.sourceBits - 1;
    for (const { log, length, bySource } of this.arrivals) {
      const start = simulation.indexOf(log);
      const end = start + 2 * simulation.numberOf(length);
      for (let at = start; at < end; at += 2) {
        const latency = state[at] - 1;
        const histogram = this.histograms[state[at + 1] >>> this.sourceBits];
        histogram.set(latency, (histogram.get(latency) ?? 0) + 1);
        const totals = getOrCreate(bySource, state[at + 1] & sourceMask, noTotals);
        totals.packets++;
        if (latency < 0) totals.untimed++;
        totals.time += latency;
        totals.max = Math.max(totals.max, latency);
      }
      simulation.setRegister(length, 0n);
    }
  }

  /** Of the packets that have arrived in the `cycles` since `begin`. */
  report(cycles: number): Details {
    const { nodes } = this.design.network;
    const flows = this.arrivals
      .filter(({ endsFlow }) => endsFlow)
      .flatMap(({ sink, bySource }) =>
        [...bySource]
          .sort(([a], [b]) => a - b)
          .map(([source, { packets, untimed, time, max }]) => ({
            source: nodes[this.origins[source].node].path,
            sink: nodes[sink].path,
            packets,
            rate: packets / cycles,
            ...(untimed > 0 ? { latency: null, max: null } : { latency: time / packets, max }),
          })),
      );
    const classes = this.labels.map((name, k): ClassFigures => {
      const histogram = this.histograms[k + 1];
      const packets = [...histogram.values()].reduce((total, count) => total + count, 0);
      const { latency, percentiles } = figuresOf([histogram]);
      return { name, packets, rate: packets / cycles, latency, ...percentiles };
    });
    const { percentiles } = figuresOf(this.histograms);
    return { percentiles, ...(classes.length > 0 && { classes }), flows, ...terminalOrder(this.design) };
  }
}

function noTotals(): Totals {
  return { packets: 0, untimed: 0, time: 0, max: 0 };
}

/** Those that could not be timed are the slowest, so figures without them would flatter. */
function figuresOf(histograms: readonly Histogram[]): { latency: number | null; percentiles: Percentiles } {
  const isKnown = histograms.some(({ size }) => size > 0) && !histograms.some((histogram) => histogram.has(-1));
  if (!isKnown) return { latency: null, percentiles: NO_PERCENTILES };
  const { mean, p50, p90, p99, max } = summarise(histograms);
  return { latency: mean, percentiles: { p50, p90, p99, max } };
}
