// Tells when a generated network has delivered the whole of a trace that plays once.
import type { Design } from '../compile/compile';
import { isDrawnEnd } from '../compile/network';
import { grouped, plural } from '../model/names';
import { timeUnit } from '../model/time';
import { CellBuilder } from '../netlist/builder';
import type { Cell } from '../netlist/cell';
import { add, and, FALSE, lt, not } from '../netlist/logic';
import type { Net, Register } from '../netlist/netlist';
import { configOf } from '../primitives/nodes';
import { source } from '../primitives/source';
import { Flits } from './flits';

export interface TraceProgress {
  /** In the trace, and how many of them have arrived whole. Of a request it is the response that arrives. */
  readonly packets: number;
  readonly arrived: number;
  /** The cycle in which the last one arrived, once all have. */
  readonly done: number | null;
}

interface Registers {
  numberOf(register: Register): number;
}

/** A sum as a balanced tree, so that thousands of terms stay shallow. */
function sum(terms: readonly Net[]): Net {
  const half = terms.length >> 1;
  return terms.length <= 1 ? (terms[0] ?? FALSE) : add(sum(terms.slice(0, half)), sum(terms.slice(half)));
}

export class TraceMeter {
  readonly cell: Cell;
  private readonly arrived: Register;
  /** The cycles at whose start a packet was still to arrive. */
  private readonly waited: Register;

  constructor(
    private readonly design: Design,
    private readonly packets: number,
  ) {
    const builder = new CellBuilder('');
    const flits = new Flits(design);
    const exits = design.network.nodes.filter((node) => isDrawnEnd(node, 'sink')).map(({ inputs }) => inputs[0]);
    const arrivals = exits.map((channel) => and(design.netlist.channels[channel].xfer, not(flits.continues(channel))));
    this.arrived = builder.total(sum(arrivals));
    this.waited = builder.total(lt(this.arrived, packets));
    this.cell = builder.cell;
  }

  progress(run: Registers): TraceProgress {
    const { packets } = this;
    const arrived = run.numberOf(this.arrived);
    return { packets, arrived, done: arrived < packets ? null : run.numberOf(this.waited) - 1 };
  }

  describe(run: Registers): string {
    const { packets, arrived, done } = this.progress(run);
    const all = plural(packets, 'packet');
    if (done === null) return `The trace is not done: ${grouped(arrived)} of ${all} arrived.`;
    const which = packets > 1 ? ', the last' : '';
    return `The trace is done: ${all} arrived${which} in ${timeUnit(this.design.network)} ${grouped(done)}.`;
  }

  /** What the editor says, which is nothing until the trace is done. */
  ending(run: Registers): string | undefined {
    return this.progress(run).done === null ? undefined : this.describe(run);
  }
}

/** Only a generated network is known to deliver each packet once, and only if no source goes on can it be done. */
export function traceMeterOf(design: Design): TraceMeter | undefined {
  if (!design.model.generator) return undefined;
  const sources = design.network.nodes.flatMap((node) => configOf(node, source) ?? []);
  const senders = sources.filter(({ mode, patient }) => mode !== 'dead' && !patient);
  if (!senders.every(({ mode, once }) => mode === 'pattern' && once)) return undefined;
  const packets = senders.reduce((total, { pattern }) => total + pattern.replaceAll('0', '').length, 0);
  return packets > 0 ? new TraceMeter(design, packets) : undefined;
}
