// Saving the open document to the user's disk.
import { stemOf } from '../../file/limits';
import { messageOf } from '../../model/errors';
import type { Model } from '../../model/model';
import { titleOf, useDocument, type DocumentState, type Origin } from '../state/document';
import { notify, tell } from '../state/notices';
import { download, MODEL_ENDING, pickFileToSave, writeFile } from './disk';
import { fileNameOf, useOwnFile } from './ownFile';
import { fileOf } from './writer';

/** The file that each document is saved to. */
export const handles = new WeakMap<Origin, FileSystemFileHandle>();
/** Models that the user has a file of. */
export const onDisk = new WeakSet<Model>();

/** What files made from the document are called, without an ending. */
export function fileStem(): string {
  const state = useDocument.getState();
  const fileName = fileNameOf(state);
  return fileName
    ? stemOf(fileName)
    : titleOf(state)
        .replace(/[\s\\/:*?"<>|]+/g, '-')
        .toLowerCase();
}

export async function downloadDocument(): Promise<void> {
  const state = useDocument.getState();
  download(fileStem() + MODEL_ENDING, await fileOf(state));
  onDisk.add(state.model);
}

function markSaved({ model, origin }: DocumentState, name: string): void {
  onDisk.add(model);
  // Another document may have been opened while this one was being written.
  if (useDocument.getState().origin === origin) useOwnFile.setState({ file: { name, model } });
}

export async function save({ anew = false } = {}): Promise<void> {
  const state = useDocument.getState();
  const suggested = fileStem() + MODEL_ENDING;
  const handle = (!anew && handles.get(state.origin)) || (await pickFileToSave(suggested));
  if (handle === 'cancelled') return;
  if (handle === 'unavailable') {
    download(suggested, await fileOf(state));
    return markSaved(state, suggested);
  }
  try {
    await writeFile(handle, await fileOf(state));
    handles.set(state.origin, handle);
    markSaved(state, handle.name);
    tell(`Saved ${handle.name}.`);
  } catch (error) {
    const text = `${handle.name} could not be saved: ${messageOf(error)}`;
    notify({ key: 'error', tone: 'error', text, action: { label: 'Download', run: downloadDocument } });
  }
}
