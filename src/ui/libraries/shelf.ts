// Adding libraries to the palette, replacing them and taking them away.
import { libraryOf } from '../../edit/libraries/origins';
import { copyFromLibrary } from '../../edit/libraries/place';
import { withTwinsMarked } from '../../elaborate/twins';
import { writeGarland } from '../../file/write';
import { messageOf } from '../../model/errors';
import type { Model } from '../../model/model';
import { plural } from '../../model/names';
import { bytesOf } from '../files/gather';
import { useLibraries, type AddedLibrary } from '../state/libraries';
import { dismiss, notify, tell } from '../state/notices';
import { whileBusy } from '../state/screen';
import { reader } from '../workers/reader';
import { deleteLibrary, storeLibrary, type StoredLibrary } from './database';

const NOTICE = 'library';

/** Those that storage refused. They last until the page closes. */
const unstored = new WeakSet<AddedLibrary>();

function shelved(model: Model, fileName: string, time: number, name?: string): AddedLibrary {
  const library = libraryOf(withTwinsMarked(model), fileName, name);
  const copyInto: AddedLibrary['copyInto'] = (document, host, module) =>
    copyFromLibrary(document, host, library, module);
  return { ...library, fileName, time, copyInto };
}

async function read(fileName: string, bytes: Uint8Array): Promise<Model> {
  return (await reader.call((remote) => remote.open(fileName, bytes))).model;
}

function show(name: string, library: AddedLibrary | undefined): void {
  const others = useLibraries.getState().libraries.filter((other) => other.name !== name);
  const libraries = library ? [...others, library] : others;
  useLibraries.setState({ libraries: libraries.sort((a, b) => a.name.localeCompare(b.name)) });
}

/** Tells whether it will outlast a reload. If not, the user has been told. */
async function keep(library: AddedLibrary): Promise<boolean> {
  const { name, fileName, time, model } = library;
  try {
    await storeLibrary({ name, fileName, time, bytes: new TextEncoder().encode(writeGarland(model)) });
    return true;
  } catch {
    unstored.add(library);
    const text = `The browser's storage is full or blocked, so "${name}" stays in the palette only until a reload.`;
    notify({ key: NOTICE, tone: 'warning', text });
    return false;
  } finally {
    show(name, library);
  }
}

function offerBack(text: string, library: AddedLibrary): void {
  const run = (): void => {
    dismiss(NOTICE);
    void keep(library);
  };
  notify({ key: NOTICE, tone: 'info', text, action: { label: 'Bring it back', run } });
}

/** It replaces a library of the same name. With `name`, the file's own title does not count. */
export async function addLibrary(file: File, name?: string): Promise<void> {
  const model = await whileBusy(`Reading ${file.name}…`, async () => read(file.name, await bytesOf(file)));
  const library = shelved(model, file.name, Date.now(), name);
  const old = useLibraries.getState().libraries.find((other) => other.name === library.name);
  if (!(await keep(library))) return;
  if (old) offerBack(`This file has replaced the earlier library "${old.name}". The document is as it was.`, old);
  else tell(`The palette now has "${library.name}", with ${plural(model.modules.length, 'module')}.`);
}

export async function removeLibrary(library: AddedLibrary): Promise<void> {
  if (!unstored.has(library)) await deleteLibrary(library.name);
  show(library.name, undefined);
  offerBack(`Removed the library "${library.name}". Documents keep their copies of its modules.`, library);
}

/** Makes the palette show what storage holds. A library that cannot be read does not keep the others away. */
export async function showStored(stored: readonly StoredLibrary[]): Promise<void> {
  const { libraries } = useLibraries.getState();
  for (const library of libraries) {
    if (!unstored.has(library) && !stored.some(({ name }) => name === library.name)) show(library.name, undefined);
  }
  for (const { name, fileName, time, bytes } of stored) {
    if (libraries.some((library) => library.name === name && library.time === time)) continue;
    try {
      show(name, shelved(await read(fileName, bytes), fileName, time, name));
    } catch (error) {
      const text = `The library "${name}" cannot be opened. ${messageOf(error)}`;
      notify({ key: NOTICE, tone: 'error', text, action: { label: 'Remove it', run: () => deleteLibrary(name) } });
    }
  }
}
