// Follows a packet: back to where it began, and from there forwards, cycle by cycle.
import type { NetworkNode } from '../../compile/network';
import { getOrCreate } from '../../model/maps';
import type { Rule } from '../../primitives/machine/config';
import { isKind } from '../../primitives/nodes';
import { sink } from '../../primitives/sink';
import { isOffered, TRANSFER } from '../../sim/channelState';
import { drawnPaths, isHidden, writerOf, readerOf } from '../../compile/channelEnds';
import { valueNow } from '../../sim/machineSignals';
import { machineAt } from '../../sim/machines';
import type { Simulation } from '../../sim/simulation';
import type { Timeline } from '../../sim/timeline';
import { Traffic } from '../../sim/traffic';
import { goTo, scan, type Work } from '../work';
import { traceBack, type Ancestry, type Position } from './backwards';
import { DEFAULT_HORIZON, type Journey, type Leg, type PacketRef } from './journey';

const MAX_LEGS_AHEAD = 1000;

/** Gives undefined if there is no such packet. */
export function* follow(timeline: Timeline, ref: PacketRef, horizon = DEFAULT_HORIZON): Work<Journey | undefined> {
  const { simulation } = timeline;
  const { network } = simulation.design;
  yield* goTo(timeline, ref.cycle);
  const position = positionOf(simulation, ref);
  if (!position) return undefined;
  const ancestry = yield* traceBack(timeline, position, ref.cycle);
  yield* goTo(timeline, ancestry.cycle);
  const tracker = new Tracker(simulation, ancestry, 'queue' in position);
  yield* scan(
    timeline,
    ancestry.cycle,
    ref.cycle + horizon + 1,
    (cycle) => !tracker.observe(cycle, cycle >= ref.cycle),
  );
  const { start, kind } = ancestry;
  const first = 'queue' in start ? start.queue : writerOf(network, start.channel);
  const maker = kind === 'machine' ? network.nodes[first].owner : undefined;
  const node = network.nodes[maker ?? first].path;
  return { ...tracker.finish(), origin: { kind, node } };
}

function positionOf(simulation: Simulation, ref: PacketRef): Position | undefined {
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

/** How a journey ends when a node takes the packet from a channel, unless the node passes it on. */
function endAt(node: NetworkNode, channel: number, rule?: Rule): Leg['end'] {
  if (rule) return rule.sends.length > 0 && node.inputs[rule.reads[0]] === channel ? undefined : 'joined';
  if (node.primitive.protocol) return 'joined';
  if (isKind(node, sink)) return 'delivered';
  const passesOn = node.flows.some((flow) => 'from' in flow && node.inputs[flow.from[0]] === channel);
  return passesOn ? undefined : 'joined';
}

/** The rule that fires at a node in the current cycle, if it is a machine. */
function firingAt(simulation: Simulation, node: number): Rule | undefined {
  const machine = machineAt(simulation.design, node);
  return machine?.config.rules[Number(valueNow(simulation, machine.nets.fired)) - 1];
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
  private holders: { mark: Mark; position: Position }[] = [];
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
        : simulation.offeredPacket(start.channel);
    this.holders.push({ mark: this.mark(start, undefined, cycle, packet), position: start });
  }

  /** Notes where the packet is in this cycle, and tells whether to go on. */
  observe(cycle: number, mayEnd: boolean): boolean {
    const { nodes } = this.simulation.design.network;
    const holders = this.holders;
    this.holders = [];
    this.cycle = cycle;
    // A copy, because reading a packet may compile a readout.
    this.values = this.traffic.sample().slice();
    for (const { mark, position } of holders) {
      if ('channel' in position) {
        this.spread(mark, position.channel);
        if (this.values[position.channel] !== TRANSFER) this.holders.push({ mark, position });
        continue;
      }
      const { leg } = mark;
      const [output] = nodes[position.queue].outputs;
      const hasTurn =
        position.lane === undefined || position.lane === this.traffic.offeredLane(this.values, position.queue);
      const moves = hasTurn && this.traffic.empties(this.values, position.queue, output);
      if (leg.slots && leg.slots.at(-1)?.[1] !== position.slot) leg.slots.push([cycle, position.slot]);
      leg.to = cycle;
      const shown =
        position.slot === 0 && hasTurn && isOffered(this.values[output]) ? this.pass(mark, output) : undefined;
      if (shown) this.spread(shown, output);
      if (position.slot === 0 && moves) leg.end = undefined;
      else {
        leg.waited++;
        this.holders.push({ mark, position: { ...position, slot: position.slot - Number(moves) } });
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
    const { network } = this.simulation.design;
    const reached: [Mark, number][] = [[first, firstChannel]];
    for (const [mark, channel] of reached) {
      const to = readerOf(network, channel);
      const { primitive, outputs } = network.nodes[to];
      const moves = values[channel] === TRANSFER;
      mark.leg.to = cycle;
      const rule = moves ? firingAt(this.simulation, to) : undefined;
      if (rule) mark.leg.rule = rule.name;
      if (moves) mark.leg.end = endAt(network.nodes[to], channel, rule);
      else mark.leg.waited++;

      if (traffic.lanesAt[to] >= 0) {
        const arrival = traffic.arrival(values, to);
        if (arrival?.channel !== channel) continue;
        const position = { queue: to, slot: arrival.slot, lane: arrival.lane };
        this.holders.push({ mark: this.mark(position, mark, cycle + 1, mark.leg.packet), position });
        continue;
      }
      const count = traffic.countAt[to] < 0 ? undefined : values[traffic.countAt[to]];
      for (const output of count || primitive.protocol ? [] : outputs) {
        const showsIt = isOffered(values[output]) && traffic.feeder(values, output) === channel;
        const next = showsIt ? this.pass(mark, output) : undefined;
        if (next) reached.push([next, output]);
        // A rule that peeks sends anew each time that it fires.
        if (values[output] === TRANSFER && machineAt(this.simulation.design, to)) mark.next.delete(output);
      }
      const slot = count === undefined ? -1 : count - Number(traffic.empties(values, to, outputs[0]));
      if (!moves || slot < 0) continue;
      const position = { queue: to, slot };
      const stored = this.mark(position, mark, cycle + 1, mark.leg.packet);
      if (isHidden(network, channel)) stored.leg.rule = firingAt(this.simulation, writerOf(network, channel))?.name;
      // An empty queue that lets packets flow has shown this one on its output already, and goes on doing so.
      const early = mark.next.get(outputs[0]);
      if (early) stored.next.set(outputs[0], early);
      this.holders.push({ mark: stored, position });
    }
  }

  /** The mark for a channel that `parent` leads to, unless that leaves the way to the packet that was asked for. */
  private pass(parent: Mark, channel: number): Mark | undefined {
    if ((this.ancestry.route[parent.progress] ?? channel) !== channel) return undefined;
    const { first = 0, last = Infinity } = this.ancestry.departures[parent.progress] ?? {};
    if (!parent.next.has(channel) && (this.cycle < first || this.cycle > last)) return undefined;
    if (isHidden(this.simulation.design.network, channel)) {
      // The channel into a machine's queue gets no leg.
      const leg = { ...parent.leg, packet: this.simulation.offeredPacket(channel) };
      return { index: parent.index, leg, progress: parent.progress + 1, next: new Map() };
    }
    return getOrCreate(parent.next, channel, () =>
      this.mark({ channel }, parent, this.cycle, this.simulation.offeredPacket(channel)),
    );
  }

  private mark(position: Position, parent: Mark | undefined, cycle: number, packet: Leg['packet']): Mark {
    const { network } = this.simulation.design;
    const { nodes } = network;
    const inQueue = 'queue' in position;
    const leg: Mark['leg'] = {
      channels: inQueue ? [] : drawnPaths(network, position.channel),
      node: nodes[inQueue ? position.queue : readerOf(network, position.channel)].path,
      from: cycle,
      to: cycle,
      waited: 0,
      packet,
      parent: parent?.index,
      slots: inQueue ? [[cycle, position.slot]] : undefined,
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
