// Plays a scenario: forces its choices and packets, each in its cycle.
import type { BoundForcing } from '../compile/scenario';
import { mustGet } from '../model/maps';
import { CellBuilder } from '../netlist/builder';
import { environmentOf, sourceOf, type Cell } from '../netlist/cell';
import type { Netlist, Register } from '../netlist/netlist';
import type { Runtime } from './runtime';

/**
 * Runs a runtime with a scenario's forcings. Whenever it returns, those of the current cycle are in force.
 *
 * A forced packet waits while its source still offers an older one. What waits is kept in a register, as the
 * forcing's position plus one, so that it is part of every checkpoint.
 */
export class Player {
  /** More state for the runtime. */
  readonly cell: Cell;
  private readonly waiting = new Map<number, Register>();
  private forced: readonly BoundForcing[] = [];
  /** The position of the first forcing of a later cycle. */
  private next = 0;
  /** The sources for which a packet waits. */
  private readonly busy = new Set<number>();

  constructor(private readonly netlist: Netlist) {
    const builder = new CellBuilder('');
    netlist.cells.forEach(({ environment }, node) => {
      if (environment?.supply?.selector) this.waiting.set(node, builder.counter('waiting', 2 ** 31 - 1));
    });
    for (const register of this.waiting.values()) builder.update(register, register);
    this.cell = builder.cell;
  }

  /** The runtime must then be reset, or restored to a cycle before the first forcing that has changed. */
  load(forced: readonly BoundForcing[]): void {
    this.forced = forced;
  }

  /** After a reset or a restore. Forcing a state a second time leaves it as it is. */
  resume(runtime: Runtime): void {
    const { forced } = this;
    this.busy.clear();
    if (forced.length > 0)
      for (const [node, register] of this.waiting) if (runtime.valueOf(register)) this.busy.add(node);
    let low = 0;
    let high = forced.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (forced[middle].cycle < runtime.cycle) low = middle + 1;
      else high = middle;
    }
    this.next = low;
    this.apply(runtime);
  }

  /** The forcings of the cycle that the runtime is in. */
  current(runtime: Runtime): readonly BoundForcing[] {
    let first = this.next;
    while (first > 0 && this.forced[first - 1].cycle === runtime.cycle) first--;
    return this.forced.slice(first, this.next);
  }

  run(runtime: Runtime, cycles: number): void {
    if (this.next === this.forced.length && this.busy.size === 0) return runtime.run(cycles);
    for (const end = runtime.cycle + cycles; runtime.cycle < end; this.apply(runtime)) {
      const stop = this.busy.size > 0 ? runtime.cycle + 1 : Math.min(end, this.forced.at(this.next)?.cycle ?? end);
      runtime.run(stop - runtime.cycle);
    }
  }

  private apply(runtime: Runtime): void {
    const { forced, waiting, busy } = this;
    const { cells } = this.netlist;
    while (this.next < forced.length && forced[this.next].cycle === runtime.cycle) {
      const { node, oracle, packet } = forced[this.next];
      this.next++;
      if (oracle !== undefined) runtime.force(environmentOf(cells[node]).oracle, oracle);
      if (packet === undefined || !waiting.has(node)) continue;
      runtime.set(mustGet(waiting, node), BigInt(this.next));
      busy.add(node);
    }
    for (const node of busy) {
      const { committed, supply } = sourceOf(cells[node]);
      const { selector, select } = supply;
      if (runtime.valueOf(committed) === 1) continue;
      const position = mustGet(waiting, node);
      const { packet } = forced[runtime.valueOf(position) - 1];
      if (!selector || !packet) throw new Error(`Internal error: no forced packet waits at ${cells[node].path}.`);
      runtime.set(selector, select(packet, runtime.wordOf(selector)));
      runtime.set(position, 0n);
      busy.delete(node);
    }
  }
}
