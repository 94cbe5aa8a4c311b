// Reports combinational cycles, with advice on how to break each.
import type { Netlist } from '../netlist/netlist';
import { findRings, type Ring } from '../netlist/combinationalCycles';
import { adviseOnForks } from './forkRings';
import type { Network } from './network';
import { pathOf, type Problems } from './problems';

const WIRES_NAMED = 24;
const RINGS_ADVISED = 20;

export function checkCycles(network: Network, netlist: Netlist, problems: Problems): void {
  const reported = new Set<number>();
  let count = 0;
  for (const ring of findRings(netlist)) {
    const channels = ring.wires.map(({ channel }) => channel);
    // A loop without a queue is a ring of irdy, of trdy and of data. One report is enough for the three.
    if (channels.every((channel) => reported.has(channel))) continue;
    for (const channel of channels) reported.add(channel);
    const forks = count < RINGS_ADVISED ? adviseOnForks(network, netlist, ring) : undefined;
    count++;
    const advice = forks?.advice ?? 'A queue without flow or pipe breaks the ring.';
    const message = `These wires form a combinational cycle: ${describeRing(network, ring)}. ${advice}`;
    const places = [...new Set(channels.flatMap((channel) => network.channels[channel].places))];
    problems.error('combinational-cycle', places[0], message, places, forks?.fix);
  }
}

function describeRing({ channels }: Network, { wires }: Ring): string {
  const names = wires.map(({ channel, signal }) => `${pathOf(channels[channel].places[0])}.${signal}`);
  const shown = names.length > WIRES_NAMED ? [...names.slice(0, WIRES_NAMED), '…'] : names;
  return [...shown, names[0]].join(' → ');
}

/** Finds channels that only run through the ports of instances and back into themselves. Every port has a channel. */
export function checkBareLoops({ channels }: Network, problems: Problems): void {
  for (const { from, to, places } of channels) {
    if (from !== undefined || to !== undefined) continue;
    problems.error(
      'combinational-cycle',
      places[0],
      `These channels form a ring of plain wires: ${places.map(pathOf).join(', ')}.`,
      places,
    );
  }
}
