// Bounds on the wait on each channel, and on the latency of each route.
import { analyseLatency, type LatencyResult } from '../verify/latency/latency';
import { loadSolver } from '../verify/solver/formula';
import type { TypedDesign } from './design';
import type { TimeLimit } from './timeLimit';

export { derivationOf, type ChannelLatency, type LatencyResult } from '../verify/latency/latency';
export type { Route } from '../verify/latency/routes';

export async function boundLatency(design: TypedDesign, limit: TimeLimit): Promise<LatencyResult> {
  const solver = await loadSolver();
  return limit.run((budget) => analyseLatency(design, solver, budget));
}
