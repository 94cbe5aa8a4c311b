// Why an early join keeps a wire low. It picks an input by the packet on i0, which would pass for routing.
import type { Evaluation } from '../../netlist/evaluation';
import type { Net } from '../../netlist/netlist';
import { meets } from '../../packets/conditions';
import { mux } from '../../primitives/mux';
import { type ConfigOf, registersOf } from '../../primitives/nodes';
import type { Simulation } from '../../sim/simulation';
import type { Handshake, Obstacle } from './obstacles';

/** All of them must go before the wire can rise. */
export function earlyJoinObstacles(
  simulation: Simulation,
  now: Evaluation,
  node: number,
  { when, lag }: ConfigOf<typeof mux>,
  low: Handshake,
): Obstacle[] {
  const { network, netlist } = simulation.design;
  const { inputs, outputs } = network.nodes[node];
  const [control] = inputs;
  const [output] = outputs;
  const isLow = (net: Net): boolean => now.of(net) === 0n;
  const isSet = (net?: Net): boolean => net !== undefined && !isLow(net);
  const sides = registersOf(network.nodes[node], netlist.cells[node], mux)?.sides ?? [];
  /** By channel: the state of each input but i0. */
  const sideOf = new Map(sides.map((side, k) => [inputs[k + 1], side]));
  const waitsFor = (kind: Obstacle['kind'], channel: number, wire: Handshake['wire']): Obstacle => ({
    kind,
    channel,
    waits: isLow(netlist.channels[channel][wire]) ? [{ channel, wire }] : [],
  });

  const packet = simulation.packet(control);
  // Without a packet on i0, there is no telling which input will be needed.
  if (!packet) return [waitsFor('wire', control, 'irdy')];
  if (low.wire === 'trdy' && isSet(sideOf.get(low.channel)?.ahead)) return [waitsFor('ahead', control, 'trdy')];

  const picked = when.findIndex(({ expr }) => meets(packet, expr));
  const needed = picked < 0 ? undefined : inputs[picked + 1];
  // The output offers once every input is settled.
  const found = [...sideOf].flatMap(([channel, { settled, owed }]): Obstacle[] => {
    if (channel === low.channel || !isLow(settled)) return [];
    if (channel === needed) return [waitsFor(isSet(owed) ? 'owed' : 'wire', channel, 'irdy')];
    return [waitsFor(lag > 0 ? 'lag' : 'wire', channel, 'irdy')];
  });
  const isBlocked = low.wire === 'trdy' && isLow(netlist.channels[output].trdy);
  // An output that is offered nothing may be unready for that reason alone.
  return isBlocked && found.length === 0 ? [waitsFor('wire', output, 'trdy')] : found;
}
