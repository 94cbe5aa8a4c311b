// Every route of a network, and the graph of which queue waits for which.
import type { Design } from '../../compile/compile';
import { pathOf } from '../../compile/problems';
import { cycleThrough, hasCycle, stronglyConnected } from '../../graph/components';
import { mustGet, getOrCreate } from '../../model/maps';
import type { Packet } from '../../model/model';
import { bufferOf } from '../../netlist/cell';
import { describePacket } from '../../packets/layout';
import { writerOf, readerOf } from '../../compile/channelEnds';
import { Unfollowable, Walker, type Hop } from './walk';

const MAX_FAULTS = 20;
const MAX_ROUTE_LENGTH = 1500;

export interface RouteFault {
  readonly source: string;
  readonly packet: Packet;
  readonly message: string;
  /** The channels of the route, under each of their names. */
  readonly channels: readonly string[];
}

/** A queue in a cycle, with a packet that would wait in it for the next, and the channels between the two. */
export interface CycleStep {
  readonly queue: string;
  readonly packet: Packet;
  readonly channels: readonly string[];
}

export interface Routes {
  /** One for each source and each packet of it that may be routed differently. */
  readonly routes: number;
  readonly failed: number;
  /** The first few. */
  readonly faults: readonly RouteFault[];
  /** The sinks that do not say by an assertion which packets are theirs. */
  readonly unaddressed: readonly string[];
  /** How many routes arrive in 0, 1, 2… hops. */
  readonly hops: readonly number[];
  /** The vertices and edges of the dependency graph. */
  readonly queues: number;
  readonly dependencies: number;
  readonly cycle?: readonly CycleStep[];
}

/** What becomes of a packet from some point on: the hops of each copy that arrives, or else what goes wrong. */
interface RouteOutcome {
  readonly arrivals: readonly number[];
  readonly fault?: { readonly text: string; readonly channels: readonly number[] };
}

const ARRIVED: RouteOutcome = { arrivals: [0] };
const NO_SINK: RouteOutcome['fault'] = { text: 'reaches no sink', channels: [] };
const CIRCLING: RouteOutcome = { arrivals: [], fault: { text: 'goes round in circles', channels: [] } };

/** Throws `Unfollowable`. */
export function followRoutes(design: Design): Routes {
  const { nodes, channels } = design.network;
  const walker = new Walker(design);
  const { sources, sinks } = walker.terminals;
  const pathsOf = (indices: readonly number[]): string[] =>
    indices.flatMap((channel) => channels[channel].places.map(pathOf));
  const assertingPath = (channel: number): string =>
    pathOf(design.network.assertions.find((own) => own.channel === channel)?.place ?? channels[channel].places[0]);

  // A hop is a link between two instances of the top module. In a flat drawing, it is a step from queue to queue.
  const tiles = nodes.map(({ place }) => (place.instance ?? '').split('.')[0]);
  // In a generated network the endpoints are instances too, and the step to a router is no hop.
  const endpoints = new Set(design.model.generator ? [...sources, ...sinks].map((node) => tiles[node]) : []);
  const isLink = channels.map((_, channel) => {
    const from = tiles[writerOf(design.network, channel)];
    const to = tiles[readerOf(design.network, channel)];
    return from !== to && [from, to].every((tile) => tile !== '' && !endpoints.has(tile));
  });
  const isTiled = [...walker.terminals.channels].some((channel) => isLink[channel]);
  const isQueue = (node: number): boolean => bufferOf(design.netlist.cells[node]) !== undefined;
  const lengthOf = (from: number, hop: Hop): number =>
    isTiled ? hop.channels.filter((channel) => isLink[channel]).length : Number(isQueue(from) && isQueue(hop.to));

  const waitsFor = new Map<number, Map<number, { packet: Packet; channels: readonly number[] }>>();
  let known = new Map<string, Map<number, RouteOutcome>>();
  const keys = new WeakMap<Packet, string>();
  const keyOf = (packet: Packet): string => getOrCreate(keys, packet, () => JSON.stringify(packet));
  const outcomeOf = (node: number, packet: Packet, depth: number): RouteOutcome => {
    if (nodes[node].isTieOff)
      return { arrivals: [], fault: { text: `reaches ${nodes[node].path}, which is left open`, channels: [] } };
    if (nodes[node].outputs.length === 0) return ARRIVED;
    if (depth > MAX_ROUTE_LENGTH) throw new Unfollowable(`A route passes more than ${MAX_ROUTE_LENGTH} queues`);
    const outcomes = getOrCreate(known, keyOf(packet), () => new Map<number, RouteOutcome>());
    const earlier = outcomes.get(node);
    if (earlier) return earlier;
    // A route that comes back here before its outcome is known goes round in circles.
    outcomes.set(node, CIRCLING);
    if (isQueue(node) && !waitsFor.has(node)) waitsFor.set(node, new Map());
    const arrivals: number[] = [];
    let fault: RouteOutcome['fault'];
    for (const hop of walker.hopsFrom(node, packet)) {
      const edges = waitsFor.get(node);
      if (edges && isQueue(hop.to) && !edges.has(hop.to)) edges.set(hop.to, { packet, channels: hop.channels });
      const rest = outcomeOf(hop.to, hop.packet, depth + 1);
      for (const count of rest.arrivals) arrivals.push(count + lengthOf(node, hop));
      if (hop.breaks !== undefined)
        fault ??= { text: `reaches ${assertingPath(hop.breaks)}, whose assertion it breaks`, channels: hop.channels };
      else if (rest.fault) fault ??= { text: rest.fault.text, channels: [...hop.channels, ...rest.fault.channels] };
    }
    const outcome = { arrivals: [...new Set(arrivals)], fault };
    outcomes.set(node, outcome);
    return outcome;
  };

  // Routes to one destination share their ends, so each packet is followed from all its sources in one go.
  const senders = new Map<string, { packet: Packet; from: Set<number> }>();
  for (const source of sources) {
    for (const packet of walker.packetsOf(source)) {
      getOrCreate(senders, keyOf(packet), () => ({ packet, from: new Set<number>() })).from.add(source);
    }
  }
  const hops: number[] = [];
  const faults: RouteFault[] = [];
  let routes = 0;
  let failed = 0;
  for (const { packet, from } of senders.values()) {
    known = new Map();
    for (const source of from) {
      const { arrivals, fault: found } = outcomeOf(source, packet, 0);
      const fault = found ?? (arrivals.length === 0 ? NO_SINK : undefined);
      routes++;
      if (!fault) {
        const longest = Math.max(...arrivals);
        hops[longest] = (hops[longest] ?? 0) + 1;
        continue;
      }
      failed++;
      if (failed > MAX_FAULTS) continue;
      const { path } = nodes[source];
      const message = `From ${path}, ${describePacket(packet)} ${fault.text}.`;
      faults.push({ source: path, packet, message, channels: pathsOf(fault.channels) });
    }
  }

  const next = (queue: number): number[] => [...mustGet(waitsFor, queue).keys()];
  const cyclic = stronglyConnected(waitsFor.keys(), next).find((component) => hasCycle(component, next));
  const members = new Set(cyclic);
  const ring = cyclic
    ?.slice(0, MAX_FAULTS)
    .map((start) => cycleThrough(start, members, next))
    .reduce((a, b) => (b.length < a.length ? b : a));
  return {
    routes,
    failed,
    faults,
    unaddressed: sinks.filter((sink) => !walker.assertions.has(nodes[sink].inputs[0])).map((sink) => nodes[sink].path),
    hops: Array.from(hops, (count = 0) => count),
    queues: waitsFor.size,
    dependencies: [...waitsFor.values()].reduce((total, { size }) => total + size, 0),
    cycle: ring?.map((queue, k) => {
      const edge = mustGet(mustGet(waitsFor, queue), ring[(k + 1) % ring.length]);
      return { queue: nodes[queue].path, packet: edge.packet, channels: pathsOf(edge.channels) };
    }),
  };
}
