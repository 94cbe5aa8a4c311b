// Why a synchroniser or a self-timed stage keeps a wire low: its ports show what it holds only after a while.
import type { Design } from '../../compile/compile';
import type { Buffer } from '../../netlist/cell';
import type { Evaluation } from '../../netlist/evaluation';
import type { Net } from '../../netlist/netlist';
import type { Handshake, Obstacle } from './obstacles';

export function lagObstacle(
  { network, netlist }: Design,
  now: Evaluation,
  node: number,
  buffer: Buffer,
  low: Handshake,
): Obstacle {
  const { sideband, registers } = netlist.cells[node];
  const levels = sideband?.levels;
  const { inputs, outputs } = network.nodes[node];
  const count = Number(now.of(buffer.count));
  const isHigh = (net?: Net): boolean => net !== undefined && now.of(net) === 1n;
  const state = (channel: number, wires: readonly Handshake['wire'][]): Obstacle => ({
    kind: 'state',
    channel,
    waits: wires.filter((wire) => now.of(netlist.channels[channel][wire]) === 0n).map((wire) => ({ channel, wire })),
  });
  const inTransit: Obstacle = { kind: 'in-transit', waits: [] };
  const waitsFor = (channel: number, wire: Handshake['wire']): Obstacle => ({
    kind: 'wire',
    channel,
    waits: [{ channel, wire }],
  });
  if (low.wire === 'irdy' && isHigh(buffer.lag?.stuck)) return { kind: 'stuck', waits: [] };
  if (low.wire === 'irdy' && count === 0) return state(inputs[0], levels ? ['irdy'] : ['irdy', 'trdy']);
  if (low.wire === 'trdy' && count === buffer.capacity) return state(outputs[0], ['irdy', 'trdy']);
  if (!levels || registers.some((register) => now.next(register) !== now.of(register))) return inTransit;
  const returning = isHigh(levels.inputs[0].acknowledge) && count > 0;
  if (low.wire === 'trdy' && !returning && now.of(netlist.channels[low.channel].irdy) === 0n)
    return waitsFor(low.channel, 'irdy');
  // A four-phase stage at rest may still wait for the next one to return to zero.
  return isHigh(levels.outputs[0].acknowledge) ? waitsFor(outputs[0], 'trdy') : inTransit;
}
