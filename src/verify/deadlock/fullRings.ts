// A ring of queues cannot fill itself: a packet that moves within it leaves a free slot behind.
//
// Take queues without `pipe`, not all full at reset. None of them is full just after a packet has left it. So in the
// cycle that makes them all full, no packet left any, and the one that came in was from outside. Hence in every cycle
// one of them has room, or has a newest packet of a class that can come from outside.
//
// There are too many sets of queues to say this of each, so it is said of those that a solution gets wrong.
import { readerOf } from '../../compile/channelEnds';
import type { PartOf, UntimedPart } from '../../analysis/kinds';
import { applyRule, type RuleTable } from '../../analysis/ruleTable';
import type { Network } from '../../compile/network';
import { getOrCreate } from '../../model/maps';
import { isKind } from '../../primitives/nodes';
import { queue } from '../../primitives/queue';
import type { Classes } from '../classes/classes';
import type { Snapshot } from '../invariants/snapshot';
import type { Formula, Literal, Solution } from '../solver/formula';
import type { IdleBlockVariables } from './idleBlock';

const MAX_RINGS = 64;
const MAX_VISITS = 1_000_000;

/** For each of its queues, the classes that can enter it in a cycle in which no packet leaves any of them. */
type Ring = ReadonlyMap<number, ReadonlySet<number>>;

/** Whether a packet can leave a node in a cycle in which none enters. True is always safe. */
const SENDS_BY_ITSELF: RuleTable<UntimedPart, undefined, boolean> = {
  source: () => true,
  queue: () => true,
  fork: (_, { mode }) => mode === 'eager',
  sink: () => false,
  function: () => false,
  join: () => false,
  switch: () => false,
  merge: () => false,
  balancer: () => false,
  delay: () => false,
  shaper: () => false,
};

export class FullRings {
  private readonly queues: readonly number[];
  /** By queue and class: whether its newest packet is such a one. */
  private readonly newest = new Map<number, readonly Literal[]>();
  private rings = 0;
  private visits = 0;

  constructor(
    private readonly formula: Formula,
    private readonly network: Network,
    private readonly parts: readonly UntimedPart[],
    private readonly classes: Classes,
    private readonly snapshot: Snapshot,
    private readonly variables: readonly IdleBlockVariables[],
  ) {
    // Links and synchronisers only stand in for queues.
    this.queues = [...parts.keys()].filter((node) => isKind(network.nodes[node], queue) && !this.queue(node).pipe);
  }

  /** Adds a fact that speaks against the solution, if it finds one. */
  refute(solution: Solution): boolean {
    if (this.rings === MAX_RINGS || this.visits > MAX_VISITS) return false;
    const full = this.queues.filter((node) => solution(this.snapshot.at(this.outputOf(node)).full));
    let ring = this.ringAmong(full, solution);
    if (!ring) return false;
    // A smaller ring rules out more.
    for (const node of [...ring.keys()]) {
      if (!ring.has(node) || this.visits > MAX_VISITS) continue;
      const others: number[] = [...ring.keys()].filter((other) => other !== node);
      ring = this.ringAmong(others, solution) ?? ring;
    }
    this.rings++;
    this.formula.require(
      [...ring].flatMap(([node, outside]) => [
        -this.snapshot.at(this.outputOf(node)).full,
        ...(outside.size > 0 ? this.newestOf(node).filter((_, y) => outside.has(y)) : []),
      ]),
    );
    return true;
  }

  /** Follows the packets from outside through the network, and drops each queue that the solution lets them fill. */
  private ringAmong(queues: readonly number[], solution: Solution): Ring | undefined {
    if (queues.length === 0) return undefined;
    const { nodes, channels } = this.network;
    const ring = new Map(queues.map((node) => [node, new Set<number>()]));
    // By channel: the classes that can transfer while no packet leaves the ring's queues.
    const fromOutside = channels.map(() => new Set<number>());
    const pending = new Set(nodes.keys());
    for (const node of pending) {
      pending.delete(node);
      this.visits++;
      for (const channel of nodes[node].outputs) {
        let arriving = this.arriving(node, channel, fromOutside);
        if (ring.has(node)) {
          const outside = new Set(arriving);
          ring.set(node, outside);
          if (this.mayBeFilledFromWithin(node, outside, solution)) continue;
          ring.delete(node);
        }
        if (applyRule(SENDS_BY_ITSELF, undefined, this.parts[node])) arriving = [...this.classes.sets[channel].keys()];
        const before = fromOutside[channel].size;
        for (const y of arriving) fromOutside[channel].add(y);
        if (fromOutside[channel].size > before) pending.add(readerOf(this.network, channel));
      }
    }
    return [...ring.keys()].some((node) => this.queue(node).init.length < this.queue(node).size) ? ring : undefined;
  }

  /** The classes of an output that those from outside at the node's inputs lead to. */
  private arriving(node: number, output: number, fromOutside: readonly ReadonlySet<number>[]): number[] {
    const results = this.classes.passages[node]
      .filter(({ to }) => to === output)
      .map(({ from, leadsTo }) => [...fromOutside[from]].flatMap((x) => leadsTo[x]));
    if (this.parts[node].kind !== 'join') return results.flat();
    const each = results.map((own) => new Set(own));
    return [...each[0]].filter((y) => each.every((own) => own.has(y)));
  }

  private mayBeFilledFromWithin(node: number, outside: ReadonlySet<number>, solution: Solution): boolean {
    const newest = this.newest.get(node);
    if (newest) return [...outside].every((y) => !solution(newest[y]));
    return this.snapshot.at(this.outputOf(node)).holds.some((held, y) => solution(held) && !outside.has(y));
  }

  private newestOf(node: number): readonly Literal[] {
    return getOrCreate(this.newest, node, () => {
      const { formula } = this;
      const { holds, full, alike } = this.snapshot.at(this.outputOf(node));
      const { dead, offersClass } = this.variables[this.outputOf(node)];
      const newest = holds.map((held) => formula.all([held, full, formula.fresh()]));
      newest.forEach((own, packetClass) => {
        const isOffered = offersClass[packetClass];
        // A dead output shows the oldest packet, which is the newest too only if there is one slot.
        if (this.queue(node).size === 1) formula.imply([own, dead], [isOffered]);
        else if (alike) {
          // Some bit of the count above the lowest is set.
          const atLeastTwo = alike[packetClass].bits.slice(1);
          formula.imply([own, dead, isOffered], atLeastTwo);
        }
      });
      return newest;
    });
  }

  private queue(node: number): PartOf<'queue'> {
    const part = this.parts[node];
    if (part.kind !== 'queue') throw new Error(`Internal error: ${this.network.nodes[node].path} is not a queue.`);
    return part;
  }

  private outputOf(node: number): number {
    return this.network.nodes[node].outputs[0];
  }
}
