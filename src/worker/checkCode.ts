// What the engine needs only for a model with assertions on state or probes.
import { CHECK_PASSES } from '../compile/checkPasses';
import { Simulation } from '../sim/simulation';

export const CHECK_CODE = { passes: CHECK_PASSES, Simulation };
