import type { Simulation } from './simulation';

const MAX_CHECKPOINTS = 4096;
const MAX_CHECKPOINT_BYTES = 64 * 2 ** 20;
const FIRST_INTERVAL = 512;

/** Takes a simulation to any cycle, forwards or back, by restoring a checkpoint and running on from it. */
export class Timeline {
  /** Checkpoint k is the state at cycle k × interval. When they grow too many, every second one goes. */
  private checkpoints: Uint32Array[];
  private interval = FIRST_INTERVAL;
  private readonly capacity: number;

  constructor(readonly simulation: Simulation) {
    this.checkpoints = [simulation.save()];
    this.capacity = Math.max(2, Math.min(MAX_CHECKPOINTS, Math.floor(MAX_CHECKPOINT_BYTES / simulation.stateBytes)));
  }

  /** Goes towards `cycle` until it is there or `keepGoing` says no, and tells which. It always makes some headway. */
  seek(cycle: number, keepGoing: () => boolean = () => true): boolean {
    const { simulation } = this;
    if (simulation.cycle === this.due) this.checkpoint();
    const nearest = Math.min(Math.floor(cycle / this.interval), this.checkpoints.length - 1);
    // Someone else may have run the simulation past a checkpoint that was due, and they must have no gaps.
    const overdue = simulation.cycle > this.due;
    if (overdue || cycle < simulation.cycle || nearest * this.interval > simulation.cycle)
      simulation.restore(this.checkpoints[nearest]);
    // Strides start small and grow, so that a slow model overshoots its time no more than a fast one.
    for (let stride = 16; simulation.cycle < cycle; stride = Math.ceil(stride * 1.25)) {
      simulation.run(Math.min(cycle, this.due, simulation.cycle + stride) - simulation.cycle);
      if (simulation.cycle === this.due) this.checkpoint();
      if (!keepGoing()) break;
    }
    return simulation.cycle === cycle;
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
    if (this.checkpoints.push(this.simulation.save()) <= this.capacity) return;
    this.checkpoints = this.checkpoints.filter((_, k) => k % 2 === 0);
    this.interval *= 2;
  }
}
