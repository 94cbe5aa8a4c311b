/** A node of a reduced, ordered binary decision diagram. Equal functions are equal numbers. */
export type Bdd = number;
export const NONE: Bdd = 0;
export const ALL: Bdd = 1;

/** The work allowed for an operation ran out. The manager stays usable. */
export class TooHard extends Error {}

/** The level of `NONE` and `ALL`, below every variable. */
export const LEAF = 0x7fffffff;
const PENDING = -1;
const CALL_SIZE = 5;
const MAX_NODES = 1 << 24;

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

/**
 * Owns the nodes, which live as long as it does. It is ours rather than a package's because inference needs
 * one thing that those lack: giving up on an operation after a fixed amount of work.
 */
export class BddManager {
  /** Work done so far. Budgets count this, never time, so results are the same on every machine. */
  steps = 0;
  private deadline = Infinity;
  private count = 2;
  /** Level, low child, high child and next in the hash chain, for each node. */
  private nodes = new Int32Array(0);
  private buckets = new Int32Array(0);
  /** The three operands and the result of recent calls of `ite`. */
  private cache = new Int32Array(0);
  /** For each node, the number of the last call of `reduce` that reached it, and what it gave there. */
  private visits = new Int32Array(0);
  private memo = new Float64Array(0);
  private visit = 0;
  /** The unfinished calls of `ite`: three operands, their top level, and the low child once that is known. */
  private readonly calls: number[] = [];
  private callsEnd = 0;

  constructor() {
    this.resize(256);
    this.nodes[4 * NONE] = LEAF;
    this.nodes[4 * ALL] = LEAF;
  }

  level(f: Bdd): number {
    return this.nodes[4 * f];
  }

  low(f: Bdd): Bdd {
    return this.nodes[4 * f + 1];
  }

  high(f: Bdd): Bdd {
    return this.nodes[4 * f + 2];
  }

  variable(level: number): Bdd {
    return this.node(level, NONE, ALL);
  }

  /** The variables below `levels` for which `valueAt` gives a value must have it. The others are free. */
  cube(levels: number, valueAt: (level: number) => boolean | undefined): Bdd {
    let rest = ALL;
    for (let level = levels - 1; level >= 0; level--) {
      const value = valueAt(level);
      if (value !== undefined) rest = value ? this.node(level, NONE, rest) : this.node(level, rest, NONE);
    }
    return rest;
  }

  /** Runs `work`, or gives undefined once it has taken more than `budget` steps. */
  attempt<T>(budget: number, work: () => T): T | undefined {
    const outer = this.deadline;
    this.deadline = Math.min(outer, this.steps + budget);
    try {
      return work();
    } catch (error) {
      if (error instanceof TooHard && this.steps <= outer) return undefined;
      throw error;
    } finally {
      this.deadline = outer;
    }
  }

  /** Runs `work` without charging it to any budget. */
  exempt<T>(work: () => T): T {
    const { deadline, steps } = this;
    this.deadline = Infinity;
    try {
      return work();
    } finally {
      this.deadline = deadline;
      this.steps = steps;
    }
  }

  not(f: Bdd): Bdd {
    return this.ite(f, NONE, ALL);
  }

  and(f: Bdd, g: Bdd): Bdd {
    return f < g ? this.ite(f, g, NONE) : this.ite(g, f, NONE);
  }

  or(f: Bdd, g: Bdd): Bdd {
    return f < g ? this.ite(f, ALL, g) : this.ite(g, ALL, f);
  }

  minus(f: Bdd, g: Bdd): Bdd {
    return this.ite(g, NONE, f);
  }

  xor(f: Bdd, g: Bdd): Bdd {
    return this.ite(f, this.not(g), g);
  }

  /** If f then g else h. It keeps a stack of its own, because a few wide fields are deeper than the call stack. */
  ite(f: Bdd, g: Bdd, h: Bdd): Bdd {
    this.callsEnd = 0;
    let result = this.beginIte(f, g, h);
    while (this.callsEnd > 0) {
      const { calls } = this;
      const at = this.callsEnd - CALL_SIZE;
      const top = calls[at + 3];
      const low = calls[at + 4];
      if (low !== PENDING) {
        result = this.node(top, low, result);
        this.remember(calls[at], calls[at + 1], calls[at + 2], result);
        this.callsEnd = at;
        continue;
      }
      // A call that has just begun needs its low child. Otherwise the result is that child, and the high one is next.
      const child = result === PENDING ? 1 : 2;
      calls[at + 4] = result;
      result = this.beginIte(
        this.branch(calls[at], top, child),
        this.branch(calls[at + 1], top, child),
        this.branch(calls[at + 2], top, child),
      );
    }
    return result;
  }

  /** Moves each variable to the level that `target` gives, keeping their order, and quantifies away those sent to -1. */
  rebuild(f: Bdd, target: (level: number) => number): Bdd {
    return this.reduce(
      f,
      LEAF,
      (leaf) => leaf,
      (level, low, high) => {
        const to = target(level);
        return to < 0 ? this.or(low, high) : this.node(to, low, high);
      },
    );
  }

  /** Folds the diagram from the bottom up, once per node. Nodes at level `stop` or below count as leaves. */
  reduce(
    f: Bdd,
    stop: number,
    leaf: (f: Bdd) => number,
    join: (level: number, low: number, high: number, node: Bdd) => number,
  ): number {
    const visit = ++this.visit;
    const isDone = (node: Bdd): boolean => this.visits[node] === visit || this.level(node) >= stop;
    const resultOf = (node: Bdd): number => (this.level(node) >= stop ? leaf(node) : this.memo[node]);
    const path = isDone(f) ? [] : [f];
    while (path.length > 0) {
      const node = path[path.length - 1];
      const low = this.low(node);
      const high = this.high(node);
      if (!isDone(low)) path.push(low);
      else if (!isDone(high)) path.push(high);
      else {
        const result = join(this.level(node), resultOf(low), resultOf(high), node);
        this.visits[node] = visit;
        this.memo[node] = result;
        path.pop();
      }
    }
    return resultOf(f);
  }

  /** `reduce` for results that are no numbers, with one for each of `NONE` and any other leaf. */
  reduceTo<T>(f: Bdd, stop: number, none: T, some: T, join: (level: number, low: T, high: T) => T): T {
    const results = [none, some];
    const root = this.reduce(
      f,
      stop,
      (leaf) => (leaf === NONE ? 0 : 1),
      (level, low, high) => results.push(join(level, results[low], results[high])) - 1,
    );
    return results[root];
  }

  /** Gives the result if it is plain or known. Otherwise it adds a call, and gives `PENDING`. */
  private beginIte(f: Bdd, g: Bdd, h: Bdd): Bdd {
    if (f <= ALL) return f === ALL ? g : h;
    if (g === f) g = ALL;
    if (h === f) h = NONE;
    if (g === h) return g;
    if (g === ALL && h === NONE) return f;
    const { cache } = this;
    const entry = this.cacheEntry(f, g, h);
    if (cache[entry] === f && cache[entry + 1] === g && cache[entry + 2] === h) return cache[entry + 3];
    this.steps++;
    if (this.steps > this.deadline) throw new TooHard();

    const { calls, callsEnd: at } = this;
    calls[at] = f;
    calls[at + 1] = g;
    calls[at + 2] = h;
    calls[at + 3] = Math.min(this.level(f), this.level(g), this.level(h));
    calls[at + 4] = PENDING;
    this.callsEnd += CALL_SIZE;
    return PENDING;
  }

  private cacheEntry(f: Bdd, g: Bdd, h: Bdd): number {
    return 4 * (hash(f, g, h) & (this.cache.length / 4 - 1));
  }

  private remember(f: Bdd, g: Bdd, h: Bdd, result: Bdd): void {
    const entry = this.cacheEntry(f, g, h);
    this.cache[entry] = f;
    this.cache[entry + 1] = g;
    this.cache[entry + 2] = h;
    this.cache[entry + 3] = result;
  }

  private branch(f: Bdd, level: number, child: 1 | 2): Bdd {
    return this.nodes[4 * f] === level ? this.nodes[4 * f + child] : f;
  }

  private node(level: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    if (this.count === this.buckets.length) this.resize(2 * this.count);
    const { nodes, buckets } = this;
    const bucket = hash(level, low, high) & (buckets.length - 1);
    for (let f = buckets[bucket]; f !== 0; f = nodes[4 * f + 3]) {
      if (nodes[4 * f] === level && nodes[4 * f + 1] === low && nodes[4 * f + 2] === high) return f;
    }
    const f = this.count++;
    nodes[4 * f] = level;
    nodes[4 * f + 1] = low;
    nodes[4 * f + 2] = high;
    nodes[4 * f + 3] = buckets[bucket];
    buckets[bucket] = f;
    return f;
  }

  private resize(capacity: number): void {
    if (capacity > MAX_NODES) throw new TooHard();
    const nodes = new Int32Array(4 * capacity);
    const visits = new Int32Array(capacity);
    const memo = new Float64Array(capacity);
    nodes.set(this.nodes);
    visits.set(this.visits);
    memo.set(this.memo);
    const buckets = new Int32Array(capacity);
    for (let f = 2; f < this.count; f++) {
      const bucket = hash(nodes[4 * f], nodes[4 * f + 1], nodes[4 * f + 2]) & (capacity - 1);
      nodes[4 * f + 3] = buckets[bucket];
      buckets[bucket] = f;
    }
    this.nodes = nodes;
    this.buckets = buckets;
    this.visits = visits;
    this.memo = memo;
    if (capacity <= 1 << 20) this.cache = new Int32Array(4 * capacity);
  }
}
