// Which stretch of time the waves show.
import { create } from 'zustand';
import { MAX_SPAN } from '../../sim/waves';
import { type CycleRange, type WaveRequest } from '../../worker/messages';
import { useDocument } from '../state/document';
import { useRun } from '../state/run';
import { useScreen } from '../state/screen';
import { type WavePanel } from './scheduler';
import { lanesOf, tracedRows } from './waveRows';

export const LANE_HEIGHT = 24;
export const RULER_HEIGHT = 24;
const MAX_CYCLE_WIDTH = 256;
export const MAX_FIGURE_CYCLES = 256;
const FIRST_VIEW = { start: 0, cycleWidth: 32, top: 0, anchor: undefined, transaction: undefined };

export interface WaveView {
  /** The time at the left edge, in cycles. */
  readonly start: number;
  /** These four are in pixels. */
  readonly cycleWidth: number;
  readonly width: number;
  readonly height: number;
  readonly top: number;
  /** The second cursor. The first is the cycle on show. */
  readonly anchor?: number;
  /** The one that the statistics have led to, by the cycle of its start. */
  readonly transaction?: { readonly probe: string; readonly start: number };
}

export const useWaveView = create<WaveView>(() => ({ ...FIRST_VIEW, width: 600, height: 160 }));

export function startWaveView(): void {
  useDocument.subscribe((now, before) => {
    if (now.origin !== before.origin) useWaveView.setState(FIRST_VIEW);
  });
  // A run that starts again has nothing left to measure.
  useRun.subscribe((now, before) => {
    if (now.furthest < before.furthest) useWaveView.setState({ anchor: undefined });
  });
}

export const spanOf = ({ width, cycleWidth }: WaveView): number => width / cycleWidth;

export function cycleAt(x: number): number {
  const { start, cycleWidth } = useWaveView.getState();
  return Math.max(0, Math.floor(start + x / cycleWidth));
}

export function scrollWaves(start: number): void {
  const last = useRun.getState().furthest + 1 - spanOf(useWaveView.getState()) / 2;
  useWaveView.setState({ start: Math.max(0, Math.min(last, start)) });
}

function limited(cycleWidth: number): number {
  return Math.max((2 * useWaveView.getState().width) / MAX_SPAN, Math.min(MAX_CYCLE_WIDTH, cycleWidth));
}

/** About the point `x`, or else about the cursor if that is in view. */
export function zoomWaves(factor: number, x?: number): void {
  const { start, cycleWidth: old, width } = useWaveView.getState();
  const cursor = (useRun.getState().cycle + 0.5 - start) * old;
  const fixed = x ?? (cursor >= 0 && cursor <= width ? cursor : width / 2);
  const cycleWidth = limited(old * factor);
  useWaveView.setState({ cycleWidth });
  scrollWaves(start + fixed / old - fixed / cycleWidth);
}

export function fitWaves(): void {
  const { width } = useWaveView.getState();
  const cycles = useRun.getState().furthest + 1;
  const cycleWidth = limited(Math.min(FIRST_VIEW.cycleWidth, (0.98 * width) / cycles));
  useWaveView.setState({ cycleWidth, start: Math.max(0, cycles - width / cycleWidth) });
}

/** Puts a range in the middle, and zooms so that it is well in view. */
export function frameWaves({ from, to }: CycleRange): void {
  const { width } = useWaveView.getState();
  const cycleWidth = limited(Math.min(FIRST_VIEW.cycleWidth, (0.7 * width) / (to - from)));
  useWaveView.setState({ cycleWidth, start: Math.max(0, (from + to - width / cycleWidth) / 2) });
}

/** The view, scrolled just enough to have a cycle in it. */
function following(cycle: number): WaveView {
  const view = useWaveView.getState();
  const span = spanOf(view);
  if (cycle < view.start) return { ...view, start: Math.max(0, Math.floor(cycle - span / 4)) };
  if (cycle + 1 <= view.start + span) return view;
  return { ...view, start: Math.min(cycle, Math.ceil(cycle + 1 - 0.95 * span)) };
}

/**
 * The shaded stretch between two cursors: from the earlier up to but not including the later, so that it has as many
 * cycles as they are apart. Statistics and every export take this one range.
 */
export function rangeBetweenCursors(): CycleRange | undefined {
  const { cycle } = useRun.getState();
  const { anchor } = useWaveView.getState();
  if (anchor === undefined || anchor === cycle) return undefined;
  return { from: Math.min(anchor, cycle), to: Math.max(anchor, cycle) };
}

/** The cycles in view, up to as many as a page can show. */
export function rangeInView(): CycleRange {
  const view = useWaveView.getState();
  const { furthest } = useRun.getState();
  const from = Math.min(furthest, Math.floor(view.start));
  const last = Math.min(furthest, Math.floor(view.start + spanOf(view)));
  return { from, to: Math.min(last + 1, from + MAX_FIGURE_CYCLES) };
}

export function toggleAnchor(): void {
  useWaveView.setState(({ anchor }) => ({ anchor: anchor === undefined ? useRun.getState().cycle : undefined }));
}

/** What the panel needs from the engine: at most one column a pixel. */
function waveRequest(furthest: number, view: WaveView): WaveRequest | undefined {
  const rows = tracedRows(lanesOf(useDocument.getState().model));
  if (rows.length === 0) return undefined;
  const scale = 2 ** Math.max(0, Math.ceil(-Math.log2(view.cycleWidth)));
  const from = Math.floor(view.start / scale) * scale;
  const columns = Math.ceil(Math.min(spanOf(view), MAX_SPAN / 2) / scale) + 2;
  const horizon = rows.some(({ probe }) => probe !== undefined) ? furthest + 1 : undefined;
  return { rows, from, scale, columns, end: Math.min(furthest + 1, from + columns * scale), horizon };
}

/** The waves as the scheduler sees them. They follow the cycle on show, and need nothing while another tab is open. */
export const wavePanel: WavePanel = {
  requestAt(cycle, scrolled) {
    if (useScreen.getState().tab !== 'waves') return undefined;
    const view = scrolled ? following(cycle) : useWaveView.getState();
    return waveRequest(Math.max(cycle, useRun.getState().furthest), view);
  },
  scrollTo: (cycle) => useWaveView.setState(following(cycle)),
};
