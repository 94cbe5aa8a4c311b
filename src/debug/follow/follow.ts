// Follows a packet: back to where it began, and from there forwards, cycle by cycle.
import { pathOf } from '../../compile/problems';
import { isOffered, TRANSFER } from '../../sim/channelState';
import type { Simulation } from '../../sim/simulation';
import type { Timeline } from '../../sim/timeline';
import { Traffic } from '../../sim/traffic';
import { goTo, scan, type Work } from '../work';
import { traceBack, type Ancestry, type Spot } from './backwards';
import { DEFAULT_HORIZON, type Journey, type Leg, type PacketRef } from './journey';

const MAX_LEGS_AHEAD = 1000;

/** Gives undefined if there is no such packet. */
export function* follow(timeline: Timeline, ref: PacketRef, horizon = DEFAULT_HORIZON): Work<Journey | undefined> {
  const { simulation } = timeline;
  const { network } = simulation.design;
  yield* goTo(timeline, ref.cycle);
  const spot = spotOf(simulation, ref);
  if (!spot) return undefined;
  const ancestry = yield* traceBack(timeline, spot, ref.cycle);
  yield* goTo(timeline, ancestry.cycle);
  const tracker = new Tracker(simulation, ancestry, 'queue' in spot);
  yield* scan(
    timeline,
    ancestry.cycle,
    ref.cycle + horizon + 1,
    (cycle) => !tracker.observe(cycle, cycle >= ref.cycle),
  );
  const { start, kind } = ancestry;
  const node = network.nodes['queue' in start ? start.queue : network.channels[start.channel].from!].path;
  return { ...tracker.finish(), origin: { kind, node } };
}

function spotOf(simulation: Simulation, ref: PacketRef): Spot | undefined {
  const { channelsByPath, nodes } = simulation.design.network;
  if ('channel' in ref) {
    const channel = channelsByPath.get(ref.channel);
    return channel !== undefined && isOffered(simulation.state(channel)) ? { channel } : undefined;
  }
  const { slot } = ref;
  const queue = simulation.queues.find((index) => nodes[index].path === ref.queue);
  const filled = queue !== undefined && Number.isInteger(slot) && slot >= 0 && slot < simulation.occupancy(queue);
  return filled ? { queue, slot } : undefined;
}

/** A leg while it is being recorded. */
interface Mark {
  readonly index: number;
  readonly leg: { -readonly [Key in keyof Leg]: Leg[Key] } & { slots?: [number, number][] };
  /** How many channels of the ancestry's route lie behind it, its own included. */
  readonly progress: number;
  /** The marks that it has led to, by channel. */
  readonly next: Map<number, Mark>;
}

class Tracker {
  private readonly marks: Mark[] = [];
  private readonly traffic: Traffic;
  /** The marks that keep a packet from one cycle to the next: in a queue, or on a source's channel. */
  private holders: { mark: Mark; spot: Spot }[] = [];
  private values: Uint32Array = new Uint32Array();
  private cycle: number;
  private asked = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly ancestry: Ancestry,
    private readonly askedInQueue: boolean,
  ) {
    const { start, cycle } = ancestry;
    this.traffic = Traffic.of(simulation);
    this.cycle = cycle;
    const packet =
      'queue' in start
        ? simulation.contents(start.queue, start.slot + 1)[start.slot]
        : simulation.packet(start.channel)!;
    this.holders.push({ mark: this.mark(start, undefined, cycle, packet), spot: start });
  }

  /** Notes where the packet is in this cycle, and tells whether to go on. */
  observe(cycle: number, mayEnd: boolean): boolean {
    const { nodes } = this.simulation.design.network;
    const holders = this.holders;
    // A copy, because reading a packet may compile a probe.
    this.holders = [];
    this.cycle = cycle;
    this.values = this.traffic.sample().slice();
    for (const { mark, spot } of holders) {
      if ('channel' in spot) {
        this.spread(mark, spot.channel);
        if (this.values[spot.channel] !== TRANSFER) this.holders.push({ mark, spot });
        continue;
      }
      const { leg } = mark;
      const [output] = nodes[spot.queue].outputs;
      const hasTurn = spot.lane === undefined || spot.lane === this.traffic.offeredLane(this.values, spot.queue);
      const moves = hasTurn && this.traffic.empties(this.values, spot.queue, output);
      if (leg.slots!.at(-1)![1] !== spot.slot) leg.slots!.push([cycle, spot.slot]);
      leg.to = cycle;
      const shown = spot.slot === 0 && hasTurn && isOffered(this.values[output]) ? this.pass(mark, output) : undefined;
      if (shown) this.spread(shown, output);
      if (spot.slot === 0 && moves) leg.end = undefined;
      else {
        leg.waited++;
        this.holders.push({ mark, spot: { ...spot, slot: spot.slot - Number(moves) } });
      }
    }
    return this.holders.length > 0 && !(mayEnd && this.marks.length - this.asked > MAX_LEGS_AHEAD);
  }

  finish(): Pick<Journey, 'legs' | 'asked'> {
    const legs = this.marks.map(({ leg }): Leg => {
      const gone = leg.end === 'open' && leg.to < this.cycle;
      return gone ? { ...leg, end: 'withdrawn' } : leg;
    });
    const parents = new Set(legs.map(({ parent }) => parent));
    // Where the packet has got further, only the far end is open.
    const trimmed = legs.map((leg, k) => (parents.has(k) && leg.end === 'open' ? { ...leg, end: undefined } : leg));
    return { legs: trimmed, asked: this.asked };
  }

  /** Takes a packet that is on a channel through all the nodes that show it on their outputs in this cycle. */
  private spread(first: Mark, firstChannel: number): void {
    const { values, traffic, cycle } = this;
    const { nodes, channels } = this.simulation.design.network;
    const reached: [Mark, number][] = [[first, firstChannel]];
    for (const [mark, channel] of reached) {
      const to = channels[channel].to!;
      const { primitive, outputs, inputs, flows } = nodes[to];
      const moves = values[channel] === TRANSFER;
      mark.leg.to = cycle;
      if (!moves) mark.leg.waited++;
      else if (primitive.protocol) mark.leg.end = 'joined';
      else if (primitive.boundary === 'sink') mark.leg.end = 'delivered';
      else
        mark.leg.end = flows.some((flow) => 'from' in flow && inputs[flow.from[0]] === channel) ? undefined : 'joined';

      if (traffic.lanesAt[to] >= 0) {
        const arrival = traffic.arrival(values, to);
        if (arrival?.channel !== channel) continue;
        const spot = { queue: to, slot: arrival.slot, lane: arrival.lane };
        this.holders.push({ mark: this.mark(spot, mark, cycle + 1, mark.leg.packet), spot });
        continue;
      }
      const count = traffic.countAt[to] < 0 ? undefined : values[traffic.countAt[to]];
      for (const output of count || primitive.protocol ? [] : outputs) {
        const next = isOffered(values[output]) && traffic.feeder(values, output) === channel && this.pass(mark, output);
        if (next) reached.push([next, output]);
      }
      const slot = count === undefined ? -1 : count - Number(traffic.empties(values, to, outputs[0]));
      if (!moves || slot < 0) continue;
      const spot = { queue: to, slot };
      const stored = this.mark(spot, mark, cycle + 1, mark.leg.packet);
      // An empty queue that lets packets flow has shown this one on its output already, and goes on doing so.
      const early = mark.next.get(outputs[0]);
      if (early) stored.next.set(outputs[0], early);
      this.holders.push({ mark: stored, spot });
    }
  }

  /** The mark for a channel that `parent` leads to, unless that leaves the way to the packet that was asked for. */
  private pass(parent: Mark, channel: number): Mark | undefined {
    if ((this.ancestry.route[parent.progress] ?? channel) !== channel) return undefined;
    if (!parent.next.has(channel))
      parent.next.set(channel, this.mark({ channel }, parent, this.cycle, this.simulation.packet(channel)!));
    return parent.next.get(channel);
  }

  private mark(spot: Spot, parent: Mark | undefined, cycle: number, packet: Leg['packet']): Mark {
    const { nodes, channels } = this.simulation.design.network;
    const inQueue = 'queue' in spot;
    const leg: Mark['leg'] = {
      channels: inQueue ? [] : channels[spot.channel].places.map(pathOf),
      node: nodes[inQueue ? spot.queue : channels[spot.channel].to!].path,
      from: cycle,
      to: cycle,
      waited: 0,
      packet,
      parent: parent?.index,
      slots: inQueue ? [[cycle, spot.slot]] : undefined,
      end: 'open',
    };
    const mark = {
      index: this.marks.length,
      leg,
      progress: (parent?.progress ?? 0) + Number(!inQueue),
      next: new Map(),
    };
    if (mark.progress === this.ancestry.route.length && inQueue === this.askedInQueue) this.asked = mark.index;
    this.marks.push(mark);
    return mark;
  }
}
