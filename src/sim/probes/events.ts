// When a probe's transactions open and close, as logic on the netlist.
import type { Design } from '../../compile/compile';
import type { ProbeSide } from '../../compile/probes';
import { and } from '../../netlist/logic';
import type { Net } from '../../netlist/netlist';
import { PacketLogic, type Payload } from '../../packets/circuits';

export function payloadOf({ netlist, types, layouts }: Design, { channel }: ProbeSide, name: string): Payload {
  return { name, data: netlist.channels[channel].data, type: types[channel], layout: layouts[channel] };
}

/** Whether a packet that meets the side's condition moves on its channel in this tick. */
export function eventOf(design: Design, side: ProbeSide, name: string): Net {
  const { xfer } = design.netlist.channels[side.channel];
  return side.when ? and(xfer, new PacketLogic([payloadOf(design, side, name)]).holds(side.when.expr)) : xfer;
}
