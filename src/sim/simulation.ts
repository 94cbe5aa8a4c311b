// The simulator as the rest of Garland uses it.
import type { Design } from '../compile/compile';
import { DEFAULT_SEED } from '../compile/scenario';
import { BaseSimulation, type SimulationOptions } from './baseSimulation';
import { ProbeWatch } from './probes/watch';
import { traceMeterOf } from './traceMeter';

export { DEFAULT_SEED, type SimulationOptions };
/** How often a long run says how far it is. */
export const CYCLES_PER_REPORT = 4096;

/** It adds no member, so the editor's engine can use a `BaseSimulation` in its place for a model without probes or a trace that ends. */
export class Simulation extends BaseSimulation {
  constructor(design: Design, options?: SimulationOptions) {
    super(design, options, design.network.probes.length > 0 ? new ProbeWatch(design) : undefined, traceMeterOf(design));
  }
}
