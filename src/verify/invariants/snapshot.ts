// The occupancies in one cycle, as variables of a formula that obey the invariants.
import { writerOf } from '../../compile/channelEnds';
import type { TypedDesign } from '../../analysis/typedDesign';
import { mustGet, getOrCreate, appendTo } from '../../model/maps';
import { bufferOf } from '../../netlist/cell';
import type { Classes } from '../classes/classes';
import type { Formula, Literal } from '../solver/formula';
import { equal, fixed, limit, sum, times, unknown, type Natural } from '../solver/naturals';
import type { Invariant, Term } from './invariants';

/** The stock at an output: a queue's packets, or the one copy that an eager fork can send ahead. */
export interface Level {
  readonly empty: Literal;
  readonly full: Literal;
  /** By class: whether it holds such a packet. */
  readonly holds: readonly Literal[];
  /** Only where an invariant counts it. */
  readonly count?: Natural;
  /** With `count`, by class: the number of its packets and of those that no invariant tells from them. */
  readonly alike?: readonly Natural[];
}

export class Snapshot {
  private readonly levels = new Map<number, Level>();

  constructor(
    private readonly formula: Formula,
    private readonly design: TypedDesign,
    private readonly classes: Classes,
    invariants: readonly Invariant[],
  ) {
    const mentions = new Map<number, Term[]>();
    for (const term of invariants.flatMap(({ terms }) => terms)) appendTo(mentions, term.channel, term);
    const amounts = new Map([...mentions].flatMap(([channel, terms]) => this.count(channel, terms)));
    for (const { terms, total } of invariants) {
      const side = (sign: bigint): Natural => {
        const own = terms.filter(({ coefficient }) => sign * coefficient > 0n);
        const products = own.map((term) => times(formula, mustGet(amounts, term), sign * term.coefficient));
        return sum(formula, sign * total < 0n ? [...products, fixed(-sign * total)] : products);
      };
      formula.require([equal(formula, side(1n), side(-1n))]);
    }
  }

  at(channel: number): Level {
    return getOrCreate(this.levels, channel, () => {
      const { formula } = this;
      const holds = this.classes.sets[channel].map(() => formula.fresh());
      const empty = -formula.any(holds);
      const full = formula.fresh();
      formula.imply([full], [-empty]);
      if (this.capacity(channel) === 1n) formula.require([full, empty]);
      return { empty, full, holds };
    });
  }

  private capacity(channel: number): bigint {
    const { network, netlist } = this.design;
    return BigInt(bufferOf(netlist.cells[writerOf(network, channel)])?.capacity ?? 1);
  }

  /** Gives each term's amount. Classes that no term tells apart share one number. */
  private count(channel: number, terms: readonly Term[]): [Term, Natural][] {
    const { formula } = this;
    const level = this.at(channel);
    const capacity = this.capacity(channel);
    const groups = new Map<string, number[]>();
    for (const k of level.holds.keys()) {
      const key = terms.map(({ classes }) => Number(classes.includes(k))).join('');
      appendTo(groups, key, k);
    }
    const alike: Natural[] = [];
    const numbers = [...groups.values()].map((members) => {
      const number = unknown(formula, capacity);
      formula.equate(formula.any(number.bits), formula.any(members.map((k) => level.holds[k])));
      for (const k of members) alike[k] = number;
      return { member: members[0], number };
    });
    const amountOf = (own: typeof numbers): Natural => {
      const all = sum(
        formula,
        own.map(({ number }) => number),
      );
      limit(formula, all, capacity);
      return { bits: all.bits.slice(0, fixed(capacity).bits.length), most: capacity };
    };
    const count = amountOf(numbers);
    formula.equate(level.full, equal(formula, count, fixed(capacity)));
    this.levels.set(channel, { ...level, count, alike });
    return terms.map((term) => {
      const own = numbers.filter(({ member }) => term.classes.includes(member));
      return [term, own.length === numbers.length ? count : amountOf(own)];
    });
  }
}
