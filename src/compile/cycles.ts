import type { Netlist } from '../netlist/netlist';
import { findRings } from '../netlist/rings';
import type { Network } from './network';
import { pathOf, type Problems } from './problems';

const WIRES_NAMED = 24;

export function checkCycles({ channels }: Network, netlist: Netlist, problems: Problems): void {
  const reported = new Set<number>();
  for (const ring of findRings(netlist)) {
    // A loop without a queue is a ring of irdy, of trdy and of data; one report says it all.
    if (ring.every(({ channel }) => reported.has(channel))) continue;
    for (const { channel } of ring) reported.add(channel);
    const wires = ring.map(({ channel, signal }) => `${pathOf(channels[channel].places[0])}.${signal}`);
    const shown = wires.length > WIRES_NAMED ? [...wires.slice(0, WIRES_NAMED), '…'] : wires;
    const places = [...new Set(ring.flatMap(({ channel }) => channels[channel].places))];
    const message = `These wires form a combinational cycle: ${[...shown, wires[0]].join(' → ')}. A queue without flow or pipe breaks the ring.`;
    problems.error('combinational-cycle', places[0], message, places);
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
