// Moving and adding buffers for the least time per packet.
import type { Settings } from '../compile/compile';
import type { Model } from '../model/model';
import { loadOptimiser } from '../performance/optimisation/program';
import { analyseRetiming, type Retiming } from '../performance/retiming';
import type { TimeLimit } from './timeLimit';

export type { Retiming, TradeOff } from '../performance/retiming';

export async function findRetiming(model: Model, limit: TimeLimit, settings?: Settings): Promise<Retiming> {
  const optimiser = await loadOptimiser();
  return limit.run((budget) => analyseRetiming(model, settings, optimiser, budget));
}
