import { fileStem } from '../files/save';
import { askEngine } from '../run/pump';
import { useRun } from '../run/run';
import { whileBusy } from '../state/screen';
import { download } from '../files/disk';

const [MIN_TESTBENCH_CYCLES, MAX_TESTBENCH_CYCLES] = [200, 10_000];

/** The testbench replays the run so far, within bounds. */
export async function exportRtl(): Promise<void> {
  const cycles = Math.min(MAX_TESTBENCH_CYCLES, Math.max(MIN_TESTBENCH_CYCLES, useRun.getState().furthest + 1));
  const zip = await whileBusy('Writing RTL…', () => askEngine((engine) => engine.exportRtl({ cycles })));
  download(`${fileStem()}-rtl.zip`, zip);
}
