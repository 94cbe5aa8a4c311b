// Conservation of packets: at each node, the transfers in and out differ by what the node holds.
//
// Each class of each channel has a variable for its transfers since reset. A queue, for example, gives
// `in - out - stock + initial = 0`. Eliminating the transfers leaves relations between stocks alone: the invariants.
import { keepsWilling, untimedPartOf, type UntimedPart } from '../../analysis/kinds';
import { applyRule, type RuleTable } from '../../analysis/ruleTable';
import type { TypedDesign } from '../../analysis/typedDesign';
import type { NetworkNode } from '../../compile/network';
import { Partition } from '../../graph/partition';
import { getOrCreate } from '../../model/maps';
import type { Packet } from '../../model/model';
import { findHolder } from '../../packets/sets/members';
import { link } from '../../primitives/link';
import { isKind } from '../../primitives/nodes';
import type { Oracle } from '../../primitives/oracle';
import type { Classes, Passage } from '../classes/classes';
import { addTerm, type Row } from './elimination';

/** The variable that stands for the number 1. */
export const ONE = 0;

/**
 * Packets of one class that have left a node's input side and its output side unequally often: those in a queue, or
 * the copy that an eager fork has sent ahead. `channel` is the output, which the class belongs to.
 */
export interface Stock {
  readonly channel: number;
  readonly packetClass: number;
}

export interface Balances {
  readonly rows: readonly Row[];
  /** The variables that count transfers. */
  readonly counts: readonly number[];
  readonly stocks: ReadonlyMap<number, Stock>;
}

interface RuleContext {
  readonly builder: BalanceBuilder;
  readonly node: NetworkNode;
  readonly passages: readonly Passage[];
  readonly open: boolean;
}

/** A rule may state only what holds in every cycle. To state nothing is always sound. */
const BALANCE_RULES: RuleTable<UntimedPart, RuleContext> = {
  source: (context, part) => boundary(context, part, context.node.outputs[0]),
  sink: (context, part) => boundary(context, part, context.node.inputs[0]),
  queue({ builder, node, passages }, { init }) {
    const initial = builder.classesOfPackets(node.outputs[0], init);
    builder.balance(passages, (row, stock) => {
      builder.addStock(row, stock, -1n);
      addTerm(row, ONE, BigInt(initial.filter((packetClass) => packetClass === stock.packetClass).length));
    });
  },
  // Every output gets each packet. That of an eager fork may be one ahead of the input.
  fork({ builder, passages }, { mode }) {
    const sentAhead: ExtraTerms = (row, stock) => builder.addStock(row, stock, 1n);
    for (const passage of passages) builder.balance([passage], mode === 'eager' ? sentAhead : undefined);
  },
  // Every input transfers as often as the output.
  join({ builder, passages }) {
    for (const passage of passages) builder.balance([passage]);
  },
  function: conserve,
  switch: conserve,
  merge: conserve,
  balancer: conserve,
  delay: conserve,
  shaper: conserve,
};

/** A node that stores nothing and copies nothing: its inputs together transfer as often as its outputs together. */
function conserve({ builder, passages }: RuleContext): void {
  builder.balance(passages);
}

/** A source or a sink that is never willing has no transfers. */
function boundary({ builder, open }: RuleContext, oracle: Oracle, channel: number): void {
  if (!open && keepsWilling(oracle) === false) builder.neverTransfers(channel);
}

/**
 * `open` is for RTL. Nothing is then assumed of when sources and sinks are willing, and links are left out: one step
 * of induction cannot tie a link's count to its stages.
 */
export function balancesOf(design: TypedDesign, classes: Classes, open: boolean): Balances {
  const builder = new BalanceBuilder(design, classes);
  design.network.nodes.forEach((node, index) => {
    // Nothing is known of a foreign node's counts, which is sound.
    const part = untimedPartOf(node);
    if (!part || (open && isKind(node, link))) return;
    applyRule(BALANCE_RULES, { builder, node, passages: classes.passages[index], open }, part);
  });
  return { rows: builder.rows, counts: builder.counts.flat(), stocks: builder.stocks };
}

/** Adds to the row of an output's class. */
type ExtraTerms = (row: Row, stock: Stock) => void;

class BalanceBuilder {
  readonly rows: Row[] = [];
  readonly stocks = new Map<number, Stock>();
  /** By channel and class: the variable for its transfers. */
  readonly counts: readonly (readonly number[])[];
  private nextVariable = ONE + 1;

  constructor(
    private readonly design: TypedDesign,
    private readonly classes: Classes,
  ) {
    this.counts = classes.sets.map((sets) => sets.map(() => this.nextVariable++));
  }

  /** Adds one row, `in - out = 0` but for the extra terms, for each group of classes that turn into each other. */
  balance(passages: readonly Passage[], extra?: ExtraTerms): void {
    const { counts } = this;
    // A queue may feed itself, so a variable is negated on the output side.
    const groups = new Partition<number>();
    for (const { from, to, leadsTo } of passages)
      leadsTo.forEach((results, x) => results.forEach((y) => groups.unite(counts[from][x], -counts[to][y])));
    const rows = new Map<number, Row>();
    const rowOf = (member: number): Row => getOrCreate(rows, groups.leader(member), (): Row => new Map());
    for (const from of new Set(passages.map((passage) => passage.from)))
      for (const count of counts[from]) addTerm(rowOf(count), count, 1n);
    for (const channel of new Set(passages.map((passage) => passage.to))) {
      counts[channel].forEach((count, packetClass) => {
        addTerm(rowOf(-count), count, -1n);
        extra?.(rowOf(-count), { channel, packetClass });
      });
    }
    this.rows.push(...rows.values());
  }

  addStock(row: Row, stock: Stock, sign: bigint): void {
    const variable = this.nextVariable++;
    this.stocks.set(variable, stock);
    addTerm(row, variable, sign);
  }

  neverTransfers(channel: number): void {
    for (const count of this.counts[channel]) this.rows.push(new Map([[count, 1n]]));
  }

  classesOfPackets(channel: number, packets: readonly Packet[]): number[] {
    const { space } = this.design.inference;
    const known = new Map<Packet, number>();
    return packets.map((packet) =>
      getOrCreate(known, packet, () => findHolder(space, this.classes.sets[channel], packet)),
    );
  }
}
