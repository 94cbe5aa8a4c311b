// Several files at once: chosen together, dropped, or in a folder.
import { checkFileSize } from '../../file/limits';
import { CLUTTER, MAX_FILES, MODEL_FILE } from '../../import/folder';
import { InputError } from '../../model/errors';
import { grouped } from '../../model/names';

/** By path. */
export type Gathered = readonly (readonly [path: string, file: File])[];

const MAX_ENTRIES = 50_000;

export async function bytesOf(file: File): Promise<Uint8Array> {
  checkFileSize(file.name, file.size);
  const buffer = await file.arrayBuffer().catch(() => {
    throw new InputError(`${file.name}: It cannot be read.`);
  });
  return new Uint8Array(buffer);
}

/** Reads those that may be models. */
export async function readAll(name: string, files: Gathered): Promise<Map<string, Uint8Array>> {
  const models = files.filter(([path]) => MODEL_FILE.test(path) && !CLUTTER.test(path));
  if (models.length > MAX_FILES)
    throw new InputError(`${name}: There are more model files than the limit of ${grouped(MAX_FILES)}.`);
  checkFileSize(
    name,
    models.reduce((sum, [, { size }]) => sum + size, 0),
  );
  return new Map(await Promise.all(models.map(async ([path, file]) => [path, await bytesOf(file)] as const)));
}

/** The browser gives a folder's entries in batches, and then an empty one. */
async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  while (entries.length <= MAX_ENTRIES) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) break;
    entries.push(...batch);
  }
  return entries;
}

export async function filesIn(entries: readonly FileSystemEntry[]): Promise<Gathered> {
  const found: [string, File][] = [];
  const pending = [...entries];
  for (const entry of pending) {
    if (pending.length > MAX_ENTRIES)
      throw new InputError(`The folder has more entries than the limit of ${grouped(MAX_ENTRIES)}.`);
    const path = entry.fullPath.slice(1);
    if (entry.isFile && MODEL_FILE.test(path))
      found.push([path, await new Promise<File>((...ends) => (entry as FileSystemFileEntry).file(...ends))]);
    if (!entry.isDirectory || CLUTTER.test(`${path}/`)) continue;
    pending.push(...(await entriesOf(entry as FileSystemDirectoryEntry)));
  }
  return found;
}

/** Gives no files if the user cancels. */
export function askForFiles({ folder = false } = {}): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    multiple: true,
    webkitdirectory: folder,
  });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}
