// Why an early join keeps a wire low. It picks an input by the packet on i0, which would pass for routing.
import type { Evaluation } from '../../netlist/evaluation';
import { inputsOf, type Net } from '../../netlist/netlist';
import { meets } from '../../packets/conditions';
import { mux } from '../../primitives/mux';
import type { ConfigOf } from '../../primitives/nodes';
import { driverOf } from '../../sim/connections';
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
  const isSet = (name: string): boolean =>
    netlist.cells[node].registers.some((register) => register.name === name && !isLow(register));
  const waitsFor = (kind: Obstacle['kind'], channel: number, wire: Handshake['wire']): Obstacle => ({
    kind,
    channel,
    waits: isLow(netlist.channels[channel][wire]) ? [{ channel, wire }] : [],
  });

  const packet = simulation.packet(control);
  // Without a packet on i0, there is no telling which input will be needed.
  if (!packet) return [waitsFor('wire', control, 'irdy')];
  if (low.wire === 'trdy' && isSet(`ahead${inputs.indexOf(low.channel)}`)) return [waitsFor('ahead', control, 'trdy')];

  const needed = when.findIndex(({ expr }) => meets(packet, expr)) + 1;
  // The output offers once every input is settled, and its equation lists them in the order of the ports.
  const settled = inputsOf(driverOf(netlist.channels[output].irdy));
  const found = inputs.flatMap((channel, k): Obstacle[] => {
    if (k === 0 || channel === low.channel || !isLow(settled[k])) return [];
    if (k === needed) return [waitsFor(isSet(`owed${k}`) ? 'owed' : 'wire', channel, 'irdy')];
    return [waitsFor(lag > 0 ? 'lag' : 'wire', channel, 'irdy')];
  });
  const isBlocked = low.wire === 'trdy' && isLow(netlist.channels[output].trdy);
  // An output that is offered nothing may be unready for that reason alone.
  return isBlocked && found.length === 0 ? [waitsFor('wire', output, 'trdy')] : found;
}
