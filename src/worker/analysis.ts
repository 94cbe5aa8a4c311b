import { classesOf } from '../analysis/classes/classes';
import { verify, type Verdict } from '../analysis/deadlock/verify';
import { DEFAULT_SECONDS, Effort, type OnProgress } from '../analysis/effort';
import { equationOf, type Equation } from '../analysis/invariants/equations';
import { invariantsOf } from '../analysis/invariants/invariants';
import { analyseLatency, type LatencyResult } from '../analysis/latency/latency';
import { loadSolver } from '../analysis/solver/formula';
import { compileSubject, type Subject } from '../analysis/subject';
import { analyseTypes, type TypesResult } from '../analysis/types/types';
import type { Settings } from '../compile/compile';
import type { Model } from '../model/model';
import { checkRouting, type RoutingReport } from '../noc/routing/check';

export interface AnalysisOptions {
  readonly settings?: Settings;
  /** How long `verify` and `latency` may search. */
  readonly seconds?: number;
  /** For `verify` the channels to watch, and for `types` the channels or ports to report. */
  readonly channels?: readonly string[];
}

function start(model: Model, options: AnalysisOptions, onProgress?: OnProgress): { subject: Subject; effort: Effort } {
  const effort = new Effort(options.seconds ?? DEFAULT_SECONDS, onProgress);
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

  async latency(model: Model, options: AnalysisOptions = {}, onProgress?: OnProgress): Promise<LatencyResult> {
    const { subject, effort } = start(model, options, onProgress);
    return analyseLatency(subject, await loadSolver(), effort);
  },
};
