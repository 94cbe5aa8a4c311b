// Generated networks whose endpoints ask for all that they may.
import { generate } from '../noc/generate/generate';
import { Simulation } from '../sim/simulation';
import { designOf } from './models';

export function flooding(kind, settings, edges?) {
  const flood = { endpoint: 'request-response', rate: 1, depth: 2, outstanding: 32, payload: 4 };
  return generate({ kind, settings: { ...flood, ...settings }, edges });
}

/** The fewest flits that any sink takes in the last third of a run, and the cycles in which a check fails. */
export function lateProgress(model, cycles = 9000) {
  const simulation = new Simulation(designOf(model));
  simulation.run((2 * cycles) / 3);
  const before = simulation.received();
  simulation.run(cycles / 3);
  const gains = Object.entries(simulation.received()).map(([sink, flits]) => flits - before[sink]);
  return { least: Math.min(...gains), failures: simulation.failedCycles };
}
