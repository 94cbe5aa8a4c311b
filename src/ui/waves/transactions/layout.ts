// Where the probes' rows and their bars lie in the panel.
import type { WaveRow } from '../../../model/model';
import { depthOf, stack, type StackedBar } from '../../../sim/bars/bar';
import type { WaveWindow } from '../../../sim/waves';
import type { RowWave, WaveReply } from '../../../worker/messages';
import { keyOf, lanesOf, PROBE_LANES } from '../../run/waveRows';
import { LANE_HEIGHT, RULER_HEIGHT, useWaveView } from '../../run/waveView';
import { useDocument } from '../../state/document';
import { useRun } from '../../state/run';
import { wavesByRow } from '../values';

export const MARGIN = 2;
const MAX_PITCH = 17;
/** Bars that would be thinner than this give way to their count. */
const MIN_PITCH = 2;

export interface ProbeRow {
  readonly row: WaveRow;
  /** In pixels, from the top of the canvas. */
  readonly top: number;
  readonly height: number;
  readonly wave: RowWave;
  readonly window: WaveWindow;
  /** None where the row shows how many are open instead. */
  readonly bars?: readonly StackedBar[];
  readonly pitch: number;
}

/** By the key of a row. A bar keeps its level while the view moves. */
let stacks = new Map<string, readonly StackedBar[]>();
let stackedFor: { reply?: WaveReply; edition?: number } = {};

function stacksOf(reply: WaveReply): ReadonlyMap<string, readonly StackedBar[]> {
  if (stackedFor.reply === reply) return stacks;
  const { edition } = useRun.getState();
  const before = stackedFor.edition === edition ? stacks : undefined;
  stacks = new Map();
  for (const [key, wave] of wavesByRow(reply)) {
    const bars = wave?.transactions?.bars;
    if (bars) stacks.set(key, stack(bars, before?.get(key)));
  }
  stackedFor = { reply, edition };
  return stacks;
}

/** Those in view. */
export function probeRows(): ProbeRow[] {
  const view = useWaveView.getState();
  const { waves } = useRun.getState();
  if (!waves) return [];
  return lanesOf(useDocument.getState().model).flatMap(({ kind, row }, k) => {
    const wave = kind === 'probe' ? wavesByRow(waves).get(keyOf(row)) : undefined;
    const top = Math.round(RULER_HEIGHT + k * LANE_HEIGHT - view.top);
    const height = (row.compact ? 1 : PROBE_LANES) * LANE_HEIGHT;
    if (!wave || top + height < 0 || top > view.height) return [];
    const bars = row.compact ? undefined : stacksOf(waves).get(keyOf(row));
    const pitch = Math.min(MAX_PITCH, Math.floor((height - MARGIN) / depthOf(bars ?? [])));
    return { row, top, height, wave, window: waves.request, pitch, bars: pitch < MIN_PITCH ? undefined : bars };
  });
}
