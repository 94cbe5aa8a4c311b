// Statistics for a range of cycles. The editor and the command line both count with this.
import { pathOf } from '../../compile/problems';
import { STALL, stateNet, TRANSFER } from '../../sim/channelState';
import type { Probe } from '../../sim/machine';
import type { Simulation } from '../../sim/simulation';
import { Traffic } from '../traffic';
import { LatencyMeter, type Latencies } from './latency';
import { OccupancyMeter, type QueueStatistics } from './occupancy';

/** The three counts add up to the number of cycles, and the two shares are of that number. */
export interface ChannelStatistics {
  readonly transfers: number;
  readonly stalls: number;
  readonly idle: number;
  readonly utilisation: number;
  readonly stallShare: number;
}

/** A channel that runs through several modules is named once, by its outermost path. */
export interface Coverage {
  readonly neverTransferred: readonly string[];
  readonly neverStalled: readonly string[];
}

/** For the cycles from `from` up to but not including `to`. Channels and queues go by path. */
export interface RangeStatistics {
  readonly from: number;
  readonly to: number;
  readonly channels: Readonly<Record<string, ChannelStatistics>>;
  readonly queues: Readonly<Record<string, QueueStatistics>>;
  readonly latency: Latencies;
  readonly coverage: Coverage;
}

export class Tally {
  readonly from: number;
  /** The next cycle to count. */
  to: number;
  private readonly traffic: Traffic;
  /** By channel, and then by state. */
  private readonly states: Float64Array;
  /** With clocks: the same by the wires, on which a transfer lasts a whole cycle. */
  private readonly wires?: { readonly probe: Probe; readonly states: Float64Array };
  private readonly occupancies: OccupancyMeter;
  private readonly latency: LatencyMeter;

  /** Counts from the simulation's current cycle on. */
  constructor(private readonly simulation: Simulation) {
    const { channels, cells, clocks } = simulation.design.netlist;
    this.from = this.to = simulation.cycle;
    this.traffic = Traffic.of(simulation);
    this.states = new Float64Array(4 * channels.length);
    if (clocks.length > 0)
      this.wires = { probe: simulation.probe(channels.map(stateNet)), states: this.states.slice() };
    this.occupancies = new OccupancyMeter(
      simulation.queues.map((queue) => cells[queue].buffer!.capacity),
      Int32Array.from(simulation.queues, (queue) => this.traffic.countAt[queue]),
    );
    this.latency = new LatencyMeter(simulation);
  }

  /** To be called once in each cycle. */
  count(): void {
    const { states, occupancies, traffic } = this;
    const values = traffic.sample();
    for (let channel = 0, end = states.length >> 2; channel < end; channel++) states[4 * channel + values[channel]]++;
    this.wires?.probe.sample();
    this.wires?.probe.integers().forEach((state, channel) => this.wires!.states[4 * channel + state]++);
    occupancies.count(values);
    this.latency.count(values, this.to++);
  }

  report(): RangeStatistics {
    const { from, to, simulation } = this;
    const { nodes, channels, channelsByPath } = simulation.design.network;
    const [cycles, wires] = [to - from, this.wires?.states ?? this.states];
    const counts = channels.map((_, channel): ChannelStatistics => {
      const [transfers, stalls] = [this.states[4 * channel + TRANSFER], wires[4 * channel + STALL]];
      const [utilisation, stallShare] = [wires[4 * channel + TRANSFER] / (cycles || 1), stalls / (cycles || 1)];
      return { transfers, stalls, idle: cycles - transfers - stalls, utilisation, stallShare };
    });
    const without = (count: 'transfers' | 'stalls'): string[] =>
      channels.filter((_, channel) => counts[channel][count] === 0).map(({ places }) => pathOf(places[0]));
    return {
      from,
      to,
      channels: Object.fromEntries([...channelsByPath].map(([path, channel]) => [path, counts[channel]])),
      queues: Object.fromEntries(simulation.queues.map((queue, k) => [nodes[queue].path, this.occupancies.report(k)])),
      latency: this.latency.report(),
      coverage: { neverTransferred: without('transfers'), neverStalled: without('stalls') },
    };
  }
}
