// End-to-end bounds: the sum over the places where a packet can stand, along its slowest way.
import { writerOf, readerOf } from '../../compile/channelEnds';
import type { Part } from '../../analysis/kinds';
import { channelPath, lit, type Lit, type TypedDesign } from '../../analysis/typedDesign';
import { isDrawnEnd } from '../../compile/network';
import { hasCycle, stronglyConnected } from '../../graph/components';
import { grouped, plural } from '../../model/names';
import type { Classes } from '../classes/classes';
import { inputsRead } from '../classes/transport';

const MAX_ROUTES = 5000;
const MAX_VISITS = 2_000_000;

export interface RouteTerm {
  readonly cycles: number;
  readonly text: string;
  readonly lit: Lit;
}

/** From the cycle in which a source first offers a packet to the one in which a sink takes it. */
export interface Route {
  readonly source: string;
  readonly sink: string;
  readonly bound: number | null;
  /** The same sum with the exact waits, where they are known. */
  readonly tighter: number | null;
  /** They add up to `bound`, or to `tighter` if there is only that. */
  readonly terms: readonly RouteTerm[];
  /** Why there is no `bound`. */
  readonly why?: string;
  readonly lit: Lit;
}

/** By channel; infinity where there is none. */
export interface KnownWaits {
  readonly bounds: readonly number[];
  readonly exact?: readonly number[];
  why(channel: number): string;
}

/** The packets of one class on one channel. */
interface Stop {
  readonly channel: number;
  readonly next: Stop[];
}

/** The slowest way to a stop. */
interface Way {
  readonly stop: Stop;
  readonly cycles: number;
  readonly before?: Way;
  readonly loops: boolean;
}

export function routesOf(
  design: TypedDesign,
  parts: readonly Part[],
  classes: Classes,
  waits: KnownWaits,
): { routes: Route[]; omitted: number } {
  const { network } = design;
  const { nodes } = network;
  const stops = classes.sets.map((sets, channel) => sets.map((): Stop => ({ channel, next: [] })));
  nodes.forEach((node, index) => {
    for (const { flow, from, to, leadsTo } of classes.passages[index]) {
      // A join uses up the packets of the inputs that it does not read.
      if (!inputsRead(flow).some((k) => node.inputs[flow.from[k]] === from)) continue;
      leadsTo.forEach((results, x) => stops[from][x].next.push(...results.map((y) => stops[to][y])));
    }
  });

  /** The time that a packet can spend in the node that drives a channel. */
  const stay = (channel: number, wait: readonly number[]): number => {
    const part = parts[writerOf(network, channel)];
    if (part.kind === 'queue') return part.size * (wait[channel] + 1);
    return part.kind === 'source' ? wait[channel] : 0;
  };
  const slowest = (order: readonly Stop[][], wait: readonly number[]): Map<number, Way> => {
    const arrivals = new Map<Stop, Way>();
    const ends = new Map<number, Way>();
    const keepSlower = <Key>(best: Map<Key, Way>, key: Key, way: Way): void => {
      if ((best.get(key)?.cycles ?? -1) < way.cycles) best.set(key, way);
    };
    for (const component of order) {
      const loops = hasCycle(component, ({ next }) => next);
      for (const stop of component) {
        const before = arrivals.get(stop);
        const way = {
          stop,
          before,
          loops,
          cycles: loops ? Infinity : (before?.cycles ?? 0) + stay(stop.channel, wait),
        };
        for (const next of stop.next) keepSlower(arrivals, next, way);
        if (isDrawnEnd(nodes[readerOf(network, stop.channel)], 'sink')) keepSlower(ends, stop.channel, way);
      }
    }
    return ends;
  };
  const termsOf = (way: readonly Way[], wait: readonly number[]): RouteTerm[] =>
    way.flatMap(({ stop: { channel } }) => {
      const node = writerOf(network, channel);
      const part = parts[node];
      const cycles = stay(channel, wait);
      if (part.kind !== 'queue' && part.kind !== 'source') return [];
      const text =
        part.kind === 'queue'
          ? `${part.size}·(${wait[channel]} + 1) = ${grouped(cycles)} in ${nodes[node].path}`
          : `${plural(cycles, 'cycle')} on ${channelPath(design.network, channel)}`;
      return [{ cycles, text, lit: lit(design.network, [channel], [node]) }];
    });

  const routes: Route[] = [];
  let visits = 0;
  let omitted = 0;
  parts.forEach((part, index) => {
    if (part.kind !== 'source' || part.patient) return;
    if (routes.length >= MAX_ROUTES || visits >= MAX_VISITS) {
      omitted++;
      return;
    }
    const order = stronglyConnected(stops[nodes[index].outputs[0]], ({ next }) => next).reverse();
    for (const component of order) {
      component.reverse();
      visits += component.length;
    }
    const exactEnds = waits.exact && slowest(order, waits.exact);
    for (const [channel, end] of [...slowest(order, waits.bounds)].sort(([a], [b]) => a - b)) {
      const exactEnd = exactEnds?.get(channel);
      const bound = finite(end.cycles);
      const tighter = finite(exactEnd?.cycles);
      // Without a bound from the rules, the way and its terms are those of the exact waits.
      const byExactWaits = bound === null && tighter !== null;
      const way = unwind(byExactWaits && exactEnd ? exactEnd : end);
      const wait = byExactWaits && waits.exact ? waits.exact : waits.bounds;
      const terms = (bound ?? tighter) === null ? [] : termsOf(way, wait);
      const unbounded = unwind(end).find(({ cycles }) => cycles === Infinity);
      let why = bound === null ? 'The sum is too large to be of use.' : undefined;
      if (unbounded)
        why = unbounded.loops ? 'A packet may go round a loop on its way.' : waits.why(unbounded.stop.channel);
      const source = nodes[index].path;
      const sink = nodes[readerOf(network, channel)].path;
      const passed = way.map(({ stop }) => stop.channel);
      routes.push({ source, sink, bound, tighter, terms, why, lit: lit(design.network, passed) });
    }
  });
  return { routes, omitted };
}

export function finite(cycles = Infinity): number | null {
  return cycles <= Number.MAX_SAFE_INTEGER ? cycles : null;
}

function unwind(end: Way): Way[] {
  const ways: Way[] = [];
  for (let way: Way | undefined = end; way; way = way.before) ways.push(way);
  return ways.reverse();
}
