// Exports that replay the run. The engine works on them a slice at a time, so the editor stays usable.
import { rowsOf } from '../../edit/waves';
import { grouped } from '../../model/names';
import { timeUnit } from '../../model/time';
import type { RangeStatistics } from '../../sim/statistics/tally';
import type { CycleRange, StatisticsReply } from '../../worker/messages';
import { findingsFor } from '../analysis/analyses';
import { askEngine } from '../run/engine';
import { MAX_FIGURE_CYCLES, rangeBetweenCursors, rangeInView } from '../run/waveView';
import { useDocument } from '../state/document';
import { dismiss, notify, tell } from '../state/notices';
import { pause, useRun } from '../state/run';
import { showTab, useScreen, whileBusy } from '../state/screen';
import { download, pickFileToSave } from '../storage/disk';
import { fileStem } from '../storage/save';
import { reader } from '../workers/reader';

/** A document of a model that has hardly been run still gets this much of a run. */
const DOCUMENT_CYCLES = { statistics: 1000, waves: 32 };
const PROGRESS_DELAY_MS = 500;
let working = false;

/** Calls `slice` until it gives no cycle, with progress and a way to cancel. Tells whether it came to its end. */
async function inSlices(what: string, end: number, slice: () => Promise<number | undefined>): Promise<boolean> {
  const began = performance.now();
  const { edition } = useRun.getState();
  const unit = timeUnit(useDocument.getState().model);
  let cancelled = false;
  const action = {
    label: 'Cancel',
    run(): void {
      cancelled = true;
    },
  };
  try {
    for (let reached = await slice(); reached !== undefined && !cancelled; reached = await slice()) {
      if (useRun.getState().edition !== edition) throw new Error(`The model changed while ${what} was being written.`);
      const text = `Writing ${what}: ${unit} ${grouped(reached)} of ${grouped(end)}.`;
      if (performance.now() - began > PROGRESS_DELAY_MS)
        notify({ key: 'progress', tone: 'info', life: 'lasting', text, action });
    }
    return !cancelled;
  } finally {
    dismiss('progress');
  }
}

/** The engine keeps its place in one export at a time. */
function alone(work: () => Promise<void>): () => Promise<void> {
  return async () => {
    if (working) return tell('Another export is still being written.');
    working = true;
    pause();
    try {
      await work();
    } finally {
      working = false;
    }
  };
}

export const exportVcd = alone(async () => {
  // The waves of the whole run show the cycle that has been reached, though it is not over.
  const { from, to } = rangeBetweenCursors() ?? { from: 0, to: useRun.getState().furthest + 1 };
  const name = `${fileStem()}.vcd`;
  const handle = await pickFileToSave(name);
  if (handle === 'cancelled') return;
  const stream = handle === 'unavailable' ? undefined : await handle.createWritable();
  // The browser keeps large blobs on disk.
  const parts: Blob[] = [];
  await askEngine((engine) => engine.startVcd({ from, to }));
  let whole = false;
  try {
    whole = await inSlices('the VCD file', to, async () => {
      const chunk = await askEngine((engine) => engine.readVcd());
      if (!chunk) throw new Error('The model changed while the VCD file was being written.');
      if (stream) await stream.write(chunk.text);
      else parts.push(new Blob([chunk.text]));
      return chunk.complete ? undefined : chunk.reached;
    });
  } finally {
    await (whole ? stream?.close() : stream?.abort());
  }
  if (whole && !stream) download(name, new Blob(parts));
});

function wavesOfDocument(chosen?: CycleRange): CycleRange {
  if (chosen) return { from: chosen.from, to: Math.min(chosen.to, chosen.from + MAX_FIGURE_CYCLES) };
  const { from, to } = rangeInView();
  return { from, to: Math.max(to, from + DOCUMENT_CYCLES.waves) };
}

export const exportDesignDocument = alone(async () => {
  const { model } = useDocument.getState();
  const { runnable, furthest } = useRun.getState();
  const chosen = rangeBetweenCursors();
  const range = chosen ?? { from: 0, to: Math.max(furthest, DOCUMENT_CYCLES.statistics) };
  const shown = wavesOfDocument(chosen);
  let statistics: RangeStatistics | undefined;
  const count = async (): Promise<number | undefined> => {
    const reply = await askEngine<StatisticsReply>(async (engine) => {
      await engine.loadQuestions();
      return engine.statistics(range);
    });
    if (!reply.complete) return reply.reached;
    statistics = reply.statistics;
  };
  // The open panel would keep asking for a range of its own.
  if (useScreen.getState().tab === 'statistics') showTab('waves');
  if (runnable && !(await inSlices('the design document', range.to, count))) return;
  const waves = runnable ? await askEngine((engine) => engine.waveTable(rowsOf(model), shown)) : undefined;
  const html = await whileBusy('Writing the design document…', () =>
    reader.call((remote) => remote.designDocument(model, { waves, statistics, findings: findingsFor(model) })),
  );
  download(`${fileStem()}.html`, html);
});
