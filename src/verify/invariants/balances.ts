// Conservation of packets: at each node, the transfers in and out differ by what the node holds.
import type { NetworkNode } from '../../compile/network';
import { Partition } from '../../graph/partition';
import { findHolder } from '../../packets/sets/members';
import type { Classes, Passage } from '../classes/classes';
import { keepsWilling, untimedPartOf } from '../../analysis/kinds';
import type { TypedDesign } from '../../analysis/typedDesign';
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

/**
 * `open` is for RTL. Nothing is then assumed of when sources and sinks are willing, and links are left out: one step
 * of induction cannot tie a link's count to its stages.
 */
export function balancesOf({ network, inference }: TypedDesign, classes: Classes, open: boolean): Balances {
  let variables = ONE + 1;
  const counts = classes.sets.map((sets) => sets.map(() => variables++));
  const stocks = new Map<number, Stock>();
  const rows: Row[] = [];

  /** One row for each group of classes that turn into each other. `extra` adds to the row of an output's class. */
  const balance = (passages: readonly Passage[], extra?: (row: Row, stock: Stock) => void): void => {
    // A queue may feed itself, so a variable is negated on the output side.
    const groups = new Partition<number>();
    for (const { from, to, leadsTo } of passages)
      leadsTo.forEach((results, x) => results.forEach((y) => groups.unite(counts[from][x], -counts[to][y])));
    const own = new Map<number, Row>();
    const rowOf = (member: number): Row => {
      const leader = groups.leader(member);
      if (!own.has(leader)) own.set(leader, new Map());
      return own.get(leader)!;
    };
    for (const from of new Set(passages.map((passage) => passage.from)))
      for (const count of counts[from]) addTerm(rowOf(count), count, 1n);
    for (const channel of new Set(passages.map((passage) => passage.to))) {
      counts[channel].forEach((count, packetClass) => {
        addTerm(rowOf(-count), count, -1n);
        extra?.(rowOf(-count), { channel, packetClass });
      });
    }
    rows.push(...own.values());
  };
  const addStock = (row: Row, stock: Stock, sign: bigint): void => {
    stocks.set(variables, stock);
    addTerm(row, variables++, sign);
  };

  const describe = (node: NetworkNode, passages: readonly Passage[]): void => {
    // Nothing is known of a foreign node's counts, which is sound.
    const part = untimedPartOf(node);
    if (!part || (open && node.primitive.kind === 'link')) return;
    switch (part.kind) {
      case 'source':
      case 'sink':
        if (open || keepsWilling(part) !== false) return;
        return void rows.push(...counts[node.outputs[0] ?? node.inputs[0]].map((count) => new Map([[count, 1n]])));
      case 'queue': {
        const sets = classes.sets[node.outputs[0]];
        const holders = new Map([...new Set(part.init)].map((one) => [one, findHolder(inference.space, sets, one)]));
        return balance(passages, (row, stock) => {
          addStock(row, stock, -1n);
          addTerm(row, ONE, BigInt(part.init.filter((packet) => holders.get(packet) === stock.packetClass).length));
        });
      }
      case 'fork':
        for (const passage of passages)
          balance([passage], part.mode === 'eager' ? (row, stock) => addStock(row, stock, 1n) : undefined);
        return;
      case 'join':
        return passages.forEach((passage) => balance([passage]));
      case 'function':
      case 'switch':
      case 'merge':
      case 'balancer':
      case 'delay':
      case 'shaper':
        return balance(passages);
      default:
        return part satisfies never;
    }
  };
  network.nodes.forEach((node, index) => describe(node, classes.passages[index]));
  return { rows, counts: counts.flat(), stocks };
}
