import { DEFAULT_SEED } from '../../sim/simulation';
import { askEngine } from '../run/pump';
import { useRun } from '../run/run';
import { whileBusy } from '../state/screen';
import { download } from './disk';
import { fileStem } from './save';

const [MIN_TESTBENCH_CYCLES, MAX_TESTBENCH_CYCLES] = [200, 10_000];

/** The testbench replays the run so far, within bounds. */
export async function exportRtl(): Promise<void> {
  const cycles = Math.min(MAX_TESTBENCH_CYCLES, Math.max(MIN_TESTBENCH_CYCLES, useRun.getState().furthest + 1));
  const zip = await whileBusy('Writing RTL…', () => askEngine((engine) => engine.exportRtl(cycles, DEFAULT_SEED)));
  download(`${fileStem()}-rtl.zip`, zip);
}
