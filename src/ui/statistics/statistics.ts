// The statistics on show. They are counted only while their panel is open.
import { create } from 'zustand';
import type { CycleRange, StatisticsReply } from '../../worker/messages';
import { addErrand } from '../run/pump';
import { useRun } from '../run/run';
import { useDocument } from '../state/document';
import { useScreen } from '../state/screen';
import { useWaveView } from '../waves/view';

export type Heat = 'utilisation' | 'stallShare';
export type Counted = Extract<StatisticsReply, { complete: true }>;

interface StatisticsState {
  readonly counted?: Counted;
  /** The share of the range that is counted, while the count is behind. */
  readonly progress?: number;
  readonly heat?: Heat;
}

export const useStatistics = create<StatisticsState>(() => ({ heat: 'utilisation' }));

/** What the wires show in place of their states, once there is a cycle to count. */
export function shownHeat({ counted, heat }: StatisticsState): Heat | undefined {
  return counted && counted.statistics.to > counted.statistics.from ? heat : undefined;
}

/** Between the cursors if there are two, and else every cycle that has been completed. */
export function chosenRange(): CycleRange {
  const { cycle, furthest } = useRun.getState();
  const { anchor } = useWaveView.getState();
  return anchor === undefined
    ? { from: 0, to: furthest }
    : { from: Math.min(anchor, cycle), to: Math.max(anchor, cycle) };
}

let counted: string | undefined;

function forget(): void {
  counted = undefined;
  if (useStatistics.getState().counted) useStatistics.setState({ counted: undefined });
}

useScreen.subscribe((now, before) => now.tab !== before.tab && forget());
useRun.subscribe((now, before) => now.edition !== before.edition && forget());
useDocument.subscribe((now, before) => now.location.instance !== before.location.instance && forget());

addErrand(useStatistics, () => {
  if (useScreen.getState().tab !== 'statistics') return undefined;
  const request = { ...chosenRange(), instance: useDocument.getState().location.instance };
  const key = JSON.stringify(request);
  if (key === counted) return undefined;
  return async (engine) => {
    const reply = await engine.statistics(request);
    if (!reply.complete)
      return useStatistics.setState({
        progress: Math.max(0, reply.reached - request.from) / (request.to - request.from || 1),
      });
    if (useScreen.getState().tab !== 'statistics' || useDocument.getState().location.instance !== request.instance)
      return;
    counted = key;
    useStatistics.setState({ counted: reply, progress: undefined });
  };
});

export const percent = (share: number): string =>
  share > 0 && share < 0.005 ? '<1%' : share < 1 && share >= 0.995 ? '>99%' : `${Math.round(100 * share)}%`;
