import { stemOf } from '../../formats/files';
import { messageOf } from '../../model/errors';
import type { Model } from '../../model/model';
import { titleOf, useDocument, type Origin } from '../state/document';
import { notify, tell } from '../state/notices';
import { fileOf } from '../storage/scribe';
import { download, MODEL_ENDING, pickFileToSave, writeFile } from './disk';

/** The file that each document is saved to. */
export const handles = new WeakMap<Origin, FileSystemFileHandle>();
/** Models that the user has a file of. */
export const onDisk = new WeakSet<Model>();

/** What files made from the document are called, without an ending. */
export function fileStem(): string {
  const state = useDocument.getState();
  const fileName = handles.get(state.origin)?.name ?? state.origin.fileName;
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

export async function save({ anew = false } = {}): Promise<void> {
  const state = useDocument.getState();
  const handle = (!anew && handles.get(state.origin)) || (await pickFileToSave(fileStem() + MODEL_ENDING));
  if (handle === 'cancelled') return;
  if (handle === 'unavailable') return downloadDocument();
  try {
    await writeFile(handle, await fileOf(state));
    handles.set(state.origin, handle);
    onDisk.add(state.model);
    tell(`Saved ${handle.name}.`);
  } catch (error) {
    const text = `${handle.name} could not be saved: ${messageOf(error)}`;
    notify({ key: 'error', tone: 'error', text, action: { label: 'Download', run: downloadDocument } });
  }
}
