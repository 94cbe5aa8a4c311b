// Which assertions fail in a run, how often, and where first.
import type { Design } from '../compile/compile';
import type { BoundScenario } from '../compile/scenario';
import { timeUnit } from '../model/time';
import { CellBuilder } from '../netlist/builder';
import { not, or } from '../netlist/logic';
import { addMonitors, violationOf, type Violation } from './monitors';
import { Simulation } from './simulation';

export interface FailedAssertion {
  readonly first: Violation;
  readonly times: number;
}

/** For the run from cycle 0 up to but not including `end`. The earliest failure comes first. */
export function failedAssertions(design: Design, scenario: BoundScenario, end: number): FailedAssertion[] {
  const { assertions } = design.network;
  if (assertions.length === 0) return [];
  const monitors = addMonitors(design);
  const log = new CellBuilder('');
  const counters = monitors.fails.map((fails) => {
    const hasFailed = log.flag('has_failed');
    log.update(hasFailed, or(hasFailed, fails));
    return { times: log.total(fails), cleanCycles: log.total(not(or(hasFailed, fails))) };
  });
  const simulation = new Simulation(design, { ...scenario, meters: [monitors.cell, log.cell] });
  simulation.run(end);
  const failures = counters
    .map(({ times, cleanCycles }, k) => ({
      assertion: assertions[k],
      times: simulation.numberOf(times),
      cycle: simulation.numberOf(cleanCycles),
    }))
    .filter(({ times }) => times > 0)
    .sort((a, b) => a.cycle - b.cycle);

  // A second run stops at each first failure, to see its packet.
  simulation.restart(scenario);
  return failures.map(({ assertion, times, cycle }) => {
    simulation.run(cycle - simulation.cycle);
    return {
      times,
      first: violationOf(assertion, cycle, simulation.offeredPacket(assertion.channel), timeUnit(design.network)),
    };
  });
}
