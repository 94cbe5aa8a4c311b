// The libraries that the user has added to the palette.
import { create } from 'zustand';
import { EditError } from '../../edit/change';
import type { Library } from '../../edit/libraries/origins';
import type { Copied } from '../../edit/libraries/place';
import type { Model } from '../../model/model';

export interface AddedLibrary extends Library {
  readonly fileName: string;
  /** When its file was read. */
  readonly time: number;
  /** Copies a module into a document. It comes with the library, so that the first screen need not load its code. */
  copyInto(model: Model, host: string, module: string): Copied;
}

export const useLibraries = create<{ libraries: readonly AddedLibrary[] }>(() => ({ libraries: [] }));

export function libraryNamed(name: string): AddedLibrary {
  const library = useLibraries.getState().libraries.find((each) => each.name === name);
  if (!library) throw new EditError(`The palette has no library "${name}".`);
  return library;
}
