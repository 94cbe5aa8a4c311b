// Times packets from source to sink, with a stamp beside each packet that a queue holds.
import { STALL, TRANSFER } from '../../sim/channelState';
import type { Simulation } from '../../sim/simulation';
import { Traffic } from '../traffic';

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

export interface Latencies {
  /** Missing if no packet was timed. */
  readonly all?: Latency;
  readonly sinks: Readonly<Record<string, Latency>>;
  readonly pairs: readonly (Latency & { readonly source: string; readonly sink: string })[];
}

/** The number of packets, by latency. */
type Histogram = Map<number, number>;

/** The birth of a packet that is not timed. */
const UNTIMED = -1;

/**
 * Stamps lie in two flat arrays. A source has one place in them and a queue a ring of places, so that each node that
 * holds packets has a `head`: the stamp of the packet that it offers.
 */
export class LatencyMeter {
  private readonly traffic: Traffic;
  private readonly births: Float64Array;
  private readonly origins: Int32Array;
  /** By node. */
  private readonly heads: Int32Array;
  private readonly tails: Int32Array;
  private readonly starts: Int32Array;
  private readonly inputs: Int32Array;
  private readonly outputs: Int32Array;
  private readonly held: Uint8Array;
  /** By channel: the node that drives it. */
  private readonly drivers: Int32Array;
  private readonly sources: number[] = [];
  private readonly sinks: number[] = [];
  private readonly laned: number[] = [];
  /** By sink, and then by source. */
  private readonly histograms: Map<number, Histogram>[];

  /** Times the packets that are first offered from the current cycle on. */
  constructor(private readonly simulation: Simulation) {
    const { network, netlist } = simulation.design;
    const { nodes } = network;
    this.traffic = Traffic.of(simulation);
    this.drivers = Int32Array.from(network.channels, ({ from }) => from!);
    this.inputs = Int32Array.from(nodes, ({ inputs, primitive }) => (primitive.protocol ? -1 : (inputs[0] ?? -1)));
    this.outputs = Int32Array.from(nodes, ({ outputs }) => outputs[0] ?? -1);
    this.histograms = nodes.map(() => new Map());
    this.starts = new Int32Array(nodes.length + 1);
    netlist.cells.forEach(({ buffer, lanes }, node) => {
      const slots = lanes ? lanes.capacity * lanes.counts.length : (buffer?.capacity ?? 0);
      this.starts[node + 1] = this.starts[node] + slots + 1;
      if (lanes) this.laned.push(node);
    });
    this.births = new Float64Array(this.starts[nodes.length]);
    this.origins = new Int32Array(this.births.length);
    this.heads = this.starts.slice();
    this.tails = this.starts.slice();
    this.held = new Uint8Array(nodes.length);
    nodes.forEach(({ primitive, config }, node) => {
      const { buffer, lanes, supply } = netlist.cells[node];
      const start = this.starts[node];
      if (buffer) this.tails[node] += simulation.occupancy(node);
      this.births.fill(UNTIMED, start, lanes ? this.starts[node + 1] : this.tails[node] + 1);
      this.origins[start] = node;
      if (primitive.boundary === 'sink') this.sinks.push(node);
      // A patient source hands out credits and the like. It waits by design, and is no traffic.
      if (!supply || (config as { patient?: boolean }).patient) return;
      this.sources.push(node);
      this.held[node] = simulation.numberOf(supply.committed);
    });
  }

  /** To be called once in each cycle, with the traffic's values. */
  count(values: Uint32Array, cycle: number): void {
    const { births, origins, heads, tails, starts, inputs, outputs, held } = this;
    const { queues } = this.simulation;
    for (const source of this.sources) {
      if (!held[source]) births[heads[source]] = cycle;
      held[source] = Number(values[outputs[source]] === STALL);
    }
    for (const sink of this.sinks) {
      if (values[inputs[sink]] !== TRANSFER) continue;
      const stamp = this.stampOn(values, inputs[sink]);
      if (births[stamp] !== UNTIMED) this.record(sink, origins[stamp], cycle - births[stamp]);
    }
    for (const queue of queues) {
      if (values[inputs[queue]] !== TRANSFER) continue;
      const stamp = this.stampOn(values, inputs[queue]);
      births[tails[queue]] = births[stamp];
      origins[tails[queue]] = origins[stamp];
      if (++tails[queue] === starts[queue + 1]) tails[queue] = starts[queue];
    }
    if (this.laned.length > 0) this.moveLanes(values);
    for (const queue of queues)
      if (this.traffic.empties(values, queue, outputs[queue]) && ++heads[queue] === starts[queue + 1])
        heads[queue] = starts[queue];
  }

  report(): Latencies {
    const { nodes } = this.simulation.design.network;
    const served = this.sinks.filter((sink) => this.histograms[sink].size > 0);
    const at = (sink: number): Histogram[] => [...this.histograms[sink].values()];
    return {
      all: served.length > 0 ? summarise(served.flatMap(at)) : undefined,
      sinks: Object.fromEntries(served.map((sink) => [nodes[sink].path, summarise(at(sink))])),
      pairs: served.flatMap((sink) =>
        [...this.histograms[sink]]
          .sort(([a], [b]) => a - b)
          .map(([source, histogram]) => ({
            source: nodes[source].path,
            sink: nodes[sink].path,
            ...summarise([histogram]),
          })),
      ),
    };
  }

  /** All stamps are read before any moves, because one node's packet may enter another. */
  private moveLanes(values: Uint32Array): void {
    const { traffic, births, origins } = this;
    const entering = this.laned.flatMap((node) => {
      const arrival = traffic.arrival(values, node);
      if (!arrival) return [];
      const stamp = this.stampOn(values, arrival.channel);
      return [[this.laneStart(node, arrival.lane) + arrival.slot, births[stamp], origins[stamp]]];
    });
    for (const node of this.laned) {
      if (values[this.outputs[node]] !== TRANSFER) continue;
      const lane = traffic.offeredLane(values, node);
      const [start, end] = [this.laneStart(node, lane), this.laneStart(node, lane + 1)];
      for (const stamps of [births, origins]) stamps.copyWithin(start, start + 1, end);
    }
    for (const [place, birth, origin] of entering) [births[place], origins[place]] = [birth, origin];
  }

  /** A node with lanes has one place that is never timed, and then each lane's stamps, oldest first. */
  private laneStart(node: number, lane: number): number {
    return this.starts[node] + 1 + lane * this.simulation.design.netlist.cells[node].lanes!.capacity;
  }

  /** Where the stamp of the packet on a channel is. */
  private stampOn(values: Uint32Array, start: number): number {
    const { traffic, drivers, inputs } = this;
    for (let channel = start; ; channel = traffic.feeder(values, channel)) {
      const node = drivers[channel];
      if (traffic.lanesAt[node] >= 0)
        return channel === this.outputs[node]
          ? this.laneStart(node, traffic.offeredLane(values, node))
          : this.starts[node];
      const at = traffic.countAt[node];
      if (inputs[node] < 0 || (at >= 0 && values[at] > 0)) return this.heads[node];
    }
  }

  private record(sink: number, source: number, latency: number): void {
    let histogram = this.histograms[sink].get(source);
    if (!histogram) this.histograms[sink].set(source, (histogram = new Map()));
    histogram.set(latency, (histogram.get(latency) ?? 0) + 1);
  }
}

function summarise(histograms: readonly Histogram[]): Latency {
  const merged: Histogram = new Map();
  let [packets, sum] = [0, 0];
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
    return latencies.find((latency) => 100 * (covered += merged.get(latency)!) >= percent * packets)!;
  };
  const [min, p50, p90, p99, max] = [0, 50, 90, 99, 100].map(percentile);
  return { packets, mean: sum / packets, min, p50, p90, p99, max };
}
