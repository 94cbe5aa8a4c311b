// Time travel: checkpoints of a run, from which any cycle can be reached.
import { hasChecks } from '../compile/network';
import { firstDifference, type BoundScenario } from '../compile/scenario';
import type { Simulation } from './simulation';

const MAX_CHECKPOINTS = 4096;
const MAX_CHECKPOINT_BYTES = 32 * 2 ** 20;
const FIRST_INTERVAL = 512;
/** Work that goes cycle by cycle looks at the clock this often. */
export const CYCLES_PER_LOOK = 64;

interface Checkpoint {
  readonly state: Uint32Array;
  readonly failedCycles: number;
  /** Of its state and all earlier ones. States differ in size, since they hold the probes' open transactions. */
  bytes: number;
}

/** Takes a simulation to any cycle, forwards or back, by restoring a checkpoint and running on from it. */
export class Timeline {
  /** Checkpoint k is the state at cycle k × interval. When they grow too many, every second one goes. */
  private checkpoints: Checkpoint[] = [];
  private interval = FIRST_INTERVAL;

  constructor(readonly simulation: Simulation) {
    this.checkpoint();
  }

  /** Goes towards `cycle` until it is there or `keepGoing` says no, and tells which. It always makes some headway. */
  seek(cycle: number, keepGoing: () => boolean = () => true): boolean {
    const { simulation } = this;
    if (simulation.cycle === this.due) this.checkpoint();
    const nearest = Math.min(Math.floor(cycle / this.interval), this.checkpoints.length - 1);
    // Someone else may have run the simulation past a checkpoint that was due, and they must have no gaps.
    const overdue = simulation.cycle > this.due;
    if (overdue || cycle < simulation.cycle || nearest * this.interval > simulation.cycle)
      simulation.restore(this.checkpoints[nearest].state);
    // Strides start small and grow, so that a slow model overshoots its time no more than a fast one.
    for (let stride = 16; simulation.cycle < cycle; stride = Math.ceil(stride * 1.25)) {
      simulation.run(Math.min(cycle, this.due, simulation.cycle + stride) - simulation.cycle);
      if (simulation.cycle === this.due) this.checkpoint();
      if (!keepGoing()) break;
    }
    return simulation.cycle === cycle;
  }

  /** Goes one cycle on. */
  step(): void {
    this.simulation.run(1);
    if (this.simulation.cycle === this.due) this.checkpoint();
  }

  /** Like `seek`, but stops in the first cycle after the current one in which an assertion fails, and tells if it did. */
  advance(cycle: number, keepGoing: () => boolean = () => true): boolean {
    const { simulation, checkpoints, interval } = this;
    if (cycle <= simulation.cycle || !hasChecks(simulation.design.network)) {
      this.seek(cycle, keepGoing);
      return false;
    }
    // Checkpoints know how many failures lie before them, so ground without a new one is skipped.
    const behind = simulation.failedCycles + Number(simulation.violates());
    const clear = checkpoints.findLastIndex(({ failedCycles }, k) => k * interval <= cycle && failedCycles <= behind);
    if (clear * interval > simulation.cycle) simulation.restore(checkpoints[clear].state);
    else this.step();
    for (; !simulation.violates(); this.step())
      if (simulation.cycle === cycle || (simulation.cycle % CYCLES_PER_LOOK === 0 && !keepGoing())) return false;
    return true;
  }

  /**
   * Changes the scenario, and gives the first cycle that may differ. What lies before that cycle is kept.
   * If the current cycle does not, the simulation goes back to one that does.
   */
  rewrite(scenario: BoundScenario): number {
    const { simulation } = this;
    const changed = firstDifference(simulation.scenario, scenario);
    if (changed === Infinity) return changed;
    this.checkpoints = this.checkpoints.filter((_, k) => k * this.interval < changed);
    const state = simulation.cycle < changed ? simulation.save() : this.checkpoints.at(-1)?.state;
    simulation.restart(scenario);
    if (state) simulation.restore(state);
    else {
      this.interval = FIRST_INTERVAL;
      this.checkpoint();
    }
    return changed;
  }

  /** Lets `visit` roam, and then returns to the current cycle. */
  excursion<T>(visit: () => T): T {
    const here = this.simulation.save();
    try {
      return visit();
    } finally {
      this.simulation.restore(here);
    }
  }

  /** The cycle of the next checkpoint. */
  private get due(): number {
    return this.checkpoints.length * this.interval;
  }

  private checkpoint(): void {
    const { simulation } = this;
    const state = simulation.save();
    const bytes = (this.checkpoints.at(-1)?.bytes ?? 0) + state.byteLength;
    const length = this.checkpoints.push({ state, failedCycles: simulation.failedCycles, bytes });
    if (length <= 2 || (length <= MAX_CHECKPOINTS && bytes <= MAX_CHECKPOINT_BYTES)) return;
    this.checkpoints = this.checkpoints.filter((_, k) => k % 2 === 0);
    this.checkpoints.forEach((kept, k, all) => (kept.bytes = (k > 0 ? all[k - 1].bytes : 0) + kept.state.byteLength));
    this.interval *= 2;
  }
}
