// From a network to a netlist: wires for each channel, and a cell for each node.
import { CellBuilder } from '../netlist/builder';
import type { Cell } from '../netlist/cell';
import { ClockedBuilder, clockNets } from '../netlist/clocks';
import { and, BIT, FALSE, or, TRUE, wire, wordType } from '../netlist/logic';
import type { ChannelNets, Netlist, Wire, ClockNets, Net } from '../netlist/netlist';
import type { Layout } from '../packets/layout';
import type { PacketType } from '../packets/type';
import type { Port } from '../primitives/definition';
import { hasTrait } from '../primitives/nodes';
import { clocksAround } from './clocks';
import type { Network, NetworkNode } from './network';
import { peersOf } from './selfTimed';

/** Writes down every primitive's equations. A primitive with a faulty property leaves its wires undriven. */
export function lower(network: Network, types: readonly PacketType[], layouts: readonly Layout[]): Netlist {
  const timer = new CellBuilder('');
  const pauses = pauseWires(network);
  const clocks = network.clocks.map((timing, clock) => clockNets(timer, timing, pauses.get(clock)));
  const channels = network.channels.map(({ clock }, index) =>
    channelNets(layouts[index], clock === undefined ? TRUE : clocks[clock].edge),
  );
  const peers = peersOf(network);
  const portAt = (index: number, name: string): Port => {
    const { irdy, trdy, data, agreed, edge, xfer } = channels[index];
    // The equations see a transfer for the whole of a slow cycle. Their state takes it in at the edge.
    return {
      irdy,
      trdy,
      data,
      agreed,
      edge,
      xfer: agreed ?? xfer,
      peer: peers.get(index),
      name,
      type: types[index],
      layout: layouts[index],
    };
  };

  const cells = network.nodes.map((node) => {
    const inputs = node.inputs.map((channel, k) => portAt(channel, node.ports.inputs[k]));
    const outputs = node.outputs.map((channel, k) => portAt(channel, node.ports.outputs[k]));
    const cell = lowerNode(node, clocks, inputs, outputs);
    cell.sideband?.pauses?.forEach((request, side) => {
      const pause = pauses.get(clocksAround(network, node)[side]);
      if (pause?.driver) pause.driver = or(pause.driver, request);
    });
    return cell;
  });
  // Whatever runs a netlist takes its state from the cells, so the first one carries that of the clocks.
  cells[0]?.registers.push(...timer.cell.registers);
  return { cells, channels, clocks };
}

function channelNets({ width }: Layout, edge: Net): ChannelNets {
  const irdy = wire('irdy', BIT);
  const trdy = wire('trdy', BIT);
  const data = wire('data', wordType(width));
  const agreed = and(irdy, trdy);
  if (edge === TRUE) return { irdy, trdy, data, xfer: agreed };
  return { irdy, trdy, data, xfer: and(edge, agreed), edge, agreed };
}

function lowerNode(node: NetworkNode, clocks: readonly ClockNets[], inputs: Port[], outputs: Port[]): Cell {
  const { path, primitive, config, clock } = node;
  // The equations of a clock crossing say themselves at which side's edges its state changes.
  const isGated = clock !== undefined && !hasTrait(node, 'crossesClocks');
  const builder = isGated ? new ClockedBuilder(path, clocks[clock]) : new CellBuilder(path);
  if (config) builder.cell.named = primitive.equations(config, builder, inputs, outputs);
  if (builder instanceof ClockedBuilder) {
    const willing = primitive.boundary && (outputs[0]?.irdy ?? inputs[0].trdy);
    builder.gateState(willing);
  }
  return builder.cell;
}

/** By clock, for those that a pausible synchroniser can hold back. */
function pauseWires(network: Network): Map<number | undefined, Wire> {
  const paused = network.nodes
    .filter((node) => hasTrait(node, 'pausesClocks'))
    .map((node) => clocksAround(network, node))
    .filter(([writer, reader]) => writer !== reader)
    .flat();
  return new Map(paused.map((clock) => [clock, wire('pause', BIT, FALSE)]));
}
