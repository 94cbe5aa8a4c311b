// Counts that a run keeps. They are more registers on the netlist, so they cost no calls out of the generated code.
import type { Design } from '../compile/compile';
import { CellBuilder } from '../netlist/cell';
import { add, and, lt, mux, not } from '../netlist/logic';
import type { Cell, Net, Register } from '../netlist/netlist';

export interface Counters {
  readonly cell: Cell;
  /** By node index. */
  readonly received: ReadonlyMap<number, Register>;
  /** These two are empty without statistics. */
  readonly channels: readonly { readonly transfers: Register; readonly stalls: Register }[];
  readonly queues: ReadonlyMap<number, { readonly sum: Register; readonly peak: Register }>;
}

export function addCounters({ network, netlist }: Design, statistics: boolean): Counters {
  const builder = new CellBuilder('');
  const total = (amount: Net): Register => {
    const register = builder.counter('total', Number.MAX_SAFE_INTEGER);
    builder.update(register, add(register, amount));
    return register;
  };
  const received = new Map<number, Register>();
  const queues = new Map<number, { sum: Register; peak: Register }>();
  network.nodes.forEach(({ primitive, inputs }, index) => {
    if (primitive.boundary === 'sink') received.set(index, total(netlist.channels[inputs[0]].xfer));
    const { buffer } = netlist.cells[index];
    if (!statistics || !buffer) return;
    const peak = builder.counter('peak', buffer.capacity);
    builder.update(peak, mux(lt(peak, buffer.count), buffer.count, peak));
    queues.set(index, { sum: total(buffer.count), peak });
  });
  const channels = (statistics ? netlist.channels : []).map(({ irdy, trdy, xfer }) => ({
    transfers: total(xfer),
    stalls: total(and(irdy, not(trdy))),
  }));
  return { cell: builder.cell, received, channels, queues };
}
