// What a latency rule works with: its goal, the node that decides it, and ways to ask for other bounds and to answer.
import { writerOf, readerOf } from '../../compile/channelEnds';
import type { Part } from '../../analysis/kinds';
import type { TypedDesign } from '../../analysis/typedDesign';
import type { NetworkNode } from '../../compile/network';
import { grouped } from '../../model/names';
import type { Oracle } from '../../primitives/oracle';
import type { Classes, Passage } from '../classes/classes';
import type { Bound, Goal, Rule } from './bound';
import type { Context, Facts } from './facts';

export interface Setting {
  readonly design: TypedDesign;
  readonly parts: readonly Part[];
  readonly classes: Classes;
  readonly facts: Facts;
}

/** A goal at the node that decides it, with what its rule needs. */
export class RuleScope {
  readonly node: NetworkNode;
  readonly part: Part;
  readonly passages: readonly Passage[];
  readonly facts: Facts;
  private readonly index: number;

  constructor(
    readonly setting: Setting,
    readonly goal: Goal,
  ) {
    const { network } = setting.design;
    this.index = goal.ask === 'offer' ? writerOf(network, goal.channel) : readerOf(network, goal.channel);
    this.node = network.nodes[this.index];
    this.part = setting.parts[this.index];
    this.passages = setting.classes.passages[this.index];
    this.facts = setting.facts;
  }

  *ask(ask: Goal['ask'], channel: number, context = this.goal.context): Rule {
    return yield { ask, channel, context };
  }

  *askEach(ask: Goal['ask'], channels: readonly number[]): Rule<Bound[]> {
    const bounds: Bound[] = [];
    for (const channel of channels) bounds.push(yield* this.ask(ask, channel));
    return bounds;
  }

  /** Those that some packet can reach. */
  used(channels: readonly number[]): number[] {
    return channels.filter((channel) => this.setting.classes.sets[channel].length > 0);
  }

  /** The node's ports on the goal's side, but for the goal's own. */
  siblings(): number[] {
    const side = this.goal.ask === 'offer' ? this.node.outputs : this.node.inputs;
    return side.filter((channel) => channel !== this.goal.channel);
  }

  /** `phrase` follows the node's path, and `sum` shows the arithmetic. */
  bound(cycles: number, phrase: string, uses: readonly Bound[] = [], sum?: string): Bound {
    if (cycles > Number.MAX_SAFE_INTEGER && cycles < Infinity) return this.none('has a bound too large to be of use');
    const text = `${this.node.path} ${phrase}${sum && cycles < Infinity ? `: ${sum} = ${grouped(cycles)}` : ''}.`;
    return { cycles, channel: this.goal.channel, node: this.index, text, uses };
  }

  none(phrase: string): Bound {
    return this.bound(Infinity, phrase);
  }

  /** The bound of 0 that follows when the invariants rule out a context. */
  ruledOut(phrase: string, context: Context): Bound {
    return {
      ...this.bound(0, `${phrase}, by the invariants`),
      because: [...context.values()].map((fact) => fact.channel),
    };
  }

  /** The longest that a source or a sink can be unwilling. */
  longestUnwilling({ mode, pattern }: Oracle, verb: string): Bound {
    if (mode === 'eager') return this.bound(0, `is always ${verb}`);
    if (mode === 'fair') return this.none(`is fair, which promises that it is ${verb} in the end, but not when`);
    if (mode === 'unfair') return this.none(`is unfair, so it need never be ${verb}`);
    if (mode === 'dead' || !pattern.includes('1')) return this.none(`is never ${verb}`);
    const gap = (pattern + pattern).split('1').reduce((longest, zeros) => Math.max(longest, zeros.length), 0);
    return this.bound(gap, `is ${verb} after at most ${grouped(gap)} of its pattern's zeros`);
  }
}

/** The most cycles that a shaper's gate stays shut. */
export function shaperGap({ packets, cycles }: { packets: number; cycles: number }): number {
  return Math.ceil(cycles / packets) - 1;
}
