// A network without choices as a timed marked graph. It is exact: each event happens in the first cycle that its arcs allow.
import { writerOf, readerOf } from '../../compile/channelEnds';
import type { Network } from '../../compile/network';
import { Partition } from '../../graph/partition';
import type { Arc, TimedGraph } from '../../graph/ratio';
import { InputError } from '../../model/errors';
import { mustGet, appendTo } from '../../model/maps';
import { isKind } from '../../primitives/nodes';
import { queue } from '../../primitives/queue';
import { addArcs, describeNode, timedPartOf, willingnessOf, type Events, type Wait } from './rules';

export interface TimingArc extends Arc {
  /** The node or the channel whose rule it is. */
  readonly node?: number;
  readonly channel?: number;
  /** `slots` and `stage` are back-pressure. `ahead` and `back` join the two ends of a channel that is split. */
  readonly role?: 'slots' | 'stage' | 'ahead' | 'back';
}

export type Timing = TimedGraph<TimingArc>;

/** For an arc that is no node's. */
export function channelOfArc({ channel }: TimingArc): number {
  if (channel === undefined) throw new Error('Internal error: an arc belongs to no channel.');
  return channel;
}

/** The analysis does not apply to this model, which has no fault for all that. */
export class NotApplicable extends InputError {}

/** The nodes, in groups that no channel joins. */
export function islandsOf(network: Network): number[][] {
  const joined = new Partition<number>();
  for (const channel of network.channels.keys()) joined.unite(writerOf(network, channel), readerOf(network, channel));
  const islands = new Map<number, number[]>();
  for (const node of network.nodes.keys()) appendTo(islands, joined.leader(node), node);
  return [...islands.values()];
}

/** Whether some source or sink is willing only at times. The graph takes it to be willing always. */
export function hasUnsteadyEnds({ nodes }: Network, island: Iterable<number>): boolean {
  return [...island].some((node) => willingnessOf(nodes[node]) === 'sometimes');
}

/** Why some nodes are no marked graph, as in `m is a merge`. */
export function obstacleIn({ nodes }: Network, island: readonly number[]): string | undefined {
  const odd = island.find((node) => !timedPartOf(nodes[node]));
  return odd === undefined ? undefined : describeNode(nodes[odd]);
}

/** The channels in `split` get two ends, between which buffers can be imagined. A node without a rule gets no arcs. */
export function timingOf(
  network: Network,
  island: readonly number[],
  split: ReadonlySet<number> = new Set(),
): Timing & { events: ReadonlyMap<number, Events> } {
  const arcs: TimingArc[] = [];
  let vertices = 0;
  // A queue reads nothing of its neighbours but transfers, and an event that nothing reads needs no vertex of its own.
  const isQueue = (node: number): boolean => isKind(network.nodes[node], queue);
  const eventsOf = (channel: number): Events => {
    const transfer = vertices++;
    const eventReadBy = (node: number): number => (isQueue(node) && !split.has(channel) ? transfer : vertices++);
    const offer = eventReadBy(readerOf(network, channel));
    const ready = eventReadBy(writerOf(network, channel));
    for (const side of offer === ready ? [transfer] : [offer, ready].filter((own) => own !== transfer)) {
      arcs.push({ from: transfer, to: side, delay: 1, tokens: 1, channel });
      if (side !== transfer) arcs.push({ from: side, to: transfer, delay: 0, tokens: 0, channel });
    }
    return { offer, ready, transfer };
  };
  const starts = new Map<number, Events>();
  const ends = new Map<number, Events>();
  for (const channel of island.flatMap((node) => network.nodes[node].outputs)) {
    const start = eventsOf(channel);
    const end = split.has(channel) ? eventsOf(channel) : start;
    starts.set(channel, start);
    ends.set(channel, end);
    if (end === start) continue;
    arcs.push({ from: start.offer, to: end.offer, delay: 0, tokens: 0, channel, role: 'ahead' });
    arcs.push({ from: end.ready, to: start.ready, delay: 0, tokens: 0, channel, role: 'back' });
  }
  for (const node of island) {
    const { inputs, outputs } = network.nodes[node];
    const wait: Wait = (from, to, delay = 0, tokens = 0, role) => {
      arcs.push({ from, to, delay, tokens, node, role });
    };
    const ins = inputs.map((channel) => mustGet(ends, channel));
    const outs = outputs.map((channel) => mustGet(starts, channel));
    const part = timedPartOf(network.nodes[node]);
    if (part) addArcs({ inputs: ins, outputs: outs, wait, newVertex: () => vertices++ }, part);
  }
  return { vertices, arcs, events: starts };
}

/** With queues that never fill. */
export function withoutBackPressure({ vertices, arcs }: Timing): Timing {
  return { vertices, arcs: arcs.filter(({ role }) => role !== 'slots') };
}
