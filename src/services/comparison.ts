// Whether two designs carry the same packets in the same order.
import { compareFlows, type Comparison, type ComparisonOptions } from '../performance/streams';
import type { TypedDesign } from './design';
import type { TimeLimit } from './timeLimit';

export { DEFAULT_PACKETS, type Comparison, type StreamComparison } from '../performance/streams';

export function compareDesigns(
  first: TypedDesign,
  second: TypedDesign,
  limit: TimeLimit,
  options: ComparisonOptions,
): Comparison {
  return limit.run((budget) => compareFlows(first, second, budget, options));
}
