import { CellBuilder } from '../netlist/cell';
import { and, BIT, wire, wordType } from '../netlist/logic';
import type { ChannelNets, Netlist } from '../netlist/netlist';
import type { Layout } from '../packets/layout';
import type { PacketType } from '../packets/type';
import type { Port } from '../primitives/definition';
import type { Network } from './network';

/** Writes down every primitive's equations. A primitive with a faulty property leaves its wires undriven. */
export function lower(network: Network, types: readonly PacketType[], layouts: readonly Layout[]): Netlist {
  const channels = layouts.map(({ width }): ChannelNets => {
    const [irdy, trdy] = [wire('irdy', BIT), wire('trdy', BIT)];
    return { irdy, trdy, data: wire('data', wordType(width)), xfer: and(irdy, trdy) };
  });
  const portsAt = (indices: readonly number[], names: readonly string[]): Port[] =>
    indices.map((index, k) => ({ ...channels[index], name: names[k], type: types[index], layout: layouts[index] }));

  const cells = network.nodes.map(({ path, primitive, config, ports, inputs, outputs }) => {
    const builder = new CellBuilder(path);
    if (config) primitive.equations(config, builder, portsAt(inputs, ports.inputs), portsAt(outputs, ports.outputs));
    return builder.cell;
  });
  return { cells, channels };
}
