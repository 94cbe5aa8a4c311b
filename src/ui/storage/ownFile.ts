// The file on the user's disk that the open document was opened from, or last saved to.
import { create } from 'zustand';
import type { Model } from '../../model/model';
import { titleOf, type DocumentState } from '../state/document';
import type { FileState } from './database';

export interface OwnFile {
  readonly name: string;
  /** What the file holds. Unknown if the file was behind when the document came from storage. */
  readonly model?: Model;
}

export const useOwnFile = create<{ file?: OwnFile }>(() => ({}));

export function fileNameOf({ origin }: DocumentState, file = useOwnFile.getState().file): string | undefined {
  return file?.name ?? origin.fileName;
}

/** A document without a title of its own is called after its file. */
export function shownTitle(state: DocumentState, file = useOwnFile.getState().file): string {
  return titleOf({ ...state, origin: { fileName: fileNameOf(state, file) } });
}

export function fileStateOf({ model }: DocumentState, file = useOwnFile.getState().file): FileState | undefined {
  if (!file) return undefined;
  return file.model === model ? 'current' : 'behind';
}
