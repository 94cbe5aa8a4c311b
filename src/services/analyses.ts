// Every analysis as a call on a model, for the editor's worker and for scripts. Each is wired to its solver in a file
// beside this one. A command imports just that file, so that it starts without loading the others.
import type { OnProgress } from '../analysis/budget';
import type { Settings } from '../compile/compile';
import { isSlower } from '../graph/ratio';
import type { Model } from '../model/model';
import { compareDesigns, type Comparison } from './comparison';
import { verifyDesign, type Verdict } from './deadlock';
import { compileTyped, type TypedDesign } from './design';
import { deriveInvariants, type Equation } from './invariants';
import { boundLatency, type LatencyResult } from './latency';
import { estimateMtbf, type Reliability } from './mtbf';
import { findRetiming, type Retiming } from './retiming';
import { checkRouting, type RoutingReport } from './routing';
import { findSchedule, type Schedule } from './schedule';
import { sizeQueues, type Sizing } from './sizing';
import { compareStyles, type StyleComparison } from './styles';
import { boundEarlyThroughput, findThroughput, type EarlyBound, type Throughput } from './throughput';
import { TimeLimit } from './timeLimit';
import { analyseTypes, type TypesResult } from './types';

export interface AnalysisOptions {
  readonly settings?: Settings;
  /** How long it may search. */
  readonly seconds?: number;
  /** The channels to watch, measure or compare; for `types` also ports. */
  readonly channels?: readonly string[];
}

/** Once the rate is known, it should not wait long for the sizes that would raise it. */
const SIZING_ADVICE_SECONDS = 3;

/** Compiling counts against the time limit. */
function start(
  model: Model,
  options: AnalysisOptions,
  onProgress?: OnProgress,
): { design: TypedDesign; limit: TimeLimit } {
  const limit = new TimeLimit(options.seconds, onProgress);
  limit.budget.begin('Inferring types');
  return { design: compileTyped(model, options.settings), limit };
}

/** Each call stands alone and keeps the worker busy to its end, so the way to cancel one is to terminate the worker. */
export const analysis = {
  types(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): TypesResult {
    return analyseTypes(start(model, options, onProgress).design, options.channels);
  },

  invariants(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Equation[] {
    const { design, limit } = start(model, options, onProgress);
    limit.budget.begin('Deriving invariants');
    return deriveInvariants(design);
  },

  async verify(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Promise<Verdict> {
    const { design, limit } = start(model, options, onProgress);
    return verifyDesign(design, limit, options.channels);
  },

  routing(model: Model, options: AnalysisOptions = {}): RoutingReport {
    return checkRouting(model, options.settings, model.scenario?.seed);
  },

  mtbf(model: Model): Reliability {
    return estimateMtbf(compileTyped(model));
  },

  styles(): StyleComparison {
    return compareStyles();
  },

  async latency(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Promise<LatencyResult> {
    const { design, limit } = start(model, options, onProgress);
    return boundLatency(design, limit);
  },

  /** With the sizes that would raise it, if any would. */
  async throughput(
    model: Model,
    options: AnalysisOptions = {},
    onProgress?: OnProgress,
  ): Promise<Throughput & { sizing?: Sizing; early?: EarlyBound }> {
    const { design, limit } = start(model, options, onProgress);
    const channel = options.channels?.[0];
    const run = { channel, seed: model.scenario?.seed };
    const result = findThroughput(design, limit, run);
    const { critical, ideal } = result;
    if (!critical) return { ...result, early: await boundEarlyThroughput(design, limit, run) };
    if (!ideal || !isSlower(critical.rate, ideal.rate)) return result;
    return { ...result, sizing: await sizeQueues(design, limit.shortenedTo(SIZING_ADVICE_SECONDS), { channel }) };
  },

  async size(
    by: 'slots' | 'buffers',
    model: Model,
    options: AnalysisOptions = {},
    onProgress?: OnProgress,
  ): Promise<Sizing> {
    const { design, limit } = start(model, options, onProgress);
    return sizeQueues(design, limit, { by, channel: options.channels?.[0] });
  },

  async retime(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Promise<Retiming> {
    return findRetiming(model, new TimeLimit(options.seconds, onProgress), options.settings);
  },

  schedule(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Schedule {
    return findSchedule(model, new TimeLimit(options.seconds, onProgress), options.settings);
  },

  compare(other: Model, model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Comparison {
    const { design, limit } = start(model, options, onProgress);
    return compareDesigns(design, compileTyped(other), limit, {
      channels: options.channels,
      seed: model.scenario?.seed,
    });
  },
};
