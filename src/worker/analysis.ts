import { classesOf } from '../analysis/classes/classes';
import { reliabilityOf, type Reliability } from '../analysis/clocks/mtbf';
import { compareStyles, type StyleComparison } from '../analysis/clocks/styles';
import { verify, type Verdict } from '../analysis/deadlock/verify';
import { DEFAULT_SECONDS, Effort, type OnProgress } from '../analysis/effort';
import { equationOf, type Equation } from '../analysis/invariants/equations';
import { invariantsOf } from '../analysis/invariants/invariants';
import { analyseLatency, type LatencyResult } from '../analysis/latency/latency';
import { boundEarly, type EarlyBound } from '../analysis/rates/early';
import { loadOptimiser } from '../analysis/rates/program';
import { analyseRetiming, type Retiming } from '../analysis/rates/retiming';
import { analyseSchedule, type Schedule } from '../analysis/rates/schedule';
import { analyseSizing, type Sizing } from '../analysis/rates/sizing';
import { compareFlows, type Comparison } from '../analysis/rates/streams';
import { analyseThroughput, type Throughput } from '../analysis/rates/throughput';
import { loadSolver } from '../analysis/solver/formula';
import { compileSubject, type Subject } from '../analysis/subject';
import { analyseTypes, type TypesResult } from '../analysis/types/types';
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

function effortFor({ seconds = DEFAULT_SECONDS }: AnalysisOptions, onProgress?: OnProgress): Effort {
  return new Effort(seconds, onProgress);
}

function start(model: Model, options: AnalysisOptions, onProgress?: OnProgress): { subject: Subject; effort: Effort } {
  const effort = effortFor(options, onProgress);
  effort.begin('Inferring types');
  return { subject: compileSubject(model, options.settings), effort };
}

/** Each call stands alone and keeps the worker busy to its end, so the way to cancel one is to terminate the worker. */
export const analysis = {
  types(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): TypesResult {
    return analyseTypes(start(model, options, onProgress).subject, options.channels);
  },

  invariants(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Equation[] {
    const { subject, effort } = start(model, options, onProgress);
    effort.begin('Deriving invariants');
    const classes = classesOf(subject);
    return invariantsOf(subject, classes).map((invariant) => equationOf(subject, classes, invariant));
  },

  async verify(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Promise<Verdict> {
    const { subject, effort } = start(model, options, onProgress);
    return verify(subject, await loadSolver(), effort, options.channels);
  },

  routing(model: Model, options: AnalysisOptions = {}): RoutingReport {
    return checkRouting(model, options.settings, model.scenario?.seed);
  },

  mtbf(model: Model): Reliability {
    return reliabilityOf(compileSubject(model).network, model.technology);
  },

  styles(): StyleComparison {
    return compareStyles();
  },

  async latency(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Promise<LatencyResult> {
    const { subject, effort } = start(model, options, onProgress);
    return analyseLatency(subject, await loadSolver(), effort);
  },

  /** With the sizes that would raise it, if any would. */
  async throughput(
    model: Model,
    options: AnalysisOptions = {},
    onProgress?: OnProgress,
  ): Promise<Throughput & { sizing?: Sizing; early?: EarlyBound }> {
    const { subject, effort } = start(model, options, onProgress);
    const channel = options.channels?.[0];
    const run = { channel, seed: model.scenario?.seed };
    const result = analyseThroughput(subject, effort, run);
    if (!result.critical) return { ...result, early: await boundEarly(subject, loadOptimiser, effort, run) };
    if (!isSlower(result.critical.rate, result.ideal!.rate)) return result;
    // The rate is known by now, and should not wait long for the offer of a fix.
    const brief = new Effort(Math.min(effort.secondsLeft, OFFER_SECONDS), onProgress);
    return { ...result, sizing: analyseSizing(subject.network, await loadOptimiser(), brief, { channel }) };
  },

  async size(
    by: 'slots' | 'buffers',
    model: Model,
    options: AnalysisOptions = {},
    onProgress?: OnProgress,
  ): Promise<Sizing> {
    const { subject, effort } = start(model, options, onProgress);
    return analyseSizing(subject.network, await loadOptimiser(), effort, { by, channel: options.channels?.[0] });
  },

  async retime(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Promise<Retiming> {
    return analyseRetiming(model, options.settings, await loadOptimiser(), effortFor(options, onProgress));
  },

  schedule(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Schedule {
    return analyseSchedule(model, options.settings, effortFor(options, onProgress));
  },

  compare(other: Model, model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Comparison {
    const { subject, effort } = start(model, options, onProgress);
    return compareFlows(subject, compileSubject(other), effort, {
      channels: options.channels,
      seed: model.scenario?.seed,
    });
  },
};
