// Where a packet came from.
import { bufferOf, lanesOf } from '../../netlist/cell';
import { and, not } from '../../netlist/logic';
import type { Net } from '../../netlist/netlist';
import type { Timeline } from '../../sim/timeline';
import { Traffic } from '../../sim/traffic';
import { goTo, scanBack, type Work } from '../work';
import type { Journey } from './journey';

/** In a ring, a packet may have gone round since cycle 0. */
const MAX_QUEUES = 100;

/** A channel, or a slot of a queue, by index in the network. */
export type Spot =
  { readonly channel: number } | { readonly queue: number; readonly slot: number; readonly lane?: number };

export interface Ancestry {
  readonly kind: Journey['origin']['kind'];
  readonly cycle: number;
  readonly start: Spot;
  /** The channels that the packet has been on, in order, up to and including the spot that was asked for. */
  readonly route: readonly number[];
}

/** The spot must hold a packet in that cycle. */
export function* traceBack(timeline: Timeline, asked: Spot, askedCycle: number): Work<Ancestry> {
  const { simulation } = timeline;
  const { network, netlist } = simulation.design;
  const traffic = Traffic.of(simulation);
  const lastCycles = (bit: Net, before: number, count: number): Work<number[]> => {
    const probe = simulation.probe([bit]);
    return scanBack(timeline, before, count, () => () => (probe.sample(), probe.integer(0) === 1));
  };
  const route: number[] = [];
  let spot = asked;
  let cycle = askedCycle;
  let queues = 0;
  const ancestry = (kind: Ancestry['kind']): Ancestry => ({ kind, cycle, start: spot, route: route.reverse() });

  for (;;) {
    yield* goTo(timeline, cycle);
    const values = traffic.sample();
    while ('channel' in spot) {
      const { channel } = spot;
      route.push(channel);
      const node = network.channels[channel].from!;
      if (network.nodes[node].primitive.boundary === 'source') {
        const { irdy, xfer } = netlist.channels[channel];
        const [free = -1] = yield* lastCycles(not(and(irdy, not(xfer))), cycle, 1);
        cycle = free + 1;
        return ancestry('source');
      }
      if (lanesOf(netlist.cells[node])) {
        // Its other outputs carry packets of its own making.
        if (channel !== network.nodes[node].outputs[0]) return ancestry('source');
        spot = { queue: node, slot: 0, lane: traffic.offeredLane(values, node) };
        break;
      }
      if (network.nodes[node].primitive.protocol) return ancestry('earlier');
      const stored = traffic.countAt[node] >= 0 && values[traffic.countAt[node]] > 0;
      spot = stored ? { queue: node, slot: 0 } : { channel: traffic.feeder(values, channel) };
    }
    if (++queues > MAX_QUEUES) return ancestry('earlier');

    // A queue keeps its order, so the packet came in as many transfers ago as it is from the tail.
    const { queue, lane } = spot;
    const depth = traffic.count(values, queue, lane) - spot.slot;
    if (lane !== undefined) {
      [cycle] = yield* lastCycles(lanesOf(netlist.cells[queue])!.arrives[lane], cycle, depth);
      yield* goTo(timeline, cycle);
      spot = { channel: traffic.arrival(traffic.sample(), queue)!.channel };
      continue;
    }
    const [input] = network.nodes[queue].inputs;
    const arrivals = yield* lastCycles(netlist.channels[input].xfer, cycle, depth);
    if (arrivals.length < depth) {
      spot = { queue, slot: Number(bufferOf(netlist.cells[queue])!.count.init) - depth + arrivals.length };
      cycle = 0;
      return ancestry('initial');
    }
    spot = { channel: input };
    cycle = arrivals[0];
  }
}
