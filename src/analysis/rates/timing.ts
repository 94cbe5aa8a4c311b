// A network without choices as a timed marked graph. It is exact: each event happens in the first cycle that its arcs allow.
import type { Network } from '../../compile/network';
import { Partition } from '../../graph/partition';
import { rateOf, type Arc, type TimedGraph } from '../../graph/ratio';
import { InputError } from '../../model/errors';
import type { Oracle } from '../../primitives/oracle';
import { oneOf } from '../../primitives/definition';
import { partOf, type Part, type PartOf } from '../kinds';

/** A shaper of R packets in N cycles, in lowest terms, takes R arcs. */
const MAX_SHAPER_ARCS = 4096;

export interface TimingArc extends Arc {
  /** The node or the channel whose rule it is. */
  readonly node?: number;
  readonly channel?: number;
  /** `slots` is a queue's back-pressure. `ahead` and `back` join the two ends of a channel that is split. */
  readonly role?: 'slots' | 'ahead' | 'back';
}

export type Timing = TimedGraph<TimingArc>;

/** For each packet on a channel: it is first offered, the target is first ready for it, and it is transferred. */
interface Events {
  readonly offer: number;
  readonly ready: number;
  readonly transfer: number;
}

/** The analysis does not apply to this model, which has no fault for all that. */
export class NotApplicable extends InputError {}

/** The nodes, in groups that no channel joins. */
export function islandsOf({ nodes, channels }: Network): number[][] {
  const joined = new Partition<number>();
  for (const { from, to } of channels) joined.unite(from!, to!);
  const islands = new Map<number, number[]>();
  for (const node of nodes.keys()) {
    const leader = joined.leader(node);
    if (!islands.has(leader)) islands.set(leader, []);
    islands.get(leader)!.push(node);
  }
  return [...islands.values()];
}

export function willingness({ mode, rate, pattern }: Oracle): 'always' | 'never' | 'sometimes' {
  if (mode === 'eager' || mode === 'dead') return mode === 'eager' ? 'always' : 'never';
  const [ones, zeros] = mode === 'pattern' ? [pattern.includes('1'), pattern.includes('0')] : [rate > 0, rate < 1];
  return ones && zeros ? 'sometimes' : ones ? 'always' : 'never';
}

/** Whether some source or sink is willing only at times. The graph takes it to be willing always. */
export function hasUnsteadyEnds({ nodes }: Network, island: Iterable<number>): boolean {
  return [...island].some(
    (node) => nodes[node].primitive.boundary && willingness(nodes[node].config as Oracle) === 'sometimes',
  );
}

/** Why some nodes are no marked graph, as in `m is a merge`. */
export function obstacleIn({ nodes }: Network, island: readonly number[]): string | undefined {
  const odd = island.find((node) => {
    const part = partOf(nodes[node]);
    if (part?.kind === 'shaper') return rateOf(part.packets, part.cycles).tokens > MAX_SHAPER_ARCS;
    return !part || part.kind === 'switch' || part.kind === 'merge';
  });
  if (odd === undefined) return undefined;
  const { path, primitive } = nodes[odd];
  return `${path} is ${oneOf(primitive)}${primitive.kind === 'shaper' ? ' with a very long period' : ''}`;
}

/** The channels in `split` get two ends, between which buffers can be imagined. */
export function timingOf(network: Network, island: readonly number[], split: ReadonlySet<number> = new Set()): Timing {
  const arcs: TimingArc[] = [];
  let vertices = 0;
  // A queue reads nothing of its neighbours but transfers, and an event that nothing reads needs no vertex of its own.
  const isQueue = (node?: number): boolean => network.nodes[node!].primitive.kind === 'queue';
  const eventsOf = (channel: number): Events => {
    const { from, to } = network.channels[channel];
    const transfer = vertices++;
    const [offer, ready] = [to, from].map((reader) => (isQueue(reader) && !split.has(channel) ? transfer : vertices++));
    for (const side of offer === ready ? [transfer] : [offer, ready].filter((own) => own !== transfer)) {
      arcs.push({ from: transfer, to: side, delay: 1, tokens: 1, channel });
      if (side !== transfer) arcs.push({ from: side, to: transfer, delay: 0, tokens: 0, channel });
    }
    return { offer, ready, transfer };
  };
  const [starts, ends] = [new Map<number, Events>(), new Map<number, Events>()];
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
    const wait: Wait = (from, to, delay = 0, tokens = 0, role) =>
      void arcs.push({ from, to, delay, tokens, node, role });
    const [ins, outs] = [inputs.map((channel) => ends.get(channel)!), outputs.map((channel) => starts.get(channel)!)];
    addRules(partOf(network.nodes[node])!, ins, outs, wait, () => vertices++);
  }
  return { vertices, arcs };
}

/** With queues that never fill. */
export function withoutBackPressure({ vertices, arcs }: Timing): Timing {
  return { vertices, arcs: arcs.filter(({ role }) => role !== 'slots') };
}

type Wait = (from: number, to: number, delay?: number, tokens?: number, role?: 'slots') => void;

function addRules(part: Part, inputs: Events[], outputs: Events[], wait: Wait, vertex: () => number): void {
  const [[i], [o]] = [inputs, outputs];
  if (part.kind === 'source' || part.kind === 'sink') {
    const own = o?.offer ?? i.ready;
    if (willingness(part) === 'never') wait(own, own, 1);
    return;
  }
  if (part.kind === 'queue') {
    wait(i.transfer, o.offer, part.flow ? 0 : 1, part.init.length);
    return wait(o.transfer, i.ready, part.pipe ? 0 : 1, part.size - part.init.length, 'slots');
  }
  for (const input of inputs) {
    for (const output of outputs) {
      wait(input.offer, output.offer);
      wait(output.ready, input.ready);
    }
  }
  const others = (all: Events[]): [Events, Events][] =>
    all.flatMap((a) => all.filter((b) => a !== b).map((b): [Events, Events] => [a, b]));
  if (part.kind === 'join') for (const [a, b] of others(inputs)) wait(a.offer, b.ready);
  if (part.kind === 'fork' && part.mode === 'lazy') for (const [a, b] of others(outputs)) wait(a.ready, b.offer);
  if (part.kind === 'delay' && part.cycles > 0)
    for (const gated of [o.offer, i.ready]) wait(i.offer, gated, part.cycles);
  if (part.kind === 'shaper') addBucket(part, i, o, wait, vertex());
}

/** A packet comes at least ⌈jN/R⌉ − 1 cycles after the j-th before it, for every j. The loop extends that past j = R. */
function addBucket(shaper: PartOf<'shaper'>, i: Events, o: Events, wait: Wait, bucket: number): void {
  const { tokens, cycles } = rateOf(shaper.packets, shaper.cycles);
  wait(i.transfer, bucket);
  wait(bucket, bucket, cycles, tokens);
  for (let j = 1; j <= tokens; j++)
    for (const gated of [o.offer, i.ready]) wait(bucket, gated, Math.ceil((j * cycles) / tokens) - 1, j);
}
