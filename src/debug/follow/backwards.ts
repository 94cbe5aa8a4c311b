// Where a packet came from.
import { lanesOf } from '../../netlist/cell';
import { and, not } from '../../netlist/logic';
import type { Net } from '../../netlist/netlist';
import { isKind } from '../../primitives/nodes';
import { source } from '../../primitives/source';
import { isHidden, readerOf, writerOf } from '../../compile/channelEnds';
import { machineAt } from '../../sim/machines';
import type { Timeline } from '../../sim/timeline';
import { Traffic } from '../../sim/traffic';
import { goTo, scanBack, type Work } from '../work';
import type { Journey } from './journey';

/** In a ring, a packet may have gone round since cycle 0. */
const MAX_QUEUES = 100;

/** A channel, or a slot of a queue, by index in the network. */
export type Position =
  { readonly channel: number } | { readonly queue: number; readonly slot: number; readonly lane?: number };

interface Departure {
  readonly first: number;
  readonly last: number;
}

export interface Ancestry {
  readonly kind: Journey['origin']['kind'];
  readonly cycle: number;
  readonly start: Position;
  /** The channels that the packet has been on, in order, up to and including the position that was asked for. */
  readonly route: readonly number[];
  /** For each of those that leaves a machine, the cycles in which it set out. A rule may send one packet many times. */
  readonly departures: readonly (Departure | undefined)[];
}

/** The position must hold a packet in that cycle. */
export function* traceBack(timeline: Timeline, asked: Position, askedCycle: number): Work<Ancestry> {
  const { simulation } = timeline;
  const { network, netlist } = simulation.design;
  const traffic = Traffic.of(simulation);
  const lastCycles = (bit: Net, before: number, count: number): Work<number[]> => {
    const read = simulation.sampler(bit);
    const isSet = (): boolean => read() === 1;
    return scanBack(timeline, before, count, () => isSet);
  };
  const route: number[] = [];
  const departures: (Departure | undefined)[] = [];
  let position = asked;
  let cycle = askedCycle;
  let queues = 0;
  const ancestry = (kind: Ancestry['kind']): Ancestry => ({
    kind,
    cycle,
    start: position,
    route: route.reverse(),
    departures: departures.reverse(),
  });

  for (;;) {
    yield* goTo(timeline, cycle);
    let values = traffic.sample();
    while ('channel' in position) {
      const { channel } = position;
      route.push(channel);
      departures.push(undefined);
      const node = writerOf(network, channel);
      if (isKind(network.nodes[node], source)) {
        const { irdy, xfer } = netlist.channels[channel];
        const [free = -1] = yield* lastCycles(not(and(irdy, not(xfer))), cycle, 1);
        cycle = free + 1;
        return ancestry('source');
      }
      if (lanesOf(netlist.cells[node])) {
        // Its other outputs carry packets of its own making.
        if (channel !== network.nodes[node].outputs[0]) return ancestry('source');
        position = { queue: node, slot: 0, lane: traffic.offeredLane(values, node) };
        break;
      }
      if (network.nodes[node].primitive.protocol) return ancestry('earlier');
      if (machineAt(simulation.design, node) && traffic.feeder(values, channel) === channel) {
        if (!isHidden(network, channel)) return ancestry('machine');
        // The journey begins where the packet can first be seen.
        route.pop();
        departures.pop();
        cycle++;
        yield* goTo(timeline, cycle);
        const queue = readerOf(network, channel);
        position = { queue, slot: simulation.occupancy(queue) - 1 };
        return ancestry('machine');
      }
      if (machineAt(simulation.design, node)) {
        position = { channel: traffic.feeder(values, channel) };
        const [sent = -1] = isHidden(network, channel)
          ? [cycle - 1]
          : yield* lastCycles(netlist.channels[channel].xfer, cycle, 1);
        departures[departures.length - 1] = { first: sent + 1, last: cycle };
        yield* goTo(timeline, cycle);
        values = traffic.sample();
        continue;
      }
      const stored = traffic.countAt[node] >= 0 && values[traffic.countAt[node]] > 0;
      position = stored ? { queue: node, slot: 0 } : { channel: traffic.feeder(values, channel) };
    }
    queues++;
    if (queues > MAX_QUEUES) return ancestry('earlier');

    // A queue keeps its order, so the packet came in as many transfers ago as it is from the tail.
    const { queue, lane } = position;
    const depth = traffic.count(values, queue, lane) - position.slot;
    const lanes = lanesOf(netlist.cells[queue]);
    if (lanes && lane !== undefined) {
      [cycle] = yield* lastCycles(lanes.arrives[lane], cycle, depth);
      yield* goTo(timeline, cycle);
      const arrival = traffic.arrival(traffic.sample(), queue);
      if (!arrival) throw new Error(`Internal error: no packet enters ${network.nodes[queue].path} in cycle ${cycle}.`);
      position = { channel: arrival.channel };
      continue;
    }
    const [input] = network.nodes[queue].inputs;
    const arrivals = yield* lastCycles(netlist.channels[input].xfer, cycle, depth);
    if (arrivals.length < depth) {
      position = { queue, slot: Number(simulation.bufferAt(queue).count.init) - depth + arrivals.length };
      cycle = 0;
      return ancestry('initial');
    }
    position = { channel: input };
    cycle = arrivals[0];
  }
}
