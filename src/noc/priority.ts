// Mean latency without simulation, for networks with priority arbiters, after Mandal, Ayoub, Kishinevsky and Ogras,
// "Analytical Performance Models for NoCs with Multiple Priority Traffic Classes" (2019). See docs/networks.md.
import type { Design } from '../compile/compile';
import { InputError } from '../model/errors';
import { mustGet, getOrCreate, appendTo } from '../model/maps';
import { bufferOf } from '../netlist/cell';
import { delay } from '../primitives/delay';
import { func } from '../primitives/function';
import { merge } from '../primitives/merge';
import { configOf, isKind } from '../primitives/nodes';
import { queue as queueKind } from '../primitives/queue';
import { sink } from '../primitives/sink';
import { switch_ } from '../primitives/switch';
import { readerOf } from '../compile/channelEnds';
import { Unfollowable, Walker, type Hop } from './routing/walk';

/** The mean latency at a load, or null if the model has no steady state there. */
export type Predictor = (load: number) => number | null;

/** The packets that wait in one queue, or at one source, for one server. */
interface TrafficClass {
  readonly queue: number;
  readonly server: string;
  /** Its input at the server's merge. The lowest wins. */
  readonly rank: number;
  /** The cycles for which a packet occupies the server, and those that it takes even in an empty network. */
  readonly service: number;
  readonly transit: number;
  /** Its rate, if each source sends at rate 1. */
  share: number;
}

/** The kinds that the model covers and that add nothing to a packet's service time. */
const KINDS_WITHOUT_SERVICE = [queueKind, switch_, func];

function classOf({ network, netlist }: Design, queue: number, { channels, to }: Hop): TrafficClass {
  let server = `${queue} ${to}`;
  let rank = -1;
  let service = 1;
  for (const channel of channels) {
    const index = readerOf(network, channel);
    const node = network.nodes[index];
    const { primitive, inputs, path } = node;
    const arbiter = configOf(node, merge);
    const pause = configOf(node, delay);
    if (arbiter) {
      if (arbiter.policy !== 'priority' || arbiter.hold) throw new Unfollowable(`${path} is no plain priority merge`);
      if (rank >= 0) throw new Unfollowable(`${path} is the second merge since the last queue`);
      server = `${index}`;
      rank = inputs.indexOf(channel);
    } else if (pause) {
      service += pause.cycles;
    } else if (isKind(node, sink)) {
      if (configOf(node, sink)?.mode !== 'eager') throw new Unfollowable(`${path} is not always ready`);
    } else if (!KINDS_WITHOUT_SERVICE.some((kind) => isKind(node, kind))) {
      throw new Unfollowable(`${path} is a ${primitive.kind}`);
    }
  }
  const stores = bufferOf(netlist.cells[queue]) !== undefined && !configOf(network.nodes[queue], queueKind)?.flow;
  return { queue, server, rank, service, transit: service - 1 + Number(stores), share: 0 };
}

function classesOf(design: Design, walker: Walker): TrafficClass[] {
  const classes = new Map<string, TrafficClass>();
  for (const source of walker.terminals.sources) {
    const packets = walker.packetsOf(source);
    for (const first of packets) {
      let node = source;
      let packet = first;
      while (design.network.nodes[node].outputs.length > 0) {
        const [hop] = walker.hopsFrom(node, packet);
        if (!hop) throw new Unfollowable('its packets have several flits');
        const trafficClass = getOrCreate(classes, hop.channels.join(), () => classOf(design, node, hop));
        trafficClass.share += 1 / packets.length;
        node = hop.to;
        packet = hop.packet;
      }
    }
  }
  return [...classes.values()];
}

function grouping<Key>(classes: readonly TrafficClass[], keyOf: (own: TrafficClass) => Key): TrafficClass[][] {
  const groups = new Map<Key, TrafficClass[]>();
  for (const own of classes) appendTo(groups, keyOf(own), own);
  return [...groups.values()];
}

const total = <T>(items: readonly T[], of: (item: T) => number): number =>
  items.reduce((sum, item) => sum + of(item), 0);

/** The cycles that the packets created in one cycle spend in the network, all told. */
function timeSpent(classes: readonly TrafficClass[], load: number): number | null {
  const rate = ({ share }: TrafficClass): number => share * load;
  const busy = (own: TrafficClass): number => rate(own) * own.service;
  const residual = (own: TrafficClass): number => (busy(own) * (own.service - 1)) / 2;

  // First each class as if it had a queue to itself. What higher classes cost it then becomes a longer service.
  const stretched = new Map<TrafficClass, { extra: number; busy: number; residual: number }>();
  for (const rivals of grouping(classes, ({ server }) => server)) {
    const waits = new Map<TrafficClass, number>();
    for (const own of rivals.sort((a, b) => a.rank - b.rank)) {
      const higher = rivals.filter(({ rank }) => rank < own.rank);
      const free = 1 - total(higher, busy) - busy(own);
      const blocked = total(higher, busy) + total(higher, rate) * residual(own);
      if (free <= 0 || blocked >= 1) return null;
      const wait =
        (total(rivals, residual) + total(higher, (other) => busy(other) * (1 + mustGet(waits, other)))) / free;
      const extra = blocked === 0 ? 0 : ((total(higher, busy) / total(higher, rate)) * blocked) / (1 - blocked);
      const occupied = rate(own) * (own.service + extra);
      waits.set(own, wait);
      stretched.set(own, { extra, busy: occupied, residual: (1 - occupied) * (wait - extra) });
    }
  }

  let time = 0;
  for (const sharers of grouping(classes, ({ queue }) => queue)) {
    const parts = sharers.map((own) => mustGet(stretched, own));
    const free = 1 - total(parts, (part) => part.busy);
    // For a class alone in its queue, the stretching cancels out.
    if (free <= 0 && sharers.length > 1) return null;
    const wait = total(parts, (part) => part.residual) / free;
    time += total(sharers, (own) => rate(own) * (wait + mustGet(stretched, own).extra + own.transit));
  }
  return time;
}

/** Reads the classes, their rates and their priorities from the drawn network. All sources send at the same rate. */
export function predictor(design: Design): Predictor {
  try {
    const walker = new Walker(design);
    const classes = classesOf(design, walker);
    const { length: sources } = walker.terminals.sources;
    return (load) => {
      const time = load === 0 ? null : timeSpent(classes, load);
      return time === null ? null : time / (load * sources);
    };
  } catch (error) {
    if (error instanceof Unfollowable)
      throw new InputError(`The analytical model does not cover this network: ${error.message}.`);
    throw error;
  }
}
