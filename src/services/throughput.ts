// The steady rate of a channel.
import { boundEarly, type EarlyBound } from '../performance/early';
import { loadOptimiser } from '../performance/optimisation/program';
import type { RunOptions } from '../performance/running';
import { analyseThroughput, type Throughput } from '../performance/throughput';
import type { TypedDesign } from './design';
import type { TimeLimit } from './timeLimit';

export type { EarlyBound, Throughput };
export type { Loop } from '../performance/throughput';

export interface ThroughputOptions extends RunOptions {
  readonly channel?: string;
}

export function findThroughput(design: TypedDesign, limit: TimeLimit, options: ThroughputOptions): Throughput {
  return limit.run((budget) => analyseThroughput(design, budget, options));
}

/** An upper bound for a design with early evaluation. Any other has none, and does not load the optimiser. */
export function boundEarlyThroughput(
  design: TypedDesign,
  limit: TimeLimit,
  options: ThroughputOptions,
): Promise<EarlyBound | undefined> {
  return boundEarly(design, loadOptimiser, limit.budget, options);
}
