// Gaussian elimination on sparse rows of exact integers.
import { mustGet, getOrCreate } from '../../model/maps';

/** The nonzero coefficients, by variable, of a sum that equals 0. */
export type Row = Map<number, bigint>;

export function addTerm(row: Row, variable: number, coefficient: bigint): void {
  const sum = (row.get(variable) ?? 0n) + coefficient;
  if (sum === 0n) row.delete(variable);
  else row.set(variable, sum);
}

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** Takes the multiple of `pivot` from `row` that removes the variable. */
export function cancel(row: Row, pivot: Row, variable: number): void {
  const own = mustGet(row, variable);
  const other = mustGet(pivot, variable);
  const scale = (other < 0n ? -other : other) / gcd(own, other);
  if (scale !== 1n) for (const [key, value] of row) row.set(key, value * scale);
  const factor = -(own * scale) / other;
  for (const [key, value] of pivot) addTerm(row, key, factor * value);
  let common = 0n;
  for (const value of row.values()) {
    common = gcd(common, value);
    if (common === 1n) return;
  }
  for (const [key, value] of row) row.set(key, value / common);
}

/** Rows that know which of them use each variable. */
export class System {
  readonly rows = new Set<Row>();
  /** Coefficients written so far. */
  work = 0;
  private readonly users = new Map<number, Set<Row>>();

  constructor(rows: Iterable<Row>) {
    for (const row of rows) this.add(row);
  }

  usersOf(variable: number): ReadonlySet<Row> {
    return this.users.get(variable) ?? new Set();
  }

  add(row: Row): void {
    if (row.size > 0) this.rows.add(row);
    for (const variable of row.keys()) this.index(row, variable);
  }

  remove(row: Row): void {
    this.rows.delete(row);
    for (const variable of row.keys()) mustGet(this.users, variable).delete(row);
  }

  /** Uses up the shortest row that has the variable to remove it from all others, and gives that row. */
  eliminate(variable: number): Row | undefined {
    const users = [...this.usersOf(variable)];
    if (users.length === 0) return undefined;
    const pivot = users.reduce((best, row) => (row.size < best.size ? row : best));
    this.remove(pivot);
    for (const row of users) {
      if (row === pivot) continue;
      cancel(row, pivot, variable);
      this.work += pivot.size;
      for (const key of pivot.keys()) this.index(row, key);
      if (row.size === 0) this.rows.delete(row);
    }
    return pivot;
  }

  /** Eliminates the rarest variables first, which keeps rows short. Gives the rows used up, until `budget` is spent. */
  eliminateAll(variables: Iterable<number>, budget: number): Row[] {
    const left = new Set(variables);
    const pivots: Row[] = [];
    for (let most = 1; left.size > 0; most *= 2) {
      const pending = new Set(left);
      for (const variable of pending) {
        pending.delete(variable);
        if (this.usersOf(variable).size > most) continue;
        left.delete(variable);
        // Dropping a row loses facts and invents none.
        if (this.work > budget) for (const row of [...this.usersOf(variable)]) this.remove(row);
        const pivot = this.eliminate(variable);
        if (!pivot) continue;
        pivots.push(pivot);
        for (const key of pivot.keys()) if (left.has(key)) pending.add(key);
      }
    }
    return pivots;
  }

  private index(row: Row, variable: number): void {
    const users = getOrCreate(this.users, variable, () => new Set<Row>());
    if (row.has(variable)) users.add(row);
    else users.delete(row);
  }
}
