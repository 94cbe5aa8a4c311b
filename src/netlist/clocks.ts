// Clocks as logic on the one time base: a counter says in which ticks a domain's state may change.
import { CellBuilder } from './cell';
import { and, BIT, constant, eq, FALSE, lt, mux, not, or, successor, TRUE, wire } from './logic';
import { inputsOf, type Cell, type ClockNets, type Net } from './netlist';

/** The register that keeps an oracle's bit through a cycle. */
const ANSWER = 'oracle_answer';

export interface Timing {
  readonly period: number;
  /** The tick at whose start the clock first rises. */
  readonly phase: number;
  /** Whether the falling edge ends a cycle too. The period is then even. */
  readonly dual: boolean;
}

/** `pause` is 1 while something asks for the edge to come a tick later, which is granted once in a cycle. */
export function clockNets(cell: CellBuilder, { period, phase, dual }: Timing, pause: Net = FALSE): ClockNets {
  const position = period > 1 ? cell.counter('clock_position', period - 1, (period - phase) % period) : undefined;
  const at = position ?? FALSE;
  const due = dual && period === 2 ? TRUE : or(eq(at, period - 1), dual ? eq(at, period / 2 - 1) : FALSE);
  const paused = pause === FALSE ? undefined : cell.flag('clock_paused');
  const waits = paused ? and(due, pause, not(paused)) : FALSE;
  if (paused) cell.update(paused, waits);
  if (position) cell.update(position, successor(position, period), not(waits));

  const falls = period % 2 === 1 ? and(eq(at, (period - 1) / 2), not(paused ?? FALSE)) : FALSE;
  const level = mux(lt(at, Math.floor(period / 2)), constant(2), falls);
  const ends = and(due, not(waits));
  if (ends.op === 'constant') return { edge: TRUE, start: TRUE, level };
  const start = cell.counter('clock_started', 1, 1);
  cell.update(start, ends);
  return { edge: wire('edge', BIT, ends), start, level };
}

/** A cell whose oracle is consulted once in each cycle of its clock, in the first tick. */
export class ClockedBuilder extends CellBuilder {
  constructor(
    path: string,
    private readonly start: Net,
  ) {
    super(path);
  }

  override oracle(natural: Net): Net {
    if (this.start === TRUE) return super.oracle(natural);
    const answer = this.flag(ANSWER);
    const willing = mux(this.start, super.oracle(natural), answer);
    this.update(answer, willing);
    return willing;
  }
}

/** Within one cell's own logic, which ends at wires. */
const reads = (net: Net, register: Net): boolean =>
  net === register || (net.op !== 'wire' && inputsOf(net).some((input) => reads(input, register)));

/** Lets a cell's state change only at an edge. For a source or a sink, `willing` is the wire that it drives. */
export function gateState({ registers, memories }: Cell, edge: Net, willing?: Net): void {
  if (edge === TRUE) return;
  for (const register of registers) {
    // Unless other state needs it, `held` keeps the answer, and a second copy would only multiply the states.
    if (register.name === ANSWER) {
      const needed = registers.some((other) => other !== register && other.next && reads(other.next, register));
      register.next = needed ? and(register.next!, not(edge)) : FALSE;
    } else if (willing && register.name === 'held') {
      // An offer is committed from the tick in which it is made, so that nothing changes its packet before the edge.
      register.next = mux(edge, register.next!, willing);
    } else register.enable = and(edge, register.enable!);
  }
  for (const memory of memories)
    if (memory.write) memory.write = { ...memory.write, enable: and(edge, memory.write.enable) };
}
