// The graph of which queue waits for which.
import { cycleThrough, hasCycle, stronglyConnected } from '../../graph/components';
import type { Packet } from '../../model/model';

/** So many queues are tried as the start of a short cycle. */
const CYCLE_STARTS = 20;

/** A packet that makes one queue wait for another, and the channels between the two. */
export interface Dependency {
  readonly packet: Packet;
  readonly channels: readonly number[];
}

/** By the queue that waits, and then by the one that it waits for. Both are nodes. */
export type Dependencies = Map<number, Map<number, Dependency>>;

export function successorsIn(graph: Dependencies): (queue: number) => number[] {
  return (queue) => [...(graph.get(queue)?.keys() ?? [])];
}

export function cyclicParts(graph: Dependencies): number[][] {
  const next = successorsIn(graph);
  return stronglyConnected(graph.keys(), next).filter((component) => hasCycle(component, next));
}

/** The queues of a short cycle, in order. */
export function cycleIn(graph: Dependencies): number[] | undefined {
  const cyclic = cyclicParts(graph).at(0);
  const members = new Set(cyclic);
  return cyclic
    ?.slice(0, CYCLE_STARTS)
    .map((start) => cycleThrough(start, members, successorsIn(graph)))
    .reduce((a, b) => (b.length < a.length ? b : a));
}
