import { CellBuilder } from '../netlist/builder';
import { ClockedBuilder, clockNets } from '../netlist/clocks';
import { and, BIT, FALSE, or, TRUE, wire, wordType } from '../netlist/logic';
import type { ChannelNets, Netlist, Wire } from '../netlist/netlist';
import type { Layout } from '../packets/layout';
import type { PacketType } from '../packets/type';
import type { Port } from '../primitives/definition';
import { hasTrait } from '../primitives/nodes';
import { clocksAround } from './clocks';
import type { Network } from './network';
import { peersOf } from './selfTimed';

/** Writes down every primitive's equations. A primitive with a faulty property leaves its wires undriven. */
export function lower(network: Network, types: readonly PacketType[], layouts: readonly Layout[]): Netlist {
  const timer = new CellBuilder('');
  const pauses = pauseWires(network);
  const clocks = network.clocks.map((timing, clock) => clockNets(timer, timing, pauses.get(clock)));
  const channels = layouts.map(({ width }, index): ChannelNets => {
    const irdy = wire('irdy', BIT);
    const trdy = wire('trdy', BIT);
    const nets = { irdy, trdy, data: wire('data', wordType(width)), xfer: and(irdy, trdy) };
    const edge = clocks[network.channels[index].clock ?? -1]?.edge ?? TRUE;
    return edge === TRUE ? nets : { ...nets, edge, agreed: nets.xfer, xfer: and(edge, nets.xfer) };
  });
  const peers = peersOf(network);
  const portsAt = (indices: readonly number[], names: readonly string[]): Port[] =>
    indices.map((index, k) => {
      const { irdy, trdy, data, agreed, edge, xfer } = channels[index];
      const peer = peers.get(index);
      const name = names[k];
      const type = types[index];
      const layout = layouts[index];
      return { irdy, trdy, data, agreed, edge, xfer: agreed ?? xfer, peer, name, type, layout };
    });

  const cells = network.nodes.map((node) => {
    const { path, primitive, config, ports } = node;
    const inputs = portsAt(node.inputs, ports.inputs);
    const outputs = portsAt(node.outputs, ports.outputs);
    // A synchroniser's equations say themselves at which side's edges its state changes.
    const clock = node.clock === undefined || hasTrait(node, 'crossesClocks') ? undefined : clocks[node.clock];
    const builder = clock ? new ClockedBuilder(path, clock) : new CellBuilder(path);
    if (config) builder.cell.named = primitive.equations(config, builder, inputs, outputs);
    if (builder instanceof ClockedBuilder)
      builder.gateState(primitive.boundary && (outputs[0]?.irdy ?? inputs[0].trdy));
    builder.cell.sideband?.pauses?.forEach((request, side) => {
      const pause = pauses.get(clocksAround(network, node)[side]!);
      if (pause) pause.driver = or(pause.driver!, request);
    });
    return builder.cell;
  });
  // Whatever runs a netlist takes its state from the cells, so the first one carries that of the clocks.
  cells[0]?.registers.push(...timer.cell.registers);
  return { cells, channels, clocks };
}

/** By clock, for those that a pausible synchroniser can hold back. */
function pauseWires(network: Network): Map<number, Wire> {
  const sides = network.nodes
    .filter((node) => hasTrait(node, 'pausesClocks'))
    .map((node) => clocksAround(network, node))
    .filter(([writer, reader]) => writer !== reader);
  return new Map(sides.flat().map((clock) => [clock!, wire('pause', BIT, FALSE)]));
}
