// Finds the wires that depend on themselves within a tick.
import { cycleThrough, hasCycle, stronglyConnected } from '../graph/components';
import { dependenciesOf, type Net, type Netlist } from './netlist';
import { NetTable } from './netTable';

export interface RingWire {
  readonly channel: number;
  readonly signal: 'irdy' | 'trdy' | 'data';
}

export interface Ring {
  /** A short way round. Each wire drives the next. */
  readonly wires: readonly RingWire[];
  /** All the nets that depend on each other with these, and the channels that have a wire among them. */
  readonly tangle: ReadonlySet<Net>;
  readonly channels: readonly number[];
}

const STARTS_TRIED = 32;

/** One short ring from each tangle of wires that depend on each other. */
export function findRings(netlist: Netlist): Ring[] {
  if (isPlainlyAcyclic(netlist)) return [];
  const signals = new Map<Net, RingWire>();
  netlist.channels.forEach((nets, channel) => {
    for (const signal of ['irdy', 'trdy', 'data'] as const) signals.set(nets[signal], { channel, signal });
  });
  return stronglyConnected(signals.keys(), dependenciesOf)
    .filter((component) => hasCycle(component, dependenciesOf))
    .map((tangle) => {
      const members = new Set(tangle);
      const starts = tangle.filter((net) => signals.has(net)).slice(-STARTS_TRIED);
      const rings = starts.map((start) =>
        cycleThrough(start, members, dependenciesOf).flatMap((net) => signals.get(net) ?? []),
      );
      const wires = rings.reduce((best, ring) => (ring.length < best.length ? ring : best)).reverse();
      return {
        wires,
        tangle: members,
        channels: [...new Set(tangle.flatMap((net) => signals.get(net)?.channel ?? []))],
      };
    });
}

const MAX_DEPTH = 1000;

/** A quick look, which is all that most models need. It gives up on a very long path. */
function isPlainlyAcyclic({ channels }: Netlist): boolean {
  const finished = new NetTable<boolean>();
  const settles = (net: Net, depth: number): boolean => {
    if (net.op === 'constant' || net.op === 'register') return true;
    const known = finished.get(net);
    if (known !== undefined) return known;
    if (depth > MAX_DEPTH) return false;
    finished.set(net, false);
    for (const input of dependenciesOf(net)) if (!settles(input, depth + 1)) return false;
    finished.set(net, true);
    return true;
  };
  return channels.every(({ irdy, trdy, data }) => settles(irdy, 0) && settles(trdy, 0) && settles(data, 0));
}
