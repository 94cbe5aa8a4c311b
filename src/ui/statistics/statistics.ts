// The statistics on show. They are counted only while their panel is open.
import { create } from 'zustand';
import type { RangeStatistics } from '../../sim/statistics/tally';
import type { CycleRange, StatisticsReply } from '../../worker/messages';
import { takesQuestions } from '../run/questions';
import { type BackgroundTask, type TimeSlice } from '../run/scheduler';
import { rangeBetweenCursors } from '../run/waveView';
import { useDocument } from '../state/document';
import { useRun } from '../state/run';
import { showTab, useScreen } from '../state/screen';

export type Heat = 'utilisation' | 'stallShare';
export type Counted = Extract<StatisticsReply, { complete: true }>;

interface StatisticsState {
  readonly counted?: Counted;
  /** The range that is being counted and the share of it that is done, while the count is behind. */
  readonly progress?: CycleRange & { readonly share: number };
  readonly heat?: Heat;
}

export const useStatistics = create<StatisticsState>(() => ({ heat: 'utilisation' }));

/** What the wires show in place of their states, once there is a cycle to count. */
export function shownHeat({ counted, heat }: StatisticsState): Heat | undefined {
  return counted && counted.statistics.to > counted.statistics.from ? heat : undefined;
}

/** Between the cursors if there are two, and else every cycle that has been completed. */
function chosenRange(): CycleRange {
  return rangeBetweenCursors() ?? { from: 0, to: useRun.getState().furthest };
}

let counted: string | undefined;

function forget(): void {
  counted = undefined;
  const state = useStatistics.getState();
  if (state.counted ?? state.progress) useStatistics.setState({ counted: undefined, progress: undefined });
}

export function startStatistics(): void {
  useScreen.subscribe((now, before) => {
    if (now.tab !== before.tab) forget();
  });
  useRun.subscribe((now, before) => {
    if (now.edition !== before.edition) forget();
  });
  useDocument.subscribe((now, before) => {
    if (now.location.instance !== before.location.instance) forget();
  });
}

function nextSlice(): TimeSlice | undefined {
  if (useScreen.getState().tab !== 'statistics') return undefined;
  const request = { ...chosenRange(), instance: useDocument.getState().location.instance };
  const key = JSON.stringify(request);
  if (key === counted) {
    // The cursors may have come back while another range was being counted.
    return useStatistics.getState().progress && (async () => useStatistics.setState({ progress: undefined }));
  }
  return async (engine) => {
    if (!(await takesQuestions(engine))) return showTab('waves');
    const reply = await engine.statistics(request);
    if (useScreen.getState().tab !== 'statistics' || useDocument.getState().location.instance !== request.instance)
      return;
    if (!reply.complete) {
      const { from, to } = request;
      const share = Math.max(0, reply.reached - from) / (to - from || 1);
      return useStatistics.setState({ progress: { from, to, share } });
    }
    counted = key;
    useStatistics.setState({ counted: reply, progress: undefined });
  };
}

export const statisticsTask: BackgroundTask = { store: useStatistics, next: nextSlice };

/** The figures, unless they are of an earlier model or of another range than the one that is chosen now. */
export function currentStatistics(): RangeStatistics | undefined {
  const statistics = useStatistics.getState().counted?.statistics;
  const { from, to } = chosenRange();
  const isCurrent = useRun.getState().checked && statistics?.from === from && statistics.to === to;
  return isCurrent ? statistics : undefined;
}

/** Only exactly none and exactly all read as 0% and 100%. */
export function percent(share: number): string {
  if (share > 0 && share < 0.005) return '<1%';
  if (share < 1 && share >= 0.995) return '>99%';
  return `${Math.round(100 * share)}%`;
}
