// Every route of a network, and the graph of which queue waits for which.
import { readerOf, writerOf } from '../../compile/channelEnds';
import type { Design } from '../../compile/compile';
import { pathOf } from '../../compile/problems';
import { getOrCreate, mustGet } from '../../model/maps';
import type { Packet } from '../../model/model';
import { describePacket } from '../../packets/layout';
import { SEND } from '../generate/modules/endpoint';
import { cycleIn, type Dependencies } from './dependencies';
import { Endpoints, tileOf } from './endpoints';
import { checkEscape, type Escape } from './escape';
import { Explorer } from './explorer';
import { Unfollowable, Walker } from './walk';

const MAX_FAULTS = 20;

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
  /** Missing if packets can escape from every cycle. */
  readonly cycle?: readonly CycleStep[];
  /** If the graph has a cycle and packets have a choice: what Duato's condition says. */
  readonly escape?: Escape;
  /** Whether the routes run between endpoints, and not from sources to sinks. */
  readonly betweenEndpoints?: boolean;
}

/** Where routes begin: at a source, or where an endpoint sends. */
interface Start {
  readonly path: string;
  readonly channel: number;
  readonly packets: readonly Packet[];
}

function pathsOf({ network }: Design, channels: readonly number[]): string[] {
  return channels.flatMap((channel) => network.channels[channel].places.map(pathOf));
}

function startsOf({ network }: Design, walker: Walker, endpoints?: Endpoints): Start[] {
  const { nodes } = network;
  if (!endpoints)
    return walker.terminals.sources.map((source) => {
      const { path, outputs } = nodes[source];
      return { path, channel: outputs[0], packets: walker.packetsOf(source) };
    });
  return endpoints.sending.map((channel) => {
    const path = `${tileOf(nodes[writerOf(network, channel)])}.${SEND}`;
    return { path, channel, packets: walker.packetsOn(channel, path) };
  });
}

/** The ends of routes that do not say by an assertion which packets are theirs. */
function unaddressedEnds({ network }: Design, walker: Walker, endpoints?: Endpoints): string[] {
  const ends = endpoints?.taking ?? walker.terminals.sinks.map((sink) => network.nodes[sink].inputs[0]);
  return [...ends]
    .filter((channel) => walker.terminals.channels.has(channel) && !walker.assertions.has(channel))
    .map((channel) => network.nodes[readerOf(network, channel)].path);
}

function stepsOfACycle(design: Design, graph: Dependencies): CycleStep[] | undefined {
  const ring = cycleIn(graph);
  return ring?.map((queue, k) => {
    const { packet, channels } = mustGet(mustGet(graph, queue), ring[(k + 1) % ring.length]);
    return { queue: design.network.nodes[queue].path, packet, channels: pathsOf(design, channels) };
  });
}

function follow(design: Design, endpointNames: ReadonlySet<string>, endpoints?: Endpoints): Routes {
  const walker = new Walker(design, endpoints);
  const explorer = new Explorer(design, walker, endpointNames, endpoints?.taking);

  // Routes to one destination share their ends, so each packet is followed from all its sources in one go.
  const senders = new Map<string, { packet: Packet; from: Set<Start> }>();
  for (const start of startsOf(design, walker, endpoints)) {
    for (const packet of start.packets)
      getOrCreate(senders, explorer.keyOf(packet), () => ({ packet, from: new Set<Start>() })).from.add(start);
  }
  const hops: number[] = [];
  const faults: RouteFault[] = [];
  let routes = 0;
  let failed = 0;
  for (const { packet, from } of senders.values()) {
    explorer.forget();
    for (const { path, channel } of from) {
      const { longest, fault } = explorer.routeFrom(channel, packet);
      routes++;
      if (!fault && longest !== undefined) {
        hops[longest] = (hops[longest] ?? 0) + 1;
        continue;
      }
      failed++;
      if (failed > MAX_FAULTS) continue;
      const message = `From ${path}, ${describePacket(packet)} ${fault?.text ?? 'reaches no sink'}.`;
      faults.push({ source: path, packet, message, channels: pathsOf(design, fault?.channels ?? []) });
    }
  }

  const { graph } = explorer;
  const cycle = stepsOfACycle(design, graph);
  const checked = cycle && failed === 0 ? checkEscape(design, explorer) : undefined;
  return {
    routes,
    failed,
    faults,
    unaddressed: unaddressedEnds(design, walker, endpoints),
    hops: Array.from(hops, (count = 0) => count),
    queues: graph.size,
    dependencies: [...graph.values()].reduce((total, { size }) => total + size, 0),
    cycle: checked ? stepsOfACycle(design, checked.waits) : cycle,
    ...(checked && { escape: checked.escape }),
    ...(endpoints && { betweenEndpoints: true }),
  };
}

/** Throws `Unfollowable`. */
export function followRoutes(design: Design): Routes {
  const endpoints = Endpoints.of(design);
  if (!endpoints) return follow(design, new Set());
  if (!endpoints.mayAnswer) {
    try {
      return follow(design, endpoints.names);
    } catch (error) {
      // What cannot be followed may lie within the endpoints.
      if (!(error instanceof Unfollowable)) throw error;
    }
  }
  return follow(design, endpoints.names, endpoints);
}
