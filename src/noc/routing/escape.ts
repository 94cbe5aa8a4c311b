// Duato's condition, for a dependency graph with cycles in which packets have a choice.
//
// Nothing says which queues are for escaping, so they are found. A queue is sure to empty if each packet in it can leave
// the network, or take a queue that is already known to. The order in which they become known shows that these ways
// connect every route to its end, and that their dependencies have no cycle. A wormhole's head may be far ahead of the
// queue that it fills, so the same must hold wherever the head can get through other queues: that is the extended graph.
import type { Design } from '../../compile/compile';
import { getOrCreate, mustGet } from '../../model/maps';
import type { Packet } from '../../model/model';
import { allocator } from '../../primitives/allocator';
import { merge } from '../../primitives/merge';
import { configOf, isKind } from '../../primitives/nodes';
import { cyclicParts, successorsIn, type Dependencies, type Dependency } from './dependencies';
import { exclusiveQueues, type Exclusive } from './exclusive';

/** A packet's head in a queue. */
export interface Position {
  readonly queue: number;
  readonly packet: Packet;
  /** Where it may go next. */
  readonly next: readonly Position[];
  readonly canArrive: boolean;
  /** Whether a node on its way has several outputs for it, and is no allocator. */
  readonly isCopied: boolean;
}

export interface Escape {
  readonly verdict: 'good' | 'bad' | 'unknown';
  readonly text: string;
}

export interface Walked {
  readonly graph: Dependencies;
  /** Each comes after all that it leads to. */
  readonly positions: readonly Position[];
  /** The queues that packets enter from outside the graph. */
  readonly firstQueues: ReadonlySet<number>;
  readonly channels: ReadonlySet<number>;
}

/** The positions that are never shown to be safe, and the queues that have one. */
interface Remainder {
  readonly positions: readonly Position[];
  readonly queues: ReadonlySet<number>;
}

/** Without `exclusive`, each packet is in one queue at a time. */
function remainderOf(all: readonly Position[], exclusive?: Exclusive): Remainder {
  let positions = all;
  for (;;) {
    const queues = new Set(positions.map(({ queue }) => queue));
    const unsafe = new Set<Position>();
    const empties = ({ queue }: Position): boolean => !queues.has(queue);
    // A head behind another packet's flits cannot ask for an escape.
    const isHarmless = (ahead: Position): boolean =>
      !exclusive || empties(ahead) || (exclusive.queues.has(ahead.queue) && !unsafe.has(ahead));
    for (const position of positions) {
      const { queue, next, canArrive } = position;
      const hasWay = canArrive || next.some(empties) || exclusive?.inner.has(queue);
      if (!hasWay || !next.every(isHarmless)) unsafe.add(position);
    }
    if (unsafe.size === positions.length) return { positions, queues };
    positions = [...unsafe];
  }
}

function waitsOf({ positions, queues }: Remainder, graph: Dependencies): Dependencies {
  const waits: Dependencies = new Map();
  for (const { queue, packet, next } of positions) {
    const edges = getOrCreate(waits, queue, () => new Map<number, Dependency>());
    for (const { queue: to } of next)
      if (queues.has(to) && !edges.has(to)) edges.set(to, { ...mustGet(mustGet(graph, queue), to), packet });
  }
  return waits;
}

/** What only leads to the cycles empties once they do. */
function fromCyclesOn({ graph, positions }: Walked): Position[] {
  const queues = new Set(cyclicParts(graph).flat());
  for (const queue of queues) for (const next of successorsIn(graph)(queue)) queues.add(next);
  return positions.filter(({ queue }) => queues.has(queue));
}

/** Undefined if no packet has a choice. `waits` is the part of the graph that may get stuck. */
export function checkEscape(design: Design, walked: Walked): { escape: Escape; waits: Dependencies } | undefined {
  const { graph, firstQueues, channels } = walked;
  const { nodes } = design.network;
  const passed = nodes.filter(({ inputs }) => inputs.some((channel) => channels.has(channel)));
  const allocators = passed.filter((node) => isKind(node, allocator));
  if (allocators.length === 0) return undefined;
  const positions = fromCyclesOn(walked);
  const exclusive = exclusiveQueues(design, allocators, graph, firstQueues);
  const unknown = (why: string): ReturnType<typeof checkEscape> => ({
    escape: { verdict: 'unknown', text: `Whether packets can always escape is unknown: ${why}.` },
    waits: graph,
  });
  const failing = (why: string, remainder: Remainder): ReturnType<typeof checkEscape> => ({
    escape: { verdict: 'bad', text: `Duato's condition fails: ${why}.` },
    waits: waitsOf(remainder, graph),
  });

  const stuck = remainderOf(positions);
  if (stuck.queues.size > 0) return failing('some packets can fill every queue that they may take next', stuck);
  const copied = positions.find(({ isCopied }) => isCopied);
  if (copied) return unknown(`a fork or a balancer behind ${nodes[copied.queue].path} has several ways for one packet`);
  if (exclusive.doubt) return unknown(exclusive.doubt);

  const hasWormholes = passed.some((node) => (configOf(node, allocator) ?? configOf(node, merge))?.hold);
  const remainder = hasWormholes ? remainderOf(positions, exclusive) : stuck;
  if (remainder.queues.size > 0) {
    const sharing = allocators.find((node) => !configOf(node, allocator)?.exclusive);
    const why = sharing
      ? `${sharing.path} is not exclusive, so a wormhole's head can wait behind another packet, where it cannot escape`
      : 'the escape channels wait for each other in a cycle, through wormholes that leave them on the way';
    return failing(why, remainder);
  }
  const kind = hasWormholes ? 'extended dependency graph' : 'dependency graph';
  const text = `Duato's condition holds: every packet can always take an escape channel, and their ${kind} has no cycle.`;
  return { escape: { verdict: 'good', text }, waits: new Map() };
}
