// Several files at once: chosen together, dropped, or in a folder.
import { checkFileSize } from '../../file/limits';
import { CLUTTER, MAX_FILES, MODEL_FILE, SURE_MODEL_FILE } from '../../import/fileNames';
import { InputError } from '../../model/errors';
import { grouped } from '../../model/names';

/** By path. */
export type Gathered = readonly (readonly [path: string, file: File])[];

const MAX_ENTRIES = 50_000;
/** For a file whose name does not say that it is a model. */
const MAX_UNNAMED_BYTES = 4 * 2 ** 20;

export async function bytesOf(file: File): Promise<Uint8Array> {
  checkFileSize(file.name, file.size);
  const buffer = await file.arrayBuffer().catch(() => {
    throw new InputError(`${file.name}: It cannot be read.`);
  });
  return new Uint8Array(buffer);
}

/** BookSim's and Noxim's files can have any name, so all files count unless some are plainly models. */
function candidates<T>(files: readonly (readonly [string, T])[]): (readonly [string, T])[] {
  const visible = files.filter(([path]) => !CLUTTER.test(path));
  const byName = visible.length > MAX_FILES || visible.some(([path]) => SURE_MODEL_FILE.test(path));
  return byName ? visible.filter(([path]) => MODEL_FILE.test(path)) : visible;
}

/** Reads those that may be models. */
export async function readAll(name: string, files: Gathered): Promise<Map<string, Uint8Array>> {
  const models = candidates(files).filter(([path, { size }]) => MODEL_FILE.test(path) || size <= MAX_UNNAMED_BYTES);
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
  const found: [string, FileSystemFileEntry][] = [];
  const pending = [...entries];
  for (const entry of pending) {
    if (pending.length > MAX_ENTRIES)
      throw new InputError(`The folder has more entries than the limit of ${grouped(MAX_ENTRIES)}.`);
    const path = entry.fullPath.slice(1);
    if (entry.isFile) found.push([path, entry as FileSystemFileEntry]);
    if (!entry.isDirectory || CLUTTER.test(`${path}/`)) continue;
    pending.push(...(await entriesOf(entry as FileSystemDirectoryEntry)));
  }
  return Promise.all(
    candidates(found).map(
      async ([path, entry]) => [path, await new Promise<File>((...ends) => entry.file(...ends))] as const,
    ),
  );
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
