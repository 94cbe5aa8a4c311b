// The fewest queue slots or buffers that restore the best rate.
import { loadOptimiser } from '../performance/optimisation/program';
import { analyseSizing, type Sizing, type SizingOptions } from '../performance/sizing';
import type { TypedDesign } from './design';
import type { TimeLimit } from './timeLimit';

export type { Sizing };

/** `heuristic` leaves out the integer program, and so does not load the optimiser. */
export async function sizeQueues(
  design: TypedDesign,
  limit: TimeLimit,
  { heuristic, ...options }: SizingOptions & { readonly heuristic?: boolean },
): Promise<Sizing> {
  const optimiser = heuristic ? undefined : await loadOptimiser();
  return limit.run((budget) => analyseSizing(design.network, optimiser, budget, options));
}
