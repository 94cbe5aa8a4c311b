// Every route of a network, and the graph of which queue waits for which.
import type { Design } from '../../compile/compile';
import { pathOf } from '../../compile/problems';
import { cycleThrough, hasCycle, stronglyConnected } from '../../graph/components';
import type { Packet } from '../../model/model';
import { bufferOf } from '../../netlist/cell';
import { describePacket } from '../../packets/layout';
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
interface Fate {
  readonly arrivals: readonly number[];
  readonly fault?: { readonly text: string; readonly channels: readonly number[] };
}

const ARRIVED: Fate = { arrivals: [0] };
const CIRCLING: Fate = { arrivals: [], fault: { text: 'goes round in circles', channels: [] } };

/** Throws `Unfollowable`. */
export function followRoutes(design: Design): Routes {
  const { nodes, channels } = design.network;
  const walker = new Walker(design);
  const { sources, sinks } = walker.terminals;
  const pathsOf = (indices: readonly number[]): string[] =>
    indices.flatMap((channel) => channels[channel].places.map(pathOf));

  // A hop is a link between two instances of the top module. In a flat drawing, it is a step from queue to queue.
  const tiles = nodes.map(({ place }) => (place.instance ?? '').split('.')[0]);
  const isLink = channels.map(
    ({ from, to }) => tiles[from!] !== tiles[to!] && tiles[from!] !== '' && tiles[to!] !== '',
  );
  const isTiled = [...walker.terminals.channels].some((channel) => isLink[channel]);
  const isQueue = (node: number): boolean => bufferOf(design.netlist.cells[node]) !== undefined;
  const lengthOf = (from: number, hop: Hop): number =>
    isTiled ? hop.channels.filter((channel) => isLink[channel]).length : Number(isQueue(from) && isQueue(hop.to));

  const waitsFor = new Map<number, Map<number, { packet: Packet; channels: readonly number[] }>>();
  let known = new Map<string, Map<number, Fate>>();
  const keys = new WeakMap<Packet, string>();
  const keyOf = (packet: Packet): string => keys.get(packet) ?? keys.set(packet, JSON.stringify(packet)).get(packet)!;
  const fateOf = (node: number, packet: Packet, depth: number): Fate => {
    if (nodes[node].outputs.length === 0) return ARRIVED;
    if (depth > MAX_ROUTE_LENGTH) throw new Unfollowable(`A route passes more than ${MAX_ROUTE_LENGTH} queues`);
    const fates = known.get(keyOf(packet)) ?? known.set(keyOf(packet), new Map()).get(keyOf(packet))!;
    if (fates.has(node)) return fates.get(node)!;
    fates.set(node, CIRCLING);
    if (isQueue(node) && !waitsFor.has(node)) waitsFor.set(node, new Map());
    const arrivals: number[] = [];
    let fault: Fate['fault'];
    for (const hop of walker.hopsFrom(node, packet)) {
      const edges = waitsFor.get(node);
      if (edges && isQueue(hop.to) && !edges.has(hop.to)) edges.set(hop.to, { packet, channels: hop.channels });
      const rest = fateOf(hop.to, hop.packet, depth + 1);
      for (const count of rest.arrivals) arrivals.push(count + lengthOf(node, hop));
      if (hop.breaks !== undefined)
        fault ??= { text: `reaches ${pathsOf([hop.breaks])[0]}, whose assertion it breaks`, channels: hop.channels };
      else if (rest.fault) fault ??= { text: rest.fault.text, channels: [...hop.channels, ...rest.fault.channels] };
    }
    const fate = { arrivals: [...new Set(arrivals)], fault };
    fates.set(node, fate);
    return fate;
  };

  // Routes to one destination share their ends, so each packet is followed from all its sources in one go.
  const senders = new Map<string, { packet: Packet; from: Set<number> }>();
  for (const source of sources) {
    for (const packet of walker.packetsOf(source)) {
      if (!senders.has(keyOf(packet))) senders.set(keyOf(packet), { packet, from: new Set() });
      senders.get(keyOf(packet))!.from.add(source);
    }
  }
  const hops: number[] = [];
  const faults: RouteFault[] = [];
  let routes = 0;
  let failed = 0;
  for (const { packet, from } of senders.values()) {
    known = new Map();
    for (const source of from) {
      const { arrivals, fault = arrivals.length > 0 ? undefined : { text: 'reaches no sink', channels: [] } } = fateOf(
        source,
        packet,
        0,
      );
      const { path } = nodes[source];
      routes++;
      if (!fault) hops[Math.max(...arrivals)] = (hops[Math.max(...arrivals)] ?? 0) + 1;
      else if (failed++ < MAX_FAULTS)
        faults.push({
          source: path,
          packet,
          message: `From ${path}, ${describePacket(packet)} ${fault.text}.`,
          channels: pathsOf(fault.channels),
        });
    }
  }

  const next = (queue: number): number[] => [...waitsFor.get(queue)!.keys()];
  const knot = stronglyConnected(waitsFor.keys(), next).find((component) => hasCycle(component, next));
  const members = new Set(knot);
  const ring = knot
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
      const edge = waitsFor.get(queue)!.get(ring[(k + 1) % ring.length])!;
      return { queue: nodes[queue].path, packet: edge.packet, channels: pathsOf(edge.channels) };
    }),
  };
}
