// Clocks as logic on the one time base: a counter says in which ticks a domain's state may change.
import { CellBuilder } from './builder';
import { and, BIT, constant, eq, FALSE, lt, mux, not, or, successor, TRUE, wire } from './logic';
import { inputsOf, type ClockNets, type Net } from './netlist';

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

/** Builds a cell whose state changes only at the edges of a clock. */
export class ClockedBuilder extends CellBuilder {
  constructor(
    path: string,
    private readonly clock: ClockNets,
  ) {
    super(path);
  }

  /** The oracle is consulted once in each cycle, in its first tick. */
  override oracle(natural: Net): Net {
    const { start } = this.clock;
    if (start === TRUE) return super.oracle(natural);
    const answer = this.flag('oracle_answer');
    const willing = mux(start, super.oracle(natural), answer);
    this.update(answer, willing);
    this.besideOracle({ answer });
    return willing;
  }

  /** Call it after the equations. For a source or a sink, `willing` is the handshake wire that it drives. */
  gateState(willing?: Net): void {
    const { edge } = this.clock;
    if (edge === TRUE) return;
    const { registers, memories, environment } = this.cell;
    for (const register of registers) {
      const { next = register, enable = TRUE } = register;
      if (register === environment?.answer) {
        // Unless other state needs it, `committed` keeps the answer, and a second copy would only multiply the states.
        const needed = registers.some((other) => other !== register && other.next && reads(other.next, register));
        register.next = needed ? and(next, not(edge)) : FALSE;
      } else if (willing && register === environment?.committed) {
        // An offer is committed from the tick in which it is made, so that nothing changes its packet before the edge.
        register.next = mux(edge, next, willing);
      } else register.enable = and(edge, enable);
    }
    for (const memory of memories)
      if (memory.write) memory.write = { ...memory.write, enable: and(edge, memory.write.enable) };
  }
}

/** Within one cell's own logic, which ends at wires. */
function reads(net: Net, register: Net): boolean {
  return net === register || (net.op !== 'wire' && inputsOf(net).some((input) => reads(input, register)));
}
