// Statistics for a range of cycles. The editor and the command line both count with this.
import { isHidden } from '../../compile/channelEnds';
import type { Design } from '../../compile/compile';
import { emptyByDesign } from '../../compile/emptyChannels';
import { pathOf } from '../../compile/problems';
import type { BoundScenario } from '../../compile/scenario';
import { timeUnit, type TimeUnit } from '../../model/time';
import { ChannelMeter } from '../channelMeter';
import { Simulation } from '../simulation';
import { LatencyMeter, type Latencies } from './latency';
import { terminalOrder } from './matrix';
import { OccupancyMeter, type QueueStatistics } from './occupancy';
import { ProbeMeter, type ProbeStatistics } from './probes';
import { RuleMeter, type RuleCoverage } from './ruleCoverage';

/**
 * The two shares are of the number of cycles. The three counts add up to that number, except on a slow clock: there a
 * transfer also takes the ticks in which both ends wait for the edge, and those are in `utilisation` alone.
 */
export interface ChannelStatistics {
  readonly transfers: number;
  readonly stalls: number;
  /** Those in which nothing is offered. */
  readonly idle: number;
  readonly utilisation: number;
  readonly stallShare: number;
}

/** A channel that runs through several modules is named once, by its outermost path. Rules and states are there if the model has machines. */
export interface Coverage extends Partial<RuleCoverage> {
  readonly neverTransferred: readonly string[];
  readonly neverStalled: readonly string[];
}

/** For the cycles from `from` up to but not including `to`. Channels, queues and probes go by path. */
export interface RangeStatistics {
  readonly from: number;
  readonly to: number;
  readonly unit: TimeUnit;
  readonly channels: Readonly<Record<string, ChannelStatistics>>;
  readonly queues: Readonly<Record<string, QueueStatistics>>;
  readonly latency: Latencies;
  /** Of a generated network, in the order of their numbers. */
  readonly terminals?: readonly string[];
  readonly probes: Readonly<Record<string, ProbeStatistics>>;
  readonly coverage: Coverage;
}

/** By channel, for JSON and scripts. There the counts always add up, so `idle` includes the waits for a clock's edge. */
export function channelTotals({
  from,
  to,
  channels,
}: RangeStatistics): Record<string, Pick<ChannelStatistics, 'transfers' | 'stalls' | 'idle'>> {
  return Object.fromEntries(
    Object.entries(channels).map(([path, { transfers, stalls }]) => [
      path,
      { transfers, stalls, idle: to - from - transfers - stalls },
    ]),
  );
}

/** A run with meters on its netlist, so that counting takes no call out of the generated code in each cycle. */
export class Tally {
  /** Whoever runs it must `collect` before it has gone further than `room` allows. */
  readonly simulation: Simulation;
  /** The first cycle that is counted. */
  from = 0;
  private readonly channels: ChannelMeter;
  private readonly occupancies: OccupancyMeter;
  private readonly latency: LatencyMeter;
  private readonly rules: RuleMeter;
  private probes: readonly ProbeMeter[];
  /** The cycles in which the occupancies and the latency were last collected. */
  private occupanciesAt = 0;
  private latencyAt = 0;

  constructor(design: Design, scenario?: Partial<BoundScenario>) {
    this.channels = new ChannelMeter(design);
    this.occupancies = new OccupancyMeter(design);
    this.latency = new LatencyMeter(design);
    this.rules = new RuleMeter(design);
    const meters = [this.channels.cell, this.occupancies.cell, this.latency.cell, this.rules.cell];
    this.simulation = new Simulation(design, { ...scenario, meters });
    this.probes = this.freshProbeMeters();
  }

  /** Forgets all counts. Packets that are already under way will not be timed, but open transactions will. */
  begin(): void {
    this.simulation.clearMeters();
    this.occupancies.clear();
    this.latency.clear();
    this.from = this.simulation.cycle;
    this.probes = this.freshProbeMeters();
    this.occupanciesAt = this.from;
    this.latencyAt = this.from;
  }

  /** Begins where another run of the same design is. */
  beginAt(other: Simulation): void {
    if (this.simulation.scenario !== other.scenario) this.simulation.restart(other.scenario);
    this.simulation.restore(other.save());
    this.begin();
  }

  get room(): number {
    const due = Math.min(this.occupanciesAt + this.occupancies.room, this.latencyAt + this.latency.depth);
    return due - this.simulation.cycle;
  }

  /** Empties the meters that are full. */
  collect(all = false): void {
    const { simulation, occupancies, latency } = this;
    const { cycle } = simulation;
    if (cycle - this.occupanciesAt >= (all ? 1 : occupancies.room)) {
      occupancies.collect(simulation, cycle - this.occupanciesAt);
      this.occupanciesAt = cycle;
    }
    if (cycle - this.latencyAt >= (all ? 1 : latency.depth)) {
      latency.collect(simulation);
      this.latencyAt = cycle;
    }
  }

  run(cycles: number): void {
    for (const end = this.simulation.cycle + cycles; this.simulation.cycle < end; this.collect())
      this.simulation.run(Math.min(this.room, end - this.simulation.cycle));
  }

  private freshProbeMeters(): ProbeMeter[] {
    return this.simulation.probes.map((tracker) => new ProbeMeter(tracker, this.from));
  }

  report(): RangeStatistics {
    this.collect(true);
    const { from, simulation, occupancies } = this;
    const { network } = simulation.design;
    const { nodes, channels, channelsByPath } = network;
    const cycles = simulation.cycle - from;
    const counts = channels.map((_, channel): ChannelStatistics => {
      const { transfers, stalls, agreed } = this.channels.read(simulation, channel);
      const utilisation = agreed / (cycles || 1);
      const stallShare = stalls / (cycles || 1);
      return { transfers, stalls, idle: cycles - agreed - stalls, utilisation, stallShare };
    });
    // No test can cover these, and at a mesh's edge they would bury the rest.
    const unused = emptyByDesign(network, simulation.design.types);
    const without = (count: 'transfers' | 'stalls'): string[] =>
      channels
        .filter((_, channel) => counts[channel][count] === 0 && !unused.has(channel) && !isHidden(network, channel))
        .map(({ places }) => pathOf(places[0]));
    return {
      from,
      to: simulation.cycle,
      unit: timeUnit(network),
      channels: Object.fromEntries([...channelsByPath].map(([path, channel]) => [path, counts[channel]])),
      queues: Object.fromEntries(occupancies.queues.map((queue, k) => [nodes[queue].path, occupancies.report(k)])),
      latency: this.latency.report(),
      ...terminalOrder(simulation.design),
      probes: Object.fromEntries(
        this.probes.map((meter) => {
          const { path, end } = meter.tracker.probe;
          return [path, meter.report(simulation.cycle, counts[end.channel].transfers)];
        }),
      ),
      coverage: {
        neverTransferred: without('transfers'),
        neverStalled: without('stalls'),
        ...this.rules.report(simulation),
      },
    };
  }
}
