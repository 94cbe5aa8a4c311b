// Proves that wires never change again, whatever the oracles do.
import { Evaluation, type Givens } from '../netlist/evaluation';
import type { Choice, Memory, Net, Register } from '../netlist/netlist';
import type { Simulation } from '../sim/simulation';

/** The nets that one proof may compute before it gives up. */
const BUDGET = 500_000;

/**
 * Whether the nets have `value` in this cycle and in every later one. False means only that there is no proof.
 *
 * It supposes that all state stays as it is, with every random bit unknown. State that might then change becomes
 * unknown too, until what is left is sure to keep itself: an inductive invariant.
 */
export function staysForEver(simulation: Simulation, nets: readonly Net[], value: bigint): boolean {
  const { cells } = simulation.design.netlist;
  const unknown = new Set<Register | Memory | Choice | undefined>();
  for (const { cycle, node, oracle, packet } of simulation.scenario.forced) {
    if (cycle >= simulation.cycle && oracle !== undefined) unknown.add(cells[node].environment?.oracle);
    if (cycle > simulation.cycle && packet) unknown.add(cells[node].environment?.supply?.selector);
  }
  const givens: Givens = {
    register: (register) => (unknown.has(register) ? undefined : simulation.wordOf(register)),
    entry: (memory, address) => (unknown.has(memory) ? undefined : simulation.entryOf(memory, address)),
    choice: (choice, natural) => (unknown.has(choice) ? undefined : natural),
  };

  for (let spent = 0; spent < BUDGET;) {
    const evaluation = new Evaluation(givens);
    if (nets.some((net) => evaluation.of(net) !== value)) return false;
    const changing = cells.flatMap(({ registers, memories }) => [
      ...registers.filter(
        (register) => !unknown.has(register) && evaluation.next(register) !== evaluation.of(register),
      ),
      ...memories.filter((memory) => memory.write && !unknown.has(memory) && evaluation.of(memory.write.enable) !== 0n),
    ]);
    if (changing.length === 0) return true;
    for (const part of changing) unknown.add(part);
    spent += evaluation.size;
  }
  return false;
}
