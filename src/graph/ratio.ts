// Cycles in a timed graph: the slowest one, and those that are too slow for a given rate.

/** The k-th occurrence of `to` comes at least `delay` cycles after occurrence k − `tokens` of `from`. */
export interface Arc {
  readonly from: number;
  readonly to: number;
  readonly delay: number;
  readonly tokens: number;
}

export interface TimedGraph<A extends Arc = Arc> {
  readonly vertices: number;
  readonly arcs: readonly A[];
}

/** So many tokens in so many cycles. */
export interface Rate {
  readonly tokens: number;
  readonly cycles: number;
}

const FULL_RATE: Rate = { tokens: 1, cycles: 1 };
/** Each search for slower cycles starts afresh, so it pays to look at several before the next. */
const CYCLES_PER_ROUND = 32;

function gcd(a: number, b: number): number {
  return b > 0 ? gcd(b, a % b) : a;
}

export function rateOf(tokens: number, cycles: number): Rate {
  const divisor = gcd(tokens, cycles);
  return { tokens: tokens / divisor, cycles: cycles / divisor };
}

export function isSlower(a: Rate, b: Rate): boolean {
  return BigInt(a.tokens) * BigInt(b.cycles) < BigInt(b.tokens) * BigInt(a.cycles);
}

export function fraction({ tokens, cycles }: Rate): string {
  return `${tokens}/${cycles}`;
}

/** A cycle is slower than `rate` just when these add up to more than 0 along it. */
export function weightsAt(arcs: readonly Pick<Arc, 'delay' | 'tokens'>[], rate: Rate): Float64Array {
  const weights = new Float64Array(arcs.length);
  arcs.forEach(({ delay, tokens }, k) => (weights[k] = rate.tokens * delay - rate.cycles * tokens));
  return weights;
}

/** The least ratio of tokens to delay, and a cycle that has it, as arc indices. No rate is above 1. */
export function slowestCycle(graph: TimedGraph): { rate: Rate; cycle: readonly number[] } {
  let best = { rate: FULL_RATE, cycle: [] as readonly number[] };
  for (;;) {
    const weights = weightsAt(graph.arcs, best.rate);
    let found = 0;
    for (const cycle of gainingCycles(graph, weights)) {
      const sum = (key: 'tokens' | 'delay'): number => cycle.reduce((total, arc) => total + graph.arcs[arc][key], 0);
      const rate = rateOf(sum('tokens'), sum('delay'));
      if (isSlower(rate, best.rate)) best = { rate, cycle };
      weights[cycle[0]] = -Infinity;
      found++;
      if (found === CYCLES_PER_ROUND) break;
    }
    if (found === 0) return best;
  }
}

/** The arcs out of each vertex, as linked lists that end in -1. */
function adjacency({ vertices, arcs }: TimedGraph): { first: Int32Array; following: Int32Array; heads: Int32Array } {
  const first = new Int32Array(vertices).fill(-1);
  const following = new Int32Array(arcs.length);
  const heads = new Int32Array(arcs.length);
  arcs.forEach(({ from, to }, k) => {
    following[k] = first[from];
    heads[k] = to;
    first[from] = k;
  });
  return { first, following, heads };
}

/**
 * Cycles of positive weight, until none is left: the caller must lower a weight on each before asking for the next.
 * Then `labels` holds the longest paths from where they started.
 *
 * This is Bellman-Ford with Tarjan's subtree disassembly. The tree of longest paths is a list in preorder, and a
 * vertex that improves drops its subtree, which shows a cycle the moment it closes.
 */
export function* gainingCycles(
  graph: TimedGraph,
  weights: Float64Array,
  labels: Float64Array = new Float64Array(graph.vertices),
): Generator<number[]> {
  const { vertices: root, arcs } = graph;
  const { first, following, heads } = adjacency(graph);
  // A depth of 0 means that the vertex is out of the tree.
  const depth = new Int32Array(root + 1);
  const next = new Int32Array(root + 1);
  const previous = new Int32Array(root + 1);
  const reachedBy = new Int32Array(root + 1);
  const unscanned = new Uint8Array(root).fill(1);
  const queued = new Uint8Array(root);
  next[root] = root;
  previous[root] = root;
  let queue: number[] = [];

  const attach = (vertex: number, parent: number): void => {
    next[vertex] = next[parent];
    previous[vertex] = parent;
    previous[next[parent]] = vertex;
    next[parent] = vertex;
    depth[vertex] = depth[parent] + 1;
    unscanned[vertex] = 1;
    if (!queued[vertex]) queue.push(vertex);
    queued[vertex] = 1;
  };
  const detach = (top: number): void => {
    let after = next[top];
    while (depth[after] > depth[top]) {
      depth[after] = 0;
      after = next[after];
    }
    next[previous[top]] = after;
    previous[after] = previous[top];
    depth[top] = 0;
  };
  /** Gives an arc that closes a cycle, or -1. */
  const scan = (vertex: number): number => {
    for (let arc = first[vertex]; arc >= 0; arc = following[arc]) {
      const head = heads[arc];
      const label = labels[vertex] + weights[arc];
      if (label <= labels[head]) continue;
      if (label > Number.MAX_SAFE_INTEGER) throw new RangeError('The delays are too long for exact arithmetic.');
      if (depth[head] > 0) detach(head);
      if (depth[vertex] === 0) return arc;
      labels[head] = label;
      reachedBy[head] = arc;
      attach(head, vertex);
    }
    unscanned[vertex] = 0;
    return -1;
  };

  for (;;) {
    // A dropped vertex is normally reached again, but not if the caller has lowered the way to it.
    if (queue.length === 0) {
      for (let vertex = 0; vertex < root; vertex++) if (unscanned[vertex]) attach(vertex, root);
    }
    if (queue.length === 0) return;
    const round = queue;
    queue = [];
    for (const vertex of round) {
      queued[vertex] = 0;
      const closing = depth[vertex] > 0 ? scan(vertex) : -1;
      if (closing < 0) continue;
      const cycle = [closing];
      for (let at = vertex; at !== heads[closing]; at = arcs[reachedBy[at]].from) cycle.push(reachedBy[at]);
      attach(vertex, root);
      yield cycle.reverse();
    }
  }
}
