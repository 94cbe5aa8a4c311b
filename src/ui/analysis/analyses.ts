// Running analyses, one at a time in a worker of their own, and keeping their reports.
import { proxy } from 'comlink';
import { create } from 'zustand';
import type { Progress } from '../../analysis/budget';
import { patch } from '../../edit/change';
import type { Table } from '../../export/html/table';
import { messageOf } from '../../model/errors';
import type { Model } from '../../model/model';
import type { analysis } from '../../services/analyses';
import type { Run } from '../../verify/exploration/runs';
import { ask } from '../debug/inquiry';
import { edit, remarkOnEdit, useDocument } from '../state/document';
import { revealSpotlight } from '../state/navigation';
import { goToCycle, useRun } from '../state/run';
import { showTab } from '../state/screen';
import { setSpotlight, useSpotlight, type Spotlight } from '../state/spotlight';
import { Service } from '../workers/service';
import { QUESTIONS } from './questions';
import type { Entry, Question, Report } from './report';
import { channelsFor, scopedReport } from './scope';
import { sameIn } from './staleness';

/** An analysis watches the clock itself, and gets this much longer to sum up what it has. */
const GRACE_SECONDS = 5;

export interface Result {
  readonly question: Question;
  /** The model that it is true of. */
  readonly model: Model;
  readonly report: Report;
}

interface AnalysisState {
  readonly current: Question;
  readonly results: ReadonlyMap<Question, Result>;
  readonly running?: { readonly question: Question; readonly progress?: Progress };
  readonly seconds: number;
}

export const useAnalyses = create<AnalysisState>(() => ({
  current: QUESTIONS[0],
  results: new Map(),
  seconds: 60,
}));

const service = new Service<typeof analysis>(
  (name) => new Worker(new URL('../../worker/analysis.worker.ts', import.meta.url), { type: 'module', name }),
);
/** Counts the analyses that were started or cancelled, so that a late answer is dropped. */
let generation = 0;
/** The spotlight that this panel set. Another feature's is left alone. */
let own: Spotlight | undefined;

/** The last answer for each result. The panel asks at every render, and a large model takes a while to compare. */
const staleness = new WeakMap<Result, { readonly now: Model; readonly stale: boolean }>();

export function isStale(result: Result, now: Model): boolean {
  const known = staleness.get(result);
  if (known?.now === now) return known.stale;
  const { question, report, model } = result;
  const stale = !sameIn(report.seeded ? [...question.reads, 'seed'] : question.reads, model, now);
  staleness.set(result, { now, stale });
  return stale;
}

/** Ends the worker if the answer is overdue. */
function withTimeLimit(answer: Promise<Report>, seconds: number, isWanted: () => boolean): Promise<Report> {
  return new Promise((resolve, reject) => {
    const breakOff = (): void => {
      reject(new Error(`There is no result within the time limit of ${seconds} s.`));
      if (isWanted()) service.end();
    };
    const timer = setTimeout(breakOff, 1000 * (seconds + GRACE_SECONDS));
    void answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export function cancelAnalysis(): void {
  generation++;
  if (useAnalyses.getState().running) service.end();
  useAnalyses.setState({ running: undefined });
}

/** Shows an entry on the diagram, or nothing. */
export function light(entry?: Entry): void {
  const wasOwn = useSpotlight.getState().spotlight === own;
  own = entry?.spotlight?.();
  if (own) {
    ask(undefined);
    setSpotlight(own);
    revealSpotlight();
  } else if (wasOwn) {
    setSpotlight(undefined);
  }
}

export async function analyse(question: Question): Promise<void> {
  cancelAnalysis();
  light();
  const started = generation;
  const isLatest = (): boolean => generation === started;
  const { model } = useDocument.getState();
  const { seconds } = useAnalyses.getState();
  const channels = channelsFor(question);
  showTab('analysis');
  useAnalyses.setState({ current: question, running: { question } });
  const onProgress = (progress: Progress): void => {
    if (isLatest() && useAnalyses.getState().running) useAnalyses.setState({ running: { question, progress } });
  };
  const answer = service.call(async (remote) =>
    (await question.load())(remote, model, { seconds, channels }, proxy(onProgress)),
  );
  const limited = question.stopsOnTime ? withTimeLimit(answer, seconds, isLatest) : answer;
  const report = await limited
    .then((whole) => scopedReport(question, channels, whole))
    .catch((error): Report => ({
      verdict: 'unknown',
      lead: { cells: [messageOf(error)], tone: 'unsure' },
      sections: [],
    }));
  if (!isLatest()) return;
  const result = { question, model, report };
  useAnalyses.setState(({ results }) => ({ running: undefined, results: new Map([...results, [question, result]]) }));
  if (!isStale(result, useDocument.getState().model)) light(report.lead);
}

/** Makes a run the document's scenario, goes to its cycle, and asks why its channel waits. */
export function replay({ scenario, cycle, channel }: Run): void {
  const earlier = useDocument.getState().model.scenario;
  edit((model) => patch(model, { scenario }));
  if (earlier && JSON.stringify(earlier) !== JSON.stringify(scenario))
    remarkOnEdit('This run is now the scenario. Undo brings the earlier one back.');

  useRun.setState({ furthest: cycle });
  goToCycle(cycle);
  showTab('waves');
  if (channel !== undefined) ask({ kind: 'why', channel });
}

/** The reports that are true of a model, for its design document. */
export function findingsFor(model: Model): Table[] {
  return [...useAnalyses.getState().results].flatMap(([{ title }, result]) => {
    const { verdict, lead, sections } = result.report;
    if (isStale(result, model)) return [];
    const tables = sections.map(({ head, entries }) => ({
      caption: '',
      head,
      rows: entries.map(({ cells }) => cells),
    }));
    return [{ caption: title, head: ['Result', 'Grounds'], rows: [[verdict, ...lead.cells]] }, ...tables];
  });
}

/** Drops the results of a closed document, and the spotlight of a stale result. */
export function startAnalyses(): void {
  useDocument.subscribe((now, before) => {
    if (now.origin !== before.origin) {
      cancelAnalysis();
      useAnalyses.setState({ results: new Map() });
    } else if (own && now.model !== before.model) {
      const { results, current } = useAnalyses.getState();
      const shown = results.get(current);
      if (!shown || isStale(shown, now.model)) light();
    }
  });
}
