// The fastest paths that never take an up link after a down link. With only up links, they are simply the fastest.
import { getOrCreate } from '../../../../model/maps';
import type { Arc } from '../../input/graph';

/** A link that is both is an up link on its lower virtual channels, and a down link on the upper. */
export type Slope = 'up' | 'down' | 'both';
/** The slope of each arc, or none if routes must leave it unused. */
export type Slopes = readonly (Slope | undefined)[];

export interface Network {
  /** How many terminals each router has. */
  readonly weights: readonly number[];
  /** Those of one router are in the order of its ports. */
  readonly arcs: readonly Arc[];
}

/** The parallel arcs of one slope. They share their packets, and count as fast as the fastest. */
export interface Trunk {
  readonly from: number;
  readonly to: number;
  readonly isDown: boolean;
  readonly arcs: number[];
  cycles: number;
  /** How many pairs of terminals use it. */
  load: number;
}

/** For each router that packets for one destination pass: their way on, before and after they have gone down. */
export interface Ways {
  readonly free: readonly (Trunk | undefined)[];
  readonly down: readonly (Trunk | undefined)[];
}

export interface Paths {
  /** By the destination's router. */
  readonly ways: ReadonlyMap<number, Ways>;
  /** Over all pairs of terminals. */
  readonly cycles: number;
  /** The pairs that use the busiest link. */
  readonly peak: number;
}

/** Which of several equally fast ways is taken. */
export type TieBreak = 'first' | 'least loaded';

const loadOnEach = ({ load, arcs }: Trunk): number => load / arcs.length;

function trunksOf({ arcs }: Network, slopes: Slopes): Trunk[] {
  const trunks = new Map<string, Trunk>();
  arcs.forEach(({ from, to, cycles }, arc) => {
    for (const slope of ['up', 'down']) {
      if (slopes[arc] !== slope && slopes[arc] !== 'both') continue;
      const create = (): Trunk => ({ from, to, isDown: slope === 'down', arcs: [], cycles, load: 0 });
      const trunk = getOrCreate(trunks, `${from} ${to} ${slope}`, create);
      trunk.arcs.push(arc);
      trunk.cycles = Math.min(trunk.cycles, cycles);
    }
  });
  return [...trunks.values()];
}

/** The items at each router. */
export function byRouter<T>(count: number, items: Iterable<T>, routerOf: (item: T) => number): T[][] {
  const lists = Array.from({ length: count }, (): T[] => []);
  for (const item of items) lists[routerOf(item)].push(item);
  return lists;
}

/** Lowers each router's distance by going to a nearer one first, over the links of one slope (Bellman and Ford). */
function relax(known: readonly number[], entering: readonly Trunk[][], isDown: boolean): number[] {
  const distances = [...known];
  const open = new Set([...known.keys()].filter((router) => known[router] < Infinity));
  for (const router of open) {
    open.delete(router);
    for (const trunk of entering[router]) {
      const distance = distances[router] + trunk.cycles;
      if (trunk.isDown !== isDown || distance >= distances[trunk.from]) continue;
      distances[trunk.from] = distance;
      open.add(trunk.from);
    }
  }
  return distances;
}

/** Gives nothing if some terminal cannot reach another. */
export function fastestPaths(network: Network, slopes: Slopes, tieBreak: TieBreak): Paths | undefined {
  const { weights } = network;
  const trunks = trunksOf(network, slopes);
  const entering = byRouter(weights.length, trunks, ({ to }) => to);
  const leaving = byRouter(weights.length, trunks, ({ from }) => from);
  const hosts = [...weights.keys()].filter((router) => weights[router] > 0);
  const ways = new Map<number, Ways>();
  let cycles = 0;
  for (const target of hosts) {
    const arrived = weights.map((_, router) => (router === target ? 0 : Infinity));
    const descents = relax(arrived, entering, true);
    const distances = relax(descents, entering, false);
    if (hosts.some((router) => distances[router] === Infinity)) return undefined;

    // Packets are passed on from the farthest routers to the nearest, so each knows its load when it chooses.
    const flows = { up: weights.map((weight) => weight * weights[target]), down: weights.map(() => 0) };
    const pass = (isDown: boolean): (Trunk | undefined)[] => {
      const [own, flow] = isDown ? [descents, flows.down] : [distances, flows.up];
      const chosen = new Array<Trunk | undefined>(weights.length);
      const routers = [...own.keys()].filter((router) => router !== target && own[router] < Infinity);
      for (const router of routers.sort((a, b) => own[b] - own[a])) {
        if (flow[router] === 0) continue;
        if (!isDown && descents[router] === own[router]) {
          flows.down[router] += flow[router];
          continue;
        }
        const best = leaving[router]
          .filter((trunk) => trunk.isDown === isDown && own[trunk.to] + trunk.cycles === own[router])
          .reduce((a, b) => (tieBreak === 'least loaded' && loadOnEach(b) < loadOnEach(a) ? b : a));
        chosen[router] = best;
        best.load += flow[router];
        flow[best.to] += flow[router];
        cycles += flow[router] * best.cycles;
      }
      return chosen;
    };
    const up = pass(false);
    const down = pass(true);
    ways.set(target, { free: weights.map((_, router) => up[router] ?? down[router]), down });
  }
  return { ways, cycles, peak: trunks.reduce((most, trunk) => Math.max(most, loadOnEach(trunk)), 0) };
}
