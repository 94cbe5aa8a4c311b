// Follows a packet along all its ways, and records on which queues it waits.
import { readerOf, writerOf } from '../../compile/channelEnds';
import type { Design } from '../../compile/compile';
import { pathOf } from '../../compile/problems';
import { getOrCreate } from '../../model/maps';
import type { Packet } from '../../model/model';
import { bufferOf } from '../../netlist/cell';
import { allocator } from '../../primitives/allocator';
import { isKind } from '../../primitives/nodes';
import type { Dependencies, Dependency } from './dependencies';
import { tileOf } from './endpoints';
import type { Position, Walked } from './escape';
import { Unfollowable, type Hop, type Walker } from './walk';

const MAX_ROUTE_LENGTH = 1500;

/** What becomes of a packet from some point on. */
export interface Outcome {
  /** The hops of its longest way to an end, if it has any. */
  readonly longest?: number;
  readonly fault?: { readonly text: string; readonly channels: readonly number[] };
  readonly position?: Position;
}

const ARRIVED: Outcome = { longest: 0 };
const failure = (text: string): Outcome => ({ fault: { text, channels: [] } });
const CIRCLING = failure('goes round in circles');

export class Explorer implements Walked {
  readonly graph: Dependencies = new Map();
  /** Only if packets may have a choice. */
  readonly positions: Position[] = [];
  readonly firstQueues = new Set<number>();
  readonly channels: ReadonlySet<number>;
  private readonly isLink: readonly boolean[];
  private readonly isTiled: boolean;
  private readonly hasChoices: boolean;
  private readonly keys = new WeakMap<Packet, string>();
  /** By packet, and then by queue. */
  private known = new Map<string, Map<number, Outcome>>();

  /** `endpoints` are the instances from which the step to a router is no hop, and routes end on the channels `ends`. */
  constructor(
    private readonly design: Design,
    private readonly walker: Walker,
    endpoints: ReadonlySet<string>,
    private readonly ends?: ReadonlySet<number>,
  ) {
    const { network } = design;
    this.channels = walker.terminals.channels;
    // A hop is a link between two instances of the top module. In a flat drawing, it is a step from queue to queue.
    const tiles = network.nodes.map(tileOf);
    this.isLink = network.channels.map((_, channel) => {
      const from = tiles[writerOf(network, channel)];
      const to = tiles[readerOf(network, channel)];
      return from !== to && [from, to].every((tile) => tile !== '' && !endpoints.has(tile));
    });
    this.isTiled = endpoints.size > 0 || [...this.channels].some((channel) => this.isLink[channel]);
    this.hasChoices = network.nodes.some((node) => isKind(node, allocator));
  }

  keyOf(packet: Packet): string {
    return getOrCreate(this.keys, packet, () => JSON.stringify(packet));
  }

  /** Frees the outcomes so far. */
  forget(): void {
    this.known = new Map();
  }

  routeFrom(channel: number, packet: Packet): Outcome {
    return this.outcomeOf(this.walker.hopsOn(channel, packet), packet, 0);
  }

  private outcomeAfter({ channels, to, packet }: Hop, depth: number): Outcome {
    const { path, isTieOff, outputs } = this.design.network.nodes[to];
    if (isTieOff) return failure(`reaches ${path}, which is left open`);
    if (outputs.length === 0 || this.ends?.has(channels[channels.length - 1])) return ARRIVED;
    if (!bufferOf(this.design.netlist.cells[to])) return failure(`reaches ${path}, which allows it no output`);
    if (depth > MAX_ROUTE_LENGTH) throw new Unfollowable(`A route passes more than ${MAX_ROUTE_LENGTH} queues`);
    const outcomes = getOrCreate(this.known, this.keyOf(packet), () => new Map<number, Outcome>());
    const earlier = outcomes.get(to);
    if (earlier) return earlier;
    // A route that comes back here before its outcome is known goes round in circles.
    outcomes.set(to, CIRCLING);
    getOrCreate(this.graph, to, () => new Map<number, Dependency>());
    const outcome = this.outcomeOf(this.walker.hopsFrom(to, packet), packet, depth, to);
    outcomes.set(to, outcome);
    return outcome;
  }

  /** Of a packet in `queue`, or else at its start. */
  private outcomeOf(hops: readonly Hop[], packet: Packet, depth: number, queue?: number): Outcome {
    const edges = queue === undefined ? undefined : this.graph.get(queue);
    const next: Position[] = [];
    let canArrive = false;
    let longest: Outcome['longest'];
    let fault: Outcome['fault'];
    for (const hop of hops) {
      const { channels, to, breaks } = hop;
      const rest = this.outcomeAfter(hop, depth + 1);
      const isQueued = rest !== ARRIVED && this.graph.has(to);
      if (isQueued && !edges) this.firstQueues.add(to);
      if (isQueued && edges && !edges.has(to)) edges.set(to, { packet, channels });
      if (rest.position) next.push(rest.position);
      canArrive ||= rest === ARRIVED;
      if (rest.longest !== undefined) {
        const links = channels.filter((channel) => this.isLink[channel]).length;
        const length = this.isTiled ? links : Number(isQueued && queue !== undefined);
        longest = Math.max(longest ?? 0, rest.longest + length);
      }
      if (breaks !== undefined)
        fault ??= { text: `reaches ${this.assertingPath(breaks)}, whose assertion it breaks`, channels };
      else if (rest.fault) fault ??= { text: rest.fault.text, channels: [...channels, ...rest.fault.channels] };
    }
    if (queue === undefined || !this.hasChoices) return { longest, fault };
    const position = { queue, packet, next, canArrive, isCopied: hops.some(({ isCopy }) => isCopy) };
    this.positions.push(position);
    return { longest, fault, position };
  }

  private assertingPath(channel: number): string {
    const { assertions, channels } = this.design.network;
    return pathOf(assertions.find((own) => own.channel === channel)?.place ?? channels[channel].places[0]);
  }
}
