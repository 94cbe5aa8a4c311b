// Up*/down* routing. Neither the up links nor the down links form a cycle, and no route goes up after it has gone down,
// so no packets can wait for each other in a circle.
import type { Arc } from '../../input/graph';
import { byRouter, fastestPaths, type Network, type Paths, type Slope, type Slopes } from './paths';

/** How many links are looked at in all while roots are compared. A small graph tries every root. */
const BUDGET = 1_500_000;
const MIN_ROOTS = 3;

export interface UpDown {
  readonly slopes: Slopes;
  readonly paths: Paths;
}

const reversed = (arc: Arc): Arc => ({ ...arc, from: arc.to, to: arc.from });

/** The routers that the arcs lead to from a root, nearest first, each with its hops. */
export function hopsFrom(root: number, count: number, arcs: readonly Arc[]): Map<number, number> {
  const leaving = byRouter(count, arcs, ({ from }) => from);
  const hops = new Map([[root, 0]]);
  for (const [router, distance] of hops)
    for (const { to } of leaving[router]) if (!hops.has(to)) hops.set(to, distance + 1);
  return hops;
}

/** Whether an arc leads to a router that comes earlier in an order. */
function leadsBack(order: Iterable<number>): (arc: Arc) => boolean {
  const ranks = new Map([...order].map((router, rank) => [router, rank]));
  return ({ from, to }) => (ranks.get(to) ?? Infinity) < (ranks.get(from) ?? Infinity);
}

/** The classic rule: up is towards the root, by a breadth-first search of the links that run both ways. */
function slopesByDepth({ weights, arcs }: Network, twoWay: readonly Arc[], root: number): Slopes {
  const isUp = leadsBack(new Set([...hopsFrom(root, weights.length, twoWay).keys(), ...weights.keys()]));
  return arcs.map((arc) => (isUp(arc) ? 'up' : 'down'));
}

/** For one-way links: grows a tree of links to the root, and takes none that the ways from the root cannot spare. */
function slopesByTrees({ weights, arcs }: Network, root: number): Slopes {
  const reachesAll = (links: readonly Arc[]): boolean => {
    const hops = hopsFrom(root, weights.length, links);
    return weights.every((weight, router) => weight === 0 || hops.has(router));
  };
  const entering = byRouter(weights.length, arcs, ({ to }) => to);
  const climbers = new Set([root]);
  const tree = new Set<Arc>();
  let spare = arcs;
  for (const router of climbers) {
    for (const arc of entering[router]) {
      if (climbers.has(arc.from)) continue;
      const rest = spare.filter((other) => other !== arc);
      if (!reachesAll(rest)) continue;
      spare = rest;
      tree.add(arc);
      climbers.add(arc.from);
    }
  }
  const isUp = leadsBack(climbers);
  const isAgainstDown = leadsBack(hopsFrom(root, weights.length, spare).keys());
  const isDown = (arc: Arc): boolean => !tree.has(arc) && isAgainstDown(reversed(arc));
  return arcs.map((arc) => {
    if (isDown(arc)) return 'down';
    return isUp(arc) ? 'up' : undefined;
  });
}

/** The routers from the most central to the least. */
function byCentrality({ weights, arcs }: Network): number[] {
  const far = weights.length;
  const sums = weights.map((_, root) => {
    const hops = hopsFrom(root, weights.length, arcs);
    return weights.reduce((sum, weight, router) => sum + weight * (hops.get(router) ?? far), 0);
  });
  return [...sums.keys()].sort((a, b) => sums[a] - sums[b]);
}

function isBetter(a: Paths, b: Paths): boolean {
  return a.cycles === b.cycles ? a.peak < b.peak : a.cycles < b.cycles;
}

/** Takes the root that gives the shortest routes, and then the lightest load on the busiest link. */
function withBestRoot(network: Network, rulesFor: (root: number) => Slopes[]): UpDown | undefined {
  const affordable = Math.max(MIN_ROOTS, BUDGET / (network.weights.length * network.arcs.length));
  let best: UpDown | undefined;
  let found = 0;
  for (const root of byCentrality(network)) {
    for (const slopes of rulesFor(root)) {
      const paths = fastestPaths(network, slopes, 'least loaded');
      if (!paths) continue;
      found++;
      if (!best || isBetter(paths, best.paths)) best = { slopes, paths };
    }
    if (found >= affordable) break;
  }
  return best;
}

/** It always succeeds if the links that run both ways connect the graph. */
export function upDown(network: Network): UpDown | undefined {
  const { arcs } = network;
  const pairs = new Set(arcs.map(({ from, to }) => `${from} ${to}`));
  const twoWay = arcs.filter(({ from, to }) => pairs.has(`${to} ${from}`));
  return withBestRoot(network, (root) => [
    slopesByDepth(network, twoWay, root),
    ...(twoWay.length < arcs.length ? [slopesByTrees(network, root)] : []),
  ]);
}

/**
 * With two virtual channels a link can serve both ways, and that suits any graph. Only hops count here. A way down is
 * then always a shortest path, so the destination alone tells a router which of the channels a packet takes.
 */
export function layeredUpDown({ weights, arcs }: Network): UpDown | undefined {
  const network = { weights, arcs: arcs.map((arc) => ({ ...arc, cycles: 1 })) };
  return withBestRoot(network, (root) => {
    const depths = hopsFrom(root, weights.length, arcs);
    const isUp = leadsBack(hopsFrom(root, weights.length, arcs.map(reversed)).keys());
    const slopeOf = (arc: Arc): Slope | undefined => {
      const isDown = depths.get(arc.to) === (depths.get(arc.from) ?? NaN) + 1;
      if (isDown) return isUp(arc) ? 'both' : 'down';
      return isUp(arc) ? 'up' : undefined;
    };
    return [arcs.map(slopeOf)];
  });
}
