import { classesOf } from '../verify/classes/classes';
import { reliabilityOf, type Reliability } from '../performance/mtbf';
import { compareStyles, type StyleComparison } from '../performance/styles';
import { verify, type Verdict } from '../verify/deadlock/verify';
import { DEFAULT_SECONDS, Budget, type OnProgress } from '../analysis/budget';
import { equationOf, type Equation } from '../verify/invariants/equations';
import { invariantsOf } from '../verify/invariants/invariants';
import { analyseLatency, type LatencyResult } from '../verify/latency/latency';
import { boundEarly, type EarlyBound } from '../performance/early';
import { loadOptimiser } from '../performance/program';
import { analyseRetiming, type Retiming } from '../performance/retiming';
import { analyseSchedule, type Schedule } from '../performance/schedule';
import { analyseSizing, type Sizing } from '../performance/sizing';
import { compareFlows, type Comparison } from '../performance/streams';
import { analyseThroughput, type Throughput } from '../performance/throughput';
import { loadSolver } from '../verify/solver/formula';
import { compileTyped, type TypedDesign } from '../analysis/typedDesign';
import { analyseTypes, type TypesResult } from '../verify/types/types';
import type { Settings } from '../compile/compile';
import { isSlower } from '../graph/ratio';
import type { Model } from '../model/model';
import { checkRouting, type RoutingReport } from '../noc/routing/check';

export interface AnalysisOptions {
  readonly settings?: Settings;
  /** How long it may search. */
  readonly seconds?: number;
  /** The channels to watch, measure or compare; for `types` also ports. */
  readonly channels?: readonly string[];
}

const OFFER_SECONDS = 3;

function budgetFor({ seconds = DEFAULT_SECONDS }: AnalysisOptions, onProgress?: OnProgress): Budget {
  return new Budget(seconds, onProgress);
}

function start(
  model: Model,
  options: AnalysisOptions,
  onProgress?: OnProgress,
): { design: TypedDesign; budget: Budget } {
  const budget = budgetFor(options, onProgress);
  budget.begin('Inferring types');
  return { design: compileTyped(model, options.settings), budget };
}

/** Each call stands alone and keeps the worker busy to its end, so the way to cancel one is to terminate the worker. */
export const analysis = {
  types(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): TypesResult {
    return analyseTypes(start(model, options, onProgress).design, options.channels);
  },

  invariants(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Equation[] {
    const { design, budget } = start(model, options, onProgress);
    budget.begin('Deriving invariants');
    const classes = classesOf(design);
    return invariantsOf(design, classes).map((invariant) => equationOf(design, classes, invariant));
  },

  async verify(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Promise<Verdict> {
    const { design, budget } = start(model, options, onProgress);
    return verify(design, await loadSolver(), budget, options.channels);
  },

  routing(model: Model, options: AnalysisOptions = {}): RoutingReport {
    return checkRouting(model, options.settings, model.scenario?.seed);
  },

  mtbf(model: Model): Reliability {
    return reliabilityOf(compileTyped(model).network, model.technology);
  },

  styles(): StyleComparison {
    return compareStyles();
  },

  async latency(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Promise<LatencyResult> {
    const { design, budget } = start(model, options, onProgress);
    return analyseLatency(design, await loadSolver(), budget);
  },

  /** With the sizes that would raise it, if any would. */
  async throughput(
    model: Model,
    options: AnalysisOptions = {},
    onProgress?: OnProgress,
  ): Promise<Throughput & { sizing?: Sizing; early?: EarlyBound }> {
    const { design, budget } = start(model, options, onProgress);
    const channel = options.channels?.[0];
    const run = { channel, seed: model.scenario?.seed };
    const result = analyseThroughput(design, budget, run);
    if (!result.critical) return { ...result, early: await boundEarly(design, loadOptimiser, budget, run) };
    if (!isSlower(result.critical.rate, result.ideal!.rate)) return result;
    // The rate is known by now, and should not wait long for the offer of a fix.
    const brief = new Budget(Math.min(budget.secondsLeft, OFFER_SECONDS), onProgress);
    return { ...result, sizing: analyseSizing(design.network, await loadOptimiser(), brief, { channel }) };
  },

  async size(
    by: 'slots' | 'buffers',
    model: Model,
    options: AnalysisOptions = {},
    onProgress?: OnProgress,
  ): Promise<Sizing> {
    const { design, budget } = start(model, options, onProgress);
    return analyseSizing(design.network, await loadOptimiser(), budget, { by, channel: options.channels?.[0] });
  },

  async retime(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Promise<Retiming> {
    return analyseRetiming(model, options.settings, await loadOptimiser(), budgetFor(options, onProgress));
  },

  schedule(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Schedule {
    return analyseSchedule(model, options.settings, budgetFor(options, onProgress));
  },

  compare(other: Model, model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Comparison {
    const { design, budget } = start(model, options, onProgress);
    return compareFlows(design, compileTyped(other), budget, {
      channels: options.channels,
      seed: model.scenario?.seed,
    });
  },
};
