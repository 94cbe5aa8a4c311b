// Counts every channel's handshakes, with more registers on the netlist.
import type { Design } from '../compile/compile';
import { CellBuilder } from '../netlist/builder';
import type { Cell } from '../netlist/cell';
import type { Register } from '../netlist/netlist';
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
  private readonly counts: readonly Record<'offers' | 'transfers' | 'agreements', Register>[];

  constructor({ netlist }: Design) {
    const builder = new CellBuilder('');
    this.counts = netlist.channels.map(({ irdy, xfer, agreed }) => {
      const transfers = builder.tally(xfer);
      return { offers: builder.tally(irdy), transfers, agreements: agreed ? builder.tally(agreed) : transfers };
    });
    this.cell = builder.cell;
  }

  read(simulation: Simulation, channel: number): Handshakes {
    const { offers, transfers, agreements } = this.counts[channel];
    const agreed = simulation.numberOf(agreements);
    return { transfers: simulation.numberOf(transfers), agreed, stalls: simulation.numberOf(offers) - agreed };
  }
}
