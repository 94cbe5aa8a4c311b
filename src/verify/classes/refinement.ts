// Splits each channel's packets until those of one class are treated alike from there on.
import { writerOf, readerOf } from '../../compile/channelEnds';
import type { TypedDesign } from '../../analysis/typedDesign';
import type { NetworkNode } from '../../compile/network';
import { namesIn } from '../../expr/ast';
import { stronglyConnected } from '../../graph/components';
import { getOrCreate } from '../../model/maps';
import { NONE, TooHard, type Bdd } from '../../packets/sets/bdd';
import { firstMember } from '../../packets/sets/members';
import type { Passed } from '../../primitives/definition';
import { flowKey, inputsRead, passedFlows, type Transport } from './transport';

const MAX_CLASSES = 256;
const MAX_COMPARISONS = 4_000_000;

/** Packets of a channel that must share no class with its others. */
export interface Cut {
  readonly channel: number;
  readonly by: Bdd;
}

export class Refinement {
  /** By channel. */
  readonly classes: Bdd[][];
  /** Whether every split that was called for has been made. */
  complete = true;
  private readonly applied: Set<Bdd>[];
  private readonly followed = new Map<string, Set<Bdd>>();
  private readonly stale: Set<NetworkNode>;
  private comparisons = 0;

  /** Throws `TooHard` if it takes too much work. */
  constructor(
    private readonly design: TypedDesign,
    private readonly transport: Transport,
    cuts: readonly Cut[] = [],
  ) {
    const { network } = design;
    const { nodes, assertions } = network;
    const { sets } = design.inference;
    this.classes = sets.map((set) => (set === NONE ? [] : [set]));
    this.applied = sets.map((set) => new Set([NONE, set]));
    const readersOf = (node: NetworkNode): NetworkNode[] =>
      node.outputs.map((channel) => nodes[readerOf(network, channel)]);
    // Against the flow, so that only loops are visited more than once.
    this.stale = new Set(stronglyConnected(nodes, readersOf).flat());
    for (const assertion of assertions) {
      if (!('carries' in assertion)) continue;
      this.split(assertion.channel, transport.evaluator.split(assertion.carries.expr, sets[assertion.channel]).yes);
    }
    for (const { channel, by } of cuts) this.split(channel, by);
    for (const node of this.stale) {
      this.stale.delete(node);
      for (const flow of passedFlows(node)) this.follow(node, flow);
    }
  }

  private follow(node: NetworkNode, flow: Passed): void {
    const followed = getOrCreate(this.followed, flowKey(node, flow), () => new Set<Bdd>());
    const read = inputsRead(flow);
    for (const results of [...this.classes[node.outputs[flow.to]]]) {
      if (followed.has(results)) continue;
      followed.add(results);
      const causes = this.transport.causes(node, flow, results);
      if (read.length === 1) this.split(node.inputs[flow.from[0]], causes);
      else for (const k of read) this.splitByPartners(node, flow, causes, k);
    }
  }

  /** Two packets of a join's input are alike if they are among the `causes` with just the same partners. */
  private splitByPartners(node: NetworkNode, flow: Passed, causes: Bdd, k: number): void {
    const { transport } = this;
    const { space } = transport;
    const { bdd } = space;
    const reads = flow.rewrite?.assignments.flatMap(({ value }) => namesIn(value)) ?? [];
    const fields = new Set(reads.filter(({ input }) => input === k).map(({ name }) => name));
    const inCopy = (set: Bdd): Bdd =>
      k === 0 ? set : space.move(set, ({ field }) => (fields.has(field) ? space.slot(field, k) : undefined));
    let rest = transport.project(node, flow, causes, k);
    for (let count = 0; rest !== NONE; count++) {
      if (count === MAX_CLASSES) {
        this.complete = false;
        return;
      }
      const one = inCopy(space.singleton(firstMember(space, rest)));
      const partners = space.forget(bdd.and(causes, one), (slot) => slot.copy === k);
      const alike = bdd.minus(rest, transport.project(node, flow, bdd.xor(causes, partners), k));
      this.split(node.inputs[flow.from[k]], alike);
      rest = bdd.minus(rest, alike);
    }
  }

  private split(channel: number, by: Bdd): void {
    if (this.applied[channel].has(by)) return;
    this.applied[channel].add(by);
    const { bdd } = this.transport.space;
    const { network } = this.design;
    const classes = this.classes[channel];
    for (let k = classes.length - 1; k >= 0; k--) {
      if (++this.comparisons > MAX_COMPARISONS) throw new TooHard();
      const inside = bdd.and(classes[k], by);
      if (inside === NONE || inside === classes[k]) continue;
      if (classes.length === MAX_CLASSES) {
        this.complete = false;
        return;
      }
      classes.splice(k, 1, inside, bdd.minus(classes[k], by));
      this.stale.add(network.nodes[writerOf(network, channel)]);
    }
  }
}
