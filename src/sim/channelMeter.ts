// Counts every channel's handshakes, with more registers on the netlist.
import type { Design } from '../compile/compile';
import { CellBuilder } from '../netlist/cell';
import type { Cell, Register } from '../netlist/netlist';
import type { Simulation } from './simulation';

/** In ticks. On a slow clock both ends are `agreed` for a whole cycle, and that is one transfer. */
export interface Handshakes {
  readonly transfers: number;
  readonly stalls: number;
  readonly agreed: number;
}

export class ChannelMeter {
  readonly cell: Cell;
  /** By channel. */
  private readonly offers: Register[] = [];
  private readonly transfers: Register[] = [];
  private readonly agreements: (Register | undefined)[] = [];

  constructor({ network, netlist: { channels } }: Design) {
    const builder = new CellBuilder('');
    // A node's counts lie side by side, so that code which like nodes share finds them all from one address.
    for (const { inputs, outputs } of network.nodes) {
      for (const channel of outputs) this.offers[channel] = builder.total(channels[channel].irdy);
      for (const channel of inputs) {
        const { xfer, agreed } = channels[channel];
        this.transfers[channel] = builder.total(xfer);
        this.agreements[channel] = agreed && builder.total(agreed);
      }
    }
    this.cell = builder.cell;
  }

  read(simulation: Simulation, channel: number): Handshakes {
    const transfers = simulation.numberOf(this.transfers[channel]);
    const agreed = simulation.numberOf(this.agreements[channel] ?? this.transfers[channel]);
    return { transfers, agreed, stalls: simulation.numberOf(this.offers[channel]) - agreed };
  }
}
