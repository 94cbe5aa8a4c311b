// The linear relations between occupancies that hold in every cycle.
import type { TypedDesign } from '../../analysis/typedDesign';
import { mustGet, getOrCreate } from '../../model/maps';
import type { Classes } from '../classes/classes';
import { balancesOf, ONE, type Stock } from './balances';
import { cancel, System, type Row } from './elimination';

const ELIMINATION_BUDGET = 20_000_000;
const SHORTENING_BUDGET = 2_000_000;

/** So many times the stock of some classes at an output: a queue's packets, or an eager fork's copy sent ahead. */
export interface Term {
  readonly coefficient: bigint;
  readonly channel: number;
  readonly classes: readonly number[];
}

/** The terms add up to `total`. */
export interface Invariant {
  readonly terms: readonly Term[];
  readonly total: bigint;
}

/** Independent relations, from which all follow that counting transfers can show. `open` is for ports, which may do anything. */
export function invariantsOf(design: TypedDesign, classes: Classes, { open = false } = {}): Invariant[] {
  const { rows, counts, stocks } = balancesOf(design, classes, open);
  const system = new System(rows);
  system.eliminateAll(counts, ELIMINATION_BUDGET);
  const independent = system.eliminateAll(stocks.keys(), 2 * ELIMINATION_BUDGET);
  // A whole queue reads more easily than some of its classes.
  const length = (row: Row): number =>
    termsOf(row, stocks).reduce((sum, term) => sum + (isWhole(classes, term) ? 2 : 3), 0);
  return shorten(independent, length)
    .map((row) => ({ terms: termsOf(row, stocks), total: -(row.get(ONE) ?? 0n) }))
    .sort((a, b) => a.terms[0].channel - b.terms[0].channel);
}

export function isWhole({ sets }: Classes, { channel, classes }: Term): boolean {
  return classes.length === sets[channel].length;
}

function termsOf(row: Row, stocks: ReadonlyMap<number, Stock>): Term[] {
  const terms = new Map<string, Term & { classes: number[] }>();
  for (const [variable, coefficient] of [...row].sort(([a], [b]) => a - b)) {
    if (variable === ONE) continue;
    const { channel, packetClass } = mustGet(stocks, variable);
    const key = `${channel} ${coefficient}`;
    const term = getOrCreate(terms, key, () => ({ coefficient, channel, classes: [] as number[] }));
    term.classes.push(packetClass);
  }
  return [...terms.values()];
}

/** Elimination leaves sums of the relations that a designer would name. This takes them apart again. */
function shorten(rows: readonly Row[], length: (row: Row) => number): Row[] {
  const system = new System(rows);
  let work = 0;
  const shorter = (row: Row): Row | undefined => {
    const tried = new Set([row]);
    const now = length(row);
    for (const variable of row.keys()) {
      for (const other of variable === ONE ? [] : system.usersOf(variable)) {
        if (tried.has(other) || work > SHORTENING_BUDGET) continue;
        tried.add(other);
        work += row.size + other.size;
        const candidate = new Map(row);
        cancel(candidate, other, variable);
        if (length(candidate) < now) return candidate;
      }
    }
    return undefined;
  };
  for (let busy = true; busy;) {
    busy = false;
    for (const row of system.rows) {
      const better = shorter(row);
      if (!better) continue;
      system.remove(row);
      system.add(better);
      busy = true;
    }
  }
  return [...system.rows];
}
