// Which assertions and probes fail in a run, how often, and where first.
import type { Design } from '../compile/compile';
import { hasChecks } from '../compile/network';
import type { Place } from '../compile/problems';
import type { BoundScenario } from '../compile/scenario';
import { getOrCreate } from '../model/maps';
import type { Violation } from './monitors';
import { Simulation } from './simulation';

/** A stretch without a failure runs at full speed. */
const STRETCH = 512;

export interface FailedAssertion {
  readonly first: Violation;
  /** The cycles in which it fails. */
  times: number;
}

/** For the run from cycle 0 up to but not including `end`. The earliest failure comes first. */
export function failedAssertions(design: Design, scenario: BoundScenario, end: number): FailedAssertion[] {
  if (!hasChecks(design.network)) return [];
  const simulation = new Simulation(design, scenario);
  const failed = new Map<Place, FailedAssertion>();
  while (simulation.cycle < end) {
    const stop = Math.min(end, simulation.cycle + STRETCH);
    if (simulation.runsClean(stop - simulation.cycle)) continue;
    for (; simulation.cycle < stop; simulation.run(1))
      for (const first of simulation.violations())
        getOrCreate(failed, first.place, () => ({ first, times: 0 })).times++;
  }
  return [...failed.values()];
}
