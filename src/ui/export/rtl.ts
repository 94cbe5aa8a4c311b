import { create } from 'zustand';
import { messageOf } from '../../model/errors';
import type { Model } from '../../model/model';
import type { StyleOptions } from '../../rtl/style';
import { useDocument } from '../state/document';
import { dismiss, notify } from '../state/notices';
import { recall, remember } from '../state/preferences';
import { useRun } from '../state/run';
import { whileBusy } from '../state/screen';
import { download } from '../storage/disk';
import { fileStem } from '../storage/save';
import { reader } from '../workers/reader';

const MIN_TESTBENCH_CYCLES = 200;
const MAX_TESTBENCH_CYCLES = 10_000;

/** A house style, so it is kept with the browser and not with the document. */
export const useRtlStyle = create<StyleOptions & { rankings?: boolean }>(() => recall('rtl-style') ?? {});

export function rememberRtlStyle(): void {
  useRtlStyle.subscribe((style) => remember('rtl-style', style));
}

/** The reason holds for one state of the document, so it goes with the next edit or undo. */
function showRefusal(error: unknown, model: Model): void {
  notify({ key: 'rtl', tone: 'error', text: messageOf(error) });
  const unsubscribe = useDocument.subscribe((state) => {
    if (state.model === model) return;
    dismiss('rtl');
    unsubscribe();
  });
}

/** The testbench replays the run so far, within bounds. */
export async function exportRtl(): Promise<void> {
  const leastCycles = Math.min(MAX_TESTBENCH_CYCLES, Math.max(MIN_TESTBENCH_CYCLES, useRun.getState().furthest + 1));
  const { model } = useDocument.getState();
  dismiss('rtl');
  try {
    const { zip, warnings } = await whileBusy('Writing RTL…', () =>
      reader.call((remote) => remote.exportRtl(model, { ...useRtlStyle.getState(), leastCycles })),
    );
    download(`${fileStem()}-rtl.zip`, zip);
    if (warnings.length > 0) notify({ key: 'rtl', tone: 'warning', text: warnings[0], details: warnings.slice(1) });
  } catch (error) {
    showRefusal(error, model);
  }
}
