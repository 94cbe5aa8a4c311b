// A long run that notes each assertion's first failure. It goes cycle by cycle only where it must.
import type { Violation } from '../sim/monitors';
import { CYCLES_PER_REPORT, type Simulation } from '../sim/simulation';
import type { Tally } from '../sim/statistics/tally';

export interface RunHooks {
  /** It must own the simulation. */
  readonly tally?: Tally;
  /** Called in each cycle. */
  readonly record?: () => void;
  readonly onProgress?: (cycle: number) => void;
}

export class CheckedRun {
  private readonly first = new Map<Violation['place'], Violation>();

  /** Without `keepGoing`, a failure ends the run. Its cycle is still run and recorded. */
  constructor(
    private readonly simulation: Simulation,
    private readonly keepGoing: boolean,
  ) {}

  get violations(): Violation[] {
    return [...this.first.values()];
  }

  runTo(end: number, { tally, record, onProgress }: RunHooks = {}): void {
    const { simulation, first } = this;
    const goesOn = (): boolean => first.size === 0 || this.keepGoing;
    while (simulation.cycle < end && goesOn()) {
      const stride = Math.min(end - simulation.cycle, CYCLES_PER_REPORT, tally?.room ?? Infinity);
      if (record || !simulation.runsClean(stride)) {
        for (let k = 0; k < stride && goesOn(); k++) {
          record?.();
          for (const found of simulation.violations()) if (!first.has(found.place)) first.set(found.place, found);
          simulation.run(1);
        }
      }
      tally?.collect();
      onProgress?.(simulation.cycle);
    }
  }
}
