// Ranking functions: for a channel, a number computed from the state that falls in each cycle in which it stalls.
import { writerOf, readerOf } from '../../compile/channelEnds';
import type { Part, PartOf } from '../../analysis/kinds';
import type { Design } from '../../compile/compile';
import { bitLength } from '../../expr/integers';
import { bufferOf } from '../../netlist/cell';
import { add, arithmetic, constant, eq, FALSE, firstOf, lt, mux, ne, slice, sub } from '../../netlist/logic';
import type { Net } from '../../netlist/netlist';
import type { Primitive } from '../../primitives/definition';
import { delay } from '../../primitives/delay';
import { fork } from '../../primitives/fork';
import { merge } from '../../primitives/merge';
import { registersOf } from '../../primitives/nodes';
import { shaper } from '../../primitives/shaper';
import { shaperGap } from './scope';

/** Longer chains would outgrow the call stack, and any prover. */
const MAX_DEPTH = 200;

export interface Rank {
  /** The most cycles still to go, this one included. */
  readonly left: Net;
  readonly most: number;
  /** The eager sources and sinks that it counts on, by node. */
  readonly relies: readonly number[];
}

const larger = (a: Net, b: Net): Net => mux(lt(a, b), b, a);

function slowest(ranks: readonly Rank[], left = ranks.map((rank) => rank.left).reduce(larger, FALSE)): Rank {
  return {
    left,
    most: Math.max(0, ...ranks.map(({ most }) => most)),
    relies: [...new Set(ranks.flatMap(({ relies }) => relies))],
  };
}

/** Once the first has run out, the second starts from its most at worst. */
function inTurn(first: Rank, then: Rank): Rank {
  const left = mux(ne(first.left, 0), add(first.left, then.most), then.left);
  return { ...slowest([first, then], left), most: first.most + then.most };
}

/** These follow the latency rules as far as those need no invariant, no pattern, no priority and no lazy fork. */
export class Ranks {
  private readonly waits = new Map<number, Rank | undefined>();
  private depth = 0;

  /** The `unsteady` channels may withdraw an offer, so nothing is counted there. */
  constructor(
    private readonly design: Design,
    private readonly parts: readonly Part[],
    private readonly unsteady: ReadonlySet<number>,
  ) {}

  /** Until the channel's offer is taken. It means something only while there is an offer, except before a queue. */
  ofWait(channel: number): Rank | undefined {
    if (!this.waits.has(channel) && !this.unsteady.has(channel) && this.depth < MAX_DEPTH) {
      // A ring of waits finds this, and so has no rank.
      this.waits.set(channel, undefined);
      this.depth++;
      const rank = this.derive(channel);
      this.depth--;
      if (rank && rank.most < 2 ** 31) this.waits.set(channel, rank);
    }
    return this.waits.get(channel);
  }

  private derive(channel: number): Rank | undefined {
    const { network, netlist } = this.design;
    const node = readerOf(network, channel);
    const part = this.parts[node];
    const { inputs, outputs } = network.nodes[node];
    const after = outputs.map((output) => this.ofWait(output));
    if (!after.every((rank) => rank !== undefined)) return undefined;
    const [next] = after;
    switch (part.kind) {
      case 'source':
      case 'sink':
        return this.eager(part, node);
      case 'function':
        return next;
      case 'delay':
        return part.cycles === 0
          ? next
          : inTurn(
              { left: this.stateOf(node, delay, ({ cyclesLeft }) => cyclesLeft), most: part.cycles, relies: [] },
              next,
            );
      case 'shaper':
        return inTurn(this.shut(part, node), next);
      case 'queue': {
        const buffer = bufferOf(netlist.cells[node]);
        if (!buffer) throw new Error(`Internal error: ${network.nodes[node].path} has no buffer.`);
        const full = eq(buffer.count, part.size);
        const late = !part.pipe && (part.init.length === part.size || (part.size === 1 && !part.flow));
        return { ...next, left: mux(full, add(next.left, part.pipe ? 0 : 1), FALSE), most: next.most + Number(late) };
      }
      case 'switch':
        return slowest(
          after,
          firstOf(
            outputs.map((o, j) => [netlist.channels[o].irdy, after[j].left]),
            FALSE,
          ),
        );
      case 'fork':
        if (part.mode === 'lazy') return undefined;
        return slowest(
          after.map((rank, j) => ({
            ...rank,
            left: mux(
              this.stateOf(node, fork, ({ done }) => done[j]),
              FALSE,
              rank.left,
            ),
          })),
        );
      case 'join': {
        const others = inputs.filter((input) => input !== channel).map((input) => this.ofOffer(input));
        return others.every((rank) => rank !== undefined) ? inTurn(slowest(others), next) : undefined;
      }
      case 'merge': {
        if (inputs.length === 1) return next;
        if (part.policy === 'priority') return undefined;
        const pointer = this.stateOf(node, merge, ({ pointer }) => pointer);
        const own = inputs.indexOf(channel);
        const before = (at: number): Net => constant(((own - at + inputs.length) % inputs.length) * (next.most + 1));
        const left = add(
          firstOf(
            inputs.flatMap((_, at) => (at === own ? [] : [[eq(pointer, at), before(at)] as const])),
            FALSE,
          ),
          next.left,
        );
        return { ...next, left, most: inputs.length * (next.most + 1) - 1 };
      }
    }
  }

  /** Until the channel offers. */
  private ofOffer(channel: number): Rank | undefined {
    const { network } = this.design;
    const shapers: Rank[] = [];
    for (let node = writerOf(network, channel); ; node = writerOf(network, network.nodes[node].inputs[0])) {
      const part = this.parts[node];
      if (part.kind === 'shaper') shapers.push(this.shut(part, node));
      else if (part.kind !== 'function') {
        const source = part.kind === 'source' ? this.eager(part, node) : undefined;
        return source && slowest([source, ...shapers]);
      }
    }
  }

  private eager({ mode }: PartOf<'source' | 'sink'>, node: number): Rank | undefined {
    return mode === 'eager' ? { left: FALSE, most: 0, relies: [node] } : undefined;
  }

  /** Until a shaper's gate opens. */
  private shut(part: PartOf<'shaper'>, node: number): Rank {
    const bucket = this.stateOf(node, shaper, ({ bucket }) => bucket);
    const cost = part.cycles - part.packets;
    const refills = arithmetic(
      '/',
      slice(sub(part.cycles - 1, bucket), 0, bitLength(bucket.hi), false),
      constant(part.packets),
    );
    return { left: mux(lt(bucket, cost), refills, FALSE), most: shaperGap(part), relies: [] };
  }

  private stateOf<Config, Registers>(
    node: number,
    kind: Primitive<Config, Registers>,
    pick: (registers: Registers) => Net | undefined,
  ): Net {
    const { network, netlist } = this.design;
    const registers = registersOf(network.nodes[node], netlist.cells[node], kind);
    const register = registers && pick(registers);
    if (!register)
      throw new Error(`Internal error: ${network.nodes[node].path} lacks the register that its rank reads.`);
    return register;
  }
}
