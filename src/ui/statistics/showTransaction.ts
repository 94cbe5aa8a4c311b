// From a transaction in the statistics to its bar in the waves.
import { patch } from '../../edit/change';
import { rowsOf } from '../../edit/waves';
import { addRows, changeRows, lanesOf, type Lane } from '../run/waveRows';
import { frameWaves, LANE_HEIGHT, RULER_HEIGHT, useWaveView } from '../run/waveView';
import { useDocument } from '../state/document';
import { goToCycle } from '../state/run';
import { showTab } from '../state/screen';

function lanesNow(): readonly Lane[] {
  return lanesOf(useDocument.getState().model);
}

/** Adds the probe's row, or unfolds it and its group, unless its bars show already. */
function showBars(probe: string): void {
  if (lanesNow().some(({ kind, row }) => kind === 'bars' && row.probe === probe)) return;
  const index = rowsOf(useDocument.getState().model).findIndex((row) => row.probe === probe);
  if (index < 0) return addRows([{ probe }]);
  changeRows((rows) => {
    const heading = rows.findLastIndex(({ group }, k) => k < index && group !== undefined);
    return rows.map((row, k) => (k === index || k === heading ? patch(row, { compact: undefined }) : row));
  });
}

/** Goes to the cycle in which it ends. A second cursor would now mark another range, so it goes. */
export function showTransaction(probe: string, { start, end }: { start: number; end: number }): void {
  showBars(probe);
  const lanes = lanesNow();
  const first = lanes.findIndex(({ row }) => row.probe === probe);
  const overflow = lanes.length * LANE_HEIGHT + RULER_HEIGHT - useWaveView.getState().height;
  useWaveView.setState({
    top: Math.max(0, Math.min(overflow, first * LANE_HEIGHT)),
    anchor: undefined,
    transaction: { probe, start },
  });
  frameWaves({ from: start, to: end + 1 });
  goToCycle(end);
  showTab('waves');
}
