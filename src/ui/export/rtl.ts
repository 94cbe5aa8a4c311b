import { create } from 'zustand';
import type { StyleOptions } from '../../formats/rtl/style';
import { download } from '../files/disk';
import { reader } from '../files/reader';
import { fileStem } from '../files/save';
import { useRun } from '../run/run';
import { useDocument } from '../state/document';
import { recall, remember } from '../state/preferences';
import { whileBusy } from '../state/screen';

const [MIN_TESTBENCH_CYCLES, MAX_TESTBENCH_CYCLES] = [200, 10_000];

/** A house style, so it is kept with the browser and not with the document. */
export const useRtlStyle = create<StyleOptions & { rankings?: boolean }>(() => recall('rtl-style') ?? {});
useRtlStyle.subscribe((style) => remember('rtl-style', style));

/** The testbench replays the run so far, within bounds. */
export async function exportRtl(): Promise<void> {
  const cycles = Math.min(MAX_TESTBENCH_CYCLES, Math.max(MIN_TESTBENCH_CYCLES, useRun.getState().furthest + 1));
  const { model } = useDocument.getState();
  const zip = await whileBusy('Writing RTL…', () =>
    reader.call((remote) => remote.exportRtl(model, { ...useRtlStyle.getState(), cycles })),
  );
  download(`${fileStem()}-rtl.zip`, zip);
}
