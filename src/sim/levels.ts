// The request and acknowledge wires of self-timed channels.
import type { Design } from '../compile/compile';
import { upstreamOf } from '../compile/selfTimed';
import type { Levels } from '../netlist/cell';
import { add, arithmetic, constant, FALSE } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { writerOf, readerOf } from '../compile/channelEnds';
import type { Simulation } from './simulation';

/** The wires of a channel to or from a self-timed node. */
export function levelsOf({ network, netlist }: Design, channel: number): Levels | undefined {
  const start = upstreamOf(network, channel);
  const from = writerOf(network, start);
  const to = readerOf(network, channel);
  return (
    netlist.cells[from].sideband?.levels?.outputs[network.nodes[from].outputs.indexOf(start)] ??
    netlist.cells[to].sideband?.levels?.inputs[network.nodes[to].inputs.indexOf(channel)]
  );
}

/** As a channel's state has irdy and trdy, this has the request in bit 0 and the acknowledge in bit 1. */
export function levelsNet({ request, acknowledge = FALSE }: Levels): Net {
  return add(request, arithmetic('*', acknowledge, constant(2)));
}

/** The same, in the simulation's current tick. */
export function levelsNow(simulation: Simulation, { request, acknowledge }: Levels): number {
  return simulation.sample(request) + (acknowledge ? 2 * simulation.sample(acknowledge) : 0);
}
