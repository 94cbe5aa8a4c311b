import type { Netlist } from '../netlist/netlist';
import { findRings } from '../netlist/combinationalCycles';
import { adviseOnForks } from './forkRings';
import type { Network } from './network';
import { pathOf, type Problems } from './problems';

const WIRES_NAMED = 24;
const RINGS_ADVISED = 20;

export function checkCycles(network: Network, netlist: Netlist, problems: Problems): void {
  const { channels } = network;
  let advised = 0;
  const reported = new Set<number>();
  for (const found of findRings(netlist)) {
    const ring = found.wires;
    // A loop without a queue is a ring of irdy, of trdy and of data; one report says it all.
    if (ring.every(({ channel }) => reported.has(channel))) continue;
    for (const { channel } of ring) reported.add(channel);
    const wires = ring.map(({ channel, signal }) => `${pathOf(channels[channel].places[0])}.${signal}`);
    const shown = wires.length > WIRES_NAMED ? [...wires.slice(0, WIRES_NAMED), '…'] : wires;
    const places = [...new Set(ring.flatMap(({ channel }) => channels[channel].places))];
    const forks = advised++ < RINGS_ADVISED ? adviseOnForks(network, netlist, found) : undefined;
    const advice = forks?.advice ?? 'A queue without flow or pipe breaks the ring.';
    const message = `These wires form a combinational cycle: ${[...shown, wires[0]].join(' → ')}. ${advice}`;
    problems.error('combinational-cycle', places[0], message, places, forks?.fix);
  }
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
