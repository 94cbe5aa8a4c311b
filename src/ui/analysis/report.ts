// What every analysis gives the panel. One view draws them all, and the design document prints them.
import type { Remote } from 'comlink';
import type { ReactNode } from 'react';
import type { OnProgress } from '../../analysis/budget';
import type { Model } from '../../model/model';
import type { analysis, AnalysisOptions } from '../../services/analyses';
import type { Run } from '../../verify/exploration/runs';
import type { Spotlight } from '../state/spotlight';
import type { Aspect } from './staleness';

export type Tone = 'good' | 'bad' | 'unsure';

export interface Entry {
  /** One for each column of its section. */
  readonly cells: readonly string[];
  readonly tone?: Tone;
  /** What choosing it shows on the diagram. */
  spotlight?(): Spotlight;
  /** The lines that unfold under it. */
  details?(): readonly Entry[];
  readonly run?: Run;
  /** A change that it offers, made as one undo step. */
  readonly fix?: { readonly label: string; apply(model: Model): Model };
}

export interface ReportSection {
  readonly head: readonly string[];
  readonly entries: readonly Entry[];
  /** Only its heading shows until that is clicked. */
  readonly folded?: boolean;
}

export interface Report {
  /** A word or a figure, such as `free`. */
  readonly verdict: string;
  /** The verdict in a sentence. Its spotlight is shown at once. */
  readonly lead: Entry;
  readonly sections: readonly ReportSection[];
  /** A plot, or whatever else is no table. */
  readonly extra?: ReactNode;
  /** Whether it comes from a run with the scenario's seed. */
  readonly seeded?: boolean;
}

export type Ask = (
  service: Remote<typeof analysis>,
  model: Model,
  options: AnalysisOptions,
  onProgress: OnProgress,
) => Promise<Report>;

export interface Question {
  readonly title: string;
  /** The label of the button that asks it. */
  readonly verb: string;
  readonly help: string;
  /** An edit of anything else leaves its result up to date. */
  readonly reads: readonly Aspect[];
  /**
   * What it does with selected channels. On request it `narrows` its verdict to them, or `lists` only them;
   * or it always `measures` at the first.
   */
  readonly selection?: 'narrows' | 'lists' | 'measures';
  /** Whether it searches until its time is up. */
  readonly takesTime?: boolean;
  /** Whether it is broken off if a step of it overruns that time. */
  readonly stopsOnTime?: boolean;
  /** Its code is fetched when it is first asked. */
  load(): Promise<Ask>;
}
